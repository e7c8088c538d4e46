//! Picks the one field of each record that is read.
//!
//! The user may name the field. Otherwise it is chosen once, from the first records (the *sample*),
//! and holds for the rest. So a record whose puzzle is missing is invalid, even if some other
//! field, such as its solution, could be read.

use super::candidates::{CandidateField, candidates, for_each_field, is_own};
use super::conversation::last_word;
use super::record::{Beside, Record};
use super::{Contents, DEEPEST, Holding, ItemOrFault, Reply, Role};
use crate::input::{Fault, Remedy, excerpt, is_in};

/// The most names that a message lists.
const MOST_NAMES: usize = 20;
const CELL_OBJECTS: &str = "this seems to be a list with an object for each cell, which is not \
    read; write the grid as a list of its rows, or as one string";
/// With fewer objects than this, a list of cells cannot be told from records that lack puzzles.
const FEWEST_CELLS: usize = 4;

/// What the flags ask of a file's records.
#[derive(Clone, Debug, Default)]
pub struct Selector {
    /// The field to read, if the user has named it.
    pub field: Option<String>,
    /// With puzzles, the field beside them that holds the answers.
    pub answer_field: Option<String>,
    /// The names of the fields that will be added to each record when it is written back.
    pub appended: Vec<String>,
    /// Whether a pattern of the user's will pick the answer out of the field.
    pub has_pattern: bool,
    pub flag_names: FlagNames,
}

/// What the caller calls its flags, so that a message can name one. A caller that has no flags,
/// and reads no answers, may leave the names empty.
#[derive(Clone, Copy, Debug, Default)]
pub struct FlagNames {
    pub field: &'static str,
    pub answer_field: &'static str,
    pub append: &'static str,
    pub answer_pattern: &'static str,
}

impl Selector {
    /// Whether some flag was given that means nothing without records.
    pub(super) fn needs_records(&self) -> bool {
        self.names_a_field() || !self.appended.is_empty() || self.has_pattern
    }

    /// The name of the first such flag.
    pub(super) fn flag_that_needs_records(&self, are_answers: bool) -> Option<&'static str> {
        if self.field.is_some() {
            Some(self.field_flag(are_answers))
        } else if self.answer_field.is_some() {
            Some(self.flag_names.answer_field)
        } else if !self.appended.is_empty() {
            Some(self.flag_names.append)
        } else if self.has_pattern {
            Some(self.flag_names.answer_pattern)
        } else {
            None
        }
    }

    /// Whether the user has named this field, in any letter case.
    pub(super) fn names(&self, path: &str) -> bool {
        self.named().any(|name| name.eq_ignore_ascii_case(path))
    }

    /// The fields that the user has named.
    pub(super) fn named(&self) -> impl Iterator<Item = &str> {
        self.field.iter().chain(&self.answer_field).map(String::as_str)
    }

    pub(super) fn names_a_field(&self) -> bool {
        self.named().next().is_some()
    }

    /// The flag that sets `field`.
    fn field_flag(&self, are_answers: bool) -> &'static str {
        if are_answers { self.flag_names.answer_field } else { self.flag_names.field }
    }
}

/// What is looked for in a file's records, and where it has been found.
pub struct Choice<C> {
    pub contents: C,
    pub selector: Selector,
    /// The path of the field that is read. It is `None` until some record has had one to choose.
    pub path: Option<String>,
    /// When answers are read, the paths of the fields that have turned out to hold the puzzle.
    pub puzzles: Vec<String>,
}

