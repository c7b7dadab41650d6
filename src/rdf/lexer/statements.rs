//! Where statements start and end.
//!
//! The end of a terminated statement depends on nothing beyond the white space that next follows it. So after an edit,
//! the statements above it stay as they are.

use super::tokens::{TokenKind, Tokens};

/// What a statement looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatementKind {
    /// Triples up to and including their dot, or one line of N-Triples or N-Quads.
    Triples,
    /// Triples that a `}` or the end of the text cuts off before any dot.
    Unterminated,
    /// A prefix, base or version declaration, in either spelling.
    Directive,
    /// The start of a TriG graph, up to and including its `{`.
    GraphStart,
    /// The `}` at the end of a TriG graph.
    GraphEnd,
}

/// A piece of the text, from its first token to its last. It is never empty, and both ends are between characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Statement {
    pub kind: StatementKind,
    pub start: usize,
    pub end: usize,
}

/// The statements of `text` after the byte `from`, which is 0 or the end of a statement.
pub fn statements(text: &str, from: usize, is_line_based: bool) -> impl Iterator<Item = Statement> {
    let mut tokens = Tokens::after(text, from);
    std::iter::from_fn(move || {
        if is_line_based {
            return tokens.next_line().map(|(start, end)| Statement { kind: StatementKind::Triples, start, end });
        }
        let statement = first_statement(tokens.clone())?;
        tokens = Tokens::after(text, statement.end);
        Some(statement)
    })
}

fn first_statement(mut tokens: Tokens<'_>) -> Option<Statement> {
    let first = tokens.next()?;
    // SPARQL's spelling of a directive has no dot.
    let ends_with_iri = ["prefix", "base"].iter().any(|keyword| first.text.eq_ignore_ascii_case(keyword));
    let ends_with_string = first.text.eq_ignore_ascii_case("version");
    let (mut token, mut previous_end) = (first, first.start);
    let (kind, end) = loop {
        match token.text {
            "." if first.text.starts_with('@') => break (StatementKind::Directive, token.end()),
            "." => break (StatementKind::Triples, token.end()),
            "{" => break (StatementKind::GraphStart, token.end()),
            "}" if token.start == first.start => break (StatementKind::GraphEnd, token.end()),
            "}" => break (StatementKind::Unterminated, previous_end),
            _ if ends_with_iri && token.kind == TokenKind::Iri => break (StatementKind::Directive, token.end()),
            _ if ends_with_string && token.kind == TokenKind::String => break (StatementKind::Directive, token.end()),
            _ => previous_end = token.end(),
        }
        match tokens.next() {
            Some(next) => token = next,
            None => break (StatementKind::Unterminated, previous_end),
        }
    };
    Some(Statement { kind, start: first.start, end })
}

#[cfg(test)]
mod tests {
    use super::StatementKind::*;
    use super::*;

    fn split(text: &str) -> Vec<(StatementKind, &str)> {
        statements(text, 0, false).map(|statement| (statement.kind, &text[statement.start..statement.end])).collect()
    }

    fn assert_splits(pieces: &[(StatementKind, &str)], separator: &str) {
        let text = pieces.iter().map(|piece| piece.1).collect::<Vec<_>>().join(separator);
        assert_eq!(split(&text), pieces);
    }

    #[test]
    fn a_dot_inside_a_token_or_a_comment_ends_nothing() {
        let triples = [r"a.b:c.d.e :f\. 1.5, .5, 1.e3, <g. >.", ":a :b '. \\'. ', \"\"\". \"\n. \"\"\" # . \n ."];
        assert_splits(&triples.map(|text| (Triples, text)), " # a. \r");
    }

    #[test]
    fn statements_need_no_space_between_them() {
        for triples in [":a :b 1.", ":a :b 1.5.", ":a :b 'c'@en.", ":a :b :.", ":a :b <c>.", "[ :b :c ]."] {
            assert_splits(&[(Triples, triples), (Directive, "BASE <d>"), (Triples, "base:a :b :c.d.")], "");
        }
        assert_splits(&[(Triples, ":a :b :c.d."), (Directive, "@prefix e: <f>."), (Directive, "prefix : <g>")], "");
    }

    #[test]
    fn a_graph_is_split_into_its_statements() {
        let pieces =
            [(GraphStart, "GRAPH :g {"), (Triples, ":a :b '}' ."), (Unterminated, ":a :b :c"), (GraphEnd, "}")];
        assert_splits(&pieces, "");
    }

    #[test]
    fn an_annotation_closes_no_graph_and_a_version_is_a_directive() {
        let triples = (Triples, ":a :b :c ~ :r {| :d :e {| :f 1|}|}.");
        assert_splits(&[(Directive, "VERSION '1.2'"), triples, (Directive, "@version '1.2'."), triples], "");
    }

    #[test]
    fn a_line_is_a_statement_where_the_syntax_says_so() {
        let text = "# a\n<a> <b> <c> . # d\r<e>\r\n";
        let lines: Vec<_> = statements(text, 0, true).map(|line| &text[line.start..line.end]).collect();
        assert_eq!(lines, ["<a> <b> <c> . # d", "<e>"]);
    }

    #[test]
    fn any_text_is_split_alike_from_any_boundary_and_whatever_follows() {
        let atoms = [".", ".", " ", "\n", "é", "\\", "\"", "'''", "<", ">", "#", "{", "}", "1", "e", ":", "@", "base"];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let text: String = (0..random.usize(..16)).map(|_| atoms[random.usize(..atoms.len())]).collect();
            let all: Vec<_> = statements(&text, 0, false).collect();
            for (index, statement) in all.iter().enumerate() {
                assert!(!text[statement.start..statement.end].is_empty());
                assert!(statements(&text, statement.end, false).eq(all[index + 1..].iter().copied()), "{text:?}");
                if let Some(length) = text[statement.end..].find([' ', '\n']).filter(|_| statement.kind != Unterminated)
                {
                    let seen = &text[..=statement.end + length];
                    assert_eq!(statements(seen, 0, false).nth(index), Some(*statement), "{text:?}");
                }
            }
        }
    }
}
