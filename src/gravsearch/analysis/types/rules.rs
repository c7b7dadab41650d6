//! The inference rules. [`Rule`] has an example of each.

use oxrdf::vocab::xsd;

use super::declared::{any_resource, instance_type, object_types, subject_types};
use super::evidence::Evidence;
use super::unify::agree;
use super::{Conclusion, Rule};
use crate::gravsearch::analysis::check::{Meaning, NamedTree, Purpose};
use crate::gravsearch::analysis::tree::{Call, Compare, Parameter, Statement, Term};
use crate::gravsearch::diagnostic::Span;
use crate::gravsearch::query::Type;
use crate::gravsearch::value_type::ValueType;
use crate::gravsearch::vocab::kb;

/// Draws every conclusion that the query allows.
pub fn apply<'a>(named: &NamedTree<'a>) -> Evidence<'a> {
    let mut evidence = Evidence::new(&named.language.ontology, named.names.len());
    let comparisons: Vec<_> = named.blocks.iter().flat_map(|(block, _)| block.comparisons()).collect();
    let comparisons: Vec<_> = comparisons.into_iter().filter(|compare| compare.function.is_none()).collect();
    let mut flows = Vec::new();

    for statement in named.statements() {
        from_statement(named, statement, &mut evidence, &mut flows);
    }
    for call in named.blocks.iter().flat_map(|(block, _)| block.calls()) {
        from_arguments(named, call, &mut evidence);
    }
    for compare in &comparisons {
        from_comparison(named, compare, &mut evidence, &mut flows);
    }
    propagate(named, &flows, &mut evidence);

    // Literals come late, so that a conflict is reported at the literal. Integers come last,
    // since a decimal may be compared with one.
    for integers in [false, true] {
        let mut has_changed = false;
        for compare in &comparisons {
            has_changed |= from_literal(named, compare, integers, &mut evidence);
        }
        if has_changed {
            propagate(named, &flows, &mut evidence);
        }
    }
    evidence
}

/// An edge along which types propagate from one term to another.
struct Flow {
    rule: Rule,
    from: Term,
    to: Term,
    place: Span,
}

fn instance(of: Type, rule: Rule, cause: Span, place: Span) -> Conclusion {
    let is_declared = !matches!(rule, Rule::Literal | Rule::PropertyFilter | Rule::Argument);
    Conclusion { of, is_property: false, rule, cause, place, is_declared }
}

fn property(of: Type, rule: Rule, cause: Span, place: Span) -> Conclusion {
    Conclusion { is_property: true, ..instance(of, rule, cause, place) }
}

fn from_statement(named: &NamedTree<'_>, statement: &Statement, evidence: &mut Evidence<'_>, flows: &mut Vec<Flow>) {
    let (Statement { subject, predicate, object }, place) = (*statement, statement.span());
    let conclusion = match named.purpose(statement) {
        Purpose::Option => return,
        Purpose::Annotation(of) => Some(instance(of.clone(), Rule::Annotation, object.span, place)),
        Purpose::Class => instance_type(named, object).map(|of| instance(of, Rule::Class, object.span, place)),
        Purpose::ObjectType(_) => {
            from_ontology(named, subject, place, evidence);
            instance_type(named, object).map(|of| property(of, Rule::Annotation, object.span, place))
        }
        Purpose::Pattern => {
            from_ontology(named, predicate, place, evidence);
            for of in subject_types(named, predicate) {
                evidence.add(subject, instance(of, Rule::SubjectType, predicate.span, place));
            }
            evidence.require(predicate);
            if named.literal(object).is_none() {
                evidence.require(object);
                flows.push(Flow { rule: Rule::ObjectOfProperty, from: predicate, to: object, place });
                // A property of plain RDF may have objects of any number of types.
                if named.is_knora() || named.variable(predicate).is_some() {
                    flows.push(Flow { rule: Rule::PropertyOfObject, from: object, to: predicate, place });
                }
            }
            None
        }
    };
    evidence.require(subject);
    if let Some(conclusion) = conclusion {
        evidence.add(subject, conclusion);
    }
}

