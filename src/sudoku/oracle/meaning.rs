//! What each rule means, stated a second time. This reads a rule's data, and calls none of its logic.
//!
//! No match on a [`Rule`] here has a wildcard, so a new rule does not compile until it has a meaning.

use crate::sudoku::rules::{Relation, Rule, Signs, Slope, Table, View};
use crate::sudoku::{BLANK, BoxSize, Digit, DigitSet, Shape};

/// Whether `digits`, which may have blanks, breaks no row, column or box and no rule of `list`.
pub fn obeys_all(shape: Shape, list: &[Rule], digits: &[Digit]) -> bool {
    for a in 0..digits.len() {
        for b in 0..a {
            if digits[a] != BLANK && digits[a] == digits[b] && must_differ(shape, list, a, b) {
                return false;
            }
        }
    }
    list.iter().all(|rule| allows(shape, list, rule, digits))
}

/// Whether cells `a` and `b` may never hold the same digit.
pub fn must_differ(shape: Shape, list: &[Rule], a: usize, b: usize) -> bool {
    if a == b {
        return false;
    }
    let area = shape.area();
    if a / area != b / area {
        return a % area == b % area && list.iter().any(|rule| pair_binds(rule, a % area));
    }
    let (row_a, column_a) = row_and_column(shape, a);
    let (row_b, column_b) = row_and_column(shape, b);
    row_a == row_b
        || column_a == column_b
        || (shape.boxes().is_some() && box_of(shape, a) == box_of(shape, b))
        || list.iter().any(|rule| keeps_apart(shape, rule, a, b))
}

/// Whether `rule` makes the two grids of a pair differ at `place`.
fn pair_binds(rule: &Rule, place: usize) -> bool {
    matches!(rule, Rule::Pair { exempt } if !exempt.contains(&place))
}

/// Both are counted from 0, within the cell's own grid.
fn row_and_column(shape: Shape, cell: usize) -> (usize, usize) {
    (cell / shape.side() % shape.side(), cell % shape.side())
}

/// The band and the stack of the cell's box.
fn box_of(shape: Shape, cell: usize) -> (usize, usize) {
    let (row, column) = row_and_column(shape, cell);
    (row / shape.boxes_or_whole_grid().rows, column / shape.boxes_or_whole_grid().columns)
}

/// Whether `rule` makes two cells of one grid differ.
fn keeps_apart(shape: Shape, rule: &Rule, a: usize, b: usize) -> bool {
    let last = shape.side() - 1;
    let BoxSize { rows, columns } = shape.boxes_or_whole_grid();
    let (row_a, column_a) = row_and_column(shape, a);
    let (row_b, column_b) = row_and_column(shape, b);
    match rule {
        Rule::Diagonal(Slope::Falling) => row_a == column_a && row_b == column_b,
        Rule::Diagonal(Slope::Rising) => row_a + column_a == last && row_b + column_b == last,
        Rule::Jigsaw(regions) => {
            regions.iter().any(|cells| cells.contains(&a) && cells.contains(&b))
        }
        Rule::ExtraRegion(cells)
        | Rule::Cage { cells, .. }
        | Rule::Renban(cells)
        | Rule::Lunchbox { cells, .. } => cells.contains(&a) && cells.contains(&b),
        Rule::AntiKnight => row_a.abs_diff(row_b) * column_a.abs_diff(column_b) == 2,
        Rule::AntiKing => row_a.abs_diff(row_b) <= 1 && column_a.abs_diff(column_b) <= 1,
        Rule::Disjoint => row_a % rows == row_b % rows && column_a % columns == column_b % columns,
        // The random variants are 4x4 or 6x6, which have one window. A 9x9 would have four.
        Rule::Windoku => {
            [row_a, row_b].iter().all(|row| (1..=rows).contains(row))
                && [column_a, column_b].iter().all(|column| (1..=columns).contains(column))
        }
        Rule::Pair { .. }
        | Rule::NonConsecutive
        | Rule::AllGiven(_)
        | Rule::PencilMarks { .. }
        | Rule::Parity { .. }
        | Rule::Sum { .. }
        | Rule::LittleKiller { .. }
        | Rule::Arrow { .. }
        | Rule::Thermometer(_)
        | Rule::Whisper { .. }
        | Rule::Palindrome(_)
        | Rule::Between(_)
        | Rule::RegionSum(_)
        | Rule::Sign { .. }
        | Rule::Quadruple { .. }
        | Rule::Sandwich { .. }
        | Rule::Clone(_)
        | Rule::Outside { .. }
        | Rule::Indexer { .. }
        | Rule::DoubleArrow(_)
        | Rule::Zipper(_)
        | Rule::Modular { .. }
        | Rule::Entropic(_)
        | Rule::Lockout { .. }
        | Rule::SlowThermometer(_)
        | Rule::Nabner(_)
        | Rule::WeightedSum { .. }
        | Rule::EqualSums(_)
        | Rule::SumLine { .. }
        | Rule::CountingCircles(_)
        | Rule::SameValues(_)
        | Rule::Contains { .. }
        | Rule::Table { .. }
        | Rule::Either(_) => false,
    }
}

