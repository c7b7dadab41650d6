//! Edits to blank nodes cost what was edited, and no more.

use fastrand::Rng;
use recension::diff::Options;
use recension::rdf::Terms;

use crate::graphs::{Words, blank, checked_diff, distance, document, list, triple};
use crate::{diff_of, lines};

#[test]
fn blank_nodes_of_before_keep_their_labels() {
    let diff = diff_of(":a :p _:old . _:old :q 1 .", ":a :p _:new . _:new :q 2 .");
    assert_eq!(lines(&diff), ["- _:old :q 1", "+ _:old :q 2"]);
}

#[test]
fn a_new_blank_node_never_takes_a_label_that_is_in_use() {
    let diff = diff_of("_:x :p 1 .", "_:y :p 1 . _:x :q 2 . _:x_1 :r 3 .");
    assert_eq!(lines(&diff), ["+ _:x_1 :r 3", "+ _:x_2 :q 2"]);
}

#[test]
fn nodes_with_nothing_in_common_are_not_passed_off_as_one() {
    assert_eq!(lines(&diff_of("_:x :p 1 .", "_:y :q 2 .")), ["- _:x :p 1", "+ _:y :q 2"]);
}

#[test]
fn of_equally_small_diffs_the_one_that_leaves_nodes_with_their_subjects_wins() {
    let before = ":a :at _:a . :b :at _:b . :c :at _:c . _:a :in :x . _:b :in :x . _:c :in :y .";
    let after = ":c :at [ :in :x ; :new 1 ] . :b :at [ :in :y ; :new 1 ] . :a :at [ :in :x ; :new 1 ] .";
    assert!(lines(&diff_of(before, after)).iter().all(|line| !line.contains(":at")));
}

#[test]
fn the_context_is_the_rest_of_the_changed_group_only() {
    let diff = diff_of(":a :p [ :q [ :r 1 ] ; :s 0 ], [ :t 0 ] .", ":a :p [ :q [ :r 2 ] ; :s 0 ], [ :t 0 ] .");
    let predicates: Vec<_> = diff.context().iter().map(|quad| diff.terms().value(quad.predicate)).collect();
    assert_eq!(predicates, ["http://example.org/p", "http://example.org/q", "http://example.org/s"]);
}

#[test]
fn an_insertion_into_a_list_costs_four_triples() {
    let mut rng = Rng::with_seed(1);
    for length in [1, 5, 40, 600] {
        for variety in [1, 2, usize::MAX] {
            let items: Vec<_> = (0..length).map(|_| rng.usize(..variety)).collect();
            for at in [0, length / 3, length] {
                let mut longer = items.clone();
                longer.insert(at, rng.usize(..variety));
                assert_eq!(distance(&list(&items), &list(&longer)), 4, "{length} items of {variety} kinds, at {at}");
            }
        }
    }
}

#[test]
fn an_insertion_into_a_nested_list_costs_four_triples() {
    let rows = |odd_one: &str| {
        let row = |index| if index == 17 { odd_one } else { "( 0 ( 0 0 ) 1 )" };
        format!(":s :p ( {} ) .", (0..40).map(row).collect::<String>())
    };
    let deep = |core: &str| format!(":s :p {} {core} {} .", "( 0 ".repeat(60), ")".repeat(60));
    assert_eq!(diff_of(&rows("( 0 ( 0 0 ) 1 )"), &rows("( 0 ( 0 1 0 ) 1 )")).size(), 4);
    assert_eq!(diff_of(&deep("1"), &deep("2 1")).size(), 4);
}

#[test]
fn rootless_nodes_are_paired_by_what_they_say() {
    let axioms =
        |last: &str| format!("{} [ :members ( :a :b ) ; :note {last} ] .", "[ :members ( :a :c ) ] .".repeat(50));
    assert_eq!(diff_of(&axioms("1"), &axioms("2")).size(), 2);
    assert_eq!(diff_of("_:a :p _:b . _:b :p _:a .", "_:c :p _:d . _:d :p _:c ; :q 1 .").size(), 1);
}

