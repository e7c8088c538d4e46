//! Picks the one field of each record that is read.
//!
//! The field is chosen once, from the first records, and holds for the rest. So a record whose
//! puzzle is missing is invalid, and nothing else in it is taken for the puzzle.

use super::collection::{DEEPEST, is_reply};
use super::names::Role;
use super::node::JsonNode;
use super::record::{Beside, Field, Record};
use super::{Contents, Holding};
use crate::input::{Fault, excerpt};

/// The most items of a list of objects that are searched, and the most names that a message lists.
const MOST_ITEMS: usize = 50;
const MOST_NAMES: usize = 20;

/// What the flags ask of a file's records.
#[derive(Clone, Debug, Default)]
pub struct Selector {
    /// The field to read, if the user has named it.
    pub field: Option<String>,
    /// With puzzles, the field beside them that holds the answers.
    pub answer_field: Option<String>,
    /// The names that `--append` is going to add.
    pub appended: Vec<&'static str>,
}

impl Selector {
    /// A flag that was given and means nothing without records.
    pub(super) fn flag(&self, are_answers: bool) -> Option<&'static str> {
        let given = [
            (self.field.is_some(), field_flag(are_answers)),
            (self.answer_field.is_some(), field_flag(true)),
            (!self.appended.is_empty(), "--append"),
        ];
        given.into_iter().find(|flag| flag.0).map(|flag| flag.1)
    }
}

fn field_flag(are_answers: bool) -> &'static str {
    if are_answers { "--answer-field" } else { "--field" }
}

/// A field that may be the one, with the best that it holds in any record of the sample.
struct Candidate {
    path: String,
    role: Role,
    holding: Holding,
    /// Whether it holds more than a number or a truth value.
    has_words: bool,
}

pub struct Choice {
    pub path: Option<String>,
    is_named: bool,
    /// What the user should hear, if this was a guess between puzzles.
    pub note: Option<String>,
}

impl Choice {
    pub fn new(selector: &Selector) -> Self {
        Self { path: selector.field.clone(), is_named: selector.field.is_some(), note: None }
    }

    /// Chooses by `sample`. The error is why the whole file is refused.
    pub fn settle<C: Contents>(
        &mut self,
        sample: &[&Record],
        selector: &Selector,
        contents: &C,
    ) -> Result<(), String> {
        let named = [(&selector.field, contents.are_answers()), (&selector.answer_field, true)];
        for (name, are_answers) in
            named.into_iter().filter_map(|(name, which)| Some((name.as_ref()?, which)))
        {
            if !sample.iter().any(|record| record.field(name).is_some()) {
                let paths =
                    candidates(sample, contents).into_iter().map(|candidate| candidate.path);
                return Err(format!(
                    "there is no field '{}' ({}); the fields are {}",
                    excerpt(name),
                    field_flag(are_answers),
                    listed(paths)
                ));
            }
        }

        if self.is_named {
            return Ok(());
        }
        let mut candidates = candidates(sample, contents);
        candidates.retain(|candidate| Some(&candidate.path) != selector.answer_field.as_ref());
        if contents.are_answers() {
            self.path = answer_among(&candidates)?.map(|chosen| chosen.path.clone());
            return Ok(());
        }
        let chosen = puzzle_among(&candidates)
            .filter(|chosen| rank(chosen) < Some(Rank::FullGrid) && !chosen.path.is_empty());
        let rivals = candidates.iter().filter(|other| rank(other) == Some(Rank::Unfinished));
        if chosen.and_then(rank) == Some(Rank::Unfinished) && rivals.clone().count() > 1 {
            let names = listed(rivals.map(|rival| rival.path.clone()));
            self.note =
                Some(format!("{names} hold puzzles, and the first is taken (choose with --field)"));
        }
        self.path = chosen.map(|chosen| chosen.path.clone());
        Ok(())
    }

    pub fn read<C: Contents>(&self, record: &Record, contents: &C) -> Result<C::Item, Fault> {
        let usual = self
            .path
            .as_deref()
            .and_then(|path| Some((path, read_if_there(record, path, contents)?)));
        match usual {
            // A conversation may have more turns than the others before its puzzle.
            Some((path, item)) if item.is_ok() || self.is_named || !is_in_a_list(path) => item,
            None if self.is_named => {
                read_field(record, self.path.as_deref().unwrap_or_default(), contents)
            }
            _ => {
                let candidates = candidates(&[record], contents);
                let chosen = match contents.are_answers() {
                    true => answer_among(&candidates)
                        .map_err(|cause| Fault::new(record.line(), cause))?,
                    false => puzzle_among(&candidates)
                        .filter(|chosen| usual.is_none() || rank(chosen) <= Some(Rank::Unfinished)),
                };
                if chosen.is_none()
                    && candidates.iter().any(|candidate| is_too_deep(&candidate.path))
                {
                    return Err(Fault::new(record.line(), "the JSON is nested too deeply"));
                }
                let own = chosen.and_then(|chosen| read_if_there(record, &chosen.path, contents));
                own.or(usual.map(|(_, item)| item))
                    .unwrap_or_else(|| without_a_field(record, contents))
            }
        }
    }
}

