//! Edits a run of items that only white space separates: statements, elements, or the members of a list.

use super::output::Output;
use crate::diff::edit::lines::{Span, has_line_break, is_line_start, space_after, space_before};
use crate::diff::edit::outline::{Node, Outline, line_breaks};
use crate::diff::edit::plan::{Fate, NodePlan, Plan};
use crate::rdf::Terms;

/// The old items of a sequence, and the slots of the new ones.
pub struct Sequence {
    inside: Span,
    /// The place of each, with a banner if it has one, and whether it stays.
    pub old: Vec<(Span, bool)>,
    pub slots: Vec<usize>,
}

/// What a sequence asks of the printer of its syntax.
pub trait Items<'a> {
    fn out(&mut self) -> &mut Output<'a>;
    /// Prints the old item at `index`, which stays.
    fn old_item(&mut self, index: usize);
    /// Prints the new item at `index`.
    fn new_item(&mut self, index: usize);
}

impl Sequence {
    pub fn of_block(terms: &Terms, outline: &Outline<'_>, plan: &Plan<'_>, block: usize) -> Self {
        let item = |&statement: &usize| {
            let node = &outline.nodes[statement];
            let start = outline.banner(terms, node).map_or(node.span.start, |banner| banner.start);
            (start..node.span.end, plan.nodes[statement].stays)
        };
        let (slots, block) = (plan.statements[block].iter().map(|(slot, _)| *slot).collect(), &outline.blocks[block]);
        Self { inside: block.inside.clone(), old: block.statements.iter().map(item).collect(), slots }
    }

    pub fn of_node(node: &Node, plan: &NodePlan) -> Self {
        let old = node.entries.iter().zip(&plan.fates).map(|(entry, &fate)| (entry.span.clone(), fate != Fate::Drop));
        Self { inside: node.inside.clone(), old: old.collect(), slots: plan.inserts.iter().map(|it| it.0).collect() }
    }

    /// `spacing` is the white space between items, for want of an example.
    pub fn print(&self, printer: &mut dyn Items<'_>, spacing: &str) {
        let (Self { inside, old, slots }, outline) = (self, printer.out().old);
        let text = outline.text;
        let mut slots = slots.iter().copied().enumerate().peekable();
        if old.is_empty() && slots.peek().is_some() {
            printer.out().copy_to(inside.start.max(inside.end - space_before(text, inside.end).len()));
        }
        for (index, (span, stays)) in old.iter().enumerate() {
            // What follows an item that goes takes its place.
            while let Some((new, _)) = slots.next_if(|&(_, slot)| slot <= index + usize::from(!stays)) {
                let start = outline.start_with_comments(span.start);
                let is_header = text[..start].trim_ascii_end().is_empty();
                printer.out().copy_to(if is_header || !stays { span.start } else { start });
                printer.new_item(new);
                printer.out().push(self.gap_near(outline, index, spacing));
            }
            if !stays {
                remove(printer.out(), inside, span);
                continue;
            }
            printer.old_item(index);
            let follows = |&(_, slot): &(usize, usize)| slot == index + 1 && old.get(slot).is_none_or(|it| it.1);
            while let Some((new, _)) = slots.next_if(follows) {
                printer.out().copy_to(outline.trailing_comment(span.end).end);
                printer.out().push(self.gap_near(outline, index, spacing));
                printer.new_item(new);
            }
        }
        for (new, _) in slots {
            if !printer.out().text.is_empty() {
                printer.out().push(spacing);
            }
            printer.new_item(new);
        }
    }

    /// The white space between the items around `index`.
    fn gap_near<'t>(&self, outline: &Outline<'t>, index: usize, spacing: &'t str) -> &'t str {
        let before = |index: usize| space_before(outline.text, outline.start_with_comments(self.old[index].0.start));
        if self.old.len() == 1 {
            return if has_line_break(before(0)) && !has_line_break(spacing) { before(0) } else { spacing };
        }
        // The gap before a heading is often wider than the usual one, so the narrower of two is taken.
        let near = [index + 1, index].into_iter().filter(|at| (1..self.old.len()).contains(at)).map(before);
        near.min_by_key(|gap| line_breaks(gap)).filter(|gap| !gap.is_empty()).unwrap_or(spacing)
    }
}

/// Leaves out an item with the comment after it, and one of the gaps around it.
pub fn remove(out: &mut Output<'_>, inside: &Span, span: &Span) {
    let text = out.old.text;
    out.copy_to(span.start);
    let has_own_line = is_line_start(&out.text, out.text.len());
    out.skip_to(if has_own_line { out.old.trailing_comment(span.end).end } else { span.end });
    let (before, after) = (space_before(&out.text, out.text.len()), space_after(text, out.at));
    let (kept, next) = (out.text.len() - before.len(), out.at + after.len());
    let follows_comment =
        out.old.comments_in(0..span.start).last().is_some_and(|it| it.end + before.len() >= span.start);
    let keeps_before = match () {
        () if kept == 0 || follows_comment && !has_line_break(after) && next < text.len() => true,
        () if next >= inside.end => false,
        () if text[..span.start].trim_ascii_end().len() <= inside.start => {
            has_own_line || !text[next..].starts_with('#')
        }
        () => line_breaks(before) > line_breaks(after),
    };
    if keeps_before { out.skip_to(next) } else { out.text.truncate(kept) }
}
