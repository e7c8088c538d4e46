//! Lets several cores test clues at once, and get what one would get by testing them in order.
//!
//! A test that starts early assumes that the clues still under test will stay, as most of the slow
//! ones do. Its verdict is entered once all before it are, if it still holds, and else is made again.

use std::collections::VecDeque;

use crate::sudoku::{BLANK, Digit};

pub enum ClueVerdict {
    Goes,
    /// With a second solution that the puzzle would have without these clues, if that is the reason.
    Stays(Option<Vec<Digit>>),
}

/// A test to make: whether the clues in `cells` can go, which leaves `givens`.
pub struct Test {
    number: usize,
    pub cells: Vec<usize>,
    pub givens: Vec<Digit>,
}

enum TestState {
    Waiting,
    Running,
    /// With the givens that the test assumed.
    Done(ClueVerdict, Vec<Digit>),
}

pub struct Ledger {
    /// The puzzle after every verdict that has been entered. It always has one solution.
    pub givens: Vec<Digit>,
    /// The groups of clues that have no verdict entered, in order, and how many came before them.
    open: VecDeque<(Vec<usize>, TestState)>,
    entered: usize,
}

impl Ledger {
    pub fn new(givens: Vec<Digit>, groups: Vec<Vec<usize>>) -> Self {
        Self {
            givens,
            open: groups.into_iter().map(|cells| (cells, TestState::Waiting)).collect(),
            entered: 0,
        }
    }

    /// The first test that nobody has started.
    pub fn next_test(&mut self) -> Option<Test> {
        let mut givens = self.givens.clone();
        for (number, (cells, entry)) in (self.entered..).zip(&mut self.open) {
            if matches!(entry, TestState::Waiting | TestState::Done(ClueVerdict::Goes, _)) {
                cells.iter().for_each(|&cell| givens[cell] = BLANK);
            }
            if matches!(entry, TestState::Waiting) {
                *entry = TestState::Running;
                return Some(Test { number, cells: cells.clone(), givens });
            }
        }
        None
    }

    /// Takes a verdict, enters all that can now be entered, and gives the number of their cells.
    pub fn hand_in(&mut self, test: Test, verdict: ClueVerdict) -> usize {
        self.open[test.number - self.entered].1 = TestState::Done(verdict, test.givens);
        let mut tried = 0;
        while let Some((cells, TestState::Done(verdict, assumed))) = self.open.front() {
            let is_given = |cell: usize| self.givens[cell] != BLANK && !cells.contains(&cell);
            let mut all = 0..assumed.len();
            let still_holds = match verdict {
                ClueVerdict::Goes => all.all(|cell| assumed[cell] == BLANK || is_given(cell)),
                ClueVerdict::Stays(Some(second)) => {
                    all.all(|cell| second[cell] == self.givens[cell] || !is_given(cell))
                }
                ClueVerdict::Stays(None) => {
                    all.all(|cell| (assumed[cell] != BLANK) == is_given(cell))
                }
            };
            if !still_holds {
                self.open[0].1 = TestState::Waiting;
                break;
            }
            if matches!(verdict, ClueVerdict::Goes) {
                cells.iter().for_each(|&cell| self.givens[cell] = BLANK);
            }
            tried += cells.len();
            self.entered += 1;
            self.open.pop_front();
        }
        tried
    }
}
