//! Limits how large a text may become once its abbreviations are expanded.
//!
//! Without a limit, one long namespace that is used many times could turn a small document into gigabytes.

use crate::rdf::lexer::{Statement, StatementKind, statements, tokens};
use crate::rdf::names::has_scheme;
use crate::rdf::{Quad, Terms};
use crate::{Error, Result};

/// The densest realistic input, a collection of single digits, expands to about 130 times its size.
const MAX_GROWTH: usize = 256;
const FREE_BYTES: usize = 16 << 20;
/// A quarter of what can be addressed: 1 GiB in WebAssembly.
const MAX_BYTES: usize = usize::MAX / 4;
/// What a quad takes besides the text of its terms.
const QUAD_BYTES: usize = 64;

/// How many nodes an XML or JSON text may have. Their parsers hold the whole tree.
#[cfg(any(feature = "all-formats", feature = "store"))]
pub const MAX_NODES: u32 = 8_000_000;

/// The most bytes that a text of this many `bytes` may expand to.
pub fn max_expanded_bytes(bytes: usize) -> usize {
    bytes.saturating_mul(MAX_GROWTH).saturating_add(FREE_BYTES).min(MAX_BYTES)
}

/// The bytes that the quads of a text may still take, with each term written in full.
pub struct ExpansionBudget(usize);

impl ExpansionBudget {
    /// The limit for a text of this many `bytes`.
    pub fn new(bytes: usize) -> Self {
        Self(max_expanded_bytes(bytes))
    }

    /// Accounts for one quad, whether or not it is new.
    pub fn spend(&mut self, terms: &Terms, quad: Quad) -> Result<()> {
        let length = |id| terms.span(id).len();
        let object: usize = terms.leaves(quad.object).map(|id| length(id) + terms.datatype(id).map_or(0, length)).sum();
        self.spend_bytes(QUAD_BYTES + length(quad.subject) + length(quad.predicate) + object + length(quad.graph))
    }

    /// Accounts for other text that is written out, such as the base of a relative IRI.
    pub fn spend_bytes(&mut self, bytes: usize) -> Result<()> {
        self.0 = self.0.checked_sub(bytes).ok_or_else(Self::refusal)?;
        Ok(())
    }

    /// Whether this many bytes more would fit.
    pub fn has_room_for(&self, bytes: usize) -> bool {
        bytes <= self.0
    }

    pub fn refusal() -> Error {
        Error::limit("the document is too large once its IRIs and lists are written in full; split it")
    }
}

/// An upper bound on the bytes that are copied from the base to resolve the IRIs of directives and graph names. `base`
/// is the length of the initial base.
pub fn bytes_resolved_outside_triples(text: &str, mut base: usize) -> usize {
    let mut total = 0usize;
    for Statement { kind, start, end } in statements(text, 0, false).filter(|it| it.kind != StatementKind::Triples) {
        let Some(iri) = tokens(&text[start..end]).find(|token| token.text.starts_with('<')) else { continue };
        let inherited = if has_scheme(&iri.text[1..]) { 0 } else { base };
        total = total.saturating_add(inherited);
        if kind == StatementKind::Directive && matches!(text.as_bytes()[start..], [b'b' | b'B', ..] | [b'@', b'b', ..])
        {
            base = inherited + iri.text.len();
        }
    }
    total
}
