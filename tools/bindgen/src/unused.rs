//! Does the linker's garbage collection again, now that the panics are gone: statics that nothing refers to become
//! zeros, and functions whose address nothing holds leave the table, so that later tools drop them.

use std::collections::HashSet;

use walrus::ir::{Call, Instr, RefFunc, ReturnCall};
use walrus::{ElementItems, ExportItem, FunctionBuilder, FunctionKind, Module};

use crate::code::{address_of, instructions};
use crate::relocations::{Relocations, Target};

pub fn remove(module: &mut Module, relocations: &Relocations) {
    let end = module.data.iter().filter_map(|segment| Some(address_of(segment)? + segment.value.len())).max();
    let mut is_unused = vec![false; end.unwrap_or_default()];
    for range in &relocations.statics {
        is_unused[range.clone()].fill(true);
    }

    let kept_data = relocations.in_data.iter().filter(|&(&address, _)| !is_unused[address]);
    let mut roots: Vec<_> = kept_data.map(|(_, target)| target.clone()).collect();
    roots.extend(module.start.map(Target::Function));
    roots.extend(module.exports.iter().filter_map(|export| match export.item {
        ExportItem::Function(function) => Some(Target::Function(function)),
        _ => None,
    }));
    let used = reachable(module, relocations, roots);

    for target in &used {
        if let Target::Data(range) = target {
            is_unused[range.clone()].fill(false);
        }
    }
    blank(module, &is_unused);
    trim_table(module, &used);
}

fn reachable(module: &Module, relocations: &Relocations, mut pending: Vec<Target>) -> HashSet<Target> {
    let mut found = HashSet::new();
    while let Some(target) = pending.pop() {
        if !found.insert(target.clone()) {
            continue;
        }
        match target {
            Target::Data(range) => pending.extend(relocations.in_data.range(range).map(|(_, it)| it.clone())),
            Target::Function(function) => {
                let FunctionKind::Local(body) = &module.funcs.get(function).kind else { continue };
                pending.extend(instructions(body).filter_map(|(instruction, place)| match *instruction {
                    Instr::Call(Call { func })
                    | Instr::ReturnCall(ReturnCall { func })
                    | Instr::RefFunc(RefFunc { func }) => Some(Target::Function(func)),
                    _ if place.is_default() => None,
                    _ => relocations.in_code.get(&place.data()).cloned(),
                }));
            }
        }
    }
    found
}

fn blank(module: &mut Module, is_unused: &[bool]) {
    let segments: Vec<_> =
        module.data.iter().filter_map(|segment| Some((segment.id(), address_of(segment)?))).collect();
    for (segment, address) in segments {
        let bytes = module.data.get_mut(segment).value.iter_mut().zip(&is_unused[address..]);
        bytes.filter(|&(_, &is_unused)| is_unused).for_each(|(byte, _)| *byte = 0);
    }
}

/// The slots keep their numbers, and the unused ones trap.
fn trim_table(module: &mut Module, used: &HashSet<Target>) {
    let mut trap = FunctionBuilder::new(&mut module.types, &[], &[]);
    trap.func_body().unreachable();
    let trap = trap.finish(Vec::new(), &mut module.funcs);
    for element in module.elements.iter_mut() {
        if let ElementItems::Functions(slots) = &mut element.items {
            slots.iter_mut().filter(|slot| !used.contains(&Target::Function(**slot))).for_each(|slot| *slot = trap);
        }
    }
}
