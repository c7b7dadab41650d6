//! Makes one type of each term's conclusions, or reports that it has none or too many.

use oxrdf::NamedNode;
use oxrdf::vocab::xsd;

use super::errors::conflict;
use super::evidence::Evidence;
use super::{Conclusion, Rule, Types};
use crate::gravsearch::analysis::check::NamedTree;
use crate::gravsearch::diagnostic::{Diagnostic, Report};
use crate::gravsearch::ontology::ClassKind;
use crate::gravsearch::query::Type;
use crate::gravsearch::vocab::{XSD_NAMESPACE, kb, simple};

/// The type of each of the tree's nodes. A term whose types conflict keeps the one found first.
pub fn unify(named: &NamedTree<'_>, evidence: Evidence<'_>, report: &mut Report) -> Types {
    let mut missing = Vec::new();
    if evidence.is_exhausted() {
        report.add(Diagnostic::limit(
            named.tree.keyword,
            "this query gives its variables too many types to work through",
        ));
    } else if named.is_knora() {
        missing.extend(evidence.typeable.iter().flatten().filter(|term| evidence.of(**term).is_empty()));
    }

    let (mut conflicts, mut conflicting) = (Vec::new(), Vec::new());
    let mut unify_one = |(id, mut conclusions): (usize, Vec<Conclusion>)| {
        // In plain RDF, a property is also a resource, with a class of its own.
        if !named.is_knora() && conclusions.iter().any(|it| !it.is_property && matches!(it.of, Type::Resource(_))) {
            conclusions.retain(|conclusion| !conclusion.is_property);
        }
        let first = conclusions.first()?;
        match conclusions.iter().find(|other| !agree(named, first, other)) {
            None => with_common_class(named, conclusions),
            // Plain RDF may mix types under one property, and a filter may pick among them.
            Some(_) if !named.is_knora() && !conclusions.iter().any(|conclusion| conclusion.is_declared) => None,
            Some(other) => {
                conflicting.push(id);
                conflicts.push((other.rule, other.place, conflict(named, id, first, other)));
                Some(first.clone())
            }
        }
    };
    let by_term = evidence.conclusions.into_iter().enumerate().map(&mut unify_one).collect();

    // A clash between two terms shows at both. One that is reported for the object is not repeated for its property.
    let has_own = conflicts.iter().any(|(rule, _, _)| *rule != Rule::PropertyOfObject);
    conflicts.retain(|(rule, _, _)| !has_own || *rule != Rule::PropertyOfObject);
    conflicts.sort_by_key(|(_, place, _)| (place.start, place.end));
    conflicts.dedup_by_key(|(_, place, _)| *place);
    report.extend(conflicts.into_iter().map(|(_, _, diagnostic)| diagnostic));
    Types { by_term, missing, conflicting }
}

/// Whether both conclusions can hold. Classes never conflict, and plain RDF compares within a family of datatypes.
pub fn agree(named: &NamedTree<'_>, first: &Conclusion, second: &Conclusion) -> bool {
    first.is_property == second.is_property
        && match (&first.of, &second.of) {
            (Type::Resource(_), Type::Resource(_)) | (Type::Standoff(_), Type::Standoff(_)) => true,
            (Type::Literal(first), Type::Literal(second)) if !named.is_knora() => family(first) == family(second),
            // A range that is not known to be a datatype has been taken for a class.
            (Type::Resource(class), Type::Literal(datatype)) => class == datatype,
            (first, second) => first == second,
        }
}

/// The datatype that stands for all those that can be compared with `datatype`.
fn family(datatype: &NamedNode) -> &str {
    match datatype.as_str().strip_prefix(XSD_NAMESPACE) {
        Some("date" | "dateTime" | "dateTimeStamp" | "gYear" | "gYearMonth") => simple::DATE.as_str(),
        Some("normalizedString" | "token" | "language" | "Name" | "NCName" | "anyURI") => xsd::STRING.as_str(),
        Some("double" | "float" | "integer" | "long" | "int" | "short" | "byte") => xsd::DECIMAL.as_str(),
        Some(local) if local.ends_with("Integer") || local.starts_with("unsigned") => xsd::DECIMAL.as_str(),
        _ => datatype.as_str(),
    }
}

/// The first of `conclusions`, with the nearest class that all of them descend from.
fn with_common_class(named: &NamedTree<'_>, conclusions: Vec<Conclusion>) -> Option<Conclusion> {
    let common = |kind| common_class(named, &conclusions, kind);
    let of = match &conclusions.get(1).map(|_| &conclusions[0].of) {
        Some(Type::Resource(_)) => Some(Type::Resource(common(ClassKind::Resource).unwrap_or(kb::RESOURCE.into()))),
        Some(Type::Standoff(_)) => Some(Type::Standoff(common(ClassKind::Standoff).unwrap_or(kb::STANDOFF_TAG.into()))),
        _ => None,
    };
    let first = conclusions.into_iter().next()?;
    Some(Conclusion { of: of.unwrap_or(first.of), ..first })
}

fn common_class(named: &NamedTree<'_>, conclusions: &[Conclusion], kind: ClassKind) -> Option<NamedNode> {
    let classes = &named.language.ontology.classes;
    let mut lineages = conclusions.iter().filter_map(|conclusion| match &conclusion.of {
        Type::Resource(class) | Type::Standoff(class) => Some(classes.ancestors(class.as_str())),
        _ => None,
    });
    let mut common = lineages.next()?;
    // A foreign parent is no type in Knora.
    common.retain(|class| !named.is_knora() || classes.get(class.as_str()).is_some_and(|class| class.kind == kind));
    for lineage in lineages {
        common.retain(|class| lineage.contains(class));
    }
    // With several parents, the one that is fewest steps away may lie above another.
    let narrower = |nearest: &'_ NamedNode, other: &'_ NamedNode| classes.descends(other.as_str(), nearest.as_str());
    common.into_iter().reduce(|nearest, other| if narrower(nearest, other) { other } else { nearest }).cloned()
}
