//! Works out a puzzle's alphabet from all its marks, and turns the marks into digits.

use super::{Row, Style};
use crate::sudoku::read::{Alphabet, BLANK, Digit, Fault, Symbols, is_square, quoted};

/// The digits of `rows`, and the symbols that they are written in. Together the rows hold whole
/// grids of this `side`.
pub fn digits(rows: &[Row], side: usize, style: Style) -> Result<(Vec<Digit>, Symbols), Fault> {
    let mut marks: Vec<CellMark> = rows.iter().flat_map(|row| row.marks.iter().copied()).collect();
    settle_crosses(&mut marks, side);
    let symbols = detect(&marks, side, style);
    let mut digits = Vec::with_capacity(marks.len());
    for row in rows {
        if let Some(word) = &row.bad_word {
            return Err(row.fault(format!("'{word}' is neither a symbol nor a blank")));
        }
        let row_marks = &marks[digits.len()..][..row.width()];
        for (place, &mark) in (1..).zip(row_marks) {
            match digit(mark, symbols.alphabet) {
                Some(digit) if digit <= side => digits.push(digit as Digit),
                _ => {
                    return Err(row.fault(format!("cell {place}: {}", misfit(mark, side, symbols))));
                }
            }
        }
    }
    Ok((digits, symbols))
}

/// Makes each `x` a letter or a blank. It is a letter only if the grid is written in letters, and
/// is large enough for its alphabet to reach X.
fn settle_crosses(marks: &mut [CellMark], side: usize) {
    let has_digits = marks.iter().any(|mark| matches!(mark, CellMark::Number(1..)));
    let has_letters = marks.iter().any(|mark| matches!(mark, CellMark::Letter(_)));
    // X is the 24th letter, and the 33rd symbol if 1 to 9 come first.
    let rank_of_x = if has_digits { 33 } else { 24 };
    let is_letter = has_letters && side >= rank_of_x;
    for mark in marks {
        if let CellMark::Cross(letter) = *mark {
            *mark = if is_letter { CellMark::Letter(letter) } else { CellMark::Blank };
        }
    }
}

/// The symbols that `marks` are written in.
fn detect(marks: &[CellMark], side: usize, style: Style) -> Symbols {
    let is_packed = style == Style::Packed;
    let letters = count_letters(marks);
    let has_large_numbers = marks.iter().any(|mark| matches!(mark, CellMark::Number(10..)));
    let has_digits = marks.iter().any(|mark| matches!(mark, CellMark::Number(1..)));
    let has_only_letters = letters > 0 && !has_digits;

    let alphabet = if has_only_letters && side <= 26 && !is_sparse_hexadecimal(marks, side) {
        // `A . C D`
        Alphabet::Letters
    } else if (10..=36).contains(&side) && !has_large_numbers && (letters > 0 || is_packed) {
        // `0.9AF` if the symbols start at 0, and `1.9AG` if they start at 1.
        if zero_is_symbol(marks, side, Alphabet::DigitsThenLetters) || side == 36 {
            Alphabet::Hexadecimal
        } else {
            Alphabet::DigitsThenLetters
        }
    } else if side > 9
        && zero_is_symbol(marks, side, Alphabet::Numbers)
        && has_blank_other_than_zero(marks)
    {
        // `0 . 9 15`
        Alphabet::NumbersFromZero
    } else {
        Alphabet::Numbers
    };
    let small_letters =
        marks.iter().filter(|mark| matches!(mark, CellMark::Letter(b'a'..=b'z'))).count();
    Symbols { alphabet, lower_case: small_letters * 2 > letters }
}

/// A 16x16 grid in 0 to F whose givens happen to have none of 1 to 9, as in `0..A.F`.
fn is_sparse_hexadecimal(marks: &[CellMark], side: usize) -> bool {
    side == 16 && has_blank_other_than_zero(marks) && zero_is_symbol(marks, side, Alphabet::Letters)
}

/// Whether 0 is the first symbol, and not a blank. `from_one` is the alphabet that the grid would
/// have if 0 were a blank.
fn zero_is_symbol(marks: &[CellMark], side: usize, from_one: Alphabet) -> bool {
    let zeros = count_zeros(marks);
    let has_other_blank = has_blank_other_than_zero(marks);
    // A full grid has each symbol once for each row.
    let may_be_full = zeros * side == marks.len();
    if zeros == 0 || !(has_other_blank || may_be_full) {
        return false;
    }
    let is_never_repeated = marks.chunks(side).all(|row| count_zeros(row) <= 1);
    // In `0.A0.F`, the second 0 is more likely a clash than a second kind of blank.
    let may_be_a_clash = has_other_blank && count_letters(marks) > 0 && zeros <= side;
    // A 16x16 grid that has `G` or `16` has no room for 0.
    let has_last_symbol = marks.iter().any(|&mark| digit(mark, from_one) == Some(side));
    (is_never_repeated || may_be_a_clash) && !has_last_symbol
}

pub fn count_zeros(marks: &[CellMark]) -> usize {
    marks.iter().filter(|&&mark| mark == CellMark::Number(0)).count()
}

pub fn count_letters(marks: &[CellMark]) -> usize {
    marks.iter().filter(|mark| matches!(mark, CellMark::Letter(_))).count()
}

fn has_blank_other_than_zero(marks: &[CellMark]) -> bool {
    marks.iter().any(|mark| matches!(mark, CellMark::Empty | CellMark::Dash | CellMark::Blank))
}

