//! The main query for Knora data. The prequery has named every resource and value, so it repeats no condition.

use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{NamedNode, NamedNodeRef};

use super::is_one_of;
use crate::gravsearch::Markup;
use crate::gravsearch::query::{Query, StatementKind};
use crate::gravsearch::rows::{Hit, distinct};
use crate::gravsearch::vocab::kb;
use crate::sparql::{Construct, Node, Pattern, Triple, var};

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
const UNSHOWN: [NamedNodeRef<'_>; 2] = [kb::VALUE_HAS_STANDOFF, kb::PREVIOUS_VALUE];

/// The main and dependent resources of a page: those in its rows, and those that CONSTRUCT names by IRI.
pub(in crate::gravsearch) fn resources<'a>(query: &'a Query, hits: &[Hit<'a>]) -> Vec<&'a str> {
    let ends = query.construct.iter().flat_map(|statement| {
        [Some(&statement.subject), (statement.kind == StatementKind::Link).then_some(&statement.object)]
    });
    let named = ends.filter_map(|end| if let Some(Node::Iri(iri)) = end { Some(iri.as_str()) } else { None });
    distinct(named.chain(hits.iter().flat_map(|hit| hit.resources.iter().copied().chain([hit.main]))))
}

/// The values and link values of a page.
pub(in crate::gravsearch) fn values<'a>(hits: &[Hit<'a>]) -> Vec<&'a str> {
    distinct(hits.iter().flat_map(|hit| hit.values.iter().copied()))
}

/// A union whose every branch starts from a list of IRIs, so that no store has a reason to scan.
pub(in crate::gravsearch) fn build(query: &Query, hits: &[Hit<'_>], markup: Markup) -> Construct {
    let fetched = Triple::new(var("s"), var("p"), var("o"));
    let fetch = || Pattern::Triple(fetched.clone());
    let listed = |name, iris: &[&str]| Pattern::values(var(name), iris.iter().copied().map(NamedNode::new_unchecked));

    let is_metadata = Pattern::Filter(is_one_of(var("p"), &RESOURCE_METADATA));
    let mut branches = vec![vec![listed("s", &resources(query, hits)), fetch(), is_metadata]];
    let mut template = vec![fetched.clone()];

    let values = values(hits);
    if !values.is_empty() {
        let owners = vec![listed("o", &values), fetch()];
        let contents = vec![listed("s", &values), fetch(), Pattern::Filter(!is_one_of(var("p"), &UNSHOWN))];
        let label = Triple::new(var("listNode"), rdfs::LABEL, var("label"));
        let list_labels = vec![
            listed("value", &values),
            Pattern::triple(var("value"), kb::VALUE_HAS_LIST_NODE, var("listNode")),
            Pattern::Triple(label.clone()),
        ];
        branches.extend([owners, contents, list_labels]);
        template.push(label);
        if markup == Markup::Xml {
            let tag = Triple::new(var("text"), kb::VALUE_HAS_STANDOFF, var("s"));
            branches.push(vec![listed("text", &values), Pattern::Triple(tag.clone()), fetch()]);
            template.push(tag);
        }
    }
    Construct { template, patterns: vec![Pattern::Union(branches)], ..Construct::default() }
}
