//! Writing JSON-LD: flattened, with the prefixes as its context.

use hashbrown::HashSet;
use oxiri::Iri;
use serde_json::Value;

use crate::rdf::names::has_scheme;
use crate::rdf::vocab::{rdf, xsd};
use crate::rdf::{Prefixes, Quad, Term, TermId, Terms};
use crate::{Error, Result};

/// Writes `quads`, in which those of one graph, of one subject and of one predicate are together.
pub fn write(terms: &Terms, quads: &[Quad], given: &Prefixes) -> Result<String> {
    let writer = Writer { terms, prefixes: usable(given, terms, quads) };
    let mut nodes = Vec::new();
    for quads in quads.chunk_by(|a, b| a.graph == b.graph) {
        let inside = quads.chunk_by(|a, b| a.subject == b.subject).map(|quads| writer.node(quads));
        let inside = inside.collect::<Result<Vec<_>>>()?;
        match quads[0].graph {
            TermId::DEFAULT_GRAPH => nodes.extend(inside),
            graph => nodes.push(object(&[member("@id", &writer.id(graph)?), member("@graph", &array(&inside))])),
        }
    }
    let context: Vec<_> = writer.prefixes.iter().map(|(name, namespace)| member(name, &string(namespace))).collect();
    let members = [member("@context", &object(&context)), member("@graph", &array(&nodes))];
    Ok(object(&members[usize::from(context.is_empty())..]) + "\n")
}

/// The prefixes that JSON-LD takes as such, and that change the meaning of no IRI which is written in full.
fn usable(given: &Prefixes, terms: &Terms, quads: &[Quad]) -> Prefixes {
    let ids = quads.iter().flat_map(|quad| quad.terms()).map(|id| terms.datatype(id).unwrap_or(id));
    let iris = ids.filter(|id| id.is_iri()).map(|id| terms.value(id)).chain(given.iter().map(|(_, iri)| iri));
    let schemes: HashSet<&str> = iris.filter_map(|iri| iri.split(':').next()).collect();
    given
        .iter()
        .filter(|(name, _)| !name.is_empty() && !schemes.contains(name))
        .filter(|(_, namespace)| namespace.ends_with([':', '/', '?', '#', '@']) && Iri::parse(*namespace).is_ok())
        .collect()
}

struct Writer<'a> {
    terms: &'a Terms,
    prefixes: Prefixes,
}

impl Writer<'_> {
    fn node(&self, quads: &[Quad]) -> Result<String> {
        let mut members = vec![member("@id", &self.id(quads[0].subject)?)];
        for quads in quads.chunk_by(|a, b| a.predicate == b.predicate) {
            let predicate = self.terms.value(quads[0].predicate);
            if !has_scheme(predicate) {
                return Err(refuse(predicate));
            }
            let is_type = predicate == rdf::TYPE && quads.iter().all(|quad| quad.object.is_iri());
            let values = quads.iter().map(|quad| if is_type { self.id(quad.object) } else { self.value(quad.object) });
            let values = values.collect::<Result<Vec<_>>>()?;
            let key = if is_type { "@type".to_owned() } else { self.compact(predicate)? };
            members.push(if let [only] = &values[..] { member(&key, only) } else { member(&key, &array(&values)) });
        }
        Ok(object(&members))
    }

    fn value(&self, id: TermId) -> Result<String> {
        if id.is_triple() {
            let term = self.terms.get(id);
            return Err(Error::unsupported(format!("JSON-LD cannot hold the triple term {term} of RDF 1.2; use TriG")));
        }
        let Term::Literal(literal) = self.terms.get(id) else { return Ok(format!("{{ \"@id\": {} }}", self.id(id)?)) };
        let qualifier = match literal.language {
            Some(language) => member("@language", &string(language)),
            None if literal.datatype == xsd::STRING => return Ok(string(literal.value)),
            None => member("@type", &string(&self.compact(literal.datatype)?)),
        };
        let direction =
            literal.direction().map(|it| format!(", {}", member("@direction", &string(it.name())))).unwrap_or_default();
        Ok(format!("{{ \"@value\": {}, {qualifier}{direction} }}", string(literal.value)))
    }

    fn id(&self, id: TermId) -> Result<String> {
        Ok(string(&if id.is_blank() { self.terms.get(id).to_string() } else { self.compact(self.terms.value(id))? }))
    }

    fn compact(&self, iri: &str) -> Result<String> {
        match self.prefixes.shorten(iri) {
            Some((name, local)) if !local.is_empty() => Ok(format!("{name}:{local}")),
            _ if iri.starts_with('@') || iri.starts_with("_:") => Err(refuse(iri)),
            _ => Ok(iri.to_owned()),
        }
    }
}

fn refuse(iri: &str) -> Error {
    Error::invalid(format!("JSON-LD cannot hold the relative IRI <{iri}> in this place; give a base IRI, or use TriG"))
}

fn string(text: &str) -> String {
    Value::from(text).to_string()
}

fn member(key: &str, value: &str) -> String {
    format!("{}: {value}", string(key))
}

fn object(members: &[String]) -> String {
    format!("{{{}}}", indented(members))
}

fn array(items: &[String]) -> String {
    format!("[{}]", indented(items))
}

fn indented(lines: &[String]) -> String {
    if lines.is_empty() { String::new() } else { format!("\n  {}\n", lines.join(",\n").replace('\n', "\n  ")) }
}
