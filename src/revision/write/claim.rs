//! The triples by which one attempt at a write shows itself to other writers, and the operations on them.
//!
//! A conditional update is not a compare-and-swap: on many stores, two that run at once both see the old data. But if
//! two writers each get a triple into the store, and each then checks for the other's in a later request, at least one
//! sees the other. That triple is the *turn*. A commit is only sealed while its claim is the only one that has the turn,
//! and the claim keeps the turn until the commit has ended.
//!
//! On a store that runs one update at a time, a conditional update is enough. There a small write needs no turn: the store
//! itself checks what it has read, and gives it the next position.

use std::cell::Cell;

use oxrdf::{Literal, NamedNode};

use super::staging::Staging;
use crate::Result;
use crate::revision::model::{PLACE_PREFIX, internal_iri, place, random_token, rcn};
use crate::revision::storage::quirks::virtuoso;
use crate::revision::storage::{Connection, insert, quad, store_now};
use crate::sparql::{
    Aggregate, Comparison, Expression, Node, Operation, Pattern, Projection, Quad, Select, Triple, var,
};

/// The claim of one attempt, which need not be this writer's.
pub struct Claim<'a> {
    pub connection: &'a Connection<'a>,
    pub write: NamedNode,
    /// Whether there may be staging graphs. Dropping a graph is costly on some stores, even if it is not there.
    pub has_staged: Cell<bool>,
    pub is_queued: Cell<bool>,
    marks: Cell<u32>,
}

impl<'a> Claim<'a> {
    /// A claim that is not in the store yet. Each attempt has a new one, so that a closed claim is never reopened.
    pub fn new(connection: &'a Connection<'a>) -> Result<Self> {
        let write = internal_iri("write", &random_token()?);
        Ok(Self { connection, write, has_staged: Cell::new(false), is_queued: Cell::new(false), marks: Cell::new(0) })
    }

    /// The claim of another writer.
    pub fn of_rival(connection: &'a Connection<'a>, write: &NamedNode) -> Self {
        Self {
            connection,
            write: write.clone(),
            has_staged: Cell::new(true),
            is_queued: Cell::new(true),
            marks: Cell::new(0),
        }
    }

