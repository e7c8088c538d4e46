//! For tests: brute force that shares nothing with the solver, and random puzzles to try it on.

use proptest::prelude::*;
use rand::prelude::*;
use rand_chacha::ChaCha8Rng;

use super::{BLANK, BoxSize, Digit, Puzzle, Shape};

fn must_differ(puzzle: &Puzzle, a: usize, b: usize) -> bool {
    let Shape { boxes, diagonal, .. } = puzzle.shape;
    let n = boxes.rows * boxes.columns;
    let (ra, ca, rb, cb) = (a / n % n, a % n, b / n % n, b % n);
    if a / (n * n) != b / (n * n) {
        return (ra, ca) == (rb, cb) && puzzle.exempt.get(ra * n + ca) != Some(&true);
    }
    let same_box = ra / boxes.rows == rb / boxes.rows && ca / boxes.columns == cb / boxes.columns;
    let same_diagonal = (ra == ca && rb == cb) || (ra + ca == n - 1 && rb + cb == n - 1);
    a != b && (ra == rb || ca == cb || same_box || (diagonal && same_diagonal))
}

/// Whether `digits`, which may have blanks, keeps the givens and breaks no rule.
pub fn obeys(puzzle: &Puzzle, digits: &[Digit]) -> bool {
    (0..digits.len()).all(|a| {
        let clashes = |b| digits[a] == digits[b] && must_differ(puzzle, a, b);
        [BLANK, digits[a]].contains(&puzzle.givens[a])
            && (digits[a] == BLANK || !(0..a).any(clashes))
    })
}

/// All solutions, sorted.
pub fn solutions(puzzle: &Puzzle) -> Vec<Vec<Digit>> {
    let mut found = Vec::new();
    if obeys(puzzle, &puzzle.givens) {
        let order: Vec<Digit> = (1..=puzzle.shape.side() as Digit).collect();
        extend(&peers(puzzle), &order, &mut puzzle.givens.clone(), &mut found, usize::MAX);
    }
    found.sort();
    found
}

fn peers(puzzle: &Puzzle) -> Vec<Vec<usize>> {
    let cells = 0..puzzle.givens.len();
    cells.clone().map(|a| cells.clone().filter(|&b| must_differ(puzzle, a, b)).collect()).collect()
}

fn extend(
    peers: &[Vec<usize>],
    order: &[Digit],
    digits: &mut [Digit],
    found: &mut Vec<Vec<Digit>>,
    most: usize,
) {
    let taken = |cell: usize| peers[cell].iter().fold(1u32, |set, &peer| set | 1 << digits[peer]);
    let open = (0..digits.len()).filter(|&cell| digits[cell] == BLANK);
    let Some((cell, taken)) = open.map(|c| (c, taken(c))).max_by_key(|c| c.1.count_ones()) else {
        return found.push(digits.to_vec());
    };
    for &digit in order {
        if taken >> digit & 1 == 0 && found.len() < most {
            digits[cell] = digit;
            extend(peers, order, digits, found, most);
        }
    }
    digits[cell] = BLANK;
}

/// `clues` cells of some solution. One time in three, a cell is then overwritten at random.
fn random_puzzle(shape: Shape, clues: usize, seed: u64) -> Puzzle {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut order: Vec<Digit> = (1..=shape.side() as Digit).collect();
    order.shuffle(&mut rng);
    let (blank, mut full) = (Puzzle::blank(shape), Vec::new());
    extend(&peers(&blank), &order, &mut blank.givens.clone(), &mut full, 1);
    let kept = rand::seq::index::sample(&mut rng, shape.cells(), clues);
    let mut puzzle = Puzzle::new(shape, full.remove(0)).keeping(kept);
    if rng.random_ratio(1, 3) {
        puzzle.givens[rng.random_range(0..shape.cells())] = order[0];
    }
    if shape.grids == 2 && rng.random() {
        puzzle.exempt = (0..shape.area()).map(|_| rng.random_ratio(1, 4)).collect();
    }
    puzzle
}

/// 4x4 grids and pairs and 6x6 grids, with and without diagonals.
pub fn small() -> impl Strategy<Value = Puzzle> {
    let kinds = vec![(2, 2, 1, 0), (2, 2, 2, 4), (2, 3, 1, 10), (3, 2, 1, 10)];
    (prop::sample::select(kinds), any::<bool>(), 0..8usize, any::<u64>()).prop_map(
        |((rows, columns, grids, fewest), diagonal, more, seed)| {
            let shape = Shape { boxes: BoxSize { rows, columns }, diagonal, grids };
            random_puzzle(shape, fewest + more, seed)
        },
    )
}

/// 9x9 grids with no solution, one, or a few hundred.
pub fn classic() -> impl Strategy<Value = Puzzle> {
    (30..42usize, any::<u64>()).prop_map(|(clues, seed)| random_puzzle(Shape::CLASSIC, clues, seed))
}
