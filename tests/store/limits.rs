//! No SPARQL overflows the stack or runs for ever.

use recension::ErrorCode;

use crate::{assert_rows, select, store_of, update};

/// Ways to make a pattern deep: what comes first, `n` times, in the middle, `n` times more, and last.
const SHAPES: [[&str; 5]; 19] = [
    ["", "{", "?s :p ?o", "}", ""],
    ["", "?s :p ?o OPTIONAL {", "", "}", ""],
    ["", "?s :p ?o FILTER EXISTS {", "", "}", ""],
    ["", "SELECT * {", "?s :p ?o", "}", ""],
    ["?s :p", "[ :p", "?o", "]", ""],
    ["?s :p", "(", "?o", ")", ""],
    ["?s", "(", ":p", ")*", "?o"],
    ["?s (:p", "|:p", ")+ ?o", "", ""],
    ["{}", " UNION {}", "", "", ""],
    ["", "?s :p ?o . ", "", "", ""],
    ["", "OPTIONAL { ?s :p ?o } ", "", "", ""],
    ["", "FILTER(true) ", "", "", ""],
    ["FILTER(", "(", "1", ")", ")"],
    ["FILTER(1", "||?o", ")", "", ""],
    ["FILTER(1", "+1", ")", "", ""],
    ["FILTER(", "!(", "1", ")", ")"],
    ["FILTER(", "REGEX(", "'a'", ",'a')", ")"],
    ["FILTER(?a<", "(", "1", ")", "&&?b>1)"],
    ["?s :p ?o ", "MINUS { ?s :q ?o } ", "", "", ""],
];

#[test]
fn deep_queries_are_answered_or_refused() {
    let check = || {
        let store = store_of(":a :p :b .");
        for [first, open, middle, close, last] in SHAPES {
            let run = |n| {
                select(&store, &format!("SELECT * {{ {first} {}{middle}{} {last} }}", open.repeat(n), close.repeat(n)))
            };
            assert_eq!(run(8).err(), None, "{open}");
            for n in [100, 400] {
                assert_eq!(run(n).err().filter(|error| error.code() != ErrorCode::Limit), None, "{n} times {open}");
            }
            let error = run(50_000).unwrap_err();
            assert_eq!((error.code(), error.location().is_some()), (ErrorCode::Limit, true), "{open}");
        }
    };
    // Without optimisation, frames are many times their real size. The package's tests use the real stack.
    std::thread::Builder::new().stack_size(16 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn a_comparison_that_looks_like_an_iri_hides_no_brackets() {
    let store = store_of("");
    let minus = ["FILTER('a'@en-<x:a>", "FILTER(:-<x:a>", "FILTER(xsd:-<x:a>"];
    for start in ["FILTER('a'@en-GB", "FILTER(1.e3", "FILTER(:a..b", "FILTER(:a.-distinct", "?s :p 1FILTER(?a"]
        .into_iter()
        .chain(minus)
    {
        let run = |n| select(&store, &format!("SELECT * {{ {start}<{}1{}&&?b>1) }}", "(".repeat(n), ")".repeat(n)));
        assert_eq!(run(1).err(), None, "{start}");
        assert_eq!(run(200).unwrap_err().code(), ErrorCode::Limit, "{start}");
    }
}

#[test]
fn a_keyword_that_runs_into_a_prefix_hides_no_brackets() {
    let run = |pattern: &str| {
        let prefixes = "PREFIX e: <http://www.w3.org/2001/XMLSchema#> PREFIX filter: <x:> PREFIX bind-x: <x:>";
        select(&store_of(""), &format!("{prefixes} SELECT * {{ {pattern} }}")).map_err(|error| error.code())
    };
    let deep = format!("{}1{}", "(".repeat(200), ")".repeat(200));
    assert_eq!(run(&format!("FILTERe:boolean(?a<{deep}&&?b>1)")), Err(ErrorCode::Syntax));
    assert_eq!(run(&format!("FILTERe:boolean(?a < {deep})")), Err(ErrorCode::Limit));
    assert_eq!(run(&format!("?s bind-x:p (1 <x:a#b>) FILTER{deep}")), Err(ErrorCode::Syntax));
    assert_eq!(run("FILTERe:boolean(1<2&&2>1)").map(|rows| rows.len()), Ok(1));
    assert_eq!(run("?s filter:tags (1 <x:a> <https://example.org/a#b>)"), Ok(Vec::new()));
}

#[test]
fn a_broken_long_string_hides_no_brackets() {
    let deep = format!("FILTER{}1{}", "(".repeat(200), ")".repeat(200));
    for query in [format!("?s :p ('''a') {deep} }}"), format!("?s :p ('''a' :b\\#) {deep} }} # '''")] {
        assert_eq!(select(&store_of(""), &format!("SELECT * {{ {query}")).unwrap_err().code(), ErrorCode::Syntax);
    }
    assert_rows(&store_of(""), r"SELECT ('''a\'''' AS ?a) {}", &["a'"]);
}

#[test]
fn data_and_text_may_be_of_any_length() {
    let store = store_of("");
    let quads: String = (0..3000).map(|n| format!("GRAPH :g{n} {{ :a :p -{n}, '((' . }} # {{\n")).collect();
    update(&store, &format!("INSERT DATA {{ {quads} }}")).unwrap();
    let rows: String = (0..3000).map(|n| format!("(:g{n} -{n})")).collect();
    assert_rows(
        &store,
        &format!("SELECT (COUNT(*) AS ?n) {{ VALUES (?g ?o) {{ {rows} }} GRAPH ?g {{ :a :p ?o }} }}"),
        &["3000"],
    );
    update(&store, &"INSERT { :a :q 1 } WHERE {} ;".repeat(1100)).unwrap();
}

#[test]
fn an_answer_too_large_to_hold_is_refused() {
    let store = store_of(&(0..100).map(|n| format!(":a :p {n} . ")).collect::<String>());
    let wide: String = (0..500).map(|n| format!("?unbound{n} ")).collect();
    let error = select(&store, &format!("SELECT {wide} {{ :a :p ?a, ?b, ?c, ?d, ?e }}")).unwrap_err();
    assert_eq!(error.code(), ErrorCode::Limit);
    assert_rows(&store, "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", &["100"]);
}
