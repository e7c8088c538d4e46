//! Marks are checked against brute force over every 4x4 grid, which uses no solver.

use proptest::prelude::*;
use rustc_hash::FxHashMap;

use super::*;
use crate::input::Lines;
use crate::sat::Blame;
use crate::sudoku::{Puzzle, Shape, oracle};

type Clauses = Vec<Vec<i32>>;

/// The usual number for `digit` in `cell` of a 4x4 grid, from 1 to 64.
fn variable(cell: usize, digit: usize) -> i32 {
    (cell * 4 + digit) as i32
}

/// The four kinds of clause in a textbook, each kind if its bit in `kinds` is set. From the lowest
/// bit: a cell has some digit, a house has no repeat, a cell has at most one digit, and a house
/// has every digit.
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

/// The value of each of the 64 variables in this grid.
fn values_of(digits: &[Digit]) -> Vec<bool> {
    (0..64).map(|index| usize::from(digits[index / 4]) == index % 4 + 1).collect()
}

fn file_of(clauses: &Clauses) -> Dimacs {
    let line =
        |clause: &Vec<i32>| clause.iter().map(|lit| format!("{lit} ")).collect::<String>() + "0\n";
    Dimacs::read(Lines::of(String::from_iter(clauses.iter().map(line))), Limit::default()).unwrap()
}

fn marked(clauses: &Clauses) -> (Submission, Marked) {
    let rules = Rules::new(Shape::usual(4), Vec::new());
    let formula = Submission::new(&file_of(clauses), rules, "16r+4c+d-20".parse().unwrap());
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
            if let Some(Forbidden { digits, blame: Blame { clauses, is_joint } }) = marked.forbidden {
                prop_assert!(solutions.contains(&values_of(&digits)) && !allows(&values_of(&digits)));
                prop_assert!(!is_joint || (clauses.len() == 2 && formula.helpers() > 0));
            }
        }
    }
}

#[test]
fn either_half_of_the_rules_is_enough_and_no_other_two_kinds_are() {
    for kinds in [0b0011, 0b1100, 0b0101, 0b1010, 0b1001, 0b0110] {
        let (_, marked) = marked(&textbook(kinds));
        assert_eq!(marked.is_wrong(), ![0b0011, 0b1100].contains(&kinds), "{kinds:04b}");
    }
}

fn renumbered(clauses: &Clauses, number: impl Fn(i32) -> i32) -> Clauses {
    let clause = |old: &Vec<i32>| old.iter().map(|lit| number(lit.abs()) * lit.signum()).collect();
    clauses.iter().map(clause).collect()
}

/// Writes each clause of two literals through a helper of its own.
fn with_helpers(clauses: &Clauses) -> Clauses {
    let mut written = Vec::new();
    for (clause, helper) in clauses.iter().zip(65..) {
        match clause[..] {
            [first, second] => written.extend([vec![first, helper], vec![-helper, second]]),
            _ => written.push(clause.clone()),
        }
    }
    written
}

fn judge(clauses: &Clauses, givens: Option<Vec<Digit>>) -> Result<Judged, Refusal> {
    let shape = givens.as_ref().map(|_| Shape::usual(4));
    let setting = Setting { shape, grids: 1, rules: Vec::new(), givens, numbering: None };
    setting.judge(&file_of(clauses), Limit::default())
}

const SOLUTION: [Digit; 16] = [1, 2, 3, 4, 3, 4, 1, 2, 2, 1, 4, 3, 4, 3, 2, 1];

/// The givens of [`SOLUTION`] whose bits are set in `cells`, as digits and as unit clauses.
fn some_givens(cells: u16) -> (Vec<Digit>, Clauses) {
    let mut digits = vec![BLANK; 16];
    let mut units = Vec::new();
    for cell in (0..16).filter(|cell| cells >> cell & 1 == 1) {
        digits[cell] = SOLUTION[cell];
        units.push(vec![variable(cell, usize::from(SOLUTION[cell]))]);
    }
    (digits, units)
}

