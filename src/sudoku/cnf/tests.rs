//! Marks are held to brute force over every 4x4 grid, which uses no solver.

use proptest::prelude::*;

use super::*;
use crate::input::Lines;
use crate::sudoku::{Puzzle, Shape, oracle};

type Clauses = Vec<Vec<i32>>;

fn variable(cell: usize, digit: usize) -> i32 {
    (cell * 4 + digit) as i32
}

/// The four kinds of clause in a textbook, each kind if its bit in `kinds` is set.
fn textbook(kinds: u8) -> Clauses {
    let place = |cell: usize| [cell / 4, cell % 4, cell / 8 * 2 + cell % 4 / 2];
    let house = |at: usize, digit: usize| {
        Vec::from_iter(
            (0..16).filter(|&cell| place(cell)[at / 4] == at % 4).map(|cell| variable(cell, digit)),
        )
    };
    let cells =
        Vec::from_iter((0..16).map(|cell| Vec::from_iter((1..=4).map(|d| variable(cell, d)))));
    let houses = Vec::from_iter((0..48).map(|at| house(at / 4, at % 4 + 1)));
    let pairs = |groups: &Clauses| {
        let places = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];
        Vec::from_iter(
            groups.iter().flat_map(|group| places.map(|[a, b]| vec![-group[a], -group[b]])),
        )
    };
    let all = [cells.clone(), pairs(&houses), pairs(&cells), houses];
    (0..4).filter(|kind| kinds >> kind & 1 == 1).flat_map(|kind| all[kind].clone()).collect()
}

/// Whether some model of `clauses` that has these `values` passes `test`, by backtracking.
fn any_model(clauses: &Clauses, values: &mut Vec<bool>, test: &dyn Fn(&[bool]) -> bool) -> bool {
    let is_false = |&lit: &i32| values.get(lit.unsigned_abs() as usize - 1) == Some(&(lit < 0));
    if clauses.iter().any(|clause| clause.iter().all(is_false)) {
        return false;
    }
    if values.len() == 64 {
        return test(values);
    }
    [true, false].into_iter().any(|value| {
        values.push(value);
        let is_found = any_model(clauses, values, test);
        values.pop();
        is_found
    })
}

fn values_of(digits: &[Digit]) -> Vec<bool> {
    (0..64).map(|index| usize::from(digits[index / 4]) == index % 4 + 1).collect()
}

fn marked(clauses: &Clauses) -> (Submission, Marked) {
    let line =
        |clause: &Vec<i32>| clause.iter().map(|lit| format!("{lit} ")).collect::<String>() + "0\n";
    let file =
        Dimacs::read(Lines::of(String::from_iter(clauses.iter().map(line))), Limit::default());
    let rules = Rules::new(Shape::usual(4), Vec::new());
    let formula = Submission::new(&file.unwrap(), rules, "16r+4c+d-20".parse().unwrap());
    let marked = formula.mark(&formula.demands(None), Limit::default());
    (formula, marked)
}

proptest! {
    #![proptest_config(crate::testing::seeded(40))]

    #[test]
    fn a_mark_agrees_with_brute_force_with_helpers_or_without(
        kinds in prop::sample::select(vec![0b0011, 0b0111, 0b1111]),
        slips in prop::collection::vec((0..4, any::<prop::sample::Index>()), 0..4),
    ) {
        let mut clauses = textbook(kinds);
        for (slip, at) in slips {
            let at = at.index(clauses.len());
            match slip {
                0 => drop(clauses.remove(at)),
                1 => drop(clauses.drain(at..clauses.len().min(at + 30))),
                2 => clauses[at][0] *= -1,
                _ => clauses.push(vec![-variable(at % 16, 1), -variable(at / 16 % 16, 2)]),
            }
        }
        let mut puzzle = Puzzle::blank(oracle::rules(2, 2, false, 1));
        puzzle.givens[..4].copy_from_slice(&[1, 2, 3, 4]);
        clauses.extend((0..4).map(|cell| vec![variable(cell, cell + 1)]));
        let solutions = Vec::from_iter(oracle::solutions(&puzzle).iter().map(|digits| values_of(digits)));
        let allows = |values: &Vec<bool>| any_model(&clauses, &mut values.clone(), &|_| true);
        let is_weak = any_model(&clauses, &mut Vec::new(), &|values| !solutions.contains(&values.to_vec()));

        // A helper that splits a clause in two changes no grid.
        let split = |(clause, helper): (&Vec<i32>, i32)| match clause.split_first() {
            Some((&first, rest)) if !rest.is_empty() => vec![vec![first, helper], [rest, &[-helper]].concat()],
            _ => vec![clause.clone()],
        };
        for written in [clauses.clone(), clauses.iter().zip(100..).flat_map(split).collect()] {
            let (formula, marked) = marked(&written);
            prop_assert_eq!((marked.stop, marked.sampled), (None, None));
            prop_assert_eq!((marked.allowed.is_some(), marked.forbidden.is_some()), (is_weak, !solutions.iter().all(allows)));
            if let Some(allowed) = marked.allowed {
                let values = Vec::from_iter((0..64).map(|index| allowed.lits.contains(&Lit::from_index(index, true))));
                prop_assert!(allows(&values) && !solutions.contains(&values));
            }
            if let Some(Forbidden { digits, clauses, is_joint }) = marked.forbidden {
                prop_assert!(solutions.contains(&values_of(&digits)) && !allows(&values_of(&digits)));
                prop_assert!(!is_joint || (clauses.len() == 2 && formula.helpers() > 0));
            }
        }
    }
}

#[test]
fn either_half_of_the_rules_is_enough_and_no_other_two_kinds_are() {
    for kinds in [0b0011, 0b1100, 0b0101, 0b1010, 0b1001, 0b0110] {
        assert_eq!(
            marked(&textbook(kinds)).1.is_wrong(),
            ![0b0011, 0b1100].contains(&kinds),
            "{kinds:04b}"
        );
    }
}
