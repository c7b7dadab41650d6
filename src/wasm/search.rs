//! Gravsearch for JavaScript.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use oxrdf::{BlankNode, Literal, NamedNode, NamedOrBlankNode, Term, Triple};
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use super::convert::{field, from_js, object, to_js};
use super::quads::read_rdf;
use super::store::StoreHandle;
use super::task::Task;
use crate::gravsearch::{Compiled, Options, Page, Request, Search, User};
use crate::rdf::Terms;
use crate::store::Solutions;
use crate::{Error, Result};

/// A search. It can be used once a task from `refresh` has ended.
#[wasm_bindgen]
pub struct SearchHandle {
    options: Options,
    ontologies: Option<Rc<[Triple]>>,
    /// How many refreshes have begun.
    refreshes_started: Cell<u64>,
    latest: Rc<RefCell<Latest>>,
}

/// The search from the newest refresh that has finished. Refreshes can overlap, and a slow, older one must not replace
/// a newer one. A request keeps the search that it began with.
#[derive(Default)]
struct Latest {
    refresh: u64,
    search: Option<Rc<Search>>,
}

#[wasm_bindgen]
impl SearchHandle {
    /// Checks the options, and parses the packed `ontologies` if there are any.
    #[wasm_bindgen(constructor)]
    pub fn new(options: &JsValue, ontologies: Option<Vec<JsValue>>) -> Result<SearchHandle> {
        Ok(Self {
            options: read_options(options)?,
            ontologies: ontologies.as_deref().map(read_ontologies).transpose()?,
            refreshes_started: Cell::new(0),
            latest: Rc::default(),
        })
    }

    /// Reads what the search keeps of the store. If that fails, what was read before stays in use.
    pub fn refresh(&self, store: &StoreHandle) -> Result<Task> {
        let (store, options, ontologies) = (store.clone(), self.options.clone(), self.ontologies.clone());
        let (latest, refresh) = (Rc::clone(&self.latest), self.refreshes_started.get() + 1);
        self.refreshes_started.set(refresh);
        Ok(Task::new(move |host| async move {
            let search = Search::open(&*store.connect(&host), options, ontologies.as_deref()).await?;
            if refresh > latest.borrow().refresh {
                latest.replace(Latest { refresh, search: Some(Rc::new(search)) });
            }
            Ok(JsValue::UNDEFINED)
        }))
    }

    /// `{ schema, mainResource, types, variables, diagnostics }`, as JSON text, which crosses faster than objects.
    pub fn inspect(&self, query: &str) -> Result<String> {
        to_json(&self.search()?.inspect(query))
    }

    /// `{ from, to, declareAt, fields }`, or `undefined` if nothing fits. `fields` has seven texts for each
    /// completion, each ended by a NUL: hundreds of objects would take longer to cross than to find.
    pub fn complete(&self, query: &str, offset: usize) -> Result<JsValue> {
        let search = self.search()?;
        let completions = search.complete(query, offset);
        let Some(first) = completions.first() else { return Ok(JsValue::UNDEFINED) };
        let (mut fields, mut declare_at) = (String::with_capacity(completions.len() * 256), 0);
        for it in &completions {
            let line = it.declaration.as_ref().map(|(at, line)| {
                declare_at = *at;
                line.as_str()
            });
            let (label, insert, kind) = (Some(&*it.label), Some(&*it.insert), Some(it.kind.as_str()));
            for text in [label, kind, insert, it.iri.as_deref(), it.detail, it.documentation, line] {
                fields.push_str(text.unwrap_or_default());
                fields.push('\0');
            }
        }
        let (from, to) = (first.from.into(), first.to.into());
        Ok(object(&[("from", from), ("to", to), ("declareAt", declare_at.into()), ("fields", fields.into())]))
    }

    /// `{ prequery, columns }`
    pub fn compile(&self, query: &str, request: &JsValue) -> Result<JsValue> {
        let search = self.search()?;
        let compiled = compiled(&search, query, request)?;
        let columns: Vec<_> = compiled.columns().into_iter().map(|column| column.into_string()).collect();
        Ok(object(&[("prequery", compiled.prequery().into()), ("columns", to_js(&columns)?)]))
    }

