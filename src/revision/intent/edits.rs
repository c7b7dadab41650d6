//! The writes that say what records are to hold: commit, sync and rename.

use foldhash::HashMap;
use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode, Term, Triple};

use super::plan::{Plan, Reads, iris};
use super::request::{Edits, Request};
use crate::rdf::Prefixes;
use crate::rdf::vocab::rdf;
use crate::revision::model::triple_term::{edit_levels, innermost, rename_nodes};
use crate::revision::model::{Part, PrefixEdit, Record, rcn};
use crate::revision::plan::Target;
use crate::revision::read::scan::scan;
use crate::revision::read::{Journal, links, state};
use crate::revision::storage::Connection;
use crate::{Error, Result};

pub async fn commit(plan: &mut Plan, connection: &Connection<'_>, request: &Request, edits: &Edits) -> Result<()> {
    for (record, state) in edits.records.iter().zip(plan.read(connection, &iris(&edits.records)).await?) {
        request.check_version(&state)?;
        plan.want(record, state);
    }
    if plan.edits.is_empty() { Ok(()) } else { add_prefixes(plan, connection, &edits.prefixes).await }
}

/// Has the step add those of `prefixes` whose names the dataset does not have.
pub async fn add_prefixes(plan: &mut Plan, connection: &Connection<'_>, prefixes: &Prefixes) -> Result<()> {
    if !prefixes.is_empty() {
        let known = Journal::as_it_is(connection).prefix_history().await?.now();
        let new: Prefixes = prefixes.iter().filter(|(name, _)| known.get(name).is_none()).collect();
        plan.step.prefixes = (!new.is_empty()).then_some(PrefixEdit::Add(new));
    }
    Ok(())
}

/// Makes the dataset hold `records` and no others. Without `prefixes`, the dataset keeps its own.
pub async fn sync(
    plan: &mut Plan,
    connection: &Connection<'_>,
    records: &[Record],
    prefixes: Option<&Prefixes>,
) -> Result<()> {
    plan.reads = Reads::Everything;
    let wanted: HashMap<_, _> = records.iter().enumerate().map(|(at, record)| (&record.iri, at)).collect();
    let (mut is_unchanged, mut unwanted) = (vec![false; records.len()], Vec::new());
    let unsettled = scan(connection, &mut |iri, live| match wanted.get(iri) {
        Some(&at) => is_unchanged[at] = live.says_same(&records[at]),
        None => unwanted.push(iri.clone()),
    })
    .await?;
    unwanted.extend(unsettled.into_iter().filter(|iri| !wanted.contains_key(iri)));
    let absent: Vec<_> = unwanted.iter().map(Record::absent).collect();
    let changed = records.iter().zip(is_unchanged).filter(|(_, is_unchanged)| !is_unchanged).map(|(it, _)| it);
    let changed: Vec<_> = changed.chain(&absent).collect();
    let states = state::read(connection, &changed.iter().map(|record| record.iri.clone()).collect::<Vec<_>>()).await?;
    changed.into_iter().zip(states).for_each(|(record, state)| plan.want(record, state));

    let may_store = !plan.edits.is_empty() || plan.step.scope.is_none();
    if let Some(prefixes) = prefixes.filter(|_| may_store)
        && Journal::as_it_is(connection).prefix_history().await?.now() != *prefixes
    {
        plan.step.prefixes = Some(PrefixEdit::Set(prefixes.clone()));
        // Prefixes alone are stored, but make no change.
        plan.step.state.take_if(|_| plan.edits.is_empty());
    }
    Ok(())
}

pub async fn rename(plan: &mut Plan, connection: &Connection<'_>, from: &NamedNode, to: &NamedNode) -> Result<()> {
    plan.reads = Reads::Everything;
    let states = state::read(connection, &[from.clone(), to.clone()]).await?;
    let [old, new] = states.try_into().map_err(|_| Error::internal("a read of two records told of another number"))?;
    if !old.is_live() {
        return Err(Error::not_found(format!(
            "{} has no published record {from} to rename",
            connection.layout.dataset
        )));
    }
    if from == to {
        return Ok(());
    }
    if new.is_live() || new.is_statement {
        return Err(Error::exists(format!("{to} exists already; to join two records, commit the result")));
    }
    plan.want(&renamed(old.content(), from, to)?, new);
    plan.want(&Record::absent(from), old);
    if let Some(proposal) = plan.step.proposal() {
        let [from, to] = [from, to].map(|record| Part::item(proposal, record));
        plan.delta.add(Target::Ledger, [Triple::new(from, rcn::BECOMES, to)]);
    }
    for state in links::users_of(connection, from).await?.into_iter().filter(|state| state.iri() != from) {
        plan.want(&renamed(state.content(), from, to)?, state);
    }
    Ok(())
}

/// `record` with `to` wherever it has `from`. The datatype of plain or tagged text is implied, and is no link.
pub fn renamed(record: &Record, from: &NamedNode, to: &NamedNode) -> Result<Record> {
    let is_typed = |it: &Literal| it.datatype() == *from && it.language().is_none() && *from != xsd::STRING;
    let has_datatype = |it: &Triple| matches!(innermost(&it.object), Term::Literal(it) if is_typed(it));
    if matches!(to.as_str(), rdf::LANG_STRING | rdf::DIR_LANG_STRING) && record.triples().any(has_datatype) {
        return Err(Error::invalid(format!("{from} is a datatype in {}, and {to} would need a language", record.iri)));
    }
    let mut triples: Vec<_> = record.triples().cloned().collect();
    for triple in &mut triples {
        rename_nodes(triple, &|node| (node == from.into()).then(|| to.clone().into()));
        edit_levels(triple, &mut |Triple { predicate, object, .. }| {
            if predicate == from {
                predicate.clone_from(to);
            }
            if let Term::Literal(literal) = object
                && is_typed(literal)
            {
                *literal = Literal::new_typed_literal(literal.value(), to.clone());
            }
        });
    }
    Ok(Record::from_triples(if record.iri == *from { to } else { &record.iri }, triples))
}
