//! Prints the review of two RDF files: `cargo run --example review -- BEFORE AFTER [markdown|html]`.

use std::error::Error;

use recension::rdf::{Terms, decode, parse};
use recension::review::{Options, review};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [before, after, form @ ..] = &arguments[..] else { return Err("give two files".into()) };
    let mut terms = Terms::new();
    let mut read = |path| -> Result<_, Box<dyn Error>> {
        Ok(parse(&mut terms, &decode(&std::fs::read(path)?)?, Default::default())?)
    };
    let (before, after) = (read(before)?, read(after)?);
    let review = review(&terms, &before, &after, &Options::default());
    match form.first().map(String::as_str) {
        Some("markdown") => print!("{}", review.to_markdown()),
        Some("html") => print!("{}", review.to_html()),
        _ => print!("{review}"),
    }
    Ok(())
}
