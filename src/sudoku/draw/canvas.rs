//! The surface that a grid is drawn on: marks placed by cell, and gathered in layers.

use crate::draw::{BLACK, Colour, Lettering, Mark, Pen, Point};
use crate::sudoku::Shape;
use crate::sudoku::rules::Table;

/// The side of a cell, in the units of a drawing.
pub const CELL: f64 = 40.0;

/// The layers of a picture, from the bottom up. Each covers those before it.
#[derive(Clone, Copy)]
pub enum ZOrder {
    Shading,
    Lines,
    Grid,
    Signs,
    Digits,
}

/// Names the tables of allowed digits that a picture's `Rule::Table`s have, so that a line in the
/// grid can be matched with its entry in the key.
#[derive(Clone, Default)]
pub struct TableNames {
    /// Each table with its rule's `all_pairs`, in the order in which they were named.
    known: Vec<(Table, bool)>,
}

impl TableNames {
    /// T1, T2 and so on. Equal tables share a name.
    pub fn name(&mut self, table: &Table, all_pairs: bool) -> String {
        let entry = (table.clone(), all_pairs);
        if let Some(place) = self.known.iter().position(|known| *known == entry) {
            return format!("T{}", place + 1);
        }
        self.known.push(entry);
        format!("T{}", self.known.len())
    }
}

/// The marks of one picture so far, and the names and places that they have used up.
pub struct Canvas {
    pub shape: Shape,
    /// The marks of each [`ZOrder`].
    layers: [Vec<Mark>; 5],
    /// The first two cells of each line that has a clue outside the grid, once for each clue.
    clued: Vec<[usize; 2]>,
    /// The room that such clues need round the grid.
    pub margin: f64,
    /// Whether some cell has small print in its corner, such as a cage's total.
    pub has_corner_labels: bool,
    /// How many choices (`Rule::Either`) have been drawn.
    pub choices: usize,
    /// How many names [`Self::new_letter`] has given out.
    letters: usize,
    /// For each cell, which of its eight places the next [tag](Self::tag) goes to.
    tags: Vec<u8>,
    pub tables: TableNames,
}

impl Canvas {
    pub fn new(shape: Shape) -> Self {
        Self {
            shape,
            layers: Default::default(),
            clued: Vec::new(),
            margin: 0.0,
            has_corner_labels: false,
            choices: 0,
            letters: 0,
            tags: vec![0; shape.cells()],
            tables: TableNames::default(),
        }
    }

    /// A name for cells that belong together: A to Z, and then AA, BB and so on.
    pub fn new_letter(&mut self) -> String {
        let letter = char::from(b'A' + (self.letters % 26) as u8);
        let repeats = self.letters / 26 + 1;
        self.letters += 1;
        letter.to_string().repeat(repeats)
    }

    /// Writes `text` in small print in each of `cells`. A cell's first four tags go up its right
    /// side, and the next four go up its left side.
    pub fn tag(&mut self, cells: &[usize], text: &str, colour: Colour) {
        let lettering = Lettering { colour, rim: 2.0, ..Lettering::centred(8.5) };
        for &cell in cells {
            let place = self.tags[cell];
            self.tags[cell] = (place + 1) % 8;
            let column = f64::from(place / 4);
            let row = f64::from(place % 4);
            let (x, y) = self.centre(cell);
            let point = (x + 9.0 - 18.0 * column, y + 14.0 - 8.0 * row);
            self.text(ZOrder::Digits, point, lettering, text);
        }
    }

    /// The next free place for a clue that stands before `line`.
    pub fn place_outside(&mut self, line: &[usize]) -> Point {
        let start = [line[0], line[1]];
        let earlier_clues = self.clued.iter().filter(|&&other| other == start).count();
        let further = 26.0 * earlier_clues as f64;
        self.clued.push(start);
        self.margin = self.margin.max(CELL + further);
        toward(self.centre(start[0]), self.centre(start[1]), -CELL * 0.9 - further)
    }

    pub fn finish(self) -> Vec<Mark> {
        self.layers.into_iter().flatten().collect()
    }

    /// The centre of `cell`. A pair's grids stand side by side, a cell apart.
    pub fn centre(&self, cell: usize) -> Point {
        let side = self.shape.side();
        let grid = cell / self.shape.area();
        let row = cell / side % side;
        let column = grid * (side + 1) + cell % side;
        ((column as f64 + 0.5) * CELL, (row as f64 + 0.5) * CELL)
    }

