//! Records, snapshots, heads and the other things that revisioning stores, and how each is written as triples. Nothing
//! here talks to a store.

mod assembly;
mod canonical;
mod change;
mod digest;
pub mod document;
mod extent;
mod fingerprint;
mod head;
mod homes;
mod label;
mod layout;
mod log;
mod numbering;
pub mod osf;
mod record;
mod revision;
mod sharing;
pub mod snapshot;
mod stamp;
mod status;
mod step;
mod time;
mod tolerance;
mod triple_set;
pub mod triple_term;
mod vocab;

pub use change::{Change, ChangeDetails, ChangedRecord, Comment, Decision, Part, RecordAction, StoredChange, Tag};
pub use digest::digest;
pub use extent::Extent;
pub use fingerprint::{fingerprint, legacy_fingerprint, same_but_for_statement_iris, same_content};
pub use head::Head;
pub use layout::{Layout, child_iri, internal_iri, random, random_token};
pub use log::{Event, LogEntry};
pub use numbering::{FIRST_NUMBER, Numbering};
pub use record::{LiveRecord, Record};
pub use revision::Revision;
pub use snapshot::Snapshot;
pub use stamp::Stamp;
pub use status::Status;
pub use step::{ChangeState, PLACE_PREFIX, PrefixEdit, Scope, Step, change_iri, place};
pub use time::Time;
pub use tolerance::{Tolerance, parse_iri};
pub use triple_set::{ANNOTATES, TripleSet, annotates, as_iri, as_node, is_typed_statement};
pub use vocab::{REIFIES, owl, rcn, wsf};
