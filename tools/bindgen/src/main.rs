//! `recension-bindgen INPUT.wasm OUT_DIR` writes `bindings.js`, `bindings.d.ts` and `bindings_bg.wasm`.
//!
//! This is wasm-bindgen's own generator, called as a library so that `Cargo.lock` keeps it at the
//! same version as the `wasm-bindgen` crate.

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [input, out_dir] = arguments.as_slice() else { bail!("usage: recension-bindgen INPUT.wasm OUT_DIR") };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(input).out_name("bindings").no_modules(true)?.omit_default_module_path(true);
    bindgen.typescript(true).remove_producers_section(true).generate(out_dir)
}
