//! Reads what a store holds of a record now: its head, its live triples, and whether the two agree.

use std::collections::HashSet;

use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedOrBlankNode};

use super::dataset::{Dataset, LiveRecord};
use super::echo::is_as_saved;
use super::facts::{Facts, as_iri, as_node};
use super::fingerprint::fingerprint;
use super::head::Head;
use super::layout::{Layout, digest};
use super::query::{BATCH, DATA, KEPT, quad};
use super::record::Record;
use super::snapshot::Snapshot;
use super::strays::{self, Strays};
use super::vocab::rcn;
use crate::Result;
use crate::sparql::{Pattern, var};

/// How often a read looks again at a record that seems to be changing under it.
pub const REREADS: usize = 8;

/// One record in the store.
#[derive(Debug)]
pub struct State {
    /// Absent until Recension first writes to the record.
    pub head: Option<Head>,
    /// The snapshot that the head says is live.
    pub saved: Option<Snapshot>,
    /// What the live graphs hold.
    pub found: Record,
    /// Whether they hold what was saved. They do not if the record was loaded or edited by other means.
    pub intact: bool,
    /// Whether they hold what a commit put there, with its literals. They do not if it was found, and left as it was.
    pub is_echoed: bool,
    pub version: String,
    /// Whether the IRI is in use for a reified statement.
    pub is_statement: bool,
    pub strays: Strays,
    /// The digest of the request that made the head, if its caller has not heard that it took effect.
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

    fn new(layout: &Layout, ledger: &Facts, live: &Facts, iri: &NamedNode, has_strays: bool) -> Result<Self> {
        let head = Head::read(layout, ledger, iri);
        let content = head.as_ref().and_then(|head| head.content.as_ref());
        let saved = content.map(|snapshot| Snapshot::read(ledger, snapshot)).transpose()?;
        let found = Record::within(live, iri);
        let intact = saved.as_ref().map_or(found.is_empty(), |Snapshot { record, .. }| {
            is_as_saved(&found, record, ledger.about(&layout.echo(iri).into()))
        });
        let last_version = head.as_ref().map_or("", |head| &head.version);
        let version = if intact && head.is_some() {
            last_version.to_owned()
        } else {
            digest([iri.as_str(), last_version, &fingerprint(&found)])
        };
        Ok(Self {
            unconfirmed: head.as_ref().and_then(|head| ledger.text(&head.last_write, rcn::UNCONFIRMED)),
            last_writes: ledger.objects(&layout.head(iri), rcn::LAST_WRITE).filter_map(as_iri).cloned().collect(),
            is_statement: found.is_empty() && !live.about(&iri.clone().into()).is_empty(),
            strays: if has_strays { Strays::of(&found, live) } else { Strays::default() },
            is_echoed: intact && !ledger.about(&layout.echo(iri).into()).is_empty(),
            head,
            saved,
            found: found.labelled(iri),
            intact,
            version,
        })
    }
}

/// The state of each of `records`, in one request for each batch of those that Recension wrote.
pub async fn read(dataset: &Dataset<'_>, records: &[NamedNode]) -> Result<Vec<State>> {
    let mut states = Vec::new();
    for batch in records.chunks(BATCH) {
        states.extend(read_batch(dataset, batch).await?);
    }
    Ok(states)
}

/// A query that runs during a commit may see a head without its snapshot, so damage counts only if it lasts.
async fn read_batch(dataset: &Dataset<'_>, records: &[NamedNode]) -> Result<Vec<State>> {
    let layout = &dataset.layout;
    let mut rereads = 0;
    loop {
        let (ledger, live) = dataset.facts(branches(layout, records)).await?;
        let with_strays: Vec<_> = records.iter().filter(|iri| has_strays(layout, &ledger, &live, iri)).collect();
        let deeper = strays::read(dataset, &with_strays).await?;
        let state = |iri| {
            let has_strays = with_strays.contains(&iri);
            State::new(layout, &ledger, if has_strays { &deeper } else { &live }, iri, has_strays)
        };
        match records.iter().map(state).collect() {
            Err(_) if rereads < REREADS => rereads += 1,
            states => return states,
        }
    }
}

/// Those of `iris` that a live record or statement has as its subject.
pub async fn in_use(dataset: &Dataset<'_>, iris: &[NamedNode]) -> Result<HashSet<NamedNode>> {
    let mut used = HashSet::new();
    for batch in iris.chunks(BATCH) {
        let branches = dataset.layout.live().map(|graph| DATA.describe(graph, batch));
        let solutions = dataset.select([DATA.subject()], branches.into()).await?;
        used.extend(solutions.iter().filter_map(|row| as_iri(row.get(DATA.subject().as_str())?)).cloned());
    }
    Ok(used)
}

fn has_strays(layout: &Layout, ledger: &Facts, live: &Facts, iri: &NamedNode) -> bool {
    let listed: HashSet<NamedOrBlankNode> = ledger.objects(&layout.nodes(iri), rcn::NODE).filter_map(as_node).collect();
    Record::within(live, iri).nodes.iter().any(|node| !listed.contains(node))
}

fn branches(layout: &Layout, records: &[NamedNode]) -> Vec<Vec<Pattern>> {
    let ledger = &layout.ledger;
    let entries = records.iter().flat_map(|iri| [layout.head(iri), layout.nodes(iri), layout.echo(iri)]);
    let linked_from_head = |link| {
        let heads = Pattern::values(var("head"), records.iter().map(|iri| layout.head(iri)));
        vec![heads, quad(ledger, var("head"), link, KEPT.subject()), KEPT.in_graph(ledger)]
    };
    let mut branches =
        vec![KEPT.describe(ledger, entries), linked_from_head(rcn::CONTENT), linked_from_head(rcn::LAST_WRITE)];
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
