//! The JSON of the f-puzzles editor, which SudokuPad's links carry too.

use std::collections::BTreeSet;

use serde::Deserialize;
use serde_json::{Map, Value};

use crate::input::records::{JsonNode, member};
use crate::sudoku::read::rule_names::{has_word, is_in_fpuzzles, synonyms};
use crate::sudoku::read::variant::{self, cell_at};
use crate::sudoku::read::{Digit, DigitSet, Fault, Grid, Shape, excerpt};
use crate::sudoku::rules::{MOST_RULES, Relation, Rule, Signs, Slope, View};

const NO_RULES: &str = "size grid title author ruleset solution fogofwar foglight successMessage \
    highlightConflicts disabledlogic truecandidatesoptions";
const DRAWINGS: &str = "line text circle rectangle cage";
const DRAWN_NOTE: &str =
    "the file has drawings, colours or a ruleset; rules told only by those are not applied";

/// One entry in the list of some kind of rule. Each kind uses a few of these fields.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct RuleEntry {
    cell: String,
    cells: Vec<String>,
    direction: String,
    clone_cells: Vec<String>,
    lines: Vec<Vec<String>>,
    value: Value,
    values: Vec<Value>,
    /// The rule that a drawing shows.
    from_constraint: Option<String>,
}

/// Whether `members` have a `size`, and a `grid` whose cells are objects.
pub fn is_one(members: &[(String, JsonNode)]) -> bool {
    let first_cell = || member(members, "grid")?.items()?.first()?.items()?.first()?.members();
    member(members, "size").is_some() && first_cell().is_some()
}

pub fn read(node: JsonNode, members: &[(String, JsonNode)]) -> Result<Grid, Fault> {
    let get = |name: &str| member(members, name).unwrap_or(node);
    let fault = |name: &str, cause| get(name).fault(format!("'{name}': {cause}"));
    let mut grid = number(&get("size").get().unwrap_or_default())
        .and_then(|side| variant::blank_grid(node.line(), side.ok_or("it is empty")? as usize))
        .map_err(|cause| fault("size", cause))?;
    let (side, area) = (grid.side, grid.digits.len());
    read_cells(&mut grid, get("grid")).map_err(|cause| fault("grid", cause))?;
    grid.title = get("title").get().filter(|title: &String| !title.is_empty());
    let keys = members.iter().filter(|(key, value)| !has_word(NO_RULES, key) && !value.is_empty());
    let shows_a_stated_rule = |drawing: &RuleEntry| {
        let names = drawing.from_constraint.as_deref().and_then(synonyms);
        names.is_some_and(|[_, own_keys, _]| keys.clone().any(|(key, _)| has_word(own_keys, key)))
    };
    let mut is_drawn = has_coloured_cells(get("grid"))
        || member(members, "ruleset").is_some_and(|words| !words.is_empty());
    for (key, value) in keys.clone() {
        if has_word(DRAWINGS, key) {
            let drawings = value.get::<Vec<RuleEntry>>();
            is_drawn |= !drawings.is_some_and(|all| all.iter().all(shows_a_stated_rule));
        } else {
            let fault = |cause| value.fault(format!("'{}': {cause}", excerpt(key)));
            grid.rules.extend(rules(key, *value, &grid).map_err(fault)?);
        }
    }
    // On a prime side the editor's regions are the rows, which only a region sum line can tell.
    let has_region_sum = grid.rules.iter().any(|rule| matches!(rule, Rule::RegionSum(_)));
    let has_regions = grid.rules.iter().any(|rule| matches!(rule, Rule::Jigsaw(_)));
    if has_region_sum && !grid.has_boxes && !has_regions {
        grid.rules.push(Rule::Jigsaw(variant::by_label((0..area).map(|cell| Some(cell / side)))));
    }
    let stored = get("solution").get::<Vec<Value>>().filter(|cells| cells.len() == area);
    grid.stored_solution = stored.and_then(|cells| digits(&cells, side).ok());
    if is_drawn {
        grid.note(DRAWN_NOTE);
    }
    Ok(grid)
}

