//! The prefixes and the base that a query declares, and the IRIs that names stand for under them.

use std::borrow::Cow;

use hashbrown::HashMap;
use oxiri::Iri;
use oxrdf::NamedNode;

use super::escape::unescape;
use super::lexer::{Kind, Token};
use crate::gravsearch::diagnostic::{Checked, Diagnostic, Span};
use crate::gravsearch::vocab::{PREDECLARED, simple};

const LONGEST_IRI: usize = 4096;

#[derive(Debug, Default)]
pub struct Prologue<'a> {
    /// Each prefix and the `<…>` after it, as they are written and in order, including those that were refused.
    pub declarations: Vec<(&'a str, Token<'a>)>,
    base: Option<Cow<'a, str>>,
    prefixes: HashMap<&'a str, Cow<'a, str>>,
    /// The prefixes that have been reported as missing or broken.
    assumed: HashMap<&'a str, Checked<String>>,
}

impl<'a> Prologue<'a> {
    pub fn set_base(&mut self, iri: &Token<'a>) -> Checked<()> {
        self.declared_iri(iri).map(|iri| self.base = Some(iri))
    }

    /// Declares `prefix`, which is written at `span`.
    pub fn declare(&mut self, prefix: &'a str, span: Span, iri: &Token<'a>) -> Checked<()> {
        if iri.kind == Kind::Iri {
            self.declarations.push((prefix, *iri));
        }
        if self.prefixes.contains_key(prefix) {
            return Err(Diagnostic::syntax(span, format!("the prefix {prefix}: is declared twice")));
        }
        let namespace = self.declared_iri(iri).inspect_err(|mistake| self.assume(prefix, Err(mistake.clone())))?;
        self.prefixes.insert(prefix, namespace);
        Ok(())
    }

    /// Goes on as if `prefix` had been declared with `namespace`. If that is an error, each use of the prefix gives the
    /// same error, so that it is reported only once.
    pub fn assume(&mut self, prefix: &'a str, namespace: Checked<String>) {
        self.assumed.insert(prefix, namespace);
    }

    pub fn has_prefixes(&self) -> bool {
        !self.prefixes.is_empty()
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

    /// The prefixes that messages can use: the declared ones, and those that were assumed.
    pub fn into_prefixes(self) -> Vec<(&'a str, Cow<'a, str>)> {
        let predeclared = PREDECLARED.into_iter().filter(|known| !self.prefixes.contains_key(known.0));
        let mut prefixes: Vec<_> = predeclared.map(|(prefix, namespace)| (prefix, namespace.into())).collect();
        prefixes.extend(self.prefixes);
        prefixes.extend(self.assumed.into_iter().filter_map(|(prefix, found)| Some((prefix, found.ok()?.into()))));
        prefixes
    }

    /// The IRI of `token`, which follows `BASE` or the name of a prefix.
    pub fn declared_iri(&self, token: &Token<'a>) -> Checked<Cow<'a, str>> {
        match token.kind {
            Kind::Iri => self.resolve(token.text, token.span),
            Kind::Malformed(why) => Err(Diagnostic::syntax(token.span, why)),
            _ => Err(Diagnostic::syntax(token.span, "an IRI in < > has to come here")),
        }
    }

    /// The IRI that is spelt `<…>` or `prefix:name`.
    pub fn iri(&self, text: &'a str, span: Span) -> Checked<NamedNode> {
        let Some((prefix, local)) = text.split_once(':').filter(|_| !text.starts_with('<')) else {
            return Ok(NamedNode::new_unchecked(self.resolve(text, span)?));
        };
        let undeclared = || Diagnostic::syntax(span, format!("the prefix {prefix}: is not declared"));
        let namespace = self.namespace(prefix).ok_or_else(undeclared)?.map_err(Diagnostic::clone)?;
        // The namespace is known to be an IRI, and letters and digits after it keep it one. Most names are like that.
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
            let resolved = Iri::parse_unchecked(self.base.as_deref().unwrap_or(simple::NAMESPACE)).resolve(&written);
            resolved.map_err(|error| malformed_iri(span, error))?.into_inner().into()
        };
        if iri.len() > LONGEST_IRI {
            return Err(Diagnostic::limit(span, format!("an IRI may be at most {LONGEST_IRI} bytes long")));
        }
        Ok(iri)
    }
}

fn malformed_iri(span: Span, error: oxiri::IriParseError) -> Diagnostic {
    Diagnostic::syntax(span, format!("this is not a well-formed IRI ({error})"))
}
