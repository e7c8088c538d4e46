//! The constraint strings of Interactive Sudoku Solver, such as `.Cage~3~R1C1~R1C2.AntiKnight`.
//!
//! Each dot starts an *item*. An item has a name, and then *parts* that each follow a tilde.
//! The items between `.Or` or `.And` and the matching `.End` are a *block*.

use super::item::ItemParts;
use crate::sudoku::read::{BLANK, Fault, Grid, Line, Lines, excerpt, rule_names, variant};
use crate::sudoku::rules::{MOST_NESTING, MOST_RULES, Rule};

/// 4 MiB.
const LONGEST_STRING: usize = 4 << 20;

/// Whether `text` starts with an item, and not with the blanks of a grid.
pub fn opens(text: &str) -> bool {
    let Some(item) = text.trim_start().strip_prefix('.') else { return false };
    let item = item.trim_start_matches(['.', ' ']);
    let after = item.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let name = &item[..item.len() - after.len()];
    let next = after.trim_start();
    // `.Cage~3` and `.~R1C1_5`
    let has_part = next.starts_with('~') && next.contains(char::is_alphanumeric);
    // `.AntiKnight`, but not `.ABCDE`, which is a row of a grid with letters.
    let is_word = name.len() >= 5
        && name.starts_with(char::is_uppercase)
        && name[1..].contains(char::is_lowercase)
        && name.matches(char::is_uppercase).count() <= 3;
    // Not `.Abcde3`, nor `...Hello there`.
    let ends_there = !after.starts_with(char::is_numeric) && !next.starts_with(char::is_alphabetic);
    // `.Or.Cage~3`
    let is_choice = ["Or", "And"].contains(&name) && (next.is_empty() || next.starts_with('.'));
    has_part || is_choice || (is_word && ends_there)
}

/// Reads lines up to a blank one.
///
/// Rules with no givens and no `Shape` may have been cut off from the puzzle above by a stray blank
/// line. If `may_note` is set, they get a note that says so, and `may_note` is cleared.
pub fn read(lines: &mut Lines, may_note: &mut bool) -> Result<Grid, Fault> {
    let mut items = Vec::new();
    let mut bytes = 0;
    for line in lines {
        let line = line?;
        if line.text.trim().is_empty() {
            break;
        }
        bytes += line.text.len();
        if bytes <= LONGEST_STRING && !line.text.trim_start().starts_with('#') {
            add_items(&line, &mut items);
        }
    }
    let line = items.first().map_or(1, |item| item.number);
    if bytes > LONGEST_STRING {
        return Err(Fault::new(line, "the constraint string passes the limit of 4 MiB"));
    }
    let mut grid = parse(line, &items)?;
    let stands_alone = grid.digits.iter().any(|&digit| digit != BLANK)
        || items.iter().any(|item| item.text.starts_with("Shape"));
    if !stands_alone && *may_note {
        *may_note = false;
        grid.note("a blank line ends a puzzle, so these rules are one of their own; if they belong to the puzzle above, remove that line");
    }
    Ok(grid)
}

/// Reads a string that stood in a link.
pub fn read_one(line: &Line) -> Result<Grid, Fault> {
    let mut items = Vec::new();
    add_items(line, &mut items);
    parse(line.number, &items)
}

/// Cuts `line` into items, each with the number of the line that it starts on. Text before the
/// first dot continues the last item of the line above.
fn add_items(line: &Line, items: &mut Vec<Line>) {
    for (place, text) in line.text.replace(char::is_whitespace, "").split('.').enumerate() {
        if place == 0
            && let Some(last) = items.last_mut()
        {
            last.text += text;
        } else {
            items.push(Line { number: line.number, text: text.into() });
        }
    }
}

fn name(item: &Line) -> &str {
    item.text.split('~').next().unwrap_or_default()
}

fn fault(item: &Line, cause: &str) -> Fault {
    Fault::new(item.number, format!("'.{}': {cause}", excerpt(&item.text)))
}

fn parse(line: usize, items: &[Line]) -> Result<Grid, Fault> {
    let mut items: Vec<&Line> = items.iter().filter(|item| !item.text.is_empty()).collect();
    check_nesting(&items)?;
    items.sort_by_cached_key(|item| reading_order(item));
    let grid = variant::blank_grid(line, 9).map_err(|cause| Fault::new(line, cause))?;
    let mut builder = GridBuilder { line, grid, open: Vec::new(), nested_rules: 0 };
    for &item in &items {
        if name(item) == "Shape" && (item.text != items[0].text || item.number != items[0].number) {
            return Err(fault(item, "there is another Shape; a blank line separates two puzzles"));
        }
        builder.add(item).map_err(|cause| fault(item, &cause))?;
        if has_conflicting_clues(&builder.grid.rules) {
            return Err(fault(item, "there is another such clue at the same place"));
        }
        if builder.grid.rules.len().max(builder.nested_rules) > MOST_RULES {
            let cause = format!("the puzzle passes the limit of {MOST_RULES} rules");
            return Err(Fault::new(item.number, cause));
        }
    }
    Ok(builder.grid)
}

/// A key to sort by. The size and the regions may stand anywhere, but are read first.
fn reading_order(item: &Line) -> u8 {
    match name(item) {
        "Shape" => 0,
        "NoBoxes" | "Jigsaw" => 1,
        _ => 2,
    }
}

