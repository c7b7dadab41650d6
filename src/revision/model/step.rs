//! The steps of a dataset's journal. Every write adds one, at the next position, which puts all writes in one order.
//!
//! Most steps are changes. A proposal and the decision on it are two steps but one change: it has the IRI of the first,
//! and is listed at the position of the last. Amendments, comments and tags are steps that are never listed.

use std::str::FromStr;

use oxrdf::{Literal, NamedNode, NamedNodeRef, Term, Triple};

use super::layout::{internal_iri, random_token};
use super::time::Time;
use super::triple_set::TripleSet;
use super::vocab::rcn;
use crate::rdf::Prefixes;
use crate::{Error, Result};

/// Whether a change has taken effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChangeState {
    /// It has.
    Published,
    /// It is a proposal that waits for a moderator.
    Pending,
    /// It is a proposal that will not take effect.
    Rejected,
}

impl ChangeState {
    const ALL: [Self; 3] = [Self::Published, Self::Pending, Self::Rejected];

    /// The state's name, such as `pending`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Published => "published",
            Self::Pending => "pending",
            Self::Rejected => "rejected",
        }
    }

    pub(crate) fn iri(self) -> NamedNode {
        NamedNode::new_unchecked(format!("{}{}", rcn::NAMESPACE, self.as_str()))
    }

    pub(crate) fn from_iri(iri: &str) -> Option<Self> {
        iri.strip_prefix(rcn::NAMESPACE)?.parse().ok()
    }
}

impl FromStr for ChangeState {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.into_iter().find(|state| state.as_str() == name).ok_or_else(|| {
            Error::invalid(format!("{name:?} is not a state; use one of {}", Self::ALL.map(Self::as_str).join(", ")))
        })
    }
}

/// What a step does to the dataset's prefixes. Additions commute, so writers that add some never conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PrefixEdit {
    Set(Prefixes),
    Add(Prefixes),
}

impl PrefixEdit {
    pub fn apply(&self, prefixes: &mut Prefixes) {
        match self {
            Self::Set(all) => prefixes.clone_from(all),
            Self::Add(more) => prefixes.fill_from(more),
        }
    }

    /// The edit as stored: `set` or `add`, and then each name and its namespace.
    pub fn to_json(&self) -> String {
        let (verb, prefixes) = match self {
            Self::Set(prefixes) => ("set", prefixes),
            Self::Add(prefixes) => ("add", prefixes),
        };
        serde_json::Value::from_iter([verb].into_iter().chain(prefixes.iter().flat_map(<[&str; 2]>::from))).to_string()
    }

    fn from_json(text: String) -> Option<Self> {
        let json: serde_json::Value = text.parse().ok()?;
        let (verb, pairs) = json.as_array()?.split_first()?;
        let prefixes = pairs.chunks_exact(2).filter_map(|pair| Some((pair[0].as_str()?, pair[1].as_str()?))).collect();
        Some(if verb == "set" { Self::Set(prefixes) } else { Self::Add(prefixes) })
    }
}

/// How a proposal may be decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// Only as one.
    Whole,
    /// Also revision by revision, as the drafts of an `update` are.
    ByRevision,
}

/// One write in the journal.
#[derive(Clone, Debug)]
pub struct Step {
    pub iri: NamedNode,
    /// Counts from 1. The commit assigns it.
    pub position: u64,
    pub time: Time,
    pub performer: NamedNode,
    pub reason: Option<String>,
    /// Present if a change is listed at this step. A proposal loses it once it is decided.
    pub state: Option<ChangeState>,
    /// Present if the step is a proposal.
    pub scope: Option<Scope>,
    pub decides: Option<NamedNode>,
    pub amends: Option<NamedNode>,
    pub reverts: Option<NamedNode>,
    pub comments_on: Option<NamedNode>,
    pub comment: Option<String>,
    pub tag: Option<String>,
    /// Those of a proposal or an amendment only take effect with the approval, which repeats them.
    pub prefixes: Option<PrefixEdit>,
}

impl Step {
    /// A step that is not listed, and says nothing yet.
    pub fn new(performer: NamedNode, reason: Option<String>, time: Time) -> Result<Self> {
        Ok(Self::named(change_iri(&random_token()?), performer, reason, time))
    }

