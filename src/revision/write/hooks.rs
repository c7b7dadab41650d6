//! The application's say in a write.

use oxrdf::{NamedNode, Triple};

use crate::revision::model::ChangedRecord;
use crate::store::BoxFuture;
use crate::{Problem, Result};

/// Refuses edits that would make the live records wrong.
pub trait Validator {
    /// What is wrong with `edit`. Any problem refuses the write with `invalid`. It is asked again if the write has to
    /// start again.
    fn validate<'a>(&'a self, edit: &'a LiveEdit) -> BoxFuture<'a, Result<Vec<Problem>>>;
}

/// What a write is about to make live.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LiveEdit {
    /// Each record that it creates or replaces, with its triples.
    pub put: Vec<(NamedNode, Vec<Triple>)>,
    /// The records that it deletes.
    pub remove: Vec<NamedNode>,
}

/// Decides whether a write may be made, once its records are known.
pub trait Gate {
    /// An error refuses the write. It is asked again if the write has to start again.
    fn admit<'a>(&'a self, write: &'a PlannedWrite) -> BoxFuture<'a, Result<()>>;
}

/// What a write is about to do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlannedWrite {
    /// The records that it publishes, proposes or turns down.
    pub records: Vec<ChangedRecord>,
    /// The proposal that it amends, approves or rejects, if any.
    pub proposal: Option<NamedNode>,
    /// Who made that proposal, and then who has amended it.
    pub authors: Vec<NamedNode>,
}

/// Whom a dataset asks before it writes.
#[derive(Clone, Copy, Default)]
pub struct Hooks<'a> {
    pub gate: Option<&'a dyn Gate>,
    pub validator: Option<&'a dyn Validator>,
}

impl Hooks<'_> {
    pub fn is_empty(&self) -> bool {
        self.gate.is_none() && self.validator.is_none()
    }
}
