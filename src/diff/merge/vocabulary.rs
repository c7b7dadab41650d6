//! What a merge knows about vocabularies, in one table. `docs/merge.md` lists it for users.

use hashbrown::HashMap;

use crate::rdf::vocab::rdf;
use crate::rdf::{Quad, TermId, Terms};

const RDF: &str = rdf::NAMESPACE;
const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
const OWL: &str = "http://www.w3.org/2002/07/owl#";
const SH: &str = "http://www.w3.org/ns/shacl#";
const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";
const SKOS_XL: &str = "http://www.w3.org/2008/05/skos-xl#";
const OBO: &str = "http://purl.obolibrary.org/obo/";
const FOAF: &str = "http://xmlns.com/foaf/0.1/";

/// The class by which a document says that a property of its own has one value.
pub const FUNCTIONAL_PROPERTY: &str = "http://www.w3.org/2002/07/owl#FunctionalProperty";

/// What a row of the table says of its predicates.
#[derive(Clone, Copy)]
enum Rule {
    /// Its value identifies a blank node among its siblings.
    Key,
    /// Two blank nodes that share none of its values are not the same node.
    Label,
    /// It gives the subject (0), predicate (1) or object (2) of an annotated triple.
    Annotates(usize),
    /// A subject has one value at most.
    One,
    /// A subject has one value at most in each language.
    OnePerLanguage,
    /// A subject has one statement at most with any predicate of the row.
    OneOfRow,
    /// A subject does not have one value under two predicates of the row.
    Disjoint,
    /// Its links form no cycle.
    Acyclic,
    /// It says the same as the predicate with this local name, with subject and object swapped.
    InverseOf(&'static str),
}

/// Each row has a rule, a namespace, and local names with spaces between them.
const TABLE: &[(Rule, &str, &str)] = &[
    (Rule::Key, OWL, "onProperty onProperties annotatedSource annotatedProperty annotatedTarget"),
    (Rule::Key, OWL, "sourceIndividual assertionProperty targetIndividual targetValue"),
    (Rule::Key, RDF, "subject predicate object reifies"),
    (Rule::Key, SH, "path prefix"),
    (Rule::Label, RDF, "type"),
    (Rule::Label, SKOS, "notation"),
    (Rule::Label, SKOS_XL, "literalForm"),
    (Rule::Label, "http://www.w3.org/2006/vcard/ns#", "fn"),
    (Rule::Annotates(0), OWL, "annotatedSource"),
    (Rule::Annotates(1), OWL, "annotatedProperty"),
    (Rule::Annotates(2), OWL, "annotatedTarget"),
    (Rule::Annotates(0), RDF, "subject"),
    (Rule::Annotates(1), RDF, "predicate"),
    (Rule::Annotates(2), RDF, "object"),
    (Rule::One, RDF, "first rest subject predicate object"),
    (Rule::One, OWL, "annotatedSource annotatedProperty annotatedTarget sourceIndividual assertionProperty"),
    (Rule::One, OWL, "onDatatype withRestrictions members distinctMembers versionIRI deprecated"),
    (Rule::One, SH, "path inversePath alternativePath zeroOrMorePath oneOrMorePath zeroOrOnePath"),
    (Rule::One, SH, "datatype nodeKind minCount maxCount minInclusive maxInclusive minExclusive maxExclusive"),
    (Rule::One, SH, "minLength maxLength pattern flags languageIn uniqueLang in closed ignoredProperties"),
    (Rule::One, SH, "qualifiedValueShape qualifiedMinCount qualifiedMaxCount qualifiedValueShapesDisjoint"),
    (Rule::One, SH, "severity deactivated order group defaultValue optional select ask prefix namespace"),
    (Rule::One, SKOS, "memberList"),
    (Rule::One, SKOS_XL, "literalForm"),
    (Rule::One, FOAF, "age birthday gender primaryTopic"),
    (Rule::OnePerLanguage, SKOS, "prefLabel"),
    (Rule::OnePerLanguage, SH, "name description message"),
    (Rule::OnePerLanguage, OBO, "IAO_0000115"),
    (Rule::OneOfRow, OWL, "onProperty onProperties"),
    (Rule::OneOfRow, OWL, "onClass onDataRange"),
    (Rule::OneOfRow, OWL, "targetIndividual targetValue"),
    (Rule::OneOfRow, OWL, "intersectionOf unionOf complementOf oneOf datatypeComplementOf"),
    (
        Rule::OneOfRow,
        OWL,
        "someValuesFrom allValuesFrom hasValue hasSelf cardinality minCardinality maxCardinality \
         qualifiedCardinality minQualifiedCardinality maxQualifiedCardinality",
    ),
    (Rule::Disjoint, SKOS, "prefLabel altLabel hiddenLabel"),
    (Rule::Disjoint, SKOS, "broader narrower related"),
    (Rule::Disjoint, SKOS, "exactMatch broadMatch narrowMatch relatedMatch"),
    (Rule::Acyclic, RDF, "rest"),
    (Rule::Acyclic, RDFS, "subClassOf subPropertyOf"),
    (Rule::Acyclic, SKOS, "broader"),
    (Rule::InverseOf("broader"), SKOS, "narrower"),
    (Rule::InverseOf("broadMatch"), SKOS, "narrowMatch"),
];

/// In any vocabulary, a predicate that ends in one of these words is a [`Rule::Label`].
const LABEL_ENDINGS: [&str; 5] = ["name", "label", "title", "identifier", "agent"];

/// The row that `rdf:_1`, `rdf:_2` and so on would have, if they could be listed.
const MEMBERSHIP_ROW: usize = TABLE.len();

/// How many values a subject may have in a [`Slot`].
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Cardinality {
    #[default]
    Many,
    One,
    OnePerLanguage,
}

/// All that the table says of one predicate.
#[derive(Clone, Copy, Default)]
pub struct Rules {
    pub is_key: bool,
    pub is_label: bool,
    pub is_acyclic: bool,
    inverse: Option<TermId>,
    pub annotates: Option<usize>,
    pub cardinality: Cardinality,
    /// The index of its [`Rule::OneOfRow`] row in the table.
    pub alternatives: Option<usize>,
    /// The index of its [`Rule::Disjoint`] row in the table.
    pub disjoint: Option<usize>,
}

/// Where one value takes the place of another: a predicate of a subject, or a set of alternative predicates.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Slot {
    graph: TermId,
    subject: TermId,
    predicates: Predicates,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Predicates {
    Single(TermId),
    Row(usize),
}

/// The table, looked up for the predicates of some documents.
pub struct Vocabulary {
    rules: HashMap<TermId, Rules>,
    pub rdf_type: TermId,
    pub first: TermId,
    pub rest: TermId,
    pub nil: TermId,
}

impl Vocabulary {
    pub fn of(terms: &mut Terms, documents: &[Vec<Quad>]) -> Self {
        let mut rules = HashMap::new();
        for quad in documents.iter().flatten() {
            rules.entry(quad.predicate).or_insert_with(|| rules_of(terms, quad.predicate));
        }
        for inverse in rules.values().filter_map(|rules| rules.inverse).collect::<Vec<_>>() {
            rules.insert(inverse, rules_of(terms, inverse));
        }
        let [rdf_type, first, rest, nil] = [rdf::TYPE, rdf::FIRST, rdf::REST, rdf::NIL].map(|iri| terms.iri(iri));
        Self { rules, rdf_type, first, rest, nil }
    }

