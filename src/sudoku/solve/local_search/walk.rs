//! The *walk*: focused Metropolis search (Seitz, Alava and Orponen) over partly filled grids that
//! break no rule.
//!
//! Each try picks a *demand* that is not met (an empty cell, or a digit missing from a row or the
//! like), and a digit and cell that would meet it. Placing that digit removes those that clash with
//! it. With one clash the grid is as full as before, and the change is always made. Each further
//! clash multiplies the change's chance by a small number.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use super::demands::{Placement, WalkDemands};
use super::temperature::{Chances, Temperature};
use crate::sudoku::rules::Block;
use crate::sudoku::solve::candidates::Candidates;
use crate::sudoku::{BLANK, Digit, Puzzle};

/// In place of a cell's number. An `Option` would make the tables twice as large.
const NO_CELL: u32 = u32::MAX;
/// For each open cell, the tries between two adjustments of the temperature.
const TRIES_PER_ADJUSTMENT: u64 = 500;

pub struct Walk {
    demands: WalkDemands,
    grid: Vec<Digit>,
    /// For each demand, the cell that meets it.
    met_by: Vec<u32>,
    /// The demands that are not met, in no order.
    unmet: Vec<u32>,
    /// For each of those, its index in `unmet`, so that it can be taken out with no search.
    index_in_unmet: Vec<u32>,
    empty_cells: usize,
    temperature: Temperature,
    rng: Xoshiro256PlusPlus,
    /// The measure of its work, which is the same on every run.
    pub tries: u64,
    pub open_cells: usize,
    /// The fullest grid so far, its empty cells, and the try that found it.
    best: Vec<Digit>,
    pub fewest_empty: usize,
    pub last_gain: u64,
}

/// What a choice would put out of its cell and its first three houses.
struct Clashes {
    count: usize,
    /// For each of the houses, the cell that holds the digit now, or [`NO_CELL`].
    holders: [u32; 3],
}

impl Walk {
    /// Only rules that keep digits apart, by houses or by groups, can be walked through.
    pub fn serves(puzzle: &Puzzle) -> bool {
        // Pencil marks have been dealt with by presolving.
        puzzle.rules.constraints().iter().all(|each| matches!(each.block, Block::Allowed(_)))
    }

    /// Starts from as much of the grid `near` as fits, or else from nothing.
    pub fn new(
        puzzle: &Puzzle,
        candidates: &Candidates,
        near: Option<&[Digit]>,
        seed: u64,
    ) -> Self {
        let demands = WalkDemands::new(puzzle, candidates, near.is_none());
        let open_cells = candidates.open_cells().count();
        let mut walk = Self {
            grid: candidates.settled.clone(),
            met_by: vec![NO_CELL; demands.count()],
            unmet: Vec::new(),
            index_in_unmet: vec![0; demands.count()],
            empty_cells: open_cells,
            temperature: Temperature::new(puzzle.shape().side(), open_cells, candidates.total()),
            rng: Xoshiro256PlusPlus::seed_from_u64(seed),
            tries: 0,
            open_cells,
            best: candidates.settled.clone(),
            fewest_empty: open_cells,
            last_gain: 0,
            demands,
        };
        for demand in 0..walk.demands.count() {
            if !walk.demands.choices(demand).is_empty() {
                walk.mark_unmet(demand as u32);
            }
        }
        if let Some(near) = near {
            for (cell, &digit) in near.iter().enumerate() {
                if candidates.digits(cell).any(|open| open == digit) {
                    walk.place(Placement::new(cell, digit));
                }
            }
        }
        walk.keep_if_best();
        walk
    }

    pub fn best(&self) -> &[Digit] {
        &self.best
    }

    pub fn is_solved(&self) -> bool {
        self.fewest_empty == 0
    }

    /// Walks on until it has made `until` tries in all, or the grid is full.
    pub fn run(&mut self, until: u64) {
        let period = TRIES_PER_ADJUSTMENT * self.open_cells as u64;
        while self.tries < until && !self.is_solved() {
            let next_adjustment = (self.tries + 1).next_multiple_of(period);
            let end = until.min(next_adjustment);
            let chances = self.temperature.chances();
            while self.tries < end && self.empty_cells > 0 {
                if let Some((choice, luck)) = self.next_likely_change(end, &chances) {
                    self.change_if_lucky(choice, luck, &chances);
                }
            }
            if self.tries.is_multiple_of(period) {
                self.temperature.adjust(self.empty_cells);
            }
        }
    }

