//! Whether a [`Viewer`] may see a resource or value, as a condition that the store evaluates.

use oxrdf::{Literal, NamedNode};

use crate::gravsearch::model::exists;
use crate::gravsearch::prequery::generated;
use crate::gravsearch::vocab::kb;
use crate::gravsearch::{Membership, Scope, Viewer};
use crate::sparql::{Expression, Node, Pattern};

/// Matches a whole permission literal between [`NO_GRANTS`] and a `|`, and captures the groups of each level.
/// A capture that repeats keeps its last match, just as the last grant of a level is the one that counts.
///
/// The `|` at the end also keeps Java's `$` from accepting a final line feed.
const GRANTS: &str = r"^((RV ([^| \t\n\r]*)|V ([^| \t\n\r]*)|M ([^| \t\n\r]*)|D ([^| \t\n\r]*)|CR ([^| \t\n\r]*))\|)+$";

/// Grants each level to nobody, so that every capture has a match. Virtuoso fails on one that has none.
const NO_GRANTS: &str = "RV |V |M |D |CR |";

/// The groups that [`GRANTS`] captured, each between commas, so that only a whole name can be found.
const GRANTED_GROUPS: &str = ",$3,$4,$5,$6,$7,";

/// `viewer` has some permission on `node`, which is `resource` or a value of it.
pub(super) fn visible(node: &Node, resource: &Node, viewer: &Viewer) -> Expression {
    let (literal, groups) = (generated("permissions"), generated("groups"));
    let closed = Expression::Call("CONCAT", vec![text(NO_GRANTS), Expression::call("STR", &literal), text("|")]);
    let granted = Expression::Call("REPLACE", vec![closed, text(GRANTS), text(GRANTED_GROUPS)]);
    // A malformed literal is not replaced, and grants nothing.
    let is_well_formed = Expression::Call("STRSTARTS", vec![(&groups).into(), text(",")]);

    // No literal can name a group with a comma in its IRI.
    let by_group = viewer.memberships.chunk_by(|a, b| a.group == b.group).filter(|same| !same[0].group.contains(','));
    let ways = by_group.map(|memberships| {
        let is_named =
            Expression::Call("CONTAINS", vec![(&groups).into(), text(&format!(",{},", memberships[0].group))]);
        match in_scope(node, resource, memberships) {
            Some(in_scope) => Expression::And(vec![is_named, in_scope]),
            None => is_named,
        }
    });
    let is_granted = Expression::Exists(vec![
        Pattern::triple(node, kb::HAS_PERMISSIONS, &literal),
        Pattern::Bind(granted, groups.clone()),
        Pattern::Filter(Expression::And(vec![is_well_formed, Expression::Or(ways.collect())])),
    ]);
    match viewer.administers.as_slice() {
        [] => is_granted,
        projects => Expression::Or(vec![in_projects(resource, projects.iter()), is_granted]),
    }
}

/// One of the `memberships` of a group applies to `node`. `None` if one always does.
fn in_scope(node: &Node, resource: &Node, memberships: &[Membership]) -> Option<Expression> {
    let (mut ways, mut projects) = (Vec::new(), Vec::new());
    for membership in memberships {
        match &membership.scope {
            Scope::Everywhere => return None,
            Scope::Project(project) => projects.push(project),
            Scope::CreatedBy(user) => ways.push(exists((node, kb::ATTACHED_TO_USER, user), [])),
        }
    }
    if !projects.is_empty() {
        ways.push(in_projects(resource, projects.into_iter()));
    }
    Some(Expression::Or(ways))
}

fn in_projects<'a>(resource: &Node, projects: impl Iterator<Item = &'a NamedNode>) -> Expression {
    let project = generated("project");
    let is_listed = Expression::In(Box::new((&project).into()), projects.map(Into::into).collect());
    exists((resource, kb::ATTACHED_TO_PROJECT, project), [is_listed])
}

fn text(text: &str) -> Expression {
    Literal::from(text).into()
}
