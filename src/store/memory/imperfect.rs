//! Lets SPARQL name the imperfect terms that a store in memory may hold.
//!
//! The parser refuses them. So, as in a document, each gets a valid [stand-in](stand_ins) while the text is parsed, and
//! is restored in the syntax tree.

use oxiri::IriRef;
use oxrdf::{Literal, NamedNode, NamedOrBlankNode, Term};
use spargebra::algebra::{
    AggregateExpression, Expression, GraphPattern, GraphTarget, OrderExpression, PropertyPathExpression, QueryDataset,
};
use spargebra::term::{
    GraphName, GraphNamePattern, GroundTerm, GroundTermPattern, NamedNodePattern, TermPattern, TriplePattern,
};
use spargebra::{GraphUpdateOperation, Query, Update};

use crate::rdf::lexer::Tokens;
use crate::rdf::stand_ins::{self, MARK, TAG};

/// The language tags that have been replaced.
#[derive(Default)]
pub struct StandIns(Vec<String>);

/// `text` with stand-ins, if it has imperfect terms, and nothing that could be taken for a stand-in.
pub fn replace(text: &str) -> Option<(String, StandIns)> {
    if text.contains(MARK) || text.contains(TAG) {
        return None;
    }
    let (mut valid, mut tags, mut rest) = (String::new(), Vec::new(), text);
    while let Some(at) = rest.find(['<', '"', '\'', '#', '\\', '@']) {
        valid += &rest[..at];
        rest = &rest[at..];
        let up_to = |is_end: fn(char) -> bool| rest[1..].find(is_end).map_or(rest.len(), |length| length + 1);
        let (length, stand_in) = match rest.as_bytes()[0] {
            b'<' => {
                let end = up_to(|c| c <= ' ' || "<>\"{}|^`".contains(c));
                if rest[end..].starts_with('>') { (end + 1, iri(&rest[1..end])) } else { (1, None) }
            }
            b'@' => {
                let end = up_to(|c| !c.is_ascii_alphanumeric() && c != '-' && c != '_');
                (end, tag(&rest[1..end], &mut tags))
            }
            b'#' => (up_to(|c| c == '\n' || c == '\r'), None),
            b'\\' => (rest.chars().take(2).map(char::len_utf8).sum(), None),
            _ => (Tokens::after(rest, 0).next()?.text.len(), None),
        };
        valid += stand_in.as_deref().unwrap_or(&rest[..length]);
        rest = &rest[length..];
    }
    valid += rest;
    (valid != text).then_some((valid, StandIns(tags)))
}

fn iri(written: &str) -> Option<String> {
    let iri = stand_ins::decode_escapes(written).filter(|iri| !iri.contains('\\') || written.contains("\\u005C"))?;
    IriRef::parse(&*iri).is_err().then(|| format!("<{}>", stand_ins::encode(&iri)))
}

fn tag(written: &str, tags: &mut Vec<String>) -> Option<String> {
    let tag = written.strip_suffix("--ltr").or(written.strip_suffix("--rtl")).unwrap_or(written);
    if tag.is_empty() || Literal::new_language_tagged_literal("", tag).is_ok() {
        return None;
    }
    tags.push(tag.to_ascii_lowercase());
    Some(format!("@{TAG}{}{}", tags.len() - 1, &written[tag.len()..]))
}

/// Restores the subject, the predicate and the object of any of the tree's kinds of triple.
macro_rules! restore_triple {
    ($self:ident, $triple:expr, $subject:ident, $predicate:ident, $object:ident) => {{
        $self.$subject(&mut $triple.subject);
        $self.$predicate(&mut $triple.predicate);
        $self.$object(&mut $triple.object);
    }};
}

