//! Turns triple patterns and property paths into steps.

use oxrdf::Variable;
use spargebra::algebra::{Expression, PropertyPathExpression as Path};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use super::analyse::{Analysis, graph_variable};
use super::chains;
use super::group::{Action, Graph, Group, Scope};
use crate::Result;

impl Analysis {
    pub(super) fn triple(&mut self, group: &mut Group, triple: TriplePattern, graph: &Graph) {
        let triple = TriplePattern {
            subject: self.plain(group, triple.subject),
            object: self.plain(group, triple.object),
            ..triple
        };
        let scope = self.scope(&[&triple.subject, &triple.predicate.clone().into(), &triple.object], graph);
        group.join(Action::Triple(triple, graph.clone()), scope);
    }

    /// All of a path but its repetitions becomes triple patterns, as the standard defines it:
    /// `?a :p/^:q ?b` → `?a :p ?x . ?b :q ?x`.
    pub(super) fn path(
        &mut self,
        group: &mut Group,
        subject: TermPattern,
        path: Path,
        object: TermPattern,
        graph: &Graph,
    ) -> Result<()> {
        match path {
            Path::NamedNode(iri) => self.triple(group, TriplePattern { subject, predicate: iri.into(), object }, graph),
            Path::Reverse(inner) => self.path(group, object, *inner, subject, graph)?,
            Path::Sequence(..) => {
                let (mut sequence_steps, mut from) = (chains::sequence_steps(path).into_iter().peekable(), subject);
                while let Some(leg) = sequence_steps.next() {
                    let to =
                        if sequence_steps.peek().is_some() { self.numbering.hidden().into() } else { object.clone() };
                    self.path(group, from, leg, to.clone(), graph)?;
                    from = to;
                }
            }
            Path::Alternative(..) => {
                let branch = |path| {
                    let mut branch = Group::default();
                    self.path(&mut branch, subject.clone(), path, object.clone(), graph).map(|()| branch)
                };
                group.join_union(chains::alternatives(path).into_iter().map(branch).collect::<Result<_>>()?);
            }
            Path::NegatedPropertySet(iris) => {
                let variable = self.numbering.hidden();
                let predicate = NamedNodePattern::Variable(variable.clone());
                self.triple(group, TriplePattern { subject, predicate, object }, graph);
                let is_listed = Expression::In(Box::new(variable.into()), iris.into_iter().map(Into::into).collect());
                self.filter(group, Expression::Not(Box::new(is_listed)), graph)?;
            }
            Path::ZeroOrMore(_) | Path::OneOrMore(_) | Path::ZeroOrOne(_) => {
                let (subject, object) = (self.plain(group, subject), self.plain(group, object));
                let scope = self.scope(&[&subject, &object], graph);
                group.join(Action::Path(subject, chains::balance_path(path), object, graph.clone()), scope);
            }
        }
        Ok(())
    }

    /// `term` as a constant or a variable. A blank node is a variable that cannot be selected.
    ///
    /// `spareval` would turn `01` into `1` inside a triple term, so each part gets a pattern of its own:
    /// `<<( ?a :p 01 )>>` → `?x`, with `?x part0 ?a ; part1 :p ; part2 01`.
    #[cfg_attr(not(feature = "rdf-12"), expect(unused_variables))]
    fn plain(&mut self, group: &mut Group, term: TermPattern) -> TermPattern {
        match term {
            TermPattern::BlankNode(node) => Variable::new_unchecked(node.to_string()).into(),
            #[cfg(feature = "rdf-12")]
            TermPattern::Triple(triple) => {
                let whole = TermPattern::from(self.numbering.hidden());
                for (place, object) in (0..).zip([triple.subject, triple.predicate.into(), triple.object]) {
                    let predicate = super::super::relation::Relation::Part(place).iri().into();
                    self.triple(group, TriplePattern { subject: whole.clone(), predicate, object }, &None);
                }
                whole
            }
            term => term,
        }
    }

    fn scope(&mut self, terms: &[&TermPattern], graph: &Graph) -> Scope {
        let variables =
            terms.iter().filter_map(|term| if let TermPattern::Variable(it) = term { Some(it) } else { None });
        Scope::binding(self.numbering.set(variables.chain(graph_variable(graph))))
    }
}
