//! Reads the Talis ChangeSet vocabulary.

use super::rows::Patch;
use crate::diff::change_set::cs;
use crate::diff::quads::replace_terms;
use crate::rdf::vocab::rdf;
use crate::rdf::{HEX_LABEL, Quad, QuadSet, ReadOptions, Term, TermId, Terms, Warnings, parse_with};
use crate::{Error, Result};

/// Reads the change sets of a document. A node that is written without a label is a new one.
pub fn read(terms: &mut Terms, text: &str, options: ReadOptions<'_>, warnings: &mut Warnings) -> Result<Patch> {
    let mut own = Terms::new();
    let document = parse_with(&mut own, text, options, warnings)?;
    // The parser makes up labels such as `b7`, which the target may use too.
    let looks_generated = |label: &str| label.strip_prefix('b').is_some_and(|n| n.parse::<usize>().is_ok());
    let mut is_written = vec![false; own.len()];
    for word in text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| looks_generated(word)) {
        own.find(Term::Blank(word)).into_iter().for_each(|id| is_written[id.index()] = true);
    }
    let is_anonymous = |id: TermId| id.is_blank() && looks_generated(own.value(id)) && !is_written[id.index()];

    let mut copies = vec![None; own.len()];
    // Labelled nodes go first, so that no fresh one takes their label.
    for id in document.quads.iter().flat_map(|quad| own.quad_leaves(quad)).filter(|&id| !is_anonymous(id)) {
        copies[id.index()].get_or_insert_with(|| {
            node_with_hex_label(terms, own.get(id)).unwrap_or_else(|| terms.intern(own.get(id)))
        });
    }
    let mut copy = |terms: &mut Terms, id: TermId| *copies[id.index()].get_or_insert_with(|| terms.fresh_blank());
    let quads = replace_terms(document.quads.as_slice(), |id| terms.copy_with(&own, id, &mut copy));
    Patch::from_change_sets(terms, &quads.into_iter().collect())
}

/// The node of `terms` whose label Turtle cannot write, and which is written as `term` instead.
fn node_with_hex_label(terms: &Terms, term: Term<'_>) -> Option<TermId> {
    let Term::Blank(label) = term else { return None };
    let digits = label.strip_prefix(HEX_LABEL)?;
    let byte = |at| u8::from_str_radix(digits.get(at..at + 2)?, 16).ok();
    let bytes: Vec<u8> = (0..digits.len()).step_by(2).map(byte).collect::<Option<_>>()?;
    terms.find(Term::Blank(str::from_utf8(&bytes).ok()?))
}

impl Patch {
    /// The patch that the change sets among `quads` amount to. Each changes the graph that it is in.
    ///
    /// They are applied in the order that `cs:precedingChangeSet` gives, and otherwise all removals come first.
    ///
    /// # Errors
    ///
    /// `invalid` if there is no change set, a statement is incomplete, or change sets precede each other in a circle.
    pub fn from_change_sets(terms: &mut Terms, quads: &QuadSet) -> Result<Self> {
        let [class, removal, addition, preceding] =
            ["ChangeSet", "removal", "addition", "precedingChangeSet"].map(|name| terms.iri(&cs(name)));
        let properties = [terms.iri(rdf::SUBJECT), terms.iri(rdf::PREDICATE), terms.iri(rdf::OBJECT), preceding];
        let mut values = vec![[Value::None; 4]; terms.len()];
        let mut changes = Vec::new();
        for quad in quads {
            if let Some(property) = properties.iter().position(|&property| property == quad.predicate) {
                values[quad.subject.index()][property].add(quad.object);
            } else if quad.predicate == removal || quad.predicate == addition {
                changes.push(quad);
            }
        }
        if changes.is_empty() && !quads.iter().any(|quad| quad.object == class) {
            return Err(Error::invalid("this is not an RDF Patch, and has no cs:ChangeSet"));
        }

        let mut positions = vec![0; terms.len()];
        let mut keys = Vec::new();
        for change in &changes {
            keys.push((chain_position(change.subject, &values, &mut positions)?, change.predicate == addition));
        }
        let mut patch = Self::default();
        let mut indices: Vec<_> = (0..changes.len()).collect();
        indices.sort_by_key(|&index| keys[index]);
        for index in indices {
            let Quad { subject: change_set, predicate: verb, object: statement, graph } = changes[index];
            let [Value::One(subject), Value::One(predicate), Value::One(object), _] = values[statement.index()] else {
                let (verb, change_set) = (terms.get(verb), terms.get(change_set));
                return Err(Error::invalid(format!(
                    "each {verb} of {change_set} must have exactly one rdf:subject, rdf:predicate and rdf:object"
                )));
            };
            let quad = Quad::new(subject, predicate, object, graph);
            quad.check(terms)?;
            patch.push(verb == addition, quad);
        }
        Ok(patch)
    }
}

/// What a subject has for a property that it should have once.
#[derive(Clone, Copy, PartialEq)]
enum Value {
    None,
    One(TermId),
    Several,
}

impl Value {
    fn add(&mut self, id: TermId) {
        *self = if *self == Self::None || *self == Self::One(id) { Self::One(id) } else { Self::Several };
    }
}

/// The place of a change set in its chain, from 1. `positions` remembers those that are known.
fn chain_position(change_set: TermId, values: &[[Value; 4]], positions: &mut [usize]) -> Result<usize> {
    let (mut chain, mut current) = (Vec::new(), change_set);
    while positions[current.index()] == 0 {
        chain.push(current);
        match values[current.index()] {
            [.., Value::None] => break,
            [.., Value::One(preceding)] if chain.len() <= positions.len() => current = preceding,
            _ => return Err(Error::invalid("cs:precedingChangeSet must form a chain, with no fork and no circle")),
        }
    }
    for (id, chain_position) in chain.into_iter().rev().zip(positions[current.index()] + 1..) {
        positions[id.index()] = chain_position;
    }
    Ok(positions[change_set.index()])
}
