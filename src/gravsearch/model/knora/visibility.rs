//! Whether a [`Viewer`] may see a resource or value, as a condition that the store evaluates.

use oxrdf::NamedNode;

use super::patterns::exists;
use crate::gravsearch::prequery::generated;
use crate::gravsearch::vocab::kb;
use crate::gravsearch::{Level, Membership, Scope, Viewer};
use crate::sparql::{Expression, Node};

/// Matches a well-formed permission literal that has been wrapped in `|`. The closing `|` also keeps Java's `$` from
/// accepting a final line feed.
const WELL_FORMED: &str = r"^\|((RV|V|M|D|CR) [^| \t\n\r]*\|)+$";

/// `viewer` has some permission on `node`, which is `resource` or a value of it.
///
/// It nests no `EXISTS` in another and uses no captures of a regular expression, as Virtuoso fails on either.
pub(super) fn visible(node: &Node, resource: &Node, viewer: &Viewer) -> Expression {
    // Commas separate the groups in a permission literal, so a group with a comma in its IRI is granted nothing.
    let memberships = viewer.memberships.chunk_by(|a, b| a.group == b.group).filter(|run| !run[0].group.contains(','));
    let mut by_scope: Vec<(Option<Expression>, Vec<&str>)> = Vec::new();
    for run in memberships {
        let scope = in_scope(node, resource, run);
        match by_scope.iter_mut().find(|(known, _)| *known == scope) {
            Some((_, groups)) => groups.push(&run[0].group),
            None => by_scope.push((scope, vec![&run[0].group])),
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
    let bar = || Expression::string("|");
    let delimited = || Expression::Call("CONCAT", vec![bar(), Expression::call("STR", &literal), bar()]);
    let tests = [&grant_regex(groups), WELL_FORMED]
        .map(|regex| Expression::Call("REGEX", vec![delimited(), Expression::string(regex)]));
    exists((node, kb::HAS_PERMISSIONS, literal), [Expression::And(tests.into())])
}

/// The regular expression for a grant to one of `groups` that no later grant of the same level replaces. Not every
/// store has lookahead or backreferences, so each level gets its own alternative. The levels all differ in their first
/// letter.
fn grant_regex(groups: &[&str]) -> String {
    let names = groups.iter().map(|group| escape_regex(group)).collect::<Vec<_>>().join("|");
    let grants = Level::ALL
        .map(Level::as_str)
        .map(|level| [level, " ([^|]*,)?(", &names, r")(,[^|]*)?\|([^", &level[..1], r"][^|]*\|)*"].concat());
    [r"\|(", &grants.join("|"), ")$"].concat()
}

fn escape_regex(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if matches!(c, '\\' | '.' | '?' | '*' | '+' | '{' | '}' | '(' | ')' | '[' | ']' | '^' | '$' | '|') {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// One of the `memberships` of a group applies to `node`. `None` if one always does.
fn in_scope(node: &Node, resource: &Node, memberships: &[Membership]) -> Option<Expression> {
    let (mut alternatives, mut projects) = (Vec::new(), Vec::new());
    for membership in memberships {
        match &membership.scope {
            Scope::Everywhere => return None,
            Scope::Project(project) => projects.push(project),
            Scope::CreatedBy(user) => alternatives.push(exists((node, kb::ATTACHED_TO_USER, user), [])),
        }
    }
    if !projects.is_empty() {
        alternatives.push(in_projects(resource, projects.into_iter()));
    }
    Some(Expression::Or(alternatives))
}

fn in_projects<'a>(resource: &Node, projects: impl Iterator<Item = &'a NamedNode>) -> Expression {
    let project = generated("project");
    let is_listed = Expression::one_of(&project, projects);
    exists((resource, kb::ATTACHED_TO_PROJECT, project), [is_listed])
}
