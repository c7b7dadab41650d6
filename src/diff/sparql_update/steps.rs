//! Changes a group of blank nodes that is too large for one `WHERE` clause, such as a long list.
//!
//! Stores plan a join in cubic time and by recursion: 600 patterns can crash one. So the pattern is matched a few quads
//! at a time. Each partial match is a node in a scratch graph, which notes the nodes that later steps need and the
//! match that it extends. One complete match is then chosen, the changes are made by it, and the graph is dropped.

use super::pattern::Pattern;
use super::writer::Writer;
use crate::rdf::{Quad, TermId, Terms};

const QUADS_PER_STEP: usize = 16;

/// Writes the operations that find `pattern` and change it.
pub fn write_edit(out: &mut Writer<'_>, pattern: &Pattern<'_>, removals: &[Quad], additions: &[Quad]) {
    let last_step = write_search(out, pattern);
    out.begin_operation();
    out.write("INSERT { GRAPH <@> { <@chosen> ?name ?node } }\nWHERE {\n", &[]);
    out.write("  { SELECT ?match WHERE { GRAPH <@> { ?match <@step> ", &[]);
    out.number(last_step);
    out.write(" } } LIMIT 1 }\n  GRAPH <@> { ?match <@extends>* ?part . ?part ?name ?node }\n}\n", &[]);

    let new_nodes: Vec<_> =
        distinct_nodes(pattern.terms, additions).into_iter().filter(|&id| !out.is_variable(id)).collect();
    if !new_nodes.is_empty() {
        out.begin_operation();
        out.write("INSERT {\n", &[]);
        write_bindings(out, "<@chosen>", &new_nodes);
        out.write("}\nWHERE {}\n", &[]);
        new_nodes.iter().for_each(|&id| out.make_variable(id));
    }
    for (keyword, quads) in [("DELETE", removals), ("INSERT", additions)] {
        for quads in quads.chunks(QUADS_PER_STEP) {
            out.begin_operation();
            out.block(keyword, quads);
            out.write("WHERE {\n  GRAPH <@> { <@chosen> <@step> 0 }\n", &[]);
            write_bindings(out, "<@chosen>", &distinct_nodes(pattern.terms, quads));
            out.write("}\n", &[]);
        }
    }
    out.begin_operation();
    out.write("DROP SILENT GRAPH <@>\n", &[]);
}

/// Writes an operation for each step, and returns the number of the last.
fn write_search(out: &mut Writer<'_>, pattern: &Pattern<'_>) -> usize {
    let mut live: Vec<TermId> = Vec::new();
    let mut nodes = pattern.nodes.iter().peekable();
    let mut last_uses = Vec::new();
    for (step, start) in (0..pattern.quads.len()).step_by(QUADS_PER_STEP).enumerate() {
        let end = pattern.quads.len().min(start + QUADS_PER_STEP);
        let carried = live.len();
        while let Some(node) = nodes.next_if(|node| node.first < end) {
            live.push(node.id);
            last_uses.push(pattern.last_use(node));
        }
        out.begin_operation();
        out.write("INSERT {\n  GRAPH <@> { _:match <@step> ", &[]);
        out.number(step);
        out.write(if step > 0 { " ; <@extends> ?match }\n" } else { " }\n" }, &[]);
        write_bindings(out, "_:match", &live);
        out.write("}\nWHERE {\n", &[]);
        if step > 0 {
            out.write("  GRAPH <@> { ?match <@step> ", &[]);
            out.number(step - 1);
            out.write(" }\n", &[]);
            write_bindings(out, "?match", &live[..carried]);
        }
        pattern.write(out, start..end);
        out.write("}\n", &[]);
        let mut uses = last_uses.iter();
        live.retain(|_| uses.next().is_some_and(|&last| last >= end));
        last_uses.retain(|&last| last >= end);
    }
    (pattern.quads.len() - 1) / QUADS_PER_STEP
}

/// The triples by which `holder` notes which node of the store each of `nodes` is.
fn write_bindings(out: &mut Writer<'_>, holder: &'static str, nodes: &[TermId]) {
    out.write("  GRAPH <@> {\n", &[]);
    for &id in nodes {
        out.write("    ", &[]);
        out.write(holder, &[]);
        out.write(" <@b", &[]);
        out.number(id.index());
        out.write("> % .\n", &[id]);
    }
    out.write("  }\n", &[]);
}

fn distinct_nodes(terms: &Terms, quads: &[Quad]) -> Vec<TermId> {
    let mut nodes = Vec::new();
    for id in quads.iter().flat_map(|&quad| terms.blank_nodes(quad)) {
        // Naming a node twice does no harm, so only near repeats are looked for.
        if !nodes.iter().rev().take(2 * QUADS_PER_STEP).any(|&other| other == id) {
            nodes.push(id);
        }
    }
    nodes
}
