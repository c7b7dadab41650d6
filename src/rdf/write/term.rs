//! Writing one term, as N-Triples or as Turtle.

use std::fmt::{self, Display, Write};

use crate::rdf::names::is_blank_label;
use crate::rdf::vocab::{rdf, xsd};
use crate::rdf::{Literal, Prefixes, Term};

/// How the label of a blank node starts that is spelled in hexadecimal.
pub const HEX_LABEL: &str = "hex--";

/// N-Triples. The default graph is the empty string.
impl Display for Term<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::DefaultGraph => Ok(()),
            Self::Iri(iri) => write_iri(f, iri),
            Self::Blank(label) => write_blank(f, label),
            Self::Literal(literal) => {
                write_string(f, literal.value)?;
                write_qualifier(f, literal, &Prefixes::new())
            }
            #[cfg(feature = "rdf-12")]
            Self::Triple(triple) => {
                let [subject, predicate, object] = triple.terms();
                write!(f, "<<( {subject} {predicate} {object} )>>")
            }
        }
    }
}

impl<'a> Term<'a> {
    /// The term as Turtle, on one line: with prefixed names, and with bare numbers and booleans.
    ///
    /// ```
    /// # use recension::rdf::{Prefixes, Term, vocab::xsd};
    /// let prefixes = Prefixes::from_iter([("xsd", xsd::NAMESPACE)]);
    /// assert_eq!(Term::typed("12", xsd::INTEGER).turtle(&prefixes).to_string(), "12");
    /// assert_eq!(Term::typed("12", xsd::DECIMAL).turtle(&prefixes).to_string(), r#""12"^^xsd:decimal"#);
    /// ```
    pub fn turtle(self, prefixes: &'a Prefixes) -> TurtleTerm<'a> {
        TurtleTerm { term: self, prefixes, is_predicate: false, may_span_lines: false }
    }
}

/// A term that displays as Turtle. [`Term::turtle`] makes one.
#[derive(Clone, Copy, Debug)]
pub struct TurtleTerm<'a> {
    term: Term<'a>,
    prefixes: &'a Prefixes,
    is_predicate: bool,
    may_span_lines: bool,
}

impl TurtleTerm<'_> {
    /// Writes `rdf:type` as `a`.
    #[must_use]
    pub fn as_predicate(self) -> Self {
        Self { is_predicate: true, ..self }
    }

    /// Writes a string of several lines as such, in triple quotes.
    #[must_use]
    pub fn multiline(self) -> Self {
        Self { may_span_lines: true, ..self }
    }
}

impl Display for TurtleTerm<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.term {
            Term::Iri(rdf::TYPE) if self.is_predicate => f.write_char('a'),
            Term::Iri(iri) => write_short_iri(f, iri, self.prefixes),
            Term::Literal(literal) if is_bare(literal) => f.write_str(literal.value),
            Term::Literal(literal) => {
                if self.may_span_lines && literal.value.contains('\n') {
                    write_long_string(f, literal.value)?;
                } else {
                    write_string(f, literal.value)?;
                }
                write_qualifier(f, literal, self.prefixes)
            }
            #[cfg(feature = "rdf-12")]
            Term::Triple(triple) => {
                let [subject, predicate, object] =
                    triple.terms().map(|term| Self { term, is_predicate: false, ..*self });
                write!(f, "<<( {subject} {} {object} )>>", predicate.as_predicate())
            }
            other => other.fmt(f),
        }
    }
}

/// Whether Turtle reads the lexical form alone, without quotes, as this very literal.
fn is_bare(literal: Literal<'_>) -> bool {
    fn unsigned(number: &str) -> &str {
        number.strip_prefix(['+', '-']).unwrap_or(number)
    }
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_decimal = |text: &str| {
        text.split_once('.').is_some_and(|(whole, part)| (whole.is_empty() || is_digits(whole)) && is_digits(part))
    };
    let number = unsigned(literal.value);
    match literal.datatype {
        xsd::BOOLEAN => matches!(literal.value, "true" | "false"),
        xsd::INTEGER => is_digits(number),
        xsd::DECIMAL => is_decimal(number),
        xsd::DOUBLE => number.split_once(['e', 'E']).is_some_and(|(mantissa, exponent)| {
            (is_digits(mantissa) || is_decimal(mantissa)) && is_digits(unsigned(exponent))
        }),
        _ => false,
    }
}

