//! A store that is too busy for one request of a write, and says when to come back.

use std::cell::Cell;

use pollster::block_on;
use recension::revision::Dataset;
use recension::store::{BoxFuture, Clock, MemoryStore};

use crate::harness::*;

/// A clock that moves only while it is slept on.
#[derive(Default)]
struct Slept(Cell<u32>);

impl Clock for Slept {
    fn now(&self) -> f64 {
        self.0.get().into()
    }

    fn sleep(&self, milliseconds: u32) -> BoxFuture<'_, ()> {
        Box::pin(async move { self.0.set(self.0.get() + milliseconds) })
    }
}

#[test]
fn a_write_sends_nothing_until_the_store_has_had_its_pause() {
    const PAUSE: u32 = 5000;
    let run = |busy: usize| {
        let (store, clock) = (MemoryStore::new(), Slept::default());
        let connection = Connection::new(&store, |n| {
            assert!(n <= busy || clock.0.get() >= PAUSE, "request {n} came too soon after request {busy}");
            if n == busy { Fate::TurnedAway(PAUSE) } else { Fate::Answered }
        });
        block_on(create(&Dataset::open(&connection, &clock, BOOKS).unwrap(), "a")).unwrap();
        assert!(clock.0.get() < 2 * PAUSE, "it paused twice for request {busy}");
        assert_eq!(block_on(story(&store, FLORA)), "a:");
        assert!(is_tidy(&store));
        connection.requests.get()
    };
    for busy in 0..run(usize::MAX) {
        run(busy);
    }
}

#[test]
fn a_write_gives_up_on_a_store_that_asks_for_an_hour() {
    let (store, clock) = (MemoryStore::new(), Slept::default());
    let connection = Connection::new(&store, |_| Fate::TurnedAway(3_600_000));
    let error = block_on(create(&Dataset::open(&connection, &clock, BOOKS).unwrap(), "a")).unwrap_err();
    assert_eq!((error.status(), clock.0.get()), (Some(429), 0));
    assert_eq!(connection.requests.get(), 2, "the claim, and its withdrawal");
}
