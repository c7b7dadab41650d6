//! The interner: each distinct term is kept once, in one growing string, and known by its id.

use std::borrow::Cow;
use std::hash::{BuildHasher, Hasher};
use std::ops::Range;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::text_key::TextKey;
use super::vocab::xsd;
use super::{Direction, Literal, Term, TermId, TermKind};
#[cfg(feature = "rdf-12")]
use super::{TripleTerm, triple_term::StoredTriple};

/// A table of terms. Quads can be compared only if their ids come from the same table.
///
/// Terms that RDF calls equal get one id: language tags ignore case, and `"x"` is `"x"^^xsd:string`. A blank node is
/// known by its label alone, so `_:a` has one id in all the documents that are read into a table, though it need not
/// be the same node in them.
///
/// ```
/// # use recension::rdf::{Term, Terms};
/// let mut terms = Terms::new();
/// let colour = terms.intern(Term::tagged("colour", "en-GB"));
/// assert_eq!(terms.intern(Term::tagged("colour", "EN-gb")), colour);
/// assert_eq!(terms.get(colour), Term::tagged("colour", "en-gb"));
/// ```
#[derive(Clone, Debug)]
pub struct Terms {
    text: String,
    entries: Vec<Entry>,
    ids: HashTable<TermId>,
    hasher: RandomState,
    #[cfg(feature = "rdf-12")]
    triples: Vec<StoredTriple>,
}

/// A term's text runs from the end of the entry before it to its own end.
#[derive(Clone, Copy, Debug)]
struct Entry {
    end: usize,
    /// A literal's datatype or language tag, or a tag's direction. A triple term has its place in `triples` as the index.
    qualifier: TermId,
    hash: u32,
}

/// The parts of a term that are hashed and compared.
#[derive(Clone, Copy)]
struct Key<'a> {
    kind: TermKind,
    text: &'a str,
    qualifier: TermId,
}

/// The qualifier of everything but a literal.
const UNQUALIFIED: TermId = TermId::DEFAULT_GRAPH;
/// Language tags are entries too. They reuse the kind of the default graph, which has no text, and their ids are never
/// handed out.
const LANGUAGE_TAG: TermKind = TermKind::DefaultGraph;

/// The qualifier of a language tag that comes with `direction`.
fn direction_qualifier(direction: Option<Direction>) -> TermId {
    direction.map_or(UNQUALIFIED, |direction| TermId::new(1 + direction as usize, LANGUAGE_TAG))
}

impl<'a> Key<'a> {
    fn new(kind: TermKind, text: &'a str) -> Self {
        Self { kind, text, qualifier: UNQUALIFIED }
    }

    /// The key of `term`, given a way to get the id of a datatype or a language tag.
    fn of(term: Term<'a>, id_of: impl FnOnce(Key<'_>) -> Option<TermId>) -> Option<Self> {
        let literal = match term {
            Term::DefaultGraph => return None,
            #[cfg(feature = "rdf-12")]
            Term::Triple(_) => return None,
            Term::Iri(iri) => return Some(Self::new(TermKind::Iri, iri)),
            Term::Blank(label) => return Some(Self::new(TermKind::Blank, label)),
            Term::Literal(literal) => literal,
        };
        let qualifier = match literal {
            Literal { language: Some(tag), .. } => id_of(Key {
                kind: LANGUAGE_TAG,
                text: &lower_case(tag),
                qualifier: direction_qualifier(literal.direction()),
            })?,
            Literal { datatype: xsd::STRING, .. } => Terms::XSD_STRING,
            Literal { datatype, .. } => id_of(Key::new(TermKind::Iri, datatype))?,
        };
        Some(Self { kind: TermKind::Literal, text: literal.value, qualifier })
    }
}

impl Default for Terms {
    fn default() -> Self {
        Self::new()
    }
}

impl Terms {
    /// Every table starts with `xsd:string`, which most literals have.
    pub(super) const XSD_STRING: TermId = TermId::new(1, TermKind::Iri);

    /// A table that holds only the default graph and `xsd:string`.
    pub fn new() -> Self {
        let default_graph = Entry { end: 0, qualifier: UNQUALIFIED, hash: 0 };
        let mut terms = Self {
            text: String::new(),
            entries: vec![default_graph],
            ids: HashTable::new(),
            hasher: RandomState::default(),
            #[cfg(feature = "rdf-12")]
            triples: Vec::new(),
        };
        terms.iri(xsd::STRING);
        terms
    }

    /// One more than the largest [`TermId::index`] so far.
    #[expect(clippy::len_without_is_empty, reason = "a table always holds the default graph")]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The bytes of text that the table holds.
    pub fn text_len(&self) -> usize {
        self.text.len()
    }

