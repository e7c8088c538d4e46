//! The `sudoku` and `pair` commands.

use std::time::Instant;

use anyhow::Result;

use super::flags::{GridFormat, SolveGrids};
use super::input::{Given, Rules};
use super::layout::{Layout, form};
use crate::cli::batch::printer::Printer;
use crate::cli::batch::printout::Sheet;
use crate::cli::batch::queue::OneByOne;
use crate::cli::batch::sources::{Job, Sources, or_standard_input, progress_for};
use crate::cli::batch::workers;
use crate::cli::commands::evidence::Evidence;
use crate::cli::commands::unanswered::Setback;
use crate::cli::output::console::Screen;
use crate::cli::output::console::{has_colour, tell};
use crate::cli::output::files::Destinations;
use crate::cli::output::json::{Answer, Object};
use crate::cli::output::status::Status;
use crate::sat::Formula;
use crate::sudoku::read::{Reader, Record};
use crate::sudoku::svg::Picture;
use crate::sudoku::write::{Emphasis, ruled};
use crate::sudoku::{
    BoxSize, Clue, Conflict, Digit, Search, Shape, Solutions, encode_complete, explain,
    first_broken,
};

/// The most cells that a note lists.
const MOST_LISTED: usize = 12;

pub fn run(rules: &Rules, flags: &SolveGrids) -> Result<Status> {
    let started = Instant::now();
    let inputs = or_standard_input(&flags.files);
    let mut files = Destinations::apart_from(&inputs);
    let evidence = Evidence::new(&flags.evidence, &flags.run, &mut files)?;
    let progress = progress_for(&inputs, "puzzles");
    let as_json = flags.format == Some(GridFormat::Json);
    let printer = Printer::new(flags.run.output.as_deref(), as_json, &mut files, &progress)?;
    let mut jobs = Sources::new(&inputs, &progress, |lines| Reader::new(lines, rules.expect));
    let only_job = evidence.only_job(&mut jobs, "")?;
    let command = Command { rules, flags, evidence, as_json, screen: printer.screen() };
    let work = |job: Job<Record>, sheet: &mut Sheet| command.answer(job, sheet);
    let tally = match only_job {
        Some(job) => workers::run(OneByOne([job].into_iter()), flags.run.jobs, printer, work)?,
        None => workers::run(jobs, flags.run.jobs, printer, work)?,
    };
    if flags.run.stats {
        tell(&tally.summary(started.elapsed()));
        tell(&format!("finished by presolving alone: {}\n", tally.presolved));
    }
    Ok(tally.gravest)
}

struct Command<'a> {
    rules: &'a Rules,
    flags: &'a SolveGrids,
    evidence: Evidence<'a>,
    as_json: bool,
    screen: Screen,
}

/// All that was found out about one puzzle.
struct Findings {
    status: Status,
    solutions: Solutions,
    conflict: Option<Conflict>,
}

