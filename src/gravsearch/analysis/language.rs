//! What the stages of analysis know besides the query itself.

use crate::gravsearch::Model;
use crate::gravsearch::ontology::Ontology;
use crate::gravsearch::schema::Schemas;

/// Gravsearch over one body of data: all that is needed to understand a query.
///
/// ```
/// # use recension::gravsearch::{Model, language::Language, ontology::Ontology, schema::Schemas};
/// let language = Language { model: Model::Rdf, ontology: Ontology::default(), schemas: Schemas::new("localhost") };
/// let query = language.read(
///     "PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#>
///      CONSTRUCT { ?fern api:isMainResource true } WHERE { ?fern a <urn:Fern> } OFFSET 2",
/// )?;
/// assert_eq!((query.main_resource.as_str(), query.page), ("fern", 2));
/// # Ok::<(), recension::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Language {
    /// How the data is laid out.
    pub model: Model,
    /// The classes and properties.
    pub ontology: Ontology,
    /// The conversion of IRIs.
    pub schemas: Schemas,
}
