//! Random queries from a grammar, and random damage to them.

use fastrand::Rng;

/// Each rule has a name in `«»`, and its alternatives. Only the first is taken once the query is deep enough.
const GRAMMAR: &[(&str, &[&str])] = &[
    (
        "query",
        &["«base» PREFIX : <x:> prefix é.1: <http://x/a#> CONSTRUCT { «template» } «where» «block» «order» «offset»"],
    ),
    ("base", &["", "", "BASE <http://b/c/d>"]),
    ("template", &["", "«node» «verb» «term»", "«node» «verb» «term» , «term» ; «verb» «term» . «template»"]),
    ("where", &["WHERE", "where", ""]),
    ("order", &["", "", "ORDER BY «key»", "order by «key» «key»"]),
    ("key", &["«variable»", "( «variable» )", "ASC ( «variable» )", "desc ( «variable» )"]),
    ("offset", &["", "", "OFFSET 0", "OFFSET 012"]),
    ("block", &["{ «statements» }", "{ }", "{ «element» «statements» }", "{ «element» }", "{ «element» «element» }"]),
    (
        "element",
        &[
            "«statements» .",
            "«statements» . # } a comment \n",
            "FILTER «filter»",
            "filter «filter» .",
            "OPTIONAL «block»",
            "MINUS «block» .",
            "«block»",
            "«block» UNION «block»",
            "{ «statements» } UNION { «block» union «block» } UNION { }",
            "BIND ( «iri» AS ?bound )",
        ],
    ),
    ("statements", &["«node» «properties»", "«node» «properties» ;", "«node» «properties» ; ; «properties»"]),
    ("properties", &["«verb» «term»", "«verb» «term»", "«verb» «term» , «term»", "«path» «node»"]),
    ("path", &["^ «iri»", "( «path» )", "^ ( «path» )", "«iri» | a", "«iri» | ( «iri» | «iri» )"]),
    ("filter", &["( «test» )", "( «test» )", "«regex»", "NOT EXISTS «block»", "( not exists «block» )", "«call»"]),
    (
        "test",
        &[
            "«variable» «comparison» «term»",
            "«test» && «test»",
            "«test» || «test»",
            "( «test» )",
            "«regex»",
            "lang ( «variable» ) «comparison» ( 'en' )",
            "( «variable» ) IN ( «term» )",
        ],
    ),
    ("regex", &["regex ( «variable» , 'a' )", "REGEX ( «variable» , \"a\" , 'i' )"]),
    ("call", &["<#matchText> ( «variable» , 'a' )"]),
    ("comparison", &["=", "!=", "<", "<=", ">", ">="]),
    ("verb", &["«iri»", "«iri»", "a", "«variable»"]),
    ("term", &["«node»", "«string»", "«constant»"]),
    ("node", &["«variable»", "«variable»", "«iri»"]),
    ("variable", &["?a", "$a", "?b_1", "?1", "?é·"]),
    (
        "iri",
        &[":p", ":", ":1.a-b", ":a:b", r":a\.\/b", ":%41", "é.1:q", "rdfs:label", "<x:p>", "<../r>", r"<x:\u0041>"],
    ),
    (
        "string",
        &["'a'", "\"\"", r#""\t\"\u00e9#""#, "'''a\n'b'''", "'a'@en-GB", "'a' @fr", "'1'^^xsd:int", "'a' ^^ «iri»"],
    ),
    ("constant", &["1", "01", "-1", "+1.50", ".5", "1e3", "-1.5E-3", "1.e3", "true", "false"]),
];

/// What mutations put into a query.
const PIECES: &str = r#"{ } ( ) [ ] . , ; : ?a ? $ a < > <x:a> = != && || ! + - * / ^ ^^ | @ @en " ' \ % _ _:b 1 e ² € · ×
    PREFIX BASE CONSTRUCT WHERE OPTIONAL UNION MINUS FILTER NOT EXISTS BIND AS IN ORDER BY ASC OFFSET LIMIT GRAPH regex"#;

/// A query that follows the grammar. A few break another rule, as by binding a variable twice.
pub fn query(random: &mut Rng) -> String {
    expand("«query»", 9, random)
}

fn expand(text: &str, depth: usize, random: &mut Rng) -> String {
    let piece = |(index, piece): (usize, &str)| {
        if index % 2 == 0 {
            return piece.to_owned();
        }
        let (_, alternatives) = GRAMMAR.iter().find(|rule| rule.0 == piece).unwrap();
        let chosen = if depth == 0 { 0 } else { random.usize(..alternatives.len()) };
        expand(alternatives[chosen], depth.saturating_sub(1), random)
    };
    text.split(['«', '»']).enumerate().map(piece).collect()
}

/// `query` with one word or character added, removed or replaced.
pub fn mutated(query: &str, random: &mut Rng) -> String {
    let by_word = random.u8(..3) > 0;
    let mut parts: Vec<_> = query.split_inclusive(|c: char| !by_word || c.is_whitespace()).collect();
    let pieces: Vec<_> = PIECES.split_whitespace().collect();
    let piece = [pieces[random.usize(..pieces.len())], if by_word { " " } else { "" }].concat();
    let at = random.usize(..parts.len());
    match random.u8(..4) {
        0 => parts[at] = "",
        1 => parts[at] = &piece,
        2 => parts[at] = parts[random.usize(..parts.len())],
        _ => parts.insert(at, &piece),
    }
    parts.concat()
}
