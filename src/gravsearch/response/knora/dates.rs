//! Keeps dates from telling when a hidden value or link was changed.
//!
//! DSP-API gives the time of each change to a value to its resource too, and to the standoff links that the change adds
//! to or takes from. Where that change is hidden, the time of the last visible one takes its place.

use hashbrown::HashMap;
use oxrdf::vocab::rdf;
use oxrdf::{NamedNodeRef, TermRef};

use super::KnoraResponder;
use super::stamp::Stamp;
use crate::Result;
use crate::gravsearch::Viewer;
use crate::gravsearch::main_query::knora as main_query;
use crate::gravsearch::response::facts::{Description, Facts};
use crate::gravsearch::rows::distinct;
use crate::gravsearch::vocab::kb;
use crate::store::Store;

/// The date to show in place of the stored one, by resource or link value. A resource has `None` if the user can see no
/// change since its creation.
pub(super) type Replacements<'a> = HashMap<&'a str, Option<Stamp>>;

/// A date that a change to a value of `resource` has set.
struct Derived<'a> {
    resource: &'a str,
    /// The standoff link value whose date it is. Without one, it is the resource's.
    link: Option<&'a str>,
    time: Stamp,
}

/// The last thing that happened to one value.
struct Change<'f> {
    value: Description<'f, 'f>,
    time: Stamp,
    is_visible: bool,
}

/// The dates for those `resources` and sorted `values` whose own is that of a hidden change. Only if there are any does
/// it cost a request.
pub(super) async fn replacements<'a>(
    responder: &KnoraResponder<'_>,
    store: &dyn Store,
    page: &Facts<'a>,
    resources: &[&'a str],
    values: &[&'a str],
) -> Result<Replacements<'a>> {
    let viewer = responder.viewer;
    let mut telling = Vec::new();
    for &resource in resources.iter().filter(|iri| responder.hides_changes() && is_visible(page.about_iri(iri), viewer))
    {
        let hidden: Vec<_> = changes(page, resource, page, viewer).filter(|change| !change.is_visible).collect();
        let is_hidden = |date: &Derived<'_>| hidden.iter().any(|change| change.time == date.time);
        telling.extend(derived(page, resource, values).into_iter().filter(is_hidden));
    }
    if telling.is_empty() {
        return Ok(Replacements::new());
    }
    let query = main_query::all_changes(&distinct(telling.iter().map(|date| date.resource)));
    let triples = store.construct(&responder.print(query)).await?;
    let all = Facts::of(&triples);
    let mut replacements = Replacements::new();
    for Derived { resource, link, time } in telling {
        let created = date(page.about_iri(resource), kb::CREATION_DATE);
        let target = link.and_then(|link| page.about_iri(link).text(rdf::OBJECT));
        let is_cause = |change: &Change<'_>| {
            target.is_none_or(|target| change.value.texts(kb::STANDOFF_TAG_HAS_LINK).any(|it| it == target))
        };
        let last = changes(page, resource, &all, viewer)
            .filter(|change| change.is_visible && is_cause(change))
            .map(|change| change.time)
            .filter(|&other| Some(other) > created && other <= time)
            .reduce(|last, other| if other > last { other } else { last });
        replacements.insert(link.unwrap_or(resource), last.or(link.and(created)));
    }
    Ok(replacements)
}

/// The modification date of `resource`, and the dates of its standoff links among `values`, if they follow its creation.
fn derived<'a>(page: &Facts<'a>, resource: &'a str, values: &[&'a str]) -> Vec<Derived<'a>> {
    let about = page.about_iri(resource);
    let links = about.texts(kb::HAS_STANDOFF_LINK_TO_VALUE).filter(|link| values.binary_search(link).is_ok());
    let of_links = links.map(|link| (Some(link), date(page.about_iri(link), kb::VALUE_CREATION_DATE)));
    let dates = of_links.chain([(None, date(about, kb::LAST_MODIFICATION_DATE))]);
    let created = date(about, kb::CREATION_DATE);
    let later = dates.filter(|&(_, time)| time > created);
    later.filter_map(|(link, time)| Some(Derived { resource, link, time: time? })).collect()
}

/// The changes that `facts` have of a resource of the `page`. A standoff link changes only with a text, so it has none.
fn changes<'f>(
    page: &'f Facts<'f>,
    resource: &'f str,
    facts: &'f Facts<'f>,
    viewer: &'f Viewer,
) -> impl Iterator<Item = Change<'f>> {
    let project = page.about_iri(resource).text(kb::ATTACHED_TO_PROJECT).unwrap_or_default();
    let owned = facts.about_iri(resource).0.iter().filter(|(property, _)| *property != kb::HAS_STANDOFF_LINK_TO_VALUE);
    owned.filter_map(move |&(_, value): &(_, TermRef<'f>)| {
        let value = facts.about(value);
        let created = date(value, kb::VALUE_CREATION_DATE)?;
        let is_visible = viewer.level(value.protection(project)).is_some()
            && value.objects(rdf::OBJECT).all(|target| is_visible(facts.about(target), viewer));
        Some(Change { value, time: date(value, kb::DELETE_DATE).unwrap_or(created), is_visible })
    })
}

fn is_visible(resource: Description<'_, '_>, viewer: &Viewer) -> bool {
    resource.text(kb::ATTACHED_TO_PROJECT).is_some_and(|project| viewer.level(resource.protection(project)).is_some())
}

fn date(about: Description<'_, '_>, property: NamedNodeRef<'static>) -> Option<Stamp> {
    about.text(property).and_then(Stamp::parse)
}
