//! The facade, which takes a query through every stage.

mod vocabulary;

use std::sync::OnceLock;

use oxrdf::{Triple, Variable};

use super::analysis::inspection::Inspection;
use super::analysis::{Language, Reading};
use super::catalogue::Catalogue;
use super::complete::{Completer, Completion};
use super::definitions::Definitions;
use super::diagnostic::Diagnostic;
use super::dialect::TextIndex;
use super::directory::Directory;
use super::prequery::{self, Goal, Graphs, Prequery};
use super::query::Query;
use super::response::{KnoraResponder, Mappings, Page, RdfResponder, Style, View};
use super::schema::{Schema, Schemas};
use super::{Markup, Model, Options, Permissions, Request, Viewer, dialect, model, optimise, rows};
use crate::store::{Dialect, Solutions, Store};
use crate::{Error, Result};

/// Gravsearch over one store. Any number of requests may share it. Open another to see changed ontologies or groups.
#[derive(Clone, Debug)]
pub struct Search {
    options: Options,
    language: Language,
    completer: Completer,
    definitions: Definitions,
    directory: Directory,
    mappings: Mappings,
    graphs: Graphs,
    dialect: Dialect,
    /// The kind of index that text queries are sent to.
    text_index: Option<TextIndex>,
    /// Set once the store has shown that it has that index.
    has_text_index: OnceLock<()>,
}

impl Search {
    /// Reads from `store`, in one request, what every page needs: the ontologies, projects, groups and XML mappings.
    ///
    /// The triples of `ontologies` take the place of the store's, except for the built-in ones that they lack.
    pub async fn open(store: &dyn Store, options: Options, ontologies: Option<&[Triple]>) -> Result<Self> {
        if options.page_size == 0 {
            return Err(Error::invalid("the page size must be at least 1"));
        }
        let matching = model::matching(options.model, None);
        let Catalogue { ontology, definitions, directory, mappings } =
            Catalogue::read(store, options.model, ontologies).await?;
        Ok(Self {
            language: Language { model: options.model, ontology, schemas: Schemas::new(&options.api_host) },
            completer: Completer::default(),
            definitions,
            directory,
            mappings,
            graphs: Graphs::new(options.graphs.as_deref(), &*matching),
            dialect: store.dialect(),
            text_index: TextIndex::of(store.dialect()).filter(|_| matching.is_indexed()),
            has_text_index: OnceLock::new(),
            options,
        })
    }

    /// The schema, the types and the diagnostics of a query.
    pub fn inspect(&self, query: &str) -> Inspection {
        let mut analysis = self.language.analyse_for(query, self.reading());
        let refusal = analysis.query.as_ref().and_then(needs_index).filter(|_| self.text_index.is_none());
        analysis.diagnostics.extend(refusal.cloned());
        Inspection::new(query, analysis)
    }

