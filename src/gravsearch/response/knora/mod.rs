//! The result tree for Knora data: fetch the page, drop what the user may not see, then nest.

mod ark;
mod content;
mod dates;
mod markup;
mod nest;
mod stamp;
mod visible;

use super::facts::Facts;
use super::{Resource, Responder, Style};
use crate::Result;
use crate::gravsearch::directory::Directory;
use crate::gravsearch::main_query::knora as main_query;
use crate::gravsearch::prequery::Graphs;
use crate::gravsearch::query::Query;
use crate::gravsearch::rows::{Hit, distinct};
use crate::gravsearch::schema::{Schema, Schemas};
use crate::gravsearch::{Markup, Options, Permissions, Viewer, dialect};
use crate::sparql::Construct;
use crate::store::{BoxFuture, Dialect, Store};
pub(in crate::gravsearch) use markup::Mappings;

/// Answers one request on Knora data.
pub(in crate::gravsearch) struct KnoraResponder<'a> {
    pub query: &'a Query,
    pub graphs: &'a Graphs,
    pub dialect: Dialect,
    pub options: &'a Options,
    pub directory: &'a Directory,
    pub mappings: &'a Mappings,
    pub schemas: &'a Schemas,
    pub schema: Schema,
    pub markup: Markup,
    pub viewer: &'a Viewer,
    pub language: Option<&'a str>,
}

impl KnoraResponder<'_> {
    /// Whether a date must not tell of a change to something that the user may not see.
    fn hides_changes(&self) -> bool {
        self.options.permissions == Permissions::Strict && !self.viewer.sees_everything
    }

    fn print(&self, query: Construct) -> String {
        Construct { patterns: dialect::restrict(query.patterns, self.graphs, self.dialect), ..query }.to_string()
    }
}

impl Responder for KnoraResponder<'_> {
    fn main_query(&self, hits: &[Hit<'_>]) -> String {
        self.print(main_query::build(self.query, hits, self.markup, self.hides_changes()))
    }

    fn resources<'a>(&'a self, store: &'a dyn Store, hits: &'a [Hit<'a>]) -> BoxFuture<'a, Result<Vec<Resource>>> {
        Box::pin(async move {
            let triples = store.construct(&self.main_query(hits)).await?;
            let facts = Facts::of(&triples);
            let (resources, values) = (main_query::resources(self.query, hits), main_query::values(hits));
            let used = distinct(values.iter().filter_map(|iri| markup::mapping_of(facts.about_iri(iri))));
            let mappings = self.mappings.including(&used, store).await?;
            let dates = dates::replacements(self, store, &facts, &resources, &values).await?;
            nest::page(&visible::Visible::read(self, &facts, &mappings, &dates, &resources, &values)?, hits)
        })
    }

    fn style(&self) -> Style {
        Style::Knora(self.schemas.clone(), self.schema)
    }
}
