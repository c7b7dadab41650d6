//! Writes a page as compacted JSON-LD. This file makes the envelope, and each style has a file for its resources.

mod context;
mod flat;
mod knora;
pub(in crate::gravsearch) mod list;
mod node;
pub(in crate::gravsearch) mod ontology;
mod rdf;

use std::collections::BTreeSet;

use serde_json::{Map, Value as Json};

use super::Resource;
use crate::gravsearch::Rendering;
use crate::gravsearch::schema::{IriKind, OntologyName, Schema, Schemas};
use crate::gravsearch::vocab::{complex, simple};
use context::Context;
use node::Node;

/// Which kind of JSON-LD a page is written in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::gravsearch) enum Style {
    /// DSP-API's, in one of its schemas.
    Knora(Schemas, Schema),
    /// The triples themselves.
    Rdf,
}

pub(super) fn document(resources: &[Resource], may_have_more: bool, style: &Style, rendering: Rendering) -> Json {
    if resources.is_empty() && !may_have_more {
        return Map::new().into();
    }
    let is_complex = matches!(style, Style::Knora(_, Schema::Complex));
    let mut context = Context::new(&[("knora-api", if is_complex { complex::NAMESPACE } else { simple::NAMESPACE })]);
    if let Style::Knora(schemas, schema) = style {
        context.0.extend(project_prefixes(resources, schemas, *schema));
    }
    let write = |resource| match style {
        Style::Knora(_, Schema::Complex) => knora::complex_resource(resource, &context),
        Style::Knora(_, Schema::Simple) => knora::simple_resource(resource, &context),
        Style::Rdf => rdf::resource(resource, &context),
    };
    let mains = resources.iter().map(write).collect();
    let mut nodes = if rendering == Rendering::Flat { flat::flatten(mains) } else { mains };
    let top = match (nodes.len(), may_have_more) {
        (1, false) => nodes.remove(0),
        _ => Node::default()
            .with("@graph", Json::from_iter(nodes))
            .with_optional("knora-api:mayHaveMoreResults", may_have_more.then_some(true)),
    };
    context.document(top)
}

/// A prefix for each project ontology in use: its name, or `p{shortcode}-{name}` if any two names are the same.
fn project_prefixes(resources: &[Resource], schemas: &Schemas, schema: Schema) -> Vec<(String, String)> {
    let (mut iris, mut pending) = (BTreeSet::new(), Vec::from_iter(resources));
    while let Some(resource) = pending.pop() {
        iris.extend(resource.classes.iter().chain(resource.properties.keys()));
        pending.extend(resource.nested());
    }
    let ontology = |iri| match schemas.classify(String::as_str(iri)) {
        IriKind::External(name) if !name.ontology.is_built_in() => Some(name.ontology),
        _ => None,
    };
    let ontologies: BTreeSet<OntologyName<'_>> = iris.into_iter().filter_map(ontology).collect();
    let names_collide = ontologies.iter().map(|it| it.name).collect::<BTreeSet<_>>().len() < ontologies.len();
    let prefix = |it: OntologyName<'_>| match names_collide {
        true => format!("p{}-{}", it.code.unwrap_or("0000"), it.name),
        false => it.name.to_owned(),
    };
    ontologies.into_iter().map(|it| (prefix(it), schemas.namespace(it, schema))).collect()
}
