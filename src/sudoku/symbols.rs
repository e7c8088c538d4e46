//! The alphabets that digits are written in.

use std::io::Write;

use super::{BLANK, Digit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    /// 1, 2, ... 10, 11, ...
    Numbers,
    /// 0, 1, ... 10, 11, ...
    NumbersFromZero,
    /// 1 to 9, then A, B, ...
    DigitsThenLetters,
    /// 0 to 9, then A, B, ...
    Hexadecimal,
    /// A, B, ...
    Letters,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbols {
    pub alphabet: Alphabet,
    pub lower_case: bool,
}

impl Symbols {
    pub const NUMBERS: Self = Self { alphabet: Alphabet::Numbers, lower_case: false };

    /// Every way to write the digits of a grid of this side, the plain numbers first.
    pub fn all_for(side: usize) -> Vec<Self> {
        let mut all = vec![Self::NUMBERS];
        if side > 9 {
            all.push(Self { alphabet: Alphabet::NumbersFromZero, lower_case: false });
        }
        if (10..=35).contains(&side) {
            all.extend(Self::in_both_cases(Alphabet::DigitsThenLetters));
        }
        if (10..=36).contains(&side) {
            all.extend(Self::in_both_cases(Alphabet::Hexadecimal));
        }
        if side <= 26 {
            all.extend(Self::in_both_cases(Alphabet::Letters));
        }
        all
    }

    /// Upper case, and then lower case.
    fn in_both_cases(alphabet: Alphabet) -> [Self; 2] {
        [Self { alphabet, lower_case: false }, Self { alphabet, lower_case: true }]
    }

    pub fn has_zero(self) -> bool {
        matches!(self.alphabet, Alphabet::NumbersFromZero | Alphabet::Hexadecimal)
    }

    /// Appends the symbol for `digit`, or a dot for a blank.
    #[inline]
    pub fn push(self, digit: Digit, out: &mut Vec<u8>) {
        if digit == BLANK {
            out.push(b'.');
            return;
        }
        let value = if self.has_zero() { digit - 1 } else { digit };
        let first_letter = if self.lower_case { b'a' } else { b'A' };
        match self.alphabet {
            Alphabet::Letters => out.push(first_letter + (value - 1) as u8),
            _ if value < 10 => out.push(b'0' + value as u8),
            Alphabet::Numbers | Alphabet::NumbersFromZero => {
                write!(out, "{value}").expect("memory takes any write");
            }
            Alphabet::DigitsThenLetters | Alphabet::Hexadecimal => {
                out.push(first_letter + (value - 10) as u8);
            }
        }
    }

    pub fn name(self, digit: Digit) -> String {
        let mut name = Vec::new();
        self.push(digit, &mut name);
        name.into_iter().map(char::from).collect()
    }

    /// The symbols for `digits`, with `between` between them.
    pub fn join(self, digits: &[Digit], between: &str) -> String {
        let names: Vec<String> = digits.iter().map(|&digit| self.name(digit)).collect();
        names.join(between)
    }

    /// The characters in the widest symbol of a grid.
    pub fn width(self, side: usize) -> usize {
        if side <= 9 { 1 } else { self.name(side as Digit).len() }
    }
}
