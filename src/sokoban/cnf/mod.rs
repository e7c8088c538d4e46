//! Marks someone's own formula for a level.
//!
//! Encoders differ in how they write boxes, actions and waiting, so only the player's variables are
//! named ([`players`]). What a model says of those is its [`run`]: where the player is at each time.
//! A formula is *too weak* if some model's run does not win, and *too strong* if the level has a
//! plan and no model's run wins.
//!
//! Both are asked of the solver by adding a [`shadow`] game to the formula: boxes of our own, which
//! move as the formula's player pushes them. [`their_boxes`] only makes the proof faster.

mod players;
mod run;
mod shadow;
#[cfg(test)]
mod tests;
mod their_boxes;
mod too_strong;
mod too_weak;

pub use players::{Misfit, PlayerAt, Players};
pub use run::{Failure, Mistake, Run};
use rustc_hash::{FxHashMap, FxHashSet};
pub use too_strong::{Cause, Lost};

use super::board::Board;
use super::walks::Walks;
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

/// Why a formula gets no mark: the numbering does not seem to be its own.
#[derive(Debug, PartialEq, Eq)]
pub enum Refusal {
    /// Of the variables for where the player could be, the file has only `found` of `named`.
    MostlyLacking { found: usize, named: usize },
    /// The file has no variable for the player's first square at time 0.
    NoStart,
    /// Most clauses join times that are far apart, and the rules of a move join only two.
    TimesApart,
}

impl<'a> Submission<'a> {
    pub fn new(file: &Dimacs, players: &'a Players) -> Result<Self, Refusal> {
        let level = &players.level;
        let board = Board::whole(level);
        let used: FxHashSet<u32> = file.clauses.iter().flat_map(Clause::variables).collect();
        ensure_mostly_used(players, &board, &used)?;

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
        Ok(Self { level, horizon: players.horizon, cnf, named, board, player })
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
        if marked.is_wrong() {
            if self.mostly_joins_times_apart() {
                return Err(Refusal::TimesApart);
            }
            marked.pruned = None;
        }
        Ok(marked)
    }

    pub fn helpers(&self) -> usize {
        self.cnf.variables() - self.named.len()
    }

    /// A table that was written for another run of the encoder names the variables at random.
    fn mostly_joins_times_apart(&self) -> bool {
        let mut near = 0;
        let mut apart = 0;
        for clause in &self.cnf.clauses {
            let places = clause.iter().filter_map(|lit| self.named.get(lit.index()));
            let mut times: Vec<usize> = places.map(|place| place.time).collect();
            times.sort_unstable();
            match times[..] {
                [first, .., last] if last - first > 1 => apart += 1,
                [_, _, ..] => near += 1,
                _ => {}
            }
        }
        apart > near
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

/// An encoder may leave out each square that the player cannot be on at some time. So only those
/// count that a walk of exactly that many steps gets to.
fn ensure_mostly_used(
    players: &Players,
    board: &Board,
    used: &FxHashSet<u32>,
) -> Result<(), Refusal> {
    let walks = Walks::new(board, &[], board.start.player);
    let mut named = 0;
    let mut found = 0;
    for (place, number) in &players.variables {
        let Some(cell) = board.cell_at(place.square) else { continue };
        let distance = walks.distance[cell] as usize;
        if distance <= place.time && (place.time - distance).is_multiple_of(2) {
            named += 1;
            if used.contains(number) {
                found += 1;
            }
        }
    }
    if 2 * found < named {
        return Err(Refusal::MostlyLacking { found, named });
    }
    Ok(())
}
