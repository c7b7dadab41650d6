//! How Turtle is laid out near a place, as far as its statements show.

use crate::diff::edit::lines::{has_line_break, indentation, is_line_start, last_line, space_before};
use crate::diff::edit::outline::{Node, Outline, Shape};

/// The white space before an item.
#[derive(Clone, Copy)]
pub enum Gap<'a> {
    /// This, on the same line.
    Spaces(&'a str),
    /// A new line, indented by this much more than the line on which the item's owner starts.
    Indented(&'a str),
    /// A new line, with the item under the first of its kind.
    Aligned,
    /// A new line, with the item under the start of its owner, as a closing bracket is under an opening one.
    UnderOwner,
}

/// The layout of the properties of a statement, or of those between brackets.
#[derive(Clone, Copy, Default)]
pub struct Properties<'a> {
    /// Before the first predicate.
    pub opening: Option<Gap<'a>>,
    /// Before each later predicate.
    pub predicates: Option<Gap<'a>>,
    /// Before the dot or the closing bracket.
    pub closing: Option<Gap<'a>>,
    /// Whether the last property has a `;` too.
    pub is_terminated: bool,
}

/// Each field is `None` until there has been an example.
#[derive(Clone, Copy, Default)]
pub struct Style<'a> {
    pub statement: Properties<'a>,
    pub brackets: Properties<'a>,
    /// Before an object that follows a comma.
    pub objects: Option<Gap<'a>>,
    /// Before the first member of a list, before the later ones, and before its end.
    pub list: Option<[Gap<'a>; 3]>,
    /// The separators, with the spaces before them.
    pub semicolon: Option<&'a str>,
    pub comma: Option<&'a str>,
    /// Whether a second value repeats its predicate, in place of a comma.
    pub repeats_predicates: Option<bool>,
}

impl<'a> Style<'a> {
    /// Takes from a statement whatever is not known yet.
    pub fn learn(&mut self, outline: &Outline<'a>, statement: usize) {
        self.learn_node(outline, &outline.nodes[statement], false);
    }

    /// Takes from `other` whatever is not known yet.
    pub fn fill_from(&mut self, other: &Self) {
        for (own, other) in [(&mut self.statement, other.statement), (&mut self.brackets, other.brackets)] {
            if own.predicates.is_none() && (other.predicates.is_some() || own.opening.is_none()) {
                *own = other;
            }
        }
        (self.objects, self.list) = (self.objects.or(other.objects), self.list.or(other.list));
        (self.semicolon, self.comma) = (self.semicolon.or(other.semicolon), self.comma.or(other.comma));
        self.repeats_predicates = self.repeats_predicates.or(other.repeats_predicates);
    }

    /// One step of indentation.
    pub fn step(&self) -> &'a str {
        match (self.statement.predicates, self.statement.opening) {
            (Some(Gap::Indented(step)), _) | (_, Some(Gap::Indented(step))) if !step.is_empty() => step,
            _ => "    ",
        }
    }

    fn learn_node(&mut self, outline: &Outline<'a>, node: &Node, is_nested: bool) {
        let (text, entries) = (outline.text, &node.entries);
        node.children().for_each(|child| self.learn_node(outline, &outline.nodes[child], true));
        let Some(last) = entries.last() else { return };
        let gap = |at: usize| gap(text, node.span.start, node.start_of(0), at);
        if node.shape == Shape::List {
            if entries.len() > 1 {
                self.list.get_or_insert_with(|| [node.start_of(0), node.start_of(1), node.inside.end].map(gap));
            }
            return;
        }
        let own = if is_nested { &mut self.brackets } else { &mut self.statement };
        let second = (1..entries.len()).find(|&index| !node.shares_verb(index));
        // One property on a line says little about how several are laid out.
        if own.predicates.is_none() && (second.is_some() || own.opening.is_none()) {
            own.opening = Some(gap(node.start_of(0)));
            own.predicates = second.map(|index| gap(node.start_of(index)));
            own.closing = (node.inside.end < node.span.end).then(|| gap(node.inside.end));
            own.is_terminated = last.end > last.span.end;
        }
        (0..entries.len()).for_each(|index| self.learn_separator(text, node, index));
    }

    fn learn_separator(&mut self, text: &'a str, node: &Node, index: usize) {
        let (entry, is_comma) = (&node.entries[index], node.shares_verb(index + 1));
        let separator = &text[entry.span.end..entry.end];
        if separator.trim_matches(' ').len() == 1 {
            let own = if is_comma { &mut self.comma } else { &mut self.semicolon };
            own.get_or_insert(separator);
        }
        if let Some(next) = node.entries.get(index + 1).filter(|next| next.quad.predicate == entry.quad.predicate) {
            self.repeats_predicates.get_or_insert(!is_comma);
            if is_comma && entry.children.is_empty() && !node.shares_verb(index) {
                self.objects.get_or_insert_with(|| gap(text, entry.verb.start, entry.span.start, next.span.start));
            }
        }
    }
}

/// The gap before the item at `at`, whose owner starts at `owner` and has its first item at `first`.
fn gap(text: &str, owner: usize, first: usize, at: usize) -> Gap<'_> {
    let space = space_before(text, at);
    if !has_line_break(space) {
        return Gap::Spaces(space);
    }
    let own = last_line(space);
    let is_under = |other: usize| {
        !is_line_start(text, other) && last_line(&text[..other]).chars().count() == own.len() && !own.contains('\t')
    };
    match () {
        () if is_under(first) => Gap::Aligned,
        () if is_under(owner) => Gap::UnderOwner,
        () => Gap::Indented(own.strip_prefix(indentation(&text[..owner])).unwrap_or(own)),
    }
}
