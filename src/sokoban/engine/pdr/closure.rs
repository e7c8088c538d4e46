//! Finds the lemmas that hold for ever.
//!
//! Boxes that can shuffle about but never finish raise each other's lemmas without end. No lemma
//! covers a finished position, so if every step out of a set of lemmas lands in the set again,
//! all of them are deadlocks. This is how the engine proves a level impossible. It does what
//! pushing lemmas forward until two layers are equal would, but also finds local deadlocks early.

use crate::sat::{Limit, Stop};
use crate::sokoban::engine::lemmas::{DEAD, Lemma, Lemmas};
use crate::sokoban::steps::StepTable;
use crate::sokoban::walks::Walks;

/// The largest such set, less the lemmas that are already dead, as dead lemmas.
pub fn new_deadlocks(steps: &StepTable, lemmas: &Lemmas, limit: Limit) -> Result<Vec<Lemma>, Stop> {
    let all = lemmas.all();
    let flood =
        |lemma: &Lemma| Walks::new(steps.board, &lemma.position.boxes, lemma.position.player);
    let mut is_in_set = vec![true; all.len()];
    // For each lemma, those that count on it to cover one of their steps.
    let mut dependents: Vec<Vec<usize>> = vec![Vec::new(); all.len()];
    let mut doubtful: Vec<usize> = (0..all.len()).filter(|&n| all[n].layer != DEAD).collect();
    // Low lemmas fail first, and trying them first saves trying the others twice.
    doubtful.sort_by_key(|&number| std::cmp::Reverse(all[number].layer));
    let candidates = doubtful.clone();
    while let Some(number) = doubtful.pop() {
        if !is_in_set[number] {
            continue;
        }
        limit.check()?;
        let walks = flood(&all[number]);
        let is_closed = steps.successors(&all[number].position, &walks).all(|(next, _)| {
            let mut cover: Option<usize> = None;
            lemmas.for_each_covering(&next, |other| {
                if is_in_set[other] && cover.is_none_or(|best| all[other].layer > all[best].layer) {
                    cover = Some(other);
                }
            });
            cover.map(|cover| dependents[cover].push(number)).is_some()
        });
        if !is_closed {
            is_in_set[number] = false;
            doubtful.append(&mut dependents[number]);
        }
    }
    let closed = candidates.into_iter().filter(|&number| is_in_set[number]).map(|n| &all[n]);
    let dead = |lemma: &Lemma| Lemma {
        position: lemma.position.clone(),
        region: flood(lemma).region_set(),
        layer: DEAD,
    };
    Ok(closed.map(dead).collect())
}
