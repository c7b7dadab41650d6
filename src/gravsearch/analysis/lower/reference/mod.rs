//! Holds the parser to `spargebra`, the reference for what SPARQL is.
//!
//! For real, generated and mutated queries: what `spargebra` refuses has an error here; what it accepts has no syntax
//! error here, though it may be outside Gravsearch; and what both accept, they read alike. `RECENSION_FUZZ_SEED` gives
//! other queries.

mod generate;
mod shape;

use std::fs::{read_dir, read_to_string};
use std::path::Path;

use fastrand::Rng;
use spargebra::{Query, SparqlParser, SparqlSyntaxError};

use super::parse_and_lower;
use crate::ErrorCode;
use crate::gravsearch::Model;
use crate::gravsearch::analysis::Language;
use crate::gravsearch::diagnostic::Report;
use crate::gravsearch::ontology::Ontology;
use crate::gravsearch::schema::Schemas;
use crate::gravsearch::syntax::lexer::{Kind, Token, tokenize};
use crate::gravsearch::vocab::{PREDECLARED, simple};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Verdict {
    ReadAlike,
    BothRefuse,
    OutsideGravsearch,
    /// One of the few differences that are meant, which `compare` lists.
    KnownDifference,
}

/// How the two parsers agree on `text`, or else how they differ.
fn compare(text: &str) -> Result<Verdict, String> {
    let language = Language { model: Model::Rdf, ontology: Ontology::default(), schemas: Schemas::new("localhost") };
    let mut report = Report::default();
    let tree = parse_and_lower(text, &language, &mut report).map_err(|limit| limit.message)?;
    let errors = report.into_diagnostics();

    match (reference(text), errors.first()) {
        (Ok(query), None) => match (shape::of_tree(&tree), shape::of_algebra(&query)) {
            (ours, theirs) if ours == theirs => Ok(Verdict::ReadAlike),
            _ if splits_a_token(text, &query) => Ok(Verdict::KnownDifference),
            (ours, theirs) => Err(format!("read as\n{ours}\nbut by spargebra as\n{theirs}")),
        },
        (Err(_), Some(_)) => Ok(Verdict::BothRefuse),
        (Err(_), None) if reference(&without_extensions(text)).is_ok() => Ok(Verdict::KnownDifference),
        (Err(error), None) => Err(format!("accepted, but spargebra says: {:.80}", error.to_string())),
        (Ok(_), _) if errors.iter().any(|error| error.code != ErrorCode::Syntax) => Ok(Verdict::OutsideGravsearch),
        (Ok(query), Some(error)) => {
            let is_meant = match error.span.of(text) {
                // SPARQL's grammar has no `CONSTRUCT { . }`, but `spargebra` takes it.
                "." => tree.construct.is_empty() && error.message.contains("a statement or }"),
                // `:p ? ?o` is a path, which Gravsearch lacks. It is likelier a variable that is still being typed.
                "?" => true,
                _ => error.message.ends_with("is declared twice"),
            };
            if is_meant || splits_a_token(text, &query) {
                return Ok(Verdict::KnownDifference);
            }
            Err(format!("accepted by spargebra, but at {:?}: {}", error.span.of(text), error.message))
        }
    }
}

/// What `spargebra` reads. As in DSP-API, a query has a base and some prefixes without declaring them.
fn reference(text: &str) -> Result<Query, SparqlSyntaxError> {
    let parser = SparqlParser::new().with_base_iri(simple::NAMESPACE).unwrap();
    PREDECLARED.iter().fold(parser, |parser, &(name, iri)| parser.with_prefix(name, iri).unwrap()).parse_query(text)
}

/// `text` without what Gravsearch allows beyond SPARQL: a `BIND` after the statements about its
/// variable, and a name with other characters or escapes, such as `unit:m²`.
fn without_extensions(text: &str) -> String {
    let mut plain = text.to_owned();
    for pair in tokenize(text).unwrap().windows(2).rev() {
        let Token { kind, text: written, span } = pair[1];
        let name = written.rsplit("^^").next().unwrap().trim();
        let is_name = kind == Kind::PrefixedName || kind == Kind::String && !name.contains(['<', '"', '\'']);
        let alone =
            || reference(&format!("PREFIX {}: <x:> ASK {{ ?s ?p {name}, ?o }}", name.split(':').next().unwrap()));
        if pair[0].is("AS") {
            plain.replace_range(span.start..span.end, &format!("?fresh{}", span.start));
        } else if kind == Kind::Boolean {
            // SPARQL's keywords may be in any case, but `spargebra` has these two only in lower case.
            plain.replace_range(span.start..span.end, &written.to_lowercase());
        } else if is_name && alone().is_err() {
            plain.replace_range(span.end - name.len()..span.end, "rdf:");
        } else if name.starts_with('<') && name.contains('\\') && !written.ends_with(['"', '\'']) {
            plain.replace_range(span.end - name.len()..span.end, "<x:>");
        }
    }
    plain
}

