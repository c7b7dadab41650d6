//! A store with a faulty connection, a clock that never waits, and short ways to write and read.

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::task::{Context, Poll, Waker};

use oxrdf::Triple;
use recension::rdf::{QuadSet, ReadOptions, Terms, parse};
use recension::revision::{Dataset, IfVersion, Page, Status, UpdateOptions, Written};
use recension::store::{BoxFuture, Clock, Dialect, LoadOptions, MemoryStore, Solutions, Store};
use recension::{Error, Result};

pub const BOOKS: &str = "https://example.org/books/";
pub const FLORA: &str = "https://example.org/books/flora";
pub const FAUNA: &str = "https://example.org/books/fauna";
pub const EDITOR: &str = "https://example.org/users/editor";

/// Lets the other writers of a race take a step.
pub async fn yield_now() {
    let mut waited = false;
    poll_fn(|context| {
        context.waker().wake_by_ref();
        if std::mem::replace(&mut waited, true) { Poll::Ready(()) } else { Poll::Pending }
    })
    .await;
}

/// A clock that stands still.
pub struct StoppedClock(pub f64);

impl Clock for StoppedClock {
    fn now(&self) -> f64 {
        self.0
    }

    fn sleep(&self, _: u32) -> BoxFuture<'_, ()> {
        Box::pin(yield_now())
    }
}

/// A clock that moves only while it is slept on.
#[derive(Default)]
pub struct SleepClock(pub Cell<u32>);

impl Clock for SleepClock {
    fn now(&self) -> f64 {
        self.0.get().into()
    }

    fn sleep(&self, milliseconds: u32) -> BoxFuture<'_, ()> {
        Box::pin(async move { self.0.set(self.0.get() + milliseconds) })
    }
}

/// Runs `writers` in turns, each until it has to wait.
pub fn race<F: Future<Output = Result<Vec<Written>>>>(writers: impl Iterator<Item = F>) -> Vec<Result<Vec<Written>>> {
    let mut running: Vec<_> = writers.map(Box::pin).collect();
    let mut outcomes = Vec::new();
    while !running.is_empty() {
        running.retain_mut(|writer| match writer.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(outcome) => {
                outcomes.push(outcome);
                false
            }
            Poll::Pending => true,
        });
    }
    outcomes
}

/// What becomes of one request.
#[derive(Clone, Copy, PartialEq)]
pub enum Delivery {
    Answered,
    NeverSent,
    ReplyLost,
    /// A query is answered by the replica, which has missed every write since it was made.
    Stale,
    /// An update is answered as a success, though only this many of its operations are applied.
    Truncated(usize),
    /// Refused by a busy store, which asks for a pause of this many milliseconds.
    Busy(u32),
    /// Answered, after the other writers have had this many steps.
    Delayed(usize),
}

/// Each fault that can meet one of `requests`, of which `updates` are updates, with that request's number.
///
/// A query that is never sent is the same as one whose reply is lost, only a query can be stale, and only an update can
/// be truncated.
pub fn faults(requests: usize, updates: &[usize]) -> impl Iterator<Item = (usize, impl Fn(usize) -> Delivery + use<>)> {
    use Delivery::{Answered, NeverSent, ReplyLost, Stale, Truncated};
    // What becomes of the request, and of all later ones.
    let of_query = vec![(NeverSent, NeverSent), (NeverSent, Answered), (Stale, Answered), (Stale, Stale)];
    let cuts = [(NeverSent, NeverSent), (NeverSent, Answered), (ReplyLost, NeverSent), (ReplyLost, Answered)];
    let of_update: Vec<_> = cuts.into_iter().chain([0, 2, 3].map(|applied| (Truncated(applied), Answered))).collect();
    (0..requests).flat_map(move |cut| {
        let ways = if updates.contains(&cut) { of_update.clone() } else { of_query.clone() };
        ways.into_iter().map(move |(first, later)| {
            (cut, move |n: usize| [Answered, first, later][usize::from(n >= cut) + usize::from(n > cut)])
        })
    })
}

/// A store behind a faulty connection. `delivery` decides what becomes of each request, given its number.
pub struct FaultyStore<'a, F> {
    store: &'a MemoryStore,
    replica: &'a MemoryStore,
    delivery: F,
    dialect: Dialect,
    pub requests: Cell<usize>,
    /// The numbers of the requests that were updates.
    pub updates: RefCell<Vec<usize>>,
}

impl<'a, F: Fn(usize) -> Delivery> FaultyStore<'a, F> {
    pub fn new(store: &'a MemoryStore, delivery: F) -> Self {
        Self {
            store,
            replica: store,
            delivery,
            dialect: Dialect::Generic,
            requests: Cell::new(0),
            updates: RefCell::default(),
        }
    }

    pub fn with_replica(self, replica: &'a MemoryStore) -> Self {
        Self { replica, ..self }
    }

