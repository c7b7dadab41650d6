//! A write as its caller asked for it.

use std::collections::HashMap;

use oxrdf::{NamedNode, NamedNodeRef, TermRef};

use crate::rdf::Prefixes;
use crate::revision::model::triple_term::has_direction;
use crate::revision::model::{Record, digest};
use crate::revision::plan::Action;
use crate::revision::read::{Point, State};
use crate::{Error, Result};

/// The most records and triples of a write that is planned in about the time of one query.
const SMALL_RECORDS: usize = 10;
const SMALL_TRIPLES: usize = 300;

/// A write, as its caller asked for it.
pub struct Request {
    pub intent: Intent,
    pub performer: NamedNode,
    pub reason: Option<String>,
    /// Whether the change is only proposed.
    pub is_draft: bool,
    /// The version that each record must be at, if any.
    pub versions: HashMap<NamedNode, String>,
}

pub enum Intent {
    /// One action on each of some records, whether or not it changes them. These are OSF's writes.
    Records {
        action: Action,
        records: Vec<Record>,
        prefixes: Prefixes,
    },
    DeleteRevision(NamedNode),
    Commit(Edits),
    Sync {
        records: Vec<Record>,
        prefixes: Prefixes,
    },
    Rename {
        from: NamedNode,
        to: NamedNode,
    },
    Restore(Point),
    Revert(NamedNode),
    Amend(NamedNode, Edits),
    Approve {
        change: NamedNode,
        merge: bool,
        version: Option<String>,
    },
    Reject(NamedNode),
    Comment(NamedNode, String),
    SetTag(String),
    DeleteTag(String),
    /// Brings a dataset from format 1 to format 2.
    Migrate,
    /// Gives the dataset's loose nodes a home.
    Adopt,
}

/// What some records are to say. One that is to be deleted says nothing.
pub struct Edits {
    pub records: Vec<Record>,
    pub prefixes: Prefixes,
}

impl Request {
    pub fn new(intent: Intent, performer: NamedNode, reason: Option<&str>) -> Self {
        Self { intent, performer, reason: reason.map(str::to_owned), is_draft: false, versions: HashMap::new() }
    }

    /// The records that the caller gave.
    pub fn records(&self) -> &[Record] {
        match &self.intent {
            Intent::Records { records, .. } | Intent::Sync { records, .. } => records,
            Intent::Commit(edits) | Intent::Amend(_, edits) => &edits.records,
            _ => &[],
        }
    }

    /// Whether planning takes only a few small queries.
    pub fn is_small(&self) -> bool {
        let is_bounded = matches!(
            self.intent,
            Intent::Records { .. } | Intent::DeleteRevision(_) | Intent::Commit(_) | Intent::Comment(..)
        );
        is_bounded
            && self.records().len() <= SMALL_RECORDS
            && self.records().iter().flat_map(Record::triples).nth(SMALL_TRIPLES).is_none()
    }

    /// Identifies the request, so that a repeat of it can be recognised.
    pub fn digest(&self) -> String {
        let what = match &self.intent {
            Intent::Records { action, .. } => match action {
                Action::Revise { status } => format!("revise {}", status.as_str()),
                Action::SetStatus { revision, status } => format!("set {} {}", status.as_str(), revision.iri),
                Action::Overwrite { .. } => "overwrite".into(),
                Action::Withdraw => "withdraw".into(),
                Action::Erase => "erase".into(),
                Action::DeleteRevisions => "delete all".into(),
                _ => "create".into(),
            },
            Intent::DeleteRevision(revision) => format!("delete {revision}"),
            Intent::Commit(_) => "commit".into(),
            Intent::Sync { .. } => "sync".into(),
            Intent::Rename { from, to } => format!("rename {from} {to}"),
            Intent::Restore(point) => format!("restore {point:?}"),
            Intent::Revert(change) => format!("revert {change}"),
            Intent::Amend(change, _) => format!("amend {change}"),
            Intent::Approve { change, merge, version } => format!("approve {change} {merge} {version:?}"),
            Intent::Reject(change) => format!("reject {change}"),
            Intent::Comment(change, text) => format!("comment {change} {text}"),
            Intent::SetTag(name) => format!("tag {name}"),
            Intent::DeleteTag(name) => format!("untag {name}"),
            Intent::Migrate => "migrate".into(),
            Intent::Adopt => "adopt".into(),
        };
        let header = [what, format!("{} {} {:?}", self.performer, self.is_draft, self.reason)];
        let mut names = foldhash::HashMap::default();
        let contents = self.records().iter().flat_map(|record| {
            let guard = self.versions.get(&record.iri).map(|version| version.clone().into_bytes());
            [Some(encode(record, &mut names)), guard].into_iter().flatten()
        });
        digest(header.map(String::into_bytes).into_iter().chain(contents))
    }

    pub fn check_version(&self, state: &State) -> Result<()> {
        match self.versions.get(state.iri()) {
            Some(version) if *version != state.version => Err(Error::conflict(format!(
                "{} is no longer at version {version:?}; read it again and merge",
                state.iri()
            ))),
            _ => Ok(()),
        }
    }
}

/// Bytes that no other record gives. Hashing them is much of the cost of a `sync` that changes little, so a subject is
/// not repeated, and a predicate or datatype that is in `names` is given by its number there.
fn encode<'a>(record: &'a Record, names: &mut foldhash::HashMap<NamedNodeRef<'a>, u32>) -> Vec<u8> {
    /// UTF-8 has no byte above 0xF4, so one of those marks where a text ends and what it was.
    fn push(bytes: &mut Vec<u8>, text: &str, kind: u8) {
        bytes.extend_from_slice(text.as_bytes());
        bytes.push(0xF5 + kind);
    }
    let mut push_name = |bytes: &mut Vec<u8>, name: NamedNodeRef<'a>| {
        let next = names.len() as u32;
        let number = *names.entry(name).or_insert(next);
        push(bytes, if number == next { name.as_str() } else { "" }, 0);
        bytes.extend_from_slice(&number.to_le_bytes());
    };
    let mut bytes = Vec::with_capacity(64 * record.body.len());
    push(&mut bytes, record.iri.as_str(), 1);
    let mut last = TermRef::from(&record.iri);
    for triple in record.triples() {
        let subject = TermRef::from(triple.subject.as_ref());
        let is_new = std::mem::replace(&mut last, subject) != subject;
        push_name(&mut bytes, triple.predicate.as_ref());
        for term in is_new.then_some(subject).into_iter().chain([triple.object.as_ref()]) {
            match term {
                TermRef::NamedNode(iri) => push(&mut bytes, iri.as_str(), 2),
                TermRef::BlankNode(blank) => push(&mut bytes, blank.as_str(), 3),
                TermRef::Literal(literal) if !has_direction(term) => {
                    push(&mut bytes, literal.value(), 4);
                    push(&mut bytes, literal.language().unwrap_or_default(), 5);
                    push_name(&mut bytes, literal.datatype());
                }
                _ => push(&mut bytes, &term.to_string(), 7),
            }
        }
    }
    push(&mut bytes, "", 6);
    bytes
}
