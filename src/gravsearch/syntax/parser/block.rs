//! Blocks, and their elements other than statements.

use super::state::{CLAUSES, EXPECTED_BLOCK, Parsed, Parser};
use crate::gravsearch::syntax::ast::{Block, BlockId, Clause, Element, Expected, Role};

impl<'a> Parser<'a, '_> {
    /// A block, from its `{`. If it is nested too deeply it stays empty, and its elements go to the block around it.
    pub(super) fn block(&mut self, role: Role) -> BlockId {
        let (id, parent, opening) = (self.query.blocks.len(), self.block, self.position);
        self.query.blocks.push(Block { clause: self.clause, parent, role, elements: Vec::new() });
        self.bump();
        self.block = Some(id);
        _ = self.nested(|parser| {
            parser.elements(opening);
            Ok(())
        });
        self.block = parent;
        id
    }

    /// The block that a keyword requires.
    pub(super) fn expect_block(&mut self, role: Role) -> Parsed<BlockId> {
        self.eat_cursor(Expected::Nothing);
        if self.at("{") { Ok(self.block(role)) } else { Err(self.error(EXPECTED_BLOCK)) }
    }

    /// The elements up to the `}` for the token at `opening`.
    fn elements(&mut self, opening: usize) {
        // While the brace of CONSTRUCT is still open, completion can use the conditions that follow it.
        let has_only_statements = self.clause == Clause::Construct && !self.has_cursor;
        while !self.eat("}") {
            if self.at_end() || self.at_any(&CLAUSES) {
                // With blocks inside it, any of them may be the one that lacks its brace.
                let is_certain = !self.tokens[opening + 1..self.position].iter().any(|token| token.is("{"));
                return self.report_unclosed(opening, "}", is_certain);
            }
            let start = self.position;
            if self.note_cursor(self.expected_at_element()) && !self.peek(1).is_iri() {
                self.bump();
            } else if has_only_statements || !self.at_element() {
                self.statements();
            } else if let Ok(element) = self.element() {
                self.add(element);
            } else {
                self.skip_element(start);
            }
            self.eat(".");
        }
    }

    fn expected_at_element(&self) -> Expected<'a> {
        Expected::Subject { follows_block: self.previous().is("}") && !self.peek(1).is_iri() }
    }

    fn element(&mut self) -> Parsed<Element<'a>> {
        let keyword = self.peek(0).span;
        if self.eat("FILTER") {
            self.filter().map(Element::Filter)
        } else if self.eat("BIND") {
            self.bind().map(|(value, variable)| Element::Bind { keyword, value, variable })
        } else if self.eat("OPTIONAL") {
            self.expect_block(Role::Positive).map(|block| Element::Optional { keyword, block })
        } else if self.eat("MINUS") {
            self.expect_block(Role::Negated).map(Element::Minus)
        } else {
            self.group_or_union()
        }
    }

    fn group_or_union(&mut self) -> Parsed<Element<'a>> {
        let first = self.block(Role::Positive);
        let (keyword, mut branches) = (self.peek(0).span, vec![first]);
        while self.eat_union() {
            self.query.blocks[first].role = Role::Branch { first };
            branches.push(self.expect_block(Role::Branch { first })?);
        }
        Ok(if branches.len() == 1 { Element::Group(first) } else { Element::Union { keyword, branches } })
    }

    fn eat_union(&mut self) -> bool {
        if self.peek(1).is("UNION") {
            self.eat_cursor(self.expected_at_element());
        }
        self.eat("UNION")
    }
}