/// Whether `spargebra` reads two tokens where SPARQL's rule of the longest match has one, as in `FILTERregex`, or in
/// `?s :p +1`, which it takes for the path `:p+`.
fn splits_a_token(text: &str, read: &Query) -> bool {
    let tokens = tokenize(text).unwrap();
    let names =
        tokens.iter().filter(|token| matches!(token.kind, Kind::Word | Kind::PrefixedName | Kind::Iri | Kind::Number));
    let mut inside =
        names.flat_map(|token| token.span.start + 1..token.span.end).filter(|&at| text.is_char_boundary(at));
    inside.any(|at| reference(&format!("{} {}", &text[..at], &text[at..])).is_ok_and(|split| split == *read))
}

/// The verdict on each of `queries`. Fails with the shortest ones on which the parsers disagree.
fn verdicts(queries: impl Iterator<Item = String>) -> Vec<Verdict> {
    let mut disagreements = Vec::new();
    let judge = |text: String| compare(&text).map_err(|why| disagreements.push(format!("{text:?}\n{why}"))).ok();
    let verdicts = queries.filter_map(judge).collect();
    disagreements.sort_by_key(String::len);
    let shown = &disagreements[..disagreements.len().min(8)];
    assert!(shown.is_empty(), "{} disagreements, such as:\n\n{}", disagreements.len(), shown.join("\n\n"));
    verdicts
}

/// Asserts that at least `percent` of `verdicts` are `wanted`, so that the queries do test that property.
#[track_caller]
fn assert_share(verdicts: &[Verdict], wanted: Verdict, percent: usize) {
    let count = verdicts.iter().filter(|&&verdict| verdict == wanted).count();
    assert!(count > 0 && count * 100 >= verdicts.len() * percent, "{count} of {} are {wanted:?}", verdicts.len());
}

fn random() -> Rng {
    Rng::with_seed(std::env::var("RECENSION_FUZZ_SEED").map_or(0, |seed| seed.parse().unwrap()))
}

fn queries_below(folder: &Path) -> Vec<String> {
    let mut paths: Vec<_> = read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let is_query = |path: &Path| path.extension().is_some_and(|extension| extension == "rq");
    let queries_at = |path: &Path| match path.is_dir() {
        true => queries_below(path),
        false => Vec::from_iter(is_query(path).then(|| read_to_string(path).unwrap())),
    };
    paths.iter().flat_map(|path| queries_at(path)).collect()
}

#[test]
fn generated_queries_are_read_as_spargebra_reads_them() {
    let random = &mut random();
    let verdicts = verdicts((0..1000).map(|_| generate::query(random)));
    assert_share(&verdicts, Verdict::ReadAlike, 70);
}

#[test]
fn mutated_queries_are_accepted_or_refused_as_by_spargebra() {
    let random = &mut random();
    let verdicts = verdicts((0..4000).map(|_| generate::mutated(&generate::query(random), random)));
    assert_share(&verdicts, Verdict::ReadAlike, 5);
    assert_share(&verdicts, Verdict::BothRefuse, 40);
    assert_share(&verdicts, Verdict::OutsideGravsearch, 1);
}

#[test]
fn real_queries_and_their_mutations_are_read_as_spargebra_reads_them() {
    let folders = ["gravsearch", "dsp-api", "cases"].into_iter().map(crate::test_support::shared);
    let Some(folders) = folders.collect::<Option<Vec<_>>>() else { return };
    let queries: Vec<_> = folders.iter().flat_map(|folder| queries_below(folder)).collect();
    assert_share(&verdicts(queries.iter().cloned()), Verdict::ReadAlike, 80);
    let random = &mut random();
    let mutated = queries.iter().cycle().take(2000).map(|query| generate::mutated(query, random));
    assert_share(&verdicts(mutated), Verdict::ReadAlike, 5);
}
