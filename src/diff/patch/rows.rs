//! A patch as a list of removals and additions, and how it is applied.

use crate::rdf::{Quad, QuadSet, Terms};
use crate::{Error, Result};

/// What to do about a removal that the document lacks. Adding a quad that it has already is never an error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Fit {
    /// Fail with `conflict`.
    #[default]
    Strict,
    /// Pass over it.
    Lenient,
}

/// Removals and additions, to be made in order. A blank node is the one that has its label in the document.
///
/// ```
/// # use recension::diff::{Fit, Patch};
/// # use recension::rdf::{Terms, parse};
/// let mut terms = Terms::new();
/// let document = parse(&mut terms, "<mill> <built> 1850 .", Default::default())?;
/// let patch = Patch::parse(&mut terms, "D <mill> <built> 1850 .", Default::default())?;
/// assert!(patch.apply(&terms, &document.quads, Fit::Strict)?.is_empty());
/// # Ok::<(), recension::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Patch {
    pub(super) rows: Vec<Row>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    is_addition: bool,
    quad: Quad,
}

impl Patch {
    /// The quads of `document` after the patch, in their order, with additions at the end.
    ///
    /// # Errors
    ///
    /// `conflict` if the fit is strict and a quad to remove is in neither the document nor an earlier row.
    pub fn apply(&self, terms: &Terms, document: &QuadSet, fit: Fit) -> Result<QuadSet> {
        let mut seen = document.clone();
        let mut is_present = vec![true; seen.len()];
        for &Row { is_addition, quad } in &self.rows {
            match seen.position(quad) {
                Some(position) => is_present[position] = is_addition,
                None if is_addition => is_present.push(seen.insert(quad)),
                None if fit == Fit::Strict => return Err(missing_quad_error(terms, "removes", quad)),
                None => {}
            }
        }
        Ok(seen.iter().zip(is_present).filter_map(|(quad, is_present)| is_present.then_some(quad)).collect())
    }

    pub(super) fn push(&mut self, is_addition: bool, quad: Quad) {
        self.rows.push(Row { is_addition, quad });
    }
}

pub(super) fn missing_quad_error(terms: &Terms, verb: &str, quad: Quad) -> Error {
    let [subject, predicate, object, graph] = quad.terms().map(|id| terms.get(id));
    let statement = format!("{subject} {predicate} {object} {graph}");
    Error::conflict(format!("the patch does not fit: it {verb} {}, which the document lacks", statement.trim_end()))
}
