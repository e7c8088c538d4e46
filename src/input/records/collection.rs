//! Tells a record from a collection of puzzles or of records, and takes collections apart.
//!
//! A list of puzzles is a collection, and so is an object that has such a list or several puzzles,
//! unless it has a puzzle of its own under a usual name, such as `puzzle`. The *parts* of a
//! collection are the items or members that hold its puzzles. A puzzle is *bare* if no record is
//! around it.

use std::sync::Arc;

use super::choose::{Choice, listed};
use super::conversation::{holds_records, last_word, turns};
use super::record::{Field, JsonRecord, Members, Record, find};
use super::{Contents, DEEPEST, Holding, JsonNode, Role, SAMPLE, json::JsonValues};
use crate::input::{Fault, Lines};

const BY_COLUMNS: &str = "this table is stored by columns, and its rows are not read; store it as a \
    list of records, as pandas does with to_json(orient='records')";

/// Gives the records of JSON one at a time, however deep in collections they stand.
pub struct Collection {
    values: JsonValues,
    /// The parts of a document that have yet to be looked at. The next is last.
    parts: Vec<JsonRecord>,
    /// Whether a field that the user named has been seen. After that, an object among others is a
    /// record even if it lacks the field.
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
            let mut value = match self.parts.pop() {
                Some(part) => part,
                None => match self.values.next(lines)? {
                    Ok(Record::Json(value)) => value,
                    other => return Some(other),
                },
            };
            if let Some(members) = value.node().members() {
                value.members = members.into_iter().map(|(name, it)| (name, it.range())).collect();
            }
            if choice.needs_rows() && choice.is_by_columns(&value) {
                return Some(Err(value.node().fault(BY_COLUMNS)));
            }
            if self.is_surely_a_record(&value, choice) {
                return Some(Ok(Record::Json(value)));
            }
            let Some(parts) = choice.parts(&value) else { return Some(Ok(Record::Json(value))) };
            let others = other_members(&value, &parts);
            if !others.is_empty() && !choice.selector.appended.is_empty() {
                let names = listed(others.iter().map(|(name, _)| name));
                let append = choice.selector.flag_names.append;
                let note = format!("{append} leaves out what stands around the records: {names}");
                notes.push(value.node().fault(note));
            }
            self.push_parts(&value, &parts, others);
        }
    }

    /// Whether `value` has the field that is read, or stands among records that have it.
    fn is_surely_a_record<C: Contents>(&mut self, value: &JsonRecord, choice: &Choice<C>) -> bool {
        if choice.selector.named().any(|path| value.find(path).is_some()) {
            self.has_found_a_named_field = true;
            return true;
        }
        (self.has_found_a_named_field && value.is_one_of_many && value.node().is_object())
            || choice.has_chosen(value)
    }

    /// Makes the `parts` of `value` the next to be looked at. Each is given the `others`, the
    /// remaining members, as those may state a title or a rule for all the parts.
    fn push_parts(&mut self, value: &JsonRecord, parts: &[JsonNode], others: Members) {
        let mut outer = value.outer.as_deref().cloned().unwrap_or_default();
        outer.extend(others);
        let outer = Arc::new(outer);
        let named: Vec<_> =
            value.members.iter().filter(|(_, range)| is_among(parts, range.start)).collect();
        let is_list = value.node().is_array();
        for (place, part) in parts.iter().enumerate().rev() {
            let mut record = JsonRecord::new(value.document.clone(), part.range(), is_list);
            record.outer = Some(Arc::clone(&outer));
            record.depth = value.depth + 1;
            // `easy` tells puzzles apart in `{"easy": [...], "hard": [...]}`. A lone list's name does not.
            record.key = match named.get(place) {
                Some((name, _)) if named.len() > 1 || part.is_object() => {
                    Some(name.as_str().into())
                }
                _ => value.key.clone(),
            };
            self.parts.push(record);
        }
    }
}

/// Whether one of `parts`, which are in the order of the file, starts at the byte `start`.
fn is_among(parts: &[JsonNode], start: usize) -> bool {
    parts.binary_search_by_key(&start, |part| part.range().start).is_ok()
}

/// The members of `value` that are none of its `parts`.
fn other_members(value: &JsonRecord, parts: &[JsonNode]) -> Members {
    value.members.iter().filter(|(_, range)| !is_among(parts, range.start)).cloned().collect()
}

