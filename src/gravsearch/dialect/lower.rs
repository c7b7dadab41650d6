//! Writes the blocks of a prequery as standard SPARQL patterns.

use std::cell::Cell;

use hashbrown::HashSet;
use oxrdf::Variable;

use super::graphs::{has_reasoner, with_inferences};
use super::inference::{Choice, expand};
use super::text_index::TextIndex;
use super::virtuoso;
use crate::gravsearch::ontology::Ontology;
use crate::gravsearch::prequery::{Block, Graphs, Group, Hits, Predicate, Statement, Step, generated};
use crate::sparql::{Expression, Node, Pattern};
use crate::store::Dialect;

type Bound<'a> = HashSet<&'a Variable>;

/// The most steps that are nested one inside the other. Parsers limit how deep a query may be.
const MAX_NESTED_STEPS: usize = 12;

pub(super) struct Lowering<'a> {
    ontology: &'a Ontology,
    dialect: Dialect,
    /// Whether inference is left to the store.
    has_reasoner: bool,
    /// How many lists of IRIs have a variable so far. Each needs its own, or the lists would be intersected.
    lists: Cell<usize>,
}

/// The patterns for some steps, by where they go.
#[derive(Default)]
struct Parts {
    joined: Vec<Pattern>,
    /// Filters and bindings. They go last because they would split the basic graph pattern, and a store reorders
    /// triples only within one.
    trailing: Vec<Pattern>,
}

impl<'a> Lowering<'a> {
    pub fn new(ontology: &'a Ontology, dialect: Dialect, graphs: &Graphs) -> Self {
        Self { ontology, dialect, has_reasoner: has_reasoner(dialect, graphs), lists: Cell::new(0) }
    }

    pub fn patterns(&self, block: &Block) -> Vec<Pattern> {
        self.block(block, Bound::new(), false)
    }

