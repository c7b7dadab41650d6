//! Passes many terms between wasm and JavaScript at once, as one string and one array of kinds and lengths.
//!
//! `terms` has three numbers for each term: its kind, the length of its value in `text`, and a detail. For a typed
//! literal the detail is the index of its datatype, which comes earlier. For a tagged one it is the length of the tag,
//! which follows the value, and its kind tells its base direction. A triple term has no text: its kind holds the index
//! of its subject above [`KIND_BITS`], and the other two numbers are those of its predicate and object, which all come
//! earlier. Lengths are in UTF-16 units. Index 0 is the default graph, which has no entry. Beside
//! `text` and `terms`, a packed object has lists of indices. `js/rdf/packed.ts` is the other end.

use hashbrown::HashMap;
use js_sys::Uint32Array;
use wasm_bindgen::prelude::*;

use super::convert::{field, object};
use super::text::check_js_length;
use crate::rdf::{Direction, Literal, Quad, Term, TermId, Terms};
use crate::{Error, Result};

const IRI: u32 = 0;
const BLANK: u32 = 1;
const TYPED: u32 = 2;
const TAGGED: u32 = 3;
const LEFT_TO_RIGHT: u32 = 4;
const RIGHT_TO_LEFT: u32 = 5;
const TRIPLE: u32 = 6;
const KIND_BITS: u32 = 3;

/// Collects the terms that a result needs.
pub struct Packer<'a> {
    terms: &'a Terms,
    indices: HashMap<TermId, u32>,
    text: String,
    entries: Vec<u32>,
}

impl<'a> Packer<'a> {
    pub fn new(terms: &'a Terms) -> Self {
        Self { terms, indices: HashMap::new(), text: String::new(), entries: Vec::new() }
    }

    /// The index by which JavaScript will know this term.
    pub fn term(&mut self, id: TermId) -> u32 {
        if let Some(&index) = self.indices.get(&id) {
            return index;
        }
        let entry = match self.terms.get(id) {
            Term::DefaultGraph => return 0,
            Term::Iri(iri) => [IRI, self.push(iri), 0],
            Term::Blank(label) => [BLANK, self.push(label), 0],
            Term::Literal(literal @ Literal { value, language: Some(tag), .. }) => {
                let kind = literal
                    .direction()
                    .map_or(TAGGED, |it| if it == Direction::Ltr { LEFT_TO_RIGHT } else { RIGHT_TO_LEFT });
                [kind, self.push(value), self.push(tag)]
            }
            #[cfg(feature = "rdf-12")]
            Term::Triple(_) => {
                let [subject, predicate, object] =
                    self.terms.triple(id).map_or([0; 3], |parts| parts.map(|part| self.term(part)));
                [subject << KIND_BITS | TRIPLE, predicate, object]
            }
            Term::Literal(Literal { value, .. }) => {
                let datatype = self.terms.datatype(id).map_or(0, |datatype| self.term(datatype));
                [TYPED, self.push(value), datatype]
            }
        };
        self.entries.extend(entry);
        let index = (self.entries.len() / entry.len()) as u32;
        self.indices.insert(id, index);
        index
    }

    /// A list with four indices for each quad.
    pub fn quads(&mut self, quads: impl IntoIterator<Item = Quad>) -> JsValue {
        let indices: Vec<u32> = quads.into_iter().flat_map(Quad::terms).map(|id| self.term(id)).collect();
        list_to_js(&indices)
    }

    /// The packed object, with `fields` beside its terms.
    pub fn finish(self, fields: &[(&str, JsValue)]) -> Result<JsValue> {
        let terms = [("text", check_js_length(self.text)?.into()), ("terms", list_to_js(&self.entries))];
        Ok(object(&[&terms, fields].concat()))
    }

    fn push(&mut self, text: &str) -> u32 {
        self.text.push_str(text);
        (if text.is_ascii() { text.len() } else { text.encode_utf16().count() }) as u32
    }
}

pub fn list_to_js(numbers: &[u32]) -> JsValue {
    Uint32Array::from(numbers).into()
}

/// A packed object whose terms have been added to a table.
pub struct Unpacked<'a> {
    packed: &'a JsValue,
    ids: Vec<TermId>,
}

impl<'a> Unpacked<'a> {
    pub fn new(terms: &mut Terms, packed: &'a JsValue) -> Result<Self> {
        let text = field(packed, "text").as_string().ok_or_else(malformed)?;
        let mut rest = text.as_str();
        let mut ids = vec![TermId::DEFAULT_GRAPH];
        let mut datatype = String::new();
        for &[kind, length, detail] in list_from_js(packed, "terms")?.as_chunks().0 {
            if kind & ((1 << KIND_BITS) - 1) == TRIPLE {
                let part = |index: u32| ids.get(index as usize).copied().ok_or_else(malformed);
                ids.push(terms.checked_triple_term([part(kind >> KIND_BITS)?, part(length)?, part(detail)?])?);
                continue;
            }
            let value = take(&mut rest, length);
            let term = match kind {
                IRI => Term::Iri(value),
                BLANK => Term::Blank(value),
                TAGGED => Term::tagged(value, take(&mut rest, detail)),
                #[cfg(feature = "rdf-12")]
                LEFT_TO_RIGHT => Term::directed(value, take(&mut rest, detail), Some(Direction::Ltr)),
                #[cfg(feature = "rdf-12")]
                RIGHT_TO_LEFT => Term::directed(value, take(&mut rest, detail), Some(Direction::Rtl)),
                #[cfg(not(feature = "rdf-12"))]
                LEFT_TO_RIGHT | RIGHT_TO_LEFT => return Err(crate::rdf::check::not_rdf_11("a base direction")),
                _ => {
                    terms.value(*ids.get(detail as usize).ok_or_else(malformed)?).clone_into(&mut datatype);
                    Term::typed(value, &datatype)
                }
            };
            ids.push(terms.intern(term));
        }
        Ok(Self { packed, ids })
    }

    /// The id of each term.
    pub fn ids(&self) -> &[TermId] {
        &self.ids
    }

    /// The quads in the list `name`.
    pub fn quads(&self, name: &str) -> Result<Vec<Quad>> {
        let indices = list_from_js(self.packed, name)?;
        if indices.iter().any(|&index| index as usize >= self.ids.len()) {
            return Err(malformed());
        }
        Ok(indices.as_chunks::<4>().0.iter().map(|quad| quad.map(|index| self.ids[index as usize]).into()).collect())
    }
}

fn list_from_js(packed: &JsValue, name: &str) -> Result<Vec<u32>> {
    field(packed, name).dyn_ref().map(Uint32Array::to_vec).ok_or_else(malformed)
}

/// Cuts `units` UTF-16 units off the front of `text`.
fn take<'a>(text: &mut &'a str, units: u32) -> &'a str {
    let mut length = units as usize;
    if !text.get(..length).is_some_and(str::is_ascii) {
        let mut units_left = length;
        length = 0;
        for c in text.chars() {
            let Some(left) = units_left.checked_sub(c.len_utf16()) else { break };
            (units_left, length) = (left, length + c.len_utf8());
        }
    }
    let (taken, rest) = text.split_at(length);
    *text = rest;
    taken
}

fn malformed() -> Error {
    Error::internal("terms were damaged on their way from JavaScript")
}
