//! The search index of a dataset, which JavaScript holds, and `solrIndex`.

use js_sys::Array;
use oxrdf::NamedNode;
use wasm_bindgen::prelude::*;

use super::read_document;
use super::results::{array, description_to_js, written_to_js};
use crate::Result;
use crate::rdf::{Document, Terms};
use crate::revision::{Dataset, LiveRecord, SearchIndex, SolrIndex};
use crate::store::BoxFuture;
use crate::wasm::convert::{field, from_js};
use crate::wasm::quads::read_rdf;
use crate::wasm::store::StoreHandle;
use crate::wasm::task::{Host, Task};

/// Calls the index in JavaScript, through the task's effects `put` and `remove`.
impl SearchIndex for Host {
    fn put<'a>(&'a self, records: &'a [LiveRecord]) -> BoxFuture<'a, Result<()>> {
        let to_js = |record: &LiveRecord| description_to_js(&record.iri, &record.triples, Some(&record.version));
        Box::pin(async move {
            self.perform("put", records.iter().map(to_js).collect::<Result<Array>>()?.into()).await.map(drop)
        })
    }

    fn remove<'a>(&'a self, records: &'a [NamedNode]) -> BoxFuture<'a, Result<()>> {
        let iris: Array = records.iter().map(NamedNode::as_str).map(JsValue::from_str).collect();
        Box::pin(async move { self.perform("remove", iris.into()).await.map(drop) })
    }
}

/// Starts to synchronise the index with `records`. With `only_removals`, the live ones are left as they are.
#[wasm_bindgen]
pub fn reindex(store: &StoreHandle, dataset: String, records: JsValue, only_removals: bool) -> Result<Task> {
    let records: Vec<String> = from_js(records, "the records")?;
    let store = store.clone();
    Ok(Task::new(|host| async move {
        let store = store.connect(&host);
        let dataset = Dataset::open(&*store, &host, &dataset)?;
        let records: Vec<_> = records.iter().map(String::as_str).collect();
        let done =
            if only_removals { dataset.unindex(&host, &records).await } else { dataset.reindex(&host, &records).await };
        done.map(|()| JsValue::NULL)
    }))
}

/// Starts a create in `searchindex` mode.
#[wasm_bindgen(js_name = createInIndex)]
pub fn create_in_index(store: &StoreHandle, dataset: String, document: &JsValue, max_records: usize) -> Result<Task> {
    let (terms, Document { quads, .. }) = read_document(document, "WS-CRUD-CREATE-301")?;
    let store = store.clone();
    Ok(Task::new(|host| async move {
        let store = store.connect(&host);
        let dataset = Dataset::open(&*store, &host, &dataset)?.with_max_records(max_records);
        let written = dataset.create_in_index(&host, &terms, &quads).await?;
        Ok(array(written, written_to_js))
    }))
}

/// Starts to put `records` into Solr. The task needs the effect `post`.
#[wasm_bindgen(js_name = solrPut)]
pub fn solr_put(options: JsValue, records: &Array) -> Result<Task> {
    let options = from_js(options, "Solr's options")?;
    let records: Vec<_> = records.iter().map(|record| read_record(&record)).collect::<Result<_>>()?;
    Ok(Task::new(|host| async move { SolrIndex::new(options, host).put(&records).await.map(|()| JsValue::NULL) }))
}

/// Starts to remove `records` from Solr. The task needs the effect `post`.
#[wasm_bindgen(js_name = solrRemove)]
pub fn solr_remove(options: JsValue, records: &Array) -> Result<Task> {
    let options = from_js(options, "Solr's options")?;
    let records: Vec<_> = records.iter().map(read_iri).collect::<Result<_>>()?;
    Ok(Task::new(|host| async move { SolrIndex::new(options, host).remove(&records).await.map(|()| JsValue::NULL) }))
}

fn read_record(record: &JsValue) -> Result<LiveRecord> {
    let mut terms = Terms::new();
    let quads = read_rdf(&mut terms, &field(record, "quads"))?.quads;
    Ok(LiveRecord {
        iri: read_iri(field(record, "iri"))?,
        triples: quads.iter().map(|quad| terms.triple_ref(quad).into_owned()).collect(),
        version: from_js(field(record, "version"), "a record's version")?,
    })
}

/// To Solr an IRI is only a key, so it need not be checked.
fn read_iri(iri: JsValue) -> Result<NamedNode> {
    from_js::<String>(iri, "a record's IRI").map(NamedNode::new_unchecked)
}
