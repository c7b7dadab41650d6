//! A function as a graph of basic blocks, with only its accesses to locals.

use anyhow::{Result, bail};
use wasmparser::{Operator, OperatorsReader};

/// A `local.get`, `local.set` or `local.tee`.
pub struct Access {
    pub local: u32,
    pub is_write: bool,
    /// Where the instruction lies in the file.
    pub offset: usize,
}

#[derive(Default)]
pub struct Block {
    /// Positions in [`Flow::accesses`].
    pub accesses: Vec<usize>,
    pub successors: Vec<usize>,
    pub predecessors: Vec<usize>,
}

#[derive(Default)]
pub struct Flow {
    /// The function starts at the first.
    pub blocks: Vec<Block>,
    pub accesses: Vec<Access>,
    /// The access that stores the address of the stack frame.
    pub frame: Option<usize>,
    current: usize,
    labels: Vec<Label>,
}

/// An open `block`, `loop` or `if`.
struct Label {
    /// Where a branch to it goes.
    target: usize,
    is_loop: bool,
    /// The second arm of an `if`, until it is reached.
    otherwise: Option<usize>,
}

impl Flow {
    pub fn read(mut code: OperatorsReader<'_>) -> Result<Self> {
        let mut flow = Self::default();
        flow.current = flow.new_block();
        flow.open(false, None);
        while !code.eof() {
            let (operator, start) = code.read_with_offset()?;
            flow.add(operator, start)?;
        }
        Ok(flow)
    }

    fn add(&mut self, operator: Operator<'_>, offset: usize) -> Result<()> {
        use Operator::*;
        match operator {
            LocalGet { local_index } | LocalSet { local_index } | LocalTee { local_index } => {
                let is_write = !matches!(operator, LocalGet { .. });
                self.blocks[self.current].accesses.push(self.accesses.len());
                self.accesses.push(Access { local: local_index, is_write, offset });
            }
            GlobalSet { .. } => self.frame = self.frame.or(self.accesses.len().checked_sub(1)),
            Block { .. } => _ = self.open(false, None),
            Loop { .. } => {
                let start = self.open(true, None);
                self.go_on_at(start);
            }
            If { .. } => {
                let (then, otherwise) = (self.new_block(), self.new_block());
                self.open(false, Some(otherwise));
                self.link(self.current, otherwise);
                self.go_on_at(then);
            }
            Else => {
                self.branch(0);
                let Some(otherwise) = self.labels.last_mut().and_then(|it| it.otherwise.take()) else { bail!("no if") };
                self.current = otherwise;
            }
            End => {
                if let Some(Label { target, is_loop: false, otherwise }) = self.labels.pop() {
                    otherwise.into_iter().for_each(|empty_arm| self.link(empty_arm, target));
                    self.go_on_at(target);
                }
            }
            BrIf { relative_depth } => {
                self.branch(relative_depth);
                let next = self.new_block();
                self.go_on_at(next);
            }
            Br { relative_depth } => self.leave_for([relative_depth]),
            BrTable { targets } => {
                self.branch(targets.default());
                self.leave_for(targets.targets().collect::<Result<Vec<_>, _>>()?);
            }
            Return | Unreachable | ReturnCall { .. } | ReturnCallIndirect { .. } => self.leave_for([]),
            Try { .. } | TryTable { .. } | BrOnNull { .. } | BrOnNonNull { .. } => bail!("unexpected {operator:?}"),
            _ => {}
        }
        Ok(())
    }

    fn new_block(&mut self) -> usize {
        self.blocks.push(Block::default());
        self.blocks.len() - 1
    }

    fn open(&mut self, is_loop: bool, otherwise: Option<usize>) -> usize {
        let target = self.new_block();
        self.labels.push(Label { target, is_loop, otherwise });
        target
    }

    fn link(&mut self, from: usize, to: usize) {
        self.blocks[from].successors.push(to);
        self.blocks[to].predecessors.push(from);
    }

    fn go_on_at(&mut self, block: usize) {
        self.link(self.current, block);
        self.current = block;
    }

    fn branch(&mut self, depth: u32) {
        self.link(self.current, self.labels[self.labels.len() - 1 - depth as usize].target);
    }

    fn leave_for(&mut self, depths: impl IntoIterator<Item = u32>) {
        depths.into_iter().for_each(|depth| self.branch(depth));
        self.current = self.new_block();
    }
}
