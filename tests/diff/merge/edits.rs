//! The description of one subject as a tree whose nodes have numbers, and edits that go by those numbers. So a test
//! knows where each edit belongs, while the merge sees only unlabelled nodes.

use std::collections::HashMap;

use fastrand::Rng;
use recension::rdf::{Document, Quad, QuadSet, TermId, Terms, vocab::rdf};

#[derive(Clone, Debug)]
pub enum Tree {
    Leaf(TermId),
    Node(usize, Vec<(TermId, Tree)>),
    /// The predicate of each member is `rdf:first`.
    List(usize, Vec<(TermId, Tree)>),
}

#[derive(Clone, Debug)]
pub enum Edit {
    /// In a node or list, replaces a value.
    Replace(usize, (TermId, TermId), TermId),
    /// Adds a statement to a node, or a member to a list.
    Add(usize, usize, (TermId, Tree)),
    RemoveValue(usize, (TermId, TermId)),
    RemoveNode(usize),
    Swap(usize, usize, usize),
}

/// The tree of each of some subjects.
pub fn trees(terms: &mut Terms, document: &Document, subjects: &[TermId]) -> Vec<Tree> {
    let mut about: HashMap<TermId, Vec<Quad>> = HashMap::new();
    document.quads.iter().for_each(|quad| about.entry(quad.subject).or_default().push(quad));
    let list_terms = [rdf::FIRST, rdf::REST].map(|iri| terms.iri(iri));
    subjects.iter().map(|&subject| tree(subject, &about, list_terms, &mut 0)).collect()
}

fn tree(node: TermId, about: &HashMap<TermId, Vec<Quad>>, [first, rest]: [TermId; 2], count: &mut usize) -> Tree {
    *count += 1;
    let number = *count;
    let statements = |node| about.get(&node).into_iter().flatten();
    let object = |node, predicate| statements(node).find(|quad| quad.predicate == predicate).map(|quad| quad.object);
    let mut child = |id: TermId| if id.is_blank() { tree(id, about, [first, rest], count) } else { Tree::Leaf(id) };
    if object(node, first).is_some() {
        let cells = std::iter::successors(Some(node), |&cell| object(cell, rest));
        Tree::List(number, cells.filter_map(|cell| Some((first, child(object(cell, first)?)))).collect())
    } else {
        Tree::Node(number, statements(node).map(|quad| (quad.predicate, child(quad.object))).collect())
    }
}

impl Tree {
    pub fn children(&self) -> &[(TermId, Tree)] {
        match self {
            Self::Leaf(_) => &[],
            Self::Node(_, children) | Self::List(_, children) => children,
        }
    }

    fn number(&self) -> Option<usize> {
        match self {
            Self::Leaf(_) => None,
            Self::Node(number, _) | Self::List(number, _) => Some(*number),
        }
    }

    /// Itself and all nodes and lists below it.
    fn branches(&self) -> Vec<&Tree> {
        let below = self.children().iter().flat_map(|(_, child)| child.branches());
        self.number().map(|_| self).into_iter().chain(below).collect()
    }

    /// Makes the edit, and says whether its place is still there.
    pub fn apply(&mut self, edit: &Edit) -> bool {
        let (Self::Node(number, children) | Self::List(number, children)) = self else { return false };
        let find = |children: &[(TermId, Tree)], (predicate, object)| {
            children.iter().position(|child| matches!(*child, (p, Tree::Leaf(o)) if (p, o) == (predicate, object)))
        };
        match *edit {
            Edit::Replace(at, old, new) if at == *number => {
                find(children, old).map(|index| children[index].1 = Tree::Leaf(new)).is_some()
            }
            Edit::RemoveValue(at, old) if at == *number => find(children, old).map(|at| children.remove(at)).is_some(),
            Edit::Add(at, index, ref child) if at == *number => {
                children.insert(index.min(children.len()), child.clone());
                true
            }
            Edit::Swap(at, a, b) if at == *number => (a.max(b) < children.len()).then(|| children.swap(a, b)).is_some(),
            Edit::RemoveNode(node) if children.iter().any(|child| child.1.number() == Some(node)) => {
                children.retain(|child| child.1.number() != Some(node));
                true
            }
            _ => children.iter_mut().any(|(_, child)| child.apply(edit)),
        }
    }

