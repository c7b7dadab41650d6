//! The front of the pipeline: from the text of a query to a checked and typed [`Query`](super::query::Query).

use super::Model;
use super::ontology::Ontology;
use super::schema::Schemas;

/// Gravsearch over one body of data: all that is needed to understand a query.
#[derive(Clone, Debug)]
pub struct Language {
    /// How the data is laid out.
    pub model: Model,
    /// The classes and properties.
    pub ontology: Ontology,
    /// The conversion of IRIs.
    pub schemas: Schemas,
}