/// How a JSON value holds puzzles, or answers if those are being read.
#[derive(Clone, Copy)]
struct Holder {
    /// Whether the value is a collection.
    is_list: bool,
    /// Whether the puzzles stand on their own, and not in records.
    is_bare: bool,
    /// Whether it holds a full grid or a plan. A collection is judged by its first part.
    is_finished: bool,
    /// Whether it is a member with a usual name for what is being read.
    is_usual: bool,
}

/// One bare puzzle, such as `"53..7..."`.
const BARE: Holder = Holder { is_list: false, is_bare: true, is_finished: false, is_usual: false };

impl Holder {
    /// Whether the value is like `[{"puzzle": ...}, {"puzzle": ...}]`.
    fn is_list_of_records(&self) -> bool {
        self.is_list && !self.is_bare
    }
}

/// What the members of an object hold.
struct Survey<'a> {
    /// The members that hold what is being read, in the order of the file.
    values: Vec<JsonNode<'a>>,
    /// How each of `values` holds it.
    holders: Vec<Holder>,
    /// Whether the object is a record in its own right, as `{"puzzle": "53..7...", ...}` is.
    has_own: bool,
}

fn names_of<'a>(members: &'a [(String, JsonNode)]) -> impl Iterator<Item = &'a str> {
    members.iter().map(|(name, _)| name.as_str())
}

impl<C: Contents> Choice<C> {
    /// Whether `value` has the chosen field, with no list of puzzles in it. This quick test spares
    /// a survey of the millions of records that are like the first.
    fn has_chosen(&self, value: &JsonRecord) -> bool {
        let Some(path) = &self.path else { return false };
        let Some(field) = value.find(path) else { return false };
        if self.contents.are_answers() || !field.is_array() {
            return true;
        }
        // An array may be the rows of one puzzle, or a list of several.
        !self.holder(field, 0).is_some_and(|held| held.is_list)
    }

