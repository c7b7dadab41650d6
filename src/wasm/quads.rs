//! Reads RDF arguments from JavaScript, and writes quads for it. All other bindings share these.

use js_sys::{Array, Function, Uint8Array};
use wasm_bindgen::prelude::*;

use super::convert::{field, object};
use super::packed::{Packer, Unpacked};
use super::text::text_from_js;
use crate::rdf::{
    Document, Format, Prefixes, Quad, ReadOptions, Term, Terms, Warning, Warnings, decode, detect_format,
    parse_pair_with, parse_with, with_remedy,
};
use crate::{Error, Result, Side};

/// Reads what JavaScript's `packRdf` made of an `Rdf` argument, and tells its `onWarning` of any imperfect terms.
pub fn read_rdf(terms: &mut Terms, input: &JsValue) -> Result<Document> {
    let mut warnings = warnings_for(input);
    let document = read_rdf_with(terms, input, &mut warnings)?;
    send_warnings(input, &warnings.take()).map(|()| document)
}

/// Like [`read_rdf`], but leaves it to the caller to send the `warnings`.
pub fn read_rdf_with(terms: &mut Terms, input: &JsValue, warnings: &mut Warnings) -> Result<Document> {
    match Text::of(input)? {
        Some(text) => parse_with(terms, &text.text, text.options(), warnings),
        None => read_quads(terms, input, warnings),
    }
}

/// Lenient if the `Rdf` argument came with an `onWarning`, and strict if not.
pub fn warnings_for(input: &JsValue) -> Warnings {
    if field(input, "warn").is_function() { Warnings::lenient() } else { Warnings::strict() }
}

/// Calls the `onWarning` of an `Rdf` argument. If that throws, this fails, and JavaScript throws the same again.
///
/// The function may call into wasm, so nothing that another call can reach may be borrowed meanwhile.
pub fn send_warnings(input: &JsValue, warnings: &[Warning]) -> Result<()> {
    let warn: Function = field(input, "warn").unchecked_into();
    for warning in warnings {
        if !warn.call1(&JsValue::UNDEFINED, &warning_to_js(warning)).is_ok_and(|went_on| went_on.is_truthy()) {
            return Err(Error::invalid("onWarning has thrown"));
        }
    }
    Ok(())
}

/// A warning without its side, which JavaScript knows.
pub fn warning_to_js(warning: &Warning) -> JsValue {
    let location = warning.location.map(|at| object(&[("line", at.line.into()), ("column", at.column.into())]));
    object(&[("message", warning.message.as_str().into()), ("location", location.into())])
}

/// Reads the two arguments of a diff. Quads that both have may be left out.
pub fn read_rdf_pair(terms: &mut Terms, before: &JsValue, after: &JsValue) -> Result<[Document; 2]> {
    let mut warnings = warnings_for(before);
    if [before, after].iter().all(|input| !field(input, "data").is_undefined())
        && warnings.is_lenient() == warnings_for(after).is_lenient()
        && let (Ok(Some(older)), Ok(Some(newer))) = (Text::of(before), Text::of(after))
    {
        let versions = [(&*older.text, older.options()), (&*newer.text, newer.options())];
        let documents = parse_pair_with(terms, versions, &mut warnings)?;
        let found = warnings.take();
        let (in_before, in_after) = found.split_at(found.partition_point(|it| it.side == Some(Side::Before)));
        return send_warnings(before, in_before).and_then(|()| send_warnings(after, in_after)).map(|()| documents);
    }
    let mut read = |input, side| read_rdf(terms, input).map_err(|error| error.with_side(side));
    Ok([read(before, Side::Before)?, read(after, Side::After)?])
}

/// The syntax of an `Rdf` argument that is text or bytes.
pub fn format_of(input: &JsValue) -> Result<Format> {
    let text = Text::of(input)?.ok_or_else(|| Error::invalid("quads have no format; give text or bytes"))?;
    Ok(text.format.unwrap_or_else(|| detect_format(&text.text)))
}

