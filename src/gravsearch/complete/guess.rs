//! What each variable probably is, from the statements that bear on the cursor. Unlike type inference, this needs
//! no whole query, and reports no errors.

use hashbrown::HashMap;
use oxrdf::NamedNode;
use oxrdf::vocab::{rdf, rdfs};

use super::prefixes::Prefixes;
use super::scope::{Reach, Scope, Statement};
use super::vocabulary::{Vocabulary, is_top_class};
use crate::gravsearch::Model;
use crate::gravsearch::analysis::Language;
use crate::gravsearch::ontology::{ClassKind, Property, PropertyKind};
use crate::gravsearch::syntax::ast::Clause;
use crate::gravsearch::value_type::ValueType;
use crate::gravsearch::vocab::{XSD_NAMESPACE, complex, kb};

/// As much of a type as decides where a variable fits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Category {
    #[default]
    Unknown,
    Property,
    Resource,
    Tag,
    ListNode,
    /// A Knora value.
    Value(ValueType),
    /// A literal, like the content of such a value.
    Literal(ValueType),
}

/// What is known of one term.
#[derive(Clone, Debug, Default)]
pub struct Guess<'a> {
    pub category: Category,
    /// The stored IRIs of the classes that it is stated to have, or has to have.
    certain: Vec<&'a NamedNode>,
    /// Those of which it probably has one.
    likely: Vec<&'a NamedNode>,
    /// Whether a filter at the cursor can use it.
    pub is_in_scope: bool,
    /// Whether WHERE states it outside any `UNION`, `MINUS` and `NOT EXISTS`.
    pub is_everywhere: bool,
}

impl<'a> Guess<'a> {
    /// Its classes, without those that every resource has.
    pub fn classes(&self) -> &[&'a NamedNode] {
        if self.certain.is_empty() { &self.likely } else { &self.certain }
    }

    fn learn(&mut self, category: Category, classes: &[&'a NamedNode], is_certain: bool) {
        if self.category == Category::Unknown {
            self.category = category;
        }
        let known = if is_certain { &mut self.certain } else { &mut self.likely };
        for class in classes {
            if !is_top_class(class) && !known.contains(class) {
                known.push(class);
            }
        }
    }
}

pub struct Guesses<'a, 'q> {
    language: &'a Language,
    /// Each subject, object and variable, in the order of first appearance.
    terms: Vec<(&'q str, Guess<'a>)>,
    positions: HashMap<&'q str, usize>,
    nothing: Guess<'a>,
}

impl<'a, 'q> Guesses<'a, 'q> {
    pub fn new(language: &'a Language, scope: &Scope<'q>, prefixes: &Prefixes<'_>, names: &'a Vocabulary) -> Self {
        let mut this = Self { language, terms: Vec::new(), positions: HashMap::new(), nothing: Guess::default() };
        for statement in &scope.statements {
            let Reach { bears_on_cursor, is_in_scope, is_everywhere } = statement.reach;
            let is_matched = statement.clause == Clause::Where;
            for term in [statement.subject, statement.verb, statement.object] {
                if is_variable(term) {
                    let guess = this.of_mut(term);
                    guess.is_in_scope |= is_matched && is_in_scope;
                    guess.is_everywhere |= is_matched && is_everywhere;
                }
            }
            if bears_on_cursor {
                this.learn_from(statement, prefixes, names);
            }
        }
        this
    }

    pub fn of(&self, term: &str) -> &Guess<'a> {
        self.positions.get(key(term)).map_or(&self.nothing, |&at| &self.terms[at].1)
    }

    pub fn variables(&self) -> impl Iterator<Item = (&'q str, &Guess<'a>)> {
        self.terms.iter().filter(|(term, _)| is_variable(term)).map(|(term, guess)| (*term, guess))
    }

