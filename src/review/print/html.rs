//! A review as one HTML page, with no script and nothing to fetch.

use hashbrown::HashMap;

use super::layout::{Sign, runs};
use crate::review::result::{Change, Entity, Review};
use crate::review::text::{Span, SpanKind};

const HEAD: &str = concat!(
    "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n",
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n",
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n",
    "<meta name=\"referrer\" content=\"no-referrer\">\n<title>Review of changes</title>\n<style>\n",
    include_str!("page.css"),
    "</style>\n</head>\n<body>\n<header>\n<h1>Review of changes</h1>\n",
);

impl Review {
    /// The review as a self-contained HTML page.
    pub fn to_html(&self) -> String {
        let entries = self.entities.iter().zip(0..).map(|(entity, number)| (entity.iri.as_str(), number));
        let mut page = Page { html: HEAD.to_owned(), entries: entries.collect() };
        page.raw(&format!("<p>{}</p>\n</header>\n", self.summary_line()));
        let warnings = (!self.warnings.is_empty()).then_some(("Warnings", self.warnings.len()));
        if !self.is_empty() {
            page.raw("<nav aria-label=\"Sections\">\n");
            for (name, count) in warnings.into_iter().chain(self.sections().map(|it| (it[0].section(), it.len()))) {
                page.raw(&format!("<a href=\"#{}\">{name} ({count})</a>\n", name.replace(' ', "-")));
            }
            page.raw("</nav>\n");
        }
        page.raw("<main>\n");
        if let Some((name, count)) = warnings {
            page.open_section(name, count);
            for warning in &self.warnings {
                page.raw("<p class=\"warning\">").spans(&warning.message.spans).raw("</p>\n");
            }
            page.raw("</details>\n");
        }
        let mut numbers = 0..;
        for section in self.sections() {
            page.open_section(section[0].section(), section.len());
            section.iter().zip(&mut numbers).for_each(|(entity, number)| page.entity(entity, number));
            page.raw("</details>\n");
        }
        page.html + "</main>\n</body>\n</html>\n"
    }
}

struct Page<'a> {
    html: String,
    /// The number of the entry of each IRI.
    entries: HashMap<&'a str, u32>,
}

impl Page<'_> {
    fn raw(&mut self, html: &str) -> &mut Self {
        self.html.push_str(html);
        self
    }

    /// Adds text, in an element or in a quoted attribute.
    fn text(&mut self, text: &str) -> &mut Self {
        for c in text.chars() {
            match c {
                '&' => self.html.push_str("&amp;"),
                '<' => self.html.push_str("&lt;"),
                '>' => self.html.push_str("&gt;"),
                '"' => self.html.push_str("&quot;"),
                _ if c.is_control() && !matches!(c, '\n' | '\t') => self.html.push(char::REPLACEMENT_CHARACTER),
                _ => self.html.push(c),
            }
        }
        self
    }

    fn open_section(&mut self, name: &str, count: usize) {
        let id = name.replace(' ', "-");
        self.raw(&format!("<details open id=\"{id}\">\n<summary><h2>{name} ({count})</h2></summary>\n"));
    }

    fn entity(&mut self, entity: &Entity, number: u32) {
        self.raw(&format!("<article id=\"e{number}\">\n<h3>"));
        for span in &entity.heading.spans {
            let link = span.iri.as_deref().filter(|_| span.kind == SpanKind::Iri);
            self.span(span, link.filter(|iri| iri.starts_with("http://") || iri.starts_with("https://")));
        }
        self.raw("</h3>\n");
        for (at, remark) in entity.remarks.iter().enumerate() {
            self.raw(if at == 0 { "<p>" } else { "; " }).spans(&remark.spans);
        }
        self.raw(if entity.remarks.is_empty() { "" } else { "</p>\n" }).changes(&entity.changes);
        self.raw("</article>\n");
    }

    fn changes(&mut self, changes: &[Change]) {
        if changes.is_empty() {
            return;
        }
        self.raw("<ul>\n");
        for change in changes {
            self.raw("<li>");
            let lines = change.lines(false);
            for (at, line) in lines.iter().enumerate() {
                let (start, mark) = match line.sign {
                    Sign::Removed => ("<div class=\"removed\"><span role=\"img\" aria-label=\"removed\">−", "del"),
                    Sign::Added => ("<div class=\"added\"><span role=\"img\" aria-label=\"added\">+", "ins"),
                    Sign::Unchanged => ("<div><span>", ""),
                };
                self.raw(start).raw("</span><bdi").title(change.property_iri.as_deref()).raw(">");
                self.text(if change.property.is_empty() { "item" } else { &change.property }).raw("</bdi> <span>");
                self.value(&line.spans, mark);
                if let Some(note) = change.note.as_ref().filter(|_| at + 1 == lines.len()) {
                    self.raw(" <small>(").text(note).raw(")</small>");
                }
                self.raw("</span></div>");
            }
            self.changes(&change.details);
            self.raw("</li>\n");
        }
        self.raw("</ul>\n");
    }

    /// The parts of a literal are isolated together, so that marks do not change the order of right-to-left words.
    fn value(&mut self, spans: &[Span], mark: &str) {
        let is_literal = |span: &Span| span.kind == SpanKind::Literal;
        for group in spans.chunk_by(|a, b| is_literal(a) == is_literal(b)) {
            self.raw(if is_literal(&group[0]) { "<bdi>" } else { "" });
            for (is_marked, run) in runs(group) {
                if is_marked {
                    self.raw(&format!("<{mark}>")).linked(run).raw(&format!("</{mark}>"));
                } else {
                    self.linked(run);
                }
            }
            self.raw(if is_literal(&group[0]) { "</bdi>" } else { "" });
        }
    }

    fn spans(&mut self, spans: &[Span]) -> &mut Self {
        self.value(spans, "mark");
        self
    }

    /// A name links to its entry, if it has one.
    fn linked(&mut self, spans: &[Span]) -> &mut Self {
        for span in spans {
            let entry = span.iri.as_deref().and_then(|iri| self.entries.get(iri));
            self.span(span, entry.map(|number| format!("#e{number}")).as_deref());
        }
        self
    }

    fn span(&mut self, span: &Span, link: Option<&str>) {
        let element = match span.kind {
            SpanKind::Plain | SpanKind::Literal => {
                self.text(&span.text);
                return;
            }
            SpanKind::Keyword => "b",
            SpanKind::Label => "bdi",
            SpanKind::Iri | SpanKind::Qualifier => "code",
        };
        if let Some(link) = link {
            self.raw("<a href=\"").text(link).raw("\">");
        }
        self.raw("<").raw(element).raw(if element == "code" { " dir=\"ltr\"" } else { "" }).title(span.iri.as_deref());
        self.raw(">").text(&span.text).raw("</").raw(element).raw(if link.is_some() { "></a>" } else { ">" });
    }

    fn title(&mut self, iri: Option<&str>) -> &mut Self {
        match iri {
            Some(iri) => self.raw(" title=\"").text(iri).raw("\""),
            None => self,
        }
    }
}
