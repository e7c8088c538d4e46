//! Forcing chains: assume a candidate, follow the singles that it forces, and meet a contradiction.
//!
//! This is unit propagation with an implication graph, as inside a SAT solver. Tracing the graph
//! back from the contradiction leaves only the deductions that it needed.

use super::pencil_grid::PencilGrid;
use super::{Action, Deduction, Technique};
use crate::sat::{Limit, Stop};
use crate::sudoku::rules::Constraint;
use crate::sudoku::{BLANK, Digit, DigitSet};

/// The search stops at a chain of this length. Any shorter one would have been found as a pattern.
const SHORTEST: usize = 2;

/// The assumption, or something that follows from it.
#[derive(Clone, Copy)]
enum Event {
    Assumed {
        cell: usize,
        digit: Digit,
    },
    /// The cell is down to this digit.
    NakedSingle {
        cell: usize,
        digit: Digit,
    },
    /// In this house, the digit is down to this cell.
    HiddenSingle {
        house: usize,
        digit: Digit,
        cell: usize,
    },
    /// A contradiction: the cell has no digit left.
    NoCandidate {
        cell: usize,
    },
    /// A contradiction: the digit has no cell left in this house.
    NoPlace {
        house: usize,
        digit: Digit,
    },
    /// The constraint with this number removes candidates. At the end of a chain, it cannot be met.
    Narrowed {
        constraint: usize,
    },
}

impl Event {
    /// The cell that the event fills, and its digit.
    fn placement(self) -> Option<(usize, Digit)> {
        match self {
            Self::Assumed { cell, digit }
            | Self::NakedSingle { cell, digit }
            | Self::HiddenSingle { cell, digit, .. } => Some((cell, digit)),
            Self::NoCandidate { .. } | Self::NoPlace { .. } | Self::Narrowed { .. } => None,
        }
    }
}

/// The proof that `cell` cannot hold `digit`.
struct Chain {
    cell: usize,
    digit: Digit,
    /// The assumption comes first, and the contradiction last.
    events: Vec<Event>,
}

impl Chain {
    /// The number of deductions, not counting the assumption.
    fn length(&self) -> usize {
        self.events.len() - 1
    }

    /// Whether it reasons only about the places of the assumed digit.
    fn is_x_chain(&self) -> bool {
        self.events.iter().all(|event| match *event {
            Event::Assumed { .. } => true,
            Event::HiddenSingle { digit, .. } | Event::NoPlace { digit, .. } => digit == self.digit,
            Event::NakedSingle { .. } | Event::NoCandidate { .. } | Event::Narrowed { .. } => false,
        })
    }
}

/// The removal with the shortest chain, or a refutation if there is no chain.
pub fn shortest(board: &PencilGrid, solution: &[Digit], limit: Limit) -> Result<Deduction, Stop> {
    let deduction = match shortest_chain(board, solution, limit)? {
        Some(chain) => {
            let technique = Technique::Chain(chain.length());
            let removed = vec![(chain.cell, chain.digit)];
            board.deduction(technique, Action::Remove, removed, || chain_in_words(board, &chain))
        }
        None => refutation(board, solution),
    };
    deduction.ok_or(Stop::Disagreement)
}

/// Assumes each candidate in turn, except those of `solution`, which cannot fail.
fn shortest_chain(
    board: &PencilGrid,
    solution: &[Digit],
    limit: Limit,
) -> Result<Option<Chain>, Stop> {
    let mut trial = Trial::new(board);
    let mut best: Option<Chain> = None;
    for (cell, &right_digit) in solution.iter().enumerate() {
        limit.check()?;
        let wrong_digits = board.marks[cell] - DigitSet::only(right_digit);
        for digit in wrong_digits.iter() {
            // Events come breadth first, so a short chain is among the first few of them.
            let most_events = match &best {
                Some(best) => 4 * best.events.len(),
                None => usize::MAX,
            };
            let Some(chain) = trial.refute(cell, digit, most_events) else { continue };
            if chain.length() <= SHORTEST {
                return Ok(Some(chain));
            }
            if best.as_ref().is_none_or(|best| chain.length() < best.length()) {
                best = Some(chain);
            }
        }
    }
    Ok(best)
}

/// Removes a wrong digit from a cell with the fewest candidates. This needs no search: the solver
/// has proved the solution unique, and so has refuted every other digit.
fn refutation(board: &PencilGrid, solution: &[Digit]) -> Option<Deduction> {
    let open = (0..solution.len()).filter(|&cell| board.marks[cell].len() > 1);
    let cell = open.min_by_key(|&cell| board.marks[cell].len())?;
    let digit = board.marks[cell].iter().find(|&digit| digit != solution[cell])?;
    board.deduction(Technique::Refutation, Action::Remove, vec![(cell, digit)], || {
        let digit = board.symbol(digit);
        format!(
            "trial: no chain of singles is enough here, but the SAT solver proves that no \
             solution has {digit} in this cell"
        )
    })
}

