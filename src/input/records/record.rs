//! One record, and the fields that paths such as `messages.0.content` name in it.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::{Contents, CsvRow, Header, Holding, JsonNode, position};
use crate::input::{Document, Fault, Verbatim};

/// One entry of a data set.
pub enum Record {
    Row(CsvRow),
    Json(JsonRecord),
    /// A line among JSON Lines that is no JSON. It is a field with no name, or has a fault if it
    /// set out to be JSON.
    Stray(Verbatim, Option<Fault>),
}

/// The name of each of an object's members, and the bytes of the document that hold its value.
pub(super) type Members = Vec<(String, Range<usize>)>;

/// A JSON value that keeps its document alive.
pub struct JsonRecord {
    pub(super) document: Arc<Document>,
    /// The bytes of the document that hold the value.
    pub(super) range: Range<usize>,
    /// Its own members, if it is an object. `Collection::next` fills them in.
    pub(super) members: Members,
    /// The members of the objects around it that hold no puzzle. They may state a title or a rule.
    pub(super) outer: Option<Arc<Members>>,
    /// Its name in a collection, as `easy` is in `{"easy": ..., "hard": ...}`.
    pub(super) key: Option<Arc<str>>,
    /// How many collections are around it.
    pub(super) depth: usize,
    /// Whether it is an item of a list or a line among others, and so is likely to be a record.
    pub(super) is_one_of_many: bool,
}

impl JsonRecord {
    pub(super) fn new(document: Arc<Document>, range: Range<usize>, is_one_of_many: bool) -> Self {
        let members = Vec::new();
        Self { document, range, members, outer: None, key: None, depth: 0, is_one_of_many }
    }

    pub(super) fn node(&self) -> JsonNode<'_> {
        self.at(&self.range)
    }

    /// The value at a `range` that [`JsonNode::range`] gave.
    pub(super) fn at(&self, range: &Range<usize>) -> JsonNode<'_> {
        JsonNode { document: &self.document, text: &self.document.text[range.clone()] }
    }

    pub(super) fn find(&self, path: &str) -> Option<JsonNode<'_>> {
        find_among(&self.members, |range| self.at(range), path)
    }
}

/// The value at `path`. A name may itself have dots in it.
fn find_among<'a, T>(
    members: &[(String, T)],
    node_of: impl Fn(&T) -> JsonNode<'a>,
    path: &str,
) -> Option<JsonNode<'a>> {
    if let Some(value) = value_named(members, path) {
        return Some(node_of(value));
    }
    for (dot, _) in path.match_indices('.') {
        if let Some(outer) = value_named(members, &path[..dot])
            && let Some(inner) = find(node_of(outer), &path[dot + 1..])
        {
            return Some(inner);
        }
    }
    None
}

fn value_named<'a, T>(members: &'a [(String, T)], name: &str) -> Option<&'a T> {
    let place = position(members.iter().map(|(name, _)| name.as_str()), name)?;
    let (_, value) = &members[place];
    Some(value)
}

pub(super) fn find<'a>(node: JsonNode<'a>, path: &str) -> Option<JsonNode<'a>> {
    let members = node.members().or_else(|| node.numbered_items())?;
    find_among(&members, |&node| node, path)
}

/// One value of a record.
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
        match self {
            Self::Text(_, text) => text.trim().is_empty(),
            Self::Json(node) if node.raw() == "null" => true,
            Self::Json(node) => node.raw().chars().all(|c| "[]{}\" \t\n".contains(c)),
        }
    }

    /// Whether this is like `0.5`, `"12"` or `True`, and so a score and no answer.
    pub(super) fn is_number_or_flag(&self) -> bool {
        let text = match self {
            Self::Text(_, text) => Cow::Borrowed(text.as_ref()),
            Self::Json(node) => node.scalar().unwrap_or(node.raw().into()),
        };
        text.parse::<f64>().is_ok() || text.to_lowercase().parse::<bool>().is_ok()
    }

    pub(super) fn holding<C: Contents>(&self, contents: &C) -> Holding {
        if self.is_empty() { Holding::Empty } else { contents.holding(self) }
    }

    pub fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault::new(self.line(), cause)
    }
}

