//! How blank nodes read.

use super::{lines, reads, review_of};

#[test]
fn class_expressions_are_in_manchester_syntax() {
    for (expression, expected) in [
        ("[ a owl:Restriction ; owl:onProperty :p ; owl:allValuesFrom [ owl:unionOf (:a :b) ] ]", ":p only (:a or :b)"),
        ("[ owl:intersectionOf ([ owl:unionOf (:a :b) ] [ owl:complementOf :c ]) ]", "(:a or :b) and (not :c)"),
        ("[ owl:onProperty [ owl:inverseOf :p ] ; owl:hasValue :i ]", "(inverse :p) value :i"),
        (
            "[ owl:onProperty :p ; owl:minQualifiedCardinality 2 ; owl:onClass [ owl:oneOf (:i :j) ] ]",
            ":p min 2 {:i, :j}",
        ),
        ("[ owl:onProperty :p ; owl:hasSelf true ]", ":p Self"),
        (
            "[ owl:onDatatype xsd:integer ; owl:withRestrictions ([ xsd:minInclusive 1 ] [ xsd:maxExclusive 9 ]) ]",
            "xsd:integer[>= 1, < 9]",
        ),
        ("[ owl:onProperty :p ; owl:someValuesFrom :a, :b ]", "[onProperty :p; someValuesFrom :a; someValuesFrom :b]"),
    ] {
        assert_eq!(reads("rdfs:subClassOf", expression), expected);
    }
    assert_eq!(reads("owl:propertyChainAxiom", "(:p [ owl:inverseOf :q ])"), ":p o (inverse :q)");
    let salt = ":z rdfs:label 'salt and pepper' . :s :p [ owl:complementOf :z ] .";
    assert!(lines("", salt).contains(&"+   :p: not 'salt and pepper'".into()));
}

#[test]
fn a_shape_goes_by_its_path() {
    let path = "(:p [ sh:zeroOrMorePath [ sh:inversePath :q ] ] [ sh:alternativePath (:r (:s :t)) ])";
    let shapes =
        |count| format!(":s sh:property [ sh:path {path} ; sh:minCount {count} ], [ sh:path :z ; sh:minCount 1 ] .");
    assert_eq!(
        lines(&shapes(1), &shapes(2)),
        ["  :s", "    property: :p / (^:q)* / (:r | (:s / :t))", "-     minCount: 1", "+     minCount: 2"]
    );
}

#[test]
fn a_link_to_a_named_shape_has_its_path() {
    let shapes = |more| format!(":s a sh:NodeShape {more} . :shape sh:path :p1 . :p1 rdfs:label 'age' .");
    assert_eq!(lines(&shapes(""), &shapes("; sh:property :shape")), ["  :s", "+   property: age (:shape)"]);
}

#[test]
fn a_cardinality_of_another_datatype_is_said_to_be_only_that() {
    let axiom = |count| format!(":s rdfs:subClassOf [ owl:onProperty :p ; owl:cardinality {count} ] .");
    assert_eq!(
        lines(&axiom("1"), &axiom("'1'^^xsd:int"))[2],
        "+   SubClassOf: :p exactly \"1\"^^xsd:int  (only the datatype of a cardinality differs)"
    );
}

#[test]
fn a_list_is_one_list_even_if_its_first_cell_has_a_name() {
    assert_eq!(
        lines(":l rdf:first 1 ; rdf:rest (2) .", ":l rdf:first 0 ; rdf:rest (1 2) ."),
        ["  :l", "    items: (0, 1, 2)", "+     0  (at position 1)"]
    );
    assert_eq!(reads(":p", "[ rdfs:label 'l' ; rdf:first 1 ; rdf:rest () ]"), "[label \"l\"; items (1)]");
}

#[test]
fn a_broken_list_shows_no_iri_of_its_links() {
    let review = review_of("", ":s :p [ rdf:first 1, 2 ; rdf:rest () ] . :t rdf:first 1 . :u rdf:rest () .");
    let all = format!("{review:?}{}", review.to_html());
    assert!(all.contains("followed by") && !all.contains("#first") && !all.contains("#rest"), "{all}");
}

#[test]
fn a_list_edit_is_its_item() {
    assert_eq!(
        lines(":s :p (:a :b :c) .", ":s :p (:a :x :b) ."),
        ["  :s", "    :p: (:a, :x, :b)", "+     :x  (at position 2)", "-     :c  (from position 3)"]
    );
    assert_eq!(lines(":s :p (:a) .", ":s :p () .")[1..], ["    :p: ()", "-     :a  (from position 1)"]);
    let union = |items| format!(":s rdfs:range [ owl:unionOf ({items}) ] .");
    assert_eq!(lines(&union(":a :b"), &union(":c :b :a")), ["  :s", "    Range: :c or :b or :a", "+     :c"]);
    assert_eq!(lines(&union(":a :b"), &union(":b :a"))[2], "+   Range: :b or :a  (only reordered)");
    let chain = lines(":s owl:propertyChainAxiom (:p :q) .", ":s owl:propertyChainAxiom (:q :p) .").concat();
    assert!(chain.contains("moved to position") && !chain.contains("only reordered"), "{chain}");
}

