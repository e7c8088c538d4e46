//! One record, and the fields that paths such as `messages.0.content` name in it.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::{Contents, CsvRow, Header, Holding, JsonNode, position};
use crate::input::{Document, Fault, Verbatim};

pub enum Record {
    Row(CsvRow),
    Json(JsonRecord),
    /// A line among JSON Lines that is no JSON. It is a field with no name, or has a fault if it
    /// set out to be JSON.
    Stray(Verbatim, Option<Fault>),
}

/// The name and the place of each of an object's members.
pub(super) type Members = Vec<(String, Range<usize>)>;

/// A JSON value that keeps its document alive.
pub struct JsonRecord {
    pub(super) document: Arc<Document>,
    pub(super) range: Range<usize>,
    /// Its own members, if it is an object. They are filled in when it is looked at.
    pub(super) members: Members,
    /// The members of the objects around it that hold no puzzle, and so may be about all of them.
    pub(super) outer: Option<Arc<Members>>,
    /// The name that told it from others in a collection.
    pub(super) key: Option<Arc<str>>,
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
    node: impl Fn(&T) -> JsonNode<'a>,
    path: &str,
) -> Option<JsonNode<'a>> {
    let names = members.iter().map(|member| &*member.0);
    let own = |name: &str| position(names.clone(), name).map(|place| node(&members[place].1));
    let inside = |(dot, _)| find(own(&path[..dot])?, &path[dot + 1..]);
    own(path).or_else(|| path.match_indices('.').find_map(inside))
}

pub(super) fn find<'a>(node: JsonNode<'a>, path: &str) -> Option<JsonNode<'a>> {
    find_among(&node.members().or_else(|| node.numbered_items())?, |&node| node, path)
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
        match self {
            Self::Text(_, text) => text.trim().is_empty(),
            Self::Json(node) if node.raw() == "null" => true,
            Self::Json(node) => node.raw().chars().all(|c| "[]{}\" \t\n".contains(c)),
        }
    }

    pub(super) fn is_number_or_flag(&self) -> bool {
        let text = self.text().or(self.node().map(|node| node.raw().into())).unwrap_or_default();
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

    /// The empty path is the whole record.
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
            Self::Json(value) => value.members.iter().any(|member| member.0 == name),
            Self::Stray(..) => false,
        }
    }

    /// Why no field of it can be read.
    pub(super) fn fault(&self) -> Result<(), Fault> {
        let (Self::Row(CsvRow { fault, .. }) | Self::Stray(_, fault)) = self else {
            return Ok(());
        };
        fault.clone().map_or(Ok(()), Err)
    }

    /// If not, it is bare: an item of a collection, which holds nothing but puzzles.
    pub(super) fn has_fields(&self) -> bool {
        matches!(self, Self::Row(_)) || matches!(self, Self::Json(json) if json.node().is_object())
    }

    pub fn header(&self) -> Option<&Arc<Header>> {
        if let Self::Row(row) = self { Some(&row.header) } else { None }
    }

    /// The name that it stood under, among others.
    pub fn key(&self) -> Option<&str> {
        if let Self::Json(value) = self { value.key.as_deref() } else { None }
    }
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
    pub fn for_each(&self, mut visit: impl FnMut(&str, &Field)) {
        let path = self.path;
        let leads_to = |name: &str, path: &str| {
            let is_whole = matches!(path.as_bytes().get(name.len()), None | Some(b'.'));
            is_whole && path.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name))
        };
        match self.record {
            Record::Row(row) => {
                let columns = row.header.names.iter().enumerate();
                for (column, name) in columns.filter(|(_, name)| !leads_to(name, path)) {
                    visit(name, &Field::Text(row.line, row.values.get(column)));
                }
            }
            Record::Json(value) => {
                let own = value.members.iter().filter(|_| !path.is_empty());
                let members = value.outer.iter().flat_map(|outer| outer.iter()).chain(own);
                for (name, range) in members.filter(|member| !leads_to(&member.0, path)) {
                    visit(name, &Field::Json(value.at(range)));
                }
                for (dot, _) in path.match_indices('.') {
                    let members = value.find(&path[..dot]).and_then(JsonNode::members);
                    let is_beside = |(name, _): &&(String, _)| !leads_to(name, &path[dot + 1..]);
                    for (name, node) in members.iter().flatten().filter(is_beside) {
                        visit(name, &Field::Json(*node));
                    }
                }
            }
            Record::Stray(..) => {}
        }
    }
}
