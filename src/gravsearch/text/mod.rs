//! Text search in standard SPARQL: a Lucene query becomes a test on a string, with the hits that DSP-API's index gives.
//!
//! Nothing here knows the data model, which says where the strings are, or the store, whose index only narrows down the
//! strings that have to be tested.

mod fold;
mod regex;
mod syntax;

use oxrdf::vocab::xsd;
use oxrdf::{Literal, Variable};

use super::diagnostic::{Checked, Diagnostic, Span};
use crate::sparql::Expression;
use crate::{Error, ErrorCode, Result};
use syntax::{Clause, Occurs, Piece, Sought};

/// The most bytes that the regular expressions of one text query may have together.
const MOST_BYTES: usize = 250_000;

/// The search terms of a match function.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextQuery {
    source: String,
    /// What a hit satisfies, or why only Lucene can tell.
    hit: Checked<Formula>,
    /// What the marked part of a hit satisfies, for `matchTextInStandoff`.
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
        let hit = syntax::parse(&source).and_then(|sought| Builder::default().hit(&sought));
        match hit.map_err(|error| explain(&error, span)) {
            Err(fault) if fault.code == ErrorCode::Invalid => Err(fault),
            hit => Ok(Self { source, hit, excerpt: None }),
        }
    }

    /// The same, for a search inside a part of a text. No index can do that alone.
    pub(super) fn with_excerpt(source: String, span: Span) -> Checked<Self> {
        let excerpt = syntax::parse(&source).and_then(|sought| Builder::default().excerpt(&sought));
        let excerpt = Some(excerpt.map_err(|error| explain(&error, span))?);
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
        Some(self.hit.as_ref().ok()?.on(&padded(Expression::call("STR", literal))))
    }

    /// True if every word of the query is somewhere in `excerpt`, if only as part of a longer word.
    pub fn test_excerpt(&self, excerpt: Expression) -> Option<Expression> {
        Some(self.excerpt.as_ref()?.on(&padded(excerpt)))
    }
}

fn explain(error: &Error, span: Span) -> Diagnostic {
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

/// `text` between two spaces. Virtuoso matches a computed string byte by byte, until it is given a datatype.
fn padded(text: Expression) -> Expression {
    let space = || Literal::from(" ").into();
    Expression::Call("STRDT", vec![Expression::Call("CONCAT", vec![space(), text, space()]), xsd::STRING.into()])
}

impl Formula {
    fn on(&self, text: &Expression) -> Expression {
        match self {
            Self::Regex(pattern) => Expression::Call("REGEX", vec![text.clone(), Literal::from(&**pattern).into()]),
            Self::All(parts) | Self::Any(parts) if parts.len() == 1 => parts[0].on(text),
            Self::All(parts) => Expression::And(parts.iter().map(|part| part.on(text)).collect()),
            Self::Any(parts) => Expression::Or(parts.iter().map(|part| part.on(text)).collect()),
            Self::Not(part) => !part.on(text),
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
    fn hit(&mut self, sought: &Sought) -> Result<Formula> {
        let clauses = match sought {
            Sought::Words(pieces) => return self.regex(pieces),
            Sought::Group(clauses) => clauses,
        };
        let mut each = |occurs| -> Result<Vec<_>> {
            clauses.iter().filter(|clause| clause.occurs == occurs).map(|clause| self.hit(&clause.sought)).collect()
        };
        let mut all = each(Occurs::Must)?;
        if all.is_empty() {
            all.push(Formula::Any(each(Occurs::May)?));
        }
        all.extend(each(Occurs::MustNot)?.into_iter().map(|prohibited| Formula::Not(Box::new(prohibited))));
        Ok(Formula::All(all))
    }

    /// Each clause is required, or one of those that `OR` joins. What is prohibited is left to the whole text.
    fn excerpt(&mut self, sought: &Sought) -> Result<Formula> {
        let clauses: Vec<&Clause> = match sought {
            Sought::Words(pieces) => return self.regex(&[&[Piece::Many], &**pieces, &[Piece::Many]].concat()),
            Sought::Group(clauses) => clauses.iter().filter(|clause| clause.occurs != Occurs::MustNot).collect(),
        };
        let any = |choices: &[&Clause]| {
            choices.iter().map(|choice| self.excerpt(&choice.sought)).collect::<Result<_>>().map(Formula::Any)
        };
        clauses.chunk_by(|_, next| next.follows_or).map(any).collect::<Result<_>>().map(Formula::All)
    }

    fn regex(&mut self, pieces: &[Piece]) -> Result<Formula> {
        let pattern =
            regex::regex(pieces).ok_or_else(|| Error::limit("a very long word or phrase, or many ? in a row"))?;
        self.bytes += pattern.len();
        if self.bytes > MOST_BYTES {
            return Err(Error::limit("too many words"));
        }
        Ok(Formula::Regex(pattern))
    }
}
