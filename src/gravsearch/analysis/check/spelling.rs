//! Advice on names that are not quite right: the nearest class, property or variable.

use oxrdf::vocab::rdf;

use super::{Keyword, Meaning, NamedTree};
use crate::gravsearch::Model;
use crate::gravsearch::analysis::Language;
use crate::gravsearch::analysis::tree::{Statement, Term, Tree};
use crate::gravsearch::diagnostic::{Diagnostic, Fix, MOST_DIAGNOSTICS, Report, Span};
use crate::gravsearch::nearest::{Nearest, is_near};
use crate::gravsearch::schema::{ExternalName, IriKind, OntologyName, Schema};
use crate::gravsearch::vocab::{RDF_NAMESPACE, RDFS_NAMESPACE, XSD_NAMESPACE};
use crate::sparql::Node;

/// The names of `knora-api` that no ontology has to declare.
const BUILT_IN: &str = "isMainResource objectType GravsearchOptions useInference Resource StandoffTag ListNode \
                        Date Geom Geoname Color Interval File";

/// The names of the W3C's vocabularies that queries often use.
const W3C: [(&str, &str); 3] = [
    (RDF_NAMESPACE, "type first rest value"),
    (RDFS_NAMESPACE, "label comment subClassOf subPropertyOf seeAlso domain range Class"),
    (XSD_NAMESPACE, "string integer decimal boolean anyURI date dateTime dateTimeStamp time double float"),
];

/// What a name has to be, where it first stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Class,
    Property,
    Any,
}

impl Role {
    /// The role of the node at position `id`.
    pub fn of(tree: &Tree<'_>, id: usize) -> Self {
        let role = |statement: &Statement| match &tree.nodes[statement.predicate.id].0 {
            _ if statement.predicate.id == id => Some(Self::Property),
            Node::Iri(iri) if statement.object.id == id && *iri == rdf::TYPE => Some(Self::Class),
            _ => None,
        };
        let blocks = tree.block.with_nested();
        tree.construct
            .iter()
            .chain(blocks.iter().flat_map(|(block, _)| &block.statements))
            .find_map(role)
            .unwrap_or(Self::Any)
    }

    fn admits(self, meaning: &Meaning<'_>) -> bool {
        let is_property = matches!(meaning, Meaning::Property(_) | Meaning::Keyword(_));
        self == Self::Any || is_property == (self == Self::Property)
    }

    /// The IRIs of the ontologies that could have this role.
    fn candidates(self, language: &Language) -> impl Iterator<Item = &str> {
        let classes = language.ontology.classes.iter().map(|entry| entry.0).take_while(move |_| self != Self::Property);
        let properties =
            language.ontology.properties.iter().map(|entry| entry.0).take_while(move |_| self != Self::Class);
        classes.chain(properties).map(|iri| iri.as_str())
    }
}

/// The `mistake` in a name, with the names that may have been meant. `usable` gives what a candidate would mean.
pub fn advise<'a>(
    tree: &Tree<'_>,
    language: &Language,
    schema: Schema,
    (kind, role): (IriKind<'_>, Role),
    usable: impl Fn(&str) -> Option<Meaning<'a>>,
    mistake: Diagnostic,
) -> Diagnostic {
    let fits = |iri: &String| usable(iri).is_some_and(|meaning| role.admits(&meaning));
    let external = |internal: &str| language.schemas.to_external(internal, schema).into_owned();
    let name = match kind {
        IriKind::External(name) => name,
        IriKind::Internal => {
            let meant = external(mistake.span.of(tree.text).trim_matches(['<', '>']));
            let fix = Some(meant)
                .filter(|meant| meant.contains("/v2#") && fits(meant))
                .map(|meant| Fix::replace(mistake.span, &tree.prefixes.spell(&meant)));
            return at_every_mention(tree, Diagnostic { fixes: Vec::from_iter(fix), ..mistake });
        }
        _ => return mistake,
    };
    let internal = name.to_internal();
    let is_real = is_known(language, &internal);
    let advised = if is_real || name.schema != schema && language.model == Model::Knora {
        // A stored name, or that of a link's metadata, has a counterpart that queries use.
        let counterparts = [external(&internal), external(internal.trim_end_matches("Value"))];
        match counterparts.into_iter().find(fits) {
            Some(meant) => {
                let fix = Fix::replace(mistake.span, &tree.prefixes.spell(&meant));
                mistake.with_fix_or_suggestion(fix, name.schema == schema)
            }
            None => mistake,
        }
    } else if let Some(advice) = unknown_ontology(language, name) {
        Diagnostic { message: format!("{} {advice}", mistake.span.of(tree.text)), ..mistake }
    } else if let Some(nearest) = nearest_name(language, name, role, &fits) {
        nearest.advise(mistake, |iri| tree.prefixes.spell(iri))
    } else {
        mistake
    };
    at_every_mention(tree, advised)
}

fn is_known(Language { ontology, .. }: &Language, iri: &str) -> bool {
    ontology.properties.get(iri).is_some() || ontology.classes.get(iri).is_some()
}

