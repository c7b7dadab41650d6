//! What the writer prints is read back by an independent parser.

use oxrdf::vocab::rdf;
use oxrdf::{Literal, NamedNode};
use spargebra::{GraphUpdateOperation, SparqlParser};

use super::*;

fn iri(text: &str) -> NamedNode {
    NamedNode::new_unchecked(text)
}

/// The one object that an `INSERT DATA` of `object` turns out to insert.
fn inserted(object: impl Into<Node>) -> oxrdf::Term {
    let quad = Triple::new(iri("urn:s"), rdf::VALUE, object).in_graph(iri("urn:g"));
    let text = Update(vec![Operation::InsertData(vec![quad])]).to_string();
    let update = SparqlParser::new().parse_update(&text).unwrap_or_else(|error| panic!("{error} in {text}"));
    let [GraphUpdateOperation::InsertData { data }] = &update.operations[..] else { panic!("{text}") };
    let [quad] = &data[..] else { panic!("{text}") };
    quad.object.clone()
}

#[test]
fn any_text_stays_one_literal() {
    let pieces = ["\"", "\\", "u0022", "U", "\n", "\r", "\0", "\u{1F}", "'", "}", " ; DROP ALL", "#", "🌿"];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let text: String = (0..random.usize(..6)).map(|_| random.choice(pieces).unwrap()).collect();
        assert_eq!(inserted(Literal::from(&*text)), Literal::from(text).into());
    }
}

#[test]
fn a_literal_keeps_its_lexical_form() {
    for (text, datatype) in [("01", "integer"), ("+1", "integer"), ("7", "integer"), ("1", "boolean")] {
        let literal = Literal::new_typed_literal(text, iri(&format!("http://www.w3.org/2001/XMLSchema#{datatype}")));
        assert_eq!(inserted(&literal), literal.into());
    }
}

#[test]
fn an_iri_cannot_close_itself() {
    assert_eq!(inserted(iri("urn:a>.<urn:b")), iri("urn:a%3E.%3Curn:b").into());
    let quad = Triple::new(iri("urn:s"), rdf::VALUE, iri("urn:a> } } ; DROP ALL #")).in_graph(iri("urn:g"));
    let text = Update(vec![Operation::InsertData(vec![quad])]).to_string();
    assert!(text.contains(r"<urn:a%3E\u0020\u007D\u0020\u007D\u0020;\u0020DROP\u0020ALL\u0020#>"), "{text}");
    // A store may replace the escapes before it reads tokens.
    for text in [text.replace(r"\u0020", " ").replace(r"\u007D", "}"), text] {
        assert!(SparqlParser::new().parse_update(&text).is_err(), "{text}");
    }
}

#[test]
fn operands_keep_their_grouping() {
    let either = Expression::Or(vec![Expression::equal(var("a"), var("b")), !Expression::call("BOUND", var("größe"))]);
    let filter = Pattern::Filter(Expression::And(vec![either, !Expression::equal(var("a"), Literal::from(1))]));
    let text = Select::new([var("a")], vec![filter]).to_string();
    assert!(text.contains("FILTER((?a = ?b || !BOUND(?gr__F6___DF_e)) && !(?a = 1))"), "{text}");
    SparqlParser::new().parse_query(&text).unwrap();
}
