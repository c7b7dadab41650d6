//! Sends a dataset's queries and updates to its store.

use oxrdf::Variable;

use super::freshness::FreshnessCheck;
use super::progress::{Monitor, Phase, Progress};
use super::query::{DATA, LEDGER, quad};
use super::quirks::virtuoso;
use crate::revision::model::{Layout, Time, TripleSet, rcn};
use crate::sparql::{Expression, Operation, Pattern, Projection, Select, Update, var};
use crate::store::{Clock, Solutions, Store};
use crate::{Error, Result};

/// The version of the stored format that this release writes. It reads the earlier ones too.
pub const FORMAT_VERSION: u32 = 2;

/// The way to one dataset's graphs in a store.
#[derive(Clone)]
pub struct Connection<'a> {
    pub store: &'a dyn Store,
    pub clock: &'a dyn Clock,
    pub layout: Layout,
    pub monitor: Option<&'a dyn Monitor>,
    /// Set for the queries of a write, which must not act on a stale answer.
    freshness: Option<&'a FreshnessCheck>,
}

impl<'a> Connection<'a> {
    pub fn new(store: &'a dyn Store, clock: &'a dyn Clock, layout: Layout) -> Self {
        Self { store, clock, layout, monitor: None, freshness: None }
    }

    /// The same connection, where a query is repeated until its answer passes `check`.
    pub fn requiring(&self, check: &'a FreshnessCheck) -> Self {
        Self { freshness: Some(check), ..self.clone() }
    }

    /// The same connection, to other graphs.
    pub fn with_layout(&self, layout: Layout) -> Self {
        Self { layout, ..*self }
    }

    /// The solutions of the union of `branches`. The same request checks the version of the stored format, so that a
    /// dataset in a newer format is refused without an extra round trip.
    pub async fn select(
        &self,
        columns: impl IntoIterator<Item = Variable>,
        mut branches: Vec<Vec<Pattern>>,
    ) -> Result<Solutions> {
        let ledger = &self.layout.ledger;
        branches.push(vec![quad(ledger, ledger, rcn::FORMAT_VERSION, var("format"))]);
        let query = Select::new(columns.into_iter().chain([var("format")]), Vec::new());
        let solutions = self.select_union(query, branches).await?;
        let is_known = |version: &&str| version.parse().is_ok_and(|it| (1..=FORMAT_VERSION).contains(&it));
        let other = solutions.iter().filter_map(|row| row.text("format")).find(|version| !is_known(version));
        match other {
            Some(version) => Err(Error::unsupported(format!(
                "{} is stored in format version {version}, and this release knows none after \
                 {FORMAT_VERSION}; upgrade Recension",
                self.layout.dataset
            ))),
            None => Ok(solutions),
        }
    }

    /// The answer to `query` with the union of `branches` as its pattern.
    pub async fn select_union(&self, query: Select, branches: Vec<Vec<Pattern>>) -> Result<Solutions> {
        match self.freshness {
            Some(check) => check.select(self.store, self.clock, &self.layout.claims, query, branches).await,
            None => self.store.select(&Select { patterns: vec![Pattern::Union(branches)], ..query }.to_string()).await,
        }
    }

    /// The triples that `branches` put in [`LEDGER`] and in [`DATA`].
    pub async fn select_triples(&self, branches: Vec<Vec<Pattern>>) -> Result<(TripleSet, TripleSet)> {
        let solutions = self.select(LEDGER.variables().into_iter().chain(DATA.variables()), branches).await?;
        Ok((LEDGER.read(&solutions), DATA.read(&solutions)))
    }

    /// What the store's clock says, if that can be read.
    pub async fn store_time(&self) -> Result<Option<Time>> {
        let now = Projection::As(Expression::Call("NOW", Vec::new()), var("now"));
        let solutions = self.store.select(&Select::new([now], Vec::new()).to_string()).await?;
        Ok(solutions.iter().find_map(|row| virtuoso::parse_now(row.text("now")?)))
    }

    /// Tells the caller how far the call has got. An error means that the caller has cancelled it.
    pub async fn report(&self, phase: Phase, done: usize, total: usize) -> Result<()> {
        match self.monitor {
            Some(monitor) => monitor.report(Progress { phase, done, total }).await,
            None => Ok(()),
        }
    }

    /// Sends `operations` as one request.
    pub async fn send(&self, operations: Vec<Operation>) -> Result<()> {
        self.update(&Update(operations)).await
    }

    pub async fn update(&self, update: &Update) -> Result<()> {
        self.store.update(&update.to_string()).await
    }
}

/// Whether an answer of [`Connection::select`] shows that something was stored in format 1.
pub fn has_format_1(solutions: &Solutions) -> bool {
    solutions.iter().any(|row| row.text("format") == Some("1"))
}
