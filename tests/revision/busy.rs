//! A store that is too busy for one request of a write, and says when to come back.

use pollster::block_on;
use recension::revision::Dataset;
use recension::store::MemoryStore;

use crate::harness::*;

#[test]
fn a_write_sends_nothing_until_the_store_has_had_its_pause() {
    const PAUSE: u32 = 5000;
    let run = |busy: usize| {
        let (store, clock) = (MemoryStore::new(), SleepClock::default());
        let faulty = FaultyStore::new(&store, |n| {
            assert!(n <= busy || clock.0.get() >= PAUSE, "request {n} came too soon after request {busy}");
            if n == busy { Delivery::Busy(PAUSE) } else { Delivery::Answered }
        });
        block_on(create(&Dataset::open(&faulty, &clock, BOOKS).unwrap(), "a")).unwrap();
        assert!(clock.0.get() < 2 * PAUSE, "it paused twice for request {busy}");
        assert_eq!(block_on(history(&store, FLORA)), "a:");
        assert!(has_no_leftovers(&store));
        faulty.requests.get()
    };
    for busy in 0..run(usize::MAX) {
        run(busy);
    }
}

#[test]
fn a_write_gives_up_on_a_store_that_asks_for_an_hour() {
    let (store, clock) = (MemoryStore::new(), SleepClock::default());
    let faulty = FaultyStore::new(&store, |_| Delivery::Busy(3_600_000));
    let error = block_on(create(&Dataset::open(&faulty, &clock, BOOKS).unwrap(), "a")).unwrap_err();
    assert_eq!((error.status(), clock.0.get()), (Some(429), 0));
    assert_eq!(faulty.requests.get(), 2, "the claim, and its withdrawal");
}
