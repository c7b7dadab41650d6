//! Order, pages and counts.

use recension::ErrorCode;
use recension::gravsearch::optimise::PASSES;
use recension::gravsearch::prequery::Goal;

use super::harness::{herbarium, simple};

#[test]
fn a_missing_sort_value_is_the_lowest() {
    let herbarium = herbarium();
    let by =
        |key| simple(&format!("{{ ?it a herb:Specimen OPTIONAL {{ ?it herb:collectedOn ?day }} }} ORDER BY {key}"));
    herbarium.finds(&by("?day"), "orchid sedge gentian moss fern");
    herbarium.finds(&by("DESC(?day)"), "fern moss gentian orchid sedge");
}

#[test]
fn a_later_key_breaks_ties() {
    let query = "{ ?it a herb:Specimen ; rdfs:label ?l OPTIONAL { ?it herb:isMounted ?m } } ORDER BY DESC(?m) DESC(?l)";
    herbarium().finds(&simple(query), "gentian sedge moss fern orchid");
}

#[test]
fn a_resource_with_several_sort_values_comes_once_at_the_earliest() {
    // The fern's notes start with F and W, the gentian's with P and S.
    let herbarium = herbarium();
    for key in ["?note", "DESC(?note)"] {
        let query = simple(&format!("{{ ?it herb:hasNote ?note }} ORDER BY {key}"));
        let pages = [0, 1, 2].map(|offset| herbarium.page(&query, Goal::Page { offset, limit: 1 }, PASSES));
        assert_eq!(pages, ["fern", "gentian", ""]);
    }
}

#[test]
fn a_sort_value_counts_even_if_some_solutions_lack_it() {
    let query = "{ { ?it herb:collectedBy ?who } UNION { ?it herb:determinedBy ?who }
                   OPTIONAL { ?it herb:sheetCount ?n FILTER(?who = data:haller) } } ORDER BY DESC(?n)";
    herbarium().finds(&simple(query), "orchid fern gentian moss sedge");
}

#[test]
fn a_page_far_past_the_end_is_empty() {
    let goal = Goal::Page { offset: u64::MAX, limit: 25 };
    assert_eq!(herbarium().page(&simple("{ ?it a herb:Specimen }"), goal, PASSES), "");
}

#[test]
fn a_count_has_no_pages() {
    let error = herbarium().prequery(&simple("{ ?it a herb:Specimen } OFFSET 1"), Goal::Count, PASSES).unwrap_err();
    assert_eq!(error.code(), ErrorCode::Invalid);
}
