//! What the typed query says, whichever schema it was written in.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode};
use recension::gravsearch::date::DateRange;
use recension::gravsearch::query::{Condition, Filter, Operand, SortKey, StatementKind};
use recension::gravsearch::value_type::ValueType;
use recension::sparql::{Comparison, Node, var};

use super::{accepted, complex, simple};

#[track_caller]
fn condition(query: &str) -> Condition {
    match accepted(query).block.filters.remove(0) {
        Filter::Condition(condition) => condition,
        other => panic!("{other:?}"),
    }
}

fn internal(name: &str) -> Node {
    NamedNode::new_unchecked(format!("http://www.knora.org/ontology/{name}")).into()
}

fn content(kind: ValueType) -> Operand {
    Operand::Content(var("v"), kind)
}

#[test]
fn statements_have_internal_iris_and_say_what_they_connect() {
    use StatementKind::{Class, Label, Link, ListNode, Plain, StartAncestor, Value};
    let query = accepted(&complex(
        "{ api:GravsearchOptions api:useInference false .
           ?x a api:Resource ; herb:collectedBy ?y ; rdfs:label ?l ; herb:hasTaxon ?t ; herb:hasNote ?n .
           ?t a api:ListValue ; api:listValueAsListNode <http://rdfh.ch/lists/0ABC/ferns> .
           ?n api:textValueHasStandoff ?tag . ?tag api:standoffTagHasStartAncestor ?outer } OFFSET 3",
    ));
    let kinds: Vec<_> = query.block.statements.iter().map(|statement| statement.kind).collect();
    assert_eq!(kinds, [Class, Link, Label, Value, Value, ListNode, Plain, StartAncestor]);
    assert_eq!(query.block.statements[1].predicate, internal("0ABC/herb#collectedBy"));
    assert_eq!(query.block.statements[6].predicate, internal("knora-base#valueHasStandoff"));
    assert_eq!((query.inference, query.page), (false, 3));
}

#[test]
fn a_file_property_has_a_short_name_and_a_long_one_in_the_simple_schema() {
    for name in ["hasStillImageFile", "hasStillImageFileValue"] {
        let query = accepted(&simple(&format!("{{ ?x api:{name} ?file }}")));
        assert_eq!(query.block.statements[0].predicate, internal("knora-base#hasStillImageFileValue"));
    }
}

#[test]
fn a_date_is_compared_alike_in_both_schemas() {
    let range = DateRange { first: 2_266_011, last: 2_266_376 };
    let expected = Condition::Date { date: var("v"), comparison: Comparison::Less, range };
    assert_eq!(condition(&simple("{ ?x herb:collectedOn ?v FILTER(?v < 'JULIAN:1492'^^api:Date) }")), expected);
    let query = complex("{ ?x herb:collectedOn ?v FILTER(api:toSimpleDate(?v) < 'JULIAN:1492'^^simple:Date) }");
    assert_eq!(condition(&query), expected);
}

#[test]
fn a_simple_comparison_looks_inside_a_value_but_at_a_label_itself() {
    let compare =
        |left, right: Literal| Condition::Compare { left, comparison: Comparison::Equal, right: right.into() };
    let instant = "2020-01-01T00:00:00Z";
    for (property, literal, expected) in [
        ("herb:hasNote", "'dry'", compare(content(ValueType::Text), "dry".into())),
        ("rdfs:label", "'dry'", compare(Operand::Term(var("v")), "dry".into())),
        ("herb:flowerColor", "'#fff'^^api:Color", compare(content(ValueType::Color), "#fff".into())),
        ("herb:hasTaxon", "'Ferns'^^api:ListNode", Condition::ListLabel { value: var("v"), label: "Ferns".into() }),
        (
            "herb:cataloguedAt",
            &format!("'{instant}'^^xsd:dateTimeStamp"),
            compare(content(ValueType::Time), Literal::new_typed_literal(instant, xsd::DATE_TIME)),
        ),
    ] {
        assert_eq!(
            condition(&simple(&format!("{{ ?x a herb:Specimen ; {property} ?v FILTER(?v = {literal}) }}"))),
            expected
        );
    }
}

#[test]
fn a_literal_with_a_language_tests_both_the_string_and_the_language() {
    let spelt_out = condition(&simple("{ ?x herb:hasNote ?v FILTER(?v = 'sec' && lang(?v) = 'fr') }"));
    assert_eq!(condition(&simple("{ ?x herb:hasNote ?v FILTER(?v = 'sec'@fr) }")), spelt_out);
    assert_eq!(
        condition(&complex("{ ?x herb:hasNote ?v . ?v api:valueAsString ?s FILTER(?s = 'sec'@fr) }")),
        spelt_out
    );
    assert_eq!(
        condition(&simple("{ ?x herb:hasNote ?v FILTER(?v != 'sec'@fr) }")),
        condition(&simple("{ ?x herb:hasNote ?v FILTER(?v != 'sec' || lang(?v) != 'fr') }")),
    );
    assert_eq!(
        accepted(&complex("{ ?x herb:hasNote ?v . ?v api:valueAsString 'sec'@fr }")).block,
        accepted(&complex("{ ?x herb:hasNote ?v . ?v api:textValueHasLanguage 'fr' ; api:valueAsString 'sec' }")).block,
    );
}

#[test]
fn matching_the_text_of_a_label_is_matching_the_label() {
    let query = accepted(&simple("{ ?x a herb:Specimen ; rdfs:label ?l FILTER api:matchText(?l, 'fern') }"));
    let [Filter::MatchLabel { resource, terms }] = &query.block.filters[..] else { panic!("{query:?}") };
    assert_eq!((resource, terms.as_str()), (&var("x"), "fern"));
}

#[test]
fn sort_keys_keep_their_order_and_direction() {
    let query = accepted(&complex("{ ?x rdfs:label ?l OPTIONAL { ?x herb:collectedOn ?v } } ORDER BY DESC(?v) ?l"));
    let by_date = SortKey { operand: content(ValueType::Date), descending: true };
    assert_eq!(query.order_by, [by_date, SortKey { operand: Operand::Term(var("l")), descending: false }]);
}
