//! Tells a record from a collection of puzzles or of records, and takes collections apart.
//!
//! A list of puzzles is a collection, and so is an object that has such a list or several puzzles,
//! unless it has a puzzle of its own under a usual name.

use std::sync::Arc;

use super::choose::{Choice, listed};
use super::conversation::{holds_records, last_word, turns};
use super::record::{Field, JsonRecord, Members, Record, find};
use super::{Contents, DEEPEST, Holding, JsonNode, Role, SAMPLE, json::JsonValues};
use crate::input::{Fault, Lines};

const BY_COLUMNS: &str = "this table is stored by columns, and its rows are not read; store it as a \
    list of records, as pandas does with to_json(orient='records')";

pub struct Collection {
    values: JsonValues,
    /// The parts of a document that have yet to be looked at. The next is last.
    parts: Vec<JsonRecord>,
    /// Once a field that a flag names has been found, what lacks it is a record too.
    has_found_a_named_field: bool,
}

impl Collection {
    pub fn new(values: JsonValues) -> Self {
        Self { values, parts: Vec::new(), has_found_a_named_field: false }
    }

    pub fn is_ready(&mut self, lines: &mut Lines) -> bool {
        !self.parts.is_empty() || self.values.is_ready(lines)
    }

    /// The next record or bare puzzle.
    pub fn next<C: Contents>(
        &mut self,
        lines: &mut Lines,
        choice: &Choice<C>,
        notes: &mut Vec<Fault>,
    ) -> Option<Result<Record, Fault>> {
        loop {
            let part = self.parts.pop().map(|part| Ok(Record::Json(part)));
            let next = part.or_else(|| self.values.next(lines));
            let Some(Ok(Record::Json(mut value))) = next else { return next };
            let members = value.node().members().into_iter().flatten();
            value.members = members.map(|(name, member)| (name, member.range())).collect();
            let node = value.node();
            if choice.needs_rows() && choice.is_by_columns(&value) {
                return Some(Err(node.fault(BY_COLUMNS)));
            }
            let has_named = choice.selector.named().any(|path| value.find(path).is_some());
            self.has_found_a_named_field |= has_named;
            let is_record = has_named
                || (self.has_found_a_named_field && value.is_one_of_many && node.is_object())
                || choice.has_chosen(&value);
            let parts = if is_record { None } else { choice.parts(&value) };
            let Some(parts) = parts else { return Some(Ok(Record::Json(value))) };

            let is_part = |start| parts.binary_search_by_key(&start, |part| part.range().start);
            let (inner, others): (Members, Members) =
                value.members.iter().cloned().partition(|member| is_part(member.1.start).is_ok());
            if !others.is_empty() && !choice.selector.appended.is_empty() {
                let names = listed(others.iter().map(|other| &other.0));
                let note = format!("--append leaves out what stands around the records: {names}");
                notes.push(node.fault(note));
            }
            let outer = value.outer.iter().flat_map(|outer| outer.iter().cloned()).chain(others);
            let (outer, depth) = (Some(Arc::new(outer.collect())), value.depth + 1);
            for (place, part) in parts.iter().enumerate().rev() {
                let named = inner.get(place).filter(|_| inner.len() > 1 || part.is_object());
                let key = named.map(|(name, _)| name[..].into()).or(value.key.clone());
                let part = JsonRecord::new(value.document.clone(), part.range(), node.is_array());
                self.parts.push(JsonRecord { outer: outer.clone(), key, depth, ..part });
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
    /// Whether it is a member with a usual name for what is being read.
    is_usual: bool,
}

const BARE: Holder = Holder { is_list: false, is_bare: true, is_finished: false, is_usual: false };

type JsonParts<'a> = Vec<JsonNode<'a>>;

impl<C: Contents> Choice<C> {
    /// A short cut for the millions of records that are like the first.
    fn has_chosen(&self, value: &JsonRecord) -> bool {
        let field = self.path.as_ref().and_then(|path| value.find(path));
        let is_list = |field| self.holder(field, 0).is_some_and(|held| held.is_list);
        field.is_some_and(|it| self.contents.are_answers() || !(it.is_array() && is_list(it)))
    }

    /// Whether the flags take fields from one row, or add to one. A path such as `puzzle.0` names
    /// its row itself.
    fn needs_rows(&self) -> bool {
        let selector = &self.selector;
        let names_its_rows =
            selector.field.is_some() && selector.named().all(|it| it.contains('.'));
        !selector.appended.is_empty() || (selector.names_a_field() && !names_its_rows)
    }

    /// Whether `value` is like `{"id": {"0": 7, "1": 8}, "puzzle": {"0": "1..", "1": "2.."}}`.
    fn is_by_columns(&self, value: &JsonRecord) -> bool {
        let mut columns = Vec::new();
        for (name, range) in &value.members {
            let Some(cells) = value.at(range).members() else { return false };
            columns.push((name, cells));
        }
        let Some((_, first)) = columns.first() else { return false };
        let row_names = || first.iter().map(|cell| &cell.0);
        if !columns.iter().all(|(_, cells)| cells.iter().map(|cell| &cell.0).eq(row_names())) {
            return false;
        }
        // With other names, the members may as well be records, as in {"easy": {"puzzle": ...}}.
        let are_rows_numbered = row_names().all(|name| name.parse::<u64>().is_ok());
        let is_readable = |cell: &&(String, JsonNode)| {
            Field::Json(cell.1).holding(&self.contents) >= Holding::Finished
        };
        columns.iter().any(|(name, cells)| {
            let is_flagged = self.selector.named().any(|path| path.eq_ignore_ascii_case(name));
            let is_a_column = are_rows_numbered || is_flagged || Role::of(name).is_puzzle();
            is_a_column && cells.iter().take(SAMPLE).filter(is_readable).count() > 1
        })
    }

    /// If `value` is a collection, its parts.
    fn parts<'a>(&self, value: &'a JsonRecord) -> Option<JsonParts<'a>> {
        let (node, depth) = (value.node(), value.depth);
        match node.members() {
            _ if depth > DEEPEST => None,
            Some(members) => self.holders(&members, value.is_one_of_many, depth).1,
            None if holds_records(node) => node.items(),
            None if node.is_array() && self.holder(node, depth)?.is_list => node.items(),
            None => None,
        }
    }

    fn holder(&self, node: JsonNode, depth: usize) -> Option<Holder> {
        if depth > DEEPEST {
            return None;
        }
        if let Some(members) = node.members() {
            let has_named = self.selector.named().any(|path| find(node, path).is_some());
            if has_named || self.contents.is_notation(&members) {
                return Some(Holder { is_bare: false, ..BARE });
            }
            let (first, parts) = self.holders(&members, false, depth);
            let is_list = parts.is_some();
            return first.map(|held| Holder { is_list, is_bare: is_list && held.is_bare, ..held });
        }
        // With a flag, only the records that have its field are looked for.
        let own = || last_word(Field::Json(node), &self.contents).holding(&self.contents);
        let is_several = holds_records(node) || self.selector.names_a_field();
        let holding = if is_several { Holding::Several } else { own() };
        if holding == Holding::Several && node.is_array() && turns(node).is_none() {
            let mut items = node.items()?.into_iter().take(SAMPLE);
            let first = items.find_map(|item| self.holder(item, depth + 1))?;
            return Some(Holder { is_list: true, ..first });
        }
        let bare = Holder { is_finished: holding == Holding::Finished, ..BARE };
        (holding >= Holding::Finished && !self.selector.names_a_field()).then_some(bare)
    }

    /// What the first member that matters holds, and if the object is a collection, its parts.
    fn holders<'a>(
        &self,
        members: &[(String, JsonNode<'a>)],
        is_one_of_many: bool,
        depth: usize,
    ) -> (Option<Holder>, Option<JsonParts<'a>>) {
        let (are_answers, is_named) = (self.contents.are_answers(), self.selector.names_a_field());
        let mut holders: Vec<(JsonNode, Holder)> = Vec::new();
        let mut has_own = self.contents.is_notation(members);
        for &(ref name, value) in members {
            let role = if is_named { Role::Unknown } else { Role::of(name) };
            let is_usual = if are_answers { role.is_answer() } else { role.is_puzzle() };
            let is_other_side = !is_usual && (role.is_answer() || role.is_puzzle());
            let lost = (role == Role::wanted(are_answers)).then_some(BARE);
            let Some(held) = self.holder(value, depth + 1).or(lost) else { continue };
            has_own |= !held.is_list
                && (is_usual || (are_answers && is_other_side) || turns(value).is_some());
            if role != Role::Aside && (!is_other_side || (held.is_list && !held.is_bare)) {
                holders.push((value, Holder { is_usual, ..held }));
            }
        }
        // A full grid beside other things is most likely a solution under some other name.
        if !are_answers && (is_one_of_many || holders.iter().any(|(_, held)| !held.is_finished)) {
            holders.retain(|(_, held)| held.is_usual || !held.is_finished);
        }
        let (parts, holders): (JsonParts, Vec<Holder>) = holders.into_iter().unzip();
        let any = |test: fn(&Holder) -> bool| holders.iter().any(test);
        let has_rivals =
            parts.len() > 1 && any(|held| held.is_usual || (held.is_bare && !held.is_list));
        let is_collection = match parts[..] {
            [] => false,
            // Answers have to stay in step with their puzzles, and two sets of them are rivals.
            _ if are_answers && (has_own || is_one_of_many || has_rivals) => false,
            _ if has_own && !any(|held| held.is_usual && held.is_list) => false,
            _ if any(|held| held.is_list && !held.is_bare) => true,
            // Only an object can take the members that `--append` adds.
            _ if !self.selector.appended.is_empty() && any(|held| held.is_bare) => false,
            _ if is_named || any(|held| held.is_list) => true,
            [one, other, ..] if holders[0].is_bare => {
                !self.contents.are_one_puzzle(&Field::Json(one), &Field::Json(other))
            }
            _ => parts.len() > 1 && (!is_one_of_many || parts.len() == members.len()),
        };
        // A damaged puzzle keeps its place among those of its kind.
        let is_part = |(name, value): &&(String, JsonNode)| {
            let is_alike = holders[0].is_bare && value.raw().get(..1) == parts[0].raw().get(..1);
            let is_damaged = || Field::Json(*value).holding(&self.contents) == Holding::Damaged;
            parts.binary_search_by_key(&value.range().start, |part| part.range().start).is_ok()
                || (is_alike && Role::of(name) == Role::Unknown && is_damaged())
        };
        let all = || members.iter().filter(is_part).map(|member| member.1).collect();
        (holders.first().copied(), is_collection.then(all))
    }
}
