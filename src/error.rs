//! The one error type: a code for programs, a message for people, and the place if there is one.

use std::fmt;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

macro_rules! error_codes {
    ($($(#[$doc:meta])* $variant:ident, $constructor:ident, $name:literal;)*) => {
        /// What kind of thing went wrong.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum ErrorCode {
            $($(#[$doc])* $variant,)*
        }

        impl ErrorCode {
            /// The code as JavaScript sees it, such as `type-conflict`.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// The code that [`as_str`](Self::as_str) spells as `name`.
            pub fn from_name(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }

        impl Error {
            $(
                $(#[$doc])*
                pub fn $constructor(message: impl Into<String>) -> Self {
                    Self::new(ErrorCode::$variant, message)
                }
            )*
        }
    };
}

error_codes! {
    /// A document, patch or query cannot be read.
    Syntax, syntax, "syntax";
    /// The input is well formed, but uses something that Recension does not offer.
    Unsupported, unsupported, "unsupported";
    /// A variable or IRI of a query has no type.
    TypeUnknown, type_unknown, "type-unknown";
    /// A variable or IRI of a query has two types.
    TypeConflict, type_conflict, "type-conflict";
    /// An argument or a query breaks some other rule.
    Invalid, invalid, "invalid";
    /// The input is larger or deeper than a limit allows.
    Limit, limit, "limit";
    /// There is no such record or revision.
    NotFound, not_found, "not-found";
    /// The record exists already.
    Exists, exists, "exists";
    /// The data is not what the caller expected it to be.
    Conflict, conflict, "conflict";
    /// The operation is not allowed on the published revision.
    Published, published, "published";
    /// The operation needs a published record.
    NotPublished, not_published, "not-published";
    /// A server failed, or its answer is incomplete.
    Endpoint, endpoint, "endpoint";
    /// A server took too long.
    Timeout, timeout, "timeout";
    /// A fault in Recension itself.
    Internal, internal, "internal";
}

impl fmt::Display for ErrorCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// A place in a text. Both numbers count from 1, and columns are in UTF-16 units, as in editors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// The line. `\n`, `\r\n` and a lone `\r` each end one.
    pub line: u32,
    /// The column.
    pub column: u32,
}

impl Location {
    /// The place of the byte at `offset` in `text`, or of the text's end if `offset` is past it.
    ///
    /// ```
    /// # use recension::Location;
    /// assert_eq!(Location::of("a\r\n🌿 b", 8), Location { line: 2, column: 4 });
    /// ```
    pub fn of(text: &str, offset: usize) -> Self {
        let mut place = Self { line: 1, column: 1 };
        for (at, c) in text.char_indices().take_while(|&(at, _)| at < offset) {
            place = place.after(c, &text[at + c.len_utf8()..]);
        }
        place
    }

    /// The offset in `text` of this place, or of the text's end if it has no such place.
    pub(crate) fn offset_in(self, text: &str) -> usize {
        let mut place = Self { line: 1, column: 1 };
        let found = text.char_indices().find(|&(at, c)| {
            let is_reached = (place.line, place.column) >= (self.line, self.column);
            place = place.after(c, &text[at + c.len_utf8()..]);
            is_reached
        });
        found.map_or(text.len(), |(at, _)| at)
    }

    /// Where `place` is, if it is counted in a part of the text that starts here.
    pub(crate) fn advanced_by(self, place: Self) -> Self {
        let column = if place.line == 1 { self.column + place.column - 1 } else { place.column };
        Self { line: self.line + place.line - 1, column }
    }

    /// The place after the character `c`, which is here and is followed by `rest`.
    fn after(self, c: char, rest: &str) -> Self {
        if c == '\n' || (c == '\r' && !rest.starts_with('\n')) {
            Self { line: self.line + 1, column: 1 }
        } else {
            Self { column: self.column + c.len_utf16() as u32, ..self }
        }
    }
}

/// Converts a third-party parser's position to a byte offset. Lines end with `\n`, and columns count characters from 1.
#[cfg(any(feature = "all-formats", feature = "store"))]
pub(crate) fn offset_at(text: &str, line: usize, column: usize) -> usize {
    let start: usize = text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
    text[start..].char_indices().nth(column.saturating_sub(1)).map_or(text.len(), |(at, _)| start + at)
}

/// Which of an operation's several inputs an error is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Side {
    /// The older document of a diff.
    Before,
    /// The newer document of a diff.
    After,
    /// The common ancestor of a merge.
    Base,
    /// Our version in a merge.
    Ours,
    /// Their version in a merge.
    Theirs,
    /// The patch that is applied to a document.
    Patch,
    /// A document that a review takes labels from.
    Context,
}

impl Side {
    /// The name of the argument.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Before => "before",
            Self::After => "after",
            Self::Base => "base",
            Self::Ours => "ours",
            Self::Theirs => "theirs",
            Self::Patch => "patch",
            Self::Context => "context",
        }
    }
}

/// What is wrong with one record of a change.
#[cfg(feature = "revision")]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The record's IRI.
    pub record: String,
    /// What is wrong with it.
    pub message: String,
}

