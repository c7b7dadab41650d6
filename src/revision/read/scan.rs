//! Reads every live record of a dataset, at the least cost for each.
//!
//! A scan reads no version and no history: only the text of each live snapshot, and the live triples to check it
//! against. It settles the records for which that is enough, and leaves the rest to [`state`](super::state).

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedOrBlankNode, Term, TermRef, Triple};

use super::listing::{self, Listing};
use super::live::Live;
use crate::rdf::{Quad, TermId, Terms};
use crate::revision::model::{Layout, Record, as_iri, owl, rcn, snapshot, triple_term};
use crate::revision::storage::quirks::literal_probe;
use crate::revision::storage::{Connection, DATA, LEDGER, Phase, is_untracked, quad, triple_terms};
use crate::sparql::{Expression, Pattern, Select, var};
use crate::store::Solutions;
use crate::{ErrorCode, Result};

/// The most records whose snapshots one query asks for.
const MAX_RECORDS: usize = 500;
/// The most live triples that one answer is expected to have. Past Virtuoso's usual cap of 10,000 it is read twice.
const MAX_ROWS: usize = 8000;
/// The triples that a record without a snapshot is expected to have.
const UNKNOWN_ROWS: usize = 40;

/// What a live record says.
pub enum Scanned<'a> {
    /// Its snapshot, which has only triples about the record's IRI, and which the live graph repeats to the letter.
    Plain(&'a Terms, &'a [Quad]),
    /// Its snapshot, which the live graphs match.
    Saved(Record),
    /// What was loaded directly. It has no snapshot.
    Loaded(Record),
}

impl Scanned<'_> {
    pub fn says_same(&self, other: &Record) -> bool {
        match self {
            Self::Plain(terms, quads) => {
                if other.triples().map(Triple::as_ref).eq(quads.iter().map(|&quad| terms.triple_ref(quad))) {
                    return true;
                }
                let id = |term: TermRef<'_>| terms.find_oxrdf(term).unwrap_or(TermId::MAX);
                let theirs = other.triples().map(|it| [id(it.predicate.as_ref().into()), id(it.object.as_ref())]);
                other.nodes.is_empty() && are_equal(quads, theirs.collect())
            }
            Self::Saved(record) | Self::Loaded(record) => record.says_same(other),
        }
    }

    pub fn into_record(self, iri: &NamedNode) -> Record {
        match self {
            Self::Plain(terms, quads) => Record {
                body: quads.iter().map(|&it| terms.triple_ref(it).into_owned()).collect(),
                ..Record::absent(iri)
            },
            Self::Saved(record) | Self::Loaded(record) => record,
        }
    }
}

/// Whether the predicates and objects of `quads` are `pairs`, in any order.
fn are_equal(quads: &[Quad], mut pairs: Vec<[TermId; 2]>) -> bool {
    let mut own: Vec<_> = quads.iter().map(|quad| [quad.predicate, quad.object]).collect();
    own.sort();
    pairs.sort();
    own == pairs
}

