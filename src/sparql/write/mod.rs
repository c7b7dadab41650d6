//! Prints the tree as indented SPARQL, one pattern to a line.

mod expression;
mod prefixes;
mod term;

use std::fmt;

use oxrdf::{NamedNode, Variable};

use super::{Construct, Expression, Node, Operation, Order, Path, Pattern, Projection, Quad, Select, Triple, Update};
use prefixes::Prefixes;

/// The most triples that share one mention of their subject. Some parsers recurse for each.
const MAX_PROPERTIES: usize = 32;

impl fmt::Display for Select {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Writer::print(f, |writer| writer.select(self))
    }
}

impl fmt::Display for Construct {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Writer::print(f, |writer| writer.construct(self))
    }
}

impl fmt::Display for Update {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Writer::print(f, |writer| writer.separated(&self.0, " ;\n", Writer::operation))
    }
}

#[derive(Default)]
struct Writer {
    out: String,
    depth: usize,
    prefixes: Prefixes,
}

impl Writer {
    /// Prints what `body` writes, below the prefixes that it turned out to need.
    fn print(f: &mut fmt::Formatter<'_>, body: impl FnOnce(&mut Self)) -> fmt::Result {
        let mut writer = Self::default();
        body(&mut writer);
        writeln!(f, "{}{}", writer.prefixes, writer.out)
    }

    fn text(&mut self, text: &str) {
        self.out.push_str(text);
    }

    /// Starts a new line with `text`.
    fn line(&mut self, text: &str) {
        self.out.push('\n');
        self.out.extend(std::iter::repeat_n("  ", self.depth));
        self.text(text);
    }

