//! Why an impossible puzzle is impossible.
//!
//! A *conflict* is a set of clues that cannot all hold. It is shrunk by deletion: clues are dropped
//! for as long as the rest stay impossible. Each step is a fresh question, so nothing rests on
//! varisat's faulty `failed_core`.
//!
//! Dropping a clue usually makes a puzzle looser. An *exemption* is the exception: it is a clue
//! that frees cells from a rule, as a white dot does where all white dots are given.

use super::check::Broken;
use super::rules::{Rule, Rules};
use super::solve::presolve::{Effort, Presolved, presolve};
use super::{Digit, GridError, Puzzle, Search, first_broken};
use crate::sat::Limit;

/// Something that a setter put in one part of the grid, and may have got wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clue {
    /// The given in this cell.
    Given(usize),
    /// The rule with this place in the puzzle's list.
    Rule(usize),
}

#[derive(Debug)]
pub struct Conflict {
    /// Clues that cannot all hold, though they can without any one of them.
    pub clues: Vec<Clue>,
    /// The clues whose removal alone makes the whole puzzle solvable.
    pub culprits: Vec<Clue>,
    /// The rules of the whole grid, such as anti-knight, without any one of which `clues` can hold.
    pub grid_rules: Vec<Rule>,
    /// Those of `grid_rules` whose removal alone makes the whole puzzle solvable.
    pub grid_culprits: Vec<Rule>,
    /// Each change of one given, as its cell and new digit, that leaves exactly one solution.
    pub repairs: Vec<(usize, Digit)>,
}

impl Clue {
    /// The cells of the givens among `clues`.
    pub fn givens(clues: &[Self]) -> Vec<usize> {
        let mut cells = Vec::new();
        for clue in clues {
            if let Self::Given(cell) = *clue {
                cells.push(cell);
            }
        }
        cells
    }

    /// The rules among `clues`.
    pub fn rules<'a>(clues: &[Self], puzzle: &'a Puzzle) -> Vec<&'a Rule> {
        let mut rules = Vec::new();
        for clue in clues {
            if let Self::Rule(number) = *clue
                && let Some(rule) = puzzle.rules.list().get(number)
            {
                rules.push(rule);
            }
        }
        rules
    }

    /// Every given, and every rule that is a clue in one part of the grid.
    pub(super) fn all(puzzle: &Puzzle) -> Vec<Self> {
        let mut clues: Vec<Self> = puzzle.clues().map(Self::Given).collect();
        for (number, rule) in puzzle.rules.list().iter().enumerate() {
            if rule.clue_cells().is_some() {
                clues.push(Self::Rule(number));
            }
        }
        clues
    }
}

/// Explains a puzzle that is known to have no solution.
pub fn explain(search: &mut Search, puzzle: &Puzzle) -> Result<Conflict, GridError> {
    let clues = minimal_conflict(search, puzzle)?;
    // A culprit is in every conflict, so only this one's clues need trying. Exemptions spoil that
    // argument, as taking a clue away can make a puzzle stricter.
    let all = Clue::all(puzzle);
    let suspects = if puzzle.has_exemptions() { &all } else { &clues };
    let mut culprits = Vec::new();
    for &suspect in suspects {
        search.limit.check()?;
        let others: Vec<Clue> = all.iter().copied().filter(|&clue| clue != suspect).collect();
        if !is_impossible(search, &with_only(puzzle, &others))? {
            culprits.push(suspect);
        }
    }
    let changeable = if puzzle.has_exemptions() { &all } else { &culprits };
    let repairs = repairs(search, puzzle, changeable)?;
    let grid_rules = needed_grid_rules(search, &with_only(puzzle, &clues), puzzle.rules.list())?;
    let grid_culprits = needed_grid_rules(search, puzzle, &grid_rules)?;
    Ok(Conflict { clues, culprits, grid_rules, grid_culprits, repairs })
}

fn is_impossible(search: &mut Search, puzzle: &Puzzle) -> Result<bool, GridError> {
    Ok(search.solve(puzzle)?.is_none())
}

/// Whether presolving alone shows that `clues` cannot all hold.
fn deduction_refutes(puzzle: &Puzzle, clues: &[Clue], limit: Limit) -> Result<bool, GridError> {
    limit.check()?;
    let presolved = presolve(&with_only(puzzle, clues), None, Effort::Quick, limit)?;
    Ok(matches!(presolved, Presolved::Impossible))
}

