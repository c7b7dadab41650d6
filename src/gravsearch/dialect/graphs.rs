//! Restricts patterns to the graphs that are searched, and keeps them from matching what a store has inferred.
//!
//! Each triple gets a `GRAPH` of its own, so that a solution may draw on several graphs. `FROM` would be shorter,
//! but it cannot say "all but these", and a server that is set to use the union of its graphs may ignore it.

use std::cell::Cell;

use oxrdf::vocab::rdf;
use oxrdf::{NamedNodeRef, Variable};

use super::text_index::is_index_lookup;
use crate::gravsearch::prequery::{Graphs, generated};
use crate::sparql::{Expression, Path, Pattern, Select};
use crate::store::Dialect;
use crate::store::graphs::holds_data;

/// GraphDB's name for all the triples that were stored, and not inferred.
const EXPLICIT: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("http://www.ontotext.com/explicit");

/// Jena's name for what was stored without a graph, which holds even where its default graph is the union of the others.
const JENA_DEFAULT: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("urn:x-arq:DefaultGraph");

/// The graphs in which a new Virtuoso describes itself.
const VIRTUOSO_GRAPHS: [NamedNodeRef<'_>; 3] = [
    NamedNodeRef::new_unchecked("http://www.openlinksw.com/schemas/virtrdf#"),
    NamedNodeRef::new_unchecked("http://www.w3.org/ns/ldp#"),
    NamedNodeRef::new_unchecked("http://localuriqaserver/sparql"),
];

/// A placeholder graph that marks a pattern as open to inference. [`restrict`] removes it, so no store sees it.
const INFERRED: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("urn:recension:inferred");

/// Whether the store's own inferences can be used. They are in no graph, so they may come from one that is not searched.
pub(super) fn has_reasoner(dialect: Dialect, graphs: &Graphs) -> bool {
    dialect == Dialect::GraphDb && *graphs == Graphs::All
}

/// `pattern`, marked so that inferred triples match it too.
pub(super) fn with_inferences(pattern: Pattern) -> Pattern {
    Pattern::graph(INFERRED, vec![pattern])
}

/// `patterns`, with every triple and path in them, however deeply nested, matching only in `graphs`.
///
/// Apply it once, to the whole of a `WHERE` clause. What already stands in a `GRAPH` is left alone.
pub fn restrict(patterns: Vec<Pattern>, graphs: &Graphs, dialect: Dialect) -> Vec<Pattern> {
    if *graphs == Graphs::All && dialect != Dialect::GraphDb {
        return patterns;
    }
    Restriction { graphs, dialect, variables: Cell::new(0) }.patterns(patterns)
}

/// The path from the start of an RDF collection to each of its cells.
pub fn cells() -> Path {
    Path::ZeroOrMore(Box::new(Path::Step(rdf::REST.into())))
}

struct Restriction<'a> {
    graphs: &'a Graphs,
    dialect: Dialect,
    /// How many graph variables there are so far.
    variables: Cell<usize>,
}

