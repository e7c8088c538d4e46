//! The searches that take turns. Each is here because it solves levels that those before it do not.

use super::features::Feature::{self, *};
use crate::sokoban::steps::Way;

#[derive(Clone, Copy)]
pub struct Strategy {
    pub way: Way,
    pub packing: Packing,
    /// The weightiest first. Each has an advisor.
    pub features: &'static [Feature],
    /// A position is filed under this many of the first features, up to three.
    pub filed_by: usize,
    /// An advisor spoils no weightier feature among this many of the first.
    pub protected: usize,
    pub prunes_by_corrals: bool,
    /// It takes no advice, and just goes on from the best position in each file.
    pub is_greedy: bool,
}

/// Where the order for filling the targets comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Packing {
    /// The targets are filled in any order, which suits scattered goals.
    Unordered,
    /// From unpacking the targets to any cells where boxes begin.
    ToAnySource,
    /// The same, but no two boxes go to one cell.
    ToEachSource,
}

const USUAL: Strategy = Strategy {
    way: Way::Forward,
    packing: Packing::ToEachSource,
    features: &[Unpacked, Regions, OutOfPlan, Hotspots, Potential],
    filed_by: 2,
    protected: usize::MAX,
    prunes_by_corrals: false,
    is_greedy: false,
};

/// In the order in which they join in. There is room for eight.
pub const STRATEGIES: [Strategy; 6] = [
    Strategy {
        features: &[OutOfPlan, Unpacked, Regions, Doors, Hotspots, Shut, Potential],
        filed_by: 3,
        prunes_by_corrals: true,
        ..USUAL
    },
    Strategy { way: Way::Backward, ..USUAL },
    Strategy { packing: Packing::ToAnySource, ..USUAL },
    Strategy {
        way: Way::Backward,
        packing: Packing::Unordered,
        features: &[Unpacked, Regions, Doors, Shut, Potential],
        ..USUAL
    },
    Strategy {
        features: &[Unpacked, Regions, OutOfPlan, Doors, Hotspots, Shut, Potential],
        filed_by: 3,
        protected: 2,
        prunes_by_corrals: true,
        ..USUAL
    },
    Strategy {
        packing: Packing::Unordered,
        features: &[Regions, Potential],
        filed_by: 1,
        prunes_by_corrals: true,
        is_greedy: true,
        ..USUAL
    },
];
