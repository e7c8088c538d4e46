//! Marks someone's own formula for a level.
//!
//! Encoders differ in how they write boxes, actions and waiting, so only the player's variables are
//! named ([`players`]). What a model says of those is its [`run`]: where the player is at each time.
//! A formula is *too weak* if some model's run does not win, and *too strong* if the level has a
//! plan and no model's run wins.
//!
//! Both are asked of the solver by adding a [`shadow`] game to the formula: boxes of our own, which
//! move as the formula's player pushes them. [`their_boxes`] only makes the proof faster.

mod doubt;
mod players;
mod run;
mod shadow;
#[cfg(test)]
mod tests;
mod their_boxes;
mod too_strong;
mod too_weak;

pub use doubt::Refusal;
pub use players::{Miscount, Misfit, PlayerAt, Players};
pub use run::{Failure, Mistake, Run};
use rustc_hash::{FxHashMap, FxHashSet};
pub use too_strong::{Cause, Lost};

use super::board::Board;
use super::{CheckedPlan, Level, PlanError};
use crate::sat::dimacs::{Clause, Dimacs};
use crate::sat::{Fact, Limit, Lit, Model, Renumbered};

/// Someone's clauses for a level. The player's variables come first, and then the helpers.
pub struct Submission<'a> {
    pub level: &'a Level,
    pub horizon: usize,
    pub cnf: Renumbered,
    /// What each of the player's variables says, by its index.
    pub named: Vec<PlayerAt>,
    file: &'a Dimacs,
    players: &'a Players,
    board: Board,
    /// For each time and each cell of `board`, whether the player is there. That is false where the
    /// file has no variable for it.
    player: Vec<Vec<Fact>>,
}

/// Whether and how a formula is wrong.
#[derive(Default)]
pub struct Marked {
    /// The run of a model, which does not win.
    pub allowed: Option<Allowed>,
    /// A shortest plan, if the level has one and no model's run wins.
    pub lost: Option<Lost>,
    /// A plan that a right formula does without.
    pub pruned: Option<CheckedPlan>,
    /// Whether it is proved that the level has no plan within the horizon.
    pub has_no_plan: bool,
    /// What ended the search, if that came before both kinds of fault were looked for in full.
    pub error: Option<PlanError>,
}

pub struct Allowed {
    pub run: Run,
    pub failure: Failure,
}

impl Marked {
    pub fn is_wrong(&self) -> bool {
        self.allowed.is_some() || self.lost.is_some()
    }
}

impl<'a> Submission<'a> {
    pub fn new(file: &'a Dimacs, players: &'a Players) -> Result<Self, Refusal> {
        let level = &players.level;
        let board = Board::whole(level);
        let used: FxHashSet<u32> = file.clauses.iter().flat_map(Clause::variables).collect();
        doubt::ensure_mostly_used(players, &board, &used)?;

        let mut named = Vec::new();
        let mut numbers = Vec::new();
        let mut lits = FxHashMap::default();
        for &(place, number) in &players.variables {
            if used.contains(&number) {
                lits.insert(place, Lit::from_index(named.len(), true));
                named.push(place);
                numbers.push(number);
            }
        }
        if !lits.contains_key(&PlayerAt { square: level.player, time: 0 }) {
            return Err(Refusal::NoStart);
        }
        let mut player = Vec::new();
        for time in 0..=players.horizon {
            let mut facts = Vec::new();
            for &square in &board.squares {
                match lits.get(&PlayerAt { square, time }) {
                    Some(&lit) => facts.push(Fact::Open(lit)),
                    None => facts.push(Fact::Known(false)),
                }
            }
            player.push(facts);
        }
        let cnf = Renumbered::new(file, numbers);
        Ok(Self { level, horizon: players.horizon, cnf, named, file, players, board, player })
    }

    /// Looks for both kinds of fault, even if the first search is stopped.
    pub fn mark(&self, limit: Limit) -> Result<Marked, Refusal> {
        let mut marked = Marked::default();
        if let Err(error) = too_strong::find(self, limit, &mut marked) {
            marked.error = Some(error);
        }
        match too_weak::find(self, limit) {
            Ok(allowed) => marked.allowed = allowed,
            Err(error) => marked.error = marked.error.or(Some(error)),
        }
        if let Some(allowed) = &marked.allowed
            && let Some(miscount) = doubt::miscount(self, allowed, limit)
        {
            return Err(Refusal::Miscounted(miscount));
        }
        if marked.is_wrong() {
            if doubt::joins_what_is_far_apart(self) {
                return Err(Refusal::FarApart);
            }
            marked.pruned = None;
        }
        Ok(marked)
    }

    /// Whether the file has variables for the player after the horizon.
    pub fn goes_past_the_horizon(&self) -> bool {
        let later = self.players.after_the_horizon();
        self.file.clauses.iter().flat_map(Clause::variables).any(|number| later.contains(&number))
    }

    pub fn helpers(&self) -> usize {
        self.cnf.variables() - self.named.len()
    }

    /// Decodes `model`.
    fn run_of(&self, model: &Model) -> Run {
        let mut run = Run::empty(self.horizon);
        for (index, place) in self.named.iter().enumerate() {
            if model.holds(Lit::from_index(index, true)) {
                run.squares[place.time].push(place.square);
            }
        }
        run
    }
}
