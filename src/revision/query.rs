//! How revisioning asks a store: in one request, which also checks the version of the stored format.

use oxrdf::{NamedNode, Triple, Variable};

use super::dataset::Dataset;
use super::facts::{Facts, as_iri, as_node};
use super::verbatim::unwrapped;
use super::vocab::rcn;
use crate::sparql::{self, Node, Operation, Pattern, Select, Update, var};
use crate::store::Solutions;
use crate::{Error, Result};

/// The version of the stored format that this release reads and writes.
pub const FORMAT_VERSION: u32 = 1;

/// The most records that one query asks about.
pub const BATCH: usize = 100;

/// Three variables that hold the triples of one part of an answer.
#[derive(Clone, Copy)]
pub struct Columns(pub &'static str);

/// The triples that come from the ledger, or from the claims.
pub const KEPT: Columns = Columns("kept");
/// The triples that come from the graphs that users query.
pub const DATA: Columns = Columns("data");

impl Columns {
    pub fn variables(self) -> [Variable; 3] {
        ["S", "P", "O"].map(|place| var(format!("{}{place}", self.0)))
    }

    pub fn subject(self) -> Variable {
        let [subject, ..] = self.variables();
        subject
    }

    pub fn triple(self) -> sparql::Triple {
        let [subject, predicate, object] = self.variables();
        sparql::Triple::new(subject, predicate, object)
    }

    /// Every triple in `graph` about the subject.
    pub fn in_graph(self, graph: &NamedNode) -> Pattern {
        Pattern::graph(graph, vec![Pattern::Triple(self.triple())])
    }

    /// Every triple in `graph` about one of `subjects`.
    pub fn describe(self, graph: &NamedNode, subjects: impl IntoIterator<Item = impl Into<Node>>) -> Vec<Pattern> {
        vec![Pattern::values(self.subject(), subjects), self.in_graph(graph)]
    }

    pub fn facts(self, solutions: &Solutions) -> Facts {
        let variables = self.variables();
        let triples = solutions.iter().filter_map(|row| {
            let [subject, predicate, object] = variables.each_ref().map(|variable| row.get(variable.as_str()));
            Some(Triple::new(as_node(subject?)?, as_iri(predicate?)?.clone(), unwrapped(object?)))
        });
        triples.collect()
    }
}

/// `GRAPH graph { subject predicate object }`
pub fn quad(
    graph: &NamedNode,
    subject: impl Into<Node>,
    predicate: impl Into<Node>,
    object: impl Into<Node>,
) -> Pattern {
    Pattern::graph(graph, vec![Pattern::triple(subject, predicate, object)])
}

impl Dataset<'_> {
    /// The union of `branches`.
    pub(super) async fn select(
        &self,
        columns: impl IntoIterator<Item = Variable>,
        mut branches: Vec<Vec<Pattern>>,
    ) -> Result<Solutions> {
        let ledger = &self.layout.ledger;
        branches.push(vec![quad(ledger, ledger, rcn::FORMAT_VERSION, var("format"))]);
        let query = Select::new(columns.into_iter().chain([var("format")]), Vec::new());
        let solutions = self.select_union(query, branches).await?;
        let other = solutions.iter().filter_map(|row| row.text("format")).find(|it| it.parse() != Ok(FORMAT_VERSION));
        match other {
            Some(version) => Err(Error::unsupported(format!(
                "{} is stored in format version {version}, and this release knows only version {FORMAT_VERSION}; \
                 upgrade Recension",
                self.layout.dataset
            ))),
            None => Ok(solutions),
        }
    }

    /// The answer to `query` with the union of `branches` as its pattern.
    pub(super) async fn select_union(&self, query: Select, branches: Vec<Vec<Pattern>>) -> Result<Solutions> {
        match self.witness {
            Some(witness) => witness.select(self, query, branches).await,
            None => self.store.select(&Select { patterns: vec![Pattern::Union(branches)], ..query }.to_string()).await,
        }
    }

    /// The triples that `branches` put in [`KEPT`] and in [`DATA`].
    pub(super) async fn facts(&self, branches: Vec<Vec<Pattern>>) -> Result<(Facts, Facts)> {
        let solutions = self.select(KEPT.variables().into_iter().chain(DATA.variables()), branches).await?;
        Ok((KEPT.facts(&solutions), DATA.facts(&solutions)))
    }

    pub(super) async fn send(&self, operations: Vec<Operation>) -> Result<()> {
        self.store.update(&Update(operations).to_string()).await
    }
}
