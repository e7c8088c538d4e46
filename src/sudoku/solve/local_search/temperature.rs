//! How readily the local search, or *walk*, gives up a filled cell.
//!
//! The walk places a digit and puts out (erases) the digits that clash with it. *The chance* is how
//! likely it is to accept a change that puts out two, and so leaves the grid emptier. With too low
//! a chance the walk gets stuck, and with too high a one it never settles. The *edge* between those
//! is sharp, the walk is best just below it, and where it lies depends on the puzzle. So the chance
//! creeps up until the grid starts to empty, and is then dropped again.

/// Measured on plain grids, the edge is about `EDGE / (side × candidates per open cell)`.
const EDGE: f64 = 2.9;
/// A smaller grid is taken to have this side in that formula.
const SMALLEST_SIDE: usize = 25;
/// What the chance is multiplied by at each adjustment: as a rule, and if the grid is emptying.
const RISE: f64 = 1.005;
const DROP: f64 = 0.8;
/// The chance starts at this share of the edge.
const FIRST_SHARE: f64 = 0.6;
/// If the chance passes the highest share and the grid is not emptying, it restarts from a low one.
const HIGHEST_SHARE: f64 = 1.6;
const RESTART_SHARE: f64 = 0.3;

/// For each number of digits that a change would put out, its chance. `u32::MAX` is certainty.
pub type Chances = [u32; 8];

pub struct Temperature {
    edge: f64,
    /// The chance, as a share of the edge.
    share: f64,
    /// The fewest empty cells since the last drop.
    fewest: usize,
    /// The grid is emptying if its empty cells pass twice the fewest by more than this.
    margin: usize,
}

impl Temperature {
    pub fn new(side: usize, open_cells: usize, candidates: usize) -> Self {
        let edge_for_one_candidate = EDGE / side.max(SMALLEST_SIDE) as f64;
        let edge = edge_for_one_candidate * open_cells as f64 / candidates as f64;
        Self { edge, share: FIRST_SHARE, fewest: open_cells, margin: 6 + open_cells / 160 }
    }

    pub fn adjust(&mut self, empty_cells: usize) {
        self.fewest = self.fewest.min(empty_cells);
        let is_emptying = empty_cells > 2 * self.fewest + self.margin;
        if is_emptying {
            self.share *= DROP;
            self.fewest = empty_cells;
        } else if self.share > HIGHEST_SHARE {
            self.share = RESTART_SHARE;
        } else {
            self.share *= RISE;
        }
    }

    /// A change that puts out one digit, or none, is always made. Each further one makes it rarer.
    pub fn chances(&self) -> Chances {
        let chance = self.edge * self.share;
        let mut chances = [u32::MAX; 8];
        for count in 2..chances.len() {
            chances[count] = (f64::from(chances[count - 1]) * chance) as u32;
        }
        chances
    }
}
