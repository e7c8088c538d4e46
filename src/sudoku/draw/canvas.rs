//! The shapes that pictures of grids are made of, placed by cell.

use crate::draw::{BLACK, Colour, Lettering, Mark, Pen, Point};
use crate::sudoku::Shape;
use crate::sudoku::rules::Table;

pub const CELL: f64 = 40.0;

/// What is drawn later covers what is drawn earlier, so shapes are gathered in layers.
#[derive(Clone, Copy)]
pub enum ZOrder {
    Shading,
    Lines,
    Grid,
    Signs,
    Digits,
}

pub struct Canvas {
    pub shape: Shape,
    pub(super) layers: [Vec<Mark>; 5],
    /// The first two cells of each line that has a clue outside the grid, once for each clue.
    pub(super) clued: Vec<[usize; 2]>,
    /// The room that such clues need round the grid.
    pub margin: f64,
    /// The choices that have been drawn.
    pub choices: usize,
    /// The letters that have been given out, and the tags that each cell has.
    pub(super) letters: usize,
    pub(super) tags: Vec<u8>,
    /// The different tables that have been drawn, and whether each is for all pairs.
    pub tables: Vec<(Table, bool)>,
}

impl Canvas {
    pub fn new(shape: Shape) -> Self {
        Self {
            shape,
            layers: Default::default(),
            clued: Vec::new(),
            margin: 0.0,
            choices: 0,
            letters: 0,
            tags: vec![0; shape.cells()],
            tables: Vec::new(),
        }
    }

    /// A name for cells that belong together: A to Z, and then AA, BB and so on.
    pub fn new_letter(&mut self) -> String {
        self.letters += 1;
        char::from(b'A' + ((self.letters - 1) % 26) as u8)
            .to_string()
            .repeat(self.letters.div_ceil(26))
    }

    /// Small print up the right side of each cell, from the bottom.
    pub fn tag(&mut self, cells: &[usize], text: &str, colour: Colour) {
        for &cell in cells {
            let ((x, y), place) = (self.centre(cell), self.tags[cell]);
            self.tags[cell] = (place + 1) % 8;
            let point =
                (x + 9.0 - 18.0 * f64::from(place / 4), y + 14.0 - 8.0 * f64::from(place % 4));
            self.text(
                ZOrder::Digits,
                point,
                Lettering { colour, rim: 2.0, ..Lettering::centred(8.5) },
                text,
            );
        }
    }

    /// The next free place for a clue that stands before `line`.
    pub fn place_outside(&mut self, line: &[usize]) -> Point {
        let start = [line[0], line[1]];
        let further = 26.0 * self.clued.iter().filter(|&&other| other == start).count() as f64;
        self.clued.push(start);
        self.margin = self.margin.max(CELL + further);
        toward(self.centre(start[0]), self.centre(start[1]), -CELL * 0.9 - further)
    }

    pub fn finish(self) -> Vec<Mark> {
        self.layers.into_iter().flatten().collect()
    }

    /// A pair's grids stand side by side, a cell apart.
    pub fn centre(&self, cell: usize) -> Point {
        let side = self.shape.side();
        let column = cell / self.shape.area() * (side + 1) + cell % side;
        ((column as f64 + 0.5) * CELL, ((cell / side % side) as f64 + 0.5) * CELL)
    }

