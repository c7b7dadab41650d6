//! The names of a dataset's graphs, and of the things that revisioning keeps in them.

use oxrdf::NamedNode;

use super::digest::digest;
use super::tolerance::{Tolerance, parse_iri};
use crate::store::graphs::{BOOKKEEPING_PREFIX, REVISIONS_SUFFIX};
use crate::{Error, Result};

/// The graphs of one dataset.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The live records. Its name is the dataset's IRI.
    pub dataset: NamedNode,
    /// The reified statements about live records.
    pub reifications: NamedNode,
    /// The revisions, as OSF lays them out.
    pub revisions: NamedNode,
    /// Heads, snapshots and the publication log.
    pub ledger: NamedNode,
    /// The claims of writes that are under way.
    pub claims: NamedNode,
    /// The imperfect terms that the graphs can hold.
    pub tolerance: Tolerance,
}

impl Layout {
    pub fn new(dataset: &str) -> Result<Self> {
        let iri = parse_iri(dataset, "the dataset")?;
        if dataset.starts_with(BOOKKEEPING_PREFIX) {
            return Err(Error::invalid(format!("{iri} is a name that Recension keeps for its own graphs")));
        }
        // Only a host may hold brackets, and here the dataset's host becomes part of a path.
        let name = dataset.replace('[', "%5B").replace(']', "%5D");
        Ok(Self {
            dataset: iri,
            reifications: parse_iri(&format!("{dataset}reification/"), "the dataset's reifications graph")?,
            revisions: NamedNode::new_unchecked(format!("{}{REVISIONS_SUFFIX}", dataset.trim_end_matches('/'))),
            ledger: internal_iri("ledger", &name),
            claims: internal_iri("claims", &name),
            tolerance: Tolerance::None,
        })
    }

    /// The two graphs that live records are in.
    pub fn live(&self) -> [&NamedNode; 2] {
        [&self.dataset, &self.reifications]
    }

    /// The ledger's entry for `record`.
    pub fn head(&self, record: &NamedNode) -> NamedNode {
        internal_iri("head", &digest([self.dataset.as_str(), record.as_str()]))
    }

    /// The subject that lists the blank nodes and statements of the live `record`.
    pub fn nodes(&self, record: &NamedNode) -> NamedNode {
        Self::nodes_of(&self.head(record))
    }

    /// [`nodes`](Self::nodes), for a record whose head is known.
    pub fn nodes_of(head: &NamedNode) -> NamedNode {
        child_iri(head, "nodes")
    }

    /// The subject whose literals show which lexical forms the store gives those of the live `record`. The stored
    /// format calls it `echo`.
    pub fn literal_probe(&self, record: &NamedNode) -> NamedNode {
        child_iri(&self.head(record), "echo")
    }

    pub fn new_revision(&self) -> Result<NamedNode> {
        Ok(NamedNode::new_unchecked(format!("{}{}", self.revisions.as_str(), random_token()?)))
    }

    /// Whether `revision` is named as [`new_revision`](Self::new_revision) names them. OSF names its own by their time.
    pub fn is_own_revision(&self, revision: &NamedNode) -> bool {
        let name = revision.as_str().strip_prefix(self.revisions.as_str());
        name.is_some_and(|name| name.len() == 32 && name.bytes().all(|byte| byte.is_ascii_hexdigit()))
    }
}

/// An IRI in the namespace that Recension reserves: `urn:recension:kind:name`.
pub fn internal_iri(kind: &str, name: &str) -> NamedNode {
    NamedNode::new_unchecked(format!("{BOOKKEEPING_PREFIX}{kind}:{name}"))
}

/// `parent/name`
pub fn child_iri(parent: &NamedNode, name: &str) -> NamedNode {
    NamedNode::new_unchecked(format!("{}/{name}", parent.as_str()))
}

pub fn random() -> Result<u128> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(|why| Error::internal(format!("no random numbers are to be had: {why}")))?;
    Ok(u128::from_be_bytes(bytes))
}

/// 32 random hex digits.
pub fn random_token() -> Result<String> {
    Ok(format!("{:032x}", random()?))
}
