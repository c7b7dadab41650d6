//! Sorts and slices the rows of a whole query.
//!
//! `spareval` copies both keys for each comparison, and sorts every row however few are asked for. Here each key is
//! made once, and rows that can no longer be among the first are dropped along the way.

use std::mem::take;

use oxrdf::Term;
use spargebra::algebra::{Expression, GraphPattern, OrderExpression};

use super::sort_key;

type Cells = Vec<Option<Term>>;

/// Rows are dropped in batches of at least this many.
const BATCH: usize = 64;

/// The `ORDER BY`, `OFFSET` and `LIMIT` of a query, and the rows that have come so far.
pub struct TopK {
    /// How many columns the query selects. Any after them are only for sorting.
    pub width: usize,
    /// The column of each key, and whether it descends.
    keys: Vec<(usize, bool)>,
    start: usize,
    end: usize,
    rows: Vec<(Vec<u8>, Cells)>,
    /// The key of the last row that was kept when others were dropped.
    cutoff: Option<Vec<u8>>,
}

impl TopK {
    /// Takes over from `pattern`, if it is sorted by plain variables and is not `DISTINCT`.
    ///
    /// `SELECT ?a { … } ORDER BY ?b LIMIT 5` → `SELECT ?a ?b { … }`
    pub fn take_from(pattern: &mut GraphPattern) -> Option<Self> {
        let (start, length, projection) = match &mut *pattern {
            GraphPattern::Slice { inner, start, length } => (*start, *length, &mut **inner),
            whole => (0, None, whole),
        };
        let GraphPattern::Project { inner: sorted, variables } = projection else { return None };
        let GraphPattern::OrderBy { inner, expression } = &mut **sorted else { return None };
        let (mut columns, mut keys) = (variables.clone(), Vec::new());
        for key in expression {
            let descends = matches!(key, OrderExpression::Desc(_));
            let (OrderExpression::Asc(key) | OrderExpression::Desc(key)) = key;
            let Expression::Variable(variable) = key else { return None };
            let column = columns.iter().position(|it| it == variable).unwrap_or(columns.len());
            if column == columns.len() {
                columns.push(variable.clone());
            }
            keys.push((column, descends));
        }
        let (width, end) = (variables.len(), start.saturating_add(length.unwrap_or(usize::MAX)));
        *pattern = GraphPattern::Project { inner: take(inner), variables: columns };
        Some(Self { width, keys, start, end, rows: Vec::new(), cutoff: None })
    }

    /// Takes one more row into account, and says whether that needs more room.
    pub fn offer(&mut self, row: &[Option<Term>]) -> bool {
        let mut key = Vec::with_capacity(64 * self.keys.len());
        for &(column, descends) in &self.keys {
            sort_key::append(row[column].as_ref(), descends, &mut key);
        }
        if self.cutoff.as_ref().is_none_or(|cutoff| key < *cutoff) {
            self.rows.push((key, row[..self.width].to_vec()));
        }
        if self.rows.len() >= self.end.saturating_add(self.end.max(BATCH)) {
            self.trim();
            self.cutoff = self.rows.last().map(|(key, _)| key.clone());
        }
        self.cutoff.is_none()
    }

    /// The rows that the query asks for, in order.
    pub fn into_rows(mut self) -> Vec<Cells> {
        self.trim();
        self.rows.into_iter().skip(self.start).map(|(_, row)| row).collect()
    }

    fn trim(&mut self) {
        self.rows.sort_by(|a, b| a.0.cmp(&b.0));
        self.rows.truncate(self.end);
    }
}
