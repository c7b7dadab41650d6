//! Spells terms as a text of the Turtle family does, with the prefixes and the base that hold at a place in it.

use oxiri::Iri;

use crate::diff::edit::lines::Span;
use crate::diff::edit::outline::{Declaration, Outline};
use crate::rdf::vocab::{rdf, xsd};
use crate::rdf::{Prefixes, Term, TermId, Terms};

/// The most language tags whose case is followed.
pub const MAX_TAGS: usize = 64;

pub struct Speller<'a> {
    terms: &'a Terms,
    is_line_based: bool,
    /// The declarations that lie ahead.
    ahead: &'a [Declaration],
    prefixes: Prefixes,
    base: Option<&'a str>,
    /// Prefixes that the text declares nowhere, and could.
    spare: Prefixes,
    /// Those of them that have been used.
    pub used: Prefixes,
    /// By a term's index, how the text or else a donor first spells it.
    examples: Vec<&'a str>,
    /// The language tags that are not in lower case.
    tags: Vec<&'a str>,
    has_relative_iris: bool,
    writes_string_type: bool,
    writes_a: bool,
    may_span_lines: bool,
}

impl<'a> Speller<'a> {
    /// `texts` are the outline's donors, and last the outline itself.
    pub fn new(terms: &'a Terms, texts: &[&'a Outline<'a>], offered: &Prefixes, may_span_lines: bool) -> Self {
        let outline = texts[texts.len() - 1];
        let (mut examples, mut tags) = (vec![""; terms.len()], Vec::new());
        for text in texts {
            for (span, id) in text.atoms.iter().rev() {
                let spelling = &text.text[span.clone()];
                examples[id.index()] = spelling;
                let tag = spelling.rsplit_once('@').filter(|_| id.is_literal() && !spelling.ends_with(['"', '\'']));
                let tag = tag.map(|(_, tag)| tag).filter(|tag| tag.bytes().any(|byte| byte.is_ascii_uppercase()));
                tags.extend(tag.filter(|tag| tags.len() < MAX_TAGS && !tags.contains(tag)));
            }
        }
        let declared: Prefixes = outline.declarations.iter().filter_map(|it| Some((it.name.as_ref()?, ""))).collect();
        let is_spare = |&(name, _): &(&str, &str)| declared.get(name).is_none() && !declared.is_empty();
        let is_relative = |(span, id): &(Span, TermId)| {
            outline.text[span.start..].starts_with('<') && span.len() < terms.value(*id).len()
        };
        let is_string = |id: TermId| matches!(terms.get(id), Term::Literal(it) if it.datatype == xsd::STRING);
        let strings = || outline.atoms.iter().filter(|(_, id)| is_string(*id));
        let typed_strings = strings().filter(|(span, _)| outline.text[span.end..].starts_with('^'));
        let entries = outline.nodes.iter().flat_map(|node| &node.entries);
        let mut types = entries.filter(|entry| terms.value(entry.quad.predicate) == rdf::TYPE);
        Self {
            terms,
            is_line_based: outline.is_line_based,
            ahead: &outline.declarations,
            prefixes: Prefixes::new(),
            base: None,
            spare: offered.iter().filter(is_spare).collect(),
            used: Prefixes::new(),
            examples,
            tags,
            has_relative_iris: outline.atoms.iter().any(is_relative),
            writes_string_type: 2 * typed_strings.count() > strings().count(),
            writes_a: !outline.is_line_based && types.next().is_none_or(|entry| entry.verb.len() == 1),
            may_span_lines: may_span_lines && !outline.is_line_based,
        }
    }

    /// Takes in the declarations before the offset `at`, which never goes back.
    pub fn advance(&mut self, at: usize) {
        while let Some((declaration, rest)) = self.ahead.split_first().filter(|(next, _)| next.at <= at) {
            match &declaration.name {
                Some(name) => self.prefixes.insert(name, &declaration.iri),
                None => self.base = Some(&declaration.iri),
            }
            self.ahead = rest;
        }
    }

    pub fn predicate(&mut self, id: TermId) -> String {
        if self.writes_a && self.terms.value(id) == rdf::TYPE { "a".into() } else { self.term(id) }
    }

    pub fn object(&mut self, id: TermId) -> String {
        let is_empty_list = self.terms.get(id) == Term::Iri(rdf::NIL) && self.examples[id.index()].is_empty();
        if is_empty_list && !self.is_line_based { "()".into() } else { self.term(id) }
    }

    pub fn term(&mut self, id: TermId) -> String {
        let (term, none) = (self.terms.get(id), Prefixes::new());
        if let Some([subject, predicate, object]) = self.terms.triple(id) {
            return format!("<<( {} {} {} )>>", self.term(subject), self.predicate(predicate), self.term(object));
        }
        let Term::Literal(literal) = term else { return self.atom(id, self.examples[id.index()]) };
        let plain = term.turtle(&none).to_string();
        if !self.is_line_based && !plain.starts_with('"') {
            return plain;
        }
        let string = Term::string(literal.value).turtle(&none);
        let string = if self.may_span_lines { string.multiline() } else { string };
        match plain.rsplit_once('@').filter(|_| literal.language.is_some()) {
            Some((_, tag)) => {
                format!("{string}@{}", self.tags.iter().find(|it| it.eq_ignore_ascii_case(tag)).unwrap_or(&tag))
            }
            None if literal.datatype == xsd::STRING && !self.writes_string_type => string.to_string(),
            None => {
                let example = self.terms.datatype(id).map_or("", |datatype| self.examples[datatype.index()]);
                format!("{string}^^{}", self.iri(literal.datatype, example))
            }
        }
    }

    /// A donor's atom, as the donor spells it if that means the same here.
    pub fn atom(&mut self, id: TermId, spelling: &str) -> String {
        match self.terms.get(id) {
            Term::Iri(iri) => self.iri(iri, spelling),
            Term::Literal(_) => spelling.to_owned(),
            term => term.to_string(),
        }
    }

    fn iri(&mut self, iri: &str, example: &str) -> String {
        if self.means(example, iri) {
            return example.to_owned();
        }
        if let Some((name, local)) = self.prefixes.shorten(iri) {
            return format!("{name}:{local}");
        }
        let directory = self.base.map(|base| &base[..base.rfind('/').map_or(0, |at| at + 1)]);
        let starts = [self.base, directory].into_iter().flatten().filter(|_| self.has_relative_iris);
        let mut relative = starts.filter_map(|start| Some(Term::Iri(iri.strip_prefix(start)?).to_string()));
        if let Some(relative) = relative.find(|relative| self.means(relative, iri)) {
            return relative;
        }
        match self.spare.shorten(iri) {
            Some((name, local)) => {
                self.used.insert(name, &iri[..iri.len() - local.len()]);
                format!("{name}:{local}")
            }
            None => Term::Iri(iri).to_string(),
        }
    }

    /// Whether `spelling` stands for `iri` here.
    fn means(&self, spelling: &str, iri: &str) -> bool {
        if let Some(inside) = spelling.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            let resolved = || Iri::parse(self.base?).ok()?.resolve(inside).ok();
            return inside == iri || resolved().is_some_and(|resolved| resolved.as_str() == iri);
        }
        let Some((name, local)) = spelling.split_once(':') else { return false };
        self.prefixes.get(name).and_then(|namespace| iri.strip_prefix(namespace)) == Some(&local.replace('\\', ""))
    }
}
