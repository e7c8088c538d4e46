//! Which members of a JSON object or an XML element are its puzzles, going by their names and by
//! what they hold.

use super::reading::{Expect, Grid, Reading};
use super::rule_names::{Likeness, likeness};
use super::text::TextReader;
use crate::input::{Fault, Line, Lines, excerpt};
use crate::sudoku::BLANK;
use crate::sudoku::write::Form;

pub type Found = Vec<Result<Reading, Fault>>;

/// What a member's name says that it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Puzzle,
    Solution,
    /// The digits that each cell may hold.
    Candidates,
    /// A rule of a variant, in some notation of another program's own.
    Rule,
    /// An identifier, a date, a player's progress and the like.
    Aside,
    Unknown,
}

impl Role {
    pub fn of(name: &str) -> Self {
        let name = name.to_ascii_lowercase().replace(['_', '-', ' '], "");
        let is = |names: &str| names.split(' ').any(|known| name == known);
        let has = |words: &str| words.split(' ').any(|word| name.contains(word));
        if has("unsolved incomplete") || is("puzzle puzzles quiz quizzes board grid givens mission")
        {
            Self::Puzzle
        } else if has("solution answer solved") || is("target output completion label groundtruth")
        {
            Self::Solution
        } else if is("candidates pencilmarks") {
            Self::Candidates
        } else if likeness(&name) != Likeness::None {
            Self::Rule
        } else if has("hash checksum time date created saved progress")
            || is("id uuid seed index state notes conflict culprits repairs steps error")
        {
            Self::Aside
        } else {
            Self::Unknown
        }
    }
}

pub fn unsupported_rule(line: usize, name: &str) -> Fault {
    Fault::new(line, format!("'{}' is a rule in a form that satpuzzle cannot read", excerpt(name)))
}

/// Collects what the members of one object hold.
#[derive(Default)]
pub struct Members {
    found: Vec<(Role, Found)>,
    /// A member with many digits that could not be read. It may be the puzzle.
    doubt: Option<Fault>,
}

impl Members {
    pub fn add(&mut self, role: Role, found: Found) {
        if !found.is_empty() {
            self.found.push((role, found));
        }
    }

    pub fn doubt(&mut self, line: usize, name: &str) {
        let cause = format!("'{}' may be the puzzle, but is not a grid", excerpt(name));
        self.doubt.get_or_insert(Fault::new(line, cause));
    }

    /// Adds a member that is text: a grid in any plain form, perhaps among words, or something else.
    pub fn add_text(&mut self, name: &str, role: Role, lines: Vec<Line>, expect: Expect) {
        let count = |test: fn(&char) -> bool| -> usize {
            lines.iter().map(|line| line.text.chars().filter(test).count()).sum()
        };
        let cells = count(|c| c.is_ascii_digit() || "._*?".contains(*c));
        let (letters, line) =
            (count(char::is_ascii_alphabetic), lines.first().map_or(0, |l| l.number));
        let is_cells = cells > 2 * letters && cells >= if role == Role::Unknown { 36 } else { 10 };
        let is_long_word =
            lines.iter().any(|line| line.text.split(' ').any(|word| word.len() >= 80));
        if cells + letters < 10 || (cells < 10 && !is_long_word && role == Role::Unknown) {
            return;
        }
        let mut found = read_text(lines, expect);
        if !is_cells {
            found.retain(|record| matches!(record, Ok(Reading::Grid(_))));
        }
        if found.is_empty()
            && (cells >= 36 || is_long_word || (role == Role::Puzzle && cells >= 10))
        {
            self.doubt(line, name);
        }
        self.add(role, found);
    }

    /// The puzzles, or with `expect.answers` the solutions.
    pub fn choose(mut self, expect: Expect) -> Found {
        let first = |members: &mut Self, role: Role| {
            let place = members.found.iter().position(|member| member.0 == role)?;
            Some(members.found.remove(place).1)
        };
        let solution = first(&mut self, Role::Solution);
        if expect.answers
            && let Some(solution) = solution
        {
            return solution;
        }
        let candidates = first(&mut self, Role::Candidates);
        self.found.retain(|(role, _)| matches!(role, Role::Puzzle | Role::Unknown));
        if self.found.is_empty() {
            return candidates
                .or(self.doubt.map(|fault| vec![Err(fault)]))
                .or(solution)
                .unwrap_or_default();
        }
        let mut puzzles = without_companions(self.found, expect);
        if let (Some(_), Some(Ok(Reading::Grid(grid)))) = (candidates, puzzles.first_mut()) {
            grid.notes
                .push("the candidates beside the puzzle are taken for a player's notes".into());
        }
        puzzles
    }
}

fn read_text(lines: Vec<Line>, expect: Expect) -> Found {
    let mut reader = TextReader::of_plain_text(Lines::of_lines(lines), expect);
    let mut found: Found = std::iter::from_fn(|| reader.next_item()).collect();
    for record in &mut found {
        if let Ok(Reading::Grid(grid)) = record {
            (grid.form, grid.title) = (Form::Line, None);
        }
    }
    found
}

/// Leaves out the grids that only accompany a puzzle: its solution under some other name, a second
/// spelling of it, a game in progress, or a mask of zeros and ones.
fn without_companions(members: Vec<(Role, Found)>, expect: Expect) -> Found {
    fn lone_grid(member: &(Role, Found)) -> Option<&Grid> {
        if let [Ok(Reading::Grid(grid))] = &member.1[..] { Some(grid) } else { None }
    }
    let clues = |grid: &Grid| grid.digits.iter().filter(|&&digit| digit != BLANK).count();
    let is_mask = |grid: &Grid| grid.digits.iter().all(|&digit| digit <= 1);
    let lone =
        members.iter().enumerate().filter_map(|(place, member)| Some((place, lone_grid(member)?)));
    let main = lone.min_by_key(|&(place, grid)| match expect.answers {
        true => (!grid.is_full(), false, 0),
        false => (members[place].0 != Role::Puzzle, is_mask(grid), clues(grid)),
    });
    let is_kept = |(place, member): (usize, &(Role, Found))| match main.zip(lone_grid(member)) {
        Some(((main_place, main), grid)) if place != main_place => {
            !(is_mask(grid) || grid.is_full() != main.is_full() || grid.extends(main))
        }
        _ => true,
    };
    let kept: Vec<bool> = members.iter().enumerate().map(is_kept).collect();
    members
        .into_iter()
        .zip(kept)
        .filter(|(_, kept)| *kept)
        .flat_map(|(member, _)| member.1)
        .collect()
}
