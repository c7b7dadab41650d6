//! The candidates in `FILTER`, `BIND` and `ORDER BY`.

use super::CompletionKind;
use super::context::Context;
use super::guess::{Category, Guess};
use super::offers::{Offers, Rank};
use crate::gravsearch::analysis::tree::{Function, Parameter};
use crate::gravsearch::schema::Schema;
use crate::gravsearch::value_type::ValueType;

/// Each function, its name, and what it does.
const FUNCTIONS: [(Function, &str, &str); 8] = [
    (Function::Regex, "regex", "The text matches the pattern. The flags may be left out."),
    (Function::Lang, "lang", "The language of the text."),
    (Function::ToSimpleDate, "toSimpleDate", "A date value or date tag, to compare with a date literal."),
    (Function::MatchText, "matchText", "The text has these words."),
    (Function::MatchLabel, "matchLabel", "The label of the resource has these words."),
    (Function::MatchFulltext, "matchFulltext", "The label or a value of the resource has these words."),
    (Function::MatchTextInStandoff, "matchTextInStandoff", "The part of the text that the tag covers has these words."),
    (Function::StandoffLink, "standoffLink", "The tag links the source to the target."),
];

impl<'a> Context<'a, '_> {
    /// After `FILTER`, with no bracket.
    pub(super) fn constraints(&self, offers: &mut Offers<'a, '_>) {
        self.functions(offers, |function| !matches!(function, Function::Lang | Function::ToSimpleDate));
        offers.keywords(&["NOT EXISTS"], 2);
    }

    /// Where a condition starts. Most functions need a filter of their own.
    pub(super) fn operands(&self, offers: &mut Offers<'a, '_>, is_first: bool) {
        for (name, guess) in self.in_scope() {
            offers.variable(name, guess, Rank::from(guess.category == Category::Resource));
        }
        let combines = |function| matches!(function, Function::Regex | Function::Lang | Function::ToSimpleDate);
        self.functions(offers, |function| is_first || combines(function));
    }

    pub(super) fn arguments(&self, offers: &mut Offers<'a, '_>, name: &str, position: usize) {
        let function = match self.prefixes.in_api(name) {
            Some(local) => Function::of_knora(&local),
            None => FUNCTIONS.iter().find(|known| known.1.eq_ignore_ascii_case(name)).map(|known| known.0),
        };
        for (name, guess) in self.in_scope() {
            if function.is_none_or(|function| self.takes(function, position, guess.category)) {
                offers.variable(name, guess, Rank::from(guess.category == Category::Unknown));
            }
        }
    }

    /// On the right of a comparison.
    pub(super) fn compared(&self, offers: &mut Offers<'a, '_>, left: &str) {
        let wanted = self.guesses.of(left);
        match wanted.category {
            Category::Property => {
                let statement = self.scope.statements.iter().find(|statement| statement.verb == left);
                let subject = self.guesses.of(statement.map_or("", |statement| statement.subject));
                return self.properties_of(offers, subject);
            }
            Category::Value(ValueType::Boolean) if self.schema == Schema::Simple => {
                offers.keywords(&["true", "false"], 0)
            }
            Category::Literal(ValueType::Boolean) => offers.keywords(&["true", "false"], 0),
            _ => {}
        }
        // What a function gives, and a value of the simple schema, are compared only with literals.
        if left.is_empty() || matches!(wanted.category, Category::Value(_)) && self.schema == Schema::Simple {
            return;
        }
        for (name, guess) in self.in_scope().filter(|(name, guess)| *name != left && self.can_be(guess, wanted)) {
            offers.variable(name, guess, 1 + Rank::from(guess.category != wanted.category));
        }
    }

    /// After the `AS` of `BIND`.
    pub(super) fn bound(&self, offers: &mut Offers<'a, '_>) {
        let resources =
            self.guesses.variables().filter(|(_, it)| matches!(it.category, Category::Resource | Category::Unknown));
        resources.for_each(|(name, guess)| offers.variable(name, guess, 0));
    }

    pub(super) fn sort_keys(&self, offers: &mut Offers<'a, '_>, is_bracketed: bool) {
        use ValueType::{File, Geometry, Interval, List, RegionPreview};
        for (name, guess) in self.guesses.variables().filter(|(_, guess)| guess.is_everywhere) {
            match guess.category {
                Category::Value(List | Interval | Geometry | File | RegionPreview) => {}
                Category::Value(_) | Category::Literal(_) => offers.variable(name, guess, 0),
                Category::Unknown => offers.variable(name, guess, 1),
                _ => {}
            }
        }
        if !is_bracketed {
            offers.keywords(&["ASC", "DESC", "OFFSET"], 2);
        }
    }

    fn in_scope(&self) -> impl Iterator<Item = (&str, &Guess<'a>)> {
        self.guesses.variables().filter(|(_, guess)| guess.is_in_scope)
    }

    /// The functions of the query's schema, first those for which there is a variable.
    fn functions(&self, offers: &mut Offers<'a, '_>, is_allowed: impl Fn(Function) -> bool) {
        for (function, name, documentation) in FUNCTIONS {
            if !is_allowed(function) || function.only_in().is_some_and(|schema| schema != self.schema) {
                continue;
            }
            let has_argument = self.in_scope().any(|(_, guess)| self.takes(function, 0, guess.category));
            let (notes, rank) = ([Some(function.signature().1), Some(documentation)], if has_argument { 2 } else { 3 });
            match function {
                Function::Regex | Function::Lang => offers.word(name, CompletionKind::Function, notes, rank),
                _ => offers.iri(&self.api(name), CompletionKind::Function, notes, rank),
            }
        }
    }

    fn takes(&self, function: Function, position: usize, category: Category) -> bool {
        let is_text = |is_value_meant: bool| match category {
            Category::Value(ValueType::Text) => is_value_meant || self.schema == Schema::Simple,
            Category::Literal(ValueType::Text) => !is_value_meant || !self.is_knora(),
            _ => false,
        };
        match function.signature().0.get(position) {
            None | Some(Parameter::String) => false,
            _ if category == Category::Unknown => true,
            Some(Parameter::Variable) if function == Function::ToSimpleDate => {
                matches!(category, Category::Value(ValueType::Date) | Category::Tag)
            }
            Some(Parameter::Variable) => is_text(false),
            Some(Parameter::Text) => is_text(true),
            Some(Parameter::Resource | Parameter::LinkEnd) => category == Category::Resource,
            Some(Parameter::Tag) => category == Category::Tag,
        }
    }
}
