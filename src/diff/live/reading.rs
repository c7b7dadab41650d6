//! What is kept about a piece of the text once it has been parsed.

use super::scope::Scope;
use crate::Location;

/// The bytes after which a piece ends with its next statement.
pub const PIECE_LENGTH: usize = 512;

/// Names the quads of one piece.
pub type EntryId = usize;

/// What is known of a piece that has been read.
pub struct Reading {
    /// Where the ledger keeps its quads.
    pub entry: EntryId,
    pub scope: Scope,
    /// The scope of the next piece.
    pub exit: Scope,
    /// Where it would end if it were the whole text.
    pub extent: Location,
    pub has_graphs: bool,
    /// Whether it has nothing but triples, and so passes any scope on as it is.
    pub is_plain: bool,
}

impl Reading {
    /// Takes on another scope if `text`, the piece's own, says the same in it.
    pub fn move_into(&mut self, scope: &Scope, text: &str) -> bool {
        if self.scope == *scope {
            return true;
        }
        let fits = self.is_plain && self.scope.preamble(text) == scope.preamble(text);
        if fits {
            (self.scope, self.exit) = (scope.clone(), scope.clone());
        }
        fits
    }
}