#[test]
fn nodes_that_hang_from_nothing_are_entries_of_their_own() {
    let axiom = |class| format!("[ owl:onProperty :p ; owl:someValuesFrom :a ; rdfs:subClassOf {class} ] .");
    assert_eq!(
        lines(&axiom(":b"), &axiom(":c")),
        ["  General axiom", "-   axiom: :p some :a SubClassOf :b", "+   axiom: :p some :a SubClassOf :c"]
    );
    let disjoint = |items| format!("[ a owl:AllDisjointClasses ; owl:members ({items}) ] .");
    assert_eq!(
        lines(&disjoint(":a :b"), &disjoint(":a :b :c"))[1..],
        ["    axiom: DisjointClasses(:a, :b, :c)", "+     :c"]
    );
    let denial = "[ a owl:NegativePropertyAssertion ; owl:sourceIndividual :a ; owl:assertionProperty :p ; owl:targetValue 1 ] .";
    assert_eq!(lines("", denial), ["  Negative assertion", "+   axiom: :a not :p 1"]);
    let rule = "[ swrl:body ([ swrl:classPredicate :a ; swrl:argument1 :x ]) ;
        swrl:head ([ swrl:propertyPredicate :p ; swrl:argument1 :x ; swrl:argument2 1 ]) ] .";
    let variable = ":x a swrl:Variable .";
    assert_eq!(lines(variable, &format!("{variable} {rule}")), ["  Rule", "+   rule: :a(?x) → :p(?x, 1)"]);
}

#[test]
fn an_annotation_stands_under_its_statement_even_with_a_copy_of_its_target() {
    let some = "[ owl:onProperty :p ; owl:someValuesFrom :a ]";
    let document = |source| {
        format!(
            ":s rdfs:subClassOf {some} . [ a owl:Axiom ; owl:annotatedSource :s ; owl:annotatedProperty rdfs:subClassOf ;
             owl:annotatedTarget {some} ; :source {source} ] ."
        )
    };
    let expected = ["  :s", "    SubClassOf: :p some :a", "-     :source: 1", "+     :source: 2"];
    assert_eq!(lines(&document(1), &document(2)), expected);
}

#[cfg(feature = "rdf-12")]
#[test]
fn a_reifier_stands_under_its_statement() {
    assert_eq!(
        lines(":s :p :o {| :source 1 |} .", ":s :p :o {| :source 2 |} ."),
        ["  :s", "    :p: :o", "-     :source: 1", "+     :source: 2"]
    );
    assert_eq!(
        lines(":s :p :o .", ":s :p :o ~ :r {| :source 1 |} . << :s :p :x >> :source 2 ."),
        ["  :s", "    :p: :o", "+     annotation: :r [:source 1]", "+   :p: :x (not asserted)", "+     :source: 2"]
    );
    assert_eq!(reads(":says", "<<( :a :b <<( :c :d 1 )>> )>>"), "<<( :a :b <<( :c :d 1 )>> )>>");
    let direction = lines(":s :p 'x'@ar--ltr .", ":s :p 'x'@ar--rtl .");
    assert_eq!(direction[2], "+   :p: \"x\"@ar--rtl  (only the direction differs)");
    let renamed = |name| format!("{name} rdfs:label 'mill' ; :p :o {{| :source 1 |}} . :b :says <<( {name} :p 1 )>> .");
    assert_eq!(lines(&renamed(":old"), &renamed(":new")), ["  mill (:new): renamed from :old"]);
}

#[test]
fn a_statement_names_its_graph() {
    assert_eq!(
        lines(":g { :s :p [ :q 1 ] }", ":h { :s :p [ :q 1 ] }"),
        ["  :s", "-   :p: [:q 1] in graph :g", "+   :p: [:q 1] in graph :h"]
    );
}

#[test]
fn sharing_a_node_is_a_change_that_says_the_same() {
    let lines = lines(":a :p [ :q 1 ] . :b :p [ :q 1 ] .", ":a :p _:x . :b :p _:x . _:x :q 1 .");
    assert_eq!(lines, ["  :b", "    :p: [:q 1]  (says the same, but shares its blank nodes differently)"]);
}

#[test]
fn nodes_in_a_cycle_stand_alone() {
    let friends = |age| format!("_:a rdfs:label 'A' ; :knows _:b . _:b rdfs:label 'B' ; :knows _:a ; :age {age} .");
    let lines = lines(&friends(30), &friends(31));
    assert!(lines[0].starts_with("  B (unnamed node "), "{lines:?}");
    assert_eq!(lines[1..], ["-   :age: 30", "+   :age: 31"]);
}

#[test]
fn deep_long_and_much_shared_structures_stay_in_proportion() {
    let chain: String = (0..20_000).map(|n| format!("_:n{n} :next _:n{} .\n", n + 1)).collect();
    let doubling: String = (0..200).map(|n| format!("_:n{n} :left _:n{0} ; :right _:n{0} .\n", n + 1)).collect();
    for structure in [chain, doubling] {
        let text = review_of("", &format!(":s :p _:n0 . {structure}")).to_string();
        assert!(text.len() < 100 * structure.len() && !text.contains("_:"));
    }
    let list = |extra| format!(":s :p ({extra} {}) .", (0..20_000).map(|n| format!("{n} ")).collect::<String>());
    assert_eq!(lines(&list(""), &list(":x"))[2..], ["+     :x  (at position 1)"]);
}

#[test]
fn edited_nodes_find_their_counterparts_among_many() {
    let nodes = |state| (0..200).map(|n| format!("[ :number {n} ; :state '{state}' ] .")).collect::<String>();
    assert_eq!(review_of(&nodes("draft"), &nodes("final")).summary().changed, 200);
}
