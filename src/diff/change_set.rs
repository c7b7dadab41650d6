//! A diff in the Talis ChangeSet vocabulary.

use oxiri::IriRef;

use super::{Diff, SubjectChanges};
use crate::rdf::vocab::rdf;
use crate::rdf::{Format, Prefixes, Quad, Term, TermId, Terms, serialize_keeping_labels};
use crate::{Error, Result};

const NAMESPACE: &str = "http://purl.org/vocab/changeset/schema#";

/// What a change set says besides the changes, and how it is written.
#[derive(Clone, Copy, Debug, Default)]
pub struct ChangeSetOptions<'a> {
    /// The IRI of the resource that changed. With it, all changes go into one change set.
    pub subject: Option<&'a str>,
    /// The name of whoever made the change.
    pub creator: Option<&'a str>,
    /// Why it was made.
    pub reason: Option<&'a str>,
    /// When it was made, such as `2024-05-01T09:30:00Z`.
    pub date: Option<&'a str>,
    /// The syntax. Turtle by default.
    pub format: Option<Format>,
}

impl Diff {
    /// The diff as one `cs:ChangeSet` for each subject, which takes in the blank nodes that hang from it.
    ///
    /// The vocabulary knows no graphs, so the change set of a named graph is put into that graph.
    ///
    /// # Errors
    ///
    /// `unsupported` if a named graph changed and the format has no graphs, and `invalid` if `subject` is no IRI.
    pub fn to_change_set(&self, options: &ChangeSetOptions<'_>) -> Result<String> {
        let format = options.format.unwrap_or(Format::Turtle);
        let changes = self.changes();
        if !format.has_graphs() && changes.iter().any(|changes| changes.graph != TermId::DEFAULT_GRAPH) {
            return Err(Error::unsupported(format!(
                "a change set in {format} cannot say which named graph changed; use the format trig or nquads"
            )));
        }
        let mut writer = Writer { terms: self.terms().clone(), quads: Vec::new(), graph: TermId::DEFAULT_GRAPH };
        let subject =
            options.subject.map(|iri| checked_iri(iri, "subject")).transpose()?.map(|iri| writer.terms.iri(iri));
        if changes.is_empty() {
            writer.change_set(subject, options, &[]);
        }
        let subject_of = |changes: &SubjectChanges| subject.unwrap_or(changes.root());
        for group in changes.chunk_by(|a, b| (a.graph, subject_of(a)) == (b.graph, subject_of(b))) {
            writer.graph = group[0].graph;
            writer.change_set(Some(subject_of(&group[0])), options, group);
        }
        let mut prefixes = Prefixes::from_iter([("cs", NAMESPACE), ("rdf", rdf::NAMESPACE)]);
        prefixes.fill_from(self.prefixes());
        let is_from_the_documents = |id: TermId| id.index() < self.terms().len();
        serialize_keeping_labels(&writer.terms, &writer.quads, format, &prefixes, &is_from_the_documents)
    }
}

/// `iri`, if it is one. `role` is what the error calls it.
pub(super) fn checked_iri<'a>(iri: &'a str, role: &str) -> Result<&'a str> {
    let invalid = |error| Error::invalid(format!("the {role} \"{iri}\" is not an IRI: {error}"));
    IriRef::parse(iri).map(IriRef::into_inner).map_err(invalid)
}

struct Writer {
    terms: Terms,
    quads: Vec<Quad>,
    graph: TermId,
}

impl Writer {
    fn change_set(&mut self, subject: Option<TermId>, options: &ChangeSetOptions<'_>, group: &[SubjectChanges]) {
        let node = self.instance(&cs("ChangeSet"));
        if let Some(subject) = subject {
            self.add(node, &cs("subjectOfChange"), subject);
        }
        let notes = [("createdDate", options.date), ("creatorName", options.creator), ("changeReason", options.reason)];
        for (name, text) in notes {
            if let Some(text) = text {
                let literal = self.terms.intern(Term::string(text));
                self.add(node, &cs(name), literal);
            }
        }
        for (property, removed) in [(cs("removal"), true), (cs("addition"), false)] {
            for SubjectChanges { subject, predicates, .. } in group {
                for changes in predicates {
                    for &object in if removed { &changes.removals } else { &changes.additions } {
                        let statement = self.statement(*subject, changes.predicate, object);
                        self.add(node, &property, statement);
                    }
                }
            }
        }
    }

    fn statement(&mut self, subject: TermId, predicate: TermId, object: TermId) -> TermId {
        let node = self.instance(rdf::STATEMENT);
        self.add(node, rdf::SUBJECT, subject);
        self.add(node, rdf::PREDICATE, predicate);
        self.add(node, rdf::OBJECT, object);
        node
    }

    fn instance(&mut self, class: &str) -> TermId {
        let (node, class) = (self.terms.fresh_blank(), self.terms.iri(class));
        self.add(node, rdf::TYPE, class);
        node
    }

    fn add(&mut self, subject: TermId, predicate: &str, object: TermId) {
        self.quads.push(Quad::new(subject, self.terms.iri(predicate), object, self.graph));
    }
}

/// The IRI of a term of the vocabulary.
pub(super) fn cs(name: &str) -> String {
    [NAMESPACE, name].concat()
}
