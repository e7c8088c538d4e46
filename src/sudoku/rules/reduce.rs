//! The blocks that each named rule reduces to.

use rustc_hash::FxHashSet;

use super::block::Block;
use super::either::{Branch, Either};
use super::houses::Houses;
use super::relation::{Demand, Relation, Table};
use super::rule::{Rule, Signs, Slope, View};
use super::state_machine::Machine;
use crate::sudoku::{BoxSize, Digit, DigitSet, Shape};

/// Half of each piece's moves, as the others give the same pairs of cells again. A king's straight
/// moves are left to the rows and columns.
const KNIGHT: [(isize, isize); 4] = [(1, -2), (1, 2), (2, -1), (2, 1)];
const KING: [(isize, isize); 2] = [(1, -1), (1, 1)];
const NEIGHBOUR: [(isize, isize); 2] = [(0, 1), (1, 0)];

/// The groups of cells that `rule` makes all differ. None lists a cell twice.
pub fn groups(rule: &Rule, shape: Shape) -> Vec<Vec<usize>> {
    let (side, area) = (shape.side(), shape.area());
    let boxes = shape.boxes().or(BoxSize::usual(side)).unwrap_or(shape.layout());
    let in_each_grid = |groups: Vec<Vec<usize>>| {
        let moved = |first: usize| {
            groups.iter().map(move |group| group.iter().map(|place| first + place).collect())
        };
        (0..shape.cells()).step_by(area).flat_map(moved).collect()
    };
    match rule {
        Rule::Pair { exempt } => {
            let bound = (0..area).filter(|place| exempt.binary_search(place).is_err());
            bound.map(|place| vec![place, area + place]).collect()
        }
        Rule::Diagonal(Slope::Falling) => {
            in_each_grid(vec![(0..side).map(|row| row * side + row).collect()])
        }
        Rule::Diagonal(Slope::Rising) => {
            in_each_grid(vec![(1..=side).map(|row| row * side - row).collect()])
        }
        Rule::Jigsaw(regions) => regions.clone(),
        Rule::Windoku => {
            let starts = |length: usize| (1..side.saturating_sub(length)).step_by(length + 1);
            let window = |corner: usize| {
                (0..side).map(|i| corner + i / boxes.columns * side + i % boxes.columns).collect()
            };
            let corners = starts(boxes.rows)
                .flat_map(|row| starts(boxes.columns).map(move |column| row * side + column));
            in_each_grid(corners.map(window).collect())
        }
        Rule::Disjoint => {
            let mut groups = vec![Vec::new(); side];
            for place in 0..area {
                groups[place / side % boxes.rows * boxes.columns + place % boxes.columns]
                    .push(place);
            }
            in_each_grid(groups)
        }
        Rule::AntiKnight => pairs(shape, &KNIGHT).map(Vec::from).collect(),
        Rule::AntiKing => pairs(shape, &KING).map(Vec::from).collect(),
        Rule::ExtraRegion(cells)
        | Rule::Cage { cells, .. }
        | Rule::Renban(cells)
        | Rule::Lunchbox { cells, .. } => {
            vec![distinct(cells)]
        }
        _ => Vec::new(),
    }
}

