//! The dataset that `spareval` evaluates one query against: the store's quads, the query's default graph, and a
//! budget of steps that stops a query which would run too long.

use std::cell::{Cell, OnceCell, RefCell};
use std::convert::Infallible;

use foldhash::HashSet;
use oxrdf::vocab::xsd;
use oxrdf::{LiteralRef, Term, TermRef};
use spareval::{InternalQuad, QueryableDataset};

use super::contents::Contents;
#[cfg(feature = "rdf-12")]
use super::mask::{mask, unmask, with_literal};
use super::relation::Relation;
use crate::rdf::{Quad, TermId, Terms};
use crate::{Error, Result};

/// A query may take this many steps, and [`STEPS_PER_QUAD`] more for each quad in the store.
const BASE_STEPS: u64 = 20_000_000;
const STEPS_PER_QUAD: u64 = 100;

/// A term during evaluation. Each term has one value, so values are equal exactly when their terms are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Value {
    Stored(TermId),
    /// A term that the query names or computes, and that the store has never seen.
    Local(TermId),
    Relation(Relation),
}

type Matches<'a> = Box<dyn Iterator<Item = Result<InternalQuad<Value>, Infallible>> + 'a>;

pub struct View<'a> {
    contents: &'a Contents,
    /// The graphs whose union is the default graph. `None` is all of them.
    default_graphs: Option<Vec<TermId>>,
    local_terms: RefCell<Terms>,
    /// The members of each [`Relation::Set`], in order and for look-up.
    sets: Vec<(Vec<Value>, HashSet<Value>)>,
    /// The subject and the id of each stored triple term, in order.
    triple_terms: OnceCell<Vec<[TermId; 2]>>,
    /// A step is one look-up, or one quad found. When none are left, the store seems empty.
    steps_left: Cell<u64>,
}

impl<'a> View<'a> {
    pub fn new(contents: &'a Contents, default_graphs: Option<Vec<TermId>>, sets: Vec<Vec<Term>>) -> Self {
        let steps = BASE_STEPS + STEPS_PER_QUAD * contents.index.len() as u64;
        let mut view = Self {
            contents,
            default_graphs,
            local_terms: RefCell::default(),
            sets: Vec::new(),
            triple_terms: OnceCell::new(),
            steps_left: Cell::new(steps),
        };
        for terms in sets {
            let members: Vec<Value> = terms.iter().map(|term| view.value(term.as_ref())).collect();
            view.sets.push((members.clone(), members.into_iter().collect()));
        }
        view
    }

    /// Fails if the evaluation was cut short, so that its answer is not whole.
    pub fn check_steps(&self) -> Result<()> {
        if self.steps_left.get() == 0 {
            return Err(Error::limit("the query takes too many steps: do all its patterns share variables?"));
        }
        Ok(())
    }

    /// Takes `count` steps, and says whether any are left.
    pub fn spend(&self, count: u64) -> bool {
        self.steps_left.set(self.steps_left.get().saturating_sub(count));
        self.steps_left.get() > 0
    }

    fn value(&self, term: TermRef<'_>) -> Value {
        match self.contents.terms.find_oxrdf(term) {
            Some(id) => Value::Stored(id),
            None => Value::Local(self.local_terms.borrow_mut().intern_oxrdf(term)),
        }
    }

    fn term(&self, value: Value) -> Term {
        let term = match value {
            Value::Stored(id) => self.contents.terms.term_ref(id).map(TermRef::into_owned),
            Value::Local(id) => self.local_terms.borrow().term_ref(id).map(TermRef::into_owned),
            Value::Relation(relation) => Some(relation.iri().into()),
        };
        term.expect("the default graph never becomes a value")
    }

