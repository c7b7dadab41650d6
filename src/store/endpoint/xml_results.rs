//! Reads solutions in XML, for the few servers that have no JSON.
//!
//! `sparesults` could, but it takes the end of its input for the end of the results, and brings a second XML parser.

use oxrdf::{BlankNode, Literal, NamedNode, Term, Variable};
use roxmltree::{NS_XML_URI, Node};

use crate::rdf::xml;
use crate::store::Solutions;

/// What Virtuoso puts before the label of a blank node.
pub const VIRTUOSO_LABEL: &str = "nodeID://";

/// `None` if it is the answer to an `ASK`.
pub fn solutions(body: &str) -> Result<Option<Solutions>, String> {
    let (tree, _) = xml::parse(body).map_err(|error| error.to_string())?;
    let part = |name| children(tree.root_element(), name).next();
    let (Some(head), Some(results)) = (part("head"), part("results")) else {
        return part("boolean").map(|_| None).ok_or_else(|| "it is XML, but not SPARQL's".into());
    };
    let mut solutions = Solutions::default();
    for variable in children(head, "variable") {
        let name = variable.attribute("name").unwrap_or_default();
        solutions.variables.push(Variable::new(name).map_err(|_| format!("{name:?} is not a variable's name"))?);
    }
    for result in children(results, "result") {
        let mut cells = vec![None; solutions.variables.len()];
        for binding in children(result, "binding") {
            let column = solutions.variables.iter().position(|it| binding.attribute("name") == Some(it.as_str()));
            let column = column.ok_or("it binds a variable that its head lacks")?;
            cells[column] =
                Some(binding.first_element_child().and_then(term).ok_or("it has a term that is not valid")?);
        }
        solutions.rows.push(cells);
    }
    Ok(Some(solutions))
}

fn children<'a>(parent: Node<'a, 'a>, name: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.children().filter(move |child| child.tag_name().name() == name)
}

fn term(element: Node<'_, '_>) -> Option<Term> {
    let text: String = element.children().filter(Node::is_text).filter_map(|child| child.text()).collect();
    let language = element.attribute((NS_XML_URI, "lang")).filter(|tag| !tag.is_empty());
    Some(match (element.tag_name().name(), language, element.attribute("datatype")) {
        ("uri", ..) => NamedNode::new(text.trim()).ok()?.into(),
        ("bnode", ..) => BlankNode::new(text.trim().trim_start_matches(VIRTUOSO_LABEL)).ok()?.into(),
        ("literal", Some(tag), _) => Literal::new_language_tagged_literal(text, tag).ok()?.into(),
        ("literal", _, Some(datatype)) => Literal::new_typed_literal(text, NamedNode::new(datatype).ok()?).into(),
        ("literal", ..) => Literal::from(text).into(),
        _ => return None,
    })
}
