//! A linear expression such as `81*(r-1)+9*(c-1)+d`. The letters r, c, d, g and t stand for the
//! row, the column, the digit, the grid of a pair, and the time.
//!
//! It is read by recursive descent, with a function for each line of this grammar:
//!
//! ```text
//! sum     = ["+" | "-"] product {("+" | "-") product}
//! product = factor {["*"] factor}
//! factor  = number | letter | "(" sum ")"
//! ```
//!
//! The star may be left out only before a letter or a bracket.

use std::iter::Peekable;
use std::str::{Chars, FromStr};

use super::{LETTERS, Meaning};

/// The most characters. The parser calls itself for each bracket, so this bounds its stack.
const LONGEST: usize = 200;
const TOO_LARGE: &str = "a number in it is too large";
const MISPLACED: &str = "write it with whole numbers, + - * ( ) and the letters r, c, d and g, as in 100*r+10*c+d, or \
    for a level r, c and t";

/// The expression multiplied out, as in `81r + 9c + d - 90`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Expression {
    /// What each of [`LETTERS`] is multiplied by.
    weights: [i32; 5],
    constant: i32,
}

type Input<'a> = Peekable<Chars<'a>>;

impl Expression {
    pub fn has(self, letter: char) -> bool {
        LETTERS.into_iter().zip(self.weights).any(|(known, weight)| known == letter && weight != 0)
    }

    /// The expression's value for `meaning`.
    pub fn at(self, meaning: Meaning) -> i64 {
        let mut total = i64::from(self.constant);
        for (weight, value) in self.weights.into_iter().zip(meaning.values()) {
            total += i64::from(weight) * value as i64;
        }
        total
    }

    fn constant(constant: i32) -> Self {
        Self { weights: [0; 5], constant }
    }

    fn letter(letter: char) -> Option<Self> {
        let mut weights = [0; 5];
        weights[LETTERS.iter().position(|&known| known == letter)?] = 1;
        Some(Self { weights, constant: 0 })
    }

    fn as_constant(self) -> Option<i32> {
        if self.weights == [0; 5] { Some(self.constant) } else { None }
    }

    fn plus(mut self, other: Self) -> Result<Self, String> {
        for (weight, more) in self.weights.iter_mut().zip(other.weights) {
            *weight = weight.checked_add(more).ok_or(TOO_LARGE)?;
        }
        self.constant = self.constant.checked_add(other.constant).ok_or(TOO_LARGE)?;
        Ok(self)
    }

    fn scaled(mut self, factor: i32) -> Result<Self, String> {
        for weight in &mut self.weights {
            *weight = weight.checked_mul(factor).ok_or(TOO_LARGE)?;
        }
        self.constant = self.constant.checked_mul(factor).ok_or(TOO_LARGE)?;
        Ok(self)
    }

    fn times(self, other: Self) -> Result<Self, String> {
        if let Some(factor) = self.as_constant() {
            other.scaled(factor)
        } else if let Some(factor) = other.as_constant() {
            self.scaled(factor)
        } else {
            Err("it multiplies two letters, and so is not linear".into())
        }
    }
}

impl FromStr for Expression {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text.len() > LONGEST {
            return Err(format!("it is longer than {LONGEST} characters"));
        }
        let text = text.replace(char::is_whitespace, "").to_lowercase();
        let mut input = text.chars().peekable();
        let whole = sum(&mut input)?;
        if input.next().is_some() {
            return Err(MISPLACED.into());
        }
        Ok(whole)
    }
}

fn sum(input: &mut Input) -> Result<Expression, String> {
    let mut total = Expression::default();
    loop {
        let sign = input.next_if(|&c| c == '+' || c == '-');
        let mut term = product(input)?;
        if sign == Some('-') {
            term = term.scaled(-1)?;
        }
        total = total.plus(term)?;
        if !matches!(input.peek(), Some('+' | '-')) {
            return Ok(total);
        }
    }
}

fn product(input: &mut Input) -> Result<Expression, String> {
    let mut total = factor(input)?;
    loop {
        let has_star = input.next_if_eq(&'*').is_some();
        // As on paper, the star may be left out before a bracket or a letter: `9(r-1)`, `10c`.
        let needs_no_star = input.peek().is_some_and(|&c| c == '(' || LETTERS.contains(&c));
        if !has_star && !needs_no_star {
            return Ok(total);
        }
        total = total.times(factor(input)?)?;
    }
}

fn factor(input: &mut Input) -> Result<Expression, String> {
    match input.next().ok_or(MISPLACED)? {
        '(' => {
            let inner = sum(input)?;
            if input.next() != Some(')') {
                return Err(MISPLACED.into());
            }
            Ok(inner)
        }
        first @ '0'..='9' => {
            let mut digits = String::from(first);
            while let Some(digit) = input.next_if(char::is_ascii_digit) {
                digits.push(digit);
            }
            let value = digits.parse().map_err(|_| TOO_LARGE)?;
            Ok(Expression::constant(value))
        }
        letter => Expression::letter(letter).ok_or_else(|| MISPLACED.into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_and_products_are_multiplied_out() {
        for text in ["81*(r-1)+9*(c-1)+d", "9(9(R - 1) + c - 1) + d", "-90+r*81+3*3c+d+0g"] {
            assert_eq!(
                text.parse(),
                Ok(Expression { weights: [81, 9, 1, 0, 0], constant: -90 }),
                "{text}"
            );
        }
        for text in ["", "r*c", "x", "(r", "r)", "r+", "r/2", "99999*99999*r"] {
            assert!(text.parse::<Expression>().is_err(), "{text}");
        }
    }
}
