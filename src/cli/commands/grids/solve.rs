//! The `sudoku` and `pair` commands.

use std::sync::Arc;
use std::time::Instant;

use anyhow::Result;

use super::explanation;
use super::findings::Findings;
use super::flags::{GridFlags, GridFormat};
use super::input::{InputPuzzle, RuleFlags};
use super::layout::{Layout, form};
use crate::cli::batch::append::{Alike, Appender};
use crate::cli::batch::printer::Printer;
use crate::cli::batch::printout::{OutputStyle, Printout};
use crate::cli::batch::queue::Previewed;
use crate::cli::batch::sources::{Job, Place, Sources, or_standard_input, progress_for};
use crate::cli::batch::workers::{self, Flush};
use crate::cli::commands::evidence::Evidence;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::console::{ProgressLine, Screen, tell};
use crate::cli::output::files::Destinations;
use crate::cli::output::status::Status;
use crate::draw::booklet::Sheet;
use crate::draw::svg;
use crate::sat::Formula;
use crate::sudoku::draw::Picture;
use crate::sudoku::read::Reading;
use crate::sudoku::steps::Steps;
use crate::sudoku::{
    Conflict, Digit, GridError, Puzzle, Search, Symbols, checked, count_many, encode_complete,
    explain, first_broken, possible_digits,
};

/// Writes one of the solutions of `--all` at once.
type List<'a> = &'a mut dyn FnMut(&Puzzle, &[Digit], &mut Printout);

/// The most cells that a note lists.
const MOST_LISTED: usize = 12;

pub fn run(rules: &RuleFlags, flags: &GridFlags) -> Result<Status> {
    let started = Instant::now();
    let inputs = or_standard_input(&flags.files);
    let all_inputs = flags.evidence.with_inputs(&inputs)?;
    let mut files = Destinations::apart_from(&all_inputs);
    let evidence = Evidence::new(&flags.evidence, &flags.run, flags.question.explain, &mut files)?;
    let progress = progress_for(&inputs, "puzzles");
    let as_json = flags.format == Some(GridFormat::Json);
    let appender = flags.data_set.appender(Findings::appended_names(&flags.question));
    let mut printer = Printer::new(
        flags.run.output.as_deref(),
        as_json || appender.is_some(),
        &mut files,
        &progress,
    )?;
    printer.open_booklet(flags.print.booklet(), &mut files)?;
    let mut jobs = Alike::new(Sources::new(
        &inputs,
        &progress,
        rules.expect,
        flags.data_set.selector(appender.as_ref()),
    ));
    let only_job = evidence.only_job(&mut jobs, "")?;
    let jobs = Previewed::new(only_job, jobs, inputs.iter().all(|path| path.is_file()));
    let lone = jobs.is_lone.then_some(progress);
    let command =
        GridCommand { rules, flags, evidence, as_json, appender, screen: printer.screen(), lone };
    let work = |job: Job<Reading>, printout: &mut Printout, flush: Flush| {
        command.answer(job, printout, flush)
    };
    let tally = workers::run(jobs, flags.run.jobs, printer, work)?;
    if flags.run.stats {
        tell(&tally.summary(started.elapsed()));
        let methods = ["presolving alone", "local search", "varisat"];
        let methods = methods.into_iter().chain(flags.question.count.then_some("model counting"));
        for (method, count) in methods.zip(tally.by_finisher) {
            tell(&format!("finished by {method}: {count}\n"));
        }
    }
    Ok(tally.gravest)
}

struct GridCommand<'a> {
    rules: &'a RuleFlags,
    flags: &'a GridFlags,
    evidence: Evidence<'a>,
    as_json: bool,
    appender: Option<Appender>,
    screen: Screen,
    /// The progress line, if there is only one puzzle, which then has it and any idle core to itself.
    lone: Option<ProgressLine>,
}

