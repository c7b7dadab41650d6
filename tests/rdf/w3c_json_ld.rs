//! The W3C's suite for JSON-LD to RDF. The cases that fail are exactly those that the manual lists.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use recension::ErrorCode;
use recension::diff::{Options, diff};
use recension::rdf::{Format, ReadOptions, Terms, parse};
use serde_json::Value;

use crate::support::shared;

#[test]
fn the_manual_lists_each_case_that_fails() {
    let Some(folder) = shared("rdf/w3c/json-ld") else { return };
    let read = |file: &str| fs::read_to_string(folder.join(file)).unwrap();
    let manifest: Value = serde_json::from_str(&read("toRdf-manifest.jsonld")).unwrap();
    let (base, cases) = (manifest["baseIri"].as_str().unwrap(), manifest["sequence"].as_array().unwrap());
    let contexts: Vec<_> = files_in(&folder, "toRdf").iter().map(|it| (format!("{base}{it}"), read(it))).collect();

    let mut failures = BTreeMap::new();
    for case in cases {
        let (id, input) = (&case["@id"].as_str().unwrap()[1..], case["input"].as_str().unwrap());
        let address = format!("{base}{input}");
        let base_iri = case["option"]["base"].as_str().or(Some(&address));
        let options = ReadOptions { format: Some(Format::JsonLd), base_iri, contexts: &contexts };
        // One case names the expansion suite's copy of its input.
        if let Err(why) =
            run(&read(&input.replace("expand/", "toRdf/")), options, case, case["expect"].as_str().map(read))
        {
            failures.insert(id, format!("{} {}: {why}", case["name"], case["option"]));
        }
    }

    let manual = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/testing.md")).unwrap();
    let rows = manual.split("\n### JSON-LD\n").nth(1).unwrap().split("\n#").next().unwrap().lines();
    let cells = rows.filter_map(|row| row.strip_prefix('|')?.split('|').next());
    let mut listed: Vec<&str> = cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).collect();
    listed.sort_unstable();
    let passed = cases.len() - listed.len();
    if !cfg!(feature = "rdf-12") {
        listed.retain(|id| !["tdi02", "tdi04", "tdi05", "tdi06"].contains(id));
    }
    assert_eq!(failures.keys().copied().collect::<Vec<_>>(), listed, "{failures:#?}");
    assert!(manual.contains(&format!("| {} | {passed},", cases.len())), "the counts differ");
}

fn run(text: &str, options: ReadOptions<'_>, case: &Value, expected: Option<String>) -> Result<(), String> {
    let mut terms = Terms::new();
    let actual = match (parse(&mut terms, text, options), case["expectErrorCode"].as_str()) {
        (Err(error), _) if error.code() == ErrorCode::Internal => panic!("{}: {error}", case["@id"]),
        (Err(_), Some(_)) => return Ok(()),
        (Err(error), None) => return Err(error.to_string()),
        (Ok(_), Some(code)) => return Err(format!("it is read, despite: {code}")),
        (Ok(document), None) => document,
    };
    let Some(expected) = expected else { return Ok(()) };
    let expected =
        parse(&mut terms, &expected, ReadOptions::default()).map_err(|error| format!("expected: {error}"))?;
    let difference = diff(&terms, &expected, &actual, &Options::default());
    if difference.is_empty() { Ok(()) } else { Err(difference.to_string()) }
}

/// The paths from `root` of the files under `folder`.
fn files_in(root: &Path, folder: &str) -> Vec<String> {
    let names = fs::read_dir(root.join(folder)).unwrap().map(|entry| entry.unwrap().file_name());
    let paths = names.map(|name| format!("{folder}/{}", name.display()));
    paths.flat_map(|path| if root.join(&path).is_dir() { files_in(root, &path) } else { vec![path] }).collect()
}