/// The rules of the whole grid among `suspects` without which `impossible` has a solution.
fn needed_grid_rules(
    search: &mut Search,
    impossible: &Puzzle,
    suspects: &[Rule],
) -> Result<Vec<Rule>, GridError> {
    let mut needed = Vec::new();
    for suspect in suspects {
        // Without one of these two it would be another kind of puzzle.
        let is_the_kind = matches!(suspect, Rule::Pair { .. } | Rule::Jigsaw(_));
        if is_the_kind || suspect.clue_cells().is_some() {
            continue;
        }
        let mut others = impossible.rules.list().to_vec();
        others.retain(|rule| rule != suspect);
        let without =
            Puzzle::new(Rules::new(impossible.shape(), others), impossible.givens.clone());
        if !is_impossible(search, &without)? {
            needed.push(suspect.clone());
        }
    }
    Ok(needed)
}

/// The changes of one given among `suspects` that leave exactly one solution, as a setter would
/// have meant. Far fewer givens can be changed so than could be taken away.
fn repairs(
    search: &mut Search,
    puzzle: &Puzzle,
    suspects: &[Clue],
) -> Result<Vec<(usize, Digit)>, GridError> {
    let mut changed = puzzle.clone();
    let mut repairs = Vec::new();
    for cell in Clue::givens(suspects) {
        for digit in 1..=puzzle.shape().side() as Digit {
            if digit == puzzle.givens[cell] {
                continue;
            }
            search.limit.check()?;
            changed.givens[cell] = digit;
            if search.count(&changed, 2)?.count == 1 {
                repairs.push((cell, digit));
            }
        }
        changed.givens[cell] = puzzle.givens[cell];
    }
    Ok(repairs)
}

/// The puzzle that a file with only these `clues` would be.
pub(super) fn with_only(puzzle: &Puzzle, clues: &[Clue]) -> Puzzle {
    let givens = puzzle.keeping(Clue::givens(clues)).givens;
    let grid_rules = puzzle.rules.list().iter().filter(|rule| rule.clue_cells().is_none());
    let mut rules: Vec<Rule> = grid_rules.chain(Clue::rules(clues, puzzle)).cloned().collect();
    for rule in &mut rules {
        // A cell that is no longer given in both grids has to differ again.
        if let Rule::Pair { exempt } = rule
            && !exempt.is_empty()
        {
            *exempt = Puzzle::given_twice(&givens);
        }
    }
    if rules == puzzle.rules.list() {
        return puzzle.with_givens(givens);
    }
    Puzzle::new(Rules::new(puzzle.shape(), rules), givens)
}

/// Clues that cannot all hold, though they can without any one of them.
fn minimal_conflict(search: &mut Search, puzzle: &Puzzle) -> Result<Vec<Clue>, GridError> {
    let mut clues = Clue::all(puzzle);
    // Where two givens clash, no other given is needed.
    if let Some(Broken::Clash { cells, .. }) = first_broken(puzzle, &puzzle.givens) {
        clues.retain(|clue| match clue {
            Clue::Given(cell) => cells.contains(cell),
            Clue::Rule(_) => true,
        });
    }
    if puzzle.has_exemptions() {
        // First shrink the givens with all exemptions kept, so that the conflict is the puzzle's own
        // and not one that comes from losing an exemption.
        let (givens, rules): (Vec<Clue>, Vec<Clue>) =
            clues.into_iter().partition(|clue| matches!(clue, Clue::Given(_)));
        clues = shrink(givens, |kept| is_impossible(search, &puzzle.keeping(Clue::givens(kept))))?;
        clues.extend(rules);
    } else if deduction_refutes(puzzle, &clues, search.limit)? {
        // Deduction is quick, so it does the first shrinking. That spares the solver the half-filled
        // puzzles, which on a large grid are the hardest.
        clues = shrink(clues, |kept| deduction_refutes(puzzle, kept, search.limit))?;
    }
    // With exemptions, dropping one clue may let an earlier one go too, so one pass is not enough.
    loop {
        let before = clues.len();
        clues = shrink(clues, |kept| is_impossible(search, &with_only(puzzle, kept)))?;
        if clues.len() == before || !puzzle.has_exemptions() {
            return Ok(clues);
        }
    }
}