/// The cells that a clue is drawn on, in order. `None` for a rule of the whole grid.
pub fn cells_of(rule: &Rule) -> Option<Vec<usize>> {
    match rule {
        Rule::Pair { .. }
        | Rule::Diagonal(_)
        | Rule::Jigsaw(_)
        | Rule::Windoku
        | Rule::Disjoint
        | Rule::AntiKnight
        | Rule::AntiKing
        | Rule::NonConsecutive
        | Rule::AllGiven(_) => None,
        Rule::PencilMarks { cell, .. } | Rule::Parity { cell, .. } | Rule::Indexer { cell, .. } => {
            Some(vec![*cell])
        }
        Rule::Sign { cells, .. } => Some(cells.to_vec()),
        Rule::Arrow { circle, shaft, .. } => Some(circle.iter().chain(shaft).copied().collect()),
        Rule::Clone(pairs) => Some(pairs.concat()),
        Rule::EqualSums(parts) | Rule::SameValues(parts) => Some(parts.concat()),
        // Each rule in a branch answers for its own cells.
        Rule::Either(_) => Some(Vec::new()),
        Rule::ExtraRegion(cells)
        | Rule::Cage { cells, .. }
        | Rule::Sum { cells, .. }
        | Rule::LittleKiller { cells, .. }
        | Rule::Thermometer(cells)
        | Rule::Whisper { cells, .. }
        | Rule::Renban(cells)
        | Rule::Palindrome(cells)
        | Rule::Between(cells)
        | Rule::RegionSum(cells)
        | Rule::Quadruple { cells, .. }
        | Rule::Sandwich { cells, .. }
        | Rule::Outside { cells, .. }
        | Rule::DoubleArrow(cells)
        | Rule::Zipper(cells)
        | Rule::Modular { cells, .. }
        | Rule::Entropic(cells)
        | Rule::Lockout { cells, .. }
        | Rule::SlowThermometer(cells)
        | Rule::Nabner(cells)
        | Rule::WeightedSum { cells, .. }
        | Rule::SumLine { cells, .. }
        | Rule::Lunchbox { cells, .. }
        | Rule::CountingCircles(cells)
        | Rule::Contains { cells, .. }
        | Rule::Table { cells, .. } => Some(cells.clone()),
    }
}

