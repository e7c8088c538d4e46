//! Runs each file of answers past its puzzles, and writes a mark for each answer.

use std::path::PathBuf;
use std::slice;
use std::time::Instant;

use anyhow::{Result, ensure};

use super::class::{Answers, Class, Kind, Paper};
use super::flags::{PlanPictures, VerdictFormat, VerifyFlags};
use super::mark::{Flaw, Marking};
use super::row::{EXPLAINED, Row};
use super::scores::Scores;
use super::side_by_side::{Alignment, Exercise, SideBySide, Surplus};
use crate::cli::batch::append::Appender;
use crate::cli::batch::printer::{OnClosedPipe, Printer};
use crate::cli::batch::printout::Printout;
use crate::cli::batch::queue::InChunks;
use crate::cli::batch::selection::Selection;
use crate::cli::batch::sources::{Job, NotOpened, Original, Sources, locate, progress_for};
use crate::cli::batch::tally::Tally;
use crate::cli::batch::workers;
use crate::cli::commands::evidence::SideFile;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::advice::FLAG_NAMES;
use crate::cli::output::console::{ProgressLine, Screen, tell};
use crate::cli::output::files::Destinations;
use crate::cli::output::status::Status;
use crate::input::records::reply::NO_ANSWER;
use crate::input::records::{Contents, Selector, read_field};
use crate::sat::Limit;

/// How one kind of puzzle and its answers are read.
pub struct Readers<'a, P: Contents, A: Contents> {
    pub flags: &'a VerifyFlags,
    pub pictures: &'a PlanPictures,
    pub selection: Option<&'a Selection>,
    pub puzzles: P,
    pub answers: A,
    pub alignment: Alignment<P::Item, A::Item>,
}

/// What a marker has to work with, beside a puzzle and its answer.
pub struct Context<'a> {
    pub paper: &'a Paper,
    pub limit: Limit,
    pub screen: Screen,
    pub svg: &'a SideFile,
    pub printout: &'a mut Printout,
}

/// Marks one answer to one puzzle.
pub type Marker<'a, P, A> = &'a (dyn Fn(P, A, &mut Context) -> Result<Marking, Unanswered> + Sync);

pub fn mark_all<P: Contents, A: Contents>(
    readers: &Readers<P, A>,
    mark: Marker<P::Item, A::Item>,
) -> Result<Status> {
    let started = Instant::now();
    let flags = readers.flags;
    let class = Class::of(flags)?;
    let appender = flags.data_set.appender(if flags.explain { &EXPLAINED } else { &[] });
    ensure!(
        appender.is_none() || class.kind == Kind::OnePaper,
        "--append takes one file of answers; for a table of a class's marks, use --format csv"
    );
    let progress = match class.kind {
        Kind::OnePaper => progress_for(slice::from_ref(&flags.puzzle), "answers"),
        Kind::Files | Kind::Folders => ProgressLine::new("answers", None),
    };
    let writes_records = flags.format != VerdictFormat::Line || appender.is_some();
    let inputs = class.inputs();
    let mut files = Destinations::apart_from(&inputs);
    let mut printer =
        Printer::new(flags.run.output.as_deref(), writes_records, &mut files, &progress)?;
    printer.on_closed_pipe = OnClosedPipe::CarryOn;

    let svg = SideFile::new(files.open("--svg", readers.pictures.svg.as_deref())?);
    let screen = printer.screen();

    let scores = Scores::new(&class);
    let work = |exercise: Exercise<P::Item, A::Item>, printout: &mut Printout| {
        let student = exercise.paper.student;
        let limit = Limit::after(flags.run.timeout);
        let mut context = Context { paper: exercise.paper, limit, screen, svg: &svg, printout };
        let (row, record) = readers.row(exercise, class.kind, mark, &mut context);
        let mut tally = Tally::default();
        tally.count(row.status);
        if row.is_unread() {
            tally.unread += 1;
        }
        printout.tally.add(&tally);
        scores.add(student, &tally);
        row.tell_the_reason(printout);
        match &appender {
            Some(appender) => row.append(appender, record.as_ref(), printout),
            None => row.write(flags, printout),
        }
    };
    let mut exercises: Box<dyn Iterator<Item = _> + Send> = match class.kind {
        Kind::OnePaper => {
            Box::new(readers.open_alone(&class.papers[0], appender.as_ref(), &progress)?)
        }
        Kind::Files | Kind::Folders => {
            Box::new(class.papers.iter().flat_map(|paper| readers.open_in_a_class(paper)))
        }
    };
    if readers.pictures.svg.is_some() {
        let first = exercises.next();
        let has_more = exercises.any(|exercise| exercise.puzzle.is_some());
        ensure!(!has_more, "--svg takes one level and one answer (choose a level with --level)");
        exercises = Box::new(first.into_iter());
    }
    // A printout holds only one animation.
    let queue = InChunks { jobs: exercises, is_one_by_one: readers.pictures.show };
    let tally =
        workers::run(queue, flags.run.jobs, printer, |job, printout, _| work(job, printout))?;
    if flags.run.stats {
        tell(&tally.summary(started.elapsed()));
    }
    tell(&scores.into_lines(&tally));
    Ok(tally.gravest)
}

