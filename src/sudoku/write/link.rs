//! Writes a puzzle as a link that SudokuPad plays. The link holds f-puzzles JSON, compressed.

use std::collections::BTreeSet;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Map, Value, json};

use super::Unstatable;
use super::extremes::extremes;
use super::ruleset::ruleset;
use crate::sudoku::read::SettersWords;
use crate::sudoku::rules::{Relation, Rule, Signs, Slope, View, groups};
use crate::sudoku::{BLANK, Digit, DigitSet, Puzzle, Shape};

const SITE: &str = "https://sudokupad.app/fpuzzles";

/// SudokuPad knows only the oldest rules of f-puzzles. Each newer kind of line shows only if it is
/// also drawn, so these are its key, the name that its drawing gives, and its colour.
const DRAWN_LINES: [[&str; 3]; 9] = [
    ["doublearrow", "Double Arrow", "#A0A0A0"],
    ["entropicline", "Entropic Line", "#FFC090"],
    ["modularline", "Modular Line", "#30B0A0"],
    ["nabner", "Nabner", "#D0C050"],
    ["regionsumline", "Region Sum Line", "#40C0FF"],
    ["renban", "Renban", "#F070F0"],
    ["slowthermometer", "Slow Thermometer", "#C0C0C0"],
    ["whispers", "Whispers", "#60E060"],
    ["zipperline", "Zipper Line", "#B090F0"],
];

/// The words that go with a puzzle. Any of them may be empty.
#[derive(Default)]
pub struct About {
    pub title: String,
    pub words: SettersWords,
}

/// The link to `puzzle`. With a `solution`, SudokuPad checks the player's answer against it.
pub fn link(
    puzzle: &Puzzle,
    solution: Option<&[Digit]>,
    about: &About,
) -> Result<String, Unstatable> {
    let shape = puzzle.shape();
    if shape.grids == 2 {
        return Err(Unstatable("a pair of grids".into()));
    }
    if shape.side() > DigitSet::LARGEST_DIGIT {
        return Err(Unstatable(format!("a side above {}", DigitSet::LARGEST_DIGIT)));
    }
    let rules = restated(puzzle)?;
    let mut saved = SavedPuzzle::new(puzzle);
    for rule in &rules {
        saved.add(rule).ok_or_else(|| Unstatable(rule.name(shape)))?;
    }
    saved.add_extremes()?;
    let mut members = saved.members;
    members.insert("grid".into(), json!(Vec::from_iter(saved.cells.chunks(shape.side()))));
    let mut in_words = about.words.ruleset.clone();
    let ours = ruleset(&rules, shape);
    if !in_words.contains(&ours) {
        in_words += &format!("\n\n{ours}");
    }
    for (key, text) in
        [("title", &about.title), ("author", &about.words.author), ("ruleset", &in_words)]
    {
        if !text.is_empty() {
            members.insert(key.into(), text.trim().into());
        }
    }
    if let Some(solution) = solution {
        members.insert("solution".into(), solution.into());
    }
    // Programs know such a link by how it starts, so `size` has to be the first member.
    let object = Value::Object(members).to_string();
    let after_the_brace = &object[1..];
    let text = format!("{{\"size\":{},{after_the_brace}", shape.side());
    let compressed = lz_str::compress_to_base64(text.as_str());
    Ok(format!("{SITE}{}", utf8_percent_encode(&compressed, NON_ALPHANUMERIC)))
}

