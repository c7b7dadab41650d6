//! Recognises the blank nodes that a syntax of the field can say: OWL's expressions, SHACL's paths and SWRL's rules.

use crate::rdf::{TermId, Terms};
use crate::review::model::{Statement, Structures, Value};
use crate::review::vocabulary::{Word, word};

#[derive(Clone, Copy, PartialEq)]
pub enum Expression {
    /// `A or B`, `{a, b}` or `p | q`: a list, with the predicate that says how to join it.
    Joined(Statement),
    /// `DisjointClasses(A, B, C)`.
    Members(&'static str, Statement),
    /// `a not p b`: a negative property assertion.
    Denial([Value; 3]),
    /// `not A` or `inverse p`.
    Prefixed(&'static str, Value),
    /// `^p` or `p*`.
    Path(&'static str, Value, &'static str),
    /// `p some A` or `p min 2 A`.
    Restriction { property: Value, keyword: &'static str, count: Option<TermId>, filler: Option<Value> },
    /// `xsd:integer[>= 1]`.
    Facets { datatype: Value, facets: Statement },
    /// `>= 1`.
    Facet(&'static str, Value),
    /// A SHACL property shape, by its path.
    Shape(Statement),
    /// `body → head`.
    Rule([Statement; 2]),
    /// `p(x, y)`. The arguments are one or two values, or a list.
    Atom { predicate: Result<Value, &'static str>, first: Value, second: Option<Value>, is_list: bool },
}

/// A node, as the expression that it is and whatever else is said of it.
pub struct Outline {
    pub expression: Option<Expression>,
    pub rest: Vec<Statement>,
    /// The types that go without saying for such an expression.
    pub implied: Vec<Statement>,
}

/// The statements of a node that no part of an expression has used yet.
struct Unused<'a> {
    words: Vec<(Word<'a>, Statement)>,
    graph: Value,
}

impl Unused<'_> {
    /// Takes the statement of a predicate that has exactly one.
    fn take(&mut self, wanted: Word<'_>) -> Option<Statement> {
        let mut found = self.words.iter().enumerate().filter(|(_, (word, _))| *word == wanted);
        let (at, _) = found.next().filter(|(_, (_, it))| it.is_plain(self.graph) && found.next().is_none())?;
        Some(self.words.remove(at).1)
    }

    fn value(&mut self, wanted: Word<'_>) -> Option<Value> {
        self.take(wanted).map(|statement| statement.value)
    }

    /// Takes the only type, and gives its name if it is of OWL.
    fn owl_type<'t>(&mut self, terms: &'t Terms) -> Option<&'t str> {
        let (prefix, name) = word(terms, self.value(("rdf", "type"))?.iri()?);
        (prefix == "owl").then_some(name)
    }
}

/// Takes the parts of one kind of expression from a node, if it is of that kind.
type Recogniser = fn(&mut Unused<'_>, &Terms, &Structures) -> Option<Expression>;

/// The outline of a node whose statements are expected in `graph`.
pub fn outline(terms: &Terms, structures: &Structures, statements: &[Statement], graph: Value) -> Outline {
    let words: Vec<_> = statements.iter().map(|&it| (word(terms, it.predicate), it)).collect();
    let recognisers: [Recogniser; 7] = [restriction, combination, facets, shacl, axiom, rule, atom];
    let may_be_one = words.iter().any(|((prefix, _), _)| matches!(*prefix, "owl" | "xsd" | "sh" | "swrl" | "rdf"));
    for recognise in recognisers.into_iter().filter(|_| may_be_one) {
        let mut unused = Unused { words: words.clone(), graph };
        if let Some(expression) = recognise(&mut unused, terms, structures) {
            let is_implied = |(predicate, it): &(Word<'_>, Statement)| {
                *predicate == ("rdf", "type")
                    && it.is_plain(graph)
                    && it.value.iri().is_some_and(|class| is_implied_type(word(terms, class)))
            };
            let part = |wanted| unused.words.iter().filter(|it| is_implied(it) == wanted).map(|(_, it)| *it).collect();
            return Outline { expression: Some(expression), rest: part(false), implied: part(true) };
        }
    }
    Outline::plain(statements)
}

impl Outline {
    pub fn plain(statements: &[Statement]) -> Self {
        Self { expression: None, rest: statements.to_vec(), implied: Vec::new() }
    }

    /// All that is not part of the expression, sorted.
    pub fn others(&self) -> Vec<Statement> {
        let mut others = [&self.rest[..], &self.implied].concat();
        others.sort_unstable();
        others
    }
}

fn is_implied_type(class: Word<'_>) -> bool {
    matches!(
        class,
        ("owl", "Class" | "Restriction" | "DataRange") | ("rdfs", "Datatype") | ("sh", "PropertyShape") | ("swrl", _)
    )
}

fn restriction(node: &mut Unused<'_>, terms: &Terms, _: &Structures) -> Option<Expression> {
    let property = node.value(("owl", "onProperty")).or_else(|| node.value(("owl", "onProperties")))?;
    let restriction = |keyword, count, filler| Some(Expression::Restriction { property, keyword, count, filler });
    for (name, keyword) in [("someValuesFrom", "some"), ("allValuesFrom", "only"), ("hasValue", "value")] {
        if let Some(filler) = node.value(("owl", name)) {
            return restriction(keyword, None, Some(filler));
        }
    }
    if let Some(flag) = node.value(("owl", "hasSelf")) {
        return restriction("Self", None, None).filter(|_| flag.term().is_some_and(|id| terms.value(id) == "true"));
    }
    for (names, keyword) in [
        (["minQualifiedCardinality", "minCardinality"], "min"),
        (["maxQualifiedCardinality", "maxCardinality"], "max"),
        (["qualifiedCardinality", "cardinality"], "exactly"),
    ] {
        if let Some(count) = names.into_iter().find_map(|name| node.value(("owl", name))) {
            let filler = node.value(("owl", "onClass")).or_else(|| node.value(("owl", "onDataRange")));
            return restriction(keyword, Some(count.term().filter(|id| id.is_literal())?), filler);
        }
    }
    None
}

fn combination(node: &mut Unused<'_>, _: &Terms, structures: &Structures) -> Option<Expression> {
    for (predicate, fewest) in
        [(("owl", "intersectionOf"), 2), (("owl", "unionOf"), 2), (("owl", "oneOf"), 1), (("sh", "alternativePath"), 2)]
    {
        if let Some(list) = node.take(predicate) {
            return (structures.items(list.value, node.graph)?.len() >= fewest).then_some(Expression::Joined(list));
        }
    }
    let prefixes = [("complementOf", "not"), ("datatypeComplementOf", "not"), ("inverseOf", "inverse")];
    prefixes.into_iter().find_map(|(name, keyword)| Some(Expression::Prefixed(keyword, node.value(("owl", name))?)))
}

fn facets(node: &mut Unused<'_>, _: &Terms, structures: &Structures) -> Option<Expression> {
    if let Some(datatype) = node.value(("owl", "onDatatype")) {
        let facets =
            node.take(("owl", "withRestrictions")).filter(|it| structures.items(it.value, node.graph).is_some())?;
        return Some(Expression::Facets { datatype, facets });
    }
    let signs = [("minInclusive", ">="), ("minExclusive", ">"), ("maxInclusive", "<="), ("maxExclusive", "<")];
    let named = ["length", "minLength", "maxLength", "pattern", "totalDigits", "fractionDigits"].map(|it| (it, it));
    signs.into_iter().chain(named).find_map(|(name, sign)| Some(Expression::Facet(sign, node.value(("xsd", name))?)))
}

fn shacl(node: &mut Unused<'_>, _: &Terms, _: &Structures) -> Option<Expression> {
    let paths =
        [("inversePath", "^", ""), ("zeroOrMorePath", "", "*"), ("oneOrMorePath", "", "+"), ("zeroOrOnePath", "", "?")];
    node.take(("sh", "path")).map(Expression::Shape).or_else(|| {
        paths.into_iter().find_map(|(name, start, end)| Some(Expression::Path(start, node.value(("sh", name))?, end)))
    })
}

fn axiom(node: &mut Unused<'_>, terms: &Terms, structures: &Structures) -> Option<Expression> {
    let keyword = match node.owl_type(terms)? {
        "AllDisjointClasses" => "DisjointClasses",
        "AllDisjointProperties" => "DisjointProperties",
        "AllDifferent" => "DifferentIndividuals",
        "NegativePropertyAssertion" => {
            let mut part = |name| node.value(("owl", name));
            let value = part("targetIndividual").or_else(|| part("targetValue"))?;
            return Some(Expression::Denial([part("sourceIndividual")?, part("assertionProperty")?, value]));
        }
        _ => return None,
    };
    let list = node.take(("owl", "members")).or_else(|| node.take(("owl", "distinctMembers")))?;
    structures.items(list.value, node.graph).map(|_| Expression::Members(keyword, list))
}

fn rule(node: &mut Unused<'_>, _: &Terms, _: &Structures) -> Option<Expression> {
    Some(Expression::Rule([node.take(("swrl", "body"))?, node.take(("swrl", "head"))?]))
}

fn atom(node: &mut Unused<'_>, terms: &Terms, _: &Structures) -> Option<Expression> {
    let by_type = node.words.iter().find_map(|(_, it)| match word(terms, it.value.iri()?) {
        ("swrl", "SameIndividualAtom") => Some("SameAs"),
        ("swrl", "DifferentIndividualsAtom") => Some("DifferentFrom"),
        _ => None,
    });
    let names = ["classPredicate", "propertyPredicate", "dataRange", "builtin"];
    let predicate = names.into_iter().find_map(|name| node.value(("swrl", name))).map(Ok).or(by_type.map(Err))?;
    if let Some(first) = node.value(("swrl", "arguments")) {
        return Some(Expression::Atom { predicate, first, second: None, is_list: true });
    }
    let (first, second) = (node.value(("swrl", "argument1"))?, node.value(("swrl", "argument2")));
    Some(Expression::Atom { predicate, first, second, is_list: false })
}
