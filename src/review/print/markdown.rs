//! A review as Markdown, for GitHub, GitLab and any CommonMark renderer with `~~strikethrough~~`.
//!
//! Users' text never starts a line and never spans two, so only the inline syntax has to be escaped.

use super::layout::{Line, Sign, runs};
use crate::review::result::{Action, Change, Entity, Review};
use crate::review::text::{Span, SpanKind};

/// The room that is kept for the last line of a shortened review, and for each heading.
const RESERVE: usize = 160;

impl Review {
    /// The review as Markdown, for a pull request or release notes.
    pub fn to_markdown(&self) -> String {
        self.to_markdown_within(usize::MAX)
    }

    /// The review as Markdown of at most `max_bytes`, though the summary is always there. It first leaves out the
    /// statements of entities and then entities, from the end, and its last line says so.
    pub fn to_markdown_within(&self, max_bytes: usize) -> String {
        let warnings =
            self.warnings.iter().map(|it| (format!("- ⚠ {}\n", inline(&it.message.spans, "")), String::new()));
        let mut sections = vec![("Warnings", warnings.collect::<Vec<_>>())];
        sections.extend(self.sections().map(|section| (section[0].section(), section.iter().map(entry).collect())));
        sections.retain(|(_, entries)| !entries.is_empty());
        let heading = |name: &str, count: usize| format!("\n### {name} ({count})\n\n");

        let mut text = format!("**{}**\n", self.summary_line());
        let entries = || sections.iter().flat_map(|(_, entries)| entries);
        let headings: usize = sections.iter().map(|(name, entries)| heading(name, entries.len()).len()).sum();
        let first_lines: usize = entries().map(|entry| entry.0.len()).sum();
        let whole = text.len() + headings + first_lines + entries().map(|entry| entry.1.len()).sum::<usize>();
        let limit = if whole <= max_bytes { usize::MAX } else { max_bytes.saturating_sub(RESERVE) };
        let mut spare = limit.saturating_sub(text.len() + headings + first_lines);
        let (mut shortened, mut omitted) = (0, 0);
        for (name, entries) in &sections {
            let mut start = heading(name, entries.len());
            for (first_line, statements) in entries {
                if omitted > 0 || text.len() + start.len() + first_line.len() > limit {
                    omitted += 1;
                    continue;
                }
                text.extend([&std::mem::take(&mut start), first_line].map(String::as_str));
                match spare.checked_sub(statements.len()) {
                    Some(left) => (spare, _) = (left, text.push_str(statements)),
                    None => shortened += 1,
                }
            }
        }
        if shortened + omitted > 0 {
            let parts = [(shortened, "without their statements"), (omitted, "left out")];
            let parts: Vec<_> =
                parts.iter().filter(|it| it.0 > 0).map(|(count, how)| format!("{how}: {count}")).collect();
            text += &format!("\n*This review was shortened to fit. Entries {}.*\n", parts.join("; "));
        }
        text
    }
}

/// The first line of an entity, and the lines of its statements.
fn entry(entity: &Entity) -> (String, String) {
    let named = entity.heading.spans.iter().take_while(|span| span.text != " (").count();
    let (name, iri) = entity.heading.spans.split_at(named);
    let mut first_line = format!("- **{}**{}", inline(name, "").trim(), inline(iri, ""));
    for (at, remark) in entity.remarks.iter().enumerate() {
        first_line += &format!("{} {}", if at == 0 { ':' } else { ';' }, inline(&remark.spans, ""));
    }
    let implied = match entity.action {
        Action::Added => Sign::Added,
        Action::Removed => Sign::Removed,
        _ => Sign::Unchanged,
    };
    let mut statements = String::new();
    entity.changes.iter().for_each(|change| write_change(&mut statements, change, 2, implied));
    (first_line + "\n", statements)
}

