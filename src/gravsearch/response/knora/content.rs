//! Reads what a Knora value says, for each value class.

use std::str::FromStr;

use oxrdf::NamedNodeRef;
use oxrdf::vocab::{rdf, xsd};

use super::markup::{self, MappingsByIri};
use super::stamp::Stamp;
use crate::gravsearch::date::{Calendar, DatePoint, Precision};
use crate::gravsearch::response::facts::{Description, Facts, boolean};
use crate::gravsearch::response::{Content, File, Image, Number, Text};
use crate::gravsearch::vocab::kb;
use crate::{Error, Result};

/// Stands in a text between words that only markup separates.
pub(super) const WORD_SEPARATOR: char = '\u{1e}';
/// The name, and the URL, of a file that has not been supplied.
const PLACEHOLDER: &str = "urn:dasch:placeholder";

type Property = NamedNodeRef<'static>;

/// A value or a standoff tag as it was fetched, and what it takes to read it.
#[derive(Clone, Copy)]
pub(super) struct StoredValue<'r, 'a> {
    pub iri: &'a str,
    pub facts: &'r Facts<'a>,
    pub mappings: &'r MappingsByIri,
    pub iiif_base: &'r str,
    /// The shortcode of its project.
    pub shortcode: Option<&'r str>,
    /// The user's language.
    pub language: Option<&'r str>,
}

impl<'a> StoredValue<'_, 'a> {
    pub fn content(&self, class: &str) -> Result<Content> {
        let string = |property| self.read(property, |text| Some(text.to_owned()));
        Ok(match class.strip_prefix(kb::NAMESPACE).unwrap_or_default() {
            "TextValue" => {
                let text = self.read(kb::VALUE_HAS_STRING, Some)?;
                Content::Text(Text {
                    value: text.replace(WORD_SEPARATOR, ""),
                    language: self.about().string(kb::VALUE_HAS_LANGUAGE),
                    formatted: markup::formatted(self, text).map(Box::new),
                })
            }
            "IntValue" => Content::Integer(self.number(kb::VALUE_HAS_INTEGER, xsd::INTEGER)?),
            "DecimalValue" => {
                Content::Decimal(self.decimal(kb::VALUE_HAS_DECIMAL, self.about().text(kb::VALUE_HAS_STRING))?)
            }
            "BooleanValue" => Content::Boolean { value: self.read(kb::VALUE_HAS_BOOLEAN, boolean)? },
            "UriValue" => Content::Uri { value: string(kb::VALUE_HAS_URI)? },
            "TimeValue" => Content::Time { value: self.read(kb::VALUE_HAS_TIME_STAMP, Stamp::parse)?.to_string() },
            "DateValue" => self.date()?,
            "ColorValue" => Content::Color { value: string(kb::VALUE_HAS_COLOR)? },
            "GeomValue" => Content::Geometry { value: string(kb::VALUE_HAS_GEOMETRY)? },
            "GeonameValue" => Content::Geoname { value: string(kb::VALUE_HAS_GEONAME_CODE)? },
            "IntervalValue" => self.interval()?,
            "ListValue" => {
                let node = self.read(kb::VALUE_HAS_LIST_NODE, Some)?;
                Content::ListNode { value: node.to_owned(), label: self.facts.about_iri(node).label(self.language) }
            }
            "LinkValue" => Content::Link { value: string(rdf::OBJECT)?, target: None },
            "RegionPreviewValue" => Content::RegionPreview { value: string(kb::IS_REGION_PREVIEW_OF)? },
            class if class.ends_with("FileValue") => Content::File(Box::new(self.file(class)?)),
            _ => {
                return Err(Error::unsupported(format!("<{}> is a <{class}>, which is no value class", self.iri)));
            }
        })
    }

    pub fn about(&self) -> Description<'_, 'a> {
        self.facts.about_iri(self.iri)
    }

    /// The object of a property that the value must have.
    fn read<T>(&self, property: Property, parse: impl FnOnce(&'a str) -> Option<T>) -> Result<T> {
        self.about().text(property).and_then(parse).ok_or_else(|| malformed(self.iri, property))
    }

    fn parsed<T: FromStr>(&self, property: Property) -> Result<T> {
        self.read(property, |text| text.parse().ok())
    }

    fn number(&self, property: Property, datatype: NamedNodeRef<'_>) -> Result<Number> {
        self.read(property, |text| {
            let value = text.parse().ok().filter(|value: &f64| value.is_finite())?;
            Some(Number { value, lexical: plain_digits(text, value), datatype: datatype.as_str().to_owned() })
        })
    }

    /// Stores add and drop trailing zeros: TDB2 gives `5` back as `5.0`, and Oxigraph `5.0` as `5`. The value's string
    /// still has the number as it was `entered`, so its digits are taken if it is the same number.
    fn decimal(&self, property: Property, entered: Option<&str>) -> Result<Number> {
        let stored = self.number(property, xsd::DECIMAL)?;
        let entered = entered.and_then(|text| Some(plain_digits(text, text.parse().ok()?)));
        let same = entered.filter(|digits| without_trailing_zeros(digits) == without_trailing_zeros(&stored.lexical));
        Ok(Number { lexical: same.unwrap_or(stored.lexical), ..stored })
    }

    fn interval(&self) -> Result<Content> {
        let entered = self.about().text(kb::VALUE_HAS_STRING).and_then(|text| text.split_once(" - "));
        let start = self.decimal(kb::VALUE_HAS_INTERVAL_START, entered.map(|ends| ends.0))?;
        let end = self.decimal(kb::VALUE_HAS_INTERVAL_END, entered.map(|ends| ends.1))?;
        Ok(Content::Interval { value: format!("{} - {}", start.lexical, end.lexical), start, end })
    }

    pub fn date(&self) -> Result<Content> {
        let calendar = self.read(kb::VALUE_HAS_CALENDAR, Calendar::from_name)?;
        let point = |day, precision| -> Result<DatePoint> {
            Ok(DatePoint::new(calendar, self.parsed(day)?, self.read(precision, Precision::from_name)?))
        };
        let start = point(kb::VALUE_HAS_START_JDN, kb::VALUE_HAS_START_PRECISION)?;
        let end = point(kb::VALUE_HAS_END_JDN, kb::VALUE_HAS_END_PRECISION)?;
        let calendar = calendar.name();
        let value = if start == end { format!("{calendar}:{start}") } else { format!("{calendar}:{start}:{end}") };
        Ok(Content::Date { value, calendar, start, end })
    }

    fn file(&self, class: &str) -> Result<File> {
        let filename = self.read(kb::INTERNAL_FILENAME, Some)?;
        let project_base = || -> Result<String> {
            let shortcode = self.shortcode.ok_or_else(|| malformed(self.iri, kb::ATTACHED_TO_PROJECT))?;
            Ok(format!("{}/{shortcode}", self.iiif_base.trim_end_matches('/')))
        };
        let (url, image) = match class {
            "StillImageFileValue" => {
                let (iiif_base, width, height) = (project_base()?, self.parsed(kb::DIM_X)?, self.parsed(kb::DIM_Y)?);
                let url = format!("{iiif_base}/{filename}/full/{width},{height}/0/default.jpg");
                (url, Some(Image::Internal { iiif_base, width, height }))
            }
            "StillImageExternalFileValue" => {
                let iiif_base = self.read(kb::EXTERNAL_URL, origin)?;
                (self.read(kb::EXTERNAL_URL, Some)?.to_owned(), Some(Image::External { iiif_base }))
            }
            _ => (format!("{}/{filename}/file", project_base()?), None),
        };
        Ok(File {
            value: if filename == PLACEHOLDER { PLACEHOLDER.to_owned() } else { url },
            filename: filename.to_owned(),
            mime_type: self.about().string(kb::INTERNAL_MIME_TYPE),
            image,
            copyright_holder: self.about().string(kb::HAS_COPYRIGHT_HOLDER),
            license: self.about().string(kb::HAS_LICENSE),
        })
    }
}

