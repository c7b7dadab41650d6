//! The rules of the language that are neither syntax nor types.

use recension::gravsearch::diagnostic::Severity;

use super::{HERBARIUM, accepted, complex, rejected, simple};

#[track_caller]
fn all_invalid(schema: fn(&str) -> String, queries: &[&str]) {
    for query in queries {
        rejected("invalid", &schema(query));
    }
}

#[test]
fn a_name_has_to_exist_in_the_schema_of_the_query() {
    all_invalid(
        simple,
        &[
            "{ ?x a «herb:Speciman» }",
            "{ ?x a «<http://www.knora.org/ontology/0ABC/herb#Specimen>» }",
            "{ ?x a «<http://0.0.0.0:3333/ontology/0ABC/herb/simple/v2>» }",
            "{ ?x a «<http://0.0.0.0:3333/ontology/herb/simple/v2#Specimen>» }",
            "{ ?x «herb:collectedByValue» ?link }",
            "{ ?x herb:hasNote ?n . ?n «api:valueHasComment» ?c }",
            "{ ?x herb:hasNote ?n . ?n a «api:TextValue» }",
            "{ ?x a herb:Specimen ; «api:attachedToProject» ?project }",
            "{ ?x herb:hasNote «?n__1» }",
        ],
    );
    all_invalid(
        complex,
        &[
            "{ ?x a «simple:Resource» }",
            "{ ?x herb:hasNote ?n FILTER «simple:matchText»(?n, 'dry') }",
            "{ ?x herb:hasNote ?n . ?n «api:valueHasString» ?s }",
            "{ ?x herb:collectedOn ?d . ?d «api:valueHasStartJDN» ?s }",
            "{ ?x a herb:Specimen ; «api:hasPermissions» ?p }",
            "{ ?x a herb:Specimen ; ?p ?o FILTER(?p = «api:hasPermissions») }",
            "{ ?x a herb:Specimen ; «api:arkUrl» ?url }",
            "{ ?x «herb:collectedByValue» ?link }",
            "{ ?x api:hasStillImageFileValue ?f . ?f a «api:StillImageFileValue» }",
        ],
    );
}

#[test]
fn construct_marks_one_variable_and_lists_only_values_and_links() {
    let construct = |body: &str| {
        format!("CONSTRUCT {{ {body} }} WHERE {{ ?x herb:collectedBy ?y ; herb:sheetCount ?n ; rdfs:label ?l }}")
    };
    for body in [
        "?x api:isMainResource «false»",
        "«<http://rdfh.ch/0ABC/sp1>» api:isMainResource true",
        "?x api:isMainResource true . «?y» api:isMainResource true",
        "«?n» api:isMainResource true",
        "«?z» api:isMainResource true",
        "?x api:isMainResource true ; «a» herb:Specimen",
        "?x api:isMainResource true ; herb:sheetCount «2»",
        "?x api:isMainResource true ; herb:hasNote «?z»",
        "?x api:isMainResource true ; herb:hasNote «?l»",
        "?x api:isMainResource true ; herb:collectedBy «?n»",
        "?x api:isMainResource true . «?n» herb:collectedBy ?y",
    ] {
        rejected("invalid", &simple(&construct(body)));
    }
    rejected("invalid", &simple("«CONSTRUCT» { ?x herb:hasNote ?n } WHERE { ?x herb:hasNote ?n }"));
    rejected(
        "invalid",
        &simple("CONSTRUCT { «?x» api:isMainResource true } WHERE { FILTER NOT EXISTS { ?x a herb:Scan } }"),
    );
}

#[test]
fn a_statement_connects_only_what_the_data_can() {
    all_invalid(
        simple,
        &[
            "{ ?x herb:hasNote «'dry'» }",
            "{ ?x herb:collectedBy «'Linnaeus'» }",
            "{ ?x a herb:Specimen, «?class» }",
            "{ ?x a herb:Specimen ; «herb:Specimen» ?y }",
            "{ ?x a herb:Specimen ; «api:isMainResource» true }",
            "{ ?x herb:hasNote ?n . «?n» ex:part ?p . ?p a xsd:string }",
            "{ ?x a herb:Specimen ; foaf:knows ?y . foaf:knows api:objectType «herb:Collector» }",
            "{ ?x a herb:Specimen . api:GravsearchOptions api:useInference «'no'» }",
            "{ ?x a herb:Specimen . api:GravsearchOptions «ex:speed» true }",
            "{ BIND(«ex:sheet» AS ?x) ?x a herb:Specimen }",
            "{ BIND(<http://rdfh.ch/0ABC/a> AS ?x) BIND(<http://rdfh.ch/0ABC/b> AS «?x») ?x a herb:Specimen }",
        ],
    );
    all_invalid(complex, &["{ ?x herb:hasNote ?n . ?n api:textValueHasStandoff ?t . ?t «api:standoffTagHasLink» ?y }"]);
    accepted(&simple("{ api:GravsearchOptions api:useInference false . ?x a herb:Specimen, ?class }"));
}

