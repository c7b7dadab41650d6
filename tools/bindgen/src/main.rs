//! `recension-bindgen [--shrink] INPUT.wasm OUT_DIR` writes `bindings.js`, `bindings.d.ts` and `bindings_bg.wasm`.
//!
//! This is wasm-bindgen's own generator, called as a library so that `Cargo.lock` keeps it at the
//! same version as the `wasm-bindgen` crate.
//!
//! Two options make a release smaller to download. `--shrink` needs an input that was linked with `--emit-relocs`.
//! `--finish FILE.wasm` is the last step, after wasm-opt.

mod code;
mod deltas;
mod locals;
mod locations;
mod never_run;
mod order;
mod panics;
mod powers;
mod relocations;
mod reorder;
mod unused;

use std::fs;

use anyhow::{Result, bail};
use walrus::Module;
use wasm_bindgen_cli_support::Bindgen;

use relocations::Relocations;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.as_slice() {
        [flag, file] if flag == "--finish" => finish(file),
        [input, out_dir] => bindgen()?.input_path(input).generate(out_dir),
        [flag, input, out_dir] if flag == "--shrink" => generate_shrunk(&fs::read(input)?, out_dir),
        _ => bail!("usage: recension-bindgen [--shrink] INPUT.wasm OUT_DIR, or --finish FILE.wasm"),
    }
}

fn generate_shrunk(input: &[u8], out_dir: &str) -> Result<()> {
    let mut module = Module::from_buffer(input)?;
    let mut relocations = Relocations::take(&mut module, input)?;
    never_run::make_traps(&mut module);
    panics::make_traps(&mut module);
    locations::forget(&mut module, &mut relocations);
    unused::remove(&mut module, &relocations);

    let mut output = bindgen()?.input_module("bindings", module).generate_output()?;
    deltas::encode_tables(output.wasm_mut(), relocations.powers)?;
    output.emit(out_dir)
}

fn finish(file: &str) -> Result<()> {
    let renumbered = locals::renumber(&fs::read(file)?)?;
    Ok(fs::write(file, reorder::reorder(&renumbered)?)?)
}

fn bindgen() -> Result<Bindgen> {
    let mut bindgen = Bindgen::new();
    bindgen.out_name("bindings").no_modules(true)?.omit_default_module_path(true).typescript(true);
    bindgen.remove_producers_section(true);
    Ok(bindgen)
}
