//! What was found out about one grid, in each form that it is written in.

use std::path::Path;

use serde_json::{Value, json};

use super::explanation;
use super::input::Input;
use super::layout::Layout;
use crate::cli::batch::printout::Printout;
use crate::cli::output::advice::ASK_WHY;
use crate::cli::output::console::Screen;
use crate::cli::output::json::{JsonSolution, Object};
use crate::cli::output::status::Status;
use crate::input::records::Added;
use crate::sudoku::question::{Findings, Question, StepsWanted, Verdict, Wanted};
use crate::sudoku::steps::{Action, Deduction};
use crate::sudoku::write::pencil_marks;
use crate::sudoku::{Digit, first_broken};

pub struct Report<'a> {
    pub index: usize,
    pub input: &'a Input<'a>,
    pub question: Question,
    pub findings: Findings,
    /// For `--all` in JSON. In text, each solution is written as it is found.
    pub listed: Vec<Vec<Digit>>,
    /// "No solution" would be only an outside solver's word.
    pub is_on_trust: bool,
}

/// The names that `--append` adds after the status.
pub fn appended_names(question: Question) -> &'static [&'static str] {
    if matches!(question.wanted, Wanted::Count(_)) {
        &["count"]
    } else if question.seeks_spare {
        &["solution", "maximal"]
    } else if question.rates {
        &["solution", "rating", "grade"]
    } else {
        &["solution"]
    }
}

