//! Keeps dates from revealing when a hidden value or link was changed.
//!
//! When a value changes, DSP-API copies the time to the resource's modification date, and to the standoff links that
//! the change affects. If the user may not see that change, the time of the last visible change is shown instead.

use hashbrown::HashMap;
use oxrdf::vocab::rdf;
use oxrdf::{NamedNodeRef, TermRef};

use super::timestamp::Timestamp;
use crate::gravsearch::Viewer;
use crate::gravsearch::response::facts::{Description, Facts};
use crate::gravsearch::vocab::kb;

/// The date to show in place of the stored one, by resource or link value. A resource has `None` if the user can see no
/// change since its creation.
pub(super) type Replacements<'a> = HashMap<&'a str, Option<Timestamp>>;

/// A date that a change to a value of `resource` has set.
pub(super) struct DerivedDate<'a> {
    pub resource: &'a str,
    /// The standoff link value that has this date, or `None` for the resource's modification date.
    link: Option<&'a str>,
    time: Timestamp,
}

/// The last thing that happened to one value.
struct Change<'f> {
    value: Description<'f, 'f>,
    time: Timestamp,
    is_visible: bool,
}

/// The dates of `resources`, and of their standoff links among the sorted `values`, that would reveal a hidden change.
pub(super) fn leaks<'a>(
    page: &Facts<'a>,
    resources: &[&'a str],
    values: &[&'a str],
    viewer: &Viewer,
) -> Vec<DerivedDate<'a>> {
    let mut leaks = Vec::new();
    for &resource in resources.iter().filter(|iri| is_visible(page.about_iri(iri), viewer)) {
        let hidden: Vec<_> = changes(page, resource, page, viewer).filter(|change| !change.is_visible).collect();
        let is_hidden = |date: &DerivedDate<'_>| hidden.iter().any(|change| change.time == date.time);
        leaks.extend(derived_dates(page, resource, values).into_iter().filter(is_hidden));
    }
    leaks
}

/// What to show in place of each of the `leaks`. `all` has every change to the values of their resources.
pub(super) fn replacements<'a>(
    leaks: Vec<DerivedDate<'a>>,
    page: &Facts<'a>,
    all: &Facts<'_>,
    viewer: &Viewer,
) -> Replacements<'a> {
    let mut replacements = Replacements::new();
    for DerivedDate { resource, link, time } in leaks {
        let created = date(page.about_iri(resource), kb::CREATION_DATE);
        let target = link.and_then(|link| page.about_iri(link).text(rdf::OBJECT));
        let is_cause = |change: &Change<'_>| {
            target.is_none_or(|target| change.value.texts(kb::STANDOFF_TAG_HAS_LINK).any(|it| it == target))
        };
        let last = changes(page, resource, all, viewer)
            .filter(|change| change.is_visible && is_cause(change))
            .map(|change| change.time)
            .filter(|&other| Some(other) > created && other <= time)
            .reduce(|last, other| if other > last { other } else { last });
        replacements.insert(link.unwrap_or(resource), last.or(link.and(created)));
    }
    replacements
}

/// The modification date of `resource`, and the dates of its standoff links among `values`, if they follow its creation.
fn derived_dates<'a>(page: &Facts<'a>, resource: &'a str, values: &[&'a str]) -> Vec<DerivedDate<'a>> {
    let about = page.about_iri(resource);
    let links = about.texts(kb::HAS_STANDOFF_LINK_TO_VALUE).filter(|link| values.binary_search(link).is_ok());
    let of_links = links.map(|link| (Some(link), date(page.about_iri(link), kb::VALUE_CREATION_DATE)));
    let dates = of_links.chain([(None, date(about, kb::LAST_MODIFICATION_DATE))]);
    let created = date(about, kb::CREATION_DATE);
    let later = dates.filter(|&(_, time)| time > created);
    later.filter_map(|(link, time)| Some(DerivedDate { resource, link, time: time? })).collect()
}

/// The changes to the values of `resource` that `facts` record. Standoff links are left out, because they change only
/// when a text does.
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

fn date(about: Description<'_, '_>, property: NamedNodeRef<'static>) -> Option<Timestamp> {
    about.text(property).and_then(Timestamp::parse)
}
