//! Forcing chains: assume a candidate, follow the singles that it forces, and meet a contradiction.
//!
//! This is unit propagation with an implication graph, as inside a SAT solver. Tracing the graph
//! back from the contradiction leaves only the deductions that it needed.

use super::pencil_grid::PencilGrid;
use super::{Action, Deduction, Technique};
use crate::sat::{Limit, Stop};
use crate::sudoku::{BLANK, Digit, DigitSet};

/// No chain can be shorter, as the patterns have found all that are.
const SHORTEST: usize = 2;

/// Something that follows from the assumption.
#[derive(Clone, Copy)]
enum Consequence {
    Assumed(usize, Digit),
    /// The cell is down to this digit. With [`BLANK`], to none.
    Naked(usize, Digit),
    /// In this house, the digit is down to this cell. With `None`, to none.
    Hidden(usize, Digit, Option<usize>),
    /// The constraint with this number removes candidates.
    Narrowed(usize),
}

/// The removal with the shortest chain. Only digits that are not in `solution` can fail.
pub fn shortest(board: &PencilGrid, solution: &[Digit], limit: Limit) -> Result<Deduction, Stop> {
    let mut trial = Trial::new(board);
    let mut best: Option<Vec<Consequence>> = None;
    'cells: for (cell, &right) in solution.iter().enumerate() {
        limit.check()?;
        for digit in board.marks[cell].iter().filter(|&digit| digit != right) {
            // Events come breadth first, so a short chain is among the first few of them.
            let most_events = best.as_ref().map_or(usize::MAX, |best| 4 * best.len());
            let chain = trial.refute(cell, digit, most_events);
            if chain
                .as_ref()
                .is_some_and(|chain| best.as_ref().is_none_or(|best| chain.len() < best.len()))
            {
                best = chain;
            }
            if best.as_ref().is_some_and(|best| best.len() <= SHORTEST + 1) {
                break 'cells;
            }
        }
    }
    let deduction = match best.as_deref() {
        Some(chain @ [Consequence::Assumed(cell, digit), ..]) => board.deduction(
            Technique::Chain(chain.len() - 1),
            Action::Remove,
            vec![(*cell, *digit)],
            || in_words(board, chain),
        ),
        _ => refutation(board, solution),
    };
    deduction.ok_or(Stop::Disagreement)
}

/// The solver has proved the solution unique, and so has refuted every other digit.
fn refutation(board: &PencilGrid, solution: &[Digit]) -> Option<Deduction> {
    let open = (0..solution.len()).filter(|&cell| board.marks[cell].len() > 1);
    let cell = open.min_by_key(|&cell| board.marks[cell].len())?;
    let digit = board.marks[cell].iter().find(|&digit| digit != solution[cell])?;
    board.deduction(Technique::Refutation, Action::Remove, vec![(cell, digit)], || {
        format!("trial: no chain of singles is enough here, but the SAT solver proves that no solution has {} in this cell", board.symbol(digit))
    })
}

fn in_words(board: &PencilGrid, chain: &[Consequence]) -> String {
    let mut digits = chain.iter().map(|event| match *event {
        Consequence::Assumed(_, digit) | Consequence::Hidden(_, digit, _) => digit,
        Consequence::Naked(..) | Consequence::Narrowed(_) => BLANK,
    });
    let first = digits.next();
    let name = if digits.all(|digit| Some(digit) == first) { "X-chain" } else { "forcing chain" };
    let clause = |(place, event): (usize, &Consequence)| match *event {
        Consequence::Assumed(cell, digit) => {
            format!("if {} is {}", board.name(cell), board.symbol(digit))
        }
        Consequence::Naked(cell, BLANK) => format!("{} has no candidate left", board.name(cell)),
        Consequence::Naked(cell, digit) => {
            format!("{} is {} (its last candidate)", board.name(cell), board.symbol(digit))
        }
        Consequence::Hidden(house, digit, None) => {
            format!("{} has no place for {}", board.houses.name(house), board.symbol(digit))
        }
        Consequence::Hidden(house, digit, Some(cell)) => {
            format!(
                "{} is {} (the only place in {})",
                board.name(cell),
                board.symbol(digit),
                board.houses.name(house)
            )
        }
        Consequence::Narrowed(number) => {
            let rule = board.rules.name(&board.rules.constraints()[number]);
            format!(
                "{rule} {}",
                if place + 1 == chain.len() { "cannot be met" } else { "loses candidates" }
            )
        }
    };
    let clauses: Vec<String> = chain.iter().enumerate().map(clause).collect();
    let (consequences, last) = (clauses[1..clauses.len() - 1].iter(), &clauses[clauses.len() - 1]);
    let consequences: String = consequences.map(|clause| format!("{clause}, so ")).collect();
    format!("{name}: {}, then {consequences}{last}", clauses[0])
}

/// The board under one assumption.
struct Trial<'a> {
    board: &'a PencilGrid<'a>,
    /// A cell that the trial fills keeps its one digit here.
    marks: Vec<DigitSet>,
    /// For each house and digit, the number of its places: now, and on the board itself.
    places: Vec<u8>,
    places_before: Vec<u8>,
    /// For each cell and digit that the trial has removed, the event that did it.
    removed_by: Vec<usize>,
    is_filled: Vec<bool>,
    /// The constraints whose cells have changed.
    to_narrow: Vec<usize>,
    events: Vec<Consequence>,
}

/// The last event is a contradiction.
struct Refutation;

