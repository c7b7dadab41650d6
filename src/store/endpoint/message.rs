//! Finds a server's own words in a response: plain text, a field of JSON, or the text of a web page.

use serde_json::Value;

use super::http::Response;

/// Where servers put the message in JSON. The first is Solr's, and the last two are QLever's and Neptune's.
const JSON_PLACES: [&str; 6] = ["/error/msg", "/error/message", "/message", "/error", "/exception", "/detailedMessage"];
const ENTITIES: [(&str, &str); 7] =
    [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&#39;", "'"), ("&#x27;", "'"), ("&apos;", "'"), ("&amp;", "&")];

pub fn server_message(response: &Response) -> String {
    let text = String::from_utf8_lossy(&response.body);
    if response.is_html() {
        return text_of_page(&text);
    }
    let json: Value = serde_json::from_str(&text).unwrap_or_default();
    JSON_PLACES.iter().find_map(|place| json.pointer(place)?.as_str()).unwrap_or(&text).trim().to_owned()
}

/// What a reader sees of `html`, on one line.
pub fn text_of_page(html: &str) -> String {
    let mut words = Vec::new();
    let mut is_code = false;
    for (at, piece) in html.split('<').enumerate() {
        let (tag, text) = piece.split_once('>').filter(|_| at > 0).unwrap_or(("", piece));
        match tag.split_whitespace().next().unwrap_or_default().to_ascii_lowercase().as_str() {
            "script" | "style" => is_code = true,
            "/script" | "/style" => is_code = false,
            _ => {}
        }
        if !is_code {
            words.extend(text.split_whitespace());
        }
    }
    ENTITIES.iter().fold(words.join(" "), |text, (entity, character)| text.replace(entity, character))
}