impl Record {
    pub fn line(&self) -> usize {
        match self {
            Self::Row(row) => row.line,
            Self::Json(value) => value.node().line(),
            Self::Stray(stray, _) => stray.line.number,
        }
    }

    /// The field at `path`. The empty path gives the whole of a JSON value or a stray line.
    pub fn field(&self, path: &str) -> Option<Field<'_>> {
        match self {
            Self::Row(row) => row.get(path).map(|text| Field::Text(row.line, text)),
            Self::Json(value) if path.is_empty() => Some(Field::Json(value.node())),
            Self::Json(value) => value.find(path).map(Field::Json),
            Self::Stray(..) if !path.is_empty() => None,
            Self::Stray(stray, _) => Some(Field::Text(stray.line.number, stray.text().into())),
        }
    }

    /// Whether one of its columns or members has exactly this name.
    pub fn has_name(&self, name: &str) -> bool {
        match self {
            Self::Row(row) => row.header.names.iter().any(|own| own == name),
            Self::Json(value) => value.members.iter().any(|(own, _)| own == name),
            Self::Stray(..) => false,
        }
    }

    /// Fails if the record is so damaged that none of its fields can be read.
    pub(super) fn fault(&self) -> Result<(), Fault> {
        match self {
            Self::Row(CsvRow { fault: Some(fault), .. }) | Self::Stray(_, Some(fault)) => {
                Err(fault.clone())
            }
            _ => Ok(()),
        }
    }

    /// Whether this is a row or an object. Any other record is *bare*, as `"53..7..."` is in a
    /// list.
    pub(super) fn has_fields(&self) -> bool {
        match self {
            Self::Row(_) => true,
            Self::Json(value) => value.node().is_object(),
            Self::Stray(..) => false,
        }
    }

    pub fn header(&self) -> Option<&Arc<Header>> {
        if let Self::Row(row) = self { Some(&row.header) } else { None }
    }

    /// Its name in a collection, if it has one.
    pub fn key(&self) -> Option<&str> {
        if let Self::Json(value) = self { value.key.as_deref() } else { None }
    }
}

/// Whether `path` is `name` or lies inside it. `task` leads to `task.grid`, but not to `tasks`.
fn leads_to(name: &str, path: &str) -> bool {
    let is_whole = matches!(path.as_bytes().get(name.len()), None | Some(b'.'));
    is_whole && path.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name))
}

/// The other fields around a puzzle's. They may give it a title, or state its rules.
#[derive(Clone, Copy)]
pub struct Beside<'a> {
    pub(super) record: &'a Record,
    pub(super) path: &'a str,
}

impl Beside<'_> {
    pub fn get(&self, name: &str) -> Option<Field<'_>> {
        self.record.field(name)
    }

    /// Visits the fields from the outermost to the nearest.
    pub fn visit_fields(&self, mut visit: impl FnMut(&str, &Field)) {
        match self.record {
            Record::Row(row) => {
                for (column, name) in row.header.names.iter().enumerate() {
                    if !leads_to(name, self.path) {
                        visit(name, &Field::Text(row.line, row.values.get(column)));
                    }
                }
            }
            Record::Json(value) => self.for_each_member(value, visit),
            Record::Stray(..) => {}
        }
    }

    fn for_each_member(&self, value: &JsonRecord, mut visit: impl FnMut(&str, &Field)) {
        let path = self.path;
        let outer = value.outer.as_deref().map(Vec::as_slice).unwrap_or_default();
        // With the empty path, the record's own members are the puzzle itself.
        let own = if path.is_empty() { &[] } else { value.members.as_slice() };
        for (name, range) in outer.iter().chain(own) {
            if !leads_to(name, path) {
                visit(name, &Field::Json(value.at(range)));
            }
        }
        // For the path `task.grid`, these are the other members of `task`.
        for (dot, _) in path.match_indices('.') {
            let Some(members) = value.find(&path[..dot]).and_then(JsonNode::members) else {
                continue;
            };
            for (name, node) in members {
                if !leads_to(&name, &path[dot + 1..]) {
                    visit(&name, &Field::Json(node));
                }
            }
        }
    }
}