    /// Whether the flags read or add fields row by row, which a table stored by columns does not
    /// allow. A path such as `puzzle.0` names its own row, and so is no trouble.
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
        if !columns.iter().all(|(_, cells)| names_of(cells).eq(names_of(first))) {
            return false;
        }
        // With other names, the members may as well be records, as in {"easy": {"puzzle": ...}}.
        let are_rows_numbered = names_of(first).all(|name| name.parse::<u64>().is_ok());
        for (name, cells) in &columns {
            if !(are_rows_numbered || self.selector.names(name) || Role::of(name).is_puzzle()) {
                continue;
            }
            let holdings = cells.iter().take(SAMPLE).map(|&(_, cell)| self.holding(cell));
            if holdings.filter(|&holding| holding >= Holding::Finished).count() > 1 {
                return true;
            }
        }
        false
    }

    fn holding(&self, node: JsonNode) -> Holding {
        Field::Json(node).holding(&self.contents)
    }

    /// If `value` is a collection, its parts.
    fn parts<'a>(&self, value: &'a JsonRecord) -> Option<Vec<JsonNode<'a>>> {
        if value.depth > DEEPEST {
            return None;
        }
        let node = value.node();
        if let Some(members) = node.members() {
            let survey = self.survey(&members, value.is_one_of_many, value.depth);
            if !self.is_collection(&survey, members.len(), value.is_one_of_many) {
                return None;
            }
            return Some(self.parts_of_object(&members, &survey));
        }
        let is_list =
            holds_records(node) || (node.is_array() && self.holder(node, value.depth)?.is_list);
        if is_list { node.items() } else { None }
    }

    /// The members that `survey` found, and any damaged puzzle that stands among them, as `b`
    /// does in `{"a": "<81 cells>", "b": "<80 cells>", "c": "<81 cells>"}`.
    fn parts_of_object<'a>(
        &self,
        members: &[(String, JsonNode<'a>)],
        survey: &Survey,
    ) -> Vec<JsonNode<'a>> {
        let mut parts = Vec::new();
        for (name, value) in members {
            // The first byte tells a string from a list or an object.
            let is_alike = survey.holders[0].is_bare
                && value.raw().get(..1) == survey.values[0].raw().get(..1);
            if is_among(&survey.values, value.range().start)
                || (is_alike
                    && Role::of(name) == Role::Unknown
                    && self.holding(*value) == Holding::Damaged)
            {
                parts.push(*value);
            }
        }
        parts
    }

    /// What `node` holds of what is being read, if anything.
    fn holder(&self, node: JsonNode, depth: usize) -> Option<Holder> {
        if depth > DEEPEST {
            return None;
        }
        if let Some(members) = node.members() {
            let has_named = self.selector.named().any(|path| find(node, path).is_some());
            if has_named || self.contents.is_notation(&members) {
                return Some(Holder { is_bare: false, ..BARE });
            }
            let survey = self.survey(&members, false, depth);
            let first = *survey.holders.first()?;
            let is_list = self.is_collection(&survey, members.len(), false);
            return Some(Holder { is_list, is_bare: is_list && first.is_bare, ..first });
        }
        // With a flag, only the records that have its field are looked for.
        let is_flagged = self.selector.names_a_field();
        let holding = if is_flagged || holds_records(node) {
            Holding::Several
        } else {
            last_word(Field::Json(node), &self.contents).holding(&self.contents)
        };
        if holding == Holding::Several && node.is_array() && turns(node).is_none() {
            let mut items = node.items()?.into_iter().take(SAMPLE);
            let first = items.find_map(|item| self.holder(item, depth + 1))?;
            return Some(Holder { is_list: true, ..first });
        }
        if is_flagged || holding < Holding::Finished {
            return None;
        }
        Some(Holder { is_finished: holding == Holding::Finished, ..BARE })
    }

    /// Finds the members of an object that hold what is being read.
    fn survey<'a>(
        &self,
        members: &[(String, JsonNode<'a>)],
        is_one_of_many: bool,
        depth: usize,
    ) -> Survey<'a> {
        let are_answers = self.contents.are_answers();
        let is_flagged = self.selector.names_a_field();
        let mut found: Vec<(JsonNode, Holder)> = Vec::new();
        let mut has_own = self.contents.is_notation(members);
        for (name, value) in members {
            let role = if is_flagged { Role::Unknown } else { Role::of(name) };
            let held = match self.holder(*value, depth + 1) {
                Some(held) => held,
                // `"puzzle": ""` has lost its puzzle, and still counts.
                None if role == Role::wanted(are_answers) => BARE,
                None => continue,
            };
            let is_usual = if are_answers { role.is_answer() } else { role.is_puzzle() };
            // The other side is `solution` when puzzles are read, and `puzzle` when answers are.
            let is_other_side = !is_usual && (role.is_answer() || role.is_puzzle());
            if !held.is_list
                && (is_usual || (are_answers && is_other_side) || turns(*value).is_some())
            {
                has_own = true;
            }
            if role != Role::Aside && (!is_other_side || held.is_list_of_records()) {
                found.push((*value, Holder { is_usual, ..held }));
            }
        }
        // A full grid beside other things is most likely a solution under some other name, as `y`
        // is in `{"x": "53..7...", "y": "534678..."}`.
        if !are_answers && (is_one_of_many || found.iter().any(|(_, held)| !held.is_finished)) {
            found.retain(|(_, held)| held.is_usual || !held.is_finished);
        }
        let (values, holders) = found.into_iter().unzip();
        Survey { values, holders, has_own }
    }

    /// Whether an object of `member_count` members is a collection, and not one record.
    fn is_collection(&self, survey: &Survey, member_count: usize, is_one_of_many: bool) -> bool {
        let Survey { values, holders, has_own } = survey;
        if values.is_empty() {
            return false;
        }
        // Answers have to stay in step with their puzzles, and two sets of them are rivals:
        // `{"predictions": [...], "solutions": [...]}`.
        let has_rivals = values.len() > 1
            && holders.iter().any(|held| held.is_usual || (held.is_bare && !held.is_list));
        if self.contents.are_answers() && (*has_own || is_one_of_many || has_rivals) {
            return false;
        }
        // `{"puzzle": "53..7...", "examples": [...]}`
        if *has_own && !holders.iter().any(|held| held.is_usual && held.is_list) {
            return false;
        }
        // `{"data": [{"puzzle": ...}, {"puzzle": ...}]}`
        if holders.iter().any(Holder::is_list_of_records) {
            return true;
        }
        // Only an object can take added members, so bare puzzles stay in the one around them.
        if !self.selector.appended.is_empty() && holders.iter().any(|held| held.is_bare) {
            return false;
        }
        // `{"puzzles": ["53..7...", "..9748..."]}`, or any object around what a flag names.
        if self.selector.names_a_field() || holders.iter().any(|held| held.is_list) {
            return true;
        }
        let [first, second, ..] = values[..] else { return false };
        // `{"easy": "53..7...", "hard": "..9748..."}`, unless the second repeats the first.
        if holders[0].is_bare {
            return !self.contents.are_one_puzzle(&Field::Json(first), &Field::Json(second));
        }
        // `{"easy": {"puzzle": ...}, "hard": {"puzzle": ...}}`. An object that stands among
        // others is a collection only if it has no further members.
        !is_one_of_many || values.len() == member_count
    }
}