fn write_qualifier(f: &mut fmt::Formatter<'_>, literal: Literal<'_>, prefixes: &Prefixes) -> fmt::Result {
    match literal.language {
        Some(language) => {
            write_language(f, language)?;
            literal.direction().map_or(Ok(()), |direction| write!(f, "--{}", direction.name()))
        }
        None if literal.datatype == xsd::STRING => Ok(()),
        None => f.write_str("^^").and_then(|()| write_short_iri(f, literal.datatype, prefixes)),
    }
}

/// An imperfect tag may have any character. Escapes, which lenient reading decodes, keep it one token.
fn write_language(f: &mut fmt::Formatter<'_>, tag: &str) -> fmt::Result {
    f.write_char('@')?;
    let mut previous = '@';
    for c in tag.chars() {
        // Two hyphens would start a direction.
        match (std::mem::replace(&mut previous, c), c) {
            ('-', '-') => write_code_point(f, b'-'),
            _ if c.is_ascii_alphanumeric() || c == '-' || c == '_' => f.write_char(c),
            (_, '\0'..='\u{FFFF}') => write!(f, "\\u{:04X}", c as u32),
            _ => write!(f, "\\U{:08X}", c as u32),
        }?;
    }
    Ok(())
}

fn write_short_iri(f: &mut fmt::Formatter<'_>, iri: &str, prefixes: &Prefixes) -> fmt::Result {
    match prefixes.shorten(iri) {
        Some((prefix, local)) => write!(f, "{prefix}:{local}"),
        None => write_iri(f, iri),
    }
}

fn write_iri(f: &mut fmt::Formatter<'_>, iri: &str) -> fmt::Result {
    f.write_char('<')?;
    let is_forbidden = |byte| matches!(byte, 0..=b' ' | b'<' | b'>' | b'"' | b'{' | b'}' | b'|' | b'^' | b'`' | b'\\');
    write_escaped(f, iri, |at| is_forbidden(iri.as_bytes()[at]), write_code_point)?;
    f.write_char('>')
}

/// RDF/JS allows any label. One that Turtle does not is spelled in hexadecimal, which keeps it apart from others.
fn write_blank(f: &mut fmt::Formatter<'_>, label: &str) -> fmt::Result {
    if is_blank_label(label) {
        return write!(f, "_:{label}");
    }
    write!(f, "_:{HEX_LABEL}")?;
    label.bytes().try_for_each(|byte| write!(f, "{byte:02x}"))
}

fn write_string(f: &mut fmt::Formatter<'_>, value: &str) -> fmt::Result {
    f.write_char('"')?;
    let needs_escape = |at| matches!(value.as_bytes()[at], 0..b' ' | b'"' | b'\\' | 0x7F);
    write_escaped(f, value, needs_escape, write_string_escape)?;
    f.write_char('"')
}

fn write_long_string(f: &mut fmt::Formatter<'_>, value: &str) -> fmt::Result {
    let needs_escape = |at| match value.as_bytes()[at..] {
        [b'\n' | b'\t', ..] => false,
        [b'"'] | [b'"', b'"', ..] | [0..b' ' | b'\\' | 0x7F, ..] => true,
        _ => false,
    };
    f.write_str("\"\"\"")?;
    write_escaped(f, value, needs_escape, write_string_escape)?;
    f.write_str("\"\"\"")
}

/// Writes `text` with `escape` in place of the bytes, all ASCII, at whose offsets `needs_escape` holds.
fn write_escaped(
    f: &mut fmt::Formatter<'_>,
    text: &str,
    needs_escape: impl Fn(usize) -> bool,
    escape: fn(&mut fmt::Formatter<'_>, u8) -> fmt::Result,
) -> fmt::Result {
    let mut written = 0;
    for at in (0..text.len()).filter(|&at| needs_escape(at)) {
        f.write_str(&text[written..at])?;
        escape(f, text.as_bytes()[at])?;
        written = at + 1;
    }
    f.write_str(&text[written..])
}

fn write_string_escape(f: &mut fmt::Formatter<'_>, byte: u8) -> fmt::Result {
    f.write_str(match byte {
        b'\n' => "\\n",
        b'\r' => "\\r",
        b'\t' => "\\t",
        b'"' => "\\\"",
        b'\\' => "\\\\",
        _ => return write_code_point(f, byte),
    })
}

fn write_code_point(f: &mut fmt::Formatter<'_>, byte: u8) -> fmt::Result {
    write!(f, "\\u{byte:04X}")
}