/// Drops runs of `clues` while the rest are impossible: long runs first, single clues last.
fn shrink(
    mut clues: Vec<Clue>,
    mut is_impossible: impl FnMut(&[Clue]) -> Result<bool, GridError>,
) -> Result<Vec<Clue>, GridError> {
    let mut length = clues.len();
    loop {
        length = (length / 8).max(1);
        let mut start = 0;
        while start < clues.len() {
            let end = clues.len().min(start + length);
            let others = [&clues[..start], &clues[end..]].concat();
            if is_impossible(&others)? {
                clues = others;
            } else {
                start = end;
            }
        }
        if length == 1 {
            return Ok(clues);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::sudoku::oracle;
    use crate::sudoku::rules::{Relation, Signs};

    fn assert_explained(puzzle: &Puzzle) {
        let conflict = explain(&mut Search::new(Limit::default()), puzzle).unwrap();
        let solvable_without = |clues: &[Clue], gone: Option<Clue>| {
            let kept: Vec<Clue> =
                clues.iter().copied().filter(|&clue| Some(clue) != gone).collect();
            oracle::is_solvable(&oracle::with_only(puzzle, &kept))
        };
        assert!(!solvable_without(&conflict.clues, None));
        assert!(conflict.clues.iter().all(|&gone| solvable_without(&conflict.clues, Some(gone))));
        let all = oracle::clues(puzzle);
        let mut culprits = all.clone();
        culprits.retain(|&gone| solvable_without(&all, Some(gone)));
        assert_eq!(conflict.culprits, culprits);
        let mut changes: Vec<(usize, Digit)> =
            puzzle.clues().flat_map(|cell| (1..=4).map(move |d| (cell, d))).collect();
        changes.retain(|&(cell, digit)| {
            let mut changed = puzzle.clone();
            changed.givens[cell] = digit;
            oracle::solutions(&changed).len() == 1
        });
        assert_eq!(conflict.repairs, changes);
    }

    #[test]
    fn a_conflict_in_a_pair_with_exempt_cells_is_minimal_as_a_puzzle_of_its_own() {
        let givens: Vec<_> =
            "00000000100200000000400110040000".bytes().map(|b| Digit::from(b - b'0')).collect();
        let exempt = Puzzle::given_twice(&givens);
        let shape = oracle::rules(2, 2, false, 2).shape();
        assert_explained(&Puzzle::new(Rules::new(shape, vec![Rule::Pair { exempt }]), givens));
    }

    #[test]
    fn a_dot_that_is_dropped_no_longer_exempts_its_cells() {
        let full = oracle::solutions(&Puzzle::blank(oracle::rules(2, 2, false, 1))).remove(7);
        let shape = oracle::rules(2, 2, false, 1).shape();
        let edges =
            (0..16).flat_map(|a| shape.neighbours(a).filter(move |&b| a < b).map(move |b| [a, b]));
        let dot = |cells: [usize; 2]| Rule::Sign { cells, relation: Relation::Difference(1) };
        let dots: Vec<Rule> =
            edges.filter(|&[a, b]| full[a].abs_diff(full[b]) == 1).map(dot).collect();
        let list = [&[Rule::AllGiven(Signs::WhiteDots)], &dots[1..]].concat();
        assert_explained(&Puzzle::new(Rules::new(shape, list), full));
    }

    /// Those of `puzzles` that need explaining, and are small enough for [`assert_explained`].
    fn impossible_4x4(puzzles: impl Strategy<Value = Puzzle>) -> impl Strategy<Value = Puzzle> {
        puzzles.prop_filter("an impossible 4x4", |puzzle| {
            puzzle.shape().side() == 4 && !oracle::is_solvable(puzzle)
        })
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(100))]

        #[test]
        fn conflicts_are_minimal_and_culprits_complete(puzzle in impossible_4x4(oracle::small())) {
            assert_explained(&puzzle);
        }

        #[test]
        fn a_conflict_may_blame_rules(puzzle in impossible_4x4(oracle::variants(3..6))) {
            assert_explained(&puzzle);
        }
    }
}