fn has_coloured_cells(grid: JsonNode) -> bool {
    let is_colour = |value: &Value| match value {
        Value::String(colour) => !["", "#FFFFFF", "#ffffff", "0"].contains(&colour.as_str()),
        Value::Array(colours) => !colours.is_empty(),
        other => other.as_u64().is_some_and(|number| number > 0),
    };
    let rows: Vec<Vec<Value>> = grid.get().unwrap_or_default();
    rows.iter().flatten().any(|cell| is_colour(&cell["c"]) || is_colour(&cell["cArray"]))
}

fn read_cells(grid: &mut Grid, node: JsonNode) -> Result<(), String> {
    let side = grid.side;
    let rows: Vec<Vec<Map<String, Value>>> = node.get().ok_or("it is not rows of objects")?;
    if rows.len() != side || rows.iter().any(|row| row.len() != side) {
        return Err(format!("it needs {side} rows of {side} cells"));
    }
    // The editor leaves out a cell's region where it is the usual one, which on a prime side is its row.
    let boxes = grid.boxes;
    let usual = |cell: usize| boxes.map_or(cell / side, |boxes| boxes.number_at(cell)) as u32;
    let mut regions: Vec<Option<u32>> = Vec::new();
    for (cell, fields) in rows.iter().flatten().enumerate() {
        let field = |name: &str| fields.get(name).unwrap_or(&Value::Null);
        if let Some(given) = number(field("value"))?.filter(|_| field("given") == true) {
            variant::restrict(grid, cell, DigitSet::only(variant::digit(given, side)?));
        }
        if let Some(marks @ [_, ..]) = field("givenPencilMarks").as_array().map(Vec::as_slice) {
            variant::restrict(grid, cell, digits(marks, side)?.into_iter().collect());
        }
        regions.push(fields.get("region").map_or(Ok(Some(usual(cell))), number)?);
    }
    let regions = variant::by_label(regions);
    if regions != variant::by_label((0..side * side).map(|cell| Some(usual(cell)))) {
        grid.has_boxes = false;
        grid.rules.push(Rule::Jigsaw(regions));
    }
    Ok(())
}

/// The rules that the member `key` states.
fn rules(key: &str, value: JsonNode, grid: &Grid) -> Result<Vec<Rule>, String> {
    let entries = || value.get::<Vec<RuleEntry>>().ok_or("it is not a list of the usual entries");
    let names = || value.get::<Vec<String>>().ok_or("it is not a list of names");
    let negative = |kind: &String| match kind.as_str() {
        "ratio" => Ok(Rule::AllGiven(Signs::BlackDots)),
        "xv" => Ok(Rule::AllGiven(Signs::XAndV)),
        other => Err(format!("a negative '{}' is not supported", excerpt(other))),
    };
    match key {
        _ if !is_in_fpuzzles(key) => Err("this rule is not supported".into()),
        "diagonal+" => Ok(vec![Rule::Diagonal(Slope::Rising)]),
        "diagonal-" => Ok(vec![Rule::Diagonal(Slope::Falling)]),
        "antiknight" => Ok(vec![Rule::AntiKnight]),
        "antiking" => Ok(vec![Rule::AntiKing]),
        "disjointgroups" if grid.has_boxes => Ok(vec![Rule::Disjoint]),
        "disjointgroups" => Err("disjoint groups are not supported without boxes".into()),
        "nonconsecutive" => Ok(vec![Rule::AllGiven(Signs::WhiteDots)]),
        "negative" => names()?.iter().map(negative).collect(),
        "maximum" | "minimum" => extremes(&entries()?, key == "maximum", grid.side),
        _ => entries()?.iter().take(MOST_RULES + 1).try_fold(Vec::new(), |mut rules, entry| {
            rules.extend(entry.rules(key, grid.side)?);
            Ok(rules)
        }),
    }
}

