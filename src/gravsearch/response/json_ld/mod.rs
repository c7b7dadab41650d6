//! Writes a page as compacted JSON-LD: the envelope, the context, and a builder for nodes.

mod flat;
mod knora;
pub(in crate::gravsearch) mod list;
pub(in crate::gravsearch) mod ontology;
mod rdf;

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Map, Value as Json};

use super::{Content, Number, Page, Resource};
use crate::gravsearch::Rendering;
use crate::gravsearch::schema::{IriKind, OntologyName, Schema, Schemas};
use crate::gravsearch::vocab::{RDF_NAMESPACE, RDFS_NAMESPACE, XSD_NAMESPACE, complex, simple};

const STANDARD_PREFIXES: [(&str, &str); 3] = [("rdf", RDF_NAMESPACE), ("rdfs", RDFS_NAMESPACE), ("xsd", XSD_NAMESPACE)];

/// The largest integer that every JSON reader takes exactly.
const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;

/// Which kind of JSON-LD a page is written in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::gravsearch) enum Style {
    /// DSP-API's, in one of its schemas.
    Knora(Schemas, Schema),
    /// The triples themselves.
    Rdf,
}

pub(super) fn document(page: &Page, rendering: Rendering) -> Json {
    if page.resources.is_empty() && !page.may_have_more_results {
        return Map::new().into();
    }
    let context = Context::of(page);
    let write = |resource| match page.style {
        Style::Knora(_, Schema::Complex) => knora::complex_resource(resource, &context),
        Style::Knora(_, Schema::Simple) => knora::simple_resource(resource, &context),
        Style::Rdf => rdf::resource(resource, &context),
    };
    let mains = page.resources.iter().map(write).collect();
    let mut nodes = if rendering == Rendering::Flat { flat::flatten(mains) } else { mains };
    let top = match (nodes.len(), page.may_have_more_results) {
        (1, false) => nodes.remove(0),
        (_, is_full) => Node::default()
            .with("@graph", Json::from_iter(nodes))
            .maybe("knora-api:mayHaveMoreResults", is_full.then_some(true)),
    };
    context.around(top)
}

/// Namespaces by prefix.
struct Context(BTreeMap<String, String>);

impl Context {
    /// The standard prefixes, and `others`.
    fn new(others: &[(&str, &str)]) -> Self {
        let mut prefixes = BTreeMap::new();
        prefixes.extend(STANDARD_PREFIXES.iter().chain(others).map(|&(prefix, iri)| (prefix.into(), iri.into())));
        Self(prefixes)
    }

    fn of(page: &Page) -> Self {
        let is_complex = matches!(page.style, Style::Knora(_, Schema::Complex));
        let mut context = Self::new(&[("knora-api", if is_complex { complex::NAMESPACE } else { simple::NAMESPACE })]);
        if let Style::Knora(schemas, schema) = &page.style {
            context.0.extend(project_prefixes(&page.resources, schemas, *schema));
        }
        context
    }

    /// `top` as a whole document.
    fn around(self, top: Node) -> Json {
        top.with("@context", self.0.into_iter().collect::<Json>()).into()
    }

    fn compact(&self, iri: &str) -> String {
        let shortened = self.0.iter().find_map(|(prefix, namespace)| {
            let local = iri.strip_prefix(namespace).filter(|local| !local.is_empty() && !local.starts_with("//"))?;
            Some(format!("{prefix}:{local}"))
        });
        shortened.unwrap_or_else(|| iri.to_owned())
    }

    /// `{"@id": iri}`
    fn node(&self, iri: &str) -> Node {
        Node::default().with("@id", self.compact(iri))
    }

    /// A JSON number where that is exact and means the same literal.
    fn number(&self, number: &Number) -> Json {
        let datatype = self.compact(&number.datatype);
        let is_native = |it: &i64| it.unsigned_abs() <= MAX_SAFE_INTEGER && it.to_string() == number.lexical;
        let integer = number.lexical.parse().ok().filter(|it| datatype == "xsd:integer" && is_native(it));
        integer.map_or_else(|| typed(&datatype, &number.lexical), Json::from)
    }
}