/// Defines a method that restores one of the tree's kinds of term.
macro_rules! term_method {
    ($name:ident, $kind:ident, $subject:ident, $predicate:ident) => {
        fn $name(&self, term: &mut $kind) {
            match term {
                $kind::NamedNode(iri) => self.iri(iri),
                $kind::Literal(literal) => self.literal(literal),
                #[cfg(feature = "rdf-12")]
                $kind::Triple(triple) => restore_triple!(self, triple, $subject, $predicate, $name),
                #[allow(unreachable_patterns)]
                _ => {}
            }
        }
    };
}

impl StandIns {
    pub fn query(&self, query: &mut Query) {
        if let Query::Construct { template, .. } = query {
            self.triples(template);
        }
        let (Query::Select { dataset, pattern, .. }
        | Query::Construct { dataset, pattern, .. }
        | Query::Describe { dataset, pattern, .. }
        | Query::Ask { dataset, pattern, .. }) = query;
        self.dataset(dataset);
        self.pattern(pattern);
    }

    pub fn update(&self, update: &mut Update) {
        use GraphUpdateOperation::{Clear, Create, DeleteData, DeleteInsert, Drop, InsertData, Load};
        for operation in &mut update.operations {
            match operation {
                InsertData { data } => data.iter_mut().for_each(|quad| {
                    restore_triple!(self, quad, subject, iri, term);
                    self.graph(&mut quad.graph_name);
                }),
                DeleteData { data } => data.iter_mut().for_each(|quad| {
                    restore_triple!(self, quad, iri, iri, ground);
                    self.graph(&mut quad.graph_name);
                }),
                DeleteInsert { delete, insert, using, pattern } => {
                    for quad in delete {
                        restore_triple!(self, quad, ground_pattern, name, ground_pattern);
                        self.graph_pattern(&mut quad.graph_name);
                    }
                    for quad in insert {
                        restore_triple!(self, quad, term_pattern, name, term_pattern);
                        self.graph_pattern(&mut quad.graph_name);
                    }
                    self.dataset(using);
                    self.pattern(pattern);
                }
                Create { graph, .. }
                | Clear { graph: GraphTarget::NamedNode(graph), .. }
                | Drop { graph: GraphTarget::NamedNode(graph), .. } => self.iri(graph),
                Clear { .. } | Drop { .. } | Load { .. } => {}
            }
        }
    }

    fn pattern(&self, pattern: &mut GraphPattern) {
        use GraphPattern as P;
        match pattern {
            P::Bgp { patterns } => self.triples(patterns),
            P::Path { subject, path, object } => {
                self.term_pattern(subject);
                self.path(path);
                self.term_pattern(object);
            }
            P::Values { bindings, .. } => bindings.iter_mut().flatten().flatten().for_each(|term| self.ground(term)),
            P::Filter { expr: it, .. }
            | P::Extend { expression: it, .. }
            | P::LeftJoin { expression: Some(it), .. } => self.expression(it),
            P::Graph { name, .. } | P::Service { name, .. } => self.name(name),
            P::OrderBy { expression, .. } => expression
                .iter_mut()
                .for_each(|(OrderExpression::Asc(it) | OrderExpression::Desc(it))| self.expression(it)),
            P::Group { aggregates, .. } => {
                for (_, aggregate) in aggregates {
                    if let AggregateExpression::FunctionCall { expr, .. } = aggregate {
                        self.expression(expr);
                    }
                }
            }
            _ => {}
        }
        match pattern {
            P::Bgp { .. } | P::Path { .. } | P::Values { .. } => {}
            P::Join { left, right }
            | P::LeftJoin { left, right, .. }
            | P::Lateral { left, right }
            | P::Union { left, right }
            | P::Minus { left, right } => {
                self.pattern(left);
                self.pattern(right);
            }
            P::Filter { inner, .. }
            | P::Graph { inner, .. }
            | P::Extend { inner, .. }
            | P::OrderBy { inner, .. }
            | P::Project { inner, .. }
            | P::Distinct { inner }
            | P::Reduced { inner }
            | P::Slice { inner, .. }
            | P::Group { inner, .. }
            | P::Service { inner, .. } => self.pattern(inner),
        }
    }

