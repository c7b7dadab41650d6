//! Edits a text until it holds given quads.

use super::declarations::declare;
use super::outline::Outline;
use super::plan::plan;
use super::print::print;
use super::reader::Reader;
use crate::diff::Options;
use crate::diff::compare::compare;
use crate::diff::quads::mentioned;
use crate::rdf::{Document, Literal, QuadSet, Term, TermId, Terms, Warning, decode, encode_like};
use crate::{Error, Result};

pub fn warning(message: &str) -> Warning {
    Warning { message: message.to_owned(), location: None, side: None }
}

pub struct Editor<'a> {
    pub terms: &'a mut Terms,
    /// How the text, and every text that is made from it, is read.
    pub reader: Reader<'a>,
    pub options: Options,
}

/// What helps to make an edit, besides the text and its target.
#[derive(Clone, Copy, Default)]
pub struct Hints<'a> {
    /// The texts from which new statements are copied, the preferred one first.
    pub donors: &'a [(&'a str, Reader<'a>)],
    /// With this, any other triple that is written twice is cut down to once.
    pub repeats: Option<&'a QuadSet>,
    /// The quads of the text, if the target has the same labels.
    pub source: Option<&'a QuadSet>,
}

impl Editor<'_> {
    pub fn are_same(&self, one: &QuadSet, other: &QuadSet) -> bool {
        one == other || {
            let comparison = compare(self.terms, one, other, &self.options);
            comparison.removals.is_empty() && comparison.additions.is_empty()
        }
    }

    /// Whether `text` is valid and holds just `quads`. Every result has to pass this.
    pub fn says(&mut self, text: &str, quads: &QuadSet) -> bool {
        self.reader.read(self.terms, text).is_ok_and(|document| self.are_same(&document.quads, quads))
    }

    /// The valid `text`, edited in place to hold `target`.
    pub fn edit(&mut self, text: &str, target: &Document, hints: Hints<'_>) -> Option<String> {
        let outline = Outline::of(self.terms, text, self.reader)?;
        let current = outline.quads();
        let quads =
            if hints.source == Some(&current) { target.quads.clone() } else { self.like(&current, &target.quads) };
        let donors: Vec<_> =
            hints.donors.iter().filter_map(|&(text, reader)| self.outline_like(text, reader, &quads)).collect();
        // A copy of RDF/XML means something else here if the texts differ in a namespace, an entity or the base.
        let attempts = [(&donors[..], false), (&[], false), (&[], true)];
        attempts.into_iter().skip(usize::from(donors.is_empty())).find_map(|(donors, avoids_shorthands)| {
            let plan = plan(self.terms, &outline, &quads, donors, hints.repeats, avoids_shorthands);
            let (edited, prefixes) = print(self.terms, &outline, &plan, &target.prefixes)?;
            Some(declare(&edited, outline.syntax, &prefixes)).filter(|edited| self.says(edited, &quads))
        })
    }

    /// `quads`, with the labels that their blank nodes have in `model`.
    pub fn like(&mut self, model: &QuadSet, quads: &QuadSet) -> QuadSet {
        let mut labels = self.labels(model, quads);
        quads.iter().map(|quad| quad.map(|id| labels.of(self.terms, id))).collect()
    }

    /// The outline of `text`, with the labels that its blank nodes have in `quads`.
    pub fn outline_like<'t>(&mut self, text: &'t str, reader: Reader<'_>, quads: &QuadSet) -> Option<Outline<'t>> {
        let mut outline = Outline::of(self.terms, text, reader)?;
        let mut labels = self.labels(quads, &outline.quads());
        outline.relabel(&mut |id| labels.of(self.terms, id));
        Some(outline)
    }

    /// The labels in `model` of the blank nodes of `quads`.
    fn labels(&self, model: &QuadSet, quads: &QuadSet) -> Labels {
        let options = Options { max_steps: self.options.max_steps, ..Options::default() };
        let blank_nodes = compare(self.terms, model, quads, &options).blank_nodes;
        let mut partners = vec![TermId::MAX; self.terms.len()];
        for id in quads.iter().flat_map(|quad| self.terms.quad_leaves(quad)).filter(|id| id.is_blank()) {
            partners[id.index()] = blank_nodes.in_before(id);
        }
        Labels { partners, is_taken: mentioned(self.terms, model.as_slice()) }
    }

    /// `text` in the encoding of `model`.
    pub fn encode(&mut self, text: &str, model: &[u8]) -> Result<Vec<u8>> {
        let bytes = encode_like(text, model);
        let decoded = decode(&bytes)?;
        // A character reference means nothing in a name or a CDATA section.
        if decoded != text
            && let Ok(document) = self.reader.read(self.terms, text)
            && !self.says(&decoded, &document.quads)
        {
            return Err(Error::unsupported("the file's encoding cannot hold the new text; save the file as UTF-8"));
        }
        Ok(bytes)
    }
}

pub fn refusal(what: &str) -> Error {
    Error::unsupported(format!(
        "the changes cannot be made in the text itself, and writing it anew would lose {what}; make them by hand"
    ))
}

/// The literal with the datatype and language of `id`, and another lexical form.
pub fn with_lexical_form(terms: &mut Terms, id: TermId, value: &str) -> Option<TermId> {
    let Term::Literal(literal) = terms.get(id) else { return None };
    let (datatype, language) = (literal.datatype.to_owned(), literal.language.map(str::to_owned));
    let literal = Literal {
        value,
        datatype: &datatype,
        language: language.as_deref(),
        #[cfg(feature = "rdf-12")]
        direction: literal.direction,
    };
    Some(terms.intern(Term::Literal(literal)))
}

/// A new label for each blank node of one document, under which it can be compared with another.
struct Labels {
    /// By a node's index. [`TermId::MAX`] if the other document lacks it.
    partners: Vec<TermId>,
    is_taken: Vec<bool>,
}

impl Labels {
    fn of(&mut self, terms: &mut Terms, id: TermId) -> TermId {
        terms.map_leaves(id, &mut |terms, leaf| {
            if !leaf.is_blank() {
                return leaf;
            }
            let partner = &mut self.partners[leaf.index()];
            if *partner == TermId::MAX {
                *partner = if self.is_taken[leaf.index()] { terms.fresh_blank() } else { leaf };
            }
            *partner
        })
    }
}
