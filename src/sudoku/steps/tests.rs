//! Steps are checked against brute force, on generated puzzles and on variants.

use std::collections::HashSet;
use std::mem::discriminant;

use super::*;
use crate::sudoku::generate::{Request, generate};
use crate::sudoku::{BLANK, Search, oracle};

/// The technique of each step. The steps are also checked against brute force's solution.
fn techniques(puzzle: &Puzzle) -> Vec<Technique> {
    let [solution] = &oracle::solutions(puzzle)[..] else { panic!("not one solution") };
    let steps = |symbols| Steps::new(puzzle, solution, symbols, Limit::default()).unwrap();
    let mut grid = puzzle.givens.clone();
    let mut used = Vec::new();
    for deduction in steps(Some(Symbols::NUMBERS)).map(Result::unwrap) {
        assert!(!deduction.reason.is_empty());
        for (cell, digit) in deduction.candidates {
            let is_placed = deduction.action == Action::Place;
            assert_eq!(grid[cell], BLANK);
            assert_eq!(solution[cell] == digit, is_placed);
            if is_placed {
                grid[cell] = digit;
            }
        }
        used.push(deduction.technique);
    }
    assert_eq!(&grid, solution);
    assert_eq!(steps(None).rating().unwrap().grade(), steps(None).grade().unwrap());
    used
}

fn generated(rows: usize, columns: usize, grids: usize, seed: u64) -> Puzzle {
    let request = Request::plain(oracle::rules(rows, columns, false, grids), seed);
    generate(&mut Search::new(Limit::default()), &request, &|_, _| {}).unwrap().puzzle
}

#[test]
fn steps_are_sound_and_complete_and_use_every_classic_technique() {
    let used = (0..50).flat_map(|seed| techniques(&generated(3, 3, 1, seed)));
    assert_eq!(used.map(|technique| discriminant(&technique)).collect::<HashSet<_>>().len(), 11);
}

#[test]
fn pairs_and_variants_get_sound_steps() {
    for seed in 0..20 {
        techniques(&generated(2, 2, 2, seed));
    }
    let variants = (0..300)
        .map(|seed| oracle::variant(&[seed as usize % oracle::KINDS_OF_RULE, 11, 15], seed));
    let puzzles = variants
        .chain((0..40).map(oracle::killer))
        .filter(|puzzle| oracle::solutions(puzzle).len() == 1);
    let used: Vec<Technique> = puzzles.flat_map(|puzzle| techniques(&puzzle)).collect();
    assert!(used.contains(&Technique::SimpleRule) && used.contains(&Technique::Arithmetic));
}

#[test]
fn a_harder_step_outweighs_any_amount_of_easier_work() {
    let value = |step: Technique, times: usize| Rating::of(&vec![step; times]).value;
    assert!(value(Technique::NakedSingle, 500) < value(Technique::LockedCandidates, 1));
    assert!(value(Technique::LockedCandidates, 1) < value(Technique::LockedCandidates, 3));
    assert_eq!(Rating::of(&[]), Rating { value: 0.0, hardest: None });
}