/// The other blocks of `rule`, each with its cells. What some rules demand depends on the shape
/// and on the whole `list`, so this is called only once those are final.
pub fn blocks(
    rule: &Rule,
    list: &[Rule],
    shape: Shape,
    houses: &Houses,
) -> Vec<(Block, Vec<usize>)> {
    let side = shape.side();
    let each_step = |cells: &[usize], relation: Relation| {
        cells.windows(2).map(|step| (Block::relation(relation), vec![step[1], step[0]])).collect()
    };
    let times =
        |weight: i64, cells: &[usize]| cells.iter().map(|&cell| (cell, weight)).collect::<Vec<_>>();
    let sum = |terms: Vec<(usize, i64)>, total: u32| {
        let is_cage = matches!(rule, Rule::Cage { .. });
        Block::adding_up(terms, total.into(), side, |cells| is_cage || houses.keep_apart(cells))
    };
    let machine = |machine: Machine, cells: &[usize]| (Block::Machine(machine), cells.to_vec());
    // Each part is compared with the shortest, whose sum has the fewest values.
    let equal_sums = |parts: &[Vec<usize>]| {
        let Some(shortest) = parts.iter().min_by_key(|part| part.len()) else { return Vec::new() };
        let others = parts.iter().filter(|&part| part != shortest);
        others.map(|part| sum([times(1, part), times(-1, shortest)].concat(), 0)).collect()
    };
    match rule {
        Rule::Pair { .. }
        | Rule::Diagonal(_)
        | Rule::Jigsaw(_)
        | Rule::Windoku
        | Rule::Disjoint
        | Rule::AntiKnight
        | Rule::AntiKing
        | Rule::ExtraRegion(_)
        | Rule::Cage { total: None, .. } => Vec::new(),
        Rule::NonConsecutive => {
            unrelated_neighbours(shape, &[Relation::Difference(1)], &FxHashSet::default())
        }
        Rule::AllGiven(signs) => all_given(*signs, list, shape),
        Rule::PencilMarks { cell, digits } => vec![(Block::Allowed(*digits), vec![*cell])],
        Rule::Parity { cell, is_odd } => {
            let digits = DigitSet::up_to(side).iter().filter(|digit| (digit % 2 == 1) == *is_odd);
            vec![(Block::Allowed(digits.collect()), vec![*cell])]
        }
        Rule::Cage { cells, total: Some(total) }
        | Rule::Sum { cells, total }
        | Rule::LittleKiller { cells, total } => {
            vec![sum(times(1, cells), *total)]
        }
        Rule::Arrow { circle, shaft, .. } => {
            let number =
                circle.iter().rev().zip(0..).map(|(&cell, place)| (cell, -10i64.pow(place)));
            vec![sum(times(1, shaft).into_iter().chain(number).collect(), 0)]
        }
        Rule::Thermometer(cells) => each_step(cells, Relation::Greater),
        Rule::Whisper { cells, gap } => each_step(cells, Relation::Apart(*gap)),
        Rule::Renban(cells) => {
            let cells = distinct(cells);
            let run = |last: usize| DigitSet::up_to(last) - DigitSet::up_to(last - cells.len());
            vec![(Block::DigitSets((cells.len()..=side).map(run).collect()), cells)]
        }
        Rule::Palindrome(cells) => {
            let mirrored = cells.iter().zip(cells.iter().rev()).take(cells.len() / 2);
            mirrored.map(|(&a, &b)| (Block::relation(Relation::Equal), vec![a, b])).collect()
        }
        Rule::Between(cells) => vec![machine(Machine::Between, &ends_first(cells))],
        Rule::Lockout { cells, gap } => {
            vec![machine(Machine::Lockout { gap: *gap }, &ends_first(cells))]
        }
        Rule::RegionSum(cells) => equal_sums(&stretches(cells, list, shape)),
        Rule::EqualSums(parts) => equal_sums(parts),
        Rule::DoubleArrow(cells) => {
            equal_sums(&[ends_first(cells)[..2].to_vec(), ends_first(cells)[2..].to_vec()])
        }
        Rule::Zipper(cells) => {
            let teeth = |n: usize| {
                Vec::from_iter(
                    [n, cells.len() - 1 - n]
                        .into_iter()
                        .take(if 2 * n + 1 == cells.len() { 1 } else { 2 })
                        .map(|place| cells[place]),
                )
            };
            equal_sums(&Vec::from_iter((0..cells.len().div_ceil(2)).map(teeth)))
        }
        Rule::WeightedSum { cells, weights, total } => {
            let terms = cells.iter().copied().zip(weights.iter().copied());
            vec![Block::adding_up(terms, *total, side, |cells| houses.keep_apart(cells))]
        }
        Rule::Sign { cells, relation } => vec![(Block::relation(*relation), cells.to_vec())],
        Rule::Quadruple { cells, digits } | Rule::Contains { cells, digits, .. } => {
            let contains = |digit: Digit| {
                let count = digits.iter().filter(|&&other| other == digit).count() as u32;
                match rule {
                    Rule::Contains { is_exact: true, .. } => {
                        Machine::Exactly { digit, count, may_lack: false }
                    }
                    _ => Machine::Contains { digit, count },
                }
            };
            distinct(digits).into_iter().map(|digit| machine(contains(digit), cells)).collect()
        }
        Rule::CountingCircles(cells) => {
            let counted =
                |digit: Digit| Machine::Exactly { digit, count: digit.into(), may_lack: true };
            (1..=side as Digit).map(|digit| machine(counted(digit), cells)).collect()
        }
        Rule::SameValues(parts) => {
            let half = parts[0].len() as u32;
            let each = parts[1..]
                .iter()
                .flat_map(|part| (1..=side as Digit).map(move |digit| (part, digit)));
            each.map(|(part, digit)| {
                machine(Machine::Balance { digit, half }, &[&parts[0][..], part].concat())
            })
            .collect()
        }
        Rule::Sandwich { cells, total } => vec![machine(
            Machine::Sandwich { lowest: 1, highest: side as Digit, total: *total },
            cells,
        )],
        Rule::Lunchbox { cells, total } if cells.len() == 1 => vec![sum(times(0, cells), *total)],
        Rule::Lunchbox { cells, total } => {
            let crusts = (1..=side).flat_map(|lowest| {
                (lowest + cells.len() - 1..=side)
                    .map(move |highest| [lowest as Digit, highest as Digit])
            });
            vec![Either::of(
                crusts
                    .map(|[lowest, highest]| {
                        vec![machine(Machine::Sandwich { lowest, highest, total: *total }, cells)]
                    })
                    .collect(),
            )]
        }
        Rule::SumLine { cells, total, is_loop: false } => {
            vec![machine(Machine::Runs { total: *total }, cells)]
        }
        // No run has more cells than its total, so one starts within that many.
        Rule::SumLine { cells, total, .. } => {
            let from = |start: usize| {
                vec![machine(
                    Machine::Runs { total: *total },
                    &[&cells[start..], &cells[..start]].concat(),
                )]
            };
            vec![Either::of((0..cells.len().min(*total as usize)).map(from).collect())]
        }
        Rule::Outside { view: View::Skyscraper, cells, clue } => {
            vec![machine(Machine::Skyscraper { count: *clue }, cells)]
        }
        Rule::Outside { view: View::XSum, cells, clue } => {
            vec![machine(Machine::XSum { total: *clue }, cells)]
        }
        Rule::Outside { view: View::NumberedRoom, cells, clue } => {
            pointing(cells[0], cells, *clue as usize)
        }
        Rule::Indexer { cell, along_row: true } => pointing(
            *cell,
            &Vec::from_iter((0..side).map(|n| cell / side * side + n)),
            cell % side + 1,
        ),
        Rule::Indexer { cell, .. } => pointing(
            *cell,
            &Vec::from_iter((0..side).map(|n| n * side + cell % side)),
            cell / side + 1,
        ),
        Rule::Modular { cells, modulus } => {
            cycling(cells, side, (*modulus).into(), |digit| digit % usize::from(*modulus))
        }
        Rule::Entropic(cells) => cycling(cells, side, 3, |digit| (digit - 1) * 3 / side),
        Rule::SlowThermometer(cells) => {
            within(1, cells, &Block::Table(Table::of(side, |a, b| a <= b)))
        }
        Rule::Nabner(cells) => within(cells.len(), cells, &Block::relation(Relation::Apart(2))),
        Rule::Table { cells, table, all_pairs, .. } => {
            within(if *all_pairs { cells.len() } else { 1 }, cells, &Block::Table(table.clone()))
        }
        Rule::Either(branches) => {
            let all_blocks = |rule: &Rule| {
                let apart = groups(rule, shape)
                    .into_iter()
                    .map(|cells| (all_different(&cells, side), cells));
                apart.chain(blocks(rule, list, shape, houses))
            };
            vec![Either::of(
                branches.iter().map(|rules| rules.iter().flat_map(all_blocks).collect()).collect(),
            )]
        }
        Rule::Clone(pairs) => {
            pairs.iter().map(|pair| (Block::relation(Relation::Equal), pair.to_vec())).collect()
        }
    }
}

