//! The lexer of Turtle, TriG, N-Triples and N-Quads.
//!
//! [`tokens`] cuts a text into tokens, and [`statements`] groups those into statements. Both give byte offsets, and
//! whatever lies between two tokens is white space or a comment, so a text can be edited without losing its layout.
//!
//! The lexer never fails. It finds boundaries in any text and leaves it to the parser to say what is valid. It keeps no
//! state between tokens, so it can start at the end of any token.

mod statements;
mod tokens;

pub use statements::{Statement, StatementKind, statements};
pub use tokens::{Token, TokenKind, Tokens, tokens};
