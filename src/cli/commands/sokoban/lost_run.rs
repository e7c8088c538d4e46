//! A model's run that does not win, in words and on the board.

use crate::sokoban::Level;
use crate::sokoban::cnf::{Failure, Mistake, Run};
use crate::sokoban::write::{side_by_side, xsb_with_floor};

/// Of a longer run, only the last boards are shown.
const MOST_BOARDS: usize = 12;
const MOST_SQUARES: usize = 4;

/// As in "this run, in which at time 2 ...", and then its boards.
pub fn in_words(level: &Level, run: &Run, failure: &Failure) -> String {
    let mistake = mistake_in_words(level, run, failure);
    let mut text = format!("this run, in which {mistake}.");
    for line in side_by_side(&boards(level, run, failure)).lines() {
        text.push('\n');
        if !line.is_empty() {
            text += &format!("    {line}");
        }
    }
    text
}

fn mistake_in_words(level: &Level, run: &Run, failure: &Failure) -> String {
    let time = failure.time;
    let last = failure.boards.last().unwrap_or(level);
    let squares = &run.squares[time];
    let mut names: Vec<String> =
        squares.iter().take(MOST_SQUARES).map(|&square| level.name(square)).collect();
    if squares.len() > MOST_SQUARES {
        names.push(format!("{} more", squares.len() - MOST_SQUARES));
    }
    let names = names.join(" and ");
    let from = level.name(last.player);
    match &failure.mistake {
        Mistake::NoPlayer => {
            format!("at time {time} the player is in a wall, off the board or nowhere")
        }
        Mistake::SeveralPlayers => format!("at time {time} the player is at {names}"),
        Mistake::WrongStart => format!("the player starts at {names}, and not at {from}"),
        Mistake::Jump => format!("at time {time} the player jumps from {from} to {names}"),
        Mistake::IllegalPush(how) => format!("at time {time} the player {how}"),
        Mistake::Unfinished => {
            let left = last.box_off_a_goal().map(|square| level.name(square)).unwrap_or_default();
            format!("each step is legal, but at time {time} the box at {left} is on no goal")
        }
    }
}

/// The board at each time under its heading. Where a step goes wrong, `?` shows where the run has
/// the player.
fn boards(level: &Level, run: &Run, failure: &Failure) -> Vec<String> {
    let mut boards = Vec::new();
    let first = failure.boards.len().saturating_sub(MOST_BOARDS);
    for (time, board) in failure.boards.iter().enumerate().skip(first) {
        boards.push(format!("t={time}\n{}", xsb_with_floor(board, &[board.player], '@')));
    }
    if failure.mistake != Mistake::Unfinished {
        let last = failure.boards.last().unwrap_or(level);
        let board = xsb_with_floor(last, &run.squares[failure.time], '?');
        boards.push(format!("t={}\n{board}", failure.time));
    }
    boards
}
