//! What a prequery selects, and in which order: one row for each main resource, or their number.

use oxrdf::Variable;

use super::matching::{Context, Matching, Wanted};
use super::{Block, Group, Statement, derived, generated};
use crate::gravsearch::query::SortKey;
use crate::sparql::{Aggregate, Expression, Order, Projection, Select, Triple, var};

/// The name of the only column of a count.
pub const COUNT: &str = "__count";

/// What stands between the IRIs in a cell of [`Columns::resources`] or [`Columns::values`]. No IRI contains it.
pub const SEPARATOR: &str = " ";

/// The greatest `OFFSET` or `LIMIT` that every store can parse. No store holds that many resources.
const MAX_ROWS: u64 = i32::MAX as u64;

/// What a page says about each main resource, in the one row that it has for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns {
    /// The main resource.
    pub main: Variable,
    /// Columns of dependent resources, joined by [`SEPARATOR`]. A piece may be empty.
    pub resources: Vec<Variable>,
    /// Columns of values and link values, joined likewise.
    pub values: Vec<Variable>,
    /// The statements of `CONSTRUCT` that no column can hold, since their terms need not be IRIs.
    /// [`matches`](crate::gravsearch::dialect::matches) binds their variables.
    pub statements: Vec<Triple>,
}

pub(super) fn count(main: &Variable, mut block: Block) -> (Select, Block, Columns) {
    if block.has_only_idle_groups([]) {
        block.groups.clear();
    }
    let number = Projection::As(Expression::aggregate(Aggregate::CountDistinct, main), var(COUNT));
    (Select::new([number], Vec::new()), block, columns(main, Wanted::default()))
}

pub(super) fn page(
    mut block: Block,
    offset: u64,
    limit: u64,
    model: &dyn Matching,
    context: &Context<'_>,
) -> (Select, Block, Columns) {
    let main = &context.query.main_resource;
    let wanted = model.wanted(context);
    let mut head = Select::new([main.clone()], Vec::new());
    head.projection
        .extend(wanted.resources.iter().chain(&wanted.values).map(|variable| group_concat(variable, &block)));

    for key in &context.query.order_by {
        let (read, content) = model.content(&key.operand);
        if let Some(read) = read {
            add_where_bound(&mut block, key.operand.variable(), &read);
        }
        for values in model.sort_keys(key, content, block.binds(key.operand.variable())) {
            let column = generated(format_args!("key{}", head.order_by.len() + 1));
            head.projection.push(Projection::As(first_in_order(key, values), column.clone()));
            head.order_by.push(if key.descending { Order::Descending } else { Order::Ascending }(column.into()));
        }
    }
    head.order_by.push(Order::Ascending(main.into()));

    if head.projection.len() == 1 {
        head.distinct = true;
    } else {
        head.group_by.push(main.clone());
    }
    let head = Select { offset: offset.min(MAX_ROWS), limit: Some(limit.min(MAX_ROWS)), ..head };
    (head, block, columns(main, wanted))
}

fn columns(main: &Variable, wanted: Wanted) -> Columns {
    let lists = |variables: &[Variable]| variables.iter().map(list_column).collect();
    let (resources, values) = (lists(&wanted.resources), lists(&wanted.values));
    Columns { main: main.clone(), resources, values, statements: wanted.statements }
}

fn list_column(variable: &Variable) -> Variable {
    derived(variable, "all")
}

/// The column with every IRI that `variable` takes.
fn group_concat(variable: &Variable, block: &Block) -> Projection {
    let iri = Expression::call("STR", variable);
    // One unbound row would make the whole aggregate an error.
    let iri = if block.binds(variable) { iri } else { Expression::coalesce(iri, Expression::string("")) };
    Projection::As(Expression::aggregate(Aggregate::ConcatDistinct(SEPARATOR), iri), list_column(variable))
}

/// A resource may have several `values` for a sort key. This aggregate picks the one that sorts first.
fn first_in_order(key: &SortKey, values: Expression) -> Expression {
    Expression::aggregate(if key.descending { Aggregate::Max } else { Aggregate::Min }, values)
}

/// Adds `read` to the outermost blocks that bind `variable`, so that it is just as optional as they are.
fn add_where_bound(block: &mut Block, variable: &Variable, read: &Statement) {
    if block.binds(variable) {
        return block.add(read.clone());
    }
    for group in &mut block.groups {
        match group {
            Group::Optional(nested) => add_where_bound(nested, variable, read),
            Group::Union(branches) => branches.iter_mut().for_each(|branch| add_where_bound(branch, variable, read)),
            Group::Minus(_) => {}
        }
    }
}
