//! What stores get wrong, and the workarounds.
//!
//! - Every store may change a literal's lexical form. [`literal_probe`] tells that from an edit.
//! - [`virtuoso`] and [`fuseki`] have faults of their own.
//! - Some stores let a query see half of a commit, so readers look again: see [`REREADS`].

pub mod fuseki;
pub mod literal_probe;
pub mod virtuoso;

use crate::revision::model::Tolerance;
use crate::store::{Dialect, Store};

/// How often a record is read again while it looks damaged or edited, in case a commit to it is only half visible.
pub const REREADS: usize = 8;

/// Whether `store` runs one update at a time. Once it has answered one, no earlier update can still be running.
pub fn serialises_updates(store: &dyn Store) -> bool {
    store.is_local() || store.dialect() == Dialect::Fuseki
}

/// The imperfect terms that `store` is known to keep. Oxigraph refuses them all.
pub fn tolerance(store: &dyn Store) -> Tolerance {
    match store.dialect() {
        _ if store.is_local() => Tolerance::IrisAndTags,
        Dialect::Fuseki => Tolerance::Iris,
        _ => Tolerance::None,
    }
}
