//! What is kept about a piece of the text once it has been parsed.

use super::scope::Scope;
use crate::Location;
use crate::rdf::Warning;

/// The bytes after which a piece ends with its next statement.
pub const PIECE_LENGTH: usize = 512;

/// Identifies the quads of one piece in the index.
pub type EntryId = usize;

/// A parsed piece: where its quads are, and the scopes before and after it.
pub struct ParsedPiece {
    /// Where the index keeps its quads.
    pub entry: EntryId,
    pub scope: Scope,
    /// The scope of the next piece.
    pub next_scope: Scope,
    /// Where it would end if it were the whole text.
    pub extent: Location,
    /// Its imperfect terms, placed as if it were the whole text.
    pub warnings: Vec<Warning>,
    pub has_graphs: bool,
    /// Whether it has nothing but triples, and so passes any scope on as it is.
    pub has_only_triples: bool,
}

impl ParsedPiece {
    /// Moves the piece into another scope if its `text` means the same there, and returns whether it did.
    pub fn move_into(&mut self, scope: &Scope, text: &str) -> bool {
        if self.scope == *scope {
            return true;
        }
        let fits = self.has_only_triples && self.scope.preamble(text) == scope.preamble(text);
        if fits {
            (self.scope, self.next_scope) = (scope.clone(), scope.clone());
        }
        fits
    }
}
