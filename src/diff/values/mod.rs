//! Tells which literals spell the same XML Schema value.
//!
//! Each value gets a key, which is equal only for equal values. A literal that is not valid for its datatype, or whose
//! datatype is not known here, has none, and is compared as a term. `oxsdatatypes` is not used because it rounds long
//! decimals, which would hide a change.

mod number;
mod time;

use std::iter::successors;

use crate::rdf::vocab::xsd;
use crate::rdf::{Literal, QuadSet, Term, TermId, Terms};

/// For each object of the quads, by the index of its id, the first object that has the same value. The literals in
/// triple terms count as objects too, and [`with_triple_terms`] goes on from them.
pub fn representatives(terms: &Terms, sides: [&QuadSet; 2]) -> Vec<TermId> {
    let mut representatives = vec![TermId::MAX; terms.len()];
    let mut keys = Terms::new();
    let mut first_with_key = Vec::new();
    let inside = |&id: &TermId| terms.triple(id).map(|[.., object]| object);
    for object in sides.into_iter().flatten().flat_map(|quad| successors(Some(quad.object), inside)) {
        if representatives[object.index()] != TermId::MAX {
            continue;
        }
        representatives[object.index()] = object;
        if let Term::Literal(literal) = terms.get(object)
            && let Some(key) = key(literal)
        {
            let key = keys.intern(Term::string(&key));
            first_with_key.resize(keys.len(), object);
            representatives[object.index()] = first_with_key[key.index()];
        }
    }
    representatives
}

/// Makes the representative of each triple term the one that has the representative of its literal.
pub fn with_triple_terms(terms: &mut Terms, representatives: &mut [TermId]) {
    for index in 0..representatives.len() {
        if representatives[index].is_triple() {
            let by_value =
                &mut |_: &mut Terms, id: TermId| if id.is_literal() { representatives[id.index()] } else { id };
            representatives[index] = terms.map_leaves(representatives[index], by_value);
        }
    }
}

/// A key that is equal for exactly the literals with this one's value. `None` if the value is not known.
pub fn key(literal: Literal<'_>) -> Option<String> {
    let datatype = literal.datatype.strip_prefix(xsd::NAMESPACE)?;
    let text = literal.value.trim_matches(is_space);
    let (space, value) = match datatype {
        "boolean" => (datatype, boolean(text)?.to_owned()),
        "decimal" => (datatype, number::decimal(text)?),
        "double" | "float" => (datatype, number::floating(text, datatype == "float")?),
        "dateTime" => (datatype, time::date_time(text, false)?),
        "dateTimeStamp" => ("dateTime", time::date_time(text, true)?),
        "date" => (datatype, time::date(text)?),
        "time" => (datatype, time::time(text)?),
        "duration" | "yearMonthDuration" | "dayTimeDuration" => ("duration", time::duration(text, datatype)?),
        "hexBinary" if text.bytes().all(|byte| byte.is_ascii_hexdigit()) => (datatype, text.to_ascii_lowercase()),
        "base64Binary" => (datatype, text.chars().filter(|&c| !is_space(c)).collect()),
        _ => ("decimal", number::integer(text, datatype)?),
    };
    Some(format!("{space} {value}"))
}

fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r')
}

fn boolean(text: &str) -> Option<&str> {
    match text {
        "true" | "1" => Some("true"),
        "false" | "0" => Some("false"),
        _ => None,
    }
}
