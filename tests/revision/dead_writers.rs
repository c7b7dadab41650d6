//! Writers that die or dawdle, and what that costs the others.

use std::cell::{Cell, RefCell};

use pollster::block_on;
use recension::revision::{ClaimState, Dataset, Written};
use recension::store::{BoxFuture, Dialect, MemoryStore, Solutions, Store};
use recension::{Error, Result};

use crate::harness::Delivery::{Answered, NeverSent};
use crate::harness::*;

/// Creates enough records to be staged in several requests.
async fn import(dataset: &Dataset<'_>) -> Result<Vec<Written>> {
    let (terms, quads) =
        parsed(&(0..150).map(|n| format!("<urn:x:{n}> <urn:x:p> 1, 2, 3, 4, 5, 6, 7, 8 .")).collect::<String>());
    dataset.create(&terms, &quads, EDITOR).await
}

/// A store in which an import has died, `left` updates before the one that would have committed it.
async fn with_dead_import(left: usize) -> MemoryStore {
    let spare = MemoryStore::new();
    let counting = FaultyStore::new(&spare, |_| Answered);
    import(&books(&counting)).await.unwrap();
    // The commit is followed by the removal of the receipt, and of what was staged.
    let death = *counting.updates.take().iter().nth_back(2 + left).unwrap();
    let store = MemoryStore::new();
    import(&books(&FaultyStore::new(&store, |n| if n < death { Answered } else { NeverSent }))).await.unwrap_err();
    store
}

/// How long a small write then sleeps, and how many requests it makes.
async fn cost_of_a_write(store: &MemoryStore, dialect: Dialect) -> (u32, usize) {
    let (clock, counting) = (SleepClock::default(), FaultyStore::new(store, |_| Answered).like(dialect));
    create(&Dataset::open(&counting, &clock, BOOKS).unwrap(), "a").await.unwrap();
    (clock.0.get(), counting.requests.get())
}

#[test]
fn an_import_that_dies_while_it_stages_holds_nobody_up_and_can_be_cleared() {
    block_on(async {
        let store = with_dead_import(2).await;
        assert_eq!(cost_of_a_write(&store, Dialect::Oxigraph).await.0, 0);
        let claims = books(&store).claims().await.unwrap();
        assert_eq!(claims.iter().map(|claim| claim.state).collect::<Vec<_>>(), [ClaimState::Staging]);
        assert_eq!(books(&store).clear_claims(3_600_000).await.unwrap(), []);
        assert_eq!(books(&store).clear_claims(0).await.unwrap()[0].iri, claims[0].iri);
        assert!(has_no_leftovers(&store));
    });
}

#[test]
fn an_import_that_dies_in_the_queue_costs_no_more_than_a_small_write() {
    block_on(async {
        let store = with_dead_import(1).await;
        assert!(cost_of_a_write(&store, Dialect::Oxigraph).await.0 < 3500);
        assert!(has_no_leftovers(&store));
    });
}

#[test]
fn an_import_that_dies_with_the_turn_is_cleared_within_fifty_requests() {
    for dialect in [Dialect::Oxigraph, Dialect::Fuseki] {
        block_on(async {
            let store = with_dead_import(0).await;
            let lease = books(&store).claims().await.unwrap()[0].lease;
            let (slept, requests) = cost_of_a_write(&store, dialect).await;
            // Fuseki runs one update at a time, so no commit can still be running once the claim is closed.
            assert_eq!(slept > lease + 1000, dialect == Dialect::Oxigraph, "{slept} ms for a lease of {lease}");
            assert!(requests < 50, "{requests} requests");
            assert!(has_no_leftovers(&store));
        });
    }
}

/// Puts every time in the claims far into the past, as the store's clock would.
async fn age_claims(store: &MemoryStore) {
    let aging = "DELETE { GRAPH ?g { ?w ?p ?time } } INSERT { GRAPH ?g { ?w ?p '2001-01-01T00:00:00Z' } } \
        WHERE { VALUES ?p { <urn:recension:vocab:active> <urn:recension:vocab:turn> } GRAPH ?g { ?w ?p ?time } }";
    store.update(aging).await.unwrap();
}

#[test]
fn a_writer_does_not_wait_again_for_time_that_has_passed() {
    block_on(async {
        let store = with_dead_import(0).await;
        age_claims(&store).await;
        assert!(cost_of_a_write(&store, Dialect::Fuseki).await.0 < 100);
    });
}

#[test]
fn a_later_write_removes_what_was_staged_long_ago() {
    block_on(async {
        let store = with_dead_import(2).await;
        age_claims(&store).await;
        assert_eq!(cost_of_a_write(&store, Dialect::Oxigraph).await.0, 0);
        assert!(has_no_leftovers(&store));
    });
}

/// A store whose commit times out, and takes effect some queries later.
struct SlowCommit {
    store: MemoryStore,
    running: RefCell<Option<String>>,
    queries_left: Cell<usize>,
}

impl Store for SlowCommit {
    fn dialect(&self) -> Dialect {
        Dialect::Oxigraph
    }

    fn select<'a>(&'a self, query: &'a str) -> BoxFuture<'a, Result<Solutions>> {
        Box::pin(async move {
            let is_running = self.running.borrow().is_some();
            if is_running && self.queries_left.replace(self.queries_left.get().saturating_sub(1)) == 0 {
                self.store.update(&self.running.take().unwrap()).await?;
            }
            self.store.select(query).await
        })
    }

    fn construct<'a>(&'a self, query: &'a str) -> BoxFuture<'a, Result<Vec<oxrdf::Triple>>> {
        self.store.construct(query)
    }

    fn update<'a>(&'a self, update: &'a str) -> BoxFuture<'a, Result<()>> {
        if !update.contains("sealed") {
            return self.store.update(update);
        }
        self.running.replace(Some(update.to_owned()));
        Box::pin(async { Err(Error::timeout("no answer")) })
    }
}

#[test]
fn a_commit_that_outlasts_its_request_is_noticed_soon_after_it_ends() {
    let slow = SlowCommit { store: MemoryStore::new(), running: RefCell::default(), queries_left: Cell::new(3) };
    let clock = SleepClock::default();
    assert_eq!(block_on(import(&Dataset::open(&slow, &clock, BOOKS).unwrap())).unwrap().len(), 150);
    assert!(clock.0.get() < 200, "it slept for {} ms", clock.0.get());
    assert!(has_no_leftovers(&slow.store));
}