#[test]
fn each_type_has_its_own_comparisons() {
    all_invalid(
        simple,
        &[
            "{ ?x herb:sheetCount ?n FILTER(«1» < ?n) }",
            "{ ?x herb:hasNote ?n FILTER(«?n < 'm'») }",
            "{ ?x a herb:Specimen ; rdfs:label ?l FILTER(«?l < 'm'») }",
            "{ ?x herb:isMounted ?b FILTER(«?b > false») }",
            "{ ?x herb:hasTaxon ?t FILTER(«?t != 'Ferns'^^api:ListNode») }",
            "{ ?x herb:hasNote ?n ; herb:hasHabitat ?h FILTER(«?n = ?h») }",
            "{ ?x a herb:Specimen ; ?p ?y FILTER(«?p != herb:collectedBy») }",
            "{ ?x a herb:Specimen ; ?p ?y . ?y a xsd:string FILTER(?p = «foaf:name») }",
            "{ ?x herb:collectedBy ?y FILTER(?y = «<http://rdfh.ch/lists/0ABC/ferns>») }",
            "{ ?x herb:sheetCount ?n FILTER(«?n» = <http://rdfh.ch/0ABC/sp1>) }",
            "{ ?x herb:collectedOn ?d FILTER(?d = «'GREGORIAN:1850-02-30'^^api:Date») }",
        ],
    );
    rejected("unsupported", &simple("{ ?x herb:heightRange ?r FILTER(«?r = '1 - 2'^^api:Interval») }"));
    accepted(&complex(
        "{ ?x herb:hasNote ?n ; herb:hasHabitat ?h . ?n api:valueAsString ?s FILTER(?n != ?h && ?s < 'm') }",
    ));
}

#[test]
fn a_function_takes_the_right_arguments_in_the_right_place() {
    all_invalid(
        simple,
        &[
            "{ ?x herb:hasNote ?n FILTER «api:matchText»(?n) }",
            "{ ?x herb:hasNote ?n FILTER api:matchText(?n, «?n») }",
            "{ ?x a herb:Specimen FILTER api:matchLabel(«<http://rdfh.ch/0ABC/sp1>», 'fern') }",
            "{ ?x herb:hasNote ?n FILTER(?n != 'a' && «api:matchText»(?n, 'dry')) }",
            "{ ?x a herb:Specimen FILTER api:matchFulltext(?x, «'ab'») }",
            "{ ?x herb:collectedBy ?y FILTER api:matchFulltext(?x, 'fern') FILTER «api:matchFulltext»(?y, 'Linnaeus') }",
            "{ ?x herb:sheetCount ?n FILTER regex(«?n», '1') }",
            "{ ?x herb:hasNote ?n FILTER regex(?n, 'dry', «'g'») }",
            "{ ?x herb:hasNote ?n FILTER(«lang»(?n)) }",
            "{ ?x herb:hasNote ?n FILTER(«lang(?n) < 'en'») }",
            "{ ?x herb:sheetCount ?n FILTER(lang(«?n») = 'en') }",
            "{ ?x herb:collectedOn ?d FILTER(«api:toSimpleDate»(?d) = 'JULIAN:1500'^^api:Date) }",
        ],
    );
    all_invalid(
        complex,
        &[
            "{ ?x herb:hasNote ?n FILTER(«lang»(?n) = 'en') }",
            "{ ?x herb:hasNote ?n FILTER(api:toSimpleDate(«?n») = 'JULIAN:1500'^^simple:Date) }",
            "{ ?x herb:collectedOn ?d FILTER(api:toSimpleDate(?d) = «'JULIAN:1500'») }",
        ],
    );
}

#[test]
fn results_are_sorted_by_a_value_or_label_of_the_main_resource_outside_any_union() {
    all_invalid(
        simple,
        &[
            "{ ?x herb:collectedBy ?y } ORDER BY «?y»",
            "{ ?x a herb:Specimen } ORDER BY DESC(«?z»)",
            "{ ?x herb:hasTaxon ?t } ORDER BY «?t»",
            "{ ?x herb:collectedBy ?y . ?y herb:hasName ?n } ORDER BY «?n»",
            "{ ?x a herb:Specimen MINUS { ?x herb:hasNote ?n } } ORDER BY «?n»",
            "{ ?x a herb:Specimen OPTIONAL { { ?x herb:hasNote ?n } UNION { ?x herb:altitude ?a } } } ORDER BY «?n»",
        ],
    );
    all_invalid(complex, &["{ ?x herb:sheetCount ?n . ?n api:intValueAsInt ?i } ORDER BY «?i»"]);
    accepted(&simple(
        "{ ?x herb:sheetCount ?n { ?x herb:sheetCount ?n FILTER(?n = 1) } UNION { ?x herb:hasNote ?t } } ORDER BY ?n",
    ));
}

#[test]
fn a_filter_in_a_branch_sees_only_the_statements_of_that_branch() {
    let query = "{ ?x herb:sheetCount ?n { ?x herb:hasNote ?t . ?n a xsd:integer FILTER(«?n» = 1) } UNION { ?x herb:altitude ?a } }";
    assert!(rejected("invalid", &simple(query)).contains("repeat its statement"));
}

#[test]
fn what_is_legal_but_surely_not_meant_gets_a_warning() {
    for (query, place) in [
        ("{ ?x herb:sheetCount ?n FILTER(?m = 1) }", "?m"),
        (
            "CONSTRUCT { ?x api:isMainResource true ; herb:determinedBy ?y } WHERE { ?x herb:collectedBy ?y }",
            "herb:determinedBy ?y",
        ),
    ] {
        let query = simple(query);
        let analysis = HERBARIUM.analyse(&query);
        let found: Vec<_> = analysis.diagnostics.iter().map(|found| (found.severity, found.span.of(&query))).collect();
        assert_eq!(found, [(Severity::Warning, place)]);
        assert_eq!(analysis.query.unwrap().construct, []);
    }
}
