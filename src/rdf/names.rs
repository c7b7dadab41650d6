//! Which strings Turtle's grammar takes as prefixes, local names, blank-node labels and language tags,
//! and which XML takes as names.

use super::byte_set::ByteSet;

static HOST: ByteSet = ByteSet::ALPHANUMERIC.with(b"-.");
static PATH: ByteSet = ByteSet::ALPHANUMERIC.with(b"/_-~:?=&+,()");
static ASCII_NAME: ByteSet = ByteSet::ALPHANUMERIC.with(b"_-");

/// Whether `iri` is absolute, if it is valid at all.
pub fn has_scheme(iri: &str) -> bool {
    iri.bytes().find(|byte| b":/?#".contains(byte)) == Some(b':')
}

/// Whether `iri` starts with a scheme, whatever follows it.
pub fn has_valid_scheme(iri: &str) -> bool {
    let is_in_scheme = |c: char| c.is_ascii_alphanumeric() || "+-.".contains(c);
    iri.starts_with(|c: char| c.is_ascii_alphabetic()) && iri.trim_start_matches(is_in_scheme).starts_with(':')
}

/// A quick test that most IRIs pass. Those that do are valid and absolute, and resolve to themselves under any base.
pub fn is_simple_http_iri(iri: &str) -> bool {
    let Some(rest) = iri.strip_prefix("http://").or_else(|| iri.strip_prefix("https://")) else { return false };
    let mut rest = &rest.as_bytes()[HOST.span(rest.as_bytes())..];
    let (starts_with_path, mut has_fragment) = (rest.starts_with(b"/"), false);
    loop {
        let (run, after) = rest.split_at(PATH.span(rest));
        match after.first() {
            None => return starts_with_path,
            Some(b'.') if !run.ends_with(b"/") => {}
            Some(b'#') if !has_fragment => has_fragment = true,
            Some(_) => return false,
        }
        rest = &after[1..];
    }
}

/// Whether `name` can stand before the colon of a prefixed name.
pub fn is_prefix_name(name: &str) -> bool {
    name.is_empty() || is_name(name, is_letter, is_name_char)
}

/// Whether `local` can stand after the colon of a prefixed name as it is.
pub fn is_local_name(local: &str) -> bool {
    let is_percent_escape = |rest: &str| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    let is_extra = |c| c == ':' || c == '%';
    // The first test settles most names, without decoding characters.
    ASCII_NAME.span(local.as_bytes()) == local.len() && !local.starts_with('-')
        || is_name(local, |c| starts_label(c) || is_extra(c), |c| is_name_char(c) || is_extra(c))
            && local.split('%').skip(1).all(is_percent_escape)
}

/// Whether `label` can stand after `_:`.
pub fn is_blank_label(label: &str) -> bool {
    is_name(label, starts_label, is_name_char)
}

/// Whether `tag` can stand after the `@` of a literal.
pub fn is_language_tag(tag: &str) -> bool {
    tag.split('-').enumerate().all(|(at, part)| {
        !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_alphabetic() || at > 0 && byte.is_ascii_digit())
    })
}

/// Every kind of name may have dots inside it, but not at its end. Two in a row are legal, but trip up parsers.
fn is_name(name: &str, is_first: impl Fn(char) -> bool, is_later: impl Fn(char) -> bool) -> bool {
    let mut chars = name.chars();
    chars.next().is_some_and(is_first)
        && chars.all(|c| c == '.' || is_later(c))
        && !name.ends_with('.')
        && !name.contains("..")
}

fn starts_label(c: char) -> bool {
    is_letter(c) || c == '_' || c.is_ascii_digit()
}

/// The grammar's `PN_CHARS`.
fn is_name_char(c: char) -> bool {
    starts_label(c) || matches!(c, '-' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}

/// The grammar's `PN_CHARS_BASE`.
fn is_letter(c: char) -> bool {
    matches!(c,
        'A'..='Z' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}'
        | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

/// The namespace of `its:dir`, by which RDF/XML gives a base direction.
#[cfg(feature = "all-formats")]
pub const ITS_NAMESPACE: &str = "http://www.w3.org/2005/11/its";

/// Whether `name` is an XML name without a colon.
#[cfg(feature = "all-formats")]
pub fn is_xml_name(name: &str) -> bool {
    !name.is_empty() && xml_name_ending(name) == name
}

/// The longest XML name without a colon that `text` ends with.
#[cfg(feature = "all-formats")]
pub fn xml_name_ending(text: &str) -> &str {
    let start = text.trim_end_matches(|c| c == '.' || is_name_char(c)).len();
    text[start..].trim_start_matches(|c| c != '_' && !is_letter(c))
}

/// Whether `iri` is, or once was, part of the syntax of RDF/XML, and so cannot name an element's class or predicate.
#[cfg(feature = "all-formats")]
pub fn is_rdf_xml_syntax(iri: &str) -> bool {
    const NAMES: &str =
        "RDF Description ID about parseType resource nodeID datatype li aboutEach aboutEachPrefix bagID";
    iri.strip_prefix(super::vocab::rdf::NAMESPACE).is_some_and(|name| NAMES.split(' ').any(|other| other == name))
}
