//! What the name of a field says that it holds.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Puzzle,
    /// Often the puzzle, but as often instructions or a grade.
    Question,
    /// A reference solution, or someone's attempt at one.
    Answer,
    /// An answer if it holds one, and otherwise anything.
    MaybeAnswer,
    /// The digits that each cell may hold.
    Candidates,
    /// An identifier, a date, a player's progress and the like.
    Aside,
    Unknown,
}

const PUZZLES: [&str; 10] =
    ["puzzle", "puzzles", "quiz", "quizzes", "board", "grid", "givens", "mission", "xsb", "sudoku"];
const QUESTIONS: &str = "question level prompt input problem map";
const ANSWERS: &str = "solution answer truth groundtruth gold prediction pred predicted response generation \
    completion attempt guess submission reply output plan resp";
const MAYBE_ANSWERS: &str = "solved target label reference expected moves actions lurd";
const ASIDES: &str = "id uuid seed index state notes conflict culprits repairs steps error";
const ASIDE_PARTS: &str = "hash checksum time date created saved progress";
/// In a name such as `response_format`, the last word says that it is only about the answer.
const MEASURES: &str =
    "format id file path length len count tokens time type status reason score correct valid";

fn has(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|known| known == word || word.strip_suffix('s') == Some(known))
}

/// The words of `snake_case`, `camelCase` or a phrase, in lower case.
fn words(name: &str) -> Vec<String> {
    let chars: Vec<char> = name.chars().collect();
    let is_one_word = |a: &char, b: &char| {
        a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase())
    };
    let words = chars.chunk_by(is_one_word).filter(|word| word[0].is_alphabetic());
    words.map(|word| String::from_iter(word).to_lowercase()).collect()
}

impl Role {
    pub fn of(name: &str) -> Self {
        let words = words(name);
        let (whole, last) = (words.concat(), words.last().map_or("", String::as_str));
        let has_any = |list: &str| words.iter().any(|word| has(list, word));
        let is_numbered = name.contains(|c: char| c.is_ascii_digit());
        if whole.contains("unsolved")
            || whole.contains("incomplete")
            || (PUZZLES.contains(&&*whole) && !is_numbered)
        {
            Self::Puzzle
        } else if has(QUESTIONS, &whole) && !is_numbered {
            Self::Question
        } else if has_any(ANSWERS) && !has(MEASURES, last) && !has("num n is has", &words[0]) {
            Self::Answer
        } else if has_any(MAYBE_ANSWERS) || whole.contains("solution") {
            Self::MaybeAnswer
        } else if ["candidates", "pencilmarks"].contains(&&*whole) {
            Self::Candidates
        } else if has(ASIDES, &whole)
            || last == "id"
            || ASIDE_PARTS.split(' ').any(|part| whole.contains(part))
        {
            Self::Aside
        } else {
            Self::Unknown
        }
    }

    pub fn is_answer(self) -> bool {
        matches!(self, Self::Answer | Self::MaybeAnswer)
    }

    /// Among fields that are all named like the puzzle, the lowest is the likeliest.
    pub(super) fn precedence(name: &str) -> usize {
        usize::from(!PUZZLES[..4].iter().any(|usual| name.trim().eq_ignore_ascii_case(usual)))
    }
}