/// The rules, with some that f-puzzles lacks replaced by others that demand the same.
fn restated(puzzle: &Puzzle) -> Result<Vec<Rule>, Unstatable> {
    let shape = puzzle.shape();
    let list = puzzle.rules.list();
    let has_usual_boxes = shape.boxes().is_some() && shape.unusual_boxes().is_none();
    let is_dot = |rule: &Rule| {
        matches!(rule, Rule::Sign { relation: Relation::Difference(_) | Relation::Ratio(_), .. })
    };
    let mut has_regions = shape.boxes().is_some();
    let mut rules = Vec::new();
    for rule in list {
        match rule {
            Rule::Jigsaw(_) if !has_regions => {
                has_regions = true;
                rules.push(rule.clone());
            }
            Rule::Disjoint if has_usual_boxes => rules.push(Rule::Disjoint),
            Rule::Jigsaw(_) | Rule::Disjoint | Rule::Windoku => {
                rules.extend(groups(rule, shape).into_iter().map(Rule::ExtraRegion));
            }
            // In f-puzzles a dot lifts this rule from its two cells.
            Rule::NonConsecutive if list.iter().any(is_dot) => {
                return Err(Unstatable("the non-consecutive rule together with dots".into()));
            }
            Rule::NonConsecutive => rules.push(Rule::AllGiven(Signs::WhiteDots)),
            _ => rules.push(rule.clone()),
        }
    }
    if let Some(boxes) = shape.unusual_boxes() {
        let mut regions = vec![Vec::new(); shape.side()];
        for cell in 0..shape.area() {
            regions[boxes.number_at(cell)].push(cell);
        }
        rules.push(Rule::Jigsaw(regions));
    } else if !has_regions {
        // The editor always has regions, and they would cut such a line.
        if list.iter().any(|rule| matches!(rule, Rule::RegionSum(_))) {
            return Err(Unstatable("a region sum line in a grid with no regions".into()));
        }
        // Rows for regions demand nothing more. On a prime side the editor has them already.
        if Shape::usual(shape.side()).boxes().is_some() {
            let cells = Vec::from_iter(0..shape.area());
            rules.push(Rule::Jigsaw(cells.chunks(shape.side()).map(Vec::from).collect()));
        }
    }
    Ok(rules)
}

/// The JSON of f-puzzles, as it is put together.
struct SavedPuzzle {
    shape: Shape,
    /// An object for each cell.
    cells: Vec<Value>,
    members: Map<String, Value>,
    /// The greater-than signs, which are stated together at the end.
    signs: BTreeSet<[usize; 2]>,
}

impl SavedPuzzle {
    fn new(puzzle: &Puzzle) -> Self {
        let mut cells = Vec::new();
        for &digit in &puzzle.givens {
            let cell =
                if digit == BLANK { json!({}) } else { json!({"value": digit, "given": true}) };
            cells.push(cell);
        }
        Self { shape: puzzle.shape(), cells, members: Map::new(), signs: BTreeSet::new() }
    }

    /// States `rule`. `None` if f-puzzles cannot.
    fn add(&mut self, rule: &Rule) -> Option<()> {
        match rule {
            Rule::Diagonal(Slope::Rising) => self.switch_on("diagonal+"),
            Rule::Diagonal(Slope::Falling) => self.switch_on("diagonal-"),
            Rule::AntiKnight => self.switch_on("antiknight"),
            Rule::AntiKing => self.switch_on("antiking"),
            Rule::Disjoint => self.switch_on("disjointgroups"),
            Rule::AllGiven(Signs::WhiteDots) => self.switch_on("nonconsecutive"),
            Rule::AllGiven(Signs::BlackDots) => self.push("negative", "ratio".into()),
            Rule::AllGiven(Signs::XAndV) => self.push("negative", "xv".into()),
            Rule::Jigsaw(regions) => self.add_regions(regions),
            Rule::PencilMarks { cell, digits } => self.add_pencil_marks(*cell, *digits)?,
            Rule::Between(cells) => self.add_line("betweenline", cells, None)?,
            Rule::DoubleArrow(cells) => self.add_line("doublearrow", cells, None)?,
            Rule::Entropic(cells) => self.add_line("entropicline", cells, None)?,
            Rule::Modular { cells, modulus: 3 } => self.add_line("modularline", cells, None)?,
            Rule::Nabner(cells) => self.add_line("nabner", cells, None)?,
            Rule::Palindrome(cells) => self.add_line("palindrome", cells, None)?,
            Rule::RegionSum(cells) => self.add_line("regionsumline", cells, None)?,
            Rule::Renban(cells) => self.add_line("renban", cells, None)?,
            Rule::SlowThermometer(cells) => self.add_line("slowthermometer", cells, None)?,
            Rule::Thermometer(cells) => self.add_line("thermometer", cells, None)?,
            Rule::Whisper { cells, gap } => self.add_line("whispers", cells, Some(*gap))?,
            Rule::Zipper(cells) => self.add_line("zipperline", cells, None)?,
            Rule::Sign { cells, relation } => self.add_sign(*cells, *relation)?,
            Rule::Outside { view, cells, clue } => self.add_outside(*view, cells, *clue)?,
            Rule::Indexer { cell, along_row } => self.add_indexer(*cell, *along_row),
            _ => {
                let (key, entry) = self.entry(rule)?;
                self.push(key, entry);
            }
        }
        Some(())
    }

