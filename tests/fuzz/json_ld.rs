//! JSON-LD that is well formed as JSON, with keywords in any place. Mutating bytes seldom gets that far into the parser.

use fastrand::Rng;
use recension::rdf::{Format, ReadOptions, Terms, parse};
use recension::{ErrorCode, Result};

use crate::fuzzer::{Case, Target, fuzz};

const KEYS: &str = "@id @type @value @list @set @graph @reverse @index @nest @included @language @direction @none \
    @context a b c a b c x:p _:b é";
const STRINGS: &str = "a b c x:a a:b _:b http://e.org/c http://e.org/d d ../é //é ?é #é é:é en ltr @id @type @json \
    @none @vocab @graph @nest @value @list @set @index @reverse @included @language @context @other ";
const CONTAINERS: &str = r#""@list" "@set" "@index" "@id" "@type" "@language" "@graph" ["@graph","@id"]
    ["@graph","@index"] ["@set","@index"] ["@set","@type"] null"#;

#[test]
fn no_arrangement_of_keywords_panics() {
    fuzz(Target { seeds: &["{}"], words: "", inputs: 5000, check });
}

fn check(Case { mut random, .. }: Case<'_>) -> Result<()> {
    let random = &mut random;
    let contexts = [("http://e.org/c".to_owned(), format!(r#"{{"@context":{}}}"#, context(random, 2)))];
    let text = format!(r#"{{"@context":{},{}}}"#, context(random, 2), members(random, 3));
    let base_iri = random.bool().then_some("http://e.org/");
    let options = ReadOptions { format: Some(Format::JsonLd), base_iri, contexts: &contexts };
    let outcome = std::panic::catch_unwind(|| parse(&mut Terms::new(), &text, options).map(drop));
    let outcome = outcome.unwrap_or_else(|_| panic!("the parser panics\n{text}\n{contexts:?}\n{base_iri:?}"));
    outcome.inspect_err(|error| assert_ne!(error.code(), ErrorCode::Internal, "{text}"))
}

fn pick<'a>(random: &mut Rng, words: &'a str) -> &'a str {
    random.choice(words.split_whitespace().collect::<Vec<_>>()).unwrap()
}

fn string(random: &mut Rng) -> String {
    format!("\"{}\"", if random.u8(..20) == 0 { "" } else { pick(random, STRINGS) })
}

fn several(random: &mut Rng, least: usize, mut make: impl FnMut(&mut Rng) -> String) -> String {
    (0..random.usize(least..4)).map(|_| make(random)).collect::<Vec<_>>().join(",")
}

fn members(random: &mut Rng, depth: u8) -> String {
    several(random, 1, |random| match pick(random, KEYS) {
        "@context" => format!(r#""@context":{}"#, context(random, 1)),
        key @ ("@id" | "@type" | "@index" | "@language") if random.u8(..8) > 0 => {
            format!(r#""{key}":{}"#, string(random))
        }
        key => format!(r#""{key}":{}"#, value(random, depth)),
    })
}

fn value(random: &mut Rng, depth: u8) -> String {
    match random.u8(..if depth == 0 { 3 } else { 9 }) {
        0 => pick(random, "null true 1 3e20 1e999 {} []").to_owned(),
        1 | 2 => string(random),
        3 | 4 => format!("[{}]", several(random, 0, |random| value(random, depth - 1))),
        _ => format!("{{{}}}", members(random, depth - 1)),
    }
}

fn context(random: &mut Rng, depth: u8) -> String {
    let entry = |random: &mut Rng| match pick(random, "a b c a b c a b @base @vocab @propagate @import") {
        "@propagate" => r#""@propagate":false"#.to_owned(),
        key if key.starts_with('@') || random.u8(..4) == 0 => format!(r#""{key}":{}"#, string(random)),
        term => format!(r#""{term}":{}"#, definition(random, depth)),
    };
    match random.u8(..12) {
        0 => pick(random, r#"null "http://e.org/c" "http://e.org/d" "c""#).to_owned(),
        1 if depth > 0 => format!("[{}]", several(random, 0, |random| context(random, depth - 1))),
        _ => format!("{{{}}}", several(random, 0, entry)),
    }
}

fn definition(random: &mut Rng, depth: u8) -> String {
    let entries = several(random, 1, |random| match random.u8(..8) {
        0..3 => format!(r#""@container":{}"#, pick(random, CONTAINERS)),
        3 | 4 => format!(r#""@type":"{}""#, pick(random, "@id @vocab @json @none x:t")),
        5 if depth > 0 => format!(r#""@context":{}"#, context(random, depth - 1)),
        _ => format!(r#""{}":{}"#, pick(random, "@index @index @nest @language @id"), string(random)),
    });
    format!(r#"{{"{}":"x:p",{entries}}}"#, pick(random, "@id @id @id @reverse"))
}
