//! The text of a request. Users' text gets into it through [`Writer::term`] alone, which escapes it.

use crate::rdf::{Literal, Prefixes, Quad, Term, TermId, Terms};
use crate::{Error, Result};

/// The graph in which a request keeps notes while it runs, and the namespace of those notes.
const SCRATCH: &str = "urn:recension:scratch:";

/// Fails for an imperfect term that SPARQL's grammar has no token for. An escape would not help: a store may replace
/// `\u003E` before it reads tokens, and that would end the IRI.
pub fn check_spelling(term: Term<'_>) -> Result<()> {
    let is_spellable = match term {
        Term::Literal(Literal { language: Some(_), .. }) => term.check().is_ok(),
        Term::Iri(iri) | Term::Literal(Literal { datatype: iri, .. }) => {
            !iri.bytes().any(|byte| byte <= b' ' || b"<>\"{}|^`\\".contains(&byte))
        }
        _ => true,
    };
    let fault = if is_spellable { None } else { term.imperfection() };
    fault.map_or(Ok(()), |fault| {
        Err(Error::unsupported(format!("{fault}; SPARQL cannot spell it, so use an RDF Patch")))
    })
}

/// Writes operations one after another.
pub struct Writer<'a> {
    terms: &'a Terms,
    prefixes: &'a Prefixes,
    used_prefixes: Prefixes,
    /// Whether the store has each blank node, by its index. Those that it has are written as variables.
    is_in_store: Vec<bool>,
    text: String,
}

impl<'a> Writer<'a> {
    pub fn new(terms: &'a Terms, prefixes: &'a Prefixes, is_in_store: Vec<bool>) -> Self {
        Self { terms, prefixes, used_prefixes: Prefixes::new(), is_in_store, text: String::new() }
    }

    /// Writes `syntax`, with the next of `terms` in place of each `%`, and the scratch graph's IRI for `@`.
    pub fn write(&mut self, syntax: &'static str, terms: &[TermId]) {
        for (at, piece) in syntax.split('%').enumerate() {
            if at > 0 {
                self.term(terms[at - 1]);
            }
            self.text += &piece.replace('@', SCRATCH);
        }
    }

    pub fn number(&mut self, number: usize) {
        self.text += &number.to_string();
    }

    pub fn is_variable(&self, node: TermId) -> bool {
        self.is_in_store[node.index()]
    }

    /// Notes that the store has a new node by now.
    pub fn make_variable(&mut self, node: TermId) {
        self.is_in_store[node.index()] = true;
    }

    /// Ends the operation before, if there is one.
    pub fn begin_operation(&mut self) {
        if self.text.pop().is_some() {
            self.text += " ;\n";
        }
    }

    /// An operation that is all data, unless there is none.
    pub fn data(&mut self, keywords: &'static str, quads: &[Quad]) {
        if !quads.is_empty() {
            self.begin_operation();
            self.block(keywords, quads);
        }
    }

    /// `keywords { quads }`, unless there are no quads.
    pub fn block(&mut self, keywords: &'static str, quads: &[Quad]) {
        if !quads.is_empty() {
            self.text += keywords;
            self.text += " {\n";
            self.quads(quads);
            self.text += "}\n";
        }
    }

    /// A line for each quad.
    pub fn quads(&mut self, quads: &[Quad]) {
        for run in quads.chunk_by(|a, b| a.graph == b.graph) {
            let is_named = run[0].graph != TermId::DEFAULT_GRAPH;
            if is_named {
                self.write("  GRAPH % {\n", &[run[0].graph]);
            }
            for quad in run {
                self.write(if is_named { "    % % % .\n" } else { "  % % % .\n" }, &quad.terms());
            }
            if is_named {
                self.text += "  }\n";
            }
        }
    }

    /// The request, with the prefixes that it uses.
    pub fn finish(self) -> String {
        let mut request = String::new();
        for (name, namespace) in self.used_prefixes.iter() {
            request += &format!("PREFIX {name}: {}\n", Term::Iri(namespace));
        }
        request + &self.text
    }

    fn term(&mut self, id: TermId) {
        if let Some(parts) = self.terms.triple(id) {
            return self.write("<<( % % % )>>", &parts);
        }
        match self.terms.get(id) {
            Term::Blank(_) => {
                self.text += &format!("{}b{}", if self.is_in_store[id.index()] { "?" } else { "_:" }, id.index())
            }
            // Oxigraph cannot read a name with two dots in it, such as `v:1.3.0`.
            term @ Term::Iri(iri) => match self.prefixes.shorten(iri) {
                Some((name, local)) if !name.contains('.') && !local.contains('.') => {
                    self.used_prefixes.insert(name, &iri[..iri.len() - local.len()]);
                    self.text += &format!("{name}:{local}");
                }
                _ => self.text += &term.to_string(),
            },
            literal => self.literal(&literal.to_string()),
        }
    }

    /// A store may replace `\u0022` before it reads tokens. So a `u` after a backslash of the text is escaped too.
    fn literal(&mut self, ntriples: &str) {
        let mut is_after_backslash = false;
        let mut is_in_escape = false;
        for c in ntriples.chars() {
            match c {
                'u' if is_after_backslash => self.text += "\\u0075",
                'U' if is_after_backslash => self.text += "\\u0055",
                _ => self.text.push(c),
            }
            (is_after_backslash, is_in_escape) = (c == '\\' && is_in_escape, c == '\\' && !is_in_escape);
        }
    }
}
