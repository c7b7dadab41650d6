//! Turns tokens into variables, IRIs and literals, and numbers the distinct ones.

use hashbrown::HashMap;
use oxrdf::vocab::xsd;
use oxrdf::{Literal, Variable};

use crate::gravsearch::analysis::tree::Term;
use crate::gravsearch::diagnostic::{Checked, Diagnostic, Span};
use crate::gravsearch::syntax::escape::unescape;
use crate::gravsearch::syntax::lexer::{Kind, Token, skip_blanks, split_quoted};
use crate::gravsearch::syntax::prologue::Prologue;
use crate::sparql::Node;

/// Enough for most queries, so that the tables seldom grow.
const USUAL_TERMS: usize = 28;

/// The distinct terms of a query.
pub struct Interner<'a, 'r> {
    pub prologue: &'r Prologue<'a>,
    by_spelling: HashMap<&'a str, usize>,
    by_node: HashMap<Node, usize>,
    /// Each term, with the place of its first mention.
    pub nodes: Vec<(Node, Span)>,
}

impl<'a, 'r> Interner<'a, 'r> {
    pub fn new(prologue: &'r Prologue<'a>) -> Self {
        Self {
            prologue,
            by_spelling: HashMap::with_capacity(USUAL_TERMS),
            by_node: HashMap::with_capacity(USUAL_TERMS),
            nodes: Vec::with_capacity(USUAL_TERMS),
        }
    }

    /// The term that `token` spells.
    pub fn intern(&mut self, token: &Token<'a>) -> Checked<Term> {
        if let Some(&id) = self.by_spelling.get(token.text) {
            return Ok(Term { id, span: token.span });
        }
        let node = self.node(token)?;
        let id = *self.by_node.entry(node).or_insert_with_key(|node| {
            self.nodes.push((node.clone(), token.span));
            self.nodes.len() - 1
        });
        self.by_spelling.insert(token.text, id);
        Ok(Term { id, span: token.span })
    }

    /// As [`intern`](Self::intern), for a token that does not stand where a property does.
    pub fn operand(&mut self, token: &Token<'a>) -> Checked<Term> {
        if token.text == "a" {
            return Err(Diagnostic::syntax(token.span, "a stands only between something and its class"));
        }
        self.intern(token)
    }

    fn node(&self, token: &Token<'a>) -> Checked<Node> {
        let Token { text, span, kind } = *token;
        Ok(match kind {
            Kind::Variable => Variable::new(&text[1..])
                .map_err(|_| Diagnostic::syntax(span, "a variable's name has only letters, digits and _"))?
                .into(),
            Kind::Iri | Kind::PrefixedName => self.prologue.iri(text, span)?.into(),
            Kind::Word if text == "a" => oxrdf::vocab::rdf::TYPE.into(),
            Kind::String => self.literal(text, span)?.into(),
            Kind::Boolean => Literal::from(token.is("true")).into(),
            Kind::Number if text.contains(['e', 'E']) => Literal::new_typed_literal(text, xsd::DOUBLE).into(),
            Kind::Number if text.contains('.') => Literal::new_typed_literal(text, xsd::DECIMAL).into(),
            Kind::Number => Literal::new_typed_literal(text, xsd::INTEGER).into(),
            _ => return Err(Diagnostic::syntax(span, format!("{text} is not a variable, an IRI or a literal"))),
        })
    }

    fn literal(&self, text: &'a str, span: Span) -> Checked<Literal> {
        let (quoted, suffix) = split_quoted(text).unwrap_or_default();
        let (value, suffix) = (unescape(quoted, span)?, skip_blanks(suffix));
        if let Some(language) = suffix.strip_prefix('@') {
            if language.ends_with("--ltr") || language.ends_with("--rtl") {
                let message = "Gravsearch has no base directions; compare with the text alone, and use lang()";
                return Err(Diagnostic::unsupported(span, message));
            }
            return Literal::new_language_tagged_literal(value, language)
                .map_err(|_| Diagnostic::syntax(span, "a language tag, such as en or de-CH, has to follow @"));
        }
        let Some(datatype) = suffix.strip_prefix("^^").map(skip_blanks) else { return Ok(value.into()) };
        Ok(Literal::new_typed_literal(
            value,
            self.prologue.iri(datatype, Span { start: span.end - datatype.len(), ..span })?,
        ))
    }
}
