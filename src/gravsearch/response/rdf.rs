//! The result tree for plain RDF.
//!
//! Matched statements are nested outwards from the main resource, in whichever direction they point. A resource is
//! nested where it is nearest to the main resource, and is only named elsewhere. A blank node has no name of its own
//! that a client could look up, so it always comes whole.

use std::cell::RefCell;
use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};
use oxrdf::vocab::{rdf, rdfs, xsd};
use oxrdf::{LiteralRef, NamedNode, NamedNodeRef, Term, TermRef};

use super::budget::Budget;
use super::facts::{Facts, boolean, direction};
use super::{Content, IncomingLink, Number, Resource, Text, Value};
use crate::gravsearch::dialect;
use crate::gravsearch::main_query::rdf::{self as main_query, DEAD_END, Depth, OBJECT, PREDICATE, SUBJECT};
use crate::gravsearch::ontology::Ontology;
use crate::gravsearch::prequery::Prequery;
use crate::gravsearch::rows::PageEntry;
use crate::gravsearch::vocab::XSD_NAMESPACE;
use crate::sparql::Select;
use crate::store::{Dialect, Row, Solutions, Store, verbatim};
use crate::{Error, Result};

/// How many resources and collections may be inside one another.
const MAX_NESTING: usize = 40;

type Statement<'a> = (TermRef<'a>, NamedNodeRef<'a>, TermRef<'a>);

/// Answers one request on plain RDF.
pub(in crate::gravsearch) struct RdfResponder<'a> {
    pub prequery: &'a Prequery,
    pub ontology: &'a Ontology,
    pub dialect: Dialect,
    pub language: Option<&'a str>,
}

impl RdfResponder<'_> {
    pub fn main_query(&self, entries: &[PageEntry<'_>]) -> String {
        self.query_with(entries, Depth::ATTEMPTS[0])
    }

    /// The main resources, in order, each with all that is nested in it.
    pub async fn resources(&self, store: &dyn Store, entries: &[PageEntry<'_>]) -> Result<Vec<Resource>> {
        for depth in Depth::ATTEMPTS {
            let mut rows = store.select(&self.query_with(entries, depth)).await?;
            for term in rows.rows.iter_mut().flatten().flatten() {
                if let Some(original) = verbatim::original(term) {
                    *term = original;
                }
            }
            if is_complete(&rows, depth) {
                return self.nest(entries, &rows, depth);
            }
        }
        Err(too_deep())
    }

    fn query_with(&self, entries: &[PageEntry<'_>], depth: Depth) -> String {
        let page: Vec<_> = entries.iter().map(|entry| NamedNode::new_unchecked(entry.main)).collect();
        let matches = dialect::matches(self.prequery, self.ontology, self.dialect, &page);
        let query = main_query::build(matches, &self.prequery.columns, depth);
        Select { patterns: dialect::restrict(query.patterns, &self.prequery.graphs, self.dialect), ..query }.to_string()
    }

    fn nest(&self, entries: &[PageEntry<'_>], rows: &Solutions, depth: Depth) -> Result<Vec<Resource>> {
        let path = depth.path();
        let on_paths = rows.iter().flat_map(|row| {
            let columns = path.iter().map(|step| [&step.subject, &step.predicate, &step.object].map(|it| it.as_str()));
            columns.map_while(move |columns| statement(row, columns))
        });
        let page = Fetched {
            facts: on_paths.collect(),
            language: self.language,
            budget: Budget::new(rows.rows.len()),
            blank_numbers: RefCell::default(),
        };

        let mut matched: HashMap<&str, Vec<Statement<'_>>> = HashMap::new();
        for row in rows.iter() {
            if let Some(main) = row.text(self.prequery.columns.main.as_str()) {
                matched.entry(main).or_default().extend(statement(row, [SUBJECT, PREDICATE, OBJECT]));
            }
        }
        // A resource without a row has changed since the prequery, and no longer matches.
        let found = entries.iter().filter_map(|entry| matched.get_key_value(entry.main));
        found
            .map(|(&main, statements)| {
                let main = NamedNodeRef::new_unchecked(main).into();
                Nesting::new(&page, main, statements).resource(main, &mut vec![])
            })
            .collect()
    }
}

fn statement<'a>(row: Row<'a>, [subject, predicate, object]: [&str; 3]) -> Option<Statement<'a>> {
    let Term::NamedNode(predicate) = row.get(predicate)? else { return None };
    Some((row.get(subject)?.as_ref(), predicate.as_ref(), row.get(object)?.as_ref()))
}

/// Whether the query went deep enough: every node at which a path was cut off has been followed on some other path.
fn is_complete(rows: &Solutions, depth: Depth) -> bool {
    let nodes = |n| {
        let column = main_query::node(n);
        rows.iter().filter_map(move |row| row.get(column.as_str()).map(Term::as_ref))
    };
    let followed: HashSet<TermRef<'_>> = (0..depth.steps).flat_map(nodes).chain([DEAD_END.into()]).collect();
    nodes(depth.steps).all(|end| followed.contains(&end))
}

fn too_deep() -> Error {
    Error::limit("a result is nested too deeply to return; leave the property that leads there out of CONSTRUCT")
}

/// What the main resources of a page share.
struct Fetched<'a> {
    /// The classes and labels of IRIs, and everything about blank nodes.
    facts: Facts<'a>,
    language: Option<&'a str>,
    budget: Budget,
    blank_numbers: RefCell<HashMap<TermRef<'a>, usize>>,
}

