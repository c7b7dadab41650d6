//! Keys for times and durations. A time with a zone is an instant, and never equals one without.

use super::number::is_digits;

const DAY: i64 = 86_400;

/// An `xsd:dateTime`.
pub fn date_time(text: &str, needs_zone: bool) -> Option<String> {
    let (text, zone) = split_zone(text)?;
    let (date, time) = text.split_once('T').filter(|_| zone.is_some() || !needs_zone)?;
    let (seconds, fraction) = seconds_of_day(time)?;
    Some(instant(days(date)? * DAY + seconds, fraction, zone))
}

/// An `xsd:date`, by its first instant.
pub fn date(text: &str) -> Option<String> {
    let (date, zone) = split_zone(text)?;
    Some(instant(days(date)? * DAY, "", zone))
}

/// An `xsd:time`.
pub fn time(text: &str) -> Option<String> {
    let (time, zone) = split_zone(text)?;
    let (seconds, fraction) = seconds_of_day(time)?;
    Some(instant(seconds % DAY, fraction, zone))
}

/// An `xsd:duration`, or one of the two types that restrict it, as months and seconds.
pub fn duration(text: &str, datatype: &str) -> Option<String> {
    let fields = text.strip_prefix('-').unwrap_or(text).strip_prefix('P')?;
    if fields.is_empty() || fields.ends_with('T') {
        return None;
    }
    let (mut date, mut time) = fields.split_once('T').unwrap_or((fields, ""));
    let months = if datatype == "dayTimeDuration" { 0 } else { take(&mut date, &[('Y', 12), ('M', 1)])? };
    let (mut seconds, mut fraction) = (0, "");
    if datatype != "yearMonthDuration" {
        seconds = take(&mut date, &[('D', DAY)])? + take(&mut time, &[('H', 3600), ('M', 60)])?;
        if let Some(field) = time.strip_suffix('S') {
            let (whole, part) = split_fraction(field)?;
            (seconds, fraction, time) = (seconds + number(whole)?, part, "");
        }
    }
    let is_zero = months == 0 && seconds == 0 && fraction.is_empty();
    let sign = if text.starts_with('-') && !is_zero { "-" } else { "" };
    (date.is_empty() && time.is_empty()).then(|| format!("{sign}{months} {seconds}.{fraction}"))
}

/// Adds up the fields with these units at the start of `text`, and leaves the rest.
fn take(text: &mut &str, units: &[(char, i64)]) -> Option<i64> {
    let mut sum = 0;
    for &(letter, size) in units {
        if let Some((count, rest)) = text.split_once(letter) {
            sum += number(count)? * size;
            *text = rest;
        }
    }
    Some(sum)
}

fn instant(seconds: i64, fraction: &str, zone: Option<i64>) -> String {
    format!("{}.{fraction}{}", seconds - zone.unwrap_or(0), if zone.is_some() { "Z" } else { "" })
}

/// The text before the time zone, and the zone in seconds east of Greenwich.
fn split_zone(text: &str) -> Option<(&str, Option<i64>)> {
    if let Some(rest) = text.strip_suffix('Z') {
        return Some((rest, Some(0)));
    }
    let [.., sign @ (b'+' | b'-'), _, _, b':', _, _] = *text.as_bytes() else { return Some((text, None)) };
    let (rest, zone) = text.split_at(text.len() - 6);
    let minutes = two_digits(&zone[1..3], 14)? * 60 + two_digits(&zone[4..], 59)?;
    (minutes <= 14 * 60).then_some((rest, Some(if sign == b'-' { -60 * minutes } else { 60 * minutes })))
}

/// The number of a day in the proleptic Gregorian calendar.
fn days(date: &str) -> Option<i64> {
    let (year, rest) = date.strip_prefix('-').unwrap_or(date).split_once('-').filter(|(year, _)| year.len() >= 4)?;
    let year = if date.starts_with('-') { -number(year)? } else { number(year)? };
    let (month, day) = rest.split_once('-')?;
    let month = two_digits(month, 12).filter(|&month| month > 0)?;
    // Years are counted from March, so that a leap day is the last of its year.
    let first_of = |month: i64| {
        let (year, month) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
        365 * year + year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400) + (153 * month + 2) / 5
    };
    Some(first_of(month) + two_digits(day, first_of(month + 1) - first_of(month)).filter(|&day| day > 0)?)
}

fn seconds_of_day(time: &str) -> Option<(i64, &str)> {
    let (time, fraction) = split_fraction(time)?;
    let (hour, rest) = time.split_once(':')?;
    let (minute, second) = rest.split_once(':')?;
    let seconds = two_digits(hour, 24)? * 3600 + two_digits(minute, 59)? * 60 + two_digits(second, 59)?;
    (seconds < DAY || (seconds == DAY && fraction.is_empty())).then_some((seconds, fraction))
}

/// The text before the point, and the digits after it without trailing zeros.
fn split_fraction(text: &str) -> Option<(&str, &str)> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
    (!fraction.is_empty() && is_digits(fraction)).then(|| (whole, fraction.trim_end_matches('0')))
}

fn two_digits(text: &str, most: i64) -> Option<i64> {
    number(text).filter(|&value| text.len() == 2 && value <= most)
}

/// A number that is small enough for no sum here to overflow.
fn number(text: &str) -> Option<i64> {
    text.parse::<u64>().ok().filter(|&value| is_digits(text) && value < 1 << 36).map(|value| value as i64)
}