    pub fn rules(&self, predicate: TermId) -> Rules {
        self.rules.get(&predicate).copied().unwrap_or_default()
    }

    /// Rewrites an inverse predicate to its canonical one: `:a skos:narrower :b` → `:b skos:broader :a`.
    pub fn canonical(&self, quad: Quad) -> Quad {
        let inverse = self.rules(quad.predicate).inverse;
        inverse.map_or(quad, |predicate| Quad::new(quad.object, predicate, quad.subject, quad.graph))
    }

    pub fn slot(&self, quad: Quad) -> Slot {
        let row = self.rules(quad.predicate).alternatives;
        let predicates = row.map_or(Predicates::Single(quad.predicate), Predicates::Row);
        Slot { graph: quad.graph, subject: quad.subject, predicates }
    }
}

fn rules_of(terms: &mut Terms, predicate: TermId) -> Rules {
    let iri = terms.value(predicate).to_owned();
    let is_label = LABEL_ENDINGS.iter().any(|ending| iri.to_ascii_lowercase().ends_with(ending));
    let mut rules = Rules { is_label, ..Rules::default() };
    if iri.strip_prefix(RDF).is_some_and(|name| name.starts_with('_')) {
        (rules.cardinality, rules.alternatives) = (Cardinality::One, Some(MEMBERSHIP_ROW));
    }
    for (row, &(rule, namespace, names)) in TABLE.iter().enumerate() {
        if !iri.strip_prefix(namespace).is_some_and(|name| names.split(' ').any(|listed| listed == name)) {
            continue;
        }
        match rule {
            Rule::Key => rules.is_key = true,
            Rule::Label => rules.is_label = true,
            Rule::Annotates(place) => rules.annotates = Some(place),
            Rule::One => rules.cardinality = Cardinality::One,
            Rule::OnePerLanguage => rules.cardinality = Cardinality::OnePerLanguage,
            Rule::OneOfRow => (rules.cardinality, rules.alternatives) = (Cardinality::One, Some(row)),
            Rule::Disjoint => rules.disjoint = Some(row),
            Rule::Acyclic => rules.is_acyclic = true,
            Rule::InverseOf(name) => rules.inverse = Some(terms.iri(&format!("{namespace}{name}"))),
        }
    }
    rules
}
