//! One document, indexed by subject, with the nodes that annotate its statements.

use hashbrown::HashMap;

use crate::rdf::vocab::rdf;
use crate::rdf::{Quad, Term, TermId, Terms};

/// The properties by which a node gives the subject, predicate and object of the statement that it annotates.
const POINTERS: [[&str; 3]; 2] = [
    [
        "http://www.w3.org/2002/07/owl#annotatedSource",
        "http://www.w3.org/2002/07/owl#annotatedProperty",
        "http://www.w3.org/2002/07/owl#annotatedTarget",
    ],
    [rdf::SUBJECT, rdf::PREDICATE, rdf::OBJECT],
];

/// How a node annotates a statement.
#[derive(Clone, Copy)]
pub struct Annotation {
    /// The statement, with the graph that the annotation is in.
    pub of: Quad,
    /// The properties that point to it.
    pub pointers: [TermId; 3],
}

pub struct Version {
    /// Grouped by subject.
    pub quads: Vec<Quad>,
    /// Where the quads of each subject start, by the index of its id.
    starts: Vec<u32>,
    /// Each subject once, with those that only annotations mention.
    pub subjects: Vec<TermId>,
    /// How often each term is an object, by the index of its id. Being the subject of an annotated statement is no use.
    uses: Vec<u32>,
    annotations: HashMap<TermId, Annotation>,
    /// The subject of each annotated statement with the node that annotates it, sorted.
    annotators: Vec<(TermId, TermId)>,
    /// New IRIs for those inside triple terms, which could not be replaced without adding to the table of terms.
    renamed: HashMap<TermId, TermId>,
}

impl Version {
    pub fn new(terms: &Terms, quads: &[Quad]) -> Self {
        Self::with_renames(terms, quads, HashMap::new())
    }

    /// `unsorted` has the new IRIs already, except inside triple terms.
    pub fn with_renames(terms: &Terms, unsorted: &[Quad], renamed: HashMap<TermId, TermId>) -> Self {
        let (mut starts, mut uses, mut subjects) = (vec![0; terms.len() + 2], vec![0; terms.len()], Vec::new());
        for quad in unsorted {
            let count = &mut starts[quad.subject.index() + 2];
            subjects.extend((*count == 0).then_some(quad.subject));
            *count += 1;
            if quad.object.is_triple() {
                terms.leaves(quad.object).for_each(|leaf| uses[renamed.get(&leaf).unwrap_or(&leaf).index()] += 1);
            } else {
                uses[quad.object.index()] += 1;
            }
        }
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut quads = unsorted.to_vec();
        for &quad in unsorted {
            let next = &mut starts[quad.subject.index() + 1];
            quads[*next as usize] = quad;
            *next += 1;
        }
        let mut version =
            Self { quads, starts, subjects, uses, annotations: HashMap::new(), annotators: Vec::new(), renamed };
        version.find_annotations(terms);
        version
    }

    /// The quads of `subject`.
    pub fn about(&self, subject: TermId) -> &[Quad] {
        &self.quads[self.starts[subject.index()] as usize..self.starts[subject.index() + 1] as usize]
    }

    /// The quads of `subject`, without those by which it points to a statement that it annotates.
    pub fn own(&self, subject: TermId) -> impl Iterator<Item = &Quad> {
        let pointers = self.annotation(subject).map(|annotation| annotation.pointers);
        self.about(subject).iter().filter(move |quad| pointers.is_none_or(|it| !it.contains(&quad.predicate)))
    }

    /// The subject, predicate and object of a triple term.
    pub fn triple(&self, terms: &Terms, id: TermId) -> Option<[TermId; 3]> {
        Some(terms.nested_triples(id).next()?.map(|part| self.renamed.get(&part).copied().unwrap_or(part)))
    }

    pub fn describes(&self, subject: TermId) -> bool {
        !self.about(subject).is_empty()
    }

    pub fn uses(&self, object: TermId) -> u32 {
        self.uses[object.index()]
    }

    /// What `node` annotates.
    pub fn annotation(&self, node: TermId) -> Option<&Annotation> {
        self.annotations.get(&node)
    }

    /// The nodes that annotate statements of `subject`.
    pub fn annotators(&self, subject: TermId) -> impl Iterator<Item = (TermId, &Annotation)> {
        let from = self.annotators.partition_point(|&(other, _)| other < subject);
        let own = self.annotators[from..].iter().take_while(move |&&(other, _)| other == subject);
        own.map(|(_, node)| (*node, &self.annotations[node]))
    }

    fn find_annotations(&mut self, terms: &Terms) {
        let find = |iri| terms.find(Term::Iri(iri));
        let families = POINTERS.iter().filter_map(|&[s, p, o]| Some([find(s)?, find(p)?, find(o)?]));
        let families: Vec<_> = families.collect();
        let reifies = find(rdf::REIFIES);
        let pointing = |node| {
            families
                .iter()
                .find_map(|&pointers| self.pointing(node, pointers))
                .or_else(|| self.reifying(terms, node, reifies?))
        };
        let candidates: Vec<_> = self.subjects.iter().filter_map(|&node| Some((node, pointing(node)?))).collect();
        self.annotations.extend(candidates.iter().copied());
        candidates.iter().for_each(|(_, annotation)| self.uses[annotation.of.subject.index()] -= 1);

        // A blank node that is also a value is shown as that value. Named nodes could annotate each other in a circle.
        let stands_elsewhere = |&(node, annotation): &(TermId, Annotation)| match annotation.of.subject {
            _ if node.is_blank() => self.uses(node) > 0,
            subject => subject.is_blank() || self.annotations.contains_key(&subject),
        };
        let (rejected, accepted): (Vec<_>, Vec<_>) = candidates.into_iter().partition(stands_elsewhere);
        for (node, annotation) in rejected {
            self.annotations.remove(&node);
            self.uses[annotation.of.subject.index()] += 1;
        }
        self.annotators = accepted.iter().map(|(node, annotation)| (annotation.of.subject, *node)).collect();
        self.annotators.sort_unstable();
        let annotated = self.annotators.chunk_by(|a, b| a.0 == b.0).map(|group| group[0].0);
        let undescribed: Vec<_> = annotated.filter(|&subject| !self.describes(subject)).collect();
        self.subjects.extend(undescribed);
    }

    fn only(&self, node: TermId, predicate: TermId) -> Option<&Quad> {
        let mut quads = self.about(node).iter().filter(|quad| quad.predicate == predicate);
        quads.next().filter(|_| quads.next().is_none())
    }

    /// The statement that `node` reifies, if that is just one.
    fn reifying(&self, terms: &Terms, node: TermId, reifies: TermId) -> Option<Annotation> {
        let quad = self.only(node, reifies)?;
        let [subject, predicate, object] = self.triple(terms, quad.object)?;
        Some(Annotation { of: Quad::new(subject, predicate, object, quad.graph), pointers: [reifies; 3] })
    }

    /// The statement that `node` points to, if it has each of `pointers` once and all in one graph.
    fn pointing(&self, node: TermId, pointers: [TermId; 3]) -> Option<Annotation> {
        let only = |pointer| self.only(node, pointer);
        let [subject, predicate, object] = [only(pointers[0])?, only(pointers[1])?, only(pointers[2])?];
        let of = Quad::new(subject.object, predicate.object, object.object, subject.graph);
        let is_statement = (of.subject.is_iri() || of.subject.is_blank()) && of.predicate.is_iri();
        (is_statement && predicate.graph == of.graph && object.graph == of.graph).then_some(Annotation { of, pointers })
    }
}
