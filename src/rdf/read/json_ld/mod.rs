//! JSON-LD, read by `oxjsonld`.
//!
//! The specification has a reader drop, in silence, every triple with a relative or invalid IRI or a bad language tag.
//! So the parser runs in its lenient mode, which hands them all over: relative IRIs are kept and the rest are reported.

mod contexts;
mod events;
mod graph_containers;
mod imperfect;
mod imports;
mod numbers;
mod structure;

use hashbrown::{HashMap, HashSet};
use oxiri::Iri;
use oxjsonld::JsonLdParser;
use oxrdf::TermRef;

use super::anonymous::AnonymousNodes;
use super::expansion::ExpansionBudget;
use super::foreign;
use super::warnings::Locator;
use crate::rdf::names::has_scheme;
use crate::rdf::{Document, Quad, Term, TermId, Terms, Warnings};
use crate::{Error, Location, Result};
use contexts::Contexts;

/// Reads a whole text. `contexts` has the URL and the JSON of each remote context.
pub fn read(
    terms: &mut Terms,
    text: &str,
    base: Option<&Iri<String>>,
    contexts: &[(String, String)],
    warnings: &mut Warnings,
) -> Result<Document> {
    structure::check_size(text)?;
    if let Some(error) = foreign::json(structure::strings(text).map(|(_, string)| string)) {
        return Err(error);
    }
    let read = |terms: &mut Terms, text: &str| Source { text, base, contexts }.read(terms);
    let document = read(terms, text).map_err(|error| {
        if error.location().is_some() || error == ExpansionBudget::refusal() {
            return error;
        }
        let at = structure::locate_error(text, |part| read(&mut Terms::new(), part).is_err_and(|other| other == error));
        error.at(Location::of(text, at))
    })?;
    imperfect::report(terms, &document.quads, text, warnings)?;
    report_annotations(text, warnings).map(|()| document)
}

/// JSON-LD 1.1 has the key `@annotation` ignored, so it is no error. But whoever wrote it meant it as data.
fn report_annotations(text: &str, warnings: &mut Warnings) -> Result<()> {
    const KEY: &str = "\"@annotation\"";
    if !warnings.is_lenient() || !text.contains(KEY) {
        return Ok(());
    }
    let is_key =
        |&at: &usize| text[at..].strip_prefix(KEY).is_some_and(|rest| rest.trim_ascii_start().starts_with(':'));
    let message = "@annotation is JSON-LD-star, and is ignored with all that is under it; write RDF 1.2 as Turtle";
    let mut locator = Locator::new(text);
    let mut keys = structure::strings(text).map(|(at, _)| at).filter(is_key);
    keys.try_for_each(|at| warnings.report(message.to_owned(), Some(locator.locate(at))))
}

struct Source<'a> {
    text: &'a str,
    base: Option<&'a Iri<String>>,
    contexts: &'a [(String, String)],
}

