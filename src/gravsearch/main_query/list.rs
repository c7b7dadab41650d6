//! The query for a list, or for one of its nodes.

use oxrdf::NamedNodeRef;

use crate::gravsearch::vocab::kb;
use crate::sparql::{Construct, Pattern, Triple, var};

/// Fetches every triple of `node`, and `with_descendants` also those of the nodes whose root it is.
pub(in crate::gravsearch) fn build(node: NamedNodeRef<'_>, with_descendants: bool) -> Construct {
    let fetched = Triple::new(var("s"), var("p"), var("o"));
    let fetch = |nodes| vec![nodes, Pattern::Triple(fetched.clone())];
    let mut branches = vec![fetch(Pattern::values(var("s"), [node]))];
    if with_descendants {
        branches.push(fetch(Pattern::triple(var("s"), kb::HAS_ROOT_NODE, node)));
    }
    Construct { template: vec![fetched], patterns: vec![Pattern::Union(branches)], ..Construct::default() }
}
