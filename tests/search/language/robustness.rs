//! No text makes the front of the pipeline panic, overflow its stack or run for long.

use recension::gravsearch::diagnostic::Severity;
use recension::gravsearch::language::Language;
use recension::gravsearch::language::inspection::Inspection;
use recension::{ErrorCode, Location};

use super::plain_rdf::LIBRARY;
use super::{HERBARIUM, complex, simple};

/// The code of the query's error, found on a stack as small as WebAssembly's.
fn outcome(block: &str) -> Option<ErrorCode> {
    let query = simple(&format!("{{ ?x herb:sheetCount ?n . {block} }}"));
    let read = move || HERBARIUM.read(&query).err().map(|error| error.code());
    std::thread::Builder::new().stack_size(1 << 20).spawn(read).unwrap().join().unwrap()
}

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn a_query_is_accepted_up_to_the_limits_and_refused_beyond_them() {
    for (depth, length, expected) in
        [(30, 990, None), (40, 1010, Some(ErrorCode::Limit)), (9000, 9000, Some(ErrorCode::Limit))]
    {
        for block in [
            nested("OPTIONAL { ", "?x herb:hasNote ?t", " }", depth),
            nested("FILTER NOT EXISTS { ", "?x herb:hasNote ?t", " }", depth),
            format!("FILTER{}", nested("(?n = 1 || ", "?n = 2", ")", depth)),
            format!("FILTER({}?n = 0)", "?n = 1 || ".repeat(length)),
            format!("{}{{}}", "{ ?x a herb:Scan } UNION ".repeat(length)),
            "OPTIONAL { ?x herb:hasNote ?t } ?x a herb:Scan . ".repeat(length.min(900) + length / 1000 * 200),
            "FILTER(?n > 1) ".repeat(length),
        ] {
            assert_eq!(outcome(&block), expected, "{}", &block[..40]);
        }
    }
}

#[test]
fn deeply_nested_mistakes_are_refused_without_backtracking() {
    for block in [
        format!("FILTER {}", nested("regex(", "?n", ", 'a')", 30)),
        format!("FILTER {}", nested("substr(", "?n", ", 1)", 30)),
        format!("FILTER({}?n)", "!".repeat(5000)),
        format!("FILTER{}", nested("(", "?n ?n", ")", 30)),
        format!("FILTER{}", nested("(?n IN (", "?n ?n", "))", 15)),
        format!("?x {} ?y", nested("(", "ex:p", ")", 30)),
        format!("?x {} ?y", nested("(", "ex:p ,", ")", 30)),
        format!("?x ex:p {}", nested("(", "?y", ")", 30)),
        format!("?x ex:p {}", nested("(", ",", ")", 30)),
        format!("?x ex:p {}", "<< ".repeat(4000)),
        format!("{}?y", "?x ex:p|ex:q ?y . ".repeat(900)),
        nested("{", "?x", "}", 30),
    ] {
        assert!(outcome(&block).is_some(), "{}", &block[..40]);
    }
    assert_eq!(outcome(&format!("?x ex:p ({})", "1 ".repeat(9000))), Some(ErrorCode::Limit));
    assert_eq!(outcome(&format!("FILTER(?n {} = 1)", "-1 ".repeat(9000))), Some(ErrorCode::Limit));
}

#[test]
fn a_choice_of_properties_counts_towards_the_limit_once_for_each_object() {
    let choices =
        |objects: usize| format!("?x {} {}?y", ["herb:collectedBy"; 11].join("|"), "?y, ".repeat(objects - 1));
    assert_eq!(outcome(&choices(100)), None);
    assert_eq!(outcome(&choices(101)), Some(ErrorCode::Limit));
}

#[test]
fn any_damage_to_a_query_gives_a_query_or_errors_with_places_in_the_text() {
    let queries = [
        simple(
            "CONSTRUCT { ?x api:isMainResource true ; herb:collectedBy ?y . ?y herb:hasName ?name } WHERE {
               BIND(<http://rdfh.ch/0ABC/p7> AS ?y) ?x herb:collectedBy ?y ; herb:collectedOn ?d . ?y herb:hasName ?name
               OPTIONAL { ?x rdfs:label 'é\\n🌿'@fr } { ?x herb:altitude ?a FILTER(?a >= -1.5) } UNION { ?x a herb:Scan }
               FILTER(?d < \"JULIAN:44 BC\"^^api:Date || regex(?name, '^L', 'i') && lang(?name) != 'sv') # note
             } ORDER BY DESC(?d) OFFSET 2",
        ),
        complex(
            "{ ?x herb:hasNote ?n . ?n api:textValueHasStandoff ?t ; api:valueAsString ?s MINUS { ?x ?p ?y FILTER(?p IN (herb:scanOf)) }
               FILTER api:standoffLink(?x, ?t, ?z) FILTER NOT EXISTS { ?t a api:StandoffDateTag } }",
        ),
    ];
    let mut random = fastrand::Rng::with_seed(7);
    for query in &queries {
        assert!(HERBARIUM.read(query).is_ok());
        let words: Vec<_> = query.split_inclusive([' ', '(', ')', '^']).collect();
        let truncated = query.char_indices().map(|(at, _)| query[..at].to_owned());
        let shuffled = std::iter::repeat_with(|| {
            let mut damaged = words.clone();
            for _ in 0..random.usize(1..3) {
                damaged[random.usize(15..words.len())] =
                    if random.bool() { words[random.usize(..words.len())] } else { "" };
            }
            damaged.concat()
        });
        for text in truncated.chain(shuffled.take(600)) {
            for language in [&*HERBARIUM, &*LIBRARY] {
                assert_consistent(language, &text);
            }
        }
    }
}

/// Every place lies between two characters of `text`, the first error is the one thrown, and each fix removes its error.
fn assert_consistent(language: &Language, text: &str) {
    let Inspection { diagnostics, variables, .. } = language.inspect(text);
    let units: Vec<_> = text.encode_utf16().collect();
    let part = |from: usize, to: usize| String::from_utf16(&units[from..to]).unwrap_or_else(|_| panic!("{text}"));
    for variable in &variables {
        variable
            .occurrences
            .iter()
            .for_each(|at| assert!(part(at.from, at.to).ends_with(&variable.name[1..]), "{text}"));
        variable.reason.iter().for_each(|reason| assert_ne!(part(reason.from, reason.to), "", "{text}"));
    }
    for found in &diagnostics {
        part(found.from, found.to);
        found.related.iter().for_each(|note| drop(part(note.from, note.to)));
        let edits = found.fixes.iter().chain(&found.suggestions).flat_map(|fix| &fix.edits);
        edits.for_each(|edit| drop(part(edit.from, edit.to)));
    }
    let first = diagnostics.iter().find(|found| found.severity == Severity::Error);
    let first = first.map(|found| (found.message.clone(), Some(Location::of(text, part(0, found.from).len()))));
    assert_eq!(language.read(text).err().map(|error| (error.message().to_owned(), error.location())), first, "{text}");

    if let [only] = &language.analyse(text).diagnostics[..] {
        for fixed in only.fixes.iter().map(|fix| fix.apply(text)) {
            let left = language.analyse(&fixed).diagnostics;
            assert!(left.iter().all(|found| found.message != only.message), "{}\n{fixed}", only.message);
        }
    }
}
