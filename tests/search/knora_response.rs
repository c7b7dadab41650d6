//! Whole queries on the herbarium: values, nesting, permissions and the envelope.

use std::fmt::Write;

use recension::ErrorCode;
use recension::gravsearch::schema::Schema;
use recension::gravsearch::{Options, Permissions, Request, User};
use serde_json::{Value as Json, json};

use crate::fixture::{BASE, DATA, ONTOLOGY, simple};
use crate::searchable::{Searchable, iri, names};

/// The herbarium, with `more` Turtle after its data.
fn herbarium_with(more: &str, options: Options) -> Searchable {
    Searchable::new(&[("urn:base", BASE), ("urn:herb", ONTOLOGY), ("urn:data", &[DATA, more].concat())], options)
}

fn herbarium() -> Searchable {
    herbarium_with("", Options::default())
}

fn as_dsp(page_size: u32) -> Searchable {
    herbarium_with("", Options { permissions: Permissions::Dsp, page_size, ..Options::default() })
}

/// A query whose WHERE has the statements of its CONSTRUCT, and whose main resource is `?it`.
fn asking(statements: &str) -> String {
    simple(&format!("CONSTRUCT {{ ?it api:isMainResource true . {statements} }} WHERE {{ {statements} }}"))
}

/// The same, for one main resource.
fn about(name: &str, statements: &str) -> String {
    asking(statements).replace("WHERE {", &format!("WHERE {{ BIND(<http://rdfh.ch/0ABC/{name}> AS ?it) "))
}

fn anonymous() -> Request {
    Request::default()
}

fn in_simple_schema() -> Request {
    Request { schema: Schema::Simple, ..anonymous() }
}

fn as_user(change: impl FnOnce(&mut User)) -> Request {
    let mut user = User::new(iri("http://rdfh.ch/users/visitor"));
    change(&mut user);
    Request { user: Some(user), ..anonymous() }
}

fn typed(datatype: &str, value: &str) -> Json {
    json!({ "@type": datatype, "@value": value })
}

/// Turtle for a public resource or value.
fn public(iri: &str, description: &str) -> String {
    format!(
        "<{iri}> kb:attachedToProject project:0ABC ; kb:hasPermissions 'V knora-admin:UnknownUser' ; {description} .\n"
    )
}

/// Turtle for a public link value and its direct triple.
fn link(source: &str, property: &str, target: &str) -> String {
    let value = format!("{source}/values/{property}-{target}");
    format!("<{source}> herb:{property} <{target}> ; herb:{property}Value <{value}> .\n")
        + &public(
            &value,
            &format!("a kb:LinkValue ; rdf:subject <{source}> ; rdf:predicate herb:{property} ; rdf:object <{target}>"),
        )
}

#[test]
fn a_resource_comes_with_its_metadata_and_only_the_values_that_were_asked_for() {
    let search = herbarium();
    let page = search.run(&about("moss", "?it herb:sheetCount ?sheets"), &anonymous());
    let (ark, permissions) =
        ("http://0.0.0.0:3336/ark:/72163/1/0ABC/mossG", "M knora-admin:ProjectMember|V knora-admin:UnknownUser");
    let value_ark = format!("{ark}/000000000000000000026Ay");
    assert_eq!(
        page.to_json_ld(),
        json!({
            "@id": "http://rdfh.ch/0ABC/moss",
            "@type": "herb:Specimen",
            "rdfs:label": "Peat moss",
            "knora-api:arkUrl": typed("xsd:anyURI", ark),
            "knora-api:versionArkUrl": typed("xsd:anyURI", &format!("{ark}.20210405T060708Z")),
            "knora-api:attachedToProject": { "@id": "http://rdfh.ch/projects/0ABC" },
            "knora-api:attachedToUser": { "@id": "http://rdfh.ch/users/keeper" },
            "knora-api:creationDate": typed("xsd:dateTimeStamp", "2021-04-05T06:07:08Z"),
            "knora-api:hasPermissions": permissions,
            "knora-api:userHasPermission": "V",
            "herb:sheetCount": {
                "@id": "http://rdfh.ch/0ABC/moss/values/sheets",
                "@type": "knora-api:IntValue",
                "knora-api:intValueAsInt": 4,
                "knora-api:arkUrl": typed("xsd:anyURI", &value_ark),
                "knora-api:versionArkUrl": typed("xsd:anyURI", &format!("{value_ark}.20210405T06070812Z")),
                "knora-api:attachedToUser": { "@id": "http://rdfh.ch/users/keeper" },
                "knora-api:valueCreationDate": typed("xsd:dateTimeStamp", "2021-04-05T06:07:08.120Z"),
                "knora-api:valueHasUUID": "000000000000000000026A",
                "knora-api:hasPermissions": permissions,
                "knora-api:userHasPermission": "V",
            },
            "@context": {
                "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
                "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
                "xsd": "http://www.w3.org/2001/XMLSchema#",
                "knora-api": "http://api.knora.org/ontology/knora-api/v2#",
                "herb": "http://0.0.0.0:3333/ontology/0ABC/herb/v2#",
            },
        })
    );
    assert_eq!(search.requests(), 2);
}