    /// What can be typed at `offset`, in UTF-16 units, of a query that may be unfinished. The best comes first.
    pub fn complete(&self, query: &str, offset: usize) -> Vec<Completion<'_>> {
        self.completer.complete(&self.language, query, offset)
    }

    /// The SPARQL for one page.
    pub fn compile(&self, query: &str, request: &Request) -> Result<Compiled<'_>> {
        let query = self.read(query, self.reading())?;
        let page = request.page.map_or(query.page, u64::from);
        let limit = self.options.page_size.into();
        self.compile_for(Query { page, ..query }, request, Goal::Page { offset: page.saturating_mul(limit), limit })
    }

    /// The SPARQL for the number of main resources.
    pub fn compile_count(&self, query: &str, request: &Request) -> Result<Compiled<'_>> {
        self.compile_for(self.read(query, Reading { is_count: true, ..self.reading() })?, request, Goal::Count)
    }

    /// One page of results, in two requests to `store`.
    pub async fn run(&self, store: &dyn Store, query: &str, request: &Request) -> Result<Page> {
        let compiled = self.compile(query, request)?;
        self.require_text_index(store, &compiled.query, query).await?;
        let rows = store.select(&compiled.prequery()).await?;
        let entries = rows::entries(&rows, &compiled.prequery.columns);
        let is_full = rows::page_length(&rows, &compiled.prequery.columns) >= self.options.page_size as usize;
        Ok(Page {
            resources: match self.options.model {
                _ if entries.is_empty() => vec![],
                Model::Knora => compiled.knora().resources(store, &entries).await?,
                Model::Rdf => compiled.rdf().resources(store, &entries).await?,
            },
            may_have_more_results: is_full,
            number: compiled.query.page,
            style: match self.options.model {
                Model::Knora => Style::Knora(self.language.schemas.clone(), request.schema),
                Model::Rdf => Style::Rdf,
            },
            rendering: request.rendering,
        })
    }

    /// The number of main resources on all pages together.
    pub async fn count(&self, store: &dyn Store, query: &str, request: &Request) -> Result<u64> {
        let compiled = self.compile_count(query, request)?;
        self.require_text_index(store, &compiled.query, query).await?;
        rows::count(&store.select(&compiled.prequery()).await?)
    }

    fn read(&self, text: &str, reading: Reading) -> Result<Query> {
        let query = self.language.read_for(text, reading)?;
        match needs_index(&query) {
            Some(refusal) if self.text_index.is_none() => Err(refusal.to_error(text)),
            _ => Ok(query),
        }
    }

    /// Fails if `query` can be answered only by a text index, and the store turns out to have none. Such a store would
    /// ignore the text query, and give too many results.
    async fn require_text_index(&self, store: &dyn Store, query: &Query, text: &str) -> Result<()> {
        let (Some(refusal), Some(index)) = (needs_index(query), self.text_index) else { return Ok(()) };
        if self.has_text_index.get().is_none() && store.select(&index.probe().to_string()).await?.rows.is_empty() {
            return Err(refusal.to_error(text));
        }
        self.has_text_index.get_or_init(|| ());
        Ok(())
    }

    fn reading(&self) -> Reading {
        Reading { dialect: self.dialect, is_count: false }
    }

    fn compile_for(&self, query: Query, request: &Request, goal: Goal) -> Result<Compiled<'_>> {
        let viewer = Viewer::new(request.user.as_ref(), |group| self.directory.project_of(group));
        let prequery = self.prequery(&query, request, &viewer, goal)?;
        let language = request.user.as_ref().and_then(|user| user.language.clone());
        let markup = if request.schema == Schema::Complex { request.markup } else { Markup::Standoff };
        Ok(Compiled { search: self, query, prequery, viewer, schema: request.schema, markup, language })
    }

    fn prequery(&self, query: &Query, request: &Request, viewer: &Viewer, goal: Goal) -> Result<Prequery> {
        let ontology = &self.language.ontology;
        let is_strict = self.options.permissions == Permissions::Strict;
        let matching = model::matching(self.options.model, is_strict.then_some(viewer));
        let request = prequery::Request {
            model: &*matching,
            graphs: self.graphs.clone(),
            project: request.limit_to_project.clone(),
            goal,
        };
        let passes = if self.options.optimise { optimise::PASSES } else { &[] };
        Ok(optimise::optimise(prequery::build(query, ontology, &request)?, ontology, passes))
    }
}

/// Why `query` cannot be run without a Lucene index, if that is so.
fn needs_index(query: &Query) -> Option<&Diagnostic> {
    query.block.all_filters().into_iter().find_map(|filter| filter.terms()?.needs_index())
}

/// A query, made into SPARQL for one request.
#[derive(Clone, Debug)]
pub struct Compiled<'a> {
    search: &'a Search,
    query: Query,
    prequery: Prequery,
    viewer: Viewer,
    schema: Schema,
    markup: Markup,
    language: Option<String>,
}

impl Compiled<'_> {
    /// The `SELECT` query for one page of main resources, or for their number.
    pub fn prequery(&self) -> String {
        dialect::select(&self.prequery, &self.search.language.ontology, self.search.dialect).to_string()
    }

    /// The columns of the prequery that the main query is made from.
    pub fn columns(&self) -> Vec<Variable> {
        let columns = &self.prequery.columns;
        [&columns.main].into_iter().chain(&columns.resources).chain(&columns.values).cloned().collect()
    }

    /// The query that fetches the page, given the prequery's answer.
    pub fn main_query(&self, rows: &Solutions) -> String {
        let entries = rows::entries(rows, &self.prequery.columns);
        match self.search.options.model {
            Model::Knora => self.knora().main_query(&entries),
            Model::Rdf => self.rdf().main_query(&entries),
        }
    }

    fn knora(&self) -> KnoraResponder<'_> {
        let Search { options, language: Language { schemas, .. }, directory, mappings, graphs, .. } = self.search;
        let language = self.language.as_deref();
        let view = View { viewer: &self.viewer, language, schema: self.schema, schemas, options, directory };
        KnoraResponder { query: &self.query, graphs, dialect: self.search.dialect, mappings, markup: self.markup, view }
    }

    fn rdf(&self) -> RdfResponder<'_> {
        let (ontology, language) = (&self.search.language.ontology, self.language.as_deref());
        RdfResponder { prequery: &self.prequery, ontology, dialect: self.search.dialect, language }
    }
}
