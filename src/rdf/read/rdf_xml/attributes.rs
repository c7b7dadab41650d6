//! The attributes of one element, sorted by what RDF/XML makes of them.

use roxmltree::{NS_XML_URI, Node};

use crate::rdf::names::{ITS_NAMESPACE, is_rdf_xml_syntax};
use crate::rdf::vocab::rdf;
use crate::{Error, Result};

/// Early documents wrote these without `rdf:`, and the grammar still allows it.
const UNQUALIFIED: [&str; 5] = ["ID", "about", "resource", "parseType", "type"];

#[derive(Default)]
pub struct Attributes<'a> {
    pub id: Option<&'a str>,
    pub node_id: Option<&'a str>,
    pub about: Option<&'a str>,
    pub resource: Option<&'a str>,
    pub datatype: Option<&'a str>,
    pub parse_type: Option<&'a str>,
    pub annotation: Option<&'a str>,
    pub annotation_node_id: Option<&'a str>,
    /// Predicates with their values.
    pub properties: Vec<(String, &'a str)>,
}

impl<'a> Attributes<'a> {
    pub fn of(element: Node<'a, '_>) -> Result<Self> {
        let mut found = Self::default();
        for attribute in element.attributes() {
            let (name, value) = (attribute.name(), attribute.value());
            let iri = match attribute.namespace() {
                Some(NS_XML_URI) => continue,
                Some(ITS_NAMESPACE) if name == "dir" || name == "version" && is_its_syntax(element) => continue,
                Some(rdf::NAMESPACE) if name == "version" && is_version_12(value) => continue,
                Some(namespace) => [namespace, name].concat(),
                None if name.to_ascii_lowercase().starts_with("xml") => continue,
                None if UNQUALIFIED.contains(&name) => [rdf::NAMESPACE, name].concat(),
                None => return Err(Error::syntax(format!("the attribute `{name}` needs a prefix"))),
            };
            match iri.strip_prefix(rdf::NAMESPACE) {
                Some("ID") => found.id = Some(value),
                Some("nodeID") => found.node_id = Some(value),
                Some("about") => found.about = Some(value),
                Some("resource") => found.resource = Some(value),
                Some("datatype") => found.datatype = Some(value),
                Some("parseType") => found.parse_type = Some(value),
                Some("annotation") => found.annotation = Some(value),
                Some("annotationNodeID") => found.annotation_node_id = Some(value),
                _ if is_rdf_xml_syntax(&iri) => {
                    return Err(Error::syntax(format!("rdf:{name} cannot be an attribute")));
                }
                _ => found.properties.push((iri, value)),
            }
        }
        Ok(found)
    }

    /// Whether they make the object of a property element a node.
    pub fn describe_object(&self) -> bool {
        self.resource.is_some() || self.node_id.is_some() || !self.properties.is_empty()
    }
}

fn is_version_12(version: &str) -> bool {
    version.starts_with("1.2")
}

/// Whether `element` announces RDF 1.2, for itself and all that is in it.
pub fn announces_rdf_12(element: Node<'_, '_>) -> bool {
    element.attribute((rdf::NAMESPACE, "version")).is_some_and(is_version_12)
}

/// Whether `its:version` is syntax at `element`. In a document of RDF 1.1 it is a property like any other.
fn is_its_syntax(element: Node<'_, '_>) -> bool {
    element.has_attribute((ITS_NAMESPACE, "dir")) || element.ancestors().any(announces_rdf_12)
}

/// The construct of RDF 1.2 that `element` has, which the grammar of RDF 1.1 would take for data or pass over, and its
/// offset. Where it only announces the version, the first construct inside it says more.
pub fn rdf_12_in(element: Node<'_, '_>) -> Option<(usize, &'static str)> {
    let construct = |element: Node<'_, '_>| {
        let name = element.attributes().find_map(|it| match (it.namespace(), it.name(), it.value()) {
            (Some(rdf::NAMESPACE), "annotation" | "annotationNodeID", _) => Some("an annotation"),
            (Some(rdf::NAMESPACE) | None, "parseType", "Triple") => Some("a triple term"),
            (Some(ITS_NAMESPACE), "dir", _) => Some("a base direction"),
            _ => None,
        });
        name.map(|name| (element.range().start, name))
    };
    if announces_rdf_12(element) {
        return element.descendants().find_map(construct).or(Some((element.range().start, "rdf:version")));
    }
    construct(element)
}