/// An `Or` or an `And` whose `End` has not come yet.
struct OpenBlock {
    is_or: bool,
    /// The rules of each of its items.
    branches: Vec<Vec<Rule>>,
}

/// A grid with the items that have been read so far.
struct GridBuilder {
    line: usize,
    grid: Grid,
    /// The blocks that the next item stands in. The innermost is last.
    open: Vec<OpenBlock>,
    /// How many rules have been put into blocks.
    nested_rules: usize,
}

impl GridBuilder {
    fn add(&mut self, item: &Line) -> Result<(), String> {
        // An empty part has a meaning, as in a cage with no sum, unless nothing follows it.
        let parts: Vec<&str> = item.text.trim_end_matches('~').split('~').skip(1).collect();
        match name(item) {
            "Shape" => self.grid = shape(self.line, &parts)?,
            "NoBoxes" => self.grid.has_boxes = false,
            "Or" => self.open.push(OpenBlock { is_or: true, branches: Vec::new() }),
            "And" => self.open.push(OpenBlock { is_or: false, branches: Vec::new() }),
            "End" => self.close_block()?,
            name => self.add_rules(ItemParts { parts: &parts, side: self.grid.side }.rules(name)?),
        }
        Ok(())
    }

    /// Adds the rules of one item. Outside any block, a cell with one digit is a given.
    fn add_rules(&mut self, rules: Vec<Rule>) {
        if let Some(block) = self.open.last_mut() {
            self.nested_rules += rules.len();
            block.branches.push(rules);
            return;
        }
        for rule in rules {
            match rule {
                Rule::PencilMarks { cell, digits } => {
                    variant::restrict(&mut self.grid, cell, digits)
                }
                rule => self.grid.rules.push(rule),
            }
        }
    }

    /// Ends the innermost `Or` or `And`, which then is one item of whatever it stands in.
    fn close_block(&mut self) -> Result<(), String> {
        let Some(OpenBlock { is_or, branches }) = self.open.pop() else { return Ok(()) };
        if is_or && branches.is_empty() {
            return Err("its Or has no items".into());
        }
        let rules = if is_or { vec![Rule::Either(branches)] } else { branches.concat() };
        match self.open.last_mut() {
            Some(outer) => outer.branches.push(rules),
            None => self.grid.rules.extend(rules),
        }
        Ok(())
    }
}

/// Each `Or` and `And` needs its `End`, and holds only rules that mean the same wherever they stand.
fn check_nesting(items: &[&Line]) -> Result<(), Fault> {
    let mut open: Vec<&Line> = Vec::new();
    for &item in items {
        let (name, parts) = item.text.split_once('~').unwrap_or((&item.text, ""));
        match name {
            "Or" | "And" | "End" if parts.contains(|c: char| c != '~') => {
                return Err(fault(item, "it takes no parts"));
            }
            "Or" | "And" if open.len() == MOST_NESTING => {
                return Err(fault(item, &format!("Or and And nest at most {MOST_NESTING} deep")));
            }
            "Or" | "And" => open.push(item),
            "End" if open.is_empty() => return Err(fault(item, "no Or or And is open")),
            "End" => {
                open.pop();
            }
            "Shape" | "NoBoxes" | "Jigsaw" | "StrictKropki" | "StrictXV" if !open.is_empty() => {
                return Err(fault(item, "it cannot stand inside Or or And"));
            }
            "" | "Given" | "Shape" | "NoBoxes" => {}
            // An unknown item may open a block. It is refused here, or its `End` would get the blame.
            _ if !rule_names::is_in_constraint_strings(name) => {
                return Err(fault(item, &format!("the rule {} is not supported", excerpt(name))));
            }
            _ => {}
        }
    }
    match open.last() {
        Some(item) => Err(fault(item, "it has no .End")),
        None => Ok(()),
    }
}

/// Whether one of the newest rules differs from another clue at the same place. Interactive Sudoku
/// Solver keeps only one clue at each place, so it is unclear whether one is meant or both.
fn has_conflicting_clues(rules: &[Rule]) -> bool {
    // An item has at most two such clues, one for each end of a line.
    let mut newest = rules.iter().rev().take(2);
    newest.any(|new| rules.iter().any(|other| share_a_place(new, other) && new != other))
}

fn share_a_place(one: &Rule, other: &Rule) -> bool {
    match (one, other) {
        (Rule::Outside { view, cells, .. }, Rule::Outside { view: kind, cells: same, .. }) => {
            view == kind && cells == same
        }
        (Rule::Quadruple { cells, .. }, Rule::Quadruple { cells: same, .. })
        | (Rule::Sandwich { cells, .. }, Rule::Sandwich { cells: same, .. }) => cells == same,
        _ => false,
    }
}

/// The blank grid that the parts of a `Shape` describe, as in `6x6` or `6x6~1-6`.
fn shape(line: usize, parts: &[&str]) -> Result<Grid, String> {
    if let [size, digits @ ..] = parts
        && let Some((rows, columns)) = size.split_once('x')
        && rows == columns
        && let Ok(side) = rows.parse::<usize>()
        && (digits.is_empty() || digits == [format!("1-{side}")])
    {
        return variant::blank_grid(line, side);
    }
    Err("only a square Shape with the usual digits is supported".into())
}
