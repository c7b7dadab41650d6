//! Knora's three schemas, and how an IRI is converted between them.
//!
//! The store holds the internal schema. Queries and responses use the simple or the complex one.

use std::borrow::Cow;

use super::value_type::ValueType;
use super::vocab::kb;

const INTERNAL_ROOT: &str = "http://www.knora.org/ontology/";
const CENTRAL_ROOT: &str = "http://api.knora.org/ontology/";
const BUILT_IN: [&str; 5] = ["knora-base", "knora-api", "knora-admin", "standoff", "salsah-gui"];
const RESERVED_WORDS: [&str; 8] = ["knora", "ontology", "rdf", "owl", "xsd", "schema", "shared", "simple"];

/// Local names in `knora-base`, and what the complex schema calls them.
const COMPLEX_NAMES: [(&str, &str); 19] = [
    ("valueHasString", "valueAsString"),
    ("valueHasInteger", "intValueAsInt"),
    ("valueHasDecimal", "decimalValueAsDecimal"),
    ("valueHasBoolean", "booleanValueAsBoolean"),
    ("valueHasUri", "uriValueAsUri"),
    ("valueHasColor", "colorValueAsColor"),
    ("valueHasGeonameCode", "geonameValueAsGeonameCode"),
    ("valueHasIntervalStart", "intervalValueHasStart"),
    ("valueHasIntervalEnd", "intervalValueHasEnd"),
    ("valueHasTimeStamp", "timeValueAsTimeStamp"),
    ("valueHasListNode", "listValueAsListNode"),
    ("valueHasLanguage", "textValueHasLanguage"),
    ("valueHasStandoff", "textValueHasStandoff"),
    ("dimX", "stillImageFileValueHasDimX"),
    ("dimY", "stillImageFileValueHasDimY"),
    ("externalUrl", "stillImageFileValueHasExternalUrl"),
    ("subjectClassConstraint", "subjectType"),
    ("objectClassConstraint", "objectType"),
    ("objectDatatypeConstraint", "objectType"),
];

/// Local names in `knora-base`, and what the simple schema calls them.
const SIMPLE_NAMES: [(&str, &str); 11] = [
    ("hasFileValue", "hasFile"),
    ("hasStillImageFileValue", "hasStillImageFile"),
    ("hasMovingImageFileValue", "hasMovingImageFile"),
    ("hasAudioFileValue", "hasAudioFile"),
    ("hasDDDFileValue", "hasDDDFile"),
    ("hasTextFileValue", "hasTextFile"),
    ("hasDocumentFileValue", "hasDocumentFile"),
    ("hasArchiveFileValue", "hasArchiveFile"),
    ("subjectClassConstraint", "subjectType"),
    ("objectClassConstraint", "objectType"),
    ("objectDatatypeConstraint", "objectType"),
];

/// One of the two schemas of queries and responses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Deserialize, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Schema {
    /// A value is a literal.
    Simple,
    /// A value is a node, with its content and its metadata below it.
    #[default]
    Complex,
}

impl Schema {
    /// `simple` or `complex`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Simple => "simple",
            Self::Complex => "complex",
        }
    }

    fn version(self) -> &'static str {
        match self {
            Self::Simple => "/simple/v2",
            Self::Complex => "/v2",
        }
    }

    /// The local names that this schema uses in place of those of `knora-base`.
    pub(super) fn own_names<'a>(self) -> impl Iterator<Item = &'a str> {
        self.renamed().iter().map(|names| names.1)
    }

    fn renamed(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Simple => &SIMPLE_NAMES,
            Self::Complex => &COMPLEX_NAMES,
        }
    }
}

/// A Knora ontology, whatever the schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct OntologyName<'a> {
    /// The short name, such as `herb`. That of `knora-api` is `knora-base`.
    pub name: &'a str,
    /// The shortcode of its project, if the IRI has one.
    pub code: Option<&'a str>,
    /// Whether it is shared among projects.
    pub is_shared: bool,
}

impl<'a> OntologyName<'a> {
    /// The ontology of an IRI in the internal schema, and the IRI's local name.
    pub fn of_internal(iri: &'a str) -> Option<(Self, &'a str)> {
        let (path, local) = iri.strip_prefix(INTERNAL_ROOT)?.split_once('#')?;
        Some((Self::from_path(path)?, local))
    }

    /// Whether it comes with Knora, as `knora-base` and `standoff` do.
    pub fn is_built_in(self) -> bool {
        self.code.is_none() && !self.is_shared
    }

    /// Whether it is `knora-base`, which the other schemas call `knora-api`.
    pub fn is_base(self) -> bool {
        self.is_built_in() && self.name == "knora-base"
    }

    /// Reads `[shared/][code/]name`.
    fn from_path(path: &'a str) -> Option<Self> {
        let (is_shared, path) = path.strip_prefix("shared/").map_or((false, path), |rest| (true, rest));
        let (code, name) = path.split_once('/').map_or((None, path), |(code, name)| (Some(code), name));
        let ontology = Self { name: if name == "knora-api" { "knora-base" } else { name }, code, is_shared };
        let is_valid = if ontology.is_built_in() {
            BUILT_IN.contains(&name)
        } else {
            code.is_none_or(is_shortcode) && is_project_ontology_name(name)
        };
        is_valid.then_some(ontology)
    }

    /// `root[shared/][code/]name`, followed by `rest`.
    fn iri(self, root: &str, name: &str, rest: [&str; 3]) -> String {
        let shared = if self.is_shared { "shared/" } else { "" };
        let (code, slash) = self.code.map_or(("", ""), |code| (code, "/"));
        [root, shared, code, slash, name, rest[0], rest[1], rest[2]].concat()
    }
}

