//! Finds the *loose* nodes of a dataset: rootless nodes that were loaded straight into its graph, and so have no home.

use oxrdf::{NamedNode, Triple, Variable};

use super::untracked_nodes::{UntrackedDepth, triples_of_nodes};
use crate::revision::model::triple_term::nested;
use crate::revision::model::{ANNOTATES, Extent, Layout, REIFIES, Record, TripleSet, as_node};
use crate::revision::storage::{Connection, DATA, is_untracked, quad, triple_terms};
use crate::sparql::{Comparison, Expression, Pattern, Select, var};
use crate::{Error, Result};

/// The loose nodes, with all that hangs from them.
#[derive(Default)]
pub struct Loose {
    /// Their labels are like those of a record, and are no record's.
    pub triples: Vec<Triple>,
    pub depth: UntrackedDepth,
    /// The IRIs of the reifiers and statements among them.
    pub named: Vec<NamedNode>,
}

/// Binds `node` to each blank node of the dataset that no record lists, nothing links to, and that annotates nothing,
/// and to each such reifier with an IRI, whatever links to it. `nesting` is how deep the dataset's triple terms nest.
pub fn roots(layout: &Layout, node: &Variable, nesting: usize) -> Vec<Pattern> {
    let blank = blank_roots(layout, node);
    let Some(reifies) = triple_terms::reifies(node, &var("source")).filter(|_| nesting > 0) else { return blank };
    let in_dataset = |pattern| Pattern::graph(&layout.dataset, vec![pattern]);
    let mut named = triple_terms::reifiers(&layout.dataset, node, &var("reified"));
    named.extend([Pattern::Filter(Expression::call("isIRI", node)), is_untracked(&layout.ledger, node)]);
    let mut patterns = vec![Pattern::Union(vec![blank, named])];

    let is_linked = |to| {
        let is_blank = Expression::call("isBlank", var(to));
        Expression::And(vec![
            is_blank,
            Expression::Exists(vec![quad(&layout.dataset, var("from"), var("by"), var(to))]),
        ])
    };
    let is_described = Expression::Exists(vec![quad(&layout.dataset, var("source"), var("anyP"), var("anyO"))]);
    let has_source = Expression::Or(vec![is_described, is_linked("source")]);
    patterns.push(Pattern::Minus(vec![in_dataset(reifies), Pattern::Filter(has_source)]));
    for (at, term) in triple_terms::holding(node, nesting).into_iter().enumerate() {
        let holds = Pattern::triple(var("holder"), var("nesting"), term);
        let mut nests = vec![Expression::call("isBlank", node)];
        if at == 0 {
            // A reifier hangs from its triple's subject, unless it hangs from something else.
            let is_other = Expression::compare(var("nesting"), Comparison::NotEqual, REIFIES);
            nests.push(Expression::Or(vec![is_other, is_linked("holder")]));
        }
        let graphs = layout.live().map(|graph| vec![Pattern::graph(graph, vec![holds.clone()])]);
        patterns.push(Pattern::Minus(vec![Pattern::Union(graphs.into()), Pattern::Filter(Expression::And(nests))]));
    }
    patterns
}

/// The blank [`roots`], as far as SPARQL 1.1 can tell.
fn blank_roots(layout: &Layout, node: &Variable) -> Vec<Pattern> {
    let is_blank = Pattern::Filter(Expression::call("isBlank", node));
    let blank = Select::new([node.clone()], vec![quad(&layout.dataset, node, var("anyP"), var("anyO")), is_blank]);
    let mut patterns =
        vec![Pattern::Select(Box::new(Select { distinct: true, ..blank })), is_untracked(&layout.ledger, node)];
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
    Ok(find(connection).await?.is_some())
}

/// If there are loose nodes, how deep the dataset's triple terms nest.
async fn find(connection: &Connection<'_>) -> Result<Option<usize>> {
    let (layout, root) = (&connection.layout, var("root"));
    let has_root = async |branches| {
        let solutions = connection.select([root.clone()], branches).await?;
        Ok::<_, Error>(solutions.iter().any(|row| row.get("root").is_some()))
    };
    let reifiers =
        [triple_terms::reifiers(&layout.dataset, &root, &var("reified")), vec![is_untracked(&layout.ledger, &root)]];
    if !has_root(vec![blank_roots(layout, &root), reifiers.concat()]).await? {
        return Ok(None);
    }
    let [_, _, object] = DATA.variables();
    let branches = layout.live().map(|it| vec![DATA.in_graph(it), Pattern::Filter(triple_terms::is_triple(&object))]);
    let solutions = connection.select([object.clone()], branches.into()).await?;
    let nesting = solutions.iter().filter_map(|row| Some(nested(row.get(object.as_str())?).count())).max().unwrap_or(0);
    Ok((nesting == 0 || has_root(vec![roots(layout, &root, nesting)]).await?).then_some(nesting))
}

pub async fn read(connection: &Connection<'_>) -> Result<Loose> {
    let Some(nesting) = find(connection).await? else { return Ok(Loose::default()) };
    // Blank labels hold only within one answer, so it has the roots again, and every triple that they may reach.
    let layout = &connection.layout;
    let mut branches = vec![roots(layout, &var("root"), nesting)];
    branches.extend(layout.live().into_iter().flat_map(triples_of_nodes));
    let solutions = connection.select(DATA.variables().into_iter().chain([var("root")]), branches).await?;
    let live = DATA.read(&solutions);
    let roots: Vec<_> = solutions.iter().filter_map(|row| live.place(as_node(row.get("root")?)?.as_ref())).collect();
    Ok(gather(&live, &Extent::new(&live, None, &roots, &|_| true), &layout.ledger))
}

fn gather(live: &TripleSet, extent: &Extent, scope: &NamedNode) -> Loose {
    let nodes = live.nodes();
    let record = Record::gather(scope, extent, &mut |place| (nodes[place].name.clone(), nodes[place].triples.clone()));
    Loose {
        depth: UntrackedDepth::of(&record, live),
        named: record.named_statements().cloned().collect(),
        triples: record.labelled(scope).triples().cloned().collect(),
    }
}
