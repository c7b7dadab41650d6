//! Reads two versions of a document for comparing, without parsing what both say in the same words.
//!
//! A [ground](GroundCheck) statement that both texts have is cut out of both, and what is left of each is parsed. The
//! statements that were cut cannot be part of the difference. They can only cancel some of it, by repeating a triple
//! that one side has dropped elsewhere, so those about a subject of the rest are parsed once and given to both.

use hashbrown::HashMap;
use memchr::memmem::Finder;

use super::fast_path::GroundCheck;
use super::{ReadOptions, parse, xml_or_json};
use crate::rdf::lexer::{StatementKind, statements};
use crate::rdf::text_key::TextKey;
use crate::rdf::{Document, Format, Prefixes, Term, Terms};
use crate::{Result, Side};

/// A text, and how to read it.
pub type Version<'a> = (&'a str, ReadOptions<'a>);

/// Reads two texts into documents that have the same difference as they do. Quads that both have may be left out.
///
/// Blank nodes have the labels that [`parse`] gives them, and an error is the one that it reports, with the side.
///
/// ```
/// # use recension::rdf::{Terms, parse_pair};
/// let before = "<x:mill> <x:built> 1850 . <x:weir> <x:built> 1790 .";
/// let after = "<x:mill> <x:built> 1851 . <x:weir> <x:built> 1790 .";
/// let documents = parse_pair(&mut Terms::new(), [before, after].map(|text| (text, Default::default())))?;
/// assert_eq!(documents.map(|document| document.quads.len()), [1, 1]);
/// # Ok::<(), recension::Error>(())
/// ```
pub fn parse_pair(terms: &mut Terms, versions: [Version<'_>; 2]) -> Result<[Document; 2]> {
    // Places in what is left of a text are not those of the text, so errors come from reading it whole.
    if let Some(documents) = read_without_shared(terms, versions) {
        return Ok(documents);
    }
    let mut read = |(text, options), side| parse(terms, text, options).map_err(|error| error.with_side(side));
    Ok([read(versions[0], Side::Before)?, read(versions[1], Side::After)?])
}

/// A statement, after the opening of the graph that it is in. Both are slices of one text.
type Key<'a> = (&'a str, &'a str);

/// An opening is hashed with each of its statements, so a longer one would make the work quadratic.
const LONGEST_OPENING: usize = 512;

fn read_without_shared(terms: &mut Terms, versions: [Version<'_>; 2]) -> Option<[Document; 2]> {
    let [before, after] = versions.map(Outline::of);
    let (before, after) = (before?, after?);
    if before.format.is_line_based() != after.format.is_line_based() {
        return None;
    }
    let mut numbers: HashMap<[TextKey<'_>; 2], u32> = HashMap::with_capacity(before.body.len());
    let hashable = |(graph, statement)| [TextKey(graph), TextKey(statement)];
    let mut number_of = |(key, number)| *numbers.entry(hashable(key)).or_insert(number);
    let in_before: Vec<u32> = before.keys().zip(0..).map(&mut number_of).collect();
    let in_after: Vec<u32> = after.keys().map(|key| numbers.get(&hashable(key)).copied().unwrap_or(u32::MAX)).collect();
    drop(numbers);
    if in_after.iter().all(|&number| number == u32::MAX) {
        return None;
    }

    let mut is_cut = vec![false; before.body.len()];
    in_after.iter().filter(|&&number| number != u32::MAX).for_each(|&number| is_cut[number as usize] = true);
    let prefixes = agreed(&before.prefixes(terms)?, &after.prefixes(terms)?);
    let format = if before.format.has_graphs() { after.format } else { before.format };
    let check = GroundCheck::new(format, &prefixes);
    // Even in a string, this decides which labels anonymous nodes get.
    let label = Finder::new("_:b");
    for ((graph, statement), is_cut) in before.keys().zip(&mut is_cut).filter(|(_, is_cut)| **is_cut) {
        *is_cut = (graph.is_empty() || check.accepts_graph_start(graph))
            && check.accepts(statement)
            && label.find(statement.as_bytes()).is_none();
    }

    let mut read = |outline: &Outline<'_>, numbers: &[u32]| {
        let cuts = outline.body.iter().zip(numbers).filter(|&(_, &number)| is_cut.get(number as usize) == Some(&true));
        outline.read(terms, &outline.without(cuts.map(|(entry, _)| entry)))
    };
    let mut documents = [read(&before, &in_before)?, read(&after, &in_after)?];

    let cut = before.keys().zip(&is_cut).filter(|(_, is_cut)| **is_cut).map(|(key, _)| key);
    let related = before.directives.clone() + &about_subjects_of(&documents, terms, &check, cut);
    let related = before.read(terms, &related)?.quads;
    documents.iter_mut().for_each(|document| document.quads.extend(&related));
    Some(documents)
}

/// The prefixes that mean the same on both sides.
fn agreed(before: &Prefixes, after: &Prefixes) -> Prefixes {
    before.iter().filter(|&(name, namespace)| after.get(name) == Some(namespace)).collect()
}

/// The text of those ground `statements` whose subject is a subject in `documents`.
fn about_subjects_of<'a>(
    documents: &[Document],
    terms: &Terms,
    check: &GroundCheck<'a>,
    statements: impl Iterator<Item = Key<'a>>,
) -> String {
    let mut is_subject = vec![false; terms.len()];
    documents.iter().flat_map(|document| &document.quads).for_each(|quad| is_subject[quad.subject.index()] = true);
    let (mut text, mut subject) = (String::new(), String::new());
    for (graph, statement) in statements {
        check.write_subject(statement, &mut subject);
        if terms.find(Term::Iri(&subject)).is_some_and(|id| is_subject[id.index()]) {
            text.extend([graph, statement, if graph.is_empty() { "\n" } else { "}\n" }]);
        }
    }
    text
}

/// Where the statements of a text are.
struct Outline<'a> {
    text: &'a str,
    format: Format,
    base_iri: Option<&'a str>,
    directives: String,
    /// The triples after the last directive, which are all read under the same prefixes.
    body: Vec<Entry>,
    /// The opening of each graph, after an empty one for the triples outside any.
    graphs: Vec<&'a str>,
}

