//! Features: numbers that rate how near a position is to solved. Lower is better in each.

use super::guide::{AfterStep, Guide};
use super::routes::Arrival;
use crate::sat::{Limit, Stop};
use crate::sokoban::board::{Board, Cell};
use crate::sokoban::level::Direction::{Down, Left, Right, Up};
use crate::sokoban::potential::distances;
use crate::sokoban::steps::{StepTable, arrivals};
use crate::sokoban::walks::NEVER;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Feature {
    /// The boxes that have yet to be put in place.
    Unpacked,
    /// The boxes that are in the way of putting others in place.
    OutOfPlan,
    /// The parts that the boxes cut the floor into.
    Regions,
    /// The cells that the player cannot walk to.
    Shut,
    /// The ways round that boxes block, alone or in a chain, such as a link between two rooms.
    Links,
    /// The pairs of boxes of which one stands in the other's way.
    Hotspots,
    /// A lower bound on the steps left.
    Potential,
}

/// The values of up to eight features, in one number, so that the first weighs most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank(u128);

impl Rank {
    /// The value of the feature at this place in the strategy's list.
    pub fn value(self, place: usize) -> u16 {
        (self.0 >> (112 - 16 * place)) as u16
    }

    /// Whether this is better than `other` in the feature at `place`, and no worse in any before it.
    pub fn betters(self, other: Self, place: usize) -> bool {
        self.value(place) < other.value(place)
            && (0..place).all(|earlier| self.value(earlier) <= other.value(earlier))
    }
}

/// What the walls alone say about a box on each cell.
pub struct Terrain {
    /// The eight cells round each, clockwise from above. For a wall, the cell itself stands in.
    rings: Vec<[Cell; 8]>,
    /// For two cells, how many of the two boxes on them make the other's way to a target longer.
    conflicts: Vec<Vec<u8>>,
}

impl Terrain {
    pub fn new(table: &StepTable, limit: Limit) -> Result<Self, Stop> {
        let cells = table.board.len();
        let usual = distances(&arrivals(table.board, &table.all), &table.targets);
        let mut conflicts = vec![vec![0; cells]; cells];
        for &obstacle in &table.live {
            if table.is_target[obstacle] {
                continue;
            }
            limit.check()?;
            let detour = distances_avoiding(table, obstacle);
            for cell in 0..cells {
                if cell != obstacle && usual[cell] != NEVER && detour[cell] > usual[cell] {
                    conflicts[obstacle][cell] += 1;
                    conflicts[cell][obstacle] += 1;
                }
            }
        }
        let rings = (0..cells).map(|cell| ring(table.board, cell)).collect();
        Ok(Self { rings, conflicts })
    }

    /// The separate stretches of free floor round a box on `cell`, less one. Summed over boxes as they are
    /// put down, this is the change in the floor's Euler characteristic: its regions less its loops.
    fn links_cut(&self, cell: Cell, is_free: impl Fn(Cell) -> bool) -> i32 {
        let ring = &self.rings[cell];
        let is_open = |place: usize| ring[place % 8] != cell && is_free(ring[place % 8]);
        let mut stretches = 0;
        for side in [0, 2, 4, 6] {
            // A stretch ends at a side unless it goes on round the corner to the next.
            if is_open(side) && !(is_open(side + 1) && is_open(side + 2)) {
                stretches += 1;
            }
        }
        stretches - 1
    }
}

/// For each cell, the steps that a box there needs to a target, if `obstacle` were a wall.
fn distances_avoiding(table: &StepTable, obstacle: Cell) -> Vec<u32> {
    let usable =
        table.all.iter().filter(|step| ![step.to, step.stand, step.clear].contains(&obstacle));
    distances(&arrivals(table.board, usable), &table.targets)
}

/// The eight cells round `cell`: each side, and then the corner that is a right turn from it.
fn ring(board: &Board, cell: Cell) -> [Cell; 8] {
    let mut ring = [cell; 8];
    let right_turns = [(Up, Right), (Right, Down), (Down, Left), (Left, Up)];
    for (number, (outward, onward)) in right_turns.into_iter().enumerate() {
        let Some(side) = board.beside(cell, outward) else { continue };
        ring[2 * number] = side;
        if let Some(corner) = board.beside(side, onward) {
            ring[2 * number + 1] = corner;
        }
    }
    ring
}

/// The features of one position, in a form that gives them quickly for each step from it.
pub struct Survey<'s> {
    table: &'s StepTable<'s>,
    terrain: &'s Terrain,
    standing: AfterStep<'s>,
    has_box: Vec<bool>,
    /// For each cell, the conflicts that a box there has with the position's boxes.
    conflicts: Vec<u16>,
    regions: u16,
    links: i32,
    hotspots: u32,
    potential: u32,
}

impl<'s> Survey<'s> {
    pub fn new(
        table: &'s StepTable,
        terrain: &'s Terrain,
        guide: &'s dyn Guide,
        boxes: &[Cell],
        regions: u16,
    ) -> Self {
        let mut has_box = vec![false; table.board.len()];
        let mut conflicts = vec![0; table.board.len()];
        // A box in the open makes a loop, and counts as -1.
        let mut links = boxes.len() as i32;
        let mut hotspots = 0;
        for &cell in boxes {
            links += terrain.links_cut(cell, |next| !has_box[next]);
            hotspots += u32::from(conflicts[cell]);
            has_box[cell] = true;
            for (sum, &more) in conflicts.iter_mut().zip(&terrain.conflicts[cell]) {
                *sum += u16::from(more);
            }
        }
        let standing = guide.standing(boxes);
        let potential = table.potential_left(boxes);
        Self { table, terrain, standing, has_box, conflicts, regions, links, hotspots, potential }
    }

    pub fn regions_after(&self, arrival: &Arrival) -> u16 {
        self.regions.saturating_add_signed(arrival.more_regions as i16)
    }

    /// The rank after the box at `from` has made its `arrival`.
    pub fn rank(&self, features: &[Feature], from: Cell, arrival: &Arrival) -> Rank {
        let to = arrival.cell;
        let standing = (self.standing)(from, to);
        let mut values: u128 = 0;
        for feature in features {
            let value = match feature {
                Feature::Unpacked => standing.unpacked,
                Feature::OutOfPlan => standing.out_of_plan,
                Feature::Regions => self.regions_after(arrival),
                Feature::Shut => (self.has_box.len() - arrival.reach as usize) as u16,
                Feature::Links => self.links_after(from, to),
                Feature::Hotspots => self.hotspots_after(from, to),
                Feature::Potential => self.potential_after(from, to),
            };
            values = (values << 16) | u128::from(value);
        }
        Rank(values << (128 - 16 * features.len()))
    }

    fn links_after(&self, from: Cell, to: Cell) -> u16 {
        let is_free = |cell: Cell| cell == from || !self.has_box[cell];
        let cut = self.terrain.links_cut(to, is_free);
        let restored = self.terrain.links_cut(from, is_free);
        (self.links + cut - restored) as u16
    }

    fn hotspots_after(&self, from: Cell, to: Cell) -> u16 {
        // The box cannot be in conflict with itself where it was.
        let gained = self.conflicts[to] - u16::from(self.terrain.conflicts[from][to]);
        let lost = self.conflicts[from];
        (self.hotspots + u32::from(gained) - u32::from(lost)) as u16
    }

    fn potential_after(&self, from: Cell, to: Cell) -> u16 {
        let gained = self.table.potential[to];
        let lost = self.table.potential[from];
        (self.potential + gained).saturating_sub(lost) as u16
    }
}
