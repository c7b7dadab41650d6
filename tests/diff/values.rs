//! Comparing literals by value.

use recension::ErrorCode;
use recension::diff::{Diff, Literals, Options};

use crate::{diff_of, diff_with, lines};

fn by_value(before: &str, after: &str) -> Diff {
    diff_with(before, after, Options { literals: Literals::Value, ..Options::default() })
}

/// A statement of the literal `text^^datatype`, given as `datatype text`.
fn statement(literal: &str) -> String {
    let (datatype, text) = literal.split_once(' ').unwrap();
    format!(":a :p '{text}'^^xsd:{datatype} .")
}

#[test]
fn spellings_of_one_value_differ_as_terms_only() {
    for (a, b) in [
        ("integer 01", "integer +1"),
        ("integer -0", "decimal .0"),
        ("byte 7", "decimal 7.00"),
        ("integer 0123456789012345678901234567890", "positiveInteger 123456789012345678901234567890"),
        ("boolean 1", "boolean true"),
        ("double 1e2", "double 100."),
        ("double 0.1", "double 0.10000000000000001"),
        ("float 16777217", "float 16777216"),
        ("double INF", "double +INF"),
        ("dateTime 2024-03-01T00:30:00+01:00", "dateTimeStamp 2024-02-29T23:30:00.000Z"),
        ("dateTime 1999-12-31T24:00:00", "dateTime 2000-01-01T00:00:00"),
        ("dateTime -0001-12-31T23:00:00-01:00", "dateTime 0000-01-01T00:00:00Z"),
        ("date 2024-05-01Z", "date 2024-05-01-00:00"),
        ("time 12:00:00.50Z", "time 13:00:00.5+01:00"),
        ("duration P1Y", "yearMonthDuration P12M"),
        ("duration P1DT1M", "dayTimeDuration PT24H60.0S"),
        ("hexBinary 0aff", "hexBinary 0AFF"),
        ("base64Binary YW Jj", "base64Binary YWJj"),
    ] {
        assert_eq!(by_value(&statement(a), &statement(b)).size(), 0, "{a} and {b}");
        assert_eq!(diff_of(&statement(a), &statement(b)).size(), 2, "{a} and {b}");
    }
}

#[test]
fn other_values_and_invalid_literals_still_differ() {
    for (a, b) in [
        ("integer 9007199254740993", "integer 9007199254740992"),
        ("decimal 0.10000000000000000000001", "decimal 0.1"),
        ("integer 10", "integer 1"),
        ("integer -1", "integer 1"),
        ("integer 1", "double 1"),
        ("integer 1", "boolean 1"),
        ("string 01", "string 1"),
        ("integer 1.0", "integer 1"),
        ("byte 300", "integer 300"),
        ("integer one", "integer two"),
        ("double inf", "double INF"),
        ("dateTime 2024-05-01T09:30:00", "dateTime 2024-05-01T09:30:00Z"),
        ("dateTime 2023-02-29T00:00:00", "dateTime 2023-03-01T00:00:00"),
        ("dateTime 99999999999999999999-01-01T00:00:00", "dateTime é+é:é"),
        ("duration P1M", "duration P30D"),
        ("duration P1M", "duration PT1M"),
        ("duration -P1D", "duration P1D"),
    ] {
        assert_eq!(by_value(&statement(a), &statement(b)).size(), 2, "{a} and {b}");
    }
}

#[test]
fn changes_are_spelled_as_their_documents_spell_them() {
    let diff = by_value(":a :p 1 ; :q 01, 001 .", ":a :p 1.0 ; :r +1 .");
    assert_eq!(lines(&diff), ["- :a :q 001", "- :a :q 01", "+ :a :r +1"]);
}

#[test]
fn blank_nodes_are_paired_by_value_too() {
    assert!(by_value(":a :p (01 02), [ :q 1.50 ] .", ":a :p [ :q 1.5 ], (1 2) .").is_empty());
}

#[test]
fn an_unknown_way_to_compare_is_refused() {
    assert_eq!("value".parse(), Ok(Literals::Value));
    assert_eq!("values".parse::<Literals>().unwrap_err().code(), ErrorCode::Invalid);
}
