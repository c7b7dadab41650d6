//! Bindings for the in-memory store and for SPARQL endpoints.

use std::rc::Rc;

use js_sys::{Array, Uint8Array};
use oxrdf::Variable;
use wasm_bindgen::prelude::*;

use super::convert::{field, from_js, to_js};
use super::packed::{Packer, list_to_js};
use super::quads::{quads_to_js, read_rdf_with, send_warnings, warnings_for};
use super::task::{Host, Task};
use super::text::check_js_length;
use crate::rdf::{TermId, Terms};
use crate::store::{BoxFuture, Endpoint, EndpointOptions, MemoryStore, Request, Response, Solutions, Store, Transport};
use crate::{Error, Result};

/// A store of either kind. Clones share it, so a task that is running outlives the handle's disposal.
#[wasm_bindgen]
#[derive(Clone)]
pub struct StoreHandle(Kind);

#[derive(Clone)]
enum Kind {
    Memory(Rc<MemoryStore>),
    Endpoint(EndpointOptions),
}

impl StoreHandle {
    /// The store, for use within the task of `host`.
    pub fn connect(&self, host: &Host) -> Rc<dyn Store> {
        match &self.0 {
            Kind::Memory(store) => store.clone(),
            Kind::Endpoint(options) => Rc::new(Endpoint::new(options.clone(), host.clone())),
        }
    }

    fn in_memory(&self) -> Result<&MemoryStore> {
        match &self.0 {
            Kind::Memory(store) => Ok(store),
            Kind::Endpoint(_) => Err(Error::internal("an endpoint was taken for an in-memory store")),
        }
    }

    fn task<F: Future<Output = Result<JsValue>> + 'static>(&self, work: impl FnOnce(Rc<dyn Store>) -> F) -> Task {
        Task::new(|host| work(self.connect(&host)))
    }
}

#[wasm_bindgen]
impl StoreHandle {
    /// An empty store in memory.
    pub fn memory() -> Self {
        Self(Kind::Memory(Rc::default()))
    }

    /// A SPARQL endpoint. Its tasks need JavaScript to provide the effect `post`.
    pub fn endpoint(options: JsValue) -> Result<Self> {
        Ok(Self(Kind::Endpoint(from_js(options, "the endpoint's options")?)))
    }

    /// Adds a packed document to a store in memory.
    pub fn load(&self, document: &JsValue, graph: Option<String>) -> Result<()> {
        let store = self.in_memory()?;
        let mut warnings = warnings_for(document);
        let outcome = store.load_with(graph.as_deref(), |terms| {
            let read = read_rdf_with(terms, document, &mut warnings)?;
            if warnings.is_empty() { Ok(read) } else { Err(Error::invalid("the warnings have not been sent")) }
        });
        if warnings.is_empty() {
            return outcome;
        }
        // `onWarning` may use the store or throw. So it is called while the store is neither borrowed nor changed.
        send_warnings(document, &warnings.take())?;
        store.load_with(graph.as_deref(), |terms| read_rdf_with(terms, document, &mut warnings))
    }

    /// A store in memory as N-Quads.
    pub fn dump(&self) -> Result<String> {
        check_js_length(self.in_memory()?.dump())
    }

    /// A task that gives packed solutions.
    pub fn select(&self, query: String) -> Task {
        self.task(|store| async move { solutions_to_js(&store.select(&query).await?) })
    }

    /// A task that gives packed quads.
    pub fn construct(&self, query: String) -> Task {
        self.task(|store| async move {
            let mut terms = Terms::new();
            let quads: Vec<_> =
                store.construct(&query).await?.iter().map(|triple| terms.intern_triple(triple)).collect();
            quads_to_js(&terms, quads)
        })
    }

    /// A task that gives nothing.
    pub fn update(&self, update: String) -> Task {
        self.task(|store| async move { store.update(&update).await.map(|()| JsValue::NULL) })
    }
}

impl Transport for Host {
    fn post<'a>(&'a self, request: &'a Request<'a>) -> BoxFuture<'a, Result<Response>> {
        Box::pin(async move {
            let reply = self.perform("post", to_js(request)?).await?;
            Ok(Response {
                status: from_js(field(&reply, "status"), "the response's status")?,
                headers: from_js(field(&reply, "headers"), "the response's headers")?,
                body: field(&reply, "body").unchecked_into::<Uint8Array>().to_vec(),
            })
        })
    }
}

/// A table of terms, the variables, the number of rows, and each row's cells. The default graph stands for unbound.
fn solutions_to_js(solutions: &Solutions) -> Result<JsValue> {
    let mut terms = Terms::new();
    let cells = solutions.rows.iter().flatten();
    let ids: Vec<_> =
        cells.map(|cell| cell.as_ref().map_or(TermId::DEFAULT_GRAPH, |term| terms.intern_oxrdf(term))).collect();
    let variables: Array = solutions.variables.iter().map(Variable::as_str).map(JsValue::from_str).collect();
    let mut packer = Packer::new(&terms);
    let cells: Vec<u32> = ids.into_iter().map(|id| packer.term(id)).collect();
    packer.finish(&[
        ("variables", variables.into()),
        ("rows", solutions.rows.len().into()),
        ("cells", list_to_js(&cells)),
    ])
}
