//! The JSON of the f-puzzles editor, which SudokuPad's links carry too.

use std::collections::BTreeSet;

use serde::Deserialize;
use serde_json::{Map, Value};

use crate::input::records::{JsonNode, member};
use crate::sudoku::read::rule_names::{has_word, is_in_fpuzzles, synonyms};
use crate::sudoku::read::variant::{self, cell_at};
use crate::sudoku::read::{Digit, DigitSet, Fault, Grid, SettersWords, Shape, excerpt};
use crate::sudoku::rules::{MOST_RULES, Relation, Rule, Signs, Slope, View};
use crate::sudoku::write::ruleset;

/// The members that are not lists of rules or of drawings.
const NO_RULES: &str = "size grid title author ruleset solution fogofwar foglight successMessage \
    highlightConflicts disabledlogic truecandidatesoptions";
/// The members that only draw on the grid, and demand nothing.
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

/// Whether an object is an f-puzzles puzzle: it has a `size`, and a `grid` whose cells are objects.
pub fn is_one(members: &[(String, JsonNode)]) -> bool {
    let first_cell = || member(members, "grid")?.items()?.first()?.items()?.first()?.members();
    member(members, "size").is_some() && first_cell().is_some()
}

/// Reads the object `node`, whose `members` have passed [`is_one`].
pub fn read(node: JsonNode, members: &[(String, JsonNode)]) -> Result<Grid, Fault> {
    // For a missing member the whole object stands in, so that a fault still has a line.
    let get = |name: &str| member(members, name).unwrap_or(node);
    let fault = |name: &str, cause| get(name).fault(format!("'{name}': {cause}"));
    let mut grid = blank_grid(node.line(), get("size")).map_err(|cause| fault("size", cause))?;
    read_cells(&mut grid, get("grid")).map_err(|cause| fault("grid", cause))?;
    grid.title = get("title").get().filter(|title: &String| !title.is_empty());
    let mut is_drawn = has_coloured_cells(get("grid"));
    for (key, value) in stated(members) {
        if has_word(DRAWINGS, key) {
            is_drawn |= !shows_only_stated_rules(*value, members);
        } else {
            let fault = |cause| value.fault(format!("'{}': {cause}", excerpt(key)));
            grid.rules.extend(rules(key, *value, &grid).map_err(fault)?);
        }
    }
    add_rows_as_regions_if_needed(&mut grid);
    if let Some(cells) = get("solution").get::<Vec<Value>>()
        && cells.len() == grid.digits.len()
    {
        grid.stored_solution = digits(&cells, grid.side).ok();
    }
    let has_own_words = member(members, "ruleset").is_some_and(|words| tells_more(words, &grid));
    let mut words =
        SettersWords { author: get("author").get().unwrap_or_default(), ruleset: String::new() };
    if has_own_words {
        words.ruleset = get("ruleset").get().unwrap_or_default();
    }
    grid.setters_words = Some(Box::new(words));
    if is_drawn || has_own_words {
        grid.note(DRAWN_NOTE);
    }
    Ok(grid)
}

/// Whether a ruleset may tell of rules that `grid` lacks. One that satpuzzle wrote does not.
fn tells_more(words: JsonNode, grid: &Grid) -> bool {
    !words.is_empty() && words.get() != Some(ruleset(&grid.rules, Shape::usual(grid.side)))
}

fn blank_grid(line: usize, size: JsonNode) -> Result<Grid, String> {
    let side = number(&size.get().unwrap_or_default())?.ok_or("it is empty")?;
    variant::blank_grid(line, side as usize)
}

/// The members that hold rules or drawings.
fn stated<'a, 'json>(
    members: &'a [(String, JsonNode<'json>)],
) -> impl Iterator<Item = &'a (String, JsonNode<'json>)> {
    members.iter().filter(|(key, value)| !has_word(NO_RULES, key) && !value.is_empty())
}

/// Whether each of `drawings` only shows a rule that one of `members` states, as a `line` with
/// `"fromConstraint": "Renban"` does beside a `renban`.
fn shows_only_stated_rules(drawings: JsonNode, members: &[(String, JsonNode)]) -> bool {
    let Some(drawings) = drawings.get::<Vec<RuleEntry>>() else { return false };
    drawings.iter().all(|drawing| match drawing.from_constraint.as_deref().and_then(synonyms) {
        Some([_, own_keys, _]) => stated(members).any(|(key, _)| has_word(own_keys, key)),
        None => false,
    })
}

