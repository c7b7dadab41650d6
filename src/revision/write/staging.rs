//! Puts a change into graphs of its own, in pieces, so that one small operation can commit it.
//!
//! Stores limit the size of an operation, and some keep the first operations of a request that fails. Neither matters
//! here, as nobody reads the staging graphs. Each subject is staged under an IRI of the write's own, its *stand-in*, so
//! that even a query over the union of all graphs finds nothing new about it before the commit. A blank node cannot span
//! two operations, so it has a stand-in as an object too, and the store then puts a blank node in its place.
//!
//! A store may answer that all is well and not have applied an operation. So each leaves a numbered trace, and the
//! commit needs a *seal*, which the store only sets if every trace is there and no head has changed since it was read.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use oxrdf::vocab::{rdf, xsd};
use oxrdf::{BlankNode, Literal, NamedNode, NamedOrBlankNode, Term, Variable};

use super::change::{Change, Clear, Target};
use crate::revision::echo::may_be_rewritten;
use crate::revision::layout::{Layout, below};
use crate::revision::query::{Columns, DATA, quad};
use crate::revision::strays::Strays;
use crate::revision::vocab::{rcn, wsf};
use crate::sparql::{
    Aggregate, Comparison, Expression, Node, Operation, Pattern, Projection, Quad, Select, Triple, var,
};

/// The most triples in one operation. Virtuoso refuses about 1,500.
const PIECE_TRIPLES: usize = 500;
/// The bytes of literals at which an operation, and a request, is full.
const PIECE_BYTES: usize = 200_000;
/// The most operations in one request, if they carry data and if they do not.
const PIECES_PER_REQUEST: usize = 4;
const STEPS_PER_REQUEST: usize = 20;
/// TDB2 keeps the spelling of a decimal with more digits than this.
const MAX_ZEROS: usize = 15;

/// The staging graphs of one write. The graph named like the write holds its orders: what is to be removed.
pub struct Staging<'a> {
    pub layout: &'a Layout,
    pub write: &'a NamedNode,
}

