//! The triples that a main query has fetched, looked up by subject.

use std::cmp::Ordering;

use hashbrown::HashMap;
use oxrdf::vocab::rdfs;
use oxrdf::{Literal, LiteralRef, NamedNodeRef, TermRef, Triple};

use crate::gravsearch::Protection;
use crate::gravsearch::vocab::kb;

/// Triples by subject.
#[derive(Debug, Default)]
pub(super) struct Facts<'a>(HashMap<TermRef<'a>, Vec<(NamedNodeRef<'a>, TermRef<'a>)>>);

impl<'a> FromIterator<(TermRef<'a>, NamedNodeRef<'a>, TermRef<'a>)> for Facts<'a> {
    /// Drops duplicates and sorts, so that nothing depends on the order in which a store answers.
    fn from_iter<I: IntoIterator<Item = (TermRef<'a>, NamedNodeRef<'a>, TermRef<'a>)>>(triples: I) -> Self {
        let mut facts = Self::default();
        for (subject, predicate, object) in triples {
            facts.0.entry(subject).or_default().push((predicate, object));
        }
        for pairs in facts.0.values_mut() {
            pairs.sort_by(|one, other| {
                // Directions and the inner parts of triple terms are not in the key.
                let in_full =
                    || if one == other { Ordering::Equal } else { one.1.to_string().cmp(&other.1.to_string()) };
                (one.0, sort_key(one.1)).cmp(&(other.0, sort_key(other.1))).then_with(in_full)
            });
            pairs.dedup();
        }
        facts
    }
}

impl<'a> Facts<'a> {
    pub fn of(triples: impl IntoIterator<Item = &'a Triple>) -> Self {
        triples.into_iter().map(|it| (it.subject.as_ref().into(), it.predicate.as_ref(), it.object.as_ref())).collect()
    }

    /// Every subject with what is known of it, in no order.
    pub fn iter(&self) -> impl Iterator<Item = (TermRef<'a>, Description<'_, 'a>)> {
        self.0.iter().map(|(&subject, pairs)| (subject, Description(pairs)))
    }

    /// What is known of `subject`, which may be nothing.
    pub fn about(&self, subject: impl Into<TermRef<'a>>) -> Description<'_, 'a> {
        Description(self.0.get(&subject.into()).map_or(&[], Vec::as_slice))
    }

    /// What is known of the subject with this IRI.
    pub fn about_iri(&self, iri: &'a str) -> Description<'_, 'a> {
        self.about(NamedNodeRef::new_unchecked(iri))
    }
}

/// The predicates and objects of one subject, sorted.
#[derive(Clone, Copy, Debug)]
pub(super) struct Description<'f, 'a>(pub &'f [(NamedNodeRef<'a>, TermRef<'a>)]);

impl<'a> Description<'_, 'a> {
    pub fn objects(self, predicate: NamedNodeRef<'static>) -> impl Iterator<Item = TermRef<'a>> {
        self.0.iter().filter(move |pair| pair.0 == predicate).map(|pair| pair.1)
    }

    /// The IRIs and lexical forms among the objects.
    pub fn texts(self, predicate: NamedNodeRef<'static>) -> impl Iterator<Item = &'a str> {
        self.objects(predicate).filter(|it| it.is_named_node() || it.is_literal()).map(|object| sort_key(object).0)
    }

    pub fn text(self, predicate: NamedNodeRef<'static>) -> Option<&'a str> {
        self.texts(predicate).next()
    }

    pub fn string(self, predicate: NamedNodeRef<'static>) -> Option<String> {
        self.text(predicate).map(str::to_owned)
    }

    pub fn boolean(self, predicate: NamedNodeRef<'static>) -> Option<bool> {
        boolean(self.text(predicate)?)
    }

    pub fn literals(self, predicate: NamedNodeRef<'static>) -> impl Iterator<Item = LiteralRef<'a>> {
        self.objects(predicate).filter_map(|object| if let TermRef::Literal(it) = object { Some(it) } else { None })
    }

    /// What decides who may see a Knora resource or value of `project`.
    pub fn protection(self, project: &'a str) -> Protection<'a> {
        let [literal, creator] = [kb::HAS_PERMISSIONS, kb::ATTACHED_TO_USER].map(|it| self.text(it).unwrap_or(""));
        Protection { literal, project, creator }
    }

    pub fn labels(self) -> Vec<Literal> {
        self.literals(rdfs::LABEL).map(LiteralRef::into_owned).collect()
    }

    /// The label in the [best](Self::best_literal) language.
    pub fn label(self, language: Option<&str>) -> Option<String> {
        self.best_literal(rdfs::LABEL, language).map(|label| label.value().to_owned())
    }

    /// The literal in `language`, else in English, else without a language, else in the alphabetically first one.
    pub fn best_literal(self, predicate: NamedNodeRef<'static>, language: Option<&str>) -> Option<LiteralRef<'a>> {
        self.literals(predicate).min_by_key(|literal| {
            let tag = literal.language();
            let is_preferred = tag.zip(language).is_some_and(|(tag, wanted)| tag.eq_ignore_ascii_case(wanted));
            (!is_preferred, tag != Some("en"), tag)
        })
    }
}

/// The value of an `xsd:boolean`.
pub(super) fn boolean(lexical: &str) -> Option<bool> {
    match lexical {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

/// The base direction of a text, `ltr` or `rtl`.
pub(super) fn direction(literal: LiteralRef<'_>) -> Option<&'static str> {
    let crate::rdf::Term::Literal(literal) = TermRef::from(literal).into() else { return None };
    Some(literal.direction()?.name())
}

/// Orders terms by their text, and then by whatever else tells them apart.
pub(super) fn sort_key(term: TermRef<'_>) -> (&str, &str, &str) {
    match term {
        TermRef::NamedNode(iri) => (iri.as_str(), "", ""),
        TermRef::BlankNode(blank) => (blank.as_str(), "_", ""),
        TermRef::Literal(literal) => (literal.value(), literal.datatype().as_str(), literal.language().unwrap_or("")),
        #[cfg(feature = "rdf-12")]
        TermRef::Triple(triple) => {
            (sort_key((&triple.subject).into()).0, triple.predicate.as_str(), sort_key((&triple.object).into()).0)
        }
    }
}
