//! What a merge of texts keeps of both sides.

use recension::diff::{Prefer, TextMergeOptions, merge_text};
use recension::rdf::Terms;
use recension::{ErrorCode, Side};

use super::{assert_merge, merge_with};

const BASE: &str = "# Mills, 2020
@prefix : <http://example.org/> .

:east
  :name \"East\" ;
  :built 1850 ; # roughly
  :sails 4 .

:west
  :name \"West\" ;
  :built 1790 .
";

fn edited(changes: &[(&str, &str)]) -> String {
    changes.iter().fold(BASE.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replacen(old, new, 1)
    })
}

#[track_caller]
fn merges(ours: &[(&str, &str)], theirs: &[(&str, &str)], expected: &[(&str, &str)]) {
    for eol in ["\n", "\r\n"] {
        let [base, ours, theirs, expected] = [&[], ours, theirs, expected].map(|it| edited(it).replace('\n', eol));
        assert_eq!(assert_merge([&base, &ours, &theirs], &expected).warnings, []);
    }
}

#[test]
fn changes_to_one_line_are_both_made() {
    merges(&[("1850", "1851")], &[("# roughly", "# surveyed")], &[("1850 ; # roughly", "1851 ; # surveyed")]);
    merges(&[("1850", "1851")], &[(" # roughly", "")], &[("1850 ; # roughly", "1851 ;")]);
}

#[test]
fn additions_at_one_place_are_both_made_with_their_spelling_and_comments() {
    merges(
        &[(":sails 4 .", ":sails 4 ;\n  :height 20 .")],
        &[("2020", "2021"), (":sails 4 .", ":sails 4 ;\n  # From the deeds\n  :owner 'Ada' . # until 1900")],
        &[
            ("2020", "2021"),
            (":sails 4 .", ":sails 4 ;\n  # From the deeds\n  :owner 'Ada' ; # until 1900\n  :height 20 ."),
        ],
    );
    let (north, south) = ("\n:north :name \"North\" .\n", "\n# Ruins\n\n# Burnt\n:south :name   'South' .\n");
    let with = |more: &str| format!(":north :name \"North\" .\n{more}");
    let [ours, theirs] = [north, south].map(|more| edited(&[("\n:west", &format!("{more}\n:west"))]));
    assert_merge([BASE, &ours, &theirs], &ours.replace(&with(""), &with(south)));
}

#[test]
fn prefixes_follow_their_use() {
    let head = "@prefix : <http://example.org/> .\n";
    let [a, b] = ["a", "b"].map(|name| format!("@prefix {name}: <urn:{name}:> .\n"));
    merges(
        &[(head, &format!("{head}{a}")), ("1850", "a:x")],
        &[(head, &format!("{head}{b}"))],
        &[(head, &format!("{head}{a}{b}")), ("1850", "a:x")],
    );
    let base = edited(&[(head, &format!("{head}{a}"))]);
    assert_merge(
        [&base, &base.replace("1790", "a:x"), &edited(&[("East", "Ost")])],
        &base.replace("1790", "a:x").replace("East", "Ost"),
    );
}

#[test]
fn a_statement_that_one_side_moves_and_the_other_edits_is_there_once() {
    let (head, rest) = BASE.split_at(BASE.find(":east").unwrap());
    let (east, west) = rest.split_once("\n\n").unwrap();
    let moved = format!("{head}{west}\n{east}\n");
    for (old, new) in [("1850", "1851"), ("1790", "1791")] {
        let merged = merge_with([BASE, &BASE.replace(old, new), &moved], None).unwrap().text;
        assert!(merged == moved.replace(old, new) || merged == BASE.replace(old, new), "{merged}");
    }
}

#[test]
fn a_conflict_stands_at_its_place() {
    let block = "<<<<<<< ours\n  :name \"Ost\" ;\n=======\n  :name 'Est' ;\n>>>>>>> theirs\n";
    merges(
        &[("East", "Ost")],
        &[("\"East\"", "'Est'"), ("1790", "1791")],
        &[("  :name \"East\" ;\n", block), ("1790", "1791")],
    );
}

#[test]
fn their_comment_on_a_value_that_we_changed_comes_along_beside_a_conflict() {
    let block = "<<<<<<< ours\n  :name \"Ost\" ;\n=======\n  :name \"Est\" ;\n>>>>>>> theirs\n";
    merges(
        &[("East", "Ost"), ("1850", "1851")],
        &[("East", "Est"), ("roughly", "surveyed")],
        &[("  :name \"East\" ;\n", block), ("1850 ; # roughly", "1851 ; # surveyed")],
    );
}

#[test]
fn a_conflict_that_lines_do_not_show_is_found() {
    let ours = edited(&[("\n:west\n  :name \"West\" ;\n  :built 1790 .\n", "")]);
    let merged = merge_with([BASE, &ours, &edited(&[("\"East\" ;", "\"East\" ; :faces :west ;")])], None).unwrap();
    assert_eq!(merged.conflicts.len(), 1);
    assert!(merged.text.contains("=======\n"));
}

