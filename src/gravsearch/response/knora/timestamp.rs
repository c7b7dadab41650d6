//! Instants, in the two forms that responses write them in.

use std::fmt;

use oxsdatatypes::{DateTime, TimezoneOffset};

/// An instant in UTC. It prints with 0, 3, 6 or 9 digits of fraction, the fewest that lose nothing.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) struct Timestamp(DateTime);

impl Timestamp {
    /// Reads an `xsd:dateTime`. One without a time zone is in UTC.
    pub fn parse(lexical: &str) -> Option<Self> {
        lexical.parse::<DateTime>().ok()?.adjust(Some(TimezoneOffset::UTC)).map(Self)
    }

    /// As in an ARK URL: no punctuation, and no trailing zeros.
    pub fn compact(self) -> String {
        let (whole, fraction) = self.parts();
        format!("{}{fraction}Z", whole.replace(['-', ':'], ""))
    }

    /// Everything up to the seconds, and the significant digits of their fraction, down to nanoseconds.
    fn parts(self) -> (String, String) {
        let canonical = self.0.to_string();
        let local = canonical.trim_end_matches('Z');
        let (whole, fraction) = local.split_once('.').unwrap_or((local, ""));
        (whole.to_owned(), fraction[..fraction.len().min(9)].trim_end_matches('0').to_owned())
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (whole, fraction) = self.parts();
        match fraction.len().next_multiple_of(3) {
            0 => write!(f, "{whole}Z"),
            digits => write!(f, "{whole}.{fraction:0<digits$}Z"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_instant_is_written_in_utc_with_its_fraction_in_groups_of_three() {
        for (stored, written, compact) in [
            ("2016-03-02T15:05:10Z", "2016-03-02T15:05:10Z", "20160302T150510Z"),
            ("2021-04-05T06:07:08.12Z", "2021-04-05T06:07:08.120Z", "20210405T06070812Z"),
            ("2021-01-01T00:30:00.0001+01:00", "2020-12-31T23:30:00.000100Z", "20201231T2330000001Z"),
            ("2021-04-05T06:07:00.000", "2021-04-05T06:07:00Z", "20210405T060700Z"),
        ] {
            let timestamp = Timestamp::parse(stored).unwrap();
            assert_eq!((timestamp.to_string(), timestamp.compact()), (written.into(), compact.into()));
        }
    }
}
