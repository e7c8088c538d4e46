//! How readily the walk gives up a filled cell.
//!
//! Too low a chance leaves it stuck, and too high a one never settles. The edge between those is
//! sharp, the walk is best just below it, and where it lies depends on the puzzle. So the chance
//! creeps up until the grid starts to empty, and is then dropped again.

/// The edge on a plain grid, times its side and the candidates of an average open cell. Measured.
const EDGE: f64 = 2.9;
const RISE: f64 = 1.005;
const DROP: f64 = 0.8;
/// The chance starts at the first of these shares of the edge. At the last, it goes to the second.
const SHARES: [f64; 3] = [0.6, 0.3, 1.6];

pub struct Temperature {
    edge: f64,
    share: f64,
    /// The fewest empty cells since the last drop, and how many more than twice that is emptying.
    fewest: usize,
    margin: usize,
}

impl Temperature {
    pub fn new(side: usize, open_cells: usize, candidates: usize) -> Self {
        let edge = EDGE / side.max(25) as f64 * open_cells as f64 / candidates as f64;
        Self { edge, share: SHARES[0], fewest: open_cells, margin: 6 + open_cells / 160 }
    }

    pub fn adjust(&mut self, empty_cells: usize) {
        self.fewest = self.fewest.min(empty_cells);
        if empty_cells > 2 * self.fewest + self.margin {
            (self.share, self.fewest) = (self.share * DROP, empty_cells);
        } else {
            self.share = if self.share > SHARES[2] { SHARES[1] } else { self.share * RISE };
        }
    }

    /// For each number of digits that a change would put out, its chance in 32 bits.
    pub fn chances(&self) -> [u32; 8] {
        let chance = self.edge * self.share;
        let mut chances = [u32::MAX; 8];
        (2..chances.len())
            .for_each(|count| chances[count] = (f64::from(chances[count - 1]) * chance) as u32);
        chances
    }
}
