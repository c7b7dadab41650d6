//! The parts of an outline, and the comments around them.

use crate::diff::edit::lines::{Span, has_line_break, is_line_start, space_after, space_before};
use crate::diff::edit::syntax::Syntax;
use crate::rdf::{Quad, QuadSet, TermId, Terms};

pub struct Outline<'a> {
    pub text: &'a str,
    pub syntax: Syntax,
    /// Whether the text is N-Triples or N-Quads.
    pub is_line_based: bool,
    pub nodes: Vec<Node>,
    pub blocks: Vec<Block>,
    pub comments: Vec<Span>,
    /// Each IRI, label and literal of the Turtle family, in order. A datatype is an atom of its own.
    pub atoms: Vec<(Span, TermId)>,
    pub declarations: Vec<Declaration>,
    /// The `xml:lang` of the root element.
    #[cfg(feature = "all-formats")]
    pub language: String,
}

/// A run of statements in one graph.
pub struct Block {
    pub graph: TermId,
    /// A TriG graph, from its name to its closing brace.
    pub braces: Option<Span>,
    /// The part of the text in which the statements stand.
    pub inside: Span,
    /// Their nodes.
    pub statements: Vec<usize>,
}

/// A prefix or, with no name, the base. It holds from the offset `at`.
pub struct Declaration {
    pub at: usize,
    pub name: Option<String>,
    pub iri: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// A subject with its properties, to which more can be added.
    Open,
    /// One to which nothing can be added in its place.
    Closed,
    /// A collection. Its entries are its `rdf:first`, and its fixed quads its `rdf:rest`.
    List,
}

/// One place in which a subject is described.
pub struct Node {
    pub subject: TermId,
    pub graph: TermId,
    pub shape: Shape,
    /// Whether the subject is a blank node with no label, to which no other place can refer.
    pub is_anonymous: bool,
    pub span: Span,
    /// What lies between the subject or opening bracket, and the dot or closing bracket.
    pub inside: Span,
    /// The node that is written as the subject, as in `[ :a :b ] :c :d`.
    pub head: Option<usize>,
    /// The quads that cannot be removed without writing the node again, such as the type in an element's name.
    pub fixed: Vec<Quad>,
    pub entries: Vec<Entry>,
}

/// One value of a node.
pub struct Entry {
    pub quad: Quad,
    /// The predicate in Turtle, which the entries of an object list share.
    pub verb: Span,
    /// The object in Turtle, with any annotation, or the property element.
    pub span: Span,
    /// The end of the `,` or `;` after it, or else its own.
    pub end: usize,
    /// The nodes that are written inside it.
    pub children: Vec<usize>,
    /// Whether it means something else in another place, as `rdf:li` does.
    pub is_positional: bool,
}

impl Node {
    pub(super) fn new(subject: TermId, graph: TermId, shape: Shape, span: Span) -> Self {
        let (inside, fixed, entries) = (span.end..span.end, Vec::new(), Vec::new());
        Self { subject, graph, shape, is_anonymous: false, span, inside, head: None, fixed, entries }
    }

    /// The quads that the node states itself, without those of the nodes inside it.
    pub fn quads(&self) -> impl Iterator<Item = Quad> {
        self.fixed.iter().copied().chain(self.entries.iter().map(|entry| entry.quad))
    }

    pub fn children(&self) -> impl Iterator<Item = usize> {
        self.head.into_iter().chain(self.entries.iter().flat_map(|entry| entry.children.iter().copied()))
    }

    /// Where an entry starts: at its predicate, unless it shares that with the one before.
    pub fn start_of(&self, index: usize) -> usize {
        let entry = &self.entries[index];
        if self.shares_verb(index) { entry.span.start } else { entry.verb.start }
    }

    pub fn shares_verb(&self, index: usize) -> bool {
        index > 0 && self.entries.get(index).is_some_and(|entry| entry.verb == self.entries[index - 1].verb)
    }
}

impl Outline<'_> {
    pub(super) fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn quads(&self) -> QuadSet {
        self.nodes.iter().flat_map(Node::quads).collect()
    }

    pub fn statements(&self) -> impl Iterator<Item = usize> {
        self.blocks.iter().flat_map(|block| block.statements.iter().copied())
    }

    /// Gives each term the name that `rename` has for it.
    pub fn relabel(&mut self, rename: &mut dyn FnMut(TermId) -> TermId) {
        for node in &mut self.nodes {
            (node.subject, node.graph) = (rename(node.subject), rename(node.graph));
            let quads = node.fixed.iter_mut().chain(node.entries.iter_mut().map(|entry| &mut entry.quad));
            quads.for_each(|quad| *quad = quad.map(&mut *rename));
        }
        self.atoms.iter_mut().for_each(|(_, term)| *term = rename(*term));
    }

    /// The comments that start within `span`.
    pub fn comments_in(&self, span: Span) -> &[Span] {
        let [first, end] = [span.start, span.end].map(|at| self.comments.partition_point(|comment| comment.start < at));
        &self.comments[first..end.max(first)]
    }

    /// The comment that follows `at` on its line, with the spaces before it. It is empty if there is none.
    pub fn trailing_comment(&self, at: usize) -> Span {
        let space = space_after(self.text, at);
        match self.comments_in(at..at + space.len() + 1) {
            [comment] if !has_line_break(space) => at..comment.end,
            _ => at..at,
        }
    }

    /// The comment that stands on a line of its own before `at`, with only white space between them.
    pub fn comment_before(&self, at: usize) -> Option<&Span> {
        let comment = self.comments_in(0..at).last()?;
        (comment.end + space_after(self.text, comment.end).len() == at && is_line_start(self.text, comment.start))
            .then_some(comment)
    }

    /// Where the comment lines directly above `at` start, or else `at`.
    pub fn start_with_comments(&self, mut at: usize) -> usize {
        while let Some(comment) = self.comment_before(at).filter(|_| line_breaks(space_before(self.text, at)) == 1) {
            at = comment.start;
        }
        at
    }

    /// The comment above a statement that says nothing but its IRI. The OWL API writes these.
    pub fn banner(&self, terms: &Terms, node: &Node) -> Option<&Span> {
        let words = |comment: &Span| self.text[comment.clone()].trim_start_matches("<!--").trim_end_matches("-->");
        let is_banner = |comment: &&Span| words(comment).trim_start_matches('#').trim() == terms.value(node.subject);
        self.comment_before(node.span.start).filter(|comment| node.subject.is_iri() && is_banner(comment))
    }

    /// An entry with the comments that belong to it.
    pub fn extent(&self, node: &Node, index: usize) -> Span {
        self.start_with_comments(node.start_of(index))..self.comment_after(node, index).end
    }

    /// The comment that follows an entry on its line. That of a statement's last entry may come after the dot.
    pub fn comment_after(&self, node: &Node, index: usize) -> Span {
        let end = node.entries[index].end;
        let is_before_dot = index + 1 == node.entries.len()
            && self.text[node.span.clone()].ends_with('.')
            && !has_line_break(&self.text[end..node.span.end]);
        self.trailing_comment(if is_before_dot { node.span.end } else { end })
    }
}

pub fn line_breaks(space: &str) -> usize {
    space.matches('\n').count().max(space.matches('\r').count())
}
