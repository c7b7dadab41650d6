//! Writes a value on one line: in Manchester syntax, as a SPARQL path, as a rule, or else as `[property value; …]`.

use super::expression::{Expression, Outline, outline};
use super::names::{Names, write_label};
use crate::rdf::{Quad, TermId};
use crate::review::model::{Model, Role, Statement, Structure, Value};
use crate::review::text::{SpanKind, Text, sorted_by_text};
use crate::review::vocabulary::{local_name, place, word};

/// A label with one of these words in it is quoted inside an expression.
const KEYWORDS: [&str; 11] = ["and", "or", "not", "some", "only", "value", "min", "max", "exactly", "inverse", "o"];

/// The most statements of an entity that are searched each time that it is mentioned.
const MAX_SEARCHED: usize = 100;

#[derive(Clone, Copy)]
pub struct Phrases<'a> {
    pub model: &'a Model<'a>,
    pub names: &'a Names<'a>,
    /// The graph that goes without saying.
    pub graph: Value,
    /// Whether to leave nothing out and use no syntax of the field, for two values that would otherwise read the same.
    pub is_exact: bool,
    /// Whether a cardinality is written with its datatype.
    pub has_typed_counts: bool,
}

impl Phrases<'_> {
    pub fn within(self, graph: Value) -> Self {
        Self { graph, ..self }
    }

    pub fn outline(self, value: Value) -> Outline {
        let statements = self.model.structures.statements(value);
        if self.is_exact || statements.is_empty() {
            return Outline::plain(statements);
        }
        outline(self.model.terms, &self.model.structures, statements, self.graph)
    }

    /// The name of the property of `statement`.
    pub fn property(self, statement: &Statement) -> Text {
        match statement.role {
            Role::Item => Text::default(),
            Role::Items => Text::plain("items"),
            Role::Annotation if !self.is_exact => Text::plain("annotation"),
            _ => {
                let mut text = Text::default();
                self.names.write_name(&mut text, statement.predicate, self.is_exact);
                text
            }
        }
    }

    /// The value of `statement`, with its graph but without its annotations.
    pub fn object(self, statement: &Statement) -> Text {
        let mut text = Text::default();
        self.within(statement.graph).value_of(&mut text, statement);
        self.suffix(&mut text, statement);
        text
    }

    /// Adds what is unusual about `statement`.
    pub fn suffix(self, text: &mut Text, statement: &Statement) {
        self.graph_name(text, statement.graph);
        if statement.role == Role::Unasserted {
            text.write(" (not asserted)");
        }
    }

    fn graph_name(self, text: &mut Text, graph: Value) {
        if graph == Value::DEFAULT_GRAPH && graph != self.graph {
            text.write(" in the default graph");
        } else if graph != self.graph {
            self.value(text.write(" in graph "), graph);
        }
    }

    /// A list is joined in the way of the predicate that leads to it.
    fn value_of(self, text: &mut Text, statement: &Statement) {
        if let Some((shape, path)) = self.named_shape(statement) {
            self.term(text, path);
            self.names.write_iri(text.write(" ("), shape);
            text.write(")");
            return;
        }
        let items = self.model.structures.items(statement.value, self.graph);
        let Some(items) = items.filter(|_| !self.is_exact) else { return self.value(text, statement.value) };
        match word(self.model.terms, statement.predicate) {
            ("owl", "intersectionOf") => self.joined(text, items, "and"),
            ("owl", "unionOf") => self.joined(text, items, "or"),
            ("owl", "propertyChainAxiom") => self.joined(text, items, "o"),
            ("owl", "oneOf") => self.listed(text, items, ["{", "}"]),
            ("owl", "withRestrictions") => self.listed(text, items, ["[", "]"]),
            ("swrl", "body" | "head") => self.joined(text, items, "∧"),
            ("sh", "alternativePath") => self.path_steps(text, items, "|"),
            ("sh", "path") => self.path_steps(text, items, "/"),
            _ => self.value(text, statement.value),
        }
    }

    /// The property shape with an IRI and no label that `statement` links to, and its path if that is one property.
    fn named_shape(self, statement: &Statement) -> Option<(TermId, TermId)> {
        let (terms, shape) = (self.model.terms, statement.value.iri()?);
        if !matches!(word(terms, statement.predicate), ("sh", "property" | "parameter"))
            || self.names.label(shape).is_some()
        {
            return None;
        }
        let path = self.first_quads(shape).find(|quad| word(terms, quad.predicate) == ("sh", "path"))?.object;
        path.is_iri().then_some((shape, path))
    }

    /// Enough of what either document says of `id` to tell what it is, the newer first.
    fn first_quads(&self, id: TermId) -> impl Iterator<Item = &Quad> {
        self.model.versions.iter().rev().flat_map(move |version| version.about(id).iter().take(MAX_SEARCHED))
    }

    pub fn value(self, text: &mut Text, value: Value) {
        match (value, self.model.structures.get(value)) {
            (Value::Term(id), _) => self.term(text, id),
            (Value::Unnamed(number), _) => self.unnamed(text, number),
            (_, Some(Structure::List { items, graph, cell_types, tail })) => {
                self.within(*graph).listed(text, items, ["(", ")"]);
                for &(position, class) in cell_types.iter().filter(|_| self.is_exact) {
                    self.term(text.write(&format!(" with cell {} of type ", position + 1)), class);
                }
                if let Some(tail) = tail {
                    self.within(*graph).value(text.write(" followed by "), *tail);
                }
                self.graph_name(text, *graph);
            }
            (_, Some(Structure::Triple(parts))) => {
                text.write("<<(");
                parts.iter().for_each(|&part| self.operand(text.write(" "), part));
                text.write(" )>>");
            }
            (_, structure) => {
                if let Some(Structure::Node { name: Some(name), .. }) = structure {
                    self.term(text, *name);
                    if self.model.structures.statements(value).is_empty() {
                        return;
                    }
                    text.write(" ");
                }
                self.node(text, &self.outline(value));
            }
        }
    }

    fn term(self, text: &mut Text, id: TermId) {
        self.names.write_term(text, id, self.is_exact);
    }

    pub fn unnamed(self, text: &mut Text, number: u32) {
        if let Some(label) = self.names.label_of_nodes(self.model.unnamed[number as usize]) {
            write_label(text, label.trim(), "");
            text.write(&format!(" (unnamed node {})", number + 1));
        } else {
            text.write(&format!("unnamed node {}", number + 1));
        }
    }

    /// The one statement by which a class expression is the left side of a general class axiom.
    pub fn axiom(self, outline: &Outline) -> Option<Statement> {
        let ([statement], Some(_)) = (&outline.rest[..], outline.expression) else { return None };
        let is_axiom = matches!(
            word(self.model.terms, statement.predicate),
            ("rdfs", "subClassOf" | "subPropertyOf") | ("owl", "equivalentClass" | "disjointWith")
        );
        (is_axiom && statement.is_plain(self.graph)).then_some(*statement)
    }

    fn node(self, text: &mut Text, outline: &Outline) {
        let Some(expression) = outline.expression else { return self.bracketed(text, &outline.rest) };
        self.expression(text, expression);
        if let Some(axiom) = self.axiom(outline) {
            keyword(text, &self.property(&axiom).to_string());
            self.value(text, axiom.value);
        } else if !outline.rest.is_empty() {
            self.bracketed(text.write(" "), &outline.rest);
        }
    }

    /// Adds `[property value; …]`.
    pub fn bracketed(self, text: &mut Text, statements: &[Statement]) {
        let written = statements.iter().map(|statement| {
            let mut text = self.property(statement);
            text.write(" ").append(self.object(statement));
            if let Some(annotations) = statement.annotations {
                self.within(statement.graph).value(text.write(" with "), annotations);
            }
            (place(word(self.model.terms, statement.predicate)), text)
        });
        text.write("[");
        for (at, (_, written)) in
            sorted_by_text(written.collect(), |it| format!("{}{}", it.0, it.1)).into_iter().enumerate()
        {
            text.write(if at == 0 { "" } else { "; " }).append(written);
        }
        text.write("]");
    }

    pub fn expression(self, text: &mut Text, expression: Expression) {
        match expression {
            Expression::Joined(list) | Expression::Shape(list) => self.value_of(text, &list),
            Expression::Members(axiom, list) => self.value_of(text.push(SpanKind::Keyword, axiom, None), &list),
            Expression::Denial([subject, property, value]) => {
                self.operand(text, subject);
                self.operand(keyword(text, "not"), property);
                self.operand(text.write(" "), value);
            }
            Expression::Prefixed(word, operand) => {
                self.operand(text.push(SpanKind::Keyword, word, None).write(" "), operand);
            }
            Expression::Path(start, path, end) => {
                self.path_step(text.push(SpanKind::Keyword, start, None), path);
                text.push(SpanKind::Keyword, end, None);
            }
            Expression::Restriction { property, keyword, count, filler } => {
                self.operand(text, property);
                text.write(" ").push(SpanKind::Keyword, keyword, None);
                match count {
                    Some(count) if self.has_typed_counts => self.term(text.write(" "), count),
                    Some(count) => _ = text.write(" ").push(SpanKind::Literal, self.model.terms.value(count), None),
                    None => {}
                }
                if let Some(filler) = filler {
                    self.operand(text.write(" "), filler);
                }
            }
            Expression::Facets { datatype, facets } => {
                self.operand(text, datatype);
                self.value_of(text, &facets);
            }
            Expression::Facet(sign, bound) => self.value(text.push(SpanKind::Keyword, sign, None).write(" "), bound),
            Expression::Rule([body, head]) => {
                self.value_of(text, &body);
                self.value_of(keyword(text, "→"), &head);
            }
            Expression::Atom { predicate, first, second, is_list } => {
                match predicate {
                    Ok(predicate) => self.operand(text, predicate),
                    Err(word) => _ = text.push(SpanKind::Keyword, word, None),
                }
                let own: Vec<_> = [first].into_iter().chain(second).collect();
                let arguments = self.model.structures.items(first, self.graph).filter(|_| is_list).unwrap_or(&own);
                for (at, &argument) in arguments.iter().enumerate() {
                    self.argument(text.write(if at == 0 { "(" } else { ", " }), argument);
                }
                text.write(")");
            }
        }
    }

    fn argument(self, text: &mut Text, argument: Value) {
        let terms = self.model.terms;
        let is_variable = |&id: &TermId| self.first_quads(id).any(|it| word(terms, it.object) == ("swrl", "Variable"));
        match argument.iri().filter(is_variable).map(|id| terms.value(id)) {
            Some(iri) => _ = text.push(SpanKind::Label, &format!("?{}", local_name(iri)), Some(iri)),
            None => self.value(text, argument),
        }
    }

    /// Adds a part of an expression. As in Protégé, each part that has parts of its own is in parentheses.
    fn operand(self, text: &mut Text, value: Value) {
        let outline = self.outline(value);
        let needs_parentheses = match outline.expression {
            None => false,
            Some(_) if !outline.rest.is_empty() => true,
            Some(Expression::Joined(list)) => word(self.model.terms, list.predicate).1 != "oneOf",
            Some(expression) => !matches!(expression, Expression::Facets { .. } | Expression::Atom { .. }),
        };
        let start = text.spans.len();
        self.parenthesised(text, value, needs_parentheses);
        if let (Value::Term(_), Some(span)) = (value, text.spans.get_mut(start))
            && span.kind == SpanKind::Label
            && (span.text.contains(['(', ')']) || span.text.split(' ').any(|word| KEYWORDS.contains(&word)))
        {
            span.text = format!("'{}'", span.text);
        }
    }

    fn parenthesised(self, text: &mut Text, value: Value, needs_parentheses: bool) {
        let [open, close] = if needs_parentheses { ["(", ")"] } else { ["", ""] };
        self.value(text.write(open), value);
        text.write(close);
    }

    fn joined(self, text: &mut Text, items: &[Value], separator: &str) {
        for (at, &item) in items.iter().enumerate() {
            self.operand(if at == 0 { text } else { keyword(text, separator) }, item);
        }
    }

    fn listed(self, text: &mut Text, items: &[Value], [open, close]: [&str; 2]) {
        text.write(open);
        for (at, &item) in items.iter().enumerate() {
            self.value(text.write(if at == 0 { "" } else { ", " }), item);
        }
        text.write(close);
    }

    fn path_steps(self, text: &mut Text, steps: &[Value], separator: &str) {
        for (at, &step) in steps.iter().enumerate() {
            let text = if at == 0 { &mut *text } else { keyword(text, separator) };
            match self.outline(step).expression {
                Some(Expression::Path(..)) => self.value(text, step),
                _ => self.path_step(text, step),
            }
        }
    }

    /// Adds a path, in parentheses unless it is one property.
    fn path_step(self, text: &mut Text, step: Value) {
        match self.model.structures.items(step, self.graph) {
            Some(sequence) => {
                self.path_steps(text.write("("), sequence, "/");
                text.write(")");
            }
            None => self.parenthesised(text, step, self.outline(step).expression.is_some()),
        }
    }
}

fn keyword<'a>(text: &'a mut Text, word: &str) -> &'a mut Text {
    text.write(" ").push(SpanKind::Keyword, word, None).write(" ")
}
