//! Puts removed, added and replaced statements into words, each at the depth at which it differs.

use super::expression::{Expression, Outline};
use super::marks::{edits, marked};
use super::pairing::{Pair, look, pairs};
use super::phrase::Phrases;
use crate::rdf::Term;
use crate::review::find::without_common;
use crate::review::model::{AFTER, BEFORE, Role, Statement, Structure, Value};
use crate::review::result::Change;
use crate::review::text::{Text, sorted_by_text};
use crate::review::vocabulary::{is_list_link, is_unordered, place, word};

/// A node that would take more characters than this gets a line for each statement.
const MAX_INLINE: usize = 100;
/// The most characters of an unchanged value that is shown only to say where a change is.
const MAX_CONTEXT: usize = 200;

impl Phrases<'_> {
    /// The changes from one sorted list of statements to another.
    pub fn changes(self, statements: [&[Statement]; 2]) -> Vec<Change> {
        let mut changed = without_common(statements);
        let orphaned = without_orphaned_annotations(&mut changed);
        let changes = pairs(self, changed).into_iter().filter_map(|pair| {
            let (statement, mut change) = (pair[AFTER].or(pair[BEFORE])?, self.change(pair));
            if statements.iter().all(|side| side.binary_search(&statement).is_ok()) && pair.contains(&None) {
                change.note = Some("a duplicate".into());
            }
            if pair[BEFORE].is_some_and(|old| orphaned.binary_search(&old).is_ok()) {
                let note = change.note.map(|note| note + "; ").unwrap_or_default();
                change.note = Some(note + "the old statement is still annotated");
            }
            Some((place(word(self.model.terms, statement.predicate)), change))
        });
        let order = |(place, change): &(u8, Change)| {
            let action = u8::from(change.after.is_some()) + u8::from(change.before.is_none());
            let mut key = String::with_capacity(128);
            key.push(char::from(*place));
            key.extend(change.property.chars().map(|c| c.to_ascii_lowercase()).chain(['\0', char::from(action)]));
            let value = change.before.iter().chain(&change.after).take(1).flat_map(|text| &text.spans);
            key.extend(value.map(|span| span.text.as_str()));
            key
        };
        sorted_by_text(changes.collect(), order).into_iter().map(|(_, change)| change).collect()
    }

    pub fn change(self, pair: Pair) -> Change {
        let mut change = match pair {
            [Some(old), Some(new)] => self.replacement([old, new]),
            [Some(old), None] => self.whole(&old, BEFORE),
            [None, Some(new)] => self.whole(&new, AFTER),
            [None, None] => return Change::default(),
        };
        if let Some(statement) = pair[AFTER].or(pair[BEFORE]) {
            self.name_property(&mut change, &statement);
        }
        change
    }

    /// A statement that says the same on both sides, though the diff has removals or additions for it.
    pub fn reshared(self, statement: &Statement) -> Change {
        let text = Some(self.object(statement));
        let note = Some("says the same, but shares its blank nodes differently".into());
        let mut change = Change { before: text.clone(), after: text, note, ..Change::default() };
        self.name_property(&mut change, statement);
        change
    }

    fn name_property(self, change: &mut Change, statement: &Statement) {
        change.property = self.property(statement).into_string();
        let has_predicate = matches!(statement.role, Role::Asserted | Role::Unasserted)
            && !is_list_link(word(self.model.terms, statement.predicate));
        change.property_iri = has_predicate.then(|| self.model.terms.value(statement.predicate).to_owned());
    }

    /// A statement that only `side` has.
    fn whole(self, statement: &Statement, side: usize) -> Change {
        let inner = self.within(statement.graph);
        let on_side = |statements: &[Statement]| {
            inner.changes(if side == BEFORE { [statements, &[]] } else { [&[], statements] })
        };
        let (mut text, outline) = (self.object(statement), inner.outline(statement.value));
        let mut details = Vec::new();
        let is_long = || text.width() > MAX_INLINE || outline.rest.iter().any(|it| it.annotations.is_some());
        if !outline.rest.is_empty() && is_long() && inner.axiom(&outline).is_none() {
            text = self.title(statement, &outline, &[]);
            details = on_side(&outline.rest);
        }
        if statement.annotations.is_some() {
            details.extend(on_side(&self.annotations([statement, statement])[side]));
        }
        let [before, after] = if side == BEFORE { [Some(text), None] } else { [None, Some(text)] };
        Change { before, after, details, ..Change::default() }
    }

    /// What to call a node: by its expression, its name or its label, or else by the statements in `unchanged`.
    fn title(self, statement: &Statement, outline: &Outline, unchanged: &[Statement]) -> Text {
        let (inner, mut text) = (self.within(statement.graph), Text::default());
        let label = outline
            .rest
            .iter()
            .find(|it| self.names.is_label_property(it.predicate) || word(self.model.terms, it.predicate).1 == "name");
        match (outline.expression, self.model.structures.get(statement.value), label) {
            (Some(expression), ..) => inner.expression(&mut text, expression),
            (_, Some(Structure::Node { name: Some(name), .. }), _) => text = self.names.named(*name),
            (.., Some(label)) => inner.bracketed(&mut text, &[*label]),
            _ if unchanged.is_empty() => _ = text.write("[…]"),
            _ => {
                inner.bracketed(&mut text, unchanged);
                text = text.abbreviated(MAX_INLINE);
            }
        }
        self.suffix(&mut text, statement);
        text
    }

    /// What annotates each of two statements. One unnamed node on each side needs no line of its own.
    fn annotations(self, statements: [&Statement; 2]) -> [Vec<Statement>; 2] {
        let (terms, structures) = (self.model.terms, &self.model.structures);
        let nodes = statements.map(|it| it.annotations.map_or(&[][..], |value| structures.statements(value)));
        let opened = [BEFORE, AFTER].map(|side| match nodes[side] {
            [] => Some(Vec::new()),
            [node] if node.graph == statements[side].graph && !self.is_exact => {
                let Structure::Node { name: None, statements } = structures.get(node.value)? else { return None };
                let is_implied = |it: &Statement| {
                    let class = it.value.iri().map(|class| word(terms, class));
                    it.is_plain(node.graph)
                        && word(terms, it.predicate) == ("rdf", "type")
                        && matches!(class, Some(("owl", "Axiom" | "Annotation") | ("rdf", "Statement")))
                };
                Some(statements.iter().copied().filter(|it| !is_implied(it)).collect::<Vec<_>>())
                    .filter(|it| !it.is_empty())
            }
            _ => None,
        });
        match opened {
            [Some(old), Some(new)] if old != new || nodes[BEFORE] == nodes[AFTER] => [old, new],
            _ => nodes.map(<[_]>::to_vec),
        }
    }

    fn replacement(self, pair: [Statement; 2]) -> Change {
        let [old, new] = pair;
        let mut change = if old.value == new.value && old.role == new.role {
            context(self.object(&new).abbreviated(MAX_CONTEXT), Vec::new())
        } else {
            self.inner_change(pair).unwrap_or_else(|| self.side_by_side(pair))
        };
        let [before, after] = self.annotations([&old, &new]);
        let inner = self.within(new.graph);
        change.details.extend(inner.changes([&before, &after]));
        change
    }

    /// Both values in full, with their differences marked.
    fn side_by_side(self, pair: [Statement; 2]) -> Change {
        let mut texts = pair.map(|it| self.object(&it));
        let closer_looks = [
            (Self { has_typed_counts: true, ..self }, "only the datatype of a cardinality differs"),
            (Self { is_exact: true, ..self }, "reads the same, but is written differently"),
        ];
        let mut reason = None;
        for (phrases, why) in closer_looks {
            if texts[BEFORE].bytes().eq(texts[AFTER].bytes()) {
                (texts, reason) = (pair.map(|it| phrases.object(&it)), Some(why));
            }
        }
        let note = self.subtle_difference(pair).or(reason);
        let [before, after] = marked(texts).map(Some);
        Change { before, after, note: note.map(Into::into), ..Change::default() }
    }

    /// What a reader might overlook, or take for more than it is.
    fn subtle_difference(self, [old, new]: [Statement; 2]) -> Option<&'static str> {
        let (terms, structures) = (self.model.terms, &self.model.structures);
        if old.role != new.role {
            return None;
        }
        let [Some(one), Some(other)] = [old, new].map(|it| it.value.term().map(|id| terms.get(id))) else {
            return (structures.meaning(terms, &old) == structures.meaning(terms, &new)).then_some("only reordered");
        };
        let (Term::Literal(one), Term::Literal(other)) = (one, other) else { return None };
        if one.value == other.value {
            return Some(if one.language.is_some() && one.language == other.language {
                "only the direction differs"
            } else if one.language == other.language {
                "only the datatype differs"
            } else {
                "only the language tag differs"
            });
        }
        if look(one.value) != look(other.value) {
            return None;
        }
        let words = |text: &str| text.split_whitespace().collect::<String>();
        match (one.language, one.datatype, one.direction()) == (other.language, other.datatype, other.direction()) {
            true if words(one.value) == words(other.value) => Some("only white space differs"),
            true => Some("only characters that look alike differ"),
            false => None,
        }
    }

    /// The change inside two values that are the same list or the same node.
    fn inner_change(self, pair: [Statement; 2]) -> Option<Change> {
        let (terms, structures) = (self.model.terms, &self.model.structures);
        let [old, new] = pair;
        if old.role != new.role || structures.meaning(terms, &old) == structures.meaning(terms, &new) {
            return None;
        }
        let inner = self.within(new.graph);
        let outlines = pair.map(|it| inner.outline(it.value));
        let others = outlines.each_ref().map(Outline::others);
        let has_same_others = others[BEFORE] == others[AFTER];
        let lists = match outlines.each_ref().map(|it| it.expression) {
            [Some(Expression::Joined(old)), Some(Expression::Joined(new))]
                if has_same_others && outlines[AFTER].rest.is_empty() =>
            {
                [old, new]
            }
            [Some(Expression::Members(one, old)), Some(Expression::Members(other, new))]
                if has_same_others && one == other =>
            {
                [old, new]
            }
            _ => pair,
        };
        let is_nil = |value: Value| value.iri().is_some_and(|id| word(terms, id) == ("rdf", "nil"));
        let items = |list: Statement| structures.items(list.value, new.graph).or(is_nil(list.value).then_some(&[]));
        if let [Some(before), Some(after)] = lists.map(items) {
            let is_set = is_unordered(word(terms, lists[AFTER].predicate));
            let details = inner
                .list_edits([before, after], is_set)
                .filter(|_| lists[BEFORE].predicate == lists[AFTER].predicate)?;
            return Some(context(self.object(&new).abbreviated(MAX_CONTEXT), details));
        }

        let names = pair.map(|it| match structures.get(it.value) {
            Some(Structure::Node { name, .. }) => Some(name),
            _ => None,
        });
        let [before, after] = &outlines;
        let is_same_node = names[BEFORE]? == names[AFTER]? && before.expression == after.expression;
        if !is_same_node || has_same_others || outlines.iter().all(|it| inner.axiom(it).is_some()) {
            return None;
        }
        let unchanged: Vec<_> = after.rest.iter().copied().filter(|it| before.rest.binary_search(it).is_ok()).collect();
        Some(context(self.title(&new, after, &unchanged), inner.changes([&others[BEFORE], &others[AFTER]])))
    }

    /// The items that were removed, added or moved, unless the lists have nothing in common.
    fn list_edits(self, items: [&[Value]; 2], is_set: bool) -> Option<Vec<Change>> {
        let item = |value| Statement::item(value, self.graph);
        let sorted = items.map(|items| {
            let mut statements: Vec<_> = items.iter().copied().map(item).collect();
            statements.sort_unstable();
            statements
        });
        let changed = without_common([&sorted[BEFORE], &sorted[AFTER]]);
        let is_rewritten = changed[BEFORE].len() == items[BEFORE].len() && items.iter().all(|side| !side.is_empty());
        let has_counterparts = || is_set && pairs(self, changed.clone()).iter().any(|pair| !pair.contains(&None));
        if items[BEFORE] == items[AFTER] || (is_rewritten && !has_counterparts()) {
            return None;
        }
        if is_set {
            return Some(self.changes([&sorted[BEFORE], &sorted[AFTER]]));
        }
        let mut changes = Vec::new();
        for edit in edits(items) {
            let is_moved = |side: usize, at: usize| changed[side].binary_search(&item(items[side][at])).is_err();
            let is_replaced =
                [BEFORE, AFTER].iter().all(|&side| edit[side].len() == 1 && !is_moved(side, edit[side].start));
            let mut push = |places: [Option<usize>; 2], verb: &str| {
                let mut change = self.change([BEFORE, AFTER].map(|side| places[side].map(|at| item(items[side][at]))));
                let position = places[AFTER].or(places[BEFORE]).unwrap_or_default() + 1;
                change.note.get_or_insert_with(|| format!("{verb} position {position}"));
                changes.push(change);
            };
            if is_replaced {
                push(edit.map(|range| Some(range.start)), "at");
                continue;
            }
            edit[BEFORE]
                .clone()
                .for_each(|at| push([Some(at), None], if is_moved(BEFORE, at) { "moved from" } else { "from" }));
            edit[AFTER]
                .clone()
                .for_each(|at| push([None, Some(at)], if is_moved(AFTER, at) { "moved to" } else { "at" }));
        }
        Some(changes)
    }
}

/// Where a statement is gone and its annotations are as they were, leaves only the bare statement as a removal. Gives
/// those statements, sorted.
fn without_orphaned_annotations([removed, added]: &mut [Vec<Statement>; 2]) -> Vec<Statement> {
    let mut positions = Vec::new();
    added.retain(|it| {
        let asserted = (it.role == Role::Unasserted).then_some(Statement { role: Role::Asserted, ..*it });
        let position = asserted.and_then(|asserted| removed.binary_search(&asserted).ok());
        positions.extend(position);
        position.is_none()
    });
    let bare = |at: usize| {
        removed[at].annotations = None;
        removed[at]
    };
    positions.into_iter().map(bare).collect()
}

fn context(text: Text, details: Vec<Change>) -> Change {
    Change { before: Some(text.clone()), after: Some(text), details, ..Change::default() }
}
