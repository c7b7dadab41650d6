//! Values and statements, and the table that keeps each distinct structure once.

use std::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;
use hashbrown::HashTable;

use crate::rdf::{TermId, Terms};
use crate::review::vocabulary::{is_unordered, word};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    /// An IRI, a literal or the default graph.
    Term(TermId),
    /// A blank node that stands alone, by a number that its counterpart in the other document shares.
    Unnamed(u32),
    /// An index into the [`Structures`].
    Structure(u32),
}

impl Value {
    pub const DEFAULT_GRAPH: Self = Self::Term(TermId::DEFAULT_GRAPH);

    pub fn term(self) -> Option<TermId> {
        if let Self::Term(id) = self { Some(id) } else { None }
    }

    pub fn iri(self) -> Option<TermId> {
        self.term().filter(|id| id.is_iri())
    }
}

/// What is said of a subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Statement {
    pub predicate: TermId,
    pub value: Value,
    pub graph: Value,
    pub role: Role,
    /// A node with a statement of the role [`Role::Annotation`] for each annotation.
    pub annotations: Option<Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    Asserted,
    /// Only annotations mention it.
    Unasserted,
    /// Its value is a node that annotates a statement, and its predicate says in which vocabulary.
    Annotation,
    /// Its value is an item of a list, or a blank node that nothing links to. It has no predicate.
    Item,
    /// Its value is the list whose first cell is the subject, where that cell has an IRI or other statements.
    Items,
}

impl Statement {
    pub fn item(value: Value, graph: Value) -> Self {
        Self { predicate: TermId::DEFAULT_GRAPH, value, graph, role: Role::Item, annotations: None }
    }

    /// Whether it is an ordinary statement in `graph`.
    pub fn is_plain(&self, graph: Value) -> bool {
        self.role == Role::Asserted && self.annotations.is_none() && self.graph == graph
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Structure {
    /// Sorted statements. Only a node that annotates a statement can have a name.
    Node { name: Option<TermId>, statements: Vec<Statement> },
    /// The cells of a list may have types, each kept with the position of its cell. A list that does not end in
    /// `rdf:nil` has a tail.
    List { items: Vec<Value>, graph: Value, cell_types: Vec<(usize, TermId)>, tail: Option<Value> },
    /// A triple term.
    Triple([Value; 3]),
}

/// Hashes that ignore the order of the lists in which order has no meaning.
#[derive(Clone, Copy)]
struct Meaning {
    as_sequence: u64,
    as_set: u64,
}

#[derive(Default)]
pub struct Structures {
    all: Vec<(Structure, Meaning)>,
    indices: HashTable<u32>,
}

impl Structures {
    pub fn intern(&mut self, terms: &Terms, structure: Structure) -> Value {
        let hash = hash_of(&structure);
        if let Some(&index) = self.indices.find(hash, |&index| self.all[index as usize].0 == structure) {
            return Value::Structure(index);
        }
        let (index, meaning) = (self.all.len() as u32, self.meaning_of(terms, &structure));
        self.all.push((structure, meaning));
        self.indices.insert_unique(hash, index, |&index| hash_of(&self.all[index as usize].0));
        Value::Structure(index)
    }

    pub fn get(&self, value: Value) -> Option<&Structure> {
        if let Value::Structure(index) = value { Some(&self.all[index as usize].0) } else { None }
    }

    /// The statements of a node. Any other value has none.
    pub fn statements(&self, value: Value) -> &[Statement] {
        if let Some(Structure::Node { statements, .. }) = self.get(value) { statements } else { &[] }
    }

    /// The items of a whole list that is in `graph`.
    pub fn items(&self, value: Value, graph: Value) -> Option<&[Value]> {
        match self.get(value)? {
            Structure::List { items, graph: own, tail: None, .. } if *own == graph => Some(items),
            _ => None,
        }
    }

    /// A number that is the same for the values of two statements if they differ at most in an order without meaning.
    pub fn meaning(&self, terms: &Terms, statement: &Statement) -> u64 {
        let Value::Structure(index) = statement.value else { return hash_of(&statement.value) };
        let Meaning { as_sequence, as_set } = self.all[index as usize].1;
        if as_set != as_sequence && is_unordered(word(terms, statement.predicate)) { as_set } else { as_sequence }
    }

    fn meaning_of(&self, terms: &Terms, structure: &Structure) -> Meaning {
        let of_value = |value| self.meaning(terms, &Statement::item(value, Value::DEFAULT_GRAPH));
        match structure {
            Structure::Triple(parts) => Meaning { as_sequence: hash_of(parts), as_set: hash_of(parts) },
            Structure::Node { name, statements } => {
                let each = statements.iter().map(|it| {
                    hash_of(&(it.predicate, self.meaning(terms, it), it.graph, it.role, it.annotations.map(of_value)))
                });
                let sum = each.fold(hash_of(name), u64::wrapping_add);
                Meaning { as_sequence: sum, as_set: sum }
            }
            Structure::List { items, graph, cell_types, tail } => {
                let start = hash_of(&(graph, cell_types, tail));
                let each = || items.iter().map(|&item| of_value(item));
                Meaning {
                    as_sequence: each().fold(start, |hash, item| hash_of(&(hash, item))),
                    as_set: each().map(|item| hash_of(&item)).fold(start, u64::wrapping_add),
                }
            }
        }
    }
}

/// A hash with no seed, so that the same input always gives the same review.
pub fn hash_of(value: &(impl Hash + ?Sized)) -> u64 {
    FixedState::default().hash_one(value)
}
