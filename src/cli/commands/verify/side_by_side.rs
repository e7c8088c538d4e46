//! Lines each puzzle up with its answer.

use std::iter::Peekable;

use crate::cli::batch::queue::Queue;
use crate::cli::batch::sources::{Job, Sources};
use crate::input::records::Contents;

/// How answers of type `A` line up with puzzles of type `P`, where it is not one to one.
pub struct Alignment<P, A> {
    /// Takes a further answer into the last one, and says if it could. The flag is set if there was
    /// only one puzzle.
    pub absorb: fn(&mut A, &A, bool) -> bool,
    /// Whether an answer is to a puzzle that was not selected, and so is passed over.
    pub is_for_another: Option<IsForAnother<P, A>>,
}

type IsForAnother<P, A> = fn(Option<&P>, &A) -> bool;

/// Each puzzle beside its answer, to the end of the longer file.
pub struct SideBySide<'a, P: Contents, A: Contents> {
    pub puzzles: Peekable<Sources<'a, P>>,
    /// Empty if each answer stands in its puzzle's record.
    pub answers: Peekable<Sources<'a, A>>,
    pub alignment: Alignment<P::Item, A::Item>,
}

impl<'a, P: Contents, A: Contents> Iterator for SideBySide<'a, P, A> {
    type Item = (Option<Job<'a, P::Item>>, Option<Job<'a, A::Item>>);

    fn next(&mut self) -> Option<Self::Item> {
        let puzzle = self.puzzles.next();
        let wanted = puzzle.as_ref().map(|job| job.item.as_ref()).transpose();
        if let (Some(is_for_another), Ok(wanted)) = (self.alignment.is_for_another, wanted) {
            let is_passed_over = |job: &Job<A::Item>| {
                job.item.as_ref().is_ok_and(|answer| is_for_another(wanted, answer))
            };
            while self.answers.next_if(is_passed_over).is_some() {}
        }
        let mut answer = self.answers.next();
        if let Some(Job { item: Ok(last), index, .. }) = &mut answer
            && self.puzzles.peek().is_none()
        {
            let mut absorbs = |next: &Job<A::Item>| {
                next.item
                    .as_ref()
                    .is_ok_and(|next| (self.alignment.absorb)(last, next, *index == 1))
            };
            while self.answers.next_if(&mut absorbs).is_some() {}
        }
        (puzzle.is_some() || answer.is_some()).then_some((puzzle, answer))
    }
}

/// Nobody waits on a verdict to write the next answer, so chunks can always be filled.
impl<P: Contents, A: Contents> Queue for SideBySide<'_, P, A> {
    fn is_ready(&mut self) -> bool {
        true
    }
}
