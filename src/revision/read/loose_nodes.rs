//! Finds the *loose* nodes of a dataset: rootless nodes that were loaded straight into its graph, and so have no home.

use oxrdf::{NamedNode, Triple, Variable};

use super::untracked_nodes::UntrackedDepth;
use crate::Result;
use crate::revision::model::{ANNOTATES, Extent, Layout, Record, TripleSet, as_node, rcn};
use crate::revision::storage::{Connection, DATA, quad};
use crate::sparql::{Expression, Pattern, Select, var};

/// The loose nodes, with all that hangs from them.
#[derive(Default)]
pub struct Loose {
    /// Their labels are like those of a record, and are no record's.
    pub triples: Vec<Triple>,
    pub depth: UntrackedDepth,
}

/// Binds `node` to each blank node of the dataset that no record lists, nothing links to, and that annotates nothing.
pub fn roots(layout: &Layout, node: &Variable) -> Vec<Pattern> {
    let is_blank = Pattern::Filter(Expression::call("isBlank", node));
    let blank = Select::new([node.clone()], vec![quad(&layout.dataset, node, var("anyP"), var("anyO")), is_blank]);
    let mut patterns = vec![
        Pattern::Select(Box::new(Select { distinct: true, ..blank })),
        Pattern::not_exists(vec![quad(&layout.ledger, var("anyList"), rcn::NODE, node)]),
    ];
    for graph in layout.live() {
        let is_nesting = Pattern::Filter(!Expression::one_of(var("nesting"), ANNOTATES));
        patterns.push(Pattern::not_exists(vec![quad(graph, var("parent"), var("nesting"), node), is_nesting]));
    }
    for link in ANNOTATES {
        let described = quad(&layout.dataset, var("source"), var("sourceP"), var("sourceO"));
        patterns.push(Pattern::not_exists(vec![quad(&layout.dataset, node, link, var("source")), described]));
    }
    patterns
}

pub async fn exist(connection: &Connection<'_>) -> Result<bool> {
    let solutions = connection.select([var("root")], vec![roots(&connection.layout, &var("root"))]).await?;
    Ok(solutions.iter().any(|row| row.get("root").is_some()))
}

pub async fn read(connection: &Connection<'_>) -> Result<Loose> {
    if !exist(connection).await? {
        return Ok(Loose::default());
    }
    // Blank labels hold only within one answer, so it has the roots again, and every triple that has a blank node.
    let layout = &connection.layout;
    let [subject, _, object] = DATA.variables();
    let has_blank = Expression::Or(vec![Expression::call("isBlank", subject), Expression::call("isBlank", object)]);
    let mut branches = vec![roots(layout, &var("root"))];
    branches.extend(layout.live().map(|graph| vec![DATA.in_graph(graph), Pattern::Filter(has_blank.clone())]));
    let solutions = connection.select(DATA.variables().into_iter().chain([var("root")]), branches).await?;
    let live = DATA.read(&solutions);
    let roots: Vec<_> = solutions.iter().filter_map(|row| live.place(as_node(row.get("root")?)?.as_ref())).collect();
    Ok(gather(&live, &Extent::new(&live, None, &roots, &|_| true), &layout.ledger))
}

fn gather(live: &TripleSet, extent: &Extent, scope: &NamedNode) -> Loose {
    let nodes = live.nodes();
    let record = Record::gather(scope, extent, &mut |place| (nodes[place].name.clone(), nodes[place].triples.clone()));
    Loose { depth: UntrackedDepth::of(&record, live), triples: record.labelled(scope).triples().cloned().collect() }
}
