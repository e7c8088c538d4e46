//! The engines that work on a level, and the [`scheduler`] that gives them turns.
//!
//! Two are SAT: [`bounded`] and [`pdr`] put formulas to varisat, and read each push from a model.
//! The others are searches, which go from position to position with no solver: [`a_star`],
//! [`feature_space`] and [`greedy`] find plans, and the [`optimiser`] makes a plan shorter.

pub mod a_star;
pub mod bounded;
mod cached_table;
pub mod feature_space;
pub mod greedy;
mod lemmas;
mod luby;
pub mod optimiser;
pub mod pdr;
mod pi_corral;
mod positions;
mod safe_steps;
pub mod scheduler;
pub mod then_proof;

pub use cached_table::CachedTable;

use super::Measure;
use super::steps::Push;
use crate::sat::Stop;

/// A count of operations, weighted so that one takes about a microsecond. Unlike time, the count is
/// the same on every run.
pub type Work = u64;

/// A method that works in small turns, so that several can share a core.
pub trait Engine {
    fn method(&self) -> Method;

    /// Does a little work toward a plan of at `most` this length, which may only shrink between
    /// calls. An engine that does not count length may give a longer plan.
    fn advance(&mut self, most: Length) -> Result<Progress, Stop>;

    /// All the work that the engine has done so far.
    fn work(&self) -> Work;

    /// The lower bound that the engine has proved: no plan is shorter.
    fn lower_bound(&self) -> Length {
        Length::default()
    }
}

/// What came of one turn.
pub enum Progress {
    Working,
    Plan(Vec<Push>),
    /// It is proved that no plan is short enough, and [`Engine::lower_bound`] says so.
    NoPlan,
    /// The engine has nothing left to try, which proves nothing.
    Exhausted,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Length {
    pub moves: usize,
    pub pushes: usize,
}

impl Length {
    /// More than any plan has, and so the lower bound of a level that has none.
    pub const INFINITE: Self = Self { moves: usize::MAX, pushes: usize::MAX };
    /// A limit that every plan is within.
    pub const ANY: Self = Self { moves: usize::MAX - 1, pushes: usize::MAX - 1 };

    /// The length after one more push, which takes so many `moves` with the walk to it.
    pub fn after_a_push(self, moves: usize) -> Self {
        Self { moves: self.moves + moves, pushes: self.pushes + 1 }
    }

    pub fn in_measure(self, measure: Measure) -> usize {
        match measure {
            Measure::Moves => self.moves,
            Measure::Pushes => self.pushes,
        }
    }

    /// What plans are compared by: first `measure`, and then the other.
    pub fn rank(self, measure: Measure) -> [usize; 2] {
        match measure {
            Measure::Moves => [self.moves, self.pushes],
            Measure::Pushes => [self.pushes, self.moves],
        }
    }
}

/// What found a plan or a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Bounded,
    Pdr,
    AStar,
    FeatureSpace,
    Greedy,
    Optimiser,
    /// The plan came with the question.
    Given,
    /// The boxes, taken one at a time, cannot each get to a goal, or not within the horizon.
    Deadlock,
    /// The complete formula for a horizon, given to varisat or to an outside solver.
    Plain,
    Outside,
}

impl Method {
    pub const ALL: [Self; 10] = [
        Self::Bounded,
        Self::Pdr,
        Self::AStar,
        Self::FeatureSpace,
        Self::Greedy,
        Self::Optimiser,
        Self::Given,
        Self::Deadlock,
        Self::Plain,
        Self::Outside,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Bounded => "bounded",
            Self::Pdr => "pdr",
            Self::AStar => "a-star",
            Self::FeatureSpace => "feature-space",
            Self::Greedy => "greedy",
            Self::Optimiser => "optimiser",
            Self::Given => "given",
            Self::Deadlock => "deadlock",
            Self::Plain => "plain",
            Self::Outside => "outside",
        }
    }
}
