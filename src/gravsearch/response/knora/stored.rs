//! Reads the typed properties of a fetched resource, value or standoff tag, and reports those that are malformed.

use std::str::FromStr;

use oxrdf::NamedNodeRef;

use super::timestamp::Timestamp;
use crate::gravsearch::date::{Calendar, DatePoint, Precision};
use crate::gravsearch::response::Content;
use crate::gravsearch::response::facts::{Description, Facts};
use crate::gravsearch::vocab::kb;
use crate::{Error, Result};

/// One subject among the fetched triples.
#[derive(Clone, Copy)]
pub(super) struct StoredNode<'f, 'a> {
    pub iri: &'a str,
    pub facts: &'f Facts<'a>,
}

impl<'f, 'a> StoredNode<'f, 'a> {
    pub fn about(self) -> Description<'f, 'a> {
        self.facts.about_iri(self.iri)
    }

    /// The object of a property that the node must have.
    pub fn required<T>(self, property: NamedNodeRef<'static>, parse: impl FnOnce(&'a str) -> Option<T>) -> Result<T> {
        self.about().text(property).and_then(parse).ok_or_else(|| self.malformed(property))
    }

    pub fn parsed<T: FromStr>(self, property: NamedNodeRef<'static>) -> Result<T> {
        self.required(property, |text| text.parse().ok())
    }

    /// A timestamp may be missing, but one that is there must be well formed.
    pub fn timestamp(self, property: NamedNodeRef<'static>) -> Result<Option<Timestamp>> {
        self.about()
            .text(property)
            .map(|text| Timestamp::parse(text).ok_or_else(|| self.malformed(property)))
            .transpose()
    }

    /// The content of a date value or a date tag, which have the same properties.
    pub fn date(self) -> Result<Content> {
        let calendar = self.required(kb::VALUE_HAS_CALENDAR, Calendar::from_name)?;
        let point = |day, precision| -> Result<DatePoint> {
            Ok(DatePoint::new(calendar, self.parsed(day)?, self.required(precision, Precision::from_name)?))
        };
        let start = point(kb::VALUE_HAS_START_JDN, kb::VALUE_HAS_START_PRECISION)?;
        let end = point(kb::VALUE_HAS_END_JDN, kb::VALUE_HAS_END_PRECISION)?;
        let calendar = calendar.name();
        let value = if start == end { format!("{calendar}:{start}") } else { format!("{calendar}:{start}:{end}") };
        Ok(Content::Date { value, calendar, start, end })
    }

    /// The error for stored data that breaks the Knora model.
    pub fn malformed(self, property: NamedNodeRef<'_>) -> Error {
        Error::invalid(format!("the stored data is not well formed: <{}> has no usable {property}", self.iri))
    }
}

/// A number without a plus sign, leading zeros or an exponent. Trailing zeros stay, as they show its precision.
pub(super) fn canonical_digits(lexical: &str, value: f64) -> String {
    if lexical.contains(['e', 'E']) {
        return value.to_string();
    }
    let digits = lexical.trim_start_matches(['+', '-']).trim_start_matches('0').trim_end_matches('.');
    let sign = if value < 0.0 { "-" } else { "" };
    let zero = if digits.is_empty() || digits.starts_with('.') { "0" } else { "" };
    [sign, zero, digits].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimal_keeps_its_trailing_zeros_and_never_has_an_exponent() {
        for (stored, written) in
            [("+01.50", "1.50"), ("-.5", "-0.5"), ("-0.0", "0.0"), ("100", "100"), ("0", "0"), ("1.2E-7", "0.00000012")]
        {
            assert_eq!(canonical_digits(stored, stored.parse().unwrap()), written);
        }
    }
}
