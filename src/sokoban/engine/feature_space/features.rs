//! The features of a position. Lower is better in each.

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
    pub fn value(self, place: usize) -> u16 {
        (self.0 >> (112 - 16 * place)) as u16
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
        let distances_without = |wall: Option<Cell>| {
            let usable = table.all.iter().filter(|step| {
                ![step.to, step.stand, step.clear].iter().any(|&cell| Some(cell) == wall)
            });
            distances(&arrivals(table.board, usable), &table.targets)
        };
        let (usual, mut conflicts) = (distances_without(None), vec![vec![0; cells]; cells]);
        for &wall in table.live.iter().filter(|&&cell| !table.is_target[cell]) {
            limit.check()?;
            let longer = distances_without(Some(wall));
            for cell in (0..cells)
                .filter(|&cell| cell != wall && usual[cell] != NEVER && longer[cell] > usual[cell])
            {
                conflicts[wall][cell] += 1;
                conflicts[cell][wall] += 1;
            }
        }
        Ok(Self { rings: (0..cells).map(|cell| ring(table.board, cell)).collect(), conflicts })
    }

    /// The separate stretches of free floor round a box on `cell`, less one. Summed over boxes as they are
    /// put down, this is the change in the floor's Euler characteristic: its regions less its loops.
    fn links_cut(&self, cell: Cell, is_free: impl Fn(Cell) -> bool) -> i32 {
        let is_free = |place: usize| {
            let next = self.rings[cell][place % 8];
            next != cell && is_free(next)
        };
        let ends_a_stretch =
            |&side: &usize| is_free(side) && !(is_free(side + 1) && is_free(side + 2));
        [0, 2, 4, 6].into_iter().filter(ends_a_stretch).count() as i32 - 1
    }
}

fn ring(board: &Board, cell: Cell) -> [Cell; 8] {
    let clockwise = [Up, Right, Down, Left, Up];
    std::array::from_fn(|place| {
        let side = board.beside(cell, clockwise[place / 2]);
        let corner = side.and_then(|side| board.beside(side, clockwise[place / 2 + 1]));
        if place % 2 == 0 { side } else { corner }.unwrap_or(cell)
    })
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
        let (mut has_box, mut conflicts) =
            (vec![false; table.board.len()], vec![0; table.board.len()]);
        // A box in the open makes a loop, and counts as -1.
        let (mut links, mut hotspots) = (boxes.len() as i32, 0);
        for &cell in boxes {
            links += terrain.links_cut(cell, |next| !has_box[next]);
            hotspots += u32::from(conflicts[cell]);
            has_box[cell] = true;
            conflicts
                .iter_mut()
                .zip(&terrain.conflicts[cell])
                .for_each(|(sum, &more)| *sum += u16::from(more));
        }
        let (standing, potential) = (guide.standing(boxes), table.potential_left(boxes));
        Self { table, terrain, standing, has_box, conflicts, regions, links, hotspots, potential }
    }

    pub fn regions_after(&self, arrival: &Arrival) -> u16 {
        self.regions.saturating_add_signed(arrival.more_regions as i16)
    }

    /// The rank after the box at `from` has made its `arrival`.
    pub fn rank(&self, features: &[Feature], from: Cell, arrival: &Arrival) -> Rank {
        let (to, standing) = (arrival.cell, (self.standing)(from, arrival.cell));
        let links_cut =
            |cell: Cell| self.terrain.links_cut(cell, |next| next == from || !self.has_box[next]);
        let value = |feature: Feature| match feature {
            Feature::Unpacked => standing.unpacked,
            Feature::OutOfPlan => standing.out_of_plan,
            Feature::Regions => self.regions_after(arrival),
            Feature::Shut => (self.has_box.len() - arrival.reach as usize) as u16,
            Feature::Links => (self.links + links_cut(to) - links_cut(from)) as u16,
            Feature::Hotspots => {
                let gained = self.conflicts[to] - u16::from(self.terrain.conflicts[from][to]);
                (self.hotspots + u32::from(gained) - u32::from(self.conflicts[from])) as u16
            }
            Feature::Potential => (self.potential + self.table.potential[to])
                .saturating_sub(self.table.potential[from])
                as u16,
        };
        let values =
            features.iter().fold(0, |all, &feature| all << 16 | u128::from(value(feature)));
        Rank(values << (128 - 16 * features.len()))
    }
}