/// As in "forcing chain: if A, then B, so C, so D".
fn chain_in_words(board: &PencilGrid, chain: &Chain) -> String {
    let mut phrases = Vec::new();
    for (index, &event) in chain.events.iter().enumerate() {
        let is_last = index + 1 == chain.events.len();
        phrases.push(event_in_words(board, event, is_last));
    }
    let name = if chain.is_x_chain() { "X-chain" } else { "forcing chain" };
    let assumption = &phrases[0];
    let consequences = phrases[1..].join(", so ");
    format!("{name}: {assumption}, then {consequences}")
}

fn event_in_words(board: &PencilGrid, event: Event, is_last: bool) -> String {
    match event {
        Event::Assumed { cell, digit } => {
            format!("if {} is {}", board.name(cell), board.symbol(digit))
        }
        Event::NakedSingle { cell, digit } => {
            format!("{} is {} (its last candidate)", board.name(cell), board.symbol(digit))
        }
        Event::HiddenSingle { house, digit, cell } => {
            let house = board.houses.name(house);
            format!("{} is {} (the only place in {house})", board.name(cell), board.symbol(digit))
        }
        Event::NoCandidate { cell } => format!("{} has no candidate left", board.name(cell)),
        Event::NoPlace { house, digit } => {
            format!("{} has no place for {}", board.houses.name(house), board.symbol(digit))
        }
        Event::Narrowed { constraint } => {
            let rule = board.rules.name(&board.rules.constraints()[constraint]);
            let effect = if is_last { "cannot be met" } else { "loses candidates" };
            format!("{rule} {effect}")
        }
    }
}

/// The board under one assumption. The same tables serve one assumption after another.
struct Trial<'a> {
    board: &'a PencilGrid<'a>,
    /// The candidates of each cell. A cell that the trial fills keeps its one digit here.
    marks: Vec<DigitSet>,
    /// For each house and digit, the number of places that the digit has left.
    places: Vec<u8>,
    /// The same counts before any assumption.
    places_before: Vec<u8>,
    /// For each cell and digit that the trial has removed, the index of the event that did it.
    removed_by: Vec<usize>,
    /// For each cell, whether the trial has filled it.
    is_filled: Vec<bool>,
    /// The constraints whose cells have changed.
    to_narrow: Vec<usize>,
    /// The assumption and what has followed from it. It is also the queue of singles to fill in.
    events: Vec<Event>,
}

/// Ends a trial early. The last of its events says what the contradiction is.
struct Contradiction;

impl<'a> Trial<'a> {
    fn new(board: &'a PencilGrid<'a>) -> Self {
        let mut places = Vec::with_capacity(board.houses.count() * board.side);
        for house in 0..board.houses.count() {
            for digit in 1..=board.side as Digit {
                places.push(board.places(house, digit).count() as u8);
            }
        }
        Self {
            board,
            marks: board.marks.clone(),
            places_before: places.clone(),
            places,
            removed_by: vec![0; board.marks.len() * board.side],
            is_filled: vec![false; board.marks.len()],
            to_narrow: Vec::new(),
            events: Vec::new(),
        }
    }

    /// Where a digit of a cell or a house is kept in the tables.
    fn slot(&self, cell_or_house: usize, digit: Digit) -> usize {
        cell_or_house * self.board.side + usize::from(digit - 1)
    }

    /// The chain from `digit` in `cell` to a contradiction, if one comes within `most_events`.
    fn refute(&mut self, cell: usize, digit: Digit, most_events: usize) -> Option<Chain> {
        self.marks.copy_from_slice(&self.board.marks);
        self.places.copy_from_slice(&self.places_before);
        self.is_filled.fill(false);
        self.to_narrow.clear();
        self.events.clear();
        self.events.push(Event::Assumed { cell, digit });
        match self.propagate(most_events) {
            Ok(()) => None,
            Err(Contradiction) => Some(Chain { cell, digit, events: self.trace_back() }),
        }
    }

    /// Acts on the events in order, which adds more. Constraints wait until no single is left.
    /// Only events that change something count toward `most_events`.
    fn propagate(&mut self, most_events: usize) -> Result<(), Contradiction> {
        let mut next = 0;
        let mut done = 0;
        while done < most_events {
            if let Some(event) = self.events.get(next) {
                if let Some((cell, digit)) = event.placement()
                    && !self.is_filled[cell]
                {
                    self.fill(cell, digit, next)?;
                    done += 1;
                }
                next += 1;
            } else if !self.to_narrow.is_empty() {
                let constraint = self.to_narrow.remove(0);
                if self.narrow(constraint)? {
                    done += 1;
                }
            } else {
                break;
            }
        }
        Ok(())
    }

    /// Puts `digit` in `cell`. `cause` is the index of the event that calls for it.
    fn fill(&mut self, cell: usize, digit: Digit, cause: usize) -> Result<(), Contradiction> {
        self.is_filled[cell] = true;
        let other_digits = self.marks[cell] - DigitSet::only(digit);
        for other_digit in other_digits.iter() {
            self.remove(cell, other_digit, cause)?;
        }
        for other_cell in self.board.sees[cell].ones() {
            if self.marks[other_cell].contains(digit) {
                self.remove(other_cell, digit, cause)?;
            }
        }
        Ok(())
    }