impl<'a> Fetched<'a> {
    /// The IRI of a node. A blank node is numbered by first appearance, so that results do not depend on the store's
    /// labels.
    fn name(&self, node: TermRef<'a>) -> String {
        if let TermRef::NamedNode(iri) = node {
            return iri.as_str().to_owned();
        }
        let mut numbers = self.blank_numbers.borrow_mut();
        let next = numbers.len();
        format!("_:b{}", numbers.entry(node).or_insert(next))
    }

    /// The content of a literal or a triple term. That of any other term depends on where it is nested.
    fn content(&self, term: TermRef<'a>) -> Option<Content> {
        match term {
            TermRef::Literal(literal) => Some(literal_content(literal)),
            #[cfg(feature = "rdf-12")]
            TermRef::Triple(triple) => {
                let (subject, object) = (self.name(triple.subject.as_ref().into()), triple.object.as_ref());
                let content =
                    self.content(object).unwrap_or_else(|| Content::Link { value: self.name(object), target: None });
                let (predicate, object) = (triple.predicate.as_str().to_owned(), Value { content, metadata: None });
                Some(Content::Triple { value: Box::new(super::TripleTerm { subject, predicate, object }) })
            }
            TermRef::NamedNode(_) | TermRef::BlankNode(_) => None,
        }
    }

    /// The members of the collection that starts at `cell`, if it is a well-formed one.
    fn collection(&self, mut cell: TermRef<'a>) -> Option<Vec<TermRef<'a>>> {
        let (mut members, mut seen) = (vec![], HashSet::new());
        while cell != rdf::NIL.into() {
            let &[(rdf::FIRST, first), (rdf::REST, rest)] = self.facts.about(cell).0 else { return None };
            members.push(first);
            cell = seen.insert(cell).then_some(rest)?;
        }
        Some(members)
    }
}

/// The statements that matched for one main resource.
struct Nesting<'p, 'a> {
    page: &'p Fetched<'a>,
    outgoing: Facts<'a>,
    incoming: Facts<'a>,
    /// How many statements lie between the main resource and each node that is connected to it.
    distances: HashMap<TermRef<'a>, usize>,
}

impl<'p, 'a> Nesting<'p, 'a> {
    fn new(page: &'p Fetched<'a>, main: TermRef<'a>, statements: &[Statement<'a>]) -> Self {
        let outgoing: Facts<'a> = statements.iter().copied().collect();
        let links = statements.iter().filter(|statement| !statement.2.is_literal());
        let incoming: Facts<'a> = links.map(|&(subject, predicate, object)| (object, predicate, subject)).collect();
        let mut distances = HashMap::from_iter([(main, 0)]);
        let mut queue = VecDeque::from([(main, 0)]);
        while let Some((node, distance)) = queue.pop_front() {
            for &(_, neighbour) in outgoing.about(node).0.iter().chain(incoming.about(node).0) {
                if distances.try_insert(neighbour, distance + 1).is_ok() {
                    queue.push_back((neighbour, distance + 1));
                }
            }
        }
        Self { page, outgoing, incoming, distances }
    }

