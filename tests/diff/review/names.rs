//! The rule for names, and telling namesakes apart.

use recension::rdf::Terms;
use recension::review::{Options, review};

use super::{PREFIXES, lines, review_with};

fn label(statements: &str, language: Option<&str>, properties: Option<&[&str]>) -> Option<String> {
    let mut options = Options::default();
    options.labels.language = language.map(Into::into);
    options.labels.properties = properties.map(|all| all.iter().map(|&it| it.into()).collect());
    review_with(statements, &format!("{statements} :a :p 1 ."), &options).entities.remove(0).label
}

#[test]
fn the_language_is_looked_up_in_both_directions() {
    let labels = ":a rdfs:label 'GB'@en-GB, 'DE'@de, 'AT'@de-AT, 'FR'@fr-CA, 'none' .";
    for (language, expected) in
        [("en", "GB"), ("de-CH", "DE"), ("DE-at", "AT"), ("fr-FR", "FR"), ("it", "none"), ("it, de", "DE")]
    {
        assert_eq!(label(labels, Some(language), None).unwrap(), expected, "{language}");
    }
    assert_eq!(label(":a rdfs:label 'FR'@fr, 'EN'@en, 'DE'@de .", Some("it"), None).unwrap(), "EN");
    assert_eq!(label(":a rdfs:label 'b'@fr, 'c'@de, 'a'@de .", None, None).unwrap(), "a");
    assert_eq!(label(":a rdfs:label 'EN'@en ; skos:prefLabel 'DE'@de .", Some("de"), None).unwrap(), "DE");
}

#[test]
fn the_properties_are_tried_in_order() {
    let subproperties = ":q rdfs:subPropertyOf :r . :r rdfs:subPropertyOf rdfs:label, :q .";
    assert_eq!(label(&format!("{subproperties} :a :q 'sub' ; dcterms:title 'title' ."), None, None).unwrap(), "sub");
    assert_eq!(label(":a <https://schema.org/name> 'name' .", None, None).unwrap(), "name");
    let skos = "skos:altLabel rdfs:subPropertyOf rdfs:label . :a skos:altLabel 'alt' ; skos:prefLabel 'pref' .";
    assert_eq!(label(skos, None, None).unwrap(), "pref");
    assert_eq!(label(":a rdfs:label 'label' ; :code 'code' .", None, Some(&[":code", "rdfs:label"])).unwrap(), "code");
    assert_eq!(label(":a rdfs:label 'label' .", None, Some(&[":code"])), None);
}

#[test]
fn a_context_gives_labels_and_is_not_reviewed() {
    let mut terms = Terms::new();
    let texts = [":a :p :b . :b :q 1 .", ":a :p :b, :c .", ":b rdfs:label 'weir' . :c rdfs:label 'mill' ."];
    let [before, after, context] = texts.map(|text| crate::read(&mut terms, &format!("{PREFIXES}{text}")));
    let (mut options, context) = (Options::default(), [context]);
    options.context = &context;
    let review = review(&terms, &before, &after, &options);
    assert!(review.to_string().contains("+   :p: mill"));
    assert_eq!((review.entities.len(), review.warnings.len()), (2, 0));
}

#[test]
fn namesakes_are_told_apart_and_well_known_terms_need_no_label() {
    let banks = ":b1 rdfs:label 'bank' . :b2 rdfs:label 'bank' .";
    assert_eq!(
        lines(&format!("{banks} :a :on :b1 ."), &format!("{banks} :a :on :b2 ; obo:IAO_0000115 'A mill.' .")),
        ["  :a", "+   definition: \"A mill.\"", "-   :on: bank (:b1)", "+   :on: bank (:b2)"]
    );
}
