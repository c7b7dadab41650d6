//! Detects the schema of a query, and looks each of its IRIs up in the ontologies.

use oxrdf::vocab::{rdf, rdfs, xsd};
use oxrdf::{NamedNode, NamedNodeRef};

use super::meaning::{Keyword, Meaning, Name, datatype_type};
use super::{availability, spelling};
use crate::gravsearch::Model;
use crate::gravsearch::analysis::Language;
use crate::gravsearch::analysis::tree::Tree;
use crate::gravsearch::diagnostic::{Checked, Diagnostic, Report, Span};
use crate::gravsearch::query::Type;
use crate::gravsearch::schema::{ExternalName, IriKind, Schema};
use crate::gravsearch::value_type::ValueType;
use crate::gravsearch::vocab::{XSD_NAMESPACE, complex, kb, simple};
use crate::sparql::Node;

/// The query's schema, and a name for each of its nodes.
pub fn look_up<'a>(tree: &Tree<'_>, language: &'a Language, report: &mut Report) -> (Schema, Vec<Name<'a>>) {
    let kinds: Vec<_> = tree.nodes.iter().map(|(node, _)| classify(node, language)).collect();
    let is_complex = |kind: &IriKind<'_>| matches!(kind, IriKind::External(name) if name.schema == Schema::Complex);
    let complex_by = kinds.iter().position(is_complex).filter(|_| language.model == Model::Knora);
    let lookup = Lookup {
        language,
        text: tree.text,
        schema: if complex_by.is_some() { Schema::Complex } else { Schema::Simple },
        complex_by: complex_by.map(|id| tree.nodes[id].1).unwrap_or_default(),
    };
    let name = |(id, ((node, span), kind)): (usize, (&(Node, Span), _))| {
        lookup.name(node, kind, *span).unwrap_or_else(|mistake| {
            if !report.is_full() || !report.has_errors() {
                let usable = |iri: &str| lookup.meaning_of(iri);
                let role = spelling::Role::of(tree, id);
                report.add(spelling::advise(tree, language, lookup.schema, (kind, role), usable, mistake));
            }
            Name { node: node.clone(), meaning: Meaning::Mistake }
        })
    };
    (lookup.schema, tree.nodes.iter().zip(kinds).enumerate().map(name).collect())
}

/// What an IRI, or the datatype of a literal, is to Knora. Plain RDF has only `knora-api` from it.
fn classify<'a>(node: &'a Node, language: &Language) -> IriKind<'a> {
    let iri = match node {
        Node::Iri(iri) => iri.as_str(),
        Node::Literal(literal) => literal.datatype().as_str(),
        _ => return IriKind::Foreign,
    };
    if language.model == Model::Rdf && !iri.starts_with(simple::NAMESPACE) && !iri.starts_with(complex::NAMESPACE) {
        return IriKind::Foreign;
    }
    language.schemas.classify(iri)
}

struct Lookup<'a, 't> {
    language: &'a Language,
    text: &'t str,
    schema: Schema,
    /// The name that makes the query complex.
    complex_by: Span,
}