    /// Draws changes, up to try `end`, until one passes on its clashes in the first three houses.
    /// Gives it with its *luck*: a random number, which passes if it is at most the change's chance.
    ///
    /// Most tries end here, so this loop writes nothing and keeps its state in registers.
    fn next_likely_change(&mut self, end: u64, chances: &Chances) -> Option<(Placement, u32)> {
        let mut rng = self.rng.clone();
        let mut tries = self.tries;
        let mut found = None;
        while tries < end && found.is_none() {
            tries += 1;
            // One number gives the demand (20 bits), the candidate (12) and the luck (32).
            let random = rng.next_u64();
            let demand_bits = random >> 44;
            let choice_bits = (random >> 32 & 0xfff) as usize;
            let luck = random as u32;
            // For n random bits, `(bits * length) >> n` is an index, and needs no slow division.
            let demand = self.unmet[((demand_bits * self.unmet.len() as u64) >> 20) as usize];
            let choices = self.demands.choices(demand as usize);
            let choice = choices[(choice_bits * choices.len()) >> 12];
            if luck <= chances[self.clashes(choice).count] {
                found = Some((choice, luck));
            }
        }
        self.rng = rng;
        self.tries = tries;
        found
    }

    #[inline]
    fn clashes(&self, choice: Placement) -> Clashes {
        let [row, column, third] = self.demands.houses[choice.cell()];
        let digit = u32::from(choice.digit());
        let in_row = self.met_by[(row + digit) as usize];
        let in_column = self.met_by[(column + digit) as usize];
        let in_third = self.met_by[(third + digit) as usize];
        // The processor could not guess these tests, so they are added up, with `&` for `&&`, and
        // never branched on. The third house may share its clashing cell with the row or the column.
        let count = usize::from(self.grid[choice.cell()] != BLANK)
            + usize::from(in_row != NO_CELL)
            + usize::from(in_column != NO_CELL)
            + usize::from((in_third != NO_CELL) & (in_third != in_row) & (in_third != in_column));
        Clashes { count, holders: [in_row, in_column, in_third] }
    }

    /// Makes the change if its luck still passes once all of its clashes are counted.
    fn change_if_lucky(&mut self, choice: Placement, luck: u32, chances: &Chances) {
        let Clashes { count, holders } = self.clashes(choice);
        let further = self.further_clashes(choice).filter(|other| !holders.contains(other)).count();
        if let Some(&chance) = chances.get(count + further)
            && luck <= chance
        {
            self.place(choice);
            self.keep_if_best();
        }
    }

    /// The cells that hold the digit in further houses, or are peers such as a pair's twin.
    /// They come as an iterator, since a list would have to be allocated for each change.
    #[inline]
    fn further_clashes(&self, choice: Placement) -> impl Iterator<Item = u32> {
        // Either table may be empty. Then `get` gives `None`, which flattens to nothing.
        let houses = self.demands.more_houses.get(choice.cell()).into_iter().flatten();
        let peers = self.demands.peers.get(choice.cell()).into_iter().flatten().copied();
        let in_houses = houses
            .map(move |&house| self.met_by[house as usize + usize::from(choice.digit())])
            .filter(|&holder| holder != NO_CELL);
        let among_peers = peers.filter(move |&peer| self.grid[peer as usize] == choice.digit());
        in_houses.chain(among_peers)
    }

    /// Empties every cell that clashes with `choice`, and then puts it in the grid.
    fn place(&mut self, choice: Placement) {
        let cell = choice.cell();
        let digit = u32::from(choice.digit());
        self.empty(self.met_by[cell]);
        for house in self.demands.houses[cell] {
            self.empty(self.met_by[(house + digit) as usize]);
        }
        // The iterator borrows the grid, which emptying changes. So each clash gets a new one.
        loop {
            let Some(other) = self.further_clashes(choice).next() else { break };
            self.empty(other);
        }
        self.grid[cell] = choice.digit();
        self.empty_cells -= 1;
        self.for_each_demand(cell, |walk, demand| {
            let holder_before = std::mem::replace(&mut walk.met_by[demand as usize], cell as u32);
            if holder_before == NO_CELL {
                walk.mark_met(demand);
            }
        });
    }

