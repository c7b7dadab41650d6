//! Keeps credentials out of errors. Servers and HTTP clients both like to quote the request.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::EndpointOptions;

/// Shorter values would blot out ordinary words, and could be guessed anyway.
const MIN_LENGTH: usize = 4;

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
    let (address, query) = url.split_once('?').unwrap_or((url, ""));
    let password = address.rsplit_once('@').and_then(|(user, _)| user.rsplit_once(':')).map(|(_, password)| password);
    let as_written = query.split('&').filter_map(|pair| Some(pair.split_once('=')?.1));
    let decoded = form_urlencoded::parse(query.as_bytes()).map(|(_, value)| value.into_owned());
    password.into_iter().chain(as_written).map(str::to_owned).chain(decoded).collect()
}

/// The value, the token after a scheme such as `Bearer`, each cookie, and the password in a `Basic` token.
fn in_header(value: &str) -> Vec<String> {
    let token = value.rsplit(' ').next().unwrap_or(value);
    let cookies = value.split(';').filter_map(|cookie| Some(cookie.split_once('=')?.1));
    let login = STANDARD.decode(token).ok().and_then(|bytes| String::from_utf8(bytes).ok());
    let password = login.as_deref().and_then(|login| Some(login.split_once(':')?.1));
    [value, token].into_iter().chain(cookies).chain(password).map(str::to_owned).collect()
}
