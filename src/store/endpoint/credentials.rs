//! Sends credentials, and keeps them out of errors. Servers and HTTP clients both like to quote the request.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use percent_encoding::percent_decode_str;

use super::EndpointOptions;

/// Shorter values would blot out ordinary words, and could be guessed anyway.
const MIN_LENGTH: usize = 4;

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

/// `message` without any header value of `options`, nor the password or parameters of its addresses.
pub fn redact(message: &str, options: &EndpointOptions) -> String {
    let urls = [Some(&options.query_url), options.update_url.as_ref()].into_iter().flatten();
    let mut secrets: Vec<String> = urls.flat_map(|url| in_url(url)).collect();
    secrets.extend(options.headers.iter().flat_map(|(_, value)| in_header(value)));
    secrets.retain(|secret| secret.len() >= MIN_LENGTH);
    secrets.sort_by_key(|secret| std::cmp::Reverse(secret.len()));
    secrets.iter().fold(message.to_owned(), |message, secret| message.replace(secret, "[hidden]"))
}

fn in_url(url: &str) -> Vec<String> {
    let query = url.split_once('?').map_or("", |(_, query)| query);
    let values = query.split('&').filter_map(|pair| Some(pair.split_once('=')?.1));
    let spellings = values.flat_map(|value| [value.to_owned(), percent_decode_str(value).decode_utf8_lossy().into()]);
    spellings.chain(split_login(url).1.iter().flat_map(|header| in_header(header))).collect()
}

/// The value, the token after a scheme such as `Bearer`, each cookie, and the password in a `Basic` token.
fn in_header(value: &str) -> Vec<String> {
    let token = value.rsplit(' ').next().unwrap_or(value);
    let cookies = value.split(';').filter_map(|cookie| Some(cookie.split_once('=')?.1));
    let login = STANDARD.decode(token).ok().and_then(|bytes| String::from_utf8(bytes).ok());
    let password = login.as_deref().and_then(|login| Some(login.split_once(':')?.1));
    [value, token].into_iter().chain(cookies).chain(password).map(str::to_owned).collect()
}