/// More cells than digits is the pigeonhole formula, which a solver takes ages to refute. No set of
/// digits fits such a group, and that is refuted at once.
pub fn all_different(cells: &[usize], side: usize) -> Block {
    if cells.len() > side { Block::DigitSets(Vec::new()) } else { Block::AllDifferent }
}

fn ends_first(line: &[usize]) -> Vec<usize> {
    let mut cells = line.to_vec();
    cells[1..].rotate_right(usize::from(line.len() > 1));
    cells
}

/// `block` on each cell and each of the `reach` after it.
fn within(reach: usize, cells: &[usize], block: &Block) -> Branch {
    let pairs = (0..cells.len()).flat_map(|first| {
        cells[first + 1..].iter().take(reach).map(move |&second| vec![cells[first], second])
    });
    pairs.map(|pair| (block.clone(), pair)).collect()
}

/// Any `count` cells in a row are of different classes.
fn cycling(cells: &[usize], side: usize, count: usize, class: impl Fn(usize) -> usize) -> Branch {
    let table = |same: bool| {
        Block::Table(Table::of(side, |a, b| (class(a.into()) == class(b.into())) == same))
    };
    // There are no more classes than that, so it follows that they repeat.
    let repeats = cells.iter().zip(cells.iter().skip(count)).map(|(&a, &b)| vec![a, b]);
    within(count - 1, cells, &table(false))
        .into_iter()
        .chain(std::iter::repeat(table(true)).zip(repeats))
        .collect()
}

