//! Finds out whether a commit took effect. SPARQL does not report whether an update matched, and a request that got no
//! answer may be lost, done, or still running.

use oxrdf::NamedNode;

use super::claim::Claim;
use super::expiry::MAX_PAUSE;
use super::retry::{RETRIES, with_retries};
use crate::revision::read::claims::{Questions, Survey, survey};
use crate::revision::storage::quirks::serialises_updates;
use crate::revision::storage::{LAG_PAUSES, stale_store_error};
use crate::{Error, ErrorCode, Result};

/// What became of a commit. Unless it took effect, it no longer can.
pub enum Verdict {
    Committed(Survey),
    /// The store did not seal it. The claim is still open, so it may be sent again.
    Unsealed,
    /// A rival had closed the claim.
    Closed,
    /// The request failed, or the store did not apply all of it. The claim is now closed.
    Lost,
}

/// A commit that has been sent.
pub struct Sent<'a> {
    pub claim: &'a Claim<'a>,
    pub step: &'a NamedNode,
    /// The mark that the request began with.
    pub mark: u32,
    pub lease: u32,
}

impl Sent<'_> {
    /// `failure` is the error that the request ended in, if any.
    pub async fn verdict(&self, failure: Option<&Error>) -> Result<Verdict> {
        let may_be_running = failure.is_some_and(|error| !matches!(error.status(), Some(400..=500)))
            && !serialises_updates(self.claim.connection.store);
        // Even a stale answer proves the commit if it has the step. Only a fresh one can prove that it has none.
        let seen = match failure {
            None => self.fresh_survey(self.mark).await?,
            // A commit that is merely slow is left to end.
            Some(error) if may_be_running && is_timeout(error) => self.poll().await?,
            Some(_) => Some(self.survey().await?).filter(|seen| seen.own_position.is_some()),
        };
        if let Some(seen) = seen {
            match seen.claims.get(&self.claim.write) {
                _ if seen.own_position.is_some() => return Ok(Verdict::Committed(seen)),
                Some(own) if !own.is_open => return Ok(Verdict::Closed),
                Some(own) if !own.is_sealed => return Ok(Verdict::Unsealed),
                _ => {}
            }
        }
        let mut seen = self.close().await?;
        // The commit may have started before the claim was closed.
        if may_be_running && seen.own_position.is_none() {
            seen = match self.poll().await? {
                Some(seen) => seen,
                None => self.close().await?,
            };
        }
        Ok(if seen.own_position.is_some() { Verdict::Committed(seen) } else { Verdict::Lost })
    }

    async fn survey(&self) -> Result<Survey> {
        let connection = self.claim.connection;
        let questions = || Questions { step: Some(self.step), ..Questions::default() };
        with_retries(connection.clock, async || survey(connection, questions()).await).await
    }

    /// An answer that has the step or `mark`, unless none comes.
    async fn fresh_survey(&self, mark: u32) -> Result<Option<Survey>> {
        for pause in LAG_PAUSES {
            let seen = self.survey().await?;
            if seen.own_position.is_some() || seen.claims.get(&self.claim.write).is_some_and(|own| own.mark >= mark) {
                return Ok(Some(seen));
            }
            self.claim.connection.clock.sleep(pause).await;
        }
        Ok(None)
    }

    /// Looks for the step for up to one lease, and gives the first answer that has it.
    async fn poll(&self) -> Result<Option<Survey>> {
        let mut waited = 0;
        while waited < self.lease {
            let seen = self.survey().await?;
            if seen.own_position.is_some() {
                return Ok(Some(seen));
            }
            let pause = (20 + waited / 2).min(MAX_PAUSE);
            self.claim.connection.clock.sleep(pause).await;
            waited += pause;
        }
        Ok(None)
    }

    /// Keeps the commit from starting, and gives an answer from after that.
    async fn close(&self) -> Result<Survey> {
        let connection = self.claim.connection;
        let mut failures = 0;
        loop {
            let (marking, mark) = self.claim.mark();
            let operations = vec![self.claim.close(), marking];
            let sent = with_retries(connection.clock, async || connection.send(operations.clone()).await).await;
            // On a store that runs one update at a time, a slow commit holds this request up too.
            let error = match sent {
                Err(error) if !is_timeout(&error) => return Err(error),
                sent => sent.err().unwrap_or_else(stale_store_error),
            };
            let is_closed = |seen: &Survey| seen.claims.get(&self.claim.write).is_none_or(|own| !own.is_open);
            match self.fresh_survey(mark).await?.filter(is_closed) {
                Some(seen) => return Ok(seen),
                None if failures == RETRIES => return Err(error),
                None => failures += 1,
            }
        }
    }
}

fn is_timeout(error: &Error) -> bool {
    error.code() == ErrorCode::Timeout || error.status() == Some(504)
}
