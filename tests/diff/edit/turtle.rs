//! Edits in place of the Turtle family.

use recension::diff::{Fit, Patch};
use recension::rdf::Terms;

use super::{assert_edit, distance, try_edit};

const HEAD: &str = "@prefix : <http://example.org/> .\n\n";

#[track_caller]
fn edits(before: &str, after: &str) {
    for eol in ["\n", "\r\n"] {
        let [before, after] = [before, after].map(|body| format!("{HEAD}{body}").replace('\n', eol));
        assert_edit(&before, &after);
    }
}

#[track_caller]
fn both_ways(one: &str, other: &str) {
    edits(one, other);
    edits(other, one);
}

#[test]
fn a_value_is_replaced_where_it_stands() {
    both_ways(":a  :p 1 ; # why\n\t:q \"x\"@en, \"y\"@de .", ":a  :p 2 ; # why\n\t:q \"z\"@en, \"w\"@de .");
    both_ways(":a :p [ :q [ :r 1 ; :s 2 ] ] .\n", ":a :p [ :q [ :r 3 ; :s 2 ] ] .\n");
}

#[test]
fn separators_follow_the_values_and_comments_stay_with_theirs() {
    both_ways(":a :z 1 ;\n  :p 2 . # two\n", ":a :z 1 ;\n  :p 2 ; # two\n  :q 3 .\n");
    edits(":a :z 1 ; # one\n  :p 2 . # two\n", ":a :z 1 . # one\n");
    edits(":a :z 1 ; # one\n  :p 2 ; # two\n  :q 3 .\n", ":a :z 1 ; # one\n  :q 3 .\n");
    edits(":a :z 1 ;\n  # :old 0 ;\n  :p 2 ;\n  :q 3 .\n", ":a :z 1 ;\n  # :old 0 ;\n  :q 3 .\n");
    edits(":a :z 1 ;\n  :p 2 .\n", ":a :p 2 .\n");
    both_ways(":a\n\t:z 1 ;\n\t:p 2 ;\n\t.\n", ":a\n\t:z 1 ;\n\t:p 2 ;\n\t:q 3 ;\n\t.\n");
    both_ways(":a :z 1; :p 2.", ":a :z 1; :p 2; :q 3.");
}

#[test]
fn an_object_list_gains_and_loses_values_in_order() {
    both_ways(":a :p :c , :e .", ":a :p :b , :c , :d , :e , :f .");
    both_ways(":a :p :c,\n      :e ;\n   :q 1 .", ":a :p :b,\n      :c,\n      :e,\n      :f ;\n   :q 1 .");
    both_ways(":a :p :c ;\n  :p :e .", ":a :p :c ;\n  :p :d ;\n  :p :e .");
}

#[test]
fn a_list_gains_and_loses_members() {
    both_ways(":a :p ( :b [ :q 1 ] :d ) .", ":a :p ( :z :b [ :q 2 ] :c :d :e ) .");
    both_ways(":a :p (\n  :b # first\n  :d\n) .", ":a :p (\n  :b # first\n  :c\n  :d\n  :e\n) .");
    both_ways(":a :p () .", ":a :p ( 1 ( 2 ) ) .");
}

#[test]
fn a_new_statement_is_in_order_and_in_the_style_of_its_neighbours() {
    let one = |name: &str| format!("{name}\n\ta :C ;\n\t:p [\n\t\t:q 1 ;\n\t\t:r {name} ;\n\t] ;\n\t.\n");
    let all = |names: &[&str]| names.iter().map(|name| one(name)).collect::<Vec<_>>().join("\n");
    both_ways(&all(&[":b", ":d"]), &all(&[":a", ":b", ":c", ":d", ":e"]));
    both_ways(":z :p 1 .\n:b :p 2 .", ":z :p 1 .\n:b :p 2 .\n:c :p 3 .");
    both_ways(":z :p 1 .\n:z :q 1 .\n:b :p 2 .\n", ":z :p 1 .\n:z :q 1 .\n:z :r 1 .\n:b :p 2 .\n");
}

#[test]
fn the_banners_and_columns_of_the_owl_api_are_followed() {
    let one = |name: &str| {
        format!("###  http://example.org/{name}\n:{name} a :C ;\n   :p [ a :R ;\n        :q :{name}\n      ] .\n")
    };
    both_ways(&["a", "c"].map(one).join("\n\n"), &["a", "b", "c"].map(one).join("\n\n"));
}

#[test]
fn every_copy_of_a_removed_triple_goes_and_a_heading_stays() {
    edits("# Mills\n:a :p 1 .\n\n:b :p 2 .\n\n:a :q 3 ; :p 1 .\n", "# Mills\n\n:b :p 2 .\n\n:a :q 3 .\n");
}

#[test]
fn labels_are_kept_and_a_shared_node_gets_one() {
    both_ways(":a :p _:x .\n\n_:x :q 1 .\n", ":a :p _:x .\n\n_:x :q 2 .\n");
    let (text, wanted) =
        (format!("{HEAD}:a :p [ :q 1 ] . # c\n"), format!("{HEAD}:a :p _:x . :b :p _:x . _:x :q 1, _:x ."));
    let edited = try_edit(&text, &wanted).unwrap().text;
    assert!(distance(&edited, &wanted) == 0 && edited.contains("# c"), "{edited}");
}

