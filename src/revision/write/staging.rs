//! Uploads a delta to temporary graphs, so that one small operation can commit it.
//!
//! Stores limit the size of an operation, and some keep the first operations of a request that fails. Neither matters
//! here, because nobody reads the staging graphs. Each subject is staged under a *placeholder* IRI, so that even a
//! query over the union of all graphs finds nothing new about it before the commit. Blank nodes have
//! [placeholders](super::placeholders) as objects too.
//!
//! A store may report success for an operation that it did not apply. So each operation inserts a numbered
//! *checkpoint*, and the commit is only sealed if every checkpoint is there.

use std::collections::{BTreeMap, HashMap, HashSet};

use oxrdf::vocab::rdf;
use oxrdf::{Literal, NamedNode, NamedOrBlankNode, Variable};

use super::placeholders::Placeholders;
use crate::revision::model::{ANNOTATES, Layout, child_iri, rcn};
use crate::revision::plan::{Clear, Delta, Target};
use crate::revision::read::{UntrackedDepth, loose_nodes};
use crate::revision::storage::quirks::literal_probe;
use crate::revision::storage::{Columns, DATA, chunked_inserts, insert, is_untracked, quad, triple_terms};
use crate::sparql::{
    Aggregate, Comparison, Expression, Node, Operation, Pattern, Projection, Quad, Select, Triple, var,
};

/// The most operations in one request, of those that carry no data.
const STEPS_PER_REQUEST: usize = 20;

/// How many staged triples one request removes, where a long update would hold up other writers.
const REMOVALS_PER_REQUEST: usize = 20_000;

/// The staging graphs of one write: one for each [`Target`], one for the ledger's own subjects, which need no
/// placeholders, and the *control graph*. That is named like the write, and lists what is to be removed, the
/// placeholders and the checkpoints.
pub struct Staging<'a> {
    pub layout: &'a Layout,
    pub write: &'a NamedNode,
}

/// How a delta gets into the staging graphs. It is empty for one that is not staged.
#[derive(Default)]
pub struct Upload {
    /// To be sent in order.
    pub requests: Vec<Vec<Operation>>,
    /// Leaves the last checkpoint, if all triples are still there. It runs just before the seal.
    pub recount: Option<Operation>,
    /// Matches once every checkpoint is there.
    pub is_complete: Vec<Pattern>,
}