impl<'a> Trial<'a> {
    fn new(board: &'a PencilGrid<'a>) -> Self {
        let counts = |house: usize| {
            (1..=board.side as Digit).map(move |digit| board.places(house, digit).count() as u8)
        };
        let places: Vec<u8> = (0..board.houses.count()).flat_map(counts).collect();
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
    fn slot(&self, owner: usize, digit: Digit) -> usize {
        owner * self.board.side + usize::from(digit - 1)
    }

    /// The chain from `digit` in `cell` to a contradiction, if one comes within `most_events`.
    fn refute(
        &mut self,
        cell: usize,
        digit: Digit,
        most_events: usize,
    ) -> Option<Vec<Consequence>> {
        self.marks.copy_from_slice(&self.board.marks);
        self.places.copy_from_slice(&self.places_before);
        self.is_filled.fill(false);
        self.to_narrow.clear();
        self.events.clear();
        self.events.push(Consequence::Assumed(cell, digit));
        self.propagate(most_events).err().map(|Refutation| self.trace_back())
    }

    fn propagate(&mut self, most_events: usize) -> Result<(), Refutation> {
        let (mut next, mut done) = (0, 0);
        while done < most_events {
            match self.events.get(next) {
                Some(
                    &(Consequence::Assumed(cell, digit)
                    | Consequence::Naked(cell, digit)
                    | Consequence::Hidden(_, digit, Some(cell))),
                ) if !self.is_filled[cell] => {
                    self.fill(cell, digit, next)?;
                    done += 1;
                }
                Some(_) => {}
                None if self.to_narrow.is_empty() => break,
                None => {
                    let number = self.to_narrow.remove(0);
                    done += usize::from(self.narrow(number)?);
                    continue;
                }
            }
            next += 1;
        }
        Ok(())
    }

    fn fill(&mut self, cell: usize, digit: Digit, event: usize) -> Result<(), Refutation> {
        self.is_filled[cell] = true;
        for other in (self.marks[cell] - DigitSet::only(digit)).iter() {
            self.remove(cell, other, event)?;
        }
        for other in self.board.sees[cell].ones() {
            if self.marks[other].contains(digit) {
                self.remove(other, digit, event)?;
            }
        }
        Ok(())
    }

    /// Says whether the constraint removed anything.
    fn narrow(&mut self, number: usize) -> Result<bool, Refutation> {
        let (board, event) = (self.board, self.events.len());
        let constraint = &board.rules.constraints()[number];
        let possible = |&cell: &usize| {
            if board.placed[cell] == BLANK { self.marks[cell] } else { board.possible(cell) }
        };
        let before: Vec<DigitSet> = constraint.cells.iter().map(possible).collect();
        let mut kept = before.clone();
        constraint.block.narrow(&mut kept);
        if kept == before {
            return Ok(false);
        }
        self.events.push(Consequence::Narrowed(number));
        if kept.contains(&DigitSet::EMPTY) {
            return Err(Refutation);
        }
        for (&cell, kept) in constraint.cells.iter().zip(kept) {
            (self.marks[cell] - kept)
                .iter()
                .try_for_each(|digit| self.remove(cell, digit, event))?;
        }
        Ok(true)
    }

    fn remove(&mut self, cell: usize, digit: Digit, event: usize) -> Result<(), Refutation> {
        let (board, slot) = (self.board, self.slot(cell, digit));
        self.marks[cell] -= DigitSet::only(digit);
        self.removed_by[slot] = event;
        if self.marks[cell].is_empty() {
            self.events.push(Consequence::Naked(cell, BLANK));
            return Err(Refutation);
        }
        let last = self.marks[cell].single().filter(|_| !self.is_filled[cell]);
        self.events.extend(last.map(|last| Consequence::Naked(cell, last)));
        for house in board.houses.around(cell) {
            let slot = self.slot(house, digit);
            self.places[slot] -= 1;
            if self.places[slot] <= 1 {
                let place =
                    board.houses.cells(house).find(|&other| self.marks[other].contains(digit));
                if place.is_none_or(|place| !self.is_filled[place]) {
                    self.events.push(Consequence::Hidden(house, digit, place));
                }
                place.ok_or(Refutation)?;
            }
        }
        for number in board.rules.constraints_on(cell) {
            self.to_narrow.extend((!self.to_narrow.contains(&number)).then_some(number));
        }
        Ok(())
    }

    /// The events that the last one rests on, in order, with the assumption first.
    fn trace_back(&self) -> Vec<Consequence> {
        let board = self.board;
        let mut is_needed = vec![false; self.events.len()];
        (is_needed[0], is_needed[self.events.len() - 1]) = (true, true);
        for (place, &event) in self.events.iter().enumerate().rev() {
            if !is_needed[place] {
                continue;
            }
            let mut needs = |cell: usize, digits: DigitSet| {
                let removed = ((board.marks[cell] - self.marks[cell]) & digits).iter();
                let causes = removed.map(|digit| self.removed_by[self.slot(cell, digit)]);
                causes.filter(|&cause| cause < place).for_each(|cause| is_needed[cause] = true);
            };
            match event {
                Consequence::Assumed(..) => {}
                Consequence::Naked(cell, _) => needs(cell, board.marks[cell]),
                Consequence::Hidden(house, digit, _) => {
                    board.houses.cells(house).for_each(|cell| needs(cell, DigitSet::only(digit)))
                }
                Consequence::Narrowed(number) => board.rules.constraints()[number]
                    .cells
                    .iter()
                    .for_each(|&cell| needs(cell, board.marks[cell])),
            }
        }
        self.events
            .iter()
            .zip(is_needed)
            .filter(|(_, is_needed)| *is_needed)
            .map(|(&event, _)| event)
            .collect()
    }
}
