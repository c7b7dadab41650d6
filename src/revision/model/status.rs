//! The stages of a revision's lifecycle.

use std::str::FromStr;

use oxrdf::NamedNode;

use super::vocab::wsf;
use crate::{Error, Result};

/// One of OSF's seven stages. Any may follow any other. Only the first two mean anything to Recension.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Status {
    /// The revision that is live.
    #[default]
    Published,
    /// What a revision becomes when another is published in its place.
    Archive,
    /// A draft that is being tried out.
    Experimental,
    /// A draft that is about to be published.
    PreRelease,
    /// A draft that awaits review.
    Staging,
    /// A draft that was gathered from elsewhere.
    Harvesting,
    /// Any other draft.
    Unspecified,
}

impl Status {
    const ALL: [Self; 7] = [
        Self::Published,
        Self::Archive,
        Self::Experimental,
        Self::PreRelease,
        Self::Staging,
        Self::Harvesting,
        Self::Unspecified,
    ];

    /// OSF's name for the stage, such as `pre_release`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Published => "published",
            Self::Archive => "archive",
            Self::Experimental => "experimental",
            Self::PreRelease => "pre_release",
            Self::Staging => "staging",
            Self::Harvesting => "harvesting",
            Self::Unspecified => "unspecified",
        }
    }

    pub(crate) fn is_draft(self) -> bool {
        !matches!(self, Self::Published | Self::Archive)
    }

    pub(crate) fn iri(self) -> NamedNode {
        NamedNode::new_unchecked(format!("{}{}", wsf::NAMESPACE, self.as_str()))
    }

    /// The stage that `iri` names. One that OSF does not have counts as unspecified.
    pub(crate) fn from_iri(iri: &str) -> Self {
        iri.strip_prefix(wsf::NAMESPACE).and_then(|name| name.parse().ok()).unwrap_or(Self::Unspecified)
    }
}

/// Reads a stage's name, in any case.
impl FromStr for Status {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.into_iter().find(|status| status.as_str().eq_ignore_ascii_case(name)).ok_or_else(|| {
            Error::invalid(format!("{name:?} is not a status; use one of {}", Self::ALL.map(Self::as_str).join(", ")))
        })
    }
}
