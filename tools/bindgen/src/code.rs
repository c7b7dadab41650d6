//! What the passes need to read from a module, and walrus does not give directly.

use std::ops::Range;

use walrus::ir::{Block, IfElse, Instr, InstrLocId, InstrSeqId, Loop, Value};
use walrus::{ConstExpr, Data, DataKind, LocalFunction, Module};

/// The function's body and all blocks within it.
pub fn blocks(function: &LocalFunction) -> Vec<InstrSeqId> {
    let (mut blocks, mut next) = (vec![function.entry_block()], 0);
    while let Some(&block) = blocks.get(next) {
        for (instruction, _) in &function.block(block).instrs {
            match instruction {
                Instr::Block(Block { seq }) | Instr::Loop(Loop { seq }) => blocks.push(*seq),
                Instr::IfElse(IfElse { consequent, alternative }) => blocks.extend([consequent, alternative]),
                _ => {}
            }
        }
        next += 1;
    }
    blocks
}

/// Every instruction of the function, with its offset in the file that was read.
pub fn instructions(function: &LocalFunction) -> impl Iterator<Item = &(Instr, InstrLocId)> {
    blocks(function).into_iter().flat_map(|block| &function.block(block).instrs)
}

/// Where in memory the segment lies.
pub fn address_of(segment: &Data) -> Option<usize> {
    match segment.kind {
        DataKind::Active { offset: ConstExpr::Value(Value::I32(address)), .. } => address.try_into().ok(),
        _ => None,
    }
}

/// What the module's data has at these addresses.
pub fn bytes_at<'a>(module: &'a Module, range: &Range<usize>) -> Option<&'a [u8]> {
    module.data.iter().find_map(|segment| {
        let start = range.start.checked_sub(address_of(segment)?)?;
        segment.value.get(start..start + range.len())
    })
}
