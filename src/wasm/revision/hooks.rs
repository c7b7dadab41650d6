//! The application's functions, as effects that `js/revision/hooks.ts` provides.

use js_sys::Array;
use oxrdf::NamedNode;
use wasm_bindgen::prelude::*;

use super::results::{array, changed_record_to_js, description_to_js, iris_to_js};
use crate::revision::{ChangedRecord, Gate, LiveEdit, Monitor, PlannedWrite, Progress, Validator};
use crate::store::BoxFuture;
use crate::wasm::convert::{from_js, object};
use crate::wasm::task::Host;
use crate::{Problem, Result};

impl Monitor for Host {
    fn report(&self, Progress { phase, done, total }: Progress) -> BoxFuture<'_, Result<()>> {
        let progress = object(&[("phase", phase.as_str().into()), ("done", done.into()), ("total", total.into())]);
        Box::pin(async move { self.perform("progress", progress).await.map(drop) })
    }
}

impl Gate for Host {
    fn admit<'a>(&'a self, write: &'a PlannedWrite) -> BoxFuture<'a, Result<()>> {
        let records = write.records.iter().map(|record| ChangedRecord { revision: None, ..record.clone() }).collect();
        let proposal = write.proposal.as_ref().map(|iri| {
            let performer = write.authors.first().map(NamedNode::as_str);
            object(&[
                ("iri", iri.as_str().into()),
                ("performer", performer.into()),
                ("authors", iris_to_js(&write.authors)),
            ])
        });
        let write = object(&[("records", array(records, changed_record_to_js)), ("proposal", proposal.into())]);
        Box::pin(async move { self.perform("beforeWrite", write).await.map(drop) })
    }
}

impl Validator for Host {
    fn validate<'a>(&'a self, edit: &'a LiveEdit) -> BoxFuture<'a, Result<Vec<Problem>>> {
        Box::pin(async move {
            let records = edit.put.iter().map(|(iri, triples)| description_to_js(iri, triples, None));
            let records: JsValue = records.collect::<Result<Array>>()?.into();
            let reply = self.perform("validate", object(&[("records", records), ("remove", iris_to_js(&edit.remove))]));
            let problems: Vec<(String, String)> = from_js(reply.await?, "the result of validate")?;
            Ok(problems.into_iter().map(|(record, message)| Problem::new(record, message)).collect())
        })
    }
}
