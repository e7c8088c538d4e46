//! `generate sudoku` and `generate pair`.

use std::path::Path;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};

use super::batch::{self, Batch};
use super::flags::GenerateFlags;
use super::register::Register;
use super::written::{Written, add_rules};
use crate::cli::batch::printout::Printout;
use crate::cli::batch::workers;
use crate::cli::commands::grids::flags::GridFormat;
use crate::cli::commands::grids::layout::{Layout, form};
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::console::Screen;
use crate::cli::output::json::{JsonSolution, Object};
use crate::cli::output::status::Status;
use crate::draw::booklet::Sheet;
use crate::grade::Grade;
use crate::sudoku::draw::Picture;
use crate::sudoku::generate::{Generated, Request, Symmetry, generate, needing};
use crate::sudoku::read::Map;
use crate::sudoku::rules::{Rule, Rules};
use crate::sudoku::steps::Technique;
use crate::sudoku::write::{About, Form, Unstatable, clues_and_map, stated_boxes};
use crate::sudoku::{Digit, DigitSet, GridError, Puzzle, Search, Shape, Symbols};

/// After this many repeats in a row, there are taken to be no more puzzles.
const MOST_ATTEMPTS: u64 = 500;
/// How long `--needs` searches for one puzzle, unless `--timeout` says otherwise.
const DEFAULT_NEEDS_TIMEOUT: Duration = Duration::from_secs(30);

/// What tells two puzzles of a run apart, so that repeats can be noticed.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    givens: Vec<Digit>,
    /// The cages or regions, as text.
    map: Option<String>,
}

/// What every puzzle of a run is made from.
pub struct Start<'a> {
    pub draft: Puzzle,
    /// Where the draft was read, unless the flags describe it.
    pub file: Option<&'a Path>,
    pub about: About,
    /// Asks for cages (a killer) or regions (a jigsaw) to be made up.
    pub map: Option<Map>,
}

/// Makes puzzles from a blank grid, with the rules that the flags name.
pub fn run(shape: Shape, map: Option<Map>, flags: &GenerateFlags) -> Result<Status> {
    let mut list = flags.general.list();
    if shape.grids == 2 {
        list.push(Rule::Pair { exempt: Vec::new() });
    }
    let rules = Rules::checked(shape, list).map_err(anyhow::Error::msg)?;
    make_all(
        &Start { draft: Puzzle::blank(rules), file: None, about: About::default(), map },
        flags,
    )
}

/// Makes and writes the puzzles.
pub fn make_all(start: &Start, flags: &GenerateFlags) -> Result<Status> {
    let shape = start.draft.shape();
    check_request(flags, shape, start.map, start.draft.rules.list())?;
    let written = Written::choose(flags.format, &start.draft, start.file.is_some())?;
    let usual_form = if shape.grids == 2 {
        Form::Csv
    } else if shape.side() == 9 && start.map.is_none() {
        Form::Line
    } else {
        Form::Grid
    };
    let as_json = flags.format == Some(GridFormat::Json);
    // There are 10²¹ grids of side 9, so without further rules repeats are too rare to check for.
    // Checking makes the threads wait for each other.
    let may_repeat = shape.side() < 9 || start.file.is_some() || !flags.general.list().is_empty();
    let register = if may_repeat { Some(Register::new()) } else { None };
    let inputs = Vec::from_iter(start.file.map(Path::to_path_buf));
    batch::run(&flags.batch, &inputs, as_json, shape.cells(), |batch, index, printout| {
        let layout = Layout {
            form: form(flags.format, usual_form),
            symbols: Symbols::NUMBERS,
            screen: batch.screen,
        };
        let command = GenerateCommand { flags, batch, shape, start, written, layout };
        command.make(index, register.as_ref(), printout);
    })
}

/// Refuses flags that do not go together, or that no puzzle could meet.
fn check_request(
    flags: &GenerateFlags,
    shape: Shape,
    map: Option<Map>,
    rules: &[Rule],
) -> Result<()> {
    if flags.clues.is_some_and(|clues| clues > shape.cells()) {
        bail!("--clues can be at most {}, which is every cell", shape.cells());
    }
    let is_killer = map == Some(Map::Cages);
    if flags.effort.is_some() && (flags.symmetry != Symmetry::None || is_killer) {
        bail!("--effort swaps single givens, so it does not go with --symmetry or --killer");
    }
    let needs_pencil_marks = map.is_some() || flags.difficulty.is_some() || flags.needs.is_some();
    if needs_pencil_marks && shape.side() > DigitSet::LARGEST_DIGIT {
        bail!("--difficulty, --needs, --killer and --jigsaw are limited to a side of 64");
    }
    let needs_a_further_rule =
        matches!(flags.needs, Some(Technique::SimpleRule | Technique::Arithmetic));
    let has_clues = rules.iter().any(|rule| rule.clue_cells().is_some());
    let has_such_a_rule = is_killer || has_clues || rules.contains(&Rule::NonConsecutive);
    if needs_a_further_rule && !has_such_a_rule {
        bail!("no step of a plain Sudoku uses that technique; add --killer");
    }
    let is_plain = rules.is_empty() && map.is_none();
    if flags.needs == Some(Technique::UniqueRectangle) && !is_plain {
        bail!("a unique rectangle is a step only in a Sudoku with no further rule");
    }
    Ok(())
}

