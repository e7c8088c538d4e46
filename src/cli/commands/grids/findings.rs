//! All that was found out about one grid, and how that is written.

use serde_json::{Value, json};

use super::explanation;
use super::flags::Question;
use super::input::InputPuzzle;
use super::layout::Layout;
use crate::cli::batch::printout::Printout;
use crate::cli::output::json::{JsonSolution, Object};
use crate::cli::output::status::Status;
use crate::input::records::Added;
use crate::sudoku::steps::{Action, Deduction, Rating};
use crate::sudoku::write::pencil_marks;
use crate::sudoku::{Conflict, Digit, Solutions};

#[derive(Default)]
pub struct Findings {
    pub status: Status,
    pub solutions: Solutions,
    /// For `--all` in JSON. In text, each solution is written as it is found.
    pub listed: Vec<Vec<Digit>>,
    pub candidates: Option<Vec<Vec<Digit>>>,
    pub rating: Option<Rating>,
    pub steps: Option<Vec<Deduction>>,
    pub conflict: Option<Conflict>,
    /// "No solution" is only an outside solver's word.
    pub is_unproved: bool,
}

impl Findings {
    pub fn solution(&self) -> Option<&[Digit]> {
        self.solutions.first.as_deref().filter(|_| self.status == Status::Solved)
    }

    pub fn write_text(
        &self,
        index: usize,
        input: &InputPuzzle,
        question: &Question,
        layout: Layout,
        printout: &mut Printout,
    ) {
        let (count, limit) = (self.solutions.count, question.limit.get());
        if question.count {
            return printout.line(&if count > limit {
                format!("{limit}+")
            } else {
                count.to_string()
            });
        }
        if question.all || question.candidates || question.steps || question.hint {
            printout.answers.extend((index > 1 && !(question.all && count > 0)).then_some(b'\n'));
        } else if !question.rate {
            layout.separate(index, &mut printout.answers);
        }
        let Some(solution) = self.solution() else {
            let is_pair = self.status == Status::Unsolvable && input.puzzle.shape().grids == 2;
            return printout.line(if is_pair { "None" } else { self.status.words() });
        };
        self.rating.iter().for_each(|rating| {
            printout.line(&format!("{:.1} {}", rating.value, rating.grade().name()))
        });
        self.steps
            .iter()
            .flatten()
            .for_each(|deduction| printout.line(&sentence(input, deduction)));
        if let Some(possible) = &self.candidates {
            printout
                .answers
                .extend(pencil_marks(input.puzzle.shape(), possible, input.symbols).bytes());
        } else if !question.all && self.rating.is_none() && self.steps.is_none() {
            layout.write(&input.puzzle, solution, &mut printout.answers);
        }
    }

    /// The names that `--append` adds after the status.
    pub fn appended_names(question: &Question) -> &'static [&'static str] {
        match (question.count, question.rate) {
            (true, _) => &["count"],
            (_, true) => &["solution", "rating", "grade"],
            _ => &["solution"],
        }
    }

    /// The values for those names.
    pub fn appended(&self, input: &InputPuzzle, question: &Question) -> Vec<Added> {
        let (count, limit) = (self.solutions.count, question.limit.get());
        if question.count {
            return vec![if count > limit {
                Added::Text(format!("{limit}+").into())
            } else {
                Added::Literal(count.to_string())
            }];
        }
        let line = |solution: &[Digit]| Added::Text(input.line_of(solution).into());
        let rating = |rating: Rating| {
            [
                Added::Literal(format!("{:.1}", rating.value)),
                Added::Text(rating.grade().name().into()),
            ]
        };
        self.solution()
            .map(line)
            .into_iter()
            .chain(self.rating.into_iter().flat_map(rating))
            .collect()
    }

    pub fn write_json(
        &self,
        index: usize,
        input: &InputPuzzle,
        question: &Question,
        printout: &mut Printout,
    ) {
        let (shape, limit) = (input.puzzle.shape(), question.limit.get());
        let solution = self.solution().map(|digits| JsonSolution::of_digits(shape, digits));
        let mut object = Object {
            index,
            status: self.status,
            title: input.title.as_deref(),
            solution,
            ..Default::default()
        };
        shape
            .unusual_boxes()
            .into_iter()
            .for_each(|boxes| object.set("box", [boxes.rows, boxes.columns]));
        if question.count || question.all {
            object.set("count", self.solutions.count.min(limit));
            object.set("more", self.solutions.count > limit);
        }
        if question.all {
            object.set(
                "solutions",
                Value::from_iter(
                    self.listed.iter().map(|digits| json!(JsonSolution::of_digits(shape, digits))),
                ),
            );
        }
        if let Some(possible) = &self.candidates {
            object.set("candidates", json!(Vec::from_iter(possible.chunks(shape.side()))));
        }
        if let Some(rating) = self.rating {
            object.set("rating", rating.value);
            object.set("grade", rating.grade().name());
            rating.hardest.inspect(|step| object.set("technique", step.name()));
        }
        if let Some(deductions) = &self.steps {
            let steps = deductions.iter().flat_map(|Deduction { action, candidates, reason, technique }| {
                let action = if *action == Action::Place { "place" } else { "remove" };
                candidates.iter().map(move |&(cell, digit)| json!({"cell": shape.position(cell), "digit": digit, "action": action, "technique": technique.name(), "reason": reason}))
            });
            object.set("steps", Value::from_iter(steps));
        }
        if self.is_unproved {
            object.set("proved", false);
        }
        self.conflict
            .iter()
            .for_each(|conflict| explanation::add_to_json(&input.puzzle, conflict, &mut object));
        object.write(&mut printout.answers);
    }
}

/// As in "r1c2 is not 4/7, r1c3 is not 4 - naked pair: ...".
fn sentence(
    input: &InputPuzzle,
    Deduction { action, candidates, reason, .. }: &Deduction,
) -> String {
    let about_one_cell = |same: &[(usize, Digit)]| {
        let digits: Vec<String> =
            same.iter().map(|&(_, digit)| input.symbols.name(digit)).collect();
        let verb = if *action == Action::Place { "is" } else { "is not" };
        format!("{} {verb} {}", input.puzzle.shape().short_name(same[0].0), digits.join("/"))
    };
    let cells: Vec<String> = candidates.chunk_by(|a, b| a.0 == b.0).map(about_one_cell).collect();
    format!("{} - {reason}", cells.join(", "))
}
