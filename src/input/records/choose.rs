//! Picks the one field of each record that is read.
//!
//! A flag settles it. With none, the field is chosen once, from the first records, and holds for
//! the rest. So a record whose puzzle is missing is invalid, and nothing else in it stands in.

use rustc_hash::FxHashMap;

use super::conversation::{holds_records, last_word};
use super::record::{Beside, Field, Record};
use super::{Contents, DEEPEST, Holding, ItemOrFault, JsonNode, Reply, Role, SAMPLE};
use crate::input::{Fault, Remedy, excerpt, is_in};

/// The most names that a message lists.
const MOST_NAMES: usize = 20;
const NO_ANSWER_FIELD: &str =
    "no field of this record holds an answer (name one with --answer-field)";
const CELL_OBJECTS: &str = "this seems to be a list with an object for each cell, which is not \
    read; write the grid as a list of its rows, or as one string";
/// A shorter list than this may as well be of records that have lost their puzzles.
const FEWEST_CELLS: usize = 4;
/// The members of satpuzzle's own JSON that repeat its `solution`, or could pass for one.
const OWN_MEMBERS: [&str; 7] =
    ["solutions", "lurd", "title", "puzzle", "candidates", "regions", "error"];

/// What the flags ask of a file's records.
#[derive(Clone, Debug, Default)]
pub struct Selector {
    /// The field to read, if the user has named it.
    pub field: Option<String>,
    /// With puzzles, the field beside them that holds the answers.
    pub answer_field: Option<String>,
    /// The names that `--append` is going to add.
    pub appended: Vec<String>,
    /// Whether `--answer-pattern` is to be applied to the field.
    pub has_pattern: bool,
}

impl Selector {
    /// A flag that was given and means nothing without records.
    pub(super) fn flag(&self, are_answers: bool) -> Option<&'static str> {
        let given = [
            (self.field.is_some(), field_flag(are_answers)),
            (self.answer_field.is_some(), field_flag(true)),
            (!self.appended.is_empty(), "--append"),
            (self.has_pattern, "--answer-pattern"),
        ];
        given.into_iter().find(|flag| flag.0).map(|flag| flag.1)
    }

    /// The fields that the user has named.
    pub(super) fn named(&self) -> impl Iterator<Item = &str> {
        self.field.iter().chain(&self.answer_field).map(String::as_str)
    }

    pub(super) fn names_a_field(&self) -> bool {
        self.named().next().is_some()
    }
}

fn field_flag(are_answers: bool) -> &'static str {
    if are_answers { "--answer-field" } else { "--field" }
}

/// A field that may be the one, with the best that it holds in any record of the sample.
struct CandidateField<'a> {
    path: String,
    /// With its name's precedence.
    role: (Role, usize),
    holding: Holding,
    /// Its value in the record where it holds that.
    field: Field<'a>,
}

/// What is looked for in a file's records, and where it has been found.
pub struct Choice<C> {
    pub contents: C,
    pub selector: Selector,
    /// `None` until some record has had a field to choose.
    pub path: Option<String>,
    /// With answers, the fields that have turned out to hold the puzzle.
    pub puzzles: Vec<String>,
}

