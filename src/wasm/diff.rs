//! `diff`, and the methods of its result.
//!
//! JavaScript keeps a diff as plain data, so that there is nothing to free, and sends it back here to be shown.

use wasm_bindgen::prelude::*;

use super::convert::field;
use super::packed::{Packer, Unpacked, list_to_js};
use super::quads::{declarations_from_js, format_option, prefixes_to_js, read_rdf_pair, string_option};
use super::text::check_js_length;
use crate::diff::{ChangeSetOptions, Diff, Options, Parts, Path, SubjectChanges};
use crate::rdf::Terms;
use crate::{Error, Result};

/// Compares two documents.
#[wasm_bindgen]
pub fn diff(before: &JsValue, after: &JsValue, options: &JsValue) -> Result<JsValue> {
    let options = options_from_js(options)?;
    let mut terms = Terms::new();
    let [before, after] = read_rdf_pair(&mut terms, before, after)?;
    diff_to_js(&crate::diff::diff(&terms, &before, &after, &options))
}

/// A diff as text for people.
#[wasm_bindgen(js_name = diffToString)]
pub fn diff_to_string(data: &JsValue) -> Result<String> {
    check_js_length(diff_from_js(data)?.to_string())
}

/// A diff in the ChangeSet vocabulary.
#[wasm_bindgen(js_name = diffToChangeSet)]
pub fn diff_to_change_set(data: &JsValue, options: &JsValue) -> Result<String> {
    let text = |name| string_option(options, name);
    check_js_length(diff_from_js(data)?.to_change_set(&ChangeSetOptions {
        subject: text("subject")?.as_deref(),
        creator: text("creator")?.as_deref(),
        reason: text("reason")?.as_deref(),
        date: text("date")?.as_deref(),
        format: format_option(options)?,
    })?)
}

/// A diff as an RDF Patch.
#[wasm_bindgen(js_name = diffToRdfPatch)]
pub fn diff_to_rdf_patch(data: &JsValue) -> Result<String> {
    check_js_length(diff_from_js(data)?.to_rdf_patch())
}

/// A diff as a SPARQL Update request.
#[wasm_bindgen(js_name = diffToSparqlUpdate)]
pub fn diff_to_sparql_update(data: &JsValue, options: &JsValue) -> Result<String> {
    check_js_length(diff_from_js(data)?.to_sparql_update(string_option(options, "graph")?.as_deref())?)
}

/// A diff grouped for display, as one flat array of numbers in which each list is prefixed by its length.
/// `js/diff/changes.ts` reads it in the same order.
#[wasm_bindgen(js_name = diffChanges)]
pub fn diff_changes(data: &JsValue) -> Result<JsValue> {
    let diff = diff_from_js(data)?;
    let mut writer = ChangesWriter { packer: Packer::new(diff.terms()), numbers: Vec::new() };
    writer.list(&diff.changes(), ChangesWriter::subject);
    writer.packer.finish(&[("changes", list_to_js(&writer.numbers))])
}

/// The data of JavaScript's `Diff`.
pub fn diff_to_js(diff: &Diff) -> Result<JsValue> {
    let mut packer = Packer::new(diff.terms());
    let fields = [
        ("removals", packer.quads(diff.removals().iter().copied())),
        ("additions", packer.quads(diff.additions().iter().copied())),
        ("context", packer.quads(diff.context().iter().copied())),
        ("prefixes", prefixes_to_js(diff.prefixes())),
        ("budgetExhausted", diff.budget_exhausted().into()),
    ];
    packer.finish(&fields)
}

/// The diff whose data [`diff_to_js`] made.
pub fn diff_from_js(data: &JsValue) -> Result<Diff> {
    let mut terms = Terms::new();
    let unpacked = Unpacked::new(&mut terms, data)?;
    Ok(Diff::from_parts(Parts {
        terms,
        removals: unpacked.quads("removals")?,
        additions: unpacked.quads("additions")?,
        context: unpacked.quads("context")?,
        prefixes: declarations_from_js(&field(data, "prefixes")).into_iter().collect(),
        budget_exhausted: field(data, "budgetExhausted").is_truthy(),
    }))
}

pub fn options_from_js(options: &JsValue) -> Result<Options> {
    let literals = string_option(options, "literals")?.map(|name| name.parse()).transpose()?.unwrap_or_default();
    let steps = field(options, "maxSteps");
    let max_steps = match steps.as_f64() {
        Some(steps) if steps >= 0.0 => Some(steps as u64),
        _ if steps.is_undefined() => None,
        _ => return Err(Error::invalid("maxSteps must be a number that is not negative")),
    };
    Ok(Options { literals, max_steps })
}

struct ChangesWriter<'a> {
    packer: Packer<'a>,
    numbers: Vec<u32>,
}

impl ChangesWriter<'_> {
    fn subject(&mut self, changes: &SubjectChanges) {
        self.numbers.extend([changes.subject, changes.graph].map(|id| self.packer.term(id)));
        self.list(changes.path.as_slice(), Self::path);
        self.list(&changes.predicates, |writer, changes| {
            writer.numbers.push(writer.packer.term(changes.predicate));
            for objects in [&changes.removals, &changes.additions] {
                writer.list(objects, |writer, &id| writer.numbers.push(writer.packer.term(id)));
            }
            writer.list(&changes.replacements, |writer, &(removal, addition)| {
                writer.numbers.extend([removal, addition].map(|id| writer.packer.term(id)));
            });
        });
    }

    fn path(&mut self, path: &Path) {
        self.numbers.push(self.packer.term(path.root));
        self.list(&path.steps, |writer, step| writer.numbers.extend([writer.packer.term(step.predicate), step.times]));
        self.numbers.push(path.is_shortened.into());
    }

    fn list<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T)) {
        self.numbers.push(items.len() as u32);
        items.iter().for_each(|item| write(self, item));
    }
}
