//! Prints a list of properties, with the `,` and `;` that its values need now.
//!
//! Each old value keeps its separator if that is still the right one, the comment after it, and the white space and
//! comments before it. So the text changes only next to a value that comes or goes.

use super::{Margins, Printer};
use crate::diff::edit::lines::{Span, has_line_break, is_line_end, is_line_start, space_before};
use crate::diff::edit::outline::{Node, Outline};
use crate::diff::edit::plan::{Fate, NodePlan};
use crate::diff::edit::print::style::{Gap, Properties};
use crate::rdf::Quad;
use crate::rdf::vocab::rdf;

/// A value of the printed list.
#[derive(Clone, Copy)]
struct Value {
    quad: Quad,
    /// The old entry whose place it has.
    old: Option<usize>,
    is_new: bool,
    /// The first old entry of the object list that it is in.
    group: Option<usize>,
    /// Whether it follows a comma.
    is_joined: bool,
}

impl Value {
    fn new(quad: Quad) -> Self {
        Self { quad, old: None, is_new: true, group: None, is_joined: false }
    }
}

/// The state of printing one list.
struct List<'a> {
    node: Option<&'a Node>,
    layout: Properties<'a>,
    /// The first old entry with a second predicate.
    second: Option<usize>,
    margins: Margins,
    /// Those of the current predicate's objects.
    object_margins: Margins,
    /// The old entries before this one have had their comments printed.
    next_old: usize,
}

impl<'a> Printer<'a> {
    /// Prints the properties of a new statement or blank node, and its dot or closing bracket.
    pub(super) fn new_properties(&mut self, quads: &[Quad], margins: Margins, is_nested: bool) {
        let is_type = |quad: &&Quad| self.terms.value(quad.predicate) == rdf::TYPE;
        let quads = quads.iter().filter(is_type).chain(quads.iter().filter(|quad| !is_type(quad)));
        let mut values: Vec<_> = quads.copied().map(Value::new).collect();
        let mut list = self.list(None, margins, is_nested);
        let comment = self.values(&mut list, &mut values);
        let closing = list.layout.closing.unwrap_or(Gap::Spaces(" "));
        let ends_line = !is_nested && matches!(closing, Gap::Spaces(_));
        self.out.push_comment(if ends_line { "" } else { comment });
        self.gap(closing, &list.margins);
        self.out.push(if is_nested { "]" } else { "." });
        self.out.push_comment(if ends_line { comment } else { "" });
    }

    /// Prints the changed properties of an old node.
    pub(super) fn edit_properties(&mut self, node: &'a Node, plan: &NodePlan, margins: Margins, is_nested: bool) {
        let mut list = self.list(Some(node), margins, is_nested);
        list.layout.is_terminated = node.entries.last().is_some_and(|last| last.end > last.span.end);
        self.out.copy_to(node.inside.start);
        let mut values = values_of(node, plan);
        let comment = self.values(&mut list, &mut values);
        let Some(last) = node.entries.len().checked_sub(1) else {
            self.out.push_comment(comment);
            return self.out.push(if node.inside.is_empty() { " " } else { "" });
        };

        // The last comment takes the place of the old last one, which may be after the dot.
        let old_comment = self.outline.comment_after(node, last);
        let ends_line = is_line_end(self.outline.text, old_comment.end);
        self.out.at = node.entries[last].end;
        if ends_line {
            self.out.copy_to(old_comment.start);
            self.out.at = old_comment.end;
        }
        self.out.push_comment(comment);
        self.orphaned_comments(&mut list, last + 1);
    }

