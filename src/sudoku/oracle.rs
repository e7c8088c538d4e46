//! For tests: brute force that shares nothing with the solver, and random puzzles to try it on.

use std::sync::Arc;

use proptest::prelude::*;
use rand::prelude::*;
use rand::rngs::ChaCha8Rng;

use super::rules::{Binary, Relation, Rule, Rules, Signs, Slope, Table, View};
use super::{BLANK, BoxSize, Clue, Digit, Puzzle, Shape};

/// The rules of a Sudoku or a pair with boxes of this size.
pub fn rules(rows: usize, columns: usize, diagonal: bool, grids: usize) -> Arc<Rules> {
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
    let (boxes, both_in) =
        (puzzle.shape().layout(), |cells: &[usize]| cells.contains(&a) && cells.contains(&b));
    let joins = |rule: &Rule| match rule {
        Rule::Diagonal(Slope::Falling) => ra == ca && rb == cb,
        Rule::Diagonal(Slope::Rising) => ra + ca == n - 1 && rb + cb == n - 1,
        Rule::Jigsaw(regions) => regions.iter().any(|region| both_in(region)),
        Rule::ExtraRegion(cells)
        | Rule::Cage { cells, .. }
        | Rule::Renban(cells)
        | Rule::Lunchbox { cells, .. } => both_in(cells),
        Rule::AntiKnight => ra.abs_diff(rb) * ca.abs_diff(cb) == 2,
        Rule::AntiKing => ra.abs_diff(rb) <= 1 && ca.abs_diff(cb) <= 1,
        Rule::Disjoint => {
            (ra % boxes.rows, ca % boxes.columns) == (rb % boxes.rows, cb % boxes.columns)
        }
        // Grids this small have room for one window.
        Rule::Windoku => [(ra, ca), (rb, cb)]
            .iter()
            .all(|(r, c)| (1..=boxes.rows).contains(r) && (1..=boxes.columns).contains(c)),
        _ => false,
    };
    a != b && (ra == rb || ca == cb || same_box || has(&joins))
}

fn related(relation: Relation, a: u32, b: u32) -> bool {
    match relation {
        Relation::Equal => a == b,
        Relation::Greater => a > b,
        Relation::Difference(by) => a.abs_diff(b) == u32::from(by),
        Relation::Apart(by) => a.abs_diff(b) >= by.into(),
        Relation::Ratio(times) => a == b * u32::from(times) || b == a * u32::from(times),
        Relation::Total(total) => a + b == u32::from(total),
    }
}

