//! From the text of a query to a checked and typed query.

mod conformance;
mod dates;
mod diagnostics;
mod literals;
mod meaning;
mod ontologies;
mod plain_rdf;
mod robustness;
mod rules;
mod schemas;
mod syntax;
mod types;

use std::sync::LazyLock;

use oxrdf::Triple;
use recension::gravsearch::Model;
use recension::gravsearch::diagnostic::Severity;
use recension::gravsearch::language::Language;
use recension::gravsearch::ontology::Ontology;
use recension::gravsearch::query::Query;
use recension::gravsearch::schema::Schemas;
use recension::rdf::{self, ReadOptions, Terms};

use crate::fixture;

static HERBARIUM: LazyLock<Language> = LazyLock::new(|| language(Model::Knora, &[fixture::BASE, fixture::ONTOLOGY]));

fn triples(turtle: &str) -> Vec<Triple> {
    let mut terms = Terms::default();
    let document = rdf::parse(&mut terms, turtle, ReadOptions::default()).unwrap();
    document.quads.iter().map(|quad| terms.triple_ref(quad).into_owned()).collect()
}

fn language(model: Model, ontologies: &[&str]) -> Language {
    let ontology = Ontology::from_triples(triples(&ontologies.join("\n")));
    Language { model, ontology, schemas: Schemas::new("http://0.0.0.0:3333") }
}

/// A query for `?x`. `rest` is its WHERE block with whatever follows, or else the whole query.
fn for_x(rest: &str) -> String {
    let prefixes = "PREFIX foaf: <http://xmlns.com/foaf/0.1/> PREFIX ex: <http://example.org/> \
                    PREFIX simple: <http://api.knora.org/ontology/knora-api/simple/v2#>";
    let head = if rest.starts_with('{') { "CONSTRUCT { ?x api:isMainResource true } WHERE" } else { "" };
    format!("{prefixes}\n{head} {rest}")
}

fn simple(rest: &str) -> String {
    fixture::simple(&for_x(rest))
}

fn complex(rest: &str) -> String {
    fixture::complex(&for_x(rest))
}

#[track_caller]
fn accepted(query: &str) -> Query {
    HERBARIUM.read(query).unwrap_or_else(|error| panic!("{error}\n{query}"))
}

/// Asserts that `query` has exactly one error, with this code, at the place marked with `«` and `»`.
/// Returns its message.
#[track_caller]
fn rejected_by(language: &Language, code: &str, marked: &str) -> String {
    let query = marked.replace(['«', '»'], "");
    let analysis = language.analyse(&query);
    let errors: Vec<_> = analysis.diagnostics.iter().filter(|found| found.severity == Severity::Error).collect();
    let [error] = errors[..] else { panic!("expected one error, found {errors:#?}\n{marked}") };
    let found = format!("{}«{}»{}", &query[..error.span.start], error.span.of(&query), &query[error.span.end..]);
    let tail = |text: &str| text.split_once('\n').map_or(text, |(_, tail)| tail).to_owned();
    assert_eq!((error.code.as_str(), tail(&found)), (code, tail(marked)), "{}", error.message);
    assert!(analysis.query.is_none());
    error.message.clone()
}

#[track_caller]
fn rejected(code: &str, marked: &str) -> String {
    rejected_by(&HERBARIUM, code, marked)
}

/// The local name of the type of each of `variables`, or `-` where there is none.
fn types_by(language: &Language, query: &str, variables: &str) -> String {
    let types = language.inspect(query).types;
    let local = |variable| types.get(variable).map_or("-", |iri| iri.rsplit(['#', '/']).next().unwrap());
    variables.split(' ').map(local).collect::<Vec<_>>().join(" ")
}
