//! `--show`: a plan as moving pictures on a terminal, or as a board for each push.

use std::io::{self, Write};
use std::time::Duration;

use crate::sokoban::write::{drawn, xsb};
use crate::sokoban::{CheckedPlan, Level};

const TIME_PER_MOVE: Duration = Duration::from_millis(120);
/// A long plan is played faster.
const LONGEST_ANIMATION: Duration = Duration::from_secs(30);

pub struct Animation {
    pub level: Level,
    pub plan: CheckedPlan,
    pub colour: bool,
}

impl Animation {
    pub fn play(&self, out: &mut impl Write) -> io::Result<()> {
        let (moves, mut pushes) = (self.plan.moves(), 0);
        let pause = TIME_PER_MOVE.min(LONGEST_ANIMATION.div_f64(moves.max(1) as f64));
        let frames = [(self.level.clone(), None)].into_iter().chain(self.plan.frames(&self.level));
        for (number, (level, pushed)) in frames.enumerate() {
            pushes += usize::from(pushed.is_some());
            if number > 0 {
                std::thread::sleep(pause);
                // Back up to the top of the last picture.
                write!(out, "\x1b[{}F", level.height() + 1)?;
            }
            let picture = drawn(&level, self.colour);
            writeln!(
                out,
                "{picture}move {number} of {moves}, push {pushes} of {}",
                self.plan.pushes()
            )?;
            out.flush()?;
        }
        Ok(())
    }
}

pub fn board_for_each_push(level: &Level, plan: &CheckedPlan) -> String {
    let mut text = format!("; start\n{}\n", xsb(level));
    let pushes = (1..).zip(plan.frames(level)).filter(|(_, (_, pushed))| pushed.is_some());
    for (push, (moves, (level, _))) in (1..).zip(pushes) {
        text += &format!("; push {push}, move {moves}\n{}\n", xsb(&level));
    }
    text
}