fn is_too_deep(path: &str) -> bool {
    path.matches('.').count() >= DEEPEST
}

fn is_in_a_list(path: &str) -> bool {
    path.split('.').skip(1).any(|part| part.parse::<usize>().is_ok())
}

/// Reads the field at `path`, which is owed exactly one item.
pub fn read_field<C: Contents>(
    record: &Record,
    path: &str,
    contents: &C,
) -> Result<C::Item, Fault> {
    read_if_there(record, path, contents).unwrap_or_else(|| {
        Err(Fault::new(record.line(), format!("this record has no field '{}'", excerpt(path))))
    })
}

fn read_if_there<C: Contents>(
    record: &Record,
    path: &str,
    contents: &C,
) -> Option<Result<C::Item, Fault>> {
    if matches!(record, Record::Row(row) if row.is_broken) {
        return Some(Err(Fault::new(record.line(), "a quote in this row is not closed")));
    }
    let field = record.field(path)?;
    let beside = Beside { record, path };
    let mut items = contents.read(&field, &beside);
    if items.len() == 1 {
        return items.pop();
    }
    let what = if contents.are_answers() { "answer" } else { "puzzle" };
    let (name, count) = (beside.name(), items.len());
    Some(Err(items.into_iter().find_map(Result::err).unwrap_or_else(|| {
        field.fault(match count {
            0 if field.is_empty() => format!("{name} is empty"),
            0 => format!("{name} holds no {what}"),
            _ => format!("{name} holds {count} {what}s, and a record has one"),
        })
    })))
}

/// A record of ours that has no solution is still a verdict.
fn without_a_field<C: Contents>(record: &Record, contents: &C) -> Result<C::Item, Fault> {
    let (nothing, flag) =
        (Field::Text(record.line(), "".into()), field_flag(contents.are_answers()));
    contents.read(&nothing, &Beside { record, path: "" }).pop().unwrap_or_else(|| {
        let what = if contents.are_answers() { "an answer" } else { "a puzzle" };
        Err(nothing.fault(format!("no field of this record holds {what} (name one with {flag})")))
    })
}

fn listed(paths: impl Iterator<Item = String>) -> String {
    let names: Vec<String> =
        paths.take(MOST_NAMES + 1).map(|path| format!("'{}'", excerpt(&path))).collect();
    if names.len() > MOST_NAMES {
        names[..MOST_NAMES].join(", ") + ", ..."
    } else {
        names.join(", ")
    }
}

/// Why a field is taken for the puzzle, from the best reason to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    UsualName,
    Question,
    UsualNameWithoutAPuzzle,
    Unfinished,
    Candidates,
    QuestionWithoutAPuzzle,
    UnlikelyName,
    Damaged,
    FullGrid,
}

fn rank(candidate: &Candidate) -> Option<Rank> {
    use Holding::{Damaged, Empty, Finished, Other, Several, Unfinished};
    Some(match (candidate.role, candidate.holding) {
        (Role::Puzzle, Unfinished | Several) => Rank::UsualName,
        (Role::Question, Unfinished | Several) => Rank::Question,
        (Role::Puzzle, Damaged | Empty | Finished) => Rank::UsualNameWithoutAPuzzle,
        (Role::Unknown, Unfinished) => Rank::Unfinished,
        (Role::Candidates, Unfinished | Finished) => Rank::Candidates,
        (Role::Question, Damaged | Empty) | (Role::Unknown, Several) => {
            Rank::QuestionWithoutAPuzzle
        }
        (_, Unfinished) => Rank::UnlikelyName,
        (Role::Unknown, Damaged) | (Role::Puzzle, Other) => Rank::Damaged,
        (Role::Aside, _) => return None,
        (_, Finished) => Rank::FullGrid,
        _ => return None,
    })
}

fn puzzle_among(candidates: &[Candidate]) -> Option<&Candidate> {
    let ranked = candidates.iter().filter_map(|candidate| Some((rank(candidate)?, candidate)));
    ranked
        .min_by_key(|&(rank, candidate)| (rank, Role::precedence(&candidate.path)))
        .map(|(_, candidate)| candidate)
}

