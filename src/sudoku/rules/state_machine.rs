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
    /// `lowest` and `highest` are just that, and the digits between them add up to `total`.
    Sandwich { lowest: Digit, highest: Digit, total: u32 },
    /// The first two cells differ by at least `gap`, and the others lie outside their range.
    Lockout { gap: u32 },
    /// So many of the digits exceed all before them.
    Skyscraper { count: u32 },
    /// With x the first digit, the first x add up to `total`.
    XSum { total: u32 },
    /// The cells fall into runs that each add up to `total`.
    Runs { total: u32 },
    /// Exactly `count` of the cells hold `digit`, or else none if that `may_lack` it.
    Exactly { digit: Digit, count: u32, may_lack: bool },
    /// The first `half` cells hold `digit` as often as the others do.
    Balance { digit: Digit, half: u32 },
    /// All the cells after the first two lie strictly between those two.
    Between,
    /// At least `count` of the cells hold `digit`.
    Contains { digit: Digit, count: u32 },
}

/// Two small numbers, whose meaning is the machine's own.
type MachineState = (u32, u32);
const START: MachineState = (0, 0);

/// A machine with more than this deduces nothing for now, and is too large to encode.
const MOST_TRANSITIONS: usize = 3_000_000;

/// A state, a digit that is read in it, and the state that follows.
type Transition = (MachineState, Digit, MachineState);

impl Machine {
    fn step(self, state: MachineState, digit: Digit) -> Option<MachineState> {
        let value = u32::from(digit);
        match self {
            // The state is how many of the two crusts have been seen, and the sum since the first.
            Self::Sandwich { lowest, highest, total } => {
                match (state, digit == lowest || digit == highest) {
                    _ if !(lowest..=highest).contains(&digit) => None,
                    ((0, _), true) => Some((1, 0)),
                    ((1, sum), true) => (sum == total).then_some((2, 0)),
                    ((1, sum), false) => (sum + value <= total).then_some((1, sum + value)),
                    (_, is_crust) => (!is_crust).then_some(state),
                }
            }
            // The state is the two ends, lower first, with 0 for one that is still to come.
            Self::Between => match state {
                (0, 0) => Some((value, 0)),
                (first, 0) => Some((first.min(value), first.max(value))),
                (low, high) => (low < value && value < high).then_some(state),
            },
            Self::Lockout { gap } => match state {
                (0, 0) => Some((value, 0)),
                (first, 0) => {
                    (first.abs_diff(value) >= gap).then_some((first.min(value), first.max(value)))
                }
                (low, high) => (value < low || high < value).then_some(state),
            },
            // The state is the tallest so far, and how many have been seen.
            Self::Skyscraper { count } => {
                Some((state.0.max(value), state.1 + u32::from(value > state.0)))
                    .filter(|state| state.1 <= count)
            }
            // The state is the cells still to add, and their sum so far.
            Self::XSum { total } => match state {
                (0, 0) => Some((value - 1, value)),
                (0, _) => Some(state),
                (left, sum) => Some((left - 1, sum + value)),
            }
            .filter(|state| state.1 <= total),
            // The state is the sum of the run so far.
            Self::Runs { total } => {
                (state.0 + value <= total).then(|| ((state.0 + value) % total, 0))
            }
            // The state is the cells read, and by how many the first half is ahead.
            Self::Balance { digit: wanted, half } => {
                let is_wanted = u32::from(digit == wanted);
                Some((
                    state.0 + 1,
                    if state.0 < half {
                        state.1 + is_wanted
                    } else {
                        state.1.checked_sub(is_wanted)?
                    },
                ))
            }
            // The state is the count so far.
            Self::Exactly { digit: wanted, count, .. } => {
                Some((state.0 + u32::from(digit == wanted), 0)).filter(|state| state.0 <= count)
            }
            Self::Contains { digit: wanted, count } => {
                Some(((state.0 + u32::from(digit == wanted)).min(count), 0))
            }
        }
    }

    fn accepts(self, state: MachineState) -> bool {
        match self {
            Self::Sandwich { .. } => state.0 == 2,
            Self::Between | Self::Lockout { .. } => true,
            Self::Skyscraper { count } => state.1 == count,
            Self::XSum { total } => state == (0, total),
            Self::Runs { .. } => state.0 == 0,
            Self::Balance { .. } => state.1 == 0,
            Self::Exactly { count, may_lack, .. } => state.0 == count || (may_lack && state.0 == 0),
            Self::Contains { count, .. } => state.0 == count,
        }
    }