    /// The name of a list, and the one entry in it that states `rule`.
    fn entry(&self, rule: &Rule) -> Option<(&'static str, Value)> {
        let stated = match rule {
            Rule::Parity { cell, is_odd } => {
                (if *is_odd { "odd" } else { "even" }, json!({"cell": self.name(*cell)}))
            }
            Rule::ExtraRegion(cells) => ("extraregion", json!({"cells": self.names(cells)})),
            Rule::Cage { cells, total: None } => {
                ("killercage", json!({"cells": self.names(cells)}))
            }
            Rule::Cage { cells, total: Some(total @ 1..) } => {
                ("killercage", self.valued(cells, total.to_string()))
            }
            Rule::Quadruple { cells, digits } => {
                ("quadruple", json!({"cells": self.names(cells), "values": digits}))
            }
            Rule::Arrow { circle, from, shaft } if !shaft.is_empty() => {
                let line = self.names(&[&[*from], &shaft[..]].concat());
                ("arrow", json!({"cells": self.names(circle), "lines": [line]}))
            }
            Rule::Clone(pairs) => {
                let first = Vec::from_iter(pairs.iter().map(|pair| self.name(pair[0])));
                let second = Vec::from_iter(pairs.iter().map(|pair| self.name(pair[1])));
                ("clone", json!({"cells": first, "cloneCells": second}))
            }
            Rule::Sandwich { cells, total } => {
                ("sandwichsum", json!({"cell": self.before(cells), "value": total.to_string()}))
            }
            Rule::LittleKiller { cells, total: total @ 1.. } => {
                ("littlekillersum", self.little_killer(cells, *total)?)
            }
            _ => return None,
        };
        Some(stated)
    }

    fn switch_on(&mut self, key: &str) {
        self.members.insert(key.into(), true.into());
    }

    /// Adds `entry` to the list named `key`.
    fn push(&mut self, key: &str, entry: Value) {
        if let Value::Array(list) = self.members.entry(key).or_insert(json!([])) {
            list.push(entry);
        }
    }

    fn add_regions(&mut self, regions: &[Vec<usize>]) {
        // A cell with no `region` would be in its usual box, and one with `null` is in none.
        for cell in &mut self.cells {
            cell["region"] = Value::Null;
        }
        for (number, region) in regions.iter().enumerate() {
            for &cell in region {
                self.cells[cell]["region"] = number.into();
            }
        }
    }

    /// A cell has one list of marks, so it gets the digits that all its rules allow.
    fn add_pencil_marks(&mut self, cell: usize, digits: DigitSet) -> Option<()> {
        let marks = &mut self.cells[cell]["givenPencilMarks"];
        let mut allowed = Vec::from_iter(digits.iter().map(Value::from));
        if let Value::Array(earlier) = marks {
            allowed.retain(|digit| earlier.contains(digit));
        }
        // An empty list would allow every digit.
        if allowed.is_empty() {
            return None;
        }
        *marks = allowed.into();
        Some(())
    }

    fn add_line(&mut self, key: &str, cells: &[usize], value: Option<Digit>) -> Option<()> {
        // The editor takes a line of one cell for one that was never drawn.
        if cells.len() < 2 {
            return None;
        }
        let lines = [self.names(cells)];
        let mut entry = json!({"lines": lines});
        if let Some(value) = value {
            entry["value"] = value.to_string().into();
        }
        self.push(key, entry);
        for [drawn_key, name, colour] in DRAWN_LINES {
            if drawn_key == key {
                let drawing = json!({"lines": lines, "outlineC": colour, "width": 0.25});
                self.draw("line", drawing, name);
            }
        }
        // The marks at the ends of these two lines are part of what they mean.
        let ends = [cells[0], cells[cells.len() - 1]];
        match key {
            "slowthermometer" => self.draw_discs(&ends[..1], "#C0C0C0", "Slow Thermometer"),
            "doublearrow" => self.draw_discs(&ends, "#FFFFFF", "Double Arrow"),
            _ => {}
        }
        Some(())
    }

