//! Reads what a store holds of a record now: its head, its live triples, and whether the two agree.

use std::collections::HashSet;

use oxrdf::NamedNode;
use oxrdf::vocab::rdf;

use super::live::Live;
use super::presence::{self, KNOWN};
use super::untracked_nodes::{self, UntrackedDepth};
use crate::revision::model::{
    Head, Layout, LiveRecord, Record, Snapshot, TripleSet, as_iri, digest, fingerprint, legacy_fingerprint, owl, rcn,
    same_but_for_statement_iris, snapshot,
};
use crate::revision::storage::quirks::{REREADS, literal_probe};
use crate::revision::storage::{BATCH, Connection, DATA, LEDGER, Phase, is_untracked, quad, triple_terms};
use crate::sparql::{Pattern, Select, var};
use crate::{Error, Result};

/// The most records whose untracked reifiers are asked for. A store goes through all reifiers for each, so for more
/// records it is quicker to read the whole dataset once.
const FEW_RECORDS: usize = 10;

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
    /// Whether the IRI is in use for a reified statement or a reifier.
    pub is_statement: bool,
    pub untracked: UntrackedDepth,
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

    pub fn into_content(self) -> Record {
        self.saved.filter(|_| self.intact).map_or(self.found, |saved| saved.record)
    }

    /// The record as readers get it, if it is live.
    pub fn into_live(self) -> Option<LiveRecord> {
        let triples = self.content().triples().cloned().collect();
        self.is_live().then_some(LiveRecord { iri: self.found.iri, triples, version: self.version })
    }

    /// The state of a record that neither the ledger nor the live graphs know.
    fn unknown(iri: &NamedNode) -> Self {
        let found = Record::absent(iri);
        Self {
            head: None,
            saved: None,
            version: derived_version(&found, ""),
            found,
            intact: true,
            has_literal_probe: false,
            is_statement: false,
            untracked: UntrackedDepth::default(),
        }
    }

    fn new(layout: &Layout, ledger: &TripleSet, live: &Live, stored: Stored, has_untracked: bool) -> Self {
        let Stored { head, saved, found } = stored;
        let iri = &found.iri;
        let last_version = head.as_ref().map_or("", |head| &head.version);
        let probe = ledger.about(&layout.literal_probe(iri).into());
        let matches = |found: &Record, saved: &Snapshot| {
            literal_probe::matches_saved(found, &saved.record, probe)
                || matches_legacy_adoption(layout, found, saved, last_version)
        };
        let intact = saved.as_ref().map_or(found.is_empty(), |saved| matches(&found, saved));
        // Axioms that the first release left out of the record are no edit, so the stored version still holds.
        let has_only_gained_axioms = |saved: &Snapshot| {
            has_untracked && snapshot::predates_axioms(ledger, &saved.iri) && matches(&live.without_axioms(iri), saved)
        };
        let version = if head.is_some() && (intact || saved.as_ref().is_some_and(has_only_gained_axioms)) {
            last_version.to_owned()
        } else {
            derived_version(&found, last_version)
        };
        Self {
            is_statement: found.is_empty() && !live.triples.about(&iri.clone().into()).is_empty(),
            untracked: if has_untracked {
                UntrackedDepth::of(&found, &live.triples)
            } else {
                UntrackedDepth::default()
            },
            has_literal_probe: intact && !probe.is_empty(),
            head,
            saved,
            found: found.labelled(iri),
            intact,
            version,
        }
    }
}

fn derived_version(found: &Record, last_version: &str) -> String {
    digest([found.iri.as_str(), last_version, &fingerprint(found)])
}

/// What the ledger and the live graphs hold of a record, before the two are compared.
struct Stored {
    head: Option<Head>,
    saved: Option<Snapshot>,
    found: Record,
}

