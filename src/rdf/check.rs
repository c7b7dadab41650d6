//! Checks for terms and quads that did not come through a parser.

use oxiri::IriRef;

use super::names::{is_language_tag, is_simple_http_iri};
use super::vocab::xsd;
use super::{Literal, MAX_TRIPLE_DEPTH, Quad, Term, TermId, Terms};
use crate::{Error, Result};

impl Term<'_> {
    /// Fails if the term's IRI, datatype or language tag is not valid. A relative IRI is.
    pub fn check(self) -> Result<()> {
        match self {
            Self::Literal(Literal { language: Some(tag), .. }) if !is_language_tag(tag) => {
                Err(Error::invalid(format!("\"{tag}\" is not a valid language tag")))
            }
            Self::Iri(iri) if !is_simple_http_iri(iri) => {
                IriRef::parse(iri).map(drop).map_err(|why| Error::invalid(format!("<{iri}> is not a valid IRI: {why}")))
            }
            Self::Literal(Literal { datatype, language: None, .. }) if datatype != xsd::STRING => {
                Self::Iri(datatype).check()
            }
            _ => Ok(()),
        }
    }
}

impl Quad {
    /// Fails if a term is in a place where RDF does not allow its kind, or if triple terms nest too deep.
    pub fn check(self, terms: &Terms) -> Result<()> {
        self.check_places(terms)?;
        check_depth(terms, self.object)?;
        terms.nested_triples(self.object).try_for_each(|[s, p, o]| Self::triple(s, p, o).check_places(terms))
    }

    fn check_places(self, terms: &Terms) -> Result<()> {
        let Self { subject, predicate, object, graph } = self;
        let places = [
            ("subject", subject, subject.is_iri() || subject.is_blank()),
            ("predicate", predicate, predicate.is_iri()),
            ("object", object, object != TermId::DEFAULT_GRAPH),
            ("graph", graph, !graph.is_literal() && !graph.is_triple()),
        ];
        match places.into_iter().find(|&(_, _, is_allowed)| !is_allowed).map(|(place, id, _)| (place, terms.get(id))) {
            None => Ok(()),
            Some((place, Term::DefaultGraph)) => {
                Err(Error::invalid(format!("the default graph cannot be a quad's {place}")))
            }
            Some((place, term)) if term.as_triple().is_some() => Err(Error::invalid(format!(
                "a triple term cannot be a quad's {place}; in RDF 1.2 it is only an object, as of rdf:reifies"
            ))),
            Some((place, term)) => Err(Error::invalid(format!("{term} cannot be a quad's {place}"))),
        }
    }
}

impl Terms {
    /// The triple term with this subject, predicate and object, if RDF allows it and this build has triple terms.
    pub(crate) fn checked_triple_term(&mut self, [subject, predicate, object]: [TermId; 3]) -> Result<TermId> {
        Quad::triple(subject, predicate, object).check_places(self)?;
        #[cfg(feature = "rdf-12")]
        {
            let id = self.triple_term([subject, predicate, object]);
            check_depth(self, id).map(|()| id)
        }
        #[cfg(not(feature = "rdf-12"))]
        Err(not_rdf_11("a triple term"))
    }
}

/// Fails if triple terms nest in `id` more than [`MAX_TRIPLE_DEPTH`] deep.
pub fn check_depth(terms: &Terms, id: TermId) -> Result<()> {
    if terms.nested_triples(id).nth(MAX_TRIPLE_DEPTH).is_some() { Err(triple_terms_too_deep()) } else { Ok(()) }
}

pub fn triple_terms_too_deep() -> Error {
    Error::limit(format!("triple terms are nested more than {MAX_TRIPLE_DEPTH} deep"))
}

/// The error for `feature`, such as "a reifier", in a build without RDF 1.2.
pub fn not_rdf_11(feature: &str) -> Error {
    Error::unsupported(if cfg!(feature = "wasm") {
        format!("{feature} is part of RDF 1.2, which is not in `recension/diff`; import from `recension` instead")
    } else {
        format!("{feature} is part of RDF 1.2, which needs the Cargo feature `rdf-12`")
    })
}
