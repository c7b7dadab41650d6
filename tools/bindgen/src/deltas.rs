//! Stores tables of rising numbers, such as Unicode's, as differences, which gzip packs several times as well.
//! The module's start function adds them up again.
//!
//! ```text
//! before   0x370, 0x373, 0x376, 0x377, 0x37a
//! after    0x370,     3,     3,     1,     3
//! ```

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use walrus::ir::{BinaryOp, LoadKind, MemArg, StoreKind};
use walrus::{FunctionBuilder, FunctionId, MemoryId, Module, ValType};

use crate::code::address_of;
use crate::powers;

/// The data is judged in blocks of this many 32-bit words.
const BLOCK: usize = 64;

/// The widest row of a table, in words.
const MAX_STRIDE: usize = 6;

/// Differences are used where they should take at most this share of the room. Text is better left alone.
const WORTHWHILE: f64 = 0.8;

/// Words that are stored as their difference from the word `stride` before.
struct Run {
    words: Range<usize>,
    stride: usize,
}

pub fn encode_tables(module: &mut Module, powers: Option<Range<usize>>) -> Result<()> {
    ensure!(module.start.is_none(), "the module has a start function already");
    let constants = module.data.iter().max_by_key(|segment| segment.value.len()).context("no data")?;
    let (segment, address) = (constants.id(), address_of(constants).context("passive data")?);
    let bytes = &mut module.data.get_mut(segment).value;
    if let Some(table) = &powers {
        powers::encode(&mut bytes[table.start - address..table.end - address]);
    }
    let runs = encode(bytes);

    let decode = add_decoder(module, module.get_memory_id()?);
    let mut start = FunctionBuilder::new(&mut module.types, &[], &[]);
    for Run { words, stride } in runs {
        for argument in [address + 4 * words.start, address + 4 * words.end, 4 * stride] {
            start.func_body().i32_const(argument.try_into()?);
        }
        start.func_body().call(decode);
    }
    if let Some(table) = powers {
        start.func_body().call(powers::add_decoder(module, module.get_memory_id()?, table));
    }
    module.start = Some(start.finish(Vec::new(), &mut module.funcs));
    Ok(())
}

fn encode(bytes: &mut [u8]) -> Vec<Run> {
    let (chunks, _) = bytes.as_chunks_mut::<4>();
    let words: Vec<u32> = chunks.iter().map(|&chunk| u32::from_le_bytes(chunk)).collect();
    let difference = |at: usize, stride: usize| words[at].wrapping_sub(words[at - stride]);
    let mut runs: Vec<Run> = Vec::new();
    for end in (2 * BLOCK..=words.len()).step_by(BLOCK) {
        let block = end - BLOCK..end;
        let costs = (1..=MAX_STRIDE).map(|stride| (bits(block.clone().map(|at| difference(at, stride))), stride));
        let Some((cost, stride)) = costs.min_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
        if cost >= WORTHWHILE * bits(words[block.clone()].iter().copied()) {
            continue;
        }
        block.clone().for_each(|at| chunks[at] = difference(at, stride).to_le_bytes());
        match runs.last_mut() {
            Some(run) if run.words.end == block.start && run.stride == stride => run.words.end = end,
            _ => runs.push(Run { words: block, stride }),
        }
    }
    runs
}

/// The entropy of the words' bytes.
fn bits(words: impl Iterator<Item = u32>) -> f64 {
    let mut counts = [0.0; 256];
    words.flat_map(u32::to_le_bytes).for_each(|byte| counts[usize::from(byte)] += 1.0);
    let total: f64 = counts.iter().sum();
    counts.iter().filter(|&&count| count > 0.0).map(|count| count * (total / count).log2()).sum()
}

/// `(at, end, stride)`, in bytes: `do { *at += *(at - stride); at += 4 } while at != end`.
fn add_decoder(module: &mut Module, memory: MemoryId) -> FunctionId {
    let (word, load) = (MemArg { align: 4, offset: 0 }, LoadKind::I32 { atomic: false });
    let [at, end, stride] = [(); 3].map(|()| module.locals.add(ValType::I32));
    let mut decoder = FunctionBuilder::new(&mut module.types, &[ValType::I32; 3], &[]);
    decoder.func_body().loop_(None, |code| {
        let again = code.id();
        code.local_get(at).local_get(at).load(memory, load, word);
        code.local_get(at).local_get(stride).binop(BinaryOp::I32Sub).load(memory, load, word);
        code.binop(BinaryOp::I32Add).store(memory, StoreKind::I32 { atomic: false }, word);
        code.local_get(at).i32_const(4).binop(BinaryOp::I32Add).local_tee(at);
        code.local_get(end).binop(BinaryOp::I32Ne).br_if(again);
    });
    decoder.finish(vec![at, end, stride], &mut module.funcs)
}
