//! The prefixes, base and graph that a piece inherits from the text above it.

use std::rc::Rc;

use crate::rdf::{Prefixes, Term};

/// The declarations that are in force at some place in the text.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Scope {
    pub prefixes: Rc<Prefixes>,
    /// The base that the text has declared, resolved.
    pub base: Option<Rc<str>>,
    /// The start of the graph that is open, as it was written: `GRAPH ex:g {`.
    pub graph: Option<Rc<str>>,
}

impl Scope {
    /// The lines to put before `text` so that it parses as it would in this scope. Prefixes that it cannot be using are
    /// left out, to keep them short.
    pub fn preamble(&self, text: &str) -> String {
        let graph = self.graph.as_deref().unwrap_or("");
        let mut preamble = String::new();
        for (name, namespace) in self.prefixes.iter() {
            if may_use(text, name) || may_use(graph, name) {
                preamble.extend(["PREFIX ", name, ": ", &Term::Iri(namespace).to_string(), "\n"]);
            }
        }
        if let Some(base) = &self.base {
            preamble.extend(["BASE ", &Term::Iri(base).to_string(), "\n"]);
        }
        preamble + graph + "\n"
    }
}

fn may_use(text: &str, prefix: &str) -> bool {
    let (bytes, prefix) = (text.as_bytes(), prefix.as_bytes());
    memchr::memchr_iter(b':', bytes).any(|colon| {
        let before = &bytes[..colon];
        prefix.is_empty() || before.last() == prefix.last() && before.ends_with(prefix)
    })
}
