//! Lowers the expressions of `spargebra`'s algebra into the filters of a block.

use spargebra::algebra::{self, Expression};

use super::lower::Lowering;
use super::screen::ARITHMETIC;
use super::stencil::operands;
use super::token::{Kind, Token};
use crate::gravsearch::diagnostic::{Checked, Diagnostic, Span};
use crate::gravsearch::language::nearest::Nearest;
use crate::gravsearch::language::tree::{Block, Call, Callee, Compare, Filter, Function, Parameter, Term, Test};
use crate::gravsearch::schema::Schema;
use crate::gravsearch::vocab::{complex, simple};
use crate::sparql::{Comparison, Node};

impl<'a> Lowering<'a, '_> {
    /// Adds the filters of one block, which arrive as `((marker && first) && marker) && second`.
    pub fn add_filters(&mut self, block: &mut Block, mut joined: &Expression) {
        let mut parts = Vec::new();
        while let Expression::And(earlier, last) = joined {
            parts.push(last.as_ref());
            joined = earlier;
        }
        parts.push(joined);
        while let (Some(marker), Some(expression)) = (parts.pop(), parts.pop()) {
            self.token(marker);
            block.filters.extend(self.attempt(|this| this.filter(expression)));
        }
    }

    fn filter(&mut self, expression: &Expression) -> Checked<Filter> {
        match expression {
            Expression::Not(negated) => match negated.as_ref() {
                Expression::Exists(pattern) => Ok(Filter::NotExists(self.block(pattern))),
                _ => self.test(expression).map(Filter::Test),
            },
            Expression::FunctionCall(name, arguments) => match self.call(name, arguments)? {
                call if call.callee.function == Function::Regex => Ok(Filter::Test(regex(&call))),
                call if is_operand(call.callee) => Err(misplaced(call.callee)),
                call => Ok(Filter::Call(call)),
            },
            _ => self.test(expression).map(Filter::Test),
        }
    }

    fn test(&mut self, expression: &Expression) -> Checked<Test> {
        match expression {
            Expression::And(..) => self.tests(operands(expression, split_and)).map(Test::And),
            Expression::Or(..) => self.tests(operands(expression, split_or)).map(Test::Or),
            Expression::Equal(left, right) => self.compare(left, Comparison::Equal, right),
            Expression::Less(left, right) => self.compare(left, Comparison::Less, right),
            Expression::LessOrEqual(left, right) => self.compare(left, Comparison::LessOrEqual, right),
            Expression::Greater(left, right) => self.compare(left, Comparison::Greater, right),
            Expression::GreaterOrEqual(left, right) => self.compare(left, Comparison::GreaterOrEqual, right),
            Expression::In(left, items) if items.len() == 1 => self.compare(left, Comparison::Equal, &items[0]),
            Expression::In(..) => {
                Err(Diagnostic::unsupported(self.next(&["IN"]), "IN takes one item; join comparisons with ||"))
            }
            Expression::Not(negated) => match negated.as_ref() {
                Expression::Equal(left, right) => self.compare(left, Comparison::NotEqual, right),
                Expression::Exists(_) => {
                    Err(Diagnostic::unsupported(self.next(&["NOT"]), "NOT EXISTS needs a FILTER of its own"))
                }
                _ => Err(Diagnostic::unsupported(self.next(&["NOT"]), "Gravsearch has no NOT IN; use != and &&")),
            },
            Expression::FunctionCall(name, arguments) => match self.call(name, arguments)? {
                call if call.callee.function == Function::Regex => Ok(regex(&call)),
                call => Err(misplaced(call.callee)),
            },
            _ => Err(Diagnostic::unsupported(self.single(expression)?.span, "compare this with something")),
        }
    }

    fn tests(&mut self, expressions: Vec<&Expression>) -> Checked<Vec<Test>> {
        expressions.into_iter().map(|expression| self.test(expression)).collect()
    }

    fn compare(&mut self, left: &Expression, comparison: Comparison, right: &Expression) -> Checked<Test> {
        let (function, left) = match left {
            Expression::FunctionCall(name, arguments) => match self.call(name, arguments)? {
                call if is_operand(call.callee) => (Some(call.callee), call.arguments[0]),
                call => {
                    return Err(Diagnostic::invalid(call.callee.span, "this is a test already, and is not compared"));
                }
            },
            _ => match self.single(left)? {
                token if token.kind == Kind::Variable => (None, self.operand(&token)?),
                token => {
                    return Err(Diagnostic::invalid(token.span, "a comparison starts with a variable; swap its sides"));
                }
            },
        };
        let right = self.single(right)?;
        Ok(Test::Compare(Compare { function, left, comparison, right: self.operand(&right)? }))
    }

    /// The token of an expression that has to be one term.
    fn single(&mut self, expression: &Expression) -> Checked<Token<'a>> {
        if let Some(token) = self.token(expression) {
            return Ok(token);
        }
        let message = "only a variable or a constant can stand here";
        Err(match expression {
            Expression::Subtract(_, signed) => {
                let span = self.token(signed.as_ref()).map_or_else(|| self.next(&["("]), |token| token.span);
                Diagnostic::unsupported(span, ARITHMETIC)
            }
            Expression::FunctionCall(name, _) => Diagnostic::unsupported(self.callee(name)?.span, message),
            _ => Diagnostic::unsupported(self.next(&["("]), message),
        })
    }

    fn call(&mut self, name: &algebra::Function, arguments: &[Expression]) -> Checked<Call> {
        let callee = self.callee(name)?;
        let (parameters, example) = callee.function.signature();
        let name = self.tokens[self.latest].text;
        let mistake = |span: Span, what: &str| Diagnostic::invalid(span, format!("{what}; write {name}{example}"));
        let least = if callee.function == Function::Regex { 2 } else { parameters.len() };
        if !(least..=parameters.len()).contains(&arguments.len()) {
            return Err(mistake(callee.span, "the number of arguments is wrong"));
        }
        let argument = |(expression, &parameter)| {
            let token = self.single(expression)?;
            let term = self.operand(&token)?;
            self.unmet(parameter, term).map_or(Ok(term), |what| Err(mistake(term.span, what)))
        };
        Ok(Call { callee, arguments: arguments.iter().zip(parameters).map(argument).collect::<Checked<_>>()? })
    }

    /// What `parameter` asks for, if `term` is not that.
    fn unmet(&self, parameter: Parameter, term: Term) -> Option<&'static str> {
        match (parameter, &self.terms.nodes[term.id].0) {
            (Parameter::String, Node::Literal(literal)) if literal.datatype() == oxrdf::vocab::xsd::STRING => None,
            (Parameter::String, _) => Some("this has to be a plain text in quotes"),
            (Parameter::LinkEnd, Node::Literal(_)) => Some("this has to be a variable or the IRI of a resource"),
            (Parameter::LinkEnd, _) | (_, Node::Variable(_)) => None,
            _ => Some("this has to be a variable"),
        }
    }

    fn callee(&mut self, name: &algebra::Function) -> Checked<Callee> {
        let token = match name {
            algebra::Function::Custom(iri) => self.token(iri),
            _ => None,
        };
        let Token { text, span, kind } = token.unwrap_or(self.tokens[self.latest]);
        let named = match kind {
            Kind::Word if text.eq_ignore_ascii_case("REGEX") => Some((Function::Regex, None)),
            Kind::Word if text.eq_ignore_ascii_case("LANG") => Some((Function::Lang, None)),
            Kind::Iri | Kind::PrefixedName => knora_function(self.terms.iri(text, span)?.as_str()),
            _ => None,
        };
        named.map(|(function, schema)| Callee { function, schema, span }).ok_or_else(|| {
            let mistake = Diagnostic::unsupported(span, format!("Gravsearch has no function {text}"));
            let (prefix, local) = text.split_at(text.find(':').map_or(0, |colon| colon + 1));
            let nearest = Nearest::among(local, Function::KNORA_NAMES.map(|name| (name, name)));
            let is_api = kind == Kind::PrefixedName
                && self
                    .terms
                    .iri(prefix, span)
                    .is_ok_and(|iri| [simple::NAMESPACE, complex::NAMESPACE].contains(&iri.as_str()));
            if is_api && !nearest.found.is_empty() {
                return nearest.advise(mistake, |name| format!("{prefix}{name}"));
            }
            let known = Function::KNORA_NAMES.join(", ");
            Diagnostic {
                message: format!("{}; it has regex, lang, and in knora-api {known}", mistake.message),
                ..mistake
            }
        })
    }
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

fn split_and(expression: &Expression) -> Option<(&Expression, &Expression)> {
    match expression {
        Expression::And(left, right) => Some((left, right)),
        _ => None,
    }
}

fn split_or(expression: &Expression) -> Option<(&Expression, &Expression)> {
    match expression {
        Expression::Or(left, right) => Some((left, right)),
        _ => None,
    }
}
