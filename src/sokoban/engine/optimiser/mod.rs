//! Makes a plan shorter, for as long as it is allowed to. It uses no solver, and proves nothing.
//!
//! Most of what a plan wastes can be mended by moving a box or two otherwise: sooner, later, by
//! another way, or to another goal. So each *round* searches for the shortest plan among the positions
//! that differ from those of the [`line`], the best plan so far, by only a few boxes. This is known as
//! *vicinity search*. Even those positions are too many, so a round is a [`beam`] search, with settings
//! that are drawn by lot. A plan that is only as short is kept too, as it has another vicinity.

mod beam;
mod line;

use beam::{Beam, Settings, Turn};
use line::{Line, MOST_STRAYS};
use rand::prelude::*;
use rand::rngs::ChaCha8Rng;

use super::luby::luby;
use super::{CachedTable, Engine, Length, Method, Progress, Work};
use crate::sat::{Limit, Stop};
use crate::sokoban::Measure;
use crate::sokoban::steps::Push;

/// The strays that the rounds allow, in turn. A round with one stray gains the most for its work.
const STRAYS: [usize; 5] = [1, 2, 1, 2, 3];
const MOVES_PER_POTENTIAL: [i64; 4] = [2, 3, 4, 6];
const MOVES_PER_STRAY: [i64; 3] = [15, 30, 100];
/// The width of the narrowest rounds, unless the plan is very short.
const WIDTH: usize = 16;
/// A longer plan on a larger board is left as it is.
const MOST_BYTES_OF_LINE: usize = 60 << 20;

pub struct Optimiser<'a> {
    table: &'a CachedTable<'a>,
    measure: Measure,
    line: Line,
    beam: Option<Beam<'a>>,
    rounds: usize,
    rounds_without_gain: usize,
    /// It gives up after so many rounds in a row have gained nothing.
    patience: usize,
    /// Each round that has seen all the positions near the line allows later ones more strays.
    least_strays: usize,
    /// The seed is fixed, so the same work always gives the same plan.
    rng: ChaCha8Rng,
    /// The positions that earlier rounds have taken.
    positions: usize,
    limit: Limit,
}

impl<'a> Optimiser<'a> {
    /// `table` is that of pushes, and `plan` must solve its level. `None` if it is too long to hold.
    pub fn new(
        table: &'a CachedTable<'a>,
        plan: Vec<Push>,
        measure: Measure,
        patience: usize,
        limit: Limit,
    ) -> Option<Self> {
        if Line::bytes(table, plan.len()) > MOST_BYTES_OF_LINE {
            return None;
        }
        Some(Self {
            table,
            measure,
            line: Line::new(table, plan),
            beam: None,
            rounds: 0,
            rounds_without_gain: 0,
            patience,
            least_strays: 1,
            rng: ChaCha8Rng::seed_from_u64(0),
            positions: 0,
            limit,
        })
    }

    fn start_a_round(&mut self) -> Result<Beam<'a>, Stop> {
        let strays = STRAYS[self.rounds % STRAYS.len()].max(self.least_strays);
        self.rounds += 1;
        // A plan of a few pushes has little to gain, and there may be a million such levels.
        let least_width = (self.line.pushes.len() / 3).clamp(4, WIDTH);
        let settings = Settings {
            measure: self.measure,
            width: least_width * luby(self.rounds) as usize,
            strays,
            moves_per_potential: self.draw(&MOVES_PER_POTENTIAL),
            moves_per_stray: self.draw(&MOVES_PER_STRAY),
        };
        let safe = self.table.safe_steps(self.limit)?;
        Ok(Beam::new(self.table, safe, &self.line, settings, &mut self.rng))
    }

    fn draw(&mut self, choices: &[i64]) -> i64 {
        choices[self.rng.random_range(0..choices.len())]
    }

    /// Takes the `plan` that `beam` has ended with, and says whether it is shorter than the line.
    fn end_the_round(&mut self, beam: &Beam, plan: Vec<Push>) -> bool {
        self.positions += beam.positions();
        let new = Line::new(self.table, plan);
        let order = new.length().rank(self.measure).cmp(&self.line.length().rank(self.measure));
        if order.is_le() {
            self.line = new;
        }
        if order.is_lt() {
            self.rounds_without_gain = 0;
            self.least_strays = 1;
            return true;
        }
        self.rounds_without_gain += 1;
        if !beam.was_too_narrow {
            self.least_strays = beam.settings.strays + 1;
        }
        false
    }

    fn has_given_up(&self) -> bool {
        let most_strays = MOST_STRAYS.min(self.table.origin.len());
        self.rounds_without_gain >= self.patience || self.least_strays > most_strays
    }
}

impl Engine for Optimiser<'_> {
    fn method(&self) -> Method {
        Method::Optimiser
    }

    /// Gives each plan that is shorter than the last, whether or not it is short enough.
    fn advance(&mut self, _: Length) -> Result<Progress, Stop> {
        self.limit.check()?;
        let mut beam = match self.beam.take() {
            Some(beam) => beam,
            None if self.has_given_up() => return Ok(Progress::Exhausted),
            None => self.start_a_round()?,
        };
        match beam.advance(&self.line) {
            Turn::Working => self.beam = Some(beam),
            Turn::Lost => {
                self.positions += beam.positions();
                self.rounds_without_gain += 1;
            }
            Turn::Plan(plan) => {
                if self.end_the_round(&beam, plan) {
                    return Ok(Progress::Plan(self.line.pushes.clone()));
                }
            }
        }
        Ok(Progress::Working)
    }

    fn work(&self) -> Work {
        let positions = self.positions + self.beam.as_ref().map_or(0, Beam::positions);
        let per_position = 100 + self.table.board.len() + 5 * self.table.origin.len();
        (positions * per_position / 200) as Work
    }
}
