//! Who may see what: Knora's permission literals, and the groups that a user belongs to.
//!
//! A [`Viewer`] is a user reduced to what decides visibility. The prequery turns it into SPARQL in
//! strict mode, and the response asks it about each resource and value in either mode.

use oxrdf::NamedNode;
use serde::Serialize;

const UNKNOWN_USER: &str = "knora-admin:UnknownUser";
const KNOWN_USER: &str = "knora-admin:KnownUser";
const CREATOR: &str = "knora-admin:Creator";
const PROJECT_MEMBER: &str = "knora-admin:ProjectMember";
const BUILT_IN_PREFIX: &str = "knora-admin:";
const ANONYMOUS_USER: &str = "http://www.knora.org/ontology/knora-admin#AnonymousUser";
const SYSTEM_USER: &str = "http://www.knora.org/ontology/knora-admin#SystemUser";

/// White space makes a list of groups malformed. The prequery's regular expression has to agree, and stores differ on
/// what `\s` matches beyond these four.
const WHITESPACE: [char; 4] = [' ', '\t', '\n', '\r'];

/// Somebody who is logged in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct User {
    /// The user's IRI, which resources and values name as their creator.
    pub iri: NamedNode,
    /// The groups, defined by projects, that the user is in.
    pub groups: Vec<NamedNode>,
    /// The projects that the user is a member of.
    pub projects: Vec<NamedNode>,
    /// The projects in which the user may do everything.
    pub admin_of: Vec<NamedNode>,
    /// Whether the user may do everything everywhere.
    pub system_admin: bool,
    /// The language that the user prefers for labels.
    pub language: Option<String>,
}

impl User {
    /// A user who belongs to nothing.
    pub fn new(iri: NamedNode) -> Self {
        Self { iri, groups: vec![], projects: vec![], admin_of: vec![], system_admin: false, language: None }
    }
}

/// What a user may do with a resource or value. Each level includes those before it, and any of them makes it visible.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub enum Level {
    /// See it, with images reduced.
    #[serde(rename = "RV")]
    RestrictedView,
    /// See it.
    #[serde(rename = "V")]
    View,
    /// Change it.
    #[serde(rename = "M")]
    Modify,
    /// Delete it.
    #[serde(rename = "D")]
    Delete,
    /// Change its permissions.
    #[serde(rename = "CR")]
    ChangeRights,
}

impl Level {
    /// Every level, from the lowest.
    pub const ALL: [Self; 5] = [Self::RestrictedView, Self::View, Self::Modify, Self::Delete, Self::ChangeRights];

    /// The level as a permission literal writes it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::RestrictedView => "RV",
            Self::View => "V",
            Self::Modify => "M",
            Self::Delete => "D",
            Self::ChangeRights => "CR",
        }
    }
}

/// The resources and values for which a user counts as a member of a group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Scope {
    /// All of them.
    Everywhere,
    /// Those of one project. A value is in the project of its resource.
    Project(NamedNode),
    /// Those that one user created.
    CreatedBy(NamedNode),
}

/// A group whose grants apply to a user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Membership {
    /// The group, exactly as a permission literal writes it.
    pub group: String,
    /// Where its grants apply.
    pub scope: Scope,
}

/// What decides who may see one resource or value.
#[derive(Clone, Copy, Debug)]
pub struct Protection<'a> {
    /// Its `hasPermissions` literal.
    pub literal: &'a str,
    /// Its project.
    pub project: &'a str,
    /// The user who created it.
    pub creator: &'a str,
}

/// A user, or the anonymous user, as far as visibility goes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Viewer {
    /// Whether nothing is hidden.
    pub sees_everything: bool,
    /// The projects in which nothing is hidden.
    pub administers: Vec<NamedNode>,
    /// The groups whose grants make something visible. `UnknownUser` is among them for everybody.
    pub memberships: Vec<Membership>,
}

impl Viewer {
    /// The viewer for `user`. A group counts only within the project that `project_of` gives for it, or everywhere
    /// if the store does not say whose it is.
    pub fn new(user: Option<&User>, project_of: impl Fn(&NamedNode) -> Option<NamedNode>) -> Self {
        let membership = |group: &str, scope| Membership { group: group.to_owned(), scope };
        let mut memberships = vec![membership(UNKNOWN_USER, Scope::Everywhere)];
        let Some(user) = user.filter(|user| user.iri.as_str() != ANONYMOUS_USER) else {
            return Self { sees_everything: false, administers: vec![], memberships };
        };
        memberships.push(membership(KNOWN_USER, Scope::Everywhere));
        memberships.push(membership(CREATOR, Scope::CreatedBy(user.iri.clone())));
        // Grants to `ProjectAdmin` need no membership, since an administrator has every right in the project anyway.
        memberships.extend(user.projects.iter().map(|it| membership(PROJECT_MEMBER, Scope::Project(it.clone()))));
        // Membership of a built-in group follows from the user's other fields, so a claim to be in one is ignored.
        for group in user.groups.iter().filter(|group| !group.as_str().starts_with(BUILT_IN_PREFIX)) {
            memberships.push(membership(group.as_str(), project_of(group).map_or(Scope::Everywhere, Scope::Project)));
        }
        let sees_everything = user.system_admin || user.iri.as_str() == SYSTEM_USER;
        Self { sees_everything, administers: user.admin_of.clone(), memberships }
    }

