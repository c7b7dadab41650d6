//! The review of a change, with what the rest of the dataset adds to it: labels, and links to what the change removes.

use std::collections::{BTreeSet, HashSet};

use oxrdf::{NamedNode, Triple};

use super::handle::Dataset;
use crate::Result;
use crate::rdf::{Document, Terms};
use crate::review::{Action, Change, Options, Review, Text, review};
use crate::revision::model::ChangeState;
use crate::revision::read::links;
use crate::revision::read::state::{self, State};

/// The most removed records whose remaining links are looked for. Each takes a query over the whole dataset.
const MAX_SEARCHES: usize = 20;

/// The review of a change.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ChangeReview {
    /// What the change does.
    pub review: Review,
    /// The live records outside the change from which it may show a label or a link.
    pub consulted: Vec<NamedNode>,
}

/// Reads each live record outside a change at most once.
struct Others {
    passed: HashSet<String>,
    consulted: Vec<NamedNode>,
}

impl Others {
    fn triples(&mut self, states: Vec<State>) -> Vec<Triple> {
        let mut triples = Vec::new();
        for state in states.into_iter().filter(|it| it.is_live() && self.passed.insert(it.iri().as_str().to_owned())) {
            triples.extend(state.content().triples().cloned());
            self.consulted.push(state.iri().clone());
        }
        triples
    }
}

impl Dataset<'_> {
    /// What [`change_diff`](Self::change_diff) gives, as a review. Other records give their labels and their links as
    /// they are now, except those in `hidden`. The context of `options` is in `terms`.
    pub async fn change_review(
        &self,
        iri: &str,
        terms: &mut Terms,
        options: &Options<'_>,
        hidden: &[String],
    ) -> Result<ChangeReview> {
        let (state, sides) = self.change_sides(iri).await?;
        let own = sides.iter().flat_map(|side| &side.records).map(|record| record.as_str().to_owned());
        let mut others = Others { passed: own.chain(hidden.iter().cloned()).collect(), consulted: Vec::new() };
        let [mut before, mut after] = sides.map(|side| side.into_document(terms));
        let mut draft = review(terms, &before, &after, options);

        let gone = draft
            .entities
            .iter()
            .filter_map(|it| if it.action == Action::Removed { Some(&it.iri) } else { it.from.as_ref() });
        let gone: Vec<_> = gone.filter_map(|iri| NamedNode::new(iri).ok()).take(MAX_SEARCHES).collect();
        for record in state::read(&self.connection, &gone).await? {
            // A record that has come back since leaves no link dangling.
            if state == ChangeState::Pending || !record.is_live() {
                let triples = others.triples(links::users_of(&self.connection, record.iri()).await?);
                let quads: Vec<_> = triples.iter().map(|triple| terms.intern_triple(triple)).collect();
                [&mut before, &mut after].into_iter().for_each(|side| side.quads.extend(quads.iter().copied()));
            }
        }
        if !others.consulted.is_empty() {
            draft = review(terms, &before, &after, options);
        }

        // The second round finds the properties of those records that are declared to give labels.
        let (mut wanted, mut labels) = (mentioned(&draft), Document::default());
        for _ in 0..2 {
            let unread = wanted.into_iter().filter(|iri| !others.passed.contains(iri));
            let unread: Vec<_> = unread.filter_map(|iri| NamedNode::new(iri).ok()).collect();
            let triples = others.triples(state::read(&self.connection, &unread).await?);
            labels.quads.extend(triples.iter().map(|triple| terms.intern_triple(triple)));
            wanted =
                labels.quads.iter().chain(&after.quads).map(|quad| terms.value(quad.predicate).to_owned()).collect();
        }
        let context: Vec<_> = options.context.iter().cloned().chain([labels]).collect();
        let review = review(terms, &before, &after, &Options { labels: options.labels.clone(), context: &context });
        Ok(ChangeReview { review, consulted: others.consulted })
    }
}

/// The IRIs that `review` names.
fn mentioned(review: &Review) -> BTreeSet<String> {
    let mut texts: Vec<&Text> = review.warnings.iter().map(|warning| &warning.message).collect();
    let mut changes: Vec<&Change> = Vec::new();
    for entity in &review.entities {
        texts.extend(entity.remarks.iter().chain([&entity.heading]));
        changes.extend(&entity.changes);
    }
    let mut iris = BTreeSet::new();
    while let Some(change) = changes.pop() {
        iris.extend(change.property_iri.clone());
        texts.extend(change.before.iter().chain(&change.after));
        changes.extend(&change.details);
    }
    iris.extend(texts.into_iter().flat_map(|text| &text.spans).filter_map(|span| span.iri.clone()));
    iris
}
