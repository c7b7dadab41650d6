//! Turns into traps the functions that are linked but never run, because a library chooses between them at run time.

use walrus::Module;

use crate::panics::trap_named;

/// Parts of their mangled names. If a library renames one, the file only grows.
const NEVER_RUN: [&str; 8] = [
    // The in-memory store plans its own joins, asks for no explanation, and refuses SERVICE beforehand.
    "7sparopt9optimizer9Optimizer22optimize_graph_pattern",
    "8spareval4eval15eval_node_label",
    "spareval..eval..StatsIterator",
    "16evaluate_service",
    "From$LT$$RF$sparopt..algebra..GraphPattern$GT$$u20$for$u20$spargebra",
    // An endpoint's answer goes to `sparesults` only if it is JSON.
    "10sparesults3csv",
    "10sparesults3xml",
    // No number is written with a fixed count of decimals.
    "29float_to_decimal_common_exact",
];

pub fn make_traps(module: &mut Module) {
    trap_named(module, &NEVER_RUN);
}