#[cfg(feature = "revision")]
impl Problem {
    /// A problem with `record`.
    pub fn new(record: impl Into<String>, message: impl Into<String>) -> Self {
        Self { record: record.into(), message: message.into() }
    }
}

/// What went wrong, and where.
///
/// ```
/// # use recension::{Error, ErrorCode, Location, Side};
/// let error = Error::syntax("expected a dot").at(Location { line: 3, column: 7 }).with_side(Side::After);
/// assert_eq!(error.code(), ErrorCode::Syntax);
/// assert_eq!(error.to_string(), "expected a dot (after, line 3, column 7)");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    code: ErrorCode,
    message: String,
    location: Option<Location>,
    side: Option<Side>,
    osf_code: Option<&'static str>,
    status: Option<u16>,
    #[cfg(feature = "store")]
    retry_after: Option<u32>,
    #[cfg(feature = "revision")]
    problems: Vec<Problem>,
}

impl Error {
    /// An error with no place.
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Details {
            code,
            message,
            location: None,
            side: None,
            osf_code: None,
            status: None,
            #[cfg(feature = "store")]
            retry_after: None,
            #[cfg(feature = "revision")]
            problems: Vec::new(),
        }))
    }

    /// Says where in its text the error is.
    #[must_use]
    pub fn at(mut self, location: Location) -> Self {
        self.0.location = Some(location);
        self
    }

    /// Says which input the error is in.
    #[must_use]
    pub fn with_side(mut self, side: Side) -> Self {
        self.0.side = Some(side);
        self
    }

    /// Adds the code that OSF gives the same error, such as `WS-CRUD-CREATE-313`.
    #[must_use]
    pub fn with_osf_code(mut self, osf_code: &'static str) -> Self {
        self.0.osf_code = Some(osf_code);
        self
    }

    /// Adds the HTTP status that a server answered with, if it answered.
    #[must_use]
    pub fn with_status(mut self, status: impl Into<Option<u16>>) -> Self {
        self.0.status = status.into();
        self
    }

    /// Adds the server's `Retry-After`, in milliseconds.
    #[cfg(feature = "store")]
    #[must_use]
    pub fn with_retry_after(mut self, milliseconds: Option<u32>) -> Self {
        self.0.retry_after = milliseconds;
        self
    }

    /// Adds the records that the error is about. The message names the first three.
    #[cfg(feature = "revision")]
    #[must_use]
    pub(crate) fn with_problems(mut self, mut problems: Vec<Problem>) -> Self {
        problems.sort_by(|one, other| one.record.cmp(&other.record));
        for (at, Problem { record, message }) in problems.iter().take(3).enumerate() {
            self.0.message += &format!("{} <{record}>: {message}", if at == 0 { ':' } else { ';' });
        }
        if problems.len() > 3 {
            self.0.message += &format!("; and {} more", problems.len() - 3);
        }
        self.0.problems = problems;
        self
    }

    /// The records that a validator refused, or that clash with a proposal or a revert.
    #[cfg(feature = "revision")]
    pub fn problems(&self) -> &[Problem] {
        &self.0.problems
    }

    /// The kind of error.
    pub fn code(&self) -> ErrorCode {
        self.0.code
    }

    /// What is wrong, without the place. [`Display`](fmt::Display) gives both.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where in its text the error is.
    pub fn location(&self) -> Option<Location> {
        self.0.location
    }

    /// Which input the error is in.
    pub fn side(&self) -> Option<Side> {
        self.0.side
    }

    /// OSF's code for the same error.
    pub fn osf_code(&self) -> Option<&'static str> {
        self.0.osf_code
    }

    /// The HTTP status that a server answered with; also 404 for a name that a query's schema lacks, as in DSP-API.
    pub fn status(&self) -> Option<u16> {
        self.0.status
    }

    /// The server's `Retry-After`, in milliseconds.
    #[cfg(feature = "store")]
    pub fn retry_after(&self) -> Option<u32> {
        self.0.retry_after
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        match (self.side().map(Side::as_str), self.location()) {
            (Some(side), Some(Location { line, column })) => write!(f, " ({side}, line {line}, column {column})"),
            (None, Some(Location { line, column })) => write!(f, " (line {line}, column {column})"),
            (Some(side), None) => write!(f, " ({side})"),
            (None, None) => Ok(()),
        }
    }
}

impl std::error::Error for Error {}
