//! Gravsearch's lexer, parser and completion, with the Lucene syntax, dates and permission strings.

use std::sync::LazyLock;

use oxrdf::NamedNode;
use pollster::block_on;
use recension::gravsearch::date::DateRange;
use recension::gravsearch::diagnostic::Severity;
use recension::gravsearch::{Model, Protection, Request, Search, User, Viewer};
use recension::store::{MemoryStore, Store};
use recension::{ErrorCode, Result};

use crate::fixture;
use crate::fuzzer::{Case, Target, boundary, fuzz};

const SIMPLE: &[&str] = &[
    "CONSTRUCT { ?x api:isMainResource true ; herb:collectedBy ?y } WHERE {\nBIND(<http://rdfh.ch/0ABC/p7> AS ?y)\n\
     ?x herb:collectedBy ?y ; herb:collectedOn ?d .\nOPTIONAL { ?x rdfs:label 'é\\n🌿'@fr }\n\
     { ?x herb:altitude ?a FILTER(?a >= -1.5) } UNION { ?x a herb:Scan }\n} ORDER BY DESC(?d) OFFSET 2",
    "CONSTRUCT { ?x api:isMainResource true } WHERE {\n?x a herb:Specimen ; herb:hasNote ?n, ?m .\n\
     FILTER(regex(?n, '^(L|l)+', 'i') && lang(?m) != \"sv\" || ?n = '''a''') # note\n\
     FILTER NOT EXISTS { ?x herb:isMounted ?b }\nMINUS { ?x ?p ?y FILTER(?p = herb:scanOf) }\n}",
    "CONSTRUCT { ?x api:isMainResource true } WHERE { ?x herb:hasNote ?n\nFILTER api:matchText(?n, \
     '+(dry OR w?t*) AND NOT \"on rock\"~2 -é^3 a\\\\:b [a TO b] /c+/')\nFILTER api:matchLabel(?x, 'fern* && (a || !b)') }",
    "CONSTRUCT { ?x api:isMainResource true } WHERE { ?x herb:collectedOn ?d\n\
     FILTER(?d < 'JULIAN:44-03-15 BC:14 AD'^^api:Date || ?d = 'ISLAMIC:1440-12-29'^^api:Date) }",
];
const WORDS: &str = r#"{ } ( ) [ ] . , ; : ?x ?n $y ? a < > <x:a> = != && || ! + - * / ^ ^^ | @en " ' """ # \u0041 _:b 1 1e3
    true PREFIX BASE CONSTRUCT WHERE OPTIONAL UNION MINUS FILTER NOT EXISTS BIND AS IN ORDER BY ASC OFFSET GRAPH VALUES
    regex lang herb: api: herb:hasName herb:Collector api:Resource api:objectType xsd:integer AND OR TO ~"#;

static SEARCHES: LazyLock<[Search; 2]> = LazyLock::new(|| [Model::Knora, Model::Rdf].map(fixture::search_without_data));

#[test]
fn a_query_compiles_to_sparql_or_has_errors_with_places() {
    fuzz(Target { seeds: SIMPLE, words: WORDS, inputs: 1000, check: check_query });
}

fn check_query(Case { text, mut random, .. }: Case<'_>) -> Result<()> {
    let query = &if random.u8(..8) == 0 { fixture::complex(text) } else { fixture::simple(text) };
    let search = &SEARCHES[usize::from(random.u8(..4) == 0)];
    let units: Vec<u16> = query.encode_utf16().collect();
    let assert_range = |from: usize, to: usize| {
        assert!(units.get(from..to).is_some_and(|part| String::from_utf16(part).is_ok()), "a range is not in the text");
    };

    let cursor = query[..boundary(query, query.len() - random.usize(..=text.len()))].encode_utf16().count();
    search.complete(query, cursor).iter().for_each(|offer| assert_range(offer.from, offer.to));

    let diagnostics = search.inspect(query).diagnostics;
    for found in &diagnostics {
        assert_range(found.from, found.to);
        let edits = found.fixes.iter().chain(&found.suggestions).flat_map(|fix| &fix.edits);
        edits.for_each(|edit| assert_range(edit.from, edit.to));
    }
    let compiled = search.compile(query, &Request::default());
    let has_error = diagnostics.iter().any(|found| found.severity == Severity::Error);
    assert_eq!(compiled.is_err(), has_error, "inspect and compile disagree\n{:?}", compiled.as_ref().err());
    if let Err(error) = block_on(MemoryStore::new().select(&compiled?.prequery())) {
        assert_eq!(error.code(), ErrorCode::Limit, "the store refuses the prequery\n{error}");
    }
    Ok(())
}

#[test]
fn dates_run_forwards_and_permissions_grant_only_what_they_name() {
    let seeds = &[
        "GREGORIAN:1850-02-28:1900 CE",
        "JULIAN:44-03-15 BC:1-12",
        "ISLAMIC:1440-12-29",
        "CR knora-admin:Creator|M x:g,knora-admin:ProjectMember|RV knora-admin:UnknownUser",
    ];
    let words = ": - 0 1 12 13 29 30 31 9999 + BCE AD JULIAN | , V D knora-admin:KnownUser";
    fuzz(Target { seeds, words, inputs: 5000, check: check_literal });
}

fn check_literal(Case { text, .. }: Case<'_>) -> Result<()> {
    let object = Protection { literal: text, project: "x:project", creator: "x:creator" };
    let user = User::new(NamedNode::new_unchecked("x:creator"));
    let [public, own] = [None, Some(&user)].map(|user| Viewer::new(user, |_| None).level(object));
    let names_public = text.split([' ', ',', '|']).any(|group| group == "knora-admin:UnknownUser");
    assert!(public.is_none() || names_public && own.is_some(), "the public is granted too much");
    assert!(own.is_none_or(|level| text.contains(&format!("{} ", level.as_str()))), "a level is made up");

    let DateRange { first, last } = text.parse()?;
    assert!(first <= last, "a date ends before it starts");
    Ok(())
}
