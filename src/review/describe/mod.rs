//! Puts what was found into words.

mod changes;
mod entities;
mod expression;
mod marks;
mod names;
mod pairing;
mod phrase;
mod warnings;

pub use names::Names;

use crate::review::find::{Difference, Findings};
use crate::review::model::{Model, Value};
use crate::review::result::{Entity, Review};
use crate::review::text::sorted_by_text;
use phrase::Phrases;

pub fn review(model: &Model<'_>, differences: Vec<Difference>, findings: &Findings, names: &Names<'_>) -> Review {
    let phrases = Phrases { model, names, graph: Value::DEFAULT_GRAPH, is_exact: false, has_typed_counts: false };
    let order = |entity: &Entity| {
        let (section, is_unnamed) = (entity.section_number(), entity.iri.is_empty());
        let first =
            entity.changes.first().filter(|_| is_unnamed).and_then(|it| it.after.as_ref().or(it.before.as_ref()));
        let name = entity.heading.to_string().to_lowercase();
        format!("{section}{is_unnamed}{name}\0{}{}", entity.iri, first.map(ToString::to_string).unwrap_or_default())
    };
    Review {
        entities: sorted_by_text(entities::entities(phrases, differences, &findings.fates), order),
        warnings: sorted_by_text(warnings::warnings(phrases, findings), |it| it.message.to_string().to_lowercase()),
    }
}
