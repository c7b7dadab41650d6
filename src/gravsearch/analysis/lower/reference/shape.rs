//! Writes a [`Tree`] and `spargebra`'s algebra in one notation, so that they can be compared.
//!
//! The notation leaves out what either does not keep: plain groups, and where one filter ends and the next begins.

use spargebra::Query;
use spargebra::algebra::{Expression, GraphPattern, OrderExpression, PropertyPathExpression};

use crate::gravsearch::analysis::tree::{Block, Callee, Filter, Group, Statement, Term, Test, Tree};
use crate::sparql::Node;

/// The parts of a block, each kind in the order of the text.
#[derive(Default)]
struct Shape {
    binds: Vec<String>,
    statements: Vec<String>,
    groups: Vec<String>,
    conjuncts: Vec<String>,
}

impl Shape {
    fn write(self) -> String {
        node("block", [self.binds, self.statements, self.groups, self.conjuncts].concat())
    }
}

fn node(name: &str, children: impl IntoIterator<Item = String>) -> String {
    format!("({name} {})", children.into_iter().collect::<Vec<_>>().join(" "))
}

pub fn of_tree(tree: &Tree<'_>) -> String {
    let template = tree.construct.iter().map(|statement| tree_statement(tree, statement));
    let keys =
        tree.order_by.iter().map(|key| node(if key.descending { "desc" } else { "asc" }, [term(tree, key.variable)]));
    node("query", template.chain([tree_block(tree, &tree.block)]).chain(keys).chain([tree.page.to_string()]))
}

fn term(tree: &Tree<'_>, term: Term) -> String {
    match &tree.nodes[term.id].0 {
        Node::Variable(variable) => variable.to_string(),
        Node::Iri(iri) => iri.to_string(),
        Node::Literal(literal) => literal.to_string(),
        other => panic!("a query has no {other:?}"),
    }
}

fn tree_statement(tree: &Tree<'_>, statement: &Statement) -> String {
    statement.terms().map(|it| term(tree, it)).join(" ")
}

fn tree_block(tree: &Tree<'_>, block: &Block) -> String {
    let group = |group: &Group| match group {
        Group::Optional(inner) => node("optional", [tree_block(tree, inner)]),
        Group::Minus(inner) => node("minus", [tree_block(tree, inner)]),
        Group::Union(branches) => node("union", branches.iter().map(|branch| tree_block(tree, branch))),
    };
    let conjuncts = |filter: &Filter| match filter {
        Filter::Test(Test::And(tests)) => tests.iter().map(|test| tree_test(tree, test)).collect(),
        Filter::Test(test) => vec![tree_test(tree, test)],
        Filter::Call(call) => vec![tree_call(tree, call.callee, &call.arguments)],
        Filter::NotExists(inner) => vec![node("not-exists", [tree_block(tree, inner)])],
    };
    let shape = Shape {
        binds: block.binds.iter().map(|it| node("bind", [term(tree, it.value), term(tree, it.variable)])).collect(),
        statements: block.statements.iter().map(|statement| tree_statement(tree, statement)).collect(),
        groups: block.groups.iter().map(group).collect(),
        conjuncts: block.filters.iter().flat_map(conjuncts).collect(),
    };
    shape.write()
}

fn tree_test(tree: &Tree<'_>, test: &Test) -> String {
    match test {
        Test::And(tests) => node("&&", tests.iter().map(|test| tree_test(tree, test))),
        Test::Or(tests) => node("||", tests.iter().map(|test| tree_test(tree, test))),
        Test::Regex { text, pattern, flags } => {
            node("regex", [*text, *pattern].into_iter().chain(*flags).map(|it| term(tree, it)))
        }
        Test::Compare(compare) => {
            let call = compare.function.map(|callee| tree_call(tree, callee, &[compare.left]));
            node(compare.comparison.as_str(), [call.unwrap_or(term(tree, compare.left)), term(tree, compare.right)])
        }
    }
}

fn tree_call(tree: &Tree<'_>, callee: Callee, arguments: &[Term]) -> String {
    node(&format!("{:?}", callee.function).to_lowercase(), arguments.iter().map(|&argument| term(tree, argument)))
}

