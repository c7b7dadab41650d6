//! Changes that clash as quads, although the text combines them.
//!
//! Quads cannot tell that a side edited one line of a string, or a statement about an IRI that the other renamed. If
//! the lines merge cleanly, the three versions are adjusted for such changes, and merged as RDF again. The lines are
//! trusted only if that merge has no conflict and says just what they do.

use hashbrown::HashMap;

use super::diff3::{BASE, OURS, THEIRS, merge_lines, with_shared_changes};
use super::draft::Draft;
use super::editor::{Editor, with_lexical_form};
use super::lines::has_line_break;
use super::reader::Reader;
use crate::diff::merge::{local_name, renamed_iris};
use crate::diff::quads::mentioned;
use crate::diff::{Conflict, MergeOptions, merge};
use crate::rdf::{Document, Quad, QuadSet, Term, TermId, Terms};

/// The term that takes the place of each of some terms.
type Substitution = HashMap<TermId, TermId>;

/// Whether `merged`, the quads of a clean merge by lines, makes both sides' changes.
pub fn explains(
    editor: &mut Editor<'_>,
    texts: [&str; 3],
    base_reader: Reader<'_>,
    documents: &[Document; 3],
    merged: &QuadSet,
) -> bool {
    let options =
        MergeOptions { literals: editor.options.literals, max_steps: editor.options.max_steps, ..Default::default() };
    let mut documents = documents.clone();
    // Both sides may have picked one commit, and one built on it.
    let later_base = with_shared_changes(texts, &merge_lines(texts));
    if let Some(Ok(later_base)) = later_base.map(|text| base_reader.read(editor.terms, &text)) {
        documents[BASE] = later_base;
    }
    let new_names = new_names(editor.terms, &documents, merged, &options);
    substitute(editor.terms, &mut documents, &new_names);

    let merge = |terms: &mut Terms, [base, ours, theirs]: &[Document; 3]| merge(terms, base, ours, theirs, &options);
    let mut result = merge(editor.terms, &documents);
    let strings: Substitution =
        result.conflicts.iter().filter_map(|conflict| merged_string(editor.terms, conflict)).flatten().collect();
    if !strings.is_empty() {
        substitute(editor.terms, &mut documents[OURS..=THEIRS], &strings);
        result = merge(editor.terms, &documents);
    }
    result.conflicts.is_empty() && editor.are_same(merged, &result.document.quads)
}

/// The new name of each IRI that `merged` lacks, if a side renamed it or moved its namespace.
fn new_names(terms: &mut Terms, documents: &[Document; 3], merged: &QuadSet, options: &MergeOptions) -> Substitution {
    let mut names = renamed_iris(terms, documents, options);
    let is_left = mentioned(terms, merged.as_slice());
    names.retain(|old, _| !is_left[old.index()]);

    // A prefix or a base that one side changed also holds for the IRIs that only the other side has.
    let split = |iri: &str| local_name(iri).map(|name| (iri[..iri.len() - name.len()].to_owned(), name.to_owned()));
    let iris = || documents.iter().flat_map(|document| &document.quads).flat_map(Quad::terms).filter(|id| id.is_iri());
    let mut moves = HashMap::new();
    for (&old, &new) in iris().filter_map(|id| names.get_key_value(&id)) {
        if let (Some((from, old_name)), Some((to, new_name))) = (split(terms.value(old)), split(terms.value(new)))
            && old_name == new_name
        {
            moves.insert(from, to);
        }
    }
    for id in iris().filter(|id| !is_left[id.index()]) {
        if !names.contains_key(&id)
            && let Some((namespace, name)) = split(terms.value(id))
            && let Some(moved) = moves.get(&namespace)
        {
            names.insert(id, terms.intern(Term::Iri(&format!("{moved}{name}"))));
        }
    }
    names
}

/// If the sides changed different lines of one string, each side's literal and the one that has both changes.
fn merged_string(terms: &mut Terms, conflict: &Conflict) -> Option<[(TermId, TermId); 2]> {
    let parts = [&conflict.base, &conflict.ours, &conflict.theirs].map(|quads| {
        let literals = quads.iter().map(|quad| quad.object).filter(|id| id.is_literal());
        literals.map(|id| (id, id)).collect::<Substitution>()
    });
    let only_in = |side: usize| {
        let is_own = |id: &TermId| parts.iter().filter(|part| part.contains_key(id)).count() == 1;
        let mut own = parts[side].keys().copied().filter(|id| is_own(id) && has_line_break(terms.value(*id)));
        own.next().filter(|_| own.next().is_none())
    };
    let literals = [only_in(BASE)?, only_in(OURS)?, only_in(THEIRS)?];
    let draft = Some(Draft::by_lines(literals.map(|id| terms.value(id)))).filter(|it| it.conflicts.is_empty())?;
    let merged = with_lexical_form(terms, literals[OURS], &draft.texts[0])?;
    Some([OURS, THEIRS].map(|side| (literals[side], merged)))
}

fn substitute(terms: &mut Terms, documents: &mut [Document], substitution: &Substitution) {
    let mut replace = |id| terms.map_leaves(id, &mut |_, leaf| substitution.get(&leaf).copied().unwrap_or(leaf));
    for document in documents {
        document.quads = document.quads.iter().map(|quad| quad.map(&mut replace)).collect();
    }
}
