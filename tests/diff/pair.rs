//! Reading two texts together gives the diff, or the error, that reading each by itself gives.

use fastrand::Rng;
use recension::diff::{Diff, Literals, Options, diff};
use recension::rdf::{Format, ReadOptions, Terms, parse, parse_pair};
use recension::{Error, Side};

use crate::lines;
use crate::support::shared;

type Outcome = Result<(Vec<String>, String), Error>;

/// Checks that the two ways agree. Gives the outcome, and how many quads were left unread.
#[track_caller]
fn compare(texts: [&str; 2], read: ReadOptions<'_>, options: Options) -> (Outcome, usize) {
    let shown = |diff: Diff| (lines(&diff), diff.to_string());
    let mut terms = Terms::new();
    let mut side = |text, side| parse(&mut terms, text, read).map_err(|error| error.with_side(side));
    let whole = side(texts[0], Side::Before).and_then(|before| Ok([before, side(texts[1], Side::After)?]));
    let whole_size = whole.as_ref().map_or(0, |[before, _]| before.quads.len());
    let expected = whole.map(|[before, after]| shown(diff(&terms, &before, &after, &options)));

    let mut terms = Terms::new();
    let pair = parse_pair(&mut terms, texts.map(|text| (text, read)));
    let pair_size = pair.as_ref().map_or(0, |[before, _]| before.quads.len());
    let outcome = pair.map(|[before, after]| shown(diff(&terms, &before, &after, &options)));
    assert_eq!(outcome, expected, "{read:?}\n{}\n-----\n{}", texts[0], texts[1]);
    (outcome, whole_size - pair_size)
}

#[track_caller]
fn changes(before: &str, after: &str) -> Vec<String> {
    compare([before, after], ReadOptions::default(), Options::default()).0.unwrap().0
}

#[test]
fn a_triple_that_is_stated_twice_survives_losing_one() {
    assert_eq!(changes("PREFIX : <x:> :a :p 1 . <x:a> :p 1, 2 .", "PREFIX : <x:> :a :p 1 ."), ["- :a :p 2"]);
}

#[test]
fn the_same_words_can_mean_something_else() {
    assert_eq!(changes("PREFIX : <x:> :a :p 1 .", "PREFIX : <y:> :a :p 1 .").len(), 2);
    assert_eq!(changes("BASE <x:/> <a> <x:p> 1 .", "BASE <y:/> <a> <x:p> 1 .").len(), 2);
    assert_eq!(changes("<x:g> { <x:a> <x:p> 1 . }", "<x:h> { <x:a> <x:p> 1 . }").len(), 2);
}

#[test]
fn a_label_in_a_string_still_moves_anonymous_nodes() {
    assert_eq!(changes("<x:a> <x:p> \"_:b0\" . [] <x:p> 1 .", "<x:a> <x:p> \"_:b0\" ."), ["- _:b1 <x:p> 1"]);
}

#[test]
fn real_pairs_give_the_same_diff() {
    let Some(folder) = shared("rdf/pairs") else { return };
    for name in ["dash-shapes", "gist-core", "knora-base", "physh", "schemaorg"] {
        let read = |file| std::fs::read_to_string(folder.join(name).join(file)).unwrap();
        let (_, unread) = compare([&read("before.ttl"), &read("after.ttl")], Default::default(), Default::default());
        assert!(unread > 10_000 || !matches!(name, "physh" | "schemaorg"), "{name}: {unread}");
    }
}

