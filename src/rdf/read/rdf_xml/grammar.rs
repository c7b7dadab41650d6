//! The grammar of RDF/XML: node elements and property elements, in turns.

use std::borrow::Cow;
use std::rc::Rc;

use hashbrown::HashSet;
use oxiri::{Iri, IriRef};
use roxmltree::{NS_XML_URI, Node};

use super::attributes::{Attributes, announces_rdf_12, rdf_12_in};
use super::{Origins, Source, literal};
use crate::rdf::check::not_rdf_11;
use crate::rdf::names::{ITS_NAMESPACE, has_scheme, is_rdf_xml_syntax, is_simple_http_iri, is_xml_name};
use crate::rdf::read::anonymous::AnonymousNodes;
use crate::rdf::read::excerpt::excerpt;
use crate::rdf::read::expansion::ExpansionBudget;
use crate::rdf::read::stand_ins;
use crate::rdf::vocab::rdf;
use crate::rdf::{Direction, Document, Locator, Quad, Term, TermId, Terms, Warnings};
use crate::{Error, Result};

const XMP: &str = "adobe:ns:meta/";
const XML_LITERAL: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral";

/// The triples of `tree`, and the prefixes of its root.
pub fn read(
    terms: &mut Terms,
    tree: &roxmltree::Document<'_>,
    source: Source<'_>,
    base: Option<&Iri<String>>,
    warnings: &mut Warnings,
    origins: Option<&mut Origins>,
) -> Result<Document> {
    let labels = tree
        .descendants()
        .flat_map(|node| ["nodeID", "annotationNodeID"].map(|name| node.attribute((rdf::NAMESPACE, name))))
        .flatten();
    let labels: String = labels.flat_map(|label| [" _:", label]).collect();
    let root = rdf_element(tree.root_element());
    let prefixes = root.namespaces().map(|namespace| (namespace.name().unwrap_or_default(), namespace.uri()));
    let prefixes = prefixes.filter(|(_, namespace)| Iri::parse(*namespace).is_ok()).collect();
    let mut reader = Reader {
        terms,
        document: Document { prefixes, ..Document::default() },
        anonymous: AnonymousNodes::new(&labels),
        anonymous_count: 0,
        budget: ExpansionBudget::new(source.text.len()),
        ids: HashSet::new(),
        at: root.range().start,
        warnings,
        origins,
        locator: Locator::new(source.text),
        start: source.start,
    };
    match reader.root(root, &Scope { base: base.cloned().map(Rc::new), ..Scope::default() }) {
        Ok(()) => Ok(reader.document),
        Err(error) => Err(source.place(error, reader.at)),
    }
}

/// The element that holds the RDF. An XMP packet may have a wrapper around it.
fn rdf_element<'a>(root: Node<'a, 'a>) -> Node<'a, 'a> {
    let mut children = root.children().filter(Node::is_element);
    match (root.tag_name().namespace(), children.next(), children.next()) {
        (Some(XMP), Some(only), None) if only.has_tag_name((rdf::NAMESPACE, "RDF")) => only,
        _ => root,
    }
}

/// What an element inherits.
#[derive(Clone, Default)]
struct Scope<'a> {
    /// An imperfect base is kept as its stand-in.
    base: Option<Rc<Iri<String>>>,
    has_imperfect_base: bool,
    language: &'a str,
    direction: Option<Direction>,
    /// Whether `rdf:version` has announced RDF 1.2. Until then, its base directions and triple terms do not count.
    is_rdf_12: bool,
}

impl Scope<'_> {
    /// What `iri` stands for, and whether it is valid as it is written.
    fn resolve<'i>(&self, iri: &'i str) -> (Cow<'i, str>, bool) {
        if is_simple_http_iri(iri) {
            return (iri.into(), true);
        }
        let Some(base) = &self.base else { return (iri.into(), IriRef::parse(iri).is_ok()) };
        if !self.has_imperfect_base
            && let Ok(resolved) = base.resolve(iri)
        {
            return (resolved.into_inner().into(), true);
        }
        match base.resolve(&stand_ins::encode(iri)) {
            Ok(resolved) => (stand_ins::decode(&resolved).into_owned().into(), IriRef::parse(iri).is_ok()),
            Err(_) => (iri.into(), false),
        }
    }
}

struct Reader<'a> {
    terms: &'a mut Terms,
    document: Document,
    anonymous: AnonymousNodes<'a>,
    anonymous_count: usize,
    budget: ExpansionBudget,
    /// The IRIs that `rdf:ID` has made.
    ids: HashSet<TermId>,
    /// The offset of what is being read, which is the place of any error.
    at: usize,
    warnings: &'a mut Warnings,
    origins: Option<&'a mut Origins>,
    locator: Locator<'a>,
    /// The offset of the XML in the text.
    start: usize,
}

