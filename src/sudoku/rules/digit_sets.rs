//! Sets of digits: cells that all differ hold, between them, one of a list of sets.
//!
//! This is how players think of a killer cage: 7 in three cells is {1, 2, 4}. There is a variable
//! for "the group has d" and a *selector* for each set, tied together with support both ways. So
//! the solver learns "this cage has no 9" once, and not for each way to arrange the other digits.

use super::encoder::Encoder;
use crate::sat::{Fact, Sink};
use crate::sudoku::{Digit, DigitSet};

/// With more sets than this, as in a large cage on a large grid, a sum is the smaller formula.
pub const MOST_SETS: usize = 150;

/// Every set of `size` of `digits`. `None` if there are too many.
pub fn of_size(size: usize, digits: DigitSet) -> Option<Vec<DigitSet>> {
    let mut sets = vec![DigitSet::EMPTY];
    for (left, digit) in (0..digits.len()).rev().zip(digits.iter()) {
        let choices = sets.iter().flat_map(|&set| [set, set | DigitSet::only(digit)]);
        sets = choices.filter(|set| (set.len()..=set.len() + left).contains(&size)).collect();
        (sets.len() <= MOST_SETS).then_some(())?;
    }
    Some(sets)
}

/// Every set of `size` digits up to `side` that adds up to `total`. `None` if there are over `most`.
pub fn adding_up_to(total: i64, size: usize, side: usize, most: usize) -> Option<Vec<DigitSet>> {
    let (mut sets, mut open) =
        (Vec::new(), vec![(DigitSet::EMPTY, side as i64, size as i64, total)]);
    while let Some((set, highest, count, left)) = open.pop() {
        let least = count * (count + 1) / 2;
        if count > highest || !(least..=least + count * (highest - count)).contains(&left) {
            continue;
        }
        if count == 0 {
            sets.push(set);
        } else {
            open.push((set, highest - 1, count, left));
            open.push((
                set | DigitSet::only(highest as Digit),
                highest - 1,
                count - 1,
                left - highest,
            ));
        }
        if sets.len() > most {
            return None;
        }
    }
    Some(sets)
}

pub fn holds(sets: &[DigitSet], digits: &[Digit]) -> bool {
    let held: DigitSet = digits.iter().copied().collect();
    held.len() == digits.len() && sets.contains(&held)
}

/// What the cells may hold if they hold `set`, by naked and hidden singles. `false` if they cannot.
fn fit(set: DigitSet, possible: &mut [DigitSet]) -> bool {
    possible.iter_mut().for_each(|digits| *digits &= set);
    loop {
        let (mut once, mut twice, mut taken) = (DigitSet::EMPTY, DigitSet::EMPTY, DigitSet::EMPTY);
        for &digits in &*possible {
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
            let kept = match *digits - twice {
                DigitSet::EMPTY => *digits - taken,
                hidden if hidden.single().is_some() => hidden,
                _ => return false,
            };
            has_changed |= std::mem::replace(digits, kept) != kept;
        }
        if !has_changed {
            return true;
        }
    }
}

/// Keeps what some set allows. Gives the sets that are still possible.
pub fn narrow(sets: &[DigitSet], possible: &mut [DigitSet]) -> Vec<DigitSet> {
    let (before, mut trial) = (possible.to_vec(), possible.to_vec());
    possible.fill(DigitSet::EMPTY);
    let is_possible = |set: &DigitSet| {
        trial.copy_from_slice(&before);
        let fits = fit(*set, &mut trial);
        possible
            .iter_mut()
            .zip(&trial)
            .filter(|_| fits)
            .for_each(|(kept, &digits)| *kept |= digits);
        fits
    };
    sets.iter().copied().filter(is_possible).collect()
}

/// Gives each set that is still possible, with its selector.
pub fn encode(
    sets: &[DigitSet],
    cells: &[usize],
    encoder: &mut Encoder<impl Sink>,
) -> Vec<(DigitSet, Fact)> {
    let (variables, first) = (encoder.variables, encoder.shape.short_name(cells[0]));
    let mut possible: Vec<DigitSet> = cells.iter().map(|&cell| variables.possible(cell)).collect();
    let digits = possible.iter().fold(DigitSet::EMPTY, |all, &digits| all | digits);
    let sets = narrow(sets, &mut possible);
    let selector = |set: &DigitSet| match sets.len() {
        1 => Fact::Known(true),
        _ => encoder
            .helper(|| format!("the group at {first} holds {:?}", Vec::from_iter(set.iter()))),
    };
    let selectors: Vec<Fact> = sets.iter().map(selector).collect();
    encoder.clause(selectors.iter().copied());
    for digit in digits.iter() {
        let choosing = |wanted: bool| {
            let matching =
                sets.iter().zip(&selectors).filter(move |(set, _)| set.contains(digit) == wanted);
            matching.map(|(_, &selector)| selector)
        };
        let (with, without): (Vec<Fact>, Vec<Fact>) =
            (choosing(true).collect(), choosing(false).collect());
        let has = match (&with[..], &without[..]) {
            ([], _) | (_, []) => Fact::Known(!with.is_empty()),
            ([only], _) => *only,
            (_, [only]) => !*only,
            _ => encoder.known_any_holds(cells, digit).unwrap_or_else(|| {
                encoder.helper(|| format!("the group at {first} has a {digit}"))
            }),
        };
        for (fact, supports) in [(has, &with), (!has, &without)] {
            if supports[..] != [fact] {
                encoder.implies(fact, supports.iter().copied());
                supports.iter().for_each(|&selector| encoder.implies(selector, [fact]));
            }
        }
        let places = encoder.places(cells, digit);
        encoder.define_any_holds(has, &places, digit);
        tie_to_houses(has, digit, &places, encoder);
    }
    sets.into_iter().zip(selectors).collect()
}

/// Where all its `places` lie in one house, a group `has` the digit exactly if it is nowhere else in
/// that house. These clauses are implied, but they act before the digit is placed.
fn tie_to_houses(has: Fact, digit: Digit, places: &[usize], encoder: &mut Encoder<impl Sink>) {
    let (variables, houses) = (encoder.variables, encoder.houses);
    if places.len() < 2 || has == Fact::Known(false) {
        return;
    }
    let holds_all =
        |&house: &usize| places.iter().all(|&cell| houses.around(cell).any(|h| h == house));
    for house in houses.around(places[0]).filter(holds_all) {
        let outside = houses.cells(house).filter(|cell| !places.contains(cell));
        let elsewhere = outside.map(|cell| variables.holds(cell, digit));
        elsewhere.clone().for_each(|other| encoder.implies(has, [!other]));
        encoder.implies(!has, elsewhere);
    }
}
