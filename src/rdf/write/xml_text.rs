//! Text as XML holds it, with the escapes of canonical XML.

/// `text` as the content of an element.
pub fn escape_text(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('\r', "&#xD;")
}

/// `text` between the double quotes of an attribute.
pub fn escape_attribute(text: &str) -> String {
    let escapes = [('<', "&lt;"), ('"', "&quot;"), ('\t', "&#x9;"), ('\n', "&#xA;"), ('\r', "&#xD;")];
    escapes.into_iter().fold(text.replace('&', "&amp;"), |text, (c, escape)| text.replace(c, escape))
}
