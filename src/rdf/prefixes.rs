//! Prefix declarations, and shortening IRIs with them.

use super::Term;
use super::names::{is_local_name, is_prefix_name};
use crate::Error;

/// Names for namespaces, in the order of their names.
///
/// ```
/// # use recension::rdf::Prefixes;
/// let prefixes = Prefixes::from_iter([("dc", "http://purl.org/dc/terms/")]);
/// assert_eq!(prefixes.shorten("http://purl.org/dc/terms/title"), Some(("dc", "title")));
/// assert_eq!(prefixes.shorten("http://purl.org/dc/terms/a/b"), None);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Prefixes(Vec<(String, String)>);

impl Prefixes {
    /// No prefixes.
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// As if each were inserted in turn, which would take quadratic time.
    fn of(declarations: Vec<(String, String)>) -> Self {
        let mut sorted: Vec<_> = declarations.iter().map(|(name, iri)| (name.as_str(), iri.as_str())).collect();
        sorted.sort_by_key(|&(name, _)| name);
        let mut prefixes = Self::new();
        sorted.into_iter().for_each(|(name, namespace)| prefixes.insert(name, namespace));
        prefixes
    }

    /// Declares `name`, or gives it a new namespace. A name that Turtle could not write is left out.
    pub fn insert(&mut self, name: &str, namespace: &str) {
        match self.position(name) {
            Ok(at) => namespace.clone_into(&mut self.0[at].1),
            Err(at) if is_prefix_name(name) => self.0.insert(at, (name.to_owned(), namespace.to_owned())),
            Err(_) => {}
        }
    }

    /// Like [`insert`](Self::insert), but a name or a namespace that is not valid is an error.
    pub fn declare(&mut self, name: &str, namespace: &str) -> Result<(), Error> {
        if !is_prefix_name(name) {
            return Err(Error::invalid(format!("\"{name}\" is not a valid name for a prefix")));
        }
        Term::Iri(namespace).check()?;
        self.insert(name, namespace);
        Ok(())
    }

    /// Declares those of `others` whose names are still free.
    pub fn fill_from(&mut self, others: &Self) {
        for (name, namespace) in others.iter() {
            if self.get(name).is_none() {
                self.insert(name, namespace);
            }
        }
    }

    /// The namespace that `name` stands for.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.position(name).ok().map(|at| self.0[at].1.as_str())
    }

    /// Each name with its namespace.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, namespace)| (name.as_str(), namespace.as_str()))
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The prefix and the shortest local name that spell `iri` in Turtle without escapes.
    pub fn shorten<'a>(&'a self, iri: &'a str) -> Option<(&'a str, &'a str)> {
        self.iter()
            .filter(|(_, namespace)| !namespace.is_empty())
            .filter_map(|(name, namespace)| Some((name, iri.strip_prefix(namespace)?)))
            .filter(|(_, local)| is_local_name(local))
            .min_by_key(|(_, local)| local.len())
    }

    fn position(&self, name: &str) -> Result<usize, usize> {
        self.0.binary_search_by(|(other, _)| other.as_str().cmp(name))
    }
}

impl<N: AsRef<str>, I: AsRef<str>> FromIterator<(N, I)> for Prefixes {
    fn from_iter<T: IntoIterator<Item = (N, I)>>(declarations: T) -> Self {
        Self::of(declarations.into_iter().map(|(name, iri)| (name.as_ref().into(), iri.as_ref().into())).collect())
    }
}