/// On a prime side the editor takes the rows for regions. That matters only to a region sum line,
/// so the regions are added only if there is one.
fn add_rows_as_regions_if_needed(grid: &mut Grid) {
    let has_region_sum = grid.rules.iter().any(|rule| matches!(rule, Rule::RegionSum(_)));
    let has_regions = grid.rules.iter().any(|rule| matches!(rule, Rule::Jigsaw(_)));
    if has_region_sum && !grid.has_boxes && !has_regions {
        let rows = variant::by_label((0..grid.digits.len()).map(|cell| Some(cell / grid.side)));
        grid.rules.push(Rule::Jigsaw(rows));
    }
}

fn has_coloured_cells(grid: JsonNode) -> bool {
    let rows: Vec<Vec<Value>> = grid.get().unwrap_or_default();
    rows.iter().flatten().any(|cell| is_colour(&cell["c"]) || is_colour(&cell["cArray"]))
}

/// Whether `value` names a colour other than white.
fn is_colour(value: &Value) -> bool {
    match value {
        Value::String(colour) => !["", "#FFFFFF", "#ffffff", "0"].contains(&colour.as_str()),
        Value::Array(colours) => !colours.is_empty(),
        other => other.as_u64().is_some_and(|number| number > 0),
    }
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
        if let Some(given) = number(field("value"))?
            && field("given") == true
        {
            variant::restrict(grid, cell, DigitSet::only(variant::digit(given, side)?));
        }
        if let Some(marks) = field("givenPencilMarks").as_array()
            && !marks.is_empty()
        {
            variant::restrict(grid, cell, digits(marks, side)?.into_iter().collect());
        }
        regions.push(match fields.get("region") {
            Some(region) => number(region)?,
            None => Some(usual(cell)),
        });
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
    match key {
        _ if !is_in_fpuzzles(key) => Err("this rule is not supported".into()),
        "diagonal+" => Ok(vec![Rule::Diagonal(Slope::Rising)]),
        "diagonal-" => Ok(vec![Rule::Diagonal(Slope::Falling)]),
        "antiknight" => Ok(vec![Rule::AntiKnight]),
        "antiking" => Ok(vec![Rule::AntiKing]),
        "disjointgroups" if grid.has_boxes => Ok(vec![Rule::Disjoint]),
        "disjointgroups" => Err("disjoint groups are not supported without boxes".into()),
        "nonconsecutive" => Ok(vec![Rule::AllGiven(Signs::WhiteDots)]),
        "negative" => {
            let kinds: Vec<String> = value.get().ok_or("it is not a list of names")?;
            kinds.iter().map(|kind| negative_rule(kind)).collect()
        }
        "maximum" | "minimum" => extremes(&entries(value)?, key == "maximum", grid.side),
        _ => {
            let mut rules = Vec::new();
            for entry in entries(value)?.iter().take(MOST_RULES + 1) {
                rules.extend(entry.rules(key, grid.side)?);
            }
            Ok(rules)
        }
    }
}

fn entries(list: JsonNode) -> Result<Vec<RuleEntry>, String> {
    list.get().ok_or_else(|| "it is not a list of the usual entries".into())
}

/// The rule that all signs of some kind are given.
fn negative_rule(kind: &str) -> Result<Rule, String> {
    match kind {
        "ratio" => Ok(Rule::AllGiven(Signs::BlackDots)),
        "xv" => Ok(Rule::AllGiven(Signs::XAndV)),
        other => Err(format!("a negative '{}' is not supported", excerpt(other))),
    }
}

/// The signs that make each marked cell greater, or else less, than its unmarked neighbours.
fn extremes(entries: &[RuleEntry], is_maximum: bool, side: usize) -> Result<Vec<Rule>, String> {
    let marked = entries.iter().map(|entry| cell(&entry.cell, side));
    let marked: BTreeSet<usize> = marked.collect::<Result<_, _>>()?;
    let mut signs = Vec::new();
    for &cell in &marked {
        for other in Shape::usual(side).neighbours(cell).filter(|other| !marked.contains(other)) {
            let cells = if is_maximum { [cell, other] } else { [other, cell] };
            signs.push(Rule::Sign { cells, relation: Relation::Greater });
        }
    }
    Ok(signs)
}

