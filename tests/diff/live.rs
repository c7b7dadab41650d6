//! A live diff gives what a fresh one gives, to the label and to the column, whatever is done to the text.

use std::fs::read_to_string;

use fastrand::Rng;
use recension::diff::{Diff, Literals, LiveDiff, Options, diff};
use recension::rdf::{Format, ReadOptions, Terms, parse};
use recension::{Error, ErrorCode, Side};

use crate::support::shared;
use crate::{PREFIXES, lines};

/// Whole statements. Each `%` becomes a small number, so that some are duplicates and some nodes are shared.
const TURTLE: &[&str] = &[
    ":s% :p 'v%' ; :q %, 0% .",
    ":s% :p \"é😀. %\"@en , '''two.\r\nlines''' .",
    ":s% :p [ :q % ; :r [ :q 0% ] ] .",
    ":s% :p [], [] .",
    "[ :p ( % % :s% ) ] .",
    "_:b% :p _:b% .",
    "_:b%_1 :p %.%.",
    ":s% :p _:x% . _:x% :q [ :r % ] .",
    "<s%> <p> <../o%> .",
    ":s% :p true.",
    "# _:b% is a comment. \"\n",
];
const DIRECTIVES: &[&str] = &[
    "@prefix : <http://example.org/%/> .",
    "PREFIX unused: <u%#>",
    "@base <http://example.org/a/%/> .",
    "BASE <sub%/>",
];
const GRAPHS: &[&str] = &[":g% {", "GRAPH <g%> {", "{", "_:x% {"];
const TRIPLES: &[&str] = &["<a:s%> <a:p> \"é. %\" .", "_:b% <a:p> _:b% . # .", "<a:s%> <a:p> _:x% ."];
const QUADS: &[&str] = &["<a:s%> <a:p> \"%\" <a:g%> .", "_:b% <a:p> <a:o> _:x% .", "<a:s%> <a:p> <a:o%> ."];
const KEYS: &[&str] = &[
    "1", "x", " ", "\n", "\r", ".", ";", "\"", "'''", "#", "<", ">", "[", "]", "{", "}", "\\", "😀", "\u{FEFF}", ":",
    "@", "[] {}", "<<", " <a:g> ", "_:b0",
];

fn pick(random: &mut Rng, choices: &[&str]) -> String {
    let template = choices[random.usize(..choices.len())];
    template.chars().map(|c| if c == '%' { random.digit(6) } else { c }).collect()
}

fn statement(random: &mut Rng, format: Format) -> String {
    let text = match format {
        Format::NTriples => pick(random, TRIPLES),
        Format::NQuads => pick(random, QUADS),
        _ if random.u8(..12) == 0 => pick(random, DIRECTIVES),
        Format::TriG if random.u8(..6) == 0 => {
            let inside: String = (0..random.usize(..12)).map(|_| statement_end(pick(random, TURTLE), random)).collect();
            format!("{} {inside} :s :last 1 }}", pick(random, GRAPHS))
        }
        _ => pick(random, TURTLE),
    };
    statement_end(text, random)
}

/// Long comments spread a few statements over many pieces.
fn statement_end(text: String, random: &mut Rng) -> String {
    let comment = format!(" #{}\n", "-".repeat(random.usize(..500)));
    text + ["\n", "\r\n", &comment][random.usize(..3)]
}

fn document(random: &mut Rng, format: Format) -> String {
    let mark = if random.u8(..4) == 0 { "\u{FEFF}" } else { "" };
    let body: String = (0..random.usize(..30)).map(|_| statement(random, format)).collect();
    [mark, if format.is_line_based() { "" } else { PREFIXES }, &body].concat()
}