fn is_shortcode(code: &str) -> bool {
    code.len() == 4 && code.bytes().all(|byte| byte.is_ascii_hexdigit())
}

fn is_project_ontology_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '-')
        && !name.strip_prefix('v').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        && !RESERVED_WORDS.iter().any(|word| name.contains(word))
        && !BUILT_IN.contains(&name)
}

/// A class or property of a Knora ontology, as the simple or the complex schema names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct ExternalName<'a> {
    pub ontology: OntologyName<'a>,
    pub schema: Schema,
    pub local: &'a str,
}

impl ExternalName<'_> {
    /// Whether its local name is one of `knora-base` for which the complex schema has another.
    pub fn is_renamed_in_complex(self) -> bool {
        self.ontology.is_base() && COMPLEX_NAMES.iter().any(|names| names.0 == self.local)
    }

    /// The IRI in the internal schema.
    pub fn to_internal(self) -> String {
        let renamed = self.schema.renamed().iter().find(|names| self.ontology.is_base() && names.1 == self.local);
        self.ontology.iri(INTERNAL_ROOT, self.ontology.name, ["", "#", renamed.map_or(self.local, |names| names.0)])
    }
}

/// What an IRI is to Knora.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IriKind<'a> {
    /// A class or property in the simple or the complex schema.
    External(ExternalName<'a>),
    /// A class or property in the internal schema.
    Internal,
    /// An ontology itself, in any schema.
    Ontology,
    /// An IRI where ontologies live, in none of their forms.
    Malformed,
    /// A resource, value, list node, user or project.
    Data,
    /// Anything else.
    Foreign,
}

/// Converts IRIs for one server, whose host is part of the IRIs of its project ontologies.
///
/// ```
/// # use recension::gravsearch::schema::{Schema, Schemas};
/// let schemas = Schemas::new("https://api.example.org");
/// assert_eq!(
///     schemas.to_external("http://www.knora.org/ontology/0ABC/herb#Specimen", Schema::Simple),
///     "http://api.example.org/ontology/0ABC/herb/simple/v2#Specimen",
/// );
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schemas {
    project_root: String,
}

impl Schemas {
    /// `api_host` is a host or a URL. Its port counts only on `0.0.0.0` and `localhost`.
    pub fn new(api_host: &str) -> Self {
        let address = api_host.split_once("://").map_or(api_host, |(_, rest)| rest);
        let authority = address.split_once('/').map_or(address, |(authority, _)| authority);
        let host = match authority.rsplit_once(':') {
            Some((host, port)) if !matches!(host, "0.0.0.0" | "localhost") && !port.ends_with(']') => host,
            _ => authority,
        };
        Self { project_root: format!("http://{host}/ontology/") }
    }

    /// The namespace of an ontology in `schema`, with its `#`.
    pub fn namespace(&self, ontology: OntologyName<'_>, schema: Schema) -> String {
        self.external(ontology, schema, "")
    }

    /// An internal IRI in `schema`, where a value class may become a datatype. Other IRIs stay as they are.
    pub fn to_external<'a>(&self, iri: &'a str, schema: Schema) -> Cow<'a, str> {
        let Some((ontology, local)) = OntologyName::of_internal(iri) else { return iri.into() };
        if let (Schema::Simple, Some(kind)) = (schema, ValueType::of_class(iri)) {
            return kind.datatype().as_str().into();
        }
        let renamed = schema.renamed().iter().find(|names| iri.strip_prefix(kb::NAMESPACE) == Some(names.0));
        self.external(ontology, schema, renamed.map_or(local, |names| names.1)).into()
    }

    /// What `iri` is.
    pub fn classify<'a>(&self, iri: &'a str) -> IriKind<'a> {
        if iri.starts_with("http://rdfh.ch/") || iri.starts_with("http://www.knora.org/data") {
            return IriKind::Data;
        }
        let (document, local) = iri.split_once('#').unwrap_or((iri, ""));
        if let Some(path) = document.strip_prefix(INTERNAL_ROOT) {
            return match OntologyName::from_path(path) {
                None => IriKind::Malformed,
                Some(_) if local.is_empty() => IriKind::Ontology,
                Some(_) => IriKind::Internal,
            };
        }
        let mut roots = [CENTRAL_ROOT, &self.project_root].into_iter();
        let Some((root, path)) = roots.find_map(|root| Some((root, document.strip_prefix(root)?))) else {
            return IriKind::Foreign;
        };
        let mut schemas = [Schema::Simple, Schema::Complex].into_iter();
        let named = schemas.find_map(|schema| Some((schema, path.strip_suffix(schema.version())?)));
        let named = named.filter(|&(_, path)| path != "knora-base");
        match named.and_then(|(schema, path)| Some((schema, OntologyName::from_path(path)?))) {
            Some((_, ontology)) if self.root_of(ontology) != root => IriKind::Malformed,
            Some(_) if local.is_empty() => IriKind::Ontology,
            Some((schema, ontology)) => IriKind::External(ExternalName { ontology, schema, local }),
            None => IriKind::Malformed,
        }
    }

    fn external(&self, ontology: OntologyName<'_>, schema: Schema, local: &str) -> String {
        let name = if ontology.is_base() { "knora-api" } else { ontology.name };
        ontology.iri(self.root_of(ontology), name, [schema.version(), "#", local])
    }

    fn root_of(&self, ontology: OntologyName<'_>) -> &str {
        if ontology.is_built_in() || ontology.is_shared { CENTRAL_ROOT } else { &self.project_root }
    }
}