    /// The mean of the cells' centres: the edge between two, or the corner between four.
    pub fn middle(&self, cells: &[usize]) -> Point {
        let sum = cells
            .iter()
            .map(|&cell| self.centre(cell))
            .fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1));
        (sum.0 / cells.len() as f64, sum.1 / cells.len() as f64)
    }

    pub fn add(&mut self, layer: ZOrder, mark: Mark) {
        self.layers[layer as usize].push(mark);
    }

    pub fn square(&mut self, layer: ZOrder, (x, y): Point, size: f64, fill: Colour) {
        let corner = (x - size / 2.0, y - size / 2.0);
        self.add(layer, Mark::Rectangle { corner, size: (size, size), fill, pen: None });
    }

    pub fn shade(&mut self, cells: &[usize], colour: Colour) {
        for &cell in cells {
            self.square(ZOrder::Shading, self.centre(cell), CELL, colour);
        }
    }

    /// A disc with a thin black edge.
    pub fn disc(&mut self, layer: ZOrder, centre: Point, radius: f64, fill: Colour) {
        self.add(layer, Mark::Circle { centre, radius, fill, pen: Some(Pen::round(BLACK, 1.0)) });
    }

    /// The point is halfway up a digit.
    pub fn text(
        &mut self,
        layer: ZOrder,
        (x, y): Point,
        lettering: Lettering,
        text: impl ToString,
    ) {
        self.add(layer, Mark::Text((x, y + lettering.size * 0.36), lettering, text.to_string()));
    }

    pub fn line(&mut self, layer: ZOrder, points: &[Point], colour: Colour, width: f64) {
        self.add(layer, Mark::Lines(vec![points.to_vec()], Pen::round(colour, width)));
    }

    /// A line through the centres of `cells`.
    pub fn through(&mut self, cells: &[usize], colour: Colour, width: f64) {
        let mut points: Vec<Point> = cells.iter().map(|&cell| self.centre(cell)).collect();
        // A line of one point would not be drawn at all.
        points.extend(points.first().copied().filter(|_| cells.len() == 1));
        self.line(ZOrder::Lines, &points, colour, width);
    }

    /// The same with its name on its first step, so that it can be told from others in grey.
    pub fn named_line(&mut self, cells: &[usize], colour: Colour, width: f64, name: &str) {
        self.through(cells, colour, width);
        let point = self.middle(&cells[..cells.len().min(2)]);
        self.text(ZOrder::Signs, point, Lettering { rim: 3.0, ..Lettering::centred(10.0) }, name);
    }

    /// Two strokes that meet at `tip`, and point away from `from`.
    pub fn arrowhead(
        &mut self,
        layer: ZOrder,
        from: Point,
        tip: Point,
        length: f64,
        colour: Colour,
    ) {
        let heading = (tip.1 - from.1).atan2(tip.0 - from.0);
        let barb = |turn: f64| {
            (tip.0 - length * (heading + turn).cos(), tip.1 - length * (heading + turn).sin())
        };
        self.line(layer, &[barb(0.6), tip, barb(-0.6)], colour, 1.8);
    }

    /// The border of `cells`, drawn `inset` inside them.
    pub fn outline(&mut self, layer: ZOrder, cells: &[usize], inset: f64, pen: Pen) {
        let (shape, mut edges) = (self.shape, Vec::new());
        let has = |cell: usize, by: (isize, isize)| {
            shape.shifted(cell, by).is_some_and(|other| cells.contains(&other))
        };
        for &cell in cells {
            for (down, right) in
                [(-1, 0), (1, 0), (0, -1), (0, 1)].into_iter().filter(|&by| !has(cell, by))
            {
                // An edge stops short at an outer corner, and runs on at an inner one.
                let end = |sign: isize| {
                    let along = (sign * right.abs(), sign * down.abs());
                    let reach =
                        match (has(cell, along), has(cell, (along.0 + down, along.1 + right))) {
                            (false, _) => CELL / 2.0 - inset,
                            (true, false) => CELL / 2.0,
                            (true, true) => CELL / 2.0 + inset,
                        };
                    let ((x, y), out) = (self.centre(cell), CELL / 2.0 - inset);
                    (
                        x + right as f64 * out + along.1 as f64 * reach,
                        y + down as f64 * out + along.0 as f64 * reach,
                    )
                };
                edges.push(vec![end(-1), end(1)]);
            }
        }
        self.add(layer, Mark::Lines(edges, pen));
    }
}

/// The point `distance` along the way from `from` to `to`. A negative distance leads away.
pub fn toward(from: Point, to: Point, distance: f64) -> Point {
    let share = distance / (to.0 - from.0).hypot(to.1 - from.1).max(1.0);
    (from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share)
}
