//! `generate sudoku --from`, which reads the draft and makes sure that it can be finished.

use std::path::Path;

use anyhow::{Result, bail};

use super::flags::GenerateFlags;
use super::grids::{self, Start};
use crate::cli::batch::printout::Printout;
use crate::cli::batch::sources::{self, locate, name_of};
use crate::cli::commands::grids::explanation::tell_why_not;
use crate::cli::commands::grids::input::Input;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::console::{ProgressLine, tell};
use crate::cli::output::status::Status;
use crate::input::records::{Contents, only_item};
use crate::input::{Beginning, Kind};
use crate::mix_up;
use crate::sat::Limit;
use crate::sudoku::question::{Question, StepsWanted, Verdict, Wanted};
use crate::sudoku::read::{Map, Reading, Setup};
use crate::sudoku::{BoxSize, GridError, Search};

/// Whether a draft has no solution, one or several, and if it has none, why.
const HOW_MANY_SOLUTIONS: Question = Question {
    wanted: Wanted::TheOnlyOne,
    rates: false,
    steps: StepsWanted::None,
    explains: true,
    seeks_spare: false,
};

/// `boxes` and `map` say how to read the `file`, as they do for `satpuzzle sudoku`.
pub fn finish(
    file: &Path,
    boxes: Option<BoxSize>,
    map: Option<Map>,
    flags: &GenerateFlags,
) -> Result<Status> {
    let mut setup = Setup::one_grid();
    setup.expect.boxes = boxes.or(flags.k);
    setup.expect.boxes_flag = if flags.k.is_some() { "--k" } else { "--box" };
    setup.expect.map = map;
    setup.rules = flags.general.list();
    let mut input = read(&setup, file).map_err(anyhow::Error::msg)?;

    let givens = input.read.puzzle.clues().count();
    if flags.clues.is_some_and(|clues| clues < givens) {
        bail!("--clues must be at least {givens}, as the givens of the draft all stay");
    }

    let mut printout = Printout::default();
    input.tell_notes(&mut printout);
    let mut search = Search::new(Limit::after(flags.batch.run.timeout));
    let verdict = examine(&mut input, &mut search, &mut printout);
    tell(&printout.notes);
    // Only these flags add a given to a puzzle that needs none.
    let may_add_givens =
        flags.clues.is_some() || flags.difficulty.is_some() || flags.needs.is_some();
    match verdict {
        Ok(Verdict::Solved) if flags.batch.number.get() > 1 && !may_add_givens => {
            bail!("only one puzzle can be made of it, so leave out --number");
        }
        Ok(Verdict::Solved | Verdict::Several) => {}
        Ok(Verdict::Impossible) => return Ok(Status::Unsolvable),
        Err(error) => {
            let Unanswered { status, reason } = error.into();
            tell(&format!("{}{}: {reason}\n", status.prefix(), input.place));
            return Ok(status);
        }
    }
    let about = input.read.about();
    let start = Start { draft: input.read.puzzle, file: Some(file), about, map: None };
    grids::make_all(&start, flags)
}

/// The one puzzle in `file`. The error is a whole message.
fn read<'a>(setup: &Setup, file: &'a Path) -> Result<Input<'a>, String> {
    let beginning = Beginning::default();
    let lines = sources::open_and_keep(file, &ProgressLine::new("drafts", None), &beginning)
        .map_err(|error| format!("cannot read {}: {error}", name_of(file)))?;
    let reading = only_item(lines, setup.expect, Reading::line).map_err(|fault| {
        let asked = setup.expect.kind().unwrap_or(Kind::Sudoku);
        locate(file, &mix_up::advise(fault, asked, &beginning.bytes()))
    })?;
    Input::new(setup, file, reading)
}

/// Tells `printout` if the draft is finished already, or why it cannot be.
fn examine(
    input: &mut Input,
    search: &mut Search,
    printout: &mut Printout,
) -> Result<Verdict, GridError> {
    let mut findings = HOW_MANY_SOLUTIONS.solve(&mut input.read, search, &mut |_, _| {})?;
    if findings.has_turned_the_boxes {
        input.tell_of_upright_boxes(printout);
    }
    let place = input.place;
    match findings.verdict {
        Verdict::Several => {}
        Verdict::Solved => {
            printout.note(format!("{place}: note: the draft has only one solution already"))
        }
        Verdict::Impossible => {
            printout.note(format!("{place}: the draft has no solution, so it cannot be finished"));
            HOW_MANY_SOLUTIONS.look_closer(&input.read, search, &mut findings)?;
            tell_why_not(input, &findings, printout);
        }
    }
    Ok(findings.verdict)
}
