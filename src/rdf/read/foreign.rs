//! Recognises files that are in none of the syntaxes that can be read, so that the error names the real cause.

use crate::rdf::lexer::{TokenKind, Tokens, tokens};
use crate::{Error, ErrorCode, Location};

/// How much of a text's start is looked at.
const HEAD_BYTES: usize = 4096;

const CONVERT_OWL: &str = "save it as Turtle or RDF/XML, with Protégé or `robot convert`";
#[cfg(feature = "all-formats")]
const CONVERT: &str = "convert it to Turtle or TriG first";
const DECOMPRESS: &str = "decompress it first";
const EXTRACT: &str = "extract the RDF file from it first";

/// What a file is, and what to do about it.
type Kind = (&'static str, &'static str);

const HTML: Kind = ("an HTML page", "if it is a failed download, fetch the raw file; RDFa has to be extracted first");
const RESULTS: Kind = ("a table of SPARQL results", "a CONSTRUCT query gives RDF");

fn refusal((what, remedy): Kind) -> Error {
    Error::syntax(format!("this is {what}, which cannot be read; {remedy}")).at(Location { line: 1, column: 1 })
}

/// The error for `bytes`, if they begin as a binary format does.
pub fn binary(bytes: &[u8]) -> Option<Error> {
    Some(refusal(match bytes {
        // The second is what becomes of the first when it is decoded as text.
        [0x1F, 0x8B, ..] | [0x1F, 0xEF, 0xBF, 0xBD, 8, ..] => ("gzip data", DECOMPRESS),
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..] => ("bzip2 data", DECOMPRESS),
        [0xFD, b'7', b'z', b'X', b'Z', ..] => ("xz data", DECOMPRESS),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => ("zstd data", DECOMPRESS),
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => ("a zip archive", EXTRACT),
        [b'7', b'z', 0xBC, 0xAF, ..] => ("a 7z archive", EXTRACT),
        _ if bytes.get(256..262) == Some(b"\0ustar") => ("a tar archive", EXTRACT),
        [b'$', b'H', b'D', b'T', ..] => ("HDT", "convert it to N-Triples with `hdt2rdf`"),
        [b'%', b'P', b'D', b'F', b'-', ..] => ("a PDF", "give the RDF file"),
        _ => return None,
    }))
}

/// `error`, or a better one if `text` could not be read because of conflict markers or because of what it is.
pub fn diagnose(text: &str, error: Error) -> Error {
    let Some(location) = error.location().filter(|_| error.code() != ErrorCode::Limit) else { return error };
    let offset = location.offset_in(text);
    let head = &text[..(0..=HEAD_BYTES).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)];
    binary(text.as_bytes())
        .or_else(|| conflict_marker(text, offset))
        .or_else(|| by_first_words(head).or_else(|| by_markup(head)).or_else(|| table(head)).map(refusal))
        .or_else(|| by_offending_token(text, offset).map(|kind| refusal(kind).at(location)))
        .unwrap_or(error)
}

/// The error for git's conflict markers, if one is on the line of `offset` or a pair of them is around it. Markers
/// elsewhere may be part of a long string.
pub fn conflict_marker(text: &str, offset: usize) -> Option<Error> {
    let is_marker = |line: &str, signs: &str| {
        let Some(sign) = line.chars().next().filter(|&sign| signs.contains(sign)) else { return false };
        let label = line.trim_start_matches(sign);
        line.len() - label.len() >= 7 && (label.is_empty() || label.starts_with([' ', '\r', '\n']))
    };
    let line_start = text[..offset].rfind(['\n', '\r']).map_or(0, |at| at + 1);
    let (above, rest) = text.split_at(line_start);
    let mut start = line_start;
    let last_above = above.split_inclusive('\n').rev().find(|line| {
        start -= line.len();
        is_marker(line, "<>")
    });
    let is_inside = last_above.is_some_and(|line| line.starts_with('<'))
        && rest.lines().find(|line| is_marker(line, "<>")).is_some_and(|line| line.starts_with('>'));
    let at = if is_inside { start } else { is_marker(rest, "<=|>").then_some(line_start)? };
    let message = "this is a conflict marker of a merge: keep one of the two versions, and delete the markers";
    Some(Error::syntax(message).at(Location::of(text, at)))
}

fn by_first_words(head: &str) -> Option<Kind> {
    let mut words = tokens(head).map(|token| token.text);
    Some(match (words.next()?, words.next()?) {
        ("Prefix" | "Ontology", "(") => ("OWL functional syntax", CONVERT_OWL),
        ("Prefix:" | "Ontology:" | "Class:" | "ObjectProperty:", _) => ("OWL Manchester syntax", CONVERT_OWL),
        ("format-version:" | "data-version:", _) | ("[", "Term" | "Typedef") => ("the OBO format", CONVERT_OWL),
        ("version", url) if url.starts_with("https://git-lfs") => {
            ("a Git LFS pointer", "fetch the file that it stands for with `git lfs pull`")
        }
        ("TX", ".") | ("H", "id") => ("an RDF Patch", "apply it to a document"),
        ("{", "\"head\"" | "\"results\"") if head.contains("\"vars\"") || head.contains("\"bindings\"") => RESULTS,
        ("{", "\"head\"") if head.contains("\"boolean\"") => RESULTS,
        _ if head.lines().any(|line| line == "[Term]") && !head.contains("\"\"\"") => ("the OBO format", CONVERT_OWL),
        _ => return None,
    })
}