impl<'a> Reader<'a> {
    fn root(&mut self, root: Node<'a, 'a>, outer: &Scope<'a>) -> Result<()> {
        if !root.has_tag_name((rdf::NAMESPACE, "RDF")) {
            return self.node(root, outer).map(drop);
        }
        let (_, scope) = self.enter(root, outer)?;
        self.elements(root)?.into_iter().try_for_each(|element| self.node(element, &scope).map(drop))
    }

    /// The IRI that an element's name spells, and the scope inside the element.
    fn enter(&mut self, element: Node<'a, 'a>, outer: &Scope<'a>) -> Result<(String, Scope<'a>)> {
        self.at = element.range().start;
        if !cfg!(feature = "rdf-12")
            && let Some((at, construct)) = rdf_12_in(element)
        {
            self.at = at;
            return Err(not_rdf_11(construct));
        }
        let name = element.tag_name().name();
        let Some(namespace) = element.tag_name().namespace().filter(|namespace| !namespace.is_empty()) else {
            return Err(Error::syntax(format!("the element `{name}` has no namespace, which RDF/XML requires")));
        };
        let mut scope = outer.clone();
        scope.language = element.attribute((NS_XML_URI, "lang")).unwrap_or(outer.language);
        scope.is_rdf_12 |= announces_rdf_12(element);
        match element.attribute((ITS_NAMESPACE, "dir")) {
            None => {}
            Some(_) if !scope.is_rdf_12 => self.pass_over("its:dir")?,
            Some("") => scope.direction = None,
            Some(name) => {
                let invalid =
                    || Error::syntax(format!("its:dir must be \"ltr\" or \"rtl\", not \"{}\"", excerpt(name)));
                scope.direction = Some(Direction::from_name(name).ok_or_else(invalid)?);
            }
        }
        if let Some(base) = element.attribute((NS_XML_URI, "base")).filter(|base| !base.is_empty()) {
            let relative = |_| Error::syntax(format!("xml:base=\"{base}\" is relative; give a base IRI"));
            let resolved = self.resolve(base, outer)?;
            scope.has_imperfect_base = has_scheme(&resolved) && Iri::parse(&*resolved).is_err();
            let valid = if scope.has_imperfect_base { stand_ins::encode(&resolved) } else { resolved.into_owned() };
            scope.base = Some(Rc::new(Iri::parse(valid).map_err(relative)?));
        }
        Ok(([namespace, name].concat(), scope))
    }

    /// The children of an element that may hold no text.
    fn elements(&mut self, parent: Node<'a, 'a>) -> Result<Vec<Node<'a, 'a>>> {
        if let Some(text) = parent.children().find(|node| node.is_text() && !is_space(node.text().unwrap_or_default()))
        {
            let rest = text.document().input_text().get(text.range().start..).unwrap_or_default();
            self.at = text.range().start + rest.len() - rest.trim_ascii_start().len();
            return Err(Error::syntax("expected an element, but found text; markup needs rdf:parseType=\"Literal\""));
        }
        Ok(parent.children().filter(Node::is_element).collect())
    }

    fn node(&mut self, element: Node<'a, 'a>, outer: &Scope<'a>) -> Result<TermId> {
        let (name, scope) = self.enter(element, outer)?;
        let is_typed = name.strip_prefix(rdf::NAMESPACE) != Some("Description");
        if is_typed && is_rdf_xml_syntax(&name) {
            return Err(Error::syntax(format!("rdf:{} cannot be a node element", element.tag_name().name())));
        }
        let attributes = Attributes::of(element)?;
        if attributes.resource.or(attributes.datatype).or(attributes.parse_type).is_some() {
            return Err(Error::syntax("rdf:resource, rdf:datatype and rdf:parseType belong on a property element"));
        }
        if attributes.annotation.or(attributes.annotation_node_id).is_some() {
            return Err(Error::syntax("rdf:annotation and rdf:annotationNodeID belong on a property element"));
        }
        let subject = match (attributes.id, attributes.node_id, attributes.about) {
            (None, None, None) => self.fresh(),
            (Some(id), None, None) => self.id(id, &scope)?,
            (None, Some(label), None) => self.labelled(label)?,
            (None, None, Some(iri)) => self.iri(iri, &scope)?,
            _ => return Err(Error::syntax("an element can have only one of rdf:about, rdf:ID and rdf:nodeID")),
        };
        self.trace(element, Some([subject; 4].into()));
        if is_typed {
            let class = self.checked(Term::Iri(&name))?;
            self.add(subject, rdf::TYPE, class)?;
        }
        self.property_attributes(subject, &attributes, &scope)?;
        self.properties(subject, element, &scope)?;
        Ok(subject)
    }

