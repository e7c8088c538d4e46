//! Finds deadlocks among the lemmas, which are the learned lower bounds on the cost of finishing.
//!
//! If boxes can shuffle about but never finish, their lemmas' bounds rise without end. No lemma
//! covers (applies to) a finished position, so if every step from a set of lemmas lands on a
//! position that the set covers, all of them are deadlocks. This is how the engine proves a level
//! impossible. Textbook PDR instead pushes lemmas forward until two layers are equal; this way also
//! finds local deadlocks early.

use std::cmp::Reverse;

use crate::sat::{Limit, Stop};
use crate::sokoban::board::Position;
use crate::sokoban::engine::lemmas::{DEAD, Lemma, Lemmas};
use crate::sokoban::steps::StepTable;
use crate::sokoban::walks::Walks;

/// Finds the largest set of lemmas that no step leads out of. Returns those of them that were not
/// yet known to be deadlocks, with their layer raised to `DEAD`.
pub fn new_deadlocks(steps: &StepTable, lemmas: &Lemmas, limit: Limit) -> Result<Vec<Lemma>, Stop> {
    let all = lemmas.all();
    let mut is_in_set = vec![true; all.len()];
    // For each lemma, those that count on it to cover one of their steps.
    let mut dependents: Vec<Vec<usize>> = vec![Vec::new(); all.len()];
    let mut candidates: Vec<usize> = (0..all.len()).filter(|&n| all[n].layer != DEAD).collect();
    // Lemmas of a low layer drop out soonest, so trying them first saves trying others twice.
    candidates.sort_by_key(|&number| Reverse(all[number].layer));

    // The set starts with every lemma, and loses each one that has a step out of it.
    let mut to_check = candidates.clone();
    while let Some(number) = to_check.pop() {
        if !is_in_set[number] {
            continue;
        }
        limit.check()?;
        let lemma = &all[number];
        let walks = walks_of(steps, lemma);
        for (next, _) in steps.successors(&lemma.position, &walks) {
            let Some(cover) = highest_cover(lemmas, &is_in_set, &next) else {
                is_in_set[number] = false;
                to_check.append(&mut dependents[number]);
                break;
            };
            dependents[cover].push(number);
        }
    }

    let mut deadlocks = Vec::new();
    for number in candidates {
        if is_in_set[number] {
            let lemma = &all[number];
            let region = walks_of(steps, lemma).region_set();
            deadlocks.push(Lemma { position: lemma.position.clone(), region, layer: DEAD });
        }
    }
    Ok(deadlocks)
}

/// Where the player can walk among the lemma's boxes alone.
fn walks_of(steps: &StepTable, lemma: &Lemma) -> Walks {
    Walks::new(steps.board, &lemma.position.boxes, lemma.position.player)
}

/// Of the set's lemmas that cover `position`, the one of highest layer: the likeliest to stay in.
fn highest_cover(lemmas: &Lemmas, is_in_set: &[bool], position: &Position) -> Option<usize> {
    let all = lemmas.all();
    let mut highest: Option<usize> = None;
    lemmas.for_each_covering(position, |number| {
        if is_in_set[number] && highest.is_none_or(|best| all[number].layer > all[best].layer) {
            highest = Some(number);
        }
    });
    highest
}
