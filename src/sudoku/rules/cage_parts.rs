//! Variables for "this part of a cage has this digit". A *cage* is a group of different digits with
//! a given total, and *houses* (rows, columns, boxes and the like) cut a large cage into parts.
//!
//! These variables add nothing in logic. But a solver can only learn clauses about the variables
//! that it has. With these, one clause covers every way to arrange the digits within a part.

use super::encoder::Encoder;
use super::houses::{Houses, Kind};
use super::rule::Rule;
use crate::sat::{Fact, Sink};
use crate::sudoku::DigitSet;

/// The clauses repay their loading only if cages of this size cover most of the grid.
const LARGE_CAGE: usize = 5;

pub fn encode_cage_parts(list: &[Rule], encoder: &mut Encoder<impl Sink>) {
    let houses = encoder.houses;
    let shape = encoder.shape;
    let mut cages: Vec<&[usize]> = Vec::new();
    for rule in list {
        if let Rule::Cage { cells, total: Some(_) } = rule
            && cells.len() <= shape.side()
        {
            cages.push(cells);
        }
    }
    let covered: usize =
        cages.iter().map(|cage| cage.len()).filter(|&cells| cells >= LARGE_CAGE).sum();
    if shape.side() > 9 || covered < 3 * shape.cells() / 4 || covered > shape.cells() {
        return;
    }
    encoder.sink.section(|| "a digit is in one part of each cage and house".into());
    for house in 0..houses.count() {
        encode_parts(
            houses.cells(house).collect(),
            Whole::House,
            |cell| cage_of(cell, &cages),
            encoder,
        );
    }
    for cage in cages {
        for kind in [Kind::Row, Kind::Column, Kind::Box] {
            encode_parts(cage.to_vec(), Whole::Cage, |cell| house_of(cell, kind, houses), encoder);
        }
    }
}

/// What is cut into parts. A house has every digit, and a cage only some.
#[derive(Clone, Copy)]
enum Whole {
    House,
    Cage,
}

/// The number of the cell's cage. A cell in no cage gets a number of its own.
fn cage_of(cell: usize, cages: &[&[usize]]) -> usize {
    cages.iter().position(|cage| cage.contains(&cell)).unwrap_or(cages.len() + cell)
}

/// The cell's house of this kind. In a grid with no such houses, all cells get the same number.
fn house_of(cell: usize, kind: Kind, houses: &Houses) -> usize {
    houses.around(cell).find(|&house| houses.kind(house) == kind).unwrap_or(0)
}

/// Requires each digit that `cells` hold to be in exactly one of their parts. The cells all differ.
fn encode_parts(
    mut cells: Vec<usize>,
    whole: Whole,
    part_of: impl Fn(usize) -> usize,
    encoder: &mut Encoder<impl Sink>,
) {
    cells.sort_unstable();
    cells.dedup();
    let mut by_part = cells.clone();
    by_part.sort_by_key(|&cell| part_of(cell));
    let parts: Vec<&[usize]> = by_part.chunk_by(|&a, &b| part_of(a) == part_of(b)).collect();
    if parts.len() == 1 || parts.len() == cells.len() {
        return;
    }
    for digit in DigitSet::up_to(encoder.shape.side()).iter() {
        let in_parts: Vec<Fact> = parts.iter().map(|part| encoder.any_holds(part, digit)).collect();
        let in_whole = match whole {
            Whole::House => Fact::Known(true),
            Whole::Cage => encoder.any_holds(&cells, digit),
        };
        encoder.implies(in_whole, in_parts.iter().copied());
        for (number, &in_part) in in_parts.iter().enumerate() {
            encoder.implies(in_part, [in_whole]);
            for &in_earlier_part in &in_parts[..number] {
                encoder.implies(in_part, [!in_earlier_part]);
            }
        }
    }
}