    /// The viewer's level on a resource or value, or `None` if it is hidden.
    ///
    /// What is granted to `UnknownUser` counts only if the user's own groups are granted nothing.
    pub fn level(&self, object: Protection<'_>) -> Option<Level> {
        if self.sees_everything || self.administers.iter().any(|project| project.as_str() == object.project) {
            return Some(Level::ChangeRights);
        }
        let grants = Grants::parse(object.literal)?;
        let own = self.memberships.iter().filter(|it| it.group != UNKNOWN_USER && it.scope.covers(object));
        own.filter_map(|it| grants.highest_for(&it.group)).max().or_else(|| grants.highest_for(UNKNOWN_USER))
    }
}

impl Scope {
    fn covers(&self, object: Protection<'_>) -> bool {
        match self {
            Self::Everywhere => true,
            Self::Project(project) => project.as_str() == object.project,
            Self::CreatedBy(user) => user.as_str() == object.creator,
        }
    }
}

/// A permission literal: the comma-separated groups of each level.
struct Grants<'a>([Option<&'a str>; Level::ALL.len()]);

impl<'a> Grants<'a> {
    /// A malformed literal is `None`, and so grants nothing. Of two grants of one level, the last counts.
    fn parse(literal: &'a str) -> Option<Self> {
        let mut grants = [None; Level::ALL.len()];
        for grant in literal.split('|') {
            let (level, groups) = grant.split_once(' ').filter(|(_, groups)| !groups.contains(WHITESPACE))?;
            grants[Level::ALL.iter().position(|known| known.as_str() == level)?] = Some(groups);
        }
        Some(Self(grants))
    }

    fn highest_for(&self, group: &str) -> Option<Level> {
        let names_group = |groups: &Option<&str>| groups.is_some_and(|groups| groups.split(',').any(|it| it == group));
        self.0.iter().rposition(names_group).map(|index| Level::ALL[index])
    }
}

#[cfg(test)]
mod tests {
    use super::Level::*;
    use super::*;

    fn iri(name: &str) -> NamedNode {
        NamedNode::new_unchecked(format!("urn:{name}"))
    }

    /// The level of `user` on something that `urn:creator` made in `urn:p`. `urn:other-group` is of another project.
    fn level(user: Option<&User>, literal: &str) -> Option<Level> {
        let project_of = |group: &NamedNode| Some(iri(if *group == iri("other-group") { "q" } else { "p" }));
        Viewer::new(user, project_of).level(Protection { literal, project: "urn:p", creator: "urn:creator" })
    }

    #[test]
    fn the_anonymous_level_is_only_a_fallback() {
        let outsider = User::new(iri("u"));
        let member = User { projects: vec![iri("p")], ..outsider.clone() };
        let levels = |literal| [None, Some(&outsider), Some(&member)].map(|user| level(user, literal));
        assert_eq!(levels("M knora-admin:ProjectMember|V knora-admin:UnknownUser"), [View, View, Modify].map(Some));
        assert_eq!(levels("V knora-admin:KnownUser"), [None, Some(View), Some(View)]);
        assert_eq!(
            levels("V knora-admin:UnknownUser|RV knora-admin:KnownUser"),
            [View, RestrictedView, RestrictedView].map(Some)
        );
    }

    #[test]
    fn administrators_see_everything_only_in_their_project() {
        let admin_of = |project| User { admin_of: vec![iri(project)], ..User::new(iri("u")) };
        assert_eq!(level(Some(&admin_of("p")), "V knora-admin:Creator"), Some(ChangeRights));
        assert_eq!(level(Some(&admin_of("q")), "CR knora-admin:ProjectAdmin"), None);
        assert_eq!(level(Some(&User { system_admin: true, ..User::new(iri("u")) }), ""), Some(ChangeRights));
    }

    #[test]
    fn only_the_creator_is_the_creator() {
        assert_eq!(level(Some(&User::new(iri("creator"))), "D knora-admin:Creator"), Some(Delete));
        assert_eq!(level(Some(&User::new(iri("u"))), "D knora-admin:Creator"), None);
    }

    #[test]
    fn a_group_matches_whole_and_only_in_its_project() {
        let user = User { groups: vec![iri("group"), iri("other-group")], ..User::new(iri("u")) };
        assert_eq!(level(Some(&user), "V urn:x,urn:group"), Some(View));
        assert_eq!(level(Some(&user), "V urn:group-2"), None);
        assert_eq!(level(Some(&user), "V urn:other-group"), None);
    }

    #[test]
    fn naming_a_built_in_group_makes_nobody_its_member() {
        let user = User { groups: vec![NamedNode::new_unchecked(PROJECT_MEMBER)], ..User::new(iri("u")) };
        let protection =
            Protection { literal: "V knora-admin:ProjectMember", project: "urn:p", creator: "urn:creator" };
        assert_eq!(Viewer::new(Some(&user), |_| None).level(protection), None);
    }

    #[test]
    fn the_anonymous_user_is_not_logged_in() {
        let anonymous = User::new(NamedNode::new_unchecked(ANONYMOUS_USER));
        assert_eq!(level(Some(&anonymous), "V knora-admin:KnownUser"), None);
    }

    #[test]
    fn a_repeated_level_replaces_the_earlier_grant() {
        assert_eq!(level(None, "V knora-admin:UnknownUser|V knora-admin:KnownUser"), None);
    }

    #[test]
    fn a_malformed_literal_grants_nothing() {
        for literal in
            ["", "V", "X knora-admin:UnknownUser", "V knora-admin:UnknownUser|", "V  knora-admin:UnknownUser"]
        {
            assert_eq!(level(None, literal), None, "{literal}");
        }
    }
}