fn from_ontology(named: &NamedTree<'_>, iri: Term, place: Span, evidence: &mut Evidence<'_>) {
    for of in object_types(named, iri) {
        evidence.add(iri, property(of, Rule::ObjectType, iri.span, place));
    }
}

fn from_arguments(named: &NamedTree<'_>, call: &Call, evidence: &mut Evidence<'_>) {
    let place = call.arguments.iter().fold(call.callee.span, |span, argument| span.join(argument.span));
    for (&argument, parameter) in call.arguments.iter().zip(call.callee.function.signature().0) {
        let of = match parameter {
            Parameter::Text if named.is_knora() => Type::Value(ValueType::Text),
            Parameter::Text => named.datatype(xsd::STRING),
            Parameter::Resource | Parameter::LinkEnd => any_resource(),
            Parameter::Tag => Type::Standoff(kb::STANDOFF_TAG.into()),
            Parameter::Variable | Parameter::String => continue,
        };
        evidence.require(argument);
        evidence.add(argument, instance(of, Rule::Argument, call.callee.span, place));
    }
}

fn from_comparison(named: &NamedTree<'_>, compare: &Compare, evidence: &mut Evidence<'_>, flows: &mut Vec<Flow>) {
    let (Compare { left, right, .. }, place) = (*compare, compare.span());
    match named.meaning(right) {
        Meaning::Literal => evidence.require(left),
        Meaning::Variable | Meaning::Data if named.is_knora() => {
            flows.push(Flow { rule: Rule::Comparison, from: right, to: left, place });
            flows.push(Flow { rule: Rule::Comparison, from: left, to: right, place });
        }
        _ if named.statements().any(|statement| statement.predicate.id == left.id) => {
            from_ontology(named, right, place, evidence);
            for of in object_types(named, right) {
                evidence.add(left, property(of, Rule::PropertyFilter, right.span, place));
            }
        }
        _ => {}
    }
}

/// Applies [`Rule::Literal`] to an integer, or to any other literal. Returns whether that told anything new.
fn from_literal(named: &NamedTree<'_>, compare: &Compare, integers: bool, evidence: &mut Evidence<'_>) -> bool {
    let Some(literal) = named.literal(compare.right) else { return false };
    let of = named.datatype(literal.datatype());
    let is_integer = of == named.datatype(xsd::INTEGER);
    let is_decimal = |known: &Conclusion| !known.is_property && known.of == named.datatype(xsd::DECIMAL);
    if is_integer != integers || is_integer && evidence.of(compare.left).iter().any(is_decimal) {
        return false;
    }
    evidence.add(compare.left, instance(of, Rule::Literal, compare.right.span, compare.span()))
}

/// Propagates types along `flows` until nothing changes.
fn propagate(named: &NamedTree<'_>, flows: &[Flow], evidence: &mut Evidence<'_>) {
    while flows.iter().fold(false, |has_changed, flow| propagate_along(named, flow, evidence) | has_changed) {}
}

fn propagate_along(named: &NamedTree<'_>, flow: &Flow, evidence: &mut Evidence<'_>) -> bool {
    let mut has_changed = false;
    for position in 0.. {
        let Some(known) = evidence.of(flow.from).get(position).filter(|_| !evidence.is_exhausted()) else { break };
        let is_property = match (flow.rule, known.is_property) {
            // A conflict stays where it arose, and is not passed on to the terms around it.
            _ if named.is_knora() && !agree(named, &evidence.of(flow.from)[0], known) => continue,
            (Rule::ObjectOfProperty, true) => false,
            (Rule::PropertyOfObject, false) => true,
            (Rule::Comparison, is_property) => is_property,
            _ => continue,
        };
        let new =
            Conclusion { is_property, rule: flow.rule, cause: flow.from.span, place: flow.place, ..known.clone() };
        // A property that takes any resource is not narrowed by one of its objects.
        if flow.rule != Rule::PropertyOfObject || !evidence.covers(flow.to, &new) {
            has_changed |= evidence.add(flow.to, new);
        }
    }
    has_changed
}
