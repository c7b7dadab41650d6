//! The terms of an answer, as the store gave them.
//!
//! Stores hold IRIs and language tags that are not valid, and one of them must not make a whole answer unreadable.
//! Whatever prints a term therefore escapes it: none may rely on an IRI's being valid.

use oxrdf::{BlankNode, Literal, NamedNode, Term};

/// What Virtuoso puts before the label of a blank node.
const VIRTUOSO_LABEL: &str = "nodeID://";

/// The term of the `kind` that both formats of results name alike.
pub fn term(kind: &str, value: &str, language: Option<&str>, datatype: Option<&str>) -> Result<Term, String> {
    Ok(match (kind, language.filter(|tag| !tag.is_empty()), datatype) {
        ("uri", ..) => NamedNode::new_unchecked(value).into(),
        ("bnode", ..) => BlankNode::new_unchecked(value.strip_prefix(VIRTUOSO_LABEL).unwrap_or(value)).into(),
        ("literal" | "typed-literal", Some(tag), _) => {
            // No syntax has escapes for a tag, so it can have nothing that would end it.
            if !tag.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte)) {
                return Err(format!("{tag:?} is not a language tag"));
            }
            Literal::new_language_tagged_literal_unchecked(value, tag.to_ascii_lowercase()).into()
        }
        ("literal" | "typed-literal", _, Some(datatype)) => {
            Literal::new_typed_literal(value, NamedNode::new_unchecked(datatype)).into()
        }
        ("literal", ..) => Literal::from(value).into(),
        ("triple", ..) => return Err(RDF_12.into()),
        _ => return Err(format!("it has a term of the unknown type {kind:?}")),
    })
}

/// Why an answer with a triple term or a base direction is refused.
pub const RDF_12: &str = "it has a triple term or a base direction, and RDF 1.2 is not supported";
