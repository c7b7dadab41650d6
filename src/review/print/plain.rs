//! A review as text.

use std::fmt::{self, Display};

use super::layout::{Sign, runs};
use crate::review::result::{Change, Review};

/// The summary, the warnings, and a paragraph for each entity. Changed words are marked as in `git diff --word-diff`.
///
/// ```text
/// 1 changed.
///
/// Changed (1)
///
///   cart (ex:C1)
/// -   SubClassOf: has part some wheel
/// +   SubClassOf: has part some runner
/// ```
impl Display for Review {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.summary_line())?;
        if !self.warnings.is_empty() {
            writeln!(f, "\nWarnings ({})\n", self.warnings.len())?;
        }
        self.warnings.iter().try_for_each(|warning| writeln!(f, "! {}", one_line(&warning.message)))?;
        for section in self.sections() {
            writeln!(f, "\n{} ({})", section[0].section(), section.len())?;
            for entity in section {
                write!(f, "\n  {}", entity.heading)?;
                for (at, remark) in entity.remarks.iter().enumerate() {
                    write!(f, "{} {}", if at == 0 { ':' } else { ';' }, one_line(remark))?;
                }
                writeln!(f)?;
                entity.changes.iter().try_for_each(|change| write_change(f, change, 3))?;
            }
        }
        Ok(())
    }
}

fn one_line(text: &impl Display) -> String {
    text.to_string().replace('\n', " ")
}

fn write_change(f: &mut fmt::Formatter<'_>, change: &Change, indent: usize) -> fmt::Result {
    let lines = change.lines(true);
    for (at, line) in lines.iter().enumerate() {
        let (sign, [open, close]) = match line.sign {
            Sign::Removed => ('-', ["[-", "-]"]),
            Sign::Added => ('+', ["{+", "+}"]),
            Sign::Unchanged => (' ', ["", ""]),
        };
        let mut value = String::new();
        for (is_marked, run) in runs(&line.spans) {
            value += if is_marked { open } else { "" };
            value.extend(run.iter().map(|span| span.text.as_str()));
            value += if is_marked { close } else { "" };
        }
        // The bar keeps a line of a literal from passing for a change of its own.
        let value = value.replace('\n', &format!("\n{sign}{:indent$}  | ", ""));
        let colon = if change.property.is_empty() { "" } else { ": " };
        write!(f, "{sign}{:indent$}{}{colon}{value}", "", change.property)?;
        if let Some(note) = change.note.as_ref().filter(|_| at + 1 == lines.len()) {
            write!(f, "  ({note})")?;
        }
        writeln!(f)?;
    }
    change.details.iter().try_for_each(|detail| write_change(f, detail, indent + 2))
}
