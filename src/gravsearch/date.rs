//! Dates in the Gregorian, Julian and Islamic calendars, as ranges of Julian Day Numbers.

use std::fmt;
use std::str::FromStr;

use crate::{Error, Result};

/// A calendar. All three are proleptic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Calendar {
    /// The Gregorian calendar.
    Gregorian,
    /// The Julian calendar.
    Julian,
    /// The arithmetical civil Islamic calendar.
    Islamic,
}

/// A day of some calendar. The year is astronomical: 0 is 1 BCE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Day {
    pub year: i64,
    pub month: i64,
    pub day: i64,
}

impl Calendar {
    /// The name in date literals and in the store, such as `JULIAN`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Gregorian => "GREGORIAN",
            Self::Julian => "JULIAN",
            Self::Islamic => "ISLAMIC",
        }
    }

    /// The calendar with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Gregorian, Self::Julian, Self::Islamic].into_iter().find(|calendar| calendar.name() == name)
    }

    /// The Julian Day Number of `day`.
    pub fn day_number(self, Day { year, month, day }: Day) -> i64 {
        // Years that start in March have their leap day last.
        let (y, m) = if month < 3 { (year + 4799, month + 9) } else { (year + 4800, month - 3) };
        let days = day + (153 * m + 2) / 5 + 365 * y + y.div_euclid(4);
        match self {
            Self::Gregorian => days - y.div_euclid(100) + y.div_euclid(400) - 32_045,
            Self::Julian => days - 32_083,
            Self::Islamic => {
                day + (59 * (month - 1) + 1) / 2 + 354 * (year - 1) + (11 * year + 3).div_euclid(30) + 1_948_439
            }
        }
    }

    /// The day with this Julian Day Number.
    pub fn day(self, day_number: i32) -> Day {
        let number = i64::from(day_number);
        let (centuries, days) = match self {
            Self::Islamic => return islamic_day(number),
            Self::Julian => (0, number + 32_082),
            Self::Gregorian => {
                let centuries = (4 * (number + 32_044) + 3).div_euclid(146_097);
                (centuries, number + 32_044 - (146_097 * centuries).div_euclid(4))
            }
        };
        let years = (4 * days + 3).div_euclid(1461);
        let day_of_year = days - (1461 * years).div_euclid(4);
        let m = (5 * day_of_year + 2) / 153;
        Day {
            year: 100 * centuries + years - 4800 + m / 10,
            month: m + 3 - 12 * (m / 10),
            day: day_of_year - (153 * m + 2) / 5 + 1,
        }
    }

    fn month_start(self, year: i64, month: i64) -> i64 {
        let (year, month) = if month > 12 { (year + 1, 1) } else { (year, month) };
        self.day_number(Day { year, month, day: 1 })
    }
}

fn islamic_day(number: i64) -> Day {
    let year = (30 * (number - 1_948_440) + 10_646).div_euclid(10_631);
    let start = |month| Calendar::Islamic.month_start(year, month);
    let month = (2..=12).rev().find(|&month| start(month) <= number).unwrap_or(1);
    Day { year, month, day: number - start(month) + 1 }
}

/// How exactly one end of a date is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Precision {
    Year,
    Month,
    Day,
}

impl Precision {
    /// The precision that the store calls `YEAR`, `MONTH` or `DAY`.
    pub fn from_name(name: &str) -> Option<Self> {
        match name {
            "YEAR" => Some(Self::Year),
            "MONTH" => Some(Self::Month),
            "DAY" => Some(Self::Day),
            _ => None,
        }
    }
}

/// One end of a date, as people write it. It prints as `0044-03-15 BCE`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct DatePoint {
    /// The year, counted from 1 in its era.
    pub year: i64,
    /// The month, if it is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub month: Option<i64>,
    /// The day of the month, if it is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub day: Option<i64>,
    /// `CE` or `BCE`. An Islamic date has no era.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub era: Option<&'static str>,
}

