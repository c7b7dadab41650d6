//! Writers whose requests interleave, and clocks that cannot be trusted.

use std::cell::RefCell;

use pollster::block_on;
use recension::revision::{Dataset, Edits, Mode, Page, UpdateOptions, Written};
use recension::store::{Dialect, MemoryStore};
use recension::{ErrorCode, Result};

use crate::harness::*;

/// Six writers update one store, with each request delayed at random.
fn race_six_writers(store: &MemoryStore, seed: u64, options: &UpdateOptions) -> Vec<Result<Vec<Written>>> {
    let random = RefCell::new(fastrand::Rng::with_seed(seed));
    // On Fuseki a small write takes no turn.
    let dialect = [Dialect::Fuseki, Dialect::Generic][seed as usize % 2];
    let faulty = FaultyStore::new(store, |_| Delivery::Delayed(random.borrow_mut().usize(..3))).like(dialect);
    let dataset = &books(&faulty);
    race(["p", "q", "r", "s", "t", "u"].into_iter().map(|title| update(dataset, title, options.clone())))
}

#[test]
fn of_writers_with_one_version_exactly_one_wins() {
    for seed in 0..5 {
        let store = MemoryStore::new();
        let created = block_on(create(&books(&store), "a")).unwrap();
        let outcomes = race_six_writers(&store, seed, &based_on(&created));
        let errors: Vec<_> = outcomes.iter().filter_map(|outcome| Some(outcome.as_ref().err()?.code())).collect();
        assert_eq!(errors, [ErrorCode::Conflict; 5]);
        assert!(has_no_leftovers(&store));
    }
}

#[test]
fn writers_without_a_version_all_land_in_one_order() {
    for seed in 0..4 {
        let store = MemoryStore::new();
        block_on(create(&books(&store), "a")).unwrap();
        assert!(race_six_writers(&store, seed, &UpdateOptions::default()).iter().all(Result::is_ok));
        let flora = block_on(history(&store, FLORA));
        assert_eq!(flora, block_on(history(&store, FAUNA)));
        assert_eq!((flora.split(' ').count(), flora.find('*')), (8, Some(flora.len() - 1)), "{flora}");
    }
}

#[test]
fn the_first_writers_of_a_dataset_do_not_wait_for_their_own_claims() {
    let store = MemoryStore::new();
    let faulty = FaultyStore::new(&store, |_| Delivery::Delayed(1)).like(Dialect::Fuseki);
    let dataset = &books(&faulty);
    let propose = async |title| {
        let (terms, quads) = edition(title);
        dataset.commit(Edits::put(&terms, &quads.into()), EDITOR, Mode::Propose).await.map(|_| Vec::new())
    };
    assert!(race(["a", "b"].into_iter().map(propose)).iter().all(Result::is_ok));
    assert!(faulty.requests.get() < 28, "{} requests", faulty.requests.get());
}

#[test]
fn a_writer_that_stalls_at_any_request_cannot_undo_the_one_that_overtook_it() {
    let mut overtaken = 0;
    for stall in 0..5 {
        let store = MemoryStore::new();
        let created = block_on(create(&books(&store), "a")).unwrap();
        let slow = FaultyStore::new(&store, |n| if n == stall { Delivery::Delayed(500) } else { Delivery::Answered });
        let writers = [(books(&slow), "slow"), (books(&store), "quick")];
        let outcomes = race(writers.iter().map(|(dataset, title)| update(dataset, title, based_on(&created))));
        assert_eq!(outcomes.iter().filter(|outcome| outcome.is_ok()).count(), 1, "stalled at request {stall}");
        let history = block_on(history(&store, FLORA));
        assert!(history == "slow: a slow*" || history == "quick: a quick*", "{history}");
        assert!(has_no_leftovers(&store));
        overtaken += usize::from(history.starts_with("quick"));
    }
    assert_eq!(overtaken, 3, "the quick writer wins until the slow one has committed");
}

#[test]
fn history_keeps_its_order_when_the_clock_runs_backwards() {
    block_on(async {
        let store = MemoryStore::new();
        create(&books(&store), "a").await.unwrap();
        for (title, now) in [("b", 1e12), ("c", 0.0), ("d", 1.8e12), ("e", -5.0)] {
            let clock = StoppedClock(now);
            update(&Dataset::open(&store, &clock, BOOKS).unwrap(), title, UpdateOptions::default()).await.unwrap();
        }
        assert_eq!(history(&store, FLORA).await, "e: a b c d e*");
    });
}

#[test]
fn a_long_history_costs_no_more_requests() {
    block_on(async {
        let store = MemoryStore::new();
        create(&books(&store), "a").await.unwrap();
        for _ in 0..20 {
            let faulty = FaultyStore::new(&store, |_| Delivery::Answered);
            let dataset = books(&faulty);
            update(&dataset, "b", UpdateOptions::default()).await.unwrap();
            assert_eq!(faulty.requests.take(), 5);
            dataset.read(FLORA).await.unwrap();
            assert_eq!(faulty.requests.take(), 1);
            dataset.revisions(FLORA, Page { limit: Some(5), before: None }).await.unwrap();
            assert_eq!(faulty.requests.take(), 1);
        }
    });
}
