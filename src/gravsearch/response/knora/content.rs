//! Reads what a Knora value says, for each value class.

use oxrdf::NamedNodeRef;
use oxrdf::vocab::{rdf, xsd};

use super::markup::{self, MappingsByIri, WORD_SEPARATOR};
use super::stored::{StoredNode, canonical_digits};
use super::timestamp::Timestamp;
use crate::gravsearch::response::facts::boolean;
use crate::gravsearch::response::{Content, File, Image, Number, Text};
use crate::gravsearch::vocab::kb;
use crate::{Error, Result};

/// The name, and the URL, of a file that has not been supplied.
const PLACEHOLDER: &str = "urn:dasch:placeholder";

type Property = NamedNodeRef<'static>;

/// A fetched value, with what else it takes to read its content.
pub(super) struct StoredValue<'r, 'a> {
    pub node: StoredNode<'r, 'a>,
    pub mappings: &'r MappingsByIri,
    pub iiif_base: &'r str,
    /// The shortcode of its project.
    pub shortcode: Option<&'r str>,
    /// The user's language.
    pub language: Option<&'r str>,
}

impl StoredValue<'_, '_> {
    pub fn content(&self, class: &str) -> Result<Content> {
        let string = |property| self.node.required(property, |text| Some(text.to_owned()));
        Ok(match class.strip_prefix(kb::NAMESPACE).unwrap_or_default() {
            "TextValue" => {
                let text = self.node.required(kb::VALUE_HAS_STRING, Some)?;
                Content::Text(Text {
                    value: text.replace(WORD_SEPARATOR, ""),
                    language: self.node.about().string(kb::VALUE_HAS_LANGUAGE),
                    formatted: markup::formatted(self.node, self.mappings, text).map(Box::new),
                })
            }
            "IntValue" => Content::Integer(self.number(kb::VALUE_HAS_INTEGER, xsd::INTEGER)?),
            "DecimalValue" => {
                Content::Decimal(self.decimal(kb::VALUE_HAS_DECIMAL, self.node.about().text(kb::VALUE_HAS_STRING))?)
            }
            "BooleanValue" => Content::Boolean { value: self.node.required(kb::VALUE_HAS_BOOLEAN, boolean)? },
            "UriValue" => Content::Uri { value: string(kb::VALUE_HAS_URI)? },
            "TimeValue" => {
                Content::Time { value: self.node.required(kb::VALUE_HAS_TIME_STAMP, Timestamp::parse)?.to_string() }
            }
            "DateValue" => self.node.date()?,
            "ColorValue" => Content::Color { value: string(kb::VALUE_HAS_COLOR)? },
            "GeomValue" => Content::Geometry { value: string(kb::VALUE_HAS_GEOMETRY)? },
            "GeonameValue" => Content::Geoname { value: string(kb::VALUE_HAS_GEONAME_CODE)? },
            "IntervalValue" => self.interval()?,
            "ListValue" => {
                let node = self.node.required(kb::VALUE_HAS_LIST_NODE, Some)?;
                Content::ListNode {
                    value: node.to_owned(),
                    label: self.node.facts.about_iri(node).label(self.language),
                }
            }
            "LinkValue" => Content::Link { value: string(rdf::OBJECT)?, target: None },
            "RegionPreviewValue" => Content::RegionPreview { value: string(kb::IS_REGION_PREVIEW_OF)? },
            class if class.ends_with("FileValue") => Content::File(Box::new(self.file(class)?)),
            _ => {
                return Err(Error::unsupported(format!("<{}> is a <{class}>, which is no value class", self.node.iri)));
            }
        })
    }

    fn number(&self, property: Property, datatype: NamedNodeRef<'_>) -> Result<Number> {
        self.node.required(property, |text| {
            let value = text.parse().ok().filter(|value: &f64| value.is_finite())?;
            Some(Number { value, lexical: canonical_digits(text, value), datatype: datatype.as_str().to_owned() })
        })
    }

    /// Stores add and drop trailing zeros: TDB2 gives `5` back as `5.0`, and Oxigraph `5.0` as `5`. The value's
    /// `valueHasString` still has the digits as they were `entered`, so those are used if they are the same number.
    fn decimal(&self, property: Property, entered: Option<&str>) -> Result<Number> {
        let stored = self.number(property, xsd::DECIMAL)?;
        let entered = entered.and_then(|text| Some(canonical_digits(text, text.parse().ok()?)));
        let same = entered.filter(|digits| without_trailing_zeros(digits) == without_trailing_zeros(&stored.lexical));
        Ok(Number { lexical: same.unwrap_or(stored.lexical), ..stored })
    }

    fn interval(&self) -> Result<Content> {
        let entered = self.node.about().text(kb::VALUE_HAS_STRING).and_then(|text| text.split_once(" - "));
        let start = self.decimal(kb::VALUE_HAS_INTERVAL_START, entered.map(|ends| ends.0))?;
        let end = self.decimal(kb::VALUE_HAS_INTERVAL_END, entered.map(|ends| ends.1))?;
        Ok(Content::Interval { value: format!("{} - {}", start.lexical, end.lexical), start, end })
    }

    fn file(&self, class: &str) -> Result<File> {
        let filename = self.node.required(kb::INTERNAL_FILENAME, Some)?;
        let project_base = || -> Result<String> {
            let shortcode = self.shortcode.ok_or_else(|| self.node.malformed(kb::ATTACHED_TO_PROJECT))?;
            Ok(format!("{}/{shortcode}", self.iiif_base.trim_end_matches('/')))
        };
        let (url, image) = match class {
            "StillImageFileValue" => {
                let (iiif_base, width, height) =
                    (project_base()?, self.node.parsed(kb::DIM_X)?, self.node.parsed(kb::DIM_Y)?);
                let url = format!("{iiif_base}/{filename}/full/{width},{height}/0/default.jpg");
                (url, Some(Image::Internal { iiif_base, width, height }))
            }
            "StillImageExternalFileValue" => {
                let iiif_base = self.node.required(kb::EXTERNAL_URL, origin)?;
                (self.node.required(kb::EXTERNAL_URL, Some)?.to_owned(), Some(Image::External { iiif_base }))
            }
            _ => (format!("{}/{filename}/file", project_base()?), None),
        };
        Ok(File {
            value: if filename == PLACEHOLDER { PLACEHOLDER.to_owned() } else { url },
            filename: filename.to_owned(),
            mime_type: self.node.about().string(kb::INTERNAL_MIME_TYPE),
            image,
            copyright_holder: self.node.about().string(kb::HAS_COPYRIGHT_HOLDER),
            license: self.node.about().string(kb::HAS_LICENSE),
        })
    }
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
    fn the_base_of_an_external_image_is_its_origin() {
        assert_eq!(origin("https://me@iiif.example.org:8443/a/b.jpg?c").unwrap(), "https://iiif.example.org:8443");
    }
}
