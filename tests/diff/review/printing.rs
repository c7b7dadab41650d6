//! Marks, and the limit on Markdown. `pkg-tests` renders the Markdown and the HTML of hostile text.

use super::{lines, review_of};

fn replaced(before: &str, after: &str) -> Vec<String> {
    lines(&format!(":s :p {before} ."), &format!(":s :p {after} .")).split_off(1)
}

#[test]
fn the_changed_words_of_a_long_text_are_marked() {
    let text = |power| format!(":s :p 'A building in which grain is ground by the power of {power}, as a rule.' .");
    let review = review_of(&text("wind"), &text("running water"));
    assert!(review.to_string().contains("power of [-wind-], as") && review.to_string().contains("{+running water+}"));
    assert!(review.to_markdown().contains("~~wind~~") && review.to_markdown().contains("**running water**"));
    assert!(review.to_html().contains("<del>wind</del>") && review.to_html().contains("<ins>running water</ins>"));
}

#[test]
fn ideographs_make_a_text_long_sooner() {
    let text = |power| format!("'磨坊是一种利用{power}力把谷物磨成面粉的建筑，通常建在村庄的外面。'");
    assert!(replaced(&text("风"), &text("水"))[1].contains("{+水+}"));
}

#[test]
fn what_a_reader_could_not_see_is_spelled_out() {
    assert_eq!(replaced("'a'@en", "'a'@de")[1], "+   :p: \"a\"@de  (only the language tag differs)");
    assert_eq!(replaced("'1'", "1")[1], "+   :p: 1  (only the datatype differs)");
    assert_eq!(replaced("'a b'", "'a b '")[1], "+   :p: \"a b{+␣+}\"  (only white space differs)");
    assert_eq!(replaced("'a b'", "'a\u{A0}b'")[1], "+   :p: \"a{+\\u00A0+}b\"  (only white space differs)");
    let cyrillic = replaced("'cart'", "'c\u{430}rt'");
    assert_eq!(cyrillic[1], "+   :p: \"{+c\\u0430rt+}\"  (only characters that look alike differ)");
    assert_eq!(replaced("1", "'\\u001B[2J\\u202E\\n+ x'")[1..], ["+   :p: \"\\u001B[2J\\u202E", "+     | + x\""]);
}

#[test]
fn markdown_within_a_limit_says_what_it_leaves_out() {
    let after: String = (0..300).map(|n| format!(":e{n} rdfs:comment 'A comment of some length on {n}.' .")).collect();
    let review = review_of("", &after);
    let whole = review.to_markdown();
    assert_eq!(review.to_markdown_within(whole.len()), whole);
    for limit in [1_000, 8_000, whole.len() - 1] {
        let text = review.to_markdown_within(limit);
        assert!(text.len() <= limit && text.starts_with("**300 added.**") && text.contains("shortened to fit"));
        assert_eq!(text.contains(":e299"), limit > 1_000);
    }
}
