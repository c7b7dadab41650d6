//! What the in-memory store promises.

use pollster::block_on;
use recension::store::{LoadOptions, MemoryStore, Store};
use recension::{ErrorCode, Location};

use crate::{assert_rows, select, store_of, update};

const COUNT: &str = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }";

#[test]
fn literals_stay_as_written_and_compare_by_value() {
    let store = store_of(r#":a :n 01, 1, 1.0, "1"^^xsd:byte ."#);
    assert_rows(&store, "SELECT (COUNT(*) AS ?c) { :a :n ?n FILTER(?n = 1) }", &["4"]);
    assert_rows(&store, "SELECT ?n { :a :n ?n FILTER(STR(?n) = '01') }", &["01"]);
    assert_rows(&store, "SELECT ?n { :a :n ?n FILTER(DATATYPE(?n) = xsd:byte) }", &["1"]);
    assert_rows(&store, "SELECT (STR(?s) AS ?a) (STR(?none) AS ?b) { ?s :n 1.0 }", &["a -"]);
    update(&store, "DELETE DATA { :a :n 1, 1.00 }").unwrap();
    assert_rows(&store, "SELECT ?n { :a :n ?n } ORDER BY STR(?n)", &["01", "1", "1.0"]);
}

#[test]
fn the_default_graph_is_the_union_of_all_graphs_as_a_set() {
    let store = store_of(":a :p 1, 2 . :g { :a :p 2, 3 } :h { :a :p 3, 4 }");
    assert_rows(&store, "SELECT ?o { ?s ?p ?o } ORDER BY ?o", &["1", "2", "3", "4"]);
    assert_rows(&store, "SELECT ?o FROM :g FROM :h { ?s :p ?o } ORDER BY ?o", &["2", "3", "4"]);
    assert_rows(&store, "SELECT ?o FROM :absent { ?s ?p ?o }", &[]);
    assert_rows(&store, "SELECT ?o FROM NAMED :g { ?s ?p ?o }", &[]);
    assert_rows(&store, "SELECT ?g { GRAPH ?g { :a :p 2 } }", &["g"]);
    assert_rows(&store, "SELECT ?g FROM NAMED :h { GRAPH ?g { :a :p 3 } }", &["h"]);
}

#[test]
fn a_subquery_under_a_variable_graph_runs_for_each_graph() {
    let store = store_of(":g { :a :p 1, 2 } :h { :a :q 3 }");
    let query = "SELECT ?g ?n { GRAPH ?g { SELECT (COUNT(*) AS ?n) { ?s :p ?o } } } ORDER BY ?g";
    assert_rows(&store, query, &["g 2", "h 0"]);
}

#[test]
fn paths_count_their_routes_as_the_standard_does() {
    let store = store_of(":a :p :b ; :q :b . :b :p :c . :c :p :a .");
    assert_rows(&store, "SELECT ?o { :a :p|:q ?o }", &["b", "b"]);
    assert_rows(&store, "SELECT ?o { :a (:p|:q)+ ?o } ORDER BY ?o", &["a", "b", "c"]);
    assert_rows(&store, "SELECT ?s { :c ^(!:p/:p) ?s }", &["a"]);
}

#[test]
fn terms_of_every_kind_sort_together() {
    let mixed: String = (0..200).map(|n| format!(":a :many {n}, '{n}' . ")).collect();
    let rows = select(&store_of(&mixed), "SELECT ?o { ?s ?p ?o } ORDER BY ?o").unwrap();
    assert_eq!(rows[..200], (0..200).map(|n| n.to_string()).collect::<Vec<_>>());

    let store = store_of(
        r#":a :p "b", "a"@en, :z, 9007199254740993, 9007199254740992, -1.5e0, -2, 0.5, "1850"^^xsd:gYear,
           "1849-12-31"^^xsd:date, "1850-01-01T01:00:00+02:00"^^xsd:dateTime, "1850-01-01T00:00:01"^^xsd:dateTime ."#,
    );
    let expected = "z -2 -1.5e0 0.5 9007199254740992 9007199254740993 \
                    1849-12-31 1850-01-01T01:00:00+02:00 1850 1850-01-01T00:00:01 a b";
    assert_eq!(select(&store, "SELECT ?o { ?s ?p ?o } ORDER BY ?o").unwrap().join(" "), expected);
}

#[test]
fn a_slice_of_a_sorted_query_is_that_of_a_sorted_subquery() {
    let values =
        ["7", "'7'", "'7'^^xsd:byte", "7.5", "'-INF'^^xsd:float", "true", "'0'^^xsd:boolean", "'a'", "'ab'", ":z"];
    let value = |n: usize| if n % 11 == 10 { String::new() } else { format!(":v {} ;", values[n % 11]) };
    let store = store_of(&(0..500).map(|n| format!(":s{n} {} :n {} . ", value(n), n * 7 % 500)).collect::<String>());
    for order in ["?v ?n", "DESC(?v) ?n", "?v DESC(?s)", "DESC(?unbound) DESC(?n)"] {
        for (slice, rows) in [("", 500), ("LIMIT 0", 0), ("LIMIT 3", 3), ("OFFSET 90 LIMIT 70", 70), ("OFFSET 495", 5)]
        {
            let query = format!("SELECT ?s {{ ?s :n ?n OPTIONAL {{ ?s :v ?v }} }} ORDER BY {order} {slice}");
            let sorted = select(&store, &query).unwrap();
            assert_eq!(sorted.len(), rows, "{query}");
            assert_eq!(sorted, select(&store, &format!("SELECT ?s {{ {query} }}")).unwrap(), "{query}");
        }
    }
    let store = store_of(":a :p 10, '9'^^xsd:byte, 'a', 'ab', 'a\\u0000' .");
    assert_rows(&store, "SELECT ?o { ?s ?p ?o } ORDER BY DESC(?o)", &["ab", "a\0", "a", "10", "9"]);
}

#[test]
fn each_row_gets_a_random_value_of_its_own() {
    let query = "SELECT (COUNT(DISTINCT ?id) AS ?n) { :a :p ?o BIND(STRUUID() AS ?id) }";
    assert_rows(&store_of(":a :p 1, 2, 3 ."), query, &["3"]);
}

#[test]
fn a_request_that_fails_changes_nothing() {
    let store = store_of(":a :p 1 . :g { :a :p 2 }");
    let before = store.dump();
    let failing = "DROP ALL ; INSERT DATA { :a :p 1 . GRAPH :h { :b :p 3 } } ; CREATE GRAPH :h";
    assert_eq!(update(&store, failing).unwrap_err().code(), ErrorCode::Exists);
    assert_eq!(update(&store, "CLEAR DEFAULT ; LOAD :web").unwrap_err().code(), ErrorCode::Unsupported);
    assert_eq!(store.dump(), before);
}

#[test]
fn an_operation_deletes_before_it_inserts() {
    let store = store_of(":a :p 1, 2, 3 .");
    update(&store, "DELETE { :a :p ?n } INSERT { :a :p ?next } WHERE { :a :p ?n BIND(?n + 1 AS ?next) }").unwrap();
    assert_rows(&store, "SELECT ?n { :a :p ?n } ORDER BY ?n", &["2", "3", "4"]);
}

#[test]
fn an_update_reads_the_graph_that_it_writes() {
    let store = store_of(":a :p 1 . :g { :a :p 2 }");
    update(&store, "MOVE DEFAULT TO :h ; WITH :g INSERT { ?s :q ?o } WHERE { ?s :p ?o }").unwrap();
    assert_rows(&store, "SELECT ?g ?p ?o { GRAPH ?g { ?s ?p ?o } } ORDER BY ?g ?p", &["g p 2", "g q 2", "h p 1"]);
}

#[test]
fn blank_nodes_are_new_in_each_load_and_each_insertion() {
    let store = store_of("_:b :p 1 ; :q 2 .");
    store.load("_:b <urn:x:p> 1 .", LoadOptions::default()).unwrap();
    for _ in 0..2 {
        update(&store, "INSERT DATA { _:b :p 1 }").unwrap();
    }
    assert_rows(&store, "SELECT (COUNT(DISTINCT ?s) AS ?n) { ?s :p 1 }", &["4"]);
    update(&store, "DELETE WHERE { ?s :p 1 ; :q 2 }").unwrap();
    assert_rows(&store, COUNT, &["3"]);
}

#[test]
fn a_document_with_an_error_loads_nothing() {
    let store = MemoryStore::new();
    let error = store.load("<urn:a> <urn:p> 1 .\n<urn:a> <urn:p> .", LoadOptions::default()).unwrap_err();
    assert_eq!((error.code(), error.location().map(|at| at.line)), (ErrorCode::Syntax, Some(2)));
    let in_no_graph = LoadOptions { graph: Some("no graph"), ..LoadOptions::default() };
    assert_eq!(store.load("<urn:a> <urn:p> 1 .", in_no_graph).unwrap_err().code(), ErrorCode::Invalid);
    assert_eq!(store.dump(), "");
}

#[test]
fn a_dump_loads_back_whole() {
    let store = store_of(r#"<relative> :p "two\nlines\u0000", 01, "é"@fr . _:g { :a :p _:b } :h { _:b :q "" }"#);
    let copy = MemoryStore::new();
    copy.load(&store.dump(), LoadOptions::default()).unwrap();
    let everything = "SELECT * { ?s ?p ?o } ORDER BY ?p ?o";
    assert_eq!(select(&copy, everything), select(&store, everything));
    assert_rows(&copy, "SELECT (isBlank(?g) AS ?b) { GRAPH ?g { :a :p ?o } GRAPH :h { ?o :q '' } }", &["true"]);
}

#[test]
fn data_outlives_the_freeing_of_unused_terms() {
    let store = store_of(":a :p [ :q 'kept'@en ] .");
    let numbers = (0..3000).map(|n| n.to_string()).collect::<Vec<_>>().join(",");
    update(&store, &format!("INSERT DATA {{ GRAPH :g {{ :a :p {numbers} }} }} ; DROP GRAPH :g")).unwrap();
    assert_rows(&store, "SELECT ?o { :a :p/:q ?o }", &["kept"]);
    assert_rows(&store, COUNT, &["2"]);
}

#[test]
fn wrong_sparql_is_refused_with_its_place() {
    let store = MemoryStore::new();
    let error = block_on(store.select("SELECT * {\n  ?s ?p '🌿' ] }")).unwrap_err();
    assert_eq!((error.code(), error.location().map(|Location { line, .. }| line)), (ErrorCode::Syntax, Some(2)));
    assert_eq!(select(&store, "ASK {}").unwrap_err().code(), ErrorCode::Invalid);
    assert_eq!(select(&store, "SELECT * { SERVICE :web {} }").unwrap_err().code(), ErrorCode::Unsupported);
    assert_eq!(select(&store, "SELECT * { FILTER(:unknown(1)) }").unwrap_err().code(), ErrorCode::Unsupported);
}
