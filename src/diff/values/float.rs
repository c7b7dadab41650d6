//! Keys for `xsd:float` and `xsd:double`: the bits of the nearest such number.
//!
//! The standard library's parser would do, but its tables are a tenth of the small wasm file. This one is slower and
//! just as exact: it scales the decimal digits by a power of two until their whole part holds all the bits.

use super::number::{decimal, is_digits};

/// The key of a double, or of a float if it is `single`.
pub fn floating(text: &str, single: bool) -> Option<String> {
    let sign = if text.starts_with('-') { "-" } else { "" };
    let format = if single { &SINGLE } else { &DOUBLE };
    let bits = match text {
        "NaN" => return Some(text.to_owned()),
        "INF" | "+INF" | "-INF" => format.infinity,
        _ => nearest(text, format)?,
    };
    Some(format!("{sign}{bits}"))
}

/// One of IEEE 754's binary formats.
struct Binary {
    precision: i64,
    /// The power of two that is the smallest positive number.
    least: i64,
    infinity: u64,
}

const SINGLE: Binary = Binary { precision: 24, least: -149, infinity: f32::INFINITY.to_bits() as u64 };
const DOUBLE: Binary = Binary { precision: 53, least: -1074, infinity: f64::INFINITY.to_bits() };

/// The bits of the number that is nearest to the size of `numeral`.
fn nearest(numeral: &str, format: &Binary) -> Option<u64> {
    let (mantissa, exponent) = numeral.split_once(['e', 'E']).unwrap_or((numeral, "0"));
    let mantissa = decimal(mantissa)?;
    // The number is `digits`, lowest first, of which `places` stand after the point.
    let mut digits: Vec<u8> = mantissa.bytes().rev().filter(u8::is_ascii_digit).map(|digit| digit - b'0').collect();
    let mut places = mantissa.bytes().rev().position(|byte| byte == b'.')? as i64 - power_of_ten(exponent)?;
    let Some(highest) = digits.iter().rposition(|&digit| digit > 0) else { return Some(0) };
    let magnitude = highest as i64 - places;
    if magnitude.abs() > 330 {
        return Some(if magnitude > 0 { format.infinity } else { 0 });
    }

    // Dividing by this power of two leaves between 56 and 62 bits before the point.
    let power = (magnitude * 3_321_928).div_euclid(1_000_000) - 56;
    let mut left = power.unsigned_abs() as u32;
    while left > 0 {
        let step = left.min(24);
        multiply(&mut digits, if power > 0 { 5u64 } else { 2 }.pow(step));
        left -= step;
    }
    places += power.max(0);
    let (fraction, whole) = digits.split_at(places.max(0) as usize);
    let whole = whole.iter().rev().fold(0, |sum, &digit| sum * 10 + u64::from(digit));
    let whole = whole * 10u64.pow((-places).max(0) as u32);
    Some(round(whole << 1 | u64::from(fraction.iter().any(|&digit| digit > 0)), power - 1, format))
}

/// The value of an exponent, or one as far out of range.
fn power_of_ten(exponent: &str) -> Option<i64> {
    let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    let size = || digits.bytes().fold(0, |sum: i64, digit| (sum * 10 + i64::from(digit - b'0')).min(1 << 48));
    (!digits.is_empty() && is_digits(digits)).then(|| if exponent.starts_with('-') { -size() } else { size() })
}

fn multiply(digits: &mut Vec<u8>, factor: u64) {
    let (mut carry, mut at) = (0, 0);
    while at < digits.len() || carry > 0 {
        if at == digits.len() {
            digits.push(0);
        }
        carry += u64::from(digits[at]) * factor;
        (digits[at], carry) = ((carry % 10) as u8, carry / 10);
        at += 1;
    }
}

/// The bits of `value` times two to the `power`. A tie goes to the even neighbour.
fn round(value: u64, power: i64, format: &Binary) -> u64 {
    let surplus = (i64::from(value.ilog2()) + 1 - format.precision).max(format.least - power);
    if surplus >= 64 {
        return 0;
    }
    let (kept, dropped, half) = (value >> surplus, value & ((1 << surplus) - 1), 1 << (surplus - 1));
    let rounded = kept + u64::from(dropped > half || dropped == half && kept % 2 == 1);
    let exponent = (power + surplus - format.least) as u64;
    ((exponent << (format.precision - 1)) + rounded).min(format.infinity)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(numeral: &str) {
        let double = numeral.parse::<f64>().ok().map(|value| value.abs().to_bits());
        let single = numeral.parse::<f32>().ok().map(|value| value.abs().to_bits().into());
        assert_eq!([nearest(numeral, &DOUBLE), nearest(numeral, &SINGLE)], [double, single], "{numeral}");
    }

    #[test]
    fn edges_agree_with_the_standard_library() {
        let edges = "0 -0e9 .5 5. . e1 1e 1e+ 1e1e1 --1 1e99999999999999999999 1e-99999999999999999999 1e330 1e-330 \
            9007199254740993 9007199254740995 9007199254740993.0000000000000000000001 16777217 16777219 \
            2.4703282292062327e-324 2.4703282292062328e-324 2.2250738585072011e-308 1.7976931348623158e308 \
            1.7976931348623159e308 3.4028235677973366e38 3.4028235677973367e38 7.006492321624085e-46 1e17 9e17 1e18";
        edges.split(' ').for_each(check);
    }

    #[test]
    fn random_numerals_agree_with_the_standard_library() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..10_000 {
            let mut digits: String = (0..random.usize(1..25)).map(|_| random.digit(10)).collect();
            digits.insert(random.usize(..=digits.len()), '.');
            let range = if random.bool() { 350 } else { 50 };
            check(&format!("{digits}e{}", random.i32(-range..range)));
            // Exactly between two floats.
            let low = random.u32(..f32::MAX.to_bits());
            check(&format!("{:.150}", f64::from(f32::from_bits(low)).midpoint(f32::from_bits(low + 1).into())));
        }
    }
}