impl Report<'_> {
    pub fn status(&self) -> Status {
        match self.findings.verdict {
            Verdict::Solved => Status::Solved,
            Verdict::Impossible => Status::Unsolvable,
            Verdict::Several => Status::Multiple,
        }
    }

    pub fn write_text(&self, layout: Layout, printout: &mut Printout) {
        let puzzle = &self.input.read.puzzle;
        let findings = &self.findings;
        if let Wanted::Count(most) = self.question.wanted {
            printout.line(&self.count_up_to(most));
            return;
        }
        self.separate_from_the_last(layout, printout);
        let Some(solution) = findings.solution() else {
            let is_pair = puzzle.shape().grids == 2;
            if is_pair && findings.verdict == Verdict::Impossible {
                printout.line("None");
            } else {
                printout.line(self.status().words());
            }
            if layout.screen != Screen::None && self.is_a_bare_no() {
                printout.remark(format!("{}: {ASK_WHY}", self.input.place));
            }
            return;
        };
        if let Some(spare) = &findings.spare {
            printout.line(if spare.is_maximal() { "Maximal" } else { "Not maximal" });
            return;
        }
        if let Some(rating) = findings.rating {
            printout.line(&format!("{:.1} {}", rating.value, rating.grade().name()));
        }
        for deduction in findings.steps.iter().flatten() {
            printout.line(&self.sentence(deduction));
        }
        if let Some(possible) = &findings.candidates {
            let marks = pencil_marks(puzzle.shape(), possible, self.input.read.symbols);
            printout.answers.extend(marks.bytes());
        }
        let is_the_answer = matches!(self.question.wanted, Wanted::One | Wanted::TheOnlyOne);
        if is_the_answer && findings.rating.is_none() && findings.steps.is_none() {
            layout.write(puzzle, solution, &mut printout.answers);
        }
    }

    /// Whether there is no solution and no reason was told. Givens that clash are always told.
    fn is_a_bare_no(&self) -> bool {
        let puzzle = &self.input.read.puzzle;
        self.findings.verdict == Verdict::Impossible
            && !self.question.explains
            && first_broken(puzzle, &puzzle.givens).is_none()
    }

    /// Answers of several lines have a blank line between them.
    fn separate_from_the_last(&self, layout: Layout, printout: &mut Printout) {
        let has_several_lines = match self.question.wanted {
            // The first solution of a list has been written already, with its blank line.
            Wanted::All(_) if self.findings.solutions.count > 0 => return,
            Wanted::All(_) | Wanted::Candidates => true,
            _ if self.question.steps != StepsWanted::None => true,
            _ if self.question.rates || self.question.seeks_spare => false,
            _ => return layout.separate(self.index, &mut printout.answers),
        };
        if has_several_lines && self.index > 1 {
            printout.line("");
        }
    }

    /// As in `288`, or `100+`.
    fn count_up_to(&self, most: u64) -> String {
        let count = self.findings.solutions.count;
        if count > most { format!("{most}+") } else { count.to_string() }
    }

    /// As in "r1c2 is not 4/7, r1c3 is not 4 - naked pair: ...".
    fn sentence(&self, deduction: &Deduction) -> String {
        let read = &self.input.read;
        let verb = if deduction.action == Action::Place { "is" } else { "is not" };
        let mut parts = Vec::new();
        for in_one_cell in deduction.candidates.chunk_by(|(one, _), (other, _)| one == other) {
            let (cell, _) = in_one_cell[0];
            let digits: Vec<String> =
                in_one_cell.iter().map(|&(_, digit)| read.symbols.name(digit)).collect();
            let cell = read.puzzle.shape().short_name(cell);
            parts.push(format!("{cell} {verb} {}", digits.join("/")));
        }
        format!("{} - {}", parts.join(", "), deduction.reason)
    }

    /// The values for [`appended_names`].
    pub fn appended(&self) -> Vec<Added> {
        if let Wanted::Count(most) = self.question.wanted {
            let count = self.count_up_to(most);
            let is_a_number = self.findings.solutions.count <= most;
            return vec![if is_a_number {
                Added::Literal(count)
            } else {
                Added::Text(count.into())
            }];
        }
        let mut values = Vec::new();
        if let Some(solution) = self.findings.solution() {
            values.push(Added::Text(self.input.line_of(solution).into()));
        }
        if let Some(spare) = &self.findings.spare {
            values.push(Added::Literal(spare.is_maximal().to_string()));
        }
        if let Some(rating) = self.findings.rating {
            values.push(Added::Literal(format!("{:.1}", rating.value)));
            values.push(Added::Text(rating.grade().name().into()));
        }
        values
    }

    pub fn write_json(&self, file: Option<&Path>, printout: &mut Printout) {
        let puzzle = &self.input.read.puzzle;
        let shape = puzzle.shape();
        let findings = &self.findings;
        let mut object = Object {
            index: self.index,
            status: self.status(),
            title: self.input.read.title.as_deref(),
            solution: findings.solution().map(|digits| JsonSolution::of_digits(shape, digits)),
            ..Object::default()
        };
        if let Some(boxes) = shape.unusual_boxes() {
            object.set("box", [boxes.rows, boxes.columns]);
        }
        if let Wanted::Count(most) | Wanted::All(most) = self.question.wanted {
            object.set("count", findings.solutions.count.min(most));
            object.set("more", findings.solutions.count > most);
        }
        if let Wanted::All(_) = self.question.wanted {
            let grids = self.listed.iter().map(|digits| JsonSolution::of_digits(shape, digits));
            object.set("solutions", json!(Vec::from_iter(grids)));
        }
        if let Some(possible) = &findings.candidates {
            object.set("candidates", json!(Vec::from_iter(possible.chunks(shape.side()))));
        }
        if let Some(rating) = findings.rating {
            object.set("rating", rating.value);
            object.set("grade", rating.grade().name());
            if let Some(technique) = rating.hardest {
                object.set("technique", technique.name());
            }
        }
        if let Some(spare) = &findings.spare {
            explanation::add_spare_to_json(puzzle, spare, &mut object);
        } else if self.question.seeks_spare {
            object.set("maximal", false);
        }
        if let Some(deductions) = &findings.steps {
            object.set("steps", self.steps_as_json(deductions));
        }
        if self.is_on_trust && findings.verdict == Verdict::Impossible {
            object.set("proved", false);
        }
        if let Some(conflict) = findings.explanation() {
            explanation::add_to_json(puzzle, conflict, &mut object);
        }
        object.set_file(file);
        object.write(&mut printout.answers);
    }

    /// There is an item for each digit that is placed or removed.
    fn steps_as_json(&self, deductions: &[Deduction]) -> Vec<Value> {
        let shape = self.input.read.puzzle.shape();
        let mut steps = Vec::new();
        for deduction in deductions {
            let action = if deduction.action == Action::Place { "place" } else { "remove" };
            for &(cell, digit) in &deduction.candidates {
                steps.push(json!({
                    "cell": shape.position(cell),
                    "digit": digit,
                    "action": action,
                    "technique": deduction.technique.name(),
                    "reason": deduction.reason,
                }));
            }
        }
        steps
    }
}
