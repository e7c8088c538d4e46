//! Tells a record from a collection of puzzles or of records, and takes collections apart.

use std::ops::Range;
use std::sync::Arc;

use super::names::Role;
use super::node::{JsonNode, member};
use super::record::{self, Field, Members, Value};
use super::{Contents, Holding};
use crate::input::Document;

/// Real files nest a few levels, and each level is parsed again.
pub const DEEPEST: usize = 16;
/// If none of the first items of a list holds a puzzle, the list is about something else.
const ITEMS_TRIED: usize = 50;

/// How many puzzles a value holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Count {
    None,
    One,
    /// A list of them, even if that has only one.
    List,
}

/// A part of a document that has yet to be looked at.
struct Part {
    range: Range<usize>,
    outer: Option<Arc<Members>>,
    depth: usize,
    /// Whether it is an item of a list or a line among others, and so is expected to be a record.
    is_one_of_many: bool,
}

pub struct Collection {
    document: Arc<Document>,
    /// The next is last.
    parts: Vec<Part>,
}

impl Collection {
    pub fn new(document: Document, is_one_of_many: bool) -> Self {
        let part = Part { range: 0..document.text().len(), outer: None, depth: 0, is_one_of_many };
        Self { document: Arc::new(document), parts: vec![part] }
    }

    pub fn is_done(&self) -> bool {
        self.parts.is_empty()
    }

    /// The next record or bare puzzle. An object that has a field at `path` is a record.
    pub fn next<C: Contents>(&mut self, contents: &C, path: Option<&str>) -> Option<Value> {
        let judge = Judge { contents, path };
        loop {
            let Part { range, outer, depth, is_one_of_many } = self.parts.pop()?;
            let value = Value::new(Arc::clone(&self.document), range, outer);
            if depth > DEEPEST || path.is_some_and(|path| value.find(path).is_some()) {
                return Some(value);
            }
            let Some((inner, others)) = judge.parts(value.node(), is_one_of_many, depth) else {
                return Some(value);
            };
            let outer = match others.is_empty() {
                true => value.outer.clone(),
                false => Some(Arc::new(
                    value
                        .outer
                        .iter()
                        .flat_map(|outer| outer.iter().cloned())
                        .chain(others)
                        .collect(),
                )),
            };
            let is_one_of_many = value.node().is_array();
            let part = |range: Range<usize>| Part {
                range,
                outer: outer.clone(),
                depth: depth + 1,
                is_one_of_many,
            };
            self.parts.extend(inner.into_iter().rev().map(part));
        }
    }
}

/// Whether an object is one turn of a conversation, and if so whether it is the model's.
pub fn is_reply(members: &[(String, JsonNode)]) -> Option<bool> {
    let speaker =
        ["role", "from", "speaker"].iter().find_map(|name| member(members, name)?.scalar())?;
    let is = |names: &str| names.split(' ').any(|name| speaker.eq_ignore_ascii_case(name));
    if is("assistant gpt model bot ai") {
        Some(true)
    } else {
        is("user human system developer tool").then_some(false)
    }
}

struct Judge<'a, C> {
    contents: &'a C,
    path: Option<&'a str>,
}

impl<C: Contents> Judge<'_, C> {
    /// If `node` is a collection, its parts, and those of its members that hold no puzzle.
    fn parts(
        &self,
        node: JsonNode,
        is_one_of_many: bool,
        depth: usize,
    ) -> Option<(Vec<Range<usize>>, Members)> {
        if node.is_array() {
            let is_list = self.count(node, depth) == Count::List
                || node.raw()[1..].trim_start().starts_with('{');
            return is_list.then(|| {
                Some((node.items()?.into_iter().map(JsonNode::range).collect(), Vec::new()))
            })?;
        }
        let members = node.members().filter(|members| !self.contents.is_notation(members))?;
        let counts = self.counts(&members, depth);
        let holders = || members.iter().zip(&counts).filter(|(_, count)| **count != Count::None);
        let is_bare = |((_, value), count): (&(String, JsonNode), &Count)| {
            *count == Count::One && !value.is_object()
        };
        let has_list = counts.contains(&Count::List);
        let are_unnamed = holders()
            .filter(|&holder| is_bare(holder))
            .all(|((name, _), _)| Role::of(name) == Role::Unknown && !self.contents.are_answers());
        let is_collection = (holders().count() > 1 || has_list)
            && are_unnamed
            && (has_list || !is_one_of_many || holders().count() == members.len());
        let others = members.iter().zip(&counts).filter(|(_, count)| **count == Count::None);
        is_collection.then(|| {
            (
                holders().map(|((_, value), _)| value.range()).collect(),
                others.map(|((name, value), _)| (name.clone(), value.range())).collect(),
            )
        })
    }

    /// What each member holds of what is wanted: solutions do not count among puzzles, nor the reverse.
    fn counts(&self, members: &[(String, JsonNode)], depth: usize) -> Vec<Count> {
        let count = |(name, value): &(String, JsonNode)| {
            let (role, are_answers) = (Role::of(name), self.contents.are_answers());
            let is_other_side = if are_answers {
                matches!(role, Role::Puzzle | Role::Question)
            } else {
                role.is_answer()
            };
            let holds_objects = value
                .raw()
                .trim_start_matches(|c: char| c == '[' || c.is_whitespace())
                .starts_with('{');
            if role == Role::Aside
                || role == Role::Candidates
                || (is_other_side && !(holds_objects && value.is_array()))
            {
                return Count::None;
            }
            let is_named = role == if are_answers { Role::Answer } else { Role::Puzzle };
            match self.count(*value, depth + 1) {
                Count::None if is_named && !holds_objects => Count::One,
                // A full grid beside other things is most likely a solution under some other name.
                Count::One
                    if !is_named
                        && !are_answers
                        && !holds_objects
                        && self.contents.holding(&Field::Json(*value)) == Holding::Finished =>
                {
                    Count::None
                }
                count => count,
            }
        };
        members.iter().map(count).collect()
    }

    fn count(&self, node: JsonNode, depth: usize) -> Count {
        if depth > DEEPEST {
            return Count::None;
        }
        if let Some(members) = node.members() {
            if self.contents.is_notation(&members)
                || self.path.is_some_and(|path| record::find(node, path).is_some())
            {
                return Count::One;
            }
            let counts = self.counts(&members, depth);
            let is_record = members
                .iter()
                .zip(&counts)
                .any(|((_, value), count)| *count == Count::One && !value.is_object());
            return if is_record {
                Count::One
            } else {
                counts.into_iter().max().unwrap_or(Count::None)
            };
        }
        let holding = self.contents.holding(&Field::Json(node));
        match node.items() {
            _ if matches!(holding, Holding::Finished | Holding::Unfinished) => Count::One,
            Some(items)
                if items
                    .iter()
                    .take(ITEMS_TRIED)
                    .any(|&item| self.count(item, depth + 1) != Count::None) =>
            {
                let is_conversation =
                    items[0].members().is_some_and(|turn| is_reply(&turn).is_some());
                if is_conversation { Count::One } else { Count::List }
            }
            _ if holding == Holding::Several => Count::List,
            _ => Count::None,
        }
    }
}