/// A sign between each marked cell and each of its neighbours that is not marked.
fn extremes(entries: &[RuleEntry], is_maximum: bool, side: usize) -> Result<Vec<Rule>, String> {
    let marked = entries.iter().map(|entry| cell(&entry.cell, side));
    let marked: BTreeSet<usize> = marked.collect::<Result<_, _>>()?;
    let pairs = marked.iter().flat_map(|&cell| {
        let others = Shape::usual(side).neighbours(cell).filter(|other| !marked.contains(other));
        others.map(move |other| if is_maximum { [cell, other] } else { [other, cell] })
    });
    Ok(pairs.map(|cells| Rule::Sign { cells, relation: Relation::Greater }).collect())
}

impl RuleEntry {
    /// The rules that this states in the list named `key`.
    fn rules(&self, key: &str, side: usize) -> Result<Vec<Rule>, String> {
        let (one_cell, group) = (|| cell(&self.cell, side), || cells(&self.cells, side));
        let (value, listed) = (|| number(&self.value), || digits(&self.values, side));
        let total = || value().map(|total| total.filter(|&total| total > 0));
        let value_or = |usual| value().map(|value| value.map_or(usual, variant::capped));
        let lines = |rule: &dyn Fn(Vec<usize>) -> Rule| {
            if self.lines.is_empty() && !self.cells.is_empty() {
                return Err("an entry has no 'lines'".into());
            }
            // A line of one cell is what the editor leaves of a line that was begun and not drawn.
            let drawn = self.lines.iter().filter(|line| line.len() > 1);
            drawn.map(|line| cells(line, side).map(rule)).collect::<Result<Vec<_>, _>>()
        };
        let sign = |relation| {
            let cells = group()?.try_into().or(Err("a sign stands between two cells"))?;
            Ok::<_, String>(vec![Rule::Sign { cells, relation }])
        };
        Ok(match key {
            "betweenline" => lines(&Rule::Between)?,
            "doublearrow" => lines(&Rule::DoubleArrow)?,
            "entropicline" => variant::check_entropic(side).and(lines(&Rule::Entropic))?,
            "modularline" => lines(&|cells| Rule::Modular { cells, modulus: 3 })?,
            "nabner" => lines(&Rule::Nabner)?,
            "palindrome" => lines(&Rule::Palindrome)?,
            "regionsumline" => lines(&Rule::RegionSum)?,
            "renban" => lines(&Rule::Renban)?,
            "slowthermometer" => lines(&Rule::SlowThermometer)?,
            "thermometer" => lines(&Rule::Thermometer)?,
            "zipperline" => lines(&Rule::Zipper)?,
            "whispers" => {
                let gap = value_or(side.div_ceil(2) as Digit)?;
                lines(&|cells| Rule::Whisper { cells, gap })?
            }
            "arrow" if self.lines.is_empty() => Vec::new(),
            "arrow" => {
                let circle = group()?;
                let arrow = |from, shaft| Rule::Arrow { circle: circle.clone(), from, shaft };
                lines(&|line| arrow(line[0], line[1..].to_vec()))?
            }
            "odd" | "even" => vec![Rule::Parity { cell: one_cell()?, is_odd: key == "odd" }],
            "extraregion" => vec![Rule::ExtraRegion(group()?)],
            "killercage" => vec![Rule::Cage { cells: group()?, total: total()? }],
            "quadruple" => {
                vec![Rule::Quadruple { cells: group()?, digits: listed()? }]
            }
            "littlekillersum" => {
                let Some(total) = total()? else { return Ok(Vec::new()) };
                let cells = if self.cells.is_empty() { self.diagonal(side)? } else { group()? };
                vec![Rule::LittleKiller { cells, total }]
            }
            "columnindexer" | "rowindexer" => {
                let marked = if self.cells.is_empty() { vec![one_cell()?] } else { group()? };
                let along_row = key == "columnindexer";
                marked.into_iter().map(|cell| Rule::Indexer { cell, along_row }).collect()
            }
            "difference" => sign(Relation::Difference(value_or(1)?))?,
            "ratio" => sign(Relation::Ratio(value_or(2)?))?,
            "xv" => match self.value.as_str().unwrap_or_default() {
                "X" | "x" => sign(Relation::Total(10))?,
                "V" | "v" => sign(Relation::Total(5))?,
                "" => Vec::new(),
                other => return Err(format!("'{}' is neither X nor V", excerpt(other))),
            },
            "sandwichsum" => {
                let mut cells = self.line_seen(side)?;
                cells.sort_unstable();
                Vec::from_iter(value()?.map(|total| Rule::Sandwich { cells, total }))
            }
            "skyscraper" | "xsum" => {
                let view = if key == "xsum" { View::XSum } else { View::Skyscraper };
                let cells = self.line_seen(side)?;
                Vec::from_iter(value()?.map(|clue| Rule::Outside { view, cells, clue }))
            }
            "clone" => {
                let (first, second) = (group()?, cells(&self.clone_cells, side)?);
                if first.len() != second.len() {
                    return Err("its two groups differ in size".into());
                }
                vec![Rule::Clone(first.into_iter().zip(second).map(<[usize; 2]>::from).collect())]
            }
            _ => return Err("this rule is not supported".into()),
        })
    }

