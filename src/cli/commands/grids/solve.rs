//! The `sudoku` and `pair` commands.

use std::time::Instant;

use anyhow::Result;

use super::explanation;
use super::flags::{GridFlags, GridFormat};
use super::input::{InputPuzzle, RuleFlags};
use super::layout::{Layout, form};
use crate::cli::batch::printer::Printer;
use crate::cli::batch::printout::Printout;
use crate::cli::batch::queue::OneByOne;
use crate::cli::batch::sources::{Job, Sources, or_standard_input, progress_for};
use crate::cli::batch::workers;
use crate::cli::commands::evidence::Evidence;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::console::Screen;
use crate::cli::output::console::tell;
use crate::cli::output::files::Destinations;
use crate::cli::output::json::{Answer, Object};
use crate::cli::output::status::Status;
use crate::sat::Formula;
use crate::sudoku::read::{Reader, Record};
use crate::sudoku::svg::Picture;
use crate::sudoku::{
    BoxSize, Conflict, Digit, Method, Search, Solutions, encode_complete, explain, first_broken,
};

/// The most cells that a note lists.
const MOST_LISTED: usize = 12;

pub fn run(rules: &RuleFlags, flags: &GridFlags) -> Result<Status> {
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
    let work = |job: Job<Record>, printout: &mut Printout| command.answer(job, printout);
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
    rules: &'a RuleFlags,
    flags: &'a GridFlags,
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
    fn answer(&self, Job { index, file, record }: Job<Record>, printout: &mut Printout) {
        let mut input = match record.and_then(|record| self.rules.puzzle(file, record)) {
            Ok(input) => input,
            Err(message) => return printout.refuse(index, Status::Invalid, &message, self.as_json),
        };
        let mut search = Search::new(self.evidence.limit());
        search.method = if self.flags.plain { Method::Plain } else { Method::Presolved };
        match self.investigate(&mut input, &mut search, printout) {
            Ok(findings) => {
                self.draw(&input, &findings, printout);
                if self.as_json {
                    self.write_json(index, &input, &findings, printout);
                } else {
                    self.write_text(index, &input, &findings, printout);
                }
                printout.tally.count(findings.status);
            }
            Err(Unanswered { status, reason }) => {
                printout.refuse(index, status, &format!("{}: {reason}", input.place), self.as_json);
            }
        }
        printout.tally.size += search.size;
    }

    fn investigate(
        &self,
        input: &mut InputPuzzle,
        search: &mut Search,
        printout: &mut Printout,
    ) -> Result<Findings, Unanswered> {
        input.orient_boxes(search, printout)?;
        let solutions = match self.evidence.formula_flag() {
            Some(_) => self.solve_with_evidence(input, search, printout)?,
            None => self.solve(input, search, printout)?,
        };
        let (mut status, mut conflict) = (Status::Solved, None);
        match (&solutions.first, &solutions.second) {
            (None, _) => {
                status = Status::Unsolvable;
                conflict = self.blame(input, search, printout);
            }
            (Some(first), Some(second)) if self.flags.unique => {
                status = Status::Multiple;
                printout.note(differences(input, first, second));
            }
            _ => {}
        }
        Ok(Findings { status, solutions, conflict })
    }

    fn solve(
        &self,
        input: &InputPuzzle,
        search: &mut Search,
        printout: &mut Printout,
    ) -> Result<Solutions, Unanswered> {
        // One solution past the limit tells "exactly N" from "more than N".
        let GridFlags { count, unique, limit, .. } = *self.flags;
        let up_to = if count { limit.get().saturating_add(1) } else { 1 + u64::from(unique) };
        let solutions = search.count(&input.puzzle, up_to)?;
        printout.tally.presolved += usize::from(search.size.variables == 0);
        Ok(solutions)
    }

    fn solve_with_evidence(
        &self,
        input: &InputPuzzle,
        search: &mut Search,
        printout: &mut Printout,
    ) -> Result<Solutions, Unanswered> {
        let mut formula = Formula::default();
        let variables = encode_complete(&input.puzzle, &mut formula)?;
        self.evidence.write_dimacs(&formula, printout);
        let mut solutions = Solutions::default();
        match self.evidence.ask_outside(&formula, search.limit, printout).transpose()? {
            None => solutions = self.solve(input, search, printout)?,
            Some(Some(model)) => solutions.add(&input.puzzle, variables.decode(&model))?,
            // An explanation presumes that there is no solution, so that has to be certain.
            Some(None) if self.flags.explain && search.solve(&input.puzzle)?.is_some() => {
                return Err(Unanswered::false_refutation());
            }
            Some(None) => {}
        }
        self.evidence.write_proof(&formula, solutions.count == 0, search.limit, printout)?;
        Ok(solutions)
    }

    /// Says what can be said about why there is no solution.
    fn blame(
        &self,
        input: &InputPuzzle,
        search: &mut Search,
        printout: &mut Printout,
    ) -> Option<Conflict> {
        let InputPuzzle { puzzle, place, symbols, .. } = input;
        if let Some(clash) = first_broken(puzzle, &puzzle.givens) {
            printout.note(format!("{place}: {}", clash.describe(puzzle, *symbols)));
        }
        let conflict = match self.flags.explain.then(|| explain(search, puzzle))? {
            Ok(conflict) => conflict,
            Err(failure) => {
                printout
                    .note(format!("{place}: there is no solution, but no explanation: {failure}"));
                printout.tally.worsen(Status::Unknown);
                return None;
            }
        };
        explanation::tell(input, &conflict, printout);
        Some(conflict)
    }

    fn draw(&self, input: &InputPuzzle, findings: &Findings, printout: &mut Printout) {
        self.evidence.write_svg(printout, || {
            let solution =
                findings.solutions.first.as_ref().filter(|_| findings.status == Status::Solved);
            let picture = Picture {
                puzzle: &input.puzzle,
                digits: solution.unwrap_or(&input.puzzle.givens),
                symbols: input.symbols,
                marked: &findings
                    .conflict
                    .as_ref()
                    .map_or(Vec::new(), |conflict| explanation::cells(&input.puzzle, conflict)),
                title: input.title.as_deref(),
            };
            picture.draw()
        });
    }

    fn write_text(
        &self,
        index: usize,
        input: &InputPuzzle,
        findings: &Findings,
        printout: &mut Printout,
    ) {
        if self.flags.count {
            let (count, limit) = (findings.solutions.count, self.flags.limit.get());
            return printout.line(&if count > limit {
                format!("{limit}+")
            } else {
                count.to_string()
            });
        }
        let form = form(self.flags.format, input.form);
        let layout = Layout { form, symbols: input.symbols, screen: self.screen };
        layout.separate(index, &mut printout.answers);
        match (findings.status, &findings.solutions.first) {
            (Status::Solved, Some(solution)) => {
                layout.write(&input.puzzle, solution, &mut printout.answers)
            }
            (Status::Unsolvable, _) if input.puzzle.shape().grids == 2 => printout.line("None"),
            (status, _) => printout.line(status.words()),
        }
    }

    fn write_json(
        &self,
        index: usize,
        input: &InputPuzzle,
        findings: &Findings,
        printout: &mut Printout,
    ) {
        let (Findings { status, solutions, conflict }, shape) = (findings, input.puzzle.shape());
        let solution = solutions.first.as_ref().filter(|_| *status == Status::Solved);
        let mut object = Object {
            index,
            status: *status,
            title: input.title.as_deref(),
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
            explanation::add_to_json(&input.puzzle, conflict, &mut object);
        }
        object.write(&mut printout.answers);
    }
}

fn differences(input: &InputPuzzle, first: &[Digit], second: &[Digit]) -> String {
    let cells: Vec<usize> = (0..first.len()).filter(|&cell| first[cell] != second[cell]).collect();
    let mut text =
        format!("{}: two of the solutions differ in {} cells:", input.place, cells.len());
    for &cell in cells.iter().take(MOST_LISTED) {
        let [one, other] = [first, second].map(|solution| input.symbols.name(solution[cell]));
        text += &format!("\n  {}: {one} or {other}", input.puzzle.shape().name(cell));
    }
    if cells.len() > MOST_LISTED {
        text += &format!("\n  and {} more", cells.len() - MOST_LISTED);
    }
    text
}
