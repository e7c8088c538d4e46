//! A state machine that reads the cells in order, and has to end in an accepting state.
//!
//! This is Pesant's *regular* constraint. There is a variable for each state that the machine may
//! be in after each cell, and the clauses are its transitions: `state ∧ digit → next state`.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::encoder::Encoder;
use crate::sat::{Fact, Sink};
use crate::sudoku::{Digit, DigitSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Machine {
    /// The digits range from `lowest` to `highest`, and those that stand between these two add up
    /// to `total`.
    Sandwich { lowest: Digit, highest: Digit, total: u32 },
    /// The first two cells differ by at least `gap`, and the others lie outside their range.
    Lockout { gap: u32 },
    /// Exactly `count` of the digits exceed all before them, like towers seen from one end.
    Skyscraper { count: u32 },
    /// With x the first digit, the first x add up to `total`.
    XSum { total: u32 },
    /// The cells fall into runs that each add up to `total`.
    Runs { total: u32 },
    /// Exactly `count` of the cells hold `digit`. With `may_lack`, it may also be in none of them.
    Exactly { digit: Digit, count: u32, may_lack: bool },
    /// The first `half` cells hold `digit` as often as the others do.
    Balance { digit: Digit, half: u32 },
    /// All the cells after the first two lie strictly between those two.
    Between,
    /// At least `count` of the cells hold `digit`.
    Contains { digit: Digit, count: u32 },
}

/// Two small numbers. Each kind of machine gives them its own meaning: see [`Machine::step`].
type MachineState = (u32, u32);
const START: MachineState = (0, 0);

/// A machine with more transitions than this rules out no digits, and is too large to encode.
const MOST_TRANSITIONS: usize = 3_000_000;

/// Reading `digit` in one state leads to another.
#[derive(Clone, Copy)]
struct Transition {
    from: MachineState,
    digit: Digit,
    to: MachineState,
}

/// The states that the machine may be in between two cells, each with the fact that it is.
type StateFacts = BTreeMap<MachineState, Fact>;

impl Machine {
    /// The state after `digit` is read, or `None` if that breaks the rule.
    fn step(self, state: MachineState, digit: Digit) -> Option<MachineState> {
        let value = u32::from(digit);
        match self {
            // The state is how many of the two ends have been seen, and the sum since the first.
            Self::Sandwich { lowest, highest, total } => {
                if digit < lowest || digit > highest {
                    return None;
                }
                if digit == lowest || digit == highest {
                    match state {
                        (0, _) => Some((1, 0)),
                        (1, sum) if sum == total => Some((2, 0)),
                        _ => None,
                    }
                } else {
                    match state {
                        (1, sum) if sum + value > total => None,
                        (1, sum) => Some((1, sum + value)),
                        _ => Some(state),
                    }
                }
            }
            // The state is the two ends, lower first, with 0 for one that is still to come.
            Self::Between => match state {
                (0, 0) => Some((value, 0)),
                (first, 0) => Some((first.min(value), first.max(value))),
                (low, high) if low < value && value < high => Some(state),
                _ => None,
            },
            // The state is the first two digits, lower first, with 0 for one that is still to come.
            Self::Lockout { gap } => match state {
                (0, 0) => Some((value, 0)),
                (first, 0) if first.abs_diff(value) < gap => None,
                (first, 0) => Some((first.min(value), first.max(value))),
                (low, high) if value < low || high < value => Some(state),
                _ => None,
            },
            // The state is the tallest so far, and how many have been seen.
            Self::Skyscraper { count } => {
                let (mut tallest, mut seen) = state;
                if value > tallest {
                    tallest = value;
                    seen += 1;
                }
                if seen <= count { Some((tallest, seen)) } else { None }
            }
            // The state is the cells still to add, and their sum so far.
            Self::XSum { total } => {
                let (left, sum) = match state {
                    (0, 0) => (value - 1, value),
                    (0, _) => state,
                    (left, sum) => (left - 1, sum + value),
                };
                if sum <= total { Some((left, sum)) } else { None }
            }
            // The state is the sum of the run so far, which starts again at the total.
            Self::Runs { total } => {
                let (sum, _) = state;
                if sum + value <= total { Some(((sum + value) % total, 0)) } else { None }
            }
            // The state is the cells read, and by how many the first half is ahead.
            Self::Balance { digit: wanted, half } => {
                let (read, ahead) = state;
                if digit != wanted {
                    Some((read + 1, ahead))
                } else if read < half {
                    Some((read + 1, ahead + 1))
                } else if ahead > 0 {
                    Some((read + 1, ahead - 1))
                } else {
                    None
                }
            }
            // The state is the count so far.
            Self::Exactly { digit: wanted, count, .. } => {
                let (mut seen, _) = state;
                if digit == wanted {
                    seen += 1;
                }
                if seen <= count { Some((seen, 0)) } else { None }
            }
            // The state is how often the digit has been seen. Counting stops at `count`.
            Self::Contains { digit: wanted, count } => {
                let (mut seen, _) = state;
                if digit == wanted && seen < count {
                    seen += 1;
                }
                Some((seen, 0))
            }
        }
    }

    fn accepts(self, state: MachineState) -> bool {
        match (self, state) {
            (Self::Sandwich { .. }, (ends, _)) => ends == 2,
            (Self::Between | Self::Lockout { .. }, _) => true,
            (Self::Skyscraper { count }, (_, seen)) => seen == count,
            (Self::XSum { total }, (left, sum)) => left == 0 && sum == total,
            (Self::Runs { .. }, (sum, _)) => sum == 0,
            (Self::Balance { .. }, (_, ahead)) => ahead == 0,
            (Self::Exactly { count, may_lack, .. }, (seen, _)) => {
                seen == count || (may_lack && seen == 0)
            }
            (Self::Contains { count, .. }, (seen, _)) => seen == count,
        }
    }

    pub fn holds(self, digits: &[Digit]) -> bool {
        let mut state = START;
        for &digit in digits {
            let Some(next) = self.step(state, digit) else { return false };
            state = next;
        }
        self.accepts(state)
    }

    /// For each cell, the transitions that lie on some path from the start to an accepting state.
    /// `None` if there are too many.
    fn transitions(self, possible: &[DigitSet]) -> Option<Vec<Vec<Transition>>> {
        // Forward, find all that can be reached from the start.
        let mut layers = Vec::new();
        let mut states = FxHashSet::from_iter([START]);
        let mut count = 0;
        for digits in possible {
            let mut layer = Vec::new();
            for &from in &states {
                for digit in digits.iter() {
                    if let Some(to) = self.step(from, digit) {
                        layer.push(Transition { from, digit, to });
                    }
                }
            }
            states = layer.iter().map(|transition| transition.to).collect();
            count += layer.len();
            if count > MOST_TRANSITIONS {
                return None;
            }
            layers.push(layer);
        }
        // Backward, keep those that lead to an accepting state.
        states.retain(|&state| self.accepts(state));
        for layer in layers.iter_mut().rev() {
            layer.retain(|transition| states.contains(&transition.to));
            states = layer.iter().map(|transition| transition.from).collect();
        }
        Some(layers)
    }

    /// Keeps the digits that some transition reads.
    pub fn narrow(self, possible: &mut [DigitSet]) {
        let Some(layers) = self.transitions(possible) else { return };
        for (digits, layer) in possible.iter_mut().zip(layers) {
            *digits = layer.iter().map(|transition| transition.digit).collect();
        }
    }

    pub fn encode(self, cells: &[usize], encoder: &mut Encoder<impl Sink>) {
        let Some(layers) = self.transitions(&encoder.possible(cells)) else {
            encoder.has_left_out_a_rule = true;
            return;
        };
        let mut before = StateFacts::from([(START, Fact::Known(true))]);
        for (&cell, layer) in cells.iter().zip(layers) {
            if encoder.sink.check_room(2 * layer.len()).is_err() {
                return;
            }
            let after = states_after(cell, &layer, encoder);
            encode_layer(cell, &layer, &before, &after, encoder);
            // The clauses for the reversed transitions follow from the forward ones. They are added
            // so that the solver can also reason from the last cell back toward the first.
            let reversed: Vec<Transition> = layer.iter().map(Transition::reversed).collect();
            encode_layer(cell, &reversed, &after, &before, encoder);
            before = after;
        }
    }
}

impl Transition {
    fn reversed(&self) -> Self {
        Self { from: self.to, digit: self.digit, to: self.from }
    }
}

/// Makes a variable for each state that `layer` leads to, unless there is only one.
fn states_after(cell: usize, layer: &[Transition], encoder: &mut Encoder<impl Sink>) -> StateFacts {
    let shape = encoder.shape;
    let states: BTreeSet<MachineState> = layer.iter().map(|transition| transition.to).collect();
    let mut facts = StateFacts::new();
    for &state in &states {
        let fact = if states.len() == 1 {
            Fact::Known(true)
        } else {
            encoder.helper(|| format!("after {} the state is {state:?}", shape.short_name(cell)))
        };
        facts.insert(state, fact);
    }
    facts
}

/// Writes the transitions that read `cell`.
fn encode_layer(
    cell: usize,
    layer: &[Transition],
    from: &StateFacts,
    to: &StateFacts,
    encoder: &mut Encoder<impl Sink>,
) {
    let variables = encoder.variables;
    // Read backward, a state and a digit may lead to several states.
    let mut targets: BTreeMap<(MachineState, Digit), Vec<Fact>> = BTreeMap::new();
    for transition in layer {
        targets.entry((transition.from, transition.digit)).or_default().push(to[&transition.to]);
    }
    for (&state, &is_in_state) in from {
        let mut all_targets = Vec::new();
        for digit in variables.possible(cell).iter() {
            // state ∧ digit → next state. With no next state, this forbids the digit.
            let next = targets.get(&(state, digit)).map(Vec::as_slice).unwrap_or_default();
            let premises = [!is_in_state, !variables.holds(cell, digit)];
            encoder.clause(premises.into_iter().chain(next.iter().copied()));
            all_targets.extend(next);
        }
        // state → some next state
        encoder.implies(is_in_state, all_targets);
    }
    // digit → some state that reads it
    for digit in variables.possible(cell).iter() {
        let readers = from.iter().filter(|&(&state, _)| targets.contains_key(&(state, digit)));
        encoder.implies(variables.holds(cell, digit), readers.map(|(_, &is_in_state)| is_in_state));
    }
}
