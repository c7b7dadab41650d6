//! The candidates for the subject, the property and the object of a statement.

use oxrdf::NamedNode;
use oxrdf::vocab::{rdf, rdfs};

use super::CompletionKind::{Class, Datatype, Keyword, Property};
use super::context::Context;
use super::guess::{Category, Guess, is_variable};
use super::iri::split_iri;
use super::offers::{Offers, Rank};
use super::vocabulary::{Attachment, Entry, is_top_class};
use crate::gravsearch::ontology::{ClassKind, PropertyKind};
use crate::gravsearch::schema::Schema;
use crate::gravsearch::syntax::ast::{Clause, ELEMENT_KEYWORDS};
use crate::gravsearch::value_type::ValueType;
use crate::gravsearch::vocab::{XSD_NAMESPACE, kb, simple};

/// The ranks of properties. Those of a class are one worse for each step up to the class that has them.
const STATED: Rank = 1;
const BY_CARDINALITY: Rank = 2;
const BY_DOMAIN: Rank = 60;
const OF_ANYTHING: Rank = 120;
const POSSIBLE: Rank = 121;
const FARTHEST: usize = 50;

impl<'a> Context<'a, '_> {
    pub(super) fn subjects(&self, offers: &mut Offers<'a, '_>, follows_block: bool) {
        for (name, guess) in self.guesses.variables() {
            let has_properties = match guess.category {
                Category::Literal(_) | Category::Property => false,
                Category::Value(_) => self.schema == Schema::Complex && !self.is_in_construct(),
                _ => true,
            };
            if has_properties {
                offers.variable(name, guess, Rank::from(guess.category != Category::Resource));
            }
        }
        if !self.is_in_construct() {
            offers.keywords(if follows_block { &["UNION"] } else { &[] }, 2);
            offers.keywords(&ELEMENT_KEYWORDS, 2);
            offers.iri(&self.api("GravsearchOptions"), Keyword, [Some("the options of the query"), None], 3);
        }
    }

    pub(super) fn verbs(&self, offers: &mut Offers<'a, '_>, subject: &str, is_inverse: bool) {
        let guess = self.guesses.of(subject);
        if self.prefixes.in_api(subject).is_some_and(|local| local == "GravsearchOptions") {
            return offers.iri(
                &self.api("useInference"),
                Property,
                [Some("match subclasses and subproperties"), None],
                0,
            );
        }
        if is_inverse {
            let leads_here = |entry: &&Entry| self.can_be(guess, &self.guesses.object_of(&entry.stored));
            let properties = self.vocabulary.properties().iter();
            return properties.filter(leads_here).for_each(|entry| offers.entry(entry, Property, 0));
        }
        if self.is_in_construct() {
            self.construct_verbs(offers, subject);
        } else {
            offers.keywords(&["a"], if guess.classes().is_empty() { STATED } else { OF_ANYTHING });
            if !is_variable(subject) && self.is_property(subject) {
                return offers.iri(&self.api("objectType"), Property, [Some("the type of its objects"), None], 0);
            }
        }
        self.properties_of(offers, guess);
        let has_label = matches!(guess.category, Category::Unknown | Category::Resource | Category::ListNode);
        if has_label && !(self.is_knora() && self.is_in_construct()) {
            offers.iri(rdfs::LABEL.as_str(), Property, [Some("label"), None], OF_ANYTHING);
        }
        if !self.is_knora() {
            offers.iri(rdfs::COMMENT.as_str(), Property, [Some("comment"), None], POSSIBLE);
            let verbs = self.scope.statements.iter().filter_map(|statement| self.prefixes.expand(statement.verb));
            for iri in verbs.filter(|iri| self.is_only_in_query(iri) && iri != rdf::TYPE.as_str()) {
                offers.iri(&iri, Property, [None, None], OF_ANYTHING);
            }
        }
    }

    pub(super) fn objects(&self, offers: &mut Offers<'a, '_>, subject: &str, verb: &str) {
        let iri = self.prefixes.expand(verb).unwrap_or_default();
        match iri.strip_prefix(self.prefixes.api) {
            Some("isMainResource") => return offers.keywords(&["true"], 0),
            Some("useInference") => return offers.keywords(&["false", "true"], 0),
            Some("objectType") => {
                offers.iri(&self.api("Resource"), Class, [None, None], 0);
                return self.value_types(offers, 0);
            }
            _ if iri == rdf::TYPE.as_str() => return self.classes(offers, self.guesses.of(subject)),
            _ => {}
        }
        let wanted = self.vocabulary.get(&iri).map(|entry| self.guesses.object_of(&entry.stored)).unwrap_or_default();
        let stated = Vec::from_iter(self.scope.statements.iter().filter(|it| it.subject == subject && it.verb == verb));
        for (name, guess) in self.guesses.variables().filter(|(_, guess)| self.can_be(guess, &wanted)) {
            let is_stated = stated.iter().any(|it| it.object == name);
            offers.variable(name, guess, if is_stated { 0 } else { 2 + Rank::from(name == subject) });
        }
        let fresh = split_iri(&iri).map(|(_, local)| variable_for(local));
        if let Some(fresh) = fresh.filter(|fresh| self.guesses.variables().all(|(name, _)| name != fresh)) {
            offers.variable(&fresh, &wanted, 1);
        }
    }

    /// What can follow `^^`.
    pub(super) fn datatypes(&self, offers: &mut Offers<'a, '_>, rank: Rank) {
        offers.iri(simple::DATE.as_str(), Datatype, [Some("a date in any calendar"), None], rank);
        let own: &[_] = if self.is_knora() { &["dateTimeStamp"] } else { &["date", "dateTime", "gYear", "double"] };
        for local in ["string", "integer", "decimal", "boolean", "anyURI"].iter().chain(own) {
            offers.iri(&[XSD_NAMESPACE, local].concat(), Datatype, [None, None], rank);
        }
        if self.is_knora() && self.schema == Schema::Simple {
            for kind in [ValueType::List, ValueType::Color, ValueType::Geoname] {
                offers.iri(kind.datatype().as_str(), Datatype, [Some(kind.noun()), None], rank);
            }
        }
    }

    pub(super) fn api(&self, local: &str) -> String {
        [self.prefixes.api, local].concat()
    }

    fn is_in_construct(&self) -> bool {
        self.scope.cursor.clause == Clause::Construct
    }

    fn is_property(&self, term: &str) -> bool {
        self.scope.statements.iter().any(|statement| statement.verb == term)
    }

    fn is_only_in_query(&self, iri: &str) -> bool {
        self.vocabulary.get(iri).is_none() && !iri.starts_with(self.prefixes.api)
    }

    /// In CONSTRUCT: the mark of the main resource, and what WHERE says of `subject`.
    fn construct_verbs(&self, offers: &mut Offers<'a, '_>, subject: &str) {
        let (statements, mark) = (&self.scope.statements, self.api("isMainResource"));
        if !statements.iter().any(|statement| self.prefixes.expand(statement.verb).as_ref() == Some(&mark)) {
            offers.iri(&mark, Property, [Some("marks the results"), None], 0);
        }
        let stated = statements.iter().filter(|it| it.clause == Clause::Where && it.subject == subject);
        for iri in stated.filter_map(|statement| self.prefixes.expand(statement.verb)) {
            let is_always_returned = iri == rdf::TYPE.as_str() || self.is_knora() && iri == rdfs::LABEL.as_str();
            if !is_always_returned && self.vocabulary.get(&iri).is_none_or(|entry| !self.is_metadata(entry)) {
                offers.iri(&iri, Property, [None, None], STATED);
            }
        }
    }

    pub(super) fn properties_of(&self, offers: &mut Offers<'a, '_>, guess: &Guess<'a>) {
        let is_value = matches!(guess.category, Category::Value(_));
        if matches!(guess.category, Category::Literal(_) | Category::Property)
            || is_value && self.schema == Schema::Simple
        {
            return;
        }
        let (classes, vocabulary) = (&self.language.ontology.classes, self.vocabulary);
        let mut offer = |entry: &'a Entry, rank: Rank| {
            let is_metadata = self.is_metadata(entry);
            if !(is_metadata && self.is_in_construct()) {
                let is_seldom_meant = is_metadata && guess.category == Category::Resource;
                offers.entry(entry, Property, if is_seldom_meant { POSSIBLE } else { rank });
            }
        };
        let lineages: Vec<_> = guess.classes().iter().map(|&class| self.inherited_from(class)).collect();
        let attached = |wanted| {
            lineages.iter().flat_map(|lineage| lineage.iter().enumerate()).flat_map(move |(steps, &class)| {
                let declared =
                    vocabulary.declared_for(class).iter().filter(move |(_, attachment)| *attachment == wanted);
                declared.map(move |&(at, _)| (&vocabulary.entries[at], class, steps.min(FARTHEST) as Rank))
            })
        };
        attached(Attachment::Cardinality).for_each(|(entry, _, steps)| offer(entry, BY_CARDINALITY + steps));
        // A project's property that any resource could have is had only by the classes with a cardinality for it.
        let has_cardinalities = self.is_knora() && attached(Attachment::Cardinality).next().is_some();
        let is_general = |entry: &Entry| !has_cardinalities || entry.stored.as_str().starts_with(kb::NAMESPACE);
        for (entry, class, steps) in attached(Attachment::Domain) {
            if !is_top_class(class) {
                offer(entry, BY_DOMAIN + steps);
            } else if is_general(entry) {
                offer(entry, POSSIBLE);
            }
        }
        if matches!(guess.category, Category::Unknown | Category::Resource) {
            let unattached = vocabulary.unattached.iter().map(|&at| &vocabulary.entries[at]);
            unattached.filter(|entry| is_general(entry)).for_each(|entry| offer(entry, POSSIBLE));
            if lineages.is_empty() {
                let fits = |entry: &&Entry| guess.category == Category::Unknown || !self.is_metadata(entry);
                vocabulary.properties().iter().filter(fits).for_each(|entry| offer(entry, POSSIBLE));
            }
        } else if guess.category == Category::Tag {
            // A tag is seldom given its class before its properties.
            let below = guess.classes().iter().flat_map(|class| classes.descendants(class.as_str()));
            let declared = below.flat_map(|class| vocabulary.declared_for(class));
            declared.for_each(|&(at, _)| offer(&vocabulary.entries[at], POSSIBLE));
        }
    }

    /// The classes whose properties an instance of `class` has, nearest first.
    fn inherited_from(&self, class: &'a NamedNode) -> Vec<&'a NamedNode> {
        let classes = &self.language.ontology.classes;
        let mut lineage = classes.ancestors(class.as_str());
        if lineage.is_empty() {
            lineage.push(class);
        } else if self.is_knora() && !class.as_str().starts_with("http://www.knora.org/") {
            // A foreign class matches the Knora classes below it.
            lineage.extend(classes.descendants(class.as_str()).iter().flat_map(|it| classes.ancestors(it.as_str())));
        }
        lineage
    }

    /// Whether it is a property of Knora that leads neither to a value nor along a link.
    fn is_metadata(&self, entry: &Entry) -> bool {
        let property = self.language.ontology.properties.get(entry.stored.as_str());
        self.is_knora() && property.is_some_and(|property| property.kind == PropertyKind::Other)
    }

    /// After `a`: the classes, first those that agree with what is known of the subject.
    fn classes(&self, offers: &mut Offers<'a, '_>, subject: &Guess<'a>) {
        if let (Category::Value(kind), true) = (subject.category, self.is_knora()) {
            return self.value_type(offers, kind, 0);
        }
        let classes = &self.language.ontology.classes;
        let below: Vec<_> = subject.classes().iter().flat_map(|class| classes.descendants(class.as_str())).collect();
        for entry in self.vocabulary.classes() {
            let is_tag = || classes.get(entry.stored.as_str()).is_some_and(|class| class.kind == ClassKind::Standoff);
            let rank = match subject.category {
                Category::Resource if is_tag() => continue,
                Category::Tag if !is_tag() => continue,
                _ => Rank::from(!below.contains(&&entry.stored)),
            };
            offers.entry(entry, Class, rank);
        }
        if !self.is_knora() {
            let typed = self.scope.statements.iter().filter(|statement| matches!(statement.verb, "a" | "rdf:type"));
            let named = typed.filter_map(|statement| self.prefixes.expand(statement.object));
            named.filter(|iri| self.is_only_in_query(iri)).for_each(|iri| offers.iri(&iri, Class, [None, None], 1));
        }
        if subject.category != Category::Tag {
            offers.iri(&self.api("Resource"), Class, [Some("any resource"), None], 2);
        }
        if subject.category == Category::Unknown && self.is_knora() {
            self.value_types(offers, 3);
        }
    }

    /// The types of values that an annotation can name.
    fn value_types(&self, offers: &mut Offers<'a, '_>, rank: Rank) {
        if !self.is_knora() {
            return self.datatypes(offers, rank);
        }
        ValueType::ALL.iter().for_each(|&kind| self.value_type(offers, kind, rank));
    }

    fn value_type(&self, offers: &mut Offers<'a, '_>, kind: ValueType, rank: Rank) {
        let (iri, category) = match self.schema {
            Schema::Simple => (kind.datatype().as_str().into(), Datatype),
            Schema::Complex => (self.api(&kind.class().as_str()[kb::NAMESPACE.len()..]), Class),
        };
        offers.iri(&iri, category, [Some(kind.noun()), None], rank);
    }

    /// Whether one thing can be both.
    pub(super) fn can_be(&self, one: &Guess<'_>, other: &Guess<'_>) -> bool {
        let classes = &self.language.ontology.classes;
        let are_related = |a: &str, b: &str| classes.descends(a, b) || classes.descends(b, a);
        match (one.category, other.category) {
            (Category::Unknown, category) | (category, Category::Unknown) => category != Category::Property,
            (Category::Resource, Category::Resource) if !one.classes().is_empty() && !other.classes().is_empty() => {
                one.classes().iter().any(|a| other.classes().iter().any(|b| are_related(a.as_str(), b.as_str())))
            }
            (one, other) => one == other,
        }
    }
}

/// A name for the object of a property: `?author` for `hasAuthor`.
fn variable_for(local: &str) -> String {
    let stem = local.strip_prefix("has").filter(|rest| rest.starts_with(char::is_uppercase)).unwrap_or(local);
    let mut letters = stem.chars().filter(|c| c.is_alphanumeric());
    let first = letters.next().unwrap_or('x');
    ['?'].into_iter().chain(first.to_lowercase()).chain(letters).collect()
}
