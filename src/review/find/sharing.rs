//! Finds the one change that folding hides: a blank node that was shared is now copied, or the other way round.
//!
//! The nodes below two equal statements are walked in step. If a node meets two counterparts, the sharing differs.

use crate::diff::match_unchanged;
use crate::rdf::TermId;
use crate::review::model::{AFTER, BEFORE, Model, Role, Statement, Value};

/// A link to a blank node: the statement that it is part of, and for an annotation the value of the annotating node.
type Link = ((Statement, Option<Value>), TermId);

pub struct Sharing {
    /// The counterpart of each node of each side, by the index of its id. Both are empty if no node is shared.
    counterparts: [Vec<Option<TermId>>; 2],
    /// Whether a node's whole connected group is the same on the other side, at twice its index plus its side.
    is_unchanged: Option<Vec<bool>>,
}

impl Sharing {
    pub fn new(model: &Model<'_>) -> Self {
        let any = model.versions.iter().any(|it| {
            it.quads.iter().any(|q| q.object.holds_blank() && (q.object.is_triple() || it.uses(q.object) > 1))
        });
        let none = vec![None; if any { model.terms.len() } else { 0 }];
        Self { counterparts: [none.clone(), none], is_unchanged: None }
    }

    /// The statements of a subject below which the sharing differs.
    pub fn of_subject(&mut self, model: &mut Model<'_>, nodes: [Option<TermId>; 2]) -> Vec<Statement> {
        let ([Some(old), Some(new)], false) = (nodes, self.counterparts[BEFORE].is_empty()) else { return Vec::new() };
        let links = [links(model, BEFORE, old), links(model, AFTER, new)];
        self.reshared(model, links)
    }

    /// The same for the nodes that nothing links to.
    pub fn of_roots(
        &mut self,
        model: &mut Model<'_>,
        roots: &[Vec<TermId>; 2],
        item: fn(&mut Model<'_>, usize, TermId) -> Statement,
    ) -> Vec<Statement> {
        if self.counterparts[BEFORE].is_empty() {
            return Vec::new();
        }
        let links =
            [BEFORE, AFTER].map(|side| roots[side].iter().map(|&it| ((item(model, side, it), None), it)).collect());
        self.reshared(model, links)
    }

    fn reshared(&mut self, model: &mut Model<'_>, links: [Vec<Link>; 2]) -> Vec<Statement> {
        let mut reshared = Vec::new();
        for (statement, nodes) in equal_links(links) {
            if !self.walk(model, nodes) && reshared.last() != Some(&statement) {
                reshared.push(statement);
            }
        }
        reshared
    }

    /// Pairs two equal nodes and all below them, and says whether that agrees with the pairs so far.
    fn walk(&mut self, model: &mut Model<'_>, start: [TermId; 2]) -> bool {
        let (mut agrees, mut waiting) = (true, vec![start]);
        while let Some([old, new]) = waiting.pop() {
            match (self.counterparts[BEFORE][old.index()], self.counterparts[AFTER][new.index()]) {
                (None, None) => {
                    self.counterparts[BEFORE][old.index()] = Some(new);
                    self.counterparts[AFTER][new.index()] = Some(old);
                    let links = [links(model, BEFORE, old), links(model, AFTER, new)];
                    waiting.extend(equal_links(links).into_iter().map(|(_, nodes)| nodes));
                }
                (counterpart, _) if counterpart == Some(new) => {}
                // Among equal siblings the walk may have paired the wrong ones, so the diff has the last word.
                _ => {
                    let is_unchanged = self.unchanged(model);
                    agrees &= is_unchanged[2 * old.index() + BEFORE] && is_unchanged[2 * new.index() + AFTER];
                }
            }
        }
        agrees
    }

    fn unchanged(&mut self, model: &Model<'_>) -> &[bool] {
        self.is_unchanged.get_or_insert_with(|| {
            let ([before, after], count) = (model.blank_quads(), model.terms.len());
            let mut is_unchanged = vec![false; 2 * count];
            for (old, new) in match_unchanged(&before, &after, model.terms, None).pairs {
                (is_unchanged[2 * old.index()], is_unchanged[2 * new.index() + 1]) = (true, true);
            }
            is_unchanged
        })
    }
}

/// The links from `subject` to the nodes that are folded into its statements.
fn links(model: &mut Model<'_>, side: usize, subject: TermId) -> Vec<Link> {
    let version = &model.versions[side];
    let own = version.own(subject).filter(|quad| quad.object.holds_blank()).map(|&quad| (quad, None));
    let quads: Vec<_> = own.chain(version.annotators(subject).map(|(node, it)| (it.of, Some(node)))).collect();
    let mut links = Vec::new();
    for (quad, annotator) in quads {
        let key = (model.statement(side, quad, Role::Asserted), annotator.map(|node| model.annotator(side, node)));
        let nodes = model.terms.leaves(quad.object).filter(|leaf| leaf.is_blank());
        links.extend(
            nodes.filter(|&node| matches!(model.value(side, node), Value::Structure(_))).map(|node| (key, node)),
        );
        links.extend(annotator.filter(|_| matches!(key.1, Some(Value::Structure(_)))).map(|node| (key, node)));
    }
    links
}

/// The nodes of the links that both sides have.
fn equal_links([mut old, mut new]: [Vec<Link>; 2]) -> Vec<(Statement, [TermId; 2])> {
    [&mut old, &mut new].into_iter().for_each(|links| links.sort_by_key(|link| link.0));
    let mut new = new.into_iter().peekable();
    let pair = |(key, node): Link| {
        while new.next_if(|other| other.0 < key).is_some() {}
        new.next_if(|other| other.0 == key).map(|other| (key.0, [node, other.1]))
    };
    old.into_iter().filter_map(pair).collect()
}