impl<C: Contents> Choice<C> {
    /// Chooses by `sample`, and gives a note on any other puzzles. The error refuses the file.
    pub fn settle(&mut self, sample: &[&Record]) -> Result<Option<Fault>, Fault> {
        let Self { contents, selector, .. } = &*self;
        let Some(first) = sample.first() else { return Ok(None) };
        let refusal = |cause: String| Fault::new(first.line(), cause);
        let are_cells =
            sample.len() >= FEWEST_CELLS && sample.iter().all(|record| is_a_cell(record));
        if are_cells && !(contents.are_answers() && selector.names_a_field()) {
            return Err(refusal(CELL_OBJECTS.into()));
        }
        let named = [(&selector.field, contents.are_answers()), (&selector.answer_field, true)];
        for (name, are_answers) in named {
            let Some(name) = name else { continue };
            if !sample.iter().any(|record| record.field(name).is_some()) {
                let (name, flag) = (excerpt(name), field_flag(are_answers));
                let fields = listed(candidates(sample, contents).iter().map(|one| &one.path));
                let cause = format!("there is no field '{name}' ({flag}); the fields are {fields}");
                return Err(refusal(cause));
            }
        }
        if selector.field.is_some() {
            self.path = selector.field.clone();
            return Ok(None);
        }
        let mut candidates = candidates(sample, contents);
        candidates.retain(|one| !selector.named().any(|name| name.eq_ignore_ascii_case(&one.path)));
        if contents.are_answers() {
            self.path = answer_among(&candidates).map_err(refusal)?.map(|one| one.path.clone());
            candidates.retain(|other| other.holding == Holding::Unfinished);
            self.puzzles = candidates.into_iter().map(|puzzle| puzzle.path).collect();
            return Ok(None);
        }
        let Some(chosen) = puzzle_among(&candidates) else { return Ok(None) };
        self.path = Some(chosen.path.clone());
        let with_chosen = || sample.iter().filter(|record| record.field(&chosen.path).is_some());
        let is_left = |other: &&CandidateField| {
            other.path != chosen.path
                && with_chosen().any(|record| record.field(&other.path).is_some())
                && other.holding >= Holding::Several
                && (other.role.0.is_puzzle() || other.role.0 == Role::Unknown)
                && !self.contents.are_one_puzzle(&chosen.field, &other.field)
        };
        let left = listed(candidates.iter().filter(is_left).map(|left| &left.path));
        let name = excerpt(&chosen.path);
        let note = format!("'{name}' is read, and not the puzzles in {left} (choose with --field)");
        Ok((!left.is_empty()).then(|| chosen.field.fault(note)))
    }

    pub fn read(&self, record: &Record) -> ItemOrFault<C> {
        let contents = &self.contents;
        let read = |path: &str| read_field(record, path, contents);
        match (self.path.as_deref(), contents.of_reply()) {
            (Some(path), _) if self.selector.field.is_some() => read(path),
            (Some(path), Some(of_reply)) => self.unnamed_reply(record, path).map(of_reply),
            (Some(path), None) if record.field(path).is_some() => read(path),
            (Some(path), None) => read(&self.usual_in_place_of(record, path)),
            (None, Some(of_reply)) => Ok(of_reply(Reply::Missing(NO_ANSWER_FIELD.into()))),
            (None, None) => {
                record.fault()?;
                let cause = "no field of this record holds a puzzle";
                let mut fault = Fault::new(record.line(), cause).with(Remedy::NameTheField);
                for_each_field(record, contents, &mut |path, _, _| {
                    if path.matches('.').count() >= DEEPEST {
                        fault = Fault::new(record.line(), "the JSON is nested too deeply");
                    }
                });
                Err(fault)
            }
        }
    }

    /// For a record that lacks the field at `path`, one with another usual name, or else `path`.
    fn usual_in_place_of(&self, record: &Record, path: &str) -> String {
        let parent = |path: &str| path.rsplit_once('.').map(|parts| parts.0.to_owned());
        let mut others = candidates(&[record], &self.contents);
        others.retain(|other| other.role.0.is_puzzle() && parent(&other.path) == parent(path));
        puzzle_among(&others).map_or(path, |usual| &usual.path).to_owned()
    }

    /// A field that held nothing all through the sample may yet turn out to be a rival.
    fn unnamed_reply(&self, record: &Record, path: &str) -> Result<Reply, Fault> {
        let mut rivals = vec![path.to_owned()];
        for_each_field(record, &self.contents, &mut |other, _, field| {
            let is_new = !other.eq_ignore_ascii_case(path) && !self.puzzles.contains(&other);
            if is_new && field.holding(&self.contents) == Holding::Finished {
                rivals.push(other);
            }
        });
        match own_verdict(record, path) {
            _ if rivals.len() > 1 => Ok(Reply::Refused(rivalry(&rivals))),
            Some(words) => Ok(Reply::Text(words)),
            None => reply_at(record, path, &self.contents),
        }
    }
}

