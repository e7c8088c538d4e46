//! Houses: the groups of cells that hold every digit once.

use std::cell::RefCell;
use std::rc::Rc;

use super::Shape;

/// Each grid's rows, columns, boxes and diagonals, numbered in that order.
pub struct Houses {
    shape: Shape,
    /// `side` cells for each house.
    cells: Vec<u32>,
    memberships: Vec<Membership>,
}

/// A cell's row, column and box, and up to two diagonals.
#[derive(Clone, Copy, Default)]
struct Membership {
    houses: [u16; 5],
    count: u8,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Row,
    Column,
    Box,
    Diagonal,
}

impl Houses {
    /// The houses of `shape`. The last table is kept, as a batch seldom changes shape.
    pub fn of(shape: Shape) -> Rc<Self> {
        thread_local! {
            static LAST: RefCell<Option<Rc<Houses>>> = const { RefCell::new(None) };
        }
        LAST.with_borrow_mut(|last| match last {
            Some(houses) if houses.shape == shape => Rc::clone(houses),
            _ => Rc::clone(last.insert(Rc::new(Self::build(shape)))),
        })
    }

    fn build(shape: Shape) -> Self {
        let (side, height, width) = (shape.side(), shape.boxes.rows, shape.boxes.columns);
        let mut houses =
            Self { shape, cells: Vec::new(), memberships: vec![Default::default(); shape.cells()] };
        for house in 0..houses.per_grid() * shape.grids {
            let (grid, kind, n) = houses.identify(house);
            for i in 0..side {
                let (row, column) = match kind {
                    Kind::Row => (n, i),
                    Kind::Column => (i, n),
                    Kind::Box => (n / height * height + i / width, n % height * width + i % width),
                    Kind::Diagonal => (i, if n == 0 { i } else { side - 1 - i }),
                };
                let cell = (grid * side + row) * side + column;
                houses.cells.push(cell as u32);
                let membership = &mut houses.memberships[cell];
                membership.houses[usize::from(membership.count)] = house as u16;
                membership.count += 1;
            }
        }
        houses
    }

    fn per_grid(&self) -> usize {
        3 * self.shape.side() + if self.shape.diagonal { 2 } else { 0 }
    }

    /// A house's grid, its kind, and its place among those of its kind.
    fn identify(&self, house: usize) -> (usize, Kind, usize) {
        let (index, side) = (house % self.per_grid(), self.shape.side());
        let kind = [Kind::Row, Kind::Column, Kind::Box, Kind::Diagonal][index / side];
        (house / self.per_grid(), kind, index % side)
    }

    pub fn count(&self) -> usize {
        self.per_grid() * self.shape.grids
    }

    pub fn kind(&self, house: usize) -> Kind {
        self.identify(house).1
    }

    pub fn cells(&self, house: usize) -> impl Iterator<Item = usize> + Clone {
        let side = self.shape.side();
        self.cells[house * side..][..side].iter().map(|&cell| cell as usize)
    }

    /// The cells of all houses, one house after another.
    pub fn table(&self) -> &[u32] {
        &self.cells
    }

    /// The houses that hold `cell`, its row and column first.
    pub fn around(&self, cell: usize) -> impl Iterator<Item = usize> {
        let membership = &self.memberships[cell];
        membership.houses[..usize::from(membership.count)].iter().map(|&house| usize::from(house))
    }

    pub fn share_a_line(&self, first: usize, second: usize) -> bool {
        let (first, second) = (self.memberships[first].houses, self.memberships[second].houses);
        first[0] == second[0] || first[1] == second[1]
    }

    /// The house as messages name it.
    pub fn name(&self, house: usize) -> String {
        let (grid, kind, n) = self.identify(house);
        let name = match kind {
            Kind::Row => return format!("row {}", grid * self.shape.side() + n + 1),
            Kind::Column => format!("column {}", n + 1),
            Kind::Box => format!("box {}", n + 1),
            Kind::Diagonal if n == 0 => "the falling diagonal".into(),
            Kind::Diagonal => "the rising diagonal".into(),
        };
        if self.shape.grids == 1 { name } else { format!("{name} of grid {}", grid + 1) }
    }
}
