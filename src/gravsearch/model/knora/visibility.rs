//! Whether a [`Viewer`] may see a resource or value, as a condition that the store evaluates.

use oxrdf::{Literal, NamedNode};

use super::patterns::exists;
use crate::gravsearch::prequery::generated;
use crate::gravsearch::vocab::kb;
use crate::gravsearch::{Level, Membership, Scope, Viewer};
use crate::sparql::{Expression, Node};

/// Matches a permission literal between two `|`. The second also keeps Java's `$` from accepting a final line feed.
const WELL_FORMED: &str = r"^\|((RV|V|M|D|CR) [^| \t\n\r]*\|)+$";

/// `viewer` has some permission on `node`, which is `resource` or a value of it.
///
/// It nests no `EXISTS` in another and uses no captures of a regular expression, as Virtuoso fails on either.
pub(super) fn visible(node: &Node, resource: &Node, viewer: &Viewer) -> Expression {
    // No literal can name a group with a comma in its IRI.
    let memberships =
        viewer.memberships.chunk_by(|a, b| a.group == b.group).filter(|same| !same[0].group.contains(','));
    let mut by_scope: Vec<(Option<Expression>, Vec<&str>)> = Vec::new();
    for same in memberships {
        let scope = in_scope(node, resource, same);
        match by_scope.iter_mut().find(|(known, _)| *known == scope) {
            Some((_, groups)) => groups.push(&same[0].group),
            None => by_scope.push((scope, vec![&same[0].group])),
        }
    }
    let granted = by_scope
        .into_iter()
        .map(|(scope, groups)| Expression::And(scope.into_iter().chain([is_granted(node, &groups)]).collect()));
    let administered = (!viewer.administers.is_empty()).then(|| in_projects(resource, viewer.administers.iter()));
    Expression::Or(administered.into_iter().chain(granted).collect())
}

/// The permission literal of `node` grants something to one of `groups`.
fn is_granted(node: &Node, groups: &[&str]) -> Expression {
    let literal = generated("permissions");
    let closed = Expression::Call("CONCAT", vec![text("|"), Expression::call("STR", &literal), text("|")]);
    let tests =
        [&granting(groups), WELL_FORMED].map(|regex| Expression::Call("REGEX", vec![closed.clone(), text(regex)]));
    exists((node, kb::HAS_PERMISSIONS, literal), [Expression::And(tests.into())])
}

/// Matches a grant that names one of `groups` whole, if no later grant of the same level replaces it. Not every store
/// can look ahead or back, so each level is spelt out. Their first letters tell them apart.
fn granting(groups: &[&str]) -> String {
    let names = groups.iter().map(|group| escaped(group)).collect::<Vec<_>>().join("|");
    let grants = Level::ALL.map(Level::as_str).map(|level| {
        let initial = &level[..1];
        format!(r"{level} ([^|]*,)?({names})(,[^|]*)?\|([^{initial}][^|]*\|)*")
    });
    format!(r"\|({})$", grants.join("|"))
}

fn escaped(text: &str) -> String {
    text.chars().flat_map(|it| r"\.?*+{}()[]^$|".contains(it).then_some('\\').into_iter().chain([it])).collect()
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