    fn leads_outwards(&self, from: TermRef<'a>, to: TermRef<'a>) -> bool {
        self.distances.get(&from).zip(self.distances.get(&to)).is_some_and(|(from, to)| to > from)
    }

    /// `path` holds the nodes that this one is nested in.
    fn resource(&self, node: TermRef<'a>, path: &mut Vec<TermRef<'a>>) -> Result<Resource> {
        self.page.budget.spend()?;
        let about = self.page.facts.about(node);
        let classes: Vec<_> = about.texts(rdf::TYPE).map(str::to_owned).collect();
        let mut resource = Resource {
            iri: self.page.name(node),
            class: classes.first().cloned(),
            classes,
            label: about.label(self.page.language),
            labels: about.labels(),
            ..Resource::default()
        };
        path.push(node);
        let statements = if node.is_blank_node() { about } else { self.outgoing.about(node) };
        for &(property, object) in statements.0 {
            let has_own_field = match object {
                TermRef::NamedNode(_) => property == rdf::TYPE,
                TermRef::Literal(_) => property == rdfs::LABEL,
                TermRef::BlankNode(_) => false,
                #[cfg(feature = "rdf-12")]
                TermRef::Triple(_) => false,
            };
            if !has_own_field {
                let value = self.value(node, object, path)?;
                resource.properties.entry(property.as_str().to_owned()).or_default().push(value);
            }
        }
        for &(property, source) in self.incoming.about(node).0 {
            if self.leads_outwards(node, source) && !path.contains(&source) {
                let (property, source) = (property.as_str().to_owned(), self.resource(source, path)?);
                resource.incoming.push(IncomingLink { property, source, metadata: None });
            }
        }
        path.pop();
        Ok(resource)
    }

    fn value(&self, owner: TermRef<'a>, object: TermRef<'a>, path: &mut Vec<TermRef<'a>>) -> Result<Value> {
        self.page.budget.spend()?;
        if path.len() > MAX_NESTING {
            return Err(too_deep());
        }
        let content = if let Some(content) = self.page.content(object) {
            content
        } else if path.contains(&object) {
            Content::Link { value: self.page.name(object), target: None }
        } else if let Some(members) = self.page.collection(object) {
            path.push(object);
            let members = members.into_iter().map(|member| self.value(object, member, path)).collect::<Result<_>>()?;
            path.pop();
            Content::Collection { value: members }
        } else {
            let is_matched_elsewhere = self.distances.contains_key(&object) && !self.leads_outwards(owner, object);
            let is_nested = object.is_blank_node() || !is_matched_elsewhere;
            let target = is_nested.then(|| self.resource(object, path).map(Box::new)).transpose()?;
            Content::Link { value: self.page.name(object), target }
        };
        Ok(Value { content, metadata: None })
    }
}

/// Strings, numbers and booleans become what a program can use as it is. Other literals keep their datatype.
fn literal_content(literal: LiteralRef<'_>) -> Content {
    let (lexical, datatype) = (literal.value(), literal.datatype());
    if let Some((language, direction)) = literal.language().zip(direction(literal)) {
        return Content::DirectedText { value: lexical.to_owned(), language: language.to_owned(), direction };
    }
    if datatype == xsd::STRING || literal.language().is_some() {
        return Content::Text(Text {
            value: lexical.to_owned(),
            language: literal.language().map(str::to_owned),
            formatted: None,
        });
    }
    let number = || {
        let value = lexical.parse().ok().filter(|value: &f64| value.is_finite())?;
        Some(Number { value, lexical: lexical.to_owned(), datatype: datatype.as_str().to_owned() })
    };
    let known = match datatype.as_str().strip_prefix(XSD_NAMESPACE).unwrap_or_default() {
        "boolean" => boolean(lexical).map(|value| Content::Boolean { value }),
        "anyURI" => Some(Content::Uri { value: lexical.to_owned() }),
        "decimal" | "double" | "float" => number().map(Content::Decimal),
        "integer" | "long" | "int" | "short" | "byte" | "nonNegativeInteger" | "positiveInteger"
        | "nonPositiveInteger" | "negativeInteger" | "unsignedLong" | "unsignedInt" | "unsignedShort"
        | "unsignedByte" => number().map(Content::Integer),
        _ => None,
    };
    known.unwrap_or_else(|| Content::Literal { value: lexical.to_owned(), datatype: datatype.as_str().to_owned() })
}
