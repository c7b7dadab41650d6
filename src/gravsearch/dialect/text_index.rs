//! Asks a store's Lucene index for the candidates of a text match.
//!
//! The match itself is tested in standard SPARQL on every store, so the index only saves a scan. A store that has none
//! gets one empty solution in place of the candidates, and scans:
//!
//! ```text
//! { ?text text:query ("fern" 2147483647) } UNION { FILTER NOT EXISTS { ?any text:query ("*:*" 1) } }
//! ```

use oxrdf::{Literal, NamedNodeRef, Variable};

use crate::gravsearch::prequery::{Hits, generated};
use crate::sparql::{Expression, Pattern, Select};
use crate::store::Dialect;

const JENA_QUERY: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("http://jena.apache.org/text#query");
const GRAPHDB_QUERY: NamedNodeRef<'_> =
    NamedNodeRef::new_unchecked("http://www.ontotext.com/owlim/lucene#fullTextSearchIndex");

/// Without a limit, Jena silently stops at 10,000 hits. No Lucene index has more entries than this.
const MAX_HITS: i32 = i32::MAX;

/// The Lucene query that every entry satisfies.
const MATCH_ALL: &str = "*:*";

/// A kind of text index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextIndex {
    /// `jena-text`, whose hits are subjects.
    Jena,
    /// GraphDB's Lucene plug-in, whose hits are literals.
    GraphDb,
}

impl TextIndex {
    /// The kind that a store of this `dialect` may have.
    pub fn of(dialect: Dialect) -> Option<Self> {
        match dialect {
            Dialect::Fuseki => Some(Self::Jena),
            Dialect::GraphDb => Some(Self::GraphDb),
            _ => None,
        }
    }

    /// A query that has a row if the store really has the index, and something in it.
    pub fn probe(self) -> Select {
        let (entry, any) = self.any_entry();
        // Jena lets a text query pass with nothing bound when it has no index to ask.
        let patterns = vec![any, Pattern::Filter(Expression::call("BOUND", &entry))];
        Select { limit: Some(1), ..Select::new([entry], patterns) }
    }

    /// The variable that the index binds, and the pattern in which it does.
    pub(super) fn candidates(self, hits: &Hits) -> (&Variable, Pattern) {
        let key = if self == Self::Jena { &hits.subject } else { &hits.literal };
        let found = self.search(key, hits.terms.as_str(), MAX_HITS);
        if hits.terms.needs_index().is_some() {
            return (key, found);
        }
        (key, Pattern::Union(vec![vec![found], vec![Pattern::not_exists(vec![self.any_entry().1])]]))
    }

    fn any_entry(self) -> (Variable, Pattern) {
        let entry = generated("entry");
        (entry.clone(), self.search(&entry, MATCH_ALL, 1))
    }

    fn search(self, key: &Variable, terms: &str, limit: i32) -> Pattern {
        let terms = Literal::from(terms);
        match self {
            Self::Jena => {
                Pattern::Collection(key.into(), JENA_QUERY.into(), vec![terms.into(), Literal::from(limit).into()])
            }
            Self::GraphDb => Pattern::triple(key, GRAPHDB_QUERY, terms),
        }
    }
}

/// Whether `pattern` asks an index, which belongs to no graph.
pub(super) fn is_index_lookup(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Collection(_, predicate, _) => *predicate == JENA_QUERY,
        Pattern::Triple(triple) => triple.predicate == GRAPHDB_QUERY.into(),
        _ => false,
    }
}