impl Stored {
    fn read(layout: &Layout, ledger: &TripleSet, live: &Live, iri: &NamedNode) -> Result<Self> {
        let head = Head::read(layout, ledger, iri);
        let content = head.as_ref().and_then(|head| head.content.as_ref());
        let saved = content.map(|snapshot| Snapshot::read(ledger, snapshot)).transpose()?;
        Ok(Self { found: live.record(layout, iri, may_have_rootless(saved.as_ref())), head, saved })
    }
}

/// Whether a listed node that the subject does not reach is part of the record. If the record was saved without any
/// rootless node, it is one that an outside edit has cut off.
fn may_have_rootless(saved: Option<&Snapshot>) -> bool {
    saved.is_none_or(|saved| saved.record.has_rootless)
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
    let unknown = if records.len() > BATCH {
        connection.report(Phase::Read, 0, records.len()).await?;
        unknown(connection, records).await?
    } else {
        HashSet::new()
    };
    let known: Vec<_> = records.iter().filter(|iri| !unknown.contains(iri)).cloned().collect();
    let mut states = Vec::new();
    let mut reifiers = if known.len() <= FEW_RECORDS { Reifiers::Asked } else { Reifiers::InWhole(None) };
    for batch in known.chunks(BATCH) {
        connection.report(Phase::Read, unknown.len() + states.len(), records.len()).await?;
        states.extend(read_batch(connection, batch, &mut reifiers).await?);
    }
    let mut states = states.into_iter();
    let state = |iri| if unknown.contains(iri) { Some(State::unknown(iri)) } else { states.next() };
    Ok(records.iter().filter_map(state).collect())
}

