//! For tests: brute force that shares nothing with the solver, and random puzzles to try it on.

use std::rc::Rc;

use proptest::prelude::*;
use rand::prelude::*;
use rand::rngs::ChaCha8Rng;

use super::rules::{Rule, Rules, Slope};
use super::{BLANK, BoxSize, Digit, Puzzle, Shape};

/// The rules of a Sudoku or a pair with boxes of this size.
pub fn rules(rows: usize, columns: usize, diagonal: bool, grids: usize) -> Rc<Rules> {
    let mut list = if diagonal { Rule::DIAGONALS.to_vec() } else { Vec::new() };
    list.extend((grids == 2).then_some(Rule::Pair { exempt: Vec::new() }));
    Rules::new(Shape::new(BoxSize { rows, columns }, grids), list)
}

fn must_differ(puzzle: &Puzzle, a: usize, b: usize) -> bool {
    let n = puzzle.shape().side();
    let (ra, ca, rb, cb) = (a / n % n, a % n, b / n % n, b % n);
    let has = |test: &dyn Fn(&Rule) -> bool| puzzle.rules.list().iter().any(test);
    if a / (n * n) != b / (n * n) {
        let binds =
            |rule: &Rule| matches!(rule, Rule::Pair { exempt } if !exempt.contains(&(ra * n + ca)));
        return (ra, ca) == (rb, cb) && has(&binds);
    }
    let same_box = puzzle.shape().boxes().is_some_and(|BoxSize { rows, columns }| {
        ra / rows == rb / rows && ca / columns == cb / columns
    });
    let joins = |rule: &Rule| match rule {
        Rule::Diagonal(Slope::Falling) => ra == ca && rb == cb,
        Rule::Diagonal(Slope::Rising) => ra + ca == n - 1 && rb + cb == n - 1,
        _ => false,
    };
    a != b && (ra == rb || ca == cb || same_box || has(&joins))
}

/// Whether `digits` might still obey a rule that says more than "these differ".
fn allows(rule: &Rule, digits: &[Digit]) -> bool {
    match rule {
        Rule::PencilMarks { cell, digits: marks } => {
            digits[*cell] == BLANK || marks.contains(digits[*cell])
        }
        _ => true,
    }
}

/// Whether `digits`, which may have blanks, keeps the givens and breaks no rule.
pub fn obeys(puzzle: &Puzzle, digits: &[Digit]) -> bool {
    (0..digits.len()).all(|a| {
        let clashes = |b| digits[a] == digits[b] && must_differ(puzzle, a, b);
        [BLANK, digits[a]].contains(&puzzle.givens[a])
            && (digits[a] == BLANK || !(0..a).any(clashes))
    }) && puzzle.rules.list().iter().all(|rule| allows(rule, digits))
}

/// All solutions, sorted.
pub fn solutions(puzzle: &Puzzle) -> Vec<Vec<Digit>> {
    let order: Vec<Digit> = (1..=puzzle.shape().side() as Digit).collect();
    let mut found = backtrack(puzzle, &order, usize::MAX);
    found.sort();
    found
}

pub fn is_solvable(puzzle: &Puzzle) -> bool {
    !backtrack(puzzle, &Vec::from_iter(1..=puzzle.shape().side() as Digit), 1).is_empty()
}

/// Up to `most` solutions, trying digits in `order`.
fn backtrack(puzzle: &Puzzle, order: &[Digit], most: usize) -> Vec<Vec<Digit>> {
    let cells = 0..puzzle.givens.len();
    let peers = |a| cells.clone().filter(|&b| must_differ(puzzle, a, b)).collect();
    let peers = cells.clone().map(peers).collect();
    let mut search = Backtracking { puzzle, peers, order, most, found: Vec::new() };
    if obeys(puzzle, &puzzle.givens) {
        search.extend(&mut puzzle.givens.clone());
    }
    search.found
}

struct Backtracking<'a> {
    puzzle: &'a Puzzle,
    peers: Vec<Vec<usize>>,
    order: &'a [Digit],
    most: usize,
    found: Vec<Vec<Digit>>,
}

impl Backtracking<'_> {
    fn extend(&mut self, digits: &mut [Digit]) {
        if !self.puzzle.rules.list().iter().all(|rule| allows(rule, digits)) {
            return;
        }
        let taken =
            |cell: usize| self.peers[cell].iter().fold(1u32, |set, &peer| set | 1 << digits[peer]);
        let open = (0..digits.len()).filter(|&cell| digits[cell] == BLANK);
        let Some((cell, taken)) = open.map(|c| (c, taken(c))).max_by_key(|c| c.1.count_ones())
        else {
            return self.found.push(digits.to_vec());
        };
        for &digit in self.order {
            if taken >> digit & 1 == 0 && self.found.len() < self.most {
                digits[cell] = digit;
                self.extend(digits);
            }
        }
        digits[cell] = BLANK;
    }
}

/// `clues` cells of some solution. One time in three, a cell is then overwritten at random.
/// Some pairs exempt the cells given in both grids, and some grids have pencil marks.
pub fn random_puzzle(rules: Rc<Rules>, clues: usize, seed: u64) -> Puzzle {
    let (mut rng, shape) = (ChaCha8Rng::seed_from_u64(seed), rules.shape());
    let mut order: Vec<Digit> = (1..=shape.side() as Digit).collect();
    order.shuffle(&mut rng);
    let (mut list, blank) = (rules.list().to_vec(), Puzzle::blank(rules));
    let kept = rand::seq::index::sample(&mut rng, shape.cells(), clues);
    let mut givens = blank.with_givens(backtrack(&blank, &order, 1).remove(0)).keeping(kept).givens;
    if rng.random_ratio(1, 3) {
        givens[rng.random_range(0..shape.cells())] = order[0];
    }
    if let Some(Rule::Pair { exempt }) = list.last_mut().filter(|_| rng.random()) {
        *exempt = Puzzle::given_twice(&givens);
    } else if shape.side() < 9 && rng.random_ratio(1, 3) {
        for cell in rand::seq::index::sample(&mut rng, shape.cells(), 4) {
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