    pub fn holds(self, digits: &[Digit]) -> bool {
        let end = digits.iter().try_fold(START, |state, &digit| self.step(state, digit));
        end.is_some_and(|state| self.accepts(state))
    }

    /// For each cell, the transitions that lie on some path from the start to an accepting state.
    fn transitions(self, possible: &[DigitSet]) -> Option<Vec<Vec<Transition>>> {
        let (mut layers, mut states, mut count) = (Vec::new(), FxHashSet::from_iter([START]), 0);
        for digits in possible {
            let from = |&state: &MachineState| {
                digits
                    .iter()
                    .filter_map(move |digit| Some((state, digit, self.step(state, digit)?)))
            };
            let layer: Vec<Transition> = states.iter().flat_map(from).collect();
            states = layer.iter().map(|transition| transition.2).collect();
            count += layer.len();
            if count > MOST_TRANSITIONS {
                return None;
            }
            layers.push(layer);
        }
        states.retain(|&state| self.accepts(state));
        for layer in layers.iter_mut().rev() {
            layer.retain(|transition| states.contains(&transition.2));
            states = layer.iter().map(|transition| transition.0).collect();
        }
        Some(layers)
    }

    pub fn narrow(self, possible: &mut [DigitSet]) {
        for (layer, digits) in self.transitions(possible).into_iter().flatten().zip(possible) {
            *digits = layer.iter().map(|transition| transition.1).collect();
        }
    }

    pub fn encode(self, cells: &[usize], encoder: &mut Encoder<impl Sink>) {
        let (variables, shape) = (encoder.variables, encoder.shape);
        let possible: Vec<DigitSet> = cells.iter().map(|&cell| variables.possible(cell)).collect();
        let mut before = BTreeMap::from([(START, Fact::Known(true))]);
        let Some(layers) = self.transitions(&possible) else {
            return encoder.sink.check_room(usize::MAX).unwrap_or_default();
        };
        for (&cell, layer) in cells.iter().zip(layers) {
            if encoder.sink.check_room(2 * layer.len()).is_err() {
                return;
            }
            let states: BTreeSet<MachineState> =
                layer.iter().map(|transition| transition.2).collect();
            let fact = |&state: &MachineState| match states.len() {
                1 => (state, Fact::Known(true)),
                _ => (
                    state,
                    encoder.helper(|| {
                        format!("after {} the state is {state:?}", shape.short_name(cell))
                    }),
                ),
            };
            let after: BTreeMap<MachineState, Fact> = states.iter().map(fact).collect();
            encode_layer(cell, &layer, &before, &after, encoder);
            // Read backward, the transitions are implied. They carry the end's demands to the start.
            let reversed: Vec<Transition> =
                layer.iter().map(|&(from, digit, to)| (to, digit, from)).collect();
            encode_layer(cell, &reversed, &after, &before, encoder);
            before = after;
        }
    }
}

fn encode_layer(
    cell: usize,
    layer: &[Transition],
    from: &BTreeMap<MachineState, Fact>,
    to: &BTreeMap<MachineState, Fact>,
    encoder: &mut Encoder<impl Sink>,
) {
    let variables = encoder.variables;
    let mut targets: BTreeMap<(MachineState, Digit), Vec<Fact>> = BTreeMap::new();
    layer.iter().for_each(|&(state, digit, next)| {
        targets.entry((state, digit)).or_default().push(to[&next])
    });
    for (&state, &is_in_state) in from {
        let mut all_targets = Vec::new();
        for digit in variables.possible(cell).iter() {
            let next = targets.get(&(state, digit)).map_or(&[][..], Vec::as_slice);
            encoder.implies(
                is_in_state,
                [!variables.holds(cell, digit)].into_iter().chain(next.iter().copied()),
            );
            all_targets.extend(next);
        }
        encoder.implies(is_in_state, all_targets);
    }
    for digit in variables.possible(cell).iter() {
        let reads_it = from.iter().filter(|&(&state, _)| targets.contains_key(&(state, digit)));
        encoder
            .implies(variables.holds(cell, digit), reads_it.map(|(_, &is_in_state)| is_in_state));
    }
}