    /// The id of `term`, which is added if it is new. A term of another table is copied so, with all that is in it.
    pub fn intern(&mut self, term: Term<'_>) -> TermId {
        #[cfg(feature = "rdf-12")]
        if let Some(parts) = term.as_triple() {
            let parts = parts.map(|part| self.intern(part));
            return self.triple_term(parts);
        }
        Key::of(term, |key| Some(self.insert(key))).map_or(TermId::DEFAULT_GRAPH, |key| self.insert(key))
    }

    /// The id of this IRI, which is added if it is new.
    pub fn iri(&mut self, iri: &str) -> TermId {
        self.insert(Key::new(TermKind::Iri, iri))
    }

    /// The id of the blank node with this label, which is added if it is new.
    pub fn blank(&mut self, label: &str) -> TermId {
        self.insert(Key::new(TermKind::Blank, label))
    }

    /// The id of the literal with this lexical form and the IRI `datatype`, which is added if it is new.
    pub(super) fn typed_literal(&mut self, value: &str, datatype: TermId) -> TermId {
        self.insert(Key { kind: TermKind::Literal, text: value, qualifier: datatype })
    }

    /// A blank node that the table did not hold before.
    pub fn fresh_blank(&mut self) -> TermId {
        let mut number = self.len();
        loop {
            let label = format!("n{number}");
            if self.find(Term::Blank(&label)).is_none() {
                return self.blank(&label);
            }
            // Counting up by one would make each call walk the same long run of labels that are taken.
            number = number.wrapping_mul(31).wrapping_add(7);
        }
    }

    /// The id of `term`, if the table holds it.
    pub fn find(&self, term: Term<'_>) -> Option<TermId> {
        if term == Term::DefaultGraph {
            return Some(TermId::DEFAULT_GRAPH);
        }
        if let Some([subject, predicate, object]) = term.as_triple() {
            return self.find_triple_term([self.find(subject)?, self.find(predicate)?, self.find(object)?]);
        }
        let look_up = |key: Key<'_>| self.look_up(key, self.hash(key));
        look_up(Key::of(term, look_up)?)
    }

    /// The term with this id, which must come from this table.
    pub fn get(&self, id: TermId) -> Term<'_> {
        let text = self.value(id);
        match id.kind() {
            TermKind::DefaultGraph => Term::DefaultGraph,
            TermKind::Iri => Term::Iri(text),
            TermKind::Blank => Term::Blank(text),
            TermKind::Literal => match self.entries[id.index()].qualifier {
                datatype if datatype.is_iri() => Term::typed(text, self.value(datatype)),
                #[cfg(feature = "rdf-12")]
                language => {
                    let qualifier = self.entries[language.index()].qualifier;
                    let is_it = |&direction: &Direction| direction_qualifier(Some(direction)) == qualifier;
                    Term::directed(text, self.value(language), [Direction::Ltr, Direction::Rtl].into_iter().find(is_it))
                }
                #[cfg(not(feature = "rdf-12"))]
                language => Term::tagged(text, self.value(language)),
            },
            #[cfg(feature = "rdf-12")]
            TermKind::Triple => Term::Triple(TripleTerm::stored(self, id)),
        }
    }

    /// The IRI, the label or the lexical form of the term with this id. For a triple term it is empty.
    #[inline]
    pub fn value(&self, id: TermId) -> &str {
        &self.text[self.span(id)]
    }

    /// Where in the table's text the value of `id` lies.
    #[inline]
    pub(super) fn span(&self, id: TermId) -> Range<usize> {
        let at = id.index();
        (if at == 0 { 0 } else { self.entries[at - 1].end })..self.entries[at].end
    }

    /// The id of the datatype of a literal that has no language.
    pub fn datatype(&self, id: TermId) -> Option<TermId> {
        Some(self.entries[id.index()].qualifier).filter(|qualifier| qualifier.is_iri())
    }

    fn insert(&mut self, key: Key<'_>) -> TermId {
        let hash = self.hash(key);
        self.look_up(key, hash).unwrap_or_else(|| {
            let id = TermId::new(self.entries.len(), key.kind);
            self.text.push_str(key.text);
            self.entries.push(Entry { end: self.text.len(), qualifier: key.qualifier, hash });
            self.ids.insert_unique(table_hash(hash), id, |id| table_hash(self.entries[id.index()].hash));
            id
        })
    }

    fn look_up(&self, key: Key<'_>, hash: u32) -> Option<TermId> {
        let is_key = |&id: &TermId| {
            let entry = &self.entries[id.index()];
            (entry.hash == hash && entry.qualifier == key.qualifier && id.kind() == key.kind)
                && TextKey(self.value(id)) == TextKey(key.text)
        };
        self.ids.find(table_hash(hash), is_key).copied()
    }

    #[inline]
    fn hash(&self, key: Key<'_>) -> u32 {
        let mut hasher = self.hasher.build_hasher();
        hasher.write_u32(key.qualifier.bits() ^ key.kind as u32);
        hasher.write(key.text.as_bytes());
        hasher.finish() as u32
    }
}

