//! Each block alone against its own check, and named rules in any mix against brute force.

use proptest::collection::vec;
use proptest::prelude::*;

use super::linear_sum::LinearSum;
use super::relation::RelationDemand;
use super::state_machine::Machine;
use super::*;
use crate::sat::{Limit, Lit, Solver, exactly_one};
use crate::sudoku::solve::candidates::Candidates;
use crate::sudoku::solve::variables::Variables;
use crate::sudoku::{Digit, DigitSet, FormulaKind, Puzzle, Search, check, oracle};

const SIDE: usize = 5;

/// A block, and the number of its cells.
fn blocks() -> impl Strategy<Value = (Block, usize)> {
    let relation = (1..5u16).prop_flat_map(|n| {
        use Relation::*;
        prop::sample::select(vec![Equal, Greater, Difference(n), Apart(n), Ratio(n), Total(n + 3)])
    });
    let weights = vec(prop::sample::select(vec![1, 1, 1, -1, 2, -10]), 1..=4);
    prop_oneof![
        (0..32u64).prop_map(|bits| (Block::Allowed(DigitSet(bits)), 1)),
        (2..=4usize).prop_map(|cells| (Block::AllDifferent, cells)),
        (relation, any::<bool>()).prop_map(|(relation, wanted)| (
            Block::Relation(RelationDemand { relation, wanted }),
            2
        )),
        (1..=4usize, 1..15i64).prop_map(|(cells, total)| (
            Block::DigitSets(digit_sets::adding_up_to(total, cells, SIDE, 99).unwrap()),
            cells
        )),
        (weights, -9..15i64)
            .prop_map(|(weights, total)| (weights.len(), Block::Sum(LinearSum { weights, total })))
            .prop_map(|(cells, block)| (block, cells)),
        (0..8u32).prop_map(|total| (
            Block::Machine(Machine::Sandwich { lowest: 1, highest: 5, total }),
            4
        )),
        (2..=4usize).prop_map(|cells| (Block::Machine(Machine::Between), cells)),
        (1..=5u16, 1..=3u32)
            .prop_map(|(digit, count)| (Block::Machine(Machine::Contains { digit, count }), 4)),
    ]
}

/// Every way to give each cell one of its `possible` digits.
fn fillings(possible: &[DigitSet]) -> Vec<Vec<Digit>> {
    possible.iter().fold(vec![vec![]], |starts, digits| {
        starts
            .iter()
            .flat_map(|start| digits.iter().map(move |digit| [&start[..], &[digit]].concat()))
            .collect()
    })
}

fn assert_agrees_with_brute_force(puzzle: &Puzzle) {
    let expected = oracle::solutions(puzzle);
    for formula in [FormulaKind::Presolved, FormulaKind::Complete(None)] {
        let found = Search { formula, ..Search::new(Limit::default()) }.count(puzzle, u64::MAX);
        assert_eq!(found.unwrap().count, expected.len() as u64);
    }
    assert!(puzzle.clues().count() > 0 || puzzle.shape().side() == 4, "too many grids to check");
    for grid in oracle::solutions(&with_rules(puzzle, vec![])) {
        assert_eq!(check(puzzle, &grid).is_ok(), expected.contains(&grid));
    }
}

/// The same givens under other rules.
fn with_rules(puzzle: &Puzzle, list: Vec<Rule>) -> Puzzle {
    Puzzle::new(Rules::new(puzzle.shape(), list), puzzle.givens.clone())
}

/// The first `count` of `cases`. It fails if a filter has left fewer.
fn exactly<T>(count: usize, cases: impl Iterator<Item = T>) -> Vec<T> {
    let cases: Vec<T> = cases.take(count).collect();
    assert_eq!(cases.len(), count, "too few cases to try");
    cases
}

/// A block, and the digits that each of its cells may hold.
fn blocks_with_candidates() -> impl Strategy<Value = (Block, Vec<DigitSet>)> {
    (blocks(), vec(1..32u64, 4)).prop_map(|((block, count), masks)| {
        (block, masks[..count].iter().map(|&mask| DigitSet(mask)).collect())
    })
}

