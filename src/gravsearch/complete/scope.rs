//! What completion takes from the syntax tree: the prefixes, and each statement with how it bears on the cursor.

use crate::gravsearch::diagnostic::Span;
use crate::gravsearch::syntax::ast::{Clause, CursorSite, Element, Path, Query, Role, Statements};
use crate::gravsearch::syntax::lexer::Kind;

pub struct Scope<'q> {
    pub cursor: CursorSite<'q>,
    /// Each prefix, without its colon, and its namespace.
    pub prefixes: Vec<(&'q str, &'q str)>,
    /// Where the last declaration before the cursor ends.
    pub prologue_end: Option<usize>,
    /// In the order of the text. The variable of a `BIND` counts as a subject with nothing after it.
    pub statements: Vec<Statement<'q>>,
}

/// A statement, with its terms as they are written. One that is missing, or at the cursor, is empty.
#[derive(Clone, Copy, Debug)]
pub struct Statement<'q> {
    pub subject: &'q str,
    pub verb: &'q str,
    pub object: &'q str,
    pub clause: Clause,
    pub reach: Reach,
}

/// Where the statements of a block hold.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    /// The block is neither in a negation that the cursor is outside of, nor in another branch of the cursor's `UNION`.
    pub bears_on_cursor: bool,
    /// A filter at the cursor can use its variables.
    pub is_in_scope: bool,
    /// It is outside any `UNION`, `MINUS` and `NOT EXISTS`.
    pub is_everywhere: bool,
}

impl<'q> Scope<'q> {
    /// `query` was parsed with a cursor token at `span`.
    pub fn new(query: &Query<'q>, span: Span) -> Option<Self> {
        let cursor = query.cursor?;
        let mut statements = Vec::new();
        for (block, reach) in query.blocks.iter().zip(reaches(query, cursor)) {
            let mut add = |start: usize, [subject, verb, object]: [&'q str; 3]| {
                statements.push((start, Statement { subject, verb, object, clause: block.clause, reach }));
            };
            for element in &block.elements {
                match element {
                    Element::Statements(written) => triples(written).for_each(|it| add(written.subject.span.start, it)),
                    Element::Bind { variable, .. } => add(variable.span.start, [variable.text, "", ""]),
                    _ => {}
                }
            }
        }
        statements.sort_by_key(|&(start, _)| start);
        let declarations = &query.prologue.declarations;
        let mut ends = declarations.iter().map(|(_, iri)| iri.span.end);
        Some(Self {
            cursor,
            prefixes: declarations.iter().map(|&(prefix, iri)| (prefix, &iri.text[1..iri.text.len() - 1])).collect(),
            prologue_end: ends.rfind(|&end| end <= span.start.min(query.keyword.start)),
            statements: statements.into_iter().map(|(_, statement)| statement).collect(),
        })
    }
}

/// The subject, the verb and the object of each of `statements`.
fn triples<'q>(statements: &Statements<'q>) -> impl Iterator<Item = [&'q str; 3]> {
    let Statements { subject, path, objects } = statements;
    let (verb, is_inverse) = path.as_ref().and_then(first_property).unwrap_or_default();
    let objects = objects.iter().map(|object| object.text).chain(objects.is_empty().then_some(""));
    objects.map(move |object| if is_inverse { [object, verb, subject.text] } else { [subject.text, verb, object] })
}

/// The first property that `path` names, and whether it is reversed.
fn first_property<'q>(path: &Path<'q>) -> Option<(&'q str, bool)> {
    match path {
        Path::Property(token) => (token.kind != Kind::Cursor).then_some((token.text, false)),
        Path::Inverse(path) => first_property(path).map(|(property, is_inverse)| (property, !is_inverse)),
        Path::Alternatives(_, paths) => paths.iter().find_map(first_property),
    }
}

/// The reach of each block of `query`.
fn reaches(query: &Query<'_>, cursor: CursorSite<'_>) -> Vec<Reach> {
    let blocks = &query.blocks;
    let [mut has_cursor, mut union_has_cursor] = [(); 2].map(|()| vec![false; blocks.len()]);
    for id in std::iter::successors(cursor.block, |&id| blocks[id].parent) {
        has_cursor[id] = true;
        if let Role::Branch { first } = blocks[id].role {
            union_has_cursor[first] = true;
        }
    }
    // A branch is evaluated alone, so a filter directly in it sees no other block.
    let branch = cursor.block.filter(|&id| matches!(blocks[id].role, Role::Branch { .. }));
    let mut reaches: Vec<Reach> = Vec::with_capacity(blocks.len());
    for (id, block) in blocks.iter().enumerate() {
        let parent = block.parent.map(|parent| reaches[parent]);
        let is_apart = match block.role {
            Role::Positive => false,
            Role::Negated => true,
            Role::Branch { first } => union_has_cursor[first],
        };
        let bears_on_cursor = has_cursor[id] || !is_apart && parent.is_none_or(|parent| parent.bears_on_cursor);
        reaches.push(Reach {
            bears_on_cursor,
            is_in_scope: branch.map_or(bears_on_cursor, |branch| branch == id),
            is_everywhere: block.role == Role::Positive && parent.is_none_or(|parent| parent.is_everywhere),
        });
    }
    reaches
}
