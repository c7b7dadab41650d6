//! Refuses remote contexts whose scoped contexts import each other in a circle, which the parser would follow for ever.

use serde_json::Value;

use crate::{Error, Result};

/// The URL of each remote context so far whose scoped contexts import others, with how the URLs of those end.
#[derive(Default)]
pub struct Imports(Vec<(String, Vec<String>)>);

impl Imports {
    /// Takes note of `context`, and fails if it closes a circle.
    pub fn add(&mut self, url: &str, context: &Value) -> Result<()> {
        let mut endings = Vec::new();
        scoped_imports(context, false, &mut endings);
        if endings.is_empty() {
            return Ok(());
        }
        self.0.push((url.to_owned(), endings));
        let (mut is_reached, mut pending) = (vec![false; self.0.len()], vec![self.0.len() - 1]);
        while let Some(from) = pending.pop() {
            for (to, (other, _)) in self.0.iter().enumerate() {
                if !is_reached[to] && self.0[from].1.iter().any(|ending| other.ends_with(ending)) {
                    is_reached[to] = true;
                    pending.push(to);
                }
            }
        }
        if is_reached.last() == Some(&true) {
            return Err(Error::syntax(format!("the context <{url}> imports itself, through a scoped context")));
        }
        Ok(())
    }
}

fn scoped_imports(context: &Value, is_scoped: bool, endings: &mut Vec<String>) {
    // The base depends on who imports the context, but what follows the last dot segment ends the URL under any.
    let import = context["@import"].as_str().filter(|_| is_scoped);
    endings.extend(import.and_then(|it| it.trim_end_matches('.').rsplit("./").next()).map(str::to_owned));
    context.as_array().into_iter().flatten().for_each(|item| scoped_imports(item, is_scoped, endings));
    for definition in context.as_object().into_iter().flat_map(serde_json::Map::values) {
        scoped_imports(&definition["@context"], true, endings);
    }
}