    /// What the objects of a property are.
    pub fn object_of(&self, property: &NamedNode) -> Guess<'a> {
        let mut guess = Guess::default();
        for property in self.declarations(property) {
            let certain: Vec<_> = property.object_constraint.iter().chain(&property.ranges).collect();
            let likely: Vec<_> = property.likely_ranges.iter().collect();
            guess.learn(self.category_of_all(&certain), &certain, true);
            guess.learn(self.category_of_all(&likely), &likely, false);
        }
        guess
    }

    fn of_mut(&mut self, term: &'q str) -> &mut Guess<'a> {
        let at = *self.positions.entry(key(term)).or_insert(self.terms.len());
        if at == self.terms.len() {
            self.terms.push((term, Guess::default()));
        }
        &mut self.terms[at].1
    }

    fn learn_from(&mut self, statement: &Statement<'q>, prefixes: &Prefixes<'_>, names: &'a Vocabulary) {
        let Statement { subject, verb, object, .. } = *statement;
        if is_variable(verb) {
            self.of_mut(verb).category = Category::Property;
        }
        let Some(verb) = prefixes.expand(verb) else { return };
        if verb == rdf::TYPE.as_str() {
            let Some(class) = prefixes.expand(object) else { return };
            match names.get(&class) {
                Some(class) => self.learn(subject, &[&class.stored], true),
                None => self.annotate(subject, &class),
            }
        } else if verb == rdfs::LABEL.as_str() {
            self.of_mut(object).learn(Category::Literal(ValueType::Text), &[], true);
        } else if verb.strip_prefix(prefixes.api) == Some("isMainResource") {
            self.of_mut(subject).learn(Category::Resource, &[], true);
        } else if let Some(entry) = names.get(&verb) {
            for property in self.declarations(&entry.stored) {
                if property.kind != PropertyKind::Other {
                    self.of_mut(subject).learn(Category::Resource, &[], true);
                }
                self.learn(subject, &Vec::from_iter(property.subject_constraint.iter().chain(&property.domains)), true);
                self.learn(subject, &Vec::from_iter(&property.likely_domains), false);
            }
            let Guess { category, certain, likely, .. } = self.object_of(&entry.stored);
            self.of_mut(object).learn(category, &certain, true);
            self.of_mut(object).learn(category, &likely, false);
        }
    }

    fn learn(&mut self, term: &'q str, classes: &[&'a NamedNode], is_certain: bool) {
        let category = self.category_of_all(classes);
        self.of_mut(term).learn(category, classes, is_certain);
    }

    /// `term a class`, where the class is a datatype, a value class, or in no ontology.
    fn annotate(&mut self, term: &'q str, class: &str) {
        let value = class.strip_prefix(complex::NAMESPACE).map(|local| [kb::NAMESPACE, local].concat());
        let stored = value.and_then(|iri| self.language.ontology.classes.ancestors(&iri).first().copied());
        match (stored, ValueType::of_datatype(class)) {
            (Some(stored), _) => self.learn(term, &[stored], true),
            (_, Some(kind)) if self.language.model == Model::Knora => {
                self.of_mut(term).learn(Category::Value(kind), &[], true)
            }
            _ => {
                let category = self.category_of(class);
                self.of_mut(term).learn(category, &[], true);
            }
        }
    }

    /// A property, and in plain RDF those above it, whose domains and ranges hold for it too.
    fn declarations(&self, property: &NamedNode) -> Vec<&'a Property> {
        let properties = &self.language.ontology.properties;
        match self.language.model {
            Model::Knora => Vec::from_iter(properties.get(property.as_str())),
            Model::Rdf => {
                let ancestors = properties.ancestors(property.as_str());
                ancestors.into_iter().filter_map(|iri| properties.get(iri.as_str())).collect()
            }
        }
    }

    fn category_of_all(&self, classes: &[&NamedNode]) -> Category {
        let categories = classes.iter().map(|class| self.category_of(class.as_str()));
        categories.reduce(|one, other| if one == other { one } else { Category::Unknown }).unwrap_or_default()
    }

    fn category_of(&self, class: &str) -> Category {
        let datatype = class.strip_prefix(XSD_NAMESPACE).or_else(|| Some(class.split_once("://schema.org/")?.1));
        let literal = match datatype {
            Some("date" | "dateTime" | "gYear" | "gYearMonth" | "Date" | "DateTime") => Some(ValueType::Date),
            Some("int" | "long" | "double" | "float" | "Number" | "Integer" | "Float") => Some(ValueType::Decimal),
            Some("Text" | "URL") => Some(ValueType::Text),
            Some("Boolean") => Some(ValueType::Boolean),
            _ if class == rdf::LANG_STRING.as_str() => Some(ValueType::Text),
            _ => ValueType::of_datatype(class),
        };
        if let Some(category) =
            literal.map(Category::Literal).or_else(|| ValueType::of_class(class).map(Category::Value))
        {
            return category;
        }
        let says_nothing =
            class.starts_with(XSD_NAMESPACE) || [rdfs::LITERAL, rdfs::RESOURCE].iter().any(|it| *it == class);
        match self.language.ontology.classes.get(class).map(|class| class.kind) {
            Some(ClassKind::Resource) => Category::Resource,
            Some(ClassKind::Standoff) => Category::Tag,
            _ if class == kb::LIST_NODE.as_str() => Category::ListNode,
            _ if self.language.model == Model::Rdf && !says_nothing => Category::Resource,
            _ => Category::Unknown,
        }
    }
}

pub fn is_variable(term: &str) -> bool {
    term.starts_with(['?', '$'])
}

/// `?x` and `$x` are one variable.
fn key(term: &str) -> &str {
    term.strip_prefix(['?', '$']).unwrap_or(term)
}