/// HTML is seldom well formed XML. And `<html>` alone is a relative IRI of Turtle.
fn by_markup(head: &str) -> Option<Kind> {
    let head = head.trim_ascii_start().to_ascii_lowercase();
    let tags = head.split('<').skip(1).filter(|tag| !tag.starts_with("?xml") && !tag.starts_with("!--"));
    let mut names = tags.map(|tag| tag.split([' ', '\t', '\r', '\n', '>']).next().unwrap_or(tag));
    let is_html = match names.next().filter(|_| head.starts_with('<'))? {
        "!doctype" => head.contains("<!doctype html"),
        "html" | "head" | "body" => names.any(|name| matches!(name, "head" | "body" | "title" | "meta" | "/html")),
        _ => false,
    };
    is_html.then_some(HTML)
}

/// A header of plain names, and a row with at least as many cells.
fn table(head: &str) -> Option<Kind> {
    let mut lines = head.trim_ascii_start().lines();
    let (header, row) = (lines.next()?, lines.next()?);
    let is_plain = !header.contains(['<', '{', '[']) && !header.starts_with(['#', '@', '(']);
    let is_separator = |separator: char| {
        let count = header.matches(separator).count();
        let first_cell = header.split(separator).next().unwrap_or(header);
        count > 0 && row.matches(separator).count() >= count && !first_cell.contains(':')
    };
    (is_plain && [',', ';', '\t'].into_iter().any(is_separator))
        .then_some(("a table in CSV or TSV", "map its rows to RDF first"))
}

/// Languages that begin as Turtle does, and are told by the statement at which reading stopped.
fn by_offending_token(text: &str, offset: usize) -> Option<Kind> {
    const N3: Kind = ("Notation3 with rules or formulas", "only its Turtle part is RDF, so take those out");
    let first = Tokens::after(text, offset).next().filter(|token| token.kind != TokenKind::Unclosed)?;
    let is_one_of = |keywords: &[&str]| keywords.iter().any(|keyword| first.text.eq_ignore_ascii_case(keyword));
    if is_one_of(&["select", "construct", "describe", "ask", "insert", "delete"]) {
        let next = Tokens::after(text, first.end()).next()?.text;
        let is_sparql =
            next.starts_with(['?', '*', '{']) || ["data", "distinct", "where"].contains(&&*next.to_ascii_lowercase());
        return is_sparql.then_some(("SPARQL", "run it on a store"));
    }
    let mut statement = Tokens::after(text, offset).take(256);
    let implies =
        |at: usize| ["=>", "<= ", "log:implies"].iter().any(|arrow| text[at..].trim_ascii_start().starts_with(arrow));
    let is_rule = implies(offset) && text[..offset].trim_ascii_end().ends_with('}')
        || statement.any(|token| token.text == "}" && implies(token.end()));
    (is_rule || is_one_of(&["@forAll", "@forSome", "@keywords"])).then_some(N3)
}

/// The error for XML of another vocabulary, which the grammar of RDF/XML might make triples of.
#[cfg(feature = "all-formats")]
pub fn xml(root: roxmltree::Node<'_, '_>) -> Option<Error> {
    const OWL: &str = "http://www.w3.org/2002/07/owl#";
    const OTHER: &str = "convert it to RDF first";
    // Below `owl:Ontology`, RDF/XML has properties, whose names in OWL begin with a small letter.
    let is_axiom = |child: roxmltree::Node<'_, '_>| {
        child.tag_name().namespace() == Some(OWL) && child.tag_name().name().starts_with(char::is_uppercase)
    };
    Some(refusal(match (root.tag_name().namespace().unwrap_or_default(), root.tag_name().name()) {
        (OWL, "Ontology") if root.has_attribute("ontologyIRI") || root.children().any(is_axiom) => {
            ("OWL/XML", CONVERT_OWL)
        }
        ("http://www.w3.org/2006/12/owl2-xml#", _) => ("OWL/XML", CONVERT_OWL),
        ("http://www.w3.org/1999/xhtml" | "", "html") => HTML,
        (_, "TriX") | ("http://www.w3.org/2004/03/trix/trix-1/", _) => ("TriX", CONVERT),
        ("http://www.w3.org/2005/sparql-results#", _) => RESULTS,
        ("http://www.w3.org/2005/Atom", "feed") => ("an Atom feed", OTHER),
        ("http://www.w3.org/2000/svg", "svg") => ("an SVG image", OTHER),
        ("http://www.w3.org/2001/XMLSchema", "schema") => ("an XML Schema", OTHER),
        ("http://www.loc.gov/MARC21/slim", _) => ("MARCXML", OTHER),
        ("http://www.openarchives.org/OAI/2.0/", _) => ("an OAI-PMH response", OTHER),
        _ => return None,
    }))
}

/// The error for RDF/JSON, whose IRIs as keys JSON-LD would make other triples of.
#[cfg(feature = "all-formats")]
pub fn json<'a>(mut strings: impl Iterator<Item = std::borrow::Cow<'a, str>>) -> Option<Error> {
    // A subject, a predicate, and the members of its first object, in any order.
    let is_name = |string: &str| string.contains(':');
    let first: Vec<_> = strings.by_ref().take(10).collect();
    let (names, members) = first.split_at_checked(2)?;
    let is_typed =
        |pair: &[std::borrow::Cow<'_, str>]| pair[0] == "type" && ["uri", "literal", "bnode"].contains(&&*pair[1]);
    let is_rdf_json = names.iter().all(|name| is_name(name))
        && members.windows(2).any(is_typed)
        && members.iter().any(|member| member == "value")
        && !first.into_iter().chain(strings).any(|string| string == "@context");
    is_rdf_json.then(|| refusal(("RDF/JSON", CONVERT)))
}
