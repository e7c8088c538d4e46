//! One cell as a file writes it, before the alphabet is known.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    /// Nothing between two separators.
    Empty,
    /// A blank, unless it is part of a rule.
    Dash,
    Blank,
    /// 0 is a blank, or the first symbol of an alphabet.
    Number(u32),
    Letter(u8),
    Foreign(char),
}

impl Mark {
    pub fn of_char(c: char) -> Self {
        match c {
            '0'..='9' => Self::Number(c as u32 - '0' as u32),
            'a'..='z' | 'A'..='Z' => Self::Letter(c as u8),
            '.' | '_' | '*' | '·' => Self::Blank,
            '-' | '–' | '—' | '−' => Self::Dash,
            _ => Self::Foreign(c),
        }
    }

    /// The mark that a whole word stands for, if it can be one cell.
    pub fn of_word(word: &str) -> Option<Self> {
        // Spreadsheets, pandas and NumPy write 5 as 5.0 or 5.000e+00.
        let is_float = word.starts_with(|c: char| c.is_ascii_digit() || c == '-')
            && (word.contains("+0")
                || word.split_once('.').is_some_and(|(_, end)| end.starts_with('0')));
        if is_float && let Ok(number) = word.parse::<f64>() {
            return Some(number)
                .filter(|n| n.fract() == 0.0)
                .and_then(|n| Self::of_word(&(n as i64).to_string()));
        }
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
        matches!(self, Self::Dash | Self::Blank | Self::Number(0))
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