/// An `Rdf` argument that is text or bytes.
pub struct Text {
    pub text: String,
    format: Option<Format>,
    base_iri: Option<String>,
    contexts: Vec<(String, String)>,
}

impl Text {
    pub fn of(input: &JsValue) -> Result<Option<Self>> {
        let data = field(input, "data");
        if data.is_undefined() {
            return Ok(None);
        }
        let text = match data.dyn_ref() {
            Some(text) => text_from_js(text)?,
            None => decode(&data.unchecked_ref::<Uint8Array>().to_vec())?.into_owned(),
        };
        Self::with_options_of(input, text).map(Some)
    }

    pub fn with_options_of(input: &JsValue, text: String) -> Result<Self> {
        let (base_iri, format) = (string_option(input, "baseIri")?, format_option(input)?);
        Ok(Self { text, format, base_iri, contexts: declarations_from_js(&field(input, "contexts")) })
    }

    pub fn options(&self) -> ReadOptions<'_> {
        ReadOptions { format: self.format, base_iri: self.base_iri.as_deref(), contexts: &self.contexts }
    }
}

/// No parser has seen RDF/JS quads, so they are checked here.
fn read_quads(terms: &mut Terms, packed: &JsValue, warnings: &mut Warnings) -> Result<Document> {
    let unpacked = Unpacked::new(terms, packed)?;
    let is_own = |term: Term<'_>| {
        let is_own: Function = field(packed, "isOwn").unchecked_into();
        is_own.call1(&JsValue::UNDEFINED, &term.checked_part().into()).is_ok_and(|answer| answer.is_truthy())
    };
    // A datatype has an entry of its own.
    let is_typed = |term: &Term<'_>| matches!(term, Term::Literal(literal) if literal.language.is_none());
    for term in unpacked.ids().iter().map(|&id| terms.get(id)).filter(|term| !is_typed(term)) {
        if let Some(message) = term.imperfection().filter(|_| warnings.is_lenient() || !is_own(term)) {
            report_argument(message, warnings)?;
        }
    }
    let quads = unpacked.quads("quads")?;
    quads.iter().try_for_each(|quad| quad.check(terms))?;
    Ok(Document { quads: quads.into_iter().collect(), prefixes: Prefixes::new() })
}

/// Notes an imperfect term that came as an argument and not in a text, or fails if `warnings` are strict.
pub fn report_argument(message: String, warnings: &mut Warnings) -> Result<()> {
    if warnings.is_lenient() { warnings.report(message, None) } else { Err(Error::invalid(with_remedy(&message))) }
}

/// Quads for JavaScript's `unpackQuads`.
pub fn quads_to_js(terms: &Terms, quads: impl IntoIterator<Item = Quad>) -> Result<JsValue> {
    let mut packer = Packer::new(terms);
    let quads = packer.quads(quads);
    packer.finish(&[("quads", quads)])
}

/// Prefixes as one array: a name, its namespace, the next name, and so on.
pub fn prefixes_to_js(prefixes: &Prefixes) -> JsValue {
    prefixes.iter().flat_map(<[&str; 2]>::from).map(JsValue::from_str).collect::<Array>().into()
}

/// The names and namespaces in an array such as [`prefixes_to_js`] makes.
pub fn declarations_from_js(array: &JsValue) -> Vec<(String, String)> {
    let mut strings = array.dyn_ref::<Array>().into_iter().flat_map(Array::iter).filter_map(|item| item.as_string());
    std::iter::from_fn(|| strings.next().zip(strings.next())).collect()
}

/// The option `name`, which must be a string if it is given.
pub fn string_option(options: &JsValue, name: &str) -> Result<Option<String>> {
    let value = field(options, name);
    match value.as_string() {
        None if !value.is_undefined() && !value.is_null() => Err(Error::invalid(format!("{name} must be a string"))),
        string => Ok(string),
    }
}

pub fn format_option(options: &JsValue) -> Result<Option<Format>> {
    string_option(options, "format")?.map(|name| name.parse()).transpose()
}