#[test]
fn each_value_class_is_a_literal_in_the_simple_schema_and_a_node_in_the_complex_one() {
    let search = herbarium();
    let same = |value: Json| (value.clone(), value);
    let own = |datatype: &str, value: &str| (typed(&format!("knora-api:{datatype}"), value), json!(value));
    let taxon = json!({ "@id": "http://rdfh.ch/lists/0ABC/flowering" });
    let interval = typed("knora-api:Interval", "0.03 - 0.12");
    for (property, key, (literal, content)) in [
        ("hasNote", "valueAsString", same(json!("Petals still blue"))),
        ("altitude", "decimalValueAsDecimal", same(typed("xsd:decimal", "2164.5"))),
        ("isMounted", "booleanValueAsBoolean", same(json!(true))),
        ("hasCatalogueEntry", "uriValueAsUri", same(typed("xsd:anyURI", "https://example.org/catalogue/17"))),
        ("cataloguedAt", "timeValueAsTimeStamp", same(typed("xsd:dateTimeStamp", "2020-01-02T03:04:05.500Z"))),
        ("collectedOn", "valueAsString", own("Date", "JULIAN:1732-07-14 CE")),
        ("flowerColor", "colorValueAsColor", own("Color", "#1f4fd8")),
        ("foundAt", "geonameValueAsGeonameCode", own("Geoname", "2661552")),
        ("hasTaxon", "listValueAsListNode", (typed("knora-api:ListNode", "Flowering plants"), taxon)),
        ("heightRange", "intervalValueHasEnd", (interval, typed("xsd:decimal", "0.12"))),
    ] {
        let (query, property) = (about("gentian", &format!("?it herb:{property} ?value")), format!("herb:{property}"));
        assert_eq!(search.run(&query, &in_simple_schema()).to_json_ld()[&property], literal);
        assert_eq!(search.run(&query, &anonymous()).to_json_ld()[&property][format!("knora-api:{key}")], content);
    }
}

#[test]
fn a_date_has_only_the_parts_that_its_precision_allows() {
    let document = herbarium().run(&about("fern", "?it herb:collectedOn ?day"), &anonymous()).to_json_ld();
    let part = |name| &document["herb:collectedOn"][format!("knora-api:dateValueHasEnd{name}")];
    assert_eq!(["Year", "Month", "Day", "Era"].map(part), [&json!(1851), &json!(6), &Json::Null, &json!("CE")]);
}

#[test]
fn values_come_in_their_stored_order_without_deleted_ones() {
    let document = herbarium().run(&about("fern", "?it herb:hasNote ?note"), &in_simple_schema()).to_json_ld();
    assert_eq!(
        document["herb:hasNote"],
        json!([{ "@value": "Wedel flach gepresst", "@language": "de" }, { "@value": "Fronds pressed flat", "@language": "en" }])
    );
}

#[test]
fn a_list_label_is_in_the_language_of_the_user_or_else_in_english() {
    let search = herbarium();
    for (language, label) in [("de", "Farne"), ("fr", "Ferns")] {
        let request = Request { schema: Schema::Simple, ..as_user(|user| user.language = Some(language.into())) };
        let document = search.run(&about("fern", "?it herb:hasTaxon ?taxon"), &request).to_json_ld();
        assert_eq!(document["herb:hasTaxon"]["@value"], label);
    }
}

