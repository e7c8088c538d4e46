//! Works out a puzzle's alphabet from all its marks, and turns the marks into digits.

use super::Row;
use crate::sudoku::read::{Alphabet, BLANK, Digit, Fault, Symbols, is_square, quoted};

/// The digits of `rows`, which hold whole grids of `side` between them.
pub fn digits(rows: &[Row], side: usize, packed: bool) -> Result<(Vec<Digit>, Symbols), Fault> {
    let mut marks: Vec<CellMark> = rows.iter().flat_map(|row| row.marks.iter().copied()).collect();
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
fn settle_crosses(marks: &mut [CellMark], side: usize) {
    let has = |test: fn(&CellMark) -> bool| marks.iter().any(test);
    let has_digits = has(|mark| matches!(mark, CellMark::Number(1..)));
    let is_letter =
        has(|mark| matches!(mark, CellMark::Letter(_))) && side >= if has_digits { 33 } else { 24 };
    for mark in marks {
        if let CellMark::Cross(letter) = *mark {
            *mark = if is_letter { CellMark::Letter(letter) } else { CellMark::Blank };
        }
    }
}

fn detect(marks: &[CellMark], side: usize, packed: bool) -> Symbols {
    let count = |test: fn(CellMark) -> bool| marks.iter().filter(|&&mark| test(mark)).count();
    let letters = count(|mark| matches!(mark, CellMark::Letter(_)));
    let large_numbers = count(|mark| matches!(mark, CellMark::Number(10..)));
    let has_other_blank =
        count(|mark| matches!(mark, CellMark::Empty | CellMark::Dash | CellMark::Blank)) > 0;

    // 0 can be a symbol only if the last symbol is missing, and no row has two of it.
    let zeros = |row: &[CellMark]| row.iter().filter(|&&mark| mark == CellMark::Number(0)).count();
    let zero_is_symbol = |from_one: Alphabet| {
        let all = zeros(marks);
        (all > 0 && (has_other_blank || all * side == marks.len()))
            && (marks.chunks(side).all(|row| zeros(row) <= 1)
                || (has_other_blank && letters > 0 && all <= side))
            && marks.iter().all(|&mark| digit(mark, from_one) != Some(side))
    };
    let has_only_letters = letters > 0 && count(|mark| matches!(mark, CellMark::Number(1..))) == 0;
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
    let lower_case = count(|mark| matches!(mark, CellMark::Letter(b'a'..=b'z'))) * 2 > letters;
    Symbols { alphabet, lower_case }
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

fn misfit(mark: CellMark, side: usize, symbols: Symbols) -> String {
    let shown = match mark {
        CellMark::Number(number) => number.to_string(),
        CellMark::Letter(letter) => quoted(letter.into()),
        CellMark::Foreign(c) => quoted(c),
        CellMark::Empty | CellMark::Dash | CellMark::Blank | CellMark::Cross(_) => "a blank".into(),
    };
    let (first, last) = (symbols.name(1), symbols.name(side as Digit));
    format!("{shown} is not a symbol of this {side}x{side} grid ({first} to {last}), nor a blank")
}

/// One cell as a file writes it, before the alphabet is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum CellMark {
    /// Nothing between two separators.
    Empty,
    /// A dash or a plus: a blank, unless it is part of a divider.
    Dash,
    Blank,
    /// `x` or `X`: a blank, unless the alphabet is long enough to have it.
    Cross(u8),
    /// 0 is a blank, or the first symbol of an alphabet.
    Number(u32),
    Letter(u8),
    Foreign(char),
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
        // HoDoKu writes `+` before a digit that the player has placed. Elsewhere it is a blank.
        let is_before_digit = |after: &str| after.starts_with(|c| ('1'..='9').contains(&c));
        let has_prefixes = text.contains('+') && text.split('+').skip(1).all(is_before_digit);
        let cells = text.chars().count();
        let is_whole_without = || is_square(cells - text.matches('+').count()) && !is_square(cells);
        let skips_plus = has_prefixes && (text.contains(['.', '0']) || is_whole_without());
        text.chars().filter(|&c| c != '+' || !skips_plus).map(Self::of_char).collect()
    }

    /// The mark that a whole word stands for, if it can be one cell.
    pub fn of_word(word: &str) -> Option<Self> {
        // Spreadsheets, pandas and NumPy write 5 as 5.0 or 5.000e+00.
        let has_zero_decimal = || word.split_once('.').is_some_and(|(_, end)| end.starts_with('0'));
        let is_numeric = word.starts_with(|c: char| c.is_ascii_digit() || c == '-');
        let is_float = is_numeric && (word.contains("+0") || has_zero_decimal());
        if is_float && let Ok(number) = word.parse::<f64>() {
            return Self::of_word(&(number as i64).to_string()).filter(|_| number.fract() == 0.0);
        }
        let is_placed = |number: &&str| number.starts_with(|c: char| c.is_ascii_digit());
        let word = word.strip_prefix('+').filter(is_placed).unwrap_or(word);
        let mut chars = word.chars();
        match word {
            "" => Some(Self::Empty),
            "-1" | "−1" | ".." | "..." | "__" | "___" | "**" => Some(Self::Blank),
            "null" | "None" | "nan" | "NaN" | "NA" => Some(Self::Blank),
            "--" | "---" => Some(Self::Dash),
            _ if word.len() <= 3 && word.bytes().all(|b| b.is_ascii_digit()) => {
                word.parse().ok().map(Self::Number)
            }
            _ => chars.next().filter(|_| chars.next().is_none()).map(Self::of_char),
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
