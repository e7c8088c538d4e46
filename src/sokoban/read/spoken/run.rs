//! A run of moves: how surely it is meant as the plan, and which plan it spells.

use super::token::Token;
use crate::sokoban::level::Direction;
use crate::sokoban::read::moves::MOST_MOVES;

/// How surely some moves are meant as the plan.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// "I would go right and then down here."
    WordsInProse,
    /// "I think RRD works."
    LettersInProse,
    /// "Right, right, down."
    Alone,
    /// "Answer: RRD"
    Labelled,
}

/// Moves that stand together.
#[derive(Clone, Default)]
pub struct MoveRun {
    /// Where its first sentence starts in the text.
    pub start: usize,
    pub tokens: Vec<Token>,
    /// As in `RRD`, and not in "right, right, down".
    pub in_letters: bool,
    /// As in "Answer: RRD" and "the plan is RRD".
    pub is_labelled: bool,
    /// Whether its sentence has only moves, counts and fillers, as in "Go right twice."
    pub is_alone: bool,
    /// Whether such a sentence is also a whole line.
    pub has_own_line: bool,
    /// Whether its sentence has a word such as "go", without which one "right" is no move.
    pub has_verb: bool,
}

impl MoveRun {
    /// The moves of each token that has any, or why that token cannot be read.
    pub fn parts(&self) -> impl Iterator<Item = Result<&[Direction], &String>> {
        self.tokens.iter().filter_map(Token::moves)
    }

    /// The number of moves, before any counts. A word that cannot be read is taken to be long.
    fn len(&self) -> usize {
        self.parts().map(|part| part.map_or(8, <[_]>::len)).sum()
    }

    /// Whether this is one word in prose, such as the "right" of "That looks right".
    pub fn is_stray_word(&self) -> bool {
        self.len() <= 1 && !self.has_verb && !self.is_alone && !self.in_letters
    }

    pub fn certainty(&self) -> Certainty {
        // "U, D, L, R" explains the notation.
        let is_a_legend = self.parts().eq(Direction::ALL.chunks(1).map(Ok));
        // "The answer is right" names no move.
        let is_one_word = self.len() == 1 && !self.has_own_line;
        let is_firm = self.is_alone || self.in_letters || !is_one_word;
        if is_a_legend {
            Certainty::WordsInProse
        } else if self.is_labelled && is_firm {
            Certainty::Labelled
        } else if self.is_alone && !is_one_word {
            Certainty::Alone
        } else if self.in_letters && !is_one_word {
            Certainty::LettersInProse
        } else {
            Certainty::WordsInProse
        }
    }

    /// Whether this is another attempt after `earlier`, and not just a remark on it.
    pub fn outweighs(&self, earlier: &Self) -> bool {
        let own = self.certainty();
        let other = earlier.certainty();
        let length = self.len();
        // A remark is short, as in "Answer: RRDDLU. The last LU pushes the box home."
        let is_half = length * 2 >= earlier.len();
        // Four parts may only list the directions, as in "left, right, up and down".
        let is_long = is_half && length > 2 && self.parts().count() != Direction::ALL.len();
        match own {
            Certainty::Alone | Certainty::Labelled => true,
            Certainty::LettersInProse => other <= own || is_half,
            Certainty::WordsInProse if other == own => {
                (length > 1 && is_half) || earlier.len() == 1
            }
            Certainty::WordsInProse => other < Certainty::Labelled && is_long,
        }
    }

    /// The plan. A number beside a move repeats it, unless it stands first and counts all the
    /// moves.
    pub fn moves(&self) -> Result<Vec<Direction>, String> {
        let mut tokens = self.tokens.clone();
        tokens.retain(|token| *token != Token::Filler);
        // "3 moves, right, right, down"
        let total = Token::Number(self.len());
        let has_total = tokens.iter().find(|token| **token != Token::Comma) == Some(&total);
        if has_total && tokens.iter().filter_map(Token::number).count() == 1 {
            tokens.retain(|token| *token != total);
        }
        let mut plan = Vec::new();
        for clause in tokens.split(|token| *token == Token::Comma) {
            add_clause(clause, &mut plan)?;
        }
        Ok(plan)
    }
}

/// Adds the moves between two commas to `plan`. Their counts all stand first, as in
/// "2 up 3 left", or all last, as in "up 2 left 3". In "up 2 left" the 2 could be either's.
fn add_clause(clause: &[Token], plan: &mut Vec<Direction>) -> Result<(), String> {
    let is_count = |token: &Token| token.number().is_some();
    let counts_first = clause.first().is_some_and(is_count);
    let is_clear = counts_first || clause.last().is_some_and(is_count);
    let starts_a_step = |token: &Token| is_count(token) == counts_first;
    for step in clause.chunk_by(|first, second| starts_a_step(first) && !starts_a_step(second)) {
        let count = step.iter().find_map(Token::number);
        let moves = step.iter().find_map(Token::moves).unwrap_or(Ok(&[]));
        let is_one_move = matches!(moves, Ok([_]));
        if let Some(count) = count
            && !(is_clear && is_one_move)
        {
            return Err(format!("it is not clear what the {count} in the plan counts"));
        }
        let moves = moves?;
        let count = count.unwrap_or(1);
        if count.saturating_mul(moves.len()) > MOST_MOVES - plan.len() {
            return Err(format!("the plan passes the limit of {MOST_MOVES} moves"));
        }
        plan.extend(moves.repeat(count));
    }
    Ok(())
}
