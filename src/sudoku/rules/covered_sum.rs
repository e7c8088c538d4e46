//! A long sum, seen as parts that each lie in one *house*: a row, a column, a box or the like.
//!
//! Seven cells of one row add up to at least 28, and not 7, as their digits differ. A solver would
//! be slow to find that out. So the cells of a sum are split by house into parts, which together
//! are a *cover*. Each part gets the bounds, and the sets of digits, that different digits allow.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::digit_sets;
use super::encoder::Encoder;
use super::houses::{Houses, Kind};
use super::linear_sum::LinearSum;
use super::number::{Bounds, Number};
use crate::sat::Sink;
use crate::sudoku::{Digit, DigitSet};

/// The parts of a shorter sum are too small to repay their clauses.
pub const LONG_SUM: usize = 5;

/// The digits of some cells. A search makes millions of these, so short lists are not allocated.
type Digits = SmallVec<[DigitSet; 12]>;

/// Cells of one house, whose digits count `weight` times.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct HousePart {
    weight: i64,
    /// The indices of the part's cells among the sum's cells.
    places: Vec<usize>,
}

#[derive(Debug)]
pub struct CoveredSum {
    pub cells: Vec<usize>,
    total: i64,
    /// Several ways to split the sum. Which is tightest depends on the digits that cells have left.
    covers: Vec<Vec<HousePart>>,
}

/// How far a sum's total is from the two extremes that a cover allows.
#[derive(Clone, Copy)]
struct Slack {
    above_least: i64,
    below_most: i64,
}

impl CoveredSum {
    /// `None` if the sum is short, or no two of its cells share a house.
    pub fn new(sum: &LinearSum, cells: &[usize], houses: &Houses) -> Option<Self> {
        if cells.len() < LONG_SUM {
            return None;
        }
        let mut covers = Vec::new();
        for kind in [Some(Kind::Box), Some(Kind::Row), Some(Kind::Column), None] {
            let mut cover = Vec::new();
            for group in by_houses(cells, houses, kind) {
                cover.extend(split_by_weight(&group, &sum.weights));
            }
            cover.sort();
            if cover.iter().any(|part| part.places.len() > 1) && !covers.contains(&cover) {
                covers.push(cover);
            }
        }
        if covers.is_empty() {
            return None;
        }
        Some(Self { cells: cells.to_vec(), total: sum.total, covers })
    }

    /// Strikes out each digit with which the sum could not come to its total. `possible` has an
    /// entry for each place in the sum, and not for each cell of the grid.
    pub fn narrow(&self, possible: &mut [DigitSet]) {
        let mut bounds = Vec::with_capacity(self.cells.len());
        for cover in &self.covers {
            let Some(slack) = self.slack(cover, possible, &mut bounds) else {
                possible.fill(DigitSet::EMPTY);
                return;
            };
            // The slack is that of the candidates before any part has struck some out.
            let before = Digits::from_slice(possible);
            for (part, &own) in cover.iter().zip(&bounds) {
                part.narrow(own, slack, &before, possible);
            }
        }
    }

    /// `None` if `cover` cannot reach the total. `bounds` gets those of each part, without its weight.
    fn slack(
        &self,
        cover: &[HousePart],
        possible: &[DigitSet],
        bounds: &mut Vec<Bounds>,
    ) -> Option<Slack> {
        let mut all = Bounds::ZERO;
        bounds.clear();
        for part in cover {
            let own = bounds_if_different(&part.digits(possible))?;
            bounds.push(own);
            all = all.plus(own.times(part.weight));
        }
        if !all.contains(self.total) {
            return None;
        }
        Some(Slack { above_least: self.total - all.least, below_most: all.most - self.total })
    }

    /// The first of the covers with the least slack. `None` if some cover cannot reach the total.
    fn tightest_cover(&self, possible: &[DigitSet]) -> Option<&[HousePart]> {
        let mut tightest = None;
        let mut least_slack = i64::MAX;
        for cover in &self.covers {
            let slack = self.slack(cover, possible, &mut Vec::new())?;
            let slack = slack.above_least.min(slack.below_most);
            if slack < least_slack {
                least_slack = slack;
                tightest = Some(cover.as_slice());
            }
        }
        tightest
    }

    /// Adds up the parts of the tightest cover.
    pub fn encode(&self, encoder: &mut Encoder<impl Sink>) {
        let Some(cover) = self.tightest_cover(&encoder.possible(&self.cells)) else {
            encoder.clause([]);
            return;
        };
        let mut terms = Vec::with_capacity(cover.len());
        for part in cover {
            let cells: Vec<usize> = part.places.iter().map(|&place| self.cells[place]).collect();
            terms.push(encoder.total_of(&cells).times(part.weight));
        }
        Number::add_up_to(&terms, self.total, encoder);
    }
}

