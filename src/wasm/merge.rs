//! `merge`.

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::convert::object;
use super::diff::options_from_js;
use super::packed::Packer;
use super::quads::{prefixes_to_js, read_rdf, string_option};
use crate::diff::{Conflict, MergeOptions};
use crate::rdf::{Prefixes, Quad, Terms};
use crate::{Result, Side};

/// Merges two versions of a document. `js/diff/merge.ts` reads the result.
#[wasm_bindgen]
pub fn merge(base: &JsValue, ours: &JsValue, theirs: &JsValue, options: &JsValue) -> Result<JsValue> {
    let prefer = string_option(options, "prefer")?.map(|name| name.parse()).transpose()?.unwrap_or_default();
    let comparing = options_from_js(options)?;
    let options = MergeOptions { prefer, literals: comparing.literals, max_steps: comparing.max_steps };
    let mut terms = Terms::new();
    let mut read = |input, side| read_rdf(&mut terms, input).map_err(|error| error.with_side(side));
    let (base, ours, theirs) = (read(base, Side::Base)?, read(ours, Side::Ours)?, read(theirs, Side::Theirs)?);
    let merge = crate::diff::merge(&mut terms, &base, &ours, &theirs, &options);

    let mut packer = Packer::new(&terms);
    let fields = [
        ("quads", packer.quads(&merge.document.quads)),
        ("conflicts", conflicts_to_js(&mut packer, &terms, &merge.document.prefixes, &merge.conflicts)),
        ("prefixes", prefixes_to_js(&merge.document.prefixes)),
        ("budgetExhausted", merge.budget_exhausted.into()),
    ];
    packer.finish(&fields)
}

pub fn conflicts_to_js(packer: &mut Packer<'_>, terms: &Terms, prefixes: &Prefixes, conflicts: &[Conflict]) -> JsValue {
    let mut pack = |quads: &[Quad]| packer.quads(quads.iter().copied());
    let array = Array::new();
    for conflict in conflicts {
        array.push(&object(&[
            ("kind", conflict.kind.as_str().into()),
            ("message", conflict.message.as_str().into()),
            ("text", conflict.to_text(terms, prefixes).into()),
            ("at", pack(&[conflict.at])),
            ("base", pack(&conflict.base)),
            ("ours", pack(&conflict.ours)),
            ("theirs", pack(&conflict.theirs)),
        ]));
    }
    array.into()
}
