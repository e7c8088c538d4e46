//! The numbers above a level in the course form.

use crate::input::{Fault, Line};

/// The numbers on the lines above a level: T, perhaps after the level's size.
pub struct Header {
    pub line: usize,
    numbers: Vec<String>,
}

impl Header {
    pub fn above(paragraph: &[Line]) -> Option<Self> {
        let numbers_on = |line: &Line| -> Option<Vec<String>> {
            let text = line.text.split(['#', ';']).next()?.to_ascii_lowercase();
            let words = text.split(|c: char| c.is_whitespace() || ",=:".contains(c));
            let words = words.filter(|word| !["", "t", "n", "horizon"].contains(word));
            let is_number = |word: &str| word.parse::<f64>().is_ok() && !word.contains(['n', 'e']);
            words.map(|word| is_number(word).then(|| word.to_owned())).collect()
        };
        let numbered = paragraph.iter().filter_map(|line| Some((line.number, numbers_on(line)?)));
        let (lines, numbers): (Vec<usize>, Vec<Vec<String>>) =
            numbered.filter(|(_, numbers)| !numbers.is_empty()).unzip();
        Some(Self { line: *lines.last()?, numbers: numbers.concat() })
    }

    /// T, once any size before it has been checked against the level's.
    pub fn horizon(&self, height: usize, width: usize) -> Result<usize, Fault> {
        let fault = |cause: String| Fault::new(self.line, cause);
        let not_a_number = |word| fault(format!("{word} is not a number of moves or squares"));
        let numbers = self.numbers.iter().map(|word| word.parse().map_err(|_| not_a_number(word)));
        match numbers.collect::<Result<Vec<usize>, _>>()?[..] {
            [horizon] => Ok(horizon),
            [side, horizon] if side == height || side == width => Ok(horizon),
            [a, b, horizon] if [(a, b), (b, a)].contains(&(height, width)) => Ok(horizon),
            _ => Err(fault(format!(
                "this should be T, or the size and then T, and the level is {height}x{width}"
            ))),
        }
    }
}
