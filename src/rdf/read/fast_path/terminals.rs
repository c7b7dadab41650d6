//! Checks and decodes single tokens.

use std::borrow::Cow;

use memchr::memchr;
use oxiri::Iri;

use crate::rdf::names::{is_local_name, is_simple_http_iri};
use crate::rdf::vocab::xsd;

/// Whether `iri` is valid and absolute, and has no dot segment that resolving it against a base might remove.
pub fn is_independent_of_base(iri: &str) -> bool {
    is_simple_http_iri(iri) || !iri.contains("/.") && !iri.contains(":.") && Iri::parse(iri).is_ok()
}

/// The prefix of a prefixed name, which is not checked, and its local name with any escapes decoded.
pub fn split_prefixed_name(token: &str) -> Option<(&str, Cow<'_, str>)> {
    let colon = token.bytes().position(|byte| byte == b':')?;
    let (prefix, local) = (&token[..colon], &token[colon + 1..]);
    if is_local_name(local) {
        return Some((prefix, local.into()));
    }
    // An escape may stand wherever an underscore may, so the name is checked with that in its place.
    let mut parts = local.split('\\');
    let mut masked = parts.next()?.to_owned();
    for part in parts {
        masked.extend(["_", part.strip_prefix(|c| "_~.-!$&'()*+,;=/?#@%".contains(c))?]);
    }
    is_local_name(&masked).then(|| (prefix, local.replace('\\', "").into()))
}

/// The value of the text between a string's quotes.
pub fn unescape(string: &str) -> Option<Cow<'_, str>> {
    let (mut value, mut rest) = (String::new(), string);
    while let Some(at) = memchr(b'\\', rest.as_bytes()) {
        let code_point = |count: usize| {
            let digits = rest.get(at + 2..at + 2 + count)?;
            char::from_u32(digits.chars().try_fold(0, |code, digit| Some(code << 4 | digit.to_digit(16)?))?)
        };
        let (character, length) = match *rest.as_bytes().get(at + 1)? {
            b't' => ('\t', 2),
            b'b' => ('\u{8}', 2),
            b'n' => ('\n', 2),
            b'r' => ('\r', 2),
            b'f' => ('\u{C}', 2),
            byte @ (b'"' | b'\'' | b'\\') => (byte.into(), 2),
            b'u' => (code_point(4)?, 6),
            b'U' => (code_point(8)?, 10),
            _ => return None,
        };
        value.push_str(&rest[..at]);
        value.push(character);
        rest = &rest[at + length..];
    }
    Some(if value.is_empty() { string.into() } else { (value + rest).into() })
}

/// The datatype of a number, if it is one.
pub fn numeric_datatype(number: &str) -> Option<&'static str> {
    fn unsigned(number: &str) -> &str {
        number.strip_prefix(['+', '-']).unwrap_or(number)
    }
    let is_digits = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let (mantissa, exponent) = number.split_once(['e', 'E']).map_or((number, None), |(m, e)| (m, Some(e)));
    let datatype = match unsigned(mantissa).split_once('.') {
        None if is_digits(unsigned(mantissa)) => xsd::INTEGER,
        Some((whole, fraction)) if (whole.is_empty() || is_digits(whole)) && is_digits(fraction) => xsd::DECIMAL,
        _ => return None,
    };
    exponent.map_or(Some(datatype), |exponent| is_digits(unsigned(exponent)).then_some(xsd::DOUBLE))
}
