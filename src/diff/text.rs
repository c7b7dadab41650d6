//! A diff as text for people.

use std::fmt::{self, Display};

use super::{Diff, Path, SubjectChanges};
use crate::rdf::{TermId, TurtleTerm};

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
        for (index, changes) in self.changes().iter().enumerate() {
            if index > 0 {
                f.write_str("\n")?;
            }
            self.write_heading(f, changes)?;
            for changes in &changes.predicates {
                let predicate = self.turtle(changes.predicate).as_predicate();
                for (sign, objects) in [("-", &changes.removals), ("+", &changes.additions)] {
                    objects.iter().try_for_each(|&id| writeln!(f, "{sign}   {predicate} {}", self.turtle(id)))?;
                }
            }
        }
        Ok(())
    }
}

impl Diff {
    fn turtle(&self, id: TermId) -> TurtleTerm<'_> {
        self.terms().get(id).turtle(self.prefixes())
    }

    fn write_heading(&self, f: &mut fmt::Formatter<'_>, changes: &SubjectChanges) -> fmt::Result {
        f.write_str("  ")?;
        if let Some(path) = &changes.path {
            self.write_path(f, path)?;
        }
        self.turtle(changes.subject).fmt(f)?;
        if changes.graph != TermId::DEFAULT_GRAPH {
            write!(f, " in {}", self.turtle(changes.graph))?;
        }
        f.write_str("\n")
    }

    /// Writes a path as SPARQL would, such as `ex:mill ex:owners/rdf:rest{2}/rdf:first`, and a space.
    fn write_path(&self, f: &mut fmt::Formatter<'_>, path: &Path) -> fmt::Result {
        self.turtle(path.root).fmt(f)?;
        let mut separator = if path.is_shortened { " …/" } else { " " };
        for step in &path.steps {
            write!(f, "{separator}{}", self.turtle(step.predicate).as_predicate())?;
            if step.times > 1 {
                write!(f, "{{{}}}", step.times)?;
            }
            separator = "/";
        }
        f.write_str(" ")
    }
}
