//! Tells a record from a collection of puzzles or of records, and takes collections apart.
//!
//! A list of puzzles is a collection, and so is an object that has such a list or several puzzles,
//! unless it has a puzzle of its own under a usual name.

use std::ops::Range;
use std::sync::Arc;

use super::choose::{Selector, listed};
use super::conversation::{last_word, turns};
use super::names::Role;
use super::node::JsonNode;
use super::record::{Field, JsonRecord, Members, find};
use super::{Contents, DEEPEST, Holding, SAMPLE};
use crate::input::{Document, Fault};

/// A part of a document that has yet to be looked at.
#[derive(Clone, Default)]
struct Part {
    range: Range<usize>,
    outer: Option<Arc<Members>>,
    key: Option<Arc<str>>,
    depth: usize,
    /// Whether it is an item of a list or a line among others, and so is likely to be a record.
    is_one_of_many: bool,
}

#[derive(Default)]
pub struct Collection {
    document: Arc<Document>,
    /// The next is last.
    parts: Vec<Part>,
    /// Once a field that a flag names has been found, what lacks it is a record too.
    has_found_a_named_field: bool,
}

impl Collection {
    pub fn start(&mut self, document: Document, is_one_of_many: bool) {
        self.parts.push(Part {
            range: 0..document.text().len(),
            is_one_of_many,
            ..Part::default()
        });
        self.document = Arc::new(document);
    }

    pub fn is_done(&self) -> bool {
        self.parts.is_empty()
    }

    /// The next record or bare puzzle.
    pub fn next<C: Contents>(
        &mut self,
        judge: Judge<C>,
        notes: &mut Vec<Fault>,
    ) -> Option<JsonRecord> {
        loop {
            let Part { range, outer, key, depth, is_one_of_many } = self.parts.pop()?;
            let node = JsonNode::at(&self.document, range.clone());
            let members = node.members().into_iter().flatten();
            let members = members.map(|(name, value)| (name, value.range())).collect();
            let value = JsonRecord { document: self.document.clone(), range, members, outer, key };
            let has_named = judge.selector.named().any(|path| value.find(path).is_some());
            self.has_found_a_named_field |= has_named;
            let is_record = has_named
                || (self.has_found_a_named_field && is_one_of_many && node.is_object())
                || judge.has_chosen(&value);
            let parts = (!is_record).then(|| judge.parts(node, is_one_of_many, depth));
            let Some(parts) = parts.flatten() else { return Some(value) };

            let is_part = |range: &Range<usize>| {
                parts.binary_search_by_key(&range.start, |part| part.start).is_ok()
            };
            let (inner, others): (Members, Members) =
                value.members.iter().cloned().partition(|member| is_part(&member.1));
            if !(others.is_empty() || judge.selector.appended.is_empty()) {
                let names = listed(others.iter().map(|other| &other.0));
                notes.push(
                    node.fault(format!(
                        "--append leaves out what stands around the records: {names}"
                    )),
                );
            }
            let outer = value.outer.iter().flat_map(|outer| outer.iter().cloned()).chain(others);
            let outer = Some(Arc::new(outer.collect()));
            let is_keyed = |range: &Range<usize>| inner.len() > 1 || value.at(range).is_object();
            for (place, range) in parts.iter().enumerate().rev() {
                let key =
                    inner.get(place).filter(|_| is_keyed(range)).map(|(name, _)| name[..].into());
                self.parts.push(Part {
                    range: range.clone(),
                    outer: outer.clone(),
                    key: key.or(value.key.clone()),
                    depth: depth + 1,
                    is_one_of_many: node.is_array(),
                });
            }
        }
    }
}

/// A value that holds some of what is being read.
#[derive(Clone, Copy)]
struct Holder {
    is_list: bool,
    /// Whether the puzzles stand on their own, and not in records.
    is_bare: bool,
    is_finished: bool,
}

pub struct Judge<'a, C> {
    pub contents: &'a C,
    pub selector: &'a Selector,
    /// The field that earlier records have had.
    pub chosen: Option<&'a str>,
}