impl Restriction<'_> {
    fn patterns(&self, patterns: Vec<Pattern>) -> Vec<Pattern> {
        patterns.into_iter().map(|pattern| self.pattern(pattern)).collect()
    }

    /// Restricts the body of an `OPTIONAL`. Jena evaluates the body with the bindings of each row only if its filters
    /// stand directly in it. Otherwise it evaluates it unbound, which for `?node ?property ?value` reads the whole
    /// store.
    ///
    /// ```text
    /// before: OPTIONAL { { GRAPH ?g { … } FILTER(a) } UNION { … FILTER(b) } }
    /// after:  OPTIONAL { { GRAPH ?g { … } } UNION { … } FILTER(IF(BOUND(?g), a, b)) }
    /// ```
    fn optional(&self, patterns: Vec<Pattern>) -> Vec<Pattern> {
        let is_stored = |it: &Pattern| matches!(it, Pattern::Triple(_) | Pattern::Path(..)) && !is_index_lookup(it);
        let filters_last = match self.dialect {
            Dialect::Fuseki => true,
            // This may be Jena too. With a union default graph, each triple doubles the rows before the filters.
            Dialect::Generic => patterns.iter().filter(|pattern| is_stored(pattern)).count() <= 2,
            _ => false,
        };
        if !filters_last || *self.graphs != Graphs::Live {
            return self.patterns(patterns);
        }
        let (mut restricted, mut filters) = (Vec::new(), Vec::new());
        for pattern in patterns {
            if !is_stored(&pattern) {
                restricted.push(self.pattern(pattern));
                continue;
            }
            let graph = self.graph_variable();
            let (is_named, is_unnamed) = (Expression::call("BOUND", &graph), self.is_in_no_named_graph(&pattern));
            filters.push(Pattern::Filter(Expression::if_else(is_named, holds_data(&graph), is_unnamed)));
            let named = Pattern::graph(&graph, vec![pattern.clone()]);
            restricted.push(Pattern::Union(vec![vec![named], vec![self.in_default_graph(pattern)]]));
        }
        restricted.into_iter().chain(filters).collect()
    }

    fn pattern(&self, pattern: Pattern) -> Pattern {
        match pattern {
            _ if is_index_lookup(&pattern) => pattern,
            Pattern::Graph(name, mut marked) if name == INFERRED.into() && marked.len() == 1 => marked.remove(0),
            // Virtuoso binds no graph for a path of length zero, and repeats the solutions of longer ones. The path can
            // stay unrestricted, since the triples that are read from each cell are restricted.
            Pattern::Path(_, ref path, _) if self.dialect == Dialect::Virtuoso && *path == cells() => pattern,
            Pattern::Triple(_) | Pattern::Path(..) | Pattern::Collection(..) => self.in_searched_graphs(pattern),
            Pattern::Group(nested) => Pattern::Group(self.patterns(nested)),
            Pattern::Optional(nested) => Pattern::Optional(self.optional(nested)),
            Pattern::Minus(nested) => Pattern::Minus(self.patterns(nested)),
            Pattern::Union(branches) => Pattern::Union(branches.into_iter().map(|it| self.patterns(it)).collect()),
            Pattern::Filter(condition) => Pattern::Filter(self.expression(condition)),
            Pattern::Bind(expression, variable) => Pattern::Bind(self.expression(expression), variable),
            Pattern::Select(select) => {
                Pattern::Select(Box::new(Select { patterns: self.patterns(select.patterns), ..*select }))
            }
            Pattern::Graph(..) | Pattern::Values(..) => pattern,
        }
    }

    fn expression(&self, expression: Expression) -> Expression {
        let each = |operands: Vec<Expression>| operands.into_iter().map(|operand| self.expression(operand)).collect();
        match expression {
            Expression::Exists(nested) => Expression::Exists(self.patterns(nested)),
            Expression::NotExists(nested) => Expression::NotExists(self.patterns(nested)),
            Expression::And(operands) => Expression::And(each(operands)),
            Expression::Or(operands) => Expression::Or(each(operands)),
            Expression::Call(function, arguments) => Expression::Call(function, each(arguments)),
            Expression::Not(operand) => !self.expression(*operand),
            _ => expression,
        }
    }

    fn in_searched_graphs(&self, pattern: Pattern) -> Pattern {
        match self.graphs {
            Graphs::All => self.in_default_graph(pattern),
            Graphs::Only(graphs) => match graphs.as_slice() {
                [only] => Pattern::graph(only, vec![pattern]),
                _ => Pattern::Group(self.in_named_graph(pattern, |graph| Expression::one_of(graph, graphs))),
            },
            // Virtuoso keeps every triple in a named graph.
            Graphs::Live if self.dialect == Dialect::Virtuoso => {
                Pattern::Group(self.in_named_graph(pattern, |graph| {
                    let is_own = Expression::one_of(graph, VIRTUOSO_GRAPHS);
                    Expression::And(vec![holds_data(graph), !is_own])
                }))
            }
            Graphs::Live => {
                Pattern::Union(vec![self.in_named_graph(pattern.clone(), holds_data), self.in_no_named_graph(pattern)])
            }
        }
    }

    fn in_named_graph(&self, pattern: Pattern, is_searched: impl Fn(&Variable) -> Expression) -> Vec<Pattern> {
        let graph = self.graph_variable();
        vec![Pattern::graph(&graph, vec![pattern]), Pattern::Filter(is_searched(&graph))]
    }

    /// Matches what was stored without a graph. The default graph may be the union of the named ones, including
    /// revision history, so triples that are in a named graph are excluded.
    fn in_no_named_graph(&self, pattern: Pattern) -> Vec<Pattern> {
        let is_in_none = self.is_in_no_named_graph(&pattern);
        vec![self.in_default_graph(pattern), Pattern::Filter(is_in_none)]
    }

    fn is_in_no_named_graph(&self, pattern: &Pattern) -> Expression {
        Expression::NotExists(vec![Pattern::graph(self.graph_variable(), vec![pattern.clone()])])
    }

    fn in_default_graph(&self, pattern: Pattern) -> Pattern {
        match self.dialect {
            Dialect::GraphDb => Pattern::graph(EXPLICIT, vec![pattern]),
            Dialect::Fuseki => Pattern::graph(JENA_DEFAULT, vec![pattern]),
            _ => pattern,
        }
    }

    fn graph_variable(&self) -> Variable {
        self.variables.set(self.variables.get() + 1);
        generated(format_args!("graph{}", self.variables.get()))
    }
}