    pub fn staging(&self) -> Staging<'_> {
        Staging { layout: &self.connection.layout, write: &self.write }
    }

    pub fn quad(&self, predicate: impl Into<Node>, object: impl Into<Node>) -> Quad {
        Triple::new(&self.write, predicate, object).in_graph(&self.connection.layout.claims)
    }

    pub fn has(&self, predicate: impl Into<Node>, object: impl Into<Node>) -> Pattern {
        quad(&self.connection.layout.claims, &self.write, predicate, object)
    }

    /// Inserts the claim. The store notes in it where the journal ends, the receipts of earlier tries of the request
    /// `digest`, and how it spells `true`. The writer's first query then brings all that along.
    pub fn open(&self, lease: u32, digest: &str) -> Operation {
        let ledger = &self.connection.layout.ledger;
        let claim = vec![
            self.quad(rcn::STATE, rcn::OPEN),
            self.quad(rcn::LEASE, Literal::from(lease)),
            self.quad(rcn::SPELLING, Literal::from(true)),
            self.quad(rcn::ACTIVE, var("now")),
            self.quad(rcn::OPENED_AT, var("last")),
            self.quad(rcn::REPEATS, var("receipt")),
        ];
        let branches = vec![
            vec![store_now(var("now"))],
            vec![quad(ledger, rcn::JOURNAL, rcn::POSITION, var("last"))],
            vec![quad(ledger, var("receipt"), rcn::UNCONFIRMED, Literal::from(digest))],
        ];
        insert(claim, vec![Pattern::Union(branches)])
    }

    /// Raises the lease.
    pub fn renew(&self, lease: u32) -> Operation {
        Operation::InsertData(vec![self.quad(rcn::LEASE, Literal::from(lease))])
    }

    /// Notes the store's time in the claim, if that is still there.
    pub fn stamp(&self) -> Operation {
        let patterns = vec![self.has(rcn::SPELLING, var("spelling")), store_now(var("now"))];
        insert(vec![self.quad(rcn::ACTIVE, var("now"))], patterns)
    }

    /// Inserts a number that is higher than any before, and gives it. An answer that has the number is fresh.
    pub fn mark(&self) -> (Operation, u32) {
        self.marks.set(self.marks.get() + 1);
        (Operation::InsertData(vec![self.quad(rcn::MARK, Literal::from(self.marks.get()))]), self.marks.get())
    }

    /// Joins the queue, and takes the turn if nobody is ahead. Tickets go by the store's clock, so no writer's own clock
    /// can starve it.
    ///
    /// A claim that `blocks` needs the journal to stand still during its turn, so writes without a turn wait for it too.
    pub fn enqueue(&self, blocks: bool) -> [Operation; 2] {
        self.is_queued.set(true);
        let ticket = Expression::Call("CONCAT", vec![var("now").into(), Expression::string(self.write.as_str())]);
        let patterns =
            vec![self.has(rcn::STATE, rcn::OPEN), store_now(var("now")), Pattern::Bind(ticket, var("ticket"))];
        let triples = [self.quad(rcn::TICKET, var("ticket"))]
            .into_iter()
            .chain(blocks.then(|| self.quad(rcn::BLOCKS, rcn::JOURNAL)));
        [insert(triples.collect(), patterns), self.pass_turn()]
    }

    /// Gives the turn to the first claim in the queue, unless some claim has it.
    pub fn pass_turn(&self) -> Operation {
        let claims = &self.connection.layout.claims;
        // Virtuoso finds no least among plain literals unless they go through `STR`.
        let text = |name| Expression::call("STR", var(name));
        let lowest = Projection::As(Expression::aggregate(Aggregate::Min, text("ticket")), var("first"));
        let patterns = vec![
            Pattern::Select(Box::new(Select::new(
                [lowest],
                vec![quad(claims, var("any"), rcn::TICKET, var("ticket"))],
            ))),
            quad(claims, var("next"), rcn::TICKET, var("its")),
            store_now(var("now")),
            Pattern::Filter(Expression::equal(text("its"), var("first"))),
            Pattern::not_exists(vec![quad(claims, var("holder"), rcn::TURN, var("since"))]),
        ];
        insert(vec![Triple::new(var("next"), rcn::TURN, var("now")).in_graph(claims)], patterns)
    }

    /// Gives up the turn, and stays in the queue.
    pub fn yield_turn(&self) -> Operation {
        self.remove(rcn::TURN.into(), Vec::new())
    }

    /// Lets `step` commit at `position`, if the claim alone has the turn, the journal still ends at `last`, and the
    /// `conditions` hold.
    pub fn seal(&self, step: &NamedNode, last: u64, position: u64, mut conditions: Vec<Pattern>) -> Operation {
        let (claims, ledger) = (&self.connection.layout.claims, &self.connection.layout.ledger);
        conditions.insert(0, self.has(rcn::TURN, var("turn")));
        conditions.push(Pattern::not_exists(vec![
            quad(claims, var("holder"), rcn::TURN, var("since")),
            self.is_other("holder"),
        ]));
        if last == 0 {
            conditions.push(Pattern::not_exists(vec![quad(ledger, rcn::JOURNAL, rcn::POSITION, var("last"))]));
            conditions.push(Pattern::not_exists(vec![quad(claims, var("older"), rcn::CLAIMS, var("head"))]));
        } else {
            conditions.insert(0, quad(ledger, rcn::JOURNAL, rcn::POSITION, var("last")));
            conditions.push(virtuoso::is_number("last", last));
        }
        insert(self.sealing(step, Literal::from(position).into(), place(position).into()), conditions)
    }

    /// Lets `step` commit at the next position, if no step after `checked` has touched one of `keys`, no other claim
    /// blocks it, and the `conditions` hold. The store must run one update at a time.
    pub fn seal_without_turn(
        &self,
        step: &NamedNode,
        keys: &[&NamedNode],
        checked: u64,
        mut conditions: Vec<Pattern>,
    ) -> Operation {
        let (claims, ledger) = (&self.connection.layout.claims, &self.connection.layout.ledger);
        let next = Expression::Add(Box::new(var("last").into()), Box::new(Literal::from(1).into()));
        let place = [Expression::string(PLACE_PREFIX), Expression::call("STR", var("next"))];
        conditions.extend([
            quad(ledger, rcn::JOURNAL, rcn::POSITION, var("last")),
            Pattern::Bind(next, var("next")),
            Pattern::Bind(Expression::call("IRI", Expression::Call("CONCAT", place.into())), var("place")),
            Pattern::not_exists(vec![
                quad(claims, var("holder"), rcn::BLOCKS, rcn::JOURNAL),
                quad(claims, var("holder"), rcn::TURN, var("since")),
                self.is_other("holder"),
            ]),
        ]);
        for &key in keys {
            for link in
                [quad(ledger, key, rcn::LAST_WRITE, var("other")), quad(ledger, var("other"), rcn::TOUCHES, key)]
            {
                let is_later = Expression::compare(var("its"), Comparison::Greater, Literal::from(checked));
                let position = quad(ledger, var("other"), rcn::POSITION, var("its"));
                conditions.push(Pattern::not_exists(vec![link, position, Pattern::Filter(is_later)]));
            }
        }
        insert(self.sealing(step, var("next").into(), var("place").into()), conditions)
    }

    fn is_other(&self, claim: &str) -> Pattern {
        Pattern::Filter(Expression::compare(var(claim), Comparison::NotEqual, &self.write))
    }

    fn sealing(&self, step: &NamedNode, position: Node, place: Node) -> Vec<Quad> {
        vec![self.quad(rcn::SEALED, step), self.quad(rcn::SEALED_AT, position), self.quad(rcn::SEALED_FOR, place)]
    }

    /// If `step` has committed, leaves the queue and passes the turn on. A claim that `keeps_staging` stays, so that
    /// others can find its graphs if its writer dies.
    pub fn leave(&self, step: &NamedNode, keeps_staging: bool) -> Vec<Operation> {
        let committed = || vec![quad(&self.connection.layout.ledger, step, rcn::POSITION, var("position"))];
        let properties = if keeps_staging { vec![rcn::TICKET.into(), rcn::TURN.into()] } else { vec![var("p").into()] };
        properties.into_iter().map(|it| self.remove(it, committed())).chain([self.pass_turn()]).collect()
    }

    fn remove(&self, property: Node, mut conditions: Vec<Pattern>) -> Operation {
        conditions.push(self.has(&property, var("o")));
        Operation::Modify { delete: vec![self.quad(property, var("o"))], insert: Vec::new(), patterns: conditions }
    }

    /// Keeps the write's commit from starting.
    pub fn close(&self) -> Operation {
        Operation::DeleteData(vec![self.quad(rcn::STATE, rcn::OPEN)])
    }

    /// Removes the claim and all that was staged under it. No commit of it may be running.
    pub fn release(&self) -> Vec<Operation> {
        let mut operations = Vec::new();
        if self.has_staged.get() {
            operations.push(self.close());
            operations.extend(self.staging().discard());
        }
        operations.extend([self.remove(var("p").into(), Vec::new()), self.pass_turn()]);
        operations
    }
}