/// Marking a reference in place of an attempt would call every answer right, so this never guesses.
fn answer_among(candidates: &[Candidate]) -> Result<Option<&Candidate>, String> {
    let named = |path: &str| candidates.iter().find(|candidate| candidate.path == path);
    let could_be = |candidate: &&Candidate| match candidate.role {
        Role::Answer => candidate.has_words || !candidate.path.contains(['_', ' ']),
        Role::MaybeAnswer | Role::Unknown => {
            matches!(candidate.holding, Holding::Finished | Holding::Several)
        }
        _ => false,
    };
    let is_ours = named("index").and(named("status")).is_some();
    let repeats_ours =
        |candidate: &&Candidate| is_ours && ["solutions", "lurd"].contains(&&*candidate.path);
    let mut possible: Vec<&Candidate> =
        candidates.iter().filter(could_be).filter(|candidate| !repeats_ours(candidate)).collect();
    if possible.len() > 1 {
        let names = listed(possible.iter().map(|candidate| candidate.path.clone()));
        return Err(format!(
            "more than one field could be the answer: {names} (choose with --answer-field)"
        ));
    }
    let holding = |holding: Holding| {
        candidates
            .iter()
            .find(|candidate| candidate.holding == holding && candidate.role != Role::Aside)
    };
    Ok(possible
        .pop()
        .or_else(|| holding(Holding::Finished))
        .or_else(|| holding(Holding::Unfinished)))
}

fn candidates<C: Contents>(sample: &[&Record], contents: &C) -> Vec<Candidate> {
    let (mut all, mut places) = (Vec::<Candidate>::new(), rustc_hash::FxHashMap::default());
    let mut add = |path: String, role: Role, field: Field| {
        let place = *places.entry(path.clone()).or_insert(all.len());
        if place == all.len() {
            all.push(Candidate { path, role, holding: Holding::Other, has_words: false });
        }
        let candidate = &mut all[place];
        if candidate.holding < Holding::Unfinished {
            candidate.holding = candidate.holding.max(if field.is_empty() {
                Holding::Empty
            } else {
                contents.holding(&field)
            });
        }
        let is_plain_value =
            |text: &str| text.parse::<f64>().is_ok() || text.to_lowercase().parse::<bool>().is_ok();
        candidate.has_words |= !field
            .text()
            .as_deref()
            .or(field.node().map(JsonNode::raw))
            .is_some_and(is_plain_value)
            || candidate.holding.is_readable();
    };
    for record in sample {
        match record {
            Record::Row(row) if row.is_broken => {}
            Record::Row(row) => {
                let is_in_a_run =
                    |column: &usize| row.header.runs.iter().any(|run| run.1.contains(column));
                let columns = (0..row.header.names.len()).filter(|column| !is_in_a_run(column));
                let names = columns
                    .map(|column| (&row.header.names[column], row.header.names[column].clone()));
                let runs = row.header.runs.iter().map(|run| {
                    (&run.0, row.header.names[run.1.start].replace(char::is_numeric, ""))
                });
                for (path, name) in names.chain(runs) {
                    row.field(path)
                        .into_iter()
                        .for_each(|field| add(path.clone(), Role::of(&name), field));
                }
            }
            Record::Object(value) => {
                leaves(value.node(), String::new(), Role::Unknown, contents, &mut add)
            }
            Record::Stray(_) => record
                .field("")
                .into_iter()
                .for_each(|field| add(String::new(), Role::Unknown, field)),
        }
    }
    all
}

/// Calls `add` for each value inside `node` that is not itself made of fields.
fn leaves<'a, C: Contents>(
    node: JsonNode<'a>,
    path: String,
    role: Role,
    contents: &C,
    add: &mut impl FnMut(String, Role, Field<'a>),
) {
    let inner =
        |name: &str| if path.is_empty() { name.to_owned() } else { format!("{path}.{name}") };
    let is_deep = is_too_deep(&path);
    if let Some(members) =
        node.members().filter(|members| !is_deep && !contents.is_notation(members))
    {
        let turn = is_reply(&members);
        for (name, value) in &members {
            let is_speech = ["content", "value", "text", "parts"].contains(&name.as_str());
            let role = match (turn.filter(|_| is_speech), Role::of(name), role) {
                (Some(true), ..) => Role::Answer,
                (Some(false), ..) if contents.are_answers() => Role::Aside,
                (_, _, Role::Aside) => Role::Aside,
                (_, Role::Unknown | Role::Puzzle, Role::Answer | Role::MaybeAnswer)
                    if is_speech =>
                {
                    role
                }
                (_, Role::Unknown | Role::Puzzle, Role::Answer | Role::MaybeAnswer) => {
                    Role::MaybeAnswer
                }
                (_, own, _) => own,
            };
            leaves(*value, inner(name), role, contents, add);
        }
        return;
    }
    let is_several_answers =
        || contents.are_answers() && contents.holding(&Field::Json(node)) == Holding::Several;
    match node.items().filter(|items| {
        !is_deep && (items.first().is_some_and(|item| item.is_object()) || is_several_answers())
    }) {
        Some(items) => (0..MOST_ITEMS)
            .zip(items)
            .for_each(|(index, item)| leaves(item, inner(&index.to_string()), role, contents, add)),
        None => add(path, role, Field::Json(node)),
    }
}
