//! Tells RDF/XML and JSON-LD from the Turtle family by how a text begins.

use crate::rdf::Format;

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
