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
        let moves = self.plan.moves();
        let pause = TIME_PER_MOVE.min(LONGEST_ANIMATION.div_f64(moves.max(1) as f64));
        self.show(&self.level, 0, 0, out)?;
        let mut push = 0;
        for (number, (level, pushed)) in (1..).zip(self.plan.frames(&self.level)) {
            if pushed.is_some() {
                push += 1;
            }
            std::thread::sleep(pause);
            // Back up to the top of the last picture.
            write!(out, "\x1b[{}F", level.height() + 1)?;
            self.show(&level, number, push, out)?;
        }
        Ok(())
    }

    /// Draws `level` as it is after move `number`, and says how far the plan has come.
    fn show(
        &self,
        level: &Level,
        number: usize,
        push: usize,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let picture = drawn(level, self.colour);
        let moves = self.plan.moves();
        let pushes = self.plan.pushes();
        writeln!(out, "{picture}move {number} of {moves}, push {push} of {pushes}")?;
        out.flush()
    }
}

pub fn board_for_each_push(level: &Level, plan: &CheckedPlan) -> String {
    let mut text = format!("; start\n{}\n", xsb(level));
    let mut push = 0;
    for (number, (level, pushed)) in (1..).zip(plan.frames(level)) {
        if pushed.is_some() {
            push += 1;
            text += &format!("; push {push}, move {number}\n{}\n", xsb(&level));
        }
    }
    text
}
