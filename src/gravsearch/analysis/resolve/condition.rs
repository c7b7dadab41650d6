//! Decides what each filter tests, by the types of its variables.

use oxrdf::Literal;
use oxrdf::vocab::{rdf, xsd};

use super::resolver::Resolver;
use crate::gravsearch::analysis::check::{Keyword, Meaning};
use crate::gravsearch::analysis::tree::{Call, Compare, Function, Term, Test};
use crate::gravsearch::diagnostic::{Checked, Diagnostic};
use crate::gravsearch::query::{Condition, Filter, Operand, Type};
use crate::gravsearch::schema::Schema;
use crate::gravsearch::text::TextQuery;
use crate::gravsearch::value_type::ValueType;
use crate::gravsearch::vocab::simple;
use crate::sparql::{Comparison, Node};

const EQUALITY: &[Comparison] = &[Comparison::Equal, Comparison::NotEqual];

impl Resolver<'_> {
    pub(super) fn call(&self, call: &Call) -> Checked<Filter> {
        let argument = |position: usize| call.arguments[position];
        let variable = |position| self.variable(argument(position));
        let terms = |position| TextQuery::new(self.string(argument(position))?, argument(position).span);
        Ok(match call.callee.function {
            Function::MatchText => match self.labelled_resource(argument(0)) {
                Some(resource) => Filter::MatchLabel { resource: self.variable(resource)?, terms: terms(1)? },
                None => Filter::MatchText { text: variable(0)?, terms: terms(1)? },
            },
            Function::MatchLabel => Filter::MatchLabel { resource: variable(0)?, terms: terms(1)? },
            Function::MatchFulltext => Filter::MatchFulltext { resource: variable(0)?, terms: terms(1)? },
            Function::MatchTextInStandoff => {
                let terms = TextQuery::with_excerpt(self.string(argument(2))?, argument(2).span)?;
                Filter::MatchTextInStandoff { text: variable(0)?, tag: variable(1)?, terms }
            }
            _ => Filter::StandoffLink {
                source: self.stored(argument(0)),
                tag: variable(1)?,
                target: self.stored(argument(2)),
            },
        })
    }

    /// The Knora resource whose label `text` is. The text index has labels under their resources.
    fn labelled_resource(&self, text: Term) -> Option<Term> {
        self.subject_of(text, |property| self.named.is_knora() && self.named.is(property, Keyword::Label))
    }

    /// The subject of a statement that has `object`, and a property that `fits`.
    fn subject_of(&self, object: Term, fits: impl Fn(Term) -> bool) -> Option<Term> {
        let mut statements = self.named.statements();
        statements
            .find(|statement| statement.object.id == object.id && fits(statement.predicate))
            .map(|found| found.subject)
    }

    fn string(&self, term: Term) -> Checked<String> {
        let string = self.named.literal(term).filter(|literal| literal.datatype() == xsd::STRING);
        string
            .map(|literal| literal.value().into())
            .ok_or_else(|| self.named.mistake(term, "has to be a text in quotes"))
    }

    pub(super) fn condition(&self, test: &Test) -> Checked<Condition> {
        let all = |tests: &[Test]| tests.iter().map(|test| self.condition(test)).collect::<Checked<_>>();
        match test {
            Test::And(tests) => all(tests).map(Condition::And),
            Test::Or(tests) => all(tests).map(Condition::Or),
            Test::Regex { text, pattern, flags } => Ok(Condition::Regex {
                text: self.text(*text, "but regex searches a text")?,
                pattern: self.string(*pattern)?,
                flags: flags.map(|flags| self.regex_flags(flags)).transpose()?,
            }),
            Test::Compare(compare) => match compare.function.map(|callee| callee.function) {
                Some(Function::Lang) => self.language(compare),
                Some(_) => self.simple_date(compare),
                None if self.named.is_knora() => self.knora_comparison(compare),
                None => self.plain_rdf_comparison(compare),
            },
        }
    }

    fn regex_flags(&self, term: Term) -> Checked<String> {
        let flags = self.string(term)?;
        if flags.chars().all(|flag| "smixq".contains(flag)) {
            return Ok(flags);
        }
        Err(self.named.mistake(term, "are not flags of regex; those are i, s, m, x and q"))
    }

    /// The text that the variable `term` stands for.
    fn text(&self, term: Term, but: &str) -> Checked<Operand> {
        let variable = self.variable(term)?;
        match (self.value_type(term), self.types.instance(term)) {
            _ if self.is_label[term.id] || !self.named.is_knora() => Ok(Operand::Term(variable)),
            (Some(ValueType::Text), _) => Ok(Operand::Content(variable, ValueType::Text)),
            (None, Some(Type::Literal(_))) => Ok(Operand::Term(variable)),
            _ => Err(self.mistyped(term, but)),
        }
    }

    fn language(&self, compare: &Compare) -> Checked<Condition> {
        let text = self.text(compare.left, "but only a text has a language")?;
        self.require_operator(compare, EQUALITY, "a language")?;
        Ok(Condition::Language { text, comparison: compare.comparison, language: self.string(compare.right)? })
    }

    fn simple_date(&self, compare: &Compare) -> Checked<Condition> {
        match self.types.instance(compare.left) {
            Some(Type::Value(ValueType::Date) | Type::Standoff(_)) => self.date(compare),
            _ => Err(self.mistyped(compare.left, "but toSimpleDate takes a date value or a standoff tag")),
        }
    }

    fn date(&self, compare: &Compare) -> Checked<Condition> {
        let Some(literal) = self.named.literal(compare.right).filter(|literal| literal.datatype() == simple::DATE)
        else {
            return Err(self
                .named
                .mistake(compare.right, &format!("has to be a literal of the type {}", simple::DATE)));
        };
        let range = literal.value().parse();
        let range = range.map_err(|error: crate::Error| Diagnostic::invalid(compare.right.span, error.message()))?;
        Ok(Condition::Date { date: self.variable(compare.left)?, comparison: compare.comparison, range })
    }

    fn plain_rdf_comparison(&self, compare: &Compare) -> Checked<Condition> {
        let is_property = self.named.statements().any(|statement| statement.predicate.id == compare.left.id);
        match self.named.node(compare.right) {
            Node::Literal(literal) if literal.datatype() == simple::DATE => self.date(compare),
            Node::Iri(iri) if is_property && compare.comparison == Comparison::Equal => {
                Ok(Condition::Property { property: self.variable(compare.left)?, iri: iri.clone() })
            }
            _ => self.term_comparison(compare),
        }
    }

    fn knora_comparison(&self, compare: &Compare) -> Checked<Condition> {
        let Compare { left, right, .. } = *compare;
        let is_property = self.types.get(left).is_some_and(|conclusion| conclusion.is_property);
        let is_simple_value = |term: Term| self.value_type(term).is_some() && self.named.schema == Schema::Simple;
        if let (Some(kind), Some(literal)) = (self.value_type(left), self.named.literal(right)) {
            return self.value_comparison(compare, kind, literal);
        }
        match (self.types.instance(left), self.named.meaning(right), self.named.node(right)) {
            (_, Meaning::Property(_), Node::Iri(iri)) if is_property => {
                self.require_operator(compare, &[Comparison::Equal], "a property")?;
                Ok(Condition::Property { property: self.variable(left)?, iri: iri.clone() })
            }
            _ if is_property => Err(self.mistyped(left, "and can only be compared with the IRI of a property")),
            (_, Meaning::Property(_), _) => Err(self.mistyped(left, "but is compared with a property")),
            (Some(Type::Resource(_)), Meaning::Data, _) => self.term_comparison(compare),
            (_, Meaning::Data, _) => Err(self.mistyped(left, "but is compared with a resource")),
            (_, Meaning::Variable, _) if is_simple_value(left) || is_simple_value(right) => {
                Err(Diagnostic::invalid(compare.span(), "two values can be compared only in the complex schema"))
            }
            (Some(Type::Value(_)), Meaning::Literal, _) => {
                self.require_operator(compare, EQUALITY, "a label").and(self.term_comparison(compare))
            }
            (_, _, Node::Literal(literal)) if literal.datatype() == rdf::LANG_STRING => {
                match self.subject_of(left, |property| self.is_value_string(property)) {
                    Some(value) => self.tagged_text(compare, value, literal),
                    None => self.term_comparison(compare),
                }
            }
            _ => self.term_comparison(compare),
        }
    }

    fn term_comparison(&self, compare: &Compare) -> Checked<Condition> {
        let left = Operand::Term(self.variable(compare.left)?);
        Ok(Condition::Compare { left, comparison: compare.comparison, right: self.stored(compare.right) })
    }

    /// The content of a value against a literal.
    fn value_comparison(&self, compare: &Compare, kind: ValueType, literal: &Literal) -> Checked<Condition> {
        let value = self.variable(compare.left)?;
        let untyped = || Literal::from(literal.value());
        let right = match kind {
            ValueType::Date => return self.date(compare),
            ValueType::List => {
                self.require_operator(compare, &[Comparison::Equal], kind.noun())?;
                return Ok(Condition::ListLabel { value, label: untyped() });
            }
            ValueType::Text if literal.language().is_some() => return self.tagged_text(compare, compare.left, literal),
            ValueType::Integer | ValueType::Decimal | ValueType::Time => self.stored(compare.right),
            ValueType::Text | ValueType::Boolean | ValueType::Uri => {
                self.require_operator(compare, EQUALITY, kind.noun()).map(|()| self.stored(compare.right))?
            }
            ValueType::Color | ValueType::Geoname => {
                self.require_operator(compare, EQUALITY, kind.noun()).map(|()| untyped().into())?
            }
            ValueType::Geometry | ValueType::Interval | ValueType::File | ValueType::RegionPreview => {
                return Err(Diagnostic::unsupported(compare.span(), format!("{} cannot be compared", kind.noun())));
            }
        };
        Ok(Condition::Compare { left: Operand::Content(value, kind), comparison: compare.comparison, right })
    }

    /// `?text = "fern"@en` tests both the string and the language of the text value.
    fn tagged_text(&self, compare: &Compare, value: Term, literal: &Literal) -> Checked<Condition> {
        self.require_operator(compare, EQUALITY, "a text with a language")?;
        let (text, comparison) = (Operand::Content(self.variable(value)?, ValueType::Text), compare.comparison);
        let both = vec![
            Condition::Compare { left: text.clone(), comparison, right: Literal::from(literal.value()).into() },
            Condition::Language { text, comparison, language: literal.language().unwrap_or_default().into() },
        ];
        Ok(if comparison == Comparison::Equal { Condition::And(both) } else { Condition::Or(both) })
    }

    fn require_operator(&self, compare: &Compare, allowed: &[Comparison], what: &str) -> Checked<()> {
        if allowed.contains(&compare.comparison) {
            return Ok(());
        }
        let allowed = allowed.iter().map(|comparison| comparison.as_str()).collect::<Vec<_>>().join(" or ");
        let used = compare.comparison.as_str();
        Err(Diagnostic::invalid(compare.span(), format!("{what} can be compared with {allowed}, but not with {used}")))
    }
}
