//! Refuses a list object or a set object as the value of a graph container, on which the parser panics.
//!
//! Terms are known by name alone, whatever the scope of the context that defines them.

use std::borrow::Cow;

use hashbrown::{HashMap, HashSet};
use json_event_parser::JsonEvent;
use serde_json::Value;

use super::events::events;
use crate::{Error, Result};

/// What the contexts so far say about terms.
#[derive(Default)]
pub struct GraphContainers {
    /// The terms of graph containers, each with how many objects down its graphs are: two in a map, and else one.
    containers: HashSet<(String, usize)>,
    /// For each keyword or term, the terms that are defined as it.
    aliases: HashMap<String, Vec<String>>,
}

impl GraphContainers {
    /// Takes note of the terms in `context`, and in the contexts within it.
    pub fn learn(&mut self, context: &Value) {
        context.as_array().into_iter().flatten().for_each(|item| self.learn(item));
        for (term, definition) in context.as_object().into_iter().flatten() {
            let container = &definition["@container"];
            let has =
                |kind| container == kind || container.as_array().is_some_and(|all| all.iter().any(|it| it == kind));
            if has("@graph") {
                self.containers.insert((term.clone(), if has("@id") || has("@index") { 2 } else { 1 }));
            }
            if let Some(target) = definition.as_str().or(definition["@id"].as_str()).filter(|it| !it.contains("://")) {
                self.aliases.entry_ref(target).or_default().push(term.clone());
            }
            self.learn(&definition["@context"]);
        }
    }

    /// Fails if the document `text` has such a value.
    pub fn check(&self, text: &str) -> Result<()> {
        if self.containers.is_empty() {
            return Ok(());
        }
        let keywords = self.list_and_set_keys();
        // The key that each open object has got to.
        let mut path: Vec<Cow<'_, str>> = Vec::new();
        for event in events(text) {
            match event {
                JsonEvent::StartObject => path.push(Cow::default()),
                JsonEvent::EndObject => drop(path.pop()),
                JsonEvent::ObjectKey(key) => {
                    path.pop();
                    let mut outer = path.iter().rev().zip(1..=2).filter(|_| keywords.contains(&*key));
                    let container = outer.find(|(term, depth)| self.containers.contains(&(term.to_string(), *depth)));
                    if let Some((term, _)) = container {
                        return Err(Error::unsupported(format!(
                            "\"{key}\" is not supported in the graph container \"{term}\"; give its nodes in a plain array"
                        )));
                    }
                    path.push(key);
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// `@list`, `@set` and their aliases.
    fn list_and_set_keys(&self) -> HashSet<&str> {
        let (mut keys, mut pending) = (HashSet::new(), vec!["@list", "@set"]);
        while let Some(key) = pending.pop() {
            if keys.insert(key) {
                let aliases = self.aliases.get(key).into_iter().flatten().map(String::as_str);
                pending.extend(aliases.filter(|alias| !alias.starts_with('@')));
            }
        }
        keys
    }
}
