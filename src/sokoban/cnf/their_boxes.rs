//! Guesses which of a formula's helpers are its boxes, to make the proof shorter.
//!
//! The solver has to find out that the shadow game's boxes are the formula's own, and that takes it
//! long. But most encoders say "the player and a box never share a square" in clauses of two
//! literals, which give their boxes away. A guess is proved before it is used, so a wrong one costs
//! only time.

use rustc_hash::FxHashMap;

use super::Submission;
use super::shadow::Shadow;
use crate::sat::{Fact, Lit, Sink, Solver, Stop, negated};

pub struct TheirBoxes {
    /// For a variable of the player, the helpers that seem to be a box on its square at its time.
    /// There are several if the boxes have names.
    beside: FxHashMap<Lit, Vec<Lit>>,
}

impl TheirBoxes {
    pub fn guess(formula: &Submission) -> Self {
        let named = formula.named.len();
        let mut excluded_by: FxHashMap<Lit, Vec<Lit>> = FxHashMap::default();
        for clause in &formula.cnf.clauses {
            // A clause is sorted, so the player comes before a helper.
            if let [player, helper] = clause[..]
                && player.index() < named
                && helper.index() >= named
                && player.is_negative()
                && helper.is_negative()
            {
                excluded_by.entry(!helper).or_default().push(!player);
            }
        }
        let mut beside: FxHashMap<Lit, Vec<Lit>> = FxHashMap::default();
        for (helper, players) in excluded_by {
            // A helper that several squares exclude is more likely a move into a wall.
            if players.iter().all(|&player| player == players[0]) {
                beside.entry(players[0]).or_default().push(helper);
            }
        }
        Self { beside }
    }

    /// For each cell, proves and adds "if the shadow has a box here, so has the formula". `player` is
    /// the formula's player at the shadow's time. One wrong guess ends all guessing.
    pub fn link(
        &mut self,
        shadow: &Shadow,
        player: &[Fact],
        solver: &mut Solver,
    ) -> Result<(), Stop> {
        for (is_player, is_box) in player.iter().zip(&shadow.boxes) {
            let Some(theirs) = is_player.lit().and_then(|lit| self.beside.get(&lit)) else {
                continue;
            };
            let mut lemma = theirs.clone();
            match *is_box {
                Fact::Known(false) => continue,
                Fact::Known(true) => {}
                Fact::Open(ours) => lemma.push(!ours),
            }
            if solver.is_satisfiable(&negated(&lemma))? {
                self.beside.clear();
                return Ok(());
            }
            solver.add(&lemma);
        }
        Ok(())
    }
}
