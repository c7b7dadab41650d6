//! The moderation queue: the drafts of all records.

use std::collections::{BTreeSet, HashMap};

use oxrdf::NamedNode;

use super::dataset::{Dataset, store_failure};
use super::history::{self, Revision};
use super::paging::Page;
use super::state;
use super::timeline::Timeline;
use crate::Result;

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

impl Dataset<'_> {
    /// The drafts of all records, newest first.
    pub async fn pending(&self, page: Page) -> Result<Vec<Draft>> {
        self.drafts(page).await.map_err(store_failure("WS-REVISION-LISTER-304"))
    }

    async fn drafts(&self, page: Page) -> Result<Vec<Draft>> {
        let revisions = history::list(self, None, &history::is_draft(&self.layout), page).await?;
        let records: BTreeSet<_> = revisions.iter().map(|revision| revision.record.clone()).collect();
        let states = state::read(self, &Vec::from_iter(records)).await?;
        let versions: HashMap<&NamedNode, _> = states.iter().map(|state| (state.iri(), &state.version)).collect();
        let mut drafts = Vec::new();
        for revision in revisions {
            let Some(&version) = versions.get(&revision.record) else { continue };
            let is_stale = match &revision.base_version {
                Some(base) => base != version,
                None => {
                    let last_change = Timeline::new(self, &revision.record).first().await?;
                    last_change.is_some_and(|change| change.instant > revision.instant)
                }
            };
            let base_version = revision.base_version.clone();
            drafts.push(Draft { revision, base_version, version: version.clone(), is_stale });
        }
        Ok(drafts)
    }
}