struct GenerateCommand<'a> {
    flags: &'a GenerateFlags,
    batch: &'a Batch<'a>,
    shape: Shape,
    start: &'a Start<'a>,
    written: Written,
    layout: Layout,
}

impl GenerateCommand<'_> {
    fn request(&self, index: usize, attempt: u64) -> Request {
        Request {
            clues: self.flags.clues,
            draft: self.start.draft.clone(),
            map: self.start.map,
            symmetry: self.flags.symmetry,
            grade: self.flags.difficulty,
            seed: self.batch.seed,
            // Each attempt at each puzzle has random numbers of its own.
            index: index as u64 | (attempt << 48),
            effort: self.flags.effort,
            threads: self.threads_per_puzzle(),
        }
    }

    fn threads_per_puzzle(&self) -> usize {
        // On a small grid a test is over sooner than a thread starts.
        if self.shape.cells() <= 256 {
            return 1;
        }
        let threads = workers::count(self.flags.batch.run.jobs);
        (threads / self.flags.batch.number.get()).max(1)
    }

    /// Makes one puzzle, which may repeat an earlier one, and shows the progress.
    fn attempt(
        &self,
        index: usize,
        attempt: u64,
        search: &mut Search,
    ) -> Result<Generated, GridError> {
        let request = self.request(index, attempt);
        let progress = &self.batch.progress;
        if let Some(wanted) = self.flags.needs {
            let show_tried = |tried| progress.say(|| format!("{tried} tried"));
            let made = needing(wanted, search, &request, show_tried);
            progress.advance(self.shape.cells() as u64);
            return made;
        }
        let is_only_puzzle = self.flags.batch.number.get() == 1;
        generate(search, &request, &|newly_tried, holes| {
            // The bar has room for only one attempt at each puzzle.
            progress.advance(if attempt == 0 { newly_tried as u64 } else { 0 });
            if is_only_puzzle {
                progress.say(|| format!("{holes} holes"));
            }
        })
    }

    /// Makes puzzle number `index`, which with a `register` repeats no earlier one. `None` if the
    /// run has already given up on finding more.
    fn new_puzzle(
        &self,
        index: usize,
        register: Option<&Register<Key>>,
        search: &mut Search,
    ) -> Option<Result<Generated, Unanswered>> {
        let Some(register) = register else {
            return self.attempt_or_give_up(index, 0, search);
        };
        // Nothing is made here yet: the register asks for one attempt at a time.
        let attempts = (0..=MOST_ATTEMPTS)
            .map_while(|attempt| self.attempt_or_give_up(index, attempt, search));
        register.distinct(index, attempts, |made| self.key(&made.puzzle))
    }

    /// Makes the attempt, unless too many were repeats. `None` if the run has already given up.
    fn attempt_or_give_up(
        &self,
        index: usize,
        attempt: u64,
        search: &mut Search,
    ) -> Option<Result<Generated, Unanswered>> {
        if self.batch.is_exhausted.load(Ordering::Relaxed) {
            return None;
        }
        if attempt == MOST_ATTEMPTS {
            return Some(Err(self.give_up()));
        }
        Some(self.attempt(index, attempt, search).map_err(Unanswered::from))
    }

    /// Ends the run, as there are only repeats.
    fn give_up(&self) -> Unanswered {
        self.batch.is_exhausted.store(true, Ordering::Relaxed);
        let reason =
            format!("there seem to be no more such puzzles: {MOST_ATTEMPTS} in a row were repeats");
        Unanswered { status: Status::Unknown, reason }
    }

    fn key(&self, puzzle: &Puzzle) -> Key {
        let map =
            if self.start.map.is_some() { Some(clues_and_map(puzzle, Form::Csv)) } else { None };
        Key { givens: puzzle.givens.clone(), map }
    }

    /// Makes puzzle number `index`, and writes it or the reason why there is none.
    fn make(&self, index: usize, register: Option<&Register<Key>>, printout: &mut Printout) {
        let started = Instant::now();
        let mut limit = self.batch.limit();
        if self.flags.needs.is_some() && self.flags.batch.run.timeout.is_none() {
            limit = limit.at_most(Some(DEFAULT_NEEDS_TIMEOUT));
        }
        let mut search = Search::new(limit);
        let outcome = self.new_puzzle(index, register, &mut search);
        printout.tally.size += search.size;
        match outcome {
            Some(Ok(generated)) => self.write(index, &generated, started, printout),
            Some(Err(why)) => self.batch.refuse(index, why, printout),
            None => {}
        }
    }

    /// Writes a puzzle with its notes and its picture, and counts it.
    fn write(
        &self,
        index: usize,
        generated: &Generated,
        started: Instant,
        printout: &mut Printout,
    ) {
        let puzzle = &generated.puzzle;
        let text = match self.written.text(puzzle, &generated.solution, &self.start.about) {
            Ok(text) => text,
            Err(Unstatable(name)) => {
                let why = Unanswered::invalid(format!("this format cannot state {name}"));
                return self.batch.refuse(index, why, printout);
            }
        };
        let holes = puzzle.holes();
        let mut status = Status::Solved;
        if let Some(failure) = &generated.cut_short {
            status = Status::Unknown;
            printout.note(format!(
                "puzzle {index}: {failure}; it has {holes} holes and one solution, but is not proved maximal"
            ));
        }
        if self.flags.batch.run.stats {
            printout.note(format!("puzzle {index}: {holes} holes, {:.3?}", started.elapsed()));
        }
        self.batch.draw(printout, || Sheet {
            grade: self.flags.difficulty.map(Grade::name),
            technique: self.flags.needs.map(Technique::name),
            ..Picture::unsolved(puzzle, self.layout.symbols).sheet(index, Ok(&generated.solution))
        });
        if self.batch.as_json {
            self.write_json(index, status, generated, text, printout);
        } else {
            self.write_text(index, generated, text, printout);
        }
        printout.tally.count(status);
    }

    /// `text` is the puzzle in a notation, if it is not written as cells.
    fn write_text(
        &self,
        index: usize,
        generated: &Generated,
        text: Option<String>,
        printout: &mut Printout,
    ) {
        let Generated { puzzle, solution, .. } = generated;
        self.open_puzzle(index, puzzle, &mut printout.solutions);
        let for_file = Layout { screen: Screen::None, ..self.layout };
        for_file.write(puzzle, solution, &mut printout.solutions);
        if let Some(text) = text {
            // Only a blank line ends a constraint string.
            if index > 1 && self.written == Written::WithAllRules {
                printout.line("");
            }
            printout.line(&text);
            return;
        }
        self.open_puzzle(index, puzzle, &mut printout.answers);
        if self.start.map.is_some() {
            printout.answers.extend(clues_and_map(puzzle, self.layout.form).bytes());
        } else {
            self.layout.write(puzzle, &puzzle.givens, &mut printout.answers);
        }
    }

    /// Writes what has to stand before grid number `index`.
    fn open_puzzle(&self, index: usize, puzzle: &Puzzle, out: &mut Vec<u8>) {
        self.layout.separate(index, out);
        if index == 1 {
            out.extend(stated_boxes(puzzle.shape()).bytes());
        }
    }

    /// The file of solutions gets the solution, and the output the same object with the puzzle added.
    fn write_json(
        &self,
        index: usize,
        status: Status,
        generated: &Generated,
        text: Option<String>,
        printout: &mut Printout,
    ) {
        let mut object = Object {
            index,
            status,
            solution: Some(JsonSolution::of_digits(self.shape, &generated.solution)),
            ..Default::default()
        };
        if let Some(boxes) = generated.puzzle.shape().boxes() {
            object.set("box", [boxes.rows, boxes.columns]);
        }
        object.write(&mut printout.solutions);
        let puzzle = &generated.puzzle;
        if let Some(text) = text {
            object.set("puzzle", text);
        } else {
            object.puzzle = Some(JsonSolution::of_digits(self.shape, &puzzle.givens));
            add_rules(puzzle, self.start.map, &mut object);
        }
        object.set("holes", generated.puzzle.holes());
        object.set("maximal", generated.is_maximal);
        if let Some(grade) = self.flags.difficulty {
            object.set("grade", grade.name());
        }
        if let Some(technique) = self.flags.needs {
            object.set("technique", technique.name());
        }
        object.set("seed", self.batch.seed);
        object.write(&mut printout.answers);
    }
}
