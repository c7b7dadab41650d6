//! Reads what a store holds of a record now: its head, its live triples, and whether the two agree.

use std::collections::HashSet;

use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedOrBlankNode};

use super::untracked_nodes::{self, UntrackedDepth};
use crate::revision::model::{
    Head, Layout, LiveRecord, Record, Snapshot, TripleSet, as_iri, as_node, digest, fingerprint, legacy_fingerprint,
    rcn, same_but_for_statement_iris,
};
use crate::revision::storage::quirks::{REREADS, literal_probe};
use crate::revision::storage::{BATCH, Connection, DATA, LEDGER, quad};
use crate::sparql::{Pattern, var};
use crate::{Error, Result};

/// One record in the store.
#[derive(Debug)]
pub struct State {
    /// Absent until Recension first writes to the record.
    pub head: Option<Head>,
    /// The snapshot that the head says is live.
    pub saved: Option<Snapshot>,
    /// What the live graphs hold.
    pub found: Record,
    /// Whether `found` matches `saved`. It does not if the record was loaded or edited directly in the store.
    pub intact: bool,
    /// Whether the record is intact and has a literal probe, which shows that a commit wrote its literals.
    pub has_literal_probe: bool,
    /// The head's version if the record is intact. Otherwise it is derived from the content, so that a direct edit
    /// changes it too.
    pub version: String,
    /// Whether the IRI is in use for a reified statement.
    pub is_statement: bool,
    pub untracked: UntrackedDepth,
    /// The digest of the request that made the head, if its writer never learned that it took effect.
    pub unconfirmed: Option<String>,
    /// The write that made the head. A head that is damaged may name several.
    pub last_writes: Vec<NamedNode>,
}

impl State {
    pub fn iri(&self) -> &NamedNode {
        &self.found.iri
    }

    pub fn is_live(&self) -> bool {
        !self.found.is_empty()
    }

    /// The live record: as it was saved if nobody has touched it since, and otherwise as the store has it.
    pub fn content(&self) -> &Record {
        self.saved.as_ref().filter(|_| self.intact).map_or(&self.found, |saved| &saved.record)
    }

    /// The record as readers get it, if it is live.
    pub fn into_live(self) -> Option<LiveRecord> {
        let triples = self.content().triples().cloned().collect();
        self.is_live().then_some(LiveRecord { iri: self.found.iri, triples, version: self.version })
    }

    fn new(
        layout: &Layout,
        ledger: &TripleSet,
        live: &TripleSet,
        iri: &NamedNode,
        has_untracked: bool,
    ) -> Result<Self> {
        let head = Head::read(layout, ledger, iri);
        let content = head.as_ref().and_then(|head| head.content.as_ref());
        let saved = content.map(|snapshot| Snapshot::read(ledger, snapshot)).transpose()?;
        let found = Record::within(live, iri);
        let last_version = head.as_ref().map_or("", |head| &head.version);
        let intact = saved.as_ref().map_or(found.is_empty(), |saved| {
            literal_probe::matches_saved(&found, &saved.record, ledger.about(&layout.literal_probe(iri).into()))
                || matches_legacy_adoption(layout, &found, saved, last_version)
        });
        let version = if intact && head.is_some() {
            last_version.to_owned()
        } else {
            digest([iri.as_str(), last_version, &fingerprint(&found)])
        };
        Ok(Self {
            unconfirmed: head.as_ref().and_then(|head| ledger.text(&head.last_write, rcn::UNCONFIRMED)),
            last_writes: ledger.objects(&layout.head(iri), rcn::LAST_WRITE).filter_map(as_iri).cloned().collect(),
            is_statement: found.is_empty() && !live.about(&iri.clone().into()).is_empty(),
            untracked: if has_untracked { UntrackedDepth::of(&found, live) } else { UntrackedDepth::default() },
            has_literal_probe: intact && !ledger.about(&layout.literal_probe(iri).into()).is_empty(),
            head,
            saved,
            found: found.labelled(iri),
            intact,
            version,
        })
    }
}

/// Whether the first release took `saved`, a revision by OSF, for the live record, and that has not changed since.
///
/// That release did so even if the two had different IRIs for their statements. Taking the difference for an edit now
/// would change the stored `version`, and make every draft that is based on it stale.
fn matches_legacy_adoption(layout: &Layout, found: &Record, saved: &Snapshot, version: &str) -> bool {
    !layout.is_own_revision(&saved.iri)
        && version == digest([found.iri.as_str(), "", &legacy_fingerprint(found)])
        && same_but_for_statement_iris(found, &saved.record)
}

