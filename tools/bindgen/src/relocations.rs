//! Reads the linker's record of which numbers in the code and the data are addresses, and of what.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use anyhow::{Context, Result, bail};
use walrus::{FunctionId, Module};
use wasmparser::{KnownCustom, Linking, Parser, Payload, RelocationEntry, RelocationType, SymbolFlags, SymbolInfo};

use crate::code::address_of;
use crate::powers;

/// A thing that has an address.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Target {
    Function(FunctionId),
    Data(Range<usize>),
}

#[derive(Default)]
pub struct Relocations {
    /// By the offset in the file of the instruction that holds the address.
    pub in_code: HashMap<u32, Target>,
    /// By the place in memory that holds the address.
    pub in_data: BTreeMap<usize, Target>,
    /// The statics that are used only through these addresses.
    pub statics: Vec<Range<usize>>,
    /// Where the table of [`powers`] is, if the module has it.
    pub powers: Option<Range<usize>>,
}

impl Relocations {
    /// Reads them from `file`, and removes their sections from `module`, which was parsed from it.
    pub fn take(module: &mut Module, file: &[u8]) -> Result<Self> {
        let sections = Sections::read(file)?;
        if module.customs.remove_raw("linking").is_none() {
            bail!("the input has no relocations: link it with --emit-relocs");
        }
        module.customs.remove_raw("reloc.CODE");
        module.customs.remove_raw("reloc.DATA");

        let functions: Vec<_> = module.funcs.iter().map(|function| function.id()).collect();
        let segments: Vec<_> = module.data.iter().map(address_of).collect::<Option<_>>().context("passive data")?;
        let target_of = |symbol: &SymbolInfo<'_>| match *symbol {
            SymbolInfo::Func { index, .. } => Some(Target::Function(functions[index as usize])),
            SymbolInfo::Data { symbol: Some(symbol), flags, .. } if !flags.contains(SymbolFlags::ABSOLUTE) => {
                // A static that starts as zeros has no segment in the file.
                let start = segments.get(symbol.index as usize)? + symbol.offset as usize;
                Some(Target::Data(start..start + symbol.size as usize))
            }
            _ => None,
        };
        let addresses = |entries: &[RelocationEntry], section: usize| -> Result<Vec<(usize, Target)>> {
            let mut addresses = Vec::new();
            for entry in entries {
                if is_address(entry.ty)? {
                    let target = target_of(&sections.symbols[entry.index as usize]);
                    addresses.extend(target.map(|target| (section + entry.offset as usize, target)));
                }
            }
            Ok(addresses)
        };

        let mut relocations = Self::default();
        let bodies = module.funcs.iter_local().map(|(_, function)| &function.instruction_mapping);
        let instructions: Vec<u32> = bodies.flatten().map(|(_, place)| place.data()).collect();
        for (offset, target) in addresses(&sections.in_code, sections.code)? {
            let holder = instructions.partition_point(|&start| (start as usize) < offset) - 1;
            relocations.in_code.insert(instructions[holder], target);
        }
        for (offset, target) in addresses(&sections.in_data, sections.data)? {
            let holder = sections.segments.partition_point(|&start| start <= offset) - 1;
            relocations.in_data.insert(segments[holder] + offset - sections.segments[holder], target);
        }
        for symbol in &sections.symbols {
            if let (SymbolInfo::Data { flags, name, .. }, Some(Target::Data(range))) = (symbol, target_of(symbol))
                && !flags.intersects(SymbolFlags::EXPORTED | SymbolFlags::NO_STRIP)
            {
                if name.ends_with(powers::TABLE) {
                    relocations.powers = Some(range.clone());
                }
                relocations.statics.push(range);
            }
        }
        Ok(relocations)
    }
}

fn is_address(kind: RelocationType) -> Result<bool> {
    use RelocationType::*;
    match kind {
        TableIndexSleb | TableIndexI32 | MemoryAddrLeb | MemoryAddrSleb | MemoryAddrI32 => Ok(true),
        FunctionIndexLeb | TypeIndexLeb | GlobalIndexLeb | TableNumberLeb => Ok(false),
        _ => bail!("unexpected relocation {kind:?}"),
    }
}

/// The parts of the file that matter here. The numbers are offsets in it.
#[derive(Default)]
struct Sections<'a> {
    code: usize,
    data: usize,
    segments: Vec<usize>,
    symbols: Vec<SymbolInfo<'a>>,
    in_code: Vec<RelocationEntry>,
    in_data: Vec<RelocationEntry>,
}

impl<'a> Sections<'a> {
    fn read(file: &'a [u8]) -> Result<Self> {
        let mut sections = Self::default();
        for payload in Parser::new(0).parse_all(file) {
            match payload? {
                Payload::CodeSectionStart { range, .. } => sections.code = range.start,
                Payload::DataSection(segments) => {
                    sections.data = segments.range().start;
                    for segment in segments {
                        let segment = segment?;
                        sections.segments.push(segment.range.end - segment.data.len());
                    }
                }
                Payload::CustomSection(section) => sections.read_custom(section.name(), section.as_known())?,
                _ => {}
            }
        }
        Ok(sections)
    }

    fn read_custom(&mut self, name: &str, section: KnownCustom<'a>) -> Result<()> {
        match (name, section) {
            ("reloc.CODE", KnownCustom::Reloc(it)) => {
                self.in_code = it.entries().into_iter().collect::<Result<_, _>>()?
            }
            ("reloc.DATA", KnownCustom::Reloc(it)) => {
                self.in_data = it.entries().into_iter().collect::<Result<_, _>>()?
            }
            (_, KnownCustom::Linking(parts)) => {
                for part in parts.subsections() {
                    if let Linking::SymbolTable(symbols) = part? {
                        self.symbols = symbols.into_iter().collect::<Result<_, _>>()?;
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }
}
