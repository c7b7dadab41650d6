//! Keeps lexical forms in expressions. `spareval` turns a literal into its value before any function sees it, so that
//! `STR(01)` would be `"1"`. Where that shows, the argument is swapped for a proxy that it leaves alone.

use oxrdf::Variable;
use spargebra::algebra::{Expression, Function};

use super::super::relation::Relation;
use super::chains;

/// Replaces a variable with one that is bound to what the relation gives for it.
type Swap<'a> = &'a mut dyn FnMut(&mut Variable, Relation);

/// Rewrites the whole expression of a `BIND` or a `FILTER`.
pub fn rewrite(expression: &mut Expression, swap: Swap<'_>) {
    #[cfg(feature = "rdf-12")]
    build_triple(expression, swap);
    chains::walk(expression, |part| {
        #[cfg(feature = "rdf-12")]
        keep_triple_terms(part, swap);
        let (relation, arguments) = match part {
            Expression::FunctionCall(Function::Str, arguments) => (Relation::SameText, arguments),
            Expression::FunctionCall(Function::Datatype, arguments) => (Relation::SameDatatype, arguments),
            _ => return,
        };
        if let [Expression::Variable(argument)] = &mut arguments[..] {
            swap(argument, relation);
        }
    });
}

#[cfg(feature = "rdf-12")]
fn keep_triple_terms(part: &mut Expression, swap: Swap<'_>) {
    take_object(part, swap);
    match part {
        Expression::FunctionCall(Function::Str | Function::Datatype, arguments) => {
            arguments.iter_mut().for_each(|argument| take_object(argument, swap));
        }
        Expression::SameTerm(one, other) => {
            take_object(one, swap);
            take_object(other, swap);
            if let (Expression::Variable(_), term) | (term, Expression::Variable(_)) = (&mut **one, &mut **other) {
                build_triple(term, swap);
            }
        }
        _ => {}
    }
}

/// `OBJECT(?t)` → `?x`, with `?t object ?x`.
#[cfg(feature = "rdf-12")]
fn take_object(expression: &mut Expression, swap: Swap<'_>) {
    let Expression::FunctionCall(Function::Object, arguments) = expression else { return };
    let [argument] = &mut arguments[..] else { return };
    take_object(argument, swap);
    if let Expression::Variable(variable) = argument {
        swap(variable, Relation::Object);
        *expression = variable.clone().into();
    }
}

/// Masks the literal in a call of `TRIPLE`. The result must go straight to the view, which unmasks it.
#[cfg(feature = "rdf-12")]
fn build_triple(expression: &mut Expression, swap: Swap<'_>) {
    let Expression::FunctionCall(Function::Triple, arguments) = expression else { return };
    let [_, _, object] = &mut arguments[..] else { return };
    take_object(object, swap);
    match object {
        Expression::Literal(literal) => super::super::mask::mask(literal),
        Expression::Variable(variable) => swap(variable, Relation::Masked),
        inner => build_triple(inner, swap),
    }
}
