//! What is SPARQL, and which of it is Gravsearch.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode};
use recension::Location;
use recension::gravsearch::query::{Filter, Group};
use recension::sparql::Node;

use super::plain_rdf::LIBRARY;
use super::{HERBARIUM, accepted, complex, rejected, simple};

#[test]
fn a_syntax_error_is_placed_at_its_token_and_says_what_was_expected() {
    for (query, advice) in [
        ("{ ?x a herb:Specimen «?x» herb:hasNote ?n }", "end with a dot"),
        ("{ ?x herb:hasNote «.» }", "needs its object"),
        ("{ ?x a herb:Specimen ; herb:hasNote «}»", "needs its object"),
        ("{ ?x «'dry'» ?n }", "a property comes next"),
        ("{ ?x herb:hasNote «?» }", "has no name"),
        ("{ ?x herb:hasNote «note» }", "starts with ?"),
        ("{ ?x a herb:Specimen OPTIONAL «?x» herb:hasNote ?n }", "a block in { }"),
        ("{ ?x herb:sheetCount ?n FILTER «?n» > 1 }", "a condition in ( )"),
        ("{ ?x herb:sheetCount ?n FILTER(?n > «)» }", "a variable or a constant"),
        ("{ ?x herb:sheetCount ?n FILTER(?n = 1 «&» ?n = 2) }", "joined with &&"),
        ("{ ?x herb:sheetCount ?n FILTER«(»?n > 1 }", "never closed"),
        ("«{» ?x a herb:Specimen", "never closed"),
        ("{ ?x a herb:Specimen } «}»", "has no {"),
        ("{ ?x a herb:Specimen } ORDER BY«»", "ends too early"),
        ("{ ?x a herb:Specimen } OFFSET «1.5»", "number of a page"),
        ("{ ?x rdfs:label «\"dry }»", "closing quote"),
        ("{ ?x rdfs:label «\"\\.\"» }", "backslash"),
        ("{ ?x rdfs:label «\"dry\"^^» }", "datatype"),
        ("{ ?x a «<http://example.org/a b>» }", "no spaces"),
        ("{ ?x a «plants:Fern» }", "add PREFIX plants:"),
        ("{ ?x a herb:Specimen . «a» herb:hasNote ?n }", "its class"),
        ("{ ?x a herb:Specimen «🌿» }", "cannot stand here"),
        ("PREFIX «herb:» <http://example.org/> CONSTRUCT {} WHERE {}", "declared twice"),
        ("«INSERT» DATA { ex:a ex:b ex:c }", "starts with CONSTRUCT"),
    ] {
        let query = query.strip_prefix("«{").map_or(query.into(), |rest| format!("CONSTRUCT {{}} WHERE «{{{rest}"));
        let message = rejected("syntax", &simple(&query));
        assert!(message.contains(advice), "{query}: {message}");
    }
    rejected("syntax", "«»");
}

#[test]
fn sparql_outside_gravsearch_is_unsupported() {
    for query in [
        "«SELECT» * WHERE { ?x a herb:Specimen }",
        "«ASK» { ?x a herb:Specimen }",
        "CONSTRUCT { ?x api:isMainResource true } «FROM» NAMED ex:graph WHERE { ?x a herb:Specimen }",
        "{ ?x a herb:Specimen } «LIMIT» 5",
        "{ ?x a herb:Specimen } «GROUP» BY ?x",
        "{ ?x herb:sheetCount ?n } ORDER «BY» (?n > 1)",
        "{ { «SELECT» * { ?x a herb:Specimen } } }",
        "{ «VALUES» ?x { UNDEF } }",
        "{ «SERVICE» ex:other { ?x a herb:Specimen } }",
        "{ ?x herb:duplicateOf«*» ?y }",
        "{ ?x herb:duplicateOf«?» ?y }",
        "{ ?x herb:collectedBy«/»herb:hasName ?n }",
        "{ ?x herb:collectedBy «[» herb:hasName ?n ] }",
        "{ ?x herb:collectedBy «_:who» }",
        "{ ?x herb:sheetCount ?n FILTER(«!»(?n = 1)) }",
        "{ ?x herb:sheetCount ?n FILTER(?n «*» 2 = 4) }",
        "{ ?x herb:sheetCount ?n FILTER(?n «+1» = 4) }",
        "{ ?x herb:sheetCount ?n FILTER(?n = «-» 4) }",
        "{ ?x herb:sheetCount ?n FILTER(?n «IN» (1, 2)) }",
        "{ ?x herb:sheetCount ?n FILTER(?n «NOT» IN (1)) }",
        "{ ?x herb:isMounted ?b FILTER(«?b») }",
        "{ ?x herb:hasNote ?n FILTER(«str»(?n) = 'dry') }",
        "{ ?x herb:hasNote ?n FILTER «api:match»(?n, 'dry') }",
        "{ ?x a herb:Specimen FILTER «EXISTS» { ?x herb:hasNote ?n } }",
        "{ ?x herb:sheetCount ?c FILTER(?c = 1 && «NOT» EXISTS { ?x herb:hasNote ?n }) }",
        "{ ?x herb:sheetCount ?n «BIND»(?n > 1 AS ?many) }",
        "{ { ?x a herb:Scan } UNION { ?x a herb:Specimen «OPTIONAL» { ?x herb:hasNote ?n } } }",
        "{ { ?x a herb:Scan } UNION { ?x a herb:Specimen { ?x herb:hasNote ?n } «UNION» { ?x herb:altitude ?a } } }",
        "{ { ?x a herb:Scan } UNION { { ?x herb:hasNote ?n } «UNION» { ?x herb:altitude ?a } ?x a herb:Specimen } }",
        "{ ?x herb:collectedBy«|»^herb:determinedBy ?y }",
        "{ ?x herb:sheetCount ?n } ORDER «BY» ?n (1)",
        "{ ?x herb:hasNote ?n FILTER regex(?n «=» 'a', 'b') }",
    ] {
        rejected("unsupported", &simple(query));
    }
}

