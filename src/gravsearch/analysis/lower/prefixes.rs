//! Finds what an undeclared prefix was meant to be, so that the line to add can be given and the rest still be checked.

use crate::gravsearch::Model;
use crate::gravsearch::analysis::Language;
use crate::gravsearch::analysis::tree::Function;
use crate::gravsearch::diagnostic::{Diagnostic, Fix, Report, Span};
use crate::gravsearch::nearest::Nearest;
use crate::gravsearch::schema::{IriKind, OntologyName, Schema};
use crate::gravsearch::syntax::lexer::{Kind, Token, skip_blanks, split_quoted};
use crate::gravsearch::syntax::prologue::Prologue;
use crate::gravsearch::vocab::{CUSTOMARY, complex, simple};

/// One use of a prefix.
#[derive(Clone, Copy)]
struct Use<'a> {
    prefix: &'a str,
    local: &'a str,
    span: Span,
}

/// Reports each undeclared prefix at its first use. `start` is where the query begins.
pub fn declare_missing<'a>(
    prologue: &mut Prologue<'a>,
    body: &[Token<'a>],
    start: usize,
    language: &Language,
    report: &mut Report,
) {
    let mut missing: Vec<_> = body.iter().filter_map(use_in).filter(|used| !prologue.knows(used.prefix)).collect();
    while let Some(&first) = missing.first().filter(|_| !report.is_full()) {
        let uses: Vec<_> = missing.extract_if(.., |used| used.prefix == first.prefix).collect();
        let (mistake, namespace) = advise(prologue, &uses, start, language);
        report.add(mistake.clone());
        prologue.assume(first.prefix, namespace.ok_or(mistake));
    }
}

/// The prefixed name that `token` is, or has as its datatype.
fn use_in<'a>(token: &Token<'a>) -> Option<Use<'a>> {
    let name = match token.kind {
        Kind::PrefixedName => token.text,
        Kind::String => skip_blanks(skip_blanks(split_quoted(token.text)?.1).strip_prefix("^^")?),
        _ => return None,
    };
    let (prefix, local) = name.split_once(':').filter(|_| !name.starts_with('<'))?;
    Some(Use { prefix, local, span: Span { start: token.span.end - name.len(), ..token.span } })
}

/// The error for the prefix of `uses`, and its namespace if that is certain.
fn advise(
    prologue: &Prologue<'_>,
    uses: &[Use<'_>],
    start: usize,
    language: &Language,
) -> (Diagnostic, Option<String>) {
    let Use { prefix, local, span } = uses[0];
    let undeclared = |advice: &str| Diagnostic::syntax(span, format!("the prefix {prefix}: is not declared; {advice}"));
    let finder = NamespaceFinder { language, schema: schema_of(prologue, language) };
    let mut namespaces = finder.by_name(prefix, local);
    if namespaces.is_empty() {
        let nearest = Nearest::among(prefix, prologue.declared().map(|(name, namespace)| (name, (name, namespace))));
        if let Some(&(meant, namespace)) = nearest.certain() {
            let edit = |used: &Use<'_>| (Span { end: used.span.start + prefix.len(), ..used.span }, meant.to_owned());
            let fix = Fix { title: format!("Change to {meant}:"), edits: uses.iter().map(edit).collect() };
            return (undeclared(&format!("did you mean {meant}:?")).with_fix(fix), Some(namespace.into()));
        }
        namespaces = finder.by_member(local);
    }
    let line = |namespace: &str| format!("PREFIX {prefix}: <{namespace}>");
    let mut mistake = undeclared(&format!("add {}", line(namespaces.first().map_or("…", String::as_str))));
    let is_certain = namespaces.len() == 1 && is_prefix(prefix);
    for namespace in namespaces.iter().take(3) {
        mistake = mistake.with_fix_or_suggestion(Fix::insert(start, &(line(namespace) + "\n")), is_certain);
    }
    (mistake, namespaces.pop().filter(|_| is_certain))
}

fn is_prefix(name: &str) -> bool {
    !name.starts_with(|c: char| !c.is_alphabetic()) && name.chars().all(|c| c.is_alphanumeric() || "-_".contains(c))
}

/// The schema of the prefixes that are declared.
fn schema_of(prologue: &Prologue<'_>, language: &Language) -> Schema {
    let is_complex = |(_, namespace): (&str, &str)| matches!(language.schemas.classify(&format!("{namespace}_")), IriKind::External(name) if name.schema == Schema::Complex);
    if language.model == Model::Knora && prologue.declared().any(is_complex) { Schema::Complex } else { Schema::Simple }
}

struct NamespaceFinder<'a> {
    language: &'a Language,
    schema: Schema,
}

impl NamespaceFinder<'_> {
    /// The namespaces that go by the name `prefix`.
    fn by_name(&self, prefix: &str, local: &str) -> Vec<String> {
        if prefix == "knora-api" {
            return vec![self.api()];
        }
        let ending = format!("/{prefix}#");
        let named = self.namespaces(|namespace, _| namespace.ends_with(&ending));
        let Some((_, customary)) = CUSTOMARY.iter().find(|known| known.0 == prefix && named.is_empty()) else {
            return named;
        };
        // Some vocabularies are in use under both http and https.
        let address = customary.trim_start_matches(char::is_alphabetic);
        let used = self.namespaces(|namespace, name| name == local && namespace.ends_with(address));
        if used.is_empty() { vec![(*customary).into()] } else { used }
    }

    /// The namespaces that have something called `local`.
    fn by_member(&self, local: &str) -> Vec<String> {
        if local == "isMainResource" || Function::of_knora(local).is_some() {
            return vec![self.api()];
        }
        self.namespaces(|_, name| name == local)
    }

    fn api(&self) -> String {
        if self.schema == Schema::Simple { simple::NAMESPACE } else { complex::NAMESPACE }.into()
    }

    /// The namespaces, as a query writes them, of the classes and properties whose namespace and name `fit`.
    fn namespaces(&self, fit: impl Fn(&str, &str) -> bool) -> Vec<String> {
        let Language { ontology, schemas, model } = self.language;
        let iris = ontology.classes.iter().map(|entry| entry.0).chain(ontology.properties.iter().map(|entry| entry.0));
        let (mut stored, mut found) = (Vec::new(), Vec::new());
        for iri in iris.map(|iri| iri.as_str()) {
            let (namespace, name) =
                iri.split_at(iri.bytes().rposition(|byte| b"#/".contains(&byte)).map_or(0, |at| at + 1));
            if fit(namespace, name) && !stored.contains(&namespace) {
                stored.push(namespace);
                let knora = OntologyName::of_internal(iri).filter(|_| *model == Model::Knora);
                found.push(knora.map_or_else(|| namespace.into(), |(name, _)| schemas.namespace(name, self.schema)));
            }
        }
        found
    }
}
