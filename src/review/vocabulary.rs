//! What a review knows about vocabularies. `docs/review.md` lists it for users.

use crate::rdf::vocab::{rdf, xsd};
use crate::rdf::{Prefixes, TermId, Terms};

/// The namespaces whose local names can be shown alone, with their usual prefixes.
const NAMESPACES: [(&str, &str); 16] = [
    ("rdf", rdf::NAMESPACE),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("xsd", xsd::NAMESPACE),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
    ("skosxl", "http://www.w3.org/2008/05/skos-xl#"),
    ("sh", "http://www.w3.org/ns/shacl#"),
    ("swrl", "http://www.w3.org/2003/11/swrl#"),
    ("swrlb", "http://www.w3.org/2003/11/swrlb#"),
    ("dcterms", "http://purl.org/dc/terms/"),
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
    ("schema", "https://schema.org/"),
    ("schema", "http://schema.org/"),
    ("oboInOwl", "http://www.geneontology.org/formats/oboInOwl#"),
    ("obo", "http://purl.obolibrary.org/obo/"),
];

/// A term as its usual prefix and its local name. The prefix is empty if the namespace is none of the above.
pub type Word<'a> = (&'static str, &'a str);

pub fn word(terms: &Terms, id: TermId) -> Word<'_> {
    if !id.is_iri() {
        return ("", "");
    }
    let iri = terms.value(id);
    let (namespace, local) = iri.split_at(iri.len() - local_name(iri).len());
    (NAMESPACES.iter().find(|known| known.1 == namespace).map_or("", |known| known.0), local)
}

pub fn local_name(iri: &str) -> &str {
    memchr::memrchr3(b'/', b'#', b':', iri.as_bytes()).map_or(iri, |at| &iri[at + 1..])
}

/// Declares the usual prefix of each namespace that has none.
pub fn add_usual_prefixes(prefixes: &mut Prefixes) {
    for (prefix, namespace) in NAMESPACES {
        if prefixes.get(prefix).is_none() && prefixes.iter().all(|(_, other)| other != namespace) {
            prefixes.insert(prefix, namespace);
        }
    }
}

/// What to call a well-known term, whatever its label: Manchester syntax's keyword, or a word for part of a broken list.
pub fn keyword(word: Word<'_>) -> Option<&'static str> {
    Some(match word {
        ("rdf", "type") => "type",
        ("rdf", "first") => "item",
        ("rdf", "rest") => "followed by",
        ("rdfs", "subClassOf") => "SubClassOf",
        ("rdfs", "subPropertyOf") => "SubPropertyOf",
        ("rdfs", "domain") => "Domain",
        ("rdfs", "range") => "Range",
        ("owl", "equivalentClass") => "EquivalentTo",
        ("owl", "disjointWith") => "DisjointWith",
        ("owl", "disjointUnionOf") => "DisjointUnionOf",
        ("owl", "inverseOf") => "InverseOf",
        ("owl", "propertyChainAxiom") => "SubPropertyChain",
        ("owl", "hasKey") => "HasKey",
        ("owl", "sameAs") => "SameAs",
        ("owl", "differentFrom") => "DifferentFrom",
        _ => return None,
    })
}

/// What to call a well-known term that has no label.
pub fn usual_name(word: Word<'_>) -> Option<&str> {
    Some(match word {
        ("obo", "IAO_0000111") => "editor preferred term",
        ("obo", "IAO_0000112") => "example of usage",
        ("obo", "IAO_0000114") => "has curation status",
        ("obo", "IAO_0000115") => "definition",
        ("obo", "IAO_0000116") => "editor note",
        ("obo", "IAO_0000117") => "term editor",
        ("obo", "IAO_0000118") => "alternative term",
        ("obo", "IAO_0000119") => "definition source",
        ("obo", "IAO_0000227") => "terms merged",
        ("obo", "IAO_0000231") => "has obsolescence reason",
        ("obo", "IAO_0000232") => "curator note",
        ("obo", "IAO_0000233") => "term tracker item",
        ("obo", "IAO_0000412") => "imported from",
        ("obo", "IAO_0100001") => "term replaced by",
        ("obo", "BFO_0000050") => "part of",
        ("obo", "BFO_0000051") => "has part",
        // These read better with their prefixes, as every editor shows them.
        ("" | "obo" | "xsd", _) | ("owl", "Thing" | "Nothing") | ("rdfs", "Literal") | (_, "") => return None,
        (_, local) => local,
    })
}

/// Whether the order of the list that `word` leads to has no meaning.
pub fn is_unordered(word: Word<'_>) -> bool {
    matches!(
        word,
        ("owl", "unionOf" | "intersectionOf" | "oneOf" | "members" | "distinctMembers" | "disjointUnionOf")
            | ("owl", "hasKey" | "withRestrictions")
            | ("sh", "or" | "and" | "xone" | "in" | "languageIn" | "ignoredProperties" | "alternativePath")
            | ("swrl", "body" | "head")
    )
}

/// Whether `word` leads from an entity to its parent.
pub fn is_parent(word: Word<'_>) -> bool {
    matches!(word, ("rdfs", "subClassOf" | "subPropertyOf") | ("skos", "broader" | "topConceptOf"))
}

/// Whether `word` leads from an entity to its child.
pub fn is_child(word: Word<'_>) -> bool {
    matches!(word, ("skos", "narrower" | "hasTopConcept"))
}

/// Whether `word` only files its object under something, as it does with all the object's siblings.
pub fn is_listing(word: Word<'_>) -> bool {
    is_child(word) || matches!(word.1, "member" | "hasPart" | "dataset" | "record")
}

/// Whether `word` says that two IRIs stand for one thing.
pub fn is_equivalence(word: Word<'_>) -> bool {
    matches!(word, ("owl", "sameAs" | "equivalentClass" | "equivalentProperty") | ("skos", "exactMatch"))
}

/// Whether `word` is one of the two links of a list's cell, whose IRIs are never shown.
pub fn is_list_link(word: Word<'_>) -> bool {
    matches!(word, ("rdf", "first" | "rest"))
}

/// Whether `word` leads from an obsolete entity to what replaces it, in any vocabulary.
pub fn is_replaced_by(word: Word<'_>) -> bool {
    word == ("obo", "IAO_0100001") || ["replacedby", "supersededby"].iter().any(|end| ends_with(word.1, end))
}

/// Whether `word` gives a name of any rank, in any vocabulary.
pub fn is_name(word: Word<'_>) -> bool {
    word == ("obo", "IAO_0000118") || ["label", "synonym", "alternatename"].iter().any(|end| ends_with(word.1, end))
}

fn ends_with(name: &str, end: &str) -> bool {
    name.len().checked_sub(end.len()).is_some_and(|at| name.as_bytes()[at..].eq_ignore_ascii_case(end.as_bytes()))
}

/// Where the statements of a property stand among those of an entity: the lower, the earlier.
pub fn place(word: Word<'_>) -> u8 {
    match word {
        ("rdf", "type") => 0,
        ("rdfs", "label") | ("skos", "prefLabel") | ("dcterms", "title") | ("schema" | "foaf" | "sh", "name") => 1,
        ("skos", "definition") | ("obo", "IAO_0000115") => 2,
        _ if is_parent(word) => 3,
        ("owl", _) | ("rdfs", "domain" | "range") | ("rdf", "first") | ("sh", "path") => 4,
        _ => 5,
    }
}
