//! Random puzzles that are small enough for brute force.

use std::sync::Arc;

use proptest::prelude::*;
use rand::prelude::*;
use rand::rngs::ChaCha8Rng;
use rand::seq::index::sample;

use super::random_rules::{nearly_the_total, random_rule};
use super::{backtrack, digits_in_order, rules};
use crate::sudoku::rules::{Rule, Rules};
use crate::sudoku::{Digit, Puzzle};

/// `clues` cells of some solution. One time in three, a cell is then overwritten at random.
/// Some pairs exempt the cells given in both grids, and some grids have pencil marks.
pub fn random_puzzle(rules: Arc<Rules>, clues: usize, seed: u64) -> Puzzle {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let shape = rules.shape();
    let mut order = digits_in_order(shape);
    order.shuffle(&mut rng);
    let mut list = rules.list().to_vec();
    let blank = Puzzle::blank(rules);
    let full = blank.with_givens(backtrack(&blank, &order, 1).remove(0));
    let mut givens = full.keeping(sample(&mut rng, shape.cells(), clues)).givens;
    if rng.random_ratio(1, 3) {
        givens[rng.random_range(0..shape.cells())] = order[0];
    }
    let may_exempt = !list.is_empty() && rng.random();
    if may_exempt && let Some(Rule::Pair { exempt }) = list.last_mut() {
        *exempt = Puzzle::given_twice(&givens);
    } else if shape.side() < 9 && rng.random_ratio(1, 3) {
        for cell in sample(&mut rng, shape.cells(), 4) {
            let digits = order.iter().copied().filter(|_| rng.random_ratio(3, 4)).collect();
            list.push(Rule::PencilMarks { cell, digits });
        }
    }
    Puzzle::new(Rules::new(shape, list), givens)
}

/// 4x4 grids and pairs and 6x6 grids, with and without diagonals.
pub fn small() -> impl Strategy<Value = Puzzle> {
    let kinds = vec![(2, 2, 1, 0), (2, 2, 2, 4), (2, 3, 1, 10), (3, 2, 1, 10)];
    (prop::sample::select(kinds), any::<bool>(), 0..8usize, any::<u64>()).prop_map(
        |((rows, columns, grids, fewest), diagonal, more, seed)| {
            random_puzzle(rules(rows, columns, diagonal, grids), fewest + more, seed)
        },
    )
}

/// 9x9 grids with no solution, one, or a few hundred.
pub fn classic() -> impl Strategy<Value = Puzzle> {
    (30..42usize, any::<u64>())
        .prop_map(|(clues, seed)| random_puzzle(rules(3, 3, false, 1), clues, seed))
}

/// A [`variant`] with so many rules, of any kinds.
pub fn variants(rule_count: std::ops::Range<usize>) -> impl Strategy<Value = Puzzle> {
    let kinds = prop::collection::vec(0..super::KINDS_OF_RULE, rule_count);
    (kinds, any::<u64>()).prop_map(|(kinds, seed)| variant(&kinds, seed))
}

/// Some givens of a 4x4 or 6x6 grid, under rules of these kinds.
pub fn variant(kinds: &[usize], seed: u64) -> Puzzle {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let (columns, clues) =
        if rng.random() { (2, rng.random_range(0..3)) } else { (3, rng.random_range(6..10)) };
    let full = random_solution(rules(2, columns, false, 1), &mut rng);
    let list =
        kinds.iter().map(|&kind| random_rule(kind, full.shape(), &full.givens, &mut rng)).collect();
    let kept = sample(&mut rng, full.givens.len(), clues);
    Puzzle::new(Rules::new(full.shape(), list), full.keeping(kept).givens)
}

/// A 4x4 or 6x6 grid that is cut into cages, of which a few have no sum or a wrong one.
pub fn killer(seed: u64) -> Puzzle {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let full = random_solution(rules(2, rng.random_range(2..=3), false, 1), &mut rng);
    let shape = full.shape();
    let mut cages: Vec<Vec<usize>> = Vec::new();
    for cell in 0..shape.cells() {
        match cages.iter_mut().filter(|cage| may_join(cell, cage, &full)).choose(&mut rng) {
            Some(cage) => cage.push(cell),
            None => cages.push(vec![cell]),
        }
    }
    let mut list = Vec::new();
    for cells in cages {
        let total = nearly_the_total(&cells, &full.givens, 40, &mut rng);
        list.push(Rule::Cage { cells, total: rng.random_ratio(9, 10).then_some(total) });
    }
    // Brute force needs a few givens to get through a 6x6 grid.
    let clues = if shape.side() == 6 { 9 } else { 0 };
    let kept = sample(&mut rng, shape.cells(), clues);
    Puzzle::new(Rules::new(shape, list), full.keeping(kept).givens)
}

/// Whether `cell` touches `cage`, which has room for it and lacks its digit.
fn may_join(cell: usize, cage: &[usize], full: &Puzzle) -> bool {
    full.shape().neighbours(cell).any(|other| cage.contains(&other))
        && cage.len() < 3
        && cage.iter().all(|&other| full.givens[other] != full.givens[cell])
}

fn random_solution(rules: Arc<Rules>, rng: &mut ChaCha8Rng) -> Puzzle {
    let mut order: Vec<Digit> = digits_in_order(rules.shape());
    order.shuffle(rng);
    let blank = Puzzle::blank(rules);
    blank.with_givens(backtrack(&blank, &order, 30).choose(rng).unwrap().clone())
}