impl RuleEntry {
    /// The rules that this states in the list named `key`.
    fn rules(&self, key: &str, side: usize) -> Result<Vec<Rule>, String> {
        match key {
            "betweenline" => self.each_line(side, Rule::Between),
            "doublearrow" => self.each_line(side, Rule::DoubleArrow),
            "entropicline" => {
                variant::check_entropic(side)?;
                self.each_line(side, Rule::Entropic)
            }
            "modularline" => self.each_line(side, |cells| Rule::Modular { cells, modulus: 3 }),
            "nabner" => self.each_line(side, Rule::Nabner),
            "palindrome" => self.each_line(side, Rule::Palindrome),
            "regionsumline" => self.each_line(side, Rule::RegionSum),
            "renban" => self.each_line(side, Rule::Renban),
            "slowthermometer" => self.each_line(side, Rule::SlowThermometer),
            "thermometer" => self.each_line(side, Rule::Thermometer),
            "zipperline" => self.each_line(side, Rule::Zipper),
            "whispers" => {
                let gap = self.value_or(side.div_ceil(2) as Digit)?;
                self.each_line(side, |cells| Rule::Whisper { cells, gap })
            }
            "arrow" => self.arrows(side),
            "odd" | "even" => {
                Ok(vec![Rule::Parity { cell: cell(&self.cell, side)?, is_odd: key == "odd" }])
            }
            "extraregion" => Ok(vec![Rule::ExtraRegion(self.group(side)?)]),
            "killercage" => Ok(vec![Rule::Cage { cells: self.group(side)?, total: self.total()? }]),
            "quadruple" => {
                let cells = self.group(side)?;
                Ok(vec![Rule::Quadruple { cells, digits: digits(&self.values, side)? }])
            }
            "littlekillersum" => self.little_killer(side),
            "columnindexer" | "rowindexer" => self.indexers(side, key == "columnindexer"),
            "difference" => self.sign(side, Relation::Difference(self.value_or(1)?)),
            "ratio" => self.sign(side, Relation::Ratio(self.value_or(2)?)),
            "xv" => match self.value.as_str().unwrap_or_default() {
                "X" | "x" => self.sign(side, Relation::Total(10)),
                "V" | "v" => self.sign(side, Relation::Total(5)),
                "" => Ok(Vec::new()),
                other => Err(format!("'{}' is neither X nor V", excerpt(other))),
            },
            "sandwichsum" => self.sandwich(side),
            "skyscraper" => self.outside(side, View::Skyscraper),
            "xsum" => self.outside(side, View::XSum),
            "clone" => self.clones(side),
            _ => Err("this rule is not supported".into()),
        }
    }

    /// The cells that the member `cells` names.
    fn group(&self, side: usize) -> Result<Vec<usize>, String> {
        cells(&self.cells, side)
    }

    /// The value as a sum. A value of 0 means that there is no sum.
    fn total(&self) -> Result<Option<u32>, String> {
        Ok(number(&self.value)?.filter(|&total| total > 0))
    }

    fn value_or(&self, usual: Digit) -> Result<Digit, String> {
        Ok(number(&self.value)?.map_or(usual, variant::capped))
    }

    /// What `rule` makes of the cells of each line.
    fn each_line(
        &self,
        side: usize,
        rule: impl Fn(Vec<usize>) -> Rule,
    ) -> Result<Vec<Rule>, String> {
        if self.lines.is_empty() && !self.cells.is_empty() {
            return Err("an entry has no 'lines'".into());
        }
        let mut rules = Vec::new();
        // A line of one cell is what the editor leaves of a line that was begun and not drawn.
        for line in self.lines.iter().filter(|line| line.len() > 1) {
            rules.push(rule(cells(line, side)?));
        }
        Ok(rules)
    }

