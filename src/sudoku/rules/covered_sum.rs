//! A long sum, seen as parts that each lie in one house.
//!
//! Seven cells of one row add up to at least 28, and not 7, as their digits differ. A solver would
//! have to find that out by the pigeonhole principle. So the cells of a sum are *covered* by houses,
//! and each part gets the bounds, and the sets of digits, that different digits allow.

use std::cmp::Reverse;

use super::encoder::Encoder;
use super::houses::{Houses, Kind};
use super::linear_sum::{LinearSum, Number};
use crate::sat::Sink;
use crate::sudoku::{Digit, DigitSet};

/// The parts of a shorter sum are too small to repay their clauses.
pub const LONG_SUM: usize = 5;

/// Cells of one house, whose digits count `weight` times.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct HousePart {
    weight: i64,
    /// Their places among the sum's cells.
    places: Vec<usize>,
}

#[derive(Debug)]
pub struct CoveredSum {
    pub cells: Vec<usize>,
    total: i64,
    /// The parts of each cover add up to the sum. Which is tightest depends on the candidates.
    covers: Vec<Vec<HousePart>>,
}

impl CoveredSum {
    /// `None` if the sum is short, or no two of its cells share a house.
    pub fn new(sum: &LinearSum, cells: &[usize], houses: &Houses) -> Option<Self> {
        let kinds = [Some(Kind::Box), Some(Kind::Row), Some(Kind::Column), None];
        let kinds = kinds.into_iter().filter(|_| cells.len() >= LONG_SUM);
        let mut covers: Vec<Vec<HousePart>> = Vec::new();
        for groups in kinds.map(|kind| by_houses(cells, houses, kind)) {
            let mut cover =
                Vec::from_iter(groups.iter().flat_map(|group| layers(group, &sum.weights)));
            cover.sort();
            if cover.iter().any(|part| part.places.len() > 1) && !covers.contains(&cover) {
                covers.push(cover);
            }
        }
        (!covers.is_empty()).then(|| Self { cells: cells.to_vec(), total: sum.total, covers })
    }

    /// Strikes out the digits that leave some part no room within what the others leave to it.
    pub fn narrow(&self, possible: &mut [DigitSet]) {
        for cover in &self.covers {
            let Some((below, above)) = self.slack(cover, possible) else {
                return possible.fill(DigitSet::EMPTY);
            };
            let before = possible.to_vec();
            for part in cover {
                let digits = part.digits(&before);
                let Some((least, most)) = bounds(&digits) else { continue };
                let (rise, fall) = if part.weight > 0 { (below, above) } else { (above, below) };
                let room = most - fall / part.weight.abs()..=least + rise / part.weight.abs();
                if room.contains(&least) && room.contains(&most) {
                    continue;
                }
                for (index, &place) in part.places.iter().enumerate() {
                    let has_room = |&digit: &Digit| {
                        let others = digits.iter().enumerate().filter(|other| other.0 != index);
                        let others =
                            Vec::from_iter(others.map(|other| *other.1 - DigitSet::only(digit)));
                        bounds(&others).is_some_and(|(least, most)| {
                            least + i64::from(digit) <= *room.end()
                                && most + i64::from(digit) >= *room.start()
                        })
                    };
                    possible[place] &= digits[index].iter().filter(has_room).collect();
                }
            }
        }
    }

    /// How far the total is above the least that `cover` allows, and below the most.
    fn slack(&self, cover: &[HousePart], possible: &[DigitSet]) -> Option<(i64, i64)> {
        let (mut below, mut above) = (self.total, -self.total);
        for part in cover {
            let (least, most) = bounds(&part.digits(possible))?;
            let ends = [least * part.weight, most * part.weight];
            (below, above) = (below - ends[0].min(ends[1]), above + ends[0].max(ends[1]));
        }
        (below >= 0 && above >= 0).then_some((below, above))
    }

