//! RDF/XML, JSON-LD and RDF Patch: an error has a place in the text, and what is read can be written and read again.

use recension::diff::{Fit, Options, Patch, diff};
use recension::rdf::{Document, Format, QuadSet, ReadOptions, Terms, decode, parse, serialize};
use recension::{Error, ErrorCode, Location, Result};

use crate::fuzzer::{Case, Target, fuzz};

const SEEDS: &[&str] = &[
    r##"<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE r:RDF [ <!ENTITY e "http://e.org/"> <!ENTITY f '&e;f'> ]>
<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="x:" xmlns:e="&e;" xml:base="&e;">
<e:Mill r:about="&f;" e:name="é" xml:lang="en">
<p r:ID="a" r:datatype="#t">1<!-- c --><![CDATA[<]]>&#10;</p>
<p r:resource="b" e:q="c"/>
<r:li r:nodeID="n"/>
</e:Mill>
</r:RDF>"##,
    r#"<r:Description xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="x:">
<p r:parseType="Collection"> <A/> <B r:nodeID="n"/> </p>
<p r:parseType="Resource"> <q>v</q> </p>
<p r:parseType="Literal"> <b xmlns:c="y:" c:d="&lt;">t<?pi x?></b> </p>
<p> <C r:about="x:c"/> </p>
</r:Description>"#,
    #[cfg(feature = "rdf-12")]
    r#"<A xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="x:" xmlns:i="http://www.w3.org/2005/11/its" r:version="1.2">
<p r:annotationNodeID="n" xml:lang="ar" i:dir="rtl">v</p>
<p r:annotation="x:r" r:parseType="Triple"> <r:Description r:nodeID="n"> <q r:parseType="Resource"/> </r:Description> </p>
</A>"#,
    #[cfg(feature = "rdf-12")]
    "A _:r <x:p> <<( <_:b> <x:p> <<( <x:a> <x:p> \"v\"@ar--rtl )>> )>> <x:g> .\n",
    r#"{ "@context": { "@vocab": "x:", "e": "http://e.org/", "l": { "@id": "e:l", "@container": "@list" },
"r": { "@reverse": "e:r" }, "t": { "@type": "@id", "@context": { "@language": "de" } } },
"@id": "e:a",
"l": [ 1, 2.5, [ true ] ],
"r": { "@id": "_:b" },
"t": "e:b",
"v": { "@value": "\"[\u00e9", "@language": "en" } }"#,
    r#"[ { "@context": [ "x:context", { "@base": "http://e.org/" } ], "@id": "g",
"@graph": [ { "@type": "a", "a": { "@value": { "b": null }, "@type": "@json" } } ] } ]"#,
    "H id <x:1> .\nTX .\nPA \"e\" <x:> .\nA <x:a> <x:p> \"v\"@en <x:g> .\nA _:b <x:p> <_:c> .\nD <x:a> <x:p> 1.5 .\nTC .\n\
     TX .\nA <x:a> <x:p> \"1\"^^<x:t> . # note\nTA .\n",
];
const WORDS: &str = r#"< > </ /> <p> </p> <p/> = " ' & ; &e; &#0; &#xD; <!-- --> <![CDATA[ ]]> <? ?> <!ENTITY % SYSTEM r:li
    r:about="" r:ID="a" r:nodeID="b0" r:parseType="Literal" r:type="x:t" xml:lang="" xml:base="../" xmlns="" { } [ ] , :
    null 1e999 -0 \" \ud800 @id @type @value @list @set @graph @context @reverse @index @nest @included @import @none
    @json @vocab @language @direction _:b x:context A D TX TC TA . ^^ @ <x:a> <_:> # ( )"#;

#[test]
fn what_is_read_can_be_written_and_read_again() {
    fuzz(Target { seeds: SEEDS, words: WORDS, inputs: 3000, check });
}

fn check(Case { text, parent, mut random }: Case<'_>) -> Result<()> {
    let contexts = [("x:context".to_owned(), r#"{ "a": "x:a" }"#.to_owned())];
    let base_iri = random.bool().then_some("http://e.org/");
    let read = ReadOptions { base_iri, contexts: &contexts, ..ReadOptions::default() };
    let mut terms = Terms::new();
    if let Err(error) = decode(&text.as_bytes()[..random.usize(..=text.len())]) {
        assert_ne!(error.code(), ErrorCode::Internal);
    }
    let document = if parent.starts_with(['<', '{', '[']) {
        parse(&mut terms, text, read)
    } else {
        let patch = Patch::parse(&mut terms, text, read);
        patch.and_then(|patch| patch.apply(&terms, &QuadSet::new(), Fit::Lenient)).map(Document::from)
    };
    let document = document.inspect_err(|error| assert_placed(error, text))?;

    let format = random.choice([Format::TriG, Format::RdfXml, Format::JsonLd]).unwrap();
    // Not every syntax can hold every document.
    if let Ok(written) = serialize(&terms, document.quads.as_slice(), format, &document.prefixes) {
        let again = parse(&mut terms, &written, ReadOptions { format: Some(format), ..ReadOptions::default() });
        let again = again.unwrap_or_else(|error| panic!("what was written is refused: {error}\n{written}"));
        let difference = diff(&terms, &document, &again, &Options::default());
        assert!(difference.is_empty(), "what was written differs\n{difference}\n{written}");
    }
    Ok(())
}

fn assert_placed(error: &Error, text: &str) {
    assert_ne!(error.code(), ErrorCode::Internal, "{error}");
    let Some(place) = error.location() else {
        return assert_ne!(error.code(), ErrorCode::Syntax, "a syntax error has no place\n{error}");
    };
    let end = Location::of(text, text.len());
    assert!((place.line, place.column) <= (end.line, end.column), "an error is placed beyond the text\n{error}");
}
