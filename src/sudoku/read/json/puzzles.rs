//! Finds every puzzle in one JSON value, in order.

use super::{fpuzzles, ipuz, own_rules};
use crate::input::records::{Node, member};
use crate::input::{Document, Fault, Line, Verdict};
use crate::sudoku::read::members::{Found, Members, Role, unsupported_rule};
use crate::sudoku::read::reading::{Expect, Grid, Map, Reading, is_square};
use crate::sudoku::write::Form;
use crate::sudoku::{BoxSize, Digit, DigitSet};

/// Real files nest a few levels, and each level is parsed again.
const DEEPEST: usize = 16;

/// The puzzles in `document`. There is always at least one record.
pub fn records(document: &Document, expect: Expect) -> Found {
    let read = |node: Node| Finder { expect, depth: 0 }.owed("", Role::Puzzle, node);
    Node::parse(document).map_or_else(|fault| vec![Err(fault)], read)
}

#[derive(Clone, Copy)]
struct Finder {
    expect: Expect,
    depth: usize,
}

impl Finder {
    /// The puzzles in a value that has to hold one.
    fn owed(self, name: &str, role: Role, node: Node) -> Found {
        let found = self.alone(name, role, node);
        if found.is_empty() { vec![no_puzzle(node)] } else { found }
    }

    fn alone(self, name: &str, role: Role, node: Node) -> Found {
        let mut members = Members::default();
        self.add(name, role, node, &mut members);
        members.choose(self.expect)
    }

    /// Adds to `members` what the value of the member `name` holds.
    fn add(self, name: &str, role: Role, node: Node, members: &mut Members) {
        let inner = Self { depth: self.depth + 1, ..self };
        if self.depth > DEEPEST {
            members.add(Role::Puzzle, vec![Err(node.fault("the JSON is nested too deeply"))]);
        } else if let Some(object) = node.members() {
            let found = match fpuzzles::is_one(&object) {
                true => fpuzzles::read(node, &object).map(|grid| vec![Ok(Reading::Grid(grid))]),
                false => inner.object(&object),
            };
            members.add(role, found.unwrap_or_else(|fault| vec![Err(fault)]));
        } else if let Some(grid) = self.candidates(role, node) {
            members.add(role, vec![Ok(Reading::Grid(grid))]);
        } else if let Some(lines) = self.as_lines(role, node) {
            members.add_text(name, role, lines, self.expect);
        } else if let Some(items) = node.items() {
            let found = inner.list(name, role, &items);
            let is_table =
                items.len() >= 4 && node.digit_count() >= 16 && items[0].items().is_some();
            if found.is_empty() && (is_table || (role == Role::Puzzle && !items.is_empty())) {
                members.doubt(node.line(), name);
            }
            members.add(role, found);
        }
    }

    /// If any item holds a puzzle, all have to, so that the answers line up with them.
    fn list(self, name: &str, role: Role, items: &[Node]) -> Found {
        let found: Vec<Found> = items.iter().map(|&item| self.alone(name, role, item)).collect();
        if !found.iter().flatten().any(Result::is_ok)
            && role == Role::Unknown
            && found.iter().any(Vec::is_empty)
        {
            return Found::new();
        }
        let or_fault = |(found, &item): (Found, &Node)| {
            if found.is_empty() { vec![no_puzzle(item)] } else { found }
        };
        match found.iter().all(Vec::is_empty) {
            true => Found::new(),
            false => found.into_iter().zip(items).flat_map(or_fault).collect(),
        }
    }

