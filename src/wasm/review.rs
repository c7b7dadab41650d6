//! `review`, and the printers of its result.
//!
//! A review crosses as one string: its fields in order, each ended by a NUL, and each list after its length.
//! JavaScript keeps that string, so that there is nothing to free, and sends it back here to be printed.
//! `js/diff/review-data.ts` reads it in the same order.

use std::str::Split;

use js_sys::{Array, JsString};
use wasm_bindgen::prelude::*;

use super::convert::field;
use super::quads::{read_rdf, string_option};
use super::text::{check_js_length, text_from_js};
use crate::rdf::{Document, LabelOptions, Terms};
use crate::review::{Action, Change, Entity, Kind, Mark, Options, Review, Span, SpanKind, Text, Warning};
use crate::{Result, Side};

const SPAN_KINDS: [SpanKind; 6] =
    [SpanKind::Plain, SpanKind::Keyword, SpanKind::Label, SpanKind::Iri, SpanKind::Literal, SpanKind::Qualifier];
const MARKS: [Mark; 3] = [Mark::None, Mark::Changed, Mark::Invisible];

/// Reviews two documents. They are read whole, since any statement may give a label or be a dangling link.
#[wasm_bindgen]
pub fn review(before: &JsValue, after: &JsValue, options: &JsValue) -> Result<String> {
    let mut terms = Terms::new();
    let mut read = |input, side| read_rdf(&mut terms, input).map_err(|error| error.with_side(side));
    let (before, after) = (read(before, Side::Before)?, read(after, Side::After)?);
    let context = context_from_js(&mut terms, options)?;
    pack(&crate::review::review(&terms, &before, &after, &options_from_js(options, &context)?))
}

/// A review as `markdown`, as `html`, or else as text.
#[wasm_bindgen(js_name = printReview)]
pub fn print_review(packed: &JsString, form: &str, max_bytes: f64) -> Result<String> {
    let review = Reader(text_from_js(packed)?.split('\0')).review();
    check_js_length(match form {
        "markdown" => review.to_markdown_within(max_bytes as usize),
        "html" => review.to_html(),
        _ => review.to_string(),
    })
}

fn items(options: &JsValue, name: &str) -> Option<Vec<JsValue>> {
    field(options, name).dyn_ref::<Array>().map(Array::to_vec)
}

/// The documents in what JavaScript's `packNaming` made.
pub fn context_from_js(terms: &mut Terms, options: &JsValue) -> Result<Vec<Document>> {
    let read = |input| read_rdf(terms, input).map_err(|error| error.with_side(Side::Context));
    items(options, "context").unwrap_or_default().iter().map(read).collect()
}

pub fn options_from_js<'a>(options: &JsValue, context: &'a [Document]) -> Result<Options<'a>> {
    let properties = items(options, "labels").map(|labels| labels.iter().filter_map(JsValue::as_string).collect());
    Ok(Options { labels: LabelOptions { language: string_option(options, "language")?, properties }, context })
}

pub fn pack(review: &Review) -> Result<String> {
    let mut writer = Writer(String::new());
    writer.list(&review.entities, Writer::entity);
    writer.list(&review.warnings, |writer, warning| {
        writer.string(&warning.iri);
        writer.text(&warning.message);
    });
    check_js_length(writer.0)
}

struct Writer(String);

impl Writer {
    /// Only a raw label or an imperfect IRI can have a NUL.
    fn string(&mut self, text: &str) {
        if text.contains('\0') {
            self.0.push_str(&text.replace('\0', "\u{FFFD}"));
        } else {
            self.0.push_str(text);
        }
        self.0.push('\0');
    }

    fn number(&mut self, number: usize) {
        match char::from_digit(number.min(10) as u32, 10) {
            Some(digit) => self.0.extend([digit, '\0']),
            None => self.string(&number.to_string()),
        }
    }

    /// None of the optional strings can be empty.
    fn optional(&mut self, text: &Option<String>) {
        self.string(text.as_deref().unwrap_or_default());
    }

    fn list<T>(&mut self, items: &[T], write: fn(&mut Self, &T)) {
        self.number(items.len());
        items.iter().for_each(|item| write(self, item));
    }

    fn entity(&mut self, entity: &Entity) {
        self.string(&entity.iri);
        self.optional(&entity.label);
        self.text(&entity.heading);
        self.number(entity.action as usize);
        self.optional(&entity.from);
        self.list(&entity.kinds, |writer, &kind| writer.number(kind as usize));
        self.list(&entity.replaced_by, |writer, iri| writer.string(iri));
        self.list(&entity.remarks, Self::text);
        self.list(&entity.changes, Self::change);
    }

    fn change(&mut self, change: &Change) {
        self.string(&change.property);
        self.optional(&change.property_iri);
        self.list(change.before.as_slice(), Self::text);
        self.list(change.after.as_slice(), Self::text);
        self.optional(&change.note);
        self.list(&change.details, Self::change);
    }

    fn text(&mut self, text: &Text) {
        self.list(&text.spans, |writer, span| {
            writer.string(&span.text);
            // Spans are most of a review, so their other three values share a field.
            writer.0.extend([span.kind as u8, span.mark as u8].map(|number| char::from(b'0' + number)));
            writer.optional(&span.iri);
        });
    }
}

struct Reader<'a>(Split<'a, char>);

impl Reader<'_> {
    fn string(&mut self) -> String {
        self.0.next().unwrap_or_default().to_owned()
    }

    fn number(&mut self) -> usize {
        self.0.next().and_then(|digits| digits.parse().ok()).unwrap_or_default()
    }

    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.number() % choices.len()]
    }

    fn optional(&mut self) -> Option<String> {
        Some(self.string()).filter(|text| !text.is_empty())
    }

    fn list<T>(&mut self, read: fn(&mut Self) -> T) -> Vec<T> {
        (0..self.number()).map(|_| read(self)).collect()
    }

    fn review(&mut self) -> Review {
        let entities = self.list(Self::entity);
        Review { entities, warnings: self.list(|reader| Warning { iri: reader.string(), message: reader.text() }) }
    }

    fn entity(&mut self) -> Entity {
        Entity {
            iri: self.string(),
            label: self.optional(),
            heading: self.text(),
            action: self.one_of(&Action::ALL),
            from: self.optional(),
            kinds: self.list(|reader| reader.one_of(&Kind::ALL)),
            replaced_by: self.list(Self::string),
            remarks: self.list(Self::text),
            changes: self.list(Self::change),
        }
    }

    fn change(&mut self) -> Change {
        Change {
            property: self.string(),
            property_iri: self.optional(),
            before: self.list(Self::text).pop(),
            after: self.list(Self::text).pop(),
            note: self.optional(),
            details: self.list(Self::change),
        }
    }

    fn text(&mut self) -> Text {
        let span = |reader: &mut Self| {
            let (text, rest) = (reader.string(), reader.0.next().unwrap_or_default());
            let digit = |at: usize| rest.as_bytes().get(at).map_or(0, |byte| usize::from(byte & 15));
            let iri = rest.get(2..).filter(|iri| !iri.is_empty()).map(str::to_owned);
            Span { text, kind: SPAN_KINDS[digit(0) % SPAN_KINDS.len()], iri, mark: MARKS[digit(1) % MARKS.len()] }
        };
        Text { spans: self.list(span) }
    }
}
