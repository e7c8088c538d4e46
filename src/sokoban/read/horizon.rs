//! The numbers above a level in the course form.

use crate::input::{Fault, Line};
use crate::sokoban::Level;

/// The numbers on the lines above a level, each with its line: T, perhaps after the level's size.
pub fn numbers_in(paragraph: &[Line]) -> Vec<(usize, String)> {
    let numbers_on = |line: &Line| -> Option<Vec<_>> {
        let text = line.text.split(['#', ';']).next()?.to_ascii_lowercase();
        let words = text.split(|c: char| c.is_whitespace() || ",=:".contains(c));
        let words = words.filter(|word| !["", "t", "n", "horizon"].contains(word));
        let is_number = |word: &str| word.parse::<f64>().is_ok() && !word.contains(['n', 'e']);
        words.map(|word| is_number(word).then(|| (line.number, word.to_owned()))).collect()
    };
    paragraph.iter().filter_map(numbers_on).flatten().collect()
}

/// T, once any size before it has been checked against the level's.
pub fn stated(numbers: &[(usize, String)], level: &Level) -> Result<Option<usize>, Fault> {
    let Some(&(line, _)) = numbers.last() else { return Ok(None) };
    let (height, width) = (level.height(), level.width);
    let bad = |word| Fault::new(line, format!("{word} is not a number of moves or squares"));
    let numbers = numbers.iter().map(|(_, word)| word.parse().map_err(|_| bad(word)));
    let advice = "this should be T, or the size and then T";
    match numbers.collect::<Result<Vec<usize>, _>>()?[..] {
        [horizon] => Ok(Some(horizon)),
        [side, horizon] if side == height || side == width => Ok(Some(horizon)),
        [a, b, horizon] if [(a, b), (b, a)].contains(&(height, width)) => Ok(Some(horizon)),
        _ => Err(Fault::new(line, format!("{advice}, and the level is {height}x{width}"))),
    }
}
