//! A dataset, and how it is set up.

use crate::Result;
use crate::revision::intent::{Intent, Request};
use crate::revision::model::{Layout, parse_iri};
use crate::revision::storage::quirks;
use crate::revision::storage::{Connection, Monitor};
use crate::revision::write::{self, Gate, Hooks, Outcome, Validator};
use crate::store::{BoxFuture, Clock, Store};

/// How many records one write may have, unless [`Dataset::with_max_records`] says otherwise.
const MAX_RECORDS: usize = 50_000;

/// The records in one named graph of a store, and their history. It holds no state of its own.
pub struct Dataset<'a> {
    pub(super) connection: Connection<'a>,
    pub(super) max_records: usize,
    pub(super) reason: Option<&'a str>,
    hooks: Hooks<'a>,
}

impl<'a> Dataset<'a> {
    /// The dataset whose live records are in the graph `iri`. Opening it asks nothing of the store.
    pub fn open(store: &'a dyn Store, clock: &'a dyn Clock, iri: &str) -> Result<Self> {
        let connection =
            Connection::new(store, clock, Layout { tolerance: quirks::tolerance(store), ..Layout::new(iri)? });
        Ok(Self { connection, max_records: MAX_RECORDS, reason: None, hooks: Hooks::default() })
    }

    /// The same dataset, where a write of more than `max_records` records fails with `limit`.
    #[must_use]
    pub fn with_max_records(self, max_records: usize) -> Self {
        Self { max_records, ..self }
    }

    /// The same dataset, where each write is logged with `reason`, unless it is an update that gives its own.
    #[must_use]
    pub fn with_reason(&self, reason: Option<&'a str>) -> Self {
        Self { reason, connection: self.connection.clone(), ..*self }
    }

    /// The same dataset, where `validator` is asked before anything becomes live, by whichever call.
    #[must_use]
    pub fn with_validator(mut self, validator: &'a dyn Validator) -> Self {
        self.hooks.validator = Some(validator);
        self
    }

    /// The same dataset, where `gate` is shown each write before anything is stored.
    #[must_use]
    pub fn with_gate(mut self, gate: &'a dyn Gate) -> Self {
        self.hooks.gate = Some(gate);
        self
    }

    /// The same dataset, where `monitor` follows each call and may cancel it.
    #[must_use]
    pub fn with_monitor(mut self, monitor: &'a dyn Monitor) -> Self {
        self.connection.monitor = Some(monitor);
        self
    }

    /// Checks that `iri` can name a dataset.
    pub fn check_iri(iri: &str) -> Result<()> {
        Layout::new(iri).map(drop)
    }

    pub(super) fn request(&self, intent: Intent, performer: &str) -> Result<Request> {
        Ok(Request::new(intent, parse_iri(performer, "the performer")?, self.reason))
    }

    /// Every write goes through here. The future is boxed, since it is large and has many callers.
    pub(super) fn run<'b>(&'b self, request: &'b Request) -> BoxFuture<'b, Result<Outcome>> {
        Box::pin(write::run(&self.connection, request, self.hooks))
    }
}
