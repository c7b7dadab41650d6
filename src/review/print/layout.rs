//! What the printers share: the summary, the sections, and which parts of a value to show and to mark.

use crate::review::result::{Action, Change, Entity, Kind, Review};
use crate::review::text::{Mark, Span, SpanKind, Text, push_escape};

/// A value of more characters than this is long, and its changed words are hard to spot without marks.
const LONG_VALUE: usize = 50;
/// How many unchanged characters are kept on each side of a change, where much more than that is unchanged.
const CONTEXT: usize = 80;

impl Review {
    /// Such as `3 added, 1 removed, 12 changed. Among them: 2 moved.`
    pub(super) fn summary_line(&self) -> String {
        let counted = |count: usize, name: &str| (count > 0).then(|| format!("{count} {name}"));
        let count = |is_it: &dyn Fn(&Entity) -> bool| self.entities.iter().filter(|it| is_it(it)).count();
        let actions = Action::ALL.map(|action| counted(count(&|it| it.action == action), action.as_str()));
        let kinds = Kind::ALL.map(|kind| counted(count(&|it| it.kinds.contains(&kind)), kind.as_str()));
        let [actions, kinds] = [actions, kinds].map(|parts| parts.into_iter().flatten().collect::<Vec<_>>().join(", "));
        let mut line = if actions.is_empty() { "No changes.".to_owned() } else { format!("{actions}.") };
        if !kinds.is_empty() {
            line += &format!(" Among them: {kinds}.");
        }
        match self.warnings.len() {
            0 => line,
            1 => format!("{line} 1 warning."),
            count => format!("{line} {count} warnings."),
        }
    }

    /// The entities of each section. None is empty.
    pub(super) fn sections(&self) -> impl Iterator<Item = &[Entity]> {
        self.entities.chunk_by(|a, b| a.section() == b.section())
    }
}

/// One value of a change, as it is to be shown.
pub struct Line {
    pub sign: Sign,
    pub spans: Vec<Span>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Sign {
    Removed,
    Added,
    Unchanged,
}

impl Change {
    /// A line for each value. Where marks are characters in the text, `is_sparing` keeps them for where they help.
    pub(super) fn lines(&self, is_sparing: bool) -> Vec<Line> {
        if let (Some(text), true) = (&self.after, self.before == self.after) {
            return vec![Line { sign: Sign::Unchanged, spans: text.spans.clone() }];
        }
        let values = [(Sign::Removed, &self.before), (Sign::Added, &self.after)];
        let values = || values.into_iter().filter_map(|(sign, text)| Some((sign, text.as_ref()?)));
        let is_long = |text: &Text| {
            let has_prose = text
                .spans
                .iter()
                .any(|span| span.kind == SpanKind::Literal && span.text.contains(|c: char| c == ' ' || !c.is_ascii()));
            // An ideograph takes two columns.
            let wide = text.spans.iter().flat_map(|span| span.text.chars()).filter(|&c| c >= '\u{2E80}').count();
            text.width() + wide > if has_prose { LONG_VALUE } else { 2 * LONG_VALUE }
        };
        let has_marks = values().any(|(_, text)| text.spans.iter().any(|span| span.mark != Mark::None));
        let keeps_marks = has_marks && (!is_sparing || values().any(|(_, text)| is_long(text)));
        let shown = |span: &Span, at_edge| match span.mark {
            Mark::Invisible => Span { text: revealed(&span.text), ..span.clone() },
            Mark::Changed if !keeps_marks => Span { mark: Mark::None, ..span.clone() },
            Mark::None if keeps_marks && is_sparing => Span { text: elided(&span.text, at_edge), ..span.clone() },
            _ => span.clone(),
        };
        let line = |(sign, text): (Sign, &Text)| {
            let is_marked = |span: &Span| span.mark != Mark::None;
            let (first, last) = (text.spans.iter().position(is_marked), text.spans.iter().rposition(is_marked));
            let edges = |at| [first.is_some_and(|first| at < first), last.is_some_and(|last| at > last)];
            Line { sign, spans: text.spans.iter().enumerate().map(|(at, span)| shown(span, edges(at))).collect() }
        };
        values().map(line).collect()
    }
}

/// `text` with a sign for each blank and an escape for each character outside ASCII.
fn revealed(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        match c {
            ' ' => shown.push('␣'),
            '\n' => shown.push_str("\\n"),
            '\t' => shown.push_str("\\t"),
            _ if c.is_ascii() => shown.push(c),
            _ => push_escape(&mut shown, c),
        }
    }
    shown
}

/// A long unchanged `text` without its middle. Before the first mark or after the last, less of the far end is kept.
fn elided(text: &str, at_edge: [bool; 2]) -> String {
    let [head, tail] = at_edge.map(|is_far| if is_far { CONTEXT / 2 } else { CONTEXT });
    if text.len() < 4 * CONTEXT {
        return text.to_owned();
    }
    let spaces = || text.match_indices([' ', '\n']).map(|(at, _)| at);
    match (spaces().find(|&at| at >= head), spaces().rfind(|&at| at + tail <= text.len())) {
        (Some(end), Some(start)) if end < start => format!("{} […]{}", &text[..end], &text[start..]),
        _ => text.to_owned(),
    }
}

/// The runs of `spans` that are all marked or all unmarked.
pub fn runs(spans: &[Span]) -> impl Iterator<Item = (bool, &[Span])> {
    let is_marked = |span: &Span| span.mark != Mark::None;
    spans.chunk_by(move |a, b| is_marked(a) == is_marked(b)).map(move |run| (is_marked(&run[0]), run))
}
