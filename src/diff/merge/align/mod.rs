//! Relabels both sides of a merge, so that one label means one node in all three documents.
//!
//! A diff pairs blank nodes so that the fewest quads differ. A merge must know which node is which, since it carries
//! one side's edit over to the other's node. So it pairs by identity:
//!
//! 1. Connected components of blank nodes that are isomorphic in two documents.
//! 2. From each named subject downwards ([`walk`]), the [`siblings`] in each place: by unchanged content, then by key
//!    properties, then by statements that no sibling shares. The cells of a list follow its members ([`sequence`]).
//!    Reifiers are siblings if their triples have the same subject and predicate ([`triple_terms`]).
//!
//! A node that is still without a partner counts as removed or added. Where it may have been edited or moved instead,
//! an [`UncertainPair`] says so.

mod forest;
mod identities;
mod sequence;
mod siblings;
mod triple_terms;
mod walk;

use hashbrown::{HashMap, HashSet};

pub use forest::Content;
use forest::{Contents, Forest};
use identities::Identities;
pub use siblings::unambiguous;
use siblings::{MAX_COMPARISONS, Pair, pair_equal};
use triple_terms::Masked;
use walk::Walk;

use super::vocabulary::Vocabulary;
use crate::diff::matching::match_unchanged;
use crate::rdf::{Quad, TermId, Terms};

/// The results of [`align`], with nodes under their common labels.
pub struct Alignment {
    /// The content of the blank nodes in the base, ours and theirs.
    pub contents: [HashMap<TermId, Content>; 3],
    /// The common label of each blank node of the base, ours and theirs.
    labels: [HashMap<TermId, TermId>; 3],
    pub uncertain_pairs: Vec<UncertainPair>,
    pub budget_exhausted: bool,
}

impl Alignment {
    /// A term of the base (0), ours (1) or theirs (2), with the common labels.
    pub fn relabel(&self, terms: &mut Terms, document: usize, id: TermId) -> TermId {
        if !id.holds_blank() {
            return id;
        }
        terms.map_leaves(id, &mut |_, id| if id.is_blank() { self.labels[document][&id] } else { id })
    }
}

/// A side removed `old` and added `new`. They may be one node that was edited or moved.
pub struct UncertainPair {
    pub old: TermId,
    pub new: TermId,
}

/// Finds the common labels. The base keeps its labels.
pub fn align(
    terms: &mut Terms,
    vocabulary: &Vocabulary,
    documents: &[Vec<Quad>; 3],
    max_steps: Option<u64>,
) -> Alignment {
    let (known, budget_exhausted) = pair_components(terms, documents, max_steps);
    let mut contents = Contents::new();
    let forests = documents.each_ref().map(|quads| Forest::of(Masked::of(terms, quads), vocabulary, &mut contents));
    let walk = Walk::run(&forests, known);
    let labels = common_labels(terms, &forests, &walk);

    let mut uncertain_pairs = Vec::new();
    for side in 0..2 {
        let pairs = walk.lookalikes[side].iter().copied().chain(moves(&forests, &walk.nodes, side));
        let label = |node| labels[side + 1][&node];
        uncertain_pairs.extend(pairs.map(|(old, new)| UncertainPair { old, new: label(new) }));
    }
    let contents = [0, 1, 2]
        .map(|at| labels[at].iter().filter_map(|(&node, &label)| Some((label, forests[at].content(node)?))).collect());
    Alignment { contents, labels, uncertain_pairs, budget_exhausted }
}

/// Pairs the connected components that a side left unchanged, and then those that both changed in the same way. Also
/// returns whether the step budget ran out.
fn pair_components(terms: &Terms, documents: &[Vec<Quad>; 3], max_steps: Option<u64>) -> (Identities, bool) {
    let [base, ours, theirs] = documents
        .each_ref()
        .map(|quads| -> Vec<Quad> { quads.iter().copied().filter(|quad| !quad.is_ground()).collect() });
    let mut known = Identities::default();
    let unchanged = [&ours, &theirs].map(|side| match_unchanged(&base, side, terms, max_steps));
    known.add_pairs([&unchanged[0].pairs, &unchanged[1].pairs]);
    let [ours, theirs] = [(0, ours), (1, theirs)].map(|(side, mut quads)| {
        quads.retain(|&quad| terms.blank_nodes(quad).all(|node| known.is_unknown(side, node)));
        quads
    });
    let twins = match_unchanged(&ours, &theirs, terms, max_steps);
    known.add_twins(&twins.pairs);
    (known, unchanged.iter().chain([&twins]).any(|matching| matching.budget_exhausted))
}

/// The label of each blank node of each document. A new node keeps its own label, unless that is taken.
fn common_labels(terms: &mut Terms, forests: &[Forest<'_>; 3], walk: &Walk<'_>) -> [HashMap<TermId, TermId>; 3] {
    let mut labels: [HashMap<TermId, TermId>; 3] = Default::default();
    labels[0].extend(forests[0].nodes.iter().map(|&node| (node, node)));
    let mut taken: HashSet<TermId> = forests[0].nodes.iter().copied().collect();
    for (side, forest) in forests[1..].iter().enumerate() {
        for &node in &forest.nodes {
            let known = if forest.is_cell(node) { &walk.cells } else { &walk.nodes };
            let of_our_twin = known.twin(side, node).filter(|_| side == 1).map(|ours| labels[1][&ours]);
            let label = known.in_base(side, node).or(of_our_twin);
            let label = label.unwrap_or_else(|| if taken.insert(node) { node } else { terms.fresh_blank() });
            labels[side + 1].insert(node, label);
        }
    }
    labels
}

/// The nodes that a side may have moved: it has them unchanged in another place, or has a new node with the same key
/// below the same subject.
fn moves(forests: &[Forest<'_>; 3], known: &Identities, side: usize) -> Vec<Pair> {
    let (base, edited) = (&forests[0], &forests[side + 1]);
    let unpaired = |forest: &Forest<'_>, partner: &dyn Fn(TermId) -> Option<TermId>| -> Vec<_> {
        let nodes = forest.nodes.iter().copied().filter(|&node| partner(node).is_none() && !forest.is_cell(node));
        nodes.filter_map(|node| Some(((forest.root(node)?, forest.content(node)?), node))).collect()
    };
    let mut olds = unpaired(base, &|node| known.in_side(side, node));
    let mut news = unpaired(edited, &|node| known.in_base(side, node));
    let mut pairs = pair_equal(&olds, &news);

    // A node that both sides added is no evidence of what one of them did to an old node.
    let (moved_olds, moved_news): (HashSet<_>, HashSet<_>) = pairs.iter().copied().unzip();
    olds.retain(|(_, old)| !moved_olds.contains(old));
    news.retain(|(_, new)| !moved_news.contains(new) && known.is_unknown(side, *new));
    let anywhere = |nodes: &[((TermId, Content), TermId)]| -> Vec<_> {
        nodes.iter().map(|&((_, content), node)| (content, node)).collect()
    };
    pairs.extend(pair_equal(&anywhere(&olds), &anywhere(&news)));

    let mut by_key: HashMap<_, Vec<_>> = HashMap::new();
    for &((root, _), new) in &news {
        by_key.entry((root, edited.key(new))).or_default().push(new);
    }
    by_key.retain(|(_, key), _| !key.is_empty());
    for &((root, _), old) in &olds {
        let same_key = by_key.get(&(root, base.key(old))).into_iter().flatten();
        pairs.extend(same_key.take(MAX_COMPARISONS).map(|&new| (old, new)));
    }
    pairs
}
