//! Writing Turtle and TriG for people to read and edit.

use std::collections::VecDeque;
use std::fmt::{self, Write};

use super::layout::{Form, Layout};
use crate::rdf::vocab::rdf;
use crate::rdf::{Prefixes, Quad, Term, TermId, Terms};

/// A blank node that is indented further than this gets a label and a statement of its own. That bounds the
/// recursion here, and in whatever reads the text.
const MAX_DEPTH: usize = 24;
/// Several objects share a line if it stays this short.
const LINE_WIDTH: usize = 100;
const INDENT: &str = "  ";

/// Writes the prefixes, then each graph.
pub fn write(out: &mut String, terms: &Terms, layout: &Layout, prefixes: &Prefixes) -> fmt::Result {
    for (name, namespace) in prefixes.iter() {
        writeln!(out, "@prefix {name}: {} .", Term::Iri(namespace))?;
    }
    let mut writer = Writer { out, terms, prefixes, layout, postponed: VecDeque::new() };
    layout.quads().chunk_by(|a, b| a.graph == b.graph).try_for_each(|quads| writer.graph(quads))
}

struct Writer<'a> {
    out: &'a mut String,
    terms: &'a Terms,
    prefixes: &'a Prefixes,
    layout: &'a Layout,
    /// Blank nodes that were too deep to write in place.
    postponed: VecDeque<TermId>,
}

