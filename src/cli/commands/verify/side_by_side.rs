//! Lines each puzzle up with its answer.

use std::iter::Peekable;

use super::class::{Answers, Paper};
use crate::cli::batch::sources::{Job, Sources};
use crate::input::records::Contents;

/// How answers of type `A` line up with puzzles of type `P`, where it is not one to one.
pub struct Alignment<P, A> {
    pub absorb: Option<Absorb<A>>,
    pub is_for_another: Option<IsForAnother<P, A>>,
}

// Deriving these would ask `P` and `A` to be copied too.
impl<P, A> Copy for Alignment<P, A> {}

impl<P, A> Clone for Alignment<P, A> {
    fn clone(&self) -> Self {
        *self
    }
}

/// Joins an answer that is left over to the last puzzle's answer, and says whether it could.
type Absorb<A> = fn(last: &mut A, left_over: &A, is_the_only_puzzle: bool) -> bool;
/// Whether an answer is to a puzzle that was not selected, and so is passed over.
type IsForAnother<P, A> = fn(puzzle: Option<&P>, answer: &A) -> bool;

/// So many lines after a file's last answer are looked through for one more.
const MOST_SURPLUS_LINES: usize = 1000;

/// Each puzzle of a paper beside its answer, to the end of the longer file.
pub struct SideBySide<'a, P: Contents, A: Contents> {
    pub paper: &'a Paper,
    pub puzzles: Peekable<Sources<'a, P>>,
    /// Empty unless `place` says that they are in their file.
    pub answers: Peekable<Sources<'a, A>>,
    /// Where the answers are, or why there are none.
    pub place: Answers,
    pub alignment: Alignment<P::Item, A::Item>,
    /// In a class, one student's file must not flood the table. So what follows its last answer gets
    /// one row at most, and none if there is only one puzzle.
    pub limits_surplus: bool,
    pub has_ended: bool,
}

/// A puzzle and its answer. One of them is missing where the other's file is the longer.
pub struct Exercise<'a, P, A> {
    pub paper: &'a Paper,
    /// From 1.
    pub index: usize,
    pub puzzle: Option<Job<'a, P>>,
    pub answer: Option<Job<'a, A>>,
    pub place: Answers,
    pub surplus: Option<Surplus>,
}

/// What a file has after its answer to the only puzzle.
pub enum Surplus {
    Answer,
    /// Nothing that can be read as an answer. This is the message about the first of it.
    Text(String),
}

impl<P: Contents, A: Contents> SideBySide<'_, P, A> {
    fn skip_answers_to_others(&mut self, puzzle: Option<&Job<P::Item>>) {
        let Some(is_for_another) = self.alignment.is_for_another else { return };
        let wanted = match puzzle {
            Some(Job { item: Ok(puzzle), .. }) => Some(puzzle),
            // Nothing shows which answer belongs to a puzzle that cannot be read.
            Some(Job { item: Err(_), .. }) => return,
            None => None,
        };
        while let Some(Job { item: Ok(answer), .. }) = self.answers.peek()
            && is_for_another(wanted, answer)
        {
            self.answers.next();
        }
    }

    /// Takes the answers that are left over into the `last` puzzle's, for as long as it can.
    fn absorb_the_rest(&mut self, last: &mut A::Item, is_alone: bool) {
        while let Some(Job { item: Ok(next), .. }) = self.answers.peek()
            && let Some(absorb) = self.alignment.absorb
            && absorb(last, next, is_alone)
        {
            self.answers.next();
        }
    }

    /// Looks at what is left after the `only` puzzle's answer.
    fn surplus(&mut self, only: &mut A::Item) -> Option<Surplus> {
        let mut surplus = None;
        for _ in 0..MOST_SURPLUS_LINES {
            // This passes over blank lines.
            self.absorb_the_rest(only, false);
            match self.answers.next().map(|job| job.item) {
                Some(Ok(_)) => return Some(Surplus::Answer),
                Some(Err(message)) => surplus = surplus.or(Some(Surplus::Text(message))),
                None => break,
            }
        }
        surplus
    }
}

impl<'a, P: Contents, A: Contents> Iterator for SideBySide<'a, P, A> {
    type Item = Exercise<'a, P::Item, A::Item>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_ended {
            return None;
        }
        let puzzle = self.puzzles.next();
        self.skip_answers_to_others(puzzle.as_ref());
        let mut answer = self.answers.next();
        let mut surplus = None;
        if let Some(Job { item, index, .. }) = &mut answer
            && self.puzzles.peek().is_none()
        {
            let is_alone = *index == 1;
            self.has_ended = self.limits_surplus && (is_alone || puzzle.is_none());
            if let Ok(last) = item {
                self.absorb_the_rest(last, is_alone);
                if self.has_ended && puzzle.is_some() {
                    self.skip_answers_to_others(None);
                    surplus = self.surplus(last);
                }
            }
        }
        let index = match (&puzzle, &answer) {
            (Some(puzzle), _) => puzzle.index,
            (None, Some(answer)) => answer.index,
            (None, None) => return None,
        };
        Some(Exercise {
            paper: self.paper,
            index,
            puzzle,
            answer,
            place: self.place.clone(),
            surplus,
        })
    }
}
