//! Says why something has its type.

use super::describe::{description, type_iri};
use super::{Conclusion, Rule};
use crate::gravsearch::analysis::check::NamedTree;
use crate::gravsearch::diagnostic::Span;
use crate::gravsearch::query::Type;
use crate::gravsearch::vocab::kb;

/// A conclusion in words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reason {
    /// A sentence such as "?day is a date, because herb:collectedOn points to one".
    pub message: String,
    /// The statement or condition that gave the type, written out in full.
    pub statement: String,
    /// Where it is. Of a statement that shares its subject with the one before it, this is only the rest.
    pub place: Span,
}

/// Why the term called `name` is what `conclusion` says.
pub fn reason(named: &NamedTree<'_>, name: &str, conclusion: &Conclusion) -> Reason {
    let cause = conclusion.cause.of(named.tree.text);
    let what = match &conclusion.of {
        Type::Resource(class) | Type::Standoff(class) if *class != kb::RESOURCE => {
            let class = named.tree.prefixes.spell(&type_iri(named, &conclusion.of));
            format!("{}an instance of {class}", if conclusion.is_property { "a property that points to " } else { "" })
        }
        _ => description(named, conclusion),
    };
    let because = match conclusion.rule {
        Rule::Annotation => ["it is annotated with ", cause, ""],
        Rule::Class => ["it is given the class ", cause, ""],
        Rule::ObjectType => ["its ontology says so", "", ""],
        Rule::SubjectType => ["it has the property ", cause, ""],
        Rule::Literal | Rule::Comparison | Rule::PropertyFilter => ["it is compared with ", cause, ""],
        Rule::Argument => [cause, " takes one", ""],
        Rule::ObjectOfProperty => [cause, " points to one", ""],
        Rule::PropertyOfObject => ["its object is ", cause, ""],
    };
    let (statement, place) = source(named, conclusion.place);
    Reason {
        message: [name, " is ", &what, ", because ", because[0], because[1], because[2]].concat(),
        statement,
        place,
    }
}

/// The statement or condition at `place`, and the part of the text that is its own.
fn source(named: &NamedTree<'_>, place: Span) -> (String, Span) {
    let text = named.tree.text;
    let Some(statement) = named.statements().find(|statement| statement.span() == place) else {
        let rest = text[place.end..].trim_start().strip_prefix(')').filter(|_| is_call(named, place));
        let place = Span { end: rest.map_or(place.end, |rest| text.len() - rest.len()), ..place };
        return (place.of(text).into(), place);
    };
    let [subject, predicate, object] = statement.terms().map(|term| term.span);
    let is_shared =
        |earlier: Span, later: Span| text.get(earlier.end..later.start).is_some_and(|gap| gap.contains([';', ',']));
    let own = match (is_shared(subject, predicate), is_shared(predicate, object)) {
        (_, true) => object,
        (true, false) => predicate.join(object),
        (false, false) => place,
    };
    ([subject, predicate, object].map(|span| span.of(text)).join(" "), own)
}

/// The place of a call ends with its last argument, before the parenthesis.
fn is_call(named: &NamedTree<'_>, place: Span) -> bool {
    named.blocks.iter().flat_map(|(block, _)| block.calls()).any(|call| call.callee.span.start == place.start)
}