const HEAD: &str = "@prefix : <http://e.org/> . PREFIX q: <x:> PREFIX base: <x:> PREFIX true: <x:> PREFIX a: <x:>\n";
const DIRECTIVES: &[&str] = &["@prefix q: <y:> .", "PREFIX : <x:>", "BASE <http://e.org/b/>", "@prefix q: <r#> ."];
const IRIS: &[&str] = &["<x:a>", "<x:b>", "<http://e.org/a>", "<http://e.org/b/../a>", "<http://e.org/a.b#c>"];
const NAMES: &[&str] = &[":a", ":a.b", "q:a", "q:b", "q:", "base:a", "true:a", "a:a", "<a>"];
const LITERALS: &[&str] = &["\"a\"", "\"a\"@en-GB", "\"\\u0061\\\" .\"", "\"1\"^^<x:t>", "\"_:b0\"", "\"\"", "_:b1"];
const SHORTHANDS: &[&str] = &["1", "01", "-1.0", "true", "\"\"\"a\"\n\"\"\"", "'a'", "\"1\"^^q:t", "[ :a 1 ]", "( 1 )"];
const DAMAGE: &str = "< > [ ] ( { } \" \"\"\" ' \\ \\u . .. , ; ^ @ # : - _ % e 1 é \r \n \u{FEFF} \u{7F}";

fn pick(random: &mut Rng, lists: &[&[&'static str]]) -> &'static str {
    let list = lists[random.usize(..lists.len())];
    list[random.usize(..list.len())]
}

fn statement(random: &mut Rng, format: Format) -> String {
    if format.is_line_based() {
        let [subject, predicate, graph] = [(); 3].map(|()| pick(random, &[IRIS]));
        let graph = if format.has_graphs() && random.u8(..4) > 0 { graph } else { "" };
        return format!("{subject} {predicate} {} {graph}.", pick(random, &[IRIS, LITERALS]));
    }
    let mut text = pick(random, &[IRIS, NAMES, NAMES, &["_:b1", ":a"]]).to_owned();
    for separator in ["", pick(random, &[&[" ;", "; # .\n"]])].into_iter().take(random.usize(1..3)) {
        text += &format!("{separator} {} ", pick(random, &[IRIS, NAMES, &["a"]]));
        let objects = (0..random.usize(1..3)).map(|_| pick(random, &[IRIS, NAMES, LITERALS, SHORTHANDS]));
        text += &objects.collect::<Vec<_>>().join(", ");
    }
    text += pick(random, &[&[" .", ".", " ; ."]]);
    match random.u8(..16) {
        0 => pick(random, &[DIRECTIVES]).to_owned(),
        1..5 if format.has_graphs() => format!("{} {{ {text} }}", pick(random, &[&["", "q:a", "GRAPH :a", "_:b1"]])),
        _ => text,
    }
}

#[test]
fn random_edits_give_the_same_diff_or_the_same_error() {
    let random = &mut Rng::with_seed(3);
    let damage: Vec<&str> = DAMAGE.split(' ').chain([" ", ""]).collect();
    let (mut shortened, mut refused) = (0, 0);
    for _ in 0..6_000 {
        let format = [Format::Turtle, Format::TriG, Format::NTriples, Format::NQuads][random.usize(..4)];
        let mut pool: Vec<String> = (0..6).map(|_| statement(random, format)).collect();
        if random.bool() {
            let text = &mut pool[0];
            let at = random.usize(..text.len());
            text.replace_range(at..at + random.usize(..2), pick(random, &[&damage]));
        }
        let texts = [(); 2].map(|()| {
            let mut text = String::from(if format.is_line_based() { "" } else { HEAD });
            for _ in 0..random.usize(..8) {
                let tight: &[&str] = if format.is_line_based() { &["\r", " # a\n"] } else { &["", " ", "#a\r"] };
                text.extend([&pool[random.usize(..pool.len())], pick(random, &[&["\n"], &["\n", "\r\n"], tight])]);
            }
            text
        });
        let mut read = ReadOptions::default();
        (read.format, read.base_iri) = (random.bool().then_some(format), random.bool().then_some("http://e.org/"));
        let literals = if random.bool() { Literals::Term } else { Literals::Value };
        let (outcome, unread) = compare([&texts[0], &texts[1]], read, Options { literals, ..Options::default() });
        shortened += usize::from(unread > 0);
        refused += usize::from(outcome.is_err());
    }
    assert!(shortened > 200 && refused > 200, "{shortened} were shortened and {refused} refused");
}