pub fn of_algebra(query: &Query) -> String {
    let Query::Construct { template, pattern, dataset: None, .. } = query else { return query.to_string() };
    let (mut pattern, mut page, mut keys) = (pattern, 0, [].as_slice());
    loop {
        match pattern {
            GraphPattern::Slice { inner, start, length: None } => (pattern, page) = (inner, *start),
            GraphPattern::OrderBy { inner, expression } => (pattern, keys) = (inner, expression),
            GraphPattern::Project { inner, .. } => pattern = inner,
            _ => break,
        }
    }
    let keys = keys.iter().map(|key| match key {
        OrderExpression::Asc(key) => node("asc", [expression(key)]),
        OrderExpression::Desc(key) => node("desc", [expression(key)]),
    });
    let template = template.iter().map(ToString::to_string);
    node("query", template.chain([block(pattern).write()]).chain(keys).chain([page.to_string()]))
}

fn block(pattern: &GraphPattern) -> Shape {
    let mut shape = Shape::default();
    add_pattern(&mut shape, pattern);
    shape
}

fn add_pattern(shape: &mut Shape, pattern: &GraphPattern) {
    match pattern {
        GraphPattern::Bgp { patterns } => shape.statements.extend(patterns.iter().map(ToString::to_string)),
        GraphPattern::Join { left, right } => [left, right].into_iter().for_each(|side| add_pattern(shape, side)),
        GraphPattern::Filter { expr, inner } => {
            add_pattern(shape, inner);
            shape.conjuncts.extend(operands(expr, "&&"));
        }
        GraphPattern::Extend { inner, variable, expression: value } => {
            add_pattern(shape, inner);
            shape.binds.push(node("bind", [expression(value), variable.to_string()]));
        }
        GraphPattern::Minus { left, right } => {
            add_pattern(shape, left);
            shape.groups.push(node("minus", [block(right).write()]));
        }
        GraphPattern::LeftJoin { left, right, expression } => {
            add_pattern(shape, left);
            let mut optional = block(right);
            optional.conjuncts.extend(expression.iter().flat_map(|filters| operands(filters, "&&")));
            shape.groups.push(node("optional", [optional.write()]));
        }
        GraphPattern::Union { .. } => shape.groups.push(node("union", branches(pattern))),
        GraphPattern::Path { subject, path, object } => {
            let branch = |property| node("block", [format!("{subject} {property} {object}")]);
            shape.groups.push(node("union", alternatives(path).into_iter().map(branch)));
        }
        other => shape.groups.push(other.to_string()),
    }
}

fn branches(pattern: &GraphPattern) -> Vec<String> {
    match pattern {
        GraphPattern::Union { left, right } => [branches(left), branches(right)].concat(),
        _ => vec![block(pattern).write()],
    }
}

fn alternatives(path: &PropertyPathExpression) -> Vec<String> {
    match path {
        PropertyPathExpression::Alternative(left, right) => [alternatives(left), alternatives(right)].concat(),
        _ => vec![path.to_string()],
    }
}

/// The operands of a chain of `operator`.
fn operands(chain: &Expression, operator: &str) -> Vec<String> {
    match (chain, operator) {
        (Expression::And(left, right), "&&") | (Expression::Or(left, right), "||") => {
            [operands(left, operator), operands(right, operator)].concat()
        }
        _ => vec![expression(chain)],
    }
}

fn expression(whole: &Expression) -> String {
    let compare = |operator, left, right| node(operator, [expression(left), expression(right)]);
    match whole {
        Expression::And(..) => node("&&", operands(whole, "&&")),
        Expression::Or(..) => node("||", operands(whole, "||")),
        Expression::Equal(left, right) => compare("=", left, right),
        Expression::Less(left, right) => compare("<", left, right),
        Expression::LessOrEqual(left, right) => compare("<=", left, right),
        Expression::Greater(left, right) => compare(">", left, right),
        Expression::GreaterOrEqual(left, right) => compare(">=", left, right),
        Expression::In(left, items) if items.len() == 1 => compare("=", left, &items[0]),
        Expression::Not(negated) => match &**negated {
            Expression::Equal(left, right) => compare("!=", left, right),
            Expression::Exists(pattern) => node("not-exists", [block(pattern).write()]),
            _ => whole.to_string(),
        },
        // In an expression, `spargebra` takes the sign of a number for an operator.
        Expression::UnaryMinus(number) => expression(number).replacen('"', "\"-", 1),
        Expression::UnaryPlus(number) => expression(number).replacen('"', "\"+", 1),
        Expression::FunctionCall(function, arguments) => {
            let name = function.to_string().to_lowercase();
            node(name.trim_end_matches('>').rsplit('#').next().unwrap(), arguments.iter().map(expression))
        }
        _ => whole.to_string(),
    }
}