    /// The main query for `rows`, which hold the text of each column that `compile` named.
    #[wasm_bindgen(js_name = mainQuery)]
    pub fn main_query(&self, query: &str, request: &JsValue, rows: JsValue) -> Result<String> {
        let search = self.search()?;
        let compiled = compiled(&search, query, request)?;
        let rows: Vec<Vec<Option<String>>> = from_js(rows, "the rows")?;
        let cell = |text: Option<String>| text.map(|text| Term::from(Literal::from(text)));
        let rows = rows.into_iter().map(|row| row.into_iter().map(cell).collect()).collect();
        Ok(compiled.main_query(&Solutions { variables: compiled.columns(), rows }))
    }

    /// Gives `{ resources, jsonLd, mayHaveMoreResults, number }`, the first two as JSON text.
    pub fn run(&self, store: &StoreHandle, query: String, request: &JsValue) -> Result<Task> {
        self.page(store, query, request, |page| page.to_json_ld().to_string().into())
    }

    /// Gives the same as `run`, without the work of writing `jsonLd`.
    pub fn resources(&self, store: &StoreHandle, query: String, request: &JsValue) -> Result<Task> {
        self.page(store, query, request, |_| JsValue::UNDEFINED)
    }

    /// Gives a number.
    pub fn count(&self, store: &StoreHandle, query: String, request: &JsValue) -> Result<Task> {
        let (store, search, request) = (store.clone(), self.search()?, read_request(request)?);
        Ok(Task::new(|host| async move {
            Ok((search.count(&*store.connect(&host), &query, &request).await? as f64).into())
        }))
    }
}

/// The ontologies and lists that a page refers to. Each method gives JSON text.
#[wasm_bindgen]
impl SearchHandle {
    /// The ontology `iri`.
    pub fn ontology(&self, iri: &str, options: &JsValue) -> Result<String> {
        let language: Option<String> = option(options, "language")?;
        let all_languages = option(options, "allLanguages")?.unwrap_or(false);
        Ok(self.search()?.ontology(iri, language.as_deref(), all_languages)?.to_string())
    }

    /// The list whose root is `iri` if `is_whole` is set, and otherwise only the node `iri`.
    pub fn list(&self, store: &StoreHandle, iri: String, is_whole: bool, options: &JsValue) -> Result<Task> {
        let (store, search, iri) = (store.clone(), self.search()?, parse_iri(iri, "the list node")?);
        let language: Option<String> = option(options, "language")?;
        Ok(Task::new(move |host| async move {
            let (store, iri, language) = (store.connect(&host), iri.as_ref(), language.as_deref());
            let document = match is_whole {
                true => search.list(&*store, iri, language).await?,
                false => search.list_node(&*store, iri, language).await?,
            };
            Ok(document.to_string().into())
        }))
    }
}

impl SearchHandle {
    fn page(
        &self,
        store: &StoreHandle,
        query: String,
        request: &JsValue,
        json_ld: fn(&Page) -> JsValue,
    ) -> Result<Task> {
        let (store, search, request) = (store.clone(), self.search()?, read_request(request)?);
        Ok(Task::new(move |host| async move {
            let page = search.run(&*store.connect(&host), &query, &request).await?;
            Ok(object(&[
                ("resources", to_json(&page.resources)?.into()),
                ("jsonLd", json_ld(&page)),
                ("mayHaveMoreResults", page.may_have_more_results.into()),
                ("number", (page.number as f64).into()),
            ]))
        }))
    }

    fn search(&self) -> Result<Rc<Search>> {
        self.latest.borrow().search.clone().ok_or_else(|| Error::internal("the search is not open yet"))
    }
}

fn compiled<'a>(search: &'a Search, query: &str, request: &JsValue) -> Result<Compiled<'a>> {
    match option(request, "count")? {
        Some(true) => search.compile_count(query, &read_request(request)?),
        _ => search.compile(query, &read_request(request)?),
    }
}

