//! Prints the changes to a text of the Turtle family.

mod properties;

use super::output::Output;
use super::sequence::{self, Items, Sequence};
use super::spelling::Speller;
use super::style::{Gap, Style};
use crate::diff::edit::lines::{Span, indentation, line_cuts};
use crate::diff::edit::outline::{Node, Outline, Shape};
use crate::diff::edit::plan::Plan;
use crate::rdf::{Form, Prefixes, Quad, TermId, Terms};

/// How many statements on each side of a change are looked at for its style, before the rest of the text.
const NEIGHBOURS: usize = 4;

pub fn print(terms: &Terms, outline: &Outline<'_>, plan: &Plan<'_>, offered: &Prefixes) -> (String, Prefixes) {
    let out = Output::new(outline);
    let texts: Vec<_> = plan.additions.donors.iter().map(|donor| donor.outline).collect();
    // A line break in a string is part of its value, so it cannot follow the text's.
    let speller = Speller::new(terms, &texts, offered, out.eol == "\n");
    let mut usual = Style::default();
    outline.statements().for_each(|statement| usual.learn(outline, statement));
    let mut printer = Printer { terms, outline, plan, out, speller, usual, near: (0, 0), style: None };
    (0..outline.blocks.len()).for_each(|block| printer.block(block));
    plan.graphs.iter().for_each(|statements| printer.new_graph(statements));
    printer.out.copy_to(outline.text.len());
    if outline.text.is_empty() && !printer.out.text.is_empty() {
        printer.out.new_line("");
    }
    (printer.out.text, printer.speller.used)
}

struct Printer<'a> {
    terms: &'a Terms,
    outline: &'a Outline<'a>,
    plan: &'a Plan<'a>,
    out: Output<'a>,
    speller: Speller<'a>,
    /// The style of the text as a whole.
    usual: Style<'a>,
    /// The block that is being printed, and the position among its statements.
    near: (usize, usize),
    /// The style there, once it has been needed.
    style: Option<Style<'a>>,
}

/// What the lines of a node's items are lined up with.
#[derive(Clone, Default)]
struct Margins {
    /// The indentation of the line on which the node starts.
    line: String,
    /// White space that reaches its start, and its first item.
    owner: String,
    first: String,
}

/// The statements of a block.
struct Statements<'p, 'a>(&'p mut Printer<'a>, usize);

impl<'a> Items<'a> for Statements<'_, 'a> {
    fn out(&mut self) -> &mut Output<'a> {
        &mut self.0.out
    }

    fn old_item(&mut self, index: usize) {
        let (printer, block) = (&mut *self.0, self.1);
        printer.move_to(block, index);
        let statement = printer.outline.blocks[block].statements[index];
        printer.node(statement, false);
        // The last statement of a graph needs no dot, until another follows it.
        let node = &printer.outline.nodes[statement];
        if node.inside.end == node.span.end && printer.plan.statements[block].last().is_some_and(|it| it.0 > index) {
            printer.out.push(" .");
        }
    }

    fn new_item(&mut self, index: usize) {
        let (slot, quads) = &self.0.plan.statements[self.1][index];
        self.0.move_to(self.1, slot.saturating_sub(1));
        self.0.statement(quads);
    }
}

/// The members of an old list.
struct Members<'p, 'a>(&'p mut Printer<'a>, usize);

impl<'a> Items<'a> for Members<'_, 'a> {
    fn out(&mut self) -> &mut Output<'a> {
        &mut self.0.out
    }

    fn old_item(&mut self, index: usize) {
        self.0.old_object(&self.0.outline.nodes[self.1], index);
    }

    fn new_item(&mut self, index: usize) {
        self.0.object(self.0.plan.nodes[self.1].inserts[index].1);
    }
}

impl<'a> Printer<'a> {
    fn move_to(&mut self, block: usize, position: usize) {
        if self.near != (block, position) {
            (self.near, self.style) = ((block, position), None);
        }
    }

