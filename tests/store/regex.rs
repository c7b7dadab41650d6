//! Regular expressions in the in-memory store.

use crate::{assert_rows, store_of};

#[track_caller]
fn assert_value(expression: &str, expected: &str) {
    assert_rows(&store_of(""), &format!("SELECT (STR({expression}) AS ?value) {{}}"), &[expected]);
}

#[test]
fn matching_knows_unicode() {
    assert_value(r#"REGEX("ÜBER Ὀδυσσεύς", "^über ὀδ", "i")"#, "true");
    assert_value(r#"REGEX("ÜBER", "über")"#, "false");
    assert_value(r#"REGEX("été λ7", "^\\w+\\s\\p{IsGreek}\\p{Nd}$")"#, "true");
    assert_value(r#"REGEX("un été chaud", "\\bété\\b")"#, "true");
    assert_value(r#"REGEX("société", "\\bété\\b")"#, "false");
}

#[test]
fn flags_are_obeyed() {
    for (pattern, flag) in [("a.b", "s"), ("^b", "m"), (r"a \\n b", "x"), ("b+", "q")] {
        assert_value(&format!(r#"REGEX("a\nb+", "{pattern}", "{flag}")"#), "true");
    }
    assert_value(r#"REGEX("a\nb", "a.b|^b|a \\n b")"#, "false");
    assert_value(r#"REGEX("bb", "b+", "q")"#, "false");
}

#[test]
fn replacements_name_groups() {
    assert_value(r#"REPLACE("é1-ü2!", "(\\p{L})(\\d)", "$2$1")"#, "1é-2ü!");
    assert_value(r#"REPLACE("mill", "x", "y")"#, "mill");
}

#[test]
fn no_pattern_hangs() {
    assert_value(&format!(r#"REGEX("{}!", "^(a+)+$")"#, "a".repeat(5_000)), "false");
    assert_value(r#"REGEX("a", "((a{999}){999}){999}")"#, "-");
    assert_value(r#"REGEX("a", "(")"#, "-");
}
