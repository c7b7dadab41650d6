//! Reads what the plan needs besides the state of the records, and builds the change one record at a time.

use oxrdf::NamedNode;

use crate::revision::model::Status;
use crate::revision::plan::{Action, Change, Context, Deletion, Request, Transition, Written, lifecycle};
use crate::revision::read::{Clocks, Page, State, history, log, osf_revisions, state, summary};
use crate::revision::storage::Connection;
use crate::{Error, Result};

/// The change that `request` makes to the records in `states`, which `write` has claimed, and the result for each.
pub async fn change(
    connection: &Connection<'_>,
    request: &Request,
    write: &NamedNode,
    states: &[State],
) -> Result<(Change, Vec<Written>)> {
    states.iter().try_for_each(|state| request.check_version(state))?;
    // The revision was read before its record was claimed, so its status may have changed since.
    let entry = match &request.action {
        Action::SetStatus { revision, .. } => Some(history::entry(connection, &revision.iri).await?),
        _ => None,
    };
    let without_snapshot = states.iter().filter(|state| state.saved.is_none() || !state.is_live());
    let mut summaries = summary::read(connection, &without_snapshot.map(State::iri).collect::<Vec<_>>()).await?;
    let mut context = Context {
        layout: &connection.layout,
        write,
        performer: &request.performer,
        reason: request.reason.as_deref(),
        in_use: state::in_use(connection, &request.statements()).await?,
        change: Change::default(),
    };
    let mut clocks = Clocks::new(connection);
    let mut written = Vec::new();
    for (record, state) in request.records.iter().zip(states) {
        context.change.require_head(&connection.layout.head(state.iri()), &state.last_writes);
        let mut summary = summaries.remove(state.iri()).unwrap_or_default();
        request.check_allowed(state, &summary)?;
        summary.live_osf_revision = summary::live_osf_revision(connection, state, &summary).await?;
        let deletion = find_deletion(connection, &request.action, state.iri()).await?;
        if request.is_no_op(state, &deletion) {
            written.push(Written { iri: state.iri().clone(), version: state.version.clone(), revision: None });
            continue;
        }
        let now = clocks.date(connection, state, &summary).await?;
        let next = Transition::new(&mut context, state, &summary, now);
        written.push(lifecycle::apply(next, &request.action, record, entry.as_ref(), &deletion)?);
    }
    Ok((context.change, written))
}

/// What `action` removes from the history of `record`, which must be claimed.
async fn find_deletion(connection: &Connection<'_>, action: &Action, record: &NamedNode) -> Result<Deletion> {
    let revisions = match action {
        Action::Erase | Action::DeleteRevisions => {
            history::list(connection, Some(record), &[], Page::default()).await?
        }
        Action::DeleteRevision { revision } => match history::find(connection, revision).await? {
            Some(revision) if revision.status == Status::Published => {
                let message = format!("{} is published; publish another revision of {record} first", revision.iri);
                return Err(Error::published(message).with_osf_code("WS-REVISION-DELETE-304"));
            }
            revision => revision.into_iter().collect(),
        },
        _ => return Ok(Deletion::default()),
    };
    let log = match action {
        Action::Erase => log::list(connection, record, &[], None, None).await?,
        _ => Vec::new(),
    };
    // A revision with a base version was made by Recension, and the ledger lists its statements. Those of the others
    // have to be looked up.
    let unlisted: Vec<_> = revisions.iter().filter(|it| it.base_version.is_none()).map(|it| &it.iri).collect();
    Ok(Deletion {
        statements: osf_revisions::unlisted_statements(connection, &unlisted).await?,
        revisions: revisions.into_iter().map(|revision| revision.iri).collect(),
        log_entries: log.into_iter().map(|entry| entry.iri).collect(),
    })
}
