//! Makes a prequery quicker to answer, in named passes. None changes the answer, so any may be left out.

mod checks_last;
mod compared_strings;
mod implied_classes;
mod listed_iris;
mod order;
mod repeated_checks;
mod text_first;

use super::ontology::Ontology;
use super::prequery::{Block, Prequery};
pub(super) use order::ordered_from;

/// One rewriting of a prequery's `WHERE` clause.
#[derive(Clone, Copy, Debug)]
pub struct Pass {
    /// What the pass does, in a few words.
    pub name: &'static str,
    rewrite: fn(Block, &Ontology) -> Block,
}

/// Every pass, in the order in which they are best applied.
pub const PASSES: &[Pass] = &[
    Pass { name: "drop implied classes", rewrite: implied_classes::drop_implied_classes },
    Pass { name: "drop repeated checks", rewrite: |block, _| repeated_checks::drop_repeated_checks(block) },
    Pass { name: "list compared IRIs", rewrite: |block, _| listed_iris::list_compared_iris(block) },
    Pass { name: "look up compared strings", rewrite: |block, _| compared_strings::look_up_compared_strings(block) },
    Pass { name: "text queries first", rewrite: |block, _| text_first::start_from_text(block) },
    Pass { name: "order by selectivity", rewrite: |block, _| order::order_by_selectivity(block) },
    Pass { name: "deletion checks last", rewrite: |block, _| checks_last::defer_checks(block) },
];

/// `prequery` after each of `passes`.
pub fn optimise(prequery: Prequery, ontology: &Ontology, passes: &[Pass]) -> Prequery {
    let block = passes.iter().fold(prequery.block, |block, pass| (pass.rewrite)(block, ontology));
    Prequery { block, ..prequery }
}
