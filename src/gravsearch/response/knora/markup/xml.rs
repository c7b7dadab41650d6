//! Writes a text and the spans over it as an XML document, which is well formed whatever they hold.

use std::ops::Range;
use std::str::Chars;

use hashbrown::HashMap;

/// DSP-API stores this character between words that only markup separates, so that its index keeps them apart.
pub(in crate::gravsearch::response) const WORD_SEPARATOR: char = '\u{1e}';
const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
/// The namespace of `xml:lang`, which is never declared.
const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";
const PARAGRAPH_SEPARATOR: char = '\u{2029}';

/// The name of an element or attribute.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Name {
    local: String,
    /// Empty for none.
    namespace: String,
}

impl Name {
    /// Whatever cannot stand in a name becomes `_`.
    pub fn new(local: &str, namespace: &str) -> Self {
        let is_letter = |c: char| c.is_alphabetic() && (c.is_ascii() || c >= 'À');
        let is_allowed = |c: char| is_letter(c) || c.is_ascii_digit() || matches!(c, '-' | '.' | '_');
        let mut local: String = local.chars().map(|c| if is_allowed(c) { c } else { '_' }).collect();
        if !local.starts_with(|c| is_letter(c) || c == '_') || local == "xmlns" {
            local.insert(0, '_');
        }
        Self { local, namespace: namespace.to_owned() }
    }
}

/// An element without its content.
#[derive(Debug)]
pub(super) struct Element {
    pub name: Name,
    attributes: Vec<(Name, String)>,
}

impl Element {
    pub fn new(name: Name) -> Self {
        Self { name, attributes: vec![] }
    }

    /// XML allows an attribute once, so a second value joins the first after a space.
    pub fn add(&mut self, name: Name, value: &str) {
        match self.attributes.iter_mut().find(|attribute| attribute.0 == name) {
            Some((_, values)) => values.extend([" ", value]),
            None => self.attributes.push((name, value.to_owned())),
        }
    }

    /// With one more attribute, if there is a value for it.
    pub fn with(mut self, name: &str, value: Option<&str>) -> Self {
        if let Some(value) = value {
            self.add(Name::new(name, ""), value);
        }
        self
    }
}

/// An element in its place.
#[derive(Debug)]
pub(super) struct Span {
    /// Its position in document order.
    pub index: usize,
    /// The index of the span around it.
    pub parent: Option<usize>,
    /// The text in it, in UTF-16 units.
    pub range: Range<usize>,
    pub element: Element,
}

/// The XML document, or `None` unless the spans form one tree. It uses an explicit stack, as markup may nest to any
/// depth.
pub(super) fn document(text: &str, mut spans: Vec<Span>) -> Option<String> {
    spans.sort_by_key(|span| span.index);
    let mut children = HashMap::<_, Vec<_>>::new();
    for span in &spans {
        children.entry(span.parent).or_default().push(span);
    }
    let roots = children.remove(&None).filter(|roots| roots.len() == 1)?;

    let mut writer = Writer { xml: DECLARATION.to_owned(), rest: text.chars(), offset: 0 };
    let mut open: Vec<(&Span, std::vec::IntoIter<&Span>)> = vec![];
    let mut next = roots.first().copied();
    loop {
        if let Some(span) = next {
            let parent = open.last().map(|(parent, _)| parent);
            writer.text_until(parent.map_or(0, |_| span.range.start));
            writer.start_tag(&span.element, parent.map_or("", |parent| &parent.element.name.namespace));
            let nested = children.remove(&Some(span.index)).unwrap_or_default();
            if nested.is_empty() && span.range.is_empty() {
                writer.xml.push_str("/>");
            } else {
                writer.xml.push('>');
                open.push((span, nested.into_iter()));
            }
        } else if let Some((span, _)) = open.pop() {
            writer.text_until(span.range.end);
            writer.xml.extend(["</", &span.element.name.local, ">"]);
        }
        let Some((_, siblings)) = open.last_mut() else { return children.is_empty().then_some(writer.xml) };
        next = siblings.next();
    }
}

struct Writer<'a> {
    xml: String,
    /// The text that is still to be written.
    rest: Chars<'a>,
    /// Where that starts, in UTF-16 units.
    offset: usize,
}

impl Writer<'_> {
    /// Goes only forwards and by whole characters, so wrong offsets neither repeat text nor split a surrogate pair.
    fn text_until(&mut self, end: usize) {
        while self.offset < end
            && let Some(character) = self.rest.next()
        {
            self.offset += character.len_utf16();
            self.escaped(character);
        }
    }

    /// Writes a start tag without its `>`, since the caller decides whether the element is empty.
    fn start_tag(&mut self, element: &Element, inherited_namespace: &str) {
        self.xml.extend(["<", &element.name.local]);
        if element.name.namespace != inherited_namespace {
            self.attribute("xmlns", &element.name.namespace);
        }
        for ((Name { local, namespace }, value), number) in element.attributes.iter().zip(1..) {
            match namespace.as_str() {
                "" => self.attribute(local, value),
                XML_NAMESPACE => self.attribute(&format!("xml:{local}"), value),
                _ => {
                    self.attribute(&format!("xmlns:ns{number}"), namespace);
                    self.attribute(&format!("ns{number}:{local}"), value);
                }
            }
        }
    }

    fn attribute(&mut self, name: &str, value: &str) {
        self.xml.extend([" ", name, "=\""]);
        value.chars().for_each(|character| self.escaped(character));
        self.xml.push('"');
    }

    fn escaped(&mut self, character: char) {
        match character {
            '&' => self.xml.push_str("&amp;"),
            '<' => self.xml.push_str("&lt;"),
            '>' => self.xml.push_str("&gt;"),
            '"' => self.xml.push_str("&quot;"),
            '\'' => self.xml.push_str("&apos;"),
            WORD_SEPARATOR | PARAGRAPH_SEPARATOR => {}
            '\t' | '\n' | '\r' => self.xml.push(character),
            '\u{7f}'..='\u{84}' | '\u{86}'..='\u{9f}' => self.xml.push_str(&format!("&#{};", u32::from(character))),
            // XML 1.0 has no way to write these.
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => self.xml.push(char::REPLACEMENT_CHARACTER),
            _ => self.xml.push(character),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn span(index: usize, parent: Option<usize>, range: Range<usize>) -> Span {
        Span { index, parent, range, element: Element::new(Name::new("e", "")) }
    }

    #[test]
    fn markup_may_nest_to_any_depth() {
        let spans = (0..100_000).map(|index| span(index, index.checked_sub(1), 0..1)).collect();
        assert_eq!(
            document("x", spans),
            Some([DECLARATION, &"<e>".repeat(100_000), "x", &"</e>".repeat(100_000)].concat())
        );
    }

    #[test]
    fn wrong_offsets_neither_repeat_nor_split_characters() {
        let spans = vec![span(0, None, 0..99), span(1, Some(0), 0..2), span(2, Some(0), 1..4)];
        assert_eq!(document("a🌿bc", spans), Some(format!("{DECLARATION}<e><e>a🌿</e><e>b</e>c</e>")));
    }

    #[test]
    fn spans_that_are_not_one_tree_make_no_document() {
        for parents in [[None, None, Some(0)], [None, Some(2), Some(1)], [Some(1), Some(2), Some(0)]] {
            let spans = parents.into_iter().enumerate().map(|(index, parent)| span(index, parent, 0..1)).collect();
            assert_eq!(document("x", spans), None);
        }
    }
}