/// The external IRIs nearest to `name`: of its own ontology, or else those with the same local name in others.
fn nearest_name(
    language: &Language,
    name: ExternalName<'_>,
    role: Role,
    fits: &dyn Fn(&String) -> bool,
) -> Option<Nearest<String>> {
    let stored = ExternalName { local: "", ..name }.to_internal();
    let namespace = language.schemas.namespace(name.ontology, name.schema);
    let own = role.candidates(language).filter_map(|iri| iri.strip_prefix(&stored));
    let built_in = BUILT_IN.split(' ').chain(name.schema.own_names()).filter(|_| name.ontology.is_base());
    let mut locals: Vec<_> = own.chain(built_in).filter(|local| is_near(name.local, local)).collect();
    locals.sort();
    locals.dedup();
    let own = locals.into_iter().map(|local| (local, format!("{namespace}{local}")));
    let nearest = Nearest::among(name.local, own.filter(|(_, iri)| fits(iri)));
    if nearest.is_close() {
        return Some(nearest);
    }
    let ending = format!("#{}", name.local);
    let namesakes =
        role.candidates(language).filter(|iri| iri.ends_with(&ending) && OntologyName::of_internal(iri).is_some());
    let namesakes = namesakes.map(|iri| language.schemas.to_external(iri, name.schema).into_owned()).filter(fits);
    let namesakes = Nearest::among(name.local, namesakes.map(|iri| (name.local, iri)));
    [namesakes, nearest].into_iter().find(|nearest| !nearest.found.is_empty())
}

/// The rest of a sentence about `name`, if it is its whole namespace that is wrong.
fn unknown_ontology(language: &Language, name: ExternalName<'_>) -> Option<String> {
    let stored = ExternalName { local: "", ..name }.to_internal();
    if name.ontology.is_base() || Role::Any.candidates(language).any(|iri| iri.starts_with(&stored)) {
        return None;
    }
    let ending = format!("#{}", name.local);
    let mut namesakes = Role::Any.candidates(language).filter(|iri| iri.ends_with(&ending));
    let namespace = |ontology| language.schemas.namespace(ontology, name.schema);
    let meant = namesakes.find_map(OntologyName::of_internal).map(|(ontology, _)| namespace(ontology));
    let advice = meant.map_or_else(|| "check its PREFIX line".into(), |meant| format!("did you mean <{meant}>?"));
    Some(format!("is in the ontology <{}>, which this search does not have; {advice}", namespace(name.ontology)))
}

/// A name is reported at its first mention, but has to be fixed at all of them.
fn at_every_mention(tree: &Tree<'_>, mut diagnostic: Diagnostic) -> Diagnostic {
    let written = diagnostic.span.of(tree.text);
    let places: Vec<Span> =
        tree.mentions.iter().filter(|mention| mention.0 == written).map(|mention| mention.1).collect();
    for fix in diagnostic.fixes.iter_mut().chain(&mut diagnostic.suggestions).filter(|_| places.len() > 1) {
        fix.edits = places.iter().map(|&place| (place, fix.edits[0].1.clone())).collect();
    }
    let others = places.into_iter().filter(|&place| place != diagnostic.span);
    diagnostic.related.extend(others.map(|place| (place, format!("{written} is also used here"))));
    diagnostic
}

/// A foreign class or property need be in no ontology. But one that is a typo away from a known one is probably a mistake.
pub fn warn_of_near_misses(named: &NamedTree<'_>, report: &mut Report) {
    let mut seen = Vec::new();
    for statement in named.tree.construct.iter().chain(named.statements()) {
        let is_class = named.is(statement.predicate, Keyword::Type);
        let (term, role) =
            if is_class { (statement.object, Role::Class) } else { (statement.predicate, Role::Property) };
        let (Meaning::Foreign, Node::Iri(iri)) = (named.meaning(term), named.node(term)) else { continue };
        let iri = iri.as_str();
        if is_known(named.language, iri) || seen.len() == MOST_DIAGNOSTICS || seen.contains(&term.id) {
            continue;
        }
        seen.push(term.id);
        let (namespace, local) = iri.split_at(iri.rfind(['#', '/', ':']).map_or(0, |at| at + 1));
        let standard = W3C.iter().filter(|known| known.0 == namespace).flat_map(|known| known.1.split(' '));
        // Of a foreign vocabulary, Knora's ontologies know only the few names that they descend from.
        let described = role.candidates(named.language).take_while(|_| !named.is_knora());
        let described = described.filter_map(|iri| iri.strip_prefix(namespace));
        let described = described.filter(|name| !standard.clone().any(|other| other == *name));
        let nearest = Nearest::among(local, standard.clone().chain(described).map(|name| (name, name)));
        if nearest.is_close() && !nearest.found.contains(&local) {
            let kind = if is_class { "class" } else { "property" };
            let warning = Diagnostic::warning(term.span, format!("no ontology has the {kind} {}", named.text(term)));
            let spell = |name: &&str| named.tree.prefixes.spell(&format!("{namespace}{name}"));
            // Data may use what its ontology lacks, and `created` is only two edits from `creator`.
            let warning =
                if nearest.is_one_edit() { nearest.advise(warning, spell) } else { nearest.suggest(warning, spell) };
            report.add(at_every_mention(named.tree, warning));
        }
    }
}

impl NamedTree<'_> {
    /// Adds to `diagnostic` the variable of WHERE that `term` may be a misspelling of.
    pub fn with_nearest_variable(&self, diagnostic: Diagnostic, term: Term) -> Diagnostic {
        let Some(written) = self.variable(term).filter(|_| diagnostic.span == term.span) else { return diagnostic };
        let mut is_seen = vec![false; self.names.len()];
        is_seen[term.id] = true;
        let stated = self
            .statements()
            .flat_map(Statement::terms)
            .filter(|other| !std::mem::replace(&mut is_seen[other.id], true));
        let nearest =
            Nearest::among(written.as_str(), stated.filter_map(|other| Some((self.variable(other)?.as_str(), other))));
        nearest.suggest(diagnostic, |&other| self.text(other).into())
    }
}
