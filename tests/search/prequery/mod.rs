//! The prequery, run on the in-memory store: which main resources it finds, and in which order.

mod comparisons;
mod conditions;
mod harness;
mod matching;
mod paging;
mod passes;
mod plain_rdf;
mod visibility;