/// A prefix for each project ontology in use: its name, or `p{shortcode}-{name}` if any two names are the same.
fn project_prefixes(resources: &[Resource], schemas: &Schemas, schema: Schema) -> Vec<(String, String)> {
    let (mut iris, mut pending) = (BTreeSet::new(), Vec::from_iter(resources));
    while let Some(resource) = pending.pop() {
        iris.extend(resource.classes.iter().chain(resource.properties.keys()));
        pending.extend(resource.nested());
    }
    let ontology = |iri| match schemas.classify(String::as_str(iri)) {
        IriKind::External(name) if !name.ontology.is_built_in() => Some(name.ontology),
        _ => None,
    };
    let ontologies: BTreeSet<OntologyName<'_>> = iris.into_iter().filter_map(ontology).collect();
    let names_collide = ontologies.iter().map(|it| it.name).collect::<BTreeSet<_>>().len() < ontologies.len();
    let prefix = |it: OntologyName<'_>| match names_collide {
        true => format!("p{}-{}", it.code.unwrap_or("0000"), it.name),
        false => it.name.to_owned(),
    };
    ontologies.into_iter().map(|it| (prefix(it), schemas.namespace(it, schema))).collect()
}

/// A JSON object in the making.
#[derive(Default)]
struct Node(Map<String, Json>);

impl Node {
    fn with(mut self, key: impl Into<String>, value: impl Into<Json>) -> Self {
        self.0.insert(key.into(), value.into());
        self
    }

    fn maybe(self, key: impl Into<String>, value: Option<impl Into<Json>>) -> Self {
        self.each(key, value)
    }

    /// Compaction leaves out a key without values, and writes a single value without an array.
    fn each(self, key: impl Into<String>, values: impl IntoIterator<Item = impl Into<Json>>) -> Self {
        let mut values: Vec<Json> = values.into_iter().map(Into::into).collect();
        match values.len() {
            0 => self,
            1 => self.with(key, values.remove(0)),
            _ => self.with(key, values),
        }
    }
}

impl From<Node> for Json {
    fn from(node: Node) -> Self {
        node.0.into()
    }
}

fn typed(datatype: &str, lexical: &str) -> Json {
    Node::default().with("@type", datatype).with("@value", lexical).into()
}

fn uri(lexical: &str) -> Json {
    typed("xsd:anyURI", lexical)
}

fn stamp(lexical: &str) -> Json {
    typed("xsd:dateTimeStamp", lexical)
}

fn string(value: &str, language: Option<&str>) -> Json {
    language.map_or_else(|| value.into(), |tag| Node::default().with("@value", value).with("@language", tag).into())
}

/// A value as one literal or reference: all that the simple schema shows, and all that plain RDF has.
fn term(content: &Content, context: &Context) -> Json {
    use Content::*;
    match content {
        Text(text) => string(&text.value, text.language.as_deref()),
        Integer(number) | Decimal(number) => context.number(number),
        Boolean { value } => (*value).into(),
        Uri { value } => uri(value),
        Time { value } => stamp(value),
        Date { value, .. } => typed("knora-api:Date", value),
        Color { value } => typed("knora-api:Color", value),
        Geometry { value } => typed("knora-api:Geom", value),
        Geoname { value } => typed("knora-api:Geoname", value),
        Interval { value, .. } => typed("knora-api:Interval", value),
        ListNode { value, label } => typed("knora-api:ListNode", label.as_ref().unwrap_or(value)),
        Link { value, .. } => context.node(value).into(),
        RegionPreview { value } => Node::default().with("knora-api:isRegionPreviewOf", context.node(value)).into(),
        File(file) => typed("knora-api:File", &file.value),
        Literal { value, datatype } => typed(&context.compact(datatype), value),
        Collection { value } => Node::default()
            .with("@list", value.iter().map(|member| rdf::value(member, context)).collect::<Json>())
            .into(),
    }
}
