//! Reads what the prequery answers: a page of rows, or a count.

use oxrdf::Variable;

use super::prequery::{COUNT, Columns, SEPARATOR};
use crate::store::{Row, Solutions};
use crate::{Error, Result};

/// One main resource of a page, with what its matching solutions bound.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct PageEntry<'a> {
    /// The main resource.
    pub main: &'a str,
    /// Its dependent resources.
    pub resources: Vec<&'a str>,
    /// The values and link values of all of those.
    pub values: Vec<&'a str>,
}

/// The entries of a page, in order.
pub(super) fn entries<'a>(rows: &'a Solutions, columns: &Columns) -> Vec<PageEntry<'a>> {
    let entry = |row: Row<'a>| {
        let main = row.text(columns.main.as_str())?;
        Some(PageEntry { main, resources: iris(row, &columns.resources), values: iris(row, &columns.values) })
    };
    rows.iter().filter_map(entry).collect()
}

/// The number of main resources on a page. Some stores answer a `GROUP BY` without solutions with one empty row.
pub(super) fn page_length(rows: &Solutions, columns: &Columns) -> usize {
    rows.iter().filter(|row| row.get(columns.main.as_str()).is_some()).count()
}

/// The distinct IRIs that are concatenated in some cells of a row.
fn iris<'a>(row: Row<'a>, columns: &[Variable]) -> Vec<&'a str> {
    let cells = columns.iter().filter_map(|column| row.text(column.as_str()));
    distinct(cells.flat_map(|cell| cell.split(SEPARATOR)).filter(|iri| !iri.is_empty()))
}

/// Each of `texts` once, sorted.
pub(super) fn distinct<'a>(texts: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let mut texts = Vec::from_iter(texts);
    texts.sort_unstable();
    texts.dedup();
    texts
}

/// The number that a count query gives. Some stores give no row at all when nothing matches.
pub(super) fn count(rows: &Solutions) -> Result<u64> {
    let Some(row) = rows.iter().next() else { return Ok(0) };
    let number = row.text(COUNT).and_then(|text| text.parse().ok());
    number.ok_or_else(|| Error::endpoint("the store answered a count query with something other than a number"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sparql::var;

    #[test]
    fn an_empty_row_is_no_result() {
        let columns = Columns { main: var("it"), resources: vec![], values: vec![], statements: vec![] };
        let page = |cell| Solutions { variables: vec![var("it")], rows: vec![vec![cell]] };
        assert_eq!(page_length(&page(None), &columns), 0);
        assert_eq!(page_length(&page(Some(oxrdf::vocab::rdf::NIL.into())), &columns), 1);
    }
}
