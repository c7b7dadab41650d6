//! The scan of SPARQL's depth, against the parser that it protects.

use pollster::block_on;
use recension::store::{MemoryStore, Store};
use recension::{ErrorCode, Result};

use crate::fuzzer::{Case, Target, fuzz};

/// Each `§` stands for an operand, which is tried both bare and in more brackets than the scan may let through.
const SEEDS: &[&str] = &[
    "PREFIX : <x:>\nSELECT ?a (COUNT(*) AS ?n) {\n?a :b\\#c/^:d* [ :e ( 1 'f' ) ] . # }\n\
     OPTIONAL { ?a <x:g#h> \"\"\"i\"\n\"\"\"@en }\nFILTER(?a<§&&?b>1)\n} GROUP BY ?a",
    "SELECT * {\nVALUES (?a ?b) { (1 '\\'') }\n{ ?a ?b 1.5 } UNION { SELECT ?a { } }\n\
     BIND(IF(!BOUND(?a), true<§, 2>-1) AS ?c)\nFILTER NOT EXISTS { ?a a <x:'> }\n}",
    "PREFIX e: <x:> SELECT ?a { GRAPH ?g { ?a e:b.c ?d }\nFILTER REGEX('a'@en-GB<§, '>') } ORDER BY (e:f<§) (?a>1)",
    "PREFIX e: <http://www.w3.org/2001/XMLSchema#> PREFIX bind: <x:>\n\
     SELECT * { ?a bind:b (1 <http://c#d> <x:e>) FILTER e:boolean(?a<§&&?b>1) FILTERe:boolean(?a < §) }",
    "INSERT DATA { <x:a> <x:b> '(' } ;\nDELETE { ?a ?b ?c } WHERE { ?a ?b ?c FILTER(1e3<§ || ?c IN (1, 2>1)) }",
];
const WORDS: &str = r#"{ } ( ) [ ] . , ; : ?a $b a < > <= << <x:a> = && || ! + - * / ^ ^^ | @en @en- " ' ''' # \u0022 \# _:b _:b.c
    1 1. .5 1e3 true § SELECT WHERE OPTIONAL UNION FILTER EXISTS BIND AS IN VALUES DATA INSERT REGEX STR UNDEF e: e:a- e:- -<x:a>"#;

#[test]
fn no_deep_brackets_get_past_the_scan() {
    fuzz(Target { seeds: SEEDS, words: WORDS, inputs: 2000, check });
}

fn check(Case { text, .. }: Case<'_>) -> Result<()> {
    let run = |operand: &str| {
        let (store, text) = (MemoryStore::new(), text.replace('§', operand));
        if text.starts_with("INSERT") { block_on(store.update(&text)) } else { block_on(store.select(&text)).map(drop) }
    };
    run("(1)").inspect_err(|error| assert_ne!(error.code(), ErrorCode::Internal, "{error}"))?;
    // In a string, a comment or an IRI, brackets need not match.
    if run("(1").is_err() {
        let deep = run(&format!("{}1{}", "(".repeat(200), ")".repeat(200)));
        assert_eq!(deep.map_err(|error| error.code()), Err(ErrorCode::Limit), "the scan missed deep brackets");
    }
    Ok(())
}
