//! The text that is being written, and the place in the old one up to which it has come.

use hashbrown::HashMap;

use crate::diff::edit::lines::{Span, indentation, is_line_end, last_line, line_end, with_line_end};
use crate::diff::edit::outline::{Node, Outline};
use crate::diff::edit::syntax::Syntax;
use crate::rdf::{TermId, Terms};

/// How many of the statements before a new one are searched for a banner.
const MAX_LOOK_BACK: usize = 16;

pub struct Output<'a> {
    pub old: &'a Outline<'a>,
    pub at: usize,
    pub text: String,
    pub eol: &'static str,
    /// The length of `text` after the last comment that runs to the end of its line.
    comment_end: Option<usize>,
    /// The comments of the old text.
    comments: HashMap<&'a str, usize>,
}

impl<'a> Output<'a> {
    pub fn new(old: &'a Outline<'a>) -> Self {
        let comments = old.comments.iter().map(|span| (&old.text[span.clone()], span.start)).collect();
        let text = String::with_capacity(old.text.len());
        Self { old, at: 0, text, eol: line_end(old.text), comment_end: None, comments }
    }

    /// Writes `text`, on a new line if it would otherwise become part of a comment.
    pub fn push(&mut self, text: &str) {
        if self.is_in_comment() && !is_line_end(text, 0) {
            self.new_line(&self.indentation());
            return self.text.push_str(text.trim_ascii_start());
        }
        self.text.push_str(text);
    }

    /// Writes a text that ends with a comment.
    pub fn push_comment(&mut self, comment: &str) {
        if !comment.is_empty() {
            self.push(comment);
            self.comment_end = (self.old.syntax == Syntax::Turtle).then_some(self.text.len());
        }
    }

    pub fn is_in_comment(&self) -> bool {
        self.comment_end.is_some_and(|end| end >= self.text.trim_end_matches([' ', '\t']).len())
    }

    pub fn new_line(&mut self, indentation: &str) {
        self.text.extend([self.eol, indentation]);
    }

    /// Copies the old text up to `end`, unless it has got there already.
    pub fn copy_to(&mut self, end: usize) {
        if end > self.at {
            let text = &self.old.text[self.at..end];
            let ends_with_comment = self.old.comments_in(self.at..end).last().is_some_and(|it| it.end == end);
            if ends_with_comment {
                self.push_comment(text)
            } else {
                self.push(text)
            }
            self.at = end;
        }
    }

    pub fn skip_to(&mut self, end: usize) {
        self.at = self.at.max(end);
    }

    /// The white space at the start of the current line.
    pub fn indentation(&self) -> String {
        indentation(&self.text).to_owned()
    }

    /// White space that reaches the current column.
    pub fn padding(&self) -> String {
        last_line(&self.text).chars().map(|c| if c == '\t' { c } else { ' ' }).collect()
    }

    /// Whether a comment is brought along with the value that it belongs to. It is not if the draft has it already.
    fn is_wanted(&self, donor: &Outline<'_>, comment: &Span) -> bool {
        std::ptr::eq(donor.text, self.old.text) || !self.comments.contains_key(&donor.text[comment.clone()])
    }

    /// Writes the comment lines that a donor has directly above `at`, each at the current indentation.
    pub fn copy_comments_above(&mut self, donor: &Outline<'_>, at: usize) {
        let indentation = self.indentation();
        for comment in donor.comments_in(donor.start_with_comments(at)..at) {
            if self.is_wanted(donor, comment) {
                self.push(&with_line_end(&donor.text[comment.clone()], self.eol));
                self.new_line(&indentation);
            }
        }
    }

    /// The comment that a donor has at `span`, with the spaces before it, if it is to be brought along.
    pub fn comment_to_copy<'d>(&self, donor: &Outline<'d>, span: Span) -> &'d str {
        if donor.comments_in(span.clone()).iter().any(|it| self.is_wanted(donor, it)) { &donor.text[span] } else { "" }
    }

    /// Writes what goes above a new statement that follows the `earlier` ones: a banner if they have banners, or else
    /// the comments of the statement that it is a `copy` of.
    pub fn heading(&mut self, terms: &Terms, subject: TermId, earlier: &[usize], copy: Option<(&Outline<'_>, &Node)>) {
        let mut neighbours = earlier.iter().rev().take(MAX_LOOK_BACK).map(|&node| &self.old.nodes[node]);
        let neighbour = neighbours.find(|node| node.subject.is_iri());
        let is_plain =
            subject.is_iri() && !terms.value(subject).contains("--") && !terms.value(subject).contains(['\n', '\r']);
        if let Some((node, banner)) = neighbour.and_then(|node| Some((node, self.old.banner(terms, node)?)))
            && is_plain
        {
            let banner = &self.old.text[banner.start..node.span.start];
            self.push(&banner.replacen(terms.value(node.subject), terms.value(subject), 1));
        }
        // The comments above one of the text's own statements stay where they are.
        let copy = copy.filter(|(donor, _)| !std::ptr::eq(donor.text, self.old.text));
        if let Some((donor, node)) = copy.filter(|(donor, node)| donor.banner(terms, node).is_none()) {
            self.copy_comments_above(donor, node.span.start);
        }
    }
}
