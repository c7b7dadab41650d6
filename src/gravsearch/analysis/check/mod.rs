//! Finds what each name in a query means, and applies the rules that need no types.

pub(in crate::gravsearch) mod availability;
mod form;
mod literals;
mod meaning;
mod named;
mod names;
mod spelling;

use super::Language;
use super::tree::Tree;
use crate::gravsearch::diagnostic::Report;
pub(super) use form::check_branches;
pub(super) use literals::check_literals;
pub use meaning::{Keyword, Meaning};
pub use named::{NamedTree, Purpose};

/// Looks up the names of `tree`, and reports what is wrong with them and with its form.
pub(super) fn check<'a>(tree: &'a Tree<'a>, language: &'a Language, report: &mut Report) -> NamedTree<'a> {
    let (schema, names) = names::look_up(tree, language, report);
    let named = NamedTree { language, tree, blocks: tree.block.with_nested(), schema, names };
    form::check(&named, report);
    spelling::warn_of_near_misses(&named, report);
    named
}
