//! Takes the text of a query through the middle of the pipeline, and runs the result.

use oxrdf::NamedNode;
use recension::Result;
use recension::gravsearch::language::Language;
use recension::gravsearch::ontology::Ontology;
use recension::gravsearch::optimise::{PASSES, Pass, optimise};
use recension::gravsearch::prequery::{self, COUNT, Goal, Graphs, Prequery, Request, SEPARATOR};
use recension::gravsearch::schema::Schemas;
use recension::gravsearch::{Model, Options, Viewer, dialect, model};
use recension::sparql::Select;
use recension::store::{Dialect, LoadOptions, MemoryStore, Solutions, Store};

use crate::fixture;

pub const EVERYTHING: Goal = Goal::Page { offset: 0, limit: 100 };

/// A store, and the settings of a search in it.
pub struct Harness {
    pub store: MemoryStore,
    pub language: Language,
    pub viewer: Option<Viewer>,
    pub graphs: Option<Vec<NamedNode>>,
    pub project: Option<NamedNode>,
}

/// The herbarium, with nothing hidden.
pub fn herbarium() -> Harness {
    let documents = [(fixture::BASE, "urn:base"), (fixture::ONTOLOGY, "urn:ontology"), (fixture::DATA, "urn:data")];
    Harness::new(Model::Knora, &documents.map(|(text, graph)| (text, Some(graph))))
}

/// A query for `?it` in the simple schema. `rest` is what follows the word `WHERE`.
pub fn simple(rest: &str) -> String {
    fixture::simple(&for_it(rest))
}

/// The same in the complex schema.
pub fn complex(rest: &str) -> String {
    fixture::complex(&for_it(rest))
}

fn for_it(rest: &str) -> String {
    format!(
        "PREFIX simple: <http://api.knora.org/ontology/knora-api/simple/v2#> PREFIX foaf: <http://xmlns.com/foaf/0.1/>
         PREFIX data: <http://rdfh.ch/0ABC/> PREFIX taxon: <http://rdfh.ch/lists/0ABC/> PREFIX : <http://example.org/>
         CONSTRUCT {{ ?it api:isMainResource true }} WHERE {rest}"
    )
}

/// `query` with more statements in its `CONSTRUCT`.
pub fn constructing(statements: &str, query: &str) -> String {
    query.replacen("isMainResource true", &format!("isMainResource true . {statements}"), 1)
}

pub fn iri(text: &str) -> NamedNode {
    NamedNode::new(text).unwrap()
}

/// What follows the last `/` or `#`.
pub fn short(iri: &str) -> &str {
    iri.rsplit(['/', '#']).next().unwrap()
}

impl Harness {
    pub fn new(model: Model, documents: &[(&str, Option<&str>)]) -> Self {
        let store = MemoryStore::new();
        for &(text, graph) in documents {
            store.load(text, LoadOptions { graph, ..LoadOptions::default() }).unwrap();
        }
        let ontology =
            Ontology::from_triples(pollster::block_on(store.construct(&Ontology::query().to_string())).unwrap());
        let language = Language { model, ontology, schemas: Schemas::new(&Options::default().api_host) };
        Self { store, language, viewer: None, graphs: None, project: None }
    }

    /// Changes the data. The update may use `kb:`, `herb:` and IRIs relative to the herbarium's.
    pub fn update(&self, update: &str) {
        let update = format!(
            "BASE <http://rdfh.ch/0ABC/> PREFIX kb: <http://www.knora.org/ontology/knora-base#>
             PREFIX herb: <http://www.knora.org/ontology/0ABC/herb#> {update}"
        );
        pollster::block_on(self.store.update(&update)).unwrap();
    }

    pub fn prequery(&self, text: &str, goal: Goal, passes: &[Pass]) -> Result<Prequery> {
        let query = self.language.read(text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        let model = model::matching(self.language.model, self.viewer.as_ref());
        let graphs = Graphs::new(self.graphs.as_deref(), &*model);
        let request = Request { model: &*model, graphs, project: self.project.clone(), goal };
        Ok(optimise(prequery::build(&query, &self.language.ontology, &request)?, &self.language.ontology, passes))
    }

    pub fn sparql(&self, prequery: &Prequery) -> Select {
        dialect::select(prequery, &self.language.ontology, Dialect::Generic)
    }

    pub fn run(&self, select: &Select) -> Solutions {
        pollster::block_on(self.store.select(&select.to_string())).unwrap_or_else(|error| panic!("{error}\n{select}"))
    }

    /// The short names of the main resources on one page, in order.
    pub fn page(&self, text: &str, goal: Goal, passes: &[Pass]) -> String {
        let rows = self.run(&self.sparql(&self.prequery(text, goal, passes).unwrap()));
        rows.iter().map(|row| short(row.text("it").unwrap())).collect::<Vec<_>>().join(" ")
    }

    /// Asserts that the query finds just `expected`, in that order, with and without optimisation, and counts as many.
    #[track_caller]
    pub fn finds(&self, text: &str, expected: &str) {
        let sparql = |goal| self.sparql(&self.prequery(text, goal, PASSES).unwrap());
        assert_eq!(self.page(text, EVERYTHING, PASSES), expected, "\n{}", sparql(EVERYTHING));
        assert_eq!(self.page(text, EVERYTHING, &[]), expected, "without optimisation\n{text}");
        let counted = self.run(&sparql(Goal::Count));
        let count = counted.iter().next().and_then(|row| row.text(COUNT));
        assert_eq!(count, Some(&*expected.split_whitespace().count().to_string()), "the count\n{text}");
    }

    /// For each main resource, `name: dependent resources / values`.
    pub fn cells(&self, text: &str) -> Vec<String> {
        let prequery = self.prequery(text, EVERYTHING, PASSES).unwrap();
        let rows = self.run(&self.sparql(&prequery));
        let describe = |row: recension::store::Row<'_>| {
            let [resources, values] = [&prequery.columns.resources, &prequery.columns.values].map(|columns| {
                let pieces = columns.iter().flat_map(|column| row.text(column.as_str()).unwrap().split(SEPARATOR));
                let mut names: Vec<_> = pieces.filter(|piece| !piece.is_empty()).map(short).collect();
                names.sort_unstable();
                names.join(" ")
            });
            format!("{}: {resources} / {values}", short(row.text("it").unwrap()))
        };
        rows.iter().map(describe).collect()
    }
}
