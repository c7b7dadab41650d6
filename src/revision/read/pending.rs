//! The moderation queue: the drafts of all records.

use std::collections::{BTreeSet, HashMap};

use oxrdf::NamedNode;

use super::paging::Page;
use super::timeline::Timeline;
use super::{history, state};
use crate::Result;
use crate::revision::model::Revision;
use crate::revision::storage::Connection;

/// A revision that is neither published nor archived.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Draft {
    /// Its entry in the history.
    pub revision: Revision,
    /// The version of the record that it was written against, if that is known.
    pub base_version: Option<String>,
    /// The version of the record now.
    pub version: String,
    /// Whether the record has moved on since, so that publishing the draft would undo something.
    pub is_stale: bool,
}

/// A page of the drafts of all records, newest first.
pub async fn drafts(connection: &Connection<'_>, page: Page) -> Result<Vec<Draft>> {
    let revisions = history::list(connection, None, &history::is_draft(&connection.layout), page).await?;
    let records: BTreeSet<_> = revisions.iter().map(|revision| revision.record.clone()).collect();
    let states = state::read(connection, &Vec::from_iter(records)).await?;
    let versions: HashMap<&NamedNode, _> = states.iter().map(|state| (state.iri(), &state.version)).collect();
    let mut drafts = Vec::new();
    for revision in revisions {
        let Some(&version) = versions.get(&revision.record) else { continue };
        let is_stale = match &revision.base_version {
            Some(base) => base != version,
            None => {
                let last_change = Timeline::new(connection, &revision.record).first().await?;
                last_change.is_some_and(|change| change.instant > revision.instant)
            }
        };
        let base_version = revision.base_version.clone();
        drafts.push(Draft { revision, base_version, version: version.clone(), is_stale });
    }
    Ok(drafts)
}