#[test]
fn each_kind_of_file_has_its_url() {
    let file = |name: &str, class: &str, description: &str| {
        public(name, &format!("a herb:Scan ; kb:hasStillImageFileValue <{name}/values/file>"))
            + &public(
                &format!("{name}/values/file"),
                &format!("a kb:{class}FileValue ; kb:internalFilename {description}"),
            )
    };
    let more = [
        file("external", "StillImageExternal", "'x' ; kb:externalUrl 'https://iiif.example.org/a/default.jpg'"),
        file("missing", "StillImage", "'urn:dasch:placeholder' ; kb:dimX 1 ; kb:dimY 1"),
        file("paper", "Document", "'flora.pdf'"),
    ];
    let options = Options { iiif_base: "https://images.example.org/".into(), ..Options::default() };
    let (search, query) = (herbarium_with(&more.concat(), options), asking("?it api:hasStillImageFile ?file"));

    let document = search.run(&query, &in_simple_schema()).to_json_ld();
    let urls = [0, 1, 2, 3].map(|n| document["@graph"][n]["knora-api:hasStillImageFile"]["@value"].as_str().unwrap());
    assert_eq!(
        urls,
        [
            "https://iiif.example.org/a/default.jpg",
            "urn:dasch:placeholder",
            "https://images.example.org/0ABC/flora.pdf/file",
            "https://images.example.org/0ABC/gentian.jp2/full/2000,3000/0/default.jpg",
        ]
    );
    let document = search.run(&query, &anonymous()).to_json_ld();
    let key =
        |n: usize, key: &str| &document["@graph"][n]["knora-api:hasStillImageFileValue"][format!("knora-api:{key}")];
    assert_eq!(key(0, "stillImageFileValueHasIIIFBaseUrl")["@value"], "https://iiif.example.org");
    assert_eq!(key(3, "stillImageFileValueHasDimY"), 3000);
    assert_eq!(key(3, "hasLicense")["@id"], "http://rdfh.ch/licenses/cc-by-4.0");
}

#[test]
fn a_link_appears_under_its_stored_property_with_the_target_nested() {
    let (search, query) = (herbarium(), about("gentian", "?it herb:collectedBy ?who . ?who herb:hasName ?name"));
    let document = search.run(&query, &anonymous()).to_json_ld();
    let target = &document["herb:firstCollectedByValue"]["knora-api:linkValueHasTarget"];
    assert_eq!(target["herb:hasName"]["knora-api:valueAsString"], "Albrecht von Haller");
    let document = search.run(&query, &in_simple_schema()).to_json_ld();
    assert_eq!(document["herb:firstCollectedBy"], json!({ "@id": "http://rdfh.ch/0ABC/haller" }));
}

#[test]
fn an_incoming_link_nests_its_source_which_shows_the_link_again() {
    let (search, query) = (as_dsp(25), about("haller", "?specimen herb:collectedBy ?it"));
    // The orchid's link is public, but the orchid is not.
    let document = search.run(&query, &anonymous()).to_json_ld();
    let link = &document["knora-api:hasIncomingLinkValue"];
    let again = &link["knora-api:linkValueHasSource"]["herb:firstCollectedByValue"];
    assert_eq!([&link["@id"], &again["@id"]], ["http://rdfh.ch/0ABC/gentian/values/collector"; 2]);
    assert_eq!(again["knora-api:linkValueHasTargetIri"]["@id"], "http://rdfh.ch/0ABC/haller");
    let document = search.run(&query, &in_simple_schema()).to_json_ld();
    assert_eq!(document["knora-api:hasIncomingLink"], json!({ "@id": "http://rdfh.ch/0ABC/gentian" }));
}

#[test]
fn a_link_to_another_main_resource_is_not_nested_and_one_to_a_hidden_main_resource_is_dropped() {
    let more = link("moss", "duplicateOf", "orchid") + &link("orchid", "duplicateOf", "moss");
    let search = herbarium_with(&more, Options { permissions: Permissions::Dsp, ..Options::default() });
    let page = search.run(&asking("?it herb:duplicateOf ?other"), &anonymous());
    assert_eq!(names(&page), ["moss", "sedge"]);
    let document = page.to_json_ld();
    let to_moss = &document["@graph"][1]["herb:duplicateOfValue"];
    assert_eq!(to_moss["knora-api:linkValueHasTargetIri"]["@id"], "http://rdfh.ch/0ABC/moss");
    assert!(!document.to_string().contains("orchid"));
    assert!(page.resources[0].incoming.is_empty());
}

#[test]
fn nesting_stops_after_eight_outgoing_links() {
    let sheet = |n| {
        public(&format!("s{n}"), "a herb:Specimen") + &link(&format!("s{n}"), "duplicateOf", &format!("s{}", n + 1))
    };
    let chain = (0..10).fold(String::new(), |chain, n| chain + &format!("?s{n} herb:duplicateOf ?s{} . ", n + 1));
    let search = herbarium_with(&(0..=10).map(sheet).collect::<String>(), Options::default());
    let page = search.run(&about("s0", &chain.replace("?s0", "?it")), &anonymous());
    let nested = std::iter::successors(page.resources.first(), |resource| resource.nested().next());
    assert_eq!(nested.last().unwrap().iri, "http://rdfh.ch/0ABC/s8");
}