    fn property_attributes(&mut self, subject: TermId, attributes: &Attributes<'_>, scope: &Scope<'_>) -> Result<()> {
        for (predicate, value) in &attributes.properties {
            self.checked(Term::Iri(predicate))?;
            let object = if predicate == rdf::TYPE { self.iri(value, scope)? } else { self.text(value, scope)? };
            self.add(subject, predicate, object)?;
        }
        Ok(())
    }

    fn properties(&mut self, subject: TermId, parent: Node<'a, 'a>, outer: &Scope<'a>) -> Result<()> {
        let mut members = 0;
        for element in self.elements(parent)? {
            let (mut name, scope) = self.enter(element, outer)?;
            if name.strip_prefix(rdf::NAMESPACE) == Some("li") {
                members += 1;
                name = format!("{}_{members}", rdf::NAMESPACE);
            } else if is_rdf_xml_syntax(&name) {
                return Err(Error::syntax(format!("rdf:{} cannot be a property element", element.tag_name().name())));
            }
            let predicate = self.checked(Term::Iri(&name))?;
            let attributes = Attributes::of(element)?;
            if attributes.parse_type == Some("Triple") && !scope.is_rdf_12 {
                self.pass_over("a property with rdf:parseType=\"Triple\"")?;
                continue;
            }
            let reifier = match (attributes.annotation, attributes.annotation_node_id) {
                (None, None) => None,
                (Some(iri), None) => Some(self.iri(iri, &scope)?),
                (None, Some(label)) => Some(self.labelled(label)?),
                _ => {
                    return Err(Error::syntax(
                        "an element can have only one of rdf:annotation and rdf:annotationNodeID",
                    ));
                }
            };
            let statement = attributes.id.map(|id| self.id(id, &scope)).transpose()?;
            self.trace(element, None);
            let object = self.object(element, &attributes, &scope)?;
            self.trace(element, Some(Quad::triple(subject, predicate, object)));
            self.insert(Quad::triple(subject, predicate, object))?;
            if let Some(reifier) = reifier {
                let triple = self.terms.checked_triple_term([subject, predicate, object])?;
                self.add(reifier, rdf::REIFIES, triple)?;
            }
            if let Some(statement) = statement {
                let class = self.terms.iri(rdf::STATEMENT);
                self.add(statement, rdf::TYPE, class)?;
                self.add(statement, rdf::SUBJECT, subject)?;
                self.add(statement, rdf::PREDICATE, predicate)?;
                self.add(statement, rdf::OBJECT, object)?;
            }
        }
        Ok(())
    }

    fn object(&mut self, element: Node<'a, 'a>, attributes: &Attributes<'_>, scope: &Scope<'a>) -> Result<TermId> {
        if attributes.about.is_some() {
            return Err(Error::syntax("rdf:about belongs on a node element; a property takes rdf:resource"));
        }
        let has_elements = element.children().any(|node| node.is_element());
        let texts = element.children().filter(Node::is_text).filter_map(|node| node.text());
        let text = texts.fold(Cow::Borrowed(""), |text, more| text + more);
        match (attributes.parse_type, attributes.datatype, attributes.describe_object()) {
            (Some("Resource"), None, false) => {
                let object = self.fresh();
                self.properties(object, element, scope).map(|()| object)
            }
            (Some("Triple"), None, false) => self.triple_term(element, scope),
            (Some("Collection"), None, false) => self.collection(element, scope),
            (Some(_), None, false) => Ok(self.terms.intern(Term::typed(&literal::content(element), XML_LITERAL))),
            (None, None, false) if has_elements => match self.elements(element)?[..] {
                [node] => self.node(node, scope),
                _ => Err(Error::syntax("a property element can hold only one node; repeat the property")),
            },
            (None, None, false) => self.text(&text, scope),
            (None, Some(datatype), false) if !has_elements => {
                let datatype = self.resolve(datatype, scope)?;
                Ok(self.terms.intern(Term::typed(&text, &datatype)))
            }
            (None, None, true) if !has_elements && is_space(&text) => self.described(attributes, scope),
            (Some(_), ..) => Err(Error::syntax("rdf:parseType allows no other attribute but rdf:ID")),
            (None, Some(_), _) => Err(Error::syntax("a property with rdf:datatype can hold only text")),
            (None, None, true) => Err(Error::syntax("a property whose attributes give its object must be empty")),
        }
    }

    /// The one triple that is described inside `element`, and is not asserted.
    fn triple_term(&mut self, element: Node<'a, 'a>, scope: &Scope<'a>) -> Result<TermId> {
        let asserted = std::mem::take(&mut self.document.quads);
        self.elements(element)?.into_iter().try_for_each(|node| self.node(node, scope).map(drop))?;
        self.at = element.range().start;
        match *std::mem::replace(&mut self.document.quads, asserted).as_slice() {
            [Quad { subject, predicate, object, .. }] => self.terms.checked_triple_term([subject, predicate, object]),
            _ => Err(Error::syntax("a property with rdf:parseType=\"Triple\" must hold exactly one triple")),
        }
    }