    /// The mean of the cells' centres: the edge between two, or the corner between four.
    pub fn middle(&self, cells: &[usize]) -> Point {
        let mut sum_x = 0.0;
        let mut sum_y = 0.0;
        for &cell in cells {
            let (x, y) = self.centre(cell);
            sum_x += x;
            sum_y += y;
        }
        let count = cells.len() as f64;
        (sum_x / count, sum_y / count)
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

    /// Writes `text` so that (x, y) is halfway up a digit, and not on the baseline.
    pub fn text(
        &mut self,
        layer: ZOrder,
        (x, y): Point,
        lettering: Lettering,
        text: impl ToString,
    ) {
        let baseline = y + lettering.size * 0.36;
        self.add(layer, Mark::Text((x, baseline), lettering, text.to_string()));
    }

    pub fn line(&mut self, layer: ZOrder, points: &[Point], colour: Colour, width: f64) {
        self.add(layer, Mark::Lines(vec![points.to_vec()], Pen::round(colour, width)));
    }

    /// A line through the centres of `cells`. Its ends are round, so on one cell it is a disc.
    pub fn through(&mut self, cells: &[usize], colour: Colour, width: f64) {
        let mut points: Vec<Point> = cells.iter().map(|&cell| self.centre(cell)).collect();
        // A line of one point would not be drawn at all.
        if let [only] = points[..] {
            points.push(only);
        }
        self.line(ZOrder::Lines, &points, colour, width);
    }

    /// A line through `cells`, with `name` between the first two. The name tells the kinds of line
    /// apart when the page is printed in grey.
    pub fn named_line(&mut self, cells: &[usize], colour: Colour, width: f64, name: &str) {
        self.through(cells, colour, width);
        let point = self.middle(&cells[..cells.len().min(2)]);
        self.text(ZOrder::Signs, point, Lettering { rim: 3.0, ..Lettering::centred(10.0) }, name);
    }

    /// The head of an arrow that comes from `from`: two strokes that meet at `tip`.
    pub fn arrowhead(
        &mut self,
        layer: ZOrder,
        from: Point,
        tip: Point,
        length: f64,
        colour: Colour,
    ) {
        let (from_x, from_y) = from;
        let (tip_x, tip_y) = tip;
        let heading = (tip_y - from_y).atan2(tip_x - from_x);
        let barb = |angle: f64| (tip_x - length * angle.cos(), tip_y - length * angle.sin());
        self.line(layer, &[barb(heading + 0.6), tip, barb(heading - 0.6)], colour, 1.8);
    }

    /// The border of `cells`, drawn `inset` inside them.
    pub fn outline(&mut self, layer: ZOrder, cells: &[usize], inset: f64, pen: Pen) {
        let mut edges = Vec::new();
        for &cell in cells {
            for outward in [UP, DOWN, LEFT, RIGHT] {
                if self.leads_into(cells, cell, outward) {
                    continue;
                }
                let is_level = outward == UP || outward == DOWN;
                let ways = if is_level { [LEFT, RIGHT] } else { [UP, DOWN] };
                let ends = ways.map(|along| self.end_of_edge(cells, cell, outward, along, inset));
                edges.push(ends.to_vec());
            }
        }
        self.add(layer, Mark::Lines(edges, pen));
    }

    /// Where the border of `cells` ends, if one follows the `outward` side of `cell` in the
    /// direction `along`.
    fn end_of_edge(
        &self,
        cells: &[usize],
        cell: usize,
        outward: Step,
        along: Step,
        inset: f64,
    ) -> Point {
        let diagonally =
            Step { down: along.down + outward.down, right: along.right + outward.right };
        let reach = if !self.leads_into(cells, cell, along) {
            // It stops short at an outer corner.
            CELL / 2.0 - inset
        } else if self.leads_into(cells, cell, diagonally) {
            // It runs on at an inner corner.
            CELL / 2.0 + inset
        } else {
            CELL / 2.0
        };
        let out = CELL / 2.0 - inset;
        let (x, y) = self.centre(cell);
        (
            x + outward.right as f64 * out + along.right as f64 * reach,
            y + outward.down as f64 * out + along.down as f64 * reach,
        )
    }

    /// Whether a `step` from `cell` ends in one of `cells`.
    fn leads_into(&self, cells: &[usize], cell: usize, step: Step) -> bool {
        let reached = self.shape.shifted(cell, (step.down, step.right));
        reached.is_some_and(|other| cells.contains(&other))
    }
}

/// The way from a cell to one that touches it.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Step {
    down: isize,
    right: isize,
}

const UP: Step = Step { down: -1, right: 0 };
const DOWN: Step = Step { down: 1, right: 0 };
const LEFT: Step = Step { down: 0, right: -1 };
const RIGHT: Step = Step { down: 0, right: 1 };

/// The point `distance` along the way from `from` to `to`. A negative distance leads away.
pub fn toward(from: Point, to: Point, distance: f64) -> Point {
    let (from_x, from_y) = from;
    let (to_x, to_y) = to;
    let dx = to_x - from_x;
    let dy = to_y - from_y;
    // The two points may be the same, and must not cause a division by zero.
    let share = distance / dx.hypot(dy).max(1.0);
    (from_x + dx * share, from_y + dy * share)
}
