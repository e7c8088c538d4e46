//! The `sudoku` and `pair` commands: they put each puzzle's question, and tell what was found.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};

use super::flags::{GridFlags, GridFormat};
use super::input::Input;
use super::layout::{Layout, form, usual_form};
use super::report::{Report, appended_names};
use super::{explanation, link, own_model};
use crate::cli::batch::printout::{OutputStyle, OutputStyles, Printout};
use crate::cli::batch::sources::{Job, or_standard_input};
use crate::cli::batch::workers::{self, Flush};
use crate::cli::commands::evidence::{Evidence, OutsideAnswer};
use crate::cli::commands::solving::{Solving, SolvingFlags};
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::console::{ProgressLine, Screen, tell};
use crate::cli::output::status::Status;
use crate::draw::booklet::Sheet;
use crate::draw::svg;
use crate::sat::{Formula, Limit};
use crate::sudoku::draw::Picture;
use crate::sudoku::question::{Findings, Question, StepsWanted, Verdict, Wanted};
use crate::sudoku::read::{Reading, Setup};
use crate::sudoku::{
    Digit, Finisher, FormulaKind, Puzzle, Search, Solutions, checked_solution, encode_complete,
};

/// How long a booklet looks for a second solution, which can be far harder than finding the first.
const SECOND_SOLUTION_TIMEOUT: Duration = Duration::from_secs(10);

const METHODS: [(Finisher, &str); 5] = [
    (Finisher::Presolving, "presolving alone"),
    (Finisher::LocalSearch, "local search"),
    (Finisher::Varisat, "varisat"),
    (Finisher::ModelCounting, "model counting"),
    (Finisher::Search, "search"),
];

pub fn run(setup: &Setup, flags: &GridFlags) -> Result<Status> {
    let started = Instant::now();
    let is_search = flags.formula() == FormulaKind::None;
    if is_search && let Some(flag) = flags.flag_that_needs_a_formula() {
        bail!("--engine search uses no formula, so it cannot be used with {flag}");
    }
    let inputs = or_standard_input(&flags.files);
    let as_link = flags.format == Some(GridFormat::Link);
    let question = if as_link { link::question(flags)? } else { flags.question.question() };
    let as_json = flags.format == Some(GridFormat::Json);
    let shared = SolvingFlags {
        inputs: &inputs,
        run: &flags.run,
        print: &flags.print,
        data_set: &flags.data_set,
        evidence: &flags.evidence,
        explains: question.explains,
        as_json,
        appended_names: appended_names(question),
        selection: None,
        noun: "puzzles",
        how_to_choose_one: "",
    };
    let Solving { jobs, printer, evidence, styles, progress } = shared.open(setup.expect)?;
    let command = GridCommand {
        setup,
        flags,
        question,
        as_link,
        evidence,
        styles,
        screen: printer.screen(),
        lone: jobs.is_lone.then_some(progress),
    };
    let tally = workers::run(jobs, flags.run.jobs, printer, |job, printout, flush| {
        command.answer(job, printout, flush);
    })?;
    if flags.run.stats {
        tell(&tally.summary(started.elapsed()));
        if is_search {
            tell(&format!("guesses: {}\n", tally.guesses));
        }
        for (method, name) in METHODS {
            let could_have_a_part = match method {
                Finisher::Presolving => true,
                Finisher::LocalSearch | Finisher::Varisat => !is_search,
                Finisher::ModelCounting => !is_search && flags.question.count,
                Finisher::Search => is_search,
            };
            if could_have_a_part {
                tell(&format!("finished by {name}: {}\n", tally.by_finisher[method as usize]));
            }
        }
    }
    Ok(tally.gravest)
}

struct GridCommand<'a> {
    setup: &'a Setup,
    flags: &'a GridFlags,
    question: Question,
    as_link: bool,
    evidence: Evidence<'a>,
    styles: OutputStyles,
    screen: Screen,
    /// Set if there is only one puzzle. That puzzle may then use the progress line and idle cores.
    lone: Option<ProgressLine>,
}

/// Takes the solutions of `--all`. In text, each is written at once.
struct Listing<'a> {
    index: usize,
    layout: Layout,
    flush: Flush<'a>,
    as_json: bool,
    written: usize,
    kept: Vec<Vec<Digit>>,
}

impl Listing<'_> {
    fn add(&mut self, puzzle: &Puzzle, solution: &[Digit], printout: &mut Printout) {
        if self.as_json {
            self.kept.push(solution.to_vec());
            return;
        }
        self.written += 1;
        if self.written == 1 && self.index > 1 {
            printout.line("");
        }
        self.layout.separate(self.written, &mut printout.answers);
        self.layout.write(puzzle, solution, &mut printout.answers);
        (self.flush)(printout);
    }
}

