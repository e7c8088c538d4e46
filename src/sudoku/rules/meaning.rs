//! Each rule in one sentence, as a printed page states it beside a sample of its mark.

use super::relation::{Binary, Relation, Table};
use super::rule::{Rule, Signs, View};
use crate::sudoku::{Digit, DigitSet, Shape, Symbols};

impl Rule {
    /// Two rules that share a sentence share a mark, and differ only in what the grid shows.
    pub fn meaning(&self, shape: Shape, symbols: Symbols) -> String {
        let highest = symbols.name(shape.side() as Digit);
        let sentence = match self {
            Self::Pair { exempt } if exempt.is_empty() => {
                "the two grids are each a Sudoku, and differ in every cell"
            }
            Self::Pair { .. } => {
                "the two grids are each a Sudoku, and differ in every cell that is not given in both"
            }
            Self::Diagonal(_) => "this shaded diagonal holds every digit once",
            Self::Jigsaw(_) => {
                "each region with a thick border holds every digit once, as each row and column does"
            }
            Self::Windoku => "each shaded square holds every digit once",
            Self::Disjoint => "cells at the same place in their boxes hold different digits",
            Self::AntiKnight => "cells a knight's move apart hold different digits",
            Self::AntiKing => "cells that touch, even at a corner, hold different digits",
            Self::NonConsecutive => "cells that share an edge never differ by exactly 1",
            Self::AllGiven(Signs::WhiteDots) => {
                "neighbours with no dot between them never differ by exactly 1"
            }
            Self::AllGiven(Signs::BlackDots) => {
                "of two neighbours with no dot between them, neither is twice the other, unless the black dots here stand for another ratio"
            }
            Self::AllGiven(Signs::XAndV) => {
                "neighbours with no X or V between them never add up to 5 or 10"
            }
            Self::PencilMarks { .. } => "the cell holds one of its small digits",
            Self::Parity { is_odd: true, .. } => "a grey disc holds an odd digit",
            Self::Parity { .. } => "a grey square holds an even digit",
            Self::ExtraRegion(_) => "no digit repeats in a shaded region",
            Self::Cage { total: Some(_), .. } => {
                "the digits in a dashed cage all differ, and add up to the number in its corner"
            }
            Self::Cage { .. } => "the digits in a dashed cage with no number all differ",
            Self::Sum { .. } => {
                "the digits in a dotted cage add up to the number in its corner, and may repeat"
            }
            Self::LittleKiller { .. } => {
                "the diagonal that the arrow points along adds up to its number, and digits may repeat"
            }
            Self::Arrow { circle, .. } if circle.len() > 1 => {
                "the digits along the arrow add up to the number that is written across its pill"
            }
            Self::Arrow { .. } => "the digits along the arrow add up to the digit in its circle",
            Self::Thermometer(_) => "the digits rise from the bulb",
            Self::SlowThermometer(_) => "the digits rise or stay the same from the hollow bulb",
            Self::Whisper { gap, .. } => &format!(
                "each digit on a line marked W{gap} differs from the next by {gap} or more"
            ),
            Self::Renban(_) => "a line marked R holds a run of consecutive digits, in any order",
            Self::Palindrome(_) => "a line marked P reads the same from both ends",
            Self::Between(_) => {
                "the digits on a line marked B lie strictly between those in its two circles"
            }
            Self::RegionSum(_) => {
                "the thick borders cut a line marked S into stretches that all have the same sum"
            }
            Self::DoubleArrow(_) => {
                "the digits on a line marked D add up to the same as those in its two circles"
            }
            Self::Zipper(_) => {
                "on a line marked Z, each two cells equally far from the ends have the same sum, which is the middle digit if there is one"
            }
            Self::Modular { modulus, .. } => &format!(
                "any {modulus} cells in a row on a line marked M{modulus} leave different remainders when divided by {modulus}"
            ),
            Self::Entropic(_) => {
                "any three cells in a row on a line marked E hold a low, a middle and a high digit, by thirds"
            }
            Self::Lockout { gap, .. } => &format!(
                "the diamonds of a line marked L{gap} differ by {gap} or more, and each digit between them on the line is above both or below both"
            ),
            Self::Nabner(_) => "any two digits on a line marked N differ by 2 or more",
            Self::SumLine { .. } => {
                "the line can be cut into stretches that each add up to its number"
            }
            Self::Sign { relation, .. } => &sign_meaning(*relation),
            Self::Quadruple { .. } => {
                "each digit in the small circle stands in a cell around it, and twice if it is listed twice"
            }
            Self::Sandwich { .. } => &format!(
                "in this row or column, the digits that stand between the {} and the {highest} add up to the bare number",
                symbols.name(1)
            ),
            Self::Outside { view: View::Skyscraper, .. } => {
                "seen from the square, so many digits are higher than all before them"
            }
            Self::Outside { view: View::XSum, .. } => {
                "if the digit next to the circle is X, the first X digits from there add up to its number"
            }
            Self::Outside { view: View::NumberedRoom, .. } => {
                "if the digit next to the diamond is X, cell number X from there holds its number"
            }
            Self::Indexer { along_row: true, .. } => {
                "if a cell marked Ic holds X, then column X of its row holds the number of this cell's column"
            }
            Self::Indexer { .. } => {
                "if a cell marked Ir holds X, then row X of its column holds the number of this cell's row"
            }
            Self::Clone(_) => "two cells with the same tag, such as =A, hold the same digit",
            Self::WeightedSum { .. } => {
                "the digits in the dotted cage, each times its small factor, add up to the number in its corner"
            }
            Self::EqualSums(_) => {
                "the cells tagged +A1 have the same sum as those tagged +A2, and so on for each letter"
            }
            Self::SameValues(_) => {
                "the cells tagged ~A1 hold the same digits, in any order, as those tagged ~A2, and so on for each letter"
            }
            Self::Lunchbox { .. } => {
                "the digits in the shaded box all differ, and those that stand between its lowest and its highest add up to its number"
            }
            Self::CountingCircles(_) => {
                "a digit in a circle says how many of the circles with the same letter hold that digit"
            }
            Self::Contains { is_exact: true, .. } => {
                "each digit in the brackets stands in the cage exactly as often as it is listed"
            }
            Self::Contains { .. } => {
                "each digit in the brackets stands in the cage at least as often as it is listed"
            }
            Self::Table { table, all_pairs, .. } => {
                &table_meaning(table, *all_pairs, shape, symbols)
            }
            Self::Either(_) => {
                "you need obey only the clues tagged 1a, or only those tagged 1b, and so on for each number"
            }
        };
        format!("{sentence}.")
    }
}

fn sign_meaning(relation: Relation) -> String {
    match relation {
        Relation::Greater => "the sign points at the smaller digit".into(),
        Relation::Equal => "the two digits are the same".into(),
        Relation::Difference(gap) => format!("the two digits differ by {gap}"),
        Relation::Apart(gap) => format!("the two digits differ by {gap} or more"),
        Relation::Ratio(times) => format!("one of the two digits is {times} times the other"),
        Relation::Total(total) => format!("the two digits add up to {total}"),
    }
}

fn table_meaning(table: &Table, all_pairs: bool, shape: Shape, symbols: Symbols) -> String {
    let digits = DigitSet::up_to(shape.side());
    let mut rows = Vec::new();
    for first in digits.iter() {
        let allowed = digits.iter().filter(|&second| table.holds(first, second));
        let names: Vec<String> = allowed.map(|digit| symbols.name(digit)).collect();
        let names = if names.is_empty() { "none".into() } else { names.join(" ") };
        rows.push(format!("after {}: {names}", symbols.name(first)));
    }
    let which = if all_pairs { "every later digit" } else { "the next digit" };
    let rows = rows.join("; ");
    format!("going along the line toward its arrowhead, {which} is one of these ({rows})")
}
