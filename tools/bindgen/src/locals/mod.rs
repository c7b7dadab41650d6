//! Numbers the locals of all functions by one rule, so that like code has like bytes: the address of the stack frame
//! is always the same local, and the shortest-lived values take the ones right after it. Each function declares
//! one of a few standard sets of locals, whether or not it needs them all.
//!
//! Hints of alignment, which vary and change no result, become zero.

mod flow;
mod variables;

use std::cmp::Reverse;
use std::collections::HashSet;

use anyhow::Result;
use wasm_encoder::{CodeSection, Encode, Module, RawSection};
use wasmparser::{FunctionBody, Parser, Payload, ValType};

use flow::Flow;
use variables::Variable;

/// The local for the frame, unless the function has more parameters than this.
const FRAME: usize = 6;

/// How many `i32` locals a function declares at least, and in what steps it declares more.
const NARROW: (usize, usize) = (16, 8);

/// How many `i64` locals follow them, if any others do.
const WIDE: usize = 2;

/// The opcodes of the scalar loads and stores.
const LOADS_AND_STORES: std::ops::RangeInclusive<u8> = 0x28..=0x3e;

pub fn renumber(file: &[u8]) -> Result<Vec<u8>> {
    let (mut types, mut signatures, mut module, mut code) = (Vec::new(), Vec::new(), Module::new(), CodeSection::new());
    for payload in Parser::new(0).parse_all(file) {
        let payload = payload?;
        let section = payload.as_section();
        match payload {
            Payload::TypeSection(it) => types = it.into_iter_err_on_gc_types().collect::<Result<_, _>>()?,
            Payload::FunctionSection(it) => signatures = it.into_iter().collect::<Result<_, _>>()?,
            Payload::CodeSectionStart { .. } => continue,
            Payload::CodeSectionEntry(body) => {
                let parameters = types[signatures[code.len() as usize] as usize].params();
                code.raw(&rewrite(&body, parameters)?);
                if code.len() as usize == signatures.len() {
                    module.section(&code);
                }
            }
            _ => {}
        }
        if let Some((id, range)) = section {
            module.section(&RawSection { id, data: &file[range] });
        }
    }
    Ok(module.finish())
}

fn rewrite(body: &FunctionBody<'_>, parameters: &[ValType]) -> Result<Vec<u8>> {
    let mut old_types = parameters.to_vec();
    for group in body.get_locals_reader()? {
        let (count, kind) = group?;
        old_types.extend((0..count).map(|_| kind));
    }
    let flow = Flow::read(body.get_operators_reader()?)?;
    let (locals, types) = assign(&flow, &old_types, parameters.len());

    let mut output = declarations(&types[parameters.len()..])?;
    let mut accesses = flow.accesses.iter().zip(locals).peekable();
    let mut code = body.get_operators_reader()?;
    while !code.eof() {
        let (_, start) = code.read_with_offset()?;
        let bytes = &body.as_bytes()[start - body.range().start..code.original_position() - body.range().start];
        if let Some((_, local)) = accesses.next_if(|(access, _)| access.offset == start) {
            output.push(bytes[0]);
            local.encode(&mut output);
        } else if LOADS_AND_STORES.contains(&bytes[0]) {
            output.extend([bytes[0], 0].iter().chain(&bytes[2..]));
        } else {
            output.extend(bytes);
        }
    }
    Ok(output)
}