impl HousePart {
    fn digits(&self, possible: &[DigitSet]) -> Digits {
        self.places.iter().map(|&place| possible[place]).collect()
    }

    /// Strikes from `possible` the digits with which this part would use more than the `slack`, which
    /// is that of the candidates `before`. So are its `own` bounds.
    fn narrow(&self, own: Bounds, slack: Slack, before: &[DigitSet], possible: &mut [DigitSet]) {
        // How far the part's total may rise from its least, and fall from its most.
        let (rise, fall) = if self.weight > 0 {
            (slack.above_least, slack.below_most)
        } else {
            (slack.below_most, slack.above_least)
        };
        let weight = self.weight.abs();
        if (own.most - own.least) * weight <= rise.min(fall) {
            return;
        }
        let room = Bounds { least: own.most - fall / weight, most: own.least + rise / weight };
        let digits = self.digits(before);
        for (index, &place) in self.places.iter().enumerate() {
            let kept = digits[index].iter().filter(|&digit| fits(room, &digits, index, digit));
            possible[place] &= kept.collect();
        }
    }
}

/// Whether cells that all differ may have a total within `room`, if the one at `index` holds `digit`.
fn fits(room: Bounds, possible: &[DigitSet], index: usize, digit: Digit) -> bool {
    let mut others = Digits::from_slice(possible);
    others.remove(index);
    for digits in &mut others {
        *digits -= DigitSet::only(digit);
    }
    let Some(rest) = bounds_if_different(&others) else { return false };
    rest.least + i64::from(digit) <= room.most && rest.most + i64::from(digit) >= room.least
}

/// The cell at `place` in a sum lies in `house`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Member {
    house: usize,
    place: usize,
}

/// The places of `cells` in groups that each lie in a house, of one `kind` or of any. The house with
/// the most cells that are left goes first.
fn by_houses(cells: &[usize], houses: &Houses, kind: Option<Kind>) -> Vec<Vec<usize>> {
    let mut members = Vec::new();
    for (place, &cell) in cells.iter().enumerate() {
        for house in houses.around(cell) {
            if kind.is_none_or(|kind| houses.kind(house) == kind) {
                members.push(Member { house, place });
            }
        }
    }
    members.sort_unstable();
    let mut groups = Vec::new();
    let mut is_left = vec![true; cells.len()];
    loop {
        let by_house = members.chunk_by(|a, b| a.house == b.house);
        // Of equals this takes the first, where `max_by_key` would take the last.
        let Some(fullest) = by_house.min_by_key(|house| Reverse(house.len())) else { break };
        groups.push(fullest.iter().map(|member| member.place).collect());
        for member in fullest {
            is_left[member.place] = false;
        }
        members.retain(|member| is_left[member.place]);
    }
    // A cell in no such house is a group of its own.
    groups.extend((0..cells.len()).filter(|&place| is_left[place]).map(|place| vec![place]));
    groups
}

/// The cells of one house as parts that each have one weight: 3a + b is 2a + (a + b). Positive and
/// negative weights are split apart.
fn split_by_weight(places: &[usize], weights: &[i64]) -> Vec<HousePart> {
    let mut parts = Vec::new();
    for sign in [1, -1] {
        let weight = |place: usize| weights[place] * sign;
        // The parts so far account for this much of each weight.
        let mut done = 0;
        while let Some(next) =
            places.iter().map(|&place| weight(place)).filter(|&own| own > done).min()
        {
            let places = places.iter().copied().filter(|&place| weight(place) >= next).collect();
            parts.push(HousePart { weight: (next - done) * sign, places });
            done = next;
        }
    }
    parts
}

/// Bounds on the total of cells that all differ. `None` if they cannot.
pub fn bounds_if_different(possible: &[DigitSet]) -> Option<Bounds> {
    if let [only] = *possible {
        return if only.is_empty() { None } else { Some(Bounds::of_digits(only)) };
    }
    let least = least_total(Digits::from_slice(possible))?;
    // Reversing the bits turns each digit d into 65 - d, and so the most into the least.
    let reversed = possible.iter().map(|&DigitSet(bits)| DigitSet(bits.reverse_bits())).collect();
    let top = (DigitSet::LARGEST_DIGIT as i64 + 1) * possible.len() as i64;
    Some(Bounds { least, most: top - least_total(reversed)? })
}

/// A lower bound on the sum of different digits, which may not be reachable. In the order of their
/// lowest candidates, each cell takes the lowest unused digit of any cell that is not below its own.
fn least_total(mut possible: Digits) -> Option<i64> {
    possible.sort_unstable_by_key(|digits| digits.lowest());
    let mut unused = digit_sets::union(&possible);
    let mut total = 0;
    for digits in possible {
        unused -= DigitSet::up_to(usize::from(digits.lowest()) - 1);
        let digit = unused.iter().next()?;
        unused -= DigitSet::only(digit);
        total += i64::from(digit);
    }
    Some(total)
}
