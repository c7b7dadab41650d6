//! The write protocol under faults and races, which a store in memory lets a test script exactly.
//! What each operation does is tested through the package, on every kind of store.
#![cfg(feature = "revision")]

mod busy;
mod changes;
mod dead_writers;
mod faults;
mod format_1;
mod harness;
mod migration;
mod races;
mod stored_format;
