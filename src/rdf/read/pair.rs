//! Reads two versions of a document for a diff, and skips the statements whose text is identical in both.
//!
//! A [ground](GroundCheck) statement that both texts have is cut out of both, and what is left of each is parsed. The
//! statements that were cut cannot be part of the difference. But one of them may repeat a triple that one side has
//! dropped elsewhere, which is then no change. So those whose subject also occurs in the remainder are parsed once and
//! added to both documents.

use hashbrown::HashMap;
use memchr::memmem::Finder;

use super::fast_path::GroundCheck;
use super::{ReadOptions, Warning, Warnings, parse, parse_with, stand_ins, xml_or_json};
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
    parse_pair_with(terms, versions, &mut Warnings::strict())
}

/// Like [`parse_pair`], with the `warnings` of [`parse_with`]. Each has its side.
pub fn parse_pair_with(
    terms: &mut Terms,
    versions: [Version<'_>; 2],
    warnings: &mut Warnings,
) -> Result<[Document; 2]> {
    // Cutting statements out shifts lines and columns, so on any error both texts are read again in full, and the
    // places of imperfect terms are looked up in the whole text.
    let mut remainders = read_without_shared(terms, versions, warnings).into_iter().flatten();
    let mut read = |(text, options): Version<'_>, side| -> Result<Document> {
        let mut found = warnings.fresh();
        let document = match remainders.next() {
            Some(Remainder { document, is_imperfect: false }) => Ok(document),
            Some(Remainder { document, is_imperfect: true }) => {
                let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
                stand_ins::report(text, options.format, &mut found).map(|()| document)
            }
            None => parse_with(terms, text, options, &mut found),
        };
        warnings.extend(found.take().into_iter().map(|warning| Warning { side: Some(side), ..warning }));
        document.map_err(|error| error.with_side(side))
    };
    Ok([read(versions[0], Side::Before)?, read(versions[1], Side::After)?])
}

/// What is left of a text without the shared statements, none of which has an imperfect term.
struct Remainder {
    document: Document,
    is_imperfect: bool,
}

/// The opening of a graph, such as `GRAPH ex:g {`, and a statement inside it. Outside any graph the opening is empty.
type Key<'a> = (&'a str, &'a str);

/// An opening is hashed with each of its statements, so a longer one would make the work quadratic.
const MAX_OPENING_BYTES: usize = 512;

fn read_without_shared(terms: &mut Terms, versions: [Version<'_>; 2], warnings: &Warnings) -> Option<[Remainder; 2]> {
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
    let prefixes = common_prefixes(&before.prefixes(terms)?, &after.prefixes(terms)?);
    let format = if before.format.has_graphs() { after.format } else { before.format };
    let check = GroundCheck::new(format, &prefixes);
    // Anonymous nodes avoid any `_:b…` in the text, even in a string, so cutting one out would change their labels.
    let label = Finder::new("_:b");
    for ((graph, statement), is_cut) in before.keys().zip(&mut is_cut).filter(|(_, is_cut)| **is_cut) {
        *is_cut = (graph.is_empty() || check.accepts_graph_start(graph))
            && check.accepts(statement)
            && label.find(statement.as_bytes()).is_none();
    }

    let mut read = |outline: &Outline<'_>, numbers: &[u32]| {
        let cuts = outline.body.iter().zip(numbers).filter(|&(_, &number)| is_cut.get(number as usize) == Some(&true));
        // The line-based formats find more terms imperfect, and here the format may be a guess.
        let mut found = if outline.format.is_line_based() { Warnings::strict() } else { warnings.fresh() };
        let rest = outline.without(cuts.map(|(entry, _)| entry));
        let document = parse_with(terms, &rest, outline.options(), &mut found).ok()?;
        Some(Remainder { document, is_imperfect: !found.is_empty() })
    };
    let mut remainders = [read(&before, &in_before)?, read(&after, &in_after)?];

    let cut = before.keys().zip(&is_cut).filter(|(_, is_cut)| **is_cut).map(|(key, _)| key);
    let related = before.directives.clone() + &statements_about_subjects(&remainders, terms, &check, cut);
    let related = before.read(terms, &related)?.quads;
    remainders.iter_mut().for_each(|it| it.document.quads.extend(&related));
    Some(remainders)
}

/// The prefixes that mean the same on both sides.
fn common_prefixes(before: &Prefixes, after: &Prefixes) -> Prefixes {
    before.iter().filter(|&(name, namespace)| after.get(name) == Some(namespace)).collect()
}

/// The text of those ground `statements` whose subject is a subject in `remainders`.
fn statements_about_subjects<'a>(
    remainders: &[Remainder],
    terms: &Terms,
    check: &GroundCheck<'a>,
    statements: impl Iterator<Item = Key<'a>>,
) -> String {
    let mut is_subject = vec![false; terms.len()];
    remainders.iter().flat_map(|it| &it.document.quads).for_each(|quad| is_subject[quad.subject.index()] = true);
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
        let format = options.format.or_else(|| xml_or_json(text)).or_else(|| guess_format(text));
        let format = format.filter(|format| format.is_turtle_family())?;
        let (mut directives, mut body, mut graphs, mut graph) = (String::new(), Vec::new(), vec![""], 0);
        for statement in statements(text, 0, format.is_line_based()) {
            let (start, end) = (statement.start, statement.end);
            match statement.kind {
                StatementKind::Triples if graphs[graph].len() <= MAX_OPENING_BYTES => {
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
        // The line break keeps a U+FEFF that has moved to the front from being taken for a byte-order mark.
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

    /// How to read a part of the text as the whole would be read.
    fn options(&self) -> ReadOptions<'a> {
        ReadOptions { format: Some(self.format), base_iri: self.base_iri, ..ReadOptions::default() }
    }

    fn read(&self, terms: &mut Terms, part: &str) -> Option<Document> {
        parse(terms, part, self.options()).ok()
    }
}

/// Guesses the format from the first line. If the guess is wrong, reading fails and nothing is lost but time.
fn guess_format(text: &str) -> Option<Format> {
    let first = statements(text, 0, true).next()?;
    let is_valid = |format| GroundCheck::new(format, &Prefixes::new()).accepts(&text[first.start..first.end]);
    Some(if is_valid(Format::NQuads) && !is_valid(Format::NTriples) { Format::NQuads } else { Format::TriG })
}