#[test]
fn edits_all_along_a_list_of_bits_cost_at_most_four_triples_each() {
    let mut rng = Rng::with_seed(2);
    let items: Vec<_> = (0..1500).map(|_| rng.usize(..2)).collect();
    let mut edited = items.clone();
    for _ in 0..10 {
        edited.insert(rng.usize(..edited.len()), rng.usize(..2));
        edited.remove(rng.usize(..edited.len()));
    }
    assert!(distance(&list(&items), &list(&edited)) <= 20 * 4);
}

#[test]
fn a_list_whose_items_all_change_keeps_its_cells() {
    let items: Vec<_> = (0..4000).collect();
    assert_eq!(distance(&list(&items[..2000]), &list(&items[2000..])), 4000);
}

fn siblings(parent: &str, count: usize) -> Vec<Words> {
    let sibling = |index: usize| {
        let (outer, inner) = (blank(2 * index), blank(2 * index + 1));
        [triple(parent, "has", &outer), triple(&outer, "part", &inner), triple(&inner, "kind", index % 3)]
    };
    (0..count).flat_map(sibling).collect()
}

#[test]
fn one_more_among_thousands_of_siblings_costs_only_itself() {
    for parent in ["named", "_blank"] {
        assert_eq!(distance(&siblings(parent, 3000), &siblings(parent, 3001)), 3);
    }
}

#[test]
fn thousands_of_identical_siblings_can_all_change() {
    let before = siblings("named", 2000);
    let marks = (0..2000).map(|index| triple(blank(2 * index), "seen", "yes"));
    let after: Vec<_> = before.iter().cloned().chain(marks).collect();
    assert_eq!(distance(&before, &after), 2000);
}

#[test]
fn an_edit_in_a_graph_with_a_blank_name_costs_only_itself() {
    let in_graph = |[subject, predicate, object, _]: Words| [subject, predicate, object, "_graph".to_owned()];
    for count in [3, 1000] {
        let before: Vec<_> = siblings("named", count).into_iter().map(in_graph).collect();
        let mut after = before.clone();
        after[2][2] = "other".to_owned();
        assert_eq!(distance(&before, &after), 2);
    }
}

#[test]
fn a_cycle_that_grows_by_one_node_costs_three_triples() {
    let cycle = |length| (0..length).map(|at| triple(blank(at), "next", blank((at + 1) % length))).collect::<Vec<_>>();
    for length in [3, 50, 2000] {
        assert_eq!(distance(&cycle(length), &cycle(length + 1)), 3, "{length} nodes");
    }
}

#[test]
fn running_out_of_steps_gives_a_larger_diff_that_is_correct_and_says_so() {
    let mut terms = Terms::new();
    let items: Vec<_> = (0..60).collect();
    let [before, after] = [&items[1..], &items[..59]].map(|items| document(&mut terms, &list(items)));
    let best = checked_diff(&mut terms, &before, &after, Options::default());
    assert!(!best.budget_exhausted());
    for steps in [0, 10, 100] {
        let hurried =
            checked_diff(&mut terms, &before, &after, Options { max_steps: Some(steps), ..Options::default() });
        assert!(hurried.budget_exhausted() && hurried.size() > best.size(), "{steps} steps");
    }
}

#[test]
fn a_link_that_goes_missing_from_a_grid_or_a_tree_costs_only_itself() {
    let mut rng = Rng::with_seed(6);
    let link = |(a, b)| triple(blank(a), "link", blank(b));
    let neighbours = (0..100).flat_map(|at| [(at, at + 1), (at, at + 10)]);
    let inside = neighbours.filter(|&(a, b)| b < 100 && (b % 10 > 0 || b == a + 10));
    let grid: Vec<_> = inside.flat_map(|(a, b)| [(a, b), (b, a)]).map(link).collect();
    let tree: Vec<_> = (1..300).map(|node| (rng.usize(..node), node)).map(link).collect();
    for before in [grid, tree] {
        for _ in 0..10 {
            let mut after = before.clone();
            let missing = after.remove(rng.usize(..after.len()));
            assert_eq!(distance(&before, &after), 1, "{missing:?} of {} links", before.len());
        }
    }
}
