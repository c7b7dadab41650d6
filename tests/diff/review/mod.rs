//! Reviews, through the crate's public API.

mod completeness;
mod entities;
mod names;
mod printing;
mod structures;

use recension::rdf::Terms;
use recension::review::{Options, Review, review};

const PREFIXES: &str = "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
    @prefix sh: <http://www.w3.org/ns/shacl#> . @prefix swrl: <http://www.w3.org/2003/11/swrl#> .
    @prefix obo: <http://purl.obolibrary.org/obo/> . @prefix dcterms: <http://purl.org/dc/terms/> .\n";

fn review_with(before: &str, after: &str, options: &Options<'_>) -> Review {
    let mut terms = Terms::new();
    let [before, after] = [before, after].map(|text| crate::read(&mut terms, &format!("{PREFIXES}{text}")));
    review(&terms, &before, &after, options)
}

fn review_of(before: &str, after: &str) -> Review {
    review_with(before, after, &Options::default())
}

/// The lines of the text that belong to entities or are warnings.
fn lines(before: &str, after: &str) -> Vec<String> {
    let text = review_of(before, after).to_string();
    text.lines().filter(|line| line.starts_with([' ', '-', '+', '!'])).map(str::to_owned).collect()
}

/// How `value` reads as the object of `predicate`.
fn reads(predicate: &str, value: &str) -> String {
    let review = review_of("", &format!(":s {predicate} {value} ."));
    review.entities[0].changes[0].after.as_ref().unwrap().to_string()
}
