//! Places errors in a text whose XML starts after some white space.

use crate::{Error, Location};

/// The text, and where in it the XML starts.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub text: &'a str,
    pub start: usize,
}

impl Source<'_> {
    /// `error`, at this `offset` of the XML.
    pub fn place(self, error: Error, offset: usize) -> Error {
        error.at(Location::of(self.text, self.start + offset))
    }
}
