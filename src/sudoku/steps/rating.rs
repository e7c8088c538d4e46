//! A puzzle's rating: the difficulty of its hardest step, plus a little for the amount of *work*.
//!
//! Work is a weighted count of the steps. A hardest step counts as 1, and an easier one as less.

use super::Technique;
use crate::grade::Grade;

/// The most that work adds to a rating. It is too little to lift a puzzle into the next grade.
const MOST_FOR_WORK: f64 = 4.0;
/// A step this much easier than the hardest counts as half a step.
const HALVING: f64 = 5.0;
/// This much work, counted in hardest steps, adds half of [`MOST_FOR_WORK`].
const WORK_FOR_HALF: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rating {
    /// From 0 to 100, to a tenth.
    pub value: f64,
    pub hardest: Option<Technique>,
}

/// The grade of a puzzle's rating, or of one technique's difficulty.
pub fn grade_of(rating: f64) -> Grade {
    match rating {
        // Singles, and what a cage or a line plainly allows.
        ..20.0 => Grade::Easy,
        // Locked candidates, pairs and sums.
        ..35.0 => Grade::Medium,
        // Triples, fish, wings and unique rectangles.
        ..50.0 => Grade::Hard,
        // Chains.
        _ => Grade::Expert,
    }
}

impl Rating {
    pub(super) fn of(steps: &[Technique]) -> Self {
        let highest = steps.iter().map(|step| step.difficulty()).fold(0.0, f64::max);
        let mut work = 0.0;
        for step in steps {
            let halvings = (highest - step.difficulty()) / HALVING;
            work += 0.5f64.powf(halvings);
        }
        let unrounded = highest + MOST_FOR_WORK * work / (work + WORK_FOR_HALF);
        Self {
            value: (unrounded * 10.0).round() / 10.0,
            hardest: steps.iter().copied().max_by_key(|step| step.rank()),
        }
    }

    pub fn grade(self) -> Grade {
        grade_of(self.value)
    }
}