/// The rank of `mark` in `alphabet`, if it is in it at all.
fn digit(mark: CellMark, alphabet: Alphabet) -> Option<usize> {
    let value = mark.least_side();
    match (mark, alphabet) {
        (CellMark::Foreign(_), _) => None,
        (CellMark::Empty | CellMark::Dash | CellMark::Blank | CellMark::Cross(_), _) => {
            Some(usize::from(BLANK))
        }
        (CellMark::Number(_), Alphabet::NumbersFromZero | Alphabet::Hexadecimal) => Some(value + 1),
        (CellMark::Number(_), _) | (CellMark::Letter(_), Alphabet::Letters) => Some(value),
        (CellMark::Letter(_), Alphabet::DigitsThenLetters) => Some(value + 9),
        (CellMark::Letter(_), Alphabet::Hexadecimal) => Some(value + 10),
        (CellMark::Letter(_), Alphabet::Numbers | Alphabet::NumbersFromZero) => None,
    }
}

/// Says that `mark` is not among `symbols`.
fn misfit(mark: CellMark, side: usize, symbols: Symbols) -> String {
    let shown = match mark {
        CellMark::Number(number) => number.to_string(),
        CellMark::Letter(letter) => quoted(letter.into()),
        CellMark::Foreign(c) => quoted(c),
        CellMark::Empty | CellMark::Dash | CellMark::Blank | CellMark::Cross(_) => "a blank".into(),
    };
    let first = symbols.name(1);
    let last = symbols.name(side as Digit);
    format!("{shown} is not a symbol of this {side}x{side} grid ({first} to {last}), nor a blank")
}

/// One cell as a file writes it, before the alphabet is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum CellMark {
    /// Nothing between two separators.
    Empty,
    /// A dash or a plus: a blank, unless it is part of a divider.
    Dash,
    /// A sign such as `.`, `_` or `null`, which is always a blank.
    Blank,
    /// `x` or `X`: a blank, unless the alphabet is long enough to have it.
    Cross(u8),
    /// 0 is a blank, or the first symbol of an alphabet.
    Number(u32),
    /// An ASCII letter, in the case that it is written in.
    Letter(u8),
    /// A character such as `@`, which is in no alphabet and is no blank.
    Foreign(char),
}

/// HoDoKu writes `+` before a digit that the player has placed, as in `1.+34`. Elsewhere it is a blank.
fn plus_marks_placed_digits(text: &str) -> bool {
    let is_before_digit = |after: &str| after.starts_with(|c| ('1'..='9').contains(&c));
    if !text.contains('+') || !text.split('+').skip(1).all(is_before_digit) {
        return false;
    }
    let has_other_blank = text.contains(['.', '0']);
    let cells = text.chars().count();
    let is_whole_only_without = is_square(cells - text.matches('+').count()) && !is_square(cells);
    has_other_blank || is_whole_only_without
}

/// Spreadsheets, pandas and NumPy write 5 as `5.0` or `5.000e+00`.
fn is_like_a_float(word: &str) -> bool {
    if !word.starts_with(|c: char| c.is_ascii_digit() || c == '-') {
        return false;
    }
    word.contains("+0")
        || word.split_once('.').is_some_and(|(_, decimals)| decimals.starts_with('0'))
}

/// How many of `marks` are written out.
pub fn filled(marks: &[CellMark]) -> usize {
    marks.iter().filter(|&&mark| mark != CellMark::Empty).count()
}

impl CellMark {
    pub fn of_char(c: char) -> Self {
        match c {
            '0'..='9' => Self::Number(c as u32 - '0' as u32),
            'x' | 'X' => Self::Cross(c as u8),
            'a'..='z' | 'A'..='Z' => Self::Letter(c as u8),
            '.' | '_' | '*' | '·' | '?' => Self::Blank,
            '-' | '+' | '–' | '—' | '−' => Self::Dash,
            _ => Self::Foreign(c),
        }
    }

    /// The marks of cells that have nothing between them.
    pub fn of_packed(text: &str) -> Vec<Self> {
        let skips_plus = plus_marks_placed_digits(text);
        text.chars().filter(|&c| c != '+' || !skips_plus).map(Self::of_char).collect()
    }

    /// The mark that a whole word stands for, if it can be one cell.
    pub fn of_word(word: &str) -> Option<Self> {
        if is_like_a_float(word)
            && let Ok(number) = word.parse::<f64>()
        {
            if number.fract() != 0.0 {
                return None;
            }
            return Self::of_word(&(number as i64).to_string());
        }
        // `+5` is a 5 that the player has placed.
        let word = match word.strip_prefix('+') {
            Some(number) if number.starts_with(|c: char| c.is_ascii_digit()) => number,
            _ => word,
        };
        match word {
            "" => Some(Self::Empty),
            "-1" | "−1" | ".." | "..." | "__" | "___" | "**" => Some(Self::Blank),
            "null" | "None" | "nan" | "NaN" | "NA" => Some(Self::Blank),
            "--" | "---" => Some(Self::Dash),
            _ if word.len() <= 3 && word.bytes().all(|b| b.is_ascii_digit()) => {
                word.parse().ok().map(Self::Number)
            }
            _ => word.parse::<char>().ok().map(Self::of_char),
        }
    }

    /// A blank that is written out.
    pub fn is_visible_blank(self) -> bool {
        matches!(self, Self::Dash | Self::Blank | Self::Cross(_) | Self::Number(0))
    }

    /// The shortest side that a grid with this mark can have, as far as the mark alone tells.
    pub fn least_side(self) -> usize {
        match self {
            Self::Number(number) => number as usize,
            Self::Letter(letter) => usize::from(letter.to_ascii_uppercase() - b'A') + 1,
            _ => 0,
        }
    }
}