/// Presolving keeps a settled digit out of its group, so that encoder never meets one.
fn can_reach_the_encoder((block, possible): &(Block, Vec<DigitSet>)) -> bool {
    *block != Block::AllDifferent || possible.iter().all(|digits| digits.len() > 1)
}

proptest! {
    #![proptest_config(crate::testing::seeded(500))]

    #[test]
    fn a_block_deduces_only_what_it_checks((block, possible) in blocks_with_candidates()) {
        let mut narrowed = possible.clone();
        block.narrow(&mut narrowed);
        for digits in fillings(&possible) {
            let holds = block.holds(&digits);
            let mut alone: Vec<DigitSet> = digits.iter().map(|&digit| DigitSet::only(digit)).collect();
            block.narrow(&mut alone);
            prop_assert_eq!(!alone.contains(&DigitSet::EMPTY), holds);
            prop_assert!(!holds || digits.iter().zip(&narrowed).all(|(&digit, kept)| kept.contains(digit)));
        }
    }

    #[test]
    fn a_block_encodes_exactly_what_it_checks(
        (block, possible) in blocks_with_candidates().prop_filter("a settled digit in a group", can_reach_the_encoder)
    ) {
        let shape = Shape::without_boxes(SIDE);
        // Cells on a diagonal share no house, so the block is all that binds them.
        let cells = Vec::from_iter((0..possible.len()).map(|n| n * (SIDE + 1)));
        let mut candidates = Candidates::all(shape);
        for (&cell, digits) in cells.iter().zip(&possible) {
            candidates.masks[cell] = if digits.single().is_some() { 0 } else { digits.0 };
            candidates.settled[cell] = digits.single().unwrap_or(0);
        }
        let mut solver = Solver::new(Default::default());
        let variables = Variables::new(shape, &candidates, |_, _| false, &mut solver);
        for &cell in cells.iter().filter(|&&cell| candidates.settled[cell] == 0) {
            exactly_one(&mut solver, &Vec::from_iter(variables.choices(cell).iter().map(|&(_, lit)| lit)));
        }
        block.encode(&cells, &mut Encoder::new(shape, &Houses::new(shape, vec![]), &variables, &mut solver));
        for digits in fillings(&possible) {
            let assumed: Vec<Lit> = cells.iter().zip(&digits).filter_map(|(&cell, &digit)| variables.lit(cell, digit)).collect();
            prop_assert_eq!(solver.is_satisfiable(&assumed), Ok(block.holds(&digits)), "{:?}", digits);
        }
    }
}

#[test]
fn each_kind_of_rule_agrees_with_brute_force() {
    for kind in 0..oracle::KINDS_OF_RULE {
        for seed in 0..6 {
            assert_agrees_with_brute_force(&oracle::variant(&[kind], seed + 100 * kind as u64));
        }
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(120))]

    #[test]
    fn mixes_of_rules_agree_with_brute_force(kinds in vec(0..oracle::KINDS_OF_RULE, 2..5), seed: u64) {
        assert_agrees_with_brute_force(&oracle::variant(&kinds, seed));
    }
}

#[test]
fn the_sums_that_cages_imply_lose_no_solution() {
    let mut with_implied_sums = 0;
    for killer in (0..40).map(oracle::killer) {
        if killer.rules.constraints().iter().any(|each| each.rule.is_none()) {
            with_implied_sums += 1;
        }
        assert_agrees_with_brute_force(&killer);
    }
    assert!(with_implied_sums > 30);
}

/// Few givens would leave thousands of solutions to count.
fn givens_leave_few_grids(puzzle: &Puzzle) -> bool {
    oracle::solutions(&with_rules(puzzle, vec![])).len() <= 300
}

#[test]
fn each_kind_of_rule_agrees_with_brute_force_inside_a_choice() {
    const PARITY: usize = 8;
    const CAGE: usize = 10;
    const SUM: usize = 11;
    for kind in 0..oracle::KINDS_OF_RULE {
        let seeds = (0..100).map(|seed| seed + 100 * kind as u64);
        let puzzles = seeds.map(|seed| oracle::variant(&[kind, PARITY, SUM, CAGE], seed));
        for puzzle in exactly(2, puzzles.filter(givens_leave_few_grids)) {
            let [first, parity, sum, cage] = puzzle.rules.list().to_vec().try_into().unwrap();
            let inner = Rule::Either(vec![vec![sum], vec![cage]]);
            let choice = Rule::Either(vec![vec![first], vec![parity, inner]]);
            assert_agrees_with_brute_force(&with_rules(&puzzle, vec![choice]));
        }
    }
}

