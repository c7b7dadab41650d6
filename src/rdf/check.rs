//! Checks for terms and quads that did not come through a parser.

use oxiri::IriRef;

use super::names::{is_language_tag, is_simple_http_iri};
use super::vocab::xsd;
use super::{Literal, Quad, Term, Terms};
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
    /// Fails if a term is in a place where RDF does not allow its kind.
    pub fn check(self, terms: &Terms) -> Result<()> {
        let Self { subject, predicate, object, graph } = self;
        let places = [
            ("subject", subject, subject.is_iri() || subject.is_blank()),
            ("predicate", predicate, predicate.is_iri()),
            ("object", object, object.is_iri() || object.is_blank() || object.is_literal()),
            ("graph", graph, !graph.is_literal()),
        ];
        match places.into_iter().find(|&(_, _, is_allowed)| !is_allowed).map(|(place, id, _)| (place, terms.get(id))) {
            None => Ok(()),
            Some((place, Term::DefaultGraph)) => {
                Err(Error::invalid(format!("the default graph cannot be a quad's {place}")))
            }
            Some((place, term)) => Err(Error::invalid(format!("{term} cannot be a quad's {place}"))),
        }
    }
}

/// The error for `feature`, such as "a reifier", which RDF 1.1 does not have.
pub fn not_rdf_11(feature: &str) -> Error {
    Error::unsupported(format!("{feature} is part of RDF 1.2, which is not supported"))
}
