//! Reads solutions in JSON. Members may come in any order, and those that the format does not define are passed over.
//!
//! `sparesults` is not used, because it refuses a member after the results, and a whole answer for one invalid IRI.

use std::borrow::Cow;

use json_event_parser::{JsonEvent, SliceJsonParser};
use oxrdf::{Term, Variable};

use super::terms::{self, Parts, TRIPLE_PARTS};
use crate::store::Solutions;

type Result<T> = std::result::Result<T, String>;

const NOT_RESULTS: &str = "it is JSON, but not SPARQL's";

/// `None` if it is the answer to an `ASK`.
pub fn solutions(body: &str) -> Result<Option<Solutions>> {
    let mut json = Reader(SliceJsonParser::new(body.as_bytes()));
    let (mut head, mut table, mut is_boolean) = (None, None, false);
    json.object(|json, key| match key {
        "head" => json.member("vars", |json| json.variables().map(|variables| head = Some(variables))),
        "results" => json.member("bindings", |json| table.get_or_insert_with(Table::default).read(json)),
        "error" | "exception" => match json.scalar()? {
            Some(JsonEvent::String(message)) if !message.is_empty() => Err(format!("it reports a failure: {message}")),
            None | Some(JsonEvent::Boolean(true)) => Err("it reports a failure".into()),
            _ => Ok(()),
        },
        _ => json.scalar().map(|value| is_boolean |= key == "boolean" && matches!(value, Some(JsonEvent::Boolean(_)))),
    })?;
    // The parser refuses anything but the end here.
    json.next()?;
    match (head, table) {
        (Some(variables), Some(table)) => table.under(variables).map(Some),
        (_, None) if is_boolean => Ok(None),
        _ => Err(NOT_RESULTS.into()),
    }
}

/// Rows whose columns are in the order in which they were first bound, since the head may come last.
#[derive(Default)]
struct Table {
    columns: hashbrown::HashMap<String, usize>,
    rows: Vec<Vec<(usize, Term)>>,
}

impl Table {
    fn read(&mut self, json: &mut Reader<'_>) -> Result<()> {
        json.expect(&JsonEvent::StartArray)?;
        loop {
            let mut row = Vec::with_capacity(self.rows.last().map_or(0, Vec::len));
            match json.next()? {
                JsonEvent::EndArray => return Ok(()),
                JsonEvent::StartObject => json.members(|json, name| {
                    let next = self.columns.len();
                    row.push((*self.columns.entry_ref(name).or_insert(next), json.term(0)?));
                    Ok(())
                })?,
                _ => return Err(NOT_RESULTS.into()),
            }
            self.rows.push(row);
        }
    }

    fn under(self, variables: Vec<Variable>) -> Result<Solutions> {
        let mut places = vec![0; self.columns.len()];
        for (name, column) in self.columns {
            let place = variables.iter().position(|variable| variable.as_str() == name);
            places[column] = place.ok_or_else(|| format!("it binds the variable {name:?}, which its head lacks"))?;
        }
        let in_place = |row: Vec<(usize, Term)>| {
            let mut cells = vec![None; variables.len()];
            row.into_iter().for_each(|(column, term)| cells[places[column]] = Some(term));
            cells
        };
        Ok(Solutions { rows: self.rows.into_iter().map(in_place).collect(), variables })
    }
}

/// Each method reads one value to its end.
struct Reader<'a>(SliceJsonParser<'a>);

impl<'a> Reader<'a> {
    fn next(&mut self) -> Result<JsonEvent<'a>> {
        self.0.parse_next().map_err(|error| error.to_string())
    }

    fn expect(&mut self, event: &JsonEvent<'_>) -> Result<()> {
        if self.next()? == *event { Ok(()) } else { Err(NOT_RESULTS.into()) }
    }

    fn object(&mut self, read: impl FnMut(&mut Self, &str) -> Result<()>) -> Result<()> {
        self.expect(&JsonEvent::StartObject).and_then(|()| self.members(read))
    }

    /// The rest of an object that has been opened.
    fn members(&mut self, mut read: impl FnMut(&mut Self, &str) -> Result<()>) -> Result<()> {
        while let JsonEvent::ObjectKey(key) = self.next()? {
            read(self, &key)?;
        }
        Ok(())
    }

    /// An object of which only the member `name` matters.
    fn member(&mut self, name: &str, mut read: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        self.object(|json, key| if key == name { read(json) } else { json.scalar().map(drop) })
    }

    /// `None` for an object or an array, which is passed over.
    fn scalar(&mut self) -> Result<Option<JsonEvent<'a>>> {
        self.next().and_then(|first| self.scalar_from(first))
    }

    /// [`scalar`](Self::scalar), for a value whose first `event` has been read.
    fn scalar_from(&mut self, mut event: JsonEvent<'a>) -> Result<Option<JsonEvent<'a>>> {
        let mut depth = 0usize;
        loop {
            match event {
                JsonEvent::StartArray | JsonEvent::StartObject => depth += 1,
                JsonEvent::EndArray | JsonEvent::EndObject if depth <= 1 => return Ok(None),
                JsonEvent::EndArray | JsonEvent::EndObject => depth -= 1,
                event if depth == 0 => return Ok(Some(event)),
                _ => {}
            }
            event = self.next()?;
        }
    }

    fn variables(&mut self) -> Result<Vec<Variable>> {
        self.expect(&JsonEvent::StartArray)?;
        let mut variables = Vec::new();
        loop {
            match self.next()? {
                JsonEvent::String(name) => variables.push(Variable::new_unchecked(name)),
                JsonEvent::EndArray => return Ok(variables),
                _ => return Err(NOT_RESULTS.into()),
            }
        }
    }

    /// A term that stands inside `depth` triple terms.
    fn term(&mut self, depth: usize) -> Result<Term> {
        const KEYS: [&str; 5] = ["type", "value", "xml:lang", "datatype", "its:dir"];
        let mut parts: [Option<Cow<'a, str>>; 5] = Default::default();
        let mut triple = None;
        self.object(|json, key| {
            match (KEYS.iter().position(|it| *it == key), json.next()?) {
                (Some(at), JsonEvent::String(text)) => parts[at] = Some(text),
                (_, JsonEvent::StartObject) if key == "value" => triple = Some(json.triple(terms::deeper(depth)?)?),
                (_, event) => drop(json.scalar_from(event)?),
            }
            Ok(())
        })?;
        match (parts.each_ref().map(Option::as_deref), triple) {
            ([Some("triple"), ..], Some(triple)) => Ok(triple),
            ([Some(kind), Some(value), language, datatype, direction], _) => {
                terms::term(Parts { kind, value, language, datatype, direction })
            }
            _ => Err("it has a term without a type or a value".into()),
        }
    }

    /// The rest of a triple term's value, which has been opened.
    fn triple(&mut self, depth: usize) -> Result<Term> {
        let mut parts: [Option<Term>; 3] = Default::default();
        self.members(|json, key| match TRIPLE_PARTS.iter().position(|it| *it == key) {
            Some(at) => json.term(depth).map(|term| parts[at] = Some(term)),
            None => json.scalar().map(drop),
        })?;
        terms::triple(parts)
    }
}