    fn style(&mut self) -> Style<'a> {
        let (statements, at) = (&self.outline.blocks[self.near.0].statements, self.near.1);
        *self.style.get_or_insert_with(|| {
            let mut style = Style::default();
            let near = (0..=NEIGHBOURS).flat_map(|distance| [at.checked_sub(distance), Some(at + distance + 1)]);
            near.filter_map(|at| statements.get(at?)).for_each(|&statement| style.learn(self.outline, statement));
            style.fill_from(&self.usual);
            style
        })
    }

    /// The margins of a node that starts here.
    fn margins(&self) -> Margins {
        Margins { line: self.out.indentation(), owner: self.out.padding(), first: String::new() }
    }

    fn block(&mut self, index: usize) {
        let (outline, block) = (self.outline, &self.outline.blocks[index]);
        let sequence = Sequence::of_block(self.terms, outline, self.plan, index);
        let is_emptied = !sequence.old.is_empty() && sequence.slots.is_empty() && sequence.old.iter().all(|it| !it.1);
        if let Some(braces) = block.braces.clone().filter(|it| is_emptied && outline.comments_in(it.clone()).is_empty())
        {
            return sequence::remove(&mut self.out, &(0..outline.text.len()), &braces);
        }
        let step = if block.braces.is_some() { self.usual.step() } else { "" };
        let margin = sequence.old.first().map_or(step, |(span, _)| indentation(&outline.text[..span.start]));
        let spacing = self.out.eol.repeat(if self.plan.is_flat { 1 } else { 2 }) + margin;
        sequence.print(&mut Statements(self, index), &spacing);
    }

    fn new_graph(&mut self, statements: &[Vec<Quad>]) {
        self.out.copy_to(self.outline.text.trim_ascii_end().len());
        self.speller.advance(self.out.at);
        let eol = self.out.eol;
        if !self.out.text.is_empty() {
            self.out.push(&eol.repeat(2));
        }
        let example = self.outline.blocks.iter().rev().find_map(|block| block.braces.as_ref());
        let keyword = example.and_then(|braces| self.outline.text[braces.clone()].get(..6));
        self.out.push(keyword.filter(|start| start.eq_ignore_ascii_case("graph ")).unwrap_or(""));
        self.term(statements[0][0].graph);
        self.out.push(" {");
        for (at, quads) in statements.iter().enumerate() {
            self.out.push(if at > 0 && !self.plan.is_flat { eol } else { "" });
            self.out.new_line(self.usual.step());
            self.statement(quads);
        }
        self.out.new_line("}");
    }

    /// Prints an old node that stays.
    fn node(&mut self, index: usize, is_nested: bool) {
        let (node, plan) = (&self.outline.nodes[index], &self.plan.nodes[index]);
        self.out.copy_to(node.span.start);
        self.speller.advance(node.span.start);
        if plan.is_unchanged() {
            node.children().for_each(|child| self.node(child, true));
        } else if node.shape == Shape::List {
            Sequence::of_node(node, plan).print(&mut Members(self, index), " ");
        } else {
            let margins = self.margins();
            node.head.into_iter().for_each(|head| self.node(head, true));
            self.edit_properties(node, plan, margins, is_nested);
        }
        self.out.copy_to(node.span.end);
    }

    fn old_object(&mut self, node: &Node, index: usize) {
        node.entries[index].children.iter().for_each(|&child| self.node(child, true));
        self.out.copy_to(node.entries[index].span.end);
    }

    /// Prints a new statement.
    fn statement(&mut self, quads: &[Quad]) {
        self.speller.advance(self.out.at);
        let (Quad { subject, predicate, object, graph }, outline) = (quads[0], self.outline);
        let is_usable = |&(donor, node): &(&Outline<'_>, &Node)| {
            let is_quad = donor.is_line_based && graph != TermId::DEFAULT_GRAPH;
            node.inside.end < node.span.end && (outline.is_line_based || !is_quad)
        };
        let copy = self.plan.additions.statement_to_copy(quads).filter(is_usable);
        let statements = &outline.blocks[self.near.0].statements;
        self.out.heading(self.terms, subject, &statements[..statements.len().min(self.near.1 + 1)], copy);
        if let Some((donor, node)) = copy {
            self.copy(donor, node.span.clone());
            return self.out.push_comment(self.out.comment_to_copy(donor, donor.trailing_comment(node.span.end)));
        }
        let margins = self.margins();
        if self.plan.additions.layout.form(subject) == Form::Root {
            self.out.push("[]")
        } else {
            self.term(subject)
        }
        if !outline.is_line_based {
            return self.new_properties(quads, margins, false);
        }
        let neighbour = statements.get(self.near.1).map(|&node| &outline.nodes[node]);
        let space = neighbour.map(|node| &outline.text[node.inside.start..node.start_of(0)]).filter(|it| *it == "\t");
        for id in [predicate, object, graph].into_iter().filter(|&id| id != TermId::DEFAULT_GRAPH) {
            self.out.push(space.unwrap_or(" "));
            self.term(id);
        }
        self.out.push(" .");
    }

    fn term(&mut self, id: TermId) {
        self.out.push(&self.speller.term(id));
    }

    /// Prints the object of a new quad, with all that is nested in it.
    fn object(&mut self, quad: Quad) {
        let additions = &self.plan.additions;
        if let Some((donor, node, index)) = additions.entry_to_copy(quad) {
            return self.copy(donor, node.entries[index].span.clone());
        }
        let (description, mut margins) = (additions.layout.description(quad.object), self.margins());
        match additions.layout.form(quad.object) {
            Form::Nested if description.is_empty() => self.out.push("[]"),
            Form::Nested => {
                self.out.push("[");
                self.new_properties(description, margins, true);
            }
            Form::List => {
                let [opening, between, closing] = self.style().list.unwrap_or([Gap::Spaces(" "); 3]);
                self.out.push("(");
                for (at, item) in additions.items(self.terms, quad.object).into_iter().enumerate() {
                    self.gap(if at == 0 { opening } else { between }, &margins);
                    if at == 0 {
                        margins.first = self.out.padding();
                    }
                    self.object(item);
                }
                self.gap(closing, &margins);
                self.out.push(")");
            }
            _ => self.out.push(&self.speller.object(quad.object)),
        }
    }

    fn gap(&mut self, gap: Gap<'_>, margins: &Margins) {
        match gap {
            Gap::Spaces(spaces) if !self.out.is_in_comment() => self.out.push(spaces),
            Gap::Spaces(_) => self.out.new_line(&[&margins.line, self.usual.step()].concat()),
            Gap::Indented(step) => self.out.new_line(&[&margins.line, step].concat()),
            Gap::Aligned => self.out.new_line(&margins.first),
            Gap::UnderOwner => self.out.new_line(&margins.owner),
        }
    }

    /// Copies a part of a donor, with this text's prefixes, labels, line ends and indentation.
    fn copy(&mut self, donor: &Outline<'_>, span: Span) {
        let (old_margin, margin) = (indentation(&donor.text[..span.start]), self.out.indentation());
        let first = donor.atoms.partition_point(|(atom, _)| atom.start < span.start);
        let atoms = donor.atoms[first..].iter().take_while(|(atom, _)| atom.start < span.end);
        let mut at = span.start;
        for atom in atoms.map(Some).chain([None]) {
            let between = &donor.text[at..atom.map_or(span.end, |(atom, _)| atom.start)];
            for (index, cut) in line_cuts(between).windows(2).enumerate() {
                let line = &between[cut[0]..cut[1]];
                let content = line.trim_end_matches(['\n', '\r']);
                self.out.push(if index > 0 && !content.is_empty() { &margin } else { "" });
                self.out.push(content.strip_prefix(old_margin).filter(|_| index > 0).unwrap_or(content));
                self.out.push(if content.len() < line.len() { self.out.eol } else { "" });
            }
            if let Some((atom, id)) = atom {
                self.out.push(if between.ends_with(['\n', '\r']) { &margin } else { "" });
                self.out.push(&self.speller.atom(*id, &donor.text[atom.clone()]));
                at = atom.end;
            }
        }
    }
}
