//! Sets of digits: cells that all differ hold, between them, one of a list of sets.
//!
//! This is how players think of a killer cage: 7 in three cells is {1, 2, 4}. Each digit d has a
//! variable "the group has d", and each set a *selector* variable "the group holds this set". A
//! selector implies its digits, and a digit implies some selector whose set has it. So the solver
//! learns "this cage has no 9" once, and not for each way to arrange the other digits.

use super::encoder::Encoder;
use crate::sat::{Fact, Sink};
use crate::sudoku::{Digit, DigitSet};

/// With more sets than this, as in a large cage on a large grid, a sum is the smaller formula.
pub const MOST_SETS: usize = 150;

/// A set of digits, and the fact that the cells hold just those.
#[derive(Clone, Copy)]
pub struct Selector {
    pub set: DigitSet,
    pub fact: Fact,
}

/// The digits that are in any of `sets`.
pub fn union(sets: &[DigitSet]) -> DigitSet {
    sets.iter().fold(DigitSet::EMPTY, |all, &set| all | set)
}

pub fn total(set: DigitSet) -> i64 {
    set.iter().map(i64::from).sum()
}

/// Every set of `size` of `digits`. `None` if there are too many.
pub fn of_size(size: usize, digits: DigitSet) -> Option<Vec<DigitSet>> {
    let mut sets = vec![DigitSet::EMPTY];
    let mut digits_left = digits.len();
    for digit in digits.iter() {
        digits_left -= 1;
        // Each set goes on without the digit and with it, as long as it can still reach the size.
        let mut next = Vec::new();
        for &set in &sets {
            for choice in [set, set | DigitSet::only(digit)] {
                if choice.len() <= size && size <= choice.len() + digits_left {
                    next.push(choice);
                }
            }
        }
        if next.len() > MOST_SETS {
            return None;
        }
        sets = next;
    }
    Some(sets)
}

/// A set that still needs `count` digits, which are at most `highest` and add up to `rest`.
struct PartialSet {
    set: DigitSet,
    highest: i64,
    count: i64,
    rest: i64,
}

/// Every set of `size` digits up to `side` that adds up to `total`. `None` if there are over `most`.
pub fn adding_up_to(total: i64, size: usize, side: usize, most: usize) -> Option<Vec<DigitSet>> {
    let mut sets = Vec::new();
    let mut stack = vec![PartialSet {
        set: DigitSet::EMPTY,
        highest: side as i64,
        count: size as i64,
        rest: total,
    }];
    while let Some(PartialSet { set, highest, count, rest }) = stack.pop() {
        let least_rest = count * (count + 1) / 2;
        let most_rest = least_rest + count * (highest - count);
        if count > highest || rest < least_rest || rest > most_rest {
            continue;
        }
        if count == 0 {
            sets.push(set);
            if sets.len() > most {
                return None;
            }
            continue;
        }
        // The highest digit is either left out or taken.
        stack.push(PartialSet { set, highest: highest - 1, count, rest });
        stack.push(PartialSet {
            set: set | DigitSet::only(highest as Digit),
            highest: highest - 1,
            count: count - 1,
            rest: rest - highest,
        });
    }
    Some(sets)
}

pub fn holds(sets: &[DigitSet], digits: &[Digit]) -> bool {
    let held: DigitSet = digits.iter().copied().collect();
    held.len() == digits.len() && sets.contains(&held)
}

/// Narrows `possible` to what the cells may hold if together they hold `set`, by finding cells with
/// one digit left and digits with one place left. `false` if they cannot hold it.
fn fit(set: DigitSet, possible: &mut [DigitSet]) -> bool {
    for digits in possible.iter_mut() {
        *digits &= set;
    }
    loop {
        // The digits with a place, those with two or more, and those of the settled cells.
        let mut once = DigitSet::EMPTY;
        let mut twice = DigitSet::EMPTY;
        let mut taken = DigitSet::EMPTY;
        for &digits in possible.iter() {
            if digits.single().is_some() {
                if !(taken & digits).is_empty() {
                    return false;
                }
                taken |= digits;
            }
            twice |= once & digits;
            once |= digits;
        }
        if once != set || possible.contains(&DigitSet::EMPTY) {
            return false;
        }
        let mut has_changed = false;
        for digits in possible.iter_mut().filter(|digits| digits.single().is_none()) {
            let only_here = *digits - twice;
            let kept = if only_here.is_empty() {
                *digits - taken
            } else if only_here.single().is_some() {
                only_here
            } else {
                return false;
            };
            has_changed |= kept != *digits;
            *digits = kept;
        }
        if !has_changed {
            return true;
        }
    }
}

