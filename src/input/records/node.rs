//! A JSON value that knows its line, and is taken apart only as far as it is looked into.

use std::borrow::Cow;
use std::ops::Range;

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::input::{Document, Fault, printable};

#[derive(Clone, Copy)]
pub struct JsonNode<'a> {
    pub(super) document: &'a Document,
    /// Valid JSON, which is a slice of the document's text.
    pub(super) text: &'a str,
}

impl<'a> JsonNode<'a> {
    pub fn parse(document: &'a Document) -> Result<Self, Fault> {
        let value: &RawValue = serde_json::from_str(&document.text)
            .map_err(|error| not_json(document.line_of_row(error.line()), &error))?;
        Ok(Self { document, text: value.get() })
    }

    /// The bytes of the document that hold this value.
    pub(super) fn range(self) -> Range<usize> {
        let start = self.text.as_ptr().addr() - self.document.text.as_ptr().addr();
        start..start + self.text.len()
    }

    /// The value as the file spells it.
    pub fn raw(self) -> &'a str {
        self.text
    }

    pub fn is_object(self) -> bool {
        self.text.starts_with('{')
    }

    pub fn is_array(self) -> bool {
        self.text.starts_with('[')
    }

    /// Whether this is a list whose first item is an object.
    pub fn holds_objects(self) -> bool {
        self.text.strip_prefix('[').is_some_and(|items| items.trim_start().starts_with('{'))
    }

    pub fn line(self) -> usize {
        self.document.line_at(self.range().start)
    }

    pub fn fault(self, cause: impl Into<String>) -> Fault {
        Fault::new(self.line(), cause)
    }

    /// The value as a `T`, if it is one.
    pub fn get<T: Deserialize<'a>>(self) -> Option<T> {
        serde_json::from_str(self.text).ok()
    }

    pub fn items(self) -> Option<Vec<Self>> {
        if !self.is_array() {
            return None;
        }
        let items: Vec<&RawValue> = self.get()?;
        Some(items.into_iter().map(|item| Self { text: item.get(), ..self }).collect())
    }

    /// A list's items, each with the name that it has in a path.
    pub fn numbered_items(self) -> Option<Vec<(String, Self)>> {
        let items = self.items()?.into_iter().enumerate();
        Some(items.map(|(index, item)| (index.to_string(), item)).collect())
    }

    /// An object's members in the order of the file, even those that share a name.
    pub fn members(self) -> Option<Vec<(String, Self)>> {
        if !self.is_object() {
            return None;
        }
        let mut parser = serde_json::Deserializer::from_str(self.text);
        parser.deserialize_map(MembersOf(self)).ok()
    }

    /// A string, a number or `null` as the text that it would be in a plain grid.
    pub fn scalar(self) -> Option<Cow<'a, str>> {
        match self.text.as_bytes()[0] {
            b'"' if !self.text.contains('\\') => Some(self.text[1..self.text.len() - 1].into()),
            b'"' => self.get().map(|text: Lossy| text.repaired().into()),
            b'n' => Some("".into()),
            b'-' | b'0'..=b'9' => Some(self.text.into()),
            _ => None,
        }
    }

    /// Whether the value says nothing: `null`, `false`, 0, or something empty.
    pub fn is_empty(self) -> bool {
        let inside = self.text.trim_matches(|c: char| "[]{}\"".contains(c) || c.is_whitespace());
        ["", "null", "false", "0"].contains(&inside)
    }
}

pub(super) fn not_json(line: usize, error: &serde_json::Error) -> Fault {
    let message = printable(&error.to_string());
    // The parser counts lines from the start of the value, and not of the file.
    let cause = match message.rsplit_once(" at line") {
        Some((cause, _place)) => cause,
        None => &message,
    };
    Fault::new(line, format!("this is not valid JSON: {cause}"))
}

/// The first member called `name`.
pub fn member<'a>(members: &[(String, JsonNode<'a>)], name: &str) -> Option<JsonNode<'a>> {
    members.iter().find(|(key, _)| key == name).map(|&(_, value)| value)
}

/// A serde visitor that lists the members of an object, and leaves their values unparsed.
struct MembersOf<'a>(JsonNode<'a>);

impl<'a> Visitor<'a> for MembersOf<'a> {
    type Value = Vec<(String, JsonNode<'a>)>;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut members = Vec::new();
        while let Some((name, value)) = map.next_entry::<Lossy, &RawValue>()? {
            members.push((name.repaired(), JsonNode { text: value.get(), ..self.0 }));
        }
        Ok(members)
    }
}

/// A string that may have half an emoji in it, as a reply does that was cut off.
#[derive(Deserialize)]
struct Lossy<'a>(#[serde(borrow)] Cow<'a, [u8]>);

impl Lossy<'_> {
    fn repaired(self) -> String {
        let text = String::from_utf8(self.0.into_owned());
        text.unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into())
    }
}
