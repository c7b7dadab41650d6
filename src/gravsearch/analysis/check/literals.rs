//! Constants that a store would take without complaint, and then match with nothing.

use oxrdf::Literal;
use oxrdf::vocab::xsd;
use regex_syntax::ast::ErrorKind;
use regex_syntax::ast::parse::ParserBuilder;

use super::NamedTree;
use crate::gravsearch::analysis::tree::{Term, Test};
use crate::gravsearch::diagnostic::{Checked, Diagnostic, Report};
use crate::store::Dialect;

/// The most that `spareval` lets a compiled pattern take, in bytes.
const LARGEST_PATTERN: usize = 1_000_000;

/// Reports each regular expression that `dialect` cannot match, and warns of each malformed number, boolean or time.
pub fn check_literals(named: &NamedTree<'_>, dialect: Dialect, report: &mut Report) {
    for (block, _) in &named.blocks {
        for test in block.tests() {
            if let Test::Regex { pattern, flags, .. } = *test {
                report.keep(regex(named, pattern, flags, dialect));
            }
        }
        let compared = block.comparisons().map(|compare| compare.right);
        for term in named.patterns(block).map(|statement| statement.object).chain(compared) {
            if let Some(example) = named.literal(term).and_then(example_if_malformed) {
                let message =
                    format!("{} is malformed, and equals no value; write it like {example}", named.text(term));
                report.add(Diagnostic::warning(term.span, message));
            }
        }
    }
}

fn example_if_malformed(literal: &Literal) -> Option<&'static str> {
    let text = literal.value();
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_digits = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let (is_well_formed, example) = match literal.datatype() {
        xsd::INTEGER => (is_digits(unsigned), "12"),
        xsd::DECIMAL => (is_digits(&unsigned.replacen('.', "", 1)), "2.5"),
        xsd::BOOLEAN => (matches!(text, "true" | "false" | "1" | "0"), "true"),
        xsd::DATE_TIME | xsd::DATE_TIME_STAMP => {
            (text.parse::<oxsdatatypes::DateTime>().is_ok(), "2020-01-31T12:00:00Z")
        }
        _ => return None,
    };
    (!is_well_formed).then_some(example)
}

fn regex(named: &NamedTree<'_>, term: Term, flags: Option<Term>, dialect: Dialect) -> Checked<()> {
    let text = |term| named.literal(term).map_or("", Literal::value);
    let (pattern, flags) = (text(term), flags.map_or("", text));
    if flags.contains('q') || !pattern.contains(regex_syntax::is_meta_character) {
        return Ok(());
    }
    let parsed = ParserBuilder::new().ignore_whitespace(flags.contains('x')).build().parse(pattern);
    if let Some(why) = parsed.err().and_then(|error| malformation(error.kind())) {
        return Err(named.mistake(term, &format!("is not a regular expression: {why}")));
    }
    // These have engines of their own, which know more.
    if matches!(dialect, Dialect::Fuseki | Dialect::GraphDb | Dialect::Virtuoso) || compiles(pattern, flags) {
        return Ok(());
    }
    let message = "this store cannot match this pattern; do without look-around, back-references, \
                   escapes such as \\Q, and repetitions by the hundred";
    Err(Diagnostic::unsupported(term.span, message))
}

/// What is wrong, if it is wrong for every engine.
fn malformation(kind: &ErrorKind) -> Option<&'static str> {
    Some(match kind {
        ErrorKind::GroupUnclosed => r"a ( is never closed; for the character itself, write \\(",
        ErrorKind::GroupUnopened => r"a ) has no ( before it; for the character itself, write \\)",
        ErrorKind::ClassUnclosed => r"a [ is never closed; for the character itself, write \\[",
        ErrorKind::ClassRangeInvalid | ErrorKind::RepetitionCountInvalid => "a range ends before it starts",
        ErrorKind::RepetitionMissing => "a repetition has nothing before it; for any text, write .*",
        ErrorKind::RepetitionCountUnclosed | ErrorKind::RepetitionCountDecimalEmpty => {
            r"a { starts a repetition such as {2,3}; for the character itself, write \\{"
        }
        ErrorKind::EscapeUnexpectedEof => "it ends in the middle of an escape",
        _ => return None,
    })
}

/// Whether the engine of the in-memory store and of Oxigraph takes the pattern.
fn compiles(pattern: &str, flags: &str) -> bool {
    let mut builder = regex::RegexBuilder::new(pattern);
    builder.size_limit(LARGEST_PATTERN);
    builder.case_insensitive(flags.contains('i')).ignore_whitespace(flags.contains('x')).build().is_ok()
}
