//! The JSON of the f-puzzles editor, which SudokuPad's links carry too.

use std::collections::BTreeSet;

use serde::Deserialize;
use serde_json::Value;

use crate::input::records::{JsonNode, member};
use crate::input::{Fault, excerpt};
use crate::sudoku::read::reading::Grid;
use crate::sudoku::read::rule_names::Name;
use crate::sudoku::read::variant::{self, cell_at};
use crate::sudoku::rules::{MOST_RULES, Relation, Rule, Signs, Slope, View};
use crate::sudoku::{Digit, DigitSet, Shape};

const NO_RULES: [&str; 12] = [
    "fogofwar",
    "foglight",
    "successMessage",
    "size",
    "grid",
    "title",
    "author",
    "ruleset",
    "solution",
    "highlightConflicts",
    "disabledlogic",
    "truecandidatesoptions",
];
const DRAWINGS: [&str; 5] = ["line", "text", "circle", "rectangle", "cage"];

/// One entry in the list of some kind of rule. Each kind uses a few of these fields.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Entry {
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
    let mut grid = number(&get("size").get().unwrap_or_default())
        .and_then(|side| variant::blank_grid(node.line(), side.ok_or("it is empty")? as usize))
        .map_err(|cause| get("size").fault(format!("'size': {cause}")))?;
    read_cells(&mut grid, get("grid"))
        .map_err(|cause| get("grid").fault(format!("'grid': {cause}")))?;
    grid.title = get("title").get().filter(|title: &String| !title.is_empty());
    let keys = members
        .iter()
        .filter(|(key, value)| !NO_RULES.contains(&key.as_str()) && !value.is_empty());
    let is_stated = |rule: &str| {
        let name = Name::in_any_spelling(rule);
        name.is_some() && keys.clone().any(|(key, _)| Name::in_fpuzzles(key) == name)
    };
    let mut is_drawn = has_coloured_cells(get("grid"))
        || member(members, "ruleset").is_some_and(|words| !words.is_empty());
    for (key, value) in keys.clone() {
        if DRAWINGS.contains(&key.as_str()) {
            is_drawn |= value.get::<Vec<Entry>>().is_none_or(|all| {
                all.iter().any(|entry| !entry.from_constraint.as_deref().is_some_and(is_stated))
            });
        } else {
            add(&mut grid, key, *value)
                .map_err(|cause| value.fault(format!("'{}': {cause}", excerpt(key))))?;
        }
    }
    // On a prime side the editor's regions are the rows, which only a region sum line can tell.
    let has = |test: fn(&Rule) -> bool| grid.rules.iter().any(test);
    if !grid.has_boxes
        && has(|rule| matches!(rule, Rule::RegionSum(_)))
        && !has(|rule| matches!(rule, Rule::Jigsaw(_)))
    {
        let side = grid.side;
        grid.rules
            .push(Rule::Jigsaw(variant::by_label((0..side * side).map(|cell| Some(cell / side)))));
    }
    let stored =
        get("solution").get::<Vec<Value>>().filter(|cells| cells.len() == grid.digits.len());
    grid.stored_solution = stored.and_then(|cells| digits(&cells, grid.side).ok());
    if is_drawn {
        grid.notes.push(
            "the file has drawings, colours or a ruleset; rules told only by those are not applied"
                .into(),
        );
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
    let rows: Vec<Vec<serde_json::Map<String, Value>>> =
        node.get().ok_or("it is not rows of objects")?;
    if rows.len() != side || rows.iter().any(|row| row.len() != side) {
        return Err(format!("it needs {side} rows of {side} cells"));
    }
    // The editor leaves out a cell's region where it is the usual one, which on a prime side is its row.
    let usual = |cell: usize| {
        Shape::usual(side).boxes().map_or(cell / side, |boxes| boxes.number_at(cell)) as u32
    };
    let mut regions: Vec<Option<u32>> = Vec::new();
    for (cell, fields) in rows.iter().flatten().enumerate() {
        let field = |name: &str| fields.get(name).unwrap_or(&Value::Null);
        if let Some(given) = number(field("value"))?.filter(|_| field("given") == true) {
            variant::restrict(grid, cell, DigitSet::only(variant::digit(given, side)?));
        }
        if let Some(marks) = field("givenPencilMarks").as_array().filter(|marks| !marks.is_empty())
        {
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

fn add(grid: &mut Grid, key: &str, value: JsonNode) -> Result<(), String> {
    let entries = || value.get::<Vec<Entry>>().ok_or("it is not a list of the usual entries");
    let name = Name::in_fpuzzles(key).ok_or("this rule is not supported")?;
    match name {
        Name::Diagonal if key.ends_with('+') => grid.rules.push(Rule::Diagonal(Slope::Rising)),
        Name::Diagonal => grid.rules.push(Rule::Diagonal(Slope::Falling)),
        Name::AntiKnight => grid.rules.push(Rule::AntiKnight),
        Name::AntiKing => grid.rules.push(Rule::AntiKing),
        Name::Disjoint if !grid.has_boxes => {
            return Err("disjoint groups are not supported without boxes".into());
        }
        Name::Disjoint => grid.rules.push(Rule::Disjoint),
        Name::NonConsecutive => grid.rules.push(Rule::AllGiven(Signs::WhiteDots)),
        Name::Negative => {
            for kind in value.get::<Vec<String>>().ok_or("it is not a list of names")? {
                match kind.as_str() {
                    "ratio" => grid.rules.push(Rule::AllGiven(Signs::BlackDots)),
                    "xv" => grid.rules.push(Rule::AllGiven(Signs::XAndV)),
                    other => {
                        return Err(format!("a negative '{}' is not supported", excerpt(other)));
                    }
                }
            }
        }
        Name::Indexer => {
            for entry in entries()?.iter().take(MOST_RULES + 1) {
                let marked = if entry.cells.is_empty() {
                    vec![cell(&entry.cell, grid.side)?]
                } else {
                    cells(&entry.cells, grid)?
                };
                grid.rules.extend(
                    marked
                        .into_iter()
                        .map(|cell| Rule::Indexer { cell, along_row: key == "columnindexer" }),
                );
            }
        }
        Name::Maximum | Name::Minimum => {
            let marked: BTreeSet<usize> = entries()?
                .iter()
                .map(|entry| cell(&entry.cell, grid.side))
                .collect::<Result<_, _>>()?;

            for &cell in &marked {
                let sign = |other: usize| Rule::Sign {
                    cells: if key == "maximum" { [cell, other] } else { [other, cell] },
                    relation: Relation::Greater,
                };
                grid.rules.extend(
                    Shape::usual(grid.side)
                        .neighbours(cell)
                        .filter(|other| !marked.contains(other))
                        .map(sign),
                );
            }
        }
        _ => {
            let rules = reader_of(name).ok_or("this rule is not supported")?;
            for entry in entries()?.iter().take(MOST_RULES + 1) {
                grid.rules.extend(rules(entry, grid)?);
            }
        }
    }
    Ok(())
}

type EntryReader = fn(&Entry, &Grid) -> Result<Vec<Rule>, String>;

fn reader_of(name: Name) -> Option<EntryReader> {
    Some(match name {
        Name::Odd => {
            |e, grid| Ok(vec![Rule::Parity { cell: cell(&e.cell, grid.side)?, is_odd: true }])
        }
        Name::Even => {
            |e, grid| Ok(vec![Rule::Parity { cell: cell(&e.cell, grid.side)?, is_odd: false }])
        }
        Name::ExtraRegion => |e, grid| Ok(vec![Rule::ExtraRegion(cells(&e.cells, grid)?)]),
        Name::Cage => |e, grid| {
            Ok(vec![Rule::Cage {
                cells: cells(&e.cells, grid)?,
                total: number(&e.value)?.filter(|&total| total > 0),
            }])
        },
        Name::LittleKiller => |e, grid| {
            let Some(total) = number(&e.value)?.filter(|&total| total > 0) else {
                return Ok(Vec::new());
            };
            let cells =
                if e.cells.is_empty() { e.diagonal(grid.side)? } else { cells(&e.cells, grid)? };
            Ok(vec![Rule::LittleKiller { cells, total }])
        },
        Name::Arrow => |e, grid| {
            if e.lines.is_empty() {
                return Ok(Vec::new());
            }
            let circle = cells(&e.cells, grid)?;
            e.each_line(grid, |line| Rule::Arrow {
                circle: circle.clone(),
                from: line[0],
                shaft: line[1..].to_vec(),
            })
        },
        Name::Thermometer => |e, grid| e.each_line(grid, Rule::Thermometer),
        Name::Whisper => |e, grid| {
            let gap = e.small_value(grid.side.div_ceil(2) as Digit)?;
            e.each_line(grid, |cells| Rule::Whisper { cells, gap })
        },
        Name::Renban => |e, grid| e.each_line(grid, Rule::Renban),
        Name::Palindrome => |e, grid| e.each_line(grid, Rule::Palindrome),
        Name::Between => |e, grid| e.each_line(grid, Rule::Between),
        Name::RegionSum => |e, grid| e.each_line(grid, Rule::RegionSum),
        Name::WhiteDot => |e, grid| e.sign(grid, Relation::Difference(e.small_value(1)?)),
        Name::BlackDot => |e, grid| e.sign(grid, Relation::Ratio(e.small_value(2)?)),
        Name::Xv => |e, grid| match e.value.as_str().unwrap_or_default() {
            "X" | "x" => e.sign(grid, Relation::Total(10)),
            "V" | "v" => e.sign(grid, Relation::Total(5)),
            "" => Ok(Vec::new()),
            other => Err(format!("'{}' is neither X nor V", excerpt(other))),
        },
        Name::Quadruple => |e, grid| {
            Ok(vec![Rule::Quadruple {
                cells: cells(&e.cells, grid)?,
                digits: digits(&e.values, grid.side)?,
            }])
        },
        Name::Sandwich => |e, grid| {
            let mut cells = e.line_seen(grid.side)?;
            cells.sort_unstable();
            Ok(Vec::from_iter(number(&e.value)?.map(|total| Rule::Sandwich { cells, total })))
        },
        Name::Skyscraper => |e, grid| e.outside(View::Skyscraper, grid.side),
        Name::XSum => |e, grid| e.outside(View::XSum, grid.side),
        Name::DoubleArrow => |e, grid| e.each_line(grid, Rule::DoubleArrow),
        Name::Zipper => |e, grid| e.each_line(grid, Rule::Zipper),
        Name::Modular => |e, grid| e.each_line(grid, |cells| Rule::Modular { cells, modulus: 3 }),
        Name::Entropic => |e, grid| {
            variant::check_entropic(grid.side).and_then(|()| e.each_line(grid, Rule::Entropic))
        },
        Name::SlowThermometer => |e, grid| e.each_line(grid, Rule::SlowThermometer),
        Name::Nabner => |e, grid| e.each_line(grid, Rule::Nabner),
        Name::Clone => |e, grid| {
            let (first, second) = (cells(&e.cells, grid)?, cells(&e.clone_cells, grid)?);
            if first.len() != second.len() {
                return Err("its two groups differ in size".into());
            }
            Ok(vec![Rule::Clone(first.into_iter().zip(second).map(<[usize; 2]>::from).collect())])
        },
        _ => return None,
    })
}

impl Entry {
    fn each_line(
        &self,
        grid: &Grid,
        rule: impl Fn(Vec<usize>) -> Rule,
    ) -> Result<Vec<Rule>, String> {
        if self.lines.is_empty() && !self.cells.is_empty() {
            return Err("an entry has no 'lines'".into());
        }
        // A line of one cell is what the editor leaves of a line that was begun and not drawn.
        self.lines
            .iter()
            .filter(|line| line.len() > 1)
            .map(|line| cells(line, grid).map(&rule))
            .collect()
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

    fn outside(&self, view: View, side: usize) -> Result<Vec<Rule>, String> {
        let cells = self.line_seen(side)?;
        Ok(Vec::from_iter(number(&self.value)?.map(|clue| Rule::Outside { view, cells, clue })))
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
            cell_at(
                row.checked_add_signed(down * steps)?,
                column.checked_add_signed(right * steps)?,
                side,
            )
            .ok()
        };
        Ok((1..).map_while(at).collect())
    }

    fn sign(&self, grid: &Grid, relation: Relation) -> Result<Vec<Rule>, String> {
        let cells =
            cells(&self.cells, grid)?.try_into().map_err(|_| "a sign stands between two cells")?;
        Ok(vec![Rule::Sign { cells, relation }])
    }

    fn small_value(&self, usual: Digit) -> Result<Digit, String> {
        Ok(number(&self.value)?.map_or(usual, |value| value.min(Digit::MAX.into()) as Digit))
    }
}

/// A whole number, which may be written as a string, or as `9.0`. `None` if it is left empty.
fn number(value: &Value) -> Result<Option<u32>, String> {
    let text = value.as_str().map_or_else(|| value.to_string(), |text| text.trim().to_owned());
    let is_empty = value.is_null() || text.is_empty();
    let whole = text.strip_suffix(".0").unwrap_or(&text);
    (!is_empty)
        .then(|| whole.parse().map_err(|_| format!("'{}' is not a whole number", excerpt(&text))))
        .transpose()
}

fn digits(values: &[Value], side: usize) -> Result<Vec<Digit>, String> {
    values.iter().map(|value| variant::digit(number(value)?.unwrap_or(0), side)).collect()
}

fn coordinates(name: &str) -> Result<(usize, usize), String> {
    let numbers = name.strip_prefix(['R', 'r']).and_then(|numbers| numbers.split_once(['C', 'c']));
    let place = numbers.and_then(|(row, column)| row.parse().ok().zip(column.parse().ok()));
    place.ok_or_else(|| format!("'{}' is not a cell such as R1C2", excerpt(name)))
}

fn cell(name: &str, side: usize) -> Result<usize, String> {
    coordinates(name).and_then(|(row, column)| cell_at(row, column, side))
}

fn cells(names: &[String], grid: &Grid) -> Result<Vec<usize>, String> {
    names.iter().map(|name| cell(name, grid.side)).collect()
}
