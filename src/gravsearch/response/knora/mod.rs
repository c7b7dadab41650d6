//! The result tree for Knora data: fetch the page, drop what the user may not see, then nest.

mod ark;
mod content;
mod hidden_changes;
mod markup;
mod nest;
mod stored;
mod timestamp;
mod visible;

use super::Resource;
use super::facts::Facts;
use crate::Result;
use crate::gravsearch::main_query::knora as main_query;
use crate::gravsearch::prequery::Graphs;
use crate::gravsearch::query::Query;
use crate::gravsearch::rows::{PageEntry, distinct};
use crate::gravsearch::{Markup, Permissions, dialect};
use crate::sparql::Construct;
use crate::store::{Dialect, Store};
use hidden_changes::Replacements;
pub(in crate::gravsearch) use markup::Mappings;
use visible::Reader;
pub(in crate::gravsearch) use visible::View;

/// Answers one request on Knora data.
pub(in crate::gravsearch) struct KnoraResponder<'a> {
    pub query: &'a Query,
    pub graphs: &'a Graphs,
    pub dialect: Dialect,
    pub mappings: &'a Mappings,
    pub markup: Markup,
    pub view: View<'a>,
}

impl KnoraResponder<'_> {
    pub fn main_query(&self, entries: &[PageEntry<'_>]) -> String {
        self.print(main_query::build(self.query, entries, self.markup, self.hides_changes()))
    }

    /// The main resources that the user may see, in order, each with all that is nested in it.
    pub async fn resources(&self, store: &dyn Store, entries: &[PageEntry<'_>]) -> Result<Vec<Resource>> {
        let triples = store.construct(&self.main_query(entries)).await?;
        let facts = Facts::of(&triples);
        let (resources, values) = (main_query::resources(self.query, entries), main_query::values(entries));
        let used = distinct(values.iter().filter_map(|iri| markup::mapping_of(facts.about_iri(iri))));
        let mappings = self.mappings.including(&used, store).await?;
        let dates = self.masked_dates(store, &facts, &resources, &values).await?;
        let reader = Reader { view: self.view, facts: &facts, mappings: &mappings, dates: &dates };
        nest::page(&reader.read(&resources, &values)?, entries)
    }

    /// Whether dates have to be masked where they would reveal a change that the user may not see.
    fn hides_changes(&self) -> bool {
        self.view.options.permissions == Permissions::Strict && !self.view.viewer.sees_everything
    }

    /// The dates to show in place of those that would reveal a hidden change. It costs a request only if there are any.
    async fn masked_dates<'a>(
        &self,
        store: &dyn Store,
        page: &Facts<'a>,
        resources: &[&'a str],
        values: &[&'a str],
    ) -> Result<Replacements<'a>> {
        let viewer = self.view.viewer;
        let leaks = if self.hides_changes() { hidden_changes::leaks(page, resources, values, viewer) } else { vec![] };
        if leaks.is_empty() {
            return Ok(Replacements::new());
        }
        let query = main_query::all_changes(&distinct(leaks.iter().map(|date| date.resource)));
        let changes = store.construct(&self.print(query)).await?;
        Ok(hidden_changes::replacements(leaks, page, &Facts::of(&changes), viewer))
    }

    fn print(&self, query: Construct) -> String {
        Construct { patterns: dialect::restrict(query.patterns, self.graphs, self.dialect), ..query }.to_string()
    }
}
