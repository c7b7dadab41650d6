//! Reads solutions in XML, for the few servers that have no JSON.
//!
//! `sparesults` could, but it takes the end of its input for the end of the results, and brings a second XML parser.

use oxrdf::{Term, Variable};
use roxmltree::{NS_XML_URI, Node};

use super::terms::{self, Parts, TRIPLE_PARTS};
use crate::rdf::xml;
use crate::store::Solutions;

/// `None` if it is the answer to an `ASK`.
pub fn solutions(body: &str) -> Result<Option<Solutions>, String> {
    let (tree, _) = xml::parse(body).map_err(|error| error.to_string())?;
    let part = |name| children(tree.root_element(), name).next();
    if let Some(report) = part("error").or_else(|| part("exception")) {
        return Err(format!("it reports a failure: {}", report.text().unwrap_or_default().trim()));
    }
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
            cells[column] = Some(term(binding.first_element_child().ok_or("it has a binding without a term")?, 0)?);
        }
        solutions.rows.push(cells);
    }
    Ok(Some(solutions))
}

fn children<'a>(parent: Node<'a, 'a>, name: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.children().filter(move |child| child.tag_name().name() == name)
}

/// A term that stands inside `depth` triple terms.
fn term(element: Node<'_, '_>, depth: usize) -> Result<Term, String> {
    let kind = element.tag_name().name();
    if kind == "triple" {
        let depth = terms::deeper(depth)?;
        let part = |name| children(element, name).next()?.first_element_child().map(|it| term(it, depth));
        let [subject, predicate, object] = TRIPLE_PARTS.map(|name| part(name).transpose());
        return terms::triple([subject?, predicate?, object?]);
    }
    let text: String = element.children().filter(Node::is_text).filter_map(|child| child.text()).collect();
    terms::term(Parts {
        kind,
        value: if kind == "literal" { &text } else { text.trim_ascii() },
        language: element.attribute((NS_XML_URI, "lang")),
        datatype: element.attribute("datatype"),
        direction: element.attributes().find(|attribute| attribute.name() == "dir").map(|it| it.value()),
    })
}
