//! What a search is set up with, and what each request adds to that.

use oxrdf::NamedNode;
use serde::Deserialize;

use super::User;
use super::schema::Schema;

/// How data is laid out in the store.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Model {
    /// DSP-API's data, with its value objects, deletion flags and permissions.
    #[default]
    Knora,
    /// Ordinary triples, where a property points straight at its literal or resource.
    Rdf,
}

/// When permissions are applied.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Permissions {
    /// While matching: the answer is what it would be if hidden data did not exist.
    #[default]
    Strict,
    /// After paging, as in DSP-API: pages may be short, and matches and counts reveal hidden data.
    Dsp,
}

/// How a response in the complex schema shows text that has markup.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Markup {
    /// As an XML document.
    #[default]
    Xml,
    /// As plain text: the markup stays in the store.
    Standoff,
}

/// How the nodes of a page's JSON-LD are arranged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Rendering {
    /// Values and dependent resources are nested in their main resources.
    #[default]
    Hierarchical,
    /// Every node is at the top level, the main resources first.
    Flat,
}

/// The settings of a search. The defaults are those of a local DSP-API.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    /// How data is laid out.
    pub model: Model,
    /// The graphs to search. `None` is every graph except revision history.
    pub graphs: Option<Vec<NamedNode>>,
    /// When permissions are applied.
    pub permissions: Permissions,
    /// The number of main resources on a full page.
    pub page_size: u32,
    /// Whether the [passes](super::optimise::PASSES) are applied. They change the speed, and never the answer.
    pub optimise: bool,
    /// Where project ontologies have their IRIs, such as `http://0.0.0.0:3333`.
    pub api_host: String,
    /// The base of ARK URLs.
    pub ark_resolver: String,
    /// The number of the authority that assigns the ARKs.
    pub ark_naan: String,
    /// The base of file URLs.
    pub iiif_base: String,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            model: Model::default(),
            graphs: None,
            permissions: Permissions::default(),
            page_size: 25,
            optimise: true,
            api_host: "http://0.0.0.0:3333".into(),
            ark_resolver: "http://0.0.0.0:3336".into(),
            ark_naan: "72163".into(),
            iiif_base: "http://0.0.0.0:1024".into(),
        }
    }
}

/// Who is asking, and for which part of the answer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Request {
    /// The user. `None` is anonymous.
    pub user: Option<User>,
    /// The schema of the response, whatever that of the query.
    pub schema: Schema,
    /// How text with markup is shown.
    pub markup: Markup,
    /// How the JSON-LD is arranged.
    pub rendering: Rendering,
    /// The page, from 0. It takes the place of the query's `OFFSET`.
    pub page: Option<u32>,
    /// Finds only main resources of this project.
    pub limit_to_project: Option<NamedNode>,
}
