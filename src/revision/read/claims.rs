//! Reads the claims of the writes that are under way, and with them what a writer must know of the journal.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use oxrdf::{Literal, NamedNode, NamedOrBlankNode};

use crate::Result;
use crate::revision::model::{Layout, Time, TripleSet, as_iri, rcn};
use crate::revision::storage::quirks::virtuoso;
use crate::revision::storage::{Connection, DATA, has_format_1, quad, steps_at, store_now};
use crate::sparql::{Pattern, var};

/// A write that is under way, or whose writer died.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Claim {
    /// The write.
    pub iri: NamedNode,
    /// How far it has got.
    pub state: ClaimState,
    /// For how many milliseconds it has shown no sign of life, by the store's clock, if that is known.
    pub idle: Option<u32>,
    /// For how many milliseconds it may stay idle while it has the turn, before other writers close it.
    pub lease: u32,
}

/// How far a write has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ClaimState {
    /// It reads or stages, and holds nobody up.
    Staging,
    /// It waits for its turn.
    Waiting,
    /// It has the turn, and other writers wait for it.
    Committing,
    /// It can no longer commit.
    Closed,
}

impl ClaimState {
    /// The state's name, such as `waiting`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Staging => "staging",
            Self::Waiting => "waiting",
            Self::Committing => "committing",
            Self::Closed => "closed",
        }
    }
}

/// What the store holds of one claim.
#[derive(Clone, Debug, Default)]
pub struct StoredClaim {
    pub is_open: bool,
    /// Absent if the claim was removed, and only a stray triple is left.
    pub lease: Option<u32>,
    /// Its place in the queue. The lowest goes first.
    pub ticket: Option<String>,
    pub has_turn: bool,
    pub is_sealed: bool,
    /// Whether a release that only knows format 1 made it, to lock single records.
    pub is_format_1: bool,
    /// The highest number that its writer has left, to recognise a fresh answer by.
    pub mark: u32,
    /// The journal's last position when it was opened.
    pub opened_at: u64,
    pub idle: Option<u32>,
    /// How many triples it has. That changes with every sign of life.
    pub size: usize,
}

impl StoredClaim {
    /// The claim of `write` in `claims`. `now` is the store's time.
    pub fn read(claims: &TripleSet, write: &NamedNode, now: Option<Time>) -> Self {
        let has = |property| claims.objects(write, property).next().is_some();
        let highest = |property| claims.texts(write, property).filter_map(|text| text.parse::<u64>().ok()).max();
        let times = claims.texts(write, rcn::ACTIVE).chain(claims.texts(write, rcn::TURN));
        let last_sign = times.filter_map(virtuoso::parse_now).max();
        Self {
            is_open: has(rcn::STATE),
            lease: highest(rcn::LEASE).map(|lease| lease.try_into().unwrap_or(u32::MAX)),
            ticket: claims.text(write, rcn::TICKET),
            has_turn: has(rcn::TURN),
            is_sealed: has(rcn::SEALED),
            is_format_1: has(rcn::CLAIMS),
            mark: highest(rcn::MARK).unwrap_or(0) as u32,
            opened_at: highest(rcn::OPENED_AT).unwrap_or(0),
            idle: now.zip(last_sign).map(|(now, then)| (now.milliseconds() - then.milliseconds()) as u32),
            size: claims.about(&write.clone().into()).len(),
        }
    }

    pub fn to_claim(&self, write: &NamedNode) -> Claim {
        let state = match self {
            Self { is_open: false, .. } => ClaimState::Closed,
            Self { has_turn: true, .. } | Self { is_format_1: true, .. } => ClaimState::Committing,
            Self { ticket: Some(_), .. } => ClaimState::Waiting,
            _ => ClaimState::Staging,
        };
        Claim { iri: write.clone(), state, idle: self.idle, lease: self.lease.unwrap_or(0) }
    }
}

