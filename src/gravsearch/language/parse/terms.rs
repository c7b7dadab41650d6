//! Turns tokens into variables, IRIs and literals, under the query's prefixes and base.

use std::borrow::Cow;

use hashbrown::HashMap;
use oxiri::Iri;
use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode, Variable};

use super::token::{Kind, Token, skip_blanks, split_quoted};
use crate::gravsearch::diagnostic::{Checked, Diagnostic, Fix, Report, Span};
use crate::gravsearch::language::tree::{Prefixes, Term};
use crate::gravsearch::vocab::{PREDECLARED, simple};
use crate::sparql::Node;

const LONGEST_IRI: usize = 4096;

/// Where reading goes on after a broken declaration.
const RESUMING: [&str; 7] = ["PREFIX", "BASE", "CONSTRUCT", "SELECT", "ASK", "DESCRIBE", "WHERE"];

/// The distinct terms of a query.
pub struct TermReader<'a> {
    base: Cow<'a, str>,
    prefixes: HashMap<&'a str, Cow<'a, str>>,
    /// The prefixes that have been reported as missing or broken.
    assumed: HashMap<&'a str, Checked<String>>,
    by_spelling: HashMap<&'a str, usize>,
    by_node: HashMap<Node, usize>,
    pub nodes: Vec<(Node, Span)>,
}

impl<'a> TermReader<'a> {
    pub fn new() -> Self {
        Self {
            base: simple::NAMESPACE.into(),
            prefixes: HashMap::new(),
            assumed: HashMap::new(),
            by_spelling: HashMap::with_capacity(28),
            by_node: HashMap::with_capacity(28),
            nodes: Vec::with_capacity(28),
        }
    }

