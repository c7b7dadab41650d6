//! Reads prefixes, blocks and statements from the tokens of any text, and notes what the grammar wants at the cursor.
//!
//! A token that does not fit is passed over, or starts a new statement. The cursor is a token too, the *hole*,
//! which stands for whatever belongs there, so that the statements after it are read as they were meant.

use super::cursor::Cursor;
use crate::gravsearch::language::parse::token::{Kind, Token};

/// The keywords that start a part of a block.
pub const PARTS: [&str; 4] = ["FILTER", "OPTIONAL", "MINUS", "BIND"];
const COMPARISONS: [&str; 6] = ["=", "!=", "<", ">", "<=", ">="];
const NOTHING: Place<'static> = Place::Keywords(&[]);

/// What the grammar wants. Terms are given as they are written.
#[derive(Clone, Copy, Debug)]
pub enum Place<'q> {
    Keywords(&'static [&'static str]),
    /// `PREFIX |`
    PrefixName,
    /// `PREFIX herb: |`
    Namespace(&'q str),
    Subject {
        follows_block: bool,
    },
    Verb {
        subject: &'q str,
        is_inverse: bool,
    },
    Object {
        subject: &'q str,
        verb: &'q str,
    },
    /// `"1850"^^|`
    Datatype,
    /// `FILTER |`
    Constraint,
    /// `FILTER(|`, or `FILTER(… && |`
    Operand {
        is_first: bool,
    },
    /// `regex(|`
    Argument {
        function: &'q str,
        position: usize,
    },
    /// `FILTER(?left = |`
    Compared {
        left: &'q str,
    },
    /// `BIND(<iri> AS |`
    Bound,
    SortKey {
        is_bracketed: bool,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Clause {
    #[default]
    Prologue,
    Construct,
    Where,
    Modifiers,
}

/// A statement. A term that is missing is empty.
#[derive(Clone, Copy, Debug)]
pub struct Statement<'q> {
    pub subject: &'q str,
    pub verb: &'q str,
    pub object: &'q str,
    pub clause: Clause,
    pub block: usize,
}

/// What stands between two braces. The first block is the query itself.
#[derive(Clone, Copy, Debug, Default)]
pub struct Block {
    pub parent: usize,
    /// The first branch of the `UNION` of which it is a branch.
    pub union: Option<usize>,
    /// Whether it follows `MINUS` or `NOT EXISTS`.
    pub is_negated: bool,
    pub has_cursor: bool,
}

pub struct Outline<'q> {
    /// Each prefix, without its colon, and its namespace.
    pub prefixes: Vec<(&'q str, &'q str)>,
    /// Where the last declaration before the cursor ends.
    pub prologue_end: Option<usize>,
    pub blocks: Vec<Block>,
    pub statements: Vec<Statement<'q>>,
    /// The place, the clause and the block of the cursor.
    pub place: Place<'q>,
    pub clause: Clause,
    pub block: usize,
}

impl<'q> Outline<'q> {
    pub fn read(tokens: &[Token<'q>], cursor: &Cursor<'_>) -> Self {
        let span = cursor.span;
        let written = || tokens.iter().copied().filter(|token| token.kind != Kind::End);
        let before = written().take_while(|token| token.span.end <= span.start);
        let after = written().skip_while(|token| token.span.start < span.end);
        let tokens: Vec<_> = before.chain([Token { kind: Kind::End, text: "", span }]).chain(after).collect();
        let outline = Self {
            prefixes: Vec::new(),
            prologue_end: None,
            blocks: vec![Block::default()],
            statements: Vec::new(),
            place: NOTHING,
            clause: Clause::Prologue,
            block: 0,
        };
        let mut reader = Reader { rest: &tokens, outline, clause: Clause::Prologue, block: 0, is_past_hole: false };
        reader.query();
        Self { place: if cursor.is_datatype { Place::Datatype } else { reader.outline.place }, ..reader.outline }
    }
}

struct Reader<'t, 'q> {
    rest: &'t [Token<'q>],
    outline: Outline<'q>,
    clause: Clause,
    block: usize,
    is_past_hole: bool,
}

