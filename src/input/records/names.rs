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
    /// None of the usual names.
    Unknown,
}

/// What a name says about its field. The lesser of two is the likelier to be chosen.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct NameRank {
    pub role: Role,
    /// The name's place among the usual names of that role.
    pub precedence: usize,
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
    let words = chars.chunk_by(are_in_one_word).filter(|word| word[0].is_alphanumeric());
    words.map(|word| String::from_iter(word).to_lowercase()).collect()
}

/// Whether `b` goes on with the word that `a` is in. The `G` of `inputGrid` does not.
fn are_in_one_word(a: &char, b: &char) -> bool {
    a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase())
}

/// The earliest place in `list` that any of `words` has.
fn first_place_in(list: &str, words: &[String]) -> Option<usize> {
    words.iter().filter_map(|word| place_in(list, word)).min()
}

fn is_puzzle_word(word: &str) -> bool {
    place_in(PUZZLES, word).is_some() || place_in(QUESTIONS, word).is_some()
}

/// Whether a word says nothing about a field, like the ends of `output_text` and `answer_2`.
fn is_filler(word: &str) -> bool {
    word.len() <= 1 || place_in("text raw", word).is_some()
}

impl Role {
    pub fn of(name: &str) -> Self {
        Self::rank(name).role
    }

    /// The role of the field that is being looked for.
    pub fn wanted(are_answers: bool) -> Self {
        if are_answers { Self::Answer } else { Self::Puzzle }
    }

    /// The role of `name`, and its precedence within that role.
    pub fn rank(name: &str) -> NameRank {
        let words = words(name);
        // `input_grid` is a puzzle's name, but `example_grid` and `grid2` are not.
        if words.iter().all(|word| is_puzzle_word(word)) {
            if let Some(place) = first_place_in(PUZZLES, &words) {
                return NameRank { role: Self::Puzzle, precedence: place };
            }
            if let Some(place) = first_place_in(QUESTIONS, &words) {
                return NameRank { role: Self::Question, precedence: place };
            }
        }
        // The last word says what a thing is, so `response_id` is only about an answer.
        if let Some(last) = words.iter().rfind(|word| !is_filler(word))
            && let Some(place) = place_in(ANSWERS, last)
        {
            return NameRank { role: Self::Answer, precedence: place };
        }
        for (role, list) in [
            (Self::MaybeAnswer, ANSWERS),
            (Self::MaybeAnswer, MAYBE_ANSWERS),
            (Self::Aside, ASIDES),
        ] {
            if let Some(place) = first_place_in(list, &words) {
                return NameRank { role, precedence: place };
            }
        }
        NameRank { role: Self::Unknown, precedence: 0 }
    }

    pub fn is_answer(self) -> bool {
        matches!(self, Self::Answer | Self::MaybeAnswer)
    }

    /// Whether this is a usual name for a puzzle.
    pub fn is_puzzle(self) -> bool {
        matches!(self, Self::Puzzle | Self::Question)
    }
}

/// The place of `wanted` among `names`: spelled exactly so, or else in any letter case.
pub fn position<'a>(
    mut names: impl Iterator<Item = &'a str> + Clone,
    wanted: &str,
) -> Option<usize> {
    if let Some(place) = names.clone().position(|name| name == wanted) {
        return Some(place);
    }
    names.position(|name| lower_case(name).eq(lower_case(wanted)))
}

/// Unlike `str::to_lowercase`, this allocates nothing.
fn lower_case(text: &str) -> impl Iterator<Item = char> {
    text.chars().flat_map(char::to_lowercase)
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