    /// The specification has `construct` ignored where RDF 1.2 is not announced, so not even a strict reading fails.
    fn pass_over(&mut self, construct: &str) -> Result<()> {
        if !self.warnings.is_lenient() {
            return Ok(());
        }
        self.warn(format!("{construct} is ignored; for it to count, give the root element rdf:version=\"1.2\""))
    }

    /// The object of an empty property element.
    fn described(&mut self, attributes: &Attributes<'_>, scope: &Scope<'_>) -> Result<TermId> {
        let object = match (attributes.resource, attributes.node_id) {
            (None, None) => self.fresh(),
            (Some(iri), None) => self.iri(iri, scope)?,
            (None, Some(label)) => self.labelled(label)?,
            _ => return Err(Error::syntax("an element can have only one of rdf:resource and rdf:nodeID")),
        };
        self.property_attributes(object, attributes, scope).map(|()| object)
    }

    fn collection(&mut self, parent: Node<'a, 'a>, scope: &Scope<'a>) -> Result<TermId> {
        let elements = self.elements(parent)?;
        let mut cells: Vec<TermId> = elements.iter().map(|_| self.fresh()).collect();
        cells.push(self.terms.iri(rdf::NIL));
        for (at, element) in elements.into_iter().enumerate() {
            let item = self.node(element, scope)?;
            self.trace(parent, None);
            self.add(cells[at], rdf::FIRST, item)?;
            self.add(cells[at], rdf::REST, cells[at + 1])?;
        }
        Ok(cells[0])
    }

    fn id(&mut self, name: &str, scope: &Scope<'_>) -> Result<TermId> {
        self.check_name("ID", name)?;
        let id = self.terms.iri(&scope.resolve(&format!("#{name}")).0);
        if !self.ids.insert(id) {
            self.warn(format!("rdf:ID=\"{}\" is used twice", excerpt(name)))?;
        }
        Ok(id)
    }

    fn labelled(&mut self, label: &str) -> Result<TermId> {
        self.check_name("nodeID", label).map(|()| self.terms.blank(label))
    }

    fn check_name(&mut self, attribute: &str, name: &str) -> Result<()> {
        if is_xml_name(name) {
            return Ok(());
        }
        self.warn(format!("rdf:{attribute} must be an XML name, and \"{}\" is not", excerpt(name)))
    }

    fn iri(&mut self, written: &str, scope: &Scope<'_>) -> Result<TermId> {
        self.resolve(written, scope).map(|iri| self.terms.iri(&iri))
    }

    fn resolve<'i>(&mut self, written: &'i str, scope: &Scope<'_>) -> Result<Cow<'i, str>> {
        let (iri, is_valid) = scope.resolve(written);
        if !is_valid {
            let unresolvable = || format!("<{}> is not a valid IRI under this base", excerpt(written));
            self.warn(Term::Iri(written).imperfection().unwrap_or_else(unresolvable))?;
        }
        Ok(iri)
    }

    fn warn(&mut self, message: String) -> Result<()> {
        self.warnings.report(message, Some(self.locator.locate(self.start + self.at)))
    }

    fn text(&mut self, value: &str, scope: &Scope<'_>) -> Result<TermId> {
        self.checked(match (scope.language, scope.direction) {
            ("", _) => Term::string(value),
            #[cfg(feature = "rdf-12")]
            (language, direction @ Some(_)) => Term::directed(value, language, direction),
            (language, _) => Term::tagged(value, language),
        })
    }

    fn checked(&mut self, term: Term<'_>) -> Result<TermId> {
        if let Some(message) = term.imperfection() {
            self.warn(message)?;
        }
        Ok(self.terms.intern(term))
    }

    fn fresh(&mut self) -> TermId {
        self.anonymous_count += 1;
        self.anonymous.get(self.terms, self.anonymous_count - 1)
    }

    fn add(&mut self, subject: TermId, predicate: &str, object: TermId) -> Result<()> {
        let quad = Quad::triple(subject, self.terms.iri(predicate), object);
        self.origins.iter_mut().for_each(|origins| origins.imply(quad));
        self.insert(quad)
    }

    fn trace(&mut self, element: Node<'_, '_>, own: Option<Quad>) {
        self.origins.iter_mut().for_each(|origins| origins.enter(element, own));
    }

    fn insert(&mut self, quad: Quad) -> Result<()> {
        self.document.quads.insert(quad);
        self.budget.spend(self.terms, quad)
    }
}

fn is_space(text: &str) -> bool {
    text.trim_ascii().is_empty()
}