impl GridCommand<'_> {
    fn answer(&self, job: Job<Reading>, printout: &mut Printout, flush: Flush) {
        let Job { index, file, item, original } = job;
        let mut search = self.new_search();
        let style = self.styles.of(file, original.as_ref());
        let mut input = match item.and_then(|reading| Input::new(self.setup, file, reading)) {
            Ok(input) => input,
            Err(message) => return printout.refuse(index, Status::Invalid, &message, style),
        };
        input.tell_notes(printout);
        let layout = Layout {
            form: form(self.flags.format, usual_form(&input.read, self.screen)),
            symbols: input.read.symbols,
            screen: self.screen,
        };
        let mut listing = Listing {
            index,
            layout,
            flush,
            as_json: self.styles.as_json,
            written: 0,
            kept: Vec::new(),
        };
        match self.investigate(&mut input, &mut search, &mut listing, printout) {
            Ok(findings) => {
                let report = Report {
                    index,
                    input: &input,
                    question: self.question,
                    findings,
                    listed: listing.kept,
                    is_on_trust: self.evidence.takes_no_on_trust(),
                };
                if self.flags.print.pdf.is_some() {
                    self.add_sheet(&report, printout);
                    self.tell_of_several_solutions(&report, search.limit, printout);
                }
                self.write(&report, layout, style, printout);
            }
            Err(Unanswered { status, reason }) => {
                if self.flags.print.pdf.is_some() {
                    self.add_unanswered_sheet(index, &input, status, printout);
                }
                printout.refuse(index, status, &format!("{}: {reason}", input.place), style);
            }
        }
        printout.tally.size += search.size;
        printout.tally.guesses += search.guesses;
        printout.tally.add_conflicts(search.conflicts);
    }

    fn new_search(&self) -> Search {
        let mut search = Search::new(self.evidence.limit());
        search.formula = self.flags.formula();
        search.counts_conflicts = self.flags.run.stats;
        if let Some(progress) = self.lone.clone() {
            search.may_use_threads = workers::count(self.flags.run.jobs) > 1;
            search.on_progress = Some(Arc::new(move |cells| {
                progress.say(|| format!("local search is {cells} cells short"));
            }));
        }
        search
    }

    /// Has the question answered, and tells on the way what the user should know.
    fn investigate(
        &self,
        input: &mut Input,
        search: &mut Search,
        listing: &mut Listing,
        printout: &mut Printout,
    ) -> Result<Findings, Unanswered> {
        if self.as_link {
            let refused = |reason| Unanswered { status: Status::Invalid, reason };
            link::check(&input.read.puzzle).map_err(refused)?;
        }
        let mut findings = if let Some(numbering) = &self.evidence.numbering {
            input.settle_boxes_and_tell(search.limit, printout)?;
            let solutions = own_model::decode(input, numbering, &self.evidence, search)?;
            self.question.findings_of(solutions)
        } else if self.evidence.formula_flag().is_some() {
            self.solve_with_evidence(input, search, listing, printout)?
        } else {
            self.solve(input, search, listing, printout)?
        };
        if let (Some(solution), Some(stored)) = (findings.solution(), &input.read.stored_solution)
            && solution != stored
        {
            printout.note(format!(
                "{}: note: the answer differs from the solution stored in the file, so the puzzle \
                 has rules that were not applied, or several solutions",
                input.place
            ));
        }
        self.question.look_closer(&input.read, search, &mut findings)?;
        match (findings.verdict, &findings.solutions.first, &findings.solutions.second) {
            (Verdict::Impossible, ..) => explanation::tell_why_not(input, &findings, printout),
            (Verdict::Several, Some(first), Some(second)) => {
                explanation::tell_differences(input, first, second, printout);
            }
            _ => {}
        }
        if let Some(spare) = &findings.spare {
            explanation::tell_spare(input, spare, printout);
            if !spare.is_maximal() {
                printout.tally.worsen(Status::Wrong);
            }
        }
        Ok(findings)
    }

    fn solve(
        &self,
        input: &mut Input,
        search: &mut Search,
        listing: &mut Listing,
        printout: &mut Printout,
    ) -> Result<Findings, Unanswered> {
        let findings = self.question.solve(&mut input.read, search, &mut |puzzle, solution| {
            listing.add(puzzle, solution, printout);
        })?;
        if findings.has_turned_the_boxes {
            input.tell_of_upright_boxes(printout);
        }
        if let Wanted::All(most) = self.question.wanted
            && findings.solutions.count > most
        {
            printout
                .note(format!("{}: there are more than {most} solutions (--limit)", input.place));
        }
        printout.tally.by_finisher[search.finisher as usize] += 1;
        Ok(findings)
    }

    /// Solves where a flag wants the complete formula written, solved elsewhere or refuted.
    fn solve_with_evidence(
        &self,
        input: &mut Input,
        search: &mut Search,
        listing: &mut Listing,
        printout: &mut Printout,
    ) -> Result<Findings, Unanswered> {
        // The formula that is handed out has to have the right boxes from the start.
        input.settle_boxes_and_tell(search.limit, printout)?;
        let puzzle = &input.read.puzzle;
        let mut formula = Formula::new(search.limit);
        let variables = encode_complete(puzzle, self.flags.textbook(), &mut formula)?;
        self.evidence.write_dimacs(&formula, printout);
        let findings = match self.evidence.ask_outside(&formula, search.limit, printout)? {
            OutsideAnswer::NotAsked => self.solve(input, search, listing, printout)?,
            OutsideAnswer::Model(model) => {
                let mut solutions = Solutions::default();
                solutions.add(checked_solution(puzzle, variables.decode(&model))?);
                self.question.findings_of(solutions)
            }
            // An explanation presumes that there is no solution, so that has to be certain.
            OutsideAnswer::NoModel if self.question.explains && search.solve(puzzle)?.is_some() => {
                return Err(Unanswered::false_refutation());
            }
            OutsideAnswer::NoModel => self.question.findings_of(Solutions::default()),
        };
        let is_impossible = findings.verdict == Verdict::Impossible;
        self.evidence.write_proof(&formula, is_impossible, search.limit, printout)?;
        Ok(findings)
    }

    fn write(&self, report: &Report, layout: Layout, style: OutputStyle, printout: &mut Printout) {
        let status = report.status();
        self.evidence.write_svg(status == Status::Solved, printout, || self.picture(report));
        match style {
            OutputStyle::Text if self.as_link => {
                link::write(report.input, &report.findings, printout);
            }
            OutputStyle::Text => report.write_text(layout, printout),
            OutputStyle::Json(file) => report.write_json(file, printout),
            OutputStyle::Appended(appender, original) => {
                printout.append(appender, original, status, report.appended());
            }
        }
        printout.tally.count(status);
    }

    /// For `--pdf`.
    fn add_sheet(&self, report: &Report, printout: &mut Printout) {
        let Report { index, input, findings, .. } = report;
        let read = &input.read;
        let picture = Picture {
            candidates: findings.candidates.as_deref(),
            ..Picture::unsolved(&read.puzzle, read.symbols)
        };
        let sheet = picture.sheet(*index, findings.solution().ok_or(report.status().words()));
        let grade = findings.rating.map(|rating| rating.grade().name());
        printout.sheets.push(Sheet { title: read.title.clone(), grade, ..sheet });
    }

    /// For `--pdf`, where the words of `status` stand in place of an answer.
    fn add_unanswered_sheet(
        &self,
        index: usize,
        input: &Input,
        status: Status,
        printout: &mut Printout,
    ) {
        let read = &input.read;
        let sheet = Picture::unsolved(&read.puzzle, read.symbols).sheet(index, Err(status.words()));
        printout.sheets.push(Sheet { title: read.title.clone(), ..sheet });
    }

    /// For `--pdf`, as a player may reach another solution than the one that is printed.
    fn tell_of_several_solutions(&self, report: &Report, limit: Limit, printout: &mut Printout) {
        let Report { index, input, findings, .. } = report;
        // A search of its own keeps this out of the statistics.
        let mut search = self.new_search();
        search.limit = limit.at_most(Some(SECOND_SOLUTION_TIMEOUT));
        let words = match self.question.has_several(&input.read.puzzle, findings, &mut search) {
            Ok(false) => return,
            Ok(true) => "has several solutions",
            Err(_) => "was not checked to the end for a second solution (--unique does that)",
        };
        printout.remark(format!("{}: note: puzzle {index} of the booklet {words}", input.place));
    }

    /// For `--svg`.
    fn picture(&self, report: &Report) -> String {
        let read = &report.input.read;
        let puzzle = &read.puzzle;
        let marked = match (report.findings.explanation(), &report.findings.spare) {
            (Some(conflict), _) => explanation::cells(puzzle, conflict),
            (None, Some(spare)) => spare.givens.clone(),
            (None, None) => Vec::new(),
        };
        let digits = match report.findings.solution() {
            // A hint must not give the rest away.
            Some(solution) if self.question.steps != StepsWanted::UpToTheFirstDigit => solution,
            _ => &puzzle.givens,
        };
        let candidates = report.findings.candidates.as_deref();
        let picture =
            Picture { puzzle, digits, candidates, symbols: read.symbols, marked: &marked };
        svg::document(picture.with_key(), read.title.as_deref())
    }
}