/// Whether `digits` might still obey what a rule says beyond "these differ".
fn allows(puzzle: &Puzzle, rule: &Rule, digits: &[Digit]) -> bool {
    let n = puzzle.shape().side();
    let at = |cell: &usize| u32::from(digits[*cell]);
    if let Rule::Either(branches) = rule {
        let alone = |branch: &Vec<Rule>| Puzzle::blank(Rules::new(puzzle.shape(), branch.clone()));
        return digits.contains(&BLANK)
            || branches.iter().any(|branch| obeys(&alone(branch), digits));
    }
    if let Rule::Indexer { cell, along_row } = *rule {
        let (row, column, value) = (cell / n, cell % n, usize::from(digits[cell]));
        return value == 0
            || match along_row {
                true => [0, column + 1].contains(&digits[row * n + value - 1].into()),
                false => [0, row + 1].contains(&digits[(value - 1) * n + column].into()),
            };
    }
    if matches!(rule, Rule::NonConsecutive | Rule::AllGiven(_)) {
        let sign = |rule: &Rule| {
            if let Rule::Sign { cells, relation } = rule { Some((*cells, *relation)) } else { None }
        };
        let signs = Vec::from_iter(puzzle.rules.list().iter().filter_map(sign));
        let ratios = Vec::from_iter(
            signs.iter().map(|sign| sign.1).filter(|r| matches!(r, Relation::Ratio(_))),
        );
        let forbidden = match rule {
            Rule::AllGiven(Signs::XAndV) => vec![Relation::Total(5), Relation::Total(10)],
            Rule::AllGiven(Signs::BlackDots) if ratios.is_empty() => vec![Relation::Ratio(2)],
            Rule::AllGiven(Signs::BlackDots) => ratios,
            _ => vec![Relation::Difference(1)],
        };
        let exempts = |relation: Relation| match relation {
            Relation::Total(_) => *rule == Rule::AllGiven(Signs::XAndV),
            Relation::Difference(_) | Relation::Ratio(_) => {
                matches!(rule, Rule::AllGiven(Signs::WhiteDots | Signs::BlackDots))
            }
            _ => false,
        };
        let pairs = (0..digits.len())
            .flat_map(|a| [(a % n + 1 < n, [a, a + 1]), (a / n % n + 1 < n, [a, a + n])]);
        let mut filled =
            pairs.filter(|(exists, pair)| *exists && pair.iter().all(|cell| at(cell) > 0));
        return filled.all(|(_, [a, b])| {
            signs
                .iter()
                .any(|&(cells, relation)| exempts(relation) && [[a, b], [b, a]].contains(&cells))
                || !forbidden.iter().any(|&relation| related(relation, at(&a), at(&b)))
        });
    }
    let held: Vec<u32> = rule.clue_cells().unwrap_or_default().iter().map(at).collect();
    let sum = |cells: &[usize]| cells.iter().map(at).sum::<u32>();
    let (low, high) =
        (held.iter().min().copied().unwrap_or(0), held.iter().max().copied().unwrap_or(0));
    low == 0
        || match rule {
            Rule::PencilMarks { digits: marks, .. } => marks.contains(low as Digit),
            Rule::Parity { is_odd, .. } => (low % 2 == 1) == *is_odd,
            Rule::Cage { cells, total: Some(total) }
            | Rule::Sum { cells, total }
            | Rule::LittleKiller { cells, total } => sum(cells) == *total,
            Rule::Arrow { circle, shaft, .. } => {
                circle.iter().fold(0, |number, cell| number * 10 + at(cell)) == sum(shaft)
            }
            Rule::Thermometer(_) => held.is_sorted_by(|a, b| a < b),
            Rule::Whisper { gap, .. } => {
                held.windows(2).all(|step| step[0].abs_diff(step[1]) >= u32::from(*gap))
            }
            Rule::Renban(_) => (low..=high).all(|digit| held.contains(&digit)),
            Rule::Palindrome(_) => held.iter().eq(held.iter().rev()),
            Rule::Between(_) => {
                let (first, last) = (held[0], held[held.len() - 1]);
                held[1..held.len() - 1]
                    .iter()
                    .all(|&digit| first.min(last) < digit && digit < first.max(last))
            }
            Rule::RegionSum(cells) => {
                let BoxSize { rows, columns } = puzzle.shape().layout();
                let box_of = |cell: &usize| (cell / n / rows, cell % n / columns);
                let sums = Vec::from_iter(cells.chunk_by(|a, b| box_of(a) == box_of(b)).map(sum));
                sums.iter().all(|&other| other == sums[0])
            }
            Rule::Sign { relation, .. } => related(*relation, held[0], held[1]),
            Rule::Quadruple { digits: wanted, .. } => wanted.iter().all(|&digit| {
                held.iter().filter(|&&d| d == u32::from(digit)).count()
                    >= wanted.iter().filter(|&&d| d == digit).count()
            }),
            Rule::Sandwich { total, .. } => held
                .split(|&digit| digit == 1 || digit == n as u32)
                .nth(1)
                .is_some_and(|filling| filling.iter().sum::<u32>() == *total),
            Rule::Clone(pairs) => pairs.iter().all(|[a, b]| at(a) == at(b)),
            _ => line_allows(rule, &held, n as u32),
        }
}

