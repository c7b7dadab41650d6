//! Keys for decimals, integers and floating-point numbers.

/// Whether there is nothing but digits, if anything.
pub fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A decimal of any length, without needless zeros and signs.
pub fn decimal(text: &str) -> Option<String> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    if !is_digits(whole) || !is_digits(fraction) || whole.len() + fraction.len() == 0 {
        return None;
    }
    let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    let sign = if text.starts_with('-') && whole.len() + fraction.len() > 0 { "-" } else { "" };
    Some(format!("{sign}{whole}.{fraction}"))
}

/// The same for `xsd:integer` and the types that restrict it.
pub fn integer(text: &str, datatype: &str) -> Option<String> {
    let signed = |bits: u32| -(1 << (bits - 1))..=(1 << (bits - 1)) - 1;
    let unsigned = |bits: u32| 0..=(1 << bits) - 1;
    let range = match datatype {
        "integer" => i128::MIN..=i128::MAX,
        "nonNegativeInteger" => 0..=i128::MAX,
        "positiveInteger" => 1..=i128::MAX,
        "nonPositiveInteger" => i128::MIN..=0,
        "negativeInteger" => i128::MIN..=-1,
        "long" => signed(64),
        "int" => signed(32),
        "short" => signed(16),
        "byte" => signed(8),
        "unsignedLong" => unsigned(64),
        "unsignedInt" => unsigned(32),
        "unsignedShort" => unsigned(16),
        "unsignedByte" => unsigned(8),
        _ => return None,
    };
    let key = decimal(text).filter(|_| !text.contains('.'))?;
    let size = text.trim_start_matches(['+', '-']).parse::<u64>().map_or(i128::MAX, i128::from);
    range.contains(&if text.starts_with('-') { -size } else { size }).then_some(key)
}

/// The sign and the other bits of the nearest `xsd:double`, or of the nearest `xsd:float` if it is `single`.
pub fn floating(text: &str, single: bool) -> Option<String> {
    if text == "NaN" {
        return Some(text.to_owned());
    }
    // Rust also reads `inf`, `infinity` and `nan` in any case, which XML Schema does not.
    let is_numeral = text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
    if !is_numeral && !matches!(text, "INF" | "+INF" | "-INF") {
        return None;
    }
    let bits = if single {
        text.parse::<f32>().ok()?.abs().to_bits().into()
    } else {
        text.parse::<f64>().ok()?.abs().to_bits()
    };
    Some(format!("{}{bits}", if text.starts_with('-') { "-" } else { "" }))
}
