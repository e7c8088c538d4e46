//! The three encodings of Sudoku that courses teach, after Lynce and Ouaknine, and Kwon and Jain.
//!
//! There is a variable for each cell and digit: "this cell holds this digit". A *house* is a row,
//! a column or a box. The three have the same models. They differ in how much a solver has to find
//! out for itself, and `docs/tutorial.md` compares them.

use super::variables::Variables;
use crate::sat::{AtMostOne, Lit, Sink, Stop};
use crate::sudoku::rules::Houses;
use crate::sudoku::{Digit, Shape};

/// Each encoding has the clauses of the one before, and some more that follow from them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Encoding {
    /// Each cell has some digit, and no house has one twice.
    Minimal,
    /// The minimal encoding, and no cell has two digits.
    Efficient,
    /// The efficient encoding, and each house has every digit.
    Extended,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Textbook {
    pub encoding: Encoding,
    pub at_most_one: AtMostOne,
}

impl Textbook {
    pub fn encode(
        self,
        shape: Shape,
        houses: &Houses,
        variables: &Variables,
        sink: &mut impl Sink,
    ) -> Result<(), Stop> {
        let digits = 1..=shape.side() as Digit;

        sink.section(|| "each cell has some digit".into());
        for cell in 0..shape.cells() {
            sink.add(&digits_of(cell, variables));
        }

        for house in 0..houses.count() {
            sink.section(|| format!("{} has no digit twice", houses.name(house)));
            for digit in digits.clone() {
                self.at_most_one.encode(sink, &places_of(digit, house, houses, variables));
            }
            sink.check_room(0)?;
        }

        if self.encoding >= Encoding::Efficient {
            sink.section(|| "no cell has two digits".into());
            for cell in 0..shape.cells() {
                self.at_most_one.encode(sink, &digits_of(cell, variables));
                sink.check_room(0)?;
            }
        }

        if self.encoding >= Encoding::Extended {
            for house in 0..houses.count() {
                sink.section(|| format!("{} has every digit", houses.name(house)));
                for digit in digits.clone() {
                    sink.add(&places_of(digit, house, houses, variables));
                }
            }
        }
        Ok(())
    }
}

/// The variables of one cell.
fn digits_of(cell: usize, variables: &Variables) -> Vec<Lit> {
    variables.choices(cell).iter().map(|&(_, lit)| lit).collect()
}

/// The variables of one digit in one house.
fn places_of(digit: Digit, house: usize, houses: &Houses, variables: &Variables) -> Vec<Lit> {
    houses.cells(house).filter_map(|cell| variables.lit(cell, digit)).collect()
}
