//! A linear expression in r, c, d and g, such as `81*(r-1)+9*(c-1)+d`.

use std::iter::Peekable;
use std::str::{Chars, FromStr};

/// The parser calls itself for each bracket.
const LONGEST: usize = 200;
const TOO_LARGE: &str = "a number in it is too large";

/// The weights of r, c, d and g, and then the constant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Expression([i32; 5]);

type Input<'a> = Peekable<Chars<'a>>;

impl Expression {
    pub fn at(self, [row, column, digit, grid]: [usize; 4]) -> i64 {
        let values = [row, column, digit, grid, 1];
        self.0.iter().zip(values).map(|(&weight, value)| i64::from(weight) * value as i64).sum()
    }

    /// `self + other * factor`.
    fn plus(mut self, other: Self, factor: i32) -> Result<Self, String> {
        for (weight, more) in self.0.iter_mut().zip(other.0) {
            *weight = more
                .checked_mul(factor)
                .and_then(|more| weight.checked_add(more))
                .ok_or(TOO_LARGE)?;
        }
        Ok(self)
    }

    fn times(self, other: Self) -> Result<Self, String> {
        match (self.0, other.0) {
            ([0, 0, 0, 0, factor], rest) | (rest, [0, 0, 0, 0, factor]) => {
                Self::default().plus(Self(rest), factor)
            }
            _ => Err("it multiplies two letters, and so is not linear".into()),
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
        input.next().map_or(Ok(whole), |_| Err(misplaced()))
    }
}

fn misplaced() -> String {
    "write it with whole numbers, + - * ( ) and the letters r, c, d and g, as in 100*r+10*c+d"
        .into()
}

fn sum(input: &mut Input) -> Result<Expression, String> {
    let mut total = Expression::default();
    loop {
        let sign = input.next_if(|c| "+-".contains(*c));
        total = total.plus(product(input)?, if sign == Some('-') { -1 } else { 1 })?;
        if !matches!(input.peek(), Some('+' | '-')) {
            return Ok(total);
        }
    }
}

/// As on paper, the star may be left out.
fn product(input: &mut Input) -> Result<Expression, String> {
    let mut total = factor(input)?;
    while input.next_if_eq(&'*').is_some() || input.peek().is_some_and(|c| "(rcdg".contains(*c)) {
        total = total.times(factor(input)?)?;
    }
    Ok(total)
}

fn factor(input: &mut Input) -> Result<Expression, String> {
    let mut weights = [0; 5];
    match input.next().ok_or_else(misplaced)? {
        '(' => {
            return sum(input)
                .and_then(|inner| input.next_if_eq(&')').map(|_| inner).ok_or_else(misplaced));
        }
        first @ '0'..='9' => {
            let rest = std::iter::from_fn(|| input.next_if(char::is_ascii_digit));
            weights[4] = String::from_iter([first].into_iter().chain(rest))
                .parse()
                .map_err(|_| TOO_LARGE)?;
        }
        letter => weights["rcdg".find(letter).ok_or_else(misplaced)?] = 1,
    }
    Ok(Expression(weights))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_and_products_are_multiplied_out() {
        for text in ["81*(r-1)+9*(c-1)+d", "9(9(R - 1) + c - 1) + d", "-90+r*81+3*3c+d+0g"] {
            assert_eq!(text.parse(), Ok(Expression([81, 9, 1, 0, -90])), "{text}");
        }
        for text in ["", "r*c", "x", "(r", "r)", "r+", "r/2", "99999*99999*r"] {
            assert!(text.parse::<Expression>().is_err(), "{text}");
        }
    }
}