pub type Visit<'a> = &'a mut dyn FnMut(&NamedNode, Scanned<'_>);

/// Shows `visit` each live record that a scan can settle, and gives the IRIs that may be those of the others.
pub async fn scan(connection: &Connection<'_>, visit: Visit<'_>) -> Result<Vec<NamedNode>> {
    let Some(Survey { records, lists, doubtful }) = Survey::read(connection).await? else {
        return listed(connection).await;
    };
    let mut scan = Scan { connection, visit, unsettled: Vec::new() };
    for (at, batch) in records.chunks(MAX_RECORDS).enumerate() {
        connection.report(Phase::Read, at * MAX_RECORDS, records.len()).await?;
        let mut entries = Vec::new();
        for iri in batch {
            let head = connection.layout.head(iri);
            let list = (!lists.is_empty()).then(|| Layout::nodes_of(&head)).filter(|list| lists.contains(list));
            if doubtful.contains(iri) || list.as_ref().is_some_and(|list| doubtful.contains(list)) {
                scan.unsettled.push(iri.clone());
            } else {
                entries.push(Entry { iri, head, list, text: None });
            }
        }
        read_texts(connection, &mut entries).await?;
        let (mut start, mut rows) = (0, 0);
        for (at, entry) in entries.iter().enumerate() {
            if rows + entry.rows() > MAX_ROWS {
                scan.check(&entries[start..at]).await?;
                (start, rows) = (at, 0);
            }
            rows += entry.rows();
        }
        scan.check(&entries[start..]).await?;
    }
    Ok(scan.unsettled)
}

/// The IRIs of all live records, and perhaps of some statements. Unlike a listing, it takes no sort.
pub async fn subjects(connection: &Connection<'_>) -> Result<Vec<NamedNode>> {
    match Survey::read(connection).await? {
        Some(survey) => Ok(survey.records),
        None => listed(connection).await,
    }
}

async fn listed(connection: &Connection<'_>) -> Result<Vec<NamedNode>> {
    Ok(listing::list(connection, Listing::default()).await?.into_iter().map(|it| it.iri).collect())
}

/// What one query tells of the whole dataset.
struct Survey {
    /// Each IRI that is a subject in the dataset's own graph, and no reifier.
    records: Vec<NamedNode>,
    /// The ledger's lists of nodes.
    lists: HashSet<NamedNode>,
    /// The records and lists that something untracked annotates, and the untracked IRIs among the reifications.
    doubtful: HashSet<NamedNode>,
}

impl Survey {
    /// There is none if the answer is too large for the caller's limit, or changes while it is read in pages.
    async fn read(connection: &Connection<'_>) -> Result<Option<Self>> {
        let Layout { dataset, reifications, ledger, .. } = &connection.layout;
        let each = |name, mut patterns: Vec<Pattern>| {
            patterns.push(Pattern::Filter(Expression::call("isIRI", var(name))));
            vec![Pattern::Select(Box::new(Select { distinct: true, ..Select::new([var(name)], patterns) }))]
        };
        let listed = |list, node| quad(ledger, var(list), rcn::NODE, var(node));
        let subjects = |graph, name| quad(graph, var(name), var("p"), var("o"));
        let mut branches = vec![
            each("record", vec![subjects(dataset, "record")]),
            each("list", vec![listed("list", "node")]),
            each("doubtful", vec![subjects(reifications, "doubtful"), is_untracked(ledger, var("doubtful"))]),
        ];
        for (graph, link) in [(dataset, rdf::SUBJECT), (reifications, rdf::SUBJECT), (dataset, owl::ANNOTATED_SOURCE)] {
            let annotates =
                |source| vec![quad(graph, var("node"), link, var(source)), is_untracked(ledger, var("node"))];
            let of_node = [annotates("source"), vec![listed("doubtful", "source")]].concat();
            branches.extend([each("doubtful", annotates("doubtful")), each("doubtful", of_node)]);
        }
        let reifiers = |name| triple_terms::reifiers(dataset, &var(name), &var("reified"));
        branches.extend([
            each("reifier", reifiers("reifier")),
            [reifiers("node"), vec![is_untracked(ledger, var("node"))]].concat(),
        ]);
        let columns = ["record", "list", "doubtful", "reifier", "reified"].map(var);
        let solutions = match connection.select(columns, branches).await {
            Err(error) if error.code() == ErrorCode::Limit || error.status() == Some(200) => return Ok(None),
            answer => answer?,
        };
        let column = |name| solutions.iter().filter_map(move |row| as_iri(row.get(name)?).cloned());
        let [reifiers, lists, mut doubtful]: [HashSet<_>; 3] =
            ["reifier", "list", "doubtful"].map(|name| column(name).collect());
        let mut records: Vec<_> = column("record").filter(|iri| !reifiers.contains(iri)).collect();
        records.sort();
        records.dedup();
        let mut may_annotate_nodes = false;
        for reified in solutions.iter().filter_map(|row| triple_term::inner(row.get("reified")?)) {
            match &reified.subject {
                NamedOrBlankNode::NamedNode(iri) if records.binary_search(iri).is_ok() => {
                    doubtful.insert(iri.clone());
                }
                _ => may_annotate_nodes = true,
            }
        }
        doubtful.extend(lists.iter().filter(|_| may_annotate_nodes).cloned());
        Ok(Some(Self { records, lists, doubtful }))
    }
}

/// A record on its way through a scan.
struct Entry<'a> {
    iri: &'a NamedNode,
    head: NamedNode,
    /// The list of its nodes, if it has one.
    list: Option<NamedNode>,
    /// Its live snapshot.
    text: Option<String>,
}

impl Entry<'_> {
    /// About how many rows it adds to an answer from the live graphs.
    fn rows(&self) -> usize {
        let lines = self.text.as_ref().map_or(UNKNOWN_ROWS, |it| memchr::memchr_iter(b'\n', it.as_bytes()).count());
        if self.list.is_some() { lines + lines / 2 } else { lines }
    }

    /// Its snapshot, if that has no nodes.
    fn plain(&self, terms: &mut Terms) -> Option<Vec<Quad>> {
        let quads = snapshot::parse_into(terms, self.text.as_ref().filter(|_| self.list.is_none())?)?;
        let subject = terms.iri(self.iri.as_str());
        quads.iter().all(|quad| quad.subject == subject && quad.is_ground()).then_some(quads)
    }
}

/// A snapshot that lacks a part gets a text that the live graphs do not match, and so is not settled.
async fn read_texts(connection: &Connection<'_>, entries: &mut [Entry<'_>]) -> Result<()> {
    if entries.is_empty() {
        return Ok(());
    }
    let ledger = &connection.layout.ledger;
    let patterns = vec![
        Pattern::values(var("head"), entries.iter().map(|entry| &entry.head)),
        quad(ledger, var("head"), rcn::CONTENT, var("snapshot")),
        Pattern::Optional(vec![quad(ledger, var("snapshot"), rcn::TEXT, var("text"))]),
    ];
    let solutions = connection.select(["head", "text"].map(var), vec![patterns]).await?;
    let mut parts: HashMap<_, BTreeMap<_, _>> = HashMap::default();
    for row in solutions.iter() {
        let part = row.text("text").and_then(|part| Some((snapshot::part_number(part)?, part)));
        parts.entry(row.text("head")).or_default().extend(part);
    }
    for entry in entries {
        entry.text = parts.remove(&Some(entry.head.as_str())).map(|parts| parts.into_values().collect());
    }
    Ok(())
}