/// The rules that need only the digits that their cells hold, in order.
fn line_allows(rule: &Rule, held: &[u32], n: u32) -> bool {
    let (last, sum) = (held.len() - 1, |digits: &[u32]| digits.iter().sum::<u32>());
    let count = |digit: u32| held.iter().filter(|&&other| other == digit).count();
    let pairs = |reach: usize, fit: &dyn Fn(u32, u32) -> bool| {
        (0..=last).all(|j| (j.saturating_sub(reach)..j).all(|i| fit(held[i], held[j])))
    };
    let parts = |cells: &[Vec<usize>]| {
        let mut rest = held.iter().copied();
        Vec::from_iter(cells.iter().map(|part| Vec::from_iter(rest.by_ref().take(part.len()))))
    };
    match rule {
        Rule::Outside { view, clue, .. } => {
            *clue
                == match view {
                    View::Skyscraper => (0..=last)
                        .filter(|&i| held[..i].iter().all(|&d| d < held[i]))
                        .count() as u32,
                    View::XSum => sum(&held[..held[0] as usize]),
                    View::NumberedRoom => held[held[0] as usize - 1],
                }
        }
        Rule::DoubleArrow(_) => held[0] + held[last] == sum(&held[1..last]),
        Rule::Zipper(_) => {
            let total = if last % 2 == 0 { held[last / 2] } else { held[0] + held[last] };
            (0..held.len() / 2).all(|i| held[i] + held[last - i] == total)
        }
        Rule::Modular { modulus, .. } => {
            pairs(usize::from(*modulus) - 1, &|a, b| a.abs_diff(b) % u32::from(*modulus) != 0)
        }
        Rule::Entropic(_) => pairs(2, &|a, b| 3 * (a - 1) / n != 3 * (b - 1) / n),
        Rule::Lockout { gap, .. } => {
            held[0].abs_diff(held[last]) >= *gap
                && held[1..last]
                    .iter()
                    .all(|&d| d < held[0].min(held[last]) || d > held[0].max(held[last]))
        }
        Rule::SlowThermometer(_) => held.is_sorted(),
        Rule::Nabner(_) => pairs(last, &|a, b| a.abs_diff(b) >= 2),
        Rule::WeightedSum { weights, total, .. } => {
            weights.iter().zip(held).map(|(w, &d)| w * i64::from(d)).sum::<i64>() == *total
        }
        Rule::EqualSums(cells) => parts(cells).windows(2).all(|two| sum(&two[0]) == sum(&two[1])),
        Rule::SameValues(cells) => parts(cells).windows(2).all(|two| {
            (1..=n).all(|d| {
                two[0].iter().filter(|&&x| x == d).count()
                    == two[1].iter().filter(|&&x| x == d).count()
            })
        }),
        Rule::SumLine { total, is_loop, .. } => {
            (0..if *is_loop { held.len() } else { 1 }).any(|start| {
                let turned = [&held[start..], &held[..start]].concat();
                let cuts =
                    (1..=held.len()).filter(|&end| sum(&turned[..end]) % total == 0).count() as u32;
                cuts * total == sum(held)
            })
        }
        Rule::Lunchbox { total, .. } => {
            let [low, high] =
                [(0..=last).min_by_key(|&i| held[i]), (0..=last).max_by_key(|&i| held[i])]
                    .map(Option::unwrap);
            (low.min(high) + 1..low.max(high)).map(|i| held[i]).sum::<u32>() == *total
        }
        Rule::CountingCircles(_) => held.iter().all(|&digit| count(digit) == digit as usize),
        Rule::Contains { digits, is_exact, .. } => digits.iter().all(|&digit| {
            let listed = digits.iter().filter(|&&other| other == digit).count();
            count(digit.into()) == listed || (count(digit.into()) > listed && !is_exact)
        }),
        Rule::Table { table, all_pairs, .. } => {
            pairs(if *all_pairs { last } else { 1 }, &|a, b| table.holds(a as Digit, b as Digit))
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
    }) && puzzle.rules.list().iter().all(|rule| allows(puzzle, rule, digits))
}

