//! The planner changes how a query is answered, and never the answer.

use fastrand::Rng;
use oxrdf::{Dataset, GraphName, NamedNode, Quad};
use pollster::block_on;
use recension::store::Store;
use spareval::{QueryEvaluator, QueryResults};
use spargebra::SparqlParser;

use crate::{PREFIXES, assert_rows, store_of};

const VARIABLES: [&str; 4] = ["?a", "?b", "?c", "?d"];

struct Generator(Rng);

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.0.usize(..choices.len())]
    }

    fn variable(&mut self) -> &'static str {
        self.pick(&VARIABLES)
    }

    fn node(&mut self) -> &'static str {
        self.pick(&[":0", ":1", ":2"])
    }

    fn term(&mut self) -> &'static str {
        if self.0.u8(..5) == 0 { self.node() } else { self.variable() }
    }

    fn triple(&mut self) -> String {
        format!("{} {} {} .", self.term(), self.pick(&[":p", ":q", ":r"]), self.term())
    }

    fn test(&mut self) -> String {
        let (a, b) = (self.variable(), self.term());
        match self.0.u8(..8) {
            0 => format!("!BOUND({a})"),
            1 => format!("{a} = {}", self.node()),
            2 => format!("{a} IN ({}, {}) && BOUND({a})", self.node(), self.node()),
            3 => format!("STR({a}) < STR({b}) || !BOUND({a})"),
            4 => format!("NOT EXISTS {{ {} {} }}", self.triple(), self.triple()),
            5 => format!("EXISTS {{ {} FILTER({a} != {b}) }}", self.triple()),
            _ => format!("{a} != {b}"),
        }
    }

    fn group(&mut self, depth: u8) -> String {
        let parts: Vec<String> = (0..self.0.u8(1..4)).map(|_| self.part(depth)).collect();
        format!("{{ {} }}", parts.join(" "))
    }

    fn part(&mut self, depth: u8) -> String {
        let (a, b) = (self.variable(), self.variable());
        match self.0.u8(..if depth == 0 { 11 } else { 21 }) {
            0..5 => self.triple(),
            5 => format!("FILTER({})", self.test()),
            6 => format!("BIND({} AS {a})", self.term()),
            7 => format!("VALUES {a} {{ {} {} }}", self.node(), self.pick(&[":1", "UNDEF"])),
            8 => format!("VALUES ({a} {b}) {{ ({} UNDEF) (:1 {}) }}", self.node(), self.node()),
            9 => format!("{a} {} {} .", self.pick(&[":p+", ":q*", "^:r?"]), self.term()),
            10 => format!("GRAPH {} {{ {} OPTIONAL {{ {} }} }}", self.pick(&[":0", a]), self.triple(), self.triple()),
            11..14 => format!("OPTIONAL {}", self.group(depth - 1)),
            14 | 15 => format!("{} UNION {}", self.group(depth - 1), self.group(depth - 1)),
            16 => format!("MINUS {}", self.group(depth - 1)),
            17 => self.group(depth - 1),
            18 => format!("{{ SELECT {} {a} {b} {} }}", self.pick(&["", "DISTINCT"]), self.group(depth - 1)),
            19 => format!("{{ SELECT {a} (COUNT(*) AS {b}) {} GROUP BY {a} }}", self.group(depth - 1)),
            _ => format!("{{ SELECT {a} {} ORDER BY {a} LIMIT 2 }}", self.group(depth - 1)),
        }
    }

    fn quads(&mut self) -> Vec<Quad> {
        let iri = |name: &str| NamedNode::new_unchecked(format!("urn:x{name}"));
        let quad = |_| {
            let (subject, predicate, object) = (self.node(), self.pick(&[":p", ":q", ":r"]), self.node());
            Quad::new(iri(subject), iri(predicate), iri(object), iri(self.pick(&[":0", ":1"])))
        };
        (0..16).map(quad).collect()
    }
}

#[test]
fn random_queries_get_the_answers_of_a_literal_evaluation() {
    let mut answered = 0;
    for seed in 0..3000 {
        let mut generator = Generator(Rng::with_seed(seed));
        let quads = generator.quads();
        let text = format!("{PREFIXES}SELECT ?a ?b ?c ?d {}", generator.group(2));
        // Some of the queries bind a variable twice.
        let Ok(query) = SparqlParser::new().parse_query(&text) else { continue };

        let union = quads.iter().map(|quad| Quad { graph_name: GraphName::DefaultGraph, ..quad.clone() });
        let dataset: Dataset = union.chain(quads.clone()).collect();
        let results = QueryEvaluator::new().without_optimizations().prepare(&query).execute(&dataset).unwrap();
        let QueryResults::Solutions(solutions) = results else { panic!("{text} is a SELECT query") };
        let mut expected: Vec<_> = solutions.map(|row| format!("{:?}", row.unwrap().values())).collect();

        let in_trig = |quad: &Quad| format!("{} {{ {} }}", quad.graph_name, oxrdf::Triple::from(quad.clone()));
        let store = store_of(&quads.iter().map(in_trig).collect::<String>());
        let mut actual: Vec<_> =
            block_on(store.select(&text)).unwrap().rows.iter().map(|row| format!("{row:?}")).collect();

        expected.sort();
        actual.sort();
        assert!(actual == expected, "seed {seed}: {} rows, and not {}, for {text}", actual.len(), expected.len());
        answered += usize::from(!expected.is_empty());
    }
    assert!(answered > 1000, "only {answered} queries had any solution");
}

/// In the order written, the first two patterns alone would take more steps than a query may.
#[test]
fn patterns_are_joined_by_look_ups_whatever_their_written_order() {
    let sheet = |n| format!(":s{n} a :Sheet ; :label :l{n} . :l{n} a :Label ; :text 'no. {n}' .\n");
    let store = store_of(&(0..5000).map(sheet).collect::<String>());
    let query = "SELECT (COUNT(*) AS ?n) {
        ?sheet a :Sheet . ?label a :Label .
        OPTIONAL { ?label :text ?text }
        VALUES ?link { :label :oldLabel }
        { ?sheet ?link ?label } UNION { ?label :on ?sheet }
        FILTER NOT EXISTS { ?other a :Label . ?sheet :replaces ?other }
    }";
    assert_rows(&store, query, &["5000"]);
}
