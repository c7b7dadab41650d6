//! The options of a diff.

use std::str::FromStr;

use crate::Error;

/// When two literals count as the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Literals {
    /// When they have the same lexical form, datatype and language.
    #[default]
    Term,
    /// Also when they spell the same XML Schema value, as `01` and `1.0` do, or one instant in two time zones.
    Value,
}

impl FromStr for Literals {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "term" => Ok(Self::Term),
            "value" => Ok(Self::Value),
            _ => Err(Error::invalid(format!("literals must be \"term\" or \"value\", not \"{name}\""))),
        }
    }
}

/// How to compare.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// When two literals count as the same.
    pub literals: Literals,
    /// The most steps to spend on pairing blank nodes. The default is a hundred million, and more for large documents.
    pub max_steps: Option<u64>,
}
