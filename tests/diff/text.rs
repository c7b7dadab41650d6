//! Changes grouped for display, and as text.

use crate::diff_of;

#[test]
fn changes_are_grouped_by_subject_and_then_by_predicate() {
    let diff = diff_of(":b :p 1 . :a :q 1, 2 .", ":a :q 3 ; :p 4 .");
    let name = |id| diff.terms().get(id).turtle(diff.prefixes()).to_string();
    let mut groups = Vec::new();
    for subject in diff.changes() {
        let counts = subject.predicates.iter().map(|p| (name(p.predicate), p.removals.len(), p.additions.len()));
        groups.push(format!("{} {:?}", name(subject.subject), counts.collect::<Vec<_>>()));
    }
    assert_eq!(groups, [r#":a [(":p", 0, 1), (":q", 2, 1)]"#, r#":b [(":p", 1, 0)]"#]);
}

#[test]
fn the_text_has_a_paragraph_for_each_subject_with_its_blank_nodes_after_it() {
    let before = ":mill :name 'Old Mill'@en ; :address _:x . _:x :city 'Ghent' . :weir a :Dam .";
    let after = ":mill :name 'Town Mill'@en ; :address [ :city 'Gent' ] . :g { :mill :note 'a\\nb' }";
    let expected = r#"  :mill
-   :name "Old Mill"@en
+   :name "Town Mill"@en

  :mill :address _:x
-   :city "Ghent"
+   :city "Gent"

  :weir
-   a :Dam

  :mill in :g
+   :note "a\nb"
"#;
    assert_eq!(diff_of(before, after).to_string(), expected);
}

#[test]
fn an_empty_diff_has_no_text() {
    assert_eq!(diff_of(":a :p [] .", ":a :p [] .").to_string(), "");
}

#[test]
fn a_path_counts_its_way_along_a_list() {
    let text = diff_of(":a :p (1 2 3 _:x) . _:x :q 1 .", ":a :p (1 2 3 [ :q 2 ]) .").to_string();
    assert_eq!(text.lines().next(), Some("  :a :p/rdf:rest{3}/rdf:first _:x"));
}

#[test]
fn a_node_that_no_iri_leads_to_is_found_from_another_blank_node() {
    let text = diff_of("_:z :p _:y . _:y :q 1 .", "[ :p [ :q 2 ] ] .").to_string();
    assert_eq!(text.lines().next(), Some("  _:z :p _:y"));
    let text = diff_of("_:x :p _:y . _:y :r _:x ; :q 1 .", "_:x :p _:y . _:y :r _:x .").to_string();
    assert_eq!(text.lines().next(), Some("  _:x :p _:y"));
}

#[test]
fn a_very_long_path_is_shortened() {
    let links: String = (0..100).map(|depth| format!("_:n{depth} :p{} _:n{} . ", depth % 2, depth + 1)).collect();
    let before = format!(":a :p _:n0 . {links}");
    let text = diff_of(&before, &format!("{before} _:n100 :q 1 .")).to_string();
    assert_eq!(text, format!("  :a …{} _:n100\n+   :q 1\n", "/:p0/:p1".repeat(6)));
}

#[test]
fn a_removal_is_followed_by_the_addition_that_replaced_it() {
    let before = ":a :p 'Mill'@en, 'Mühle'@de, 'Molen'@nl, 'red wheel', 'stone weir' .";
    let after = ":a :p 'Old Mill'@en, 'Alte Mühle'@de, 'Moulin'@fr, 'a stone weir', 'the red wheel' .";
    let expected = r#"  :a
-   :p "Molen"@nl
-   :p "Mill"@en
+   :p "Old Mill"@en
-   :p "Mühle"@de
+   :p "Alte Mühle"@de
-   :p "red wheel"
+   :p "the red wheel"
-   :p "stone weir"
+   :p "a stone weir"
+   :p "Moulin"@fr
"#;
    assert_eq!(diff_of(before, after).to_string(), expected);
}

#[test]
fn terms_that_look_alike_are_told_apart() {
    for (before, after, shown) in [
        ("Brücke", "Bru\u{308}cke", ["Brücke", r"Bru\u0308cke"]),
        ("a\u{A0}b c", "a\u{A0}b\u{A0}c", ["a\u{A0}b c", "a\u{A0}b\\u00A0c"]),
        ("ab", "a\u{200D}b", ["ab", r"a\u200Db"]),
        ("ab", "ab\u{E0041}", ["ab", r"ab\U000E0041"]),
        ("\u{212B}", "\u{C5}", [r"\u212B", "\u{C5}"]),
        ("한", "\u{1112}\u{1161}\u{11AB}", ["한", "\u{1112}\\u1161\\u11AB"]),
        ("ب\u{651}\u{64E}", "ب\u{64E}\u{651}", [r"ب\u0651\u064E", r"ب\u064E\u0651"]),
        ("Моcква", "Москва", ["Моcква", r"Мо\u0441ква"]),
        ("Noël", "No\u{451}l", ["Noël", r"No\u0451l"]),
        ("a-b", "a\u{2011}b", ["a-b", r"a\u2011b"]),
        ("a", "b\u{200B}\u{202E}\u{9B}", ["a", r"b\u200B\u202E\u009B"]),
    ] {
        let text = diff_of(&format!(":a :p '{before}' ."), &format!(":a :p '{after}' .")).to_string();
        assert_eq!(text, format!("  :a\n-   :p \"{}\"\n+   :p \"{}\"\n", shown[0], shown[1]));
    }
    let text = diff_of("<x:é> :p 1 .", "<x:e\u{301}> :p 1 .").to_string();
    assert!(text.contains("<x:é>") && text.contains(r"<x:e\u0301>"), "{text}");
}

#[test]
fn text_that_looks_like_no_other_is_shown_as_written() {
    for word in ["हिन्दी", "ที่นี่", "می\u{200C}رود", "👩\u{200D}🔬", "oui\u{A0}!", "Bru\u{308}cke", "Москва"]
    {
        assert!(diff_of(":a :p 'x' .", &format!(":a :p '{word}' .")).to_string().contains(word), "{word}");
    }
}