    /// Takes the digit out of `cell`, unless that is [`NO_CELL`].
    #[inline]
    fn empty(&mut self, cell: u32) {
        if cell != NO_CELL {
            self.for_each_demand(cell as usize, |walk, demand| {
                let holder_before = std::mem::replace(&mut walk.met_by[demand as usize], NO_CELL);
                if holder_before != NO_CELL {
                    walk.mark_unmet(demand);
                }
            });
            self.grid[cell as usize] = BLANK;
            self.empty_cells += 1;
        }
    }

    /// Visits the demands that the digit in `cell` meets. With no boxes, one is visited twice.
    #[inline]
    fn for_each_demand(&mut self, cell: usize, visit: impl Fn(&mut Self, u32)) {
        let digit = u32::from(self.grid[cell]);
        visit(self, cell as u32);
        for house in self.demands.houses[cell] {
            visit(self, house + digit);
        }
        let further_houses = self.demands.more_houses.get(cell).map_or(0, Vec::len);
        for index in 0..further_houses {
            visit(self, self.demands.more_houses[cell][index] + digit);
        }
    }

    /// Takes `demand` out of `unmet`, and moves the last of those into the gap.
    #[inline(always)]
    fn mark_met(&mut self, demand: u32) {
        let gap = self.index_in_unmet[demand as usize];
        let last = self.unmet[self.unmet.len() - 1];
        self.index_in_unmet[last as usize] = gap;
        self.unmet.swap_remove(gap as usize);
    }

    #[inline]
    fn mark_unmet(&mut self, demand: u32) {
        self.index_in_unmet[demand as usize] = self.unmet.len() as u32;
        self.unmet.push(demand);
    }

    #[inline]
    fn keep_if_best(&mut self) {
        if self.empty_cells < self.fewest_empty {
            self.fewest_empty = self.empty_cells;
            self.last_gain = self.tries;
            // While the grid first fills, nearly every change is a gain, and copying it each time
            // would cost too much. So it is copied near the end, now and then, and at the start.
            if self.empty_cells < 64
                || self.empty_cells.is_multiple_of(self.open_cells / 64 + 1)
                || self.tries == 0
            {
                self.best.copy_from_slice(&self.grid);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::sat::Limit;
    use crate::sudoku::oracle;
    use crate::sudoku::solve::presolve::{Effort, Presolved, presolve};

    fn assert_walks_to_a_solution(puzzle: &Puzzle) -> Result<(), TestCaseError> {
        let open = match presolve(puzzle, None, Effort::Quick, Limit::default()).unwrap() {
            Presolved::Open(open) => open,
            _ => return Err(TestCaseError::reject("presolving leaves nothing to walk over")),
        };
        let mut walk = Walk::new(puzzle, &open, None, 1);
        let is_solvable = oracle::is_solvable(puzzle);
        // Further rules can leave a small grid so rigid that a walk misses its few solutions.
        let must_succeed = is_solvable && puzzle.rules.list().is_empty();
        walk.run(if must_succeed { 5_000_000 } else { 20_000 });
        assert!(if walk.is_solved() { is_solvable } else { !must_succeed });
        assert!(oracle::obeys(puzzle, walk.best()));
        assert_eq!(walk.best().contains(&BLANK), !walk.is_solved());
        Ok(())
    }

    #[test]
    fn a_blank_grid_with_diagonals_is_filled() {
        let puzzle = Puzzle::blank(oracle::rules(3, 3, true, 1));
        let mut walk = Walk::new(&puzzle, &Candidates::all(puzzle.shape()), None, 1);
        walk.run(5_000_000);
        assert!(walk.is_solved() && oracle::obeys(&puzzle, walk.best()));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(100))]

        #[test]
        fn grids_and_pairs_are_filled_exactly_if_they_can_be(puzzle in oracle::small()) {
            assert_walks_to_a_solution(&puzzle)?;
        }

        #[test]
        fn no_further_house_or_group_is_broken(kinds in prop::collection::vec(0..6usize, 1..3), seed: u64) {
            assert_walks_to_a_solution(&oracle::variant(&kinds, seed))?;
        }
    }
}
