//! A puzzle's rating: its hardest step, and a little more for how much work comes near to that.

use super::Technique;

/// The most that the amount of work adds. No step is within this of the next grade.
const MOST_FOR_WORK: f64 = 4.0;
/// A step this much easier than the hardest counts as half the work.
const HALVING: f64 = 5.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grade {
    /// Singles, and what a cage or a line plainly allows.
    Easy,
    /// Locked candidates, pairs and sums.
    Medium,
    /// Triples, fish, wings and unique rectangles.
    Hard,
    /// Chains.
    Expert,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rating {
    /// From 0 to 100, to a tenth.
    pub value: f64,
    pub hardest: Option<Technique>,
}

impl Grade {
    pub const ALL: [Self; 4] = [Self::Easy, Self::Medium, Self::Hard, Self::Expert];

    pub fn of(rating: f64) -> Self {
        match rating {
            ..20.0 => Self::Easy,
            ..35.0 => Self::Medium,
            ..50.0 => Self::Hard,
            _ => Self::Expert,
        }
    }

    pub fn name(self) -> &'static str {
        ["easy", "medium", "hard", "expert"][self as usize]
    }
}

impl Rating {
    pub(super) fn of(steps: &[Technique]) -> Self {
        let difficulties = steps.iter().map(|step| step.difficulty());
        let top = difficulties.clone().fold(0.0, f64::max);
        let work: f64 = difficulties.map(|step| 0.5f64.powf((top - step) / HALVING)).sum();
        let value = ((top + MOST_FOR_WORK * work / (work + 10.0)) * 10.0).round() / 10.0;
        Self { value, hardest: steps.iter().copied().max_by_key(|step| step.rank()) }
    }

    pub fn grade(self) -> Grade {
        Grade::of(self.value)
    }
}
