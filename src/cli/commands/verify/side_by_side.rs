//! Lines each puzzle up with its answer.

use std::iter::Peekable;

use crate::cli::batch::queue::Queue;
use crate::cli::batch::sources::{Job, Sources};
use crate::input::records::Contents;

/// How answers of type `A` line up with puzzles of type `P`, where it is not one to one.
pub struct Alignment<P, A> {
    pub absorb: Option<Absorb<A>>,
    pub is_for_another: Option<IsForAnother<P, A>>,
}

/// Joins an answer that is left over to the last puzzle's answer, and says whether it could.
type Absorb<A> = fn(last: &mut A, left_over: &A, is_the_only_puzzle: bool) -> bool;
/// Whether an answer is to a puzzle that was not selected, and so is passed over.
type IsForAnother<P, A> = fn(puzzle: Option<&P>, answer: &A) -> bool;

/// Each puzzle beside its answer, to the end of the longer file.
pub struct SideBySide<'a, P: Contents, A: Contents> {
    pub puzzles: Peekable<Sources<'a, P>>,
    /// Empty if each answer stands in its puzzle's record.
    pub answers: Peekable<Sources<'a, A>>,
    pub alignment: Alignment<P::Item, A::Item>,
}

/// A puzzle and its answer. One of them is missing where the other's file is the longer.
pub struct Exercise<'a, P, A> {
    /// From 1.
    pub index: usize,
    pub puzzle: Option<Job<'a, P>>,
    pub answer: Option<Job<'a, A>>,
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
}

impl<'a, P: Contents, A: Contents> Iterator for SideBySide<'a, P, A> {
    type Item = Exercise<'a, P::Item, A::Item>;

    fn next(&mut self) -> Option<Self::Item> {
        let puzzle = self.puzzles.next();
        self.skip_answers_to_others(puzzle.as_ref());
        let mut answer = self.answers.next();
        if let Some(Job { item: Ok(last), index, .. }) = &mut answer
            && self.puzzles.peek().is_none()
        {
            self.absorb_the_rest(last, *index == 1);
        }
        let index = match (&puzzle, &answer) {
            (Some(puzzle), _) => puzzle.index,
            (None, Some(answer)) => answer.index,
            (None, None) => return None,
        };
        Some(Exercise { index, puzzle, answer })
    }
}

/// Nobody waits on a verdict to write the next answer, so chunks can always be filled.
impl<P: Contents, A: Contents> Queue for SideBySide<'_, P, A> {
    fn is_ready(&mut self) -> bool {
        true
    }
}
