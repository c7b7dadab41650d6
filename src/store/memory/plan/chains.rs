//! Walking and reshaping `spargebra`'s trees. Its chains lean left, so recursing along one could overflow the stack.

use std::mem::replace;

use spargebra::algebra::{Expression, GraphPattern, PropertyPathExpression};

/// Defines a function that gives the operands of a chain of one kind of link, in order.
macro_rules! operands {
    ($name:ident, $tree:ty, $left:ident, $right:ident, $link:pat) => {
        pub fn $name(chain: $tree) -> Vec<$tree> {
            let (mut operands, mut pending) = (Vec::new(), vec![chain]);
            while let Some(next) = pending.pop() {
                match next {
                    $link => pending.extend([*$right, *$left]),
                    operand => operands.push(operand),
                }
            }
            operands
        }
    };
}

operands!(conjuncts, Expression, left, right, Expression::And(left, right));
operands!(disjuncts, Expression, left, right, Expression::Or(left, right));
operands!(alternatives, PropertyPathExpression, left, right, PropertyPathExpression::Alternative(left, right));
operands!(sequence_steps, PropertyPathExpression, left, right, PropertyPathExpression::Sequence(left, right));
operands!(branches, GraphPattern, left, right, GraphPattern::Union { left, right });

/// The lowest tree that links `operands` in order, or `None` if there are none.
pub fn balanced<T>(mut operands: Vec<T>, link: fn(Box<T>, Box<T>) -> T) -> Option<T> {
    if operands.len() <= 1 {
        return operands.pop();
    }
    let right = operands.split_off(operands.len().div_ceil(2));
    Some(link(Box::new(balanced(operands, link)?), Box::new(balanced(right, link)?)))
}

/// `path` with its chains of `|` and `/` balanced.
pub fn balance_path(path: PropertyPathExpression) -> PropertyPathExpression {
    use PropertyPathExpression as Path;
    let relink = |parts: Vec<Path>, link| {
        balanced(parts.into_iter().map(balance_path).collect(), link).expect("a chain has operands")
    };
    match path {
        Path::Alternative(..) => relink(alternatives(path), Path::Alternative),
        Path::Sequence(..) => relink(sequence_steps(path), Path::Sequence),
        Path::Reverse(inner) => Path::Reverse(Box::new(balance_path(*inner))),
        Path::ZeroOrMore(inner) => Path::ZeroOrMore(Box::new(balance_path(*inner))),
        Path::OneOrMore(inner) => Path::OneOrMore(Box::new(balance_path(*inner))),
        Path::ZeroOrOne(inner) => Path::ZeroOrOne(Box::new(balance_path(*inner))),
        Path::NamedNode(_) | Path::NegatedPropertySet(_) => path,
    }
}

/// Balances the chain of `&&` or `||` that `expression` heads, if it heads one.
pub fn balance_logic(expression: &mut Expression) {
    let relinked = match replace(expression, Expression::Coalesce(Vec::new())) {
        chain @ Expression::And(..) => balanced(conjuncts(chain), Expression::And),
        chain @ Expression::Or(..) => balanced(disjuncts(chain), Expression::Or),
        other => Some(other),
    };
    *expression = relinked.expect("a chain has operands");
}

/// Calls `visit` on `root` and then on all that is under it, outside the patterns of `EXISTS`.
pub fn walk(root: &mut Expression, mut visit: impl FnMut(&mut Expression)) {
    use Expression as E;
    let mut pending = vec![root];
    while let Some(expression) = pending.pop() {
        visit(expression);
        match expression {
            E::NamedNode(_) | E::Literal(_) | E::Variable(_) | E::Bound(_) | E::Exists(_) => {}
            E::UnaryPlus(a) | E::UnaryMinus(a) | E::Not(a) => pending.push(a),
            E::Or(a, b) | E::And(a, b) | E::Equal(a, b) | E::SameTerm(a, b) => pending.extend([&mut **a, b]),
            E::Greater(a, b) | E::GreaterOrEqual(a, b) | E::Less(a, b) | E::LessOrEqual(a, b) => {
                pending.extend([&mut **a, b]);
            }
            E::Add(a, b) | E::Subtract(a, b) | E::Multiply(a, b) | E::Divide(a, b) => pending.extend([&mut **a, b]),
            E::If(a, b, c) => pending.extend([&mut **a, b, c]),
            E::In(a, list) => pending.extend(list.iter_mut().chain([&mut **a])),
            E::Coalesce(list) | E::FunctionCall(_, list) => pending.extend(list),
        }
    }
}
