//! The rule for which nodes belong to a record.

use foldhash::HashSet;

use super::triple_set::{Node, Place, TripleSet};

/// The nodes of one record, its subject first.
///
/// Their order is part of the stored format, since a literal probe numbers the triples in it. A walk over the triples
/// of a record in this order finds the same order again.
#[derive(Debug, Default)]
pub struct Extent {
    pub members: Vec<Member>,
    /// Whether it has nodes that cannot be reached from its subject.
    pub has_rootless: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub place: Place,
    /// How many steps it is from the subject.
    pub depth: usize,
    /// Whether it is a reified statement, or is nested in one.
    pub is_reification: bool,
}

impl Extent {
    /// `root`, the blank nodes below it and what annotates any of these, and then the same for those of `rootless` that
    /// are left. A statement or an axiom is only taken along if it `may_attach`.
    pub fn new(
        triples: &TripleSet,
        root: Option<Place>,
        rootless: &[Place],
        may_attach: &dyn Fn(&Node) -> bool,
    ) -> Self {
        let mut walk = Walk { nodes: triples.nodes(), may_attach, seen: HashSet::default(), members: Vec::new() };
        if let Some(place) = root {
            walk.descend(Member { place, depth: 0, is_reification: false });
        }
        walk.attach(0);
        let rooted = walk.members.len();
        for &place in rootless {
            walk.descend(Member { place, depth: 1, is_reification: false });
        }
        walk.attach(rooted);
        Self { has_rootless: walk.members.len() > rooted, members: walk.members }
    }

    pub fn places(&self) -> impl Iterator<Item = Place> {
        self.members.iter().map(|member| member.place)
    }
}

struct Walk<'a> {
    nodes: &'a [Node],
    may_attach: &'a dyn Fn(&Node) -> bool,
    seen: HashSet<Place>,
    members: Vec<Member>,
}

impl Walk<'_> {
    /// Takes `start` and the blank nodes below it, breadth first, unless they have been taken.
    fn descend(&mut self, start: Member) {
        let mut next = self.members.len();
        self.take(start);
        while let Some(&parent) = self.members.get(next) {
            for &place in &self.nodes[parent.place].children {
                self.take(Member { place, depth: parent.depth + 1, ..parent });
            }
            next += 1;
        }
    }

    fn take(&mut self, member: Member) {
        if self.seen.insert(member.place) {
            self.members.push(member);
        }
    }

    /// Takes what annotates the members from `next` on, and what annotates that in turn.
    fn attach(&mut self, mut next: usize) {
        while let Some(&Member { place, depth, .. }) = self.members.get(next) {
            let source = &self.nodes[place];
            for (annotations, is_reification) in [(&source.axioms, false), (&source.statements, true)] {
                for &place in annotations {
                    if (self.may_attach)(&self.nodes[place]) {
                        self.descend(Member { place, depth: depth + 1, is_reification });
                    }
                }
            }
            next += 1;
        }
    }
}