impl<'q> Reader<'_, 'q> {
    fn query(&mut self) {
        // The block that the previous token closed.
        let mut closed = None;
        while let Some(&token) = self.rest.first() {
            let previous = closed.take();
            if self.block != 0 && (token.is_term() || is_hole(&token) && self.is_subject_missing()) {
                self.statements();
            } else if self.hole(self.between_parts(previous.is_some())) {
                closed = previous;
            } else {
                self.rest = &self.rest[1..];
                closed = self.part(&token, previous);
            }
        }
    }

    /// Reads what `token` starts. Gives the block that it closes.
    fn part(&mut self, token: &Token<'q>, previous: Option<usize>) -> Option<usize> {
        match token.text {
            "{" => self.open(Block::default()),
            "}" if self.block != 0 => {
                let closed = self.block;
                self.block = self.outline.blocks[closed].parent;
                if self.block == 0 && self.clause == Clause::Where {
                    self.clause = Clause::Modifiers;
                }
                return Some(closed);
            }
            _ if token.is("PREFIX") => self.declaration(),
            _ if token.is("CONSTRUCT") => self.enter(Clause::Construct),
            _ if token.is("WHERE") => self.enter(Clause::Where),
            _ if token.is("ORDER") => self.order(),
            _ if token.is("FILTER") => self.filter(),
            _ if token.is("BIND") => self.bind(),
            _ if token.is("MINUS") || token.is("EXISTS") => self.braces(Block { is_negated: true, ..Block::default() }),
            _ if token.is("UNION") => {
                let union = previous.map(|previous| *self.outline.blocks[previous].union.get_or_insert(previous));
                self.braces(Block { union, ..Block::default() });
            }
            _ if token.is("OPTIONAL") || token.is("OFFSET") || token.is("BASE") => _ = self.hole(NOTHING),
            _ if token.is("NOT") => _ = self.hole(Place::Keywords(&["EXISTS"])),
            _ => {}
        }
        None
    }

    fn between_parts(&self, follows_block: bool) -> Place<'q> {
        match self.clause {
            _ if self.block != 0 => Place::Subject { follows_block },
            Clause::Prologue => Place::Keywords(&["PREFIX", "CONSTRUCT"]),
            Clause::Construct => Place::Keywords(&["WHERE"]),
            Clause::Where => NOTHING,
            Clause::Modifiers => Place::Keywords(&["ORDER BY", "OFFSET"]),
        }
    }

    fn declaration(&mut self) {
        if self.hole(Place::PrefixName) {
            return;
        }
        let Some(name) = self.take(|token| token.kind == Kind::PrefixedName) else { return };
        let prefix = name.text.trim_end_matches(':');
        if !self.hole(Place::Namespace(prefix))
            && let Some(iri) = self.take(|token| token.kind == Kind::Iri)
        {
            self.outline.prefixes.push((prefix, &iri.text[1..iri.text.len() - 1]));
            if !self.is_past_hole && self.clause == Clause::Prologue {
                self.outline.prologue_end = Some(iri.span.end);
            }
        }
    }

    /// A clause closes whatever is still open.
    fn enter(&mut self, clause: Clause) {
        (self.clause, self.block) = (clause, 0);
        self.hole(NOTHING);
    }

    fn braces(&mut self, block: Block) {
        self.hole(NOTHING);
        if self.skip("{") {
            self.open(block);
        }
    }

    fn open(&mut self, block: Block) {
        // The keyword WHERE may be left out.
        if self.block == 0 && (self.clause != Clause::Construct || self.outline.blocks.len() > 1) {
            self.clause = Clause::Where;
        }
        self.outline.blocks.push(Block { parent: self.block, ..block });
        self.block = self.outline.blocks.len() - 1;
    }

    /// Whether the hole comes before the rest of a statement.
    fn is_subject_missing(&self) -> bool {
        self.rest.get(1).is_some_and(Token::is_iri)
    }

    /// A subject, with all its properties and objects.
    fn statements(&mut self) {
        let Some(subject) = self.term(Place::Subject { follows_block: false }) else { return };
        loop {
            let is_inverse = self.skip("^");
            let mut verb = self.term(Place::Verb { subject, is_inverse });
            while self.skip("|") {
                let is_inverse = self.skip("^");
                verb = verb.filter(|verb| !verb.is_empty()).or(self.term(Place::Verb { subject, is_inverse }));
            }
            let verb = verb.unwrap_or_default();
            loop {
                let place =
                    if is_inverse { Place::Object { subject, verb: "" } } else { Place::Object { subject, verb } };
                let object = if self.starts_statement() { "" } else { self.term(place).unwrap_or_default() };
                let (subject, object) = if is_inverse { (object, subject) } else { (subject, object) };
                self.add(subject, verb, object);
                if !self.skip(",") {
                    break;
                }
            }
            if !self.skip(";") {
                break;
            }
        }
        self.hole(if self.clause == Clause::Where { Place::Keywords(&PARTS) } else { NOTHING });
    }

    fn add(&mut self, subject: &'q str, verb: &'q str, object: &'q str) {
        self.outline.statements.push(Statement { subject, verb, object, clause: self.clause, block: self.block });
    }

    /// A variable with a property after it can only be a subject.
    fn starts_statement(&self) -> bool {
        matches!(self.rest, [first, second, ..] if first.kind == Kind::Variable && second.is_iri())
    }

    fn filter(&mut self) {
        self.hole(Place::Constraint);
        // For each open bracket, its function and the position of the argument.
        let mut brackets: Vec<(&str, usize)> = Vec::new();
        let (mut previous, mut left, mut is_first) = ("", "", true);
        while let Some(&token) = self.rest.first() {
            let is_name = matches!(token.kind, Kind::Word | Kind::Iri | Kind::PrefixedName);
            let is_call = is_name && self.rest.get(1).is_some_and(|next| next.is("("));
            let ends = ["{", "}", ".", "NOT", "ORDER"].iter().chain(&PARTS).any(|end| token.is(end));
            if ends || self.starts_statement() || brackets.is_empty() && !is_call && !token.is("(") {
                return;
            }
            let place = match (previous, brackets.last()) {
                ("(" | ",", Some(&(function, position))) if !function.is_empty() => {
                    Place::Argument { function, position }
                }
                ("(" | "&&" | "||", _) => Place::Operand { is_first },
                _ if COMPARISONS.contains(&previous) => Place::Compared { left },
                _ => NOTHING,
            };
            if self.hole(place) {
                previous = "";
                continue;
            }
            self.rest = &self.rest[if is_call { 2 } else { 1 }..];
            previous = if is_call { "(" } else { token.text };
            match previous {
                "(" => brackets.push((if is_call && !token.is("IN") { token.text } else { "" }, 0)),
                "," => brackets.last_mut().into_iter().for_each(|(_, position)| *position += 1),
                ")" => {
                    if brackets.pop().is_some_and(|(function, _)| !function.is_empty()) {
                        left = "";
                    }
                    if brackets.is_empty() {
                        return;
                    }
                }
                _ => (left, is_first) = (if token.kind == Kind::Variable { token.text } else { left }, false),
            }
        }
    }

    fn bind(&mut self) {
        self.skip("(");
        self.term(NOTHING);
        self.hole(Place::Keywords(&["AS"]));
        if self.skip("AS") {
            let variable = self.term(Place::Bound).unwrap_or_default();
            self.add(variable, "", "");
        }
    }

    fn order(&mut self) {
        (self.clause, self.block) = (Clause::Modifiers, 0);
        self.hole(Place::Keywords(&["BY"]));
        let mut is_bracketed = false;
        loop {
            self.hole(Place::SortKey { is_bracketed });
            let Some(token) = self.take(|token| !token.is("OFFSET")) else { return };
            is_bracketed = token.is("(");
        }
    }

    /// The next token if it is a term, or the empty text if it is the hole.
    fn term(&mut self, place: Place<'q>) -> Option<&'q str> {
        if self.hole(place) {
            return Some("");
        }
        self.take(|token| token.is_term() || matches!(token.kind, Kind::Broken(_))).map(|token| token.text)
    }

    /// If the hole comes next, passes it and notes that it is at `place`.
    fn hole(&mut self, place: Place<'q>) -> bool {
        if self.take(is_hole).is_none() {
            return false;
        }
        (self.outline.place, self.outline.clause, self.outline.block) = (place, self.clause, self.block);
        self.is_past_hole = true;
        let mut block = self.block;
        while block != 0 {
            self.outline.blocks[block].has_cursor = true;
            block = self.outline.blocks[block].parent;
        }
        true
    }

    fn skip(&mut self, text: &str) -> bool {
        self.take(|token| token.is(text)).is_some()
    }

    fn take(&mut self, fits: impl Fn(&Token<'q>) -> bool) -> Option<Token<'q>> {
        let (token, rest) = self.rest.split_first().filter(|(token, _)| fits(token))?;
        self.rest = rest;
        Some(*token)
    }
}

fn is_hole(token: &Token<'_>) -> bool {
    token.kind == Kind::End
}