/// What a writer asks for beside the claims.
#[derive(Default)]
pub struct Questions<'a> {
    /// Its own step, to learn whether that is in the journal.
    pub step: Option<&'a NamedNode>,
    /// The digest of its request, to find the receipts of earlier tries.
    pub digest: Option<&'a str>,
    /// Positions in the journal, to learn what their steps have touched.
    pub positions: Option<RangeInclusive<u64>>,
    /// Its own claim, if of the others that have no turn it needs only their tickets. That keeps a long queue cheap.
    pub waiter: Option<&'a NamedNode>,
}

/// The claims and the end of the journal, from one answer.
pub struct Survey {
    pub claims: BTreeMap<NamedNode, StoredClaim>,
    /// The journal's last position, or 0 if it is empty.
    pub position: u64,
    pub needs_migration: bool,
    /// The store's time.
    pub now: Option<Time>,
    /// The position of the step that was asked for, if it has committed.
    pub own_position: Option<u64>,
    pub receipts: Vec<NamedNode>,
    pub touched: Vec<NamedNode>,
}

impl Survey {
    /// The claims that keep any other from committing. One of format 1 cannot commit once there is a journal.
    pub fn holders(&self) -> impl Iterator<Item = (&NamedNode, &StoredClaim)> {
        self.claims.iter().filter(|(_, claim)| self.holds(claim))
    }

    pub fn holds(&self, claim: &StoredClaim) -> bool {
        claim.has_turn || (claim.is_format_1 && self.position == 0)
    }
}

pub async fn survey(connection: &Connection<'_>, questions: Questions<'_>) -> Result<Survey> {
    let Layout { claims, ledger, .. } = &connection.layout;
    let mut branches = vec![vec![store_now(var("now"))], vec![quad(ledger, rcn::JOURNAL, rcn::POSITION, var("last"))]];
    let [claim, property, value] = DATA.variables();
    branches.extend(match questions.waiter {
        None => vec![vec![DATA.in_graph(claims)]],
        Some(waiter) => vec![
            DATA.describe(claims, [waiter]),
            vec![quad(claims, &claim, rcn::TURN, var("turn")), DATA.in_graph(claims)],
            vec![quad(claims, claim, rcn::TICKET, value), Pattern::values(property, [rcn::TICKET])],
        ],
    });
    branches.extend(questions.step.map(|step| vec![quad(ledger, step, rcn::POSITION, var("own"))]));
    branches.extend(questions.digest.map(|it| vec![quad(ledger, var("receipt"), rcn::UNCONFIRMED, Literal::from(it))]));
    if let Some(positions) = questions.positions {
        let heads = quad(ledger, var("touched"), rcn::LAST_WRITE, var("step"));
        for link in [heads, quad(ledger, var("step"), rcn::TOUCHES, var("touched"))] {
            branches.push([steps_at(ledger, positions.clone()), vec![link]].concat());
        }
    }
    let columns = DATA.variables().into_iter().chain(["now", "last", "own", "receipt", "touched"].map(var));
    let solutions = connection.select(columns, branches).await?;
    let number = |name| solutions.iter().filter_map(|row| row.text(name)?.parse::<u64>().ok()).max();
    let iris = |name| solutions.iter().filter_map(|row| as_iri(row.get(name)?).cloned()).collect();
    let now = solutions.iter().find_map(|row| virtuoso::parse_now(row.text("now")?));
    let triples = DATA.read(&solutions);
    let claim = |write: &NamedOrBlankNode| match write {
        NamedOrBlankNode::NamedNode(write) => Some((write.clone(), StoredClaim::read(&triples, write, now))),
        NamedOrBlankNode::BlankNode(_) => None,
    };
    Ok(Survey {
        claims: triples.subjects().iter().filter_map(claim).collect(),
        position: number("last").unwrap_or(0),
        needs_migration: number("last").is_none() && has_format_1(&solutions),
        now,
        own_position: number("own"),
        receipts: iris("receipt"),
        touched: iris("touched"),
    })
}
