//! What an editor is told: every mistake at once, how to fix it, and why each variable has its type.

use recension::gravsearch::diagnostic::Severity;
use recension::gravsearch::language::Language;

use super::plain_rdf::LIBRARY;
use super::{HERBARIUM, complex, simple, types_by};

/// Runs `check` on every case, and fails with all the messages that it returns.
#[track_caller]
fn for_all<T>(cases: impl IntoIterator<Item = T>, check: impl Fn(T) -> Option<String>) {
    let failures: Vec<_> = cases.into_iter().filter_map(check).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

/// A failure message, unless the query has diagnostics at exactly the places between `«` and `»`.
fn misplaced(language: &Language, marked: &str) -> Option<String> {
    let query = marked.replace(['«', '»'], "");
    let mut diagnostics = language.analyse(&query).diagnostics;
    diagnostics.sort_by_key(|found| found.span.start);
    let mut found = query.clone();
    for diagnostic in diagnostics.iter().rev() {
        found.insert(diagnostic.span.end, '»');
        found.insert(diagnostic.span.start, '«');
    }
    let messages: Vec<_> = diagnostics.iter().map(|found| &found.message).collect();
    (found != marked).then(|| format!("{}\n{messages:#?}", found.split_once('\n').unwrap().1))
}

/// A failure message, unless the query with `wrong` in `«wrong→right»` has one diagnostic, whose fix gives the one with `right`.
fn unfixed(language: &Language, marked: &str) -> Option<String> {
    let pieces: Vec<_> = marked.split(['«', '→', '»']).collect();
    let without = |side| pieces.iter().enumerate().filter(|(at, _)| at % 3 != side).map(|(_, piece)| *piece).collect();
    let (wrong, right): (String, String) = (without(2), without(1));
    let diagnostics = language.analyse(&wrong).diagnostics;
    let fixed: Vec<_> = diagnostics.iter().flat_map(|found| &found.fixes).map(|fix| fix.apply(&wrong)).collect();
    let left = language.analyse(&right).diagnostics;
    let is_fixed = diagnostics.len() == 1 && fixed == [right] && left.is_empty();
    (!is_fixed).then(|| format!("{marked}\n{diagnostics:?}\n{left:?}"))
}

#[test]
fn each_independent_mistake_is_reported_and_none_that_follows_from_another() {
    let queries = [
        "{ ?x a herb:Specimen «?x» herb:hasNote ?n ; herb:hasTaxon «.» ?x «herb:altitud» ?a FILTER(?a > «)» } «LIMIT» 5",
        "{ ?x a herb:Specimen .\n ?x «herb:hasNote»\n ?x herb:sheetCount ?n FILTER(?n = «'one'») }",
        "{ ?x herb:hasNote «?» ; herb:sheetCount ?n ; herb:hasTaxon ?t FILTER regex(«?n», '1') } ORDER BY «?t»",
        "{ ?x «herb:colectedOn» ?d FILTER(?d < 'JULIAN:1500'^^api:Date) } ORDER BY ?d",
        "{ ?x a «herb:Speciman» ; «foaf:name» «?name» }",
        "{ ?x a herb:Specimen ; «plants:grows» ?y . ?y plants:in ?z FILTER(?z != ?y) }",
        "{ ?x herb:hasNote ?n FILTER(«str»(?n) = 'a' && «bound»(?n)) FILTER «api:matchTxt»(?n, 'dry') }",
        "{ «GRAPH» ?g { ?x a herb:Scan } ?x herb:collectedBy«/»herb:hasName ?n . ?x herb:hasNote «'dry'» }",
        "{ ?x a herb:Scan { ?x herb:hasNote «=» ?n FILTER(?n = 'a') } UNION { ?x herb:sheetCount ?c FILTER(?c «==» 1) } }",
        "{ { ?x a herb:Scan FILTER(«?n» = 1) } UNION { ?x a herb:Specimen } }",
        "{ ?x rdfs:label «'dry }»\n ORDER BY «,»",
        "«SELECT» ?x WHERE { ?x a «herb:Speciman» }",
        "«CONSTRUCT» { ?x herb:hasNote ?n } WHERE { ?x herb:hasNote ?n ; herb:altitude «}»",
        "PREFIX dc: «'purl'» CONSTRUCT { ?x api:isMainResource true } WHERE { ?x dc:title ?t ; a «herb:Scam» }",
    ];
    for_all(queries, |query| misplaced(&HERBARIUM, &simple(query)));
}

#[test]
fn a_half_typed_query_still_has_its_types() {
    for rest in ["?x herb:", "?x", "FILTER(?day < ", "OPTIONAL { ?x herb:hasNote 'unfinished", "} ORDER BY DESC("] {
        let query = simple(&format!("{{ ?x herb:collectedOn ?day ; herb:collectedBy ?who . {rest}"));
        assert_eq!(types_by(&HERBARIUM, &query, "?x ?day ?who"), "Specimen Date Collector", "{rest}");
    }
}

#[test]
fn a_certain_fix_comes_as_an_edit_that_leaves_nothing_wrong() {
    let in_simple = [
        "{ ?x a «herb:Speciman→herb:Specimen» }",
        "{ ?x a «<http://www.knora.org/ontology/0ABC/herb#Scan>→herb:Scan» }",
        "{ ?x herb:sheetCount ?count FILTER(«count→?count» > 1) }",
        "{ ?x a «herb:specimen→herb:Specimen» }",
        "{ ?x a «api:Specimen→herb:Specimen» }",
        "{ ?x «herb:hasNoet→herb:hasNote» ?n OPTIONAL { ?x «herb:hasNoet→herb:hasNote» ?m } }",
        "{ ?x «herb:collectedByValue→herb:collectedBy» ?y }",
        "{ ?x a «hreb→herb»:Specimen ; «hreb→herb»:hasNote ?n }",
        "{ ?x herb:hasNote ?n FILTER «api:matchTxt→api:matchText»(?n, 'dry') }",
        "{ ?x herb:hasNote ?n FILTER «regx→regex»(?n, 'dry') }",
        "{ ?x a herb:Specimen «OPTINAL→OPTIONAL» { ?x herb:hasNote ?n } }",
        "{ ?x herb:sheetCount ?n «FILTR→FILTER»(?n > 1) }",
        "{ ?x herb:sheetCount ?sheets FILTER(«sheets→?sheets» > 1) }",
        "{ ?x herb:sheetCount ?n FILTER(?n > 1 «AND→&&» ?n < 5) }",
        "{ ?x herb:sheetCount ?n FILTER(?n «==→=» 1) }",
        "{ ?x herb:sheetCount ?n FILTER(?n > 1«→)» }",
        "{ ?x a herb:Specimen«→ .»\n ?x herb:hasNote ?n }",
        "{ ?x a herb:Specimen«→ ;»\n herb:hasNote ?n }",
        "{ ?x a herb:Specimen «;→.» ?x herb:hasNote ?n }",
        "{ ?x a herb:Specimen «.→;» herb:hasNote ?n . }",
        "{ ?x a herb:Specimen .«.→» }",
        "{ ?x herb:sheetCount ?n«→\n}» ORDER BY ?n",
        "{ ?x herb:sheetCount ?n ; herb:altitude ?a } ORDER BY ?n«,→ »?a",
        "{ ?x herb:collectedOn ?d FILTER(?d = 'GREGORIAN:1850'«→^^api:Date») }",
        "{ ?x herb:hasTaxon ?t FILTER(?t = 'Ferns'«→^^api:ListNode») }",
        "{ ?x herb:sheetCount ?n FILTER(?n = «'2'→2») }",
        "{ ?x herb:hasNote ?n FILTER(?n = «2→\"2\"») }",
        "{ «→?x a api:Resource . »?x a foaf:Person }",
        "CONSTRUCT {«→\n  ?x api:isMainResource true .» } WHERE { ?x a herb:Scan }",
        "CONSTRUCT { ?x «api:isMainResorce→api:isMainResource» true } WHERE { ?x a herb:Scan }",
        "PREFIX dc«→:» <urn:dc:> CONSTRUCT { ?x api:isMainResource true } WHERE { ?x a herb:Scan, dc:Image }",
    ];
    let in_complex = [
        "{ ?x herb:collectedOn ?d FILTER(«?d→api:toSimpleDate(?d)» = 'JULIAN:1500'«→^^simple:Date») }",
        "{ ?x herb:hasNote ?n . ?n «api:valueHasString→api:valueAsString» ?s }",
        "{ ?x herb:hasNote ?n . ?n «api:valueAsStrng→api:valueAsString» ?s }",
    ];
    for_all(in_simple.map(simple).into_iter().chain(in_complex.map(complex)), |query| unfixed(&HERBARIUM, &query));
    let in_plain_rdf = [
        "{ ?x a «ex:Novl→ex:Novel» }",
        "{ ?x «ex:autor→ex:author» ?who }",
        "{ ?x «rdfs:lable→rdfs:label» ?label }",
        "{ ?x ex:issued ?day FILTER(?day < '1800-01-01'«→^^xsd:date») }",
    ];
    for_all(in_plain_rdf, |query| unfixed(&LIBRARY, &simple(query)));
}

#[test]
fn a_missing_prefix_gives_its_line_in_the_schema_of_the_query() {
    let body = "CONSTRUCT { ?x knora-api:isMainResource true } WHERE { ?x a herb:Scan ; herb:scanOf ?y }";
    for schema in ["simple/v2", "v2"] {
        let api = format!("PREFIX knora-api: <http://api.knora.org/ontology/knora-api/{schema}#>\n");
        let herb = format!("PREFIX herb: <http://0.0.0.0:3333/ontology/0ABC/herb/{schema}#>\n");
        for_all([format!("«→{api}»{herb}{body}"), format!("«→{herb}»{api}{body}")], |query| {
            unfixed(&HERBARIUM, &query)
        });
    }
    let lines = ["PREFIX lib: <http://example.org/>\n", "PREFIX skos: <http://www.w3.org/2004/02/skos/core#>\n"];
    for_all(lines.into_iter().zip(["lib:Novel", "skos:Concept"]), |(line, class)| {
        unfixed(&LIBRARY, &format!("«→{line}»{}", simple(&format!("{{ ?x a {class} }}"))))
    });
}

#[test]
fn a_wrong_namespace_is_blamed_rather_than_the_name() {
    let query = simple("{ ?x a herb:Scan }").replace("0ABC", "0ABD");
    let message = HERBARIUM.analyse(&query).diagnostics.remove(0).message;
    assert!(message.ends_with("did you mean <http://0.0.0.0:3333/ontology/0ABC/herb/simple/v2#>?"), "{message}");
}

#[test]
fn a_guess_is_a_suggestion_and_no_fix() {
    for (block, titles) in [
        ("?x a herb:Specimen ; herb:habitat ?h", &["Change to herb:hasHabitat"][..]),
        ("?x herb:sheetCount ?sheets FILTER(?sheet > 1)", &["Change to ?sheets"]),
        ("?x a herb:Specimen ; herb:unheard ?h", &[]),
    ] {
        let found = HERBARIUM.analyse(&simple(&format!("{{ {block} }}"))).diagnostics.remove(0);
        assert_eq!(found.suggestions.iter().map(|fix| &fix.title).collect::<Vec<_>>(), titles, "{found:?}");
        assert_eq!(found.fixes, []);
    }
    let query = simple("{ ?x a herb:Collector ; foaf:name ?name }");
    for suggestion in HERBARIUM.analyse(&query).diagnostics.into_iter().flat_map(|found| found.suggestions) {
        assert_eq!(HERBARIUM.analyse(&suggestion.apply(&query)).diagnostics, [], "{suggestion:?}");
    }
}

#[test]
fn a_conflict_points_at_both_places() {
    let query = simple("{ ?x a herb:Specimen ; herb:collectedOn ?day FILTER(?day = 1850) }");
    let [conflict] = &HERBARIUM.analyse(&query).diagnostics[..] else { panic!() };
    let related: Vec<_> = conflict.related.iter().map(|(span, message)| (span.of(&query), message.as_str())).collect();
    assert_eq!(conflict.span.of(&query), "1850");
    assert_eq!(related, [("herb:collectedOn ?day", "?day is a date, because herb:collectedOn points to one")]);
}

#[test]
fn a_pattern_that_cannot_be_meant_gets_a_warning_and_still_runs() {
    let queries = [
        "{ ?x a herb:Specimen . «?who» herb:hasName ?name . ?who a herb:Collector }",
        "{ ?x a herb:Specimen FILTER NOT EXISTS { «?y» a herb:Specimen } }",
        "{ ?x a herb:Collector ; «herb:hasNote» ?n }",
        "{ ?x «herb:collectedBy» ?y . ?y a herb:Scan }",
        "{ ?x a api:Resource ; herb:hasNote ?n }",
        "{ ?x herb:collectedBy ?a . ?y herb:determinedBy ?b FILTER(?a = ?b) }",
        "{ ?x herb:collectedBy <http://rdfh.ch/0ABC/p7> . <http://rdfh.ch/0ABC/p7> herb:hasName ?n }",
    ];
    for_all(queries, |query| misplaced(&HERBARIUM, &simple(query)));
    for query in queries {
        let analysis = HERBARIUM.analyse(&simple(&query.replace(['«', '»'], "")));
        assert!(
            analysis.query.is_some() && analysis.diagnostics.iter().all(|found| found.severity == Severity::Warning)
        );
    }
    assert_eq!(misplaced(&LIBRARY, &simple("{ ?x a ex:Book . «?y» a ex:Book }")), None);
}

#[test]
fn each_variable_has_its_occurrences_and_the_reason_for_its_type() {
    let query =
        simple("{ ?x rdfs:label '🌿' ; herb:collectedBy ?who ; ?p $note FILTER api:matchText(?note, 'é') ?typing }");
    let units: Vec<_> = query.encode_utf16().collect();
    let part = |from: usize, to: usize| String::from_utf16(&units[from..to]).unwrap();
    let described = HERBARIUM.inspect(&query).variables.into_iter().map(|variable| {
        let places: Vec<_> = variable.occurrences.iter().map(|at| part(at.from, at.to)).collect();
        let reason = variable.reason.map(|it| format!("{} | {} | {}", it.message, it.statement, part(it.from, it.to)));
        format!("{}: {}", places.join(" "), reason.unwrap_or_default())
    });
    assert_eq!(
        described.collect::<Vec<_>>(),
        [
            "?x ?x: ?x is an instance of herb:Specimen, because it has the property herb:collectedBy | ?x herb:collectedBy ?who | herb:collectedBy ?who",
            "?who: ?who is an instance of herb:Collector, because herb:collectedBy points to one | ?x herb:collectedBy ?who | herb:collectedBy ?who",
            "?p: ?p is a property that points to a text, because its object is $note | ?x ?p $note | ?p $note",
            "$note ?note: ?note is a text, because api:matchText takes one | api:matchText(?note, 'é') | api:matchText(?note, 'é')",
            "?typing: ",
        ]
    );
}
