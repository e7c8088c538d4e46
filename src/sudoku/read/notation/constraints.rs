//! The constraint strings of Interactive Sudoku Solver, such as `.Cage~3~R1C1~R1C2.AntiKnight`.

use super::item::ItemParts;
use crate::sudoku::read::{BLANK, Fault, Grid, Line, Lines, excerpt, rule_names, variant};
use crate::sudoku::rules::{MOST_NESTING, MOST_RULES, Rule};

const LONGEST_STRING: usize = 4 << 20;

/// Whether `text` starts with an item, and not with the blanks of a grid.
pub fn opens(text: &str) -> bool {
    let Some(item) = text.trim_start().strip_prefix('.') else { return false };
    let item = item.trim_start_matches(['.', ' ']);
    let after = item.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let (name, next) = (&item[..item.len() - after.len()], after.trim_start());
    let has_part = next.starts_with('~') && next.contains(char::is_alphanumeric);
    let is_word = name.len() >= 5
        && name.starts_with(char::is_uppercase)
        && name[1..].contains(char::is_lowercase)
        && name.matches(char::is_uppercase).count() <= 3;
    let ends_there = !after.starts_with(char::is_numeric) && !next.starts_with(char::is_alphabetic);
    let is_choice = ["Or", "And"].contains(&name) && (next.is_empty() || next.starts_with('.'));
    has_part || is_choice || (is_word && ends_there)
}

/// Reads lines up to a blank one. `follows_a_puzzle` is set until the note about that has been given.
pub fn read(lines: &mut Lines, follows_a_puzzle: &mut bool) -> Result<Grid, Fault> {
    let (mut items, mut bytes) = (Vec::new(), 0);
    while let Some(line) = lines.next().transpose()?.filter(|line| !line.text.trim().is_empty()) {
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
    if !stands_alone && std::mem::take(follows_a_puzzle) {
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

/// Each item is kept with the line that it starts on, and may run on over the next.
fn add_items(line: &Line, items: &mut Vec<Line>) {
    for (place, text) in line.text.replace(char::is_whitespace, "").split('.').enumerate() {
        match items.last_mut().filter(|_| place == 0) {
            Some(last) => last.text += text,
            None => items.push(Line { number: line.number, text: text.into() }),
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
    // The size may stand anywhere.
    let sets_regions = |item: &Line| matches!(name(item), "NoBoxes" | "Jigsaw");
    items.sort_by_cached_key(|item| (name(item) != "Shape", !sets_regions(item)));
    let mut grid = variant::blank_grid(line, 9).map_err(|cause| Fault::new(line, cause))?;
    // For each `Or` and `And` that is open, whether it is an `Or`, and the rules of each of its items.
    let (mut open, mut nested) = (Vec::<(bool, Vec<Vec<Rule>>)>::new(), 0);
    for item in &items {
        // An empty part has a meaning, as in a cage with no sum, unless nothing follows it.
        let parts: Vec<&str> = item.text.trim_end_matches('~').split('~').skip(1).collect();
        let (fault, side) = (|cause: String| fault(item, &cause), grid.side);
        let rules = || ItemParts { parts: &parts, side }.rules(name(item)).map_err(fault);
        match (name(item), open.last_mut()) {
            ("Shape", _) if (&item.text, item.number) != (&items[0].text, items[0].number) => {
                return Err(fault(
                    "there is another Shape; a blank line separates two puzzles".into(),
                ));
            }
            ("Shape", _) => grid = shape(line, &parts).map_err(fault)?,
            ("NoBoxes", _) => grid.has_boxes = false,
            (name @ ("Or" | "And"), _) => open.push((name == "Or", Vec::new())),
            ("End", _) => close(&mut open, &mut grid.rules).map_err(fault)?,
            (_, Some((_, branches))) => {
                branches.push(rules()?);
                nested += branches.last().map_or(0, Vec::len);
            }
            (_, None) => rules()?.into_iter().for_each(|rule| match rule {
                Rule::PencilMarks { cell, digits } => variant::restrict(&mut grid, cell, digits),
                rule => grid.rules.push(rule),
            }),
        }
        if has_rivals(&grid.rules) {
            return Err(fault("there is another such clue at the same place".into()));
        }
        if grid.rules.len().max(nested) > MOST_RULES {
            let cause = format!("the puzzle passes the limit of {MOST_RULES} rules");
            return Err(Fault::new(item.number, cause));
        }
    }
    Ok(grid)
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
            "End" => drop(open.pop().ok_or_else(|| fault(item, "no Or or And is open"))?),
            "Shape" | "NoBoxes" | "Jigsaw" | "StrictKropki" | "StrictXV" if !open.is_empty() => {
                return Err(fault(item, "it cannot stand inside Or or And"));
            }
            "" | "Given" | "Shape" | "NoBoxes" => {}
            // It may open a block too, whose `End` must not get the blame.
            _ if !rule_names::is_in_constraint_strings(name) => {
                return Err(fault(item, &format!("the rule {} is not supported", excerpt(name))));
            }
            _ => {}
        }
    }
    open.pop().map_or(Ok(()), |item| Err(fault(item, "it has no .End")))
}

/// Ends the innermost `Or` or `And`, which then is one item of whatever it stands in.
fn close(open: &mut Vec<(bool, Vec<Vec<Rule>>)>, outermost: &mut Vec<Rule>) -> Result<(), String> {
    let rules = match open.pop() {
        Some((true, branches)) if branches.is_empty() => return Err("its Or has no items".into()),
        Some((true, branches)) => vec![Rule::Either(branches)],
        all => all.map_or(Vec::new(), |(_, items)| items.concat()),
    };
    match open.last_mut() {
        Some((_, branches)) => branches.push(rules),
        None => outermost.extend(rules),
    }
    Ok(())
}

/// That solver keeps only one clue at each place, so two that differ may mean either or both.
fn has_rivals(rules: &[Rule]) -> bool {
    let share_a_place = |one: &Rule, other: &Rule| match (one, other) {
        (Rule::Outside { view, cells, .. }, Rule::Outside { view: kind, cells: same, .. }) => {
            (view, cells) == (kind, same)
        }
        (Rule::Quadruple { cells, .. }, Rule::Quadruple { cells: same, .. })
        | (Rule::Sandwich { cells, .. }, Rule::Sandwich { cells: same, .. }) => cells == same,
        _ => false,
    };
    let has_rival = |last| rules.iter().any(|other| share_a_place(last, other) && last != other);
    // An item has at most two such clues, one for each end of a line.
    rules.iter().rev().take(2).any(has_rival)
}

/// The blank grid that the parts of a `Shape` describe.
fn shape(line: usize, parts: &[&str]) -> Result<Grid, String> {
    let (rows, columns) = parts.first().and_then(|size| size.split_once('x')).unwrap_or_default();
    let has_usual_digits = |side: &usize| parts.len() == 1 || parts[1..] == [format!("1-{side}")];
    let side = rows.parse().ok().filter(|side| rows == columns && has_usual_digits(side));
    variant::blank_grid(line, side.ok_or("only a square Shape with the usual digits is supported")?)
}
