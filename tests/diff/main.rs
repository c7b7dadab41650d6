//! The diff, through the crate's public API.

mod blank_nodes;
mod change_set;
mod edit;
mod graphs;
mod ground;
mod isomorphic;
mod live;
mod merge;
mod pair;
mod patches;
mod properties;
#[cfg(feature = "rdf-12")]
mod rdf_12;
mod real_pairs;
mod review;
#[path = "../support/mod.rs"]
mod support;
mod text;
mod values;

use recension::diff::{Diff, Options, diff};
use recension::rdf::{Document, Terms, parse};

const PREFIXES: &str = "@prefix : <http://example.org/> .
    @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n";

/// Reads Turtle or TriG that may use the prefixes above.
fn read(terms: &mut Terms, text: &str) -> Document {
    parse(terms, &format!("{PREFIXES}{text}"), Default::default()).unwrap()
}

fn diff_with(before: &str, after: &str, options: Options) -> Diff {
    let mut terms = Terms::new();
    let (before, after) = (read(&mut terms, before), read(&mut terms, after));
    diff(&terms, &before, &after, &options)
}

fn diff_of(before: &str, after: &str) -> Diff {
    diff_with(before, after, Options::default())
}

/// The diff as lines of a sign and a quad, removals first.
fn lines(diff: &Diff) -> Vec<String> {
    let signed = diff.removals().iter().map(|quad| ("-", quad)).chain(diff.additions().iter().map(|quad| ("+", quad)));
    let line = |(sign, quad): (&str, &recension::rdf::Quad)| {
        let terms = quad.terms().map(|id| diff.terms().get(id).turtle(diff.prefixes()).to_string());
        format!("{sign} {}", terms.join(" ").trim_end())
    };
    signed.map(line).collect()
}
