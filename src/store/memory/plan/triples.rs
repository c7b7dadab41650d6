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
        let triple = blanks_as_variables(triple);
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
                let (subject, object) = (blank_as_variable(subject), blank_as_variable(object));
                let scope = self.scope(&[&subject, &object], graph);
                group.join(Action::Path(subject, chains::balance_path(path), object, graph.clone()), scope);
            }
        }
        Ok(())
    }

    fn scope(&mut self, terms: &[&TermPattern], graph: &Graph) -> Scope {
        let mut variables = Vec::from_iter(graph_variable(graph));
        terms.iter().for_each(|term| add_variables(term, &mut variables));
        Scope::binding(self.numbering.set(variables))
    }
}

fn add_variables<'a>(term: &'a TermPattern, variables: &mut Vec<&'a Variable>) {
    match term {
        TermPattern::Variable(variable) => variables.push(variable),
        #[cfg(feature = "rdf-12")]
        TermPattern::Triple(triple) => {
            if let NamedNodePattern::Variable(predicate) = &triple.predicate {
                variables.push(predicate);
            }
            add_variables(&triple.subject, variables);
            add_variables(&triple.object, variables);
        }
        _ => {}
    }
}

/// In a pattern, a blank node is a variable that cannot be selected.
fn blank_as_variable(term: TermPattern) -> TermPattern {
    match term {
        TermPattern::BlankNode(node) => Variable::new_unchecked(node.to_string()).into(),
        #[cfg(feature = "rdf-12")]
        TermPattern::Triple(triple) => blanks_as_variables(*triple).into(),
        term => term,
    }
}

fn blanks_as_variables(TriplePattern { subject, predicate, object }: TriplePattern) -> TriplePattern {
    TriplePattern { subject: blank_as_variable(subject), predicate, object: blank_as_variable(object) }
}