/// `implied` is the sign of what the change stands under, which need not be said again.
fn write_change(text: &mut String, change: &Change, indent: usize, implied: Sign) {
    let lines = change.lines(true);
    let value = |line: &Line| inline(&line.spans, if line.sign == Sign::Removed { "~~" } else { "**" });
    let property =
        if change.property.is_empty() { "item".into() } else { format!("*{}*", escaped(&change.property).trim()) };
    let note = change.note.as_ref().map(|note| format!(" ({note})")).unwrap_or_default();
    let (margin, mut sign) = (" ".repeat(indent), Sign::Unchanged);
    *text += &match &lines[..] {
        [line] => {
            sign = line.sign;
            let verb = match line.sign {
                Sign::Added if implied != sign => "Added ",
                Sign::Removed if implied != sign => "Removed ",
                Sign::Unchanged if !change.details.is_empty() => "In ",
                _ => "",
            };
            format!("{margin}- {verb}{property}: {}{note}\n", value(line))
        }
        [old, new] => match [old, new].map(value) {
            [old, new] if old.len() + new.len() <= 100 => {
                format!("{margin}- Changed {property}: {old} → {new}{note}\n")
            }
            [old, new] => format!("{margin}- Changed {property}{note}\n{margin}  - from {old}\n{margin}  - to {new}\n"),
        },
        _ => String::new(),
    };
    change.details.iter().for_each(|detail| write_change(text, detail, indent + 2, sign));
}

/// `spans` on one line, with `delimiter` around the marked runs.
fn inline(spans: &[Span], delimiter: &str) -> String {
    let runs: Vec<_> = runs(spans).map(|(is_marked, run)| (is_marked, unmarked(run))).collect();
    let mut text = String::new();
    for (at, (is_marked, run)) in runs.iter().enumerate() {
        let core = run.trim();
        if !is_marked || core.is_empty() {
            push_apart(&mut text, run);
            continue;
        }
        let (start, end) = (&run[..run.len() - run.trim_start().len()], &run[run.trim_end().len()..]);
        text += start;
        // CommonMark ignores a delimiter that has a sign on its inner side and a letter on its outer side.
        let next = end.chars().chain(runs.get(at + 1).into_iter().flat_map(|next| next.1.chars())).next();
        let is_heeded = |inner: Option<char>, outer: Option<char>| {
            inner.is_some_and(char::is_alphanumeric) || outer.is_none_or(|c| c == ' ' || c.is_ascii_punctuation())
        };
        if is_heeded(core.chars().next(), text.chars().next_back()) && is_heeded(core.chars().next_back(), next) {
            text += &format!("{delimiter}{core}{delimiter}{end}");
        } else {
            text += &format!("<{0}>{core}</{0}>{end}", if delimiter == "~~" { "del" } else { "ins" });
        }
    }
    text
}

/// Neighbouring spans are escaped together, since a mention or a link could start in one and end in the next.
fn unmarked(spans: &[Span]) -> String {
    let is_code = |span: &Span| matches!(span.kind, SpanKind::Iri | SpanKind::Qualifier);
    let mut text = String::new();
    for group in spans.chunk_by(|a, b| is_code(a) == is_code(b)) {
        let joined: String = group.iter().map(|span| span.text.as_str()).collect();
        push_apart(&mut text, &if is_code(&group[0]) { code(&joined) } else { escaped(&joined) });
    }
    text
}

/// Adds `more`, in such a way that the backticks of two code spans do not run together.
fn push_apart(text: &mut String, more: &str) {
    if text.ends_with('`') && more.starts_with('`') {
        text.push(' ');
    }
    text.push_str(more);
}

fn escaped(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for piece in text.replace('\n', " ↵ ").split_inclusive(char::is_whitespace) {
        let rest = piece.trim_start_matches(['"', '(']);
        let word = rest.trim_end().trim_end_matches(['"', ')', '.', ',', ';']);
        if is_active(word) {
            shown.extend([&piece[..piece.len() - rest.len()], &code(word), &rest[word.len()..]]);
            continue;
        }
        let bytes = piece.as_bytes();
        for (at, c) in piece.char_indices() {
            let is_inside_word =
                at > 0 && [at - 1, at + 1].iter().all(|&at| bytes.get(at).is_some_and(u8::is_ascii_alphanumeric));
            if matches!(c, '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '&' | '~' | '|' | '$' | '{')
                || (c == '_' && !is_inside_word)
            {
                shown.push('\\');
            }
            shown.push(c);
        }
    }
    shown
}

/// Whether a forge would make `word` a mention, a reference, a link or an emoji. Only a code span prevents that.
fn is_active(word: &str) -> bool {
    let has_number_after = |sign| word.split(sign).skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    word.contains('@')
        || word.contains("://")
        || word.to_ascii_lowercase().contains("www.")
        || word.matches(':').count() > 1
        || ["#", "!", "GH-"].into_iter().any(has_number_after)
}

fn code(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, padding) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{padding}{}{padding}{fence}", text.replace('\n', " "))
}
