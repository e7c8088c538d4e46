//! Digits, and small sets of them.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Sub, SubAssign};

/// A symbol's rank in its alphabet, from 1, or [`BLANK`].
pub type Digit = u16;
pub const BLANK: Digit = 0;

/// Some of the digits 1 to 64. Bit `d - 1` stands for digit `d`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DigitSet(pub u64);

impl DigitSet {
    pub const EMPTY: Self = Self(0);
    pub const LARGEST_DIGIT: usize = 64;

    pub fn only(digit: Digit) -> Self {
        Self(1 << (digit - 1))
    }

    /// The digits 1 to `last`.
    pub fn up_to(last: usize) -> Self {
        let unused_bits = (Self::LARGEST_DIGIT - last) as u32;
        // With no digits the shift is by all 64 bits, which `>>` does not allow.
        Self(u64::MAX.checked_shr(unused_bits).unwrap_or(0))
    }

    pub fn lowest(self) -> Digit {
        self.0.trailing_zeros() as Digit + 1
    }

    pub fn highest(self) -> Digit {
        (u64::BITS - self.0.leading_zeros()) as Digit
    }

    pub fn contains(self, digit: Digit) -> bool {
        (self.0 >> (digit - 1)) & 1 == 1
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The digit, if there is exactly one.
    pub fn single(self) -> Option<Digit> {
        if self.0.is_power_of_two() { Some(self.lowest()) } else { None }
    }

    /// Lowest first.
    pub fn iter(self) -> impl Iterator<Item = Digit> + Clone {
        bits(self.0).map(|bit| bit as Digit + 1)
    }
}

impl FromIterator<Digit> for DigitSet {
    fn from_iter<I: IntoIterator<Item = Digit>>(digits: I) -> Self {
        // `fold` lets a chained or flattened iterator run as tight loops, which `for` does not.
        digits.into_iter().fold(Self::EMPTY, |set, digit| set | Self::only(digit))
    }
}

impl BitOr for DigitSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for DigitSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for DigitSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl BitOrAssign for DigitSet {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAndAssign for DigitSet {
    fn bitand_assign(&mut self, other: Self) {
        *self = *self & other;
    }
}

impl SubAssign for DigitSet {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

/// The positions of the set bits, lowest first.
pub fn bits(mut mask: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        if mask == 0 {
            return None;
        }
        let lowest = mask.trailing_zeros() as usize;
        // This clears the lowest set bit.
        mask &= mask - 1;
        Some(lowest)
    })
}