impl<C: Contents> Choice<C> {
    /// Chooses the field from `sample`. Returns a note for the user if other fields hold puzzles
    /// too, and an error if the whole file is refused.
    pub fn settle(&mut self, sample: &[&Record]) -> Result<Option<Fault>, Fault> {
        let Some(first) = sample.first() else { return Ok(None) };
        let refusal = |cause: String| Fault::new(first.line(), cause);
        self.check_sample(sample).map_err(refusal)?;
        if self.selector.field.is_some() {
            self.path = self.selector.field.clone();
            return Ok(None);
        }
        let mut candidates = candidates(sample, &self.contents);
        candidates.retain(|one| !self.selector.names(&one.path));
        if self.contents.are_answers() {
            let chosen = answer_among(&candidates, self.selector.flag_names).map_err(refusal)?;
            self.path = chosen.map(|chosen| chosen.path.clone());
            candidates.retain(|other| other.holding == Holding::Unfinished);
            self.puzzles = candidates.into_iter().map(|puzzle| puzzle.path).collect();
            return Ok(None);
        }
        let Some(chosen) = puzzle_among(&candidates) else { return Ok(None) };
        self.path = Some(chosen.path.clone());
        let unread =
            candidates.iter().filter(|other| self.is_another_puzzle(other, chosen, sample));
        let unread = listed(unread.map(|other| &other.path));
        if unread.is_empty() {
            return Ok(None);
        }
        let name = excerpt(&chosen.path);
        let note = format!("'{name}' is read, and not the puzzles in {unread}");
        Ok(Some(chosen.field.fault(note).with(Remedy::ChooseTheField)))
    }

    /// Fails if the records are the cells of one grid, or if all lack a field that a flag names.
    fn check_sample(&self, sample: &[&Record]) -> Result<(), String> {
        let are_answers = self.contents.are_answers();
        let are_cells =
            sample.len() >= FEWEST_CELLS && sample.iter().all(|record| is_a_cell(record));
        if are_cells && !(are_answers && self.selector.names_a_field()) {
            return Err(CELL_OBJECTS.into());
        }
        if let Some(name) = &self.selector.field {
            self.check_field(sample, name, self.selector.field_flag(are_answers))?;
        }
        if let Some(name) = &self.selector.answer_field {
            self.check_field(sample, name, self.selector.flag_names.answer_field)?;
        }
        Ok(())
    }

    fn check_field(&self, sample: &[&Record], name: &str, flag: &str) -> Result<(), String> {
        if sample.iter().any(|record| record.field(name).is_some()) {
            return Ok(());
        }
        let name = excerpt(name);
        let fields = listed(candidates(sample, &self.contents).iter().map(|one| &one.path));
        Err(format!("there is no field '{name}' ({flag}); the fields are {fields}"))
    }

    /// Whether `other` is a second puzzle in some record, as in `{"easy": ..., "hard": ...}`.
    fn is_another_puzzle(
        &self,
        other: &CandidateField,
        chosen: &CandidateField,
        sample: &[&Record],
    ) -> bool {
        let has = |record: &Record, one: &CandidateField| record.field(&one.path).is_some();
        other.path != chosen.path
            && sample.iter().any(|record| has(record, chosen) && has(record, other))
            && other.holding >= Holding::Several
            && (other.role.is_puzzle() || other.role == Role::Unknown)
            && !self.contents.are_one_puzzle(&chosen.field, &other.field)
    }

    /// The one item of `record`.
    pub fn read(&self, record: &Record) -> ItemOrFault<C> {
        let contents = &self.contents;
        let Some(path) = &self.path else { return self.read_with_no_field(record) };
        if self.selector.field.is_some() {
            return read_field(record, path, contents);
        }
        if let Some(of_reply) = contents.of_reply() {
            return self.unnamed_reply(record, path).map(of_reply);
        }
        if record.field(path).is_some() {
            return read_field(record, path, contents);
        }
        read_field(record, &self.usual_in_place_of(record, path), contents)
    }

    /// What a record comes to while no field has been chosen.
    fn read_with_no_field(&self, record: &Record) -> ItemOrFault<C> {
        if let Some(of_reply) = self.contents.of_reply() {
            let flag = self.selector.flag_names.answer_field;
            let why = format!("no field of this record holds an answer (name one with {flag})");
            return Ok(of_reply(Reply::Missing(why)));
        }
        record.fault()?;
        let mut is_too_deep = false;
        for_each_field(record, &self.contents, &mut |path, _, _| {
            is_too_deep |= nesting(&path) >= DEEPEST;
        });
        if is_too_deep {
            return Err(Fault::new(record.line(), "the JSON is nested too deeply"));
        }
        let cause = "no field of this record holds a puzzle";
        Err(Fault::new(record.line(), cause).with(Remedy::NameTheField))
    }

