//! The main query for Knora data. The prequery has named every resource and value, so it repeats no condition.

use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{NamedNode, NamedNodeRef};

use crate::gravsearch::Markup;
use crate::gravsearch::query::{Query, StatementKind};
use crate::gravsearch::rows::{PageEntry, distinct};
use crate::gravsearch::vocab::kb;
use crate::sparql::{Construct, Expression, Node, Pattern, Triple, var};

/// What is fetched of each resource. Its other triples are values and links, which come only if they matched.
const RESOURCE_METADATA: [NamedNodeRef<'_>; 9] = [
    rdf::TYPE,
    rdfs::LABEL,
    kb::IS_DELETED,
    kb::ATTACHED_TO_PROJECT,
    kb::ATTACHED_TO_USER,
    kb::HAS_PERMISSIONS,
    kb::CREATION_DATE,
    kb::LAST_MODIFICATION_DATE,
    kb::HAS_RESOURCE_AUTHORSHIP,
];

/// The triples of a value that are not part of its content.
const NOT_CONTENT: [NamedNodeRef<'_>; 2] = [kb::VALUE_HAS_STANDOFF, kb::PREVIOUS_VALUE];

/// The properties that say when a value was changed, and who may see it.
const CHANGE_METADATA: [NamedNodeRef<'_>; 5] =
    [kb::VALUE_CREATION_DATE, kb::DELETE_DATE, kb::HAS_PERMISSIONS, kb::ATTACHED_TO_USER, rdf::OBJECT];

/// The main and dependent resources of a page: those in its rows, and those that CONSTRUCT names by IRI.
pub(in crate::gravsearch) fn resources<'a>(query: &'a Query, page: &[PageEntry<'a>]) -> Vec<&'a str> {
    let ends = query.construct.iter().flat_map(|statement| {
        [Some(&statement.subject), (statement.kind == StatementKind::Link).then_some(&statement.object)]
    });
    let named = ends.filter_map(|end| if let Some(Node::Iri(iri)) = end { Some(iri.as_str()) } else { None });
    distinct(named.chain(page.iter().flat_map(|entry| entry.resources.iter().copied().chain([entry.main]))))
}

/// The values and link values of a page.
pub(in crate::gravsearch) fn values<'a>(page: &[PageEntry<'a>]) -> Vec<&'a str> {
    distinct(page.iter().flat_map(|entry| entry.values.iter().copied()))
}

/// Which values of a resource to fetch the dates and permissions of.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Changes {
    /// Those that may have set its modification date, or the date of one of its standoff links.
    BehindDates,
    All,
}

/// Fetches the dates and permissions of every value of `resources`, and the targets of the link tags in their texts.
pub(in crate::gravsearch) fn all_changes(resources: &[&str]) -> Construct {
    let (mut template, mut branches) = change_branches(resources, Changes::All);
    template.push(Triple::new(var("text"), kb::STANDOFF_TAG_HAS_LINK, var("mentioned")));
    branches.push(vec![
        values_of("source", resources),
        Pattern::triple(var("source"), var("textProperty"), var("text")),
        Pattern::triple(var("text"), kb::VALUE_HAS_STANDOFF, var("tag")),
        Pattern::triple(var("tag"), kb::STANDOFF_TAG_HAS_LINK, var("mentioned")),
    ]);
    Construct { template, patterns: vec![Pattern::Union(branches)], ..Construct::default() }
}

/// The template and the branches for `which` changes of the modified `resources`, and for what those link to.
fn change_branches(resources: &[&str], which: Changes) -> (Vec<Triple>, Vec<Vec<Pattern>>) {
    let owned = Triple::new(var("owner"), var("property"), var("change"));
    let mut changed = vec![
        values_of("owner", resources),
        Pattern::triple(var("owner"), kb::LAST_MODIFICATION_DATE, var("modified")),
        Pattern::Triple(owned.clone()),
        Pattern::triple(var("change"), kb::VALUE_CREATION_DATE, var("created")),
    ];
    let mut filters = Vec::new();
    if which == Changes::BehindDates {
        let is_deleted = Expression::Exists(vec![Pattern::triple(var("change"), kb::DELETE_DATE, var("deleted"))]);
        let is_last = Expression::equal(var("created"), var("modified"));
        let is_date_of_link = Expression::Exists(vec![
            Pattern::triple(var("owner"), kb::HAS_STANDOFF_LINK_TO_VALUE, var("link")),
            Pattern::triple(var("link"), kb::VALUE_CREATION_DATE, var("created")),
        ]);
        filters.push(Pattern::Filter(Expression::Or(vec![is_last, is_deleted, is_date_of_link])));
    }
    let own = Triple::new(var("change"), var("changeProperty"), var("changeObject"));
    let is_wanted = Pattern::Filter(Expression::one_of(var("changeProperty"), CHANGE_METADATA));
    let values = [changed.clone(), vec![Pattern::Triple(own.clone()), is_wanted], filters.clone()].concat();

    let linked = Triple::new(var("target"), var("targetProperty"), var("targetObject"));
    changed.extend([Pattern::triple(var("change"), rdf::OBJECT, var("target")), Pattern::Triple(linked.clone())]);
    changed.push(Pattern::Filter(Expression::one_of(var("targetProperty"), RESOURCE_METADATA)));
    (vec![owned, own, linked], vec![values, [changed, filters].concat()])
}

fn values_of(name: &str, iris: &[&str]) -> Pattern {
    Pattern::values(var(name), iris.iter().copied().map(NamedNode::new_unchecked))
}

/// The main query: a union in which every branch starts from a list of IRIs, so that no store has to scan.
/// `with_changes` adds what is needed to tell whether a date reveals a hidden change.
pub(in crate::gravsearch) fn build(
    query: &Query,
    page: &[PageEntry<'_>],
    markup: Markup,
    with_changes: bool,
) -> Construct {
    let fetched = Triple::new(var("s"), var("p"), var("o"));
    let fetch = || Pattern::Triple(fetched.clone());

    let is_metadata = Pattern::Filter(Expression::one_of(var("p"), RESOURCE_METADATA));
    let resources = resources(query, page);
    let mut branches = vec![vec![values_of("s", &resources), fetch(), is_metadata]];
    let mut template = vec![fetched.clone()];
    if with_changes {
        let (triples, alternatives) = change_branches(&resources, Changes::BehindDates);
        template.extend(triples);
        branches.extend(alternatives);
    }

    let values = values(page);
    if !values.is_empty() {
        let owners = vec![values_of("o", &values), fetch()];
        let contents =
            vec![values_of("s", &values), fetch(), Pattern::Filter(!Expression::one_of(var("p"), NOT_CONTENT))];
        let label = Triple::new(var("listNode"), rdfs::LABEL, var("label"));
        let list_labels = vec![
            values_of("value", &values),
            Pattern::triple(var("value"), kb::VALUE_HAS_LIST_NODE, var("listNode")),
            Pattern::Triple(label.clone()),
        ];
        branches.extend([owners, contents, list_labels]);
        template.push(label);
        if markup == Markup::Xml {
            let tag = Triple::new(var("text"), kb::VALUE_HAS_STANDOFF, var("s"));
            branches.push(vec![values_of("text", &values), Pattern::Triple(tag.clone()), fetch()]);
            template.push(tag);
        }
    }
    Construct { template, patterns: vec![Pattern::Union(branches)], ..Construct::default() }
}
