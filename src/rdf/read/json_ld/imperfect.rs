//! Reports the imperfect terms of a JSON-LD document, each at the string that spells it. The parser gives no places.

use hashbrown::HashMap;

use super::structure::strings;
use crate::Result;
use crate::rdf::read::warnings::{Locator, Warnings};
use crate::rdf::text_key::TextKey;
use crate::rdf::{Quad, QuadSet, Term, Terms};

/// How many of an IRI's segments may come from a prefix or a base, for its place to be found.
const MAX_SEGMENTS: usize = 16;

/// Reports each imperfect IRI and language tag of `quads` once, where `text` first has it.
pub fn report(terms: &Terms, quads: &QuadSet, text: &str, warnings: &mut Warnings) -> Result<()> {
    let mut is_checked = vec![false; terms.len()];
    let ids = quads.iter().flat_map(Quad::terms).filter(|id| !std::mem::replace(&mut is_checked[id.index()], true));
    let mut faults = ids.filter_map(|id| Some((terms.get(id), terms.get(id).imperfection()?))).peekable();
    if faults.peek().is_none() {
        return Ok(());
    }
    let strings: Vec<_> = strings(text).collect();
    let lower_case: Vec<_> = strings.iter().map(|(_, string)| string.to_ascii_lowercase()).collect();
    // A term is listed under the first string that may spell it: in full, or as the local name of a compact IRI.
    let mut first: HashMap<TextKey<'_>, u32> = HashMap::new();
    for (string, number) in lower_case.iter().zip(0..) {
        for spelling in [string.as_str(), string.split_once(':').map_or(string.as_str(), |(_, local)| local)] {
            first.entry(TextKey(spelling)).or_insert(number);
        }
    }
    let mut messages: Vec<Vec<String>> = vec![Vec::new(); strings.len().max(1)];
    for (term, message) in faults {
        let spelling = term.checked_part().to_ascii_lowercase();
        let number = faulty_parts(&spelling).find_map(|part| first.get(&TextKey(part)).copied());
        let here = &mut messages[number.unwrap_or(0) as usize];
        if here.last() != Some(&message) {
            here.push(message);
        }
    }
    let mut locator = Locator::new(text);
    for (number, messages) in messages.into_iter().enumerate() {
        let offset = strings.get(number).map_or(0, |(offset, _)| *offset);
        messages.into_iter().try_for_each(|message| warnings.report(message, Some(locator.locate(offset))))?;
    }
    Ok(())
}

/// `spelling`, the namespaces that it may have if they are imperfect themselves, and then its possible local names.
fn faulty_parts(spelling: &str) -> impl Iterator<Item = &str> {
    let cuts = || spelling.match_indices(['/', '#', ':']).map(|(at, _)| at + 1).take(MAX_SEGMENTS);
    let namespaces = cuts().map(|at| &spelling[..at]).filter(|part| Term::Iri(part).imperfection().is_some());
    let locals = cuts().flat_map(|at| [&spelling[at - 1..], &spelling[at..]]);
    [spelling].into_iter().chain(namespaces).chain(locals)
}
