//! Drops the places in the source that panics would have named.
//!
//! A function such as `unwrap` takes the address of one as a hidden argument. Now that it only traps, that may be zero.

use std::collections::HashSet;
use std::ops::Range;

use walrus::Module;
use walrus::ir::{Const, Instr, Value};

use crate::code::{blocks, bytes_at};
use crate::relocations::{Relocations, Target};

/// The address and the length of a file's name, a line and a column.
const LOCATION_BYTES: usize = 16;

pub fn forget(module: &mut Module, relocations: &mut Relocations) {
    let names_a_file = |range: &Range<usize>| bytes_at(module, range).is_some_and(|name| name.ends_with(b".rs\0"));
    let is_location = |range: &Range<usize>| {
        range.len() == LOCATION_BYTES
            && matches!(relocations.in_data.get(&range.start), Some(Target::Data(name)) if names_a_file(name))
    };
    let dropped: HashSet<u32> = (relocations.in_code.iter())
        .filter(|(_, target)| matches!(target, Target::Data(range) if is_location(range)))
        .map(|(&place, _)| place)
        .collect();
    for (_, function) in module.funcs.iter_local_mut() {
        for block in blocks(function) {
            for (instruction, place) in &mut function.block_mut(block).instrs {
                if matches!(instruction, Instr::Const(_)) && !place.is_default() && dropped.contains(&place.data()) {
                    *instruction = Const { value: Value::I32(0) }.into();
                    relocations.in_code.remove(&place.data());
                }
            }
        }
    }
}