/// Reads the field at `path`, which is owed exactly one item.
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
    let name = excerpt(path);
    let cause = match items.len() {
        0 if field.is_empty() => format!("'{name}' is empty"),
        0 => format!("'{name}' holds no puzzle"),
        count if field.node().is_some() => format!(
            "'{name}' holds {count} puzzles, and a record has one; give each a record of its own, \
             as pandas does with to_json(orient='records')"
        ),
        count => format!("'{name}' holds {count} puzzles, and a record has one"),
    };
    Err(items.into_iter().find_map(Result::err).unwrap_or_else(|| field.fault(cause)))
}

/// An answer is its field and nothing else, so no other field can change its mark.
fn reply_at<C: Contents>(record: &Record, path: &str, contents: &C) -> Result<Reply, Fault> {
    record.fault()?;
    let reply = record.field(path).map(|field| Reply::of(&last_word(field, contents), path));
    Ok(reply.unwrap_or_else(|| Reply::Missing(no_field(path))))
}

/// Whether `record` is like `{"row": 0, "col": 3, "value": 5}`, with no room for a puzzle.
fn is_a_cell(record: &Record) -> bool {
    let Record::Json(value) = record else { return false };
    let has_no_text = value.members.iter().all(|(_, range)| {
        let raw = value.at(range).raw();
        let is_a_word = ["true", "false", "null"].contains(&raw);
        let digits = raw.matches(char::is_numeric).count();
        // Nine digits leave room for a cell's pencil marks.
        is_a_word
            || (digits <= 9
                && raw.len() < 40
                && !raw.contains(|c: char| c.is_alphabetic() || "#@".contains(c)))
    });
    let is_about_a_cell = |name: &str| is_in("row r x value val digit", name);
    has_no_text && value.members.iter().any(|(name, _)| is_about_a_cell(name))
}

fn no_field(path: &str) -> String {
    format!("this record has no field '{}'", excerpt(path))
}

/// What satpuzzle has said in place of a solution, if it wrote this record.
fn own_verdict(record: &Record, path: &str) -> Option<String> {
    let text = |name: &str| Some(record.field(name)?.text()?.into_owned());
    let status = match path {
        "solution" if is_own(record) => text("status"),
        "sat_solution" => text("sat_status"),
        _ => None,
    };
    let is_impossible = status? == "unsolvable" && text(path)?.is_empty();
    let within = text("horizon").map(|moves| format!(" within {moves} moves"));
    is_impossible.then(|| format!("No solution{}", within.unwrap_or_default()))
}

fn is_own(record: &Record) -> bool {
    matches!(record, Record::Json(_))
        && ["index", "status", "solution"].iter().all(|name| record.field(name).is_some())
}

fn puzzle_among<'a>(candidates: &'a [CandidateField]) -> Option<&'a CandidateField<'a>> {
    use Holding::{Damaged, Empty, Finished, Several, Unfinished};
    let rank = |candidate: &CandidateField| match (candidate.role.0, candidate.holding) {
        (Role::Puzzle | Role::Question, Several | Unfinished) => Some(0),
        // A puzzle that is lost or damaged has to be reported, and not passed over for another.
        (Role::Puzzle, Empty | Damaged | Finished) | (Role::Question, Damaged) => Some(1),
        (Role::Unknown, Several | Unfinished) => Some(2),
        (_, Unfinished) | (Role::Puzzle, _) => Some(3),
        (Role::Question, Empty) | (Role::Unknown, Damaged) => Some(3),
        (role, Finished) if role != Role::Aside => Some(4),
        _ => None,
    };
    let key = |one: &CandidateField| Some((rank(one)?, one.path.matches('.').count(), one.role));
    candidates.iter().filter(|one| key(one).is_some()).min_by_key(|one| key(one))
}

/// Marking a reference in place of an attempt would call every answer right, so this never guesses.
fn answer_among<'a>(
    candidates: &'a [CandidateField],
) -> Result<Option<&'a CandidateField<'a>>, String> {
    let could_be = |one: &&CandidateField| match (one.role.0, one.holding) {
        (_, Holding::Finished | Holding::Several) => true,
        (Role::Answer, _) => !one.field.is_number_or_flag(),
        (role, holding) => holding == Holding::Damaged && !role.is_puzzle() && role != Role::Aside,
    };
    let possible = Vec::from_iter(candidates.iter().filter(could_be));
    match possible[..] {
        [] => Ok(candidates.iter().rfind(|one| one.holding == Holding::Unfinished)),
        [only] => Ok(Some(only).filter(|only| only.role.0 != Role::Aside)),
        _ => Err(rivalry(possible.iter().map(|rival| &rival.path))),
    }
}