/// Gives the new local of each access, and the type of each new local.
fn assign(flow: &Flow, old_types: &[ValType], parameters: usize) -> (Vec<usize>, Vec<ValType>) {
    let variables = variables::of(flow);
    let old_local = |variable: &Variable| flow.accesses[variable.accesses[0]].local as usize;
    let is_frame = |variable: &Variable| flow.frame.is_some_and(|access| variable.accesses.contains(&access));
    let mut order: Vec<_> = variables.iter().filter(|it| !it.accesses.is_empty()).collect();
    order.sort_by_cached_key(|it| {
        let density = (it.accesses.len() as f64).powi(2) / (it.lifetime + 1) as f64;
        let kind = old_types[old_local(it)];
        (kind != ValType::I32, kind != ValType::I64, !is_frame(it), Reverse(density.to_bits()))
    });

    let mut types: Vec<_> = old_types[..parameters].iter().copied().map(Some).collect();
    let mut locals = vec![usize::MAX; flow.accesses.len()];
    let mut place = |variable: &Variable, types: &mut Vec<Option<ValType>>| {
        let (mut local, kind) = (old_local(variable), old_types[old_local(variable)]);
        if local >= parameters || !variable.is_initial {
            let taken: HashSet<_> = variable.rivals.iter().map(|&rival| locals[rival]).collect();
            local = FRAME.max(parameters) + usize::from(!is_frame(variable));
            while taken.contains(&local) || types.get(local).copied().flatten().is_some_and(|other| other != kind) {
                local += 1;
            }
            types.resize(types.len().max(local + 1), None);
            types[local] = Some(kind);
        }
        variable.accesses.iter().for_each(|&access| locals[access] = local);
    };
    let (narrow, others) = order.split_at(order.partition_point(|it| old_types[old_local(it)] == ValType::I32));
    narrow.iter().for_each(|variable| place(variable, &mut types));
    types.resize(parameters + (types.len() - parameters).max(NARROW.0).next_multiple_of(NARROW.1), None);
    types.iter_mut().for_each(|kind| _ = kind.get_or_insert(ValType::I32));
    types.extend(std::iter::repeat_n(Some(ValType::I64), if others.is_empty() { 0 } else { WIDE }));
    others.iter().for_each(|variable| place(variable, &mut types));
    (locals, types.into_iter().map(|kind| kind.unwrap_or(ValType::I32)).collect())
}

fn declarations(types: &[ValType]) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    types.chunk_by(PartialEq::eq).count().encode(&mut bytes);
    for group in types.chunk_by(PartialEq::eq) {
        group.len().encode(&mut bytes);
        let kind = match group[0] {
            ValType::I32 => wasm_encoder::ValType::I32,
            ValType::I64 => wasm_encoder::ValType::I64,
            ValType::F32 => wasm_encoder::ValType::F32,
            ValType::F64 => wasm_encoder::ValType::F64,
            ValType::V128 => wasm_encoder::ValType::V128,
            ValType::EXTERNREF => wasm_encoder::ValType::EXTERNREF,
            other => anyhow::bail!("unexpected local of type {other}"),
        };
        kind.encode(&mut bytes);
    }
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use wasm_encoder::{BlockType, Function, InstructionSink};
    use wasmparser::BinaryReader;

    use super::*;

    /// The new local of each access, in a function with one parameter.
    fn locals(write: impl FnOnce(&mut InstructionSink<'_>)) -> Vec<usize> {
        let mut function = Function::new([(3, wasm_encoder::ValType::I32)]);
        write(&mut function.instructions());
        function.instructions().end();
        let bytes = function.into_raw_body();
        let body = FunctionBody::new(BinaryReader::new(&bytes, 0));
        assign(&Flow::read(body.get_operators_reader().unwrap()).unwrap(), &[ValType::I32; 4], 1).0
    }

    #[test]
    fn values_that_are_never_needed_together_share_a_local() {
        assert_eq!(locals(|code| _ = code.local_get(0).local_set(1).local_get(1).local_set(0)), [0, 7, 7, 7]);
    }

    #[test]
    fn a_value_for_the_next_turn_of_a_loop_is_not_overwritten() {
        let locals = locals(|code| {
            code.loop_(BlockType::Empty).local_get(1).local_set(2).local_get(2).br_if(0).end();
        });
        assert_eq!(locals, [8, 7, 7]);
    }

    #[test]
    fn an_argument_that_may_be_replaced_stays_in_its_parameter() {
        let locals = locals(|code| {
            code.local_get(1).if_(BlockType::Empty).i32_const(1).local_set(0).end().local_get(0).drop();
        });
        assert_eq!(locals, [7, 0, 0]);
    }
}