impl DatePoint {
    /// The year, month or day in which a day falls.
    ///
    /// ```
    /// # use recension::gravsearch::date::{Calendar, DatePoint, Precision};
    /// assert_eq!(DatePoint::new(Calendar::Julian, 1_705_426, Precision::Month).to_string(), "0044-03 BCE");
    /// ```
    pub fn new(calendar: Calendar, day_number: i32, precision: Precision) -> Self {
        let Day { year, month, day } = calendar.day(day_number);
        let (year, era) = match calendar {
            Calendar::Islamic => (year, None),
            _ if year < 1 => (1 - year, Some("BCE")),
            _ => (year, Some("CE")),
        };
        let month = (precision >= Precision::Month).then_some(month);
        Self { year, month, day: (precision == Precision::Day).then_some(day), era }
    }
}

impl fmt::Display for DatePoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}", self.year)?;
        [self.month, self.day].into_iter().flatten().try_for_each(|part| write!(f, "-{part:02}"))?;
        self.era.map_or(Ok(()), |era| write!(f, " {era}"))
    }
}

/// The days from `first` to `last`, both included, as Julian Day Numbers.
///
/// ```
/// # use recension::gravsearch::date::DateRange;
/// assert_eq!("GREGORIAN:2024-2".parse(), Ok(DateRange { first: 2_460_342, last: 2_460_370 }));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct DateRange {
    pub first: i32,
    pub last: i32,
}

impl FromStr for DateRange {
    type Err = Error;

    fn from_str(literal: &str) -> Result<Self> {
        let (calendar, points) = literal.split_once(':').ok_or_else(malformed)?;
        let calendar = Calendar::from_name(calendar)
            .ok_or_else(|| Error::invalid("a date starts with its calendar: GREGORIAN, JULIAN or ISLAMIC"))?;
        let (start, end) = points.split_once(':').unwrap_or((points, points));
        let range = Self { first: days_of(calendar, start)?.first, last: days_of(calendar, end)?.last };
        if range.first > range.last {
            return Err(Error::invalid(format!("this date ends ({end}) before it starts ({start})")));
        }
        Ok(range)
    }
}

/// The days of `year[-month[-day]][ era]`.
fn days_of(calendar: Calendar, point: &str) -> Result<DateRange> {
    let (numbers, era) = point.split_once(' ').unwrap_or((point, "CE"));
    let mut parts = numbers.splitn(3, '-');
    let mut number = |digits| parts.next().map(|part| positive(part, digits).ok_or_else(malformed)).transpose();
    let (year, month, day) = (number(4)?.ok_or_else(malformed)?, number(2)?, number(2)?);
    let year = match era {
        "CE" | "AD" => year,
        "BCE" | "BC" if calendar == Calendar::Islamic => return Err(Error::invalid("an Islamic date has no era")),
        "BCE" | "BC" => 1 - year,
        _ => return Err(malformed()),
    };
    if month.is_some_and(|month| month > 12) {
        return Err(Error::invalid(format!("there is no {point}: a year has 12 months")));
    }
    let first = calendar.month_start(year, month.unwrap_or(1));
    let length = calendar.month_start(year, month.unwrap_or(12) + 1) - first;
    let (first, last) = match day {
        None => (first, first + length - 1),
        Some(day) if day <= length => (first + day - 1, first + day - 1),
        Some(_) => return Err(Error::invalid(format!("there is no {point}: that month has {length} days"))),
    };
    // A year has at most four digits, so both day numbers fit in an `i32`.
    Ok(DateRange { first: first as i32, last: last as i32 })
}

fn positive(text: &str, max_digits: usize) -> Option<i64> {
    let is_digits = text.len() <= max_digits && text.bytes().all(|byte| byte.is_ascii_digit());
    text.parse().ok().filter(|&number| is_digits && number > 0)
}

fn malformed() -> Error {
    Error::invalid("this is not a date; write one like GREGORIAN:1850-06-03, JULIAN:44 BCE or ISLAMIC:1440:1445-09")
}
