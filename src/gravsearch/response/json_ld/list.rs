//! A list, or one of its nodes, as DSP-API writes it.
//!
//! Lists have no permissions, so these functions must reveal nothing about an IRI that is not a list node, not even
//! whether it exists.

use hashbrown::HashSet;
use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{NamedNodeRef, Triple};
use serde_json::Value as Json;

use super::context::Context;
use super::node::Node;
use crate::gravsearch::response::facts::Facts;
use crate::gravsearch::vocab::{complex, kb};
use crate::{Error, Result};

/// How deep a list may be. Writing it, and reading it as JSON, are recursive.
const MAX_DEPTH: usize = 50;

/// The list that begins at `root`.
pub(in crate::gravsearch) fn whole(triples: &[Triple], root: NamedNodeRef<'_>, language: Option<&str>) -> Result<Json> {
    let writer = Writer::new(triples, language);
    let iri = root.as_str();
    if !writer.is_node(iri) || writer.root_of(iri).is_some() {
        return Err(Error::not_found(format!("{root} is not the root of a list")));
    }
    let top = writer.tree(iri, 0, &mut HashSet::from([iri]))?;
    Ok(writer.context.document(top))
}

/// `node`, without the nodes below it.
pub(in crate::gravsearch) fn single(
    triples: &[Triple],
    node: NamedNodeRef<'_>,
    language: Option<&str>,
) -> Result<Json> {
    let writer = Writer::new(triples, language);
    if !writer.is_node(node.as_str()) {
        return Err(Error::not_found(format!("{node} is not a list node")));
    }
    let top = writer.node(node.as_str());
    Ok(writer.context.document(top))
}

struct Writer<'a> {
    facts: Facts<'a>,
    context: Context,
    language: Option<&'a str>,
}

impl<'a> Writer<'a> {
    fn new(triples: &'a [Triple], language: Option<&'a str>) -> Self {
        Self { facts: Facts::of(triples), context: Context::new(&[("knora-api", complex::NAMESPACE)]), language }
    }

    fn is_node(&self, iri: &'a str) -> bool {
        self.facts.about_iri(iri).texts(rdf::TYPE).any(|class| class == kb::LIST_NODE.as_str())
    }

    /// The root of a node that is not one itself.
    fn root_of(&self, iri: &'a str) -> Option<&'a str> {
        self.facts.about_iri(iri).text(kb::HAS_ROOT_NODE).filter(|&root| root != iri)
    }

    fn position(&self, iri: &'a str) -> Option<u32> {
        self.facts.about_iri(iri).text(kb::LIST_NODE_POSITION)?.parse().ok()
    }

    fn node(&self, iri: &'a str) -> Node {
        let (about, root) = (self.facts.about_iri(iri), self.root_of(iri));
        let text = |predicate| about.best_literal(predicate, self.language).map(|literal| literal.value());
        self.context
            .node(iri)
            .with("@type", "knora-api:ListNode")
            .with("rdfs:label", text(rdfs::LABEL).unwrap_or(iri))
            .with_optional("rdfs:comment", text(rdfs::COMMENT))
            .with_optional("knora-api:isRootNode", root.is_none().then_some(true))
            .with_optional("knora-api:hasRootNode", root.map(|root| self.context.node(root)))
            .with_optional(
                "knora-api:attachedToProject",
                about.text(kb::ATTACHED_TO_PROJECT).map(|it| self.context.node(it)),
            )
            .with_optional("knora-api:listNodePosition", self.position(iri))
    }

    /// A node with all its descendants, in order. A node that is already `placed` is left out, which ends any cycle.
    fn tree(&self, iri: &'a str, depth: usize, placed: &mut HashSet<&'a str>) -> Result<Node> {
        if depth > MAX_DEPTH {
            return Err(Error::limit(format!("<{iri}> is more than {MAX_DEPTH} levels deep in its list")));
        }
        let below = self.facts.about_iri(iri).texts(kb::HAS_SUB_LIST_NODE);
        let below = below.filter(|child| self.is_node(child) && placed.insert(*child));
        let mut children: Vec<_> = below.map(|child| (self.position(child), child)).collect();
        children.sort_unstable();
        let trees = children.into_iter().map(|(_, child)| self.tree(child, depth + 1, placed));
        let trees = trees.collect::<Result<Vec<_>>>()?;
        Ok(self.node(iri).with_all("knora-api:hasSubListNode", trees))
    }
}
