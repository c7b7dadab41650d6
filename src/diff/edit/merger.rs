//! Finds the text that says what the RDF merge says, and has the most of what both sides wrote.

use std::borrow::Cow;

use super::anew::{WRITTEN_ANEW, write_anew};
use super::comments::{Balance, History};
use super::declarations::declare;
use super::diff3::{BASE, Chunk, OURS, THEIRS, merge_lines, merge_pieces};
use super::draft::{Draft, Policy};
use super::editor::{Editor, Hints, refusal, warning};
use super::lines::{Span, line_end, with_line_end};
use super::outline::Outline;
use super::reader::Reader;
use super::syntax::Syntax;
use crate::Result;
use crate::rdf::{Document, Prefixes, Quad, QuadSet, Warning};

pub struct Merger<'m, 'e> {
    pub editor: &'m mut Editor<'e>,
    pub texts: [&'m str; 3],
    pub readers: [Reader<'m>; 3],
    pub documents: &'m [Document; 3],
    pub warnings: &'m mut Vec<Warning>,
}

/// What the merged text must say with our side of every conflict, and with theirs if there are any.
type Targets<'t> = (&'t Document, Option<&'t Document>);

/// A merge of the pieces of three texts, if they can be cut in that way.
type Cutting<'c> = &'c dyn Fn() -> Option<Vec<Chunk>>;

impl Merger<'_, '_> {
    /// `by_lines` is the last resort.
    pub fn merge(&mut self, by_lines: Draft, targets: Targets<'_>) -> Result<Draft> {
        let (syntax, eol) = (self.readers[OURS].syntax(self.texts[OURS]), line_end(self.texts[OURS]));
        let converted = self
            .texts
            .map(|text| if line_end(text) == eol { Cow::from(text) } else { with_line_end(text, eol).into() });
        if line_end(self.texts[THEIRS]) != eol && line_end(self.texts[BASE]) == eol && self.texts[THEIRS].contains('\n')
        {
            self.warnings.push(warning("they changed the line ends, and the merged text keeps ours"));
        }
        let texts = converted.each_ref().map(Cow::as_ref);
        let edited = match syntax {
            #[cfg(feature = "all-formats")]
            Syntax::Json => self.merge_json(texts, targets),
            _ => self.merge_statements(texts, syntax, targets),
        };
        edited.map_or_else(|| self.write_anew(by_lines, targets), Ok)
    }

    /// Repairs the first draft that can be read: the finest, then coarser ones, and last our own text.
    fn merge_statements(&mut self, texts: [&str; 3], syntax: Syntax, targets: Targets<'_>) -> Option<Draft> {
        let outlines = [BASE, OURS, THEIRS].map(|side| Outline::of(self.editor.terms, texts[side], self.readers[side]));
        let repeats = repeated_quads(&outlines[OURS..]);
        if self.readers[THEIRS].syntax(texts[THEIRS]) == syntax {
            let by_statements = || {
                let [Some(base), Some(ours), Some(theirs)] = &outlines else { return None };
                Some(merge_pieces(texts, [base, ours, theirs].map(statement_cuts).each_ref().map(Vec::as_slice)))
            };
            let attempts: [(Cutting<'_>, bool); 3] =
                [(&|| Some(merge_lines(texts)), true), (&by_statements, true), (&by_statements, false)];
            for (chunks, refines) in attempts {
                let Some(mut chunks) = chunks() else { continue };
                chunks.iter_mut().filter(|_| !refines).for_each(|chunk| chunk.winner = chunk.winner.or(Some(OURS)));
                let draft = Draft::new(texts, &chunks, syntax, Policy::Statements);
                if let Some(repaired) = self.repair(draft, texts, &repeats, targets) {
                    return Some(repaired);
                }
            }
        }
        let repaired = self.repair(Draft::plain(texts[OURS].to_owned()), texts, &repeats, targets)?;
        self.warnings
            .push(warning("their statements were merged, but any changes that they made to the layout were not"));
        Some(repaired)
    }

    /// Edits both texts of `draft` until they say what they should.
    fn repair(&mut self, mut draft: Draft, texts: [&str; 3], repeats: &QuadSet, targets: Targets<'_>) -> Option<Draft> {
        let (for_us, for_them) = targets;
        // Our side of a conflict may bring back what they removed from the draft, as we wrote it.
        let donors = [OURS, THEIRS].map(|side| (self.texts[side], self.readers[side]));
        let from_them = Hints { donors: &donors[1..], repeats: Some(repeats), source: None };
        let hints = if for_them.is_some() { Hints { donors: &donors, ..from_them } } else { from_them };
        let ours = self.with_prefixes(&draft.texts[0])?;
        let mut ours = self.editor.edit(&ours, for_us, hints)?;
        let mut theirs = if draft.conflicts.is_empty() {
            ours.clone()
        } else {
            let theirs = self.with_prefixes(&draft.texts[1])?;
            self.editor.edit(&theirs, for_us, hints)?
        };
        // Comments in conflict are on one side each, and must not be brought to the other.
        let disputed: Vec<_> = draft.conflicts.iter().flat_map(|it| [&*it.base, &it.ours, &it.theirs]).collect();
        let disputed = disputed.join("\n");
        let [for_ours, for_theirs] =
            draft.texts.each_ref().map(|draft| History { versions: texts, draft, disputed: &disputed });
        let is_shared = theirs == ours;
        let is_complete = self.merge_comments(&mut ours, for_ours, for_us);
        if is_shared {
            theirs.clone_from(&ours);
        } else {
            self.merge_comments(&mut theirs, for_theirs, for_us);
        }
        if let Some(for_them) = for_them {
            let mut edited = self.editor.edit(&theirs, for_them, from_them)?;
            self.merge_comments(&mut edited, History { draft: &theirs, ..for_theirs }, for_them);
            theirs = edited;
        } else if !is_complete {
            self.warnings.push(warning("a new comment was left out, with the value that the other side removed"));
        }
        draft.texts = [ours, theirs];
        Some(draft)
    }

    /// `draft` with the prefixes that they added, and any that one side removed and the other has begun to use.
    fn with_prefixes(&mut self, draft: &str) -> Option<String> {
        let [base, ours, theirs] = self.documents.each_ref().map(|document| &document.prefixes);
        let syntax = self.editor.reader.syntax(draft);
        let is_new = |&(name, _): &(&str, &str)| base.get(name).is_none() && ours.get(name).is_none();
        let draft = declare(draft, syntax, &theirs.iter().filter(is_new).collect());
        if self.editor.reader.read(self.editor.terms, &draft).is_ok() {
            return Some(draft);
        }
        let is_used = |&(name, _): &(&str, &str)| draft.contains(&format!("{name}:"));
        let used: Prefixes = theirs.iter().chain(ours.iter()).filter(is_used).collect();
        Some(declare(&draft, syntax, &used)).filter(|draft| self.editor.reader.read(self.editor.terms, draft).is_ok())
    }

    /// Makes each side's changes to the comments in `text`, which says `target`. Returns whether every new comment
    /// belongs to something that `target` has.
    fn merge_comments(&mut self, text: &mut String, history: History<'_>, target: &Document) -> bool {
        let (syntax, mut is_complete) = (self.editor.reader.syntax(text), true);
        for side in [THEIRS, OURS] {
            let (version, mut balance) = (history.versions[side], Balance::of(syntax, history, text));
            if balance.is_settled() {
                return true;
            }
            let is_excluded = self.excluded_bytes(version, side, target);
            let edited = balance.settle(syntax, text, version, &|comment: &Span| !is_excluded[comment.start]);
            is_complete = !balance.lacks_any();
            drop(balance);
            if edited == *text || self.editor.says(&edited, &target.quads) {
                *text = edited;
            } else {
                self.warnings.push(warning("some changes to comments could not be merged"));
            }
        }
        is_complete
    }

    /// For each byte of one side's `text`, whether it belongs to something that `target` lacks. Comments there stay out
    /// with it. Those on an old value that the other side replaced do not: they go with the new value. Nor do
    /// the lines above something old, which may be about more than that, or about what the other side renamed.
    fn excluded_bytes(&mut self, text: &str, side: usize, target: &Document) -> Vec<bool> {
        let mut is_excluded = vec![false; text.len()];
        let Some(outline) = self.editor.outline_like(text, self.readers[side], &target.quads) else {
            return is_excluded;
        };
        let slot = |quad: Quad| Quad { object: quad.predicate, ..quad };
        let slots: QuadSet = target.quads.iter().map(slot).collect();
        let old = self.editor.like(&outline.quads(), &self.documents[BASE].quads);
        let is_gone = |quad: Quad| !(target.quads.contains(quad) || old.contains(quad) && slots.contains(slot(quad)));
        for node in &outline.nodes {
            for (at, entry) in node.entries.iter().enumerate().filter(|(_, entry)| is_gone(entry.quad)) {
                let extent = outline.extent(node, at);
                let start = if old.contains(entry.quad) { node.start_of(at) } else { extent.start };
                is_excluded[start..extent.end].fill(true);
            }
            if node.quads().all(is_gone) && node.quads().next().is_some() {
                let start = match outline.banner(self.editor.terms, node) {
                    Some(banner) => banner.start,
                    None if node.quads().all(|quad| old.contains(quad)) => node.span.start,
                    None => outline.start_with_comments(node.span.start),
                };
                is_excluded[start..node.span.end].fill(true);
            }
        }
        is_excluded
    }

    /// JSON-LD has no outline, so a draft is taken only as it is, or with some strings replaced.
    #[cfg(feature = "all-formats")]
    fn merge_json(&mut self, texts: [&str; 3], (for_us, for_them): Targets<'_>) -> Option<Draft> {
        let chunks = merge_lines(texts);
        let allows_repeats = texts[OURS..].iter().any(|text| super::json_ld::repeats_a_key(text));
        [Policy::Union, Policy::Tokens, Policy::Lines].into_iter().find_map(|policy| {
            let mut draft = Draft::new(texts, &chunks, Syntax::Json, policy);
            for (text, target) in draft.texts.iter_mut().zip([for_us, for_them.unwrap_or(for_us)]) {
                (allows_repeats || !super::json_ld::repeats_a_key(text)).then_some(())?;
                if !self.editor.says(text, &target.quads) {
                    *text = super::json_ld::replace_values(self.editor, text, target)?;
                }
            }
            // The blocks are those of the conflicts between statements, which are reported as such.
            draft.conflicts.retain(|_| for_them.is_none());
            Some(draft)
        })
    }

    /// The last resort. If it would lose something, lines that clash are left for a person to merge.
    fn write_anew(&mut self, by_lines: Draft, (for_us, for_them): Targets<'_>) -> Result<Draft> {
        let mut written = || {
            // Their text, too, must have nothing that would be lost.
            let [base, ours, theirs] = self.texts.map(|text| write_anew(self.editor, text, for_us));
            let (ours, theirs) = (ours?, theirs?);
            let side = match base {
                _ if ours == theirs || self.readers[OURS].syntax(self.texts[OURS]) != Syntax::Json => OURS,
                Ok(base) if base == theirs => OURS,
                Ok(base) if base == ours => THEIRS,
                _ => return Err(refusal("one side's changes to the context")),
            };
            let mut draft = Draft::plain(if side == OURS { ours } else { theirs });
            if let Some(for_them) = for_them {
                draft.texts[1] = write_anew(self.editor, self.texts[side], for_them)?;
            }
            Ok(draft)
        };
        match written() {
            Ok(draft) => {
                self.warnings.push(warning(WRITTEN_ANEW));
                Ok(draft)
            }
            Err(error) if by_lines.conflicts.is_empty() => Err(error),
            Err(error) => {
                self.warnings.push(warning(&format!("merged by lines only, because {}", error.message())));
                Ok(by_lines)
            }
        }
    }
}

/// The quads that one of the texts writes more than once.
fn repeated_quads(outlines: &[Option<Outline<'_>>]) -> QuadSet {
    let mut repeats = QuadSet::new();
    for outline in outlines.iter().flatten() {
        let mut seen = QuadSet::new();
        for node in &outline.nodes {
            let fixed = node.fixed.iter().copied();
            let quads = fixed.chain(node.entries.iter().filter(|it| !it.is_positional).map(|it| it.quad));
            repeats.extend(quads.filter(|&quad| !seen.insert(quad)));
        }
    }
    repeats
}

/// Cuts a text after each statement, and before its first.
fn statement_cuts(outline: &Outline<'_>) -> Vec<usize> {
    let spans = || outline.statements().map(|statement| &outline.nodes[statement].span);
    let first = spans().next().map(|span| span.start);
    let ends = spans().map(|span| outline.trailing_comment(span.end).end);
    let mut cuts: Vec<_> = [0].into_iter().chain(first).chain(ends).chain([outline.text.len()]).collect();
    cuts.dedup();
    cuts
}