#[test]
fn the_first_error_has_its_line_and_its_column_in_utf16() {
    let query = simple("{\n ?x rdfs:label '🌿' ; herb:nope ?y }");
    assert_eq!(HERBARIUM.read(&query).unwrap_err().location(), Some(Location { line: 3, column: 23 }));
    let found = &HERBARIUM.inspect(&query).diagnostics[0];
    let units: Vec<_> = query.encode_utf16().collect();
    assert_eq!(String::from_utf16(&units[found.from..found.to]).unwrap(), "herb:nope");
}

#[test]
fn independent_mistakes_are_reported_together_with_the_types_that_were_found() {
    let inspection =
        HERBARIUM.inspect(&simple("{ ?x a herb:Scam ; herb:sheetCount ?n ; no:prefix ?y FILTER(?n = 'one') }"));
    let codes: Vec<_> = inspection.diagnostics.iter().map(|found| found.code).collect();
    assert_eq!(codes, ["syntax", "invalid", "type-conflict"]);
    assert_eq!(inspection.main_resource.as_deref(), Some("?x"));
    assert!(inspection.types["?n"].ends_with("#integer"));
}

#[test]
fn other_spellings_of_a_query_mean_the_same() {
    let plain = accepted(&simple("{ ?x a herb:Specimen . ?x herb:sheetCount ?n . FILTER(?n = 2) }"));
    for query in [
        "{?x a herb:Specimen;herb:sheetCount?n.filter(?n=2)}",
        "{ $x rdf:type herb:Specimen # a comment } FILTER(\n ; herb:sheetCount $n ; . FILTER(?n IN (2)) }",
        "{ FILTER(((?n = '2'^^xsd:integer))) { { ?x a herb:Specimen } } { ?n ^herb:sheetCount ?x } } OFFSET 0",
        "{ ?x a herb:Specimen, herb:Specimen ; herb:sheetCount ?n . ?n a xsd:integer FILTER(?n = 2) }",
        "construct { ?x <#isMainResource> TRUE . } { ?x a herb:Specimen ; herb:sheetCount ?n FILTER(?n = 2) }",
    ] {
        assert_eq!(accepted(&simple(query)), plain, "{query}");
    }
}

#[test]
fn a_literal_keeps_exactly_its_text() {
    for (written, text) in [
        (r#""a \"dry\" \\ fern\n""#, "a \"dry\" \\ fern\n"),
        ("'''two\nlines, it's # } <no> comment'''", "two\nlines, it's # } <no> comment"),
        (r#""\u00e9\U0001F33F""#, "é🌿"),
        ("''", ""),
    ] {
        let query = accepted(&simple(&format!("{{ ?x a herb:Specimen ; rdfs:label {written} }}")));
        assert_eq!(query.block.statements[1].object, Node::from(Literal::from(text)));
    }
    let query = accepted(&complex("{ ?x herb:altitude ?a . ?a api:decimalValueAsDecimal -1.50, +2. }"));
    let numbers: Vec<_> = query.block.statements[1..].iter().map(|statement| statement.object.clone()).collect();
    let typed = |text, datatype| Node::from(Literal::new_typed_literal(text, datatype));
    assert_eq!(numbers, [typed("-1.50", xsd::DECIMAL), typed("+2", xsd::INTEGER)]);
}

#[test]
fn rare_spellings_of_numbers_and_names_are_read() {
    let query = LIBRARY.read(&simple("{ ?x ex:price€ 1.e3 ; ex:m² +1.5 }")).unwrap();
    let read: Vec<_> = query.block.statements.into_iter().map(|it| (it.predicate, it.object)).collect();
    let statement = |local: &str, text, datatype| {
        let property = NamedNode::new_unchecked(format!("http://example.org/{local}"));
        (Node::from(property), Node::from(Literal::new_typed_literal(text, datatype)))
    };
    assert_eq!(read, [statement("price€", "1.e3", xsd::DOUBLE), statement("m²", "+1.5", xsd::DECIMAL)]);
}

#[test]
fn the_filters_of_one_optional_stay_apart() {
    let query = accepted(&simple(
        "{ ?x a herb:Specimen OPTIONAL { ?x herb:hasNote ?n FILTER(?n != 'a' && ?n != 'b')
           FILTER api:matchText(?n, 'dry') FILTER NOT EXISTS { ?x herb:altitude ?a } } }",
    ));
    let [Group::Optional(block)] = &query.block.groups[..] else { panic!("{query:?}") };
    assert!(matches!(block.filters[..], [Filter::Condition(_), Filter::MatchText { .. }, Filter::NotExists(_)]));
}

#[test]
fn a_union_that_is_a_whole_branch_and_a_choice_of_properties_are_flat_unions() {
    let flat = "{ { ?x herb:collectedBy ?y } UNION { ?x herb:determinedBy ?y } UNION { ?x herb:firstCollectedBy ?y } }";
    for query in [
        "{ { ?x herb:collectedBy ?y } UNION { { ?x herb:determinedBy ?y } UNION { ?x herb:firstCollectedBy ?y } } }",
        "{ ?x herb:collectedBy|herb:determinedBy|herb:firstCollectedBy ?y }",
    ] {
        assert_eq!(accepted(&simple(query)), accepted(&simple(flat)));
    }
}