/// A triple term is an entry with no text, which is found by the ids of its parts.
#[cfg(feature = "rdf-12")]
impl Terms {
    /// The id of the triple term with this subject, predicate and object, which is added if it is new.
    pub fn triple_term(&mut self, parts: [TermId; 3]) -> TermId {
        self.find_triple_term(parts).unwrap_or_else(|| {
            let id = TermId::of_triple(self.entries.len(), parts.iter().any(|part| part.holds_blank()));
            let (qualifier, hash) = (TermId::new(self.triples.len(), LANGUAGE_TAG), self.hash_of_triple(parts));
            self.triples.push(StoredTriple::new(parts));
            self.entries.push(Entry { end: self.text.len(), qualifier, hash });
            self.ids.insert_unique(table_hash(hash), id, |id| table_hash(self.entries[id.index()].hash));
            id
        })
    }

    /// The id of the triple term with this subject, predicate and object, if the table holds it.
    pub fn find_triple_term(&self, parts: [TermId; 3]) -> Option<TermId> {
        self.ids.find(table_hash(self.hash_of_triple(parts)), |&id| self.triple(id) == Some(parts)).copied()
    }

    /// The subject, predicate and object of `id`, if it is a triple term.
    #[inline]
    pub fn triple(&self, id: TermId) -> Option<[TermId; 3]> {
        id.is_triple().then(|| self.stored_triple(id).parts)
    }

    /// Whether the table holds any triple term.
    pub fn has_triple_terms(&self) -> bool {
        !self.triples.is_empty()
    }

    /// Each triple term, with its subject, predicate and object.
    #[cfg(feature = "store")]
    pub(crate) fn triple_terms(&self) -> impl Iterator<Item = (TermId, [TermId; 3])> {
        self.triples.iter().filter_map(|triple| Some((self.find_triple_term(triple.parts)?, triple.parts)))
    }

    pub(super) fn stored_triple(&self, id: TermId) -> &StoredTriple {
        &self.triples[self.entries[id.index()].qualifier.index()]
    }

    fn hash_of_triple(&self, [subject, predicate, object]: [TermId; 3]) -> u32 {
        self.hasher.hash_one(super::Quad::triple(subject, predicate, object)) as u32
    }
}

/// What lets code that handles triple terms compile where there are none.
#[cfg(not(feature = "rdf-12"))]
impl Terms {
    /// Always `None`: triple terms need the feature `rdf-12`.
    pub fn find_triple_term(&self, _parts: [TermId; 3]) -> Option<TermId> {
        None
    }

    /// Always `None`: triple terms need the feature `rdf-12`.
    #[inline]
    pub fn triple(&self, _id: TermId) -> Option<[TermId; 3]> {
        None
    }

    #[cfg(feature = "store")]
    pub(crate) fn triple_terms(&self) -> impl Iterator<Item = (TermId, [TermId; 3])> {
        std::iter::empty()
    }

    /// Always false: triple terms need the feature `rdf-12`.
    pub fn has_triple_terms(&self) -> bool {
        false
    }
}

/// Repeats the 32 bits that an entry stores, because `hashbrown` uses both the low and the top bits of a hash.
fn table_hash(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

fn lower_case(tag: &str) -> Cow<'_, str> {
    if tag.bytes().any(|byte| byte.is_ascii_uppercase()) { tag.to_ascii_lowercase().into() } else { tag.into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn terms_with_the_same_text_stay_apart() {
        let all = [
            Term::DefaultGraph,
            Term::Iri(""),
            Term::string(""),
            Term::Iri("en"),
            Term::Blank("en"),
            Term::string("en"),
            Term::tagged("en", "en"),
            Term::typed("en", "en"),
            #[cfg(feature = "rdf-12")]
            Term::directed("en", "en", Some(Direction::Ltr)),
            #[cfg(feature = "rdf-12")]
            Term::directed("en", "en", Some(Direction::Rtl)),
        ];
        let mut terms = Terms::new();
        let ids = all.map(|term| terms.intern(term));
        assert_eq!(ids.map(|id| terms.get(id)), all);
        assert_eq!(all.map(|term| terms.find(term)), ids.map(Some));
    }

    #[test]
    fn finding_a_term_does_not_add_it() {
        let terms = Terms::new();
        assert_eq!(terms.find(Term::typed("1", xsd::INTEGER)), None);
        assert_eq!(terms.find(Term::Iri(xsd::INTEGER)), None);
    }

    #[test]
    fn a_fresh_blank_node_avoids_labels_that_are_taken() {
        let mut terms = Terms::new();
        let taken = terms.blank(&format!("n{}", terms.len() + 1));
        assert_ne!(terms.fresh_blank(), taken);
    }
}