proptest! {
    #![proptest_config(crate::testing::seeded(40))]

    #[test]
    fn every_linear_numbering_is_read_from_the_file(
        kinds in prop::sample::select(vec![0b0011, 0b0111, 0b1100, 0b1111]),
        (smallest, gaps) in (1..3, [4..12, 4..101]),
        order in Just(vec![0, 1, 2]).prop_shuffle(),
        first in 1..2000,
        has_helpers: bool,
    ) {
        let strides = [smallest, smallest * gaps[0], smallest * gaps[0] * gaps[1]];
        let number = |old: i32| {
            let steps = [(old - 1) / 16, (old - 1) / 4 % 4, (old - 1) % 4];
            let linear: i32 = (0..3).map(|at| steps[at] * strides[order[at]]).sum();
            if old <= 64 { first + linear } else { 100_000 + old }
        };
        let (givens, units) = some_givens(0b0001_1010_1100_0001);
        let rules = if has_helpers { with_helpers(&textbook(kinds)) } else { textbook(kinds) };
        let mut clauses = [rules, units].concat();
        let right = judge(&renumbered(&clauses, number), Some(givens)).unwrap();
        prop_assert!(!right.marked.is_wrong());
        let numbers = right.formula.numbering.variables(Shape::usual(4)).unwrap();
        prop_assert_eq!(numbers, Vec::from_iter((1..=64).map(|old| number(old) as u32)));

        clauses.push(vec![-variable(1, 2), -variable(14, 2)]);
        prop_assert!(judge(&renumbered(&clauses, number), None).unwrap().marked.forbidden.is_some());
    }

    #[test]
    fn a_right_formula_numbered_on_first_use_is_never_wrong(
        kinds in prop::sample::select(vec![0b0011, 0b0111, 0b1100, 0b1111]),
        cells in any::<[u16; 3]>().prop_flat_map(|[a, b, c]| prop::sample::select(vec![a, a & b & c])),
        has_helpers: bool,
    ) {
        let (givens, units) = some_givens(cells);
        let rules = if has_helpers { with_helpers(&textbook(kinds)) } else { textbook(kinds) };
        let clauses = [units, rules].concat();
        let mut numbers = FxHashMap::default();
        for lit in clauses.iter().flatten() {
            let next = numbers.len() as i32 + 1;
            numbers.entry(lit.abs()).or_insert(next);
        }
        let clauses = renumbered(&clauses, |old| numbers[&old]);
        for puzzle in [None, Some(givens)] {
            prop_assert!(!judge(&clauses, puzzle).is_ok_and(|judged| judged.marked.is_wrong()));
        }
    }
}

#[test]
fn a_numbering_that_is_nearly_linear_is_in_doubt() {
    let (givens, units) = some_givens(0b0001_1010_1100_0001);
    let clauses = [textbook(0b0111), units].concat();
    let box_by_box = |old: i32| {
        let (row, column) = ((old - 1) / 16, (old - 1) / 4 % 4);
        (row / 2 * 8 + column / 2 * 4 + row % 2 * 2 + column % 2) * 4 + (old - 1) % 4 + 1
    };
    let digits_backward = |old: i32| (old - 1) / 4 * 4 + 4 - (old - 1) % 4;
    let is_in_doubt = |outcome| matches!(outcome, Err(Refusal::InDoubt { .. }));
    assert!(is_in_doubt(judge(&renumbered(&textbook(0b0111), box_by_box), None)));
    let digits_rotated = |old: i32| (old - 1) / 4 * 4 + old % 4 + 1;
    assert!(is_in_doubt(judge(&renumbered(&clauses, digits_rotated), Some(givens.clone()))));
    let backward = judge(&renumbered(&clauses, digits_backward), Some(givens)).unwrap();
    assert_eq!(backward.formula.numbering.text, "16*(r-1)+4*(c-1)+(5-d)");
}

#[test]
fn a_first_draft_is_wrong_under_its_own_numbering() {
    let decimal = |old: i32| 111 + (old - 1) / 16 * 100 + (old - 1) / 4 % 4 * 10 + (old - 1) % 4;
    let digit_first = |old: i32| (old - 1) % 4 * 16 + (old - 1) / 4 + 1;
    let cells_only = textbook(0b0101);
    let mut without_the_first = textbook(0b0111);
    without_the_first.retain(|clause| clause.iter().all(|lit| lit.abs() != 1));
    for (clauses, text) in [
        (renumbered(&cells_only, decimal), "100*r+10*c+d"),
        (renumbered(&cells_only, digit_first), "16*(d-1)+4*(r-1)+c"),
        (renumbered(&without_the_first, |old| old + 20), "16*r+4*c+d"),
    ] {
        let judged = judge(&clauses, None).unwrap();
        assert!(judged.marked.allowed.is_some());
        assert_eq!(judged.formula.numbering.text, text);
    }
}

#[test]
fn a_formula_without_boxes_is_not_right_for_givens_that_are_read_in_another_order() {
    let mut clauses = textbook(0b1111);
    let place = |lit: &i32| [(lit.abs() - 1) / 16, (lit.abs() - 1) / 4 % 4];
    let is_in_line = |clause: &[i32], axis: usize| {
        clause.iter().all(|lit| place(lit)[axis] == place(&clause[0])[axis])
    };
    clauses.retain(|clause| is_in_line(clause, 0) || is_in_line(clause, 1));
    clauses.extend(
        [(2, 2), (4, 1), (10, 3), (12, 2)].map(|(cell, digit)| vec![variable(cell, digit)]),
    );
    assert!(matches!(judge(&clauses, None), Err(Refusal::InDoubt { doubt: Doubt::Givens, .. })));
}

#[test]
fn helpers_that_one_asserted_helper_joins_still_show_the_numbering() {
    const ALL_HOLD: i32 = 1000;
    let mut clauses = vec![vec![ALL_HOLD]];
    for (clause, helper) in textbook(0b0011).into_iter().zip(100..) {
        clauses.extend([vec![-ALL_HOLD, helper], [vec![-helper], clause].concat()]);
    }
    assert!(!judge(&clauses, None).unwrap().marked.is_wrong());
}
