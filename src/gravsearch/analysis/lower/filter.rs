//! Lowers the expression of a filter to tests and calls, and refuses those that Gravsearch lacks.

use super::terms::Interner;
use crate::gravsearch::analysis::tree::{Call, Callee, Compare, Filter, Function, Parameter, Test};
use crate::gravsearch::diagnostic::{Checked, Diagnostic, Span};
use crate::gravsearch::nearest::Nearest;
use crate::gravsearch::schema::Schema;
use crate::gravsearch::syntax::ast::{Expression, ExpressionKind};
use crate::gravsearch::syntax::lexer::{Kind, Token};
use crate::gravsearch::syntax::prologue::Prologue;
use crate::gravsearch::vocab::{complex, simple};
use crate::sparql::{Comparison, Node};

/// Any filter but `NOT EXISTS`.
pub fn lower<'a>(expression: &Expression<'a>, terms: &mut Interner<'a, '_>) -> Checked<Filter> {
    let ExpressionKind::Call(name, arguments) = &expression.kind else {
        return test(expression, terms).map(Filter::Test);
    };
    match call(name, arguments, terms)? {
        call if call.callee.function == Function::Regex => Ok(Filter::Test(regex(&call))),
        call if is_operand(call.callee) => Err(misplaced(call.callee)),
        call => Ok(Filter::Call(call)),
    }
}

fn test<'a>(expression: &Expression<'a>, terms: &mut Interner<'a, '_>) -> Checked<Test> {
    let unsupported = |message| Err(Diagnostic::unsupported(expression.span, message));
    match &expression.kind {
        ExpressionKind::And(operands) => flattened(operands, true, terms).map(Test::And),
        ExpressionKind::Or(operands) => flattened(operands, false, terms).map(Test::Or),
        ExpressionKind::Compare(left, comparison, right) => compare(left, *comparison, right, terms),
        ExpressionKind::In { is_negated: true, .. } => unsupported("Gravsearch has no NOT IN; use != and &&"),
        ExpressionKind::In { left, items, .. } => match &items[..] {
            [item] => compare(left, Comparison::Equal, item, terms),
            _ => unsupported("IN takes one item; join comparisons with ||"),
        },
        ExpressionKind::NotExists(_) => unsupported("NOT EXISTS needs a FILTER of its own"),
        ExpressionKind::Call(name, arguments) => match call(name, arguments, terms)? {
            call if call.callee.function == Function::Regex => Ok(regex(&call)),
            call => Err(misplaced(call.callee)),
        },
        ExpressionKind::Term(_) => unsupported("compare this with something"),
    }
}

/// The tests that `&&` or `||` joins, in which `a && (b && c)` counts as three.
fn flattened<'a>(operands: &[Expression<'a>], is_and: bool, terms: &mut Interner<'a, '_>) -> Checked<Vec<Test>> {
    let mut tests = Vec::with_capacity(operands.len());
    for operand in operands {
        match (test(operand, terms)?, is_and) {
            (Test::And(inner), true) | (Test::Or(inner), false) => tests.extend(inner),
            (test, _) => tests.push(test),
        }
    }
    Ok(tests)
}

fn compare<'a>(
    left: &Expression<'a>,
    comparison: Comparison,
    right: &Expression<'a>,
    terms: &mut Interner<'a, '_>,
) -> Checked<Test> {
    let (function, left) = match &left.kind {
        ExpressionKind::Call(name, arguments) => match call(name, arguments, terms)? {
            call if is_operand(call.callee) => (Some(call.callee), call.arguments[0]),
            _ => return Err(Diagnostic::invalid(name.span, "this is a test already, and is not compared")),
        },
        _ => match single_term(left, terms.prologue)? {
            token if token.kind == Kind::Variable => (None, terms.operand(token)?),
            token => {
                return Err(Diagnostic::invalid(token.span, "a comparison starts with a variable; swap its sides"));
            }
        },
    };
    let right = terms.operand(single_term(right, terms.prologue)?)?;
    Ok(Test::Compare(Compare { function, left, comparison, right }))
}

/// The token of an expression that has to be one term.
fn single_term<'e, 'a>(expression: &'e Expression<'a>, prologue: &Prologue<'a>) -> Checked<&'e Token<'a>> {
    if let ExpressionKind::Call(name, _) = &expression.kind {
        // That the function does not exist is the more useful thing to say.
        callee(name, prologue)?;
    }
    expression
        .term()
        .ok_or_else(|| Diagnostic::unsupported(expression.span, "only a variable or a constant can stand here"))
}

