//! Runs a Rust future one step at a time, with JavaScript doing all the waiting.
//!
//! When the future needs the outside world, it asks its [`Host`] for an effect and is suspended.
//! JavaScript performs the effect and resumes the task with the reply. There is no executor and no
//! queue that tasks share, so a trap fails the call that caused it, and in a Worker no request ever
//! continues on the I/O of another.

use std::cell::Cell;
use std::future::poll_fn;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use wasm_bindgen::prelude::*;

use super::convert::{field, object};
use crate::store::{BoxFuture, Clock};
use crate::{Error, ErrorCode, Result};

/// A task's way to the outside world. It serves one effect at a time.
#[derive(Clone, Default)]
pub struct Host(Rc<Mailbox>);

#[derive(Default)]
struct Mailbox {
    effect: Cell<Option<JsValue>>,
    reply: Cell<Option<Result<JsValue>>>,
}

impl Host {
    /// Has JavaScript call the effect `name` with `argument`, and waits for what that gives.
    pub async fn perform(&self, name: &str, argument: JsValue) -> Result<JsValue> {
        self.0.effect.set(Some(object(&[("effect", name.into()), ("argument", argument)])));
        poll_fn(|_| self.0.reply.take().map_or(Poll::Pending, Poll::Ready)).await
    }
}

impl Clock for Host {
    fn now(&self) -> f64 {
        js_sys::Date::now()
    }

    fn sleep(&self, milliseconds: u32) -> BoxFuture<'_, ()> {
        Box::pin(async move {
            // A wait that fails has only ended early.
            let _ = self.perform("sleep", milliseconds.into()).await;
        })
    }
}

/// Work in progress. Each step gives `{ effect, argument }`, or `{ value }` at the end.
#[wasm_bindgen]
pub struct Task {
    host: Host,
    future: BoxFuture<'static, Result<JsValue>>,
}

impl Task {
    /// A task that does nothing until it is first resumed.
    pub fn new<F: Future<Output = Result<JsValue>> + 'static>(work: impl FnOnce(Host) -> F) -> Self {
        let host = Host::default();
        Self { future: Box::pin(work(host.clone())), host }
    }

    fn step(&mut self, reply: Option<Result<JsValue>>) -> Result<JsValue> {
        self.host.0.reply.set(reply);
        match self.future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(value) => Ok(object(&[("value", value?)])),
            Poll::Pending => self.host.0.effect.take().ok_or_else(|| Error::internal("a task is waiting for nothing")),
        }
    }
}

#[wasm_bindgen]
impl Task {
    /// Runs up to the first effect.
    pub fn start(&mut self) -> Result<JsValue> {
        self.step(None)
    }

    /// Goes on with what the last effect gave.
    pub fn resume(&mut self, reply: JsValue) -> Result<JsValue> {
        self.step(Some(Ok(reply)))
    }

    /// Goes on after the last effect threw `error`.
    pub fn fail(&mut self, error: &JsValue) -> Result<JsValue> {
        let text = |key| field(error, key).as_string();
        let code = text("code").and_then(|name| ErrorCode::from_name(&name)).unwrap_or(ErrorCode::Endpoint);
        let message = text("message").or_else(|| error.as_string()).unwrap_or_else(|| "unknown failure".into());
        let status = field(error, "status").as_f64().map(|status| status as u16);
        self.step(Some(Err(Error::new(code, message).with_status(status))))
    }
}