#[test]
fn a_commit_that_both_sides_have_is_no_conflict_with_what_one_built_on_it() {
    let (picked, built) = (("\"East\"", "\"Ost\""), (":sails 4 .", ":sails 4 ;\n  :name \"Oost\" ."));
    let also_removed = ("  :name \"West\" ;\n", "");
    let later = (":built 1790 .", ":built 1790 ;\n  :name \"Westen\" .");
    merges(&[picked], &[picked, built], &[picked, built]);
    let spaced = |changes: &[(&str, &str)]| edited(changes).replace("  :built 17", "  :sails 6 ;\n  :built 17");
    let [base, ours, theirs] = [&[][..], &[picked, also_removed], &[picked, also_removed, later]].map(spaced);
    assert_merge([&base, &ours, &theirs], &theirs);
    let merged = merge_with([&base, &spaced(&[also_removed]), &spaced(&[also_removed, later])], None).unwrap();
    assert_eq!(merged.conflicts.len(), 1);
}

#[test]
fn a_comment_that_both_sides_changed_is_a_conflict() {
    let block = "<<<<<<< ours\n# Mills, 2021\n=======\n# Mills, 2022\n>>>>>>> theirs\n";
    merges(&[("2020", "2021")], &[("2020", "2022"), ("1790", "1")], &[("# Mills, 2020\n", block), ("1790", "1")]);
}

#[test]
fn a_version_that_cannot_be_read_is_merged_by_lines() {
    let (base, theirs) = (edited(&[("4 .", "4")]), edited(&[("4 .", "4"), ("1790", "1791")]));
    let merged = assert_merge([&base, BASE, &theirs], &edited(&[("1790", "1791")]));
    assert_eq!(merged.warnings.iter().map(|it| it.side).collect::<Vec<_>>(), [Some(Side::Base), Some(Side::Theirs)]);
    let mut strict = TextMergeOptions::default();
    strict.strict = true;
    let error = merge_text(&mut Terms::new(), (*base).into(), BASE.into(), BASE.into(), &strict).unwrap_err();
    assert_eq!((error.code(), error.side()), (ErrorCode::Syntax, Some(Side::Base)));
}

#[test]
fn bytes_that_are_not_text_come_through() {
    let [base, ours, theirs]: [&[u8]; 3] = [b"\xE9\n\n1\n", b"\xE8\n\n1\n", b"\xE9\n\n2\n"];
    let merged = merge_text(&mut Terms::new(), base.into(), ours.into(), theirs.into(), &Default::default()).unwrap();
    assert_eq!(merged.bytes.unwrap(), b"\xE8\n\n2\n");
}

#[test]
fn our_line_ends_are_kept() {
    let ours = edited(&[("1850", "1851")]).replace('\n', "\r\n");
    assert_merge(
        [BASE, &ours, &edited(&[("2020", "2021"), ("1790", "1")])],
        &ours.replace("2020", "2021").replace("1790", "1"),
    );
}

#[test]
fn each_side_of_a_conflict_keeps_the_comments_and_spelling_of_what_the_other_removed() {
    let west = ":west\n  :name \"West\" ;\n  :built 1790 .\n";
    let noted = "# Listed\n:west  :name 'West' ; # in English\n       :built 1790 . # or later\n";
    let base = edited(&[(west, noted)]);
    let (removed, linked) =
        (base.replace(&format!("\n{noted}"), ""), base.replace(":east\n", ":east :faces :west ;\n"));
    for (sides, prefer) in [([&linked, &removed], Prefer::Ours), ([&removed, &linked], Prefer::Theirs)] {
        let text = merge_with([&base, sides[0], sides[1]], Some(prefer)).unwrap().text;
        assert!(text.contains(noted), "{text}");
    }
}

#[test]
fn their_heading_stays_whole_below_what_we_added_at_the_same_place() {
    let (ours, theirs) = ("\n:yard :size 1 .\n", "\n####\n# People\n####\n\n:zoe :age 9 .\n");
    assert_merge([BASE, &format!("{BASE}{ours}"), &format!("{BASE}{theirs}")], &format!("{BASE}{ours}{theirs}"));
}

#[test]
fn their_edit_of_a_comment_follows_the_statement_that_we_moved() {
    let text = |parts: [&str; 4]| format!("@prefix : <urn:> .\n\n{}", parts.join("\n"));
    let [a, b, c] = [":a :p 1 ;\n  :q 1 .\n", ":b :p 2 ;\n  :q 2 .\n", ":c :p 3 ;\n  :q 3 .\n"];
    let [old, new] = ["# Old\n:m :p 4 .\n", "# New\n:m :p 4 .\n"];
    assert_merge([&text([a, old, b, c]), &text([a, b, c, old]), &text([a, new, b, c])], &text([a, b, c, new]));
}

#[test]
fn their_comment_on_a_new_member_stays_on_their_side_of_a_conflict() {
    let list = |last: &str| format!("<a> <p> (\n  1\n  2\n{last}) .\n");
    let block = "<<<<<<< ours\n  3\n=======\n  4 # even\n>>>>>>> theirs\n";
    assert_merge([&list(""), &list("  3\n"), &list("  4 # even\n")], &list(block));
}

#[test]
fn a_new_comment_stays_above_a_statement_that_the_other_side_renamed() {
    let (renamed, noted) = ((":west", ":western"), ("\n:west", "\n# Listed\n:west"));
    merges(&[renamed], &[noted], &[noted, renamed]);
    merges(&[noted], &[renamed], &[noted, renamed]);
}

#[test]
fn a_new_comment_on_a_value_that_the_other_side_removed_is_not_lost_in_silence() {
    let removed = edited(&[("  :name \"East\" ;\n", "")]);
    let merged = assert_merge([BASE, &removed, &edited(&[("\"East\" ;", "\"East\" ; # in English")])], &removed);
    assert!(matches!(&merged.warnings[..], [it] if it.message.contains("comment")), "{:?}", merged.warnings);
}
