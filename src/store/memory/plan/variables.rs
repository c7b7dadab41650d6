//! Sets of a query's variables, as bits.

use foldhash::HashMap;
use oxrdf::Variable;

/// A set of the variables of one [`Numbering`].
#[derive(Clone, Debug, Default)]
pub struct Variables(Vec<u64>);

impl Variables {
    fn word(&self, at: usize) -> u64 {
        self.0.get(at).copied().unwrap_or(0)
    }

    fn combine(&self, other: &Self, merge: fn(u64, u64) -> u64) -> Self {
        Self((0..self.0.len()).map(|at| merge(self.word(at), other.word(at))).collect())
    }

    pub fn add(&mut self, other: &Self) {
        if self.0.len() < other.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        self.0.iter_mut().zip(&other.0).for_each(|(word, more)| *word |= more);
    }

    pub fn union(&self, other: &Self) -> Self {
        let mut union = self.clone();
        union.add(other);
        union
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.combine(other, |ours, theirs| ours & theirs)
    }

    pub fn without(&self, other: &Self) -> Self {
        self.combine(other, |ours, theirs| ours & !theirs)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(ours, theirs)| ours & theirs != 0)
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        (0..self.0.len()).all(|at| self.word(at) & !other.word(at) == 0)
    }

    /// Whether the two sets have the same members among `scope`.
    pub fn agrees_with(&self, other: &Self, scope: &Self) -> bool {
        (0..scope.0.len()).all(|at| (self.word(at) ^ other.word(at)) & scope.word(at) == 0)
    }

    fn contains(&self, number: usize) -> bool {
        (self.word(number / 64) >> (number % 64)) & 1 == 1
    }
}

/// Gives each variable of a query a number.
#[derive(Default)]
pub struct Numbering {
    numbers: HashMap<Variable, usize>,
    hidden: usize,
}

impl Numbering {
    pub fn set<'a>(&mut self, variables: impl IntoIterator<Item = &'a Variable>) -> Variables {
        let mut words = Vec::new();
        for variable in variables {
            let next = self.numbers.len();
            let number = *self.numbers.entry(variable.clone()).or_insert(next);
            words.resize(words.len().max(number / 64 + 1), 0);
            words[number / 64] |= 1 << (number % 64);
        }
        Variables(words)
    }

    pub fn is_in(&self, variable: &Variable, set: &Variables) -> bool {
        self.numbers.get(variable).is_some_and(|&number| set.contains(number))
    }

    /// A new variable, with a name that no query can use.
    pub fn hidden(&mut self) -> Variable {
        self.hidden += 1;
        Variable::new_unchecked(format!("-{}", self.hidden))
    }
}
