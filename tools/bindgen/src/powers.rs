//! Stores the powers of five that floats are parsed with, 10 KB that gzip cannot pack, as their differences from a
//! prediction. Each is the top 128 bits of a power, so it is nearly 5/4 or 5/8 of the one before.

use std::ops::Range;

use walrus::ir::BinaryOp::{I32Add, I32Ne, I64Add, I64GeU, I64LtU, I64Or, I64Shl, I64ShrU, I64Sub};
use walrus::ir::{LoadKind, MemArg, StoreKind, UnaryOp};
use walrus::{FunctionBuilder, FunctionId, MemoryId, Module, ValType};

/// The end of the table's mangled name.
pub const TABLE: &str = "17POWER_OF_FIVE_128";

/// From here up, 5/4 of the high half would overflow.
const FOUR_FIFTHS: u64 = 0xCCCC_CCCC_CCCC_CCCD;

/// Takes the high half and the low half of a power, and gives those of the next, give or take a little.
fn predict([high, low]: [u64; 2]) -> [u64; 2] {
    let power = (u128::from(high) << 64 | u128::from(low)) >> u32::from(high >= FOUR_FIFTHS);
    let next = power.wrapping_add(power >> 2);
    [(next >> 64) as u64, next as u64]
}

/// Any bytes come back whole, so it does no harm if the table's layout should change.
pub fn encode(table: &mut [u8]) {
    let (halves, _) = table.as_chunks_mut::<8>();
    let (powers, _) = halves.as_chunks_mut::<2>();
    for at in (1..powers.len()).rev() {
        let predicted = predict(powers[at - 1].map(u64::from_le_bytes));
        for (half, predicted) in powers[at].iter_mut().zip(predicted) {
            *half = u64::from_le_bytes(*half).wrapping_sub(predicted).to_le_bytes();
        }
    }
}

/// A function that undoes [`encode`] for the table at these addresses.
pub fn add_decoder(module: &mut Module, memory: MemoryId, table: Range<usize>) -> FunctionId {
    let (load, store) = (LoadKind::I64 { atomic: false }, StoreKind::I64 { atomic: false });
    let half = |offset| MemArg { align: 8, offset };
    let at = module.locals.add(ValType::I32);
    let [high, low, shift, sum] = [(); 4].map(|()| module.locals.add(ValType::I64));
    let mut decoder = FunctionBuilder::new(&mut module.types, &[], &[]);
    decoder.func_body().i32_const(table.start as i32).local_set(at).loop_(None, |code| {
        let again = code.id();
        code.local_get(at).load(memory, load, half(0)).local_tee(high);
        code.i64_const(FOUR_FIFTHS as i64).binop(I64GeU).unop(UnaryOp::I64ExtendUI32).local_set(shift);
        // low = low >> shift | (high << 63) << (1 - shift), and then high >>= shift
        code.local_get(at).load(memory, load, half(8)).local_get(shift).binop(I64ShrU);
        code.local_get(high).i64_const(63).binop(I64Shl).i64_const(1).local_get(shift).binop(I64Sub).binop(I64Shl);
        code.binop(I64Or).local_set(low);
        code.local_get(high).local_get(shift).binop(I64ShrU).local_set(high);
        // sum = low + (low >> 2 | high << 62)
        code.local_get(low).i64_const(2).binop(I64ShrU).local_get(high).i64_const(62).binop(I64Shl).binop(I64Or);
        code.local_get(low).binop(I64Add).local_set(sum);
        code.local_get(at).local_get(at).load(memory, load, half(24)).local_get(sum).binop(I64Add);
        code.store(memory, store, half(24));
        // The next high half gets high + (high >> 2) + the carry.
        code.local_get(at).local_get(at).load(memory, load, half(16));
        code.local_get(high).binop(I64Add).local_get(high).i64_const(2).binop(I64ShrU).binop(I64Add);
        code.local_get(sum).local_get(low).binop(I64LtU).unop(UnaryOp::I64ExtendUI32).binop(I64Add);
        code.store(memory, store, half(16));
        code.local_get(at).i32_const(16).binop(I32Add).local_tee(at);
        code.i32_const((table.start + (table.len() / 16 - 1) * 16) as i32).binop(I32Ne).br_if(again);
    });
    decoder.finish(Vec::new(), &mut module.funcs)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exact_powers_leave_nothing_to_store() {
        let powers = (0..50).map(|exponent| 5u128.pow(exponent)).map(|power| power << power.leading_zeros());
        let mut table: Vec<u8> =
            powers.flat_map(|it| [(it >> 64) as u64, it as u64]).flat_map(u64::to_le_bytes).collect();
        encode(&mut table);
        assert_eq!(table[7], 0x80);
        assert_eq!(table[16..], [0; 49 * 16]);
    }
}
