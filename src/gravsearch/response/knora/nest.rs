//! Nests resources exactly as DSP-API does, since its clients depend on the shape.

use hashbrown::{HashMap, HashSet};

use super::visible::{Attached, Visible};
use crate::Result;
use crate::gravsearch::response::budget::Budget;
use crate::gravsearch::response::{Content, IncomingLink, Resource};
use crate::gravsearch::rows::PageEntry;

/// Nothing is nested in a resource that lies deeper than this.
const MAX_DEPTH: u32 = 15;
const OUTGOING_DEPTH: u32 = 2;
const INCOMING_DEPTH: u32 = 1;

/// The tree of each visible main resource.
pub(super) fn page(visible: &Visible<'_>, entries: &[PageEntry<'_>]) -> Result<Vec<Resource>> {
    let mains = entries.iter().map(|entry| entry.main).collect();
    let budget = Budget::new(entries.iter().map(|entry| 1 + entry.resources.len() + entry.values.len()).sum());
    let tree = |entry: &PageEntry<'_>| {
        let main = visible.resources.get(entry.main)?;
        Some(Nesting::new(visible, entry, &mains, &budget).resource(main, 0, &mut vec![]))
    };
    entries.iter().filter_map(tree).collect()
}

/// The visible values in the row of one main resource.
struct Nesting<'a> {
    resources: &'a HashMap<&'a str, Resource>,
    by_owner: HashMap<&'a str, Vec<&'a Attached<'a>>>,
    by_target: HashMap<&'a str, Vec<&'a Attached<'a>>>,
    mains: &'a HashSet<&'a str>,
    budget: &'a Budget,
}

impl<'a> Nesting<'a> {
    fn new(visible: &'a Visible<'a>, entry: &PageEntry<'_>, mains: &'a HashSet<&'a str>, budget: &'a Budget) -> Self {
        let mut values: Vec<_> = entry.values.iter().filter_map(|&iri| visible.values.get(iri)).flatten().collect();
        values.sort_by_key(|attached| attached.position);
        let (mut by_owner, mut by_target) = (HashMap::<_, Vec<_>>::new(), HashMap::<_, Vec<_>>::new());
        for attached in values {
            by_owner.entry(attached.owner).or_default().push(attached);
            if let Some(target) = attached.target() {
                by_target.entry(target).or_default().push(attached);
            }
        }
        Self { resources: &visible.resources, by_owner, by_target, mains, budget }
    }

    /// `bare` with its values and incoming links. `path` holds the resources that it is nested in.
    fn resource(&self, bare: &'a Resource, depth: u32, path: &mut Vec<&'a str>) -> Result<Resource> {
        let mut resource = bare.clone();
        path.push(&bare.iri);
        for attached in self.by_owner.get(bare.iri.as_str()).into_iter().flatten() {
            self.budget.spend()?;
            let mut value = attached.value.clone();
            if let Content::Link { value: iri, target } = &mut value.content
                && let Some(nested) = self.nestable(iri, depth, path)
            {
                *target = Some(Box::new(self.resource(nested, depth + OUTGOING_DEPTH, path)?));
            }
            resource.properties.entry(attached.property.clone()).or_default().push(value);
        }
        for link in self.by_target.get(bare.iri.as_str()).into_iter().flatten() {
            if let Some(source) = self.nestable(link.owner, depth, path) {
                resource.incoming.push(IncomingLink {
                    property: link.property.clone(),
                    source: self.resource(source, depth + INCOMING_DEPTH, path)?,
                    metadata: link.value.metadata.clone(),
                });
            }
        }
        path.pop();
        Ok(resource)
    }

    /// The resource `iri`, unless it is on the path, is a main resource of the page, or was not fetched.
    fn nestable(&self, iri: &str, depth: u32, path: &[&str]) -> Option<&'a Resource> {
        let is_nested = depth <= MAX_DEPTH && !path.contains(&iri) && !self.mains.contains(iri);
        self.resources.get(iri).filter(|_| is_nested)
    }
}
