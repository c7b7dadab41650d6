//! The terms of an answer, as the store gave them.
//!
//! Stores hold IRIs and language tags that are not valid, and one of them must not make a whole answer unreadable.
//! Whatever prints a term therefore escapes it: none may rely on an IRI's being valid.

use oxrdf::{BlankNode, Literal, NamedNode, Term, Triple};

use crate::rdf::MAX_TRIPLE_DEPTH;
#[cfg(not(feature = "rdf-12"))]
use crate::rdf::check::not_rdf_11;
use crate::rdf::check::triple_terms_too_deep;

/// What Virtuoso puts before the label of a blank node.
const VIRTUOSO_LABEL: &str = "nodeID://";

/// A term that is no triple term, in the parts that both formats of results name alike.
pub struct Parts<'a> {
    pub kind: &'a str,
    pub value: &'a str,
    pub language: Option<&'a str>,
    pub datatype: Option<&'a str>,
    pub direction: Option<&'a str>,
}

pub fn term(Parts { kind, value, language, datatype, direction }: Parts<'_>) -> Result<Term, String> {
    Ok(match (kind, language.filter(|tag| !tag.is_empty()), datatype) {
        ("uri", ..) => NamedNode::new_unchecked(value).into(),
        ("bnode", ..) => BlankNode::new_unchecked(value.strip_prefix(VIRTUOSO_LABEL).unwrap_or(value)).into(),
        ("literal" | "typed-literal", Some(tag), _) => {
            // No syntax has escapes for a tag, so it can have nothing that would end it.
            if !tag.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte)) {
                return Err(format!("{tag:?} is not a language tag"));
            }
            match direction {
                None => Literal::new_language_tagged_literal_unchecked(value, tag.to_ascii_lowercase()).into(),
                Some(direction) => directed(value, tag, direction)?,
            }
        }
        _ if direction.is_some() => return Err("it has a base direction without a language".into()),
        ("literal" | "typed-literal", _, Some(datatype)) => {
            Literal::new_typed_literal(value, NamedNode::new_unchecked(datatype)).into()
        }
        ("literal", ..) => Literal::from(value).into(),
        _ => return Err(format!("it has a term of the unknown type {kind:?}")),
    })
}

#[cfg(feature = "rdf-12")]
fn directed(value: &str, tag: &str, direction: &str) -> Result<Term, String> {
    let direction = match direction {
        "ltr" => oxrdf::BaseDirection::Ltr,
        "rtl" => oxrdf::BaseDirection::Rtl,
        _ => return Err(format!("{direction:?} is not a base direction")),
    };
    Ok(Literal::new_directional_language_tagged_literal_unchecked(value, tag.to_ascii_lowercase(), direction).into())
}

#[cfg(not(feature = "rdf-12"))]
fn directed(_value: &str, _tag: &str, _direction: &str) -> Result<Term, String> {
    Err(not_rdf_11("a base direction").message().into())
}

/// The triple term of a subject, a predicate and an object.
pub fn triple(parts: [Option<Term>; 3]) -> Result<Term, String> {
    let [Some(subject), Some(predicate), Some(object)] = parts else {
        return Err("it has a triple term that lacks a part".into());
    };
    match Triple::from_terms(subject, predicate, object) {
        #[cfg(feature = "rdf-12")]
        Ok(triple) => Ok(triple.into()),
        #[cfg(not(feature = "rdf-12"))]
        Ok(_) => Err(not_rdf_11("a triple term").message().into()),
        Err(error) => Err(format!("it has a triple term that RDF 1.2 does not allow: {error}")),
    }
}

/// The depth inside a triple term that stands at `depth`.
pub fn deeper(depth: usize) -> Result<usize, String> {
    if depth < MAX_TRIPLE_DEPTH { Ok(depth + 1) } else { Err(triple_terms_too_deep().message().into()) }
}

/// What both formats call the parts of a triple term.
pub const TRIPLE_PARTS: [&str; 3] = ["subject", "predicate", "object"];
