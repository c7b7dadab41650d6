//! The stored triples that stand for each kind of statement.

use oxrdf::vocab::{rdf, xsd};
use oxrdf::{Literal, NamedNode, NamedNodeRef, Variable};

use super::patterns::link_value;
use crate::gravsearch::ontology::{Property, PropertyKind};
use crate::gravsearch::prequery::{Block, Context, Predicate, Purpose, Statement, Step, derived};
use crate::gravsearch::query::{self, StatementKind, Type};
use crate::gravsearch::vocab::kb;
use crate::sparql::{Expression, Node, Path};

/// A link value property is named like its link property, with this suffix.
const LINK_VALUE_SUFFIX: &str = "Value";

/// The properties that reveal other values, which may be hidden: an earlier version, and the position among siblings. A
/// query cannot name them, so a variable must not match them either.
const ABOUT_OTHER_VALUES: [NamedNodeRef<'_>; 2] = [kb::PREVIOUS_VALUE, kb::VALUE_HAS_ORDER];

/// What matches the statements of `source`, deleted or not.
pub(super) fn of(source: &query::Block, context: &Context<'_>) -> Block {
    let mut block = Block::default();
    for statement in &source.statements {
        match statement.kind {
            StatementKind::Class => class(statement, context, &mut block),
            StatementKind::Link => link(statement, context, &mut block),
            StatementKind::Value => block.add(resource_property(statement, context)),
            StatementKind::Label => {
                block.add(Statement::explicit(&statement.subject, &statement.predicate, &statement.object));
            }
            StatementKind::ListNode => list_node(statement, context, &mut block),
            StatementKind::StartAncestor => {
                let parents = Path::OneOrMore(step(kb::STANDOFF_TAG_HAS_START_PARENT));
                block.steps.push(Step::Path(statement.subject.clone(), parents, statement.object.clone()));
            }
            StatementKind::Plain => plain(statement, context, &mut block),
        }
        if let Some(Type::Resource(_)) = context.type_of(&statement.subject) {
            let created = match &statement.subject {
                Node::Variable(resource) => derived(resource, "created"),
                _ => context.names.variable("created", statement),
            };
            block.add(is_resource(statement.subject.clone(), created));
        }
    }
    let main = &context.query.main_resource;
    if source.binds.iter().any(|(variable, _)| variable == main) {
        block.add(is_resource(main.into(), derived(main, "created")));
    }
    block
}

/// Tests that `node` is a resource, since users, list nodes and link values have labels, links and foreign classes too.
/// Only resources have a creation date, which is much quicker to look up than the hundreds of classes below
/// `kb:Resource`.
fn is_resource(node: Node, created: Variable) -> Statement {
    instance_of(kb::RESOURCE.into(), Statement::explicit(node, kb::CREATION_DATE, created))
}

fn instance_of(class: NamedNode, statement: Statement) -> Statement {
    Statement { proves: vec![(statement.subject.clone(), class.clone())], purpose: Purpose::Class(class), ..statement }
}

fn class(statement: &query::Statement, context: &Context<'_>, block: &mut Block) {
    let written = context.as_written(statement);
    match &statement.object {
        Node::Iri(class) if *class == kb::RESOURCE => {} // Every subject that is a resource is tested for that.
        Node::Iri(class) if context.query.inference => block.add(instance_of(class.clone(), written)),
        Node::Iri(class) => block.add(Statement { purpose: Purpose::Match, ..instance_of(class.clone(), written) }),
        _ => block.add(written),
    }
}

/// Matches both the direct triple and its link value. The link value must belong to a property that the statement
/// matches, and not to another link between the same two resources.
fn link(statement: &query::Statement, context: &Context<'_>, block: &mut Block) {
    let value = link_value(statement, context);
    let value_property = match &statement.predicate {
        Node::Iri(property) => Predicate::OneOf(link_value_properties(property, context)),
        property => {
            let value_property = context.names.variable("linkProperty", statement);
            let name = vec![Expression::call("STR", property), Expression::string(LINK_VALUE_SUFFIX)];
            block
                .filters
                .push(Expression::equal(Expression::call("STR", &value_property), Expression::Call("CONCAT", name)));
            Predicate::Explicit(value_property.into())
        }
    };
    let ends = [&statement.subject, &statement.object].map(|end| (end.clone(), kb::RESOURCE.into()));
    block.add(Statement { proves: ends.into(), ..Statement::new(&statement.subject, value_property, &value) });
    block.add(Statement::explicit(value, rdf::OBJECT, &statement.object));
    block.add(resource_property(statement, context));
}

/// The link value properties for `property`. They are derived by name, because a foreign property can have link
/// properties below it but has no link value property of its own.
fn link_value_properties(property: &NamedNode, context: &Context<'_>) -> Vec<NamedNode> {
    let links = matched_properties(property, context).filter(|(_, details)| details.kind == PropertyKind::Link);
    links.map(|(link, _)| NamedNode::new_unchecked([link.as_str(), LINK_VALUE_SUFFIX].concat())).collect()
}

/// The known properties that a statement with `property` matches.
pub(super) fn matched_properties<'a>(
    property: &'a NamedNode,
    context: &Context<'a>,
) -> impl Iterator<Item = (&'a NamedNode, &'a Property)> {
    let properties = &context.ontology.properties;
    let matched = if context.query.inference { properties.descendants(property.as_str()) } else { vec![property] };
    matched.into_iter().filter_map(|iri| Some((iri, properties.get(iri.as_str())?)))
}

