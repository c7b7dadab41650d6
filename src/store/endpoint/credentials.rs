//! Sends credentials, and keeps them out of errors. Servers and HTTP clients both like to quote the request.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use percent_encoding::percent_decode_str;

/// Shorter values, such as the `1` of a version header, would blot out ordinary text. Only passwords are hidden even so.
const MIN_LENGTH: usize = 4;
const HIDDEN: &str = "[hidden]";

/// `url` without its user and password, which `fetch` refuses, and the `Authorization` header that they stand for.
pub fn split_login(url: &str) -> (String, Option<String>) {
    let split = || {
        let (scheme, rest) = url.split_once("://")?;
        let at = rest.split(['/', '?', '#']).next()?.rfind('@')?;
        let (user, password) = rest[..at].split_once(':').unwrap_or((&rest[..at], ""));
        let login: Vec<u8> = percent_decode_str(user).chain([b':']).chain(percent_decode_str(password)).collect();
        Some((format!("{scheme}://{}", &rest[at + 1..]), Some(format!("Basic {}", STANDARD.encode(login)))))
    };
    split().unwrap_or_else(|| (url.to_owned(), None))
}

/// `url` from after its login to before its parameters.
pub fn without_secrets(url: &str) -> &str {
    let address = url.split(['?', '#', ';']).next().unwrap_or_default();
    address.rsplit('@').next().unwrap_or_default()
}

/// `message` without the value of any of `headers`, nor the password or parameters of `url`, however they are escaped.
pub fn redact(message: &str, url: &str, headers: &[(String, String)]) -> String {
    let login = split_login(url).1;
    let values = || headers.iter().map(|(_, value)| value.as_str()).chain(login.as_deref());
    let mut secrets: Vec<String> = values().flat_map(in_header).map(str::to_owned).chain(in_parameters(url)).collect();
    secrets.retain(|secret| secret.len() >= MIN_LENGTH);
    secrets.extend(values().filter_map(password));
    secrets.sort_by_key(|secret| std::cmp::Reverse(secret.len()));

    let mut shown = String::new();
    let mut rest = message;
    while let Some(next) = rest.chars().next() {
        let after_secret = secrets.iter().find_map(|secret| {
            let after = strip_spelling(rest, secret)?;
            let is_in_a_word = shown.ends_with(char::is_alphanumeric) || after.starts_with(char::is_alphanumeric);
            (secret.len() >= MIN_LENGTH || !is_in_a_word).then_some(after)
        });
        let (piece, after) = after_secret.map_or_else(|| rest.split_at(next.len_utf8()), |after| (HIDDEN, after));
        shown.push_str(piece);
        rest = after;
    }
    shown
}

fn in_parameters(url: &str) -> impl Iterator<Item = String> {
    let query = url.split_once('?').map_or("", |(_, query)| query);
    let values = query.split('&').map(|pair| pair.split_once('=').map_or(pair, |(_, value)| value));
    let values = values.filter(|value| !matches!(*value, "true" | "false"));
    values.map(|value| percent_decode_str(value).decode_utf8_lossy().into())
}

/// The value, the token after a scheme such as `Bearer`, and each cookie.
fn in_header(value: &str) -> impl Iterator<Item = &str> {
    let cookies = value.split(';').filter_map(|cookie| Some(cookie.split_once('=')?.1));
    [value, token(value)].into_iter().chain(cookies)
}

fn token(value: &str) -> &str {
    value.rsplit(' ').next().unwrap_or(value)
}

/// The password in a `Basic` header. Without one, the user's name is a key.
fn password(value: &str) -> Option<String> {
    let login = String::from_utf8(STANDARD.decode(token(value)).ok()?).ok()?;
    let (user, password) = login.split_once(':')?;
    [password, user].into_iter().find(|secret| !secret.is_empty()).map(str::to_owned)
}

/// What follows `secret`, if `text` starts with it as it is, or with any of its characters escaped.
fn strip_spelling<'a>(text: &'a str, secret: &str) -> Option<&'a str> {
    let escaped = || secret.chars().try_fold(text, |text, c| strip_escaped(text, c).or_else(|| text.strip_prefix(c)));
    text.strip_prefix(secret).or_else(escaped)
}

/// What follows `c`, if `text` starts with one of its escapes in an address, in JSON or in HTML.
fn strip_escaped(text: &str, c: char) -> Option<&str> {
    if c == ' ' && text.starts_with('+') {
        return text.get(1..);
    }
    if !text.starts_with(['%', '\\', '&']) {
        return None;
    }
    let code = u32::from(c);
    let escapes: [String; 5] = [
        c.to_string().bytes().map(|byte| format!("%{byte:02x}")).collect(),
        c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")).collect(),
        format!("\\{c}"),
        format!("&#{code};"),
        format!("&#x{code:x};"),
    ];
    escapes.iter().find_map(|escape| {
        let (start, after) = text.split_at_checked(escape.len())?;
        start.eq_ignore_ascii_case(escape).then_some(after)
    })
}
