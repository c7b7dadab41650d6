//! Quotes a part of a document in a message.

/// The start of `text`, short enough for a message, with what cannot be seen spelled out.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 80;
    let mut excerpt = String::new();
    for c in text.chars().take(LONGEST) {
        match c {
            '\0'..' ' | '\u{7F}'..='\u{A0}' | '\u{200B}' | '\u{FEFF}' => excerpt += &format!("\\u{:04X}", c as u32),
            _ => excerpt.push(c),
        }
    }
    if text.chars().nth(LONGEST).is_some() {
        excerpt.push('…');
    }
    excerpt
}
