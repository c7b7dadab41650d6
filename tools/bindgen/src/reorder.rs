//! Rewrites a finished module with its functions in the order that compresses best.
//!
//! It works on the bytes, since walrus and wasm-opt both choose an order of their own.

use std::cmp::Reverse;
use std::ops::Range;

use anyhow::{Result, bail};
use wasm_encoder::{CodeSection, Encode, FunctionSection, Module, RawSection};
use wasmparser::{ElementItems, ExternalKind, Operator, OperatorsReader, Parser, Payload, TypeRef};

use crate::order::by_resemblance;

/// Indices below this take one byte, and go to the functions that are called most.
const SHORT_INDICES: usize = 128;

pub fn reorder(file: &[u8]) -> Result<Vec<u8>> {
    let functions = Functions::read(file)?;
    let order = functions.best_order(file);
    let mut new_index: Vec<u32> = (0..functions.imports + order.len()).map(|index| index as u32).collect();
    for (place, &old) in order.iter().enumerate() {
        new_index[functions.imports + old] = (functions.imports + place) as u32;
    }
    let renumbered = |range: Range<usize>| functions.renumbered(file, range, &new_index);

    let mut module = Module::new();
    for payload in Parser::new(0).parse_all(file) {
        let payload = payload?;
        let Some((id, range)) = payload.as_section() else { continue };
        match payload {
            Payload::FunctionSection(_) => {
                let mut section = FunctionSection::new();
                order.iter().for_each(|&old| _ = section.function(functions.types[old]));
                module.section(&section)
            }
            Payload::CodeSectionStart { .. } => {
                let mut section = CodeSection::new();
                order.iter().for_each(|&old| _ = section.raw(&renumbered(functions.bodies[old].clone())));
                module.section(&section)
            }
            _ => module.section(&RawSection { id, data: &renumbered(range) }),
        };
    }
    let output = module.finish();
    wasmparser::validate(&output)?;
    Ok(output)
}

#[derive(Default)]
struct Functions {
    imports: usize,
    types: Vec<u32>,
    bodies: Vec<Range<usize>>,
    /// Each offset in the file at which a function's index stands, with the index.
    mentions: Vec<(usize, u32)>,
}

impl Functions {
    fn read(file: &[u8]) -> Result<Self> {
        let mut functions = Self::default();
        for payload in Parser::new(0).parse_all(file) {
            functions.read_payload(payload?)?;
        }
        Ok(functions)
    }

    fn read_payload(&mut self, payload: Payload<'_>) -> Result<()> {
        match payload {
            Payload::ImportSection(imports) => {
                for import in imports.into_imports() {
                    self.imports += usize::from(matches!(import?.ty, TypeRef::Func(_)));
                }
            }
            Payload::FunctionSection(types) => self.types = types.into_iter().collect::<Result<_, _>>()?,
            Payload::GlobalSection(globals) => {
                for global in globals {
                    self.read_code(global?.init_expr.get_operators_reader())?;
                }
            }
            Payload::ExportSection(exports) => {
                for export in exports.into_iter_with_offsets() {
                    let (offset, export) = export?;
                    if export.kind == ExternalKind::Func {
                        let mut name = Vec::new();
                        export.name.encode(&mut name);
                        self.mentions.push((offset + name.len() + 1, export.index));
                    }
                }
            }
            Payload::StartSection { func, range } => self.mentions.push((range.start, func)),
            Payload::ElementSection(elements) => {
                for element in elements {
                    let ElementItems::Functions(slots) = element?.items else { bail!("a table of expressions") };
                    self.mentions.extend(slots.into_iter_with_offsets().collect::<Result<Vec<_>, _>>()?);
                }
            }
            Payload::CodeSectionEntry(body) => {
                self.bodies.push(body.range());
                self.read_code(body.get_operators_reader()?)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn read_code(&mut self, code: OperatorsReader<'_>) -> Result<()> {
        use Operator::{Call, RefFunc, ReturnCall};
        for operator in code.into_iter_with_offsets() {
            if let (Call { function_index } | ReturnCall { function_index } | RefFunc { function_index }, at) =
                operator?
            {
                self.mentions.push((at + 1, function_index));
            }
        }
        Ok(())
    }

    fn best_order(&self, file: &[u8]) -> Vec<usize> {
        let mut calls = vec![0; self.imports + self.bodies.len()];
        self.mentions.iter().for_each(|&(_, index)| calls[index as usize] += 1);
        let mut popular: Vec<_> = (0..self.bodies.len()).collect();
        popular.sort_by_key(|body| Reverse(calls[self.imports + body]));
        popular.truncate(SHORT_INDICES.saturating_sub(self.imports));
        let bodies: Vec<_> = self.bodies.iter().map(|range| &file[range.clone()]).collect();
        by_resemblance(&bodies, &popular)
    }

    /// A part of the file, with the new indices.
    fn renumbered(&self, file: &[u8], range: Range<usize>, new_index: &[u32]) -> Vec<u8> {
        let [first, last] = [range.start, range.end].map(|at| self.mentions.partition_point(|it| it.0 < at));
        let (mut bytes, mut copied) = (Vec::new(), range.start);
        for &(offset, index) in &self.mentions[first..last] {
            bytes.extend(&file[copied..offset]);
            new_index[index as usize].encode(&mut bytes);
            // In LEB128, all bytes but the last have the high bit set.
            copied = offset + file[offset..].iter().take_while(|&&byte| byte >= 0x80).count() + 1;
        }
        bytes.extend(&file[copied..range.end]);
        bytes
    }
}