/// The error for stored data that breaks the Knora model.
pub(super) fn malformed(iri: &str, property: NamedNodeRef<'_>) -> Error {
    Error::invalid(format!("the stored data is not well formed: <{iri}> has no usable {property}"))
}

/// A number without a plus sign, leading zeros or an exponent. Trailing zeros stay, as they show its precision.
pub(super) fn plain_digits(lexical: &str, value: f64) -> String {
    if lexical.contains(['e', 'E']) {
        return value.to_string();
    }
    let digits = lexical.trim_start_matches(['+', '-']).trim_start_matches('0').trim_end_matches('.');
    let sign = if value < 0.0 { "-" } else { "" };
    let zero = if digits.is_empty() || digits.starts_with('.') { "0" } else { "" };
    [sign, zero, digits].concat()
}

fn without_trailing_zeros(digits: &str) -> &str {
    if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { digits }
}

/// The scheme, host and port of a URL.
fn origin(url: &str) -> Option<String> {
    let (scheme, rest) = url.split_once("://")?;
    let host_and_port = rest.split(['/', '?', '#']).next()?.rsplit('@').next()?;
    Some(format!("{scheme}://{host_and_port}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimal_keeps_its_trailing_zeros_and_never_has_an_exponent() {
        for (stored, written) in
            [("+01.50", "1.50"), ("-.5", "-0.5"), ("-0.0", "0.0"), ("100", "100"), ("0", "0"), ("1.2E-7", "0.00000012")]
        {
            assert_eq!(plain_digits(stored, stored.parse().unwrap()), written);
        }
    }

    #[test]
    fn the_base_of_an_external_image_is_its_origin() {
        assert_eq!(origin("https://me@iiif.example.org:8443/a/b.jpg?c").unwrap(), "https://iiif.example.org:8443");
    }
}
