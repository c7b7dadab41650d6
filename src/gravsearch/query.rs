//! A query that has passed every check: what the later stages work from.
//!
//! Every IRI is in the internal schema. Annotations and options are gone, plain groups are
//! dissolved, and each statement and condition says what it means, so that no later stage has to
//! ask which schema the query was written in. Variable names never contain `__`.

use hashbrown::HashMap;
use oxrdf::{Literal, NamedNode, Variable};

use super::date::DateRange;
use super::schema::Schema;
use super::text::TextQuery;
use super::value_type::ValueType;
use crate::sparql::{Comparison, Node};

/// A checked and typed query.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Query {
    /// The schema that it was written in.
    pub schema: Schema,
    /// The variable marked with `isMainResource`. WHERE always mentions it.
    pub main_resource: Variable,
    /// CONSTRUCT without that mark and without duplicates: [`Link`](StatementKind::Link) and
    /// [`Value`](StatementKind::Value) statements. A link that WHERE never states is left out.
    pub construct: Vec<Statement>,
    /// WHERE.
    pub block: Block,
    /// ORDER BY.
    pub order_by: Vec<SortKey>,
    /// OFFSET: the number of the page, from 0.
    pub page: u64,
    /// Whether classes and properties also match their descendants (`useInference`).
    pub inference: bool,
    /// The type of each variable and IRI of WHERE; for a property, the type of its objects.
    /// In plain RDF, there may be none.
    pub types: HashMap<Node, Type>,
}

/// What a variable or IRI stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// A resource of this class.
    Resource(NamedNode),
    /// A standoff tag of this class.
    Standoff(NamedNode),
    /// A Knora value. Plain RDF has none.
    Value(ValueType),
    /// A node of a list, as the complex schema reaches it.
    ListNode,
    /// A literal of this datatype: a label, the content of a value, or a literal of plain RDF.
    Literal(NamedNode),
}

/// A group graph pattern: the contents of a pair of braces. The fields are in the order of evaluation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Block {
    /// Each `BIND(<iri> AS ?variable)`.
    pub binds: Vec<(Variable, NamedNode)>,
    /// The statements, as written, without duplicates.
    pub statements: Vec<Statement>,
    /// The nested blocks, as written.
    pub groups: Vec<Group>,
    /// The filters, as written.
    pub filters: Vec<Filter>,
}

impl Block {
    /// The filters of this block and of every block inside it.
    pub fn all_filters(&self) -> Vec<&Filter> {
        let groups = self.groups.iter().flat_map(Group::blocks);
        let negated = self.filters.iter().filter_map(|filter| match filter {
            Filter::NotExists(nested) => Some(nested),
            _ => None,
        });
        self.filters.iter().chain(groups.chain(negated).flat_map(Self::all_filters)).collect()
    }
}

/// A nested block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Group {
    /// `OPTIONAL { … }`
    Optional(Block),
    /// `{ … } UNION { … }`, with two or more branches.
    Union(Vec<Block>),
    /// `MINUS { … }`
    Minus(Block),
}

impl Group {
    pub(super) fn blocks(&self) -> &[Block] {
        match self {
            Self::Optional(nested) | Self::Minus(nested) => std::slice::from_ref(nested),
            Self::Union(branches) => branches,
        }
    }
}

/// A triple pattern. No term is a blank node, and only the object can be a literal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Statement {
    pub subject: Node,
    pub predicate: Node,
    pub object: Node,
    pub kind: StatementKind,
}

/// What a statement connects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StatementKind {
    /// `x rdf:type C`. The class is a variable only where inference is off.
    /// In plain RDF, `knora-base:Resource` stands for any resource, with or without a class.
    Class,
    /// A resource to a resource. In plain RDF, to what the query or the ontology takes for one,
    /// though the data may still have a literal there.
    Link,
    /// A resource to its value, a variable. In plain RDF, to any term.
    Value,
    /// A resource or list node to its `rdfs:label`, a variable or a literal.
    Label,
    /// A list value to a list node that is the stored one or an ancestor of it.
    ListNode,
    /// A standoff tag to a tag that encloses it.
    StartAncestor,
    /// A triple that is stored just as it stands: below a value or a tag, or a resource's metadata.
    Plain,
}

/// One `FILTER`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Filter {
    /// A test on each solution.
    Condition(Condition),
    /// `NOT EXISTS { … }`
    NotExists(Block),
    /// `matchText(?text, "terms")`
    MatchText { text: Variable, terms: TextQuery },
    /// `matchLabel(?resource, "terms")`
    MatchLabel { resource: Variable, terms: TextQuery },
    /// `matchFulltext(?resource, "terms")`
    MatchFulltext { resource: Variable, terms: TextQuery },
    /// `matchTextInStandoff(?text, ?tag, "terms")`
    MatchTextInStandoff { text: Variable, tag: Variable, terms: TextQuery },
    /// `standoffLink(source, ?tag, target)`
    StandoffLink { source: Node, tag: Variable, target: Node },
}

impl Filter {
    /// The variables among the arguments of a function.
    pub fn arguments(&self) -> Vec<&Variable> {
        match self {
            Self::Condition(_) | Self::NotExists(_) => Vec::new(),
            Self::MatchText { text, .. } => vec![text],
            Self::MatchLabel { resource, .. } | Self::MatchFulltext { resource, .. } => vec![resource],
            Self::MatchTextInStandoff { text, tag, .. } => vec![text, tag],
            Self::StandoffLink { source, tag, target } => {
                [source.as_variable(), Some(tag), target.as_variable()].into_iter().flatten().collect()
            }
        }
    }

    /// The search terms of a match function.
    pub fn terms(&self) -> Option<&TextQuery> {
        match self {
            Self::MatchText { terms, .. }
            | Self::MatchLabel { terms, .. }
            | Self::MatchFulltext { terms, .. }
            | Self::MatchTextInStandoff { terms, .. } => Some(terms),
            Self::Condition(_) | Self::NotExists(_) | Self::StandoffLink { .. } => None,
        }
    }
}

/// A test that `&&` and `||` can combine.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Condition {
    /// Two or more conditions, which all hold.
    And(Vec<Condition>),
    /// Two or more conditions, of which one holds.
    Or(Vec<Condition>),
    /// `?property = <iri>`, which subproperties do not satisfy.
    Property { property: Variable, iri: NamedNode },
    /// A comparison as SPARQL has it. An `xsd:dateTimeStamp` has become an `xsd:dateTime`.
    Compare { left: Operand, comparison: Comparison, right: Node },
    /// A date value or date tag (in plain RDF, an `xsd` date) against a range of days.
    Date { date: Variable, comparison: Comparison, range: DateRange },
    /// The node of a list value has this label, in any language.
    ListLabel { value: Variable, label: Literal },
    /// The language of a text, by `=` or `!=`. A text without one has the language `""`.
    Language { text: Operand, comparison: Comparison, language: String },
    /// `regex(text, "pattern", "flags")`
    Regex { text: Operand, pattern: String, flags: Option<String> },
}

/// What a condition or a sort key looks at.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    /// The term that the variable is bound to. In plain RDF, every operand is one.
    Term(Variable),
    /// The literal inside the Knora value that the variable is bound to; for a date, its first day.
    Content(Variable, ValueType),
}

impl Operand {
    /// The variable.
    pub fn variable(&self) -> &Variable {
        match self {
            Self::Term(variable) | Self::Content(variable, _) => variable,
        }
    }
}

/// One key of `ORDER BY`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SortKey {
    /// What is sorted by.
    pub operand: Operand,
    /// Whether the greatest comes first.
    pub descending: bool,
}
