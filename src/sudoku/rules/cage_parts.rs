//! Variables for "this part of a cage has this digit", where houses cut large cages into parts.
//!
//! They add nothing in logic. But a solver can only learn clauses about the variables that it has.
//! With these, one clause covers every way to arrange the digits within a part.

use super::encoder::Encoder;
use super::houses::Kind;
use super::rule::Rule;
use crate::sat::{Fact, Sink};
use crate::sudoku::DigitSet;

/// The clauses repay their loading only if cages of this size cover most of the grid.
const LARGE_CAGE: usize = 5;

pub fn encode_cage_parts(list: &[Rule], encoder: &mut Encoder<impl Sink>) {
    let (houses, shape) = (encoder.houses, encoder.shape);
    let cages = Vec::from_iter(list.iter().filter_map(|rule| match rule {
        Rule::Cage { cells, total: Some(_) } if cells.len() <= shape.side() => Some(cells),
        _ => None,
    }));
    let covered: usize =
        cages.iter().map(|cage| cage.len()).filter(|&cells| cells >= LARGE_CAGE).sum();
    if shape.side() > 9 || !(3 * shape.cells() / 4..=shape.cells()).contains(&covered) {
        return;
    }
    encoder.sink.section(|| "a digit is in one part of each cage and house".into());
    for house in 0..houses.count() {
        // A cell in no cage is a part of its own.
        let cage_of = |cell: usize| {
            cages.iter().position(|cage| cage.contains(&cell)).unwrap_or(cages.len() + cell)
        };
        split(houses.cells(house).collect(), cage_of, true, encoder);
    }
    for cage in cages {
        for kind in [Kind::Row, Kind::Column, Kind::Box] {
            let house_of = |cell: usize| {
                houses.around(cell).find(|&house| houses.kind(house) == kind).unwrap_or(0)
            };
            split(cage.clone(), house_of, false, encoder);
        }
    }
}

/// Says that a digit which `cells`, that all differ, hold is in exactly one of their parts.
fn split(
    mut cells: Vec<usize>,
    part_of: impl Fn(usize) -> usize,
    is_house: bool,
    encoder: &mut Encoder<impl Sink>,
) {
    cells.sort_unstable();
    cells.dedup();
    let mut by_part = cells.clone();
    by_part.sort_by_key(|&cell| part_of(cell));
    let parts = Vec::from_iter(by_part.chunk_by(|&a, &b| part_of(a) == part_of(b)));
    if parts.len() == 1 || parts.len() == cells.len() {
        return;
    }
    for digit in DigitSet::up_to(encoder.shape.side()).iter() {
        let in_parts = Vec::from_iter(parts.iter().map(|part| encoder.any_holds(part, digit)));
        let in_whole = if is_house { Fact::Known(true) } else { encoder.any_holds(&cells, digit) };
        encoder.implies(in_whole, in_parts.iter().copied());
        for (number, &in_part) in in_parts.iter().enumerate() {
            encoder.implies(in_part, [in_whole]);
            in_parts[..number].iter().for_each(|&earlier| encoder.implies(in_part, [!earlier]));
        }
    }
}