impl<'a> Lookup<'a, '_> {
    fn name(&self, node: &Node, kind: IriKind<'_>, span: Span) -> Checked<Name<'a>> {
        let mistake = |what: &str| Err(Diagnostic::invalid(span, format!("{} {what}", span.of(self.text))));
        let meaning = match (node, kind) {
            (Node::Variable(name), _) if name.as_str().contains("__") => {
                return mistake("has __ in its name, which is kept for generated variables");
            }
            (Node::Iri(iri), IriKind::External(name)) => return self.knora_name(iri, name, span),
            (Node::Iri(_), IriKind::Internal) => {
                return mistake("is in the internal schema; use the IRI that has /v2# or /simple/v2# in it");
            }
            (Node::Iri(_), IriKind::Ontology) => {
                return mistake("is an ontology, not one of its classes or properties");
            }
            (Node::Iri(_), IriKind::Malformed) => {
                return mistake("is no ontology's IRI; those look like …/ontology/0ABC/name/simple/v2#Name");
            }
            (Node::Iri(_), IriKind::Data) => Meaning::Data,
            (Node::Iri(iri), IriKind::Foreign) => self.foreign(iri.as_ref()),
            (Node::Literal(_), _) => Meaning::Literal,
            _ => Meaning::Variable,
        };
        Ok(Name { node: node.clone(), meaning })
    }

    /// What the query would mean by the external `iri`, if it may use it.
    fn meaning_of(&self, iri: &str) -> Option<Meaning<'a>> {
        let node = Node::from(NamedNode::new_unchecked(iri));
        self.name(&node, classify(&node, self.language), Span::default()).ok().map(|name| name.meaning)
    }

    fn foreign(&self, iri: NamedNodeRef<'_>) -> Meaning<'a> {
        let is_datatype = || match self.language.model {
            Model::Knora => ValueType::of_datatype(iri.as_str()).is_some() || iri == xsd::DATE_TIME,
            Model::Rdf => true,
        };
        match iri {
            rdf::TYPE => Meaning::Keyword(Keyword::Type),
            rdfs::LABEL => Meaning::Keyword(Keyword::Label),
            _ if iri.as_str().starts_with(XSD_NAMESPACE) && is_datatype() => self.datatype(iri),
            _ => Meaning::Foreign,
        }
    }

    fn datatype(&self, iri: NamedNodeRef<'_>) -> Meaning<'a> {
        Meaning::Type(datatype_type(iri, self.language.model, self.schema))
    }

    fn knora_name(&self, iri: &NamedNode, name: ExternalName<'_>, span: Span) -> Checked<Name<'a>> {
        let mistake = |what: &str| Diagnostic::invalid(span, format!("{} {what}", span.of(self.text)));
        if name.schema != self.schema && self.language.model == Model::Knora {
            let other = self.complex_by.of(self.text);
            let mixed = mistake(&format!("is in the simple schema, but {other} is in the complex one; use one schema"));
            return Err(mixed.with_related(self.complex_by, format!("{other} is in the complex schema")));
        }
        let internal = NamedNode::new_unchecked(name.to_internal());
        let meaning = match name.ontology.is_base().then(|| self.built_in(iri, name, &internal)).flatten() {
            Some(meaning) => meaning,
            None if self.language.model == Model::Rdf => return Err(mistake("means nothing in plain RDF")),
            None => availability::entity(name, internal.as_str(), &self.language.ontology).map_err(|why| {
                Diagnostic { is_unknown_name: availability::is_absence(why, name.schema), ..mistake(why) }
            })?,
        };
        Ok(Name { node: internal.into(), meaning })
    }

    /// The names of `knora-api` that belong to the language, whatever the ontologies say.
    fn built_in(&self, iri: &NamedNode, name: ExternalName<'_>, internal: &NamedNode) -> Option<Meaning<'a>> {
        Some(match (name.local, self.schema) {
            ("isMainResource", _) => Meaning::Keyword(Keyword::IsMainResource),
            ("objectType", _) => Meaning::Keyword(Keyword::ObjectType),
            ("GravsearchOptions", _) => Meaning::Keyword(Keyword::Options),
            ("useInference", _) => Meaning::Keyword(Keyword::UseInference),
            ("Resource", _) => Meaning::Type(Type::Resource(kb::RESOURCE.into())),
            (_, Schema::Simple) => return ValueType::of_datatype(iri.as_str()).map(|_| self.datatype(iri.as_ref())),
            ("StandoffTag", _) => Meaning::Type(Type::Standoff(kb::STANDOFF_TAG.into())),
            ("ListNode", _) => Meaning::Type(Type::ListNode),
            ("knoraProject", _) => self.datatype(xsd::ANY_URI),
            _ => Meaning::Type(Type::Value(
                ValueType::of_class(internal.as_str()).filter(|kind| kind.class() == *internal)?,
            )),
        })
    }
}