impl Source<'_> {
    fn read(&self, terms: &mut Terms) -> Result<Document> {
        let lenient = self.parse(terms, JsonLdParser::new().lenient())?;
        let is_key = |id: TermId| !is_absolute(terms.value(id));
        let undefined = lenient.quads.iter().map(|quad| quad.predicate).find(|&id| is_key(id));
        let Some(key) = undefined.map(|id| terms.value(id).to_owned()) else { return Ok(lenient) };
        // A key that the context does not define is no data, nor is anything under it. Only the strict mode knows
        // what that covers, but it would lose relative IRIs too.
        let defined = lenient.quads.iter().filter(|quad| !is_key(quad.predicate)).collect::<crate::rdf::QuadSet>();
        let refusal = || {
            Error::syntax(format!(
                "the key \"{key}\" is not an IRI, and no @context defines it; define it, or map it to null"
            ))
        };
        let is_relative = |id: TermId| {
            let iri = terms.datatype(id).unwrap_or(id);
            iri.is_iri() && terms.get(iri).check().is_ok() && !is_absolute(terms.value(iri))
        };
        if defined.is_empty() || defined.iter().flat_map(Quad::terms).any(is_relative) {
            return Err(refusal());
        }
        let is_imperfect = |terms: &Terms, quad: &Quad| quad.terms().iter().any(|&id| terms.get(id).check().is_err());
        if !defined.iter().any(|quad| is_imperfect(terms, &quad)) {
            return self.parse(terms, JsonLdParser::new());
        }
        // It would lose imperfect terms as well. So the lenient mode reads the text with those keys disabled, which is
        // right unless one of them is defined in another part of it. Then the strict mode notices a difference.
        let keys = lenient.quads.iter().map(|quad| quad.predicate).filter(|&id| is_key(id)).map(|id| terms.value(id));
        let disabled = structure::with_keys_ignored(self.text, keys).ok_or_else(refusal)?;
        let disabled = Source { text: &disabled, ..*self };
        let strict = self.parse(terms, JsonLdParser::new())?;
        if disabled.parse(terms, JsonLdParser::new())?.quads.as_slice() != strict.quads.as_slice() {
            return Err(refusal());
        }
        disabled.parse(terms, JsonLdParser::new().lenient())
    }

    fn parse(&self, terms: &mut Terms, mut parser: JsonLdParser) -> Result<Document> {
        if let Some(base) = self.base {
            parser = parser.with_base_iri(base.as_str()).map_err(|why| Error::invalid(why.to_string()))?;
        }
        let contexts = Contexts::new(self.text, self.contexts)?;
        let quads_of = |text| {
            let loader = contexts.clone();
            parser.clone().for_slice(text).with_load_document_callback(move |url, _| Ok(loader.load(url)))
        };
        let zeroed = numbers::zeroed(self.text);
        let (mut quads, mut zeroed) = (quads_of(self.text), zeroed.as_deref().map(quads_of));
        let mut labels = Labels::new(self.text);
        let mut document = Document::default();
        let mut budget = ExpansionBudget::new(self.text.len());
        for quad in quads.by_ref() {
            contexts.check()?;
            let mut quad = quad.map_err(|error| match error.location() {
                Some(place) => {
                    Error::syntax(format!("the JSON is not well formed: {}", without_place(&error.to_string())))
                        .at(Location::of(self.text, place.start.offset as usize))
                }
                None => Error::syntax(error.to_string()),
            })?;
            if let Some(Ok(other)) = zeroed.as_mut().and_then(Iterator::next)
                && let Some(integer) = numbers::corrected(&quad.object, &other.object)
            {
                quad.object = integer.into();
            }
            let [subject, predicate, object, graph] = [
                TermRef::from(quad.subject.as_ref()).into(),
                Term::Iri(quad.predicate.as_str()),
                quad.object.as_ref().into(),
                quad.graph_name.as_ref().into(),
            ]
            .map(|term| labels.intern(terms, term));
            let quad = Quad { subject, predicate, object, graph };
            document.quads.insert(quad);
            budget.spend(terms, quad)?;
        }
        contexts.check()?;
        document.prefixes = quads.prefixes().filter(|(_, namespace)| Iri::parse(*namespace).is_ok()).collect();
        Ok(document)
    }
}

fn is_absolute(iri: &str) -> bool {
    has_scheme(iri) && !iri.starts_with("_:")
}

fn without_place(message: &str) -> &str {
    message.split_once(": ").map_or(message, |(_, reason)| reason)
}

/// Replaces the random labels that the parser gives to nodes without one.
struct Labels<'a> {
    written: HashSet<&'a str>,
    positions: HashMap<String, usize>,
    anonymous: AnonymousNodes<'a>,
}

impl<'a> Labels<'a> {
    fn new(text: &'a str) -> Self {
        let written = text.split('"').filter_map(|string| string.strip_prefix("_:")).collect();
        Self { written, positions: HashMap::new(), anonymous: AnonymousNodes::new(text) }
    }

    fn intern(&mut self, terms: &mut Terms, term: Term<'_>) -> TermId {
        match term {
            Term::Blank(label) if !self.written.contains(label) => {
                let next = self.positions.len();
                self.anonymous.get(terms, *self.positions.entry_ref(label).or_insert(next))
            }
            _ => terms.intern(term),
        }
    }
}
