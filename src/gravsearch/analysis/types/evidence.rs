//! The conclusions drawn so far, with only the narrowest kept: none of a term's types is a base class of another.

use super::Conclusion;
use crate::gravsearch::analysis::tree::Term;
use crate::gravsearch::ontology::Ontology;
use crate::gravsearch::query::Type;
use crate::gravsearch::vocab::kb;

/// How many times two conclusions may be compared. A large query needs a few thousand.
const MOST_STEPS: usize = 500_000;

pub struct Evidence<'a> {
    ontology: &'a Ontology,
    /// By the position of the term among the tree's nodes.
    pub conclusions: Vec<Vec<Conclusion>>,
    /// The first mention of each term that has to end with a type.
    pub typeable: Vec<Option<Term>>,
    steps: usize,
}

impl<'a> Evidence<'a> {
    pub fn new(ontology: &'a Ontology, terms: usize) -> Self {
        Self { ontology, conclusions: vec![Vec::new(); terms], typeable: vec![None; terms], steps: 0 }
    }

    pub fn require(&mut self, term: Term) {
        self.typeable[term.id].get_or_insert(term);
    }

    pub fn of(&self, term: Term) -> &[Conclusion] {
        &self.conclusions[term.id]
    }

    /// Adds `new`, unless `term` is known to be that or something narrower. Returns whether it did.
    pub fn add(&mut self, term: Term, new: Conclusion) -> bool {
        let known = &mut self.conclusions[term.id];
        self.steps += known.len();
        if self.steps > MOST_STEPS || known.iter().any(|old| implies(self.ontology, old, &new)) {
            return false;
        }
        known.retain(|old| !implies(self.ontology, &new, old));
        known.push(new);
        true
    }

    /// Whether `term` is known to be what `new` says, or a base class of that.
    pub fn covers(&mut self, term: Term, new: &Conclusion) -> bool {
        self.steps += self.of(term).len();
        self.is_exhausted() || self.of(term).iter().any(|old| implies(self.ontology, new, old))
    }

    pub fn is_exhausted(&self) -> bool {
        self.steps > MOST_STEPS
    }
}

/// Whether whatever is `narrow` is also `wide`.
fn implies(ontology: &Ontology, narrow: &Conclusion, wide: &Conclusion) -> bool {
    narrow.is_property == wide.is_property
        && match (&narrow.of, &wide.of) {
            (Type::Resource(narrow), Type::Resource(wide)) | (Type::Standoff(narrow), Type::Standoff(wide)) => {
                *wide == kb::RESOURCE || ontology.classes.descends(narrow.as_str(), wide.as_str())
            }
            (narrow, wide) => narrow == wide,
        }
}
