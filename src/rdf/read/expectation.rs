//! What the grammar expects after a run of valid tokens, in words.

use super::tokens::{Kind, Token};
use crate::rdf::Format;

/// The part of a statement that comes next.
#[derive(Clone, Copy, PartialEq)]
enum Slot {
    Subject,
    Predicate,
    Object,
    /// What follows an object.
    Separator,
    /// The IRI after `^^`.
    Datatype,
    ListItem,
    PrefixName {
        needs_dot: bool,
    },
    DirectiveIri {
        needs_dot: bool,
    },
    Dot,
}

/// Describes what may follow `tokens`, as in "an object".
pub fn expected_after<'a>(tokens: impl Iterator<Item = Token<'a>>, format: Format) -> &'static str {
    // For each open bracket, and for a `^^`, the slot to go on with after it.
    let mut resume = Vec::new();
    let slot = tokens.fold(Slot::Subject, |slot, token| advance(slot, token, &mut resume));
    match slot {
        Slot::Subject if format.is_line_based() => "a subject (an IRI in <…> or a blank node) on a line of its own",
        Slot::Predicate if format.is_line_based() => "a predicate (an IRI in <…>)",
        Slot::Object if format.is_line_based() => "an object (an IRI in <…>, a blank node or a string in \"…\")",
        Slot::Separator if format.is_line_based() => "`.`",
        Slot::Subject => "a subject or a directive",
        Slot::Predicate => "a predicate",
        Slot::Object => "an object",
        Slot::Separator if resume.is_empty() => "`.`, `;` or `,`",
        Slot::Separator => "`]`, `;` or `,`",
        Slot::Datatype => "a datatype",
        Slot::ListItem => "a list item or `)`",
        Slot::PrefixName { .. } => "a prefix such as `ex:`",
        Slot::DirectiveIri { .. } => "an IRI in <…>",
        Slot::Dot => "`.`",
    }
}

fn advance(slot: Slot, token: Token<'_>, resume: &mut Vec<Slot>) -> Slot {
    let needs_dot = token.text.starts_with('@');
    let mut open = |after: Slot, inside: Slot| {
        resume.push(after);
        inside
    };
    match (slot, token.text) {
        (Slot::Subject, _) if token.is_directive("prefix") => Slot::PrefixName { needs_dot },
        (Slot::Subject, _) if token.is_directive("base") => Slot::DirectiveIri { needs_dot },
        (_, "." | "{" | "}") => Slot::Subject,
        (_, ";") => Slot::Predicate,
        (_, ",") => Slot::Object,
        (_, "[") => open(after_term(slot), Slot::Predicate),
        (_, "(") => open(after_term(slot), Slot::ListItem),
        (_, "^^") => open(slot, Slot::Datatype),
        (_, "]" | ")") | (Slot::Datatype, _) => resume.pop().unwrap_or(Slot::Separator),
        (_, tag) if token.kind == Kind::Word && tag.starts_with('@') => slot,
        _ => after_term(slot),
    }
}

fn after_term(slot: Slot) -> Slot {
    match slot {
        Slot::Subject => Slot::Predicate,
        Slot::Predicate => Slot::Object,
        Slot::Object => Slot::Separator,
        Slot::PrefixName { needs_dot } => Slot::DirectiveIri { needs_dot },
        Slot::DirectiveIri { needs_dot: true } => Slot::Dot,
        Slot::DirectiveIri { needs_dot: false } => Slot::Subject,
        Slot::Separator | Slot::Datatype | Slot::ListItem | Slot::Dot => slot,
    }
}
