//! The instants that order a record's history.

use oxrdf::Literal;
use oxrdf::vocab::xsd;

const MICROSECONDS: i64 = 1_000_000;

/// An instant, to the microsecond. Those of one record always increase, whatever the clock does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(i64);

impl Time {
    /// The whole millisecond that holds `milliseconds` since 1970.
    pub fn from_milliseconds(milliseconds: f64) -> Self {
        Self((milliseconds.floor() as i64).saturating_mul(1000))
    }

    /// The whole milliseconds since 1970.
    pub fn milliseconds(self) -> f64 {
        self.0.div_euclid(1000) as f64
    }

    /// The start of the next millisecond.
    pub(crate) fn next_millisecond(self) -> Self {
        Self(self.0.div_euclid(1000).saturating_add(1).saturating_mul(1000))
    }

    /// This instant, or the first one after `last` if that is later.
    pub(crate) fn after(self, last: Option<Self>) -> Self {
        last.map_or(self, |last| self.max(Self(last.0.saturating_add(1))))
    }

    /// Unix time in seconds, as an `xsd:decimal`.
    pub(crate) fn literal(self) -> Literal {
        let sign = if self.0 < 0 { "-" } else { "" };
        let (seconds, fraction) = ((self.0 / MICROSECONDS).abs(), (self.0 % MICROSECONDS).abs());
        Literal::new_typed_literal(format!("{sign}{seconds}.{fraction:06}"), xsd::DECIMAL)
    }

    /// Reads Unix time in seconds, with any number of decimals or an exponent.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        if text.contains(['e', 'E']) {
            return text.parse().ok().map(|seconds: f64| Self((seconds * MICROSECONDS as f64).round() as i64));
        }
        let (seconds, fraction) = text.split_once('.').unwrap_or((text, ""));
        format!("{seconds}{fraction:0<6.6}").parse().ok().map(Self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_is_read_however_a_store_spells_it() {
        assert_eq!(Time::parse("1372166675.4545"), Some(Time(1_372_166_675_454_500)));
        assert_eq!(Time::parse("1368196492"), Some(Time(1_368_196_492_000_000)));
        assert_eq!(Time::parse("1.3721666754545E9"), Some(Time(1_372_166_675_454_500)));
        assert_eq!(Time::parse("noon"), None);
        for time in [Time(0), Time(-1), Time(-1_500_000), Time(1_797_832_712_000_001)] {
            assert_eq!(Time::parse(time.literal().value()), Some(time));
        }
    }
}
