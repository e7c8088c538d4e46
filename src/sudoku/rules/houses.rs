//! Houses: the groups of cells that hold every digit once.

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
    lines: Vec<[u16; 2]>,
    /// The names of the houses that rules add.
    extra_names: Vec<String>,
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
        let side = shape.side();
        let mut cells: Vec<usize> = Vec::new();
        for first in (0..shape.cells()).step_by(shape.area()) {
            let mut places: Vec<usize> = (0..shape.area()).collect();
            cells.extend(places.iter().map(|place| first + place));
            cells.extend(places.iter().map(|place| first + place % side * side + place / side));
            if let Some(boxes) = shape.boxes() {
                places.sort_by_cached_key(|&place| boxes.number_at(place));
                cells.extend(places.iter().map(|place| first + place));
            }
        }
        let (extra_names, extra_cells): (Vec<String>, Vec<Vec<usize>>) = extra.into_iter().unzip();
        cells.extend(extra_cells.into_iter().flatten());
        let memberships = cells.iter().enumerate().map(|(at, &cell)| (cell, at / side));
        let around = Lists::of_pairs(shape.cells(), memberships);
        let line = |cell: usize, which: usize| around.get(cell).nth(which).unwrap_or(0) as u16;
        let lines = (0..shape.cells()).map(|cell| [line(cell, 0), line(cell, 1)]).collect();
        let cells = cells.into_iter().map(|cell| cell as u32).collect();
        Self { shape, cells, around, lines, extra_names }
    }

    pub fn count(&self) -> usize {
        self.cells.len() / self.shape.side()
    }

    /// A house's kind, its grid, and its place among those of its kind.
    fn identify(&self, house: usize) -> (Kind, usize, usize) {
        let (side, usual) = (self.shape.side(), self.count() - self.extra_names.len());
        if house >= usual {
            return (Kind::Extra, 0, house - usual);
        }
        let per_grid = usual / self.shape.grids;
        let kind = [Kind::Row, Kind::Column, Kind::Box][house % per_grid / side];
        (kind, house / per_grid, house % side)
    }

    pub fn kind(&self, house: usize) -> Kind {
        self.identify(house).0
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

    /// Whether some house holds both cells.
    pub fn share(&self, first: usize, second: usize) -> bool {
        self.around(first).any(|house| self.around(second).any(|other| other == house))
    }

    /// Whether the houses alone make `cells` all differ.
    pub fn keep_apart(&self, cells: &[usize]) -> bool {
        let shares_with_earlier =
            |place: usize| cells[..place].iter().all(|&other| self.share(other, cells[place]));
        cells.len() <= self.shape.side() && (1..cells.len()).all(shares_with_earlier)
    }

    pub fn share_a_line(&self, first: usize, second: usize) -> bool {
        let (first, second) = (self.lines[first], self.lines[second]);
        first[0] == second[0] || first[1] == second[1]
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
