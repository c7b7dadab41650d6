//! Where the match functions look in DSP-API's data, and what `standoffLink` stands for.

use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{Literal, NamedNodeRef, Variable};

use super::checks::Conditions;
use super::patterns::{exists, read};
use crate::gravsearch::Viewer;
use crate::gravsearch::model::context::is_a_resource;
use crate::gravsearch::prequery::{Block, Context, Hits, Predicate, Statement, Step, derived};
use crate::gravsearch::query::{self, Filter, Query, StatementKind, Type};
use crate::gravsearch::text::TextQuery;
use crate::gravsearch::vocab::kb;
use crate::sparql::{Expression, Node, Path};
use crate::store::graphs::names_data;

/// Captures a character outside the Basic Multilingual Plane, which takes two UTF-16 units.
const ASTRAL: &str = "([\u{10000}-\u{10FFFF}])";

pub(super) fn implied_statements(call: &Filter, query: &Query) -> Vec<query::Statement> {
    let statement = |subject, predicate: NamedNodeRef<'_>, object, kind| query::Statement {
        subject,
        predicate: predicate.into(),
        object,
        kind,
    };
    match call {
        Filter::MatchText { text, .. } => {
            let (_, string) = read(text, kb::VALUE_HAS_STRING);
            vec![statement(text.into(), kb::VALUE_HAS_STRING, string.into(), StatementKind::Plain)]
        }
        Filter::MatchLabel { resource, .. } if query.types.get(&Node::from(resource)) == Some(&Type::ListNode) => {
            vec![]
        }
        Filter::MatchLabel { resource, .. } | Filter::MatchFulltext { resource, .. } => vec![is_a_resource(resource)],
        // A tag's offsets mean nothing in any other text than its own.
        Filter::MatchTextInStandoff { text, tag, .. } => {
            vec![statement(text.into(), kb::VALUE_HAS_STANDOFF, tag.into(), StatementKind::Plain)]
        }
        Filter::StandoffLink { source, tag, target } => vec![
            statement(source.clone(), kb::HAS_STANDOFF_LINK_TO, target.clone(), StatementKind::Link),
            statement(tag.into(), kb::STANDOFF_TAG_HAS_LINK, target.clone(), StatementKind::Plain),
        ],
        Filter::Condition(_) | Filter::NotExists(_) => Vec::new(),
    }
}

pub(super) fn call(call: &Filter, viewer: Option<&Viewer>, context: &Context<'_>) -> Block {
    let name = |role: &str| context.names.of_call(role, call);
    match call {
        Filter::MatchText { text, terms } => text_match(text, kb::VALUE_HAS_STRING, &name("string"), terms),
        Filter::MatchLabel { resource, terms } => text_match(resource, rdfs::LABEL, &name("label"), terms),
        Filter::MatchFulltext { resource, terms } => {
            let branches = vec![
                text_match(resource, rdfs::LABEL, &name("label"), terms),
                on_value_of(resource, &name("value"), match_in_value(terms, name), viewer),
                on_value_of(resource, &name("listValue"), match_in_list(terms, name), viewer),
            ];
            Block { steps: vec![Step::Union(resource.clone(), branches)], ..Block::default() }
        }
        Filter::MatchTextInStandoff { text, tag, terms } => {
            let [string, start, end] = ["string", "start", "end"].map(name);
            let mut block = text_match(text, kb::VALUE_HAS_STRING, &string, terms);
            block.add(Statement::explicit(tag, kb::STANDOFF_TAG_HAS_START, &start));
            block.add(Statement::explicit(tag, kb::STANDOFF_TAG_HAS_END, &end));
            block.filters.extend(terms.test_excerpt(excerpt(&string, &start, &end)));
            block
        }
        Filter::StandoffLink { .. } | Filter::Condition(_) | Filter::NotExists(_) => Block::default(),
    }
}

/// `subject property literal`, where the literal matches `terms`. The index files all the strings of a subject together
/// and cannot tell a text from its comment, so the triple and the test are needed even with an index.
fn text_match(subject: &Variable, property: NamedNodeRef<'_>, literal: &Variable, terms: &TextQuery) -> Block {
    text_match_through(subject, Predicate::Explicit(property.into()), literal, terms)
}

fn text_match_through(subject: &Variable, predicate: Predicate, literal: &Variable, terms: &TextQuery) -> Block {
    let hits = Hits { subject: subject.clone(), literal: literal.clone(), terms: terms.clone() };
    let steps = vec![Step::Hits(hits), Step::Statement(Statement::new(subject, predicate, literal))];
    Block { steps, filters: Vec::from_iter(terms.test(literal)), ..Block::default() }
}

/// The string or the comment of a value is a hit. The string of a link value or list value is only an IRI.
fn match_in_value(terms: &TextQuery, name: impl Fn(&str) -> Variable) -> Block {
    let value = name("value");
    let properties = Predicate::OneOf(vec![kb::VALUE_HAS_STRING.into(), kb::VALUE_HAS_COMMENT.into()]);
    let mut block = text_match_through(&value, properties, &name("string"), terms);
    block.filters.push(exists((&value, kb::VALUE_CREATION_DATE, name("created")), []));
    block.filters.extend([rdf::OBJECT, kb::VALUE_HAS_LIST_NODE].map(|it| !exists((&value, it, name("target")), [])));
    block
}

/// The label of a list value's node, or of a node above it, is a hit.
fn match_in_list(terms: &TextQuery, name: impl Fn(&str) -> Variable) -> Block {
    let [found, stored] = ["foundNode", "storedNode"].map(&name);
    let mut block = text_match(&found, rdfs::LABEL, &name("nodeLabel"), terms);
    let descendants = Path::ZeroOrMore(Box::new(Path::Step(kb::HAS_SUB_LIST_NODE.into())));
    block.check(&(&found).into(), || vec![names_data(&(&found).into())]);
    block.steps.push(Step::Path(found.into(), descendants, (&stored).into()));
    block.add(Statement::explicit(name("listValue"), kb::VALUE_HAS_LIST_NODE, stored));
    block
}

/// Restricts `block` to a `value` that is a current value of `resource`, and neither deleted nor hidden.
fn on_value_of(resource: &Variable, value: &Variable, mut block: Block, viewer: Option<&Viewer>) -> Block {
    block.add(Statement::explicit(resource, derived(value, "property"), value));
    block.check(&value.into(), || Conditions { viewer }.is_accessible(&value.into(), &resource.into()));
    block
}

/// The part of `string` between two offsets. These count UTF-16 units and SPARQL counts characters, so a character
/// that takes two units is doubled while the part is cut out.
fn excerpt(string: &Variable, start: &Variable, end: &Variable) -> Expression {
    let text = Expression::string;
    let cut = |string| {
        let first = Expression::Add(Box::new(start.into()), Box::new(Literal::from(1).into()));
        let length = Expression::Subtract(Box::new(end.into()), Box::new(start.into()));
        Expression::Call("SUBSTR", vec![string, first, length])
    };
    let doubled = Expression::Call("REPLACE", vec![string.into(), text(ASTRAL), text("$1$1")]);
    let exact = Expression::Call("REPLACE", vec![cut(doubled), text(&format!("{ASTRAL}.")), text("$1")]);
    Expression::if_else(Expression::Call("REGEX", vec![string.into(), text(ASTRAL)]), exact, cut(string.into()))
}
