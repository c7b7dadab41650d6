//! The labels of a record's blank nodes: `r`, a digest of their scope, `n` and the node's number.
//!
//! A copy of a node that several records share has `s` and the node's *sharing key* after that. Being part of the
//! label, the key goes wherever the triples go: into a snapshot, through a merge, and to a reader and back.

use oxrdf::{BlankNode, NamedNode, NamedOrBlankNodeRef};

use super::digest::digest;

/// Tells which blank nodes of different records are copies of one node.
pub type SharingKey = u64;

/// What the labels in `scope` start with.
pub fn prefix(scope: &NamedNode) -> String {
    format!("r{}n", &digest([scope.as_str()])[..16])
}

pub fn label(prefix: &str, number: usize, key: Option<SharingKey>) -> BlankNode {
    BlankNode::new_unchecked(match key {
        Some(key) => format!("{prefix}{number}s{key:016x}"),
        None => format!("{prefix}{number}"),
    })
}

/// The key of `node`, if it is a copy of a shared blank node and its label starts with `prefix`.
pub fn sharing_key(node: NamedOrBlankNodeRef<'_>, prefix: &str) -> Option<SharingKey> {
    let NamedOrBlankNodeRef::BlankNode(blank) = node else { return None };
    let (own, key) = blank.as_str().split_once('s').filter(|(_, key)| key.len() == 16)?;
    let is_ours = own.starts_with(prefix) && own.starts_with('r') && own.as_bytes().get(17) == Some(&b'n');
    SharingKey::from_str_radix(key, 16).ok().filter(|_| is_ours)
}
