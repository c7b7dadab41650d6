//! How a long call tells its caller how far it has got, and how the caller ends it.

use crate::Result;
use crate::store::BoxFuture;

/// What a call is doing. A write that has to start again goes through its phases again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Reading records.
    Read,
    /// Sending the requests that stage a write.
    Stage,
    /// Waiting for the writers that are ahead.
    Wait,
    /// Committing.
    Commit,
}

impl Phase {
    /// The phase's name, such as `stage`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Read => "read",
            Self::Stage => "stage",
            Self::Wait => "wait",
            Self::Commit => "commit",
        }
    }
}

/// How far a call has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing.
    pub phase: Phase,
    /// How much of that is done.
    pub done: usize,
    /// How much there is of it.
    pub total: usize,
}

/// Follows the calls on a dataset.
pub trait Monitor {
    /// An error cancels the call: a write withdraws its claim, and fails with that error. Once the commit is sent, the
    /// result no longer matters.
    fn report(&self, progress: Progress) -> BoxFuture<'_, Result<()>>;
}
