//! Adds prefix declarations to a text, beside the ones that it has.

use super::lines::{Span, indentation, line_end, splice};
#[cfg(feature = "all-formats")]
use super::lines::{has_line_break, space_after, space_before};
use super::plan::sorted_slots;
use super::syntax::Syntax;
use crate::rdf::lexer::{StatementKind, statements, tokens};
use crate::rdf::{Prefixes, Term};

/// `text` with those of `prefixes` whose names it does not declare. It need not be valid without them.
pub fn declare(text: &str, syntax: Syntax, prefixes: &Prefixes) -> String {
    let edits = match syntax {
        _ if prefixes.is_empty() => Vec::new(),
        Syntax::Turtle => in_turtle(text, prefixes),
        #[cfg(feature = "all-formats")]
        Syntax::Xml => in_xml(text, prefixes).unwrap_or_default(),
        _ => Vec::new(),
    };
    splice(text, &edits)
}

fn in_turtle(text: &str, prefixes: &Prefixes) -> Vec<(Span, String)> {
    let (mut declared, mut leading, mut head_end) = (Vec::new(), Vec::new(), None);
    let mut is_leading = true;
    for statement in statements(text, 0, false) {
        is_leading &= statement.kind == StatementKind::Directive;
        let mut words = tokens(&text[statement.start..statement.end]);
        let name = words.next().filter(|keyword| keyword.is_directive("prefix")).and_then(|_| words.next());
        let name = name.map(|name| name.text.trim_end_matches(':'));
        declared.extend(name.map(|name| (name, "")));
        if is_leading {
            leading.extend(name.map(|name| (name, statement.start..statement.end)));
            head_end = Some(statement.end);
        }
    }
    let declared: Prefixes = declared.into_iter().collect();
    let new: Vec<_> = prefixes.iter().filter(|(name, _)| declared.get(name).is_none()).collect();
    let example = leading.last().map_or("@prefix : <> .", |(_, span)| &text[span.clone()]);
    let (keyword, dot) = (&example[..example.find(char::is_whitespace).unwrap_or(0)], example.rsplit('>').next());
    let line = |(name, iri): (&str, &str)| format!("{keyword} {name}: {}{}", Term::Iri(iri), dot.unwrap_or(""));

    let eol = line_end(text);
    let names: Vec<_> = leading.iter().map(|(name, _)| *name).collect();
    let slots = sorted_slots(&names, &new.iter().map(|(name, _)| *name).collect::<Vec<_>>());
    let mut edits = Vec::new();
    for slot in 0..=leading.len() {
        let is_here = |&(at, _): &(usize, _)| slots.as_ref().map_or(leading.len(), |slots| slots[at]) == slot;
        let previous_end = slot.checked_sub(1).map(|at| leading[at].1.end).or(head_end.filter(|_| leading.is_empty()));
        for line in new.iter().copied().enumerate().filter(is_here).map(|(_, prefix)| line(prefix)) {
            edits.push(match previous_end {
                Some(end) => {
                    let rest = text[end..].split(['\n', '\r']).next().unwrap_or_default();
                    let is_last_on_line = matches!(rest.trim_ascii_start().chars().next(), None | Some('#'));
                    let at = if is_last_on_line { end + rest.len() } else { end };
                    (at..at, [eol, indentation(&text[..end]), &line].concat())
                }
                None => {
                    let first = leading.first().map(|(_, span)| span.start);
                    let at = first.or(tokens(text).next().map(|token| token.start)).unwrap_or(0);
                    (at..at, line + eol)
                }
            });
        }
    }
    edits
}

#[cfg(feature = "all-formats")]
fn in_xml(text: &str, prefixes: &Prefixes) -> Option<Vec<(Span, String)>> {
    let is_start_tag = |piece: &Span| text[piece.clone()].starts_with('<') && text[piece.clone()].contains("xmlns");
    let is_markup = |piece: &Span| text[piece.start + 1..].starts_with(['!', '?']);
    let root = Syntax::Xml.pieces(text).into_iter().find(|piece| is_start_tag(piece) && !is_markup(piece))?;
    let tag = &text[root.clone()];
    let last = tag.rfind("xmlns")?;
    let open = last + tag[last..].find(['"', '\''])?;
    let end = root.start + open + 1 + tag[open + 1..].find(&tag[open..=open])? + 1;
    let spaces = [space_before(tag, last), space_after(text, end)];
    let space = spaces.into_iter().find(|space| has_line_break(space)).unwrap_or(" ");
    let is_declared = |name: &str| tag.split("xmlns:").skip(1).any(|rest| rest.split(['=', ' ']).next() == Some(name));
    let new = prefixes.iter().filter(|(name, _)| !name.is_empty() && !is_declared(name));
    let attribute = |(name, iri)| format!("{space}xmlns:{name}=\"{}\"", crate::rdf::escape_attribute(iri));
    Some(new.map(|prefix| (end..end, attribute(prefix))).collect())
}
