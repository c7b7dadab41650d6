//! Finds the live records that use an IRI.

use std::collections::{BTreeSet, HashSet};

use oxrdf::{NamedNode, Term, TermRef, Triple};

use super::scan::scan;
use super::state::{self, State};
use crate::Result;
use crate::revision::model::triple_term::{inner, leaves};
use crate::revision::model::{as_iri, rcn};
use crate::revision::storage::{BATCH, Connection, quad, triple_terms};
use crate::sparql::{Expression, Pattern, var};

/// The states of some live records, among which are all that have `iri` as a predicate, an object or a datatype, or
/// in a triple term.
pub async fn users_of(connection: &Connection<'_>, iri: &NamedNode) -> Result<Vec<State>> {
    let layout = &connection.layout;
    let mut branches = Vec::new();
    for graph in layout.live() {
        let any = quad(graph, var("user"), var("p"), var("o"));
        let is_literal = Expression::call("isLiteral", var("o"));
        let has_datatype =
            Expression::And(vec![is_literal, Expression::equal(Expression::call("DATATYPE", var("o")), iri)]);
        branches.extend([
            vec![quad(graph, var("user"), var("p"), iri)],
            vec![quad(graph, var("user"), iri, var("o"))],
            vec![any, Pattern::Filter(Expression::Or(vec![has_datatype, triple_terms::is_triple(&var("o"))]))],
        ]);
    }
    let listed = Pattern::Optional(vec![quad(&layout.ledger, var("list"), rcn::NODE, var("user"))]);
    let solutions =
        connection.select(["user", "list", "o"].map(var), vec![vec![Pattern::Union(branches), listed]]).await?;

    let (mut records, mut heads) = (BTreeSet::new(), HashSet::new());
    let is_unrelated = |object: &Term| inner(object).is_some() && !mentions(object, iri);
    for row in solutions.iter().filter(|row| !row.get("o").is_some_and(is_unrelated)) {
        match (row.text("list"), row.get("user")) {
            (Some(list), _) => heads.extend(list.rsplit_once('/').map(|(head, _)| NamedNode::new_unchecked(head))),
            // The ledger does not know whose node this is.
            (None, Some(user)) if user.is_blank_node() => return by_scan(connection, iri).await,
            (None, user) => records.extend(user.and_then(as_iri).cloned()),
        }
    }
    for batch in Vec::from_iter(heads).chunks(BATCH) {
        let patterns = vec![
            Pattern::values(var("head"), batch),
            quad(&layout.ledger, var("head"), rcn::CONTENT, var("snapshot")),
            quad(&layout.ledger, var("snapshot"), rcn::RECORD, var("record")),
        ];
        let solutions = connection.select([var("record")], vec![patterns]).await?;
        records.extend(solutions.iter().filter_map(|row| as_iri(row.get("record")?).cloned()));
    }
    let states = state::read(connection, &Vec::from_iter(records)).await?;
    if states.iter().all(State::is_live) { Ok(states) } else { by_scan(connection, iri).await }
}

async fn by_scan(connection: &Connection<'_>, iri: &NamedNode) -> Result<Vec<State>> {
    let uses = |triple: &Triple| triple.predicate == *iri || mentions(&triple.object, iri);
    let mut users = Vec::new();
    let unsettled = scan(connection, &mut |record, content| {
        users.extend(content.into_record(record).triples().any(uses).then(|| record.clone()));
    })
    .await?;
    users.extend(unsettled);
    users.sort();
    let mut states = state::read(connection, &users).await?;
    states.retain(State::is_live);
    Ok(states)
}

fn mentions(object: &Term, iri: &NamedNode) -> bool {
    leaves(object).any(|leaf| if let TermRef::Literal(it) = leaf { it.datatype() == *iri } else { leaf == iri.into() })
}
