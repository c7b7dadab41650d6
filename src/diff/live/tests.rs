//! How much work an edit takes, which the answers do not show. They are tested in `tests/diff/live.rs`.

use super::*;
use crate::rdf::parse;

const PREFIXES: &str = "@prefix : <http://example.org/> .\n@prefix rare: <http://example.org/rare/> .\n";

fn repeated(statement: &str) -> String {
    (0..300).map(|number| statement.replace('%', &number.to_string()) + "\n").collect()
}

fn start(text: &str) -> LiveDiff {
    let mut terms = Terms::new();
    let baseline = parse(&mut terms, text, ReadOptions::default()).unwrap();
    LiveDiff::new(terms, baseline, text, ReadOptions::default(), Options::default())
}

/// Replaces the first `old` without reading the whole text. Gives the diff's size, and how many pieces were read.
fn replace(live: &mut LiveDiff, old: &str, new: &str) -> (Option<usize>, usize) {
    let entries = |live: &LiveDiff| live.pieces.parsed().map(|parsed| parsed.entry).collect::<Vec<_>>();
    let (at, former) = (live.text().find(old).unwrap(), entries(live));
    live.edit(at..at + old.len(), new).unwrap();
    let size = live.diff_by_pieces().expect("the pieces should tell").ok().map(|diff| diff.size());
    (size, entries(live).iter().filter(|entry| !former.contains(entry)).count())
}

#[test]
fn a_keystroke_reads_one_piece_in_every_syntax_even_if_it_breaks_the_text_for_a_while() {
    for text in [
        PREFIXES.to_owned() + &repeated(":s% :p \"value %\" ."),
        PREFIXES.to_owned() + &repeated(":s% :p [ :q \"value %\" ; :r ( 1 _:b% ) ] ."),
        format!("{PREFIXES} GRAPH :g {{ {} }}", repeated(":s% :p \"value %\" .")),
        repeated("<a:s%> <a:p> \"value %\" ."),
        repeated("<a:s%> <a:p> \"value %\" <a:g> ."),
    ] {
        let mut live = start(&text);
        assert_eq!(replace(&mut live, "value 150", "value 150!"), (Some(2), 1));
        for typed in ["!\"", "!\" \"\"\""] {
            assert_eq!(replace(&mut live, "!", typed), (None, 0));
            assert_eq!(replace(&mut live, typed, "!"), (Some(2), 1));
        }
    }
}

#[test]
fn a_changed_prefix_reads_only_the_pieces_that_use_it() {
    let statements = repeated(":s% :p % .");
    let mut live = start(&format!("{PREFIXES}{statements} rare:s :p 1 . {statements}"));
    assert_eq!(replace(&mut live, "/rare/", "/other/"), (Some(2), 2));
}

#[test]
fn what_was_typed_and_deleted_is_let_go() {
    let mut live = start("<s> <p> '0000000', [ <q> 1 ] .");
    for number in 1..3000 {
        live.edit(9..16, &format!("{number:07}")).unwrap();
        assert_eq!(live.diff().unwrap().size(), 2);
        assert!(live.index.size() < 70_000);
    }
}
