//! Reads a `SELECT` past Virtuoso's cap on rows.
//!
//! Each page is a request of its own, so the data may change between two of them, and SPARQL does not promise one order
//! of rows. Pages therefore overlap by a row, and an answer counts only if two passes in a row give the same rows.
//!
//! The cap is not taken for a constant: a busy Virtuoso has been seen to cut single responses off far below it.

use crate::store::Solutions;
use crate::{Error, Result};

const MAX_PAGES: usize = 1000;
const MAX_PASSES: usize = 4;

/// One response to a `SELECT`.
pub struct Page {
    pub solutions: Solutions,
    /// Whether it has as many rows as the store will send.
    pub is_full: bool,
}

/// The whole answer to `query`, whose `first` page is known. `fetch` sends a query.
pub async fn read_all(query: &str, first: Page, fetch: impl AsyncFn(&str) -> Result<Page>) -> Result<Solutions> {
    let slice = Slice::of(query);
    let is_whole = |page: &Page| !page.is_full || slice.as_ref().is_some_and(|it| it.is_filled_by(&page.solutions));
    if is_whole(&first) {
        return Ok(first.solutions);
    }
    let cap = first.solutions.rows.len();
    let read = async {
        let slice = slice.as_ref().ok_or_else(|| Error::endpoint("the query ends in a way that takes no OFFSET"))?;
        let mut last = slice.read_following_pages(first, &fetch).await?;
        for _ in 1..MAX_PASSES {
            let first = fetch(query).await?;
            // One response comes from one state of the data, so it needs no second pass.
            if is_whole(&first) {
                return Ok(first.solutions);
            }
            match slice.read_following_pages(first, &fetch).await? {
                Some(reading) if last.as_ref() == Some(&reading) => return Ok(reading),
                reading => last = reading,
            }
        }
        Err(Error::endpoint("its rows change from one request to the next").with_retry_after(Some(0)))
    };
    read.await.map_err(|error: Error| {
        let message = format!("the answer cannot be read past the store's cap of {cap} rows: {}", error.message());
        Error::new(error.code(), message)
            .with_status(error.status().unwrap_or(200))
            .with_retry_after(error.retry_after())
    })
}

/// A query, taken apart into its `LIMIT`, its `OFFSET` and all that comes before them.
struct Slice<'a> {
    unsliced: &'a str,
    offset: usize,
    limit: Option<usize>,
}

impl<'a> Slice<'a> {
    /// `None` if the query may end in a comment, whose words could be taken for a clause.
    fn of(query: &'a str) -> Option<Self> {
        if query.rsplit('}').next()?.contains('#') {
            return None;
        }
        let mut slice = Self { unsliced: query, offset: 0, limit: None };
        loop {
            if let Some((before, limit)) = strip_clause(slice.unsliced, "LIMIT") {
                (slice.unsliced, slice.limit) = (before, Some(limit));
            } else if let Some((before, offset)) = strip_clause(slice.unsliced, "OFFSET") {
                (slice.unsliced, slice.offset) = (before, offset);
            } else {
                return Some(slice);
            }
        }
    }

    fn is_filled_by(&self, solutions: &Solutions) -> bool {
        self.limit.is_some_and(|limit| solutions.rows.len() >= limit)
    }

    /// `first` with the pages that follow it, or `None` if two of them do not join.
    async fn read_following_pages(
        &self,
        first: Page,
        fetch: impl AsyncFn(&str) -> Result<Page>,
    ) -> Result<Option<Solutions>> {
        let Page { mut solutions, mut is_full } = first;
        let cap = solutions.rows.len();
        for _ in 0..MAX_PAGES {
            if !is_full || self.is_filled_by(&solutions) {
                return Ok(Some(solutions));
            }
            let Some(overlap) = solutions.rows.pop().filter(|_| cap > 1) else { break };
            let read = solutions.rows.len();
            let limit = self.limit.map_or(cap, |limit| cap.min(limit - read));
            let offset = self.offset.saturating_add(read);
            let page = fetch(&format!("{}\nLIMIT {limit} OFFSET {offset}", self.unsliced)).await?;
            if page.solutions.rows.first() != Some(&overlap) {
                return Ok(None);
            }
            is_full = page.is_full || page.solutions.rows.len() >= limit;
            solutions.rows.extend(page.solutions.rows);
        }
        Err(Error::endpoint(format!("it has over {MAX_PAGES} pages; raise the store's ResultSetMaxRows")))
    }
}

/// What comes before a final `keyword number`, and the number.
fn strip_clause<'a>(query: &'a str, keyword: &str) -> Option<(&'a str, usize)> {
    let query = query.trim_end();
    let before_number = query.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = query[before_number.len()..].parse().ok()?;
    let before_number = before_number.trim_end();
    let (before, word) = before_number.split_at_checked(before_number.len().checked_sub(keyword.len())?)?;
    let is_a_word = before.ends_with(|c: char| c.is_whitespace() || c == '}' || c == ')' || c.is_ascii_digit());
    (is_a_word && word.eq_ignore_ascii_case(keyword)).then_some((before, number))
}