    /// An edit of the kind that people make to an ontology. What it adds is found nowhere else.
    pub fn random_edit(&self, terms: &mut Terms, rng: &mut Rng) -> Edit {
        let rdf_type = terms.iri(rdf::TYPE);
        let branches = self.branches();
        loop {
            let branch = branches[rng.usize(..branches.len())];
            let (number, children) = (branch.number().unwrap(), branch.children());
            let is_list = matches!(branch, Tree::List(..));
            let Some((predicate, child)) = rng.choice(children) else {
                return Edit::Add(number, 0, (new_iri(terms, rng), Tree::Leaf(new_iri(terms, rng))));
            };
            let place = rng.usize(..=children.len());
            return match (rng.u8(..6), child) {
                (0 | 1, &Tree::Leaf(old)) if *predicate != rdf_type => {
                    Edit::Replace(number, (*predicate, old), new_iri(terms, rng))
                }
                (2, &Tree::Leaf(old)) if children.len() > 2 => Edit::RemoveValue(number, (*predicate, old)),
                (0, Tree::Node(node, _)) if children.len() > 1 => Edit::RemoveNode(*node),
                (1, Tree::Node(..)) => Edit::Add(number, place, (*predicate, child.renamed(rdf_type, terms, rng))),
                (3, _) => {
                    let predicate = if is_list { *predicate } else { new_iri(terms, rng) };
                    Edit::Add(number, place, (predicate, Tree::Leaf(new_iri(terms, rng))))
                }
                (4 | 5, _) if is_list && children.len() > 1 => Edit::Swap(number, 0, rng.usize(1..children.len())),
                _ => continue,
            };
        }
    }

    /// A tree of the same shape about other things, as when someone copies a restriction to make the next.
    fn renamed(&self, rdf_type: TermId, terms: &mut Terms, rng: &mut Rng) -> Tree {
        let copy = |(predicate, child): &(TermId, Tree)| {
            (*predicate, if *predicate == rdf_type { child.clone() } else { child.renamed(rdf_type, terms, rng) })
        };
        let children = self.children().iter().map(copy).collect();
        match *self {
            Self::Leaf(id) if id.is_literal() && terms.value(id).len() < 3 => Self::Leaf(id),
            Self::Leaf(_) => Self::Leaf(new_iri(terms, rng)),
            Self::Node(..) => Self::Node(rng.usize(1_000_000..), children),
            Self::List(..) => Self::List(rng.usize(1_000_000..), children),
        }
    }

    /// The quads in a random order, with new labels.
    pub fn document(&self, subject: TermId, terms: &mut Terms, rng: &mut Rng) -> Document {
        let mut quads = Vec::new();
        for (predicate, child) in self.children() {
            let object = child.write(terms, &mut quads);
            quads.push(Quad::triple(subject, *predicate, object));
        }
        rng.shuffle(&mut quads);
        quads.into_iter().collect::<QuadSet>().into()
    }

    fn write(&self, terms: &mut Terms, quads: &mut Vec<Quad>) -> TermId {
        let objects: Vec<_> = self.children().iter().map(|(p, child)| (*p, child.write(terms, quads))).collect();
        match *self {
            Self::Leaf(id) => id,
            Self::Node(..) => {
                let node = terms.fresh_blank();
                quads.extend(objects.into_iter().map(|(predicate, object)| Quad::triple(node, predicate, object)));
                node
            }
            Self::List(..) => objects.into_iter().rev().fold(terms.iri(rdf::NIL), |next, (first, member)| {
                let cell = terms.fresh_blank();
                quads.extend([Quad::triple(cell, first, member), Quad::triple(cell, terms.iri(rdf::REST), next)]);
                cell
            }),
        }
    }

    /// What it says, whatever the order of statements and members. A statement that is made twice counts once.
    pub fn content(&self) -> String {
        let mut parts: Vec<_> = self.children().iter().map(|(p, child)| format!("{p:?} {}", child.content())).collect();
        parts.sort();
        if matches!(self, Self::Node(..)) {
            parts.dedup();
        }
        if let Self::Leaf(id) = self { format!("{id:?}") } else { format!("[{}]", parts.join(", ")) }
    }

    /// The number of each node and list below it, and its content after the predicates that lead to it.
    pub fn parts(&self) -> Vec<(usize, String)> {
        let of_child = |(predicate, child): &(TermId, Tree)| -> Vec<_> {
            let parts = child.parts().into_iter().chain(child.number().map(|number| (number, child.content())));
            parts.map(|(number, part)| (number, format!("{predicate:?} {part}"))).collect()
        };
        self.children().iter().flat_map(of_child).collect()
    }
}

fn new_iri(terms: &mut Terms, rng: &mut Rng) -> TermId {
    terms.iri(&format!("http://example.org/new/{}", rng.u32(..)))
}
