//! `generate sudoku --from`, which reads the draft and makes sure that it can be finished.

use std::path::Path;

use anyhow::Result;

use super::flags::GenerateFlags;
use super::grids::{self, Start};
use crate::cli::batch::printout::Printout;
use crate::cli::batch::sources::{self, locate, name_of};
use crate::cli::commands::grids::explanation::tell_why_not;
use crate::cli::commands::grids::input::Input;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::console::{ProgressLine, tell};
use crate::cli::output::status::Status;
use crate::input::records::only_item;
use crate::sat::Limit;
use crate::sudoku::question::{Question, StepsWanted, Verdict, Wanted};
use crate::sudoku::read::{Map, Reading, Setup};
use crate::sudoku::{BoxSize, GridError, Search};

/// Whether a draft has a solution, and if it has none, why.
const CAN_IT_BE_FINISHED: Question = Question {
    wanted: Wanted::One,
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
    setup.expect.boxes = boxes;
    setup.expect.boxes_flag = "--box";
    setup.expect.map = map;
    setup.rules = flags.general.list();
    let mut input = read(&setup, file).map_err(anyhow::Error::msg)?;

    let mut printout = Printout::default();
    input.tell_notes(&mut printout);
    let mut search = Search::new(Limit::after(flags.batch.run.timeout));
    let is_possible = is_possible(&mut input, &mut search, &mut printout);
    tell(&printout.notes);
    match is_possible {
        Ok(true) => {}
        Ok(false) => return Ok(Status::Unsolvable),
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
    let lines = sources::open(file, &ProgressLine::new("drafts", None))
        .map_err(|error| format!("cannot read {}: {error}", name_of(file)))?;
    let reading =
        only_item(lines, setup.expect, Reading::line).map_err(|fault| locate(file, &fault))?;
    Input::new(setup, file, reading)
}

/// Whether the draft has a solution. If it has none, `printout` gets the reason.
fn is_possible(
    input: &mut Input,
    search: &mut Search,
    printout: &mut Printout,
) -> Result<bool, GridError> {
    let mut findings = CAN_IT_BE_FINISHED.solve(&mut input.read, search, &mut |_, _| {})?;
    if findings.has_turned_the_boxes {
        input.tell_of_upright_boxes(printout);
    }
    if findings.verdict != Verdict::Impossible {
        return Ok(true);
    }
    printout.note(format!("{}: the draft has no solution, so it cannot be finished", input.place));
    CAN_IT_BE_FINISHED.look_closer(&input.read, search, &mut findings)?;
    tell_why_not(input, &findings, printout);
    Ok(false)
}