fn call<'a>(name: &Token<'a>, arguments: &[Expression<'a>], terms: &mut Interner<'a, '_>) -> Checked<Call> {
    let callee = callee(name, terms.prologue)?;
    let (parameters, example) = callee.function.signature();
    let mistake = |span: Span, what: &str| Diagnostic::invalid(span, format!("{what}; write {}{example}", name.text));
    let least = if callee.function == Function::Regex { 2 } else { parameters.len() };
    if !(least..=parameters.len()).contains(&arguments.len()) {
        return Err(mistake(callee.span, "the number of arguments is wrong"));
    }
    let argument = |(expression, &parameter)| {
        let term = terms.operand(single_term(expression, terms.prologue)?)?;
        mismatch(parameter, &terms.nodes[term.id].0).map_or(Ok(term), |what| Err(mistake(term.span, what)))
    };
    Ok(Call { callee, arguments: arguments.iter().zip(parameters).map(argument).collect::<Checked<_>>()? })
}

/// What `parameter` asks for, if `argument` is not that.
fn mismatch(parameter: Parameter, argument: &Node) -> Option<&'static str> {
    match (parameter, argument) {
        (Parameter::String, Node::Literal(literal)) if literal.datatype() == oxrdf::vocab::xsd::STRING => None,
        (Parameter::String, _) => Some("this has to be a plain text in quotes"),
        (Parameter::LinkEnd, Node::Literal(_)) => Some("this has to be a variable or the IRI of a resource"),
        (Parameter::LinkEnd, _) | (_, Node::Variable(_)) => None,
        _ => Some("this has to be a variable"),
    }
}

fn callee<'a>(name: &Token<'a>, prologue: &Prologue<'a>) -> Checked<Callee> {
    let known = match name.kind {
        Kind::Word if name.is("REGEX") => Some((Function::Regex, None)),
        Kind::Word if name.is("LANG") => Some((Function::Lang, None)),
        Kind::Iri | Kind::PrefixedName => knora_function(prologue.iri(name.text, name.span)?.as_str()),
        _ => None,
    };
    let (function, schema) = known.ok_or_else(|| unknown_function(name, prologue))?;
    Ok(Callee { function, schema, span: name.span })
}

fn unknown_function<'a>(&Token { text, span, kind }: &Token<'a>, prologue: &Prologue<'a>) -> Diagnostic {
    let mistake = Diagnostic::unsupported(span, format!("Gravsearch has no function {text}"));
    let (prefix, local) = text.split_at(text.find(':').map_or(0, |colon| colon + 1));
    let nearest = Nearest::among(local, Function::KNORA_NAMES.map(|name| (name, name)));
    let is_api = kind == Kind::PrefixedName
        && prologue.iri(prefix, span).is_ok_and(|iri| [simple::NAMESPACE, complex::NAMESPACE].contains(&iri.as_str()));
    if is_api && !nearest.found.is_empty() {
        return nearest.advise(mistake, |name| format!("{prefix}{name}"));
    }
    let known = Function::KNORA_NAMES.join(", ");
    Diagnostic { message: format!("{}; it has regex, lang, and in knora-api {known}", mistake.message), ..mistake }
}

fn knora_function(iri: &str) -> Option<(Function, Option<Schema>)> {
    let mut namespaces = [(simple::NAMESPACE, Schema::Simple), (complex::NAMESPACE, Schema::Complex)].into_iter();
    namespaces.find_map(|(namespace, schema)| Some((Function::of_knora(iri.strip_prefix(namespace)?)?, Some(schema))))
}

fn regex(call: &Call) -> Test {
    Test::Regex { text: call.arguments[0], pattern: call.arguments[1], flags: call.arguments.get(2).copied() }
}

/// Whether the function gives something to compare, rather than being a test itself.
fn is_operand(callee: Callee) -> bool {
    matches!(callee.function, Function::Lang | Function::ToSimpleDate)
}

fn misplaced(callee: Callee) -> Diagnostic {
    let message = if is_operand(callee) {
        "this function stands only on the left of a comparison"
    } else {
        "this function needs a FILTER of its own: write a second FILTER for &&, or a UNION for ||"
    };
    Diagnostic::invalid(callee.span, message)
}
