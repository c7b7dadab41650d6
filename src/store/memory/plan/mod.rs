//! Plans a graph pattern, so that `spareval` answers it with look-ups in the indexes.
//!
//! `spareval`'s own optimiser knows nothing of the data, cannot move a join past an `OPTIONAL` or a `BIND`, and
//! leaves the patterns of `EXISTS` unordered. So it is turned off, and each pattern goes through three stages:
//!
//! 1. `analyse` flattens it into a `Group` of steps, and notes which variables each step binds and reads.
//! 2. `order` puts the steps in the order that `estimate` says gives the fewest rows, among those that mean the same.
//! 3. `emit` writes them as a chain in which each step is evaluated with the bindings of those before it.

mod analyse;
mod chains;
mod emit;
mod estimate;
mod exact;
mod group;
mod modifiers;
mod order;
mod triples;
mod variables;

use oxrdf::Term;
use spargebra::algebra::GraphPattern;

use super::contents::Contents;
use crate::Result;
use analyse::Analysis;
use emit::Emitter;
use variables::Variables;

/// Rewrites `pattern`, and gives the members of the sets that it then refers to.
pub fn plan(contents: &Contents, pattern: &mut GraphPattern) -> Result<Vec<Vec<Term>>> {
    let mut analysis = Analysis::default();
    let group = analysis.group(std::mem::take(pattern), &None)?;
    let mut emitter = Emitter::new(contents, analysis);
    *pattern = emitter.group(group, &Variables::default())?;
    Ok(emitter.sets)
}