    /// On Virtuoso every write is staged, and on the others only a large one.
    pub fn like(self, dialect: Dialect) -> Self {
        Self { dialect, ..self }
    }

    async fn deliver<T>(&self, request: impl AsyncFnOnce(Delivery) -> Result<T>) -> Result<T> {
        let delivery = (self.delivery)(self.requests.replace(self.requests.get() + 1));
        let request = || request(delivery);
        match delivery {
            Delivery::Answered | Delivery::Stale | Delivery::Truncated(_) => request().await,
            Delivery::NeverSent => Err(Error::endpoint("connection refused")),
            Delivery::ReplyLost => request().await.and(Err(Error::endpoint("connection reset"))),
            Delivery::Busy(pause) => Err(Error::endpoint("busy").with_status(429).with_retry_after(Some(pause))),
            Delivery::Delayed(steps) => {
                for _ in 0..steps {
                    yield_now().await;
                }
                request().await
            }
        }
    }
}

impl<F: Fn(usize) -> Delivery> Store for FaultyStore<'_, F> {
    fn dialect(&self) -> Dialect {
        self.dialect
    }

    fn select<'a>(&'a self, query: &'a str) -> BoxFuture<'a, Result<Solutions>> {
        Box::pin(self.deliver(async |delivery| {
            if delivery == Delivery::Stale { self.replica } else { self.store }.select(query).await
        }))
    }

    fn construct<'a>(&'a self, query: &'a str) -> BoxFuture<'a, Result<Vec<Triple>>> {
        Box::pin(self.deliver(async |_| self.store.construct(query).await))
    }

    fn update<'a>(&'a self, update: &'a str) -> BoxFuture<'a, Result<()>> {
        self.updates.borrow_mut().push(self.requests.get());
        Box::pin(self.deliver(async |delivery| match delivery {
            Delivery::Truncated(0) => Ok(()),
            Delivery::Truncated(count) => {
                let mut parsed = spargebra::SparqlParser::new().parse_update(update).unwrap();
                parsed.operations.truncate(count);
                self.store.update(&parsed.to_string()).await
            }
            _ => self.store.update(update).await,
        }))
    }
}

pub fn copy_of(store: &MemoryStore) -> MemoryStore {
    let copy = MemoryStore::new();
    copy.load(&store.dump(), LoadOptions::default()).unwrap();
    copy
}

pub fn books(store: &dyn Store) -> Dataset<'_> {
    Dataset::open(store, &StoppedClock(1_700_000_000_000.0), BOOKS).unwrap()
}

/// Both books, each with `title` on a blank node.
pub fn edition(title: &str) -> (Terms, QuadSet) {
    parsed(&[FLORA, FAUNA].map(|book| format!("<{book}> <urn:x:title> [ <urn:x:text> \"{title}\" ] .\n")).concat())
}

pub fn parsed(turtle: &str) -> (Terms, QuadSet) {
    let mut terms = Terms::new();
    let quads = parse(&mut terms, turtle, ReadOptions::default()).unwrap().quads;
    (terms, quads)
}

pub async fn create(dataset: &Dataset<'_>, title: &str) -> Result<Vec<Written>> {
    let (terms, quads) = edition(title);
    dataset.create(&terms, &quads, EDITOR).await
}

pub async fn update(dataset: &Dataset<'_>, title: &str, options: UpdateOptions) -> Result<Vec<Written>> {
    let (terms, quads) = edition(title);
    dataset.update(&terms, &quads, EDITOR, options).await
}

pub fn based_on(written: &[Written]) -> UpdateOptions {
    let versions = written.iter().map(|it| (it.iri.as_str().to_owned(), it.version.clone()));
    UpdateOptions { if_version: IfVersion::Each(versions.collect()), ..UpdateOptions::default() }
}

fn title(triples: &[Triple]) -> String {
    let literals = triples.iter().filter(|triple| triple.object.is_literal());
    literals.map(|triple| triple.object.to_string().replace('"', "")).collect()
}

/// A record's live title, and then its history from the oldest on: `b: a b*`. The star marks what is published.
pub async fn history(store: &MemoryStore, record: &str) -> String {
    let dataset = books(store);
    let mut history = dataset.read(record).await.map_or_else(|error| error.code().to_string(), |it| title(&it.triples));
    history.push(':');
    for revision in dataset.revisions(record, Page::default()).await.unwrap().iter().rev() {
        let content = dataset.read_revision(revision.iri.as_str(), Default::default()).await.unwrap();
        history +=
            &format!(" {}{}", title(&content.triples), if revision.status == Status::Published { "*" } else { "" });
    }
    history
}

/// Whether the store is free of claims and staging graphs.
pub fn has_no_leftovers(store: &MemoryStore) -> bool {
    !store.dump().lines().any(|line| {
        let graph = line.rsplit(' ').nth(1).unwrap();
        graph.starts_with("<urn:recension:claims:") || graph.starts_with("<urn:recension:write:")
    })
}