/// Whether `digits` might still obey what `rule`, which is one of `list`, says beyond "these differ".
pub fn allows(shape: Shape, list: &[Rule], rule: &Rule, digits: &[Digit]) -> bool {
    let side = shape.side() as u32;
    let held = held_by(&cells_of(rule).unwrap_or_default(), digits);
    // A clue is judged only once its cells are filled.
    if held.contains(&u32::from(BLANK)) {
        return true;
    }
    let last = held.len().saturating_sub(1);
    match rule {
        // These say only that some cells differ.
        Rule::Pair { .. }
        | Rule::Diagonal(_)
        | Rule::Jigsaw(_)
        | Rule::Windoku
        | Rule::Disjoint
        | Rule::AntiKnight
        | Rule::AntiKing
        | Rule::ExtraRegion(_)
        | Rule::Cage { total: None, .. } => true,
        Rule::NonConsecutive => neighbours_avoid(shape, &[Relation::Difference(1)], &[], digits),
        Rule::AllGiven(signs) => no_sign_is_missing(shape, list, *signs, digits),
        Rule::PencilMarks { digits: marks, .. } => has(*marks, held[0]),
        Rule::Parity { is_odd, .. } => (held[0] % 2 == 1) == *is_odd,
        Rule::Cage { total: Some(total), .. }
        | Rule::Sum { total, .. }
        | Rule::LittleKiller { total, .. } => sum(&held) == *total,
        Rule::Arrow { circle, .. } => {
            let (in_circle, on_shaft) = held.split_at(circle.len());
            in_circle.iter().fold(0, |number, digit| number * 10 + digit) == sum(on_shaft)
        }
        Rule::Thermometer(_) => held.is_sorted_by(|a, b| a < b),
        Rule::SlowThermometer(_) => held.is_sorted(),
        Rule::Whisper { gap, .. } => pairs_fit(&held, 1, |a, b| a.abs_diff(b) >= u32::from(*gap)),
        Rule::Renban(_) => (lowest(&held)..=highest(&held)).all(|digit| held.contains(&digit)),
        Rule::Palindrome(_) => held.iter().eq(held.iter().rev()),
        Rule::Between(_) => {
            let ends = [held[0], held[last]];
            held[1..last].iter().all(|&digit| lowest(&ends) < digit && digit < highest(&ends))
        }
        Rule::Lockout { gap, .. } => {
            let ends = [held[0], held[last]];
            let is_outside = |&digit: &u32| digit < lowest(&ends) || digit > highest(&ends);
            ends[0].abs_diff(ends[1]) >= *gap && held[1..last].iter().all(is_outside)
        }
        Rule::RegionSum(cells) => {
            let stretches = cells.chunk_by(|&a, &b| box_of(shape, a) == box_of(shape, b));
            all_equal(stretches.map(|stretch| sum(&held_by(stretch, digits))))
        }
        Rule::Sign { relation, .. } => related(*relation, held[0], held[1]),
        Rule::Quadruple { digits: listed, .. }
        | Rule::Contains { digits: listed, is_exact: false, .. } => {
            listed.iter().all(|&digit| count(&held, digit.into()) >= count(listed, digit))
        }
        Rule::Contains { digits: listed, is_exact: true, .. } => {
            listed.iter().all(|&digit| count(&held, digit.into()) == count(listed, digit))
        }
        Rule::Sandwich { total, .. } => {
            let filling = held.split(|&digit| digit == 1 || digit == side).nth(1);
            filling.is_some_and(|filling| sum(filling) == *total)
        }
        Rule::Clone(pairs) => pairs.iter().all(|&[a, b]| digits[a] == digits[b]),
        Rule::Outside { view, clue, .. } => seen(*view, &held) == *clue,
        Rule::Indexer { cell, along_row } => {
            let (row, column) = row_and_column(shape, *cell);
            let index = held[0] as usize - 1;
            if *along_row {
                [BLANK, column as Digit + 1].contains(&digits[row * shape.side() + index])
            } else {
                [BLANK, row as Digit + 1].contains(&digits[index * shape.side() + column])
            }
        }
        Rule::DoubleArrow(_) => held[0] + held[last] == sum(&held[1..last]),
        Rule::Zipper(_) => {
            let total = if held.len() % 2 == 1 { held[last / 2] } else { held[0] + held[last] };
            (0..held.len() / 2).all(|i| held[i] + held[last - i] == total)
        }
        Rule::Modular { modulus, .. } => {
            let modulus = u32::from(*modulus);
            pairs_fit(&held, modulus as usize - 1, |a, b| a % modulus != b % modulus)
        }
        Rule::Entropic(_) => pairs_fit(&held, 2, |a, b| 3 * (a - 1) / side != 3 * (b - 1) / side),
        Rule::Nabner(_) => pairs_fit(&held, last, |a, b| a.abs_diff(b) >= 2),
        Rule::WeightedSum { weights, total, .. } => {
            let terms = weights.iter().zip(&held).map(|(weight, &digit)| weight * i64::from(digit));
            terms.sum::<i64>() == *total
        }
        Rule::EqualSums(parts) => all_equal(parts.iter().map(|part| sum(&held_by(part, digits)))),
        Rule::SameValues(parts) => (1..=side)
            .all(|digit| all_equal(parts.iter().map(|part| count(&held_by(part, digits), digit)))),
        Rule::SumLine { total, is_loop: false, .. } => cuts_into_runs(&held, *total),
        Rule::SumLine { total, is_loop: true, .. } => (0..held.len())
            .any(|start| cuts_into_runs(&[&held[start..], &held[..start]].concat(), *total)),
        Rule::Lunchbox { total, .. } => {
            let low = (0..=last).min_by_key(|&i| held[i]).unwrap();
            let high = (0..=last).max_by_key(|&i| held[i]).unwrap();
            (low.min(high) + 1..low.max(high)).map(|i| held[i]).sum::<u32>() == *total
        }
        Rule::CountingCircles(_) => held.iter().all(|&digit| count(&held, digit) == digit as usize),
        Rule::Table { table, all_pairs, .. } => {
            let reach = if *all_pairs { last } else { 1 };
            pairs_fit(&held, reach, |a, b| is_listed(table, a, b))
        }
        Rule::Either(branches) => {
            digits.contains(&BLANK)
                || branches.iter().any(|branch| obeys_all(shape, branch, digits))
        }
    }
}