/// The state of each of `records`. A batch takes one request, unless a record has untracked nodes.
pub async fn read(connection: &Connection<'_>, records: &[NamedNode]) -> Result<Vec<State>> {
    let mut states = Vec::new();
    for batch in records.chunks(BATCH) {
        states.extend(read_batch(connection, batch).await?);
    }
    Ok(states)
}

/// The state of the record `iri`, read again while it seems to have been edited directly. Some stores let a query see
/// half of a commit, which looks like such an edit but does not last.
pub async fn read_settled(connection: &Connection<'_>, iri: &NamedNode) -> Result<Option<State>> {
    let read_one = async || Ok::<_, Error>(read(connection, std::slice::from_ref(iri)).await?.pop());
    let mut state = read_one().await?;
    for _ in 0..REREADS {
        let Some(suspect) = state.take_if(|state| !state.intact) else { break };
        state = read_one().await?;
        if state.as_ref().is_some_and(|again| again.version == suspect.version) {
            break;
        }
    }
    Ok(state)
}

/// A query that runs during a commit may see a head without its snapshot, so that is an error only if it lasts.
async fn read_batch(connection: &Connection<'_>, records: &[NamedNode]) -> Result<Vec<State>> {
    let layout = &connection.layout;
    let mut rereads = 0;
    loop {
        let (ledger, live) = connection.select_triples(branches(layout, records)).await?;
        let with_untracked: Vec<_> = records.iter().filter(|iri| has_untracked(layout, &ledger, &live, iri)).collect();
        let deeper = untracked_nodes::read(connection, &with_untracked).await?;
        let state = |iri| {
            let has_untracked = with_untracked.contains(&iri);
            State::new(layout, &ledger, if has_untracked { &deeper } else { &live }, iri, has_untracked)
        };
        match records.iter().map(state).collect() {
            Err(_) if rereads < REREADS => rereads += 1,
            states => return states,
        }
    }
}

/// Those of `iris` that a live record or statement has as its subject.
pub async fn in_use(connection: &Connection<'_>, iris: &[NamedNode]) -> Result<HashSet<NamedNode>> {
    let mut used = HashSet::new();
    for batch in iris.chunks(BATCH) {
        let branches = connection.layout.live().map(|graph| DATA.describe(graph, batch));
        let solutions = connection.select([DATA.subject()], branches.into()).await?;
        used.extend(solutions.iter().filter_map(|row| as_iri(row.get(DATA.subject().as_str())?)).cloned());
    }
    Ok(used)
}

fn has_untracked(layout: &Layout, ledger: &TripleSet, live: &TripleSet, iri: &NamedNode) -> bool {
    let listed: HashSet<NamedOrBlankNode> = ledger.objects(&layout.nodes(iri), rcn::NODE).filter_map(as_node).collect();
    Record::within(live, iri).nodes.iter().any(|node| !listed.contains(node))
}

fn branches(layout: &Layout, records: &[NamedNode]) -> Vec<Vec<Pattern>> {
    let ledger = &layout.ledger;
    let entries = records.iter().flat_map(|iri| [layout.head(iri), layout.nodes(iri), layout.literal_probe(iri)]);
    let linked_from_head = |link| {
        let heads = Pattern::values(var("head"), records.iter().map(|iri| layout.head(iri)));
        vec![heads, quad(ledger, var("head"), link, LEDGER.subject()), LEDGER.in_graph(ledger)]
    };
    let mut branches =
        vec![LEDGER.describe(ledger, entries), linked_from_head(rcn::CONTENT), linked_from_head(rcn::LAST_WRITE)];
    for graph in layout.live() {
        let lists = || Pattern::values(var("list"), records.iter().map(|iri| layout.nodes(iri)));
        let listed = |node| quad(ledger, var("list"), rcn::NODE, node);
        let listed_nodes = vec![lists(), listed(DATA.subject()), DATA.in_graph(graph)];
        let statements_about_nodes = vec![
            lists(),
            listed(var("node")),
            quad(graph, DATA.subject(), rdf::SUBJECT, var("node")),
            DATA.in_graph(graph),
            Pattern::not_exists(vec![listed(DATA.subject())]),
        ];
        let unlisted_statements = vec![
            Pattern::values(var("record"), records),
            quad(graph, DATA.subject(), rdf::SUBJECT, var("record")),
            DATA.in_graph(graph),
            Pattern::not_exists(vec![quad(ledger, var("anyList"), rcn::NODE, DATA.subject())]),
        ];
        branches.extend([DATA.describe(graph, records), listed_nodes, statements_about_nodes, unlisted_statements]);
    }
    branches
}
