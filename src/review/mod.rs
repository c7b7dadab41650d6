//! What changed between two documents, in the words of the field: by entity, with labels, and with no blank nodes.
//!
//! ```
//! use recension::rdf::{Terms, parse};
//! use recension::review::{Options, review};
//!
//! let mut terms = Terms::new();
//! let mut read = |part| {
//!     let text = format!(
//!         "PREFIX : <x:> PREFIX owl: <http://www.w3.org/2002/07/owl#>
//!          PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
//!          :p rdfs:label 'has part' . :c2 rdfs:label 'wheel' . :c3 rdfs:label 'runner' .
//!          :c1 rdfs:label 'cart' ; rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom {part} ] ."
//!     );
//!     parse(&mut terms, &text, Default::default())
//! };
//! let (before, after) = (read(":c2")?, read(":c3")?);
//! let review = review(&terms, &before, &after, &Options::default());
//! assert_eq!(review.entities[0].label.as_deref(), Some("cart"));
//! assert!(review.to_string().contains("+   SubClassOf: has part some runner"));
//! # Ok::<(), recension::Error>(())
//! ```
//!
//! | Stage | Job |
//! |---|---|
//! | `model` | Folds blank nodes, lists and annotations into values that are equal when they say the same |
//! | `find` | Finds the renamed IRIs, the subjects that differ, what befell each, and the warnings |
//! | `describe` | Pairs the statements that differ, and puts them into words |
//! | `print` | Text, Markdown and HTML |
//!
//! **Invariant:** every removal and addition of the diff is accounted for by something that the review shows.

mod describe;
mod find;
mod model;
mod print;
mod result;
mod text;
mod vocabulary;

pub use result::{Action, Change, Entity, Kind, Review, Summary, Warning};
pub use text::{Mark, Span, SpanKind, Text};

use crate::rdf::{Document, LabelOptions, Labels, Terms};
use model::{Model, Version};

/// How to name things in a review.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options<'a> {
    /// The language and the properties of labels. A property may also be given by a prefixed name of the documents.
    pub labels: LabelOptions,
    /// More documents to take labels and prefixes from, in the same table of terms. What they describe is not missing.
    pub context: &'a [Document],
}

/// Reviews the change from one whole document to another. The terms of both are in `terms`.
pub fn review(terms: &Terms, before: &Document, after: &Document, options: &Options<'_>) -> Review {
    let mut prefixes = after.prefixes.clone();
    [before].into_iter().chain(options.context).for_each(|document| prefixes.fill_from(&document.prefixes));
    vocabulary::add_usual_prefixes(&mut prefixes);
    let mut naming = options.labels.clone();
    for property in naming.properties.iter_mut().flatten() {
        if let Some((namespace, local)) = property.split_once(':').and_then(|it| Some((prefixes.get(it.0)?, it.1))) {
            *property = format!("{namespace}{local}");
        }
    }
    let labels = [before, after].map(|side| {
        let sources: Vec<_> = [side].into_iter().chain(options.context).map(|it| it.quads.as_slice()).collect();
        Labels::new(terms, &sources, &naming)
    });

    let [old, new] = [before, after].map(|side| Version::new(terms, side.quads.as_slice()));
    let renames = find::renames(terms, [&old, &new], &labels);
    let old = renames.applied(terms, old, &new);
    let mut model = Model::new(terms, [old, new]);
    let differences = find::differences(&mut model, &renames);
    let findings = find::findings(&model, &differences, &renames, &labels, options.context);
    describe::review(&model, differences, &findings, &describe::Names::new(&model, &labels, &renames, &prefixes))
}