    fn separated<T>(&mut self, items: &[T], separator: &str, write: impl Fn(&mut Self, &T)) {
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                self.text(separator);
            }
            write(self, item);
        }
    }

    /// `{`, each item on a line of its own, `}`.
    fn block<T>(&mut self, items: impl IntoIterator<Item = T>, write: impl Fn(&mut Self, T)) {
        self.text("{");
        self.depth += 1;
        for item in items {
            self.line("");
            write(self, item);
        }
        self.depth -= 1;
        self.line("}");
    }

    fn select(&mut self, select: &Select) {
        self.text(if select.distinct { "SELECT DISTINCT" } else { "SELECT" });
        if select.projection.is_empty() {
            self.text(" *");
        }
        for column in &select.projection {
            self.column(column);
        }
        self.dataset_and_where(&select.from, &select.patterns);
        if !select.group_by.is_empty() {
            self.line("GROUP BY ");
            self.separated(&select.group_by, " ", Self::variable);
        }
        if !select.order_by.is_empty() {
            self.line("ORDER BY ");
            self.separated(&select.order_by, " ", Self::order);
        }
        if select.offset > 0 {
            self.line(&format!("OFFSET {}", select.offset));
        }
        if let Some(limit) = select.limit {
            self.line(&format!("LIMIT {limit}"));
        }
    }

    fn column(&mut self, column: &Projection) {
        match column {
            Projection::Variable(variable) => {
                self.text(" ");
                self.variable(variable);
            }
            Projection::As(expression, variable) => {
                self.line("  ");
                self.binding(expression, variable);
            }
        }
    }

    fn binding(&mut self, expression: &Expression, variable: &Variable) {
        self.text("(");
        self.expression(expression);
        self.text(" AS ");
        self.variable(variable);
        self.text(")");
    }

    fn order(&mut self, order: &Order) {
        match order {
            Order::Ascending(key) => self.call("ASC", std::slice::from_ref(key)),
            Order::Descending(key) => self.call("DESC", std::slice::from_ref(key)),
        }
    }

    fn construct(&mut self, construct: &Construct) {
        self.text("CONSTRUCT ");
        self.block(&construct.template, Self::triple);
        self.dataset_and_where(&construct.from, &construct.patterns);
    }

    /// The `FROM` and `WHERE` clauses.
    fn dataset_and_where(&mut self, from: &[NamedNode], patterns: &[Pattern]) {
        for graph in from {
            self.line("FROM ");
            self.iri(graph);
        }
        self.line("WHERE ");
        self.group(patterns);
    }

    fn operation(&mut self, operation: &Operation) {
        match operation {
            Operation::InsertData(quads) => self.quads("INSERT DATA ", quads),
            Operation::DeleteData(quads) => self.quads("DELETE DATA ", quads),
            Operation::Modify { delete, insert, patterns } => {
                if !delete.is_empty() {
                    self.quads("DELETE ", delete);
                }
                if !insert.is_empty() || delete.is_empty() {
                    self.quads(if delete.is_empty() { "INSERT " } else { "\nINSERT " }, insert);
                }
                self.dataset_and_where(&[], patterns);
            }
            Operation::Drop(graph) => {
                self.text("DROP SILENT GRAPH ");
                self.iri(graph);
            }
        }
    }

    /// Neighbouring quads of one named graph share a `GRAPH` block, and those of one subject name it once.
    fn quads(&mut self, keyword: &str, quads: &[Quad]) {
        self.text(keyword);
        self.block(quads.chunk_by(|a, b| a.graph.is_some() && a.graph == b.graph), |writer, run| {
            let Some(graph) = &run[0].graph else { return writer.triple(&run[0].triple) };
            writer.graph_name(graph);
            let by_subject = run.chunk_by(|a, b| a.triple.subject == b.triple.subject);
            writer.block(by_subject.flat_map(|quads| quads.chunks(MAX_PROPERTIES)), Self::property_list);
        });
    }

    fn property_list(&mut self, quads: &[Quad]) {
        self.node(&quads[0].triple.subject);
        self.separated(quads, " ;", |writer, Quad { triple, .. }| {
            writer.text(" ");
            writer.node(&triple.predicate);
            writer.text(" ");
            writer.node(&triple.object);
        });
        self.text(" .");
    }

    fn graph_name(&mut self, graph: &Node) {
        self.text("GRAPH ");
        self.node(graph);
        self.text(" ");
    }

    fn group(&mut self, patterns: &[Pattern]) {
        if let [Pattern::Triple(only)] = patterns
            && self.depth > 0
        {
            self.text("{ ");
            self.triple(only);
            self.text(" }");
        } else {
            self.block(patterns, Self::pattern);
        }
    }

    fn pattern(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Triple(triple) => self.triple(triple),
            Pattern::Path(subject, path, object) => {
                self.statement(subject, |writer| writer.path(path), |writer| writer.node(object));
            }
            Pattern::Collection(subject, predicate, items) => {
                self.statement(subject, |writer| writer.iri(predicate), |writer| writer.list(items, " ", Self::node));
            }
            Pattern::Group(patterns) => self.group(patterns),
            Pattern::Optional(patterns) => self.keyword_group("OPTIONAL ", patterns),
            Pattern::Minus(patterns) => self.keyword_group("MINUS ", patterns),
            Pattern::Union(branches) if branches.is_empty() => self.text("FILTER(false)"),
            Pattern::Union(branches) => self.separated(branches, " UNION ", |writer, branch| writer.group(branch)),
            Pattern::Graph(graph, patterns) => {
                self.graph_name(graph);
                self.group(patterns);
            }
            Pattern::Filter(Expression::Exists(patterns)) => self.keyword_group("FILTER EXISTS ", patterns),
            Pattern::Filter(Expression::NotExists(patterns)) => self.keyword_group("FILTER NOT EXISTS ", patterns),
            Pattern::Filter(condition) => self.call("FILTER", std::slice::from_ref(condition)),
            Pattern::Bind(expression, variable) => {
                self.text("BIND");
                self.binding(expression, variable);
            }
            Pattern::Values(variables, rows) => self.values(variables, rows),
            Pattern::Select(select) => self.block([&**select], Self::select),
        }
    }

    fn keyword_group(&mut self, keyword: &str, patterns: &[Pattern]) {
        self.text(keyword);
        self.group(patterns);
    }

    fn triple(&mut self, triple: &Triple) {
        self.statement(&triple.subject, |writer| writer.node(&triple.predicate), |writer| writer.node(&triple.object));
    }

    fn statement(&mut self, subject: &Node, predicate: impl FnOnce(&mut Self), object: impl FnOnce(&mut Self)) {
        self.node(subject);
        self.text(" ");
        predicate(self);
        self.text(" ");
        object(self);
        self.text(" .");
    }

    fn list<T>(&mut self, items: &[T], separator: &str, write: impl Fn(&mut Self, &T)) {
        self.text("(");
        self.separated(items, separator, write);
        self.text(")");
    }

    fn path(&mut self, path: &Path) {
        let mut around = |prefix, inner: &Path, suffix| {
            self.text(prefix);
            match inner {
                Path::Step(_) | Path::Sequence(_) | Path::Alternative(_) => self.path(inner),
                _ => self.list(std::slice::from_ref(inner), "", Self::path),
            }
            self.text(suffix);
        };
        match path {
            Path::Inverse(inner) => around("^", inner, ""),
            Path::ZeroOrMore(inner) => around("", inner, "*"),
            Path::OneOrMore(inner) => around("", inner, "+"),
            Path::Step(predicate) => self.iri(predicate),
            Path::Sequence(steps) => self.list(steps, "/", Self::path),
            Path::Alternative(choices) => self.list(choices, "|", Self::path),
        }
    }

    fn values(&mut self, variables: &[Variable], rows: &[Vec<Option<Node>>]) {
        self.text("VALUES ");
        if let [variable] = variables {
            self.variable(variable);
            self.text(" { ");
            self.separated(rows, " ", |writer, row| writer.separated(row, " ", Self::cell));
            self.text(" }");
        } else {
            self.list(variables, " ", Self::variable);
            self.text(" ");
            self.block(rows, |writer, row| writer.list(row, " ", Self::cell));
        }
    }

    fn cell(&mut self, cell: &Option<Node>) {
        match cell {
            Some(node) => self.node(node),
            None => self.text("UNDEF"),
        }
    }
}
