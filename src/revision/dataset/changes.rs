//! The operations on many records at once: changes, proposals, tags and points.

use std::collections::HashSet;

use oxrdf::NamedNode;

use super::handle::Dataset;
use crate::diff::{Diff, Options, diff};
use crate::rdf::{Document, Prefixes, QuadSet, Term, Terms};
use crate::revision::intent::{self, Intent, Request};
use crate::revision::model::{
    Change, ChangeDetails, ChangeState, Comment, Record, StoredChange, Tag, Time, document, parse_iri,
};
use crate::revision::options::{ApproveOptions, Description, Edits, Mode};
use crate::revision::read::claims::{Questions, survey};
use crate::revision::read::points::{self, View};
use crate::revision::read::{ChangeFilter, Claim, Export, Journal, ListedRecord, Listing, Point, changes};
use crate::revision::write;
use crate::store::graphs::BOOKKEEPING_PREFIX;
use crate::{Error, Result};

const MAX_COMMENT_BYTES: usize = 65_536;
const MAX_TAG_BYTES: usize = 200;

impl Dataset<'_> {
    /// Creates, replaces and deletes records in one step. Those that would not differ are left alone, and if none would,
    /// there is no change.
    pub async fn commit(&self, edits: Edits<'_>, performer: &str, mode: Mode) -> Result<Option<Change>> {
        let wanted = self.wanted(&edits)?;
        let versions = edits.if_version.by_record(&wanted.records)?;
        self.change(Request { versions, ..self.request(Intent::Commit(wanted), performer)? }, mode).await
    }

    /// Makes the dataset say what `document` says, as one change. That deletes each record which the document lacks.
    pub async fn sync(
        &self,
        terms: &Terms,
        document: &Document,
        performer: &str,
        mode: Mode,
    ) -> Result<Option<Change>> {
        let records = document::all_records(&self.connection.layout, terms, &document.quads, self.max_records)?;
        self.change(self.request(Intent::Sync { records, prefixes: valid_prefixes(document) }, performer)?, mode).await
    }

    /// Gives the record `from` the IRI `to`, and mends every link to it in the dataset.
    pub async fn rename(&self, from: &str, to: &str, performer: &str, mode: Mode) -> Result<Option<Change>> {
        let (from, to) = (self.connection.layout.tolerance.record(from, "the record")?, parse_iri(to, "the new IRI")?);
        self.change(self.request(Intent::Rename { from, to }, performer)?, mode).await
    }

    /// Makes the dataset say what it said at `point`, as a new change.
    pub async fn restore(&self, point: &Point, performer: &str, mode: Mode) -> Result<Option<Change>> {
        self.change(self.request(Intent::Restore(point.clone()), performer)?, mode).await
    }

    /// Undoes the published change `iri`, as a new change. Later edits of its records stay. If they clash with it, the
    /// error is a `conflict` whose [`problems`](Error::problems) name the records.
    pub async fn revert(&self, iri: &str, performer: &str, mode: Mode) -> Result<Option<Change>> {
        self.change(self.request(Intent::Revert(change_iri(iri)?), performer)?, mode).await
    }

    /// Adds `edits` to the pending proposal `iri`, each in place of any that it had for the same record.
    pub async fn amend(&self, iri: &str, edits: Edits<'_>, performer: &str) -> Result<Change> {
        let wanted = self.wanted(&edits)?;
        let versions = edits.if_version.by_record(&wanted.records)?;
        let request = Request { versions, ..self.request(Intent::Amend(change_iri(iri)?, wanted), performer)? };
        Ok(self.step(&request).await?.to_change())
    }

    /// Publishes the pending proposal `iri`, whole.
    pub async fn approve(&self, iri: &str, performer: &str, options: ApproveOptions) -> Result<Change> {
        let intent = Intent::Approve { change: change_iri(iri)?, merge: options.merge, version: options.if_version };
        Ok(self.step(&self.request(intent, performer)?).await?.to_change())
    }

    /// Turns the pending proposal `iri` down, whole.
    pub async fn reject(&self, iri: &str, performer: &str) -> Result<Change> {
        Ok(self.step(&self.request(Intent::Reject(change_iri(iri)?), performer)?).await?.to_change())
    }

    /// Adds a comment to the change `iri`, whatever its state.
    pub async fn comment(&self, iri: &str, text: &str, performer: &str) -> Result<Comment> {
        check_text(text, "a comment", MAX_COMMENT_BYTES)?;
        let step = self.step(&self.request(Intent::Comment(change_iri(iri)?, text.to_owned()), performer)?).await?.step;
        Comment::of(step).ok_or_else(|| Error::not_found("the comment was written, but has been erased since"))
    }

    /// The changes, newest first, or as a feed.
    pub async fn changes(&self, filter: &ChangeFilter) -> Result<Vec<Change>> {
        changes::list(&Journal::open(&self.connection).await?, filter).await
    }

    /// The change `iri`, with its comments.
    pub async fn change_details(&self, iri: &str) -> Result<ChangeDetails> {
        changes::details(&Journal::open(&self.connection).await?, &change_iri(iri)?).await
    }

    /// What the change `iri` did to its records. For a proposal, what it does to the states that it was written against.
    pub async fn change_diff(&self, iri: &str) -> Result<Diff> {
        Ok(compare(self.change_sides(iri).await?.1))
    }

    /// The state of the change `iri`, and its records before and after it.
    pub(super) async fn change_sides(&self, iri: &str) -> Result<(ChangeState, [Export; 2])> {
        let journal = Journal::open(&self.connection).await?;
        let change = changes::find(&journal, &change_iri(iri)?).await?;
        let mut prefixes = journal.prefix_history().await?.now();
        if let Some(edit) = change.step.prefixes.as_ref().filter(|_| change.step.scope.is_some()) {
            edit.apply(&mut prefixes);
        }
        let export = |records| Export::of(records, prefixes.clone());
        Ok((change.state(), points::sides(&self.connection, &change.parts).await?.map(export)))
    }

    /// The triples of all live records, or of those that were live at a point.
    pub async fn export(&self, at: Option<&Point>) -> Result<Export> {
        View::at(&Journal::open(&self.connection).await?, at).await?.export(&self.connection).await
    }

    /// Like [`export`](Self::export), with only those of `records` that were live.
    pub async fn export_records(&self, at: Option<&Point>, records: &[String]) -> Result<Export> {
        let wanted: HashSet<_> = records.iter().map(String::as_str).collect();
        let mut view = View::at(&Journal::open(&self.connection).await?, at).await?;
        view.records.retain(|record, _| wanted.contains(record.as_str()));
        view.loose.triples.clear();
        view.export(&self.connection).await
    }

    /// The records that [`sync`](Self::sync) finds in `quads`. It asks nothing of the store.
    pub fn all_records_in(&self, terms: &Terms, quads: &QuadSet) -> Result<Vec<Description>> {
        let records = document::all_records(&self.connection.layout, terms, quads, self.max_records)?;
        Ok(records.into_iter().map(Description::of).collect())
    }

    /// What changed from one point to another, or to now.
    pub async fn diff_points(&self, older: &Point, newer: Option<&Point>) -> Result<Diff> {
        Ok(compare([self.export(Some(older)).await?, self.export(newer).await?]))
    }

    /// The records that were live at the end of the millisecond `time`, in the order of their IRIs.
    pub async fn list_as_of(&self, listing: Listing, time: Time) -> Result<Vec<ListedRecord>> {
        if listing.include_deleted {
            return Err(Error::invalid("a list as of a time has only the records that were live then"));
        }
        let after = listing.after.map(|iri| self.connection.layout.tolerance.iri(&iri, "after")).transpose()?;
        let view = View::at(&Journal::open(&self.connection).await?, Some(&Point::Time(time))).await?;
        let records = view.records.into_keys().filter(|iri| after.as_ref().is_none_or(|after| iri > after));
        Ok(records
            .take(listing.limit.unwrap_or(usize::MAX))
            .map(|iri| ListedRecord { iri, is_deleted: false })
            .collect())
    }

    /// Gives what is live now the name `name`, unless that is taken.
    pub async fn set_tag(&self, name: &str, performer: &str) -> Result<Tag> {
        check_text(name, "a tag's name", MAX_TAG_BYTES)?;
        // No path of a URL can name a tag that is only dots.
        if name.starts_with(BOOKKEEPING_PREFIX) || name.contains(char::is_control) || matches!(name, "." | "..") {
            let rule = format!("may not have control characters, be only dots, or start with {BOOKKEEPING_PREFIX}");
            return Err(Error::invalid(format!("a tag's name {rule}, as {name:?} does")));
        }
        let step = self.step(&self.request(Intent::SetTag(name.to_owned()), performer)?).await?.step;
        Tag::of(step).ok_or_else(|| Error::internal("a tag was set without a name"))
    }

    /// Removes the tag `name`, if there is one.
    pub async fn delete_tag(&self, name: &str, performer: &str) -> Result<()> {
        self.run(&self.request(Intent::DeleteTag(name.to_owned()), performer)?).await.map(drop)
    }

    /// All tags, newest first.
    pub async fn tags(&self) -> Result<Vec<Tag>> {
        Ok(Journal::as_it_is(&self.connection).tags().await?.into_iter().rev().filter_map(Tag::of).collect())
    }

    /// The writes that are under way, or whose writers died.
    pub async fn claims(&self) -> Result<Vec<Claim>> {
        let seen = survey(&self.connection, Questions::default()).await?;
        Ok(seen.claims.iter().map(|(write, claim)| claim.to_claim(write)).collect())
    }

    /// Removes the claims that have been idle for `milliseconds`, with what they have staged, and gives them. A writer
    /// that was only slow starts again. If one has the turn, this waits until its commit can no longer be running.
    pub async fn clear_claims(&self, milliseconds: u32) -> Result<Vec<Claim>> {
        write::clear_claims(&self.connection, milliseconds).await
    }

    /// What each record of `edits` is to say.
    fn wanted(&self, edits: &Edits<'_>) -> Result<intent::Edits> {
        let (mut records, prefixes) = match edits.put {
            Some((terms, it)) => {
                (document::records(&self.connection.layout, terms, &it.quads, self.max_records)?, valid_prefixes(it))
            }
            None => (Vec::new(), Prefixes::new()),
        };
        if records.len() + edits.remove.len() > self.max_records {
            let limit = self.max_records;
            return Err(Error::limit(format!("a change may have {limit} records; raise limits.recordsPerWrite")));
        }
        let put: HashSet<_> = records.iter().map(|record| record.iri.clone()).collect();
        let mut seen = HashSet::new();
        for iri in edits.remove.iter().filter(|iri| seen.insert(*iri)) {
            let iri = self.connection.layout.tolerance.record(iri, "each record to remove")?;
            if put.contains(&iri) {
                return Err(Error::invalid(format!("{iri} is both to be put and to be removed")));
            }
            records.push(Record::absent(&iri));
        }
        Ok(intent::Edits { records, prefixes })
    }

    /// Carries out a write that makes a change unless nothing differs.
    async fn change(&self, request: Request, mode: Mode) -> Result<Option<Change>> {
        let made = self.run(&Request { is_draft: mode == Mode::Propose, ..request }).await?.change;
        Ok(made.filter(|it| it.step.state.is_some() || it.step.scope.is_some()).as_ref().map(StoredChange::to_change))
    }

    /// Carries out a write that always has a result.
    async fn step(&self, request: &Request) -> Result<StoredChange> {
        self.run(request).await?.change.ok_or_else(|| Error::internal("a write told of no step"))
    }
}

fn change_iri(iri: &str) -> Result<NamedNode> {
    parse_iri(iri, "the change")
}

fn check_text(text: &str, what: &str, max_bytes: usize) -> Result<()> {
    if text.trim().is_empty() {
        return Err(Error::invalid(format!("{what} may not be empty")));
    }
    if text.len() > max_bytes { Err(Error::limit(format!("{what} may have {max_bytes} bytes"))) } else { Ok(()) }
}

fn compare(sides: [Export; 2]) -> Diff {
    let mut terms = Terms::new();
    let [before, after] = sides.map(|side| side.into_document(&mut terms));
    diff(&terms, &before, &after, &Options::default())
}

/// The prefixes that a dataset keeps. An imperfect one would have to be allowed anew each time that it is written.
fn valid_prefixes(document: &Document) -> Prefixes {
    document.prefixes.iter().filter(|(_, namespace)| Term::Iri(namespace).check().is_ok()).collect()
}