impl Staging<'_> {
    fn graph(&self, target: Target) -> NamedNode {
        child_iri(self.write, target.name())
    }

    fn bookkeeping(&self) -> NamedNode {
        child_iri(self.write, "bookkeeping")
    }

    fn data_graphs(&self) -> Vec<NamedNode> {
        Target::ALL.map(|target| self.graph(target)).into_iter().chain([self.bookkeeping()]).collect()
    }

    /// A statement about the write in its control graph.
    fn control(&self, predicate: impl Into<Node>, object: impl Into<Node>) -> Quad {
        Triple::new(self.write, predicate, object).in_graph(self.write)
    }

    /// Matches a statement about the write in its control graph.
    fn has_control(&self, predicate: impl Into<Node>, object: impl Into<Node>) -> Pattern {
        quad(self.write, self.write, predicate, object)
    }

    /// Matches `subject` if the write clears `what` of it.
    pub fn cleared(&self, what: Clear, subject: Variable) -> Pattern {
        self.has_control(what.predicate(), subject)
    }

    /// Binds `columns` to each triple that is staged for `target`.
    pub fn staged(&self, target: Target, columns: Columns) -> Vec<Pattern> {
        let ([subject, predicate, object], placeholder) = (columns.variables(), var(format!("{}StandIn", columns.0)));
        let staged = quad(&self.graph(target), &placeholder, predicate, object);
        vec![quad(self.write, placeholder, rcn::STANDS_FOR, subject), staged]
    }

    /// Binds `columns` to each triple that is staged for the ledger as it is.
    pub fn staged_bookkeeping(&self, columns: Columns) -> Pattern {
        columns.in_graph(&self.bookkeeping())
    }

    pub fn upload(&self, delta: Delta, is_virtuoso: bool) -> Upload {
        let mut placeholders = Placeholders::new(self.write);
        let mut quads = Vec::new();
        let mut named = BTreeMap::new();
        for (target, triple) in delta.additions {
            let (subject, graph) = match triple.subject {
                NamedOrBlankNode::NamedNode(iri) if target == Target::Ledger => (iri.into(), self.bookkeeping()),
                NamedOrBlankNode::NamedNode(iri) => {
                    let number = named.len();
                    let placeholder =
                        named.entry(iri).or_insert_with(|| child_iri(self.write, &format!("named/{number}")));
                    (Node::from(&*placeholder), self.graph(target))
                }
                blank => (placeholders.staged(blank.into()), self.graph(target)),
            };
            quads.push(Triple::new(subject, triple.predicate, placeholders.staged(triple.object)).in_graph(graph));
        }
        let additions = quads.len();
        quads.extend(
            named.iter().map(|(iri, placeholder)| Triple::new(placeholder, rcn::STANDS_FOR, iri).in_graph(self.write)),
        );
        let [clears_live, clears_revisions] =
            [Clear::Listed, Clear::Revision].map(|it| delta.removals.contains_key(&it));
        for (what, subjects) in delta.removals {
            quads.extend(subjects.into_iter().map(|subject| self.control(what.predicate(), subject)));
        }
        quads.extend(placeholders.quads());

        let mut steps = placeholders.resolve(self.data_graphs());
        if clears_live {
            steps.push(self.clear_listed_nodes());
            steps.extend(delta.clears_loose.then(|| self.clear_loose_nodes(delta.untracked.nesting)));
            steps.extend(self.clear_untracked(delta.untracked));
        }
        if clears_revisions {
            steps.extend(self.clear_nodes_of_revisions());
        }
        let [additions, controls] = [&quads[..additions], &quads[additions..]].map(min_stored_count);
        let mut requests = chunked_inserts(quads, is_virtuoso);
        let mut checkpoints = 0;
        for operation in requests.iter_mut().flatten().chain(&mut steps) {
            checkpoints += 1;
            self.add_checkpoint(operation, checkpoints);
        }
        let inserts = checkpoints - steps.len();
        // The steps add to the control graph, so its triples are counted before they run.
        steps.insert(0, self.verify_count(checkpoints + 1, controls + inserts, std::slice::from_ref(self.write)));
        let mut steps = steps.chunks(STEPS_PER_REQUEST).map(<[_]>::to_vec);
        if let [only] = &mut requests[..] {
            only.extend(steps.next().unwrap_or_default());
        }
        requests.extend(steps);
        Upload {
            requests,
            recount: Some(self.verify_count(checkpoints + 2, additions, &self.data_graphs())),
            is_complete: at_least(checkpoints + 2, var("trace"), vec![self.has_control(rcn::STAGED, var("trace"))]),
        }
    }

    fn checkpoint(&self, number: usize) -> Quad {
        self.control(rcn::STAGED, child_iri(self.write, &format!("operation/{number}")))
    }

    /// Makes `operation` insert its checkpoint too, even if its pattern matches nothing.
    fn add_checkpoint(&self, operation: &mut Operation, number: usize) {
        match operation {
            Operation::InsertData(quads) => quads.push(self.checkpoint(number)),
            Operation::Modify { insert, patterns, .. } => {
                insert.push(self.checkpoint(number));
                let once = quad(&self.layout.claims, self.write, rcn::STATE, var("state"));
                *patterns = vec![Pattern::Union(vec![std::mem::take(patterns), vec![once]])];
            }
            Operation::DeleteData(_) | Operation::Drop(_) => {}
        }
    }

    /// Inserts the checkpoint `number` if `graphs` hold `least` triples or more.
    fn verify_count(&self, number: usize, least: usize, graphs: &[NamedNode]) -> Operation {
        let staged = graphs.iter().map(|graph| vec![DATA.in_graph(graph)]).collect();
        let patterns = at_least(least, DATA.subject(), vec![Pattern::Union(staged)]);
        insert(vec![self.checkpoint(number)], patterns)
    }

    fn clear_listed_nodes(&self) -> Operation {
        let listed = quad(&self.layout.ledger, var("list"), rcn::NODE, var("node"));
        let patterns = vec![self.has_control(rcn::CLEARS_LISTED, var("list")), listed];
        insert(vec![self.control(rcn::CLEARS_LIVE, var("node"))], patterns)
    }

    fn clear_loose_nodes(&self, nesting: usize) -> Operation {
        insert(
            vec![self.control(rcn::CLEARS_LIVE, var("node"))],
            loose_nodes::roots(self.layout, &var("node"), nesting),
        )
    }

    /// Marks the nodes of deleted revisions for removal. The ledger lists them, unless OSF wrote the revision. In that
    /// case only its blank statements are marked.
    fn clear_nodes_of_revisions(&self) -> [Operation; 2] {
        let Layout { ledger, revisions, .. } = self.layout;
        let cleared = || self.has_control(rcn::CLEARS_REVISION, var("revision"));
        let listed = |revision| quad(ledger, var("node"), rcn::NODE_OF, var(revision));
        let about = quad(revisions, var("node"), rdf::SUBJECT, var("revision"));
        let unlisted = vec![cleared(), about, is_blank("node"), Pattern::not_exists(vec![listed("other")])];
        let controls =
            || [rcn::CLEARS_REVISION, rcn::CLEARS_LEDGER].map(|predicate| self.control(predicate, var("node"))).into();
        [insert(controls(), unlisted), insert(controls(), vec![cleared(), listed("revision")])]
    }

    /// Marks the blank nodes that can be reached from what is removed, and then unmarks those that another record uses.
    fn clear_untracked(&self, untracked: UntrackedDepth) -> impl Iterator<Item = Operation> {
        let outwards = (0..untracked.depth).map(move |step| self.reach_untracked(step, untracked.nesting));
        outwards.chain((0..untracked.shared_depth).map(move |_| self.keep_shared_untracked(untracked.nesting)))
    }

    fn reach_untracked(&self, step: usize, nesting: usize) -> Operation {
        let reached =
            |step| if step == 0 { rcn::CLEARS_LIVE.into() } else { child_iri(self.write, &format!("step/{step}")) };
        let along = |link| vec![self.has_control(reached(step), var("from")), link, is_blank("node")];
        let mut branches = Vec::new();
        for graph in self.layout.live() {
            branches.push(along(quad(graph, var("from"), var("link"), var("node"))));
            // An annotation that the ledger lists goes with the record that lists it, which may be another.
            let annotations = ANNOTATES.map(|link| along(quad(graph, var("node"), link, var("from"))));
            branches.extend(
                annotations.map(|branch| [branch, vec![is_untracked(&self.layout.ledger, var("node"))]].concat()),
            );
            let terms = triple_terms::holding(&var("node"), nesting).into_iter();
            branches.extend(terms.map(|term| along(quad(graph, var("from"), var("link"), term))));
        }
        branches.extend(self.reifies(nesting).map(|reifies| {
            vec![
                reifies,
                self.has_control(reached(step), var("from")),
                is_blank("node"),
                is_untracked(&self.layout.ledger, var("node")),
            ]
        }));
        let marks = vec![self.control(reached(step + 1), var("node")), self.control(rcn::CLEARS_LIVE, var("node"))];
        insert(marks, vec![Pattern::Union(branches)])
    }

    /// `?node` as a reifier of a triple about `?from`, if the store is known to have triple terms.
    fn reifies(&self, nesting: usize) -> Option<Pattern> {
        let reifies = triple_terms::reifies(&var("node"), &var("from")).filter(|_| nesting > 0)?;
        Some(Pattern::graph(&self.layout.dataset, vec![reifies]))
    }

    fn keep_shared_untracked(&self, nesting: usize) -> Operation {
        let is_marked = || self.has_control(rcn::CLEARS_LIVE, var("node"));
        let needed = |[first, second]: [Pattern; 2]| {
            let stays = Pattern::not_exists(vec![self.has_control(rcn::CLEARS_LIVE, var("from"))]);
            vec![first, second, is_blank("node"), stays]
        };
        // What annotates a blank node that stays is needed too, unless it is nested in what goes.
        let stands_alone = |graph| {
            let is_nested = vec![
                quad(graph, var("parent"), var("nesting"), var("node")),
                Pattern::Filter(!Expression::one_of(var("nesting"), ANNOTATES)),
            ];
            vec![is_blank("from"), Pattern::not_exists(is_nested)]
        };
        let mut branches = Vec::new();
        for graph in self.layout.live() {
            branches.push(needed([is_marked(), quad(graph, var("from"), var("link"), var("node"))]));
            let annotations = ANNOTATES.map(|link| needed([is_marked(), quad(graph, var("node"), link, var("from"))]));
            branches.extend(annotations.map(|branch| [branch, stands_alone(graph)].concat()));
            let terms = triple_terms::holding(&var("node"), nesting).into_iter();
            branches.extend(terms.map(|term| needed([quad(graph, var("from"), var("link"), term), is_marked()])));
        }
        let reifies = self.reifies(nesting);
        branches.extend(reifies.map(|it| [needed([it, is_marked()]), stands_alone(&self.layout.dataset)].concat()));
        Operation::Modify {
            delete: vec![self.control(rcn::CLEARS_LIVE, var("node"))],
            insert: Vec::new(),
            patterns: vec![Pattern::Union(branches)],
        }
    }

    /// Operations that between them remove most of what `requests` stage, each in a short time.
    pub fn thinning(requests: &[Vec<Operation>]) -> Vec<Operation> {
        let mut sizes: HashMap<&Node, usize> = HashMap::new();
        for operation in requests.iter().flatten() {
            let Operation::InsertData(quads) = operation else { continue };
            quads.iter().filter_map(|quad| quad.graph.as_ref()).for_each(|graph| *sizes.entry(graph).or_default() += 1);
        }
        let thin = |(graph, size): (&Node, usize)| {
            let some = Select::new(DATA.variables(), vec![Pattern::graph(graph, vec![Pattern::Triple(DATA.triple())])]);
            let patterns = vec![Pattern::Select(Box::new(Select { limit: Some(REMOVALS_PER_REQUEST as u64), ..some }))];
            let removal =
                Operation::Modify { delete: vec![DATA.triple().in_graph(graph)], insert: Vec::new(), patterns };
            vec![removal; size / REMOVALS_PER_REQUEST]
        };
        sizes.into_iter().flat_map(thin).collect()
    }

    pub fn discard(&self) -> impl Iterator<Item = Operation> {
        self.graphs().map(Operation::Drop)
    }

    /// The control graph comes first, so that the checkpoints are dropped before the data that they vouch for.
    fn graphs(&self) -> impl Iterator<Item = NamedNode> {
        [self.write.clone()].into_iter().chain(self.data_graphs())
    }
}

