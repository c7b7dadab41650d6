//! Files that cannot be read, which must merge as they do in git.

use fastrand::Rng;

use super::{assert_merge, merge_with};

/// One line for each letter.
fn lines(letters: &str) -> String {
    letters.chars().flat_map(|letter| [letter, '\n']).collect()
}

#[test]
fn changes_that_touch_are_a_conflict_unless_they_are_the_same() {
    assert_merge([&lines("abc"), &lines("Abc"), &lines("abC")], &lines("AbC"));
    assert_merge([&lines("abcd"), &lines("Abcd"), &lines("AbcD")], &lines("AbcD"));
    assert_merge(
        [&lines("abc"), &lines("Abc"), &lines("aBc")],
        "<<<<<<< ours\nA\nb\n=======\na\nB\n>>>>>>> theirs\nc\n",
    );
}

#[test]
fn a_change_that_both_sides_have_is_found_among_repeated_lines() {
    for [base, ours, theirs] in [["ffadbccec", "fedabccec", "ffadabccec"], ["eadafdbfa", "eafdeaa", "eadafdeaa"]] {
        assert_merge([&lines(base), &lines(ours), &lines(theirs)], &lines(ours));
    }
}

#[test]
fn one_change_alone_or_made_twice_is_the_result() {
    let mut random = Rng::with_seed(1);
    for _ in 0..2000 {
        let [base, side] =
            [(); 2].map(|()| lines(&(0..random.usize(..12)).map(|_| random.char('a'..='d')).collect::<String>()));
        for texts in [[&base, &base, &side], [&base, &side, &base], [&base, &side, &side]] {
            assert_eq!(merge_with(texts.map(String::as_str), None).unwrap().text, side);
        }
    }
}
