//! The blocks that each named rule reduces to.

use rustc_hash::FxHashSet;

use super::block::Block;
use super::houses::Houses;
use super::relation::{Demand, Relation};
use super::rule::{Rule, Signs, Slope};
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
        Rule::ExtraRegion(cells) | Rule::Cage { cells, .. } | Rule::Renban(cells) => {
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
        Rule::Between(cells) => match &cells[..] {
            [first, inner @ .., last] => {
                vec![(Block::Machine(Machine::Between), [&[*first, *last], inner].concat())]
            }
            _ => Vec::new(),
        },
        // Each stretch is compared with the shortest, whose sum has the fewest values.
        Rule::RegionSum(cells) => {
            let stretches = stretches(cells, list, shape);
            let shortest = stretches.iter().min_by_key(|stretch| stretch.len());
            let others = stretches
                .iter()
                .filter(|&stretch| Some(stretch) != shortest)
                .zip(shortest.into_iter().cycle());
            others
                .map(|(stretch, shortest)| {
                    sum([times(1, stretch), times(-1, shortest)].concat(), 0)
                })
                .collect()
        }
        Rule::Sign { cells, relation } => vec![(Block::relation(*relation), cells.to_vec())],
        Rule::Quadruple { cells, digits } => {
            let contains = |digit: Digit| {
                let count = digits.iter().filter(|&&other| other == digit).count() as u32;
                (Block::Machine(Machine::Contains { digit, count }), cells.clone())
            };
            distinct(digits).into_iter().map(contains).collect()
        }
        Rule::Sandwich { cells, total } => {
            vec![(
                Block::Machine(Machine::Sandwich { highest: side as Digit, total: *total }),
                cells.clone(),
            )]
        }
        Rule::Clone(pairs) => {
            pairs.iter().map(|pair| (Block::relation(Relation::Equal), pair.to_vec())).collect()
        }
    }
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
