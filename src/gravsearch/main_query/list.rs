//! The query for a list, or for one of its nodes.

use oxrdf::NamedNodeRef;

use crate::gravsearch::vocab::kb;
use crate::sparql::{Construct, Pattern, Triple, var};

/// Every triple of `node` and, if the list `is_whole`, of the nodes whose root it is.
pub(in crate::gravsearch) fn build(node: NamedNodeRef<'_>, is_whole: bool) -> Construct {
    let fetched = Triple::new(var("s"), var("p"), var("o"));
    let fetch = |nodes| vec![nodes, Pattern::Triple(fetched.clone())];
    let mut branches = vec![fetch(Pattern::values(var("s"), [node]))];
    if is_whole {
        branches.push(fetch(Pattern::triple(var("s"), kb::HAS_ROOT_NODE, node)));
    }
    Construct { template: vec![fetched], patterns: vec![Pattern::Union(branches)], ..Construct::default() }
}
