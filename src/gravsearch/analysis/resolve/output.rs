//! What a query returns and in which order: the main resource, CONSTRUCT and ORDER BY.

use hashbrown::HashSet;

use super::resolver::{Resolver, bound_in};
use crate::gravsearch::analysis::check::{Keyword, Meaning};
use crate::gravsearch::analysis::tree::{self, Function, Term};
use crate::gravsearch::diagnostic::{Checked, Diagnostic, Report};
use crate::gravsearch::ontology::PropertyKind;
use crate::gravsearch::query::{Operand, SortKey, Statement, StatementKind, Type};
use crate::gravsearch::value_type::ValueType;
use crate::gravsearch::vocab::kb;
use crate::sparql::Node;

impl Resolver<'_> {
    pub(super) fn check_main_resource(&self, main: Term) -> Checked<()> {
        let named = self.named;
        if !self.is_in_results(main) {
            let unstated = named.mistake(main, "is the main resource, but no statement of WHERE requires it");
            return Err(named.with_nearest_variable(unstated, main));
        }
        self.require_resource(main, "but the main resource has to be a resource")
    }

    /// Whether something outside the negations gives `term` a value.
    fn is_in_results(&self, term: Term) -> bool {
        let positive = self.named.blocks.iter().filter(|(_, nesting)| !nesting.is_negated);
        positive.flat_map(|(block, _)| bound_in(self.named, block)).any(|bound| bound.id == term.id)
    }

    fn require_resource(&self, term: Term, but: &str) -> Checked<()> {
        let is_variable = self.named.variable(term).is_some();
        let is_resource = match (self.types.get(term), self.named.meaning(term)) {
            _ if is_variable && !self.is_bound[term.id] => false,
            // In plain RDF, a property is a resource like any other.
            (Some(conclusion), _) if conclusion.is_property => !self.named.is_knora(),
            (Some(conclusion), _) => matches!(conclusion.of, Type::Resource(_)),
            (None, Meaning::Data) => true,
            (None, _) => !self.named.is_knora(),
        };
        if is_resource { Ok(()) } else { Err(self.mistyped(term, but)) }
    }

    pub(super) fn construct(&self, report: &mut Report) -> Vec<Statement> {
        let named = self.named;
        let stated: HashSet<_> = named.statements().map(tree::Statement::ids).collect();
        let (mut construct, mut seen) = (Vec::new(), HashSet::new());
        for written in &named.tree.construct {
            // A resource's classes are always returned.
            let is_class = named.is(written.predicate, Keyword::Type) && named.variable(written.object).is_none();
            if is_class || named.is(written.predicate, Keyword::IsMainResource) || !seen.insert(written.ids()) {
                continue;
            }
            let Some(kind) = report.keep(self.returned_kind(written)) else { continue };
            if kind == StatementKind::Link && !stated.contains(&written.ids()) && !self.is_standoff_link(written) {
                let line = written.terms().map(|term| named.text(term)).join(" ");
                let message = format!("WHERE never states this link, so it is not returned; add {line} there");
                report.add(Diagnostic::warning(written.predicate.span.join(written.object.span), message));
            } else {
                construct.push(self.statement(written, kind));
            }
        }
        construct
    }

    /// Whether a call of `standoffLink` states this link.
    fn is_standoff_link(&self, link: &tree::Statement) -> bool {
        let calls = self.named.blocks.iter().flat_map(|(block, _)| block.calls());
        let mut links = calls.filter(|call| call.callee.function == Function::StandoffLink);
        matches!(self.named.node(link.predicate), Node::Iri(iri) if *iri == kb::HAS_STANDOFF_LINK_TO)
            && links.any(|call| call.arguments[0].id == link.subject.id && call.arguments[2].id == link.object.id)
    }

    fn returned_kind(&self, statement: &tree::Statement) -> Checked<StatementKind> {
        let (named, tree::Statement { subject, predicate, object }) = (self.named, *statement);
        let is_unknown = |term: &Term| named.variable(*term).is_some() && !self.is_bound[term.id];
        if let Some(unknown) = statement.terms().into_iter().find(is_unknown) {
            let unstated = named.mistake(unknown, "is in no statement of WHERE, so there is nothing to return");
            return Err(named.with_nearest_variable(unstated, unknown));
        }
        self.require_resource(subject, "but CONSTRUCT lists only the properties of resources")?;
        if !named.is_knora() {
            return Ok(self.plain_rdf_kind(object));
        }
        if self.is_metadata(predicate) || matches!(named.meaning(predicate), Meaning::Class(_) | Meaning::Type(_)) {
            return Err(named.mistake(predicate, "cannot stand in CONSTRUCT, which lists only values and links"));
        }
        let is_link =
            matches!(named.meaning(predicate), Meaning::Property(property) if property.kind == PropertyKind::Link);
        if !is_link && self.value_type(object).is_some() {
            return Ok(StatementKind::Value);
        }
        let but = if is_link {
            "but this property links to a resource"
        } else {
            "but CONSTRUCT returns only values and resources"
        };
        self.require_resource(object, but).map(|()| StatementKind::Link)
    }

    pub(super) fn sort_key(&self, key: &tree::SortKey, main: Term) -> Checked<SortKey> {
        let (term, variable) = (key.variable, self.variable(key.variable)?);
        let operand = match self.value_type(term) {
            _ if self.is_label[term.id] || !self.named.is_knora() => Operand::Term(variable),
            Some(
                ValueType::List
                | ValueType::Interval
                | ValueType::Geometry
                | ValueType::File
                | ValueType::RegionPreview,
            ) => {
                return Err(self.mistyped(term, "and those have no order"));
            }
            Some(kind) => Operand::Content(variable, kind),
            None => return Err(self.mistyped(term, "but results are sorted by a value or a label")),
        };
        self.check_sort_scope(term, main).map(|()| SortKey { operand, descending: key.descending })
    }

    /// A sort key is the object of a statement about the main resource, outside every `UNION`.
    /// In plain RDF, it is any variable of the results.
    fn check_sort_scope(&self, key: Term, main: Term) -> Checked<()> {
        let named = self.named;
        if !named.is_knora() && self.is_in_results(key) {
            return Ok(());
        }
        let mut problem = "is not a value of any resource in the results";
        for (block, nesting) in named.blocks.iter().filter(|(_, nesting)| !nesting.is_negated) {
            for statement in named.patterns(block).filter(|statement| statement.object.id == key.id) {
                problem = if statement.subject.id != main.id && named.variable(statement.subject).is_some() {
                    "does not belong to the main resource, so results cannot be sorted by it"
                } else if nesting.in_union {
                    "is found only inside a UNION; to sort by it, state it outside as well"
                } else {
                    return Ok(());
                };
            }
        }
        Err(named.mistake(key, problem))
    }
}
