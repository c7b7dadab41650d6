//! What stands on the Turtle lexer: the fast path against the parser, and pair reading and the live diff against two
//! whole readings.

use recension::diff::{Diff, LiveDiff, Options, diff};
use recension::rdf::{Document, Format, ReadOptions, Terms, detect_format, parse, parse_pair};
use recension::{Result, Side};

use crate::fuzzer::{Case, Target, fuzz};

const SEEDS: &[&str] = &[
    "@prefix : <http://e.org/> .\nPREFIX q: <x:>\n:a :b 1, -2.5, 1.e3, true ;\n a q:c.d .\n:a q:b \"é\\n\\u00e9\"@en-GB .\n\
     q:a :b \"\"\"two \"\n lines.\"\"\"^^q:t , 'c' . # note.\n<http://e.org/a> <http://e.org/b> 1 .\n",
    "@base <http://e.org/a/> .\n@prefix : <b#> .\n<c> :p [ :q ( 1 [] _:b0 ) ] .\n_:b0 :p _:x.y .\n:s\\. :p :o%41 .\n\
     BASE <../d/>\n<c> :p '''x''' .\n:s :p :o .\n",
    "PREFIX : <x:>\n:g {\n:a :b :c .\n:a :b \"}\" .\n:d :e 1 }\nGRAPH _:g {\n[] :b :c .\n}\n{ :a :b :c . }\n:a :b false .\n",
    "PREFIX é.e: <x:> PREFIX : <y:>\n( é.e:a\\/b ( ) [ a :é ] ) :p +1.5E-3, .5 ;; :q '\\t\\U0001F600'@de-1996 .\n[ :p _:é-1 ] .\n\
     :s :p+1.PREFIX : <z:>\n:s :p 1.:s :p true.() :p :.:s :p <https://e.org/a_(b)/c.d;e?f=g&h#i> .\n",
    "<http://e.org/a> <x:p> \"v\"@de .\n<x:a> <x:p> \"1\"^^<x:t> .\r\n_:b1 <x:p> <https://e.org/a.b?c#d> . # e\n",
    "<x:a> <x:p> \"v\" <x:g> .\n_:a <x:p> _:b _:g .\n<x:a> <x:p> <x:o> .\n<x:a> <x:q> \"\\\"\" <x:g> .\n",
    #[cfg(feature = "rdf-12")]
    "VERSION '1.2'\n@prefix : <x:> .\n:a :p [ :q 1 ] ~ :r {| :b (1) {| :c 2 |} |} {| :d 'e'@ar--rtl |} .\n:a :p 1 .\n\
     :g { << [] :p << :a :p '''b''' ~ [] >> ~ _:r >> :q <<( _:b0 :p <<( <a> a 1 )>> )>> }\n",
    #[cfg(feature = "rdf-12")]
    "VERSION \"1.2\"\n<x:a> <x:p> <<( _:a <x:p> \"v\"@de--ltr )>> <x:g> .\n<x:a> <x:p> <x:o> .\n",
];
const WORDS: &str = r#". .. , ; : :a q: a < > <x:a> <> <../a> [ ] [] ( ) { } " ' """ ''' \" \u \uD800 \U0001F600 # @ @en
    @en-a ^^ _: _:b0 _:riog00000001 1 .5 e - + % true false @prefix @base PREFIX BASE GRAPH base: graph: << >> {| /.
    <<( )>> |} ~ --rtl VERSION @version"#;

#[test]
fn reading_in_parts_agrees_with_reading_whole() {
    fuzz(Target { seeds: SEEDS, words: WORDS, inputs: 3000, check });
}

fn check(Case { text, parent, mut random }: Case<'_>) -> Result<()> {
    let formats = [detect_format(parent), Format::Turtle, Format::TriG, Format::NTriples, Format::NQuads];
    let format = [None, Some(formats[0]), random.choice(formats)][random.usize(..3)];
    let read = ReadOptions { format, base_iri: random.bool().then_some("http://e.org/"), ..ReadOptions::default() };
    // A long comment spreads the statements over several pieces of a live diff.
    let line_break = if random.u8(..4) == 0 { format!(" #{}\n", "-".repeat(400)) } else { "\n".into() };
    let [before, after] = [parent, text].map(|text| text.replace('\n', &line_break));

    assert_fast_path_agrees_with_the_parser(&after, read);

    let expected = whole(&before, &after, read);
    let mut terms = Terms::new();
    let pair = parse_pair(&mut terms, [(&before, read), (&after, read)]).map(|pair| compared(&terms, &pair));
    assert_eq!(pair, expected, "pair reading differs\n{read:?}");

    let mut terms = Terms::new();
    if let Ok(baseline) = parse(&mut terms, &before, read) {
        let mut live = LiveDiff::new(terms, baseline, &before, read, Options::default());
        retype(&mut live, &after);
        assert_eq!(live.diff().map(shown), expected, "the live diff differs\n{read:?}");
        retype(&mut live, &before);
        assert_eq!(live.diff().map(shown), whole(&before, &before, read), "the undone live diff differs\n{read:?}");
    }
    expected.map(drop)
}

/// The fast path gives up at an escape in an IRI, so a first line that has one makes the parser read the whole text.
fn assert_fast_path_agrees_with_the_parser(text: &str, read: ReadOptions<'_>) {
    let [fast, reference] = ["<x:a>", r"<x:\u0061>"].map(|subject| {
        let mut terms = Terms::new();
        let Document { quads, prefixes } = parse(&mut terms, &format!("{subject} <x:a> <x:a> .\n{text}"), read)?;
        let quads: Vec<_> = quads.iter().map(|quad| quad.terms().map(|id| (id, terms.get(id).to_string()))).collect();
        Result::<_>::Ok((quads, prefixes))
    });
    assert_eq!(fast, reference, "the fast path differs from the parser\n{read:?}");
}

fn whole(before: &str, after: &str, read: ReadOptions<'_>) -> Result<String> {
    let mut terms = Terms::new();
    let mut side = |text, side| parse(&mut terms, text, read).map_err(|error| error.with_side(side));
    let documents = [side(before, Side::Before)?, side(after, Side::After)?];
    Ok(compared(&terms, &documents))
}

fn compared(terms: &Terms, [before, after]: &[Document; 2]) -> String {
    shown(diff(terms, before, after, &Options::default()))
}

fn shown(diff: Diff) -> String {
    diff.to_rdf_patch() + &diff.to_string()
}

/// Makes the smallest single edit that gives `text`.
fn retype(live: &mut LiveDiff, text: &str) {
    let [old, new] = [&live.text(), text].map(|text| text.chars().collect::<Vec<_>>());
    let start = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let end = old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    let units = |characters: &[char]| characters.iter().map(|character| character.len_utf16()).sum::<usize>();
    let insert: String = new[start..new.len() - end].iter().collect();
    live.edit(units(&old[..start])..units(&old[..old.len() - end]), &insert).unwrap();
}
