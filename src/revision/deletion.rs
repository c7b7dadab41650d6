//! Deletes records and revisions.

use std::collections::HashSet;

use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedOrBlankNode, Triple};

use super::dataset::{Dataset, IfVersion, Written, argument, store_failure};
use super::facts::{Facts, as_iri};
use super::lifecycle::Action;
use super::paging::Page;
use super::query::{BATCH, DATA, quad};
use super::record::{Record, is_typed_statement};
use super::status::Status;
use super::vocab::rcn;
use super::write::{self, Change, Clear, Target};
use super::{foreign, history, log};
use crate::sparql::{Pattern, var};
use crate::{Error, Result};

/// How to [`delete`](Dataset::delete) a record.
#[derive(Clone, Debug, Default)]
pub struct DeleteOptions {
    /// Deletes its revisions and its log too, so that it cannot be restored.
    pub hard: bool,
    /// The version that the record must be at.
    pub if_version: IfVersion,
}

impl Dataset<'_> {
    /// Removes the live record `iri`, if there is one. Publishing the revision that this gives restores it.
    pub async fn delete(&self, iri: &str, performer: &str, options: DeleteOptions) -> Result<Written> {
        let record = argument(iri, "the record", "WS-CRUD-DELETE-200")?;
        let action = if options.hard { Action::Erase } else { Action::Withdraw };
        let written = self.write_to(&record, action, Some(performer), options.if_version).await;
        written.map_err(store_failure("WS-CRUD-DELETE-300"))
    }

    /// Removes the revision `iri`, if there is one. The published revision is refused.
    pub async fn delete_revision(&self, iri: &str, performer: Option<&str>) -> Result<()> {
        let iri = argument(iri, "the revision", "WS-REVISION-DELETE-201")?;
        let find = async |dataset: &Dataset<'_>| history::find(dataset, &iri).await;
        // A replica may not have it yet, and then it would outlast a delete that succeeded.
        let revision = match find(self).await {
            Ok(None) => write::read_present(self, &iri, find).await,
            found => found,
        };
        let revision = revision.map_err(store_failure("WS-REVISION-DELETE-303"))?;
        let Some(revision) = revision else { return Ok(()) };
        let action = Action::DeleteRevision { revision: iri };
        let written = self.write_to(&revision.record, action, performer, IfVersion::Any).await;
        written.map(drop).map_err(store_failure("WS-REVISION-DELETE-305"))
    }

    /// Removes all revisions of the record `iri`. The live record and its version stay as they are.
    pub async fn delete_revisions(&self, iri: &str, performer: Option<&str>) -> Result<()> {
        let record = argument(iri, "the record", "WS-REVISION-DELETE-201")?;
        let written = self.write_to(&record, Action::DeleteRevisions, performer, IfVersion::Any).await;
        written.map(drop).map_err(store_failure("WS-REVISION-DELETE-305"))
    }

    async fn write_to(
        &self,
        record: &NamedNode,
        action: Action,
        performer: Option<&str>,
        if_version: IfVersion,
    ) -> Result<Written> {
        let performer = performer.unwrap_or(rcn::UNKNOWN_PERFORMER.as_str());
        self.write_one(action, Record::within(&Facts::default(), record), performer, if_version).await
    }
}

/// The part of a record's history that a write removes.
#[derive(Default)]
pub struct Doomed {
    revisions: Vec<NamedNode>,
    /// The statements that OSF wrote about those revisions.
    statements: Facts,
    log_entries: Vec<NamedNode>,
}

impl Doomed {
    /// What `action` removes from the history of `record`, which must be claimed.
    pub async fn find(dataset: &Dataset<'_>, action: &Action, record: &NamedNode) -> Result<Self> {
        let revisions = match action {
            Action::Erase | Action::DeleteRevisions => {
                history::list(dataset, Some(record), &[], Page::default()).await?
            }
            Action::DeleteRevision { revision } => match history::find(dataset, revision).await? {
                Some(revision) if revision.status == Status::Published => {
                    let message = format!("{} is published; publish another revision of {record} first", revision.iri);
                    return Err(Error::published(message).with_osf_code("WS-REVISION-DELETE-304"));
                }
                revision => revision.into_iter().collect(),
            },
            _ => return Ok(Self::default()),
        };
        let log = match action {
            Action::Erase => log::list(dataset, record, &[], None, None).await?,
            _ => Vec::new(),
        };
        // An update by Recension notes its base, and has the ledger list the statements of its revision.
        let unlisted: Vec<_> = revisions.iter().filter(|it| it.base_version.is_none()).map(|it| &it.iri).collect();
        Ok(Self {
            statements: foreign_statements(dataset, &unlisted).await?,
            revisions: revisions.into_iter().map(|revision| revision.iri).collect(),
            log_entries: log.into_iter().map(|entry| entry.iri).collect(),
        })
    }

    pub fn is_empty(&self) -> bool {
        self.revisions.is_empty() && self.log_entries.is_empty()
    }

    pub fn includes(&self, revision: &NamedNode) -> bool {
        self.revisions.contains(revision)
    }

    /// Orders the removal. The ledger keeps `live`, which is then content without a revision.
    pub fn remove(&self, change: &mut Change, live: Option<&NamedNode>) {
        for revision in &self.revisions {
            change.clear(Clear::Revision, revision.clone());
        }
        for subject in self.revisions.iter().filter(|&it| Some(it) != live).chain(&self.log_entries) {
            change.clear(Clear::Ledger, subject.clone());
        }
        // OSF shares a statement between the revisions that use its IRI. It stays for those that stay.
        let gone: HashSet<_> = self.revisions.iter().collect();
        let is_link = |triple: &Triple| triple.predicate == rdf::SUBJECT;
        let stays = |triple: &&Triple| !(is_link(triple) && as_iri(&triple.object).is_some_and(|it| gone.contains(it)));
        for statement in self.statements.subjects().iter().filter(|it| is_typed_statement(&self.statements, it)) {
            let NamedOrBlankNode::NamedNode(iri) = statement else { continue };
            let rest: Vec<_> = self.statements.about(statement).iter().filter(stays).cloned().collect();
            change.clear(Clear::Revision, iri.clone());
            if rest.iter().any(is_link) {
                change.add(Target::Revisions, rest);
            }
        }
    }
}

async fn foreign_statements(dataset: &Dataset<'_>, revisions: &[&NamedNode]) -> Result<Facts> {
    let mut triples = Vec::new();
    for batch in revisions.chunks(BATCH) {
        let is_listed = quad(&dataset.layout.ledger, DATA.subject(), rcn::NODE_OF, var("owner"));
        let mut patterns = vec![Pattern::values(var("revision"), batch.iter().copied())];
        patterns.extend(foreign::statements(&dataset.layout));
        patterns.push(Pattern::not_exists(vec![is_listed]));
        let (_, facts) = dataset.facts(vec![patterns]).await?;
        triples.extend(facts.triples().cloned());
    }
    Ok(triples.into_iter().collect())
}