/// The puzzle that is left when every clue but those `kept` is rubbed out.
pub fn with_only(puzzle: &Puzzle, kept: &[Clue]) -> Puzzle {
    let (mut givens, mut list) = (puzzle.givens.clone(), Vec::new());
    (0..givens.len())
        .filter(|&cell| !kept.contains(&Clue::Given(cell)))
        .for_each(|cell| givens[cell] = BLANK);
    for (number, rule) in puzzle.rules.list().iter().enumerate() {
        let mut rule = rule.clone();
        if let Rule::Pair { exempt } = &mut rule {
            exempt
                .retain(|&cell| givens[cell] != BLANK && givens[cell + givens.len() / 2] != BLANK);
        }
        if rule.clue_cells().is_none() || kept.contains(&Clue::Rule(number)) {
            list.push(rule);
        }
    }
    Puzzle::new(Rules::new(puzzle.shape(), list), givens)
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
        if !self.puzzle.rules.list().iter().all(|rule| allows(self.puzzle, rule, digits)) {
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
pub fn random_puzzle(rules: Arc<Rules>, clues: usize, seed: u64) -> Puzzle {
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

/// The kinds of rule that [`random_rule`] makes.
pub const KINDS_OF_RULE: usize = 42;

/// A rule of the given kind, on cells that may repeat. Its numbers are near to what `grid` has.
fn random_rule(kind: usize, shape: Shape, grid: &[Digit], rng: &mut ChaCha8Rng) -> Rule {
    let (n, length) = (shape.side(), rng.random_range(2..=5));
    let cells: Vec<usize> = (0..length).map(|_| rng.random_range(0..shape.cells())).collect();
    let total = cells.iter().map(|&cell| u32::from(grid[cell])).sum::<u32>()
        + u32::from(rng.random_ratio(1, 5));
    let digit = rng.random_range(1..n as Digit);
    let relations = [
        Relation::Difference(digit),
        Relation::Ratio(2),
        Relation::Total(digit + 2),
        Relation::Greater,
    ];
    let (first, others) = (cells[0], cells[1..].to_vec());
    match kind {
        0 => Rule::Diagonal(*[Slope::Rising, Slope::Falling].choose(rng).unwrap()),
        1 => {
            // Each region takes one cell of each digit, so the grid fits.
            let mut places: Vec<usize> = (0..shape.cells()).collect();
            places.shuffle(rng);
            places.sort_by_key(|&cell| grid[cell]);
            Rule::Jigsaw(
                (0..n)
                    .map(|region| places.iter().copied().skip(region).step_by(n).collect())
                    .collect(),
            )
        }
        2 => Rule::Windoku,
        3 => Rule::Disjoint,
        4 => Rule::AntiKnight,
        5 => Rule::AntiKing,
        6 => [
            Rule::NonConsecutive,
            Rule::AllGiven(Signs::WhiteDots),
            Rule::AllGiven(Signs::BlackDots),
            Rule::AllGiven(Signs::XAndV),
        ]
        .choose(rng)
        .unwrap()
        .clone(),
        7 => Rule::PencilMarks { cell: first, digits: [digit, grid[first]].into_iter().collect() },
        8 => Rule::Parity { cell: first, is_odd: rng.random() },
        9 => Rule::ExtraRegion(cells),
        10 => Rule::Cage { cells, total: Some(total) },
        11 => Rule::Sum { cells, total },
        12 => Rule::Arrow {
            circle: vec![first],
            from: first,
            shaft: others[..others.len().min(2)].to_vec(),
        },
        13 => Rule::Arrow {
            circle: cells[..2].to_vec(),
            from: first,
            shaft: (0..6).map(|_| rng.random_range(0..n * n)).collect(),
        },
        14 => Rule::Thermometer(cells[..length.min(3)].to_vec()),
        15 => Rule::Whisper { cells, gap: digit.min(2) },
        16 => Rule::Renban(cells),
        17 => Rule::Palindrome(cells),
        18 => Rule::Between(cells),
        19 => {
            Rule::RegionSum(cells.iter().flat_map(|&cell| [cell, cell ^ 1]).take(length).collect())
        }
        20 => Rule::Sign { cells: [first, others[0]], relation: *relations.choose(rng).unwrap() },
        21 => Rule::Quadruple { digits: vec![digit, grid[first]], cells },
        23..=25 => {
            let view = [View::Skyscraper, View::XSum, View::NumberedRoom][kind - 23];
            let cells = (0..n).rev().map(|row| row * n + first % n).collect();
            Rule::Outside {
                view,
                cells,
                clue: if view == View::XSum { total } else { digit.into() },
            }
        }
        26 => Rule::Indexer { cell: first, along_row: rng.random() },
        27 => Rule::DoubleArrow(cells),
        28 => Rule::Zipper(cells),
        29 => Rule::Modular { cells, modulus: digit.min(3) },
        30 => Rule::Entropic(cells),
        31 => Rule::Lockout { cells, gap: u32::from(digit % 3) },
        32 => Rule::SlowThermometer(cells),
        33 => Rule::Nabner(cells[..length.min(3)].to_vec()),
        34 => Rule::WeightedSum {
            weights: [2, -1, 1, 0, -2][..length].to_vec(),
            cells,
            total: digit.into(),
        },
        35 => Rule::EqualSums(cells.chunks(2).map(Vec::from).collect()),
        36 => Rule::SumLine { cells, total: u32::from(digit) + 3, is_loop: rng.random() },
        37 => Rule::Lunchbox {
            cells: (0..length).map(|step| (first + 3 * step) % (n * n)).collect(),
            total: total % 4,
        },
        38 => Rule::CountingCircles((0..length).map(|step| (first + 5 * step) % (n * n)).collect()),
        39 => Rule::SameValues(cells.chunks_exact(length / 2).map(Vec::from).collect()),
        40 => Rule::Contains { cells, digits: vec![digit, grid[first]], is_exact: rng.random() },
        41 => {
            let bits = rng.random::<u64>() | rng.random::<u64>();
            Rule::Table {
                cells,
                table: Table::of(n, |a, b| bits >> (6 * a + b) & 1 == 1),
                all_pairs: rng.random(),
                label: String::new(),
            }
        }
        _ => Rule::Sandwich {
            cells: (0..n).map(|row| row * n + first % n).collect(),
            total: total % 8,
        },
    }
}

/// Some givens of a 4x4 or 6x6 grid, under rules of these kinds.
pub fn variant(kinds: &[usize], seed: u64) -> Puzzle {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let (columns, clues) =
        if rng.random() { (2, rng.random_range(0..3)) } else { (3, rng.random_range(6..10)) };
    let full = random_solution(rules(2, columns, false, 1), &mut rng);
    let list =
        kinds.iter().map(|&kind| random_rule(kind, full.shape(), &full.givens, &mut rng)).collect();
    let kept = rand::seq::index::sample(&mut rng, full.givens.len(), clues);
    Puzzle::new(Rules::new(full.shape(), list), full.keeping(kept).givens)
}

/// A 4x4 or 6x6 grid that is cut into cages, of which a few have no sum or a wrong one.
pub fn killer(seed: u64) -> Puzzle {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let full = random_solution(rules(2, rng.random_range(2..=3), false, 1), &mut rng);
    let (shape, mut cages) = (full.shape(), Vec::<Vec<usize>>::new());
    for cell in 0..shape.cells() {
        let may_join = |cage: &&mut Vec<usize>| {
            shape.neighbours(cell).any(|other| cage.contains(&other))
                && cage.len() < 3
                && cage.iter().all(|&other| full.givens[other] != full.givens[cell])
        };
        match cages.iter_mut().filter(may_join).choose(&mut rng) {
            Some(cage) => cage.push(cell),
            None => cages.push(vec![cell]),
        }
    }
    let cage = |cells: Vec<usize>| {
        let total = cells.iter().map(|&cell| u32::from(full.givens[cell])).sum::<u32>()
            + u32::from(rng.random_ratio(1, 40));
        Rule::Cage { cells, total: rng.random_ratio(9, 10).then_some(total) }
    };
    let rules = Rules::new(shape, cages.into_iter().map(cage).collect());
    // Brute force needs a few givens to get through a 6x6 grid.
    let kept =
        rand::seq::index::sample(&mut rng, shape.cells(), if shape.side() == 6 { 9 } else { 0 });
    Puzzle::new(rules, full.keeping(kept).givens)
}

fn random_solution(rules: Arc<Rules>, rng: &mut ChaCha8Rng) -> Puzzle {
    let mut order: Vec<Digit> = (1..=rules.shape().side() as Digit).collect();
    order.shuffle(rng);
    let blank = Puzzle::blank(rules);
    blank.with_givens(backtrack(&blank, &order, 30).choose(rng).unwrap().clone())
}
