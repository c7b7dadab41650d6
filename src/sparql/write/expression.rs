//! Prints expressions, with brackets around every operand that is itself an operation.

use super::Writer;
use crate::sparql::{Aggregate, Expression};

impl Writer {
    pub(super) fn expression(&mut self, expression: &Expression) {
        match expression {
            Expression::Node(node) => self.node(node),
            Expression::And(operands) if operands.is_empty() => self.text("true"),
            Expression::Or(operands) if operands.is_empty() => self.text("false"),
            Expression::And(operands) => self.separated(operands, " && ", Self::condition),
            Expression::Or(operands) => self.separated(operands, " || ", Self::condition),
            Expression::Not(operand) => {
                self.text("!");
                self.operand(operand);
            }
            Expression::Compare(left, comparison, right) => self.binary(left, comparison.as_str(), right),
            Expression::Add(left, right) => self.binary(left, "+", right),
            Expression::Subtract(left, right) => self.binary(left, "-", right),
            Expression::In(needle, choices) => {
                self.operand(needle);
                self.call(" IN ", choices);
            }
            Expression::Call(function, arguments) => self.call(function, arguments),
            Expression::Cast(datatype, operand) => {
                self.iri(datatype);
                self.call("", std::slice::from_ref(operand));
            }
            Expression::Exists(patterns) => self.keyword_group("EXISTS ", patterns),
            Expression::NotExists(patterns) => self.keyword_group("NOT EXISTS ", patterns),
            Expression::Aggregate(aggregate, operand) => self.aggregate(*aggregate, operand),
        }
    }

    pub(super) fn call(&mut self, function: &str, arguments: &[Expression]) {
        self.text(function);
        self.list(arguments, ", ", Self::expression);
    }

    fn binary(&mut self, left: &Expression, operator: &str, right: &Expression) {
        self.operand(left);
        self.out.extend([" ", operator, " "]);
        self.operand(right);
    }

    /// An operand of `&&` or `||`, which bind more loosely than everything else.
    fn condition(&mut self, condition: &Expression) {
        match condition {
            Expression::And(_) | Expression::Or(_) => self.operand(condition),
            _ => self.expression(condition),
        }
    }

    fn operand(&mut self, operand: &Expression) {
        match operand {
            Expression::Node(_) | Expression::Call(..) | Expression::Cast(..) | Expression::Aggregate(..) => {
                self.expression(operand);
            }
            _ => self.call("", std::slice::from_ref(operand)),
        }
    }

    fn aggregate(&mut self, aggregate: Aggregate, operand: &Expression) {
        self.text(match aggregate {
            Aggregate::Count => "COUNT(",
            Aggregate::CountDistinct => "COUNT(DISTINCT ",
            Aggregate::Min => "MIN(",
            Aggregate::Max => "MAX(",
            Aggregate::ConcatDistinct(_) => "GROUP_CONCAT(DISTINCT ",
        });
        self.expression(operand);
        if let Aggregate::ConcatDistinct(separator) = aggregate {
            self.text("; SEPARATOR=");
            self.string(separator);
        }
        self.text(")");
    }
}
