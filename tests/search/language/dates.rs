//! Date literals and calendars.

use recension::gravsearch::date::{Calendar, DatePoint, DateRange, Precision};

#[test]
fn a_literal_is_the_range_of_its_days() {
    for (literal, first, last) in [
        ("GREGORIAN:2000-01-01", 2_451_545, 2_451_545),
        ("GREGORIAN:1582-10-15", 2_299_161, 2_299_161),
        ("JULIAN:1582-10-05", 2_299_161, 2_299_161),
        ("GREGORIAN:2024-2", 2_460_342, 2_460_370),
        ("JULIAN:1500-02-29", 2_268_992, 2_268_992),
        ("JULIAN:0044-03-15 BCE", 1_705_426, 1_705_426),
        ("GREGORIAN:1 BC:1 AD", 1_721_060, 1_721_790),
        ("JULIAN:4713-01-01 BCE", 0, 0),
        ("ISLAMIC:1-1-1", 1_948_440, 1_948_440),
        ("ISLAMIC:1445", 2_460_145, 2_460_499),
        ("ISLAMIC:1445-09", 2_460_381, 2_460_410),
    ] {
        assert_eq!(literal.parse(), Ok(DateRange { first, last }), "{literal}");
    }
}

#[test]
fn a_day_that_does_not_exist_is_refused() {
    let literals = "1850, GREGORIAN:, gregorian:1850, GREGORIAN:0, GREGORIAN:12345, GREGORIAN:+850, GREGORIAN:1850-00, \
                    GREGORIAN:1850-13, GREGORIAN:1500-02-29, GREGORIAN:1850-1-1-1, GREGORIAN:1851:1850, JULIAN:1:2:3, \
                    JULIAN:44 AUC, ISLAMIC:1445-02-30, ISLAMIC:1445-13, ISLAMIC:10 BCE";
    for literal in literals.split(", ") {
        assert!(literal.parse::<DateRange>().is_err(), "{literal}");
    }
}

#[test]
fn a_day_that_is_written_out_reads_back_as_itself() {
    let mut random = fastrand::Rng::with_seed(1);
    for (calendar, earliest) in
        [(Calendar::Gregorian, -1_900_000), (Calendar::Julian, -1_900_000), (Calendar::Islamic, 1_948_440)]
    {
        for day in std::iter::repeat_with(|| random.i32(earliest..5_000_000)).take(5000) {
            let literal = format!("{}:{}", calendar.name(), DatePoint::new(calendar, day, Precision::Day));
            assert_eq!(literal.parse(), Ok(DateRange { first: day, last: day }), "{literal}");
        }
    }
}
