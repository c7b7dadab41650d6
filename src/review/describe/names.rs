//! What to call each IRI and each literal.

use std::borrow::Cow;

use crate::rdf::vocab::{rdf, xsd};
use crate::rdf::{Labels, Prefixes, Term, TermId, Terms, skeleton};
use crate::review::find::Renames;
use crate::review::model::{AFTER, BEFORE, Model, hash_of};
use crate::review::text::{SpanKind, Text};
use crate::review::vocabulary::{is_list_link, keyword, usual_name, word};

/// The most characters of a label that are shown where it names something. Its own statement has all of it.
const MAX_LABEL: usize = 200;

pub struct Names<'a> {
    terms: &'a Terms,
    labels: &'a [Labels; 2],
    pub renames: &'a Renames,
    prefixes: &'a Prefixes,
    /// Whether another IRI of the documents has a name that looks the same, by the index of the id.
    is_ambiguous: Vec<bool>,
}

impl<'a> Names<'a> {
    pub fn new(model: &Model<'a>, labels: &'a [Labels; 2], renames: &'a Renames, prefixes: &'a Prefixes) -> Self {
        let terms = model.terms;
        let mut names = Self { terms, labels, renames, prefixes, is_ambiguous: vec![false; terms.len()] };
        let (mut is_seen, mut named) = (vec![false; terms.len()], Vec::new());
        for quad in model.versions.iter().flat_map(|version| &version.quads) {
            for id in [quad.subject, quad.predicate, quad.object, quad.graph] {
                if id.is_iri()
                    && !std::mem::replace(&mut is_seen[id.index()], true)
                    && let Some(name) = names.name(id)
                {
                    let look = if name.is_ascii() { hash_of(name) } else { hash_of(skeleton(name).as_str()) };
                    let yields = names.label(id).is_none() && keyword(word(terms, id)).is_none();
                    named.push((look, usize::from(yields), id.index()));
                }
            }
        }
        // A label keeps its plain form beside a well-known local name, which gets its prefix.
        named.sort_unstable();
        for group in named.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1) {
            let plain = usize::from(group[0].1 < group[1].1);
            group[plain..].iter().for_each(|&(.., index)| names.is_ambiguous[index] = true);
        }
        names
    }

    /// The label that `id` has now, or else the one that it had.
    pub fn label(&self, id: TermId) -> Option<&'a str> {
        let old = || self.labels[BEFORE].get(self.renames.old_iri(id).unwrap_or(id));
        self.labels[AFTER].get(id).or_else(old).map(|label| self.terms.value(label))
    }

    /// The label of a blank node that stands alone.
    pub fn label_of_nodes(&self, nodes: [Option<TermId>; 2]) -> Option<&'a str> {
        let label = [AFTER, BEFORE].into_iter().find_map(|side| self.labels[side].get(nodes[side]?));
        label.map(|label| self.terms.value(label))
    }

    pub fn is_label_property(&self, id: TermId) -> bool {
        self.labels.iter().any(|labels| labels.is_label_property(id))
    }

    fn name(&self, id: TermId) -> Option<&'a str> {
        let word = word(self.terms, id);
        keyword(word).or_else(|| self.label(id).map(str::trim)).or_else(|| usual_name(word))
    }

    /// Adds the name of `id`, with its IRI if that is needed to tell it from another or `is_exact`.
    pub fn write_name(&self, text: &mut Text, id: TermId, is_exact: bool) {
        let (iri, word) = (self.terms.value(id), word(self.terms, id));
        if let Some(keyword) = keyword(word) {
            return write_label(text, keyword, if is_list_link(word) { "" } else { iri });
        }
        let label = self.label(id).map(str::trim);
        match label.or_else(|| usual_name(word)).filter(|_| !is_exact && !self.is_ambiguous[id.index()]) {
            Some(name) => write_label(text, name, iri),
            None => _ = text.append(self.heading(id)),
        }
    }

    pub fn named(&self, id: TermId) -> Text {
        let mut text = Text::default();
        self.write_term(&mut text, id, false);
        text
    }

    /// The label and the IRI of an entity.
    pub fn heading(&self, id: TermId) -> Text {
        let mut text = Text::default();
        if let Some(label) = self.label(id) {
            write_label(&mut text, label.trim(), self.terms.value(id));
            self.write_iri(text.write(" ("), id);
            text.write(")");
        } else {
            self.write_iri(&mut text, id);
        }
        text
    }

    pub fn write_iri(&self, text: &mut Text, id: TermId) {
        text.push(SpanKind::Iri, &self.short(self.terms.value(id)), Some(self.terms.value(id)));
    }

    fn short(&self, iri: &str) -> String {
        Term::Iri(iri).turtle(self.prefixes).to_string()
    }

    /// Adds an IRI or a literal.
    pub fn write_term(&self, text: &mut Text, id: TermId, is_exact: bool) {
        let literal = match self.terms.get(id) {
            Term::Literal(literal) => literal,
            Term::Iri(rdf::NIL) => {
                text.write("()");
                return;
            }
            _ => return self.write_name(text, id, is_exact),
        };
        let could_be_bare = matches!(literal.datatype, xsd::INTEGER | xsd::DECIMAL | xsd::DOUBLE | xsd::BOOLEAN);
        if could_be_bare && Term::Literal(literal).turtle(self.prefixes).to_string() == literal.value {
            text.push(SpanKind::Literal, literal.value, None);
            return;
        }
        // Without this, an escape in the literal would look like the character that it stands for.
        let doubled = is_exact.then(|| literal.value.replace('\\', "\\\\"));
        text.write("\"").push(SpanKind::Literal, doubled.as_deref().unwrap_or(literal.value), None).write("\"");
        let qualifier = match literal.language {
            Some(language) => match literal.direction() {
                Some(direction) => format!("@{language}--{}", direction.name()),
                None => format!("@{language}"),
            },
            None if literal.datatype == xsd::STRING => return,
            None => format!("^^{}", self.short(literal.datatype)),
        };
        text.push(SpanKind::Qualifier, &qualifier, None);
    }
}

/// Adds a label on one line. `iri` is empty if what it names has none.
pub fn write_label(text: &mut Text, label: &str, iri: &str) {
    let is_break = |c: char| matches!(c, '\n' | '\r' | '\t');
    let mut line = Cow::from(label);
    if label.len() > MAX_LABEL || label.bytes().any(|byte| is_break(byte.into())) {
        let start: String = label.chars().take(MAX_LABEL).map(|c| if is_break(c) { ' ' } else { c }).collect();
        line = if start.len() < label.len() { start + "…" } else { start }.into();
    }
    text.push(SpanKind::Label, &line, Some(iri).filter(|iri| !iri.is_empty()));
}
