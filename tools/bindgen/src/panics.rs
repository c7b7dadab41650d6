//! Turns each panic into a bare trap. The check that leads to it stays; the making of its message goes.
//!
//! ```text
//! before   br_if 0; local.get $index; local.get $length; i32.const $place; call $panic_bounds_check; unreachable
//! after    br_if 0; unreachable
//! ```
//!
//! The package discards an instance that has trapped, so nobody sees what was written to memory just before.

use std::collections::{HashMap, HashSet};

use walrus::ir::{Call, Instr, InstrLocId, Unreachable};
use walrus::{FunctionId, FunctionKind, LocalFunction, Module};

use crate::code::{blocks, instructions};

/// Parts of the mangled names of the functions in which every panic ends.
const PANICS: [&str; 4] =
    ["9panicking9panic_fmt", "9panicking18panic_nounwind_fmt", "panic_with_hook", "5alloc18handle_alloc_error"];

pub fn make_traps(module: &mut Module) {
    trap_named(module, &PANICS);
    // A function that did nothing but panic is now a trap itself.
    while cut_around_traps(module) {}
}

/// Makes a trap of each function whose name has one of `parts`.
pub fn trap_named(module: &mut Module, parts: &[&str]) {
    for function in module.funcs.iter_mut() {
        let name = function.name.as_deref().unwrap_or_default();
        if let (true, FunctionKind::Local(body)) = (parts.iter().any(|part| name.contains(part)), &mut function.kind) {
            body.block_mut(body.entry_block()).instrs = vec![trap()];
        }
    }
}

fn trap() -> (Instr, InstrLocId) {
    (Unreachable {}.into(), InstrLocId::default())
}

/// Removes the code that leads only to a trap, and what follows the call of one. Says whether there was any.
fn cut_around_traps(module: &mut Module) -> bool {
    let is_trap =
        |body: &LocalFunction| matches!(body.block(body.entry_block()).instrs[..], [(Instr::Unreachable(_), _)]);
    let traps: HashSet<_> = module.funcs.iter_local().filter(|(_, body)| is_trap(body)).map(|(id, _)| id).collect();
    let calls_trap = |(it, _): &(Instr, _)| matches!(it, Instr::Call(Call { func }) if traps.contains(func));
    let mut has_cut = false;
    let reach_host = functions_that_may_reach_host(module);
    for (_, function) in module.funcs.iter_local_mut() {
        for block in blocks(function) {
            let code = &mut function.block_mut(block).instrs;
            if let Some(at) = code.iter().position(calls_trap) {
                code.splice(at.., [trap()]);
                has_cut = true;
            }
            if let [before @ .., (Instr::Unreachable(_), _)] = code.as_slice() {
                let doomed = before.iter().rev().take_while(|(it, _)| only_goes_on(it, &reach_host)).count();
                code.drain(before.len() - doomed..before.len());
                has_cut |= doomed > 0;
            }
        }
    }
    has_cut
}

/// Whether the instruction neither branches nor can be noticed from JavaScript, which may also throw past the trap.
fn only_goes_on(instruction: &Instr, reach_host: &HashSet<FunctionId>) -> bool {
    match instruction {
        Instr::Call(Call { func }) => !reach_host.contains(func),
        Instr::Const(_) | Instr::Unop(_) | Instr::Binop(_) | Instr::Select(_) | Instr::Drop(_) => true,
        Instr::LocalGet(_) | Instr::LocalSet(_) | Instr::LocalTee(_) | Instr::GlobalGet(_) | Instr::GlobalSet(_) => {
            true
        }
        Instr::Load(_) | Instr::LoadSimd(_) | Instr::Store(_) | Instr::MemoryCopy(_) => true,
        _ => false,
    }
}

/// The imports, the functions with an indirect call, and all that call those.
fn functions_that_may_reach_host(module: &Module) -> HashSet<FunctionId> {
    let mut callers: HashMap<FunctionId, Vec<FunctionId>> = HashMap::new();
    let mut pending = Vec::new();
    for function in module.funcs.iter() {
        let FunctionKind::Local(body) = &function.kind else {
            pending.push(function.id());
            continue;
        };
        for (instruction, _) in instructions(body) {
            match instruction {
                Instr::Call(Call { func }) => callers.entry(*func).or_default().push(function.id()),
                Instr::CallIndirect(_) | Instr::ReturnCall(_) | Instr::ReturnCallIndirect(_) => {
                    pending.push(function.id());
                }
                _ => {}
            }
        }
    }
    let mut found = HashSet::new();
    while let Some(function) = pending.pop() {
        found.insert(function);
        pending.extend(callers.remove(&function).unwrap_or_default());
    }
    found
}

#[cfg(test)]
mod tests {
    use walrus::{FunctionBuilder, InstrSeqBuilder};

    use super::*;

    fn add(module: &mut Module, name: &str, write: impl FnOnce(&mut InstrSeqBuilder<'_>)) -> FunctionId {
        let mut builder = FunctionBuilder::new(&mut module.types, &[], &[]);
        write(&mut builder.name(name.into()).func_body());
        builder.finish(Vec::new(), &mut module.funcs)
    }

    #[test]
    fn a_panic_becomes_a_trap_while_its_check_and_a_throw_stay() {
        let mut module = Module::default();
        let nothing = module.types.add(&[], &[]);
        let (throw, _) = module.add_import_func("host", "throw", nothing);
        let panic = add(&mut module, "_RNvNt4core9panicking9panic_fmt", |code| _ = code.call(throw));
        let fail = add(&mut module, "fail", |code| _ = code.call(throw));
        let checks = add(&mut module, "checks", |code| {
            let out = code.id();
            code.i32_const(1).br_if(out).i32_const(2).drop().call(panic).unreachable();
        });
        let throws = add(&mut module, "throws", |code| _ = code.call(fail).unreachable());

        make_traps(&mut module);

        let code = |id| Vec::from_iter(instructions(module.funcs.get(id).kind.unwrap_local()).map(|(it, _)| it));
        assert!(matches!(code(checks)[..], [Instr::Const(_), Instr::BrIf(_), Instr::Unreachable(_)]));
        assert!(matches!(code(throws)[..], [Instr::Call(_), Instr::Unreachable(_)]));
    }
}