    fn add_sign(&mut self, cells: [usize; 2], relation: Relation) -> Option<()> {
        let names = self.names(&cells);
        match relation {
            // A plain dot has no value.
            Relation::Difference(1) => self.push("difference", json!({"cells": names})),
            Relation::Ratio(2) => self.push("ratio", json!({"cells": names})),
            Relation::Difference(by) => {
                self.push("difference", self.valued(&cells, by.to_string()))
            }
            Relation::Ratio(times) => self.push("ratio", self.valued(&cells, times.to_string())),
            Relation::Total(10) => self.push("xv", self.valued(&cells, "X".into())),
            Relation::Total(5) => self.push("xv", self.valued(&cells, "V".into())),
            Relation::Greater => {
                self.signs.insert(cells);
            }
            _ => return None,
        }
        Some(())
    }

    fn add_extremes(&mut self) -> Result<(), Unstatable> {
        let marked = extremes(&self.signs, self.shape).map_err(|cells| {
            Unstatable(Rule::Sign { cells, relation: Relation::Greater }.name(self.shape))
        })?;
        for (key, cells) in [("maximum", marked.maxima), ("minimum", marked.minima)] {
            for cell in cells {
                self.push(key, json!({"cell": self.name(cell)}));
            }
        }
        Ok(())
    }

    fn add_outside(&mut self, view: View, cells: &[usize], clue: u32) -> Option<()> {
        let (key, colour) = match view {
            View::Skyscraper => ("skyscraper", "#D02020"),
            View::XSum => ("xsum", "#2040D0"),
            View::NumberedRoom => return None,
        };
        let cell = self.before(cells);
        let value = clue.to_string();
        self.push(key, json!({"cell": cell, "value": value}));
        let drawing = json!({"cells": [cell], "value": value, "fontC": colour, "size": 0.7});
        self.draw("text", drawing, key);
        Some(())
    }

    fn add_indexer(&mut self, cell: usize, along_row: bool) {
        let (key, colour) =
            if along_row { ("columnindexer", "#FFB0B0") } else { ("rowindexer", "#B0D0FF") };
        self.push(key, json!({"cells": [self.name(cell)]}));
        self.draw_discs(&[cell], colour, key);
    }

    fn draw_discs(&mut self, cells: &[usize], colour: &str, rule_name: &str) {
        for name in self.names(cells) {
            let disc = json!({
                "cells": [name], "baseC": colour, "outlineC": "#A0A0A0", "width": 0.8, "height": 0.8
            });
            self.draw("circle", disc, rule_name);
        }
    }

    /// Adds a drawing that only shows a rule, and says so, so that it is not taken for another.
    fn draw(&mut self, key: &str, mut drawing: Value, rule_name: &str) {
        drawing["fromConstraint"] = rule_name.into();
        self.push(key, drawing);
    }

    /// `None` unless `cells` are a whole diagonal, from one edge to another.
    fn little_killer(&self, cells: &[usize], total: u32) -> Option<Value> {
        let directions = [("DR", (1, 1)), ("DL", (1, -1)), ("UR", (-1, 1)), ("UL", (-1, -1))];
        for (direction, (down, right)) in directions {
            let starts_at_an_edge = self.shape.shifted(cells[0], (-down, -right)).is_none();
            if starts_at_an_edge && cells == self.shape.ray(cells[0], (down, right)) {
                let [row, column] = self.shape.position(cells[0]);
                let mut entry = self.valued(cells, total.to_string());
                entry["cell"] =
                    format!("R{}C{}", row as isize - down, column as isize - right).into();
                entry["direction"] = direction.into();
                return Some(entry);
            }
        }
        None
    }

    fn valued(&self, cells: &[usize], value: String) -> Value {
        json!({"cells": self.names(cells), "value": value})
    }

    /// The place outside the grid from which the row or column `cells` is seen.
    fn before(&self, cells: &[usize]) -> String {
        let [row, column] = self.shape.position(cells[0]);
        let [next_row, next_column] = self.shape.position(cells[1]);
        // One step back from the first cell, away from the second. Row 0 is above the grid.
        format!("R{}C{}", 2 * row - next_row, 2 * column - next_column)
    }

    fn names(&self, cells: &[usize]) -> Vec<String> {
        cells.iter().map(|&cell| self.name(cell)).collect()
    }

    fn name(&self, cell: usize) -> String {
        let [row, column] = self.shape.position(cell);
        format!("R{row}C{column}")
    }
}
