//! A diff as text for people.

use std::fmt::{self, Display, Write};

use super::{Diff, Path, PredicateChanges, SubjectChanges};
use crate::rdf::{Prefixes, Quad, TermId, Terms, TurtleTerm, distinguish_look_alikes};

/// A paragraph for each subject, with a line for each change. An empty diff is the empty string.
///
/// ```text
///   ex:mill
/// -   ex:name "Old Mill"@en
/// +   ex:name "Town Mill"@en
///
///   ex:mill ex:address _:b0
/// +   ex:city "Gent"
/// ```
impl Display for Diff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write_paragraphs(&mut text)?;
        f.write_str(&distinguish_look_alikes(text))
    }
}

impl Diff {
    fn write_paragraphs(&self, f: &mut String) -> fmt::Result {
        let mut is_paired = vec![false; self.terms().len()];
        let reified = self.reified_triples();
        for (index, changes) in self.changes().iter().enumerate() {
            if index > 0 {
                f.write_str("\n")?;
            }
            self.write_heading(f, changes, reified[changes.root().index()])?;
            for changes in &changes.predicates {
                self.write_lines(f, changes, &mut is_paired)?;
            }
        }
        Ok(())
    }

    /// For each term, by its index, a triple that it reifies on both sides. That says more of it than its label does.
    fn reified_triples(&self) -> Vec<Option<Quad>> {
        let mut reified = vec![None; self.terms().len()];
        for &quad in self.context() {
            reified[quad.subject.index()] = reified[quad.subject.index()].or(self.terms().reified(quad));
        }
        reified
    }

    fn turtle(&self, id: TermId) -> TurtleTerm<'_> {
        self.terms().get(id).turtle(self.prefixes())
    }

    /// Writes plain removals, then each replacement as two lines, then plain additions. `is_paired` is left all false.
    fn write_lines(&self, f: &mut String, changes: &PredicateChanges, is_paired: &mut [bool]) -> fmt::Result {
        let predicate = self.turtle(changes.predicate).as_predicate();
        let mut line = |sign: &str, id| writeln!(f, "{sign}   {predicate} {}", self.turtle(id));
        for (removal, addition) in &changes.replacements {
            (is_paired[removal.index()], is_paired[addition.index()]) = (true, true);
        }
        let mut is_plain = |id: TermId| !std::mem::take(&mut is_paired[id.index()]);
        changes.removals.iter().filter(|&&id| is_plain(id)).try_for_each(|&id| line("-", id))?;
        changes.replacements.iter().try_for_each(|&(old, new)| line("-", old).and_then(|()| line("+", new)))?;
        changes.additions.iter().filter(|&&id| is_plain(id)).try_for_each(|&id| line("+", id))
    }

    fn write_heading(&self, f: &mut String, changes: &SubjectChanges, reified: Option<Quad>) -> fmt::Result {
        f.write_str("  ")?;
        if let Some(Quad { subject, predicate, object, .. }) = reified {
            let [subject, predicate, object] = [subject, predicate, object].map(|id| self.turtle(id));
            write!(f, "{subject} {} {object} ~ ", predicate.as_predicate())?;
        }
        if let Some(path) = &changes.path {
            f.write_str(&path.to_text(self.terms(), self.prefixes()))?;
        }
        write!(f, "{}", self.turtle(changes.subject))?;
        if changes.graph != TermId::DEFAULT_GRAPH {
            write!(f, " in {}", self.turtle(changes.graph))?;
        }
        f.write_str("\n")
    }
}

impl Path {
    /// The path as SPARQL would write it, such as `ex:mill ex:owners/rdf:rest{2}/rdf:first`, and a space.
    pub(super) fn to_text(&self, terms: &Terms, prefixes: &Prefixes) -> String {
        let mut text = terms.get(self.root).turtle(prefixes).to_string();
        let mut separator = if self.is_shortened { " …/" } else { " " };
        for step in &self.steps {
            text += &format!("{separator}{}", terms.get(step.predicate).turtle(prefixes).as_predicate());
            if step.times > 1 {
                text += &format!("{{{}}}", step.times);
            }
            separator = "/";
        }
        text + " "
    }
}
