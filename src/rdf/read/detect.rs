//! Telling a document's syntax from its text.

use super::{ReadOptions, parse};
use crate::rdf::{Format, Terms};

/// The syntax of `text`. Within the Turtle family it is the narrowest that reads the whole text, and Turtle if none
/// does or the text has no statements.
///
/// ```
/// # use recension::rdf::{Format, detect_format};
/// assert_eq!(detect_format("<x:mill> <x:built> \"1850\" ."), Format::NTriples);
/// assert_eq!(detect_format("<x:mill> <x:built> 1850 ."), Format::Turtle);
/// assert_eq!(detect_format(r#"{ "@id": "x:mill" }"#), Format::JsonLd);
/// ```
pub fn detect_format(text: &str) -> Format {
    let reads = |&format: &Format| {
        parse(&mut Terms::new(), text, ReadOptions { format: Some(format), ..ReadOptions::default() })
            .is_ok_and(|document| !document.quads.is_empty())
    };
    xml_or_json(text.trim_start_matches('\u{FEFF}'))
        .or_else(|| [Format::NTriples, Format::NQuads, Format::Turtle, Format::TriG].into_iter().find(reads))
        .unwrap_or(Format::Turtle)
}

/// RDF/XML or JSON-LD, if `text` begins as they do and as the Turtle family does not.
pub fn xml_or_json(text: &str) -> Option<Format> {
    let text = text.trim_ascii_start().as_bytes();
    let mut visible = text.iter().filter(|byte| !byte.is_ascii_whitespace());
    match (visible.next()?, visible.next()?) {
        (b'{', b'"') | (b'[', b'{') => Some(Format::JsonLd),
        (b'{', b'}') | (b'[', b']') if visible.next().is_none() => Some(Format::JsonLd),
        (b'<', _) => is_xml(text).then_some(Format::RdfXml),
        _ => None,
    }
}

/// Turtle may start with `<` too, but an IRI has no spaces in it, and the root element must declare a namespace.
fn is_xml(text: &[u8]) -> bool {
    for tag in text.split(|&byte| byte == b'>').map(<[u8]>::trim_ascii_start) {
        let is_instruction = tag.starts_with(b"<?");
        let mut later_words = tag.split(u8::is_ascii_whitespace).skip(1);
        if ["<?xml", "<!DOCTYPE", "<!--", "<rdf:RDF"].iter().any(|start| tag.starts_with(start.as_bytes()))
            || tag.starts_with(b"<") && later_words.any(|word| is_instruction || word.starts_with(b"xmlns"))
        {
            return true;
        }
        // `<?a?>` is both an instruction and a relative IRI, so what follows it decides.
        if !is_instruction || !tag.ends_with(b"?") {
            break;
        }
    }
    false
}
