//! How readily the walk gives up a filled cell.
//!
//! Too low a chance leaves it stuck, and too high a one never settles. The edge between those is
//! sharp, the walk is best just below it, and where it lies depends on the puzzle. So the chance
//! creeps up until the grid starts to empty, and is then dropped again.

/// The edge on a plain grid, times its side and the candidates of an average open cell. Measured.
const EDGE: f64 = 2.9;
/// What the chance is multiplied by at each adjustment: as a rule, and if the grid is emptying.
const RISE: f64 = 1.005;
const DROP: f64 = 0.8;
/// The chance starts at this share of the edge.
const FIRST_SHARE: f64 = 0.6;
/// If it passes the highest share and the grid has not emptied, it starts again from a low one.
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
        let edge = EDGE / side.max(25) as f64 * open_cells as f64 / candidates as f64;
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