    /// The row or column that `cell`, which is outside the grid, looks along.
    fn line_seen(&self, side: usize) -> Result<Vec<usize>, String> {
        let (row, column) = coordinates(&self.cell)?;
        if cell_at(row, column, side).is_ok() {
            return Err(format!("{} is not outside the grid", excerpt(&self.cell)));
        }
        let is_row = (1..=side).contains(&row);
        let mut cells = variant::line_of_cells(is_row, if is_row { row } else { column }, side)?;
        if row.max(column) > side {
            cells.reverse();
        }
        Ok(cells)
    }

    /// The cells that lie in `direction` from `cell`, which is outside the grid.
    fn diagonal(&self, side: usize) -> Result<Vec<usize>, String> {
        let (down, right) = match self.direction.as_str() {
            "DR" => (1, 1),
            "DL" => (1, -1),
            "UR" => (-1, 1),
            "UL" => (-1, -1),
            _ => return Err("an entry has neither 'cells' nor a 'direction' such as DR".into()),
        };
        let (row, column) = coordinates(&self.cell)?;
        let at = |steps: isize| {
            let row = row.checked_add_signed(down * steps)?;
            cell_at(row, column.checked_add_signed(right * steps)?, side).ok()
        };
        Ok((1..).map_while(at).collect())
    }
}

/// A whole number, which may be written as a string, or as `9.0`. `None` if it is left empty.
fn number(value: &Value) -> Result<Option<u32>, String> {
    let text = value.as_str().map_or_else(|| value.to_string(), |text| text.trim().to_owned());
    let is_empty = value.is_null() || text.is_empty();
    let whole = text.strip_suffix(".0").unwrap_or(&text);
    let unread = |_| format!("'{}' is not a whole number", excerpt(&text));
    if is_empty { Ok(None) } else { whole.parse().map(Some).map_err(unread) }
}

fn digits(values: &[Value], side: usize) -> Result<Vec<Digit>, String> {
    values.iter().map(|value| variant::digit(number(value)?.unwrap_or(0), side)).collect()
}

fn coordinates(name: &str) -> Result<(usize, usize), String> {
    let numbers = name.strip_prefix(['R', 'r']).and_then(|numbers| numbers.split_once(['C', 'c']));
    let place = numbers.and_then(|(row, column)| row.parse().ok().zip(column.parse().ok()));
    place.ok_or_else(|| variant::not_a_cell(name))
}

fn cell(name: &str, side: usize) -> Result<usize, String> {
    coordinates(name).and_then(|(row, column)| cell_at(row, column, side))
}

fn cells(names: &[String], side: usize) -> Result<Vec<usize>, String> {
    names.iter().map(|name| cell(name, side)).collect()
}
