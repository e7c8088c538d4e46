//! What the text around a level says about it: its title, and the course form's horizon.

use crate::input::{Fault, Line};

/// The value of a `Title:` line.
pub fn title_property(text: &str) -> Option<&str> {
    let (key, value) = text.trim_start_matches([';', ' ']).split_once(':')?;
    Some(value.trim()).filter(|value| key.trim().eq_ignore_ascii_case("title") && !value.is_empty())
}

/// The title in the paragraph above a level: its last line that is no property and no moves.
pub fn title_above(paragraph: &[Line]) -> Option<String> {
    if let Some(title) = paragraph.iter().rev().find_map(|line| title_property(&line.text)) {
        return Some(title.into());
    }
    let is_moves =
        |text: &str| text.len() > 8 && text.chars().all(|c| "udlrUDLR[]0123456789()".contains(c));
    let mut texts = (paragraph.iter().rev())
        .map(|line| line.text.trim_start_matches([';', ' ', '#', '/']).trim_end())
        .filter(|text| !text.is_empty() && !text.contains(": ") && !text.starts_with("::"))
        .filter(|text| !is_moves(text));
    let last = texts.next()?;
    // Many collections put a quoted name under the level's number.
    Some(match texts.next().filter(|_| last.starts_with('\'')) {
        Some(number) => format!("{number} {last}"),
        None => last.into(),
    })
}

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
        let parse = |word: &String| {
            word.parse().map_err(|_| fault(format!("{word} is not a number of moves or squares")))
        };
        let numbers: Vec<usize> = self.numbers.iter().map(parse).collect::<Result<_, _>>()?;
        match numbers[..] {
            [horizon] => Ok(horizon),
            [side, horizon] if side == height || side == width => Ok(horizon),
            [a, b, horizon] if [(a, b), (b, a)].contains(&(height, width)) => Ok(horizon),
            _ => Err(fault(format!(
                "this should be T, or the size and then T, and the level is {height}x{width}"
            ))),
        }
    }
}
