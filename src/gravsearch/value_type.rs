//! The kinds of Knora value, and what each schema calls them.

use oxrdf::NamedNodeRef;

use super::vocab::kb;

macro_rules! value_types {
    ($($variant:ident, $class:literal, $namespace:tt $datatype:literal, $noun:literal;)*) => {
        /// A kind of value. All file values are one kind, and link values are not among the kinds.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum ValueType {
            $(#[doc = concat!("`", $class, "`: ", $noun, ".")] $variant,)*
        }

        impl ValueType {
            pub(super) const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The class, in the internal schema.
            pub fn class(self) -> NamedNodeRef<'static> {
                NamedNodeRef::new_unchecked(match self {
                    $(Self::$variant => concat!("http://www.knora.org/ontology/knora-base#", $class),)*
                })
            }

            /// The datatype that stands for the class in the simple schema.
            pub fn datatype(self) -> NamedNodeRef<'static> {
                NamedNodeRef::new_unchecked(match self {
                    $(Self::$variant => concat!(value_types!($namespace), $datatype),)*
                })
            }

            /// What messages call such a value, with its article.
            pub fn noun(self) -> &'static str {
                match self {
                    $(Self::$variant => $noun,)*
                }
            }
        }
    };
    (xsd) => { "http://www.w3.org/2001/XMLSchema#" };
    (api) => { "http://api.knora.org/ontology/knora-api/simple/v2#" };
}

value_types! {
    Text, "TextValue", xsd "string", "a text";
    Integer, "IntValue", xsd "integer", "an integer";
    Decimal, "DecimalValue", xsd "decimal", "a decimal";
    Boolean, "BooleanValue", xsd "boolean", "a boolean";
    Uri, "UriValue", xsd "anyURI", "a URI";
    Time, "TimeValue", xsd "dateTimeStamp", "a timestamp";
    Date, "DateValue", api "Date", "a date";
    List, "ListValue", api "ListNode", "a list item";
    Geometry, "GeomValue", api "Geom", "a geometry";
    Geoname, "GeonameValue", api "Geoname", "a geoname";
    Color, "ColorValue", api "Color", "a colour";
    Interval, "IntervalValue", api "Interval", "an interval";
    File, "FileValue", api "File", "a file";
    RegionPreview, "RegionPreviewValue", api "RegionPreviewValue", "a region preview";
}

impl ValueType {
    /// The kind of the values of `class`, an IRI in the internal schema.
    pub fn of_class(class: &str) -> Option<Self> {
        if class.strip_prefix(kb::NAMESPACE)?.ends_with("FileValue") && !class.contains("#has") {
            return Some(Self::File);
        }
        Self::ALL.iter().copied().find(|kind| kind.class() == class)
    }

    /// The kind of value that `datatype` stands for in the simple schema.
    pub fn of_datatype(datatype: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.datatype() == datatype)
    }
}
