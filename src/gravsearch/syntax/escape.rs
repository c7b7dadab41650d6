//! The backslash escapes of strings and IRIs.

use std::borrow::Cow;

use crate::gravsearch::diagnostic::{Checked, Diagnostic, Span};

/// `text` with each escape replaced by its character. `span` is the place to report a malformed one at.
pub fn unescape(text: &str, span: Span) -> Checked<Cow<'_, str>> {
    if !text.contains('\\') {
        return Ok(text.into());
    }
    let (mut unescaped, mut rest) = (String::with_capacity(text.len()), text);
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (c, length) = escaped_char(escape).ok_or_else(|| {
            Diagnostic::syntax(
                span,
                r#"a backslash starts an escape such as \" or \n; for a backslash itself, write \\"#,
            )
        })?;
        unescaped.push_str(plain);
        unescaped.push(c);
        rest = &escape[length..];
    }
    Ok((unescaped + rest).into())
}

/// The character that the text after a backslash stands for, and how much of the text that takes.
fn escaped_char(escape: &str) -> Option<(char, usize)> {
    let code_point = |digits: usize| {
        let hex = escape.get(1..=digits).filter(|hex| !hex.starts_with('+'))?;
        Some((char::from_u32(u32::from_str_radix(hex, 16).ok()?)?, 1 + digits))
    };
    match escape.chars().next()? {
        'u' => code_point(4),
        'U' => code_point(8),
        't' => Some(('\t', 1)),
        'b' => Some(('\u{8}', 1)),
        'n' => Some(('\n', 1)),
        'r' => Some(('\r', 1)),
        'f' => Some(('\u{C}', 1)),
        c @ ('"' | '\'' | '\\') => Some((c, 1)),
        _ => None,
    }
}