/// A range of bytes, and what replaces it.
fn random_edit(random: &mut Rng, text: &str, format: Format) -> (usize, usize, String) {
    let boundary = |at: usize| (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap();
    let line_start = |at: usize| text[..boundary(at)].rfind('\n').map_or(0, |at| at + 1);
    let visible: Vec<_> = text.char_indices().filter(|&(_, c)| c != '-').map(|(at, _)| at).collect();
    let at = visible.get(random.usize(..=visible.len())).copied().unwrap_or(text.len());
    match random.u8(..20) {
        0 => (0, text.len(), document(random, format)),
        1..6 => (line_start(at), line_start(at), statement(random, format)),
        6..9 => (line_start(at), line_start(at + random.usize(..700)), String::new()),
        9..13 => match text[at..].find(|c: char| c.is_ascii_digit()) {
            Some(digit) => (at + digit, at + digit + 1, pick(random, &["%"])),
            None => (at, text.len(), String::new()),
        },
        _ => (at, boundary(at + random.usize(..3)), pick(random, KEYS)),
    }
}

fn fresh(before: &str, after: &str, read: ReadOptions<'_>, options: Options) -> Result<Diff, Error> {
    let mut terms = Terms::new();
    let before = parse(&mut terms, before, read).unwrap();
    let after = parse(&mut terms, after, read).map_err(|error| error.with_side(Side::After))?;
    Ok(diff(&terms, &before, &after, &options))
}

fn start(text: &str, read: ReadOptions<'_>, options: Options) -> LiveDiff {
    let mut terms = Terms::new();
    let baseline = parse(&mut terms, text, read).unwrap();
    LiveDiff::new(terms, baseline, text, read, options)
}

fn shown(outcome: Result<Diff, Error>) -> Result<impl PartialEq + std::fmt::Debug, Error> {
    outcome.map(|diff| (lines(&diff), diff.to_string(), diff.context().len(), diff.prefixes().clone()))
}

#[test]
fn after_any_edits_the_answer_is_that_of_a_fresh_diff() {
    let (mut valid, mut invalid) = (0, 0);
    for seed in 0..64 {
        let random = &mut Rng::with_seed(seed);
        let format = [Format::Turtle, Format::TriG, Format::NTriples, Format::NQuads][seed as usize % 4];
        let read = ReadOptions { format: (random.u8(..3) == 0).then_some(format), ..ReadOptions::default() };
        let read = ReadOptions { base_iri: random.bool().then_some("http://example.org/base/"), ..read };
        let literals = if random.u8(..3) == 0 { Literals::Value } else { Literals::Term };
        let options = Options { literals, ..Options::default() };
        let baseline = document(random, format);
        let (mut text, mut live) = (baseline.clone(), start(&baseline, read, options));
        // What takes back each edit since the text was last valid.
        let mut undo: Vec<(usize, usize, String)> = Vec::new();
        for step in 0..40 {
            let undone = if random.u8(..4) > 0 { undo.pop() } else { None };
            let (from, to, insert) = undone.clone().unwrap_or_else(|| random_edit(random, &text, format));
            undo.extend(undone.is_none().then(|| (from, from + insert.len(), text[from..to].to_owned())));
            let units = |at: usize| text[..at].encode_utf16().count();
            live.edit(units(from)..units(to), &insert).unwrap();
            text.replace_range(from..to, &insert);
            assert_eq!(live.text(), text);

            let expected = shown(fresh(&baseline, &text, read, options));
            assert_eq!(shown(live.diff()), expected, "seed {seed}, step {step}:\n{text}");
            if expected.is_ok() {
                undo.clear();
                valid += 1;
            } else {
                invalid += 1;
            }
        }
    }
    assert!(valid > 1000 && invalid > 300, "{valid} valid and {invalid} invalid texts");
}

#[test]
fn real_documents_that_are_replaced_by_their_next_versions_give_the_fresh_diff() {
    let Some(folder) = shared("rdf/pairs") else { return };
    for pair in ["lv2-metro", "knora-base", "dash-shapes", "gist-core"] {
        let [before, after] =
            ["before.ttl", "after.ttl"].map(|file| read_to_string(folder.join(pair).join(file)).unwrap());
        let (read, options) = Default::default();
        let mut live = start(&before, read, options);
        live.edit(0..before.encode_utf16().count(), &after).unwrap();
        let expected = shown(fresh(&before, &after, read, options));
        // The second answer is made without the groups of blank nodes that the first found unchanged.
        assert_eq!(shown(live.diff()), expected, "{pair}");
        assert_eq!(shown(live.diff()), expected, "{pair}");
    }
}

#[test]
fn texts_that_cannot_be_read_in_pieces_give_the_fresh_diff_too() {
    let prefixes: String = (0..1100).map(|number| format!("PREFIX p{number}: <a:{number}>\n")).collect();
    for text in [&format!("{prefixes} p0:s p1099:p 'v' ."), "[] { <s> <p> 'v' }", "<s> <p> \"v\" <g> ."] {
        let (read, options) = Default::default();
        let mut live = start(text, read, options);
        let at = text.find('v').unwrap();
        live.edit(at..at + 1, "w").unwrap();
        assert_eq!(shown(live.diff()), shown(fresh(text, &text.replace('v', "w"), read, options)));
        assert!(!live.diff().unwrap().is_empty());
    }
}

#[test]
fn an_empty_base_holds_in_later_pieces() {
    let text = format!("@base <> . {} <../s> <p> 1 .", "<s> <p> 2 .\n".repeat(500));
    assert!(start(&text, ReadOptions::default(), Options::default()).diff().unwrap().is_empty());
}

#[test]
fn an_edit_outside_the_text_or_inside_a_character_changes_nothing() {
    let text = "<a> <b> '😀' .";
    let mut live = start(text, ReadOptions::default(), Options::default());
    for (from, to) in [(0, 15), (3, 2), (10, 11), (9, 10)] {
        assert_eq!(live.edit(from..to, "x").unwrap_err().code(), ErrorCode::Invalid);
    }
    assert_eq!(live.text(), text);
    assert!(live.diff().unwrap().is_empty());
}