    /// Adds up the parts of the tightest cover.
    pub fn encode(&self, encoder: &mut Encoder<impl Sink>) {
        let possible =
            Vec::from_iter(self.cells.iter().map(|&cell| encoder.variables.possible(cell)));
        let tightness = |cover: &&Vec<HousePart>| {
            self.slack(cover, &possible).map(|(below, above)| below.min(above))
        };
        let cover =
            self.covers.iter().min_by_key(tightness).filter(|cover| tightness(cover).is_some());
        let Some(cover) = cover else { return encoder.clause([]) };
        let term = |part: &HousePart| {
            let cells = Vec::from_iter(part.places.iter().map(|&place| self.cells[place]));
            encoder.total_of(&cells).times(part.weight)
        };
        Number::add_up_to(&Vec::from_iter(cover.iter().map(term)), self.total, encoder);
    }
}

impl HousePart {
    fn digits(&self, possible: &[DigitSet]) -> Vec<DigitSet> {
        self.places.iter().map(|&place| possible[place]).collect()
    }
}

/// The places of `cells` in groups that each lie in a house, of one `kind` or of any. The house with
/// the most cells that are left goes first.
fn by_houses(cells: &[usize], houses: &Houses, kind: Option<Kind>) -> Vec<Vec<usize>> {
    let mut members: Vec<(usize, usize)> = Vec::new();
    for (place, &cell) in cells.iter().enumerate() {
        let around =
            houses.around(cell).filter(|&house| kind.is_none_or(|kind| houses.kind(house) == kind));
        members.extend(around.map(|house| (house, place)));
    }
    members.sort_unstable();
    let (mut groups, mut is_left) = (Vec::new(), vec![true; cells.len()]);
    while let Some(fullest) =
        members.chunk_by(|a, b| a.0 == b.0).min_by_key(|house| Reverse(house.len()))
    {
        groups.push(Vec::from_iter(fullest.iter().map(|member| member.1)));
        fullest.iter().for_each(|member| is_left[member.1] = false);
        members.retain(|member| is_left[member.1]);
    }
    groups.extend((0..cells.len()).filter(|&place| is_left[place]).map(|place| vec![place]));
    groups
}

/// The cells of one house as parts that each have one weight: 3a + b is 2a + (a + b).
fn layers(places: &[usize], weights: &[i64]) -> Vec<HousePart> {
    let mut parts = Vec::new();
    for sign in [1, -1] {
        let weight = |place: usize| weights[place] * sign;
        let mut level = 0;
        while let Some(next) =
            places.iter().map(|&place| weight(place)).filter(|&own| own > level).min()
        {
            let places = places.iter().copied().filter(|&place| weight(place) >= next).collect();
            parts.push(HousePart { weight: (next - level) * sign, places });
            level = next;
        }
    }
    parts
}

/// Bounds on the total of cells that all differ. `None` if they cannot.
pub fn bounds(possible: &[DigitSet]) -> Option<(i64, i64)> {
    // With the digits turned upside down, the most is the least.
    let turned = Vec::from_iter(possible.iter().map(|digits| DigitSet(digits.0.reverse_bits())));
    let top = (DigitSet::LARGEST_DIGIT as i64 + 1) * possible.len() as i64;
    Some((least(possible.to_vec())?, top - least(turned)?))
}

/// The cell with the lowest candidate takes it, and each next one the lowest that is left for it.
fn least(mut possible: Vec<DigitSet>) -> Option<i64> {
    possible.sort_unstable_by_key(|digits| digits.lowest());
    let mut left = possible.iter().fold(DigitSet::EMPTY, |all, &digits| all | digits);
    possible.iter().try_fold(0, |total, digits| {
        left -= DigitSet::up_to(usize::from(digits.lowest()) - 1);
        let digit = left.iter().next()?;
        left -= DigitSet::only(digit);
        Some(total + i64::from(digit))
    })
}
