//! Lists the fields of some records, with what each is called and what it holds.

use rustc_hash::FxHashMap;

use super::conversation::{holds_records, last_word};
use super::names::NameRank;
use super::{Contents, DEEPEST, Field, Header, Holding, JsonNode, Record, Role, SAMPLE};

/// The members of satpuzzle's own JSON that repeat its `solution`, or could pass for one.
const OWN_MEMBERS: [&str; 7] =
    ["solutions", "lurd", "title", "puzzle", "candidates", "regions", "error"];

/// A field that may be the one to read, with the best that it holds in any record of the sample.
pub struct CandidateField<'a> {
    pub path: String,
    pub role: Role,
    /// Its name's place among those of its role. The lowest is the likeliest.
    pub precedence: usize,
    pub holding: Holding,
    /// Its value in the record that gave `holding`.
    pub field: Field<'a>,
}

/// Every field that some record of `sample` has, in the order in which they first appear.
pub fn candidates<'a, C: Contents>(sample: &[&'a Record], contents: &C) -> Vec<CandidateField<'a>> {
    let mut all: Vec<CandidateField> = Vec::new();
    let mut places = FxHashMap::default();
    for record in sample {
        for_each_field(record, contents, &mut |path, names, field| {
            let place = *places.entry(path.to_lowercase()).or_insert(all.len());
            let holding = field.holding(contents);
            if place == all.len() {
                let NameRank { role, precedence } = rank_of(names);
                all.push(CandidateField { path, role, precedence, holding, field });
            } else if is_better(holding, all[place].holding, contents.are_answers()) {
                all[place].holding = holding;
                all[place].field = field;
            }
        });
    }
    all
}

/// Whether `new` is more like what is being read than `old` is. A full grid is the best for an
/// answer, and an unfinished one for a puzzle.
fn is_better(new: Holding, old: Holding, are_answers: bool) -> bool {
    if are_answers && old == Holding::Finished {
        return false;
    }
    (are_answers && new == Holding::Finished) || new > old
}

/// The rank of a field that has `names` along its path, such as `task` and then `grid`.
fn rank_of(names: &[&str]) -> NameRank {
    let mut role = Role::Unknown;
    let mut precedence = 0;
    for name in names {
        // Anything inside an aside is an aside too, as `state.grid` is.
        if role == Role::Aside {
            return NameRank { role, precedence: 0 };
        }
        let is_in_an_answer = role.is_answer();
        NameRank { role, precedence } = Role::rank(name);
        // The `grid` of a `solution` is no puzzle.
        if is_in_an_answer && matches!(role, Role::Unknown | Role::Puzzle) {
            role = Role::MaybeAnswer;
            precedence = 0;
        }
    }
    NameRank { role, precedence }
}

/// A function that is called with a field's path, the names along that path, and its value.
type FieldVisitor<'a, 'b> = &'b mut dyn FnMut(String, &[&str], Field<'a>);

/// Visits each field of `record` that may be chosen.
pub fn for_each_field<'a, C: Contents>(
    record: &'a Record,
    contents: &C,
    visit: FieldVisitor<'a, '_>,
) {
    let skips_own = contents.are_answers() && is_own(record);
    for_each_value(record, contents, &mut |path, names, field| {
        // A status is what some program made of an answer, and never the answer.
        let is_status = contents.are_answers() && path.to_lowercase().ends_with("status");
        let is_own_member = skips_own && OWN_MEMBERS.contains(&path.as_str());
        if !is_status && !is_own_member {
            visit(path, names, last_word(field, contents));
        }
    });
}

fn for_each_value<'a, C: Contents>(record: &'a Record, contents: &C, visit: FieldVisitor<'a, '_>) {
    match record {
        Record::Row(row) => {
            let Header { names, runs, .. } = &*row.header;
            for (column, name) in names.iter().enumerate() {
                let is_in_a_run = runs.iter().any(|run| run.columns.contains(&column));
                if !is_in_a_run && let Some(field) = record.field(name) {
                    visit(name.clone(), &[name], field);
                }
            }
            for run in runs {
                // The role of `puzzle0..puzzle80` is that of `puzzle`.
                let stem = names[run.columns.start].replace(char::is_numeric, "");
                if let Some(field) = record.field(&run.name) {
                    visit(run.name.clone(), &[&stem], field);
                }
            }
        }
        Record::Json(value) => for_each_leaf(value.node(), &[], contents, visit),
        Record::Stray(..) => {}
    }
}

/// Visits each value inside `node` that is not itself made of fields.
fn for_each_leaf<'a, C: Contents>(
    node: JsonNode<'a>,
    names: &[&str],
    contents: &C,
    visit: FieldVisitor<'a, '_>,
) {
    match inner_fields(node, contents) {
        Some(inner) if names.len() <= DEEPEST => {
            for (name, value) in &inner {
                let path = [names, &[name]].concat();
                for_each_leaf(*value, &path, contents, visit);
            }
        }
        _ => visit(names.join("."), names, Field::Json(node)),
    }
}

/// The first items of a list of records, or the members of an object that is not one puzzle.
fn inner_fields<'a, C: Contents>(
    node: JsonNode<'a>,
    contents: &C,
) -> Option<Vec<(String, JsonNode<'a>)>> {
    if holds_records(node) {
        let mut items = node.numbered_items()?;
        items.truncate(SAMPLE);
        return Some(items);
    }
    node.members().filter(|members| !contents.is_notation(members))
}

/// Whether this is satpuzzle's own JSON: `{"index": 1, "status": "solved", "solution": ...}`.
pub fn is_own(record: &Record) -> bool {
    matches!(record, Record::Json(_))
        && ["index", "status", "solution"].iter().all(|name| record.field(name).is_some())
}
