//! One cell as a file writes it, before the alphabet is known.

use crate::sudoku::read::reading::is_square;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Mark {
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
pub fn filled(marks: &[Mark]) -> usize {
    marks.iter().filter(|&&mark| mark != Mark::Empty).count()
}

impl Mark {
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