/// Whether all neighbours that are related as `signs` say have a sign between them in `list`.
fn no_sign_is_missing(shape: Shape, list: &[Rule], signs: Signs, digits: &[Digit]) -> bool {
    let mut dots = Vec::new();
    let mut letters = Vec::new();
    let mut ratios = Vec::new();
    for rule in list {
        let Rule::Sign { cells, relation } = *rule else { continue };
        match relation {
            Relation::Difference(_) => dots.push(cells),
            Relation::Ratio(_) => {
                dots.push(cells);
                ratios.push(relation);
            }
            Relation::Total(_) => letters.push(cells),
            Relation::Equal | Relation::Greater | Relation::Apart(_) => {}
        }
    }
    if ratios.is_empty() {
        ratios.push(Relation::Ratio(2));
    }
    match signs {
        Signs::WhiteDots => neighbours_avoid(shape, &[Relation::Difference(1)], &dots, digits),
        Signs::BlackDots => neighbours_avoid(shape, &ratios, &dots, digits),
        Signs::XAndV => {
            neighbours_avoid(shape, &[Relation::Total(5), Relation::Total(10)], &letters, digits)
        }
    }
}

/// Whether no filled neighbours, but for the `exempt` ones, have a `forbidden` relation.
fn neighbours_avoid(
    shape: Shape,
    forbidden: &[Relation],
    exempt: &[[usize; 2]],
    digits: &[Digit],
) -> bool {
    let side = shape.side();
    for a in 0..digits.len() {
        let (row, column) = row_and_column(shape, a);
        for (b, exists) in [(a + 1, column + 1 < side), (a + side, row + 1 < side)] {
            if !exists || digits[a] == BLANK || digits[b] == BLANK {
                continue;
            }
            let is_exempt = exempt.contains(&[a, b]) || exempt.contains(&[b, a]);
            let holds =
                |&relation: &Relation| related(relation, digits[a].into(), digits[b].into());
            if !is_exempt && forbidden.iter().any(holds) {
                return false;
            }
        }
    }
    true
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

/// The clue that belongs outside a line which holds these digits.
fn seen(view: View, held: &[u32]) -> u32 {
    let first = held[0] as usize;
    match view {
        View::Skyscraper => {
            let is_visible = |&i: &usize| held[..i].iter().all(|&earlier| earlier < held[i]);
            (0..held.len()).filter(is_visible).count() as u32
        }
        View::XSum => sum(&held[..first]),
        View::NumberedRoom => held[first - 1],
    }
}

/// Whether the running sum stops at every multiple of `total`, and ends on one.
fn cuts_into_runs(held: &[u32], total: u32) -> bool {
    let cuts = (1..=held.len()).filter(|&end| sum(&held[..end]).is_multiple_of(total)).count();
    cuts as u32 * total == sum(held)
}

/// Whether each digit `fits` with each of the `reach` after it.
fn pairs_fit(held: &[u32], reach: usize, fits: impl Fn(u32, u32) -> bool) -> bool {
    (0..held.len()).all(|j| (j.saturating_sub(reach)..j).all(|i| fits(held[i], held[j])))
}

fn is_listed(table: &Table, first: u32, second: u32) -> bool {
    has(table.rows()[first as usize - 1], second)
}

fn has(DigitSet(bits): DigitSet, digit: u32) -> bool {
    bits & (1 << (digit - 1)) != 0
}

fn held_by(cells: &[usize], digits: &[Digit]) -> Vec<u32> {
    cells.iter().map(|&cell| digits[cell].into()).collect()
}

fn sum(held: &[u32]) -> u32 {
    held.iter().sum()
}

fn lowest(held: &[u32]) -> u32 {
    *held.iter().min().unwrap()
}

fn highest(held: &[u32]) -> u32 {
    *held.iter().max().unwrap()
}

fn count<T: Copy + PartialEq>(items: &[T], wanted: T) -> usize {
    items.iter().filter(|&&item| item == wanted).count()
}

fn all_equal<T: PartialEq>(mut items: impl Iterator<Item = T>) -> bool {
    let Some(first) = items.next() else { return true };
    items.all(|item| item == first)
}
