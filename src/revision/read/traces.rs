//! Finds what the journal keeps of a record beside its log: its items, and the words that people wrote about it.

use std::collections::BTreeSet;

use oxrdf::NamedNode;

use super::journal::Journal;
use crate::Result;
use crate::revision::model::{as_iri, rcn, wsf};
use crate::revision::storage::quad;
use crate::sparql::{Comparison, Expression, Pattern, var};

/// What a deletion must remove from the journal.
pub struct Traces {
    pub items: BTreeSet<NamedNode>,
    /// The steps that are to lose their reason.
    pub reasons: BTreeSet<NamedNode>,
    /// The steps that are to lose their comment.
    pub comments: BTreeSet<NamedNode>,
}

/// All items of `record`, the comments on all its changes, and the reasons of those that have no other record.
pub async fn of_record(journal: &Journal<'_>, record: &NamedNode) -> Result<Traces> {
    let link = |from, property, to| journal.has(var(from), property, var(to));
    let of_steps = |name| vec![journal.has(var("entry"), rcn::RECORD, record), link("entry", rcn::STEP, name)];
    let with = |name, patterns: Vec<Pattern>| [of_steps(name), patterns].concat();
    let alone = |name| has_no_other_record(journal, name, record);
    let mut branches = vec![
        vec![
            journal.has(var("item"), rcn::RECORD, record),
            link("item", rcn::STEP, "step"),
            Pattern::not_exists(vec![link("item", rcn::ACTION, "action")]),
        ],
        with("step", vec![link("comment", rcn::COMMENTS_ON, "step")]),
        with("step", vec![link("step", rcn::AMENDS, "proposal"), link("comment", rcn::COMMENTS_ON, "proposal")]),
        with("reasoned", vec![link("reasoned", rcn::REASON, "reason"), alone("reasoned")]),
    ];
    for property in [rcn::DECIDES, rcn::AMENDS] {
        let reasoned = [link("reasoned", property, "step"), link("reasoned", rcn::REASON, "reason"), alone("step")];
        branches.push(with("step", reasoned.into()));
    }
    select(journal, branches).await
}

/// The reasons that changes of `record` alone share with `revision`, or with any of its revisions.
pub async fn of_revisions(journal: &Journal<'_>, record: &NamedNode, revision: Option<&NamedNode>) -> Result<Traces> {
    let link = |from, property, to| journal.has(var(from), property, var(to));
    let which = match revision {
        Some(revision) => Pattern::values(var("revision"), [revision]),
        None => quad(&journal.connection.layout.revisions, var("revision"), wsf::REVISION_URI, record),
    };
    let patterns = vec![
        which,
        link("revision", rcn::REASON, "reason"),
        link("entry", rcn::SNAPSHOT, "revision"),
        link("entry", rcn::STEP, "reasoned"),
        link("reasoned", rcn::REASON, "reason"),
        has_no_other_record(journal, "reasoned", record),
    ];
    select(journal, vec![patterns]).await
}

fn has_no_other_record(journal: &Journal<'_>, step: &str, record: &NamedNode) -> Pattern {
    Pattern::not_exists(vec![
        journal.has(var("otherEntry"), rcn::STEP, var(step)),
        journal.has(var("otherEntry"), rcn::RECORD, var("other")),
        Pattern::Filter(Expression::compare(var("other"), Comparison::NotEqual, record)),
    ])
}

async fn select(journal: &Journal<'_>, branches: Vec<Vec<Pattern>>) -> Result<Traces> {
    let solutions = journal.select(["item", "reasoned", "comment"].map(var).into(), branches).await?;
    let column = |name| solutions.iter().filter_map(|row| as_iri(row.get(name)?).cloned()).collect();
    Ok(Traces { items: column("item"), reasons: column("reasoned"), comments: column("comment") })
}
