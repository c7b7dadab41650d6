//! A fast path for valid text of the Turtle family in its usual spellings.
//!
//! It reports no errors. At anything invalid or rare, such as an escape in an IRI, it gives up, and `rio_turtle` reads
//! the text from the start. That parser is also the reference: what the fast path accepts must come out the same from
//! both, down to the order of the ids. `tests/fuzz/turtle.rs` holds it to that.
//!
//! [`grammar`] finds the triples among the lexer's tokens and hands their terms to a sink. [`reader`] is the sink that
//! makes a document, and [`ground`] the one that only checks. Both judge single tokens by [`terminals`].

mod grammar;
mod ground;
mod reader;
mod terminals;

pub use ground::GroundCheck;
pub use reader::read;
#[cfg(feature = "search")]
pub use terminals::unescape;