impl GridCommand<'_> {
    fn answer(
        &self,
        Job { index, file, item, original }: Job<Reading>,
        printout: &mut Printout,
        flush: Flush,
    ) {
        let (limit, style) = (
            self.evidence.limit(),
            OutputStyle::of(self.as_json, self.appender.as_ref(), original.as_ref()),
        );
        let mut input = match item.and_then(|item| self.rules.puzzle(file, item)) {
            Ok(input) => input,
            Err(message) => return printout.refuse(index, Status::Invalid, &message, style),
        };
        let mut search = Search {
            formula: self.flags.formula(),
            counts_conflicts: self.flags.run.stats,
            ..Search::new(limit)
        };
        if let Some(progress) = self.lone.clone() {
            search.may_use_threads = workers::count(self.flags.run.jobs) > 1;
            search.on_progress = Some(Arc::new(move |cells| {
                progress.say(|| format!("local search is {cells} cells short"))
            }));
        }
        let layout = Layout {
            form: form(self.flags.format, input.form),
            symbols: input.symbols,
            screen: self.screen,
        };
        let mut listed = 0;
        let mut list = |puzzle: &Puzzle, solution: &[Digit], printout: &mut Printout| {
            listed += 1;
            printout.answers.extend((listed == 1 && index > 1).then_some(b'\n'));
            layout.separate(listed, &mut printout.answers);
            layout.write(puzzle, solution, &mut printout.answers);
            flush(printout);
        };
        input.tell_notes(printout);
        match self.investigate(&mut input, &mut search, printout, &mut list) {
            Ok(findings) => {
                self.draw(&input, &findings, printout);
                let (result, grade) = (
                    findings.solution().ok_or(findings.status.words()),
                    findings.rating.map(|rating| rating.grade().name()),
                );
                self.print(index, &input, result, grade, printout);
                let question = &self.flags.question;
                match style {
                    OutputStyle::Text => {
                        findings.write_text(index, &input, question, layout, printout)
                    }
                    OutputStyle::Json => findings.write_json(index, &input, question, printout),
                    OutputStyle::Appended(appender, original) => printout.append(
                        appender,
                        original,
                        findings.status,
                        findings.appended(&input, question),
                    ),
                }
                printout.tally.count(findings.status);
            }
            Err(Unanswered { status, reason }) => {
                self.print(index, &input, Err(status.words()), None, printout);
                printout.refuse(index, status, &format!("{}: {reason}", input.place), style);
            }
        }
        printout.tally.size += search.size;
        printout.tally.add_conflicts(search.conflicts);
    }

    fn investigate(
        &self,
        input: &mut InputPuzzle,
        search: &mut Search,
        printout: &mut Printout,
        list: List,
    ) -> Result<Findings, Unanswered> {
        let mut findings = match self.evidence.formula_flag() {
            Some(_) => {
                // The formula that is handed out has to have the right boxes from the start.
                input.settle_boxes(search.limit, printout)?;
                self.solve_with_evidence(input, search, printout, list)?
            }
            None => self.solve_with_either_boxes(input, search, printout, list)?,
        };
        let question = &self.flags.question;
        match (&findings.solutions.first, &findings.solutions.second) {
            (None, _) => {
                findings.status = Status::Unsolvable;
                findings.conflict = self.blame(input, search, printout);
            }
            (Some(first), Some(second)) if question.needs_one_solution() => {
                findings.status = Status::Multiple;
                printout.remark(differences(input, first, second));
            }
            (Some(solution), _) => {
                if input.stored_solution.as_ref().is_some_and(|stored| stored != solution) {
                    printout.note(format!("{}: note: the answer differs from the solution stored in the file, so the puzzle has rules that were not applied, or several solutions", input.place));
                }
                let steps = |symbols: Option<Symbols>| {
                    Steps::new(&input.puzzle, solution, symbols, search.limit)
                };
                findings.rating = question.rate.then(|| steps(None)?.rating()).transpose()?;
                let deductions = || steps(Some(input.symbols))?.deductions(question.hint);
                findings.steps = (question.steps || question.hint).then(deductions).transpose()?;
            }
        }
        Ok(findings)
    }

    fn solve_with_either_boxes(
        &self,
        input: &mut InputPuzzle,
        search: &mut Search,
        printout: &mut Printout,
        list: List,
    ) -> Result<Findings, Unanswered> {
        let mut findings = self.solve(&input.puzzle, input.place, search, printout, list)?;
        if findings.solutions.count == 0
            && let Some(upright) = input.with_upright_boxes()
        {
            findings = self.solve(&upright, input.place, search, printout, list)?;
            if findings.solutions.count > 0 {
                input.adopt(upright, printout);
            }
        }
        printout.tally.by_finisher[search.finisher as usize] += 1;
        Ok(findings)
    }

    fn solve(
        &self,
        puzzle: &Puzzle,
        place: Place,
        search: &mut Search,
        printout: &mut Printout,
        list: List,
    ) -> Result<Findings, Unanswered> {
        let question = &self.flags.question;
        let mut findings = Findings::default();
        let limit = question.limit.get();
        if question.candidates {
            let (solution, possible) = possible_digits(search, puzzle)?.unzip();
            solution.into_iter().for_each(|solution| findings.solutions.add(solution));
            findings.candidates = possible;
        } else if question.all {
            let mut enumeration = search.enumerate(puzzle)?;
            while findings.solutions.count <= limit
                && let Some(solution) = enumeration.next_solution()?
            {
                match findings.solutions.count < limit {
                    true if self.as_json => findings.listed.push(solution.clone()),
                    true => list(puzzle, &solution, printout),
                    false => printout
                        .note(format!("{place}: there are more than {limit} solutions (--limit)")),
                }
                findings.solutions.add(solution);
            }
        } else if question.count {
            // One solution past the limit tells "exactly N" from "more than N".
            findings.solutions = count_many(search, puzzle, limit.saturating_add(1))?;
        } else {
            findings.solutions =
                search.count(puzzle, 1 + u64::from(question.needs_one_solution()))?;
        }
        Ok(findings)
    }

    fn solve_with_evidence(
        &self,
        input: &InputPuzzle,
        search: &mut Search,
        printout: &mut Printout,
        list: List,
    ) -> Result<Findings, Unanswered> {
        let mut formula = Formula::new(search.limit);
        let variables = encode_complete(&input.puzzle, self.flags.textbook(), &mut formula)?;
        self.evidence.write_dimacs(&formula, printout);
        let mut findings = Findings::default();
        match self.evidence.ask_outside(&formula, search.limit, printout).transpose()? {
            None => {
                findings = self.solve(&input.puzzle, input.place, search, printout, list)?;
                printout.tally.by_finisher[search.finisher as usize] += 1;
            }
            Some(Some(model)) => {
                findings.solutions.add(checked(&input.puzzle, variables.decode(&model))?)
            }
            Some(None) if !self.flags.question.explain => {
                findings.is_unproved = self.evidence.takes_no_on_trust()
            }
            // An explanation presumes that there is no solution, so that has to be certain.
            Some(None) if search.solve(&input.puzzle)?.is_some() => {
                return Err(Unanswered::false_refutation());
            }
            Some(None) => {}
        }
        self.evidence.write_proof(
            &formula,
            findings.solutions.count == 0,
            search.limit,
            printout,
        )?;
        Ok(findings)
    }

    /// Says what can be said about why there is no solution.
    fn blame(
        &self,
        input: &InputPuzzle,
        search: &mut Search,
        printout: &mut Printout,
    ) -> Option<Conflict> {
        let InputPuzzle { puzzle, place, symbols, .. } = input;
        let explained = self.flags.question.explain.then(|| explain(search, puzzle));
        if let Some(Ok(conflict)) = &explained {
            explanation::tell_repairs(input, conflict, printout);
        }
        if let Some(clash) = first_broken(puzzle, &puzzle.givens) {
            printout.remark(format!("{place}: {}", clash.describe(puzzle, *symbols)));
        }
        let no_explanation = |error: &GridError| {
            printout.note(format!("{place}: there is no solution, but no explanation: {error}"));
            printout.tally.worsen(Status::Unknown);
        };
        let conflict = explained?.inspect_err(no_explanation).ok()?;
        explanation::tell_conflict(input, &conflict, printout);
        Some(conflict)
    }

    fn print(
        &self,
        index: usize,
        input: &InputPuzzle,
        result: Result<&[Digit], &str>,
        grade: Option<&'static str>,
        printout: &mut Printout,
    ) {
        if self.flags.print.pdf.is_some() {
            let sheet = Picture::unsolved(&input.puzzle, input.symbols).sheet(index, result);
            printout.sheets.push(Sheet { title: input.title.clone(), grade, ..sheet });
        }
    }

    fn draw(&self, input: &InputPuzzle, findings: &Findings, printout: &mut Printout) {
        self.evidence.write_svg(printout, || {
            let marked = findings
                .conflict
                .as_ref()
                .map(|conflict| explanation::cells(&input.puzzle, conflict));
            let picture = Picture {
                puzzle: &input.puzzle,
                digits: findings
                    .solution()
                    .filter(|_| !self.flags.question.hint)
                    .unwrap_or(&input.puzzle.givens),
                symbols: input.symbols,
                marked: &marked.unwrap_or_default(),
            };
            svg::document(picture.with_key(), input.title.as_deref())
        });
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
