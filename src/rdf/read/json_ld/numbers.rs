//! Whole numbers of 21 digits, which JSON-LD makes integers and the parser makes doubles.
//!
//! Its `"3.0E20"` does not say whether the text had a number or a string, or asked for a double. So the text is read
//! again with 0 in place of each such number: where that gives the integer `0`, the number is an integer too.

use oxrdf::{Literal, Term};

use super::structure::outside_strings;

/// `text` with 0 in place of each number from 10²⁰ up to 10²¹, if it has any.
pub fn zeroed(text: &str) -> Option<String> {
    let (mut zeroed, mut copied, mut end) = (String::new(), 0, 0);
    for (start, byte) in outside_strings(text) {
        if start < end || !byte.is_ascii_digit() {
            continue;
        }
        end = start + text[start..].bytes().take_while(|byte| b"0123456789.eE+-".contains(byte)).count();
        // Just under 10²¹, the nearest double is 10²¹.
        if text[start..end].parse().is_ok_and(|number: f64| (1e20..=1e21).contains(&number)) {
            zeroed.extend([&text[copied..start], "0"]);
            copied = end;
        }
    }
    (copied > 0).then(|| zeroed + &text[copied..])
}

/// The integer that `read` should have been, given what the [`zeroed`] text has in its place.
pub fn corrected(read: &Term, zeroed: &Term) -> Option<Literal> {
    let (Term::Literal(read), Term::Literal(zeroed)) = (read, zeroed) else { return None };
    let (whole, fraction) = read.value().strip_suffix("E20")?.split_once('.')?;
    (zeroed.value() == "0" && fraction.len() <= 20)
        .then(|| Literal::new_typed_literal(format!("{whole}{fraction:0<20}"), zeroed.datatype()))
}