fn rivalry<'a>(paths: impl IntoIterator<Item = &'a String>) -> String {
    let rivals = listed(paths);
    format!("more than one field could be the answer: {rivals} (choose with --answer-field)")
}

pub(super) fn listed<'a>(paths: impl IntoIterator<Item = &'a String>) -> String {
    let mut names = paths.into_iter().map(|path| format!("'{}'", excerpt(path)));
    let first = Vec::from_iter(names.by_ref().take(MOST_NAMES)).join(", ");
    if names.next().is_some() { first + ", ..." } else { first }
}

fn candidates<'a, C: Contents>(sample: &[&'a Record], contents: &C) -> Vec<CandidateField<'a>> {
    let (mut all, mut places) = (Vec::<CandidateField>::new(), FxHashMap::default());
    // A full grid is the most that an answer can be, as an unfinished one is for a puzzle.
    let worth = |held: Holding| (contents.are_answers() && held == Holding::Finished, held);
    for record in sample {
        for_each_field(record, contents, &mut |path, names, field| {
            let place = *places.entry(path.to_lowercase()).or_insert(all.len());
            let holding = field.holding(contents);
            if place == all.len() {
                all.push(CandidateField { path, role: role_of(names), holding, field });
            } else if worth(holding) > worth(all[place].holding) {
                (all[place].holding, all[place].field) = (holding, field);
            }
        });
    }
    all
}

/// The role of the last of these nested names. The `grid` of a `solution` is no puzzle.
fn role_of(names: &[&str]) -> (Role, usize) {
    let roles = names.iter().map(|name| Role::with_precedence(name));
    roles.fold((Role::Unknown, 0), |(outer, _), own| match own.0 {
        _ if outer == Role::Aside => (outer, 0),
        Role::Unknown | Role::Puzzle if outer.is_answer() => (Role::MaybeAnswer, 0),
        _ => own,
    })
}

/// Hears of a field's path, the names along that path, and its value.
type FieldVisitor<'a, 'b> = &'b mut dyn FnMut(String, &[&str], Field<'a>);

fn for_each_field<'a, C: Contents>(record: &'a Record, contents: &C, visit: FieldVisitor<'a, '_>) {
    let skips_own = contents.are_answers() && is_own(record);
    let mut visit = |path: String, names: &[&str], field: Field<'a>| {
        // A status is what some program made of an answer, and never the answer.
        let is_status = contents.are_answers() && path.to_lowercase().ends_with("status");
        if !(is_status || (skips_own && OWN_MEMBERS.contains(&&*path))) {
            visit(path, names, last_word(field, contents));
        }
    };
    match record {
        Record::Row(row) => {
            let (names, runs) = (&row.header.names, &row.header.runs);
            let is_alone = |column: &usize| !runs.iter().any(|run| run.1.contains(column));
            let mut offer = |path: &String, name: &str| {
                record.field(path).into_iter().for_each(|field| visit(path.clone(), &[name], field))
            };
            (0..names.len()).filter(is_alone).for_each(|at| offer(&names[at], &names[at]));
            for (path, columns) in runs {
                offer(path, &names[columns.start].replace(char::is_numeric, ""));
            }
        }
        Record::Json(value) => leaves(value.node(), &[], contents, &mut visit),
        Record::Stray(..) => {}
    }
}

/// Visits each value inside `node` that is not itself made of fields.
fn leaves<'a, C: Contents>(
    node: JsonNode<'a>,
    names: &[&str],
    contents: &C,
    visit: FieldVisitor<'a, '_>,
) {
    let members = node.members().filter(|members| !contents.is_notation(members));
    let inner = if holds_records(node) { node.numbered_items() } else { members };
    let Some(inner) = inner.filter(|_| names.len() <= DEEPEST) else {
        return visit(names.join("."), names, Field::Json(node));
    };
    let most = if node.is_array() { SAMPLE } else { usize::MAX };
    for (name, value) in inner.iter().take(most) {
        leaves(*value, &[names, &[name]].concat(), contents, visit);
    }
}
