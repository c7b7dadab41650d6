//! The outline of RDF/XML, from its tree and from what the parser says each element states.

use roxmltree::NS_XML_URI;

use super::tree::{Block, Declaration, Entry, Node, Outline, Shape};
use crate::diff::edit::lines::Span;
use crate::diff::edit::reader::Reader;
use crate::diff::edit::syntax::xml_piece_length;
use crate::rdf::vocab::rdf;
use crate::rdf::{Origins, Quad, TermId, Terms, trace_rdf_xml, xml};

type Element<'a> = roxmltree::Node<'a, 'a>;

pub fn fill<'a>(mut outline: Outline<'a>, terms: &mut Terms, reader: Reader<'_>) -> Option<Outline<'a>> {
    let text = outline.text;
    let (tree, source) = xml::parse(text).ok()?;
    let origins = trace_rdf_xml(terms, &tree, source, reader.options.base_iri, &mut reader.warnings()).ok()?;
    let root = tree.descendants().find(|node| node.has_tag_name((rdf::NAMESPACE, "RDF")));
    let root = root.filter(|root| root.ancestors().count() <= 3).unwrap_or(tree.root_element());
    outline.language = root.attribute((NS_XML_URI, "lang")).unwrap_or_default().to_owned();
    let namespaces = root.namespaces().map(|it| (Some(it.name().unwrap_or_default().to_owned()), it.uri()));
    let base = root.attribute((NS_XML_URI, "base")).map(|base| (None, base));
    outline.declarations.extend(namespaces.chain(base).map(|(name, iri)| Declaration { at: 0, name, iri: iri.into() }));

    let offset = text.len() - tree.input_text().len();
    let mut walker = Walker { outline, terms, origins, root, offset };
    let (inside, statements) = if root.has_tag_name((rdf::NAMESPACE, "RDF")) {
        (walker.inside(root), elements(root).map(|element| walker.node(element)).collect::<Option<_>>()?)
    } else {
        (walker.span(root), vec![walker.node(root)?])
    };
    walker.outline.blocks.push(Block { graph: TermId::DEFAULT_GRAPH, braces: None, inside, statements });
    Some(walker.outline)
}

fn elements(parent: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    parent.children().filter(Element::is_element)
}

struct Walker<'a, 'w> {
    outline: Outline<'a>,
    terms: &'w Terms,
    origins: Origins,
    root: Element<'w>,
    /// Where the XML starts in the text.
    offset: usize,
}

impl Walker<'_, '_> {
    fn span(&self, element: Element<'_>) -> Span {
        element.range().start + self.offset..element.range().end + self.offset
    }

    /// What lies between the tags. For `<a/>` it is empty, at the element's end.
    fn inside(&self, element: Element<'_>) -> Span {
        let span = self.span(element);
        let text = &self.outline.text[span.clone()];
        let start = xml_piece_length(text);
        span.start + start..span.start + text.rfind("</").filter(|&at| at >= start).unwrap_or(text.len())
    }

    /// A node for `element`. New properties are written for the root's language and namespaces, so it takes them only
    /// if it has the same.
    fn start(&self, element: Element<'_>, subject: TermId) -> Node {
        let language = element.ancestors().find_map(|it| it.attribute((NS_XML_URI, "lang"))).unwrap_or_default();
        let declares =
            |it: Element<'_>| self.outline.text[self.span(it).start..self.inside(it).start].contains("xmlns");
        let rebinds = element.ancestors().take_while(|it| it.id() != self.root.id()).any(declares)
            && self.root.namespaces().any(|it| element.lookup_namespace_uri(it.name()) != Some(it.uri()));
        let shape = if language == self.outline.language && !rebinds { Shape::Open } else { Shape::Closed };
        let node = Node::new(subject, TermId::DEFAULT_GRAPH, shape, self.span(element));
        let is_anonymous = subject.is_blank() && !element.has_attribute((rdf::NAMESPACE, "nodeID"));
        Node { is_anonymous, inside: self.inside(element), ..node }
    }

    fn node(&mut self, element: Element<'_>) -> Option<usize> {
        // An element that an entity brings in has its place in the document type.
        if element.range().start < self.root.range().start {
            return None;
        }
        let (own, implied) = self.origins.take(element)?;
        let node = Node { fixed: implied, ..self.start(element, own.subject) };
        self.properties(node, element)
    }

    fn properties(&mut self, mut node: Node, parent: Element<'_>) -> Option<usize> {
        for element in elements(parent) {
            if element.range().start < self.root.range().start {
                return None;
            }
            let (quad, implied) = self.origins.take(element)?;
            let children = self.children(element, quad, implied)?;
            let is_positional = element.has_tag_name((rdf::NAMESPACE, "li"));
            // Without one `rdf:li`, those after it would have other numbers.
            node.fixed.extend(is_positional.then_some(quad));
            node.entries.push(Entry { is_positional, ..self.entry(element, quad, children) });
        }
        Some(self.outline.add(node))
    }

    fn entry(&self, element: Element<'_>, quad: Quad, children: Vec<usize>) -> Entry {
        let span = self.span(element);
        Entry { quad, verb: span.start..span.start, end: span.end, span, children, is_positional: false }
    }

    /// The nodes inside a property element, which states `quad` and the `implied` ones.
    fn children(&mut self, element: Element<'_>, quad: Quad, implied: Vec<Quad>) -> Option<Vec<usize>> {
        let (of_reifier, own): (Vec<_>, Vec<_>) = implied
            .into_iter()
            .partition(|it| it.subject != quad.object && (!it.subject.is_blank() || it.object.is_triple()));
        let mut children = Vec::new();
        if let Some(first) = of_reifier.first() {
            let reifier = Node::new(first.subject, quad.graph, Shape::Closed, self.span(element));
            children.push(self.outline.add(Node { fixed: of_reifier, ..reifier }));
        }
        let mut node = self.start(element, quad.object);
        match (element.attribute((rdf::NAMESPACE, "parseType")), elements(element).next()) {
            (Some("Resource"), _) => children.push(self.properties(node, element)?),
            (Some("Collection"), Some(_)) => {
                let is_first = |it: &Quad| self.terms.value(it.predicate) == rdf::FIRST;
                let firsts: Vec<_>;
                (firsts, node.fixed) = own.into_iter().partition(is_first);
                for (member, first) in elements(element).zip(firsts) {
                    let child = self.node(member)?;
                    node.entries.push(self.entry(member, first, vec![child]));
                }
                children.push(self.outline.add(Node { shape: Shape::List, ..node }));
            }
            (Some("Triple"), _) => {}
            (None, Some(inner)) => children.push(self.node(inner)?),
            _ if own.is_empty() => {}
            _ => children.push(self.outline.add(Node { shape: Shape::Closed, fixed: own, ..node })),
        }
        Some(children)
    }
}
