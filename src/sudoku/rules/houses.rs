//! Houses: the groups of cells that hold every digit once, such as rows, columns and boxes.

use super::lists::Lists;
use crate::sudoku::Shape;

/// Each grid's rows, columns and boxes, numbered in that order, and then those that rules add.
#[derive(Debug)]
pub struct Houses {
    shape: Shape,
    /// `side` cells for each house.
    cells: Vec<u32>,
    /// For each cell, the houses that hold it.
    around: Lists,
    /// The row and the column of each cell.
    lines: Vec<Lines>,
    /// The names of the houses that rules add.
    extra_names: Vec<String>,
}

/// The house numbers of a cell's row and column.
#[derive(Clone, Copy, Debug)]
struct Lines {
    row: u16,
    column: u16,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Row,
    Column,
    Box,
    /// A house that a rule adds.
    Extra,
}

impl Houses {
    /// `extra` has the name and the cells of each house that rules add.
    pub fn new(shape: Shape, extra: Vec<(String, Vec<usize>)>) -> Self {
        let mut cells = usual_houses(shape);
        let mut extra_names = Vec::new();
        for (name, house) in extra {
            extra_names.push(name);
            cells.extend(house);
        }
        let cells: Vec<u32> = cells.into_iter().map(|cell| cell as u32).collect();
        let mut memberships = Vec::with_capacity(cells.len());
        for (house, members) in (0..).zip(cells.chunks(shape.side())) {
            memberships.extend(members.iter().map(|&cell| (cell, house)));
        }
        let around = Lists::of_pairs(shape.cells(), memberships);
        let mut lines = Vec::with_capacity(shape.cells());
        for cell in 0..shape.cells() {
            let mut houses = around.get(cell);
            let row = houses.next().unwrap_or(0) as u16;
            let column = houses.next().unwrap_or(0) as u16;
            lines.push(Lines { row, column });
        }
        Self { shape, cells, around, lines, extra_names }
    }

    pub fn count(&self) -> usize {
        self.cells.len() / self.shape.side()
    }

    /// A house's kind, its grid, and its place among those of its kind.
    fn identify(&self, house: usize) -> (Kind, usize, usize) {
        let side = self.shape.side();
        let usual = self.count() - self.extra_names.len();
        if house >= usual {
            return (Kind::Extra, 0, house - usual);
        }
        let per_grid = usual / self.shape.grids;
        let kind = [Kind::Row, Kind::Column, Kind::Box][house % per_grid / side];
        (kind, house / per_grid, house % side)
    }

    pub fn kind(&self, house: usize) -> Kind {
        let (kind, _, _) = self.identify(house);
        kind
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = usize> {
        (0..self.count()).filter(move |&house| self.kind(house) == kind)
    }

    pub fn is_line(&self, house: usize) -> bool {
        matches!(self.kind(house), Kind::Row | Kind::Column)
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
    #[inline]
    pub fn around(&self, cell: usize) -> impl Iterator<Item = usize> + Clone {
        self.around.get(cell)
    }

    pub fn contains(&self, house: usize, cell: usize) -> bool {
        self.around(cell).any(|other| other == house)
    }

    /// Whether some house holds both cells.
    pub fn share(&self, first: usize, second: usize) -> bool {
        self.around(first).any(|house| self.contains(house, second))
    }

    /// Whether the houses alone make `cells` all differ.
    pub fn keep_apart(&self, cells: &[usize]) -> bool {
        if cells.len() > self.shape.side() {
            return false;
        }
        for (place, &cell) in cells.iter().enumerate() {
            if !cells[..place].iter().all(|&earlier| self.share(earlier, cell)) {
                return false;
            }
        }
        true
    }

    pub fn share_a_line(&self, first: usize, second: usize) -> bool {
        let first = self.lines[first];
        let second = self.lines[second];
        first.row == second.row || first.column == second.column
    }

    /// The house as messages name it.
    pub fn name(&self, house: usize) -> String {
        let (kind, grid, n) = self.identify(house);
        let name = match kind {
            Kind::Row => return format!("row {}", grid * self.shape.side() + n + 1),
            Kind::Column => format!("column {}", n + 1),
            Kind::Box => format!("box {}", n + 1),
            Kind::Extra => return self.extra_names[n].clone(),
        };
        if self.shape.grids == 1 { name } else { format!("{name} of grid {}", grid + 1) }
    }
}

/// The cells of each grid's rows, columns and boxes, one house after another.
fn usual_houses(shape: Shape) -> Vec<usize> {
    let side = shape.side();
    let mut cells = Vec::new();
    for first in (0..shape.cells()).step_by(shape.area()) {
        // The cells are numbered row by row.
        cells.extend(first..first + shape.area());
        for column in 0..side {
            cells.extend((0..side).map(|row| first + row * side + column));
        }
        if let Some(boxes) = shape.boxes() {
            let mut places: Vec<usize> = (0..shape.area()).collect();
            places.sort_by_cached_key(|&place| boxes.number_at(place));
            cells.extend(places.iter().map(|place| first + place));
        }
    }
    cells
}