/// Binds `?count` to the number of solutions of `patterns`, if that is `least` or more. Each binds `counted`.
fn at_least(least: usize, counted: Variable, patterns: Vec<Pattern>) -> Vec<Pattern> {
    let count = Projection::As(Expression::aggregate(Aggregate::Count, counted), var("count"));
    let is_enough = Expression::compare(var("count"), Comparison::GreaterOrEqual, Literal::from(least as u64));
    vec![Pattern::Select(Box::new(Select::new([count], patterns))), Pattern::Filter(is_enough)]
}

/// The fewest triples that a store can make of `quads`. It may take `1` and `01` for one value of a property.
fn min_stored_count(quads: &[Quad]) -> usize {
    let may_merge = |object: &Node| match object {
        Node::Iri(_) => false,
        Node::Literal(literal) => literal_probe::may_be_rewritten(literal.as_ref().into()),
        _ => true,
    };
    let mut distinct: HashMap<_, HashSet<_>> = HashMap::new();
    for Quad { triple: Triple { subject, predicate, object }, graph } in quads {
        distinct.entry((graph, subject, predicate)).or_default().extend((!may_merge(object)).then_some(object));
    }
    distinct.values().map(|objects| objects.len().max(1)).sum()
}

fn is_blank(variable: &str) -> Pattern {
    Pattern::Filter(Expression::call("isBlank", var(variable)))
}
