//! Gives a caller who repeats a request the result of the first try, if that took effect unbeknown to them.
//!
//! A step is committed with a *receipt*: the digest of its request. Its writer removes the receipt once it has seen the
//! step. So a receipt that stays belongs to a call that failed although it had written.

use oxrdf::NamedNode;

use super::prepare::Outcome;
use crate::Result;
use crate::revision::intent::{Intent, Request};
use crate::revision::model::rcn;
use crate::revision::plan::Written;
use crate::revision::read::claims::{Questions, survey};
use crate::revision::read::{Journal, State, changes, state};
use crate::revision::storage::{Connection, Phase, quad};
use crate::sparql::{Operation, Pattern, Triple, var};

/// What `step` did for `request`, unless one of its records has been written to since.
pub async fn outcome(connection: &Connection<'_>, request: &Request, step: &NamedNode) -> Result<Option<Outcome>> {
    let journal = Journal::open(connection).await?;
    let Some(mut change) = changes::load(&journal, &[step]).await?.pop() else { return Ok(None) };
    if let Some(proposal) = &change.step.amends {
        change = changes::find(&journal, proposal).await?;
    }
    let records: Vec<_> = match &request.intent {
        Intent::Records { records, .. } => records.iter().map(|record| record.iri.clone()).collect(),
        _ => journal.entries(&[Pattern::values(var("step"), [step])]).await?.into_iter().map(|it| it.record).collect(),
    };
    let result = |state: State| {
        let iri = state.iri().clone();
        let head = state.head.filter(|head| head.last_write == *step && state.intact)?;
        Some(Written { iri, version: head.version, revision: head.last_revision })
    };
    let is_undone = matches!(request.intent, Intent::SetTag(_)) && change.step.tag.is_none();
    let written: Option<_> = state::read(connection, &records).await?.into_iter().map(result).collect();
    Ok(written.filter(|_| !is_undone).map(|written| Outcome { written, change: Some(change) }))
}

/// Whether the receipt of `step` stays for `patience` milliseconds. If it goes, its writer was alive, and this request
/// is another caller's that happens to be the same.
pub async fn stays(connection: &Connection<'_>, step: &NamedNode, digest: &str, patience: u32) -> Result<bool> {
    let mut waited = 0;
    while waited < patience {
        let pause = 10 + waited / 2;
        connection.report(Phase::Wait, 0, 1).await?;
        connection.clock.sleep(pause).await;
        waited += pause;
        if !survey(connection, Questions { digest: Some(digest), ..Questions::default() })
            .await?
            .receipts
            .contains(step)
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Removes the receipt of `step`.
pub fn confirm(connection: &Connection<'_>, step: &NamedNode) -> Operation {
    let ledger = &connection.layout.ledger;
    Operation::Modify {
        delete: vec![Triple::new(step, rcn::UNCONFIRMED, var("digest")).in_graph(ledger)],
        insert: Vec::new(),
        patterns: vec![quad(ledger, step, rcn::UNCONFIRMED, var("digest"))],
    }
}
