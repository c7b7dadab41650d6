//! A diff as a SPARQL 1.1 Update request, or one of SPARQL 1.2 if the diff has terms of RDF 1.2.
//!
//! SPARQL cannot name a blank node of the store, so each connected group of them is found by a [`pattern`] that matches
//! only it and groups that are isomorphic to it. Which of those is changed makes no difference, and so neither does the
//! order of the operations: an earlier one may create another such group, but never removes the last.

mod pattern;
mod steps;
mod writer;

use pattern::{Graphs, Pattern};
use writer::Writer;

use super::Diff;
use super::change_set::checked_iri;
use super::quads::{connected, mentioned, replace_terms};
use crate::rdf::{Quad, TermId};
use crate::{Error, Result};

/// A group with more quads than this is matched in several operations; see [`steps`].
const MAX_QUADS_IN_A_CLAUSE: usize = 100;

impl Diff {
    /// A request that turns a store holding `before` into one holding `after`. An empty diff is the empty request.
    ///
    /// `graph` is the IRI of the named graph in which the store has the documents' default graph.
    ///
    /// # Errors
    ///
    /// `invalid` if `graph` is no IRI, and `unsupported` if a blank node names a graph, which SPARQL does not allow,
    /// or if SPARQL cannot spell an imperfect term.
    pub fn to_sparql_update(&self, graph: Option<&str>) -> Result<String> {
        let mut terms = self.terms().clone();
        let default_graph =
            graph.map(|iri| checked_iri(iri, "graph")).transpose()?.map_or(TermId::DEFAULT_GRAPH, |iri| terms.iri(iri));
        let [removals, additions, context] = [self.removals(), self.additions(), self.context()]
            .map(|quads| replace_terms(quads, |id| if id == TermId::DEFAULT_GRAPH { default_graph } else { id }));
        let all = [removals.as_slice(), &additions, &context].concat();
        if let Some(quad) = all.iter().find(|quad| quad.graph.is_blank()) {
            let name = terms.get(quad.graph);
            return Err(Error::unsupported(format!(
                "SPARQL cannot change the graph {name}, which has no IRI; use an RDF Patch"
            )));
        }
        all.iter()
            .flat_map(|&quad| terms.quad_leaves(quad))
            .try_for_each(|id| writer::check_spelling(terms.get(id)))?;

        let mut groups = connected(&terms, &all);
        let (mut edits, mut edit_of) = (Vec::<Edit>::new(), vec![None; terms.len()]);
        let mut data = Edit::default();
        // Additions come last, so that a group with no edit by then is wholly new.
        for (list, quads) in [(CONTEXT, &context), (REMOVALS, &removals), (ADDITIONS, &additions)] {
            for &quad in quads {
                let edit = terms.blank_nodes(quad).next().and_then(|node| {
                    let edit = &mut edit_of[groups.root(node.index())];
                    if edit.is_none() && list != ADDITIONS {
                        *edit = Some(edits.len());
                        edits.push(Edit::default());
                    }
                    *edit
                });
                edit.map_or(&mut data, |edit| &mut edits[edit])[list].push(quad);
            }
        }

        let is_in_store = mentioned(&terms, &[removals.as_slice(), &context].concat());
        let mut writer = Writer::new(&terms, self.prefixes(), is_in_store);
        let has_others = all.iter().any(|quad| quad.graph != default_graph);
        writer.data("DELETE DATA", &data[REMOVALS]);
        let with_inner_nodes = all.iter().filter(|quad| quad.object.holds_blank());
        let depth = with_inner_nodes.map(|quad| terms.nested_triples(quad.object).count()).max().unwrap_or(0);
        for [removals, additions, context] in
            edits.iter().filter(|edit| edit[REMOVALS].len() + edit[ADDITIONS].len() > 0)
        {
            let quads = [context.as_slice(), removals].concat();
            let has_scratch = quads.len() > MAX_QUADS_IN_A_CLAUSE;
            let pattern = Pattern::new(&terms, &quads, Graphs { default_graph, has_others, has_scratch }, depth);
            if has_scratch {
                steps::write_edit(&mut writer, &pattern, removals, additions);
            } else {
                // Jena makes two nodes of a template's blank node if it is both inside and outside a triple term.
                let mut bound = Vec::new();
                for id in
                    additions.iter().filter(|quad| quad.object.is_triple()).flat_map(|quad| terms.leaves(quad.object))
                {
                    if id.is_blank() && !writer.is_variable(id) {
                        writer.make_variable(id);
                        bound.push(id);
                    }
                }
                writer.begin_operation();
                writer.block("DELETE", removals);
                writer.block("INSERT", additions);
                writer.write("WHERE { { SELECT * WHERE {\n", &[]);
                pattern.write(&mut writer, 0..quads.len());
                writer.write("} LIMIT 1 }", &[]);
                bound.into_iter().for_each(|id| writer.write(" BIND (BNODE() AS %)", &[id]));
                writer.write(" }\n", &[]);
            }
        }
        writer.data("INSERT DATA", &data[ADDITIONS]);
        Ok(writer.finish())
    }
}

/// The quads of one operation, in three lists.
type Edit = [Vec<Quad>; 3];
const REMOVALS: usize = 0;
const ADDITIONS: usize = 1;
const CONTEXT: usize = 2;
