//! A query after lowering: only what Gravsearch means, with its terms numbered and the place of each mention kept.

use std::borrow::Cow;

use crate::gravsearch::diagnostic::Span;
use crate::gravsearch::schema::Schema;
use crate::sparql::{Comparison, Node};

/// A lowered query.
#[derive(Debug)]
pub struct Tree<'a> {
    pub text: &'a str,
    /// Each distinct variable, IRI and literal, with the place of its first mention.
    pub nodes: Vec<(Node, Span)>,
    /// The spelling and place of every variable and IRI in the text, also in the parts that were left out.
    pub mentions: Vec<(&'a str, Span)>,
    pub prefixes: Prefixes<'a>,
    /// The keyword `CONSTRUCT`.
    pub keyword: Span,
    pub construct: Vec<Statement>,
    pub block: Block,
    pub order_by: Vec<SortKey>,
    pub page: u64,
}

/// A query's prefixes, each with its namespace.
#[derive(Debug)]
pub struct Prefixes<'a>(pub Vec<(&'a str, Cow<'a, str>)>);

impl Prefixes<'_> {
    /// How the query would write `iri`.
    pub fn spell(&self, iri: &str) -> String {
        let names =
            self.0.iter().filter_map(|(prefix, namespace)| Some((*prefix, iri.strip_prefix(namespace.as_ref())?)));
        let is_plain =
            |local: &str| !local.starts_with('-') && local.chars().all(|c| c.is_alphanumeric() || "_-".contains(c));
        let name = names.filter(|(_, local)| is_plain(local)).min();
        name.map_or_else(|| format!("<{iri}>"), |(prefix, local)| format!("{prefix}:{local}"))
    }
}

/// One mention of a variable, IRI or literal.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    /// Its position in [`Tree::nodes`].
    pub id: usize,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Statement {
    pub subject: Term,
    pub predicate: Term,
    pub object: Term,
}

impl Statement {
    pub fn terms(&self) -> [Term; 3] {
        [self.subject, self.predicate, self.object]
    }

    /// What makes two statements the same.
    pub fn ids(&self) -> [usize; 3] {
        self.terms().map(|term| term.id)
    }

    pub fn span(&self) -> Span {
        self.subject.span.join(self.predicate.span).join(self.object.span)
    }
}

/// What stands between a pair of braces, with plain groups dissolved.
#[derive(Debug, Default)]
pub struct Block {
    pub binds: Vec<Bind>,
    pub statements: Vec<Statement>,
    pub groups: Vec<Group>,
    pub filters: Vec<Filter>,
}

#[derive(Clone, Copy, Debug)]
pub struct Bind {
    pub value: Term,
    pub variable: Term,
}

#[derive(Debug)]
pub enum Group {
    Optional(Block),
    Union(Vec<Block>),
    Minus(Block),
}

#[derive(Debug)]
pub enum Filter {
    Test(Test),
    Call(Call),
    NotExists(Block),
}

#[derive(Debug)]
pub enum Test {
    And(Vec<Test>),
    Or(Vec<Test>),
    Compare(Compare),
    Regex { text: Term, pattern: Term, flags: Option<Term> },
}

impl Test {
    /// The terms that a comparison or a `regex` call looks at.
    pub fn operands(&self) -> impl Iterator<Item = Term> {
        let operands = match self {
            Self::Compare(compare) => [Some(compare.left), Some(compare.right)],
            Self::Regex { text, .. } => [Some(*text), None],
            Self::And(_) | Self::Or(_) => [None, None],
        };
        operands.into_iter().flatten()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Compare {
    /// The function around `left`, if there is one.
    pub function: Option<Callee>,
    pub left: Term,
    pub comparison: Comparison,
    pub right: Term,
}

impl Compare {
    pub fn span(&self) -> Span {
        self.function.map_or(self.left.span, |callee| callee.span).join(self.right.span)
    }
}

/// A call of a function that is a whole filter. It has as many arguments as the function takes.
#[derive(Debug)]
pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Term>,
}

/// The name in a call.
#[derive(Clone, Copy, Debug)]
pub struct Callee {
    pub function: Function,
    /// The schema of its IRI. SPARQL's own functions have none.
    pub schema: Option<Schema>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Lang,
    Regex,
    ToSimpleDate,
    MatchText,
    MatchLabel,
    MatchFulltext,
    MatchTextInStandoff,
    StandoffLink,
}

/// What a function takes in one position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    /// A variable, whose type comes from elsewhere.
    Variable,
    /// A variable for a text.
    Text,
    /// A variable for a resource.
    Resource,
    /// A variable or an IRI for a resource.
    LinkEnd,
    /// A variable for a standoff tag.
    Tag,
    /// A string literal.
    String,
}

