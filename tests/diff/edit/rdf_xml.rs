//! Edits in place of RDF/XML.

use recension::diff::{Fit, Patch};
use recension::rdf::Terms;

use super::{assert_edit, assert_merge, distance, try_edit};

fn file(body: &str) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n<!DOCTYPE rdf:RDF [ <!ENTITY e \"urn:e:\"> ]>
<rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\"\n     xmlns:e=\"urn:e:\">\n{body}</rdf:RDF>\n"
    )
}

fn class(name: &str, properties: &[&str]) -> String {
    let lines: String = properties.iter().map(|line| format!("\t\t{}\n", line.replace('\n', "\n\t\t"))).collect();
    let rest = if lines.is_empty() { "/>".to_owned() } else { format!(">\n{lines}\t</e:Class>") };
    format!("\n\t<!-- urn:e:{name} -->\n\n\t<e:Class rdf:about=\"&e;{name}\"{rest}\n")
}

#[track_caller]
fn both_ways(one: &str, other: &str) {
    assert_edit(&file(one), &file(other));
    assert_edit(&file(other).replace('\n', "\r\n"), &file(one).replace('\n', "\r\n"));
}

const NAME: &str = "<e:name xml:lang=\"en\">Mill &amp; pond</e:name>";

#[test]
fn an_element_comes_and_goes_with_its_banner() {
    both_ways(
        &["a", "c"].map(|it| class(it, &[NAME])).concat(),
        &["a", "b", "c", "d"].map(|it| class(it, &[NAME])).concat(),
    );
}

#[test]
fn within_an_element_only_the_changed_properties_are_touched() {
    let [old, new] = ["<e:size>1</e:size>", "<e:size>2</e:size>"];
    both_ways(
        &class("a", &["<!-- c -->", NAME, old]),
        &class("a", &["<!-- c -->", NAME, "<e:of rdf:resource=\"&e;b\"/>", new]),
    );
    let list = |names: &[&str]| {
        let members: String =
            names.iter().map(|name| format!("\t<rdf:Description rdf:about=\"&e;{name}\"/>\n")).collect();
        class("a", &[&format!("<e:of rdf:parseType=\"Collection\">\n{members}</e:of>")])
    };
    both_ways(&list(&["b", "d"]), &list(&["a", "b", "c", "d"]));
    both_ways(
        &class("a", &[NAME]),
        &class("a", &[NAME, "<e:of>\n\t<e:Part>\n\t\t<e:size>1</e:size>\n\t</e:Part>\n</e:of>"]),
    );
    assert_edit(&file(&(class("a", &[]) + &class("b", &[NAME]))), &file(&(class("a", &[NAME]) + &class("b", &[NAME]))));
}

#[test]
fn what_a_tag_says_can_change_too() {
    let bag = |members: &str| file(&format!("<!-- c --><rdf:Bag rdf:about=\"urn:b\" e:size=\"1\">{members}</rdf:Bag>"));
    let text = bag("<rdf:li>a</rdf:li><rdf:li>b</rdf:li>");
    for wanted in [bag("<rdf:li>b</rdf:li>"), text.replace("Bag", "Seq"), text.replace("e:size=\"1", "e:size=\"2")] {
        let edited = try_edit(&text, &wanted).unwrap();
        assert!(distance(&edited.text, &wanted) == 0 && edited.text.contains("<!-- c -->"), "{}", edited.text);
    }
}

#[test]
fn a_blank_node_that_attributes_describe_can_gain_a_property() {
    let with = |property: &str| file(&class("a", &["<!-- c -->", property]));
    for (old, new) in [
        ("<e:by e:name='x'/>", "<e:by e:name='x' e:size='1'/>"),
        (
            "<e:by rdf:parseType='Resource'><e:name rdf:ID='r'>x</e:name></e:by>",
            "<e:by rdf:parseType='Resource'><e:name rdf:ID='r'>y</e:name></e:by>",
        ),
    ] {
        let edited = try_edit(&with(old), &with(new)).unwrap().text;
        assert!(distance(&edited, &with(new)) == 0 && edited.contains("<!-- c -->"), "{edited}");
    }
}

#[test]
fn additions_at_one_place_merge_with_their_namespaces() {
    let with_namespace = |text: String| text.replace("\"urn:e:\">\n", "\"urn:e:\"\n     xmlns:f=\"urn:f:\">\n");
    let [a, b, c] = [class("a", &[NAME]), class("b", &[NAME]), class("c", &["<f:size  >1</f:size>"])];
    let (ours, theirs) = (file(&format!("{a}{b}")), with_namespace(file(&format!("{a}{c}"))));
    assert_merge([&file(&a), &ours, &theirs], &with_namespace(file(&format!("{a}{b}{c}"))));
}

#[test]
fn a_declared_encoding_is_kept() {
    let latin_1 = |value: &str| {
        file(&class("a", &[&format!("<e:name>{value}</e:name>")])).chars().map(|c| c as u8).collect::<Vec<_>>()
    };
    let mut terms = Terms::new();
    let patch = "D <urn:e:a> <urn:e:name> \"é\" .\nA <urn:e:a> <urn:e:name> \"è€\" .";
    let patch = Patch::parse(&mut terms, patch, Default::default()).unwrap();
    let edited = patch.apply_to_text(&mut terms, latin_1("é").as_slice().into(), Fit::Strict).unwrap();
    assert_eq!(edited.bytes.unwrap(), latin_1("è&#x20AC;"));
}
