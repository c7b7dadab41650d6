//! The value of an `rdf:parseType="Literal"` property: its content as exclusive canonical XML, with comments.

use roxmltree::{NS_XML_URI, Node, NodeType};

use crate::rdf::write::xml_text::{escape_attribute, escape_text};

/// The content of `element`, in a form that does not depend on the document around it.
pub fn content(element: Node<'_, '_>) -> String {
    let mut out = String::new();
    write_children(&mut out, element, &mut Vec::new());
    out
}

/// `declared` has the prefixes and namespaces that the enclosing elements of the literal have written.
fn write_children<'a>(out: &mut String, parent: Node<'a, 'a>, declared: &mut Vec<(&'a str, &'a str)>) {
    for node in parent.children() {
        let text = node.text().unwrap_or_default();
        match (node.node_type(), node.pi()) {
            (NodeType::Element, _) => write_element(out, node, declared),
            (NodeType::Comment, _) => out.extend(["<!--", text, "-->"]),
            (_, Some(pi)) => out.extend(["<?", pi.target, pi.value.map_or("", |_| " "), pi.value.unwrap_or(""), "?>"]),
            _ => out.push_str(&escape_text(text)),
        }
    }
}

fn write_element<'a>(out: &mut String, element: Node<'a, 'a>, declared: &mut Vec<(&'a str, &'a str)>) {
    let name_at = |offset: usize| {
        let rest = element.document().input_text().get(offset..).unwrap_or_default();
        rest.split([' ', '\t', '\r', '\n', '/', '>', '=']).next().unwrap_or_default()
    };
    let prefix_of = |name: &'a str| name.split_once(':').map_or("", |(prefix, _)| prefix);
    let name = name_at(element.range().start + 1);
    let mut attributes: Vec<_> = element
        .attributes()
        .map(|attribute| (attribute.namespace(), attribute.name(), name_at(attribute.range().start), attribute.value()))
        .collect();
    attributes.sort();
    let mut used = vec![(prefix_of(name), element.tag_name().namespace().unwrap_or_default())];
    used.extend(attributes.iter().filter_map(|&(namespace, _, name, _)| Some((prefix_of(name), namespace?))));
    used.sort();

    let inherited = declared.len();
    out.extend(["<", name]);
    for (prefix, namespace) in used {
        let current = declared.iter().rfind(|(other, _)| *other == prefix).map_or("", |(_, namespace)| namespace);
        if namespace != current && namespace != NS_XML_URI {
            let colon = if prefix.is_empty() { "" } else { ":" };
            out.extend([" xmlns", colon, prefix, "=\"", &escape_attribute(namespace), "\""]);
            declared.push((prefix, namespace));
        }
    }
    for (_, _, name, value) in attributes {
        out.extend([" ", name, "=\"", &escape_attribute(value), "\""]);
    }
    out.push('>');
    write_children(out, element, declared);
    out.extend(["</", name, ">"]);
    declared.truncate(inherited);
}