struct Scan<'a, 'v> {
    connection: &'a Connection<'a>,
    visit: Visit<'v>,
    unsettled: Vec<NamedNode>,
}

impl Scan<'_, '_> {
    /// Reads the live triples of `entries`, in one answer since blank labels hold only within it.
    async fn check(&mut self, entries: &[Entry<'_>]) -> Result<()> {
        if entries.is_empty() {
            return Ok(());
        }
        let layout = &self.connection.layout;
        let mut branches = vec![DATA.describe(&layout.dataset, entries.iter().map(|entry| entry.iri))];
        let mut columns = Vec::from(DATA.variables());
        let lists: Vec<_> = entries.iter().filter_map(|entry| entry.list.as_ref()).collect();
        if !lists.is_empty() {
            columns.extend(LEDGER.variables());
            branches.push(LEDGER.describe(&layout.ledger, lists.iter().copied()));
            branches.extend(layout.live().map(|graph| {
                let listed = quad(&layout.ledger, var("list"), rcn::NODE, DATA.subject());
                vec![Pattern::values(var("list"), lists.iter().copied()), listed, DATA.in_graph(graph)]
            }));
        }
        let mut solutions = self.connection.select(columns, branches).await?;
        let others = self.settle_plain(entries, &mut solutions);
        self.settle_others(&others, &solutions).await
    }

    /// Settles the plain records, by the numbers of their terms. Their rows are removed, and the other entries given.
    fn settle_plain<'e>(&mut self, entries: &'e [Entry<'e>], solutions: &mut Solutions) -> Vec<&'e Entry<'e>> {
        let mut terms = Terms::new();
        let saved: Vec<_> = entries.iter().map(|entry| entry.plain(&mut terms)).collect();
        let id = |term: Option<&Term>| term.and_then(|it| terms.find_oxrdf(it.as_ref())).unwrap_or(TermId::MAX);
        let variables = DATA.variables();
        let (mut live, mut subjects) = (HashMap::<_, Vec<_>>::default(), Vec::new());
        let mut last = (None, TermId::MAX);
        for row in solutions.iter() {
            let [subject, predicate, object] = variables.each_ref().map(|it| row.get(it.as_str()));
            // The rows of a subject tend to come together.
            if subject != last.0 {
                last = (subject, id(subject));
            }
            subjects.push(last.1);
            live.entry(last.1).or_default().push([id(predicate), id(object)]);
        }
        let (mut settled, mut others) = (HashSet::default(), Vec::new());
        for (entry, quads) in entries.iter().zip(&saved) {
            match quads.as_deref() {
                Some(quads @ [first, ..]) if live.remove(&first.subject).is_some_and(|it| are_equal(quads, it)) => {
                    settled.insert(first.subject);
                    (self.visit)(entry.iri, Scanned::Plain(&terms, quads));
                }
                _ => others.push(entry),
            }
        }
        let mut subjects = subjects.iter();
        solutions.rows.retain(|_| subjects.next().is_none_or(|subject| !settled.contains(subject)));
        others
    }

    /// Settles the records that have tracked nodes, literals that the store has rewritten, or no snapshot.
    async fn settle_others(&mut self, entries: &[&Entry<'_>], solutions: &Solutions) -> Result<()> {
        let layout = &self.connection.layout;
        let live = Live::new(DATA.read(solutions), &LEDGER.read(solutions));
        let read = |entry: &&Entry<'_>| Some(Record::holding(entry.iri, snapshot::parse_text(entry.text.as_ref()?)?));
        let saved: Vec<_> = entries.iter().map(read).collect();
        let has_probe = |it: &&Record| it.triples().any(literal_probe::has_probe);
        let probes: Vec<_> = saved.iter().flatten().filter(has_probe).map(|it| layout.literal_probe(&it.iri)).collect();
        let probes = match probes.as_slice() {
            [] => Default::default(),
            probes => self.connection.select_triples(vec![LEDGER.describe(&layout.ledger, probes)]).await?.0,
        };
        for (&Entry { iri, text, .. }, saved) in entries.iter().zip(saved) {
            let found = live.record(layout, iri, saved.as_ref().is_none_or(|saved| saved.has_rootless));
            let is_whole = !found.is_empty() && !live.has_untracked(layout, &found);
            let probe = || probes.about(&layout.literal_probe(iri).into());
            match saved {
                Some(saved) if is_whole && literal_probe::matches_saved(&found, &saved, probe()) => {
                    (self.visit)(iri, Scanned::Saved(saved));
                }
                None if is_whole && text.is_none() => (self.visit)(iri, Scanned::Loaded(found.labelled(iri))),
                _ => self.unsettled.push((*iri).clone()),
            }
        }
        Ok(())
    }
}
