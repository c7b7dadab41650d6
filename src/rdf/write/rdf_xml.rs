//! Writing RDF/XML: one `rdf:Description` for each subject.

use super::xml_text::{escape_attribute, escape_text};
use crate::rdf::names::{ITS_NAMESPACE, is_rdf_xml_syntax, is_xml_name, xml_name_ending};
use crate::rdf::vocab::{rdf, xsd};
use crate::rdf::{Prefixes, Quad, Term, Terms};
use crate::{Error, Result};

/// The namespaces that XML keeps for itself.
const RESERVED: [&str; 2] = ["http://www.w3.org/XML/1998/namespace", "http://www.w3.org/2000/xmlns/"];

/// Writes `quads`, in which those of one subject are together.
pub fn write(terms: &Terms, quads: &[Quad], given: &Prefixes) -> Result<String> {
    let is_usable = |&(name, namespace): &(&str, &str)| {
        !name.to_ascii_lowercase().starts_with("xml") && !namespace.is_empty() && !RESERVED.contains(&namespace)
    };
    let mut prefixes: Prefixes = given.iter().filter(is_usable).collect();
    prefixes.insert("rdf", rdf::NAMESPACE);
    let is_directed = |id| matches!(terms.get(id), Term::Literal(literal) if literal.direction().is_some());
    let has_direction = quads.iter().any(|quad| terms.leaves(quad.object).any(is_directed));
    if has_direction {
        prefixes.insert("its", ITS_NAMESPACE);
    }

    let mut out = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF");
    for (name, namespace) in prefixes.iter() {
        out.extend(["\n   ", &declaration(name, namespace)]);
    }
    if quads.iter().any(|quad| terms.is_rdf_12(quad.object)) {
        out.push_str("\n    rdf:version=\"1.2\"");
    }
    if has_direction {
        out.push_str("\n    its:version=\"2.0\"");
    }
    out.push_str(">\n");
    for description in quads.chunk_by(|a, b| a.subject == b.subject) {
        write_description(&mut out, terms, description, &prefixes, "  ")?;
    }
    // Values have been checked, so only an imperfect term can have brought one in.
    match out.chars().find(is_forbidden) {
        Some(c) => Err(refuse(format!("the character U+{:04X}, which an IRI or a language tag has", c as u32))),
        None => Ok(out + "</rdf:RDF>\n"),
    }
}

/// Whether XML has no way to write `c`.
fn is_forbidden(&c: &char) -> bool {
    matches!(c, '\0'..' ' | '\u{FFFE}' | '\u{FFFF}') && !matches!(c, '\t' | '\n' | '\r')
}

fn write_description(out: &mut String, terms: &Terms, quads: &[Quad], prefixes: &Prefixes, indent: &str) -> Result<()> {
    out.extend([indent, "<rdf:Description", &reference("about", terms.get(quads[0].subject)), ">\n"]);
    let inner = format!("{indent}  ");
    quads.iter().try_for_each(|&quad| write_property(out, terms, quad, prefixes, &inner))?;
    out.extend([indent, "</rdf:Description>\n"]);
    Ok(())
}

fn write_property(out: &mut String, terms: &Terms, quad: Quad, prefixes: &Prefixes, indent: &str) -> Result<()> {
    let (predicate, object) = (terms.value(quad.predicate), terms.get(quad.object));
    let (name, declaration) = element_name(predicate, prefixes)?;
    out.extend([indent, "<", &name, &declaration]);
    if let Some([subject, predicate, object]) = terms.triple(quad.object) {
        out.push_str(" rdf:parseType=\"Triple\">\n");
        write_description(out, terms, &[Quad::triple(subject, predicate, object)], prefixes, &format!("{indent}  "))?;
        out.extend([indent, "</", &name, ">\n"]);
        return Ok(());
    }
    let Term::Literal(literal) = object else {
        out.extend([&reference("resource", object), "/>\n"]);
        return Ok(());
    };
    if let Some(c) = literal.value.chars().find(is_forbidden) {
        return Err(refuse(format!("the character U+{:04X}, which a value of <{predicate}> has", c as u32)));
    }
    match literal.language {
        Some(language) => out.push_str(&attribute("xml:lang", language)),
        None if literal.datatype == xsd::STRING => {}
        None => out.push_str(&attribute("rdf:datatype", literal.datatype)),
    }
    out.extend(literal.direction().map(|direction| attribute("its:dir", direction.name())));
    out.extend([">", &escape_text(literal.value), "</", &name, ">\n"]);
    Ok(())
}

/// The element that spells `predicate`, and the declaration that it needs if no prefix fits.
pub fn element_name(predicate: &str, prefixes: &Prefixes) -> Result<(String, String)> {
    if is_rdf_xml_syntax(predicate) {
        return Err(refuse(format!("the predicate <{predicate}>, which is part of its own syntax")));
    }
    let fitting = prefixes.iter().filter_map(|(name, namespace)| Some((name, predicate.strip_prefix(namespace)?)));
    if let Some((name, local)) = fitting.filter(|(_, local)| is_xml_name(local)).min_by_key(|(_, local)| local.len()) {
        return Ok((if name.is_empty() { local.to_owned() } else { format!("{name}:{local}") }, String::new()));
    }
    let local = xml_name_ending(predicate);
    let namespace = &predicate[..predicate.len() - local.len()];
    if local.is_empty() || namespace.is_empty() || RESERVED.contains(&namespace) {
        return Err(refuse(format!("the predicate <{predicate}>, which is not a namespace and an XML name")));
    }
    Ok((local.to_owned(), declaration("", namespace)))
}

/// The attribute that names a node. A label that XML does not allow is spelled in hexadecimal.
pub fn reference(name: &str, node: Term<'_>) -> String {
    match node {
        Term::Blank(label) if is_xml_name(label) => attribute("rdf:nodeID", label),
        Term::Blank(label) => {
            attribute("rdf:nodeID", &label.bytes().fold("hex--".to_owned(), |hex, byte| hex + &format!("{byte:02x}")))
        }
        Term::Iri(iri) => attribute(&format!("rdf:{name}"), iri),
        _ => String::new(),
    }
}

fn declaration(prefix: &str, namespace: &str) -> String {
    attribute(format!("xmlns:{prefix}").trim_end_matches(':'), namespace)
}

fn attribute(name: &str, value: &str) -> String {
    format!(" {name}=\"{}\"", escape_attribute(value))
}

fn refuse(what: String) -> Error {
    Error::invalid(format!("RDF/XML cannot hold {what}; use Turtle"))
}
