//! An [`Error`] is thrown as plain data, which JavaScript makes into a `RecensionError`.

use wasm_bindgen::prelude::*;

use super::convert::object;
use crate::Error;

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let location = error.location().map(|at| object(&[("line", at.line.into()), ("column", at.column.into())]));
        object(&[
            ("code", error.code().as_str().into()),
            ("message", error.to_string().into()),
            ("location", location.into()),
            ("side", error.side().map(|side| side.as_str()).into()),
            ("osfCode", error.osf_code().into()),
            ("status", error.status().into()),
            #[cfg(feature = "revision")]
            ("problems", problems_to_js(error.problems())),
        ])
    }
}

#[cfg(feature = "revision")]
fn problems_to_js(problems: &[crate::Problem]) -> JsValue {
    let list = problems.iter().map(|it| object(&[("record", (&it.record).into()), ("message", (&it.message).into())]));
    (!problems.is_empty()).then(|| list.collect::<js_sys::Array>()).into()
}

/// Makes a panic say what it was, where it would otherwise be a bare `unreachable` trap.
#[wasm_bindgen(start)]
fn report_panics() {
    use js_sys::WebAssembly::RuntimeError;
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_val(RuntimeError::new(&panic.to_string()).into())));
}