    fn expression(&self, expression: &mut Expression) {
        use Expression as E;
        let operands: Vec<&mut Expression> = match expression {
            E::NamedNode(iri) => return self.iri(iri),
            E::Literal(literal) => return self.literal(literal),
            E::Exists(pattern) => return self.pattern(pattern),
            E::Variable(_) | E::Bound(_) => return,
            E::UnaryPlus(a) | E::UnaryMinus(a) | E::Not(a) => vec![a],
            E::Or(a, b)
            | E::And(a, b)
            | E::Equal(a, b)
            | E::SameTerm(a, b)
            | E::Greater(a, b)
            | E::GreaterOrEqual(a, b)
            | E::Less(a, b)
            | E::LessOrEqual(a, b)
            | E::Add(a, b)
            | E::Subtract(a, b)
            | E::Multiply(a, b)
            | E::Divide(a, b) => vec![a, b],
            E::If(a, b, c) => vec![a, b, c],
            E::In(a, list) => list.iter_mut().chain([&mut **a]).collect(),
            E::Coalesce(list) | E::FunctionCall(_, list) => list.iter_mut().collect(),
        };
        operands.into_iter().for_each(|operand| self.expression(operand));
    }

    fn path(&self, path: &mut PropertyPathExpression) {
        use PropertyPathExpression as P;
        match path {
            P::NamedNode(iri) => self.iri(iri),
            P::NegatedPropertySet(iris) => iris.iter_mut().for_each(|iri| self.iri(iri)),
            P::Reverse(a) | P::ZeroOrMore(a) | P::OneOrMore(a) | P::ZeroOrOne(a) => self.path(a),
            P::Sequence(a, b) | P::Alternative(a, b) => {
                self.path(a);
                self.path(b);
            }
        }
    }

    fn triples(&self, triples: &mut [TriplePattern]) {
        triples.iter_mut().for_each(|triple| restore_triple!(self, triple, term_pattern, name, term_pattern));
    }

    fn dataset(&self, dataset: &mut Option<QueryDataset>) {
        if let Some(QueryDataset { default, named }) = dataset {
            default.iter_mut().chain(named.iter_mut().flatten()).for_each(|iri| self.iri(iri));
        }
    }

    term_method!(term, Term, subject, iri);
    term_method!(ground, GroundTerm, iri, iri);
    term_method!(term_pattern, TermPattern, term_pattern, name);
    term_method!(ground_pattern, GroundTermPattern, ground_pattern, name);

    fn subject(&self, subject: &mut NamedOrBlankNode) {
        if let NamedOrBlankNode::NamedNode(iri) = subject {
            self.iri(iri);
        }
    }

    fn name(&self, name: &mut NamedNodePattern) {
        if let NamedNodePattern::NamedNode(iri) = name {
            self.iri(iri);
        }
    }

    fn graph(&self, graph: &mut GraphName) {
        if let GraphName::NamedNode(iri) = graph {
            self.iri(iri);
        }
    }

    fn graph_pattern(&self, graph: &mut GraphNamePattern) {
        if let GraphNamePattern::NamedNode(iri) = graph {
            self.iri(iri);
        }
    }

    fn iri(&self, iri: &mut NamedNode) {
        *iri = NamedNode::new_unchecked(stand_ins::decode(iri.as_str()));
    }

    fn literal(&self, literal: &mut Literal) {
        let mut view = crate::rdf::Term::from(oxrdf::TermRef::from(literal.as_ref()));
        let datatype = stand_ins::decode(literal.datatype().as_str());
        if let crate::rdf::Term::Literal(parts) = &mut view {
            parts.datatype = &datatype;
            parts.language = parts.language.map(|tag| stand_ins::decode_tag(tag, &self.0).unwrap_or(tag));
            *literal = oxrdf::LiteralRef::from(*parts).into_owned();
        }
    }
}