    /// The patterns for a `block` that follows others, which have `bound` some variables.
    pub fn patterns_after<'b>(&self, block: &'b Block, bound: impl IntoIterator<Item = &'b Variable>) -> Vec<Pattern> {
        self.block(block, bound.into_iter().collect(), false)
    }

    /// Like [`patterns`](Self::patterns), but also binds each statement's [`stored_as`](Statement::stored_as) outside
    /// negations.
    pub fn patterns_with_properties(&self, block: &Block) -> Vec<Pattern> {
        self.block(block, Bound::new(), true)
    }

    fn block<'b>(&self, block: &'b Block, mut bound: Bound<'b>, bind_properties: bool) -> Vec<Pattern> {
        let mut patterns = self.steps(&block.steps, &mut bound, bind_properties);
        patterns.extend(checks(block, false));
        let nested = |nested| self.block(nested, bound.clone(), bind_properties);
        patterns.extend(block.groups.iter().map(|group| match group {
            Group::Optional(block) => Pattern::Optional(nested(block)),
            Group::Union(branches) => Pattern::Union(branches.iter().map(nested).collect()),
            Group::Minus(block) => Pattern::Minus(self.block(block, Bound::new(), false)),
        }));
        patterns.extend(self.filters(block, &bound));
        patterns
    }

    fn filters<'b>(&self, block: &'b Block, bound: &Bound<'b>) -> Vec<Pattern> {
        let filters = block.filters.iter().cloned().map(Pattern::Filter);
        let absent = block.absent.iter().map(|negated| match &negated.absent[..] {
            // Two negations are an `EXISTS`, and Virtuoso gets only that form right.
            [required] if *negated == (Block { absent: vec![required.clone()], ..Block::default() }) => {
                Pattern::exists(self.exists_body(required, bound.clone()))
            }
            _ => Pattern::not_exists(self.exists_body(negated, bound.clone())),
        });
        filters.chain(absent).chain(checks(block, true)).collect()
    }

    /// The body of an `EXISTS` or `NOT EXISTS`. Oxigraph's evaluator, which the in-memory store shares, plans no joins
    /// there: for each row it scans every triple pattern by itself. Nesting the steps makes each start from the one
    /// before.
    ///
    /// ```text
    /// before: NOT EXISTS { ?sheet herb:hasNote ?note . ?note kb:valueHasString ?text }
    /// after:  NOT EXISTS { ?sheet herb:hasNote ?note FILTER EXISTS { ?note kb:valueHasString ?text } }
    /// ```
    fn exists_body<'b>(&self, block: &'b Block, mut bound: Bound<'b>) -> Vec<Pattern> {
        let plans_joins = !matches!(self.dialect, Dialect::Generic | Dialect::Oxigraph);
        if plans_joins || !block.groups.is_empty() || block.steps.len() > MAX_NESTED_STEPS {
            return self.block(block, bound, false);
        }
        let mut levels: Vec<_> = block.steps.chunks(1).map(|step| self.steps(step, &mut bound, false)).collect();
        let innermost = [levels.pop().unwrap_or_default(), checks(block, false), self.filters(block, &bound)];
        levels.into_iter().rfold(innermost.into_iter().flatten().collect(), |inner, mut level| {
            level.push(Pattern::exists(inner));
            level
        })
    }

    fn steps<'b>(&self, steps: &'b [Step], bound: &mut Bound<'b>, bind_properties: bool) -> Vec<Pattern> {
        let mut parts = Parts::default();
        for (position, step) in steps.iter().enumerate() {
            match step {
                // To Virtuoso, `"a"` and `"a"^^xsd:string` are two terms.
                _ if step.is_shortcut() && self.dialect == Dialect::Virtuoso => continue,
                Step::Values(variable, iris) => parts.joined.push(Pattern::values(variable.clone(), iris)),
                Step::Path(Node::Iri(start), path, end) if self.dialect == Dialect::Virtuoso => {
                    parts.joined.extend(virtuoso::path_from(start, &self.list_variable(), path, end));
                }
                Step::Path(start, path, end) => {
                    parts.joined.push(Pattern::Path(start.into(), path.clone(), end.into()));
                }
                Step::Hits(hits) => parts.joined.extend(self.candidates(hits, bound)),
                Step::Union(_, branches) => {
                    let branches = branches.iter().map(|branch| self.block(branch, bound.clone(), false));
                    parts.joined.push(Pattern::Union(branches.collect()));
                }
                Step::Statement(statement) => {
                    let is_anchored = self.is_anchored(statement, bound, &steps[..position]);
                    self.statement(statement, is_anchored, bind_properties, &mut parts);
                }
            }
            bound.extend(step.variables());
        }
        parts.joined.extend(parts.trailing);
        parts.joined
    }

    /// Uses the text index only at the start of a block, unless the terms need it. Any later, the index would be asked
    /// once for each row, and testing the row directly is quicker.
    fn candidates<'b>(&self, hits: &'b Hits, bound: &mut Bound<'b>) -> Option<Pattern> {
        let is_wanted = bound.is_empty() || hits.terms.needs_index().is_some();
        let (key, pattern) = TextIndex::of(self.dialect).filter(|_| is_wanted)?.candidates(hits);
        bound.insert(key);
        Some(pattern)
    }

    /// Whether `statement` has so few triples to choose from that testing each beats looking up every entry of a list.
    ///
    /// That is so if its subject is bound. On Jena, an object that an `earlier` step binds counts too, because Jena
    /// would move the list to the front and repeat all those steps for each entry.
    fn is_anchored(&self, statement: &Statement, bound: &Bound<'_>, earlier: &[Step]) -> bool {
        let reaches_object = |step: &Step| {
            step.ends().is_some() && step.variables().any(|it| statement.object.as_variable() == Some(it))
        };
        statement.subject.as_variable().is_none_or(|subject| bound.contains(subject))
            || (self.dialect == Dialect::Fuseki && earlier.iter().any(reaches_object))
    }

    fn statement(&self, statement: &Statement, is_anchored: bool, bind_properties: bool, parts: &mut Parts) {
        if let (true, Predicate::Inferred(property)) = (self.has_reasoner, &statement.predicate) {
            return parts.joined.push(with_inferences(Pattern::triple(
                &statement.subject,
                property,
                &statement.object,
            )));
        }
        let (predicate, object) = expand(statement, self.ontology);
        let stored_as = statement.stored_as.as_ref().filter(|_| bind_properties);
        if let (Some(variable), Choice::One(property)) = (stored_as, &predicate) {
            parts.trailing.push(Pattern::Bind(property.into(), variable.clone()));
        }
        let predicate = self.node_for(predicate, stored_as, is_anchored, parts);
        let object = self.node_for(object, None, is_anchored, parts);
        parts.joined.push(Pattern::triple(&statement.subject, predicate, object));
    }

    fn list_variable(&self) -> Variable {
        self.lists.set(self.lists.get() + 1);
        generated(format_args!("listed{}", self.lists.get()))
    }

    /// The term or variable for `choice`. A list of IRIs becomes a `FILTER` if the statement is anchored, and otherwise
    /// a `VALUES` that the store can start from.
    fn node_for(&self, choice: Choice, name: Option<&Variable>, is_anchored: bool, parts: &mut Parts) -> Node {
        let iris = match choice {
            Choice::One(node) => return node,
            Choice::AnyOf(iris) => iris,
        };
        let variable = name.cloned().unwrap_or_else(|| self.list_variable());
        if is_anchored {
            parts.trailing.push(Pattern::Filter(Expression::one_of(&variable, iris)));
        } else {
            parts.joined.push(Pattern::values(variable.clone(), iris));
        }
        variable.into()
    }
}

/// The conditions of those checks of `block` that are deferred, or of those that are not.
fn checks(block: &Block, is_deferred: bool) -> Vec<Pattern> {
    let checks = block.checks.iter().filter(|check| check.is_deferred == is_deferred);
    checks.flat_map(|check| &check.conditions).cloned().map(Pattern::Filter).collect()
}
