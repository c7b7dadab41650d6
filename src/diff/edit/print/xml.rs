//! Prints the changes to RDF/XML.

use super::output::Output;
use super::sequence::{Items, Sequence};
use super::spelling::MAX_TAGS;
use crate::diff::edit::lines::{Span, has_line_break, indentation, space_before, with_line_end};
use crate::diff::edit::outline::{Node, Outline, Shape};
use crate::diff::edit::plan::{Fate, Plan};
use crate::rdf::vocab::{rdf, xsd};
use crate::rdf::{
    Form, Literal, Prefixes, Quad, Term, TermId, Terms, element_name, escape_attribute, escape_text, reference,
};

/// A collection cannot hold literals, and nested cells go as deep as a list is long. This is the longest such list.
const MAX_NESTED_CELLS: usize = 100;

/// `None` if a new quad cannot be written in this text.
pub fn print(terms: &Terms, outline: &Outline<'_>, plan: &Plan<'_>, offered: &Prefixes) -> Option<(String, Prefixes)> {
    let text = outline.text;
    let declared: Prefixes = outline.declarations.iter().filter_map(|it| Some((it.name.as_ref()?, &it.iri))).collect();
    let is_spare =
        |&(name, _): &(&str, &str)| declared.get(name).is_none() && !name.is_empty() && !name.starts_with("xml");
    let step = outline.nodes.iter().find_map(|node| {
        let inner = indentation(&text[..node.entries.first()?.span.start]);
        inner.strip_prefix(indentation(&text[..node.span.start])).filter(|step| !step.is_empty())
    });
    let is_type = |quad: &Quad| terms.value(quad.predicate) == rdf::TYPE;
    let first_typed = outline.nodes.iter().find(|node| node.quads().any(|quad| is_type(&quad)));
    let objects = outline.nodes.iter().flat_map(Node::quads).map(|quad| terms.get(quad.object));
    let strings = objects.filter(|term| matches!(term, Term::Literal(literal) if literal.datatype == xsd::STRING));
    let rdf = declared.iter().find(|&(name, iri)| iri == rdf::NAMESPACE && !name.is_empty()).map_or("rdf", |it| it.0);
    let mut tags = Vec::new();
    for tag in text.split("xml:lang=").skip(1).filter_map(|rest| rest.split(['"', '\'']).nth(1)) {
        tags.extend(Some(tag).filter(|tag| tags.len() < MAX_TAGS && !tags.contains(tag)));
    }
    let mut printer = Printer {
        terms,
        outline,
        plan,
        out: Output::new(outline),
        rdf,
        declared: &declared,
        spare: offered.iter().filter(is_spare).collect(),
        used: Prefixes::new(),
        entities: entities(&text[..outline.blocks[0].inside.start]),
        tags,
        step: step.unwrap_or("  "),
        names_types: first_typed.is_none_or(|node| node.fixed.iter().any(is_type)),
        nests_by_parse_type: text.contains("parseType=\"Resource\""),
        writes_string_type: 2 * (text.matches("#string\"").count() + text.matches(";string\"").count())
            > strings.count(),
        has_failed: !plan.graphs.is_empty(),
    };
    let sequence = Sequence::of_block(terms, outline, plan, 0);
    let margin = sequence.old.first().map_or(printer.step, |(span, _)| indentation(&text[..span.start]));
    let spacing = [printer.out.eol, margin].concat();
    sequence.print(&mut Elements(&mut printer, None), &spacing);
    printer.out.copy_to(text.len());
    (!printer.has_failed).then_some((printer.out.text, printer.used))
}

/// The name and the text of each entity that `prolog` declares for a namespace.
fn entities(prolog: &str) -> Vec<(&str, &str)> {
    let entity = |rest| {
        let (name, value) = str::trim_ascii_start(rest).split_once(char::is_whitespace)?;
        let value = value.trim_ascii_start().strip_prefix(['"', '\''])?.split(['"', '\'']).next()?;
        (value.contains(':') && !value.contains('&')).then_some((name, value))
    };
    prolog.split("<!ENTITY").skip(1).filter_map(entity).collect()
}

struct Printer<'a> {
    terms: &'a Terms,
    outline: &'a Outline<'a>,
    plan: &'a Plan<'a>,
    out: Output<'a>,
    /// The prefix of RDF's own namespace.
    rdf: &'a str,
    declared: &'a Prefixes,
    /// Prefixes that the text could declare, and those of them that have been used.
    spare: Prefixes,
    used: Prefixes,
    entities: Vec<(&'a str, &'a str)>,
    /// The language tags, in the case in which the text has them.
    tags: Vec<&'a str>,
    /// One step of indentation.
    step: &'a str,
    /// Whether an element is named after its type, as `<owl:Class>`.
    names_types: bool,
    nests_by_parse_type: bool,
    writes_string_type: bool,
    has_failed: bool,
}