#[test]
fn a_list_that_is_a_subject_can_lose_its_last_property() {
    let rdf = "@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .\n# c\n";
    let [text, wanted] = ["( 1 ) :p 2 .", "[] rdf:first 1 ; rdf:rest () ."].map(|body| format!("{HEAD}{rdf}{body}"));
    let edited = try_edit(&text, &wanted).unwrap().text;
    assert!(distance(&edited, &wanted) == 0 && edited.contains("# c"), "{edited}");
}

#[test]
fn terms_are_spelled_for_the_prefixes_and_the_base_of_their_place() {
    let text = |more: [&str; 2]| {
        format!(":a :p :b{} .\n@prefix : <urn:x:> .\nBASE <http://e.org/d/>\n<c> :p :b{} .\n", more[0], more[1])
    };
    both_ways(&text(["", ""]), &text([", <urn:x:c>", ", <f>"]));
    assert_edit(
        "PREFIX a: <urn:a:>\nPREFIX c: <urn:c:> # c\n\na:s c:p 1 .",
        "PREFIX a: <urn:a:>\nPREFIX b: <urn:b:>\nPREFIX c: <urn:c:> # c\n\na:s c:p b:o .",
    );
    both_ways(":a :p \"x\"@en-GB .", ":a :p \"y\"@en-GB .");
}

#[test]
fn graphs_gain_and_lose_statements_and_come_and_go() {
    edits("GRAPH :g {\n  :a :p 1\n}\n", "GRAPH :g {\n  :a :p 1 .\n\n  :b :p 2 .\n}\n");
    both_ways("GRAPH :g {\n    :a :p 1 .\n}\n", "GRAPH :g {\n    :a :p 1 .\n}\n\nGRAPH :h {\n    :a :p 1 .\n}\n");
    both_ways(":a :p 1 .\n:g { :a :p 1 }", ":a :p 1 .\n:g { :a :p 2 }");
}

#[test]
fn lines_are_inserted_in_order() {
    let lines = |objects: &[&str]| objects.iter().map(|it| format!("<x:s> <x:p> {it} .\n")).collect::<String>();
    let (few, more) =
        (lines(&["\"b\" <x:g>", "\"d\""]), lines(&["\"a\"", "\"b\" <x:g>", "\"c\"^^<x:t> <x:h>", "\"d\""]));
    assert_edit(&few, &more);
    assert_edit(&more, &few);
    assert_edit(&few.replacen(" .", " . # c", 1), &few.replacen(" .", " . # c", 1).replace("\"b\"", "\"c\""));
    assert_edit("", "<x:s> <x:p> <x:o> .\n");
}

#[test]
fn bytes_come_back_in_their_encoding() {
    let utf16 = |text: &str| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    let marked = |text: &str| format!("\u{FEFF}{text}").into_bytes();
    for encode in [&utf16 as &dyn Fn(&str) -> Vec<u8>, &marked] {
        let mut terms = Terms::new();
        let patch =
            Patch::parse(&mut terms, "D <x:s> <x:p> \"é\" .\nA <x:s> <x:p> \"🌿\" .", Default::default()).unwrap();
        let edited = patch.apply_to_text(&mut terms, encode("<x:s> <x:p> \"é\" .").as_slice().into(), Fit::Strict);
        assert_eq!(edited.unwrap().bytes.unwrap(), encode("<x:s> <x:p> \"🌿\" ."));
    }
}

#[test]
fn a_long_chain_of_new_blank_nodes_stays_readable() {
    let chain: String = (0..500).map(|at| format!("_:n{at} :p _:n{} .\n", at + 1)).collect();
    let wanted = format!("{HEAD}:a :p _:n0 .\n{chain}");
    assert_eq!(distance(&try_edit(&format!("{HEAD}# c\n"), &wanted).unwrap().text, &wanted), 0);
}

#[cfg(feature = "rdf-12")]
#[test]
fn rdf_12_is_edited_in_place() {
    both_ways(":a :p :b {| :since 1 |} ; :q 1 . # c", ":a :p :b {| :since 2 |} ; :q 2 . # c");
    both_ways(":a :p :b ~ :r {| :z 1 |} .", ":a :p :b ~ :r {| :z 1 ; :q \"x\"@ar--rtl |} .");
    edits(":a :p :b {| :since 1 |} ; :q 1 . # c", ":a :p :b ; :q 1 . # c");
    both_ways("<< :a :p << :b :q [] >> ~ _:r >> :by :c .", "<< :a :p << :b :q [] >> ~ _:r >> :by :d .");
    both_ways("VERSION \"1.2\"\n:a :p <<( :b :q 1 )>> .", "VERSION \"1.2\"\n:a :p <<( :b :q 2 )>> .");
    let (text, wanted) = (format!("{HEAD}:a :p :b . # c\n"), format!("{HEAD}:a :p :b {{| :since 1 |}} ."));
    let edited = try_edit(&text, &wanted).unwrap().text;
    assert!(distance(&edited, &wanted) == 0 && edited.starts_with(&text), "{edited}");
}

#[test]
fn new_predicates_take_the_order_that_other_statements_have() {
    let head = "@prefix : <urn:> .\n\n:a :name 1 ;\n  :comment 2 ;\n  :source 3 ;\n  :date 4 .\n\n";
    assert_edit(
        &format!("{head}:b :name 1 ;\n  :date 4 .\n"),
        &format!("{head}:b :name 1 ;\n  :source 3 ;\n  :date 4 .\n\n:c :name 1 ;\n  :comment 2 ;\n  :date 4 .\n"),
    );
}
