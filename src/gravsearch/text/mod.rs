//! Text search in standard SPARQL: a Lucene query becomes a test on a string, with the hits that DSP-API's index gives.
//!
//! This module is independent of the data model, which says where the strings are, and of the store, whose index only
//! narrows down the strings that have to be tested.

mod fold;
mod lucene;
mod regex;

use oxrdf::Variable;
use oxrdf::vocab::xsd;

use super::diagnostic::{Checked, Diagnostic, Span};
use crate::sparql::Expression;
use crate::{Error, ErrorCode, Result};
use lucene::{Clause, Occur, Query, Symbol};

/// The most bytes that the regular expressions of one text query may have together.
const MAX_TOTAL_BYTES: usize = 250_000;

/// The search terms of a match function.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextQuery {
    source: String,
    /// The test for a matching string, or the reason why only a Lucene index can evaluate the query.
    hit: Checked<Formula>,
    /// The test for the text inside a standoff tag, for `matchTextInStandoff`.
    excerpt: Option<Formula>,
}

/// A condition on a string that has a space at each end.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Formula {
    Regex(String),
    All(Vec<Formula>),
    Any(Vec<Formula>),
    Not(Box<Formula>),
}

impl TextQuery {
    /// Reads `source`, which stands at `span`. It is an error if Lucene would reject it.
    pub(super) fn new(source: String, span: Span) -> Checked<Self> {
        let hit = lucene::parse(&source).and_then(|query| Builder::default().hit(&query));
        match hit.map_err(|error| to_diagnostic(&error, span)) {
            Err(fault) if fault.code == ErrorCode::Invalid => Err(fault),
            hit => Ok(Self { source, hit, excerpt: None }),
        }
    }

    /// Like [`new`](Self::new), for a search inside a part of a text. No index can do that, so the terms must be ones
    /// that SPARQL can test.
    pub(super) fn with_excerpt(source: String, span: Span) -> Checked<Self> {
        let excerpt = lucene::parse(&source).and_then(|query| Builder::default().excerpt(&query));
        let excerpt = Some(excerpt.map_err(|error| to_diagnostic(&error, span))?);
        Ok(Self { excerpt, ..Self::new(source, span)? })
    }

    /// The query as it was written.
    pub fn as_str(&self) -> &str {
        &self.source
    }

    /// Why the query cannot be run without a Lucene index, if that is so.
    pub fn needs_index(&self) -> Option<&Diagnostic> {
        self.hit.as_ref().err()
    }

    /// True if `literal` is a hit. `None` if the query [needs an index](Self::needs_index).
    pub fn test(&self, literal: &Variable) -> Option<Expression> {
        Some(self.hit.as_ref().ok()?.to_expression(&padded(Expression::call("STR", literal))))
    }

    /// True if every word of the query is somewhere in `excerpt`, if only as part of a longer word.
    pub fn test_excerpt(&self, excerpt: Expression) -> Option<Expression> {
        Some(self.excerpt.as_ref()?.to_expression(&padded(excerpt)))
    }
}

fn to_diagnostic(error: &Error, span: Span) -> Diagnostic {
    let what = error.message();
    let message = match error.code() {
        ErrorCode::Invalid => format!("this is not a Lucene query: {what}"),
        ErrorCode::Limit => format!("these search terms have {what}; shorten them"),
        _ => format!(
            "these search terms have {what}, which takes a Lucene index, and this search can use none; \
             use words, \"phrases\", * and ?, or put a backslash before the sign"
        ),
    };
    Diagnostic::error(error.code(), span, message)
}

/// `text` between two spaces, which stand in for anchors. `STRDT` is there because Virtuoso matches a computed string
/// byte by byte unless it has a datatype.
fn padded(text: Expression) -> Expression {
    let space = || Expression::string(" ");
    Expression::Call("STRDT", vec![Expression::Call("CONCAT", vec![space(), text, space()]), xsd::STRING.into()])
}

impl Formula {
    fn to_expression(&self, text: &Expression) -> Expression {
        match self {
            Self::Regex(pattern) => Expression::Call("REGEX", vec![text.clone(), Expression::string(pattern)]),
            Self::All(parts) | Self::Any(parts) if parts.len() == 1 => parts[0].to_expression(text),
            Self::All(parts) => Expression::And(parts.iter().map(|part| part.to_expression(text)).collect()),
            Self::Any(parts) => Expression::Or(parts.iter().map(|part| part.to_expression(text)).collect()),
            Self::Not(part) => !part.to_expression(text),
        }
    }
}

#[derive(Default)]
struct Builder {
    /// The size of the regular expressions so far.
    bytes: usize,
}

impl Builder {
    /// A group with nothing but prohibited clauses has no hits.
    fn hit(&mut self, query: &Query) -> Result<Formula> {
        let clauses = match query {
            Query::Words(symbols) => return self.regex(symbols),
            Query::Group(clauses) => clauses,
        };
        let mut each = |occur| -> Result<Vec<_>> {
            clauses.iter().filter(|clause| clause.occur == occur).map(|clause| self.hit(&clause.query)).collect()
        };
        let mut all = each(Occur::Must)?;
        if all.is_empty() {
            all.push(Formula::Any(each(Occur::Should)?));
        }
        all.extend(each(Occur::MustNot)?.into_iter().map(|prohibited| Formula::Not(Box::new(prohibited))));
        Ok(Formula::All(all))
    }

    /// Every clause must match the excerpt, except that `OR` joins alternatives. Prohibited clauses are tested on the
    /// whole text instead.
    fn excerpt(&mut self, query: &Query) -> Result<Formula> {
        let clauses: Vec<&Clause> = match query {
            Query::Words(words) => return self.regex(&[&[Symbol::AnyChars], &**words, &[Symbol::AnyChars]].concat()),
            Query::Group(clauses) => clauses.iter().filter(|clause| clause.occur != Occur::MustNot).collect(),
        };
        let any = |choices: &[&Clause]| {
            choices.iter().map(|choice| self.excerpt(&choice.query)).collect::<Result<_>>().map(Formula::Any)
        };
        clauses.chunk_by(|_, next| next.follows_or).map(any).collect::<Result<_>>().map(Formula::All)
    }

    fn regex(&mut self, symbols: &[Symbol]) -> Result<Formula> {
        let pattern =
            regex::regex(symbols).ok_or_else(|| Error::limit("a very long word or phrase, or many ? in a row"))?;
        self.bytes += pattern.len();
        if self.bytes > MAX_TOTAL_BYTES {
            return Err(Error::limit("too many words"));
        }
        Ok(Formula::Regex(pattern))
    }
}