/// The children of a node, or else the top-level elements.
struct Elements<'p, 'a>(&'p mut Printer<'a>, Option<usize>);

impl<'a> Items<'a> for Elements<'_, 'a> {
    fn out(&mut self) -> &mut Output<'a> {
        &mut self.0.out
    }

    fn old_item(&mut self, index: usize) {
        let (outline, printer) = (self.0.outline, &mut *self.0);
        let Some(node) = self.1 else {
            let statement = outline.blocks[0].statements[index];
            printer.node(statement);
            return printer.out.copy_to(outline.nodes[statement].span.end);
        };
        let entry = &outline.nodes[node].entries[index];
        if let Fate::Replace(quad) = printer.plan.nodes[node].fates[index] {
            printer.out.copy_to(entry.span.start);
            printer.property(quad);
            return printer.out.skip_to(entry.span.end);
        }
        entry.children.iter().for_each(|&child| printer.node(child));
        printer.out.copy_to(entry.span.end);
    }

    fn new_item(&mut self, index: usize) {
        let Some(node) = self.1 else { return self.0.statement(index) };
        let quad = self.0.plan.nodes[node].inserts[index].1;
        if self.0.outline.nodes[node].shape == Shape::List { self.0.member(quad) } else { self.0.property(quad) }
    }
}

