//! A state machine that reads the cells in order, and has to end in an accepting state.
//!
//! This is Pesant's *regular* constraint. There is a variable for each state that the machine may
//! be in after each cell, and the clauses are its transitions: `state ∧ digit → next state`. The
//! transitions that read one cell are called a *layer*.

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

/// What a machine remembers of the digits that it has read. Two numbers are enough for every kind,
/// so one encoder serves them all. Each kind's step function, such as [`sandwich_step`], names them.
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

/// The states that the machine may be in between two cells, each with the fact "the machine
/// is in this state".
type StateFacts = BTreeMap<MachineState, Fact>;

impl Machine {
    /// The state after `digit` is read, or `None` if that breaks the rule.
    fn step(self, state: MachineState, digit: Digit) -> Option<MachineState> {
        let value = u32::from(digit);
        match self {
            Self::Sandwich { lowest, highest, total } => {
                if digit < lowest || digit > highest {
                    return None;
                }
                let is_an_end = digit == lowest || digit == highest;
                sandwich_step(state, value, is_an_end, total)
            }
            Self::Between => between_step(state, value),
            Self::Lockout { gap } => lockout_step(state, value, gap),
            Self::Skyscraper { count } => skyscraper_step(state, value, count),
            Self::XSum { total } => x_sum_step(state, value, total),
            Self::Runs { total } => runs_step(state, value, total),
            Self::Balance { digit: wanted, half } => balance_step(state, digit == wanted, half),
            Self::Exactly { digit: wanted, count, .. } => {
                exactly_step(state, digit == wanted, count)
            }
            Self::Contains { digit: wanted, count } => contains_step(state, digit == wanted, count),
        }
    }

    /// Whether the rule holds if the machine is in `state` after the last cell.
    fn accepts(self, state: MachineState) -> bool {
        match (self, state) {
            (Self::Sandwich { .. }, (ends_seen, _)) => ends_seen == 2,
            (Self::Between | Self::Lockout { .. }, _) => true,
            (Self::Skyscraper { count }, (_, towers_seen)) => towers_seen == count,
            (Self::XSum { total }, (cells_left, sum)) => cells_left == 0 && sum == total,
            (Self::Runs { .. }, (sum, _)) => sum == 0,
            (Self::Balance { .. }, (_, lead)) => lead == 0,
            (Self::Exactly { count, may_lack, .. }, (times_seen, _)) => {
                times_seen == count || (may_lack && times_seen == 0)
            }
            (Self::Contains { count, .. }, (times_seen, _)) => times_seen == count,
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
        // Forward, find the transitions that can be reached from the start.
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

/// The ends are the lowest and the highest digit. `sum` adds up the digits between them.
fn sandwich_step(
    state: MachineState,
    value: u32,
    is_an_end: bool,
    total: u32,
) -> Option<MachineState> {
    let (ends_seen, sum) = state;
    if is_an_end {
        let may_come_now = ends_seen == 0 || (ends_seen == 1 && sum == total);
        return if may_come_now { Some((ends_seen + 1, 0)) } else { None };
    }
    if ends_seen != 1 {
        // A digit outside the sandwich changes nothing.
        return Some(state);
    }
    if sum + value <= total { Some((ends_seen, sum + value)) } else { None }
}

/// The state is the first two digits, lower first, with 0 for one that is still to come.
fn between_step(state: MachineState, value: u32) -> Option<MachineState> {
    match state {
        START => Some((value, 0)),
        (first, 0) => Some((first.min(value), first.max(value))),
        (low, high) if low < value && value < high => Some(state),
        _ => None,
    }
}

/// The state is as in [`between_step`].
fn lockout_step(state: MachineState, value: u32, gap: u32) -> Option<MachineState> {
    match state {
        START => Some((value, 0)),
        (first, 0) if first.abs_diff(value) < gap => None,
        (first, 0) => Some((first.min(value), first.max(value))),
        (low, high) if value < low || high < value => Some(state),
        _ => None,
    }
}

fn skyscraper_step(state: MachineState, height: u32, count: u32) -> Option<MachineState> {
    let (mut tallest, mut towers_seen) = state;
    if height > tallest {
        tallest = height;
        towers_seen += 1;
    }
    if towers_seen <= count { Some((tallest, towers_seen)) } else { None }
}

/// `cells_left` counts the cells that are still to be added to `sum`.
fn x_sum_step(state: MachineState, value: u32, total: u32) -> Option<MachineState> {
    let (mut cells_left, mut sum) = state;
    if state == START {
        cells_left = value;
    }
    if cells_left > 0 {
        cells_left -= 1;
        sum += value;
    }
    if sum <= total { Some((cells_left, sum)) } else { None }
}

/// `sum` is that of the run so far. It goes back to 0 when it reaches `total`.
fn runs_step(state: MachineState, value: u32, total: u32) -> Option<MachineState> {
    let (sum, _) = state;
    if sum + value <= total { Some(((sum + value) % total, 0)) } else { None }
}

/// `lead` is how much more often the wanted digit has been seen in the first half than after it.
fn balance_step(state: MachineState, is_wanted: bool, half: u32) -> Option<MachineState> {
    let (cells_read, lead) = state;
    if !is_wanted {
        Some((cells_read + 1, lead))
    } else if cells_read < half {
        Some((cells_read + 1, lead + 1))
    } else if lead > 0 {
        Some((cells_read + 1, lead - 1))
    } else {
        None
    }
}

fn exactly_step(state: MachineState, is_wanted: bool, count: u32) -> Option<MachineState> {
    let (mut times_seen, _) = state;
    if is_wanted {
        times_seen += 1;
    }
    if times_seen <= count { Some((times_seen, 0)) } else { None }
}

/// Counting stops at `count`, as higher numbers would only make more states.
fn contains_step(state: MachineState, is_wanted: bool, count: u32) -> Option<MachineState> {
    let (mut times_seen, _) = state;
    if is_wanted && times_seen < count {
        times_seen += 1;
    }
    Some((times_seen, 0))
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

/// Writes the clauses for the transitions that read `cell`, which lead from the states in `from`
/// to those in `to`.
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