    /// An arrow for each of `lines`. `cells` are the circle, and each line starts in it.
    fn arrows(&self, side: usize) -> Result<Vec<Rule>, String> {
        if self.lines.is_empty() {
            return Ok(Vec::new());
        }
        let circle = self.group(side)?;
        self.each_line(side, |line| Rule::Arrow {
            circle: circle.clone(),
            from: line[0],
            shaft: line[1..].to_vec(),
        })
    }

    fn little_killer(&self, side: usize) -> Result<Vec<Rule>, String> {
        let Some(total) = self.total()? else { return Ok(Vec::new()) };
        let cells = if self.cells.is_empty() { self.diagonal(side)? } else { self.group(side)? };
        Ok(vec![Rule::LittleKiller { cells, total }])
    }

    fn indexers(&self, side: usize, along_row: bool) -> Result<Vec<Rule>, String> {
        let marked =
            if self.cells.is_empty() { vec![cell(&self.cell, side)?] } else { self.group(side)? };
        Ok(marked.into_iter().map(|cell| Rule::Indexer { cell, along_row }).collect())
    }

    fn sign(&self, side: usize, relation: Relation) -> Result<Vec<Rule>, String> {
        match self.group(side)?[..] {
            [first, second] => Ok(vec![Rule::Sign { cells: [first, second], relation }]),
            _ => Err("a sign stands between two cells".into()),
        }
    }

    fn sandwich(&self, side: usize) -> Result<Vec<Rule>, String> {
        let mut cells = self.line_seen(side)?;
        cells.sort_unstable();
        let Some(total) = number(&self.value)? else { return Ok(Vec::new()) };
        Ok(vec![Rule::Sandwich { cells, total }])
    }

    fn outside(&self, side: usize, view: View) -> Result<Vec<Rule>, String> {
        let cells = self.line_seen(side)?;
        let Some(clue) = number(&self.value)? else { return Ok(Vec::new()) };
        Ok(vec![Rule::Outside { view, cells, clue }])
    }

    fn clones(&self, side: usize) -> Result<Vec<Rule>, String> {
        let first = self.group(side)?;
        let second = cells(&self.clone_cells, side)?;
        if first.len() != second.len() {
            return Err("its two groups differ in size".into());
        }
        let pairs = first.into_iter().zip(second).map(|(one, other)| [one, other]);
        Ok(vec![Rule::Clone(pairs.collect())])
    }

    /// The row or column that a clue at `cell`, outside the grid, looks along, nearest cell first.
    fn line_seen(&self, side: usize) -> Result<Vec<usize>, String> {
        let (row, column) = coordinates(&self.cell)?;
        if cell_at(row, column, side).is_ok() {
            return Err(format!("{} is not outside the grid", excerpt(&self.cell)));
        }
        let mut cells = if (1..=side).contains(&row) {
            variant::cells_of_row(row, side)?
        } else {
            variant::cells_of_column(column, side)?
        };
        // A clue on the right or at the bottom looks backwards along its line.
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
    let text = match value {
        Value::Null => return Ok(None),
        Value::String(text) => text.trim().to_owned(),
        other => other.to_string(),
    };
    if text.is_empty() {
        return Ok(None);
    }
    match text.strip_suffix(".0").unwrap_or(&text).parse::<u32>() {
        Ok(number) => Ok(Some(number)),
        Err(_) => Err(format!("'{}' is not a whole number", excerpt(&text))),
    }
}

fn digits(values: &[Value], side: usize) -> Result<Vec<Digit>, String> {
    values.iter().map(|value| variant::digit(number(value)?.unwrap_or(0), side)).collect()
}

/// The row and the column in a name such as `R1C2`. They may be outside the grid.
fn coordinates(name: &str) -> Result<(usize, usize), String> {
    if let Some(numbers) = name.strip_prefix(['R', 'r'])
        && let Some((row, column)) = numbers.split_once(['C', 'c'])
        && let Ok(row) = row.parse()
        && let Ok(column) = column.parse()
    {
        return Ok((row, column));
    }
    Err(variant::not_a_cell(name))
}

fn cell(name: &str, side: usize) -> Result<usize, String> {
    let (row, column) = coordinates(name)?;
    cell_at(row, column, side)
}

fn cells(names: &[String], side: usize) -> Result<Vec<usize>, String> {
    names.iter().map(|name| cell(name, side)).collect()
}