#[test]
fn densely_linked_results_are_refused_before_they_exhaust_memory() {
    let mut more = String::new();
    for source in (0..12).map(|n| format!("s{n}")) {
        more += &public(&source, "a herb:Specimen");
        (0..12).for_each(|target| write!(more, "{}", link(&source, "duplicateOf", &format!("s{target}"))).unwrap());
    }
    let query = about("s0", "?it herb:duplicateOf ?near . ?near herb:duplicateOf ?far");
    let error = herbarium_with(&more, Options::default()).try_run(&query, &anonymous()).unwrap_err();
    assert_eq!(error.code(), ErrorCode::Limit);
}

#[test]
fn in_dsp_mode_a_resource_stays_when_what_it_matched_through_is_hidden() {
    let (search, query) = (as_dsp(25), asking("?it herb:collectedBy ?who"));
    let with_links = |request: &Request| -> Vec<_> {
        search.run(&query, request).resources.iter().map(|resource| !resource.properties.is_empty()).collect()
    };
    assert_eq!(names(&search.run(&query, &anonymous())), ["fern", "gentian", "moss", "sedge"]);
    assert_eq!(with_links(&anonymous()), [true, true, false, false]);
    assert_eq!(with_links(&as_user(|_| ())), [true, true, true, false]);
    assert_eq!(with_links(&as_user(|user| user.iri = iri("http://rdfh.ch/users/keeper"))), [true; 4]);
}

#[test]
fn in_strict_mode_hidden_data_neither_matches_nor_counts() {
    let (search, query) = (herbarium(), asking("?it herb:hasHabitat ?habitat"));
    let curator = as_user(|user| user.groups.push(iri("http://rdfh.ch/groups/0ABC/curators")));
    assert_eq!((names(&search.run(&query, &curator)), search.count(&query, &curator)), (vec!["gentian"], Ok(1)));
    assert_eq!((search.run(&query, &anonymous()).to_json_ld(), search.count(&query, &anonymous())), (json!({}), Ok(0)));
    assert_eq!(as_dsp(25).count(&query, &anonymous()), Ok(1));
}

#[test]
fn a_full_page_is_a_graph_with_a_flag_however_little_of_it_is_visible() {
    let (search, query) = (as_dsp(1), asking("?it herb:sheetCount ?sheets"));
    let page = |number| search.run(&query, &Request { page: Some(number), ..anonymous() }).to_json_ld();
    assert_eq!(page(0)["@graph"][0]["@id"], "http://rdfh.ch/0ABC/fern");
    assert_eq!([&page(3)["@graph"], &page(3)["knora-api:mayHaveMoreResults"]], [&json!([]), &json!(true)]);
    assert_eq!([page(4), page(u32::MAX)], [json!({}), json!({})]);
    assert_eq!(search.requests(), 1);
}

#[test]
fn ontologies_with_one_name_get_prefixes_with_their_shortcodes() {
    let other = "<http://www.knora.org/ontology/0DEF/herb#Sheet>";
    let more = format!("{other} a <http://www.w3.org/2002/07/owl#Class> ; rdfs:subClassOf herb:Specimen .")
        + &public("a-sheet", &format!("a {other}"));
    let query = simple("CONSTRUCT { ?it api:isMainResource true } WHERE { ?it a herb:Specimen }");
    let document = herbarium_with(&more, Options::default()).run(&query, &anonymous()).to_json_ld();
    assert_eq!([0, 1].map(|n| &document["@graph"][n]["@type"]), ["p0DEF-herb:Sheet", "p0ABC-herb:Specimen"]);
}

#[test]
fn a_value_without_its_content_is_reported_by_name() {
    let more =
        "<sedge> herb:sheetCount <sedge/values/empty> .".to_owned() + &public("sedge/values/empty", "a kb:IntValue");
    let search = herbarium_with(&more, Options::default());
    let error = search.try_run(&about("sedge", "?it herb:sheetCount ?sheets"), &anonymous()).unwrap_err();
    assert!(error.message().contains("sedge/values/empty"), "{error}");
}

#[test]
fn the_ark_of_a_value_follows_its_own_iri() {
    let more = "<sedge> herb:sheetCount <moss/values/sheets> .";
    let page =
        herbarium_with(more, Options::default()).run(&about("sedge", "?it herb:sheetCount ?sheets"), &anonymous());
    let ark = &page.to_json_ld()["herb:sheetCount"]["knora-api:arkUrl"]["@value"];
    assert_eq!(ark, "http://0.0.0.0:3336/ark:/72163/1/0ABC/mossG/000000000000000000026Ay");
}

