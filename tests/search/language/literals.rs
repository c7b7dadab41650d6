//! Constants that a store would accept, but that match nothing.

use recension::ErrorCode;
use recension::gravsearch::diagnostic::Severity;
use recension::gravsearch::language::Reading;
use recension::store::Dialect;

use super::{HERBARIUM, accepted, complex, rejected, simple};

fn searching(arguments: &str) -> String {
    simple(&format!("{{ ?x herb:hasNote ?note FILTER(?note = 'dry' || regex(?note, {arguments})) }}"))
}

#[test]
fn a_malformed_regular_expression_is_invalid_in_every_store() {
    for pattern in ["(dry", "dry)", "[a-", "[z-a]", "*dry", "a{3,2}", "a{2", r"dry\\"] {
        rejected("invalid", &searching(&format!("«'{pattern}'»")));
        let on_fuseki = Reading { dialect: Dialect::Fuseki, ..Reading::default() };
        let error = HERBARIUM.read_for(&searching(&format!("'{pattern}'")), on_fuseki).unwrap_err();
        assert_eq!(error.code(), ErrorCode::Invalid, "{pattern}");
    }
}

#[test]
fn a_regular_expression_is_read_under_its_flags() {
    for arguments in [r"'^\\p{Lu}\\w+( [a-z-]{2,8})?\\.$'", "'(dry', 'q'", "'dry # (sic', 'x'"] {
        accepted(&searching(arguments));
    }
}

#[test]
fn a_pattern_beyond_the_engine_of_the_store_is_refused_for_that_store_alone() {
    for pattern in ["dry(?! moss)", r"(.)\\1", r"\\Qa.b\\E", r"\\w{5000}"] {
        rejected("unsupported", &searching(&format!("«'{pattern}'»")));
        let on_fuseki = Reading { dialect: Dialect::Fuseki, ..Reading::default() };
        assert!(HERBARIUM.analyse_for(&searching(&format!("'{pattern}'")), on_fuseki).diagnostics.is_empty());
    }
}

#[test]
fn a_malformed_number_boolean_or_time_gets_a_warning() {
    for (path, datatype, good, bad) in [
        ("herb:sheetCount ?v . ?v api:intValueAsInt", "integer", "-123456789012345678901234567890", "1.0"),
        ("herb:altitude ?v . ?v api:decimalValueAsDecimal", "decimal", "+.5", "2,5"),
        ("herb:isMounted ?v . ?v api:booleanValueAsBoolean", "boolean", "1", "yes"),
        ("herb:cataloguedAt ?v . ?v api:timeValueAsTimeStamp", "dateTimeStamp", "2020-01-02T03:04:05Z", "2020-01-02"),
    ] {
        for (text, expected) in [(good, None), (bad, Some(Severity::Warning))] {
            let literal = format!("'{text}'^^xsd:{datatype}");
            for block in [format!("{{ ?x {path} {literal} }}"), format!("{{ ?x {path} ?l FILTER(?l > {literal}) }}")] {
                let query = complex(&block);
                let diagnostics = HERBARIUM.analyse(&query).diagnostics;
                let found: Vec<_> = diagnostics.iter().map(|found| (found.severity, found.span.of(&query))).collect();
                assert_eq!(found, Vec::from_iter(expected.map(|severity| (severity, literal.as_str()))));
            }
        }
    }
}
