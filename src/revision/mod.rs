//! Records and their revisions, in the vocabulary and graph layout of the Open Semantic Framework (OSF).
//!
//! A *record* is the triples of one subject IRI, the blank nodes that hang from it, and the reified statements about
//! it. A [`Dataset`] keeps the *live* records in one graph and their *revisions* in another, both for plain SPARQL to
//! query. Stores rewrite literals and rename blank nodes, so a third graph, the *ledger*, keeps each *snapshot* as
//! text, with the publication log and each record's *head*, which holds its version. `docs/storage.md` gives all
//! of it triple by triple.
//!
//! Every write is a step in the dataset's *journal*, which makes it a [`Change`] that can be listed, proposed and undone.
//! It reads what it needs, stages its triples where no reader looks, waits for its turn, and commits in one guarded
//! operation. Nothing is remembered between calls: every race is decided in the store.

mod dataset;
mod index;
mod intent;
mod model;
mod options;
mod plan;
mod read;
mod storage;
mod write;

pub use dataset::{ChangeReview, Dataset};
pub use index::{SearchIndex, SolrIndex, SolrOptions};
pub use model::{
    Change, ChangeDetails, ChangeState, ChangedRecord, Comment, Decision, Event, LiveRecord, LogEntry, RecordAction,
    Revision, Status, Tag, Time,
};
pub use options::{ApproveOptions, DeleteOptions, Description, Edits, Form, IfVersion, Mode, UpdateOptions};
pub use plan::Written;
pub use read::{
    Before, Blame, ChangeCursor, ChangeFilter, Claim, ClaimState, Draft, Export, ListedRecord, Listing, Origin, Page,
    Point,
};
pub use storage::{Monitor, Phase, Progress};
pub use write::{Gate, LiveEdit, PlannedWrite, Validator};

/// The performer of a change whose author is not known.
pub const UNKNOWN_PERFORMER: oxrdf::NamedNodeRef<'static> = model::rcn::UNKNOWN_PERFORMER;
