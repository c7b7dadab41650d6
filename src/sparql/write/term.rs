//! Prints terms. Whatever a term holds, it stays one token: `oxrdf` lets terms be built unchecked,
//! so this is the last line of defence against injection.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode, Variable};

use super::Writer;
use crate::sparql::Node;

impl Writer {
    pub(super) fn node(&mut self, node: &Node) {
        match node {
            Node::Variable(variable) => self.variable(variable),
            Node::Iri(iri) => self.iri(iri),
            Node::Literal(literal) => self.literal(literal),
            Node::Blank(blank) => self.name("_:", blank.as_str()),
            #[cfg(feature = "rdf-12")]
            Node::Triple(triple) => {
                self.text("<<(");
                for part in [&triple.subject, &triple.predicate, &triple.object] {
                    self.text(" ");
                    self.node(part);
                }
                self.text(" )>>");
            }
        }
    }

    pub(super) fn variable(&mut self, variable: &Variable) {
        self.name("?", variable.as_str());
    }

    /// Some stores accept only ASCII names, so any other character is written as its code point.
    fn name(&mut self, sigil: &str, name: &str) {
        self.text(sigil);
        if name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
            return self.text(name);
        }
        for c in name.chars() {
            if c.is_ascii_alphanumeric() || c == '_' {
                self.out.push(c);
            } else {
                self.text(&format!("__{:X}_", u32::from(c)));
            }
        }
    }

    /// An IRI that came from a store may hold characters that SPARQL forbids. They are written as `\u` escapes, which a
    /// lenient store reads and any other refuses. Percent-encoding them would silently name another resource. Only
    /// angle brackets are percent-encoded, since a store may replace escapes before it looks for the end of the IRI.
    pub(super) fn iri(&mut self, iri: &NamedNode) {
        if let Some((prefix, local)) = self.prefixes.shorten(iri.as_str()) {
            return self.out.extend([prefix, ":", local]);
        }
        self.text("<");
        let is_forbidden =
            |byte| matches!(byte, 0..=b' ' | b'<' | b'>' | b'"' | b'{' | b'}' | b'|' | b'^' | b'`' | b'\\');
        let mut rest = iri.as_str();
        while let Some(byte) = self.text_until(&mut rest, is_forbidden) {
            self.text(&if matches!(byte, b'<' | b'>') { format!("%{byte:02X}") } else { format!("\\u{byte:04X}") });
        }
        self.text(">");
    }

    fn literal(&mut self, literal: &Literal) {
        if is_bare(literal) {
            return self.text(literal.value());
        }
        self.string(literal.value());
        if let Some(language) = literal.language() {
            self.text("@");
            // No tag has a second `@`, so the store refuses. Leaving a character out would name another literal.
            self.out
                .extend(language.chars().map(|c| if c.is_ascii_alphanumeric() || "-_".contains(c) { c } else { '@' }));
            #[cfg(feature = "rdf-12")]
            if let Some(direction) = literal.direction() {
                self.text(&format!("--{direction}"));
            }
        } else if literal.datatype() != xsd::STRING {
            self.text("^^");
            self.iri(&literal.datatype().into_owned());
        }
    }

    pub(super) fn string(&mut self, value: &str) {
        self.text("\"");
        let mut rest = value;
        while let Some(byte) = self.text_until(&mut rest, |byte| matches!(byte, 0..0x20 | b'"' | b'\\')) {
            match byte {
                b'"' => self.text("\\\""),
                b'\\' => self.text("\\\\"),
                b'\n' => self.text("\\n"),
                b'\r' => self.text("\\r"),
                b'\t' => self.text("\\t"),
                _ => self.text(&format!("\\u{byte:04X}")),
            }
            // SPARQL lets a store replace \u0022 before it reads tokens. With the `u` escaped too,
            // a backslash and a `u` in the text are read back as such, whenever the store does it.
            if byte == b'\\' && rest.starts_with(['u', 'U']) {
                self.text(&format!("\\u{:04X}", rest.as_bytes()[0]));
                rest = &rest[1..];
            }
        }
        self.text("\"");
    }

    /// Copies the start of `rest` in one piece, up to the first ASCII byte that `needs_escape`. Takes that byte from
    /// `rest` too, and returns it.
    fn text_until(&mut self, rest: &mut &str, needs_escape: impl Fn(u8) -> bool) -> Option<u8> {
        let (plain, after) = rest.split_at(rest.bytes().position(needs_escape).unwrap_or(rest.len()));
        self.text(plain);
        *rest = after.get(1..).unwrap_or_default();
        after.bytes().next()
    }
}

/// Whether the literal can be written without quotes and datatype, and is still the same term on every store.
fn is_bare(literal: &Literal) -> bool {
    let text = literal.value();
    match literal.datatype() {
        xsd::BOOLEAN => matches!(text, "true" | "false"),
        xsd::INTEGER => text.parse::<u32>().is_ok_and(|number| number.to_string() == text),
        _ => false,
    }
}
