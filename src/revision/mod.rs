//! Records and their revisions, in the vocabulary and graph layout of the Open Semantic Framework (OSF).
//!
//! A *record* is the triples of one subject IRI, the blank nodes that hang from it, and the reified statements about
//! it. A [`Dataset`] keeps the *live* records in one graph and their *revisions* in another, both for plain SPARQL to
//! query. Stores rewrite literals and rename blank nodes, so a third graph, the *ledger*, keeps each *snapshot* as
//! text, with the publication log and each record's *head*, which holds its version. `docs/storage.md` gives all
//! of it triple by triple.
//!
//! A write claims its records, reads their state, decides on a change, stages that where no reader looks, and commits
//! it in one guarded operation. Nothing is remembered between calls: every race is decided in the store.

mod dataset;
mod index;
mod model;
mod options;
mod plan;
mod read;
mod storage;
mod write;

pub use dataset::Dataset;
pub use index::{SearchIndex, SolrIndex, SolrOptions};
pub use model::{Event, LiveRecord, LogEntry, Revision, Status, Time};
pub use options::{DeleteOptions, Description, Form, IfVersion, UpdateOptions};
pub use plan::Written;
pub use read::{Before, Blame, Draft, ListedRecord, Listing, Origin, Page};

/// The performer of a change whose author is not known.
pub const UNKNOWN_PERFORMER: oxrdf::NamedNodeRef<'static> = model::rcn::UNKNOWN_PERFORMER;
