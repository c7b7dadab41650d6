//! Words the warnings.

use super::entities::enumeration;
use super::phrase::Phrases;
use crate::rdf::TermId;
use crate::review::find::{DanglingLinks, Findings, OrphanAnnotation};
use crate::review::model::{Role, Statement};
use crate::review::result::Warning;
use crate::review::text::Text;

/// The most characters of a value that a warning quotes.
const MAX_QUOTED: usize = 80;

pub fn warnings(phrases: Phrases<'_>, findings: &Findings) -> Vec<Warning> {
    let links = findings.dangling_links.iter().map(|links| dangling(phrases, links));
    links.chain(findings.orphan_annotations.iter().map(|it| orphan(phrases, it))).collect()
}

fn dangling(Phrases { names, model, .. }: Phrases<'_>, links: &DanglingLinks) -> Warning {
    let mut message = names.heading(links.target);
    match links.new_iri {
        Some(new) => names.write_iri(message.write(" was renamed to "), new),
        None => _ = message.write(" was removed"),
    }
    let (named, unnamed): (Vec<TermId>, Vec<_>) = links.sources.iter().partition(|id| id.is_iri());
    let mut sources: Vec<_> = named.into_iter().map(|id| names.named(id)).collect();
    sources.extend((!unnamed.is_empty()).then(|| Text::plain("an unnamed node")));
    let verb = if sources.len() == 1 { "links" } else { "link" };
    message.write(", but ").append(enumeration(sources)).write(&format!(" still {verb} to it."));
    Warning { iri: model.terms.value(links.target).to_owned(), message }
}

fn orphan(phrases: Phrases<'_>, &OrphanAnnotation { subject, statement }: &OrphanAnnotation) -> Warning {
    let value = phrases.object(&Statement { role: Role::Asserted, ..statement }).abbreviated(MAX_QUOTED);
    let mut message = phrases.names.heading(subject);
    message.write(" no longer has ").append(phrases.property(&statement)).write(" ").append(value);
    message.write(", but an annotation of that statement remains.");
    Warning { iri: phrases.model.terms.value(subject).to_owned(), message }
}