    pub fn named(iri: NamedNode, performer: NamedNode, reason: Option<String>, time: Time) -> Self {
        Self {
            iri,
            position: 0,
            time,
            performer,
            reason,
            state: None,
            scope: None,
            decides: None,
            amends: None,
            reverts: None,
            comments_on: None,
            comment: None,
            tag: None,
            prefixes: None,
        }
    }

    /// The proposal that the step makes or amends.
    pub fn proposal(&self) -> Option<&NamedNode> {
        self.amends.as_ref().or(self.scope.map(|_| &self.iri))
    }

    pub fn read(ledger: &TripleSet, iri: &NamedNode) -> Option<Self> {
        let quoted = |property| Some(ledger.text(iri, property)?.parse::<serde_json::Value>().ok()?.as_str()?.into());
        let scope = |scope: NamedNode| if scope == rcn::WHOLE { Scope::Whole } else { Scope::ByRevision };
        Some(Self {
            iri: iri.clone(),
            position: ledger.text(iri, rcn::POSITION)?.parse().ok()?,
            time: ledger.time(iri, rcn::TIME)?,
            performer: ledger.iri(iri, rcn::PERFORMER)?,
            reason: ledger.text(iri, rcn::REASON),
            state: ledger.iri(iri, rcn::CHANGE_STATE).and_then(|state| ChangeState::from_iri(state.as_str())),
            scope: ledger.iri(iri, rcn::SCOPE).map(scope),
            decides: ledger.iri(iri, rcn::DECIDES),
            amends: ledger.iri(iri, rcn::AMENDS),
            reverts: ledger.iri(iri, rcn::REVERTS),
            comments_on: ledger.iri(iri, rcn::COMMENTS_ON),
            comment: quoted(rcn::COMMENT),
            tag: quoted(rcn::TAG),
            prefixes: ledger.text(iri, rcn::PREFIXES).and_then(PrefixEdit::from_json),
        })
    }

    /// The step as triples of the ledger, all but its position. `author` is whom its change is listed under.
    pub fn triples(&self, author: &NamedNode) -> Vec<Triple> {
        // As JSON, a text has no character that a store might refuse or rewrite.
        let quoted = |text: &Option<String>| Some(Literal::from(serde_json::Value::from(text.as_deref()?).to_string()));
        let scope = |scope| if scope == Scope::Whole { rcn::WHOLE } else { rcn::BY_REVISION };
        let properties: [(NamedNodeRef<'_>, Option<Term>); 13] = [
            (rcn::TIME, Some(self.time.literal().into())),
            (rcn::PERFORMER, Some(self.performer.clone().into())),
            (rcn::REASON, self.reason.as_deref().map(|reason| Literal::from(reason).into())),
            (rcn::CHANGE_STATE, self.state.map(|state| state.iri().into())),
            (rcn::AUTHOR, self.state.map(|_| author.clone().into())),
            (rcn::SCOPE, self.scope.map(|it| scope(it).into())),
            (rcn::DECIDES, self.decides.clone().map(Term::from)),
            (rcn::AMENDS, self.amends.clone().map(Term::from)),
            (rcn::REVERTS, self.reverts.clone().map(Term::from)),
            (rcn::COMMENTS_ON, self.comments_on.clone().map(Term::from)),
            (rcn::COMMENT, quoted(&self.comment).map(Term::from)),
            (rcn::TAG, quoted(&self.tag).map(Term::from)),
            (rcn::PREFIXES, self.prefixes.as_ref().map(|edit| Literal::from(edit.to_json()).into())),
        ];
        let triple = |(predicate, object): (_, Option<Term>)| Some(Triple::new(self.iri.clone(), predicate, object?));
        properties.into_iter().filter_map(triple).collect()
    }
}

/// How the IRI of each position starts.
pub const PLACE_PREFIX: &str = "urn:recension:place:";

/// `position` as an IRI, which is what a step is looked up by. Virtuoso's index can miss a number that it holds.
pub fn place(position: u64) -> NamedNode {
    NamedNode::new_unchecked(format!("{PLACE_PREFIX}{position}"))
}

/// The IRI of the step with the 32 hex digits `token`.
pub fn change_iri(token: &str) -> NamedNode {
    internal_iri("change", token)
}