impl Function {
    /// The local names of the functions of `knora-api`.
    pub const KNORA_NAMES: [&str; 6] =
        ["matchText", "matchLabel", "matchFulltext", "matchTextInStandoff", "standoffLink", "toSimpleDate"];

    /// The function with this local name in `knora-api`.
    pub fn of_knora(local: &str) -> Option<Self> {
        Some(match local {
            "toSimpleDate" => Self::ToSimpleDate,
            "matchText" => Self::MatchText,
            "matchLabel" => Self::MatchLabel,
            "matchFulltext" => Self::MatchFulltext,
            "matchTextInStandoff" => Self::MatchTextInStandoff,
            "standoffLink" => Self::StandoffLink,
            _ => return None,
        })
    }

    /// Its parameters, and an example of its arguments. The last one of `regex` may be left out.
    pub fn signature(self) -> (&'static [Parameter], &'static str) {
        use Parameter::{LinkEnd, Resource, String, Tag, Text, Variable};
        match self {
            Self::Lang => (&[Variable], "(?text)"),
            Self::Regex => (&[Variable, String, String], r#"(?text, "pattern", "i")"#),
            Self::ToSimpleDate => (&[Variable], "(?date)"),
            Self::MatchText => (&[Text, String], r#"(?text, "words")"#),
            Self::MatchLabel | Self::MatchFulltext => (&[Resource, String], r#"(?resource, "words")"#),
            Self::MatchTextInStandoff => (&[Text, Tag, String], r#"(?text, ?tag, "words")"#),
            Self::StandoffLink => (&[LinkEnd, Tag, LinkEnd], "(?source, ?tag, ?target)"),
        }
    }

    /// The schema that has it, unless both do.
    pub fn only_in(self) -> Option<Schema> {
        match self {
            Self::Lang => Some(Schema::Simple),
            Self::ToSimpleDate | Self::MatchTextInStandoff | Self::StandoffLink => Some(Schema::Complex),
            Self::Regex | Self::MatchText | Self::MatchLabel | Self::MatchFulltext => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct SortKey {
    pub variable: Term,
    pub descending: bool,
}

/// Where a block stands in its query.
#[derive(Clone, Copy, Debug, Default)]
pub struct Nesting {
    /// It is itself a branch of a `UNION`.
    pub is_branch: bool,
    /// It is a branch, or lies somewhere inside one.
    pub in_union: bool,
    /// It lies inside `MINUS` or `NOT EXISTS`.
    pub is_negated: bool,
}

impl Block {
    /// This block and all those inside it.
    pub fn with_nested(&self) -> Vec<(&Self, Nesting)> {
        let mut blocks = vec![(self, Nesting::default())];
        let mut visited = 0;
        while let Some(&(block, outer)) = blocks.get(visited) {
            let inner = Nesting { is_branch: false, ..outer };
            let negated = Nesting { is_negated: true, ..inner };
            let branch = Nesting { is_branch: true, in_union: true, ..outer };
            for group in &block.groups {
                match group {
                    Group::Optional(block) => blocks.push((block, inner)),
                    Group::Minus(block) => blocks.push((block, negated)),
                    Group::Union(branches) => blocks.extend(branches.iter().map(|block| (block, branch))),
                }
            }
            blocks.extend(block.filters.iter().filter_map(|filter| match filter {
                Filter::NotExists(block) => Some((block, negated)),
                _ => None,
            }));
            visited += 1;
        }
        blocks
    }

    /// The comparisons and `regex` calls in its own filters.
    pub fn tests(&self) -> Vec<&Test> {
        fn collect<'a>(test: &'a Test, tests: &mut Vec<&'a Test>) {
            match test {
                Test::And(operands) | Test::Or(operands) => operands.iter().for_each(|test| collect(test, tests)),
                _ => tests.push(test),
            }
        }
        let mut tests = Vec::new();
        for filter in &self.filters {
            if let Filter::Test(test) = filter {
                collect(test, &mut tests);
            }
        }
        tests
    }

    /// The comparisons in its own filters.
    pub fn comparisons(&self) -> impl Iterator<Item = &Compare> {
        self.tests().into_iter().filter_map(|test| match test {
            Test::Compare(compare) => Some(compare),
            _ => None,
        })
    }

    /// The terms of each of its own statements, conditions and `BIND`s.
    pub fn clauses(&self) -> impl Iterator<Item = Vec<Term>> {
        let statements = self.statements.iter().map(|statement| statement.terms().to_vec());
        let tests = self.tests().into_iter().map(|test| test.operands().collect());
        let binds = self.binds.iter().map(|bind| vec![bind.value, bind.variable]);
        statements.chain(tests).chain(self.calls().map(|call| call.arguments.clone())).chain(binds)
    }

    /// The calls that are filters of its own.
    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.filters.iter().filter_map(|filter| match filter {
            Filter::Call(call) => Some(call),
            _ => None,
        })
    }
}
