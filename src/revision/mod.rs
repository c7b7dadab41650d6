//! Records and their revisions, in the vocabulary and graph layout of the Open Semantic Framework (OSF).
//!
//! A *record* is the triples of one subject IRI, the blank nodes that hang from it, and the reified statements about
//! it. A [`Dataset`] keeps the *live* records in one graph and their *revisions* in another, both for plain SPARQL to
//! query. Stores rewrite literals and rename blank nodes, so a third graph, the *ledger*, keeps each *snapshot* as
//! text, with the versions and the publication log. `docs/storage.md` gives all of it triple by triple.
//!
//! A write claims its records, reads their state, decides on a change, stages that where no reader looks, and commits
//! it in one guarded operation. Nothing is remembered between calls: every race is decided in the store.

mod blame;
mod canonical;
mod dataset;
mod dating;
mod deletion;
mod document;
mod echo;
mod facts;
mod fingerprint;
mod foreign;
mod head;
mod history;
mod index;
mod layout;
mod lifecycle;
mod listing;
mod log;
mod osf;
mod paging;
mod pending;
mod query;
mod record;
mod snapshot;
mod state;
mod status;
mod strays;
mod time;
mod timeline;
mod transition;
mod verbatim;
mod vocab;
mod witness;
mod write;

pub use blame::{Blame, Origin};
pub use dataset::{Dataset, Description, Form, IfVersion, LiveRecord, UpdateOptions, Written};
pub use deletion::DeleteOptions;
pub use history::Revision;
pub use index::{SearchIndex, SolrIndex, SolrOptions};
pub use listing::{ListedRecord, Listing};
pub use log::{Event, LogEntry};
pub use paging::{Before, Page};
pub use pending::Draft;
pub use status::Status;
pub use time::Time;

/// The performer of a change whose author is not known.
pub const UNKNOWN_PERFORMER: oxrdf::NamedNodeRef<'static> = vocab::rcn::UNKNOWN_PERFORMER;
