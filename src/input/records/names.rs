//! The usual names of fields. `docs/data-sets.md` has the same table.

/// What the name of a field says that it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Puzzle,
    /// Often the puzzle, but as often instructions or a grade.
    Question,
    /// A reference solution, or someone's attempt at one.
    Answer,
    /// An answer if it holds one, and otherwise anything.
    MaybeAnswer,
    /// An identifier, a player's progress and the like.
    Aside,
    Unknown,
}

/// Of two fields that hold puzzles, the one whose name comes first here is read.
const PUZZLES: &str =
    "puzzle quiz quizzes unsolved incomplete givens mission sudoku xsb board grid";
const QUESTIONS: &str = "question level prompt input problem map";
/// Of two members of a reply in JSON, the one whose name comes first here is the answer.
const ANSWERS: &str = "answer solution prediction pred predicted response resp reply output \
    generation completion attempt guess submission plan truth groundtruth gold";
const MAYBE_ANSWERS: &str = "solved moves actions lurd target label reference expected";
const ASIDES: &str = "id uuid seed index hash checksum state saved progress notes candidates \
    pencilmarks conflict culprits repairs steps error thinking reasoning";

/// The place of `word`, or of its singular, in a list of names.
fn place_in(list: &str, word: &str) -> Option<usize> {
    list.split_whitespace().position(|known| known == word || word.strip_suffix('s') == Some(known))
}

/// The words of `snake_case`, `camelCase` or a phrase, in lower case. A number is a word too.
fn words(name: &str) -> Vec<String> {
    let chars: Vec<char> = name.chars().collect();
    let is_one_word = |a: &char, b: &char| {
        a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase())
    };
    let words = chars.chunk_by(is_one_word).filter(|word| word[0].is_alphanumeric());
    words.map(|word| String::from_iter(word).to_lowercase()).collect()
}

impl Role {
    pub fn of(name: &str) -> Self {
        Self::with_precedence(name).0
    }

    /// The role of the field that is being looked for.
    pub fn wanted(are_answers: bool) -> Self {
        if are_answers { Self::Answer } else { Self::Puzzle }
    }

    /// Also gives the name's place among those of its role. The lowest is the likeliest.
    pub fn with_precedence(name: &str) -> (Self, usize) {
        let words = words(name);
        let place = |list: &str| words.iter().filter_map(|word| place_in(list, word)).min();
        // `input_grid` is a puzzle's name, but `example_grid` and `grid2` are not.
        let puzzle_word = |word: &String| place_in(PUZZLES, word).or(place_in(QUESTIONS, word));
        let is_puzzle = words.iter().all(|word| puzzle_word(word).is_some());
        // The last word says what a thing is, so `response_id` is only about an answer.
        let is_telling = |word: &&String| word.len() > 1 && place_in("text raw", word).is_none();
        let last = words.iter().rfind(is_telling);
        let roles = [
            (Self::Puzzle, place(PUZZLES).filter(|_| is_puzzle)),
            (Self::Question, place(QUESTIONS).filter(|_| is_puzzle)),
            (Self::Answer, last.and_then(|word| place_in(ANSWERS, word))),
            (Self::MaybeAnswer, place(ANSWERS).or(place(MAYBE_ANSWERS))),
            (Self::Aside, place(ASIDES)),
        ];
        let first = roles.into_iter().find_map(|(role, place)| Some((role, place?)));
        first.unwrap_or((Self::Unknown, 0))
    }

    pub fn is_answer(self) -> bool {
        matches!(self, Self::Answer | Self::MaybeAnswer)
    }

    /// Whether this is a usual name for a puzzle.
    pub fn is_puzzle(self) -> bool {
        self <= Self::Question
    }
}

/// The place of `wanted` among `names`: spelled exactly so, or else in any letter case.
pub fn position<'a>(names: impl Iterator<Item = &'a str> + Clone, wanted: &str) -> Option<usize> {
    let lower = wanted.chars().flat_map(char::to_lowercase);
    let is_alike = |name: &str| name.chars().flat_map(char::to_lowercase).eq(lower.clone());
    names.clone().position(|name| name == wanted).or_else(|| names.clone().position(is_alike))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_matched_as_whole_words() {
        for name in ["candidate", "validated", "inputs_seen", "resolution", "grid2", "hint_grid"] {
            assert_eq!(Role::of(name), Role::Unknown, "{name}");
        }
        assert_eq!(["inputGrid", "Solved board"].map(Role::of), [Role::Puzzle, Role::MaybeAnswer]);
    }

    #[test]
    fn the_manual_lists_every_usual_name() {
        let manual = include_str!("../../../docs/data-sets.md");
        for name in
            [PUZZLES, QUESTIONS, ANSWERS, MAYBE_ANSWERS, ASIDES].join(" ").split_whitespace()
        {
            assert!(manual.contains(&format!("`{name}`")), "{name}");
        }
    }
}