impl Writer<'_> {
    fn graph(&mut self, quads: &[Quad]) -> fmt::Result {
        let name = quads[0].graph;
        if name == TermId::DEFAULT_GRAPH {
            return self.statements(quads, 0);
        }
        self.start_paragraph(0);
        self.term(name)?;
        self.out.push_str(" {\n");
        self.statements(quads, 1)?;
        self.out.write_str("}\n")
    }

    fn statements(&mut self, quads: &[Quad], depth: usize) -> fmt::Result {
        for description in quads.chunk_by(|a, b| a.subject == b.subject) {
            if matches!(self.layout.form(description[0].subject), Form::Named | Form::Root) {
                self.statement(description, depth)?;
            }
            while let Some(node) = self.postponed.pop_front() {
                self.statement(self.layout.description(node), depth)?;
            }
        }
        Ok(())
    }

    fn statement(&mut self, description: &[Quad], depth: usize) -> fmt::Result {
        self.start_paragraph(depth);
        if let Some(reifying) = self.only_reifying(description) {
            self.reified_triple(reifying, self.layout.form(reifying.subject) != Form::Root)?;
            let rest: Vec<Quad> = description.iter().copied().filter(|&quad| quad != reifying).collect();
            self.out.push_str(if rest.is_empty() { "" } else { " " });
            self.properties(&rest, depth + 1)?;
            return self.out.write_str(" .\n");
        }
        match description[0].subject {
            root if self.layout.form(root) == Form::Root => self.out.push_str("[]"),
            subject => self.term(subject)?,
        }
        self.out.push(' ');
        self.properties(description, depth + 1)?;
        self.out.write_str(" .\n")
    }

    /// The quad in `description` that reifies a triple, if there is just one.
    fn only_reifying(&self, description: &[Quad]) -> Option<Quad> {
        let mut reifying = description.iter().copied().filter(|&quad| self.terms.reified(quad).is_some());
        reifying.next().filter(|_| reifying.next().is_none())
    }

    /// Writes `r rdf:reifies <<( s p o )>>` as `<< s p o ~ r >>`, which stands for `r`.
    fn reified_triple(&mut self, reifying: Quad, is_named: bool) -> fmt::Result {
        let Quad { subject, predicate, object, .. } = self.terms.reified(reifying).ok_or(fmt::Error)?;
        let [subject, predicate, object] =
            [subject, predicate, object].map(|id| self.terms.get(id).turtle(self.prefixes));
        write!(self.out, "<< {subject} {} {}", predicate.as_predicate(), object.multiline())?;
        if is_named {
            self.out.push_str(" ~ ");
            self.term(reifying.subject)?;
        }
        self.out.write_str(" >>")
    }

    /// Writes the reifiers of `quad`, which has just been written, and what is said about them.
    fn annotations(&mut self, quad: Quad, depth: usize) -> fmt::Result {
        // A block that follows `~ r` would be about `r`.
        let mut follows_reifier = false;
        for &reifier in self.layout.reifiers(quad) {
            let form = self.layout.form(reifier);
            let description = if form == Form::Named { &[] } else { self.layout.description(reifier) };
            let is_too_deep = depth > MAX_DEPTH && !description.is_empty();
            if form.is_named() || is_too_deep {
                self.out.push_str(" ~ ");
                self.term(reifier)?;
            } else if follows_reifier || description.is_empty() {
                self.out.push_str(" ~");
            }
            follows_reifier = description.is_empty() || is_too_deep;
            if is_too_deep {
                self.postponed.push_back(reifier);
            } else if !description.is_empty() {
                self.out.push(' ');
                self.block(["{|", "|}"], description, depth)?;
            }
        }
        Ok(())
    }

    /// Writes each predicate with its objects, the types first, going on from the current line.
    fn properties(&mut self, description: &[Quad], depth: usize) -> fmt::Result {
        let (terms, groups) = (self.terms, description.chunk_by(|a, b| a.predicate == b.predicate));
        let is_type = |group: &&[Quad]| terms.value(group[0].predicate) == rdf::TYPE;
        for (at, group) in groups.clone().filter(is_type).chain(groups.filter(|group| !is_type(group))).enumerate() {
            if at > 0 {
                self.out.push_str(" ;");
                self.new_line(depth);
            }
            write!(self.out, "{} ", terms.get(group[0].predicate).turtle(self.prefixes).as_predicate())?;
            self.objects(group, depth)?;
        }
        Ok(())
    }

    fn objects(&mut self, group: &[Quad], depth: usize) -> fmt::Result {
        let objects = group.iter().map(|quad| quad.object);
        let is_annotated = group.iter().any(|&quad| !self.layout.reifiers(quad).is_empty());
        if group.len() > 1 && !is_annotated && self.try_one_line(objects.clone(), ", ")? {
            return Ok(());
        }
        for (at, object) in objects.enumerate() {
            match (at, self.layout.form(object)) {
                (0, _) => {}
                (_, Form::Nested) => self.out.push_str(", "),
                _ => {
                    self.out.push(',');
                    self.new_line(depth + 1);
                }
            }
            self.object(object, depth)?;
            self.annotations(group[at], depth + usize::from(at > 0))?;
        }
        Ok(())
    }

    fn object(&mut self, id: TermId, depth: usize) -> fmt::Result {
        let description = self.layout.description(id);
        match self.layout.form(id) {
            Form::Named | Form::Root | Form::Annotation => self.term(id),
            _ if description.is_empty() => self.out.write_str("[]"),
            _ if depth > MAX_DEPTH => {
                self.postponed.push_back(id);
                self.term(id)
            }
            Form::Nested => match self.only_reifying(description) {
                Some(reifying) if description.len() == 1 => self.reified_triple(reifying, false),
                _ => self.block(["[", "]"], description, depth),
            },
            Form::List => self.list(id, depth),
        }
    }

    fn block(&mut self, [open, close]: [&str; 2], description: &[Quad], depth: usize) -> fmt::Result {
        if let [only] = description
            && self.layout.form(only.object).is_named()
            && self.layout.reifiers(*only).is_empty()
        {
            self.out.extend([open, " "]);
            self.properties(description, depth)?;
            return write!(self.out, " {close}");
        }
        self.out.push_str(open);
        self.new_line(depth + 1);
        self.properties(description, depth + 1)?;
        self.new_line(depth);
        self.out.write_str(close)
    }

    fn list(&mut self, head: TermId, depth: usize) -> fmt::Result {
        let items = self.items(head);
        self.out.push_str("( ");
        if self.try_one_line(items.iter().copied(), " ")? {
            return self.out.write_str(" )");
        }
        self.out.pop();
        for item in items {
            self.new_line(depth + 1);
            self.object(item, depth + 1)?;
        }
        self.new_line(depth);
        self.out.write_char(')')
    }

    fn items(&self, mut cell: TermId) -> Vec<TermId> {
        let mut items = Vec::new();
        while let [a, b] = self.layout.description(cell) {
            let (first, rest) = if self.terms.value(a.predicate) == rdf::FIRST { (a, b) } else { (b, a) };
            items.push(first.object);
            cell = rest.object;
        }
        items
    }

    /// Writes `ids` on the current line and says so, or writes nothing if they do not all fit there.
    fn try_one_line(&mut self, ids: impl Iterator<Item = TermId>, separator: &str) -> Result<bool, fmt::Error> {
        let start = self.out.len();
        let column = self.out.bytes().rev().take(LINE_WIDTH).take_while(|&byte| byte != b'\n').count();
        for (at, id) in ids.enumerate() {
            self.out.push_str(if at > 0 { separator } else { "" });
            self.term(id)?;
            if !self.layout.form(id).is_named() || column + self.out.len() - start > LINE_WIDTH {
                self.out.truncate(start);
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn term(&mut self, id: TermId) -> fmt::Result {
        write!(self.out, "{}", self.terms.get(id).turtle(self.prefixes).multiline())
    }

    /// Leaves an empty line, except at the start of the document or of a graph.
    fn start_paragraph(&mut self, depth: usize) {
        if !self.out.is_empty() && !self.out.ends_with("{\n") {
            self.out.push('\n');
        }
        self.out.extend(std::iter::repeat_n(INDENT, depth));
    }

    fn new_line(&mut self, depth: usize) {
        self.out.push('\n');
        self.out.extend(std::iter::repeat_n(INDENT, depth));
    }
}