    fn object(self, object: &[(String, Node)]) -> Result<Found, Fault> {
        let rules = ipuz::rules(object).transpose()?.unwrap_or_default();
        let (mut members, mut stated_rules) = (Members::default(), Vec::new());
        // A jigsaw's side may be prime.
        let map = member(object, "regions").map(|_| Map::Regions).or(self.expect.map);
        let inner = Self { expect: Expect { map, ..self.expect }, ..self };
        let boxes = member(object, "box").and_then(Node::get);
        let boxes = boxes.and_then(|[rows, columns]: [usize; 2]| BoxSize::new(rows, columns).ok());
        for (name, node) in object {
            match Role::of(name) {
                Role::Rule if !node.is_empty() && !self.expect.answers => {
                    stated_rules.push((name, *node))
                }
                Role::Rule | Role::Aside => {}
                role => inner.add(name, role, *node, &mut members),
            }
        }
        let mut found = members.choose(self.expect);
        if let ([], [(name, node), ..]) = (&found[..], &stated_rules[..]) {
            return Err(unsupported_rule(node.line(), name));
        }
        let is_alone = found.len() == 1;
        for record in &mut found {
            if let Ok(Reading::Grid(grid)) = record {
                grid.boxes = grid.boxes.or(boxes.filter(|boxes| boxes.side() == grid.side));
                grid.rules.extend(rules.iter().cloned());
                for &(name, node) in &stated_rules {
                    own_rules::apply(name, node, grid)
                        .ok_or_else(|| unsupported_rule(node.line(), name))?;
                }
                let title = || member(object, "title").and_then(Node::get).filter(|_| is_alone);
                grid.title = grid.title.take().or_else(title);
            }
        }
        Ok(found)
    }

    /// Rows of lists of digits, as `--candidates` writes them.
    fn candidates(self, role: Role, node: Node) -> Option<Grid> {
        let rows: Vec<Vec<Vec<Digit>>> = (role == Role::Candidates).then(|| node.get())??;
        let side = rows.len() / self.expect.grids;
        let is_digit =
            |&digit: &Digit| (1..=side.min(DigitSet::LARGEST_DIGIT)).contains(&digit.into());
        let fits = self.expect.allows(side)
            && rows.len() == side * self.expect.grids
            && rows.iter().all(|row| row.len() == side && row.iter().flatten().all(is_digit));
        let cells = fits.then(|| rows.into_iter().flatten().map(DigitSet::from_iter))?;
        Some(Grid::of_pencil_marks(
            node.line(),
            side,
            &cells.collect::<Vec<DigitSet>>(),
            Form::Line,
        ))
    }

    /// A string, or an array of cells, of rows or of strings, as the lines of a plain file.
    fn as_lines(self, role: Role, node: Node) -> Option<Vec<Line>> {
        let Some(items) = node.items() else {
            return Some(Line::split(node.line(), &node.scalar()?).collect());
        };
        if let Some(line) = row(node) {
            let may_be_cells = role != Role::Unknown
                || items.len() >= 70
                || is_square(items.len() / self.expect.grids);
            return Some(Vec::from_iter(may_be_cells.then_some(line)));
        }
        let strings =
            |item: &Node| Some(Line::split(item.line(), &item.get::<String>()?).collect());
        let rows =
            |item: &Node| -> Option<Vec<Line>> { item.items()?.into_iter().map(row).collect() };
        let is_pair = self.expect.grids == 2 && items.len() == 2;
        let lines = |item: &Node| {
            let wide_row = row(*item).filter(|line| line.text.matches(' ').count() >= 3);
            wide_row
                .map(|line| vec![line])
                .or_else(|| strings(item))
                .or_else(|| rows(item).filter(|_| is_pair))
        };
        Some(items.iter().map(lines).collect::<Option<Vec<Vec<Line>>>>()?.concat())
    }
}

/// An array of cells as a line of a plain grid.
fn row(node: Node) -> Option<Line> {
    let cell = |cell: Node| match cell.scalar()?.trim() {
        "" => Some(".".into()),
        text if text.len() <= 3 || cell.get::<f64>().is_some() => Some(text.to_owned()),
        _ => None,
    };
    let cells: Vec<String> = node.items()?.into_iter().map(cell).collect::<Option<_>>()?;
    Some(Line { number: node.line(), text: cells.join(" ") })
}

/// An object of `--format json` that has no grid is still a verdict.
fn no_puzzle(node: Node) -> Result<Reading, Fault> {
    let status = node.members().and_then(|object| member(&object, "status")?.get::<String>());
    match status.as_deref() {
        Some("unsolvable") => Ok(Reading::Verdict(node.line(), Verdict::Impossible)),
        Some(_) => Ok(Reading::Verdict(node.line(), Verdict::NoAnswer)),
        None => Err(node.fault("this JSON value holds no \"puzzle\" and no other grid")),
    }
}