struct Entry {
    start: usize,
    end: usize,
    graph: usize,
}

impl<'a> Outline<'a> {
    fn of((text, options): Version<'a>) -> Option<Self> {
        let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        let format = options.format.or_else(|| xml_or_json(text)).or_else(|| evident_format(text));
        let format = format.filter(|format| format.is_turtle_family())?;
        let (mut directives, mut body, mut graphs, mut graph) = (String::new(), Vec::new(), vec![""], 0);
        for statement in statements(text, 0, format.is_line_based()) {
            let (start, end) = (statement.start, statement.end);
            match statement.kind {
                StatementKind::Triples if graphs[graph].len() <= LONGEST_OPENING => {
                    body.push(Entry { start, end, graph })
                }
                StatementKind::Triples | StatementKind::Unterminated => {}
                StatementKind::GraphEnd => graph = 0,
                StatementKind::GraphStart => {
                    graph = graphs.len();
                    graphs.push(&text[start..end]);
                }
                StatementKind::Directive => {
                    directives.extend([&text[start..end], "\n"]);
                    body.clear();
                }
            }
        }
        Some(Self { text, format, base_iri: options.base_iri, directives, body, graphs })
    }

    fn keys(&self) -> impl Iterator<Item = Key<'a>> {
        self.body.iter().map(|entry| (self.graphs[entry.graph], &self.text[entry.start..entry.end]))
    }

    fn prefixes(&self, terms: &mut Terms) -> Option<Prefixes> {
        Some(self.read(terms, &self.directives)?.prefixes)
    }

    fn without<'e>(&self, cuts: impl Iterator<Item = &'e Entry>) -> String {
        // Whatever comes first now must not pass for a byte-order mark.
        let (mut rest, mut copied) = (String::from("\n"), 0);
        for cut in cuts {
            let kept = &self.text[copied..cut.start];
            if !kept.trim_ascii().is_empty() {
                rest.extend([kept, "\n"]);
            }
            copied = cut.end;
        }
        rest + &self.text[copied..]
    }

    /// Reads a part of the text as the whole would be read.
    fn read(&self, terms: &mut Terms, part: &str) -> Option<Document> {
        parse(terms, part, ReadOptions { format: Some(self.format), base_iri: self.base_iri, ..ReadOptions::default() })
            .ok()
    }
}

/// The format to try for a text that names none. If the guess is wrong, reading fails and nothing is lost but time.
fn evident_format(text: &str) -> Option<Format> {
    let first = statements(text, 0, true).next()?;
    let is_valid = |format| GroundCheck::new(format, &Prefixes::new()).accepts(&text[first.start..first.end]);
    Some(if is_valid(Format::NQuads) && !is_valid(Format::NTriples) { Format::NQuads } else { Format::TriG })
}
