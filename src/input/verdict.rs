//! The words that stand in an answer file in place of an answer.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// A claim that the puzzle has no solution.
    Impossible,
    /// An admission that there is no answer here.
    NoAnswer,
}

impl Verdict {
    pub fn of_words(text: &str) -> Option<Self> {
        let text = Some(text.trim_matches([' ', '"', '.', '!', ','])).filter(|t| t.len() < 60)?;
        match text.to_ascii_lowercase().as_str() {
            "none" | "no solution" | "-1" | "unsat" | "unsolvable" => Some(Self::Impossible),
            "invalid" | "gave up" | "multiple solutions" => Some(Self::NoAnswer),
            _ => None,
        }
    }
}
