//! The constraint strings of Interactive Sudoku Solver, such as `.Cage~3~R1C1~R1C2.AntiKnight`.

use super::item::{Item, unsupported};
use crate::input::{Fault, Line, Lines, excerpt};
use crate::sudoku::BLANK;
use crate::sudoku::read::reading::Grid;
use crate::sudoku::read::rule_names::Name;
use crate::sudoku::read::variant;
use crate::sudoku::rules::{MOST_NESTING, MOST_RULES, Rule};

const LONGEST_STRING: usize = 4 << 20;

/// Whether `text` starts with an item, and not with the blanks of a grid.
pub fn opens(text: &str) -> bool {
    let Some(item) = text.trim_start().strip_prefix('.') else { return false };
    let item = item.trim_start_matches(['.', ' ']);
    let (name, after) =
        item.split_at(item.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(item.len()));
    let has_part = after
        .trim_start()
        .strip_prefix('~')
        .is_some_and(|part| part.contains(char::is_alphanumeric));
    let is_word = name.len() >= 5
        && name.starts_with(char::is_uppercase)
        && name[1..].contains(char::is_lowercase)
        && name.matches(char::is_uppercase).count() <= 3;
    let opens_a_choice = ["Or", "And"].contains(&name)
        && (after.trim().is_empty() || after.trim_start().starts_with('.'));
    has_part
        || opens_a_choice
        || (is_word
            && !after.starts_with(char::is_numeric)
            && !after.trim_start().starts_with(char::is_alphabetic))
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
        grid.notes.push("a blank line ends a puzzle, so these rules are one of their own; if they belong to the puzzle above, remove that line".into());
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

fn parse(line: usize, items: &[Line]) -> Result<Grid, Fault> {
    let name = |item: &Line| item.text.split('~').next().unwrap_or_default().to_owned();
    let mut items: Vec<&Line> = items.iter().filter(|item| !item.text.is_empty()).collect();
    check_nesting(&items)?;
    // The size may stand anywhere.
    items.sort_by_cached_key(|item| match name(item).as_str() {
        "Shape" => 0,
        "NoBoxes" | "Jigsaw" => 1,

        _ => 2,
    });
    let mut grid = variant::blank_grid(line, 9).map_err(|cause| Fault::new(line, cause))?;
    // For each `Or` and `And` that is open, whether it is an `Or`, and the rules of each of its items.
    let (mut open, mut nested) = (Vec::<(bool, Vec<Vec<Rule>>)>::new(), 0);
    for (place, item) in items.iter().enumerate() {
        // An empty part has a meaning, as in a cage with no sum, unless nothing follows it.
        let parts: Vec<&str> = item.text.trim_end_matches('~').split('~').skip(1).collect();
        let outcome = match name(item).as_str() {
            "Shape" if place > 0 && item.text != items[0].text => {
                Err("there is another Shape".into())
            }
            "Shape" => shape(&parts)
                .and_then(|side| variant::blank_grid(line, side))
                .map(|blank| grid = blank),
            name @ ("Or" | "And") => {
                open.push((name == "Or", Vec::new()));
                Ok(())
            }
            "End" => close(&mut open, &mut grid.rules),
            name => {
                let item = Item { parts: &parts, side: grid.side };
                match open.last_mut() {
                    Some((_, branches)) => item.rules_named(name).map(|rules| {
                        nested += rules.len();
                        branches.push(rules);
                    }),
                    None => item.add_to(&mut grid, name),
                }
            }
        };
        let outcome = outcome.and_then(|()| no_rival(&grid.rules));
        outcome.map_err(|cause| {
            Fault::new(item.number, format!("'.{}': {cause}", excerpt(&item.text)))
        })?;
        if grid.rules.len().max(nested) > MOST_RULES {
            return Err(Fault::new(
                item.number,
                format!("the puzzle passes the limit of {MOST_RULES} rules"),
            ));
        }
    }
    Ok(grid)
}

/// Each `Or` and `And` needs its `End`, and holds only rules that mean the same wherever they stand.
fn check_nesting(items: &[&Line]) -> Result<(), Fault> {
    let mut open: Vec<&Line> = Vec::new();
    let fault = |item: &Line, cause: &str| {
        Fault::new(item.number, format!("'.{}': {cause}", excerpt(&item.text)))
    };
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
            _ if Name::in_constraint_string(name).is_none() => {
                return Err(fault(item, &unsupported(name)));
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
fn no_rival(rules: &[Rule]) -> Result<(), String> {
    let are_rivals = |last: &Rule, other: &Rule| match (last, other) {
        (Rule::Outside { view, cells, .. }, Rule::Outside { view: kind, cells: same, .. }) => {
            (view, cells) == (kind, same) && last != other
        }
        (Rule::Quadruple { cells, .. }, Rule::Quadruple { cells: same, .. })
        | (Rule::Sandwich { cells, .. }, Rule::Sandwich { cells: same, .. }) => {
            cells == same && last != other
        }
        _ => false,
    };
    // An item has at most two such clues, one for each end of a line.
    if rules.iter().rev().take(2).any(|last| rules.iter().any(|other| are_rivals(last, other))) {
        Err("there is another such clue at the same place".into())
    } else {
        Ok(())
    }
}

fn shape(parts: &[&str]) -> Result<usize, String> {
    let size = parts.first().and_then(|size| size.split_once('x'));
    let has_usual_digits = |side: &usize| parts.len() == 1 || parts[1..] == [format!("1-{side}")];
    size.filter(|(rows, columns)| rows == columns)
        .and_then(|(rows, _)| rows.parse().ok())
        .filter(has_usual_digits)
        .ok_or_else(|| "only a square Shape with the usual digits is supported".into())
}
