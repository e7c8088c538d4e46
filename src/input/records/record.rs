//! One record, and the fields that paths such as `messages.0.content` name in it.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::node::{JsonNode, member};
use super::table::Row;
use crate::input::{Document, Fault, Line, excerpt};

pub enum Record {
    Row(Row),
    Object(Value),
    /// A line among JSON Lines that is no JSON object. It is a field with no name.
    Stray(Line),
}

/// The name and the place of each of an object's members.
pub(super) type Members = Vec<(String, Range<usize>)>;

/// A JSON value that keeps its document alive.
pub struct Value {
    pub(super) document: Arc<Document>,
    pub(super) range: Range<usize>,
    /// Its own members, if it is an object.
    pub(super) members: Members,
    /// The members of the objects around it that hold no puzzle, and so may be about all of them.
    pub(super) outer: Option<Arc<Members>>,
}

impl Value {
    pub(super) fn new(
        document: Arc<Document>,
        range: Range<usize>,
        outer: Option<Arc<Members>>,
    ) -> Self {
        let members = JsonNode::at(&document, range.clone()).members().unwrap_or_default();
        let members = members.into_iter().map(|(name, value)| (name, value.range())).collect();
        Self { document, range, members, outer }
    }

    pub(super) fn node(&self) -> JsonNode<'_> {
        self.at(&self.range)
    }

    pub(super) fn at(&self, range: &Range<usize>) -> JsonNode<'_> {
        JsonNode::at(&self.document, range.clone())
    }

    /// The value at `path`. A name may itself have dots in it.
    pub(super) fn find(&self, path: &str) -> Option<JsonNode<'_>> {
        let own = |name: &str| {
            self.members.iter().find(|member| member.0 == name).map(|member| self.at(&member.1))
        };
        own(path).or_else(|| {
            path.match_indices('.').find_map(|(dot, _)| find(own(&path[..dot])?, &path[dot + 1..]))
        })
    }
}

pub(super) fn find<'a>(node: JsonNode<'a>, path: &str) -> Option<JsonNode<'a>> {
    if let Some(items) = node.items() {
        let (index, rest) =
            path.split_once('.').map_or((path, None), |(index, rest)| (index, Some(rest)));
        let item = *items.get(index.parse::<usize>().ok()?)?;
        return rest.map_or(Some(item), |rest| find(item, rest));
    }
    let members = node.members()?;
    member(&members, path).or_else(|| {
        path.match_indices('.')
            .find_map(|(dot, _)| find(member(&members, &path[..dot])?, &path[dot + 1..]))
    })
}

pub enum Field<'a> {
    /// A column, with the line that it starts on.
    Text(usize, Cow<'a, str>),
    Json(JsonNode<'a>),
}

impl<'a> Field<'a> {
    pub fn line(&self) -> usize {
        match self {
            Self::Text(line, _) => *line,
            Self::Json(node) => node.line(),
        }
    }

    /// The text, unless this is a list, an object or a truth value. `null` is empty.
    pub fn text(&self) -> Option<Cow<'_, str>> {
        match self {
            Self::Text(_, text) => Some(Cow::Borrowed(text)),
            Self::Json(node) => node.scalar(),
        }
    }

    pub fn node(&self) -> Option<JsonNode<'a>> {
        if let Self::Json(node) = self { Some(*node) } else { None }
    }

    pub fn is_empty(&self) -> bool {
        match self.text() {
            Some(text) => text.trim().is_empty(),
            None => {
                self.node().is_some_and(|node| node.raw().chars().all(|c| "[]{} \t\n".contains(c)))
            }
        }
    }

    pub fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault::new(self.line(), cause)
    }
}

impl Record {
    pub fn line(&self) -> usize {
        match self {
            Self::Row(row) => row.line,
            Self::Object(value) => value.node().line(),
            Self::Stray(line) => line.number,
        }
    }

    /// The empty path is the whole record.
    pub fn field(&self, path: &str) -> Option<Field<'_>> {
        match self {
            Self::Row(row) => row.field(path),
            Self::Object(value) if path.is_empty() => Some(Field::Json(value.node())),
            Self::Object(value) => value.find(path).map(Field::Json),
            Self::Stray(line) => {
                path.is_empty().then(|| Field::Text(line.number, line.text.as_str().into()))
            }
        }
    }

    /// The names of its columns or members.
    pub fn names(&self) -> Vec<&str> {
        match self {
            Self::Row(row) => row.header.names.iter().map(String::as_str).collect(),
            Self::Object(value) => value.members.iter().map(|member| member.0.as_str()).collect(),
            Self::Stray(_) => Vec::new(),
        }
    }
}

/// The other fields around the one that is read. They may give it a title, or state its rules.
#[derive(Clone, Copy)]
pub struct Beside<'a> {
    pub(super) record: &'a Record,
    pub(super) path: &'a str,
}

impl Beside<'_> {
    /// Visits the fields from the outermost to the nearest.
    pub fn for_each(&self, mut visit: impl FnMut(&str, &Field)) {
        match self.record {
            Record::Row(row) => {
                for (column, name) in
                    row.header.names.iter().enumerate().filter(|(_, name)| *name != self.path)
                {
                    visit(name, &Field::Text(row.line, row.column(column).into()));
                }
            }
            Record::Object(value) => {
                let own = value.members.iter().filter(|_| !self.path.is_empty());
                for (name, range) in value.outer.iter().flat_map(|outer| outer.iter()).chain(own) {
                    if !leads_to(name, self.path) {
                        visit(name, &Field::Json(value.at(range)));
                    }
                }
                for (dot, _) in self.path.match_indices('.') {
                    for (name, node) in value
                        .find(&self.path[..dot])
                        .and_then(JsonNode::members)
                        .unwrap_or_default()
                    {
                        if !leads_to(&name, &self.path[dot + 1..]) {
                            visit(&name, &Field::Json(node));
                        }
                    }
                }
            }
            Record::Stray(_) => {}
        }
    }

    /// The field that is read, as messages name it.
    pub fn name(&self) -> String {
        if self.path.is_empty() { "this".into() } else { format!("'{}'", excerpt(self.path)) }
    }

    pub fn has(&self, name: &str) -> bool {
        self.record.field(name).is_some()
    }

    /// The text of the record's own field `name`.
    pub fn text(&self, name: &str) -> Option<String> {
        self.record.field(name)?.text().filter(|text| !text.is_empty()).map(Cow::into_owned)
    }

    /// What satpuzzle has said of the puzzle, if it wrote this record.
    pub fn status(&self) -> Option<String> {
        self.text(if self.path.starts_with("sat_") { "sat_status" } else { "status" })
    }
}

fn leads_to(name: &str, path: &str) -> bool {
    path.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}