impl<P: Contents, A: Contents> Readers<'_, P, A> {
    /// Opens the two files of the only paper. A refusal of either leaves nothing to mark.
    fn open_alone<'a>(
        &'a self,
        paper: &'a Paper,
        appender: Option<&Appender>,
        progress: &ProgressLine,
    ) -> Result<SideBySide<'a, P, A>> {
        let mut puzzles = self.puzzles_of(paper, progress).opened()?;
        let mut answers = self.answers_of(paper).opened()?;
        if let Some(appender) = appender {
            if answers.has_records() {
                answers = answers.appending(&appender.names)?;
            } else {
                puzzles = puzzles.appending(&appender.names)?;
            }
        }
        Ok(self.line_up(paper, puzzles, answers))
    }

    /// Whatever is wrong with one student's file shows in its own marks, and stops nothing.
    fn open_in_a_class<'a>(&'a self, paper: &'a Paper) -> SideBySide<'a, P, A> {
        let puzzles = self.puzzles_of(paper, &ProgressLine::HIDDEN);
        let mut exercises = match self.answers_of(paper).opened() {
            Ok(answers) => self.line_up(paper, puzzles, answers),
            Err(refusal) => {
                let mut exercises = self.line_up(paper, puzzles, self.answers_in(&[]));
                exercises.place = match refusal {
                    NotOpened::NoText(message) => Answers::Unreadable(message),
                    NotOpened::Refused(message) => Answers::Refused(message),
                };
                exercises
            }
        };
        exercises.limits_surplus = true;
        exercises
    }

    fn line_up<'a>(
        &self,
        paper: &'a Paper,
        puzzles: Sources<'a, P>,
        answers: Sources<'a, A>,
    ) -> SideBySide<'a, P, A> {
        let mut alignment = self.alignment;
        if answers.has_records() {
            // Each record is one answer, whatever it holds.
            alignment.absorb = None;
        }
        SideBySide {
            paper,
            puzzles: puzzles.peekable(),
            answers: answers.peekable(),
            place: paper.answers.clone(),
            alignment,
            limits_surplus: false,
            has_ended: false,
        }
    }

    fn puzzles_of<'a>(&'a self, paper: &'a Paper, progress: &ProgressLine) -> Sources<'a, P> {
        let mut selector = self.flags.data_set.selector(None);
        if let Answers::BesideThePuzzles = paper.answers {
            selector.answer_field = self.flags.answer_field.clone();
        }
        let files = slice::from_ref(&paper.puzzle_file);
        Sources::new(files, progress, self.puzzles.clone(), selector).selecting(self.selection)
    }

    fn answers_of<'a>(&self, paper: &'a Paper) -> Sources<'a, A> {
        match paper.answers {
            Answers::InTheirFile => self.answers_in(slice::from_ref(&paper.answer_file)),
            _ => self.answers_in(&[]),
        }
    }

    fn answers_in<'a>(&self, files: &'a [PathBuf]) -> Sources<'a, A> {
        let selector = Selector {
            field: self.flags.answer_field.clone(),
            has_pattern: self.flags.answer_pattern.is_some(),
            flag_names: FLAG_NAMES,
            ..Selector::default()
        };
        Sources::new(files, &ProgressLine::HIDDEN, self.answers.clone(), selector)
    }

    /// Has one exercise marked. Also gives the record that `--append` would write back.
    fn row<'a>(
        &self,
        exercise: Exercise<'a, P::Item, A::Item>,
        kind: Kind,
        mark: Marker<P::Item, A::Item>,
        context: &mut Context,
    ) -> (Row<'a>, Option<Original>) {
        let Exercise { paper, index, puzzle, answer, place, surplus } = exercise;
        let (puzzle, puzzle_record) = item_and_record(puzzle);
        let (mut answer, answer_record) = item_and_record(answer);
        if let Answers::BesideThePuzzles = place {
            answer = puzzle_record.as_ref().and_then(|record| self.answer_beside(paper, record));
        }
        let record = answer_record.or(puzzle_record);
        let mut outcome = match (puzzle, answer, place) {
            (None, ..) => Err(Unanswered::wrong("there are more answers than puzzles")),
            (Some(Err(message)), ..) => return (Row::invalid(paper, kind, index, message), record),
            (_, _, Answers::Refused(why)) => Err(Unanswered::invalid(why)),
            (_, _, Answers::Missing(why)) => Ok(Marking::unread(Flaw::NoAnswer, why)),
            (_, _, Answers::Unreadable(why)) => Ok(Marking::unread(Flaw::Unreadable, why)),
            (_, None, _) => Ok(Marking::unread(Flaw::NoAnswer, NO_ANSWER)),
            (_, Some(Err(message)), _) => Ok(Marking::unread(Flaw::Unreadable, message)),
            (Some(Ok(puzzle)), Some(Ok(answer)), _) => mark(puzzle, answer, context),
        };
        match (surplus, &mut outcome) {
            (Some(Surplus::Text(message)), _) => {
                context
                    .printout
                    .remark(format!("note: the answer is followed by more, at {message}"));
            }
            (Some(Surplus::Answer), Ok(marking)) => marking.add_surplus(),
            _ => {}
        }
        (Row::of(paper, kind, index, outcome), record)
    }

    /// The answer that stands in the `puzzle`'s own record. The error is the whole message.
    fn answer_beside(&self, paper: &Paper, puzzle: &Original) -> Option<Result<A::Item, String>> {
        let field = self.flags.answer_field.as_deref()?;
        let answer = read_field(&puzzle.record, field, &self.answers);
        Some(answer.map_err(|fault| locate(&paper.puzzle_file, &fault)))
    }
}

fn item_and_record<T>(job: Option<Job<T>>) -> (Option<Result<T, String>>, Option<Original>) {
    match job {
        Some(job) => (Some(job.item), job.original),
        None => (None, None),
    }
}
