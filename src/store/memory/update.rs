//! Applies an update request, whole or not at all.

use oxiri::Iri;
use oxrdf::{GraphNameRef, NamedNode, QuadRef, Term};
use spareval::DeleteInsertQuad;
use spargebra::algebra::GraphTarget;
use spargebra::term::{GraphName, GroundQuad};
use spargebra::{GraphUpdateOperation, Update};

use super::contents::Contents;
use super::evaluate::{self, Modification};
use crate::rdf::check::check_depth;
use crate::rdf::{Quad, TermId};
use crate::{Error, Result};

pub fn apply(contents: &mut Contents, Update { operations, base_iri }: Update) -> Result<()> {
    let mut transaction = Transaction { contents, log: Vec::new() };
    let outcome = operations.into_iter().try_for_each(|operation| transaction.perform(operation, base_iri.as_ref()));
    if outcome.is_err() {
        transaction.roll_back();
    }
    let dropped =
        transaction.log.iter().filter(|change| outcome.is_err() || matches!(change, Change::Removed(_))).count();
    contents.release(dropped);
    outcome
}

enum Change {
    Added(Quad),
    Removed(Quad),
}

/// Changes that are made at once, and logged so that they can be undone.
struct Transaction<'a> {
    contents: &'a mut Contents,
    log: Vec<Change>,
}

impl Transaction<'_> {
    fn perform(&mut self, operation: GraphUpdateOperation, base_iri: Option<&Iri<String>>) -> Result<()> {
        match operation {
            GraphUpdateOperation::InsertData { data } => self.insert_data(&data)?,
            GraphUpdateOperation::DeleteData { data } => {
                for GroundQuad { subject, predicate, object, graph_name } in data {
                    self.delete(QuadRef::new(&subject, &predicate, &Term::from(object), graph_ref(&graph_name)));
                }
            }
            GraphUpdateOperation::DeleteInsert { delete, insert, using, pattern } => {
                self.modify(Modification { delete, insert, using, pattern: *pattern, base_iri: base_iri.cloned() })?;
            }
            // The store keeps no empty graphs, so it cannot tell that one is missing.
            GraphUpdateOperation::Clear { graph, .. } | GraphUpdateOperation::Drop { graph, .. } => self.clear(&graph),
            GraphUpdateOperation::Create { graph, silent: false } if self.quads_in(&graph).next().is_some() => {
                return Err(Error::exists(format!("the graph {graph} exists already")));
            }
            GraphUpdateOperation::Load { silent: false, .. } => {
                return Err(Error::unsupported("the in-memory store fetches nothing: pass the document to load()"));
            }
            GraphUpdateOperation::Create { .. } | GraphUpdateOperation::Load { .. } => {}
        }
        Ok(())
    }

    fn insert_data(&mut self, data: &[spargebra::term::Quad]) -> Result<()> {
        let intern = |quad: &spargebra::term::Quad| {
            let quad = QuadRef::new(&quad.subject, &quad.predicate, &quad.object, graph_ref(&quad.graph_name));
            self.contents.terms.intern_quad(quad)
        };
        let quads: Vec<Quad> = data.iter().map(intern).collect();
        self.contents.with_fresh_blanks(quads).into_iter().try_for_each(|quad| self.add(quad))
    }

    /// Every deletion comes before any insertion, whichever solutions they stem from.
    fn modify(&mut self, modification: Modification) -> Result<()> {
        let mut insertions = Vec::new();
        for change in evaluate::changes(self.contents, modification)? {
            match change {
                DeleteInsertQuad::Delete(quad) => self.delete(quad.as_ref()),
                DeleteInsertQuad::Insert(quad) => insertions.push(self.contents.terms.intern_quad(&quad)),
            }
        }
        insertions.into_iter().try_for_each(|quad| self.add(quad))
    }

    fn clear(&mut self, target: &GraphTarget) {
        let index = &self.contents.index;
        let quads: Vec<Quad> = match target {
            GraphTarget::NamedNode(graph) => self.quads_in(graph).collect(),
            GraphTarget::DefaultGraph => index.matching([None, None, None, Some(TermId::DEFAULT_GRAPH)]).collect(),
            GraphTarget::NamedGraphs => index.iter().filter(|quad| quad.graph != TermId::DEFAULT_GRAPH).collect(),
            GraphTarget::AllGraphs => index.iter().collect(),
        };
        quads.into_iter().for_each(|quad| self.remove(quad));
    }

    fn quads_in(&self, graph: &NamedNode) -> impl Iterator<Item = Quad> {
        self.contents.index.matching([None, None, None, Some(self.contents.id_to_match(graph))])
    }

    fn delete(&mut self, quad: QuadRef<'_>) {
        let terms = &self.contents.terms;
        if let (Some(subject), Some(predicate), Some(object), Some(graph)) = (
            terms.find_oxrdf(quad.subject),
            terms.find_oxrdf(quad.predicate),
            terms.find_oxrdf(quad.object),
            terms.find(quad.graph_name.into()),
        ) {
            self.remove(Quad { subject, predicate, object, graph });
        }
    }

    fn add(&mut self, quad: Quad) -> Result<()> {
        check_depth(&self.contents.terms, quad.object)?;
        if self.contents.index.insert(quad) {
            self.log.push(Change::Added(quad));
        }
        Ok(())
    }

    fn remove(&mut self, quad: Quad) {
        if self.contents.index.remove(quad) {
            self.log.push(Change::Removed(quad));
        }
    }

    fn roll_back(&mut self) {
        for change in self.log.iter().rev() {
            match *change {
                Change::Added(quad) => self.contents.index.remove(quad),
                Change::Removed(quad) => self.contents.index.insert(quad),
            };
        }
    }
}

fn graph_ref(graph: &GraphName) -> GraphNameRef<'_> {
    match graph {
        GraphName::NamedNode(iri) => iri.into(),
        GraphName::DefaultGraph => GraphNameRef::DefaultGraph,
    }
}
