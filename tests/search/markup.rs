//! Text with markup, as XML through its mapping.

use std::fmt::Write;
use std::ops::Range;

use recension::gravsearch::schema::Schema;
use recension::gravsearch::{Markup, Options, Request};
use serde_json::{Value as Json, json};

use crate::fixture::{BASE, DATA, ONTOLOGY, simple};
use crate::searchable::{Searchable, iri};

const MAPPINGS: &str = include_str!("fixtures/herbarium-mappings.ttl");
const STANDARD: &str = "kb:valueHasMapping <http://rdfh.ch/standoff/mappings/StandardMapping>";
const LABELS: &str = "kb:valueHasMapping <http://rdfh.ch/standoff/mappings/Labels>";

/// The index of a tag's parent, its range, and its class with whatever else it has. Its own index is its position.
type Tag<'a> = (usize, Range<usize>, &'a str);

/// The herbarium's data, where the sedge has a note. The root, with index 0, is around all of it.
fn data(text: &str, about_value: &str, tags: &[Tag<'_>]) -> String {
    let mut turtle = format!(
        "{DATA} @prefix standoff: <http://www.knora.org/ontology/standoff#> .
        @prefix tag: <http://rdfh.ch/0ABC/sedge/values/note/standoff/> .
        <sedge> herb:hasNote <sedge/values/note> .
        <sedge/values/note> a kb:TextValue ; kb:hasPermissions 'V knora-admin:UnknownUser' ;
            kb:valueHasString {} ; {about_value} .",
        json!(text)
    );
    let root = (0, 0..text.encode_utf16().count(), "standoff:StandoffRootTag");
    for (index, (parent, Range { start, end }, description)) in [&root].into_iter().chain(tags).enumerate() {
        let parent = if index == 0 { String::new() } else { format!("kb:standoffTagHasStartParent tag:{parent} ;") };
        write!(
            turtle,
            "<sedge/values/note> kb:valueHasStandoff tag:{index} .
            tag:{index} kb:standoffTagHasStartIndex {index} ; {parent}
                kb:standoffTagHasStart {start} ; kb:standoffTagHasEnd {end} ; a {description} ."
        )
        .unwrap();
    }
    turtle
}

/// The mappings are outside the graph that is searched.
fn herbarium(data: &str, mappings: &str) -> Searchable {
    let options = Options { graphs: Some(vec![iri("urn:data")]), ..Options::default() };
    Searchable::new(&[("urn:base", BASE), ("urn:herb", ONTOLOGY), ("urn:maps", mappings), ("urn:data", data)], options)
}

fn note(search: &Searchable, request: &Request) -> Json {
    let query = "CONSTRUCT { ?it api:isMainResource true ; herb:hasNote ?note }
        WHERE { BIND(<http://rdfh.ch/0ABC/sedge> AS ?it) ?it herb:hasNote ?note }";
    search.run(&simple(query), request).to_json_ld()["herb:hasNote"].take()
}

/// The note's XML after its declaration.
fn xml_of(search: &Searchable) -> String {
    let note = note(search, &Request::default());
    let xml = note["knora-api:textValueAsXml"].as_str().unwrap();
    xml.strip_prefix("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n").unwrap().to_owned()
}

fn xml(text: &str, mapping: &str, tags: &[Tag<'_>]) -> String {
    let search = herbarium(&data(text, mapping, tags), MAPPINGS);
    let xml = xml_of(&search);
    assert_eq!(search.requests(), 2);
    xml
}

#[test]
fn tags_nest_in_index_order_at_utf16_offsets_without_the_separators() {
    let tags = [
        (0, 0..7, "standoff:StandoffParagraphTag"),
        (1, 3..7, "kb:StandoffLinkTag ; kb:standoffTagHasLink <private>"),
        (0, 8..8, "standoff:StandoffBrTag"),
        (0, 8..12, "standoff:StandoffParagraphTag"),
    ];
    assert_eq!(
        xml("🌿 Gift\u{1e}dry\u{2029}\u{1e}", STANDARD, &tags),
        r#"<text><p>🌿 <a href="http://rdfh.ch/0ABC/private" class="salsah-link">Gift</a></p><br/><p>dry</p></text>"#
    );
}

#[test]
fn more_than_ten_siblings_keep_their_order() {
    let tags: Vec<_> = (0..12).map(|at| (0, at..at + 1, "standoff:StandoffItalicTag")).collect();
    let expected: String = ('a'..='l').map(|letter| format!("<em>{letter}</em>")).collect();
    assert_eq!(xml("abcdefghijkl", STANDARD, &tags), format!("<text>{expected}</text>"));
}

#[test]
fn text_stays_text_in_content_attributes_and_names() {
    let tags = [(0, 0..0, r#"herb:FindTag ; herb:remark "\"/><b c='&""#), (0, 0..0, "herb:OddTag")];
    assert_eq!(
        xml("<&>\"'é\n\u{96}\u{1}", LABELS, &tags),
        "<label><find note=\"&quot;/&gt;&lt;b c=&apos;&amp;\" class=\"field\"/><_1__odd_/>\
         &lt;&amp;&gt;&quot;&apos;é\n&#150;\u{fffd}</label>"
    );
}

#[test]
fn a_tag_that_overlaps_others_becomes_two_markers() {
    let overlapping = "standoff:StandoffItalicTag ; kb:standoffTagHasEndIndex 4 ; kb:standoffTagHasEndParent tag:3 ;
        kb:standoffTagHasUUID '4b3a6f2e-9c1d-4e7a-8b5f-0d2c6e8a1f34'";
    let paragraph = "standoff:StandoffParagraphTag";
    assert_eq!(
        xml("abcd", STANDARD, &[(0, 0..2, paragraph), (1, 1..3, overlapping), (0, 2..4, paragraph)]),
        r#"<text><p>a<em sID="SzpvLpwdTnqLXw0sboofNA"/>b</p><p>c<em eID="SzpvLpwdTnqLXw0sboofNA"/>d</p></text>"#
    );
}

#[test]
fn an_internal_reference_points_at_the_id_of_its_target() {
    let tags = [
        (0, 0..1, "kb:StandoffInternalReferenceTag ; kb:standoffTagHasInternalReference tag:2"),
        (0, 1..2, "standoff:StandoffParagraphTag ; kb:standoffTagHasOriginalXMLID 'second'"),
    ];
    assert_eq!(
        xml("ab", STANDARD, &tags),
        r##"<text><a href="#second" class="internal-link">a</a><p id="second">b</p></text>"##
    );
}

#[test]
fn typed_content_stands_between_the_mapped_attributes_and_the_class() {
    let date = |calendar, start, end, precision| {
        format!(
            "kb:valueHasCalendar '{calendar}' ; kb:valueHasStartJDN {start} ; kb:valueHasEndJDN {end} ;
            kb:valueHasStartPrecision '{precision}' ; kb:valueHasEndPrecision '{precision}'"
        )
    };
    for (stored, written) in [
        ("kb:valueHasUri 'https://example.org/?a&b'^^xsd:anyURI", "https://example.org/?a&amp;b"),
        ("kb:valueHasColor '#0a7f3c'", "#0a7f3c"),
        ("kb:valueHasInteger -4", "-4"),
        ("kb:valueHasDecimal +.5", "0.5"),
        ("kb:valueHasBoolean '1'^^xsd:boolean", "true"),
        ("kb:valueHasTimeStamp '2020-01-02T04:04:05.5+01:00'^^xsd:dateTime", "2020-01-02T03:04:05.500Z"),
        ("kb:valueHasIntervalStart 1.5 ; kb:valueHasIntervalEnd 4.25", "1.5,4.25"),
        (&date("GREGORIAN", 2451545, 2451545, "DAY"), "GREGORIAN:2000-01-01 CE"),
        (&date("GREGORIAN", 2451545, 2451546, "DAY"), "GREGORIAN:2000-01-01 CE:2000-01-02 CE"),
        (&date("ISLAMIC", 2460381, 2460410, "MONTH"), "ISLAMIC:1445-09"),
    ] {
        let tag = format!("herb:FindTag ; kb:standoffTagHasOriginalXMLID 'f' ; herb:remark 'dry' ; {stored}");
        let expected = format!(r#"<label><find note="dry" is="{written}" class="field" id="f">x</find></label>"#);
        assert_eq!(xml("x", LABELS, &[(0, 0..1, &tag)]), expected);
    }
}

#[test]
fn namespaces_are_declared_where_they_change() {
    let tags = [
        (0, 0..1, "herb:NameTag ; herb:language 'la' ; herb:rank 'genus'"),
        (1, 0..1, "herb:NameTag"),
        (2, 0..0, "herb:FindTag"),
    ];
    assert_eq!(
        xml("x", LABELS, &tags),
        "<label><name xmlns=\"urn:names\" xml:lang=\"la\" xmlns:ns2=\"urn:ranks\" ns2:rank=\"genus\">\
         <name><find xmlns=\"\" class=\"field\"/>x</name></name></label>"
    );
}

#[test]
fn what_the_mapping_lacks_is_written_under_its_own_name() {
    let tag = "herb:CountTag ; herb:unit 'leaves', 'stems' ; kb:valueHasInteger 3";
    assert_eq!(
        xml("x", STANDARD, &[(0, 0..1, tag)]),
        r#"<text><CountTag unit="leaves stems" value="3">x</CountTag></text>"#
    );
}

#[test]
fn the_type_of_a_text_is_the_stored_one_or_follows_from_its_mapping() {
    for (about_value, mapping, text_type) in [
        (STANDARD, "StandardMapping", "FormattedText"),
        (LABELS, "Labels", "CustomFormattedText"),
        (&format!("{LABELS} ; kb:hasTextValueType kb:FormattedText"), "Labels", "FormattedText"),
        (&format!("{LABELS} ; kb:hasTextValueType kb:UndefinedTextType"), "Labels", "CustomFormattedText"),
    ] {
        let note = note(&herbarium(&data("x", about_value, &[]), MAPPINGS), &Request::default());
        assert_eq!(note["knora-api:hasTextValueType"]["@id"], format!("knora-api:{text_type}"));
        assert_eq!(note["knora-api:textValueHasMapping"]["@id"], format!("http://rdfh.ch/standoff/mappings/{mapping}"));
        assert_eq!(note.get("knora-api:valueAsString"), None);
    }
}

#[test]
fn a_text_is_plain_in_the_simple_schema_on_request_and_where_its_tags_are_no_tree() {
    let about_value = format!("{STANDARD} ; kb:hasTextValueType kb:FormattedText");
    let with_parent = |parent| herbarium(&data("a\u{1e}b", &about_value, &[(parent, 0..1, "herb:FindTag")]), MAPPINGS);
    assert_eq!(note(&with_parent(0), &Request { schema: Schema::Simple, ..Request::default() }), "ab");
    for (parent, markup) in [(0, Markup::Standoff), (1, Markup::Xml), (7, Markup::Xml)] {
        let note = note(&with_parent(parent), &Request { markup, ..Request::default() });
        assert_eq!(note["knora-api:valueAsString"], "ab");
        assert_eq!(note["knora-api:hasTextValueType"]["@id"], "knora-api:UnformattedText");
        assert_eq!(note.get("knora-api:textValueAsXml"), None);
    }
}

#[test]
fn a_mapping_that_is_newer_than_the_search_or_absent_costs_one_more_request_once() {
    for (added, expected) in [(MAPPINGS, "<label>x</label>"), ("", "<StandoffRootTag>x</StandoffRootTag>")] {
        let search = herbarium(&data("x", LABELS, &[]), "");
        search.load("urn:maps", added);
        for requests in [3, 2] {
            assert_eq!((xml_of(&search).as_str(), search.requests()), (expected, requests));
        }
    }
}