#[test]
fn every_incoming_link_is_kept_when_sources_point_through_two_properties() {
    let more = public("wulfen", "a herb:Collector")
        + &["fern", "moss"].map(|it| link(it, "collectedBy", "wulfen") + &link(it, "determinedBy", "wulfen")).concat();
    let query = about("wulfen", "?one herb:collectedBy ?it . ?other herb:determinedBy ?it");
    let page = herbarium_with(&more, Options::default()).run(&query, &anonymous());
    let links = page.resources[0]
        .incoming
        .iter()
        .map(|link| [&link.source.iri, &link.property].map(|iri| iri.rsplit(['/', '#']).next().unwrap()).join(" "));
    assert_eq!(
        Vec::from_iter(links),
        ["fern collectedBy", "fern determinedBy", "moss collectedBy", "moss determinedBy"]
    );
}

#[test]
fn a_decimal_has_the_digits_that_were_entered_unless_they_are_another_number() {
    for (stored, entered, written) in
        [("500.0", "500", "500"), ("1.5", "1.50", "1.50"), ("500.0", "5", "500.0"), ("1.5", "high", "1.5")]
    {
        let more = "<sedge> herb:altitude <sedge/values/a> ; herb:heightRange <sedge/values/h> .".to_owned()
            + &public(
                "sedge/values/a",
                &format!("a kb:DecimalValue ; kb:valueHasDecimal {stored} ; kb:valueHasString '{entered}'"),
            )
            + &public(
                "sedge/values/h",
                &format!(
                    "a kb:IntervalValue ; kb:valueHasIntervalStart -1.0 ; kb:valueHasIntervalEnd {stored} ;
                    kb:valueHasString '-1 - {entered}'"
                ),
            );
        let query = about("sedge", "?it herb:altitude ?altitude ; herb:heightRange ?height");
        let document = herbarium_with(&more, Options::default()).run(&query, &in_simple_schema()).to_json_ld();
        assert_eq!(document["herb:altitude"]["@value"], written);
        assert_eq!(document["herb:heightRange"]["@value"], format!("-1 - {written}"));
    }
}

#[test]
fn an_integer_is_exact_however_large() {
    for (stored, written) in
        [("5000000000", json!(5_000_000_000_u64)), ("9007199254740993", typed("xsd:integer", "9007199254740993"))]
    {
        let more = "<sedge> herb:sheetCount <sedge/values/many> .".to_owned()
            + &public("sedge/values/many", &format!("a kb:IntValue ; kb:valueHasInteger {stored}"));
        let search = herbarium_with(&more, Options::default());
        let document = search.run(&about("sedge", "?it herb:sheetCount ?sheets"), &anonymous()).to_json_ld();
        assert_eq!(document["herb:sheetCount"]["knora-api:intValueAsInt"], written);
    }
}

#[test]
fn every_file_but_a_raster_image_is_served_whole_with_its_authors_and_comment() {
    for kind in ["StillImageVector", "Document", "Text", "Audio", "MovingImage", "Archive", "DDD"] {
        let description = format!(
            "a kb:{kind}FileValue ; kb:internalFilename 'f.bin' ; kb:hasAuthorship 'Haller', 'Atkins' ;
            kb:valueHasComment 'Faded'"
        );
        let more = public("item", "a herb:Scan ; kb:hasFileValue <item/values/file>")
            + &public("item/values/file", &description);
        let search = herbarium_with(&more, Options::default());
        let document = search.run(&about("item", "?it api:hasFile ?file"), &anonymous()).to_json_ld();
        let file = &document["knora-api:hasFileValue"];
        assert_eq!(file["@type"], format!("knora-api:{kind}FileValue"));
        assert_eq!(file["knora-api:fileValueAsUrl"], typed("xsd:anyURI", "http://0.0.0.0:1024/0ABC/f.bin/file"));
        assert_eq!(file["knora-api:hasAuthorship"], json!(["Atkins", "Haller"]));
        assert_eq!(file["knora-api:valueHasComment"], "Faded");
    }
}

#[test]
fn a_count_takes_no_offset() {
    let error = herbarium().count(&(asking("?it herb:sheetCount ?sheets") + " OFFSET 1"), &anonymous()).unwrap_err();
    assert_eq!(error.code(), ErrorCode::Invalid);
}