impl Staging<'_> {
    fn graph(&self, target: Target) -> NamedNode {
        below(self.write, target.name())
    }

    fn stand_in(&self, label: &str) -> NamedNode {
        below(self.write, &format!("node/{label}"))
    }

    fn order(&self, predicate: impl Into<Node>, object: impl Into<Node>) -> Quad {
        Triple::new(self.write, predicate, object).in_graph(self.write)
    }

    fn ordered(&self, predicate: impl Into<Node>, object: impl Into<Node>) -> Pattern {
        quad(self.write, self.write, predicate, object)
    }

    /// The requests that stage `change`, to be sent in order, and the operations that then seal it.
    pub fn requests(&self, change: Change) -> (Vec<Vec<Operation>>, Vec<Operation>) {
        let mut stand_ins = BTreeSet::new();
        let mut staged = |term: Term| match term {
            Term::BlankNode(blank) => {
                let stand_in = self.stand_in(blank.as_str());
                stand_ins.insert(stand_in.clone());
                Node::from(stand_in)
            }
            term => term.into(),
        };
        let mut quads = Vec::new();
        let mut named = BTreeMap::new();
        for (target, triple) in change.additions {
            let subject = match triple.subject {
                NamedOrBlankNode::NamedNode(iri) => {
                    let number = named.len();
                    Node::from(&*named.entry(iri).or_insert_with(|| below(self.write, &format!("named/{number}"))))
                }
                blank => staged(blank.into()),
            };
            quads.push(Triple::new(subject, triple.predicate, staged(triple.object)).in_graph(self.graph(target)));
        }
        let additions = quads.len();
        quads.extend(
            named.iter().map(|(iri, stand_in)| Triple::new(stand_in, rcn::STANDS_FOR, iri).in_graph(self.write)),
        );
        let clears_revisions = change.orders.iter().any(|(order, _)| *order == rcn::CLEARS_REVISION);
        quads.extend(change.orders.into_iter().map(|(order, subject)| self.order(order, subject)));
        quads.extend(stand_ins.iter().map(|stand_in| self.order(rcn::STAND_IN, stand_in)));
        quads.extend(
            change.premises.iter().map(|(head, write)| Triple::new(head, rcn::FOLLOWS, write).in_graph(self.write)),
        );

        let mut steps = if stand_ins.is_empty() { Vec::new() } else { self.make_blank_nodes() };
        if change.live_removals > 0 {
            steps.push(self.clear_listed_nodes());
            steps.extend(self.clear_strays(change.strays));
        }
        if clears_revisions {
            steps.extend(self.clear_nodes_of_revisions());
        }
        let [additions, orders] = [&quads[..additions], &quads[additions..]].map(least_stored);
        let mut requests = in_pieces(quads);
        let mut traces = 0;
        for operation in requests.iter_mut().flatten().chain(&mut steps) {
            traces += 1;
            self.leave_trace(operation, traces);
        }
        let pieces = traces - steps.len();
        // The steps add to the orders, so those are counted first.
        steps.insert(0, self.tally(traces + 1, orders + pieces, std::slice::from_ref(self.write)));
        let mut steps = steps.chunks(STEPS_PER_REQUEST).map(<[_]>::to_vec);
        if let [only] = &mut requests[..] {
            only.extend(steps.next().unwrap_or_default());
        }
        requests.extend(steps);
        let staged = Target::ALL.map(|target| self.graph(target));
        (requests, vec![self.tally(traces + 2, additions, &staged), self.seal(traces + 2)])
    }

    fn trace(&self, number: usize) -> Quad {
        self.order(rcn::STAGED, below(self.write, &format!("operation/{number}")))
    }

    fn is_open(&self) -> Pattern {
        quad(&self.layout.claims, self.write, rcn::STATE, rcn::OPEN)
    }

    /// Has `operation` insert its trace too, even if its pattern matches nothing.
    fn leave_trace(&self, operation: &mut Operation, number: usize) {
        match operation {
            Operation::InsertData(quads) => quads.push(self.trace(number)),
            Operation::Modify { insert, patterns, .. } => {
                insert.push(self.trace(number));
                let once = quad(&self.layout.claims, self.write, rcn::STATE, var("state"));
                *patterns = vec![Pattern::Union(vec![std::mem::take(patterns), vec![once]])];
            }
            Operation::DeleteData(_) | Operation::Drop(_) => {}
        }
    }

    /// Leaves the trace `number` if `graphs` hold `least` triples or more.
    fn tally(&self, number: usize, least: usize, graphs: &[NamedNode]) -> Operation {
        let staged = graphs.iter().map(|graph| vec![DATA.in_graph(graph)]).collect();
        let patterns = at_least(least, DATA.subject(), vec![Pattern::Union(staged)]);
        insert(vec![self.trace(number)], patterns)
    }

    /// Seals the write if it has left all its `traces`, and no other has replaced a head that it read.
    fn seal(&self, traces: usize) -> Operation {
        let mut patterns = at_least(traces, var("trace"), vec![self.ordered(rcn::STAGED, var("trace"))]);
        patterns.push(Pattern::not_exists(vec![
            quad(self.write, var("head"), rcn::FOLLOWS, var("read")),
            quad(&self.layout.ledger, var("head"), rcn::LAST_WRITE, var("last")),
            Pattern::not_exists(vec![quad(self.write, var("head"), rcn::FOLLOWS, var("last"))]),
        ]));
        insert(vec![self.order(rcn::SEALED, var("count"))], patterns)
    }

    fn make_blank_nodes(&self) -> Vec<Operation> {
        let blank = Triple::new(var("standIn"), rcn::STANDS_FOR, BlankNode::new_unchecked("new")).in_graph(self.write);
        let make = insert(vec![blank], vec![self.ordered(rcn::STAND_IN, var("standIn"))]);
        let [subject, predicate, object] = DATA.variables();
        let replace = Target::ALL.map(|target| self.graph(target)).map(|graph| Operation::Modify {
            delete: vec![DATA.triple().in_graph(&graph)],
            insert: vec![Triple::new(&subject, &predicate, var("blank")).in_graph(&graph)],
            patterns: vec![quad(self.write, &object, rcn::STANDS_FOR, var("blank")), DATA.in_graph(&graph)],
        });
        [make].into_iter().chain(replace).collect()
    }

    fn clear_listed_nodes(&self) -> Operation {
        let listed = quad(&self.layout.ledger, var("list"), rcn::NODE, var("node"));
        let patterns = vec![self.ordered(rcn::CLEARS_LISTED, var("list")), listed];
        insert(vec![self.order(rcn::CLEARS_LIVE, var("node"))], patterns)
    }

    /// The ledger lists the nodes of a revision, unless OSF wrote it. Then they are blank statements, if any.
    fn clear_nodes_of_revisions(&self) -> [Operation; 2] {
        let Layout { ledger, revisions, .. } = self.layout;
        let ordered = || self.ordered(rcn::CLEARS_REVISION, var("revision"));
        let listed = |revision| quad(ledger, var("node"), rcn::NODE_OF, var(revision));
        let about = quad(revisions, var("node"), rdf::SUBJECT, var("revision"));
        let unlisted = vec![ordered(), about, is_blank("node"), Pattern::not_exists(vec![listed("other")])];
        let orders = || [rcn::CLEARS_REVISION, rcn::CLEARS_LEDGER].map(|order| self.order(order, var("node"))).into();
        [insert(orders(), unlisted), insert(orders(), vec![ordered(), listed("revision")])]
    }

    /// Walks out from what is cleared to the blank nodes beyond, and then spares those that another record needs.
    fn clear_strays(&self, strays: Strays) -> impl Iterator<Item = Operation> {
        let outwards = (0..strays.depth).map(|step| self.reach_strays(step));
        outwards.chain((0..strays.shared_depth).map(|_| self.spare_shared_strays()))
    }

    fn reach_strays(&self, step: usize) -> Operation {
        let reached =
            |step| if step == 0 { rcn::CLEARS_LIVE.into() } else { below(self.write, &format!("step/{step}")) };
        let links = self.layout.live().into_iter().flat_map(|graph| {
            [quad(graph, var("from"), var("link"), var("node")), quad(graph, var("node"), rdf::SUBJECT, var("from"))]
        });
        let branches = links.map(|link| vec![self.ordered(reached(step), var("from")), link, is_blank("node")]);
        let marks = vec![self.order(reached(step + 1), var("node")), self.order(rcn::CLEARS_LIVE, var("node"))];
        insert(marks, vec![Pattern::Union(branches.collect())])
    }

    fn spare_shared_strays(&self) -> Operation {
        let needed_in = |graph| {
            vec![
                self.ordered(rcn::CLEARS_LIVE, var("node")),
                quad(graph, var("from"), var("link"), var("node")),
                is_blank("node"),
                Pattern::not_exists(vec![self.ordered(rcn::CLEARS_LIVE, var("from"))]),
            ]
        };
        Operation::Modify {
            delete: vec![self.order(rcn::CLEARS_LIVE, var("node"))],
            insert: Vec::new(),
            patterns: vec![Pattern::Union(self.layout.live().map(needed_in).into())],
        }
    }

    /// The one operation that makes the staged change take effect, provided that it is sealed and its claim is open.
    /// It closes the claim, so it takes effect at most once however often it is delivered.
    pub fn commit(&self, pads_decimals: bool) -> Operation {
        let layout = self.layout;
        let (mut delete, mut insert, mut branches) = (Vec::new(), Vec::new(), Vec::new());
        let removals = [
            (Clear::Live, &layout.dataset, Columns("oldBody")),
            (Clear::Live, &layout.reifications, Columns("oldReification")),
            (Clear::Status, &layout.revisions, Columns("oldStatus")),
            (Clear::Revision, &layout.revisions, Columns("oldRevision")),
            (Clear::Ledger, &layout.ledger, Columns("oldEntry")),
        ];
        for (what, graph, columns) in removals {
            let mut old = columns.triple();
            if let Clear::Status = what {
                old.predicate = wsf::REVISION_STATUS.into();
            }
            let found = Pattern::graph(graph, vec![Pattern::Triple(old.clone())]);
            let ordered = self.ordered(what.order(), columns.subject());
            if pads_decimals && matches!(what, Clear::Live | Clear::Revision) {
                branches.push(padded_decimals(ordered.clone(), graph, columns));
            }
            branches.push(vec![ordered, found]);
            delete.push(old.in_graph(graph));
        }
        for target in Target::ALL {
            let columns = Columns(target.name());
            let ([subject, predicate, object], stand_in) = (columns.variables(), var(format!("{}StandIn", columns.0)));
            let staged = quad(&self.graph(target), &stand_in, predicate, object);
            branches.push(vec![quad(self.write, stand_in, rcn::STANDS_FOR, subject), staged]);
            insert.push(columns.triple().in_graph(target.graph(layout)));
        }
        branches.push(vec![quad(&layout.claims, self.write, rcn::STATE, var("state"))]);
        delete.push(Triple::new(self.write, rcn::STATE, var("state")).in_graph(&layout.claims));
        let is_sealed = self.ordered(rcn::SEALED, var("seal"));
        Operation::Modify { delete, insert, patterns: vec![self.is_open(), is_sealed, Pattern::Union(branches)] }
    }

    pub fn discard(&self) -> impl Iterator<Item = Operation> {
        self.graphs().map(Operation::Drop)
    }

    /// The one with the seal is first, so that no seal outlasts what it vouches for.
    fn graphs(&self) -> impl Iterator<Item = NamedNode> {
        [self.write.clone()].into_iter().chain(Target::ALL.map(|target| self.graph(target)))
    }
}

