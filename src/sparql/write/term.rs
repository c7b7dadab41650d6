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
        }
    }

    pub(super) fn variable(&mut self, variable: &Variable) {
        self.name("?", variable.as_str());
    }

    /// Some stores accept only ASCII names, so any other character is written as its code point.
    fn name(&mut self, sigil: &str, name: &str) {
        self.text(sigil);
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
        for c in iri.as_str().chars() {
            match c {
                '<' | '>' => self.text(&format!("%{:02X}", u32::from(c))),
                '\0'..=' ' | '"' | '{' | '}' | '|' | '^' | '`' | '\\' => {
                    self.text(&format!("\\u{:04X}", u32::from(c)));
                }
                _ => self.out.push(c),
            }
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
            self.out.extend(language.chars().filter(|&c| c.is_ascii_alphanumeric() || c == '-'));
        } else if literal.datatype() != xsd::STRING {
            self.text("^^");
            self.iri(&literal.datatype().into_owned());
        }
    }

    pub(super) fn string(&mut self, value: &str) {
        self.text("\"");
        let mut after_backslash = false;
        for c in value.chars() {
            match c {
                '"' => self.text("\\\""),
                '\\' => self.text("\\\\"),
                '\n' => self.text("\\n"),
                '\r' => self.text("\\r"),
                '\t' => self.text("\\t"),
                // SPARQL lets a store replace \u0022 before it reads tokens. With the `u` escaped too,
                // a backslash and a `u` in the text are read back as such, whenever the store does it.
                'u' | 'U' if after_backslash => self.text(&format!("\\u{:04X}", u32::from(c))),
                '\0'..='\u{1F}' => self.text(&format!("\\u{:04X}", u32::from(c))),
                _ => self.out.push(c),
            }
            after_backslash = c == '\\';
        }
        self.text("\"");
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