/// Those of a hundred random 6x6 puzzles that have a solution, each with one.
fn solvable_6x6(clues: usize) -> impl Iterator<Item = (Puzzle, Vec<Digit>)> {
    (0..100).filter_map(move |seed| {
        let puzzle = oracle::random_puzzle(oracle::rules(2, 3, false, 1), clues, seed);
        let grid = oracle::solutions(&puzzle).pop()?;
        Some((puzzle, grid))
    })
}

/// Seven cages of up to five cells, which wind through the rows of a 6x6 grid.
fn winding_cages(grid: &[Digit]) -> Vec<Vec<usize>> {
    let mut cages: Vec<Vec<usize>> = vec![Vec::new(); 7];
    for cell in 0..36 {
        let fits = |cage: &&mut Vec<usize>| {
            cage.len() < 5 && cage.iter().all(|&other| grid[other] != grid[cell])
        };
        if let Some(cage) = cages.iter_mut().find(fits) {
            cage.push(cell);
        }
    }
    cages
}

#[test]
fn the_parts_of_large_cages_lose_no_solution() {
    // Parts get variables only if cages of five cells cover three quarters of the grid.
    let well_covered = solvable_6x6(9)
        .filter(|(_, grid)| winding_cages(grid).iter().filter(|cage| cage.len() == 5).count() >= 6);
    for (plain, grid) in exactly(6, well_covered) {
        let mut list = Vec::new();
        for cells in winding_cages(&grid) {
            let total = cells.iter().map(|&cell| u32::from(grid[cell])).sum();
            list.push(Rule::Cage { cells, total: Some(total) });
        }
        assert_agrees_with_brute_force(&with_rules(&plain.keeping(plain.clues().take(7)), list));
    }
}

/// A sum over the cells that `is_in` picks, whose total is that of `grid` plus `off`.
fn sum_over(grid: &[Digit], weights: &[i64], is_in: impl Fn(usize) -> bool, off: i64) -> Rule {
    let cells = Vec::from_iter((0..grid.len()).filter(|&cell| weights[cell] != 0 && is_in(cell)));
    let weights = Vec::from_iter(cells.iter().map(|&cell| weights[cell]));
    let total = cells.iter().zip(&weights).map(|(&cell, weight)| weight * i64::from(grid[cell]));
    Rule::WeightedSum { total: total.sum::<i64>() + off, cells, weights }
}

proptest! {
    #![proptest_config(crate::testing::seeded(60))]

    #[test]
    fn covering_a_long_sum_loses_no_solution(weights in vec(-2..4i64, 16), off in -3..4i64, pick in 0..288usize) {
        let blank = oracle::random_puzzle(oracle::rules(2, 2, false, 1), 0, 0);
        let grid = &oracle::solutions(&blank)[pick];
        // The second total is at, or just past, the most that its cells allow.
        let high = sum_over(grid, &[1; 16], |cell| cell < 12 && grid[cell] > 2, off.signum());
        for sum in [sum_over(grid, &weights, |_| true, off), high] {
            assert_agrees_with_brute_force(&Puzzle::new(Rules::new(blank.shape(), vec![sum]), blank.givens.clone()));
        }
    }
}

#[test]
fn combining_long_sums_loses_no_solution() {
    let mut combined = 0;
    for (plain, grid) in exactly(8, solvable_6x6(11)) {
        let high =
            |half: usize| sum_over(&grid, &[1; 36], |cell| grid[cell] > 3 && cell % 2 == half, 0);
        let puzzle = with_rules(&plain, vec![high(0), high(1)]);
        if puzzle.rules.combined_sum().is_some() {
            combined += 1;
        }
        assert_agrees_with_brute_force(&puzzle);
    }
    assert!(combined > 2);
}