    fn list(&mut self, node: Option<&'a Node>, margins: Margins, is_nested: bool) -> List<'a> {
        let style = self.style();
        let mut layout = if is_nested { style.brackets } else { style.statement };
        if is_nested && node.is_some_and(|node| !has_line_break(&self.outline.text[node.span.clone()])) {
            layout = Properties::default();
        }
        let fallback = if is_nested { Gap::Spaces(" ") } else { Gap::Indented(style.step()) };
        layout.predicates.get_or_insert(layout.opening.filter(|it| matches!(it, Gap::Indented(_))).unwrap_or(fallback));
        let second = node.and_then(|node| (1..node.entries.len()).find(|&index| !node.shares_verb(index)));
        List { node, layout, second, margins, object_margins: Margins::default(), next_old: 0 }
    }

    /// Prints the values with their separators. It returns the comment that is to follow the last.
    fn values(&mut self, list: &mut List<'a>, values: &mut [Value]) -> &'a str {
        join(list.node, values, self.style().repeats_predicates != Some(true));
        let mut comment = "";
        for (at, &value) in values.iter().enumerate() {
            self.out.push_comment(comment);
            if value.is_joined {
                self.before_object(list, value)
            } else {
                self.before_predicate(list, value, at == 0)
            }
            let donor = value.is_new.then(|| self.plan.additions.entry_to_copy(value.quad)).flatten();
            if let Some((donor, node, index)) = donor.filter(|_| is_line_start(&self.out.text, self.out.text.len())) {
                self.out.copy_comments_above(donor, node.start_of(index));
            }
            if !value.is_joined {
                self.predicate(list, value, at == 0);
            }
            let old = list.node.zip(value.old);
            match old.filter(|_| !value.is_new) {
                Some((node, index)) => {
                    self.out.at = node.entries[index].span.start;
                    self.old_object(node, index);
                }
                None => self.object(value.quad),
            }
            let separator = match values.get(at + 1) {
                Some(next) if next.is_joined => ",",
                None if !list.layout.is_terminated => "",
                _ => ";",
            };
            self.separator(old, separator);
            comment = old.map_or("", |(node, index)| &self.outline.text[self.outline.comment_after(node, index)]);
            if let Some((donor, node, index)) = donor.filter(|_| comment.is_empty()) {
                comment = self.out.comment_to_copy(donor, donor.comment_after(node, index));
            }
        }
        comment
    }

    /// Prints the white space and comments before a predicate.
    fn before_predicate(&mut self, list: &mut List<'a>, value: Value, is_first: bool) {
        let (outline, usual) = (self.outline, if is_first { list.layout.opening } else { list.layout.predicates });
        let usual = usual.unwrap_or(Gap::Spaces(" "));
        let Some(node) = list.node.filter(|node| !node.entries.is_empty()) else {
            return self.gap(usual, &list.margins);
        };
        if is_first {
            self.out.push_comment(&outline.text[outline.trailing_comment(node.inside.start)]);
        }
        if let Some(group) = value.group {
            self.orphaned_comments(list, group);
            list.next_old = group + 1;
            let own = lead(outline, node, group);
            if is_first == (group == 0) || !outline.comments_in(own.clone()).is_empty() {
                return self.old_gap(list, &outline.text[own]);
            }
        }
        let example = if is_first { Some(0) } else { list.second };
        let space = space_before(outline.text, node.start_of(example.unwrap_or(0)));
        if example.is_some() || has_line_break(space) {
            self.old_gap(list, without_blank_lines(space));
        } else {
            self.gap(usual, &list.margins);
        }
    }

    /// Prints the predicate, and the white space after it.
    fn predicate(&mut self, list: &mut List<'a>, value: Value, is_first: bool) {
        if is_first {
            list.margins.first = self.out.padding();
        }
        list.object_margins = self.margins();
        match list.node.zip(value.group).map(|(node, group)| &node.entries[group]) {
            Some(entry) => self.out.push(&self.outline.text[entry.verb.start..entry.span.start]),
            None => self.out.push(&(self.speller.predicate(value.quad.predicate) + " ")),
        }
        list.object_margins.first = self.out.padding();
    }

    /// Prints the white space and comments before an object that follows a comma.
    fn before_object(&mut self, list: &mut List<'a>, value: Value) {
        let outline = self.outline;
        if let Some((node, group)) = list.node.zip(value.group) {
            if let Some(index) = value.old.filter(|&index| index > group) {
                self.orphaned_comments(list, index);
                list.next_old = index + 1;
                return self.old_gap(list, &outline.text[lead(outline, node, index)]);
            }
            let example = group + usize::from(node.shares_verb(group + 1));
            let space = space_before(outline.text, node.entries[example].span.start);
            if example > group || has_line_break(space) {
                return self.old_gap(list, without_blank_lines(space));
            }
        }
        let usual = self.style().objects.unwrap_or(Gap::Spaces(" "));
        self.gap(usual, &list.object_margins);
    }

    fn old_gap(&mut self, list: &List<'a>, gap: &str) {
        if has_line_break(gap) { self.out.push(gap) } else { self.gap(Gap::Spaces(gap), &list.margins) }
    }

    /// Prints the comment lines above the dropped entries before `end`. They may be about more than those.
    fn orphaned_comments(&mut self, list: &mut List<'a>, end: usize) {
        let Some(node) = list.node else { return };
        for index in list.next_old..end {
            let lead = lead(self.outline, node, index);
            if let Some(last) = self.outline.comments_in(lead.clone()).last() {
                self.out.push_comment(&self.outline.text[lead.start..last.end]);
            }
        }
        list.next_old = list.next_old.max(end);
    }

    /// Prints `wanted`, which may be nothing, after a value that may have the place of an `old` entry.
    fn separator(&mut self, old: Option<(&Node, usize)>, wanted: &str) {
        if let Some(entry) = old.map(|(node, index)| &node.entries[index]) {
            let own = &self.outline.text[entry.span.end..entry.end];
            if !wanted.is_empty() && own.ends_with(wanted) {
                return self.out.push(own);
            }
            if let Some(comment) = self.outline.comments_in(entry.span.end..entry.end).last() {
                self.out.push_comment(&self.outline.text[entry.span.end..comment.end]);
            }
        }
        let style = self.style();
        self.out.push(match wanted {
            ";" => style.semicolon.unwrap_or(" ;"),
            "," => style.comma.unwrap_or(","),
            _ => "",
        });
    }
}

fn values_of(node: &Node, plan: &NodePlan) -> Vec<Value> {
    let new = |&(_, quad): &(usize, Quad)| Value::new(quad);
    let (mut values, mut inserts, mut group) = (Vec::new(), plan.inserts.iter().peekable(), 0);
    for (index, (entry, &fate)) in node.entries.iter().zip(&plan.fates).enumerate() {
        values.extend(std::iter::from_fn(|| inserts.next_if(|(slot, _)| *slot <= index)).map(new));
        group = if node.shares_verb(index) { group } else { index };
        let quad = if let Fate::Replace(quad) = fate { quad } else { entry.quad };
        let value = Value { quad, old: Some(index), is_new: fate != Fate::Keep, group: Some(group), is_joined: false };
        values.extend((fate != Fate::Drop).then_some(value));
    }
    values.extend(inserts.map(new));
    values
}

/// Puts each new value into a neighbouring object list with its predicate, and marks the values that follow commas.
fn join(node: Option<&Node>, values: &mut [Value], uses_commas: bool) {
    for run in values.chunk_by_mut(|a, b| a.quad.predicate == b.quad.predicate) {
        let takes_more = |group: &usize| uses_commas || node.is_some_and(|node| node.shares_verb(group + 1));
        let mut nearest = run.iter().find_map(|value| value.group);
        for at in 0..run.len() {
            nearest = run[at].group.or(nearest);
            let group = run[at].group.or(nearest.filter(takes_more));
            run[at].group = group;
            run[at].is_joined = at > 0 && group == run[at - 1].group && (group.is_some() || uses_commas);
        }
    }
}

/// The white space and comment lines before an entry.
fn lead(outline: &Outline<'_>, node: &Node, index: usize) -> Span {
    let previous_end = index.checked_sub(1).map_or(node.inside.start, |previous| node.entries[previous].end);
    outline.trailing_comment(previous_end).end..node.start_of(index)
}

fn without_blank_lines(space: &str) -> &str {
    &space[space.rfind("\r\n").or(space.rfind(['\n', '\r'])).unwrap_or(0)..]
}
