//! Tracks what the grammar expects after a run of valid tokens. That serves to word error messages, and to catch
//! invalid text that the parser accepts.

use memchr::{memchr, memmem};

use crate::rdf::Format;
use crate::rdf::lexer::{Token, TokenKind, statements, tokens};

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
    Version {
        needs_dot: bool,
    },
    Dot,
}

/// Describes what may follow `tokens`, as in "an object".
pub fn expected_after<'a>(tokens: impl Iterator<Item = Token<'a>>, format: Format) -> &'static str {
    let mut resume = Vec::new();
    let slot = tokens.fold(Slot::Subject, |slot, token| advance(slot, token, &mut resume));
    let closer = resume.last().map(|&(closer, _)| closer);
    match slot {
        Slot::Subject if closer.is_some() => "a subject",
        Slot::Separator if closer == Some(")>>") => "`)>>`",
        Slot::Separator if closer == Some(">>") => "`>>`",
        Slot::Separator if closer == Some("|}") => "`|}`, `;` or `,`",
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
        Slot::Version { .. } => "a version in quotes, such as \"1.2\"",
        Slot::Dot => "`.`",
    }
}

/// The offset of the first token that the parser accepted although the grammar forbids it.
///
/// Inside `[ ]` the parser takes whatever follows an object for a predicate, with no `;` between them. So a forgotten
/// comma, or a list without its brackets, would make a triple that nobody wrote. It also takes `@prefixex:` for two
/// words.
pub fn fault_missed_by_parser(text: &str) -> Option<usize> {
    let is_run_on = |rest: &[u8]| rest.strip_prefix(b"@prefix").and_then(<[u8]>::first).is_some_and(is_in_name);
    let bytes = text.as_bytes();
    if memchr(b'[', bytes).is_none() && !memmem::find_iter(bytes, "@prefix").any(|at| is_run_on(&bytes[at..])) {
        return None;
    }
    statements(text, 0, false).find_map(|statement| {
        let part = &text[statement.start..statement.end];
        let at = if is_run_on(part.as_bytes()) {
            0
        } else {
            memchr(b'[', part.as_bytes()).and_then(|_| missing_separator(part))?
        };
        Some(statement.start + at)
    })
}

fn is_in_name(byte: &u8) -> bool {
    byte.is_ascii_alphabetic() || !byte.is_ascii()
}

/// The offset in `statement` at which, inside brackets, a predicate follows an object with no `;` between them.
fn missing_separator(statement: &str) -> Option<usize> {
    let (mut slot, mut resume) = (Slot::Subject, Vec::new());
    for token in tokens(statement).take_while(|token| !matches!(token.text, "<<" | "<<(" | "{|" | "~")) {
        let is_tag = token.text.starts_with('@');
        let is_fault = match (slot, token.kind) {
            _ if resume.is_empty() => false,
            (Slot::Separator, TokenKind::Iri | TokenKind::Word) if !is_tag => true,
            // A number, a tag or a label has no colon in it, so a name has been run on to it.
            (Slot::Separator | Slot::Object, TokenKind::Word) => match token.text.strip_prefix("_:") {
                Some(label) => label.contains(':'),
                None => {
                    token.text.starts_with(|c: char| c.is_ascii_digit() || "+-.@".contains(c))
                        && token.text.contains(':')
                }
            },
            _ => false,
        };
        if is_fault {
            return Some(token.start);
        }
        slot = advance(slot, token, &mut resume);
    }
    None
}

/// Whether `text`, which is of the Turtle family, has syntax of RDF 1.2.
pub fn uses_rdf_12(text: &str) -> bool {
    first_of_rdf_12(text, text.len()).is_some()
}

/// The first token that starts by `offset` and is syntax of RDF 1.2, with the name of what it starts.
pub fn first_of_rdf_12(text: &str, offset: usize) -> Option<(usize, &'static str)> {
    let (mut slot, mut resume) = (Slot::Subject, Vec::new());
    for token in tokens(text).take_while(|token| token.start <= offset) {
        let feature = match token.text {
            "<<(" => "a triple term",
            "<<" => "a reified or quoted triple (RDF-star)",
            "{|" => "an annotation",
            "~" if slot == Slot::Separator => "a reifier",
            _ if token.is_directive("version") && slot == Slot::Subject => "a version directive",
            tag if tag.starts_with('@') && ["--ltr", "--rtl"].iter().any(|end| tag.ends_with(end)) => {
                "a base direction"
            }
            _ => {
                slot = advance(slot, token, &mut resume);
                continue;
            }
        };
        return Some((token.start, feature));
    }
    None
}

/// For each open bracket, and for a `^^`, what closes it and the slot to go on with after it.
type Resume = Vec<(&'static str, Slot)>;

fn advance(slot: Slot, token: Token<'_>, resume: &mut Resume) -> Slot {
    let needs_dot = token.text.starts_with('@');
    let mut open = |closer, after: Slot, inside: Slot| {
        resume.push((closer, after));
        inside
    };
    match (slot, token.text) {
        (Slot::Subject, _) if token.is_directive("prefix") => Slot::PrefixName { needs_dot },
        (Slot::Subject, _) if token.is_directive("base") => Slot::DirectiveIri { needs_dot },
        (Slot::Subject, _) if token.is_directive("version") => Slot::Version { needs_dot },
        (_, "." | "{" | "}") => Slot::Subject,
        (_, ";") => Slot::Predicate,
        (_, ",") => Slot::Object,
        (_, "[") => open("]", after_term(slot), Slot::Predicate),
        (_, "(") => open(")", after_term(slot), Slot::ListItem),
        (_, "<<") => open(">>", after_term(slot), Slot::Subject),
        (_, "<<(") => open(")>>", after_term(slot), Slot::Subject),
        (_, "{|") => open("|}", slot, Slot::Predicate),
        (_, "^^") => open("", slot, Slot::Datatype),
        (_, "]" | ")" | ">>" | ")>>" | "|}") | (Slot::Datatype, _) => resume.pop().map_or(Slot::Separator, |it| it.1),
        (_, tag) if token.kind == TokenKind::Word && tag.starts_with('@') => slot,
        _ => after_term(slot),
    }
}

fn after_term(slot: Slot) -> Slot {
    match slot {
        Slot::Subject => Slot::Predicate,
        Slot::Predicate => Slot::Object,
        Slot::Object => Slot::Separator,
        Slot::PrefixName { needs_dot } => Slot::DirectiveIri { needs_dot },
        Slot::DirectiveIri { needs_dot: true } | Slot::Version { needs_dot: true } => Slot::Dot,
        Slot::DirectiveIri { needs_dot: false } | Slot::Version { needs_dot: false } => Slot::Subject,
        Slot::Separator | Slot::Datatype | Slot::ListItem | Slot::Dot => slot,
    }
}
