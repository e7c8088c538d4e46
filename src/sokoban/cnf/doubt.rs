//! Says when a numbering does not seem to be a formula's own, so that the formula gets no mark.
//!
//! A right formula looks wrong under any other numbering, and a false mark is worse than none.

use rustc_hash::FxHashSet;

use super::players::Miscount;
use super::{Allowed, PlayerAt, Players, Submission, too_weak};
use crate::sat::{Limit, Lit};
use crate::sokoban::board::Board;
use crate::sokoban::walks::Walks;

#[derive(Debug, PartialEq, Eq)]
pub enum Refusal {
    /// Of the variables for where the player could be, the file has only `found` of `named`.
    MostlyLacking { found: usize, named: usize },
    /// The file has no variable for the player's first square at time 0.
    NoStart,
    /// Most clauses join times or squares that are far apart, as the rules of a move never do.
    FarApart,
    /// The formula is right if its author has counted in this other way.
    Miscounted(Miscount),
}

/// An encoder may leave out each square that the player cannot be on at some time. So only those
/// count that a walk of exactly that many steps gets to.
pub fn ensure_mostly_used(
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

/// A table that was written by another run of the encoder names the variables at random.
pub fn joins_what_is_far_apart(formula: &Submission) -> bool {
    let mut all = Votes::default();
    let mut steps = Votes::default();
    for clause in &formula.cnf.clauses {
        let is_named = |lit: &Lit| lit.index() < formula.named.len();
        let lits: Vec<Lit> = clause.iter().copied().filter(is_named).collect();
        let places: Vec<PlayerAt> = lits.iter().map(|lit| formula.named[lit.index()]).collect();
        let [first, .., last] = places[..] else { continue };
        // The named variables are in the order of time, and so is a sorted clause.
        let are_times_apart = last.time - first.time > 1;
        all.add(are_times_apart);
        // "If the player is here, then there" is about one step, and so about near squares too.
        let has_both_signs = lits.iter().any(|lit| lit.is_positive() != lits[0].is_positive());
        if has_both_signs {
            let [row, column] = formula.level.position(first.square);
            let [other_row, other_column] = formula.level.position(last.square);
            let distance = row.abs_diff(other_row) + column.abs_diff(other_column);
            steps.add(distance > 2 || are_times_apart);
        }
    }
    all.far > all.near || steps.far > steps.near
}

#[derive(Default)]
struct Votes {
    near: usize,
    far: usize,
}

impl Votes {
    fn add(&mut self, is_far: bool) {
        if is_far {
            self.far += 1;
        } else {
            self.near += 1;
        }
    }
}

/// A way to count under which every model of `formula` wins, though one is `allowed` that does not.
pub fn miscount(formula: &Submission, allowed: &Allowed, limit: Limit) -> Option<Miscount> {
    for miscount in Miscount::ALL {
        // A shift moves the start, so it shows at once.
        if miscount != Miscount::Swapped && allowed.failure.time > 0 {
            continue;
        }
        let players = formula.players.miscounted(miscount);
        if let Ok(other) = Submission::new(formula.file, &players)
            && let Ok(None) = too_weak::find(&other, limit)
        {
            return Some(miscount);
        }
    }
    None
}