impl Command<'_> {
    fn answer(&self, Job { index, file, record }: Job<Record>, sheet: &mut Sheet) {
        let mut given = match record.and_then(|record| self.rules.given(file, record)) {
            Ok(given) => given,
            Err(message) => return sheet.refuse(index, Status::Invalid, &message, self.as_json),
        };
        let mut search = Search::new(self.evidence.limit());
        match self.investigate(&mut given, &mut search, sheet) {
            Ok(findings) => {
                self.draw(&given, &findings, sheet);
                if self.as_json {
                    self.write_json(index, &given, &findings, sheet);
                } else {
                    self.write_text(index, &given, &findings, sheet);
                }
                sheet.tally.count(findings.status);
            }
            Err(Setback { status, reason }) => {
                sheet.refuse(index, status, &format!("{}: {reason}", given.place), self.as_json);
            }
        }
        sheet.tally.size += search.size;
    }

    fn investigate(
        &self,
        given: &mut Given,
        search: &mut Search,
        sheet: &mut Sheet,
    ) -> Result<Findings, Setback> {
        given.orient_boxes(search, sheet)?;
        let solutions = match self.evidence.formula_flag() {
            Some(_) => self.solve_with_evidence(given, search, sheet)?,
            None => self.solve(given, search, sheet)?,
        };
        let (mut status, mut conflict) = (Status::Solved, None);
        match (&solutions.first, &solutions.second) {
            (None, _) => {
                status = Status::Unsolvable;
                conflict = self.blame(given, search, sheet);
            }
            (Some(first), Some(second)) if self.flags.unique => {
                status = Status::Multiple;
                sheet.note(differences(given, first, second));
            }
            _ => {}
        }
        Ok(Findings { status, solutions, conflict })
    }

    fn solve(
        &self,
        given: &Given,
        search: &mut Search,
        sheet: &mut Sheet,
    ) -> Result<Solutions, Setback> {
        // One solution past the limit tells "exactly N" from "more than N".
        let SolveGrids { count, unique, limit, .. } = *self.flags;
        let up_to = if count { limit.get().saturating_add(1) } else { 1 + u64::from(unique) };
        let solutions = search.count(&given.puzzle, up_to)?;
        sheet.tally.presolved += usize::from(search.size.variables == 0);
        Ok(solutions)
    }

    fn solve_with_evidence(
        &self,
        given: &Given,
        search: &mut Search,
        sheet: &mut Sheet,
    ) -> Result<Solutions, Setback> {
        let mut formula = Formula::default();
        let variables = encode_complete(&given.puzzle, &mut formula)?;
        self.evidence.write_dimacs(&formula, sheet);
        let mut solutions = Solutions::default();
        match self.evidence.ask_outside(&formula, search.limit, sheet).transpose()? {
            None => solutions = self.solve(given, search, sheet)?,
            Some(Some(model)) => solutions.add(&given.puzzle, variables.decode(&model))?,
            // An explanation presumes that there is no solution, so that has to be certain.
            Some(None) if self.flags.explain && search.solve(&given.puzzle)?.is_some() => {
                return Err(Setback::false_refutation());
            }
            Some(None) => {}
        }
        self.evidence.write_proof(&formula, solutions.count == 0, search.limit, sheet)?;
        Ok(solutions)
    }

    /// Says what can be said about why there is no solution.
    fn blame(&self, given: &Given, search: &mut Search, sheet: &mut Sheet) -> Option<Conflict> {
        let Given { puzzle, place, symbols, .. } = given;
        if let Some(clash) = first_broken(puzzle, &puzzle.givens) {
            sheet.note(format!("{place}: {}", clash.describe(puzzle, *symbols)));
        }
        let conflict = match self.flags.explain.then(|| explain(search, puzzle))? {
            Ok(conflict) => conflict,
            Err(failure) => {
                sheet.note(format!("{place}: there is no solution, but no explanation: {failure}"));
                sheet.tally.worsen(Status::Unknown);
                return None;
            }
        };
        let count = conflict.clues.len();
        sheet.note(format!(
            "{place}: these {count} clues cannot all hold, but any {} can",
            count.saturating_sub(1)
        ));
        let marked = &Clue::givens(&conflict.clues);
        let emphasis = Emphasis { colour: has_colour(&std::io::stderr()), marked };
        sheet.notes += &ruled(puzzle, &puzzle.givens, *symbols, emphasis);
        for rule in Clue::rules(&conflict.clues, puzzle) {
            sheet.note(format!("  {}", rule.name(puzzle.shape())));
        }
        sheet.note(match conflict.culprits[..] {
            [] => "Removing one clue is not enough to make it solvable.",
            [_] => "It is solvable without this clue:",
            _ => "It is solvable without any one of these clues:",
        });
        for cell in Clue::givens(&conflict.culprits) {
            sheet.note(format!(
                "  {} at {}",
                symbols.name(puzzle.givens[cell]),
                puzzle.shape().name(cell)
            ));
        }
        for rule in Clue::rules(&conflict.culprits, puzzle) {
            sheet.note(format!("  {}", rule.name(puzzle.shape())));
        }
        Some(conflict)
    }

    fn draw(&self, given: &Given, findings: &Findings, sheet: &mut Sheet) {
        self.evidence.write_svg(sheet, || {
            let solution =
                findings.solutions.first.as_ref().filter(|_| findings.status == Status::Solved);
            let picture = Picture {
                puzzle: &given.puzzle,
                digits: solution.unwrap_or(&given.puzzle.givens),
                symbols: given.symbols,
                marked: &findings
                    .conflict
                    .as_ref()
                    .map_or(Vec::new(), |conflict| Clue::givens(&conflict.clues)),
                title: given.title.as_deref(),
            };
            picture.draw()
        });
    }

    fn write_text(&self, index: usize, given: &Given, findings: &Findings, sheet: &mut Sheet) {
        if self.flags.count {
            let (count, limit) = (findings.solutions.count, self.flags.limit.get());
            return sheet.line(&if count > limit {
                format!("{limit}+")
            } else {
                count.to_string()
            });
        }
        let form = form(self.flags.format, given.form);
        let layout = Layout { form, symbols: given.symbols, screen: self.screen };
        layout.separate(index, &mut sheet.answers);
        match (findings.status, &findings.solutions.first) {
            (Status::Solved, Some(solution)) => {
                layout.write(&given.puzzle, solution, &mut sheet.answers)
            }
            (Status::Unsolvable, _) if given.puzzle.shape().grids == 2 => sheet.line("None"),
            (status, _) => sheet.line(status.words()),
        }
    }

    fn write_json(&self, index: usize, given: &Given, findings: &Findings, sheet: &mut Sheet) {
        let (Findings { status, solutions, conflict }, shape) = (findings, given.puzzle.shape());
        let solution = solutions.first.as_ref().filter(|_| *status == Status::Solved);
        let mut object = Object {
            index,
            status: *status,
            title: given.title.as_deref(),
            solution: solution.map(|digits| Answer::of_digits(shape, digits)),
            ..Default::default()
        };
        if let Some(boxes) =
            shape.boxes().filter(|&boxes| BoxSize::usual(shape.side()) != Some(boxes))
        {
            object.set("box", [boxes.rows, boxes.columns]);
        }
        if self.flags.count {
            object.set("count", solutions.count.min(self.flags.limit.get()));
            object.set("more", solutions.count > self.flags.limit.get());
        }
        if *status == Status::Unsolvable && self.evidence.takes_no_on_trust() && !self.flags.explain
        {
            object.set("proved", false);
        }
        if let Some(conflict) = conflict {
            object.set("conflict", positions(shape, &Clue::givens(&conflict.clues)));
            object.set("culprits", positions(shape, &Clue::givens(&conflict.culprits)));
        }
        object.write(&mut sheet.answers);
    }
}

fn positions(shape: Shape, cells: &[usize]) -> Vec<[usize; 2]> {
    cells.iter().map(|&cell| shape.position(cell)).collect()
}

fn differences(given: &Given, first: &[Digit], second: &[Digit]) -> String {
    let cells: Vec<usize> = (0..first.len()).filter(|&cell| first[cell] != second[cell]).collect();
    let mut text =
        format!("{}: two of the solutions differ in {} cells:", given.place, cells.len());
    for &cell in cells.iter().take(MOST_LISTED) {
        let [one, other] = [first, second].map(|solution| given.symbols.name(solution[cell]));
        text += &format!("\n  {}: {one} or {other}", given.puzzle.shape().name(cell));
    }
    if cells.len() > MOST_LISTED {
        text += &format!("\n  and {} more", cells.len() - MOST_LISTED);
    }
    text
}