    /// Takes in the `PREFIX` and `BASE` declarations, and returns the tokens after them.
    pub fn read_prologue<'t>(&mut self, mut tokens: &'t [Token<'a>], report: &mut Report) -> &'t [Token<'a>] {
        loop {
            let (declared, length) = match tokens {
                [keyword, name, rest @ ..] if keyword.is("PREFIX") => {
                    (self.declare(name, rest.first().unwrap_or(name)), 3)
                }
                [keyword, iri, ..] if keyword.is("BASE") => (self.declared_iri(iri).map(|iri| self.base = iri), 2),
                [at, keyword, ..] if at.is("@") && (keyword.is("PREFIX") || keyword.is("BASE")) => {
                    (Err(as_in_turtle(at, "starts without @")), 1)
                }
                [dot, ..] if dot.is(".") && !self.prefixes.is_empty() => {
                    (Err(as_in_turtle(dot, "ends without a dot")), 1)
                }
                _ => return tokens,
            };
            let is_broken = report.keep(declared).is_none() && length > 1;
            let resumes = |token: &Token<'_>| token.kind == Kind::End || RESUMING.iter().any(|word| token.is(word));
            let length = if is_broken { 1 + tokens[1..].iter().position(resumes).unwrap_or_default() } else { length };
            tokens = &tokens[length..];
        }
    }

    fn declare(&mut self, name: &Token<'a>, iri: &Token<'a>) -> Checked<()> {
        let prefix =
            name.text.strip_suffix(':').filter(|prefix| name.kind == Kind::PrefixedName && !prefix.contains(':'));
        let Some(prefix) = prefix else {
            let message = "PREFIX is followed by a name that ends with a colon, and then an IRI in < >";
            let mut mistake = Diagnostic::syntax(name.span, message);
            if name.kind == Kind::Word && iri.kind == Kind::Iri {
                mistake = mistake.with_fix(Fix::insert(name.span.end, ":"));
                self.assume(name.text, self.declared_iri(iri).map(Cow::into_owned));
            }
            return Err(mistake);
        };
        if self.prefixes.contains_key(prefix) {
            return Err(Diagnostic::syntax(name.span, format!("the prefix {prefix}: is declared twice")));
        }
        let namespace = self.declared_iri(iri).inspect_err(|mistake| self.assume(prefix, Err(mistake.clone())))?;
        self.prefixes.insert(prefix, namespace);
        Ok(())
    }

    /// Goes on as if `prefix` had been declared; or else has its uses repeat one mistake, which is reported once.
    pub fn assume(&mut self, prefix: &'a str, namespace: Checked<String>) {
        self.assumed.insert(prefix, namespace);
    }

    pub fn knows(&self, prefix: &str) -> bool {
        self.namespace(prefix).is_some()
    }

    fn namespace(&self, prefix: &str) -> Option<Result<&str, &Diagnostic>> {
        let declared = self.prefixes.get(prefix).map(|namespace| Ok(namespace.as_ref()));
        let declared = declared.or_else(|| self.assumed.get(prefix).map(Result::as_deref));
        declared.or_else(|| PREDECLARED.iter().find(|known| known.0 == prefix).map(|known| Ok(known.1)))
    }

    /// The prefixes that the query may use, with their namespaces.
    pub fn declared(&self) -> impl Iterator<Item = (&'a str, &str)> {
        let own = self.prefixes.iter().map(|(&prefix, namespace)| (prefix, namespace.as_ref()));
        own.chain(PREDECLARED.into_iter().filter(|known| !self.prefixes.contains_key(known.0)))
    }

    /// The distinct terms, and the prefixes that messages can use.
    pub fn finish(self) -> (Vec<(Node, Span)>, Prefixes<'a>) {
        let customary = PREDECLARED.into_iter().filter(|known| !self.prefixes.contains_key(known.0));
        let mut prefixes: Vec<_> = customary.map(|(prefix, namespace)| (prefix, namespace.into())).collect();
        prefixes.extend(self.prefixes);
        prefixes.extend(self.assumed.into_iter().filter_map(|(prefix, found)| Some((prefix, found.ok()?.into()))));
        (self.nodes, Prefixes(prefixes))
    }

    fn declared_iri(&self, token: &Token<'a>) -> Checked<Cow<'a, str>> {
        match token.kind {
            Kind::Iri => self.resolve(token.text, token.span),
            Kind::Broken(why) => Err(Diagnostic::syntax(token.span, why)),
            _ => Err(Diagnostic::syntax(token.span, "an IRI in < > has to come here")),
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

    fn node(&self, token: &Token<'a>) -> Checked<Node> {
        let Token { text, span, kind } = *token;
        Ok(match kind {
            Kind::Variable => Variable::new(&text[1..])
                .map_err(|_| Diagnostic::syntax(span, "a variable's name has only letters, digits and _"))?
                .into(),
            Kind::Iri | Kind::PrefixedName => self.iri(text, span)?.into(),
            Kind::Word if text == "a" => oxrdf::vocab::rdf::TYPE.into(),
            Kind::String => self.literal(text, span)?.into(),
            Kind::Boolean => Literal::from(token.is("true")).into(),
            Kind::Number if text.contains(['e', 'E']) => Literal::new_typed_literal(text, xsd::DOUBLE).into(),
            Kind::Number if text.contains('.') => Literal::new_typed_literal(text, xsd::DECIMAL).into(),
            Kind::Number => Literal::new_typed_literal(text, xsd::INTEGER).into(),
            _ => return Err(Diagnostic::syntax(span, format!("{text} is a function, and needs its arguments in ( )"))),
        })
    }

    /// The IRI that is spelt `<…>` or `prefix:name`.
    pub fn iri(&self, text: &'a str, span: Span) -> Checked<NamedNode> {
        let Some((prefix, local)) = text.split_once(':').filter(|_| !text.starts_with('<')) else {
            return Ok(NamedNode::new_unchecked(self.resolve(text, span)?));
        };
        let undeclared = || Diagnostic::syntax(span, format!("the prefix {prefix}: is not declared"));
        let namespace = self.namespace(prefix).ok_or_else(undeclared)?.map_err(Diagnostic::clone)?;
        // Such a name cannot spoil the namespace, which is known to be an IRI.
        if namespace.ends_with(['#', '/']) && local.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            return Ok(NamedNode::new_unchecked([namespace, local].concat()));
        }
        NamedNode::new([namespace, &local.replace('\\', "")].concat()).map_err(|error| malformed_iri(span, error))
    }

    fn resolve(&self, bracketed: &'a str, span: Span) -> Checked<Cow<'a, str>> {
        let written = unescape(&bracketed[1..bracketed.len() - 1], span)?;
        let iri = if Iri::parse(written.as_ref()).is_ok() {
            written
        } else {
            let resolved = Iri::parse_unchecked(self.base.as_ref()).resolve(&written);
            resolved.map_err(|error| malformed_iri(span, error))?.into_inner().into()
        };
        if iri.len() > LONGEST_IRI {
            return Err(Diagnostic::limit(span, format!("an IRI may be at most {LONGEST_IRI} bytes long")));
        }
        Ok(iri)
    }

    fn literal(&self, text: &'a str, span: Span) -> Checked<Literal> {
        let (quoted, suffix) = split_quoted(text).unwrap_or_default();
        let (value, suffix) = (unescape(quoted, span)?, skip_blanks(suffix));
        if let Some(language) = suffix.strip_prefix('@') {
            return Literal::new_language_tagged_literal(value, language)
                .map_err(|_| Diagnostic::syntax(span, "a language tag, such as en or de-CH, has to follow @"));
        }
        let Some(datatype) = suffix.strip_prefix("^^").map(skip_blanks) else { return Ok(value.into()) };
        Ok(Literal::new_typed_literal(value, self.iri(datatype, Span { start: span.end - datatype.len(), ..span })?))
    }
}

fn unescape(text: &str, span: Span) -> Checked<Cow<'_, str>> {
    if !text.contains('\\') {
        return Ok(text.into());
    }
    let (mut unescaped, mut rest) = (String::with_capacity(text.len()), text);
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (c, length) = escaped_char(escape).ok_or_else(|| {
            Diagnostic::syntax(
                span,
                r#"a backslash starts an escape such as \" or \n; for a backslash itself, write \\"#,
            )
        })?;
        unescaped.push_str(plain);
        unescaped.push(c);
        rest = &escape[length..];
    }
    Ok((unescaped + rest).into())
}

/// The character that the text after a backslash stands for, and how much of the text that takes.
fn escaped_char(escape: &str) -> Option<(char, usize)> {
    let code_point = |digits: usize| {
        let hex = escape.get(1..=digits).filter(|hex| !hex.starts_with('+'))?;
        Some((char::from_u32(u32::from_str_radix(hex, 16).ok()?)?, 1 + digits))
    };
    match escape.chars().next()? {
        'u' => code_point(4),
        'U' => code_point(8),
        't' => Some(('\t', 1)),
        'b' => Some(('\u{8}', 1)),
        'n' => Some(('\n', 1)),
        'r' => Some(('\r', 1)),
        'f' => Some(('\u{C}', 1)),
        c @ ('"' | '\'' | '\\') => Some((c, 1)),
        _ => None,
    }
}

fn as_in_turtle(token: &Token<'_>, difference: &str) -> Diagnostic {
    let message = format!("in a query, unlike in Turtle, a declaration {difference}");
    Diagnostic::syntax(token.span, message).with_fix(Fix::new(format!("Remove {}", token.text), token.span, " "))
}

fn malformed_iri(span: Span, error: oxiri::IriParseError) -> Diagnostic {
    Diagnostic::syntax(span, format!("this is not a well-formed IRI ({error})"))
}