    /// The digits that `cell` may hold in the trial, even if the board has it filled.
    fn possible(&self, cell: usize) -> DigitSet {
        match self.board.placed[cell] {
            BLANK => self.marks[cell],
            digit => DigitSet::only(digit),
        }
    }

    /// Removes the candidates that a constraint cannot use, and says whether there were any.
    fn narrow(&mut self, constraint: usize) -> Result<bool, Contradiction> {
        let Constraint { block, cells, .. } = &self.board.rules.constraints()[constraint];
        let before: Vec<DigitSet> = cells.iter().map(|&cell| self.possible(cell)).collect();
        let mut after = before.clone();
        block.narrow(&mut after);
        if after == before {
            return Ok(false);
        }
        let cause = self.events.len();
        self.events.push(Event::Narrowed { constraint });
        if after.contains(&DigitSet::EMPTY) {
            return Err(Contradiction);
        }
        for (&cell, kept) in cells.iter().zip(after) {
            let lost = self.marks[cell] - kept;
            for digit in lost.iter() {
                self.remove(cell, digit, cause)?;
            }
        }
        Ok(true)
    }

    /// Removes a candidate, and notes what follows for its cell, its houses and its constraints.
    fn remove(&mut self, cell: usize, digit: Digit, cause: usize) -> Result<(), Contradiction> {
        let board = self.board;
        let slot = self.slot(cell, digit);
        self.marks[cell] -= DigitSet::only(digit);
        self.removed_by[slot] = cause;
        if self.marks[cell].is_empty() {
            self.events.push(Event::NoCandidate { cell });
            return Err(Contradiction);
        }
        if let Some(last) = self.marks[cell].single()
            && !self.is_filled[cell]
        {
            self.events.push(Event::NakedSingle { cell, digit: last });
        }
        for house in board.houses.around(cell) {
            self.lose_a_place(house, digit)?;
        }
        for constraint in board.rules.constraints_on(cell) {
            if !self.to_narrow.contains(&constraint) {
                self.to_narrow.push(constraint);
            }
        }
        Ok(())
    }

    /// Counts one place fewer for `digit` in `house`, which may leave it one or none.
    #[inline]
    fn lose_a_place(&mut self, house: usize, digit: Digit) -> Result<(), Contradiction> {
        let slot = self.slot(house, digit);
        self.places[slot] -= 1;
        if self.places[slot] > 1 {
            return Ok(());
        }
        let place = self.board.houses.cells(house).find(|&cell| self.marks[cell].contains(digit));
        let Some(cell) = place else {
            self.events.push(Event::NoPlace { house, digit });
            return Err(Contradiction);
        };
        if !self.is_filled[cell] {
            self.events.push(Event::HiddenSingle { house, digit, cell });
        }
        Ok(())
    }

    /// The events that the last one rests on, in order, with the assumption first.
    fn trace_back(&self) -> Vec<Event> {
        let mut is_needed = vec![false; self.events.len()];
        is_needed[0] = true;
        is_needed[self.events.len() - 1] = true;
        for index in (0..self.events.len()).rev() {
            if is_needed[index] {
                self.mark_causes(self.events[index], &mut is_needed[..index]);
            }
        }
        let mut needed = Vec::new();
        for (&event, is_needed) in self.events.iter().zip(is_needed) {
            if is_needed {
                needed.push(event);
            }
        }
        needed
    }

    /// Marks the events that `event` follows from. `is_needed` covers only those before it.
    fn mark_causes(&self, event: Event, is_needed: &mut [bool]) {
        let board = self.board;
        match event {
            Event::Assumed { .. } => {}
            Event::NakedSingle { cell, .. } | Event::NoCandidate { cell } => {
                self.mark_removers(cell, board.marks[cell], is_needed);
            }
            Event::HiddenSingle { house, digit, .. } | Event::NoPlace { house, digit } => {
                for cell in board.houses.cells(house) {
                    self.mark_removers(cell, DigitSet::only(digit), is_needed);
                }
            }
            Event::Narrowed { constraint } => {
                for &cell in &board.rules.constraints()[constraint].cells {
                    self.mark_removers(cell, board.marks[cell], is_needed);
                }
            }
        }
    }

    /// Marks the events that removed any of `digits` from `cell`. An event past the end of
    /// `is_needed` came too late to be a cause.
    fn mark_removers(&self, cell: usize, digits: DigitSet, is_needed: &mut [bool]) {
        let removed = self.board.marks[cell] - self.marks[cell];
        for digit in (removed & digits).iter() {
            let cause = self.removed_by[self.slot(cell, digit)];
            if cause < is_needed.len() {
                is_needed[cause] = true;
            }
        }
    }
}