/// Those of `records` that have no live triple and no head.
async fn unknown<'a>(connection: &Connection<'_>, records: &'a [NamedNode]) -> Result<HashSet<&'a NamedNode>> {
    let layout = &connection.layout;
    let mut unknown: Vec<_> = records.iter().collect();
    for graph in layout.live() {
        let live = presence::among(connection, &unknown, quad(graph, var(KNOWN), var("p"), var("o"))).await?;
        unknown.retain(|iri| !live.contains(iri));
    }
    let heads: Vec<_> = unknown.iter().map(|iri| layout.head(iri)).collect();
    let is_head = quad(&layout.ledger, var(KNOWN), rcn::LAST_WRITE, var("write"));
    let stored = presence::among(connection, &Vec::from_iter(&heads), is_head).await?;
    Ok(unknown.into_iter().zip(heads).filter(|(_, head)| !stored.contains(head)).map(|(iri, _)| iri).collect())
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

/// How untracked reifiers are found, if the dataset has any.
enum Reifiers {
    Asked,
    /// In the whole dataset, which is read when it is first needed.
    InWhole(Option<Live>),
}

/// A query that runs during a commit may see a head without its snapshot, so that is an error only if it lasts.
async fn read_batch(connection: &Connection<'_>, records: &[NamedNode], reifiers: &mut Reifiers) -> Result<Vec<State>> {
    let layout = &connection.layout;
    let mut rereads = 0;
    let mut asks_for_reifiers = false;
    loop {
        let mut asked = branches(layout, records);
        asked.extend(asks_for_reifiers.then(|| untracked_reifiers(layout, records)).into_iter().flatten());
        let (ledger, triples) = connection.select_triples(asked).await?;
        let mut live = &Live::new(triples, &ledger);
        let mut is_whole = false;
        match reifiers {
            _ if asks_for_reifiers || !live.has_untracked_reifier() => {}
            Reifiers::Asked => {
                asks_for_reifiers = true;
                continue;
            }
            Reifiers::InWhole(Some(whole)) => (live, is_whole) = (whole, true),
            Reifiers::InWhole(whole) => {
                (live, is_whole) = (whole.insert(untracked_nodes::read_whole(connection).await?), true);
            }
        }
        match records.iter().map(|iri| Stored::read(layout, &ledger, live, iri)).collect() {
            Err(_) if rereads < REREADS => rereads += 1,
            stored => return states(connection, &ledger, live, stored?, is_whole).await,
        }
    }
}

/// Compares each record with its snapshot. Unless `live` `is_whole`, those with untracked nodes are completed first.
async fn states(
    connection: &Connection<'_>,
    ledger: &TripleSet,
    live: &Live,
    all: Vec<Stored>,
    is_whole: bool,
) -> Result<Vec<State>> {
    let layout = &connection.layout;
    let incomplete: Vec<_> = all.iter().map(|it| &it.found).filter(|found| live.has_untracked(layout, found)).collect();
    let deeper = if is_whole { live } else { &untracked_nodes::complete(connection, live, &incomplete).await? };
    let state = |mut stored: Stored| {
        if !live.has_untracked(layout, &stored.found) {
            return State::new(layout, ledger, live, stored, false);
        }
        stored.found = deeper.record(layout, &stored.found.iri, may_have_rootless(stored.saved.as_ref()));
        State::new(layout, ledger, deeper, stored, true)
    };
    Ok(all.into_iter().map(state).collect())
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

fn branches(layout: &Layout, records: &[NamedNode]) -> Vec<Vec<Pattern>> {
    let ledger = &layout.ledger;
    let entries = records.iter().flat_map(|iri| [layout.head(iri), layout.nodes(iri), layout.literal_probe(iri)]);
    let heads = Pattern::values(var("head"), records.iter().map(|iri| layout.head(iri)));
    let snapshots = vec![heads, quad(ledger, var("head"), rcn::CONTENT, LEDGER.subject()), LEDGER.in_graph(ledger)];
    let mut branches = vec![LEDGER.describe(ledger, entries), snapshots];
    let lists = || Pattern::values(var("list"), records.iter().map(|iri| layout.nodes(iri)));
    let listed = |list, node| quad(ledger, var(list), rcn::NODE, node);
    for graph in layout.live() {
        let listed_nodes = vec![lists(), listed("list", DATA.subject()), DATA.in_graph(graph)];
        branches.extend([DATA.describe(graph, records), listed_nodes]);
    }
    let statements = layout.live().map(|graph| (graph, rdf::SUBJECT));
    for (graph, link) in statements.into_iter().chain([(&layout.dataset, owl::ANNOTATED_SOURCE)]) {
        let of_nodes = vec![lists(), listed("list", var("source"))];
        for mut branch in [of_nodes, vec![Pattern::values(var("source"), records)]] {
            branch.extend([quad(graph, DATA.subject(), link, var("source")), DATA.in_graph(graph)]);
            branch.push(is_untracked(ledger, DATA.subject()));
            branches.push(branch);
        }
    }
    // SPARQL 1.1 cannot ask whose a reifier is. One that is untracked shows both the need for 1.2, and a store that has it.
    let mut reifiers = triple_terms::reifiers(&layout.dataset, &DATA.subject(), &var("reified"));
    reifiers.push(is_untracked(ledger, DATA.subject()));
    let one = Select { limit: Some(1), ..Select::new([DATA.subject()], reifiers) };
    branches.push(vec![Pattern::Select(Box::new(one)), DATA.in_graph(&layout.dataset)]);
    branches
}

/// The triples of the untracked reifiers about `records` and their listed nodes.
fn untracked_reifiers(layout: &Layout, records: &[NamedNode]) -> Vec<Vec<Pattern>> {
    let listed = |list, node| quad(&layout.ledger, var(list), rcn::NODE, node);
    let lists = Pattern::values(var("list"), records.iter().map(|iri| layout.nodes(iri)));
    let branch = |source: Vec<Pattern>| {
        let reifies = Pattern::graph(&layout.dataset, vec![triple_terms::reifies(&DATA.subject(), &var("source"))?]);
        Some(
            [vec![reifies], source, vec![DATA.in_graph(&layout.dataset), is_untracked(&layout.ledger, DATA.subject())]]
                .concat(),
        )
    };
    let sources = [vec![Pattern::values(var("source"), records)], vec![listed("list", var("source")), lists]];
    sources.into_iter().filter_map(branch).collect()
}
