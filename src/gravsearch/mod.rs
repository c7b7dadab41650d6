//! Gravsearch: paged, permission-aware search, written as a SPARQL `CONSTRUCT` query.
//!
//! [`Search`] takes a query through these stages, each a function from one immutable value to the next:
//!
//! | Stage | Gives |
//! |---|---|
//! | [`language`]: parse, check, [`types`](language::types) | a [`query::Query`] in the internal [`schema`] |
//! | [`prequery`] | the conditions, for any store, as the data [`model`] has them |
//! | [`optimise`] | the same, in an order that is quick to run |
//! | [`dialect`] | the SPARQL that finds one page of main resources |
//! | main query | the SPARQL that fetches what `CONSTRUCT` asks for about them |
//! | [`response`]: permissions, nesting | a [`Page`] of typed resources, and its JSON-LD |
//!
//! ```
//! use recension::gravsearch::{Model, Options, Request, Search};
//! use recension::store::{LoadOptions, MemoryStore};
//!
//! # pollster::block_on(async {
//! let store = MemoryStore::new();
//! store.load("<urn:algae> <urn:year> 1843 . <urn:ferns> <urn:year> 1853 .", LoadOptions::default())?;
//!
//! let search = Search::open(&store, Options { model: Model::Rdf, ..Options::default() }, None).await?;
//! let query = "PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#>
//!     CONSTRUCT { ?book api:isMainResource true } WHERE { ?book <urn:year> ?year FILTER(?year > 1850) }";
//! let page = search.run(&store, query, &Request::default()).await?;
//! assert_eq!(page.resources[0].iri, "urn:ferns");
//! # Ok::<_, recension::Error>(()) }).unwrap();
//! ```

mod analysis;
mod catalogue;
pub mod complete;
pub mod date;
mod definitions;
pub mod diagnostic;
pub mod dialect;
mod directory;
pub mod language;
mod main_query;
pub mod model;
mod nearest;
pub mod ontology;
pub mod optimise;
mod options;
mod permissions;
pub mod prequery;
pub mod query;
pub mod response;
mod rows;
pub mod schema;
mod search;
mod syntax;
pub mod text;
pub mod value_type;
pub mod vocab;

pub use options::{Markup, Model, Options, Permissions, Rendering, Request};
pub use permissions::{Level, Membership, Protection, Scope, User, Viewer};
pub use response::Page;
pub use search::{Compiled, Search};
