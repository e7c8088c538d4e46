//! Works out a puzzle's alphabet from all its marks, and turns the marks into digits.

use super::mark::Mark;
use super::row::Row;
use crate::input::{Fault, quoted};
use crate::sudoku::symbols::Alphabet;
use crate::sudoku::{BLANK, Digit, Symbols};

/// The digits of `rows`, which hold whole grids of `side` between them.
pub fn digits(rows: &[Row], side: usize, packed: bool) -> Result<(Vec<Digit>, Symbols), Fault> {
    let mut marks: Vec<Mark> = rows.iter().flat_map(|row| row.marks.iter().copied()).collect();
    settle_crosses(&mut marks, side);
    let symbols = detect(&marks, side, packed);
    let mut digits = Vec::with_capacity(marks.len());
    for row in rows {
        if let Some(word) = &row.bad_word {
            return Err(row.fault(format!("'{word}' is neither a symbol nor a blank")));
        }
        for (place, &mark) in (1..).zip(&marks[digits.len()..][..row.width()]) {
            let digit = digit(mark, symbols.alphabet).filter(|&digit| digit <= side);
            let fault = || row.fault(format!("cell {place}: {}", misfit(mark, side, symbols)));
            digits.push(digit.ok_or_else(fault)? as Digit);
        }
    }
    Ok((digits, symbols))
}

/// `x` is a letter only if the grid is written in letters, and has enough of them to come to it.
fn settle_crosses(marks: &mut [Mark], side: usize) {
    let has = |test: fn(&Mark) -> bool| marks.iter().any(test);
    let has_digits = has(|mark| matches!(mark, Mark::Number(1..)));
    let is_letter =
        has(|mark| matches!(mark, Mark::Letter(_))) && side >= if has_digits { 33 } else { 24 };
    for mark in marks {
        if let Mark::Cross(letter) = *mark {
            *mark = if is_letter { Mark::Letter(letter) } else { Mark::Blank };
        }
    }
}

fn detect(marks: &[Mark], side: usize, packed: bool) -> Symbols {
    let count = |test: fn(Mark) -> bool| marks.iter().filter(|&&mark| test(mark)).count();
    let letters = count(|mark| matches!(mark, Mark::Letter(_)));
    let small_numbers = count(|mark| matches!(mark, Mark::Number(1..=9)));
    let large_numbers = count(|mark| matches!(mark, Mark::Number(10..)));
    let has_other_blank = count(|mark| matches!(mark, Mark::Empty | Mark::Dash | Mark::Blank)) > 0;

    // 0 can be a symbol only if the last symbol is missing, and no row has two of it.
    let zeros = |row: &[Mark]| row.iter().filter(|&&mark| mark == Mark::Number(0)).count();
    let zero_is_symbol = |from_one: Alphabet| {
        let all = zeros(marks);
        (all > 0 && (has_other_blank || all * side == marks.len()))
            && (marks.chunks(side).all(|row| zeros(row) <= 1)
                || (has_other_blank && letters > 0 && all <= side))
            && marks.iter().all(|&mark| digit(mark, from_one) != Some(side))
    };
    let has_only_letters = letters > 0 && small_numbers + large_numbers == 0;
    let is_hexadecimal = || side == 16 && has_other_blank && zero_is_symbol(Alphabet::Letters);
    let alphabet = if has_only_letters && side <= 26 && !is_hexadecimal() {
        Alphabet::Letters
    } else if (10..=36).contains(&side) && large_numbers == 0 && (letters > 0 || packed) {
        let from_one = Alphabet::DigitsThenLetters;
        if zero_is_symbol(from_one) || side == 36 { Alphabet::Hexadecimal } else { from_one }
    } else if side > 9 && zero_is_symbol(Alphabet::Numbers) && has_other_blank {
        Alphabet::NumbersFromZero
    } else {
        Alphabet::Numbers
    };
    let lower_case = count(|mark| matches!(mark, Mark::Letter(b'a'..=b'z'))) * 2 > letters;
    Symbols { alphabet, lower_case }
}

/// The rank of `mark` in `alphabet`, if it is in it at all.
fn digit(mark: Mark, alphabet: Alphabet) -> Option<usize> {
    let value = mark.least_side();
    match (mark, alphabet) {
        (Mark::Foreign(_), _) => None,
        (Mark::Empty | Mark::Dash | Mark::Blank | Mark::Cross(_), _) => Some(usize::from(BLANK)),
        (Mark::Number(_), Alphabet::NumbersFromZero | Alphabet::Hexadecimal) => Some(value + 1),
        (Mark::Number(_), _) | (Mark::Letter(_), Alphabet::Letters) => Some(value),
        (Mark::Letter(_), Alphabet::DigitsThenLetters) => Some(value + 9),
        (Mark::Letter(_), Alphabet::Hexadecimal) => Some(value + 10),
        (Mark::Letter(_), Alphabet::Numbers | Alphabet::NumbersFromZero) => None,
    }
}

fn misfit(mark: Mark, side: usize, symbols: Symbols) -> String {
    let shown = match mark {
        Mark::Number(number) => number.to_string(),
        Mark::Letter(letter) => quoted(letter.into()),
        Mark::Foreign(c) => quoted(c),
        Mark::Empty | Mark::Dash | Mark::Blank | Mark::Cross(_) => "a blank".into(),
    };
    let (first, last) = (symbols.name(1), symbols.name(side as Digit));
    format!("{shown} is not a symbol of this {side}x{side} grid ({first} to {last}), nor a blank")
}
