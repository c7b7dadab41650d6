//! Both documents as statements whose values stand alone: blank nodes, lists and annotations are folded into them.
//!
//! Two values are equal exactly when they say the same, so no labels of blank nodes are needed. The exception is a node
//! that cannot be written in place, such as one in a cycle. It becomes [`Value::Unnamed`] and is a subject of its own.

mod fold;
mod standalone;
mod value;
mod version;

pub use fold::Model;
pub use value::{Role, Statement, Structure, Structures, Value, hash_of};
pub use version::Version;

/// The index of each document in a pair.
pub const BEFORE: usize = 0;
pub const AFTER: usize = 1;
