//! Writing documents.

mod term;

pub use term::TurtleTerm;