    /// The path to read in a record that lacks `path`: a field beside it with another usual name
    /// for a puzzle, or else `path` itself. So `{"quiz": ...}` is read among records like
    /// `{"puzzle": ...}`.
    fn usual_in_place_of(&self, record: &Record, path: &str) -> String {
        let mut others = candidates(&[record], &self.contents);
        others.retain(|other| other.role.is_puzzle() && parent(&other.path) == parent(path));
        match puzzle_among(&others) {
            Some(usual) => usual.path.clone(),
            None => path.to_owned(),
        }
    }

    /// The reply at a `path` that the user has not named. It is refused if another field holds an
    /// answer too, as a field may that was empty all through the sample.
    fn unnamed_reply(&self, record: &Record, path: &str) -> Result<Reply, Fault> {
        let mut rivals = vec![path.to_owned()];
        for_each_field(record, &self.contents, &mut |other, _, field| {
            let is_new = !other.eq_ignore_ascii_case(path) && !self.puzzles.contains(&other);
            if is_new && field.holding(&self.contents) == Holding::Finished {
                rivals.push(other);
            }
        });
        if rivals.len() > 1 {
            return Ok(Reply::Refused(rivalry(&rivals, self.selector.flag_names)));
        }
        match own_verdict(record, path) {
            Some(words) => Ok(Reply::Text(words)),
            None => reply_at(record, path, &self.contents),
        }
    }
}

/// `task` for the path `task.grid`.
fn parent(path: &str) -> Option<&str> {
    let (parent, _name) = path.rsplit_once('.')?;
    Some(parent)
}

/// 0 for the path `grid`, and 1 for `task.grid`.
fn nesting(path: &str) -> usize {
    path.matches('.').count()
}

/// Reads the field at `path`, which has to hold exactly one item.
pub fn read_field<C: Contents>(record: &Record, path: &str, contents: &C) -> ItemOrFault<C> {
    if let Some(of_reply) = contents.of_reply() {
        return reply_at(record, path, contents).map(of_reply);
    }
    record.fault()?;
    let field = record.field(path).ok_or_else(|| Fault::new(record.line(), no_field(path)))?;
    let field = last_word(field, contents);
    let mut items = contents.read(&field, &Beside { record, path });
    if items.len() == 1 {
        return items.remove(0);
    }
    let count = items.len();
    if let Some(fault) = items.into_iter().find_map(Result::err) {
        return Err(fault);
    }
    let name = excerpt(path);
    let cause = match count {
        0 if field.is_empty() => format!("'{name}' is empty"),
        0 => format!("'{name}' holds no puzzle"),
        count if field.node().is_some() => format!(
            "'{name}' holds {count} puzzles, and a record has one; give each a record of its own, \
             as pandas does with to_json(orient='records')"
        ),
        count => format!("'{name}' holds {count} puzzles, and a record has one"),
    };
    Err(field.fault(cause))
}

/// An answer is its field and nothing else, so no other field can change its mark.
fn reply_at<C: Contents>(record: &Record, path: &str, contents: &C) -> Result<Reply, Fault> {
    record.fault()?;
    match record.field(path) {
        Some(field) => Ok(Reply::of(&last_word(field, contents), path)),
        None => Ok(Reply::Missing(no_field(path))),
    }
}

/// Whether `record` is like `{"row": 0, "col": 3, "value": 5}`, with no room for a puzzle.
fn is_a_cell(record: &Record) -> bool {
    let Record::Json(value) = record else { return false };
    value.members.iter().all(|(_, range)| fits_in_a_cell(value.at(range).raw()))
        && value.members.iter().any(|(name, _)| is_in("row r x value val digit", name))
}

/// Whether a JSON value is like `5`, `true` or `[1, 4, 7]`.
fn fits_in_a_cell(raw: &str) -> bool {
    if matches!(raw, "true" | "false" | "null") {
        return true;
    }
    let has_text = raw.contains(|c: char| c.is_alphabetic() || "#@".contains(c));
    // Nine digits leave room for a cell's pencil marks.
    raw.matches(char::is_numeric).count() <= 9 && raw.len() < 40 && !has_text
}

fn no_field(path: &str) -> String {
    format!("this record has no field '{}'", excerpt(path))
}

