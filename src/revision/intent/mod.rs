//! Turns what a caller asked for into the edits that it comes to, by reading the dataset.
//!
//! Nothing is locked meanwhile. Each [`Plan`] lists what it has read, and the writer plans again if another write has
//! touched any of that by the time of the commit.

mod adoption;
mod edits;
mod history;
mod plan;
mod proposals;
mod records;
mod request;

pub use plan::{Plan, Reads};
pub use request::{Edits, Intent, Request};

use crate::Result;
use crate::revision::read::loose_nodes;
use crate::revision::storage::Connection;

/// What `request` comes to in the dataset as it is now.
pub async fn plan(connection: &Connection<'_>, request: &Request) -> Result<Plan> {
    let mut plan = Plan::new(connection, request)?;
    let it = &mut plan;
    match &request.intent {
        Intent::Records { action, records, .. } => records::act_on(it, connection, request, action, records).await,
        Intent::DeleteRevision(revision) => records::delete_revision(it, connection, request, revision).await,
        Intent::Commit(wanted) => edits::commit(it, connection, request, wanted).await,
        Intent::Sync { records, prefixes } => {
            edits::sync(it, connection, records, Some(prefixes).filter(|it| !it.is_empty())).await
        }
        Intent::Rename { from, to } => edits::rename(it, connection, from, to).await,
        Intent::Restore(point) => history::restore(it, connection, point).await,
        Intent::Revert(change) => history::revert(it, connection, change).await,
        Intent::SetTag(name) => history::set_tag(it, connection, name).await,
        Intent::DeleteTag(name) => history::delete_tag(it, connection, name).await,
        Intent::Migrate => history::migrate(it, connection).await,
        Intent::Adopt => adoption::adopt(it, connection).await,
        Intent::Amend(change, wanted) => proposals::amend(it, connection, request, change, wanted).await,
        Intent::Approve { change, merge, version } => {
            proposals::approve(it, connection, change, *merge, version.as_deref()).await
        }
        Intent::Reject(change) => proposals::reject(it, connection, change).await,
        Intent::Comment(change, text) => proposals::comment(it, connection, change, text).await,
    }?;
    if matches!(request.intent, Intent::Sync { .. } | Intent::Rename { .. } | Intent::Restore(_) | Intent::SetTag(_)) {
        plan.needs_adoption = loose_nodes::exist(connection).await?;
    }
    Ok(plan)
}