impl Printer<'_> {
    /// Prints the changes within an old node that stays.
    fn node(&mut self, index: usize) {
        let (node, plan, text) = (&self.outline.nodes[index], &self.plan.nodes[index], self.outline.text);
        if plan.is_unchanged() {
            return node.children().for_each(|child| self.node(child));
        }
        let margin = indentation(&text[..node.span.start]);
        let is_empty_tag = node.inside.start == node.span.end;
        if is_empty_tag {
            self.out.copy_to(text[..node.span.end - "/>".len()].trim_ascii_end().len());
            self.out.push(">");
            self.out.skip_to(node.span.end);
        }
        let usual = [self.out.eol, margin, self.step].concat();
        let spacing = node.entries.first().map_or(usual.as_str(), |first| space_before(text, first.span.start));
        Sequence::of_node(node, plan).print(&mut Elements(self, Some(index)), spacing);
        if node.entries.is_empty() && !has_line_break(&text[node.inside.clone()]) {
            self.out.new_line(margin);
        }
        if is_empty_tag {
            let name = text[node.span.start + 1..].split([' ', '\t', '\n', '\r', '/']).next().unwrap_or_default();
            self.out.push(&format!("</{name}>"));
        }
    }

    /// Prints the new top-level element at `index`.
    fn statement(&mut self, index: usize) {
        let (statements, (slot, quads)) = (&self.outline.blocks[0].statements, &self.plan.statements[0][index]);
        let copy = self.plan.additions.statement_to_copy(quads);
        self.out.heading(self.terms, quads[0].subject, &statements[..statements.len().min(slot + 1)], copy);
        match copy {
            Some((donor, node)) => self.copy(donor, node.span.clone()),
            None => self.description(quads[0].subject, quads),
        }
    }

    fn copy(&mut self, donor: &Outline<'_>, span: Span) {
        self.out.push(&with_line_end(&donor.text[span], self.out.eol));
    }

    /// Prints a node element.
    fn description(&mut self, subject: TermId, quads: &[Quad]) {
        let terms = self.terms;
        let is_class = |quad: &Quad| terms.value(quad.predicate) == rdf::TYPE && quad.object.is_iri();
        let class = quads.iter().position(is_class).filter(|_| self.names_types);
        let named = class.and_then(|at| Some((Some(at), self.name(terms.value(quads[at].object))?)));
        let (class, name) = named.unwrap_or((None, format!("{}:Description", self.rdf)));
        self.out.push(&format!("<{name}"));
        if self.plan.additions.layout.form(subject) == Form::Named {
            self.reference("about", subject);
        }
        let rest = quads.iter().enumerate().filter(|&(at, _)| Some(at) != class);
        self.content(&name, &rest.map(|(_, &quad)| quad).collect::<Vec<_>>(), Self::property);
    }

    /// Ends a start tag, and prints a child for each of `quads` and the end tag.
    fn content(&mut self, name: &str, quads: &[Quad], child: fn(&mut Self, Quad)) {
        if quads.is_empty() {
            return self.out.push("/>");
        }
        let margin = self.out.indentation();
        self.out.push(">");
        for &quad in quads {
            self.out.new_line(&[&margin, self.step].concat());
            child(self, quad);
        }
        self.out.new_line(&format!("{margin}</{name}>"));
    }

    /// Prints the object of `quad` as a node element.
    fn member(&mut self, quad: Quad) {
        let layout = &self.plan.additions.layout;
        let is_named = layout.form(quad.object) == Form::Named;
        self.description(quad.object, if is_named { &[] } else { layout.description(quad.object) });
    }

    /// Prints a property element.
    fn property(&mut self, quad: Quad) {
        let (terms, additions) = (self.terms, &self.plan.additions);
        if let Some((donor, node, index)) = additions.entry_to_copy(quad).filter(|it| it.1.shape == Shape::Open) {
            let span = node.entries[index].span.clone();
            self.out.copy_comments_above(donor, span.start);
            self.copy(donor, span.clone());
            return self.out.push(self.out.comment_to_copy(donor, donor.trailing_comment(span.end)));
        }
        let Some(name) = self.start_tag(terms.value(quad.predicate)).filter(|_| !terms.is_rdf_12(quad.object)) else {
            return self.has_failed = true;
        };
        let (form, description) = (additions.layout.form(quad.object), additions.layout.description(quad.object));
        let items = if form == Form::List { additions.items(terms, quad.object) } else { Vec::new() };
        let is_typed = description.iter().any(|quad| terms.value(quad.predicate) == rdf::TYPE);
        match terms.get(quad.object) {
            Term::Literal(literal) => self.literal(&name, literal),
            _ if form == Form::Named => {
                self.reference("resource", quad.object);
                self.out.push("/>");
            }
            _ if form == Form::List && items.iter().all(|item| !item.object.is_literal()) => {
                self.out.push(&format!(" {}:parseType=\"Collection\"", self.rdf));
                self.content(&name, &items, Self::member);
            }
            _ if items.len() > MAX_NESTED_CELLS => self.has_failed = true,
            _ if self.nests_by_parse_type && !(is_typed && self.names_types) => {
                self.out.push(&format!(" {}:parseType=\"Resource\"", self.rdf));
                self.content(&name, description, Self::property);
            }
            _ => self.content(&name, &[quad], Self::member),
        }
    }

    /// Starts the tag of a property, with a namespace of its own if no prefix fits, and returns its name.
    fn start_tag(&mut self, predicate: &str) -> Option<String> {
        if let Some(name) = self.name(predicate) {
            self.out.push(&format!("<{name}"));
            return Some(name);
        }
        let (local, _) = element_name(predicate, &Prefixes::new()).ok()?;
        let prefix = (0..).map(|number| format!("ns{number}")).find(|name| self.declared.get(name).is_none())?;
        let namespace = escape_attribute(predicate.strip_suffix(&local)?);
        self.out.push(&format!("<{prefix}:{local} xmlns:{prefix}=\"{namespace}\""));
        Some(format!("{prefix}:{local}"))
    }

    /// Ends the property element called `name`.
    fn literal(&mut self, name: &str, literal: Literal<'_>) {
        let language = literal.language.unwrap_or_default();
        let spelled = self.tags.iter().copied().find(|tag| tag.eq_ignore_ascii_case(language));
        if literal.language.is_none() && (literal.datatype != xsd::STRING || self.writes_string_type) {
            self.iri_attribute("datatype", literal.datatype);
        } else if !language.eq_ignore_ascii_case(&self.outline.language) {
            self.out.push(&format!(" xml:lang=\"{}\"", escape_attribute(spelled.unwrap_or(language))));
        }
        self.out.push(&format!(">{}</{name}>", escape_text(literal.value).replace('\n', self.out.eol)));
    }

    /// The qualified name for `iri`, if a prefix fits.
    fn name(&mut self, iri: &str) -> Option<String> {
        let with = |prefixes| element_name(iri, prefixes).ok().filter(|(_, declaration)| declaration.is_empty());
        if let Some((name, _)) = with(self.declared) {
            return Some(name);
        }
        let (name, _) = with(&self.spare)?;
        let prefix = name.split(':').next()?;
        self.used.insert(prefix, self.spare.get(prefix)?);
        Some(name)
    }

    /// Prints the attribute that names a node: `rdf:nodeID`, or the one called `name`.
    fn reference(&mut self, name: &str, id: TermId) {
        match self.terms.get(id) {
            Term::Iri(iri) => self.iri_attribute(name, iri),
            node => self.out.push(&reference(name, node).replacen("rdf", self.rdf, 1)),
        }
    }

    fn iri_attribute(&mut self, name: &str, iri: &str) {
        let fitting = self.entities.iter().filter_map(|&(entity, value)| Some((entity, iri.strip_prefix(value)?)));
        let value = match fitting.min_by_key(|(_, rest)| rest.len()) {
            Some((entity, rest)) => format!("&{entity};{}", escape_attribute(rest)),
            None => escape_attribute(iri),
        };
        self.out.push(&format!(" {}:{name}=\"{value}\"", self.rdf));
    }
}