/// "No solution" or the like, if satpuzzle wrote this record and found the puzzle unsolvable.
fn own_verdict(record: &Record, path: &str) -> Option<String> {
    let status = match path {
        "solution" if is_own(record) => text_at(record, "status")?,
        "sat_solution" => text_at(record, "sat_status")?,
        _ => return None,
    };
    if status != "unsolvable" || !text_at(record, path)?.is_empty() {
        return None;
    }
    match text_at(record, "horizon") {
        Some(moves) => Some(format!("No solution within {moves} moves")),
        None => Some("No solution".into()),
    }
}

fn text_at(record: &Record, path: &str) -> Option<String> {
    Some(record.field(path)?.text()?.into_owned())
}

/// The field of the best rank. Of equals, the least nested, and then the one with the likeliest name.
fn puzzle_among<'a>(candidates: &'a [CandidateField]) -> Option<&'a CandidateField<'a>> {
    let possible = candidates.iter().filter(|one| puzzle_rank(one).is_some());
    possible.min_by_key(|one| (puzzle_rank(one), nesting(&one.path), one.role, one.precedence))
}

/// 0 for the field that is the likeliest to be the puzzle, and `None` for one that cannot be.
fn puzzle_rank(candidate: &CandidateField) -> Option<u8> {
    use Holding::{Damaged, Empty, Finished, Several, Unfinished};
    match (candidate.role, candidate.holding) {
        // `"puzzle": "53..7..."`
        (Role::Puzzle | Role::Question, Several | Unfinished) => Some(0),
        // `"puzzle": ""`. A puzzle that is lost or damaged has to be reported, and not passed over
        // for another.
        (Role::Puzzle, Empty | Damaged | Finished) | (Role::Question, Damaged) => Some(1),
        // `"data": "53..7..."`
        (Role::Unknown, Several | Unfinished) => Some(2),
        // `"state": "53..7..."`, or `"puzzle": "to come"`
        (_, Unfinished) | (Role::Puzzle, _) => Some(3),
        // `"input": ""`
        (Role::Question, Empty) | (Role::Unknown, Damaged) => Some(3),
        // `"solution": "534678..."`
        (role, Finished) if role != Role::Aside => Some(4),
        _ => None,
    }
}

/// The field that holds the answers, or an error if several could. It never guesses, since to mark
/// a reference solution in place of an attempt would call every answer right.
fn answer_among<'a>(
    candidates: &'a [CandidateField],
    flag_names: FlagNames,
) -> Result<Option<&'a CandidateField<'a>>, String> {
    let possible: Vec<_> = candidates.iter().filter(|one| could_be_the_answer(one)).collect();
    match possible[..] {
        // A grid with blanks may be an attempt that was given up.
        [] => Ok(candidates.iter().rfind(|one| one.holding == Holding::Unfinished)),
        [only] if only.role == Role::Aside => Ok(None),
        [only] => Ok(Some(only)),
        _ => Err(rivalry(possible.iter().map(|rival| &rival.path), flag_names)),
    }
}

fn could_be_the_answer(candidate: &CandidateField) -> bool {
    match (candidate.role, candidate.holding) {
        // A full grid or a plan, under any name.
        (_, Holding::Finished | Holding::Several) => true,
        // `"response": "I give up"`, but not `"prediction": 0.93`.
        (Role::Answer, _) => !candidate.field.is_number_or_flag(),
        // `"model_a": ...` with a grid that is a digit short.
        (Role::MaybeAnswer | Role::Unknown, Holding::Damaged) => true,
        _ => false,
    }
}

/// The message for several fields that could each be the answer.
fn rivalry<'a>(paths: impl IntoIterator<Item = &'a String>, flag_names: FlagNames) -> String {
    let rivals = listed(paths);
    let flag = flag_names.answer_field;
    format!("more than one field could be the answer: {rivals} (choose with {flag})")
}

/// The paths as a message lists them: `'id', 'puzzle'`.
pub(super) fn listed<'a>(paths: impl IntoIterator<Item = &'a String>) -> String {
    let mut names = paths.into_iter().map(|path| format!("'{}'", excerpt(path)));
    let first = Vec::from_iter(names.by_ref().take(MOST_NAMES)).join(", ");
    if names.next().is_some() { first + ", ..." } else { first }
}