/// The triple from a resource to a value or another resource, with the classes that its ends are sure to have.
fn resource_property(statement: &query::Statement, context: &Context<'_>) -> Statement {
    let mut written = context.as_written(statement);
    let Node::Iri(property) = &statement.predicate else { return written };
    let matched: Vec<_> = matched_properties(property, context).map(|(_, details)| details).collect();
    let Some(named) = matched.first().filter(|named| named.kind != PropertyKind::Other) else { return written };

    // A constraint is certain only if no subproperty has a wider one, or none.
    let certain = |constraint: fn(&Property) -> Option<&NamedNode>| {
        let holds_for = |class: &NamedNode, property: &Property| {
            constraint(property).is_some_and(|own| context.ontology.classes.descends(own.as_str(), class.as_str()))
        };
        let class = constraint(named).filter(|class| matched.iter().all(|property| holds_for(class, property)));
        class.cloned().unwrap_or_else(|| kb::RESOURCE.into())
    };
    written.proves.push((statement.subject.clone(), certain(|property| property.subject_constraint.as_ref())));
    if statement.kind == StatementKind::Link {
        written.proves.push((statement.object.clone(), certain(|property| property.object_constraint.as_ref())));
    }
    written
}

fn list_node(statement: &query::Statement, context: &Context<'_>, block: &mut Block) {
    let stored = context.names.variable("node", statement);
    block.add(Statement::explicit(&statement.subject, kb::VALUE_HAS_LIST_NODE, &stored));
    let descendants = Path::ZeroOrMore(step(kb::HAS_SUB_LIST_NODE));
    block.steps.push(Step::Path(statement.object.clone(), descendants, stored.into()));
}

/// A number, boolean or time is matched by value and not by lexical form: `4` may be stored as `"4"^^xsd:int`, and
/// `2.1` as `2.10`.
fn plain(statement: &query::Statement, context: &Context<'_>, block: &mut Block) {
    if let Node::Variable(property) = &statement.predicate {
        block.filters.push(!Expression::one_of(property, ABOUT_OTHER_VALUES));
    }
    let literal = match &statement.object {
        Node::Literal(time) if time.datatype() == xsd::DATE_TIME_STAMP => {
            Literal::new_typed_literal(time.value(), xsd::DATE_TIME)
        }
        Node::Literal(literal) if is_matched_by_value(literal) => literal.clone(),
        _ => return block.add(context.as_written(statement)),
    };
    let stored = context.names.variable("literal", statement);
    block.add(Statement::new(&statement.subject, context.predicate(statement), &stored));
    block.filters.push(Expression::equal(stored, literal));
}

fn is_matched_by_value(literal: &Literal) -> bool {
    [xsd::INTEGER, xsd::DECIMAL, xsd::BOOLEAN, xsd::DATE_TIME].contains(&literal.datatype())
}

fn step(property: NamedNodeRef<'_>) -> Box<Path> {
    Box::new(Path::Step(property.into()))
}