/// Keeps in `possible` the digits that some set allows. Gives the sets that are still possible.
pub fn narrow(sets: &[DigitSet], possible: &mut [DigitSet]) -> Vec<DigitSet> {
    let before = possible.to_vec();
    let mut trial = possible.to_vec();
    let mut fitting = Vec::new();
    possible.fill(DigitSet::EMPTY);
    for &set in sets {
        trial.copy_from_slice(&before);
        if fit(set, &mut trial) {
            fitting.push(set);
            for (kept, &digits) in possible.iter_mut().zip(&trial) {
                *kept |= digits;
            }
        }
    }
    fitting
}

/// Requires `cells` to hold one of `sets`. Gives a selector for each set that is still possible.
pub fn encode(
    sets: &[DigitSet],
    cells: &[usize],
    encoder: &mut Encoder<impl Sink>,
) -> Vec<Selector> {
    let name = encoder.shape.short_name(cells[0]);
    let mut possible = encoder.possible(cells);
    let digits = union(&possible);
    let sets = narrow(sets, &mut possible);
    let selectors = select_one(&sets, &name, encoder);
    for digit in digits.iter() {
        let mut with = Vec::new();
        let mut without = Vec::new();
        for selector in &selectors {
            if selector.set.contains(digit) {
                with.push(selector.fact);
            } else {
                without.push(selector.fact);
            }
        }
        // "The group has the digit" needs a new variable only if no fact says so already.
        let has = match (&with[..], &without[..]) {
            ([], _) => Fact::Known(false),
            (_, []) => Fact::Known(true),
            ([only], _) => *only,
            (_, [only]) => !*only,
            _ => match encoder.known_any_holds(cells, digit) {
                Some(known) => known,
                None => encoder.helper(|| format!("the group at {name} has a {digit}")),
            },
        };
        tie_to_selectors(has, &with, encoder);
        tie_to_selectors(!has, &without, encoder);
        let places = encoder.places(cells, digit);
        encoder.define_any_holds(has, &places, digit);
        tie_to_houses(has, digit, &places, encoder);
    }
    selectors
}

/// Makes a selector for each of `sets`, and requires one. The group goes by the cell `name`.
fn select_one(sets: &[DigitSet], name: &str, encoder: &mut Encoder<impl Sink>) -> Vec<Selector> {
    let mut selectors = Vec::with_capacity(sets.len());
    for &set in sets {
        let fact = if sets.len() == 1 {
            Fact::Known(true)
        } else {
            encoder.helper(|| format!("the group at {name} holds {:?}", Vec::from_iter(set.iter())))
        };
        selectors.push(Selector { set, fact });
    }
    encoder.clause(selectors.iter().map(|selector| selector.fact));
    selectors
}

/// Makes `fact` true exactly if one of `selectors` is.
fn tie_to_selectors(fact: Fact, selectors: &[Fact], encoder: &mut Encoder<impl Sink>) {
    if selectors == [fact] {
        return;
    }
    encoder.implies(fact, selectors.iter().copied());
    for &selector in selectors {
        encoder.implies(selector, [fact]);
    }
}

/// If all the digit's `places` in a group lie in one house (such as a row), the group `has` the
/// digit exactly if it is nowhere else in that house. These clauses follow from the others, but
/// they act before the digit is placed.
fn tie_to_houses(has: Fact, digit: Digit, places: &[usize], encoder: &mut Encoder<impl Sink>) {
    if places.len() < 2 || has == Fact::Known(false) {
        return;
    }
    let variables = encoder.variables;
    let houses = encoder.houses;
    for house in houses.around(places[0]) {
        if !places.iter().all(|&cell| houses.contains(house, cell)) {
            continue;
        }
        let outside = houses.cells(house).filter(|cell| !places.contains(cell));
        let elsewhere = outside.map(|cell| variables.holds(cell, digit));
        for other in elsewhere.clone() {
            encoder.implies(has, [!other]);
        }
        encoder.implies(!has, elsewhere);
    }
}