    /// The triples of `relation` with this subject. Only a set can be listed without one.
    fn related(&'a self, relation: Relation, subject: Option<Value>) -> Matches<'a> {
        let predicate = Value::Relation(relation);
        let triple = move |subject, object| Ok(InternalQuad { subject, predicate, object, graph_name: None });
        let set = |number: u32| &self.sets[number as usize];
        let object = match (relation, subject) {
            (Relation::Set(number), None) => {
                let members = set(number).0.iter().take_while(|_| self.spend(1));
                return Box::new(members.map(move |&member| triple(member, predicate)));
            }
            (Relation::Set(number), Some(subject)) => set(number).1.contains(&subject).then_some(predicate),
            #[cfg(feature = "rdf-12")]
            (Relation::Object, Some(subject)) => match self.term(subject) {
                Term::Triple(triple) => Some(self.value(triple.object.as_ref())),
                _ => None,
            },
            #[cfg(feature = "rdf-12")]
            (Relation::Masked, Some(subject)) => Some(self.value(with_literal(self.term(subject), mask).as_ref())),
            (_, subject) => subject.map(|subject| self.proxy(subject, relation)),
        };
        Box::new(subject.zip(object).map(|(subject, object)| triple(subject, object)).into_iter())
    }

    /// The triples of [`Relation::Part`] from `whole` to `part`, where those are given.
    fn parts(&'a self, place: u8, whole: Option<Value>, part: Option<Value>) -> Matches<'a> {
        let terms = &self.contents.terms;
        let wholes: Box<dyn Iterator<Item = TermId>> = match whole {
            Some(Value::Stored(id)) => Box::new(std::iter::once(id)),
            Some(_) => return Box::new(std::iter::empty()),
            None => {
                let all = self.triple_terms.get_or_init(|| {
                    let mut all: Vec<_> = terms.triple_terms().map(|(id, [subject, ..])| [subject, id]).collect();
                    all.sort();
                    all
                });
                let subject = stored(part.as_ref()).filter(|_| place == 0);
                let start = subject.map_or(0, |subject| all.partition_point(|it| it[0] < subject));
                Box::new(all[start..].iter().take_while(move |it| subject.is_none_or(|s| it[0] == s)).map(|it| it[1]))
            }
        };
        Box::new(wholes.take_while(|_| self.spend(1)).filter_map(move |id| {
            let object = Value::Stored(*terms.triple(id)?.get(usize::from(place))?);
            let (subject, predicate) = (Value::Stored(id), Value::Relation(Relation::Part(place)));
            part.is_none_or(|it| it == object).then_some(Ok(InternalQuad {
                subject,
                predicate,
                object,
                graph_name: None,
            }))
        }))
    }

    /// What `value` is related to by [`Relation::SameText`] or [`Relation::SameDatatype`].
    fn proxy(&self, value: Value, relation: Relation) -> Value {
        if matches!(value, Value::Stored(id) | Value::Local(id) if !id.is_literal()) {
            return value;
        }
        let Term::Literal(literal) = self.term(value) else { return value };
        match relation {
            _ if literal.language().is_some() || literal.datatype() == xsd::STRING => value,
            Relation::SameText => self.value(LiteralRef::from(literal.value()).into()),
            _ => self.value(LiteralRef::new_typed_literal("", literal.datatype()).into()),
        }
    }

    /// The triples of the default graph, each once however many graphs hold it.
    fn in_default_graph(&'a self, [subject, predicate, object]: [Option<TermId>; 3]) -> Matches<'a> {
        let graphs = self.default_graphs.as_deref();
        let only_graph = graphs.filter(|graphs| graphs.len() == 1).map(|graphs| graphs[0]);
        let mut previous = None;
        let triples = (self.contents.index.matching([subject, predicate, object, only_graph]))
            .filter(move |quad| graphs.is_none_or(|graphs| graphs.contains(&quad.graph)))
            .map(|quad| Quad { graph: TermId::DEFAULT_GRAPH, ..quad });
        self.deliver(triples.filter(move |&triple| previous.replace(triple) != Some(triple)))
    }

    fn deliver(&'a self, quads: impl Iterator<Item = Quad> + 'a) -> Matches<'a> {
        Box::new(quads.take_while(|_| self.spend(1)).map(|quad| {
            Ok(InternalQuad {
                subject: Value::Stored(quad.subject),
                predicate: Value::Stored(quad.predicate),
                object: Value::Stored(quad.object),
                graph_name: (quad.graph != TermId::DEFAULT_GRAPH).then_some(Value::Stored(quad.graph)),
            })
        }))
    }
}

/// One part of a pattern as the index wants it. A term that is not stored gets an id that matches nothing.
fn stored(value: Option<&Value>) -> Option<TermId> {
    value.map(|value| if let Value::Stored(id) = value { *id } else { TermId::MAX })
}

impl<'a> QueryableDataset<'a> for &'a View<'a> {
    type InternalTerm = Value;
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Value>,
        predicate: Option<&Value>,
        object: Option<&Value>,
        graph: Option<Option<&Value>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Value>, Infallible>> + use<'a> {
        let view: &'a View<'a> = self;
        view.spend(1);
        match predicate {
            Some(&Value::Relation(Relation::Part(place))) => {
                return view.parts(place, subject.copied(), object.copied());
            }
            Some(&Value::Relation(relation)) => return view.related(relation, subject.copied()),
            _ => {}
        }
        let [subject, predicate, object] = [subject, predicate, object].map(stored);
        if let Some(None) = graph {
            return view.in_default_graph([subject, predicate, object]);
        }
        let quads = view.contents.index.matching([subject, predicate, object, stored(graph.flatten())]);
        view.deliver(quads.filter(|quad| quad.graph != TermId::DEFAULT_GRAPH))
    }

    fn internal_named_graphs(&self) -> impl Iterator<Item = Result<Value, Infallible>> + use<'a> {
        let view: &'a View<'a> = self;
        view.contents.index.graph_names().take_while(move |_| view.spend(1)).map(|id| Ok(Value::Stored(id)))
    }

    fn internalize_term(&self, term: Term) -> Result<Value, Infallible> {
        #[cfg(feature = "rdf-12")]
        let term = if term.is_triple() { with_literal(term, unmask) } else { term };
        let relation = if let Term::NamedNode(iri) = &term { Relation::named(iri.as_str()) } else { None };
        Ok(relation.map_or_else(|| self.value(term.as_ref()), Value::Relation))
    }

    fn externalize_term(&self, value: Value) -> Result<Term, Infallible> {
        Ok(self.term(value))
    }
}
