//! The flat rendering, in which every node stands once at the top level and is elsewhere only referred to.

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};
use serde_json::{Map, Value as Json};

use super::node::Node;

/// The `mains` in order, and then the nodes that were nested in them.
pub(super) fn flatten(mains: Vec<Node>) -> Vec<Node> {
    let mut graph = Graph::default();
    for id in mains.iter().filter_map(|main| id_of(&main.0)) {
        graph.position(id);
    }
    for main in mains {
        graph.hoist(main.into());
    }
    let node =
        |keys: BTreeMap<_, _>| keys.into_iter().fold(Node::default(), |node, (key, all)| node.with_all(key, all));
    graph.nodes.into_iter().map(node).collect()
}

/// A node can be nested in several places, with other values in each. Here they are merged.
#[derive(Default)]
struct Graph {
    nodes: Vec<BTreeMap<String, Vec<Json>>>,
    positions: HashMap<String, usize>,
    /// The position of a node, a key, and a value as JSON text.
    seen: HashSet<(usize, String, String)>,
}

impl Graph {
    /// Takes the nodes out of `json`, and gives what is left: references and literals.
    fn hoist(&mut self, json: Json) -> Json {
        let object = match json {
            Json::Object(object) => object,
            Json::Array(items) => return items.into_iter().map(|item| self.hoist(item)).collect(),
            scalar => return scalar,
        };
        let Some(id) = id_of(&object).filter(|_| object.len() > 1).map(str::to_owned) else {
            return object.into_iter().map(|(key, value)| (key, self.hoist(value))).collect();
        };
        let (position, reference) = (self.position(&id), Json::from(Node::default().with("@id", id)));
        for (key, values) in object {
            match self.hoist(values) {
                Json::Object(links) if key == "@reverse" => self.add_incoming(links, &reference),
                values => items(values).into_iter().for_each(|value| self.add(position, &key, value)),
            }
        }
        reference
    }

    /// Writes links that point at `target` on their sources.
    fn add_incoming(&mut self, links: Map<String, Json>, target: &Json) {
        for (property, sources) in links {
            for source in items(sources).iter().filter_map(|source| id_of(source.as_object()?)) {
                let position = self.position(source);
                self.add(position, &property, target.clone());
            }
        }
    }

    fn add(&mut self, position: usize, key: &str, value: Json) {
        if self.seen.insert((position, key.to_owned(), value.to_string())) {
            self.nodes[position].entry(key.to_owned()).or_default().push(value);
        }
    }

    /// Where the node `id` is, which is at the end if it is new.
    fn position(&mut self, id: &str) -> usize {
        let position = *self.positions.entry_ref(id).or_insert(self.nodes.len());
        if position == self.nodes.len() {
            self.nodes.push(BTreeMap::new());
            self.add(position, "@id", id.into());
        }
        position
    }
}

fn id_of(object: &Map<String, Json>) -> Option<&str> {
    object.get("@id")?.as_str()
}

fn items(json: Json) -> Vec<Json> {
    if let Json::Array(items) = json { items } else { vec![json] }
}