fn to_json(value: &impl serde::Serialize) -> Result<String> {
    serde_json::to_string(value).map_err(|error| Error::internal(error.to_string()))
}

fn read_ontologies(documents: &[JsValue]) -> Result<Rc<[Triple]>> {
    let mut triples = vec![];
    for (index, document) in documents.iter().enumerate() {
        let mut terms = Terms::default();
        let document = read_rdf(&mut terms, document)?;
        triples.extend(document.quads.iter().map(|quad| scope_blank_nodes(terms.triple_ref(quad).into_owned(), index)));
    }
    Ok(triples.into())
}

/// Prefixes the blank nodes of `triple` with the number of its document, so that those of two documents cannot clash.
fn scope_blank_nodes(mut triple: Triple, document: usize) -> Triple {
    let rename = |blank: &mut BlankNode| *blank = BlankNode::new_unchecked(format!("d{document}_{}", blank.as_str()));
    if let NamedOrBlankNode::BlankNode(blank) = &mut triple.subject {
        rename(blank);
    }
    if let Term::BlankNode(blank) = &mut triple.object {
        rename(blank);
    }
    triple
}

fn read_options(options: &JsValue) -> Result<Options> {
    let defaults = Options::default();
    let ark_naan = match field(options, "arkNaan").as_f64() {
        Some(_) => option::<u32>(options, "arkNaan")?.map(|number| number.to_string()),
        None => option(options, "arkNaan")?,
    };
    Ok(Options {
        model: option(options, "model")?.unwrap_or(defaults.model),
        graphs: iris(options, "graphs")?,
        permissions: option(options, "permissions")?.unwrap_or(defaults.permissions),
        page_size: option(options, "pageSize")?.unwrap_or(defaults.page_size),
        optimise: option(options, "optimise")?.unwrap_or(defaults.optimise),
        api_host: option(options, "apiHost")?.unwrap_or(defaults.api_host),
        ark_resolver: option(options, "arkResolver")?.unwrap_or(defaults.ark_resolver),
        ark_naan: ark_naan.unwrap_or(defaults.ark_naan),
        iiif_base: option(options, "iiifBase")?.unwrap_or(defaults.iiif_base),
    })
}

fn read_request(request: &JsValue) -> Result<Request> {
    let user = Some(field(request, "user")).filter(|user| !user.is_undefined() && !user.is_null());
    Ok(Request {
        user: user.as_ref().map(read_user).transpose()?,
        schema: option(request, "schema")?.unwrap_or_default(),
        markup: option(request, "markup")?.unwrap_or_default(),
        rendering: option(request, "rendering")?.unwrap_or_default(),
        page: option(request, "page")?,
        limit_to_project: iri(request, "limitToProject")?,
    })
}

fn read_user(user: &JsValue) -> Result<User> {
    Ok(User {
        iri: iri(user, "iri")?
            .ok_or_else(|| Error::invalid("a user needs an iri; leave `user` out to be anonymous"))?,
        groups: iris(user, "groups")?.unwrap_or_default(),
        projects: iris(user, "projects")?.unwrap_or_default(),
        admin_of: iris(user, "adminOf")?.unwrap_or_default(),
        system_admin: option(user, "systemAdmin")?.unwrap_or(false),
        language: option(user, "language")?,
    })
}

/// `options[name]`, read on its own so that an error can name it.
fn option<T: DeserializeOwned>(options: &JsValue, name: &str) -> Result<Option<T>> {
    from_js(field(options, name), name)
}

fn iri(options: &JsValue, name: &str) -> Result<Option<NamedNode>> {
    option(options, name)?.map(|text| parse_iri(text, name)).transpose()
}

fn iris(options: &JsValue, name: &str) -> Result<Option<Vec<NamedNode>>> {
    let texts: Option<Vec<String>> = option(options, name)?;
    texts.map(|texts| texts.into_iter().map(|text| parse_iri(text, name)).collect()).transpose()
}

fn parse_iri(text: String, name: &str) -> Result<NamedNode> {
    NamedNode::new(&text)
        .map_err(|error| Error::invalid(format!("cannot read {name}: {text:?} is not an IRI: {error}")))
}
