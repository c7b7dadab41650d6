//! Reads the Turtle or N-Triples that answers a `CONSTRUCT`, with each IRI as the store gave it.
//!
//! The parser refuses an invalid IRI. So each is set aside, read as `<x-invalid:7/>`, and put back in the triples.

use oxiri::IriRef;
use oxrdf::{Literal, NamedNode, NamedOrBlankNode, Term, Triple};

use crate::Result;
use crate::rdf::lexer::{TokenKind, tokens};
use crate::rdf::{Format, ReadOptions, Terms, parse};

const SCHEME: &str = "x-invalid:";

pub fn triples(text: &str) -> Result<Vec<Triple>> {
    read(text).or_else(|error| {
        let (valid, aside) = set_aside(text);
        if aside.is_empty() {
            return Err(error);
        }
        Ok(read(&valid)?.into_iter().map(|triple| put_back(triple, &aside)).collect())
    })
}

fn read(text: &str) -> Result<Vec<Triple>> {
    let mut terms = Terms::new();
    let document = parse(&mut terms, text, ReadOptions { format: Some(Format::Turtle), ..ReadOptions::default() })?;
    Ok(document.quads.iter().map(|quad| terms.triple_ref(quad).into_owned()).collect())
}

/// `text` with a placeholder for each invalid IRI, and those IRIs. One that looks like a placeholder gets one too.
fn set_aside(text: &str) -> (String, Vec<String>) {
    let (mut valid, mut aside, mut copied) = (String::new(), Vec::new(), 0);
    for token in tokens(text).filter(|token| token.kind == TokenKind::Iri) {
        let iri = unescaped(&token.text[1..token.text.len() - 1]);
        if iri.starts_with(SCHEME) || IriRef::parse(iri.as_str()).is_err() {
            valid.extend([&text[copied..token.start], &format!("<{SCHEME}{}/>", aside.len())]);
            aside.push(iri);
            copied = token.end();
        }
    }
    (valid + &text[copied..], aside)
}

/// A backslash that starts no escape is part of the IRI.
fn unescaped(written: &str) -> String {
    let escape = |piece: &str| {
        let end = [('u', 5), ('U', 9)].into_iter().find(|&(letter, _)| piece.starts_with(letter))?.1;
        let digits = piece.get(1..end).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
        Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, end))
    };
    let mut pieces = written.split('\\');
    let mut iri = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (character, end) = escape(piece).unwrap_or(('\\', 0));
        iri.push(character);
        iri.push_str(&piece[end..]);
    }
    iri
}

fn put_back(Triple { subject, predicate, object }: Triple, aside: &[String]) -> Triple {
    // A placeholder that was declared as a namespace has a local name after it.
    let original = |iri: &str| {
        let (number, local) = iri.strip_prefix(SCHEME)?.split_once('/')?;
        Some(NamedNode::new_unchecked([aside.get(number.parse::<usize>().ok()?)?, local].concat()))
    };
    let restored = |iri: NamedNode| original(iri.as_str()).unwrap_or(iri);
    let subject = match subject {
        NamedOrBlankNode::NamedNode(iri) => restored(iri).into(),
        blank => blank,
    };
    let object = match object {
        Term::NamedNode(iri) => restored(iri).into(),
        Term::Literal(literal) => match original(literal.datatype().as_str()) {
            Some(datatype) => Literal::new_typed_literal(literal.value(), datatype).into(),
            None => literal.into(),
        },
        blank => blank,
    };
    Triple { subject, predicate: restored(predicate), object }
}