/// The digit in `pointer` is the place of `digit` in `line`, which is a row or a column.
fn pointing(pointer: usize, line: &[usize], digit: usize) -> Branch {
    let table =
        |place: Digit| Table::of(line.len(), |a, b| (a == place) == (usize::from(b) == digit));
    (1..)
        .zip(line)
        .map(|(place, &cell)| (Block::Table(table(place)), vec![pointer, cell]))
        .collect()
}

fn all_given(signs: Signs, list: &[Rule], shape: Shape) -> Vec<(Block, Vec<usize>)> {
    let drawn = list.iter().filter_map(|rule| match *rule {
        Rule::Sign { cells: [a, b], relation } => Some(([a.min(b), a.max(b)], relation)),
        _ => None,
    });
    let exempts = |relation: &Relation| match signs {
        Signs::XAndV => matches!(relation, Relation::Total(_)),
        _ => matches!(relation, Relation::Difference(_) | Relation::Ratio(_)),
    };
    let exempt = drawn.clone().filter(|sign| exempts(&sign.1)).map(|sign| sign.0).collect();
    let is_drawn = |ratio: &Relation| drawn.clone().any(|sign| sign.1 == *ratio);
    let relations = match signs {
        Signs::WhiteDots => vec![Relation::Difference(1)],
        Signs::XAndV => vec![Relation::Total(10), Relation::Total(5)],
        Signs::BlackDots if !drawn.clone().any(|sign| matches!(sign.1, Relation::Ratio(_))) => {
            vec![Relation::Ratio(2)]
        }
        Signs::BlackDots => {
            (2..=shape.side() as Digit).map(Relation::Ratio).filter(is_drawn).collect()
        }
    };
    unrelated_neighbours(shape, &relations, &exempt)
}

fn unrelated_neighbours(
    shape: Shape,
    relations: &[Relation],
    exempt: &FxHashSet<[usize; 2]>,
) -> Vec<(Block, Vec<usize>)> {
    let each_pair = |&relation: &Relation| {
        let bound = pairs(shape, &NEIGHBOUR).filter(|pair| !exempt.contains(pair));
        bound.map(move |pair| (Block::Relation(Demand { relation, wanted: false }), pair.into()))
    };
    relations.iter().flat_map(each_pair).collect()
}

/// A line, cut where it leaves a box, or a region if there are no boxes. Cells in none are skipped.
fn stretches(line: &[usize], list: &[Rule], shape: Shape) -> Vec<Vec<usize>> {
    let regions = list
        .iter()
        .find_map(|rule| if let Rule::Jigsaw(regions) = rule { Some(regions) } else { None });
    let region = |cell: usize| match shape.boxes() {
        Some(boxes) => Some(boxes.number_at(cell)),
        None => regions?.iter().position(|region| region.contains(&cell)),
    };
    let placed: Vec<(usize, usize)> =
        line.iter().filter_map(|&cell| Some((cell, region(cell)?))).collect();
    placed
        .chunk_by(|a, b| a.1 == b.1)
        .map(|same| same.iter().map(|each| each.0).collect())
        .collect()
}

/// Each cell with each of those that one of `moves` takes it to.
fn pairs(shape: Shape, moves: &[(isize, isize)]) -> impl Iterator<Item = [usize; 2]> {
    let from = move |cell: usize| {
        moves.iter().filter_map(move |&by| Some([cell, shape.shifted(cell, by)?]))
    };
    (0..shape.cells()).flat_map(from)
}

fn distinct<T: Copy + Ord>(items: &[T]) -> Vec<T> {
    let mut items = items.to_vec();
    items.sort_unstable();
    items.dedup();
    items
}
