//! SPARQL 1.2 in the in-memory store.
#![cfg(feature = "rdf-12")]

use recension::ErrorCode;
use recension::rdf::MAX_TRIPLE_DEPTH;
use recension::store::{LoadOptions, MemoryStore};

use crate::{assert_rows, select, store_of, update};

fn holding(data: &str) -> MemoryStore {
    let store = store_of("");
    update(&store, &format!("INSERT DATA {{ {data} }}")).unwrap();
    store
}

#[test]
fn the_variables_in_a_triple_pattern_join_and_filter() {
    let store = holding(":a :p 01 {| :by :x |} . :b :p 2 {| :by :y |} . << :c :p 3 >> :by :x . :x :trust 9 .");
    assert_rows(&store, "SELECT ?s ?o { ?s :p ?o {| :by [ :trust 9 ] |} }", &["a 01"]);
    assert_rows(&store, "SELECT ?who { << :a :p 1 >> :by ?who }", &[]);
    assert_rows(&store, "SELECT ?who { << :a :p 01 >> :by ?who }", &["x"]);
    assert_rows(&store, "SELECT ?s { << ?s :p ?o >> :by :x FILTER(?o > 1) }", &["c"]);
    assert_rows(&store, "SELECT ?s { << ?s ?p [] >> :by ?who FILTER NOT EXISTS { ?s ?p [] } }", &["c"]);
    assert_rows(&store, "SELECT ?s { ?s :p ?o MINUS { << ?s :p [] >> :by :x } }", &["b"]);
    assert_rows(
        &store,
        "SELECT (SUBJECT(?t) AS ?s) { ?r ?p ?t FILTER(isTRIPLE(?t)) } ORDER BY DESC(?t)",
        &["c", "b", "a"],
    );
}

#[test]
fn expressions_keep_the_lexical_form_in_a_triple_term() {
    let store = holding(
        ":a :p 01 ; :says <<( :a :p 01 )>> . :b :says <<( :a :p 1 )>> . :c :says <<( :c :p <<( :a :p 01 )>> )>>",
    );
    assert_rows(&store, "SELECT ?s { ?s :says ?t FILTER sameTerm(?t, <<( :a :p 01 )>>) }", &["a"]);
    assert_rows(&store, "SELECT ?s { ?s :says ?t FILTER sameTerm(<<( :c :p <<( :a :p 01 )>> )>>, ?t) }", &["c"]);
    assert_rows(&store, "SELECT ?s { ?s :says ?t FILTER(?t = <<( :a :p 01 )>>) } ORDER BY ?s", &["a", "b"]);
    assert_rows(&store, "SELECT ?s { :a :p ?o BIND(TRIPLE(:a, :p, ?o) AS ?t) ?s :says ?t }", &["a"]);
    assert_rows(&store, "SELECT ?s { :a :says ?o BIND(TRIPLE(:c, :p, ?o) AS ?t) ?s :says ?t }", &["c"]);
    assert_rows(&store, "SELECT ?s { :a :p ?o . ?s :says ?t FILTER sameTerm(OBJECT(?t), ?o) }", &["a"]);
    assert_rows(&store, "SELECT ?s { ?s :says ?t FILTER(STR(OBJECT(OBJECT(?t))) = '01') }", &["c"]);
    assert_rows(&store, "SELECT ?s { ?s :says ?t FILTER(OBJECT(?t) + 1 = 2) } ORDER BY ?s", &["a", "b"]);
    assert_rows(&store, "SELECT (OBJECT(?t) AS ?o) { :a :says ?t }", &["01"]);
    assert_rows(&store, "SELECT ?s { ?s :p ?o BIND(OBJECT(?none) AS ?x) FILTER(!BOUND(?x) && !BOUND(?none)) }", &["a"]);
}

#[test]
fn a_blank_node_in_a_triple_term_is_new_to_the_store_and_the_same_as_outside() {
    let store = holding("_:a :says <<( _:a :p <<( :b :p _:a )>> )>>");
    store.load(&store.dump(), LoadOptions::default()).unwrap();
    assert_rows(&store, "SELECT (COUNT(DISTINCT ?a) AS ?n) { ?a :says <<( ?a :p <<( :b :p ?a )>> )>> }", &["2"]);
}

#[test]
fn data_may_have_any_number_of_triple_terms() {
    let store = holding(&(0..3000).map(|n| format!(":a :p <<( :b :p '{n}>' )>> .")).collect::<String>());
    assert_rows(&store, "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", &["3000"]);
}

#[test]
fn deep_triple_terms_are_refused_in_the_text() {
    for (start, open, close, end) in [
        ("?s :p", "<<( ?a ?b ", " )>>", ""),
        ("?s :p", "<< '>' ?b ", " >>", ""),
        ("?s :p", "?o {| :p ", " |}", ""),
        ("BIND(", "<<( ?a ?b ", " )>>", "AS ?t)"),
    ] {
        let query = |n| format!("SELECT * {{ {start} {}?c{} {end} }}", open.repeat(n), close.repeat(n));
        assert_eq!(select(&store_of(""), &query(3)).err(), None, "{open}");
        assert_eq!(select(&store_of(""), &query(50_000)).unwrap_err().code(), ErrorCode::Limit, "{open}");
    }
}

#[test]
fn updates_cannot_nest_triple_terms_past_the_limit() {
    let store = holding(":a :p :b");
    let wrap = || update(&store, "DELETE { :a :p ?o } INSERT { :a :p <<( :a :p ?o )>> } WHERE { :a :p ?o }");
    (0..MAX_TRIPLE_DEPTH).for_each(|_| wrap().unwrap());
    let deepest = store.dump();
    assert_eq!(wrap().unwrap_err().code(), ErrorCode::Limit);
    assert_eq!(store.dump(), deepest);
}
