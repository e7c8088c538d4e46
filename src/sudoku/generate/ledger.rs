//! Lets several cores test clues at once, with the same result as testing them in order.
//!
//! A test that starts early assumes that the clues still under test will stay, as most clues with
//! a slow test do. Verdicts are *entered*, that is applied to the puzzle, strictly in order. If a
//! verdict no longer holds when its turn comes, its test is made again.

use std::collections::VecDeque;

use crate::sudoku::{BLANK, Digit};

/// Whether some clues can go, and if they have to stay, why.
pub enum ClueVerdict {
    Goes,
    /// Without them, the puzzle would have this second solution.
    AmbiguousWithout {
        second: Vec<Digit>,
    },
    /// Without them, the puzzle would be harder than its ceiling.
    TooHardWithout,
}

/// A test to make: whether the clues in `cells` can go, which leaves `givens`.
pub struct Test {
    /// The place of its group in the order of testing, counted from 0.
    number: usize,
    pub cells: Vec<usize>,
    pub givens: Vec<Digit>,
}

enum TestState {
    Waiting,
    Running,
    /// `assumed` are the givens that the test was made with.
    Done {
        verdict: ClueVerdict,
        assumed: Vec<Digit>,
    },
}

/// Clues that stay or go together.
struct Group {
    cells: Vec<usize>,
    state: TestState,
}

pub struct Ledger {
    /// The puzzle after every verdict that has been entered. It always has one solution.
    pub givens: Vec<Digit>,
    /// The groups that have no verdict entered, in order.
    open: VecDeque<Group>,
    /// How many groups have had their verdict entered.
    entered: usize,
}

impl Ledger {
    pub fn new(givens: Vec<Digit>, groups: Vec<Vec<usize>>) -> Self {
        let open = groups.into_iter().map(|cells| Group { cells, state: TestState::Waiting });
        Self { givens, open: open.collect(), entered: 0 }
    }

    /// The first test that nobody has started.
    pub fn next_test(&mut self) -> Option<Test> {
        let mut givens = self.givens.clone();
        for (place, group) in self.open.iter_mut().enumerate() {
            match group.state {
                TestState::Waiting => {
                    group.state = TestState::Running;
                    erase(&mut givens, &group.cells);
                    let number = self.entered + place;
                    return Some(Test { number, cells: group.cells.clone(), givens });
                }
                TestState::Done { verdict: ClueVerdict::Goes, .. } => {
                    erase(&mut givens, &group.cells);
                }
                TestState::Running | TestState::Done { .. } => {}
            }
        }
        None
    }

    /// Takes a verdict, and enters every verdict whose turn has come. Gives the number of clues
    /// that those verdicts are about.
    pub fn hand_in(&mut self, test: Test, verdict: ClueVerdict) -> usize {
        let place = test.number - self.entered;
        self.open[place].state = TestState::Done { verdict, assumed: test.givens };
        let mut tried = 0;
        while let Some(group) = self.open.front()
            && let TestState::Done { verdict, assumed } = &group.state
        {
            if !self.still_holds(verdict, &group.cells, assumed) {
                self.open[0].state = TestState::Waiting;
                break;
            }
            if matches!(verdict, ClueVerdict::Goes) {
                erase(&mut self.givens, &group.cells);
            }
            tried += group.cells.len();
            self.entered += 1;
            self.open.pop_front();
        }
        tried
    }

    /// Whether a verdict on the clues in `tested`, reached with the givens `assumed`, is also true
    /// of the givens as they have turned out.
    fn still_holds(&self, verdict: &ClueVerdict, tested: &[usize], assumed: &[Digit]) -> bool {
        let mut cells = 0..assumed.len();
        let is_given = |cell: usize| self.givens[cell] != BLANK && !tested.contains(&cell);
        match verdict {
            // Every clue that the proof could rely on is still there.
            ClueVerdict::Goes => cells.all(|cell| assumed[cell] == BLANK || is_given(cell)),
            // The second solution fits every clue.
            ClueVerdict::AmbiguousWithout { second } => {
                cells.all(|cell| second[cell] == self.givens[cell] || !is_given(cell))
            }
            // A grade is known only for the very same clues.
            ClueVerdict::TooHardWithout => {
                cells.all(|cell| (assumed[cell] != BLANK) == is_given(cell))
            }
        }
    }
}

/// Takes away the clues in `cells`.
fn erase(givens: &mut [Digit], cells: &[usize]) {
    for &cell in cells {
        givens[cell] = BLANK;
    }
}