/// Binds `?count` to the number of solutions of `patterns`, if that is `least` or more. Each binds `counted`.
fn at_least(least: usize, counted: Variable, patterns: Vec<Pattern>) -> Vec<Pattern> {
    let count = Projection::As(Expression::aggregate(Aggregate::Count, counted), var("count"));
    let is_enough = Expression::compare(var("count"), Comparison::GreaterOrEqual, Literal::from(least as u64));
    vec![Pattern::Select(Box::new(Select::new([count], patterns))), Pattern::Filter(is_enough)]
}

/// The fewest triples that a store can make of `quads`. It may take `1` and `01` for one value of a property.
fn least_stored(quads: &[Quad]) -> usize {
    let may_merge = |object: &Node| matches!(object, Node::Literal(it) if may_be_rewritten(it.as_ref().into()));
    let mut distinct: HashMap<_, HashSet<_>> = HashMap::new();
    for Quad { triple: Triple { subject, predicate, object }, graph } in quads {
        distinct.entry((graph, subject, predicate)).or_default().extend((!may_merge(object)).then_some(object));
    }
    distinct.values().map(|objects| objects.len().max(1)).sum()
}

/// The decimals of the `ordered` subjects, with each number of trailing zeros.
///
/// TDB2 gives `1.50` back as `1.5`, and then finds no `1.5` to delete. What a commit has copied is spelt as it is given
/// back, but what was loaded by other means need not be.
fn padded_decimals(ordered: Pattern, graph: &NamedNode, columns: Columns) -> Vec<Pattern> {
    let [subject, predicate, object] = columns.variables();
    let text = || Expression::call("STR", var("decimal"));
    let whole_part = Expression::Call("STRBEFORE", vec![text(), Literal::from(".").into()]);
    let padded = Expression::Call("CONCAT", vec![text(), var("zeros").into()]);
    let spelling = Expression::Call("IF", vec![Expression::equal(var("zeros"), Literal::from("")), whole_part, padded]);
    let is_decimal = Expression::equal(Expression::call("DATATYPE", var("decimal")), xsd::DECIMAL);
    vec![
        Pattern::Group(vec![ordered, quad(graph, subject, predicate, var("decimal")), Pattern::Filter(is_decimal)]),
        Pattern::values(var("zeros"), (0..=MAX_ZEROS).map(|count| Literal::from("0".repeat(count)))),
        Pattern::Bind(Expression::Call("STRDT", vec![spelling, xsd::DECIMAL.into()]), object),
    ]
}

fn insert(insert: Vec<Quad>, patterns: Vec<Pattern>) -> Operation {
    Operation::Modify { delete: Vec::new(), insert, patterns }
}

fn is_blank(variable: &str) -> Pattern {
    Pattern::Filter(Expression::call("isBlank", var(variable)))
}

/// Requests that insert `quads`, each small enough for any store.
pub fn in_pieces(quads: Vec<Quad>) -> Vec<Vec<Operation>> {
    let mut requests: Vec<Vec<Quad>> = Vec::new();
    let mut bytes = 0;
    for quad in quads {
        let size = if let Node::Literal(literal) = &quad.triple.object { literal.value().len() } else { 0 };
        bytes += size;
        match requests.last_mut() {
            Some(request) if request.len() < PIECE_TRIPLES * PIECES_PER_REQUEST && bytes < PIECE_BYTES => {
                request.push(quad);
            }
            _ => {
                requests.push(vec![quad]);
                bytes = size;
            }
        }
    }
    let operations =
        |quads: Vec<Quad>| quads.chunks(PIECE_TRIPLES).map(|it| Operation::InsertData(it.into())).collect();
    requests.into_iter().map(operations).collect()
}
