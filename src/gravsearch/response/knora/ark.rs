//! ARK URLs, the permanent addresses of resources and values, and the UUIDs in them.

use base64::Engine;
use base64::alphabet::URL_SAFE;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

use super::timestamp::Timestamp;
use crate::gravsearch::Options;

/// The ARK URL of a resource or value.
#[derive(Clone, Debug)]
pub(super) struct Ark(pub String);

impl Ark {
    /// `None` if `iri` does not have the form of a Knora resource's.
    pub fn of_resource(options: &Options, iri: &str) -> Option<Self> {
        let (shortcode, id) = resource_parts(iri)?;
        let resolver = options.ark_resolver.trim_end_matches('/');
        Some(Self(format!("{resolver}/ark:/{}/1/{shortcode}/{}", options.ark_naan, escape(id)?)))
    }

    /// The ARK of one of this resource's values.
    pub fn of_value(&self, uuid: &str) -> Option<Self> {
        Some(Self(format!("{}/{}", self.0, escape(uuid)?)))
    }

    /// The URL of the version that was current at `time`.
    pub fn version(&self, time: Timestamp) -> String {
        format!("{}.{}", self.0, time.compact())
    }
}

/// The shortcode and the id in a resource's IRI.
pub(super) fn resource_parts(iri: &str) -> Option<(&str, &str)> {
    iri.strip_prefix("http://rdfh.ch/")?.split_once('/')
}

/// Appends the check character, and then replaces each `-`, which ARK resolvers ignore.
fn escape(id: &str) -> Option<String> {
    let mut sum = 0;
    for (weight, character) in (2..).zip(id.bytes().rev()) {
        sum = (sum + weight % 64 * digit_value(character)?) % 64;
    }
    Some(format!("{id}{}", digit((64 - sum) % 64)).replace('-', "="))
}

/// A stored UUID as 22 characters of base64url. A UUID in an unknown form is returned unchanged.
pub(super) fn canonical_uuid(stored: &str) -> String {
    let normal = match stored.len() {
        36 => {
            u128::from_str_radix(&stored.replace('-', ""), 16).ok().map(|it| URL_SAFE_NO_PAD.encode(it.to_be_bytes()))
        }
        0..=22 if stored.is_ascii() => {
            // 22 digits hold 132 bits, of which the last four are not part of the UUID.
            let mut padded = format!("{stored:0>22}");
            let last = padded.pop().and_then(|last| digit_value(last as u8));
            last.map(|last| format!("{padded}{}", digit(last & !0b1111)))
        }
        _ => None,
    };
    normal.unwrap_or_else(|| stored.to_owned())
}

fn digit_value(character: u8) -> Option<usize> {
    URL_SAFE.as_str().bytes().position(|digit| digit == character)
}

fn digit(value: usize) -> char {
    URL_SAFE.as_str().as_bytes()[value].into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_check_character_is_added_before_hyphens_are_replaced() {
        assert_eq!(escape("abc").unwrap(), "abcP");
        assert_eq!(escape("a-thing").unwrap(), "a=thingO");
        assert_eq!(escape("F8L7zPp7TI-4MGJQlCO4Zg").unwrap(), "F8L7zPp7TI=4MGJQlCO4Zg=");
        assert_eq!(escape("not an id"), None);
    }

    #[test]
    fn a_uuid_is_always_22_characters() {
        assert_eq!(canonical_uuid("4b3a6f2e-9c1d-4e7a-8b5f-0d2c6e8a1f34"), "SzpvLpwdTnqLXw0sboofNA");
        assert_eq!(canonical_uuid("SzpvLpwdTnqLXw0sboofNA"), "SzpvLpwdTnqLXw0sboofNA");
        assert_eq!(canonical_uuid("1"), "000000000000000000000w");
    }
}