impl<C: Contents> Judge<'_, C> {
    /// A short cut for the millions of records that are like the first.
    fn has_chosen(&self, value: &JsonRecord) -> bool {
        let field = self.chosen.and_then(|path| value.find(path));
        field.is_some_and(|field| {
            !field.is_array()
                || self.contents.are_answers()
                || !self.holder(field, 0).is_some_and(|held| held.is_list)
        })
    }

    /// If `node` is a collection, the places of its parts.
    fn parts(
        &self,
        node: JsonNode,
        is_one_of_many: bool,
        depth: usize,
    ) -> Option<Vec<Range<usize>>> {
        let parts = match node.members() {
            Some(members) => self.holders(&members, is_one_of_many, depth).1?,
            None if node.holds_objects() && turns(node).is_none() => node.items()?,
            None if node.is_array() && self.holder(node, depth)?.is_list => node.items()?,
            None => return None,
        };
        (depth <= DEEPEST).then(|| parts.into_iter().map(JsonNode::range).collect())
    }

    fn holder(&self, node: JsonNode, depth: usize) -> Option<Holder> {
        let record = Holder { is_list: false, is_bare: false, is_finished: false };
        if depth > DEEPEST {
            return None;
        }
        if let Some(members) = node.members() {
            let has_named = self.selector.named().any(|path| find(node, path).is_some());
            if has_named || self.contents.is_notation(&members) {
                return Some(record);
            }
            let (first, parts) = self.holders(&members, false, depth);
            return first.map(|first| Holder {
                is_list: parts.is_some(),
                is_bare: parts.is_some() && first.is_bare,
                ..first
            });
        }
        // With a flag, only the records that have its field are looked for.
        let has_records = node.holds_objects() && turns(node).is_none();
        let holding = match has_records || self.selector.named().next().is_some() {
            true => Holding::Several,
            false => last_word(Field::Json(node), self.contents).holding(self.contents),
        };
        if holding == Holding::Several
            && turns(node).is_none()
            && let Some(items) = node.items()
        {
            let first =
                items.into_iter().take(SAMPLE).find_map(|item| self.holder(item, depth + 1))?;
            return Some(Holder { is_list: true, ..first });
        }
        let is_finished = holding == Holding::Finished;
        (holding.is_readable() && self.selector.named().next().is_none()).then_some(Holder {
            is_list: false,
            is_bare: true,
            is_finished,
        })
    }

    /// What the first member that matters holds, and if the object is a collection, its parts.
    fn holders<'a>(
        &self,
        members: &[(String, JsonNode<'a>)],
        is_one_of_many: bool,
        depth: usize,
    ) -> (Option<Holder>, Option<Vec<JsonNode<'a>>>) {
        let (are_answers, is_named) =
            (self.contents.are_answers(), self.selector.named().next().is_some());
        let mut holders: Vec<(JsonNode, bool, Holder)> = Vec::new();
        let mut has_own = self.contents.is_notation(members);
        for &(ref name, value) in members {
            let role = if is_named { Role::Unknown } else { Role::of(name) };
            let (is_usual, is_other_side) = match are_answers {
                true => (role.is_answer(), role.is_puzzle()),
                false => (role.is_puzzle(), role.is_answer()),
            };
            let lost = Holder { is_list: false, is_bare: true, is_finished: false };
            let is_owed = role == if are_answers { Role::Answer } else { Role::Puzzle };
            let Some(held) = self.holder(value, depth + 1).or(is_owed.then_some(lost)) else {
                continue;
            };
            has_own |= !held.is_list
                && (is_usual || (are_answers && is_other_side) || turns(value).is_some());
            if role != Role::Aside && (!is_other_side || (held.is_list && !held.is_bare)) {
                holders.push((value, is_usual, held));
            }
        }
        // A full grid beside other things is most likely a solution under some other name.
        if !are_answers && (is_one_of_many || holders.iter().any(|holder| !holder.2.is_finished)) {
            holders.retain(|(_, is_usual, held)| *is_usual || !held.is_finished);
        }
        let any =
            |test: fn(bool, Holder) -> bool| holders.iter().any(|holder| test(holder.1, holder.2));
        let is_collection = match &holders[..] {
            [] => false,
            _ if has_own && (are_answers || !any(|is_usual, held| is_usual && held.is_list)) => {
                false
            }
            // Answers have to stay in step with their puzzles, and two sets of them are rivals.
            _ if are_answers && is_one_of_many => false,
            [_, _, ..]
                if are_answers
                    && any(|is_usual, held| is_usual || (held.is_bare && !held.is_list)) =>
            {
                false
            }
            _ if any(|_, held| held.is_list && !held.is_bare) => true,
            // Only an object can take the members that `--append` adds.
            _ if !self.selector.appended.is_empty() && any(|_, held| held.is_bare) => false,
            _ if is_named || any(|_, held| held.is_list) => true,
            [one, other, ..] if one.2.is_bare => {
                !self.contents.are_one_puzzle(&Field::Json(one.0), &Field::Json(other.0))
            }
            _ => holders.len() > 1 && (!is_one_of_many || holders.len() == members.len()),
        };
        let parts = is_collection.then(|| holders.iter().map(|holder| holder.0).collect());
        (holders.first().map(|holder| holder.2), parts)
    }
}
