//! Writes a puzzle as a constraint string, such as `.Shape~9x9.Thermo~R1C1~R1C2.~R9C9_4`.

use std::fmt::Display;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::Unstatable;
use crate::sudoku::rules::{Relation, Rule, Signs, Slope, Table, View};
use crate::sudoku::{Digit, Puzzle, Shape};

/// A row or a column is one digit in base 36.
const LARGEST_SIDE: usize = 35;
const BASE64URL: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

/// The puzzle on one line: its size, its rules and its givens.
pub fn constraint_string(puzzle: &Puzzle) -> Result<String, Unstatable> {
    let shape = puzzle.shape();
    let side = shape.side();
    if shape.grids != 1 || side > LARGEST_SIDE || shape.unusual_boxes().is_some() {
        return Err(Unstatable("a grid of this shape".into()));
    }
    let mut text = format!(".Shape~{side}x{side}");
    if shape.boxes().is_none() {
        text += ".NoBoxes";
    }
    let writer = ItemWriter { puzzle, shape };
    for rule in puzzle.rules.list() {
        text += &writer.item(rule).ok_or_else(|| Unstatable(rule.name(shape)))?;
    }
    for cell in puzzle.clues() {
        text += &format!(".~{}_{}", writer.cell(cell), puzzle.givens[cell]);
    }
    Ok(text)
}

struct ItemWriter<'a> {
    puzzle: &'a Puzzle,
    shape: Shape,
}

impl ItemWriter<'_> {
    /// The item that states `rule`, from its dot on. `None` if the notation has no such item.
    fn item(&self, rule: &Rule) -> Option<String> {
        match rule {
            Rule::Diagonal(Slope::Rising) => Some(".Diagonal~1".into()),
            Rule::Diagonal(Slope::Falling) => Some(".Diagonal~-1".into()),
            Rule::Windoku => Some(".Windoku".into()),
            Rule::Disjoint => Some(".DisjointSets".into()),
            Rule::AntiKnight => Some(".AntiKnight".into()),
            Rule::AntiKing => Some(".AntiKing".into()),
            Rule::NonConsecutive => Some(".AntiConsecutive".into()),
            Rule::AllGiven(signs) => self.all_given(*signs),
            Rule::Jigsaw(regions) => self.jigsaw(regions),
            Rule::PencilMarks { cell, digits } => {
                Some(format!(".~{}_{}", self.cell(*cell), joined(digits.iter())))
            }
            Rule::Quadruple { cells, digits } => self.quadruple(cells, digits),
            Rule::LittleKiller { cells, total } => self.little_killer(cells, *total),
            Rule::Sandwich { cells, total } => {
                Some(format!(".Sandwich~{total}~{}", self.line(cells)))
            }
            Rule::Outside { view, cells, clue } => Some(self.outside(*view, cells, *clue)),
            Rule::EqualSums(parts) => {
                let parts: Vec<String> = parts.iter().map(|part| self.cells(part)).collect();
                Some(format!(".EqualSum{}", parts.join("~-")))
            }
            Rule::SumLine { cells, total, is_loop } => {
                let end = if *is_loop { "~LOOP" } else { "" };
                Some(format!(".SumLine~{total}{}{end}", self.cells(cells)))
            }
            Rule::Either(branches) => self.either(branches),
            // Any other item is a heading, and then all the cells of its rule.
            _ => Some(format!(".{}{}", self.heading(rule)?, self.cells(&rule.clue_cells()?))),
        }
    }

    /// The name of the item, and the parts that stand before its cells.
    fn heading(&self, rule: &Rule) -> Option<String> {
        let heading = match rule {
            Rule::ExtraRegion(_) => "AllDifferent".into(),
            Rule::Between(_) => "Between".into(),
            Rule::CountingCircles(_) => "CountingCircles".into(),
            Rule::DoubleArrow(_) => "DoubleArrow".into(),
            Rule::Entropic(_) => "Entropic".into(),
            Rule::Palindrome(_) => "Palindrome".into(),
            Rule::RegionSum(_) => "RegionSumLine".into(),
            Rule::Renban(_) => "Renban".into(),
            Rule::Thermometer(_) => "Thermo".into(),
            Rule::Zipper(_) => "Zipper".into(),
            Rule::Cage { total, .. } => format!("Cage~{}", total.unwrap_or(0)),
            Rule::Sum { total, .. } => format!("Sum~{total}"),
            Rule::WeightedSum { weights, total, .. } => {
                format!("Sum~{total}_=_{}", joined(weights))
            }
            Rule::Lockout { gap, .. } => format!("Lockout~{gap}"),
            Rule::Lunchbox { total, .. } => format!("Lunchbox~{total}"),
            Rule::Modular { modulus, .. } => format!("Modular~{modulus}"),
            Rule::Whisper { gap, .. } => format!("Whisper~{gap}"),
            Rule::SameValues(parts) => format!("SameValues~{}", parts.len()),
            Rule::Indexer { along_row: true, .. } => "Indexing~C".into(),
            Rule::Indexer { along_row: false, .. } => "Indexing~R".into(),
            Rule::Arrow { circle, .. } if circle.len() == 1 => "Arrow".into(),
            // A pill is always read from left to right, and from top to bottom.
            Rule::Arrow { circle, .. } if circle.is_sorted() => {
                format!("PillArrow~{}", circle.len())
            }
            Rule::Contains { digits, is_exact, .. } => {
                let name = if *is_exact { "ContainExact" } else { "ContainAtLeast" };
                format!("{name}~{}", joined(digits))
            }
            Rule::Table { table, all_pairs, label, .. } => {
                let name = if *all_pairs { "PairX" } else { "Pair" };
                let label = utf8_percent_encode(label, NON_ALPHANUMERIC);
                format!("{name}~{}~_{label}", self.key(table))
            }
            Rule::Sign { cells, relation } => self.sign(*cells, *relation)?.into(),
            _ => return None,
        };
        Some(heading)
    }

    fn sign(&self, [first, second]: [usize; 2], relation: Relation) -> Option<&'static str> {
        if !self.shape.neighbours(first).any(|cell| cell == second) {
            return None;
        }
        match relation {
            Relation::Difference(1) => Some("WhiteDot"),
            Relation::Ratio(2) => Some("BlackDot"),
            Relation::Total(10) => Some("X"),
            Relation::Total(5) => Some("V"),
            Relation::Greater => Some("GreaterThan"),
            _ => None,
        }
    }

    /// One item says that the dots of both colours are all given, so it is written for the white.
    fn all_given(&self, signs: Signs) -> Option<String> {
        let has = |signs| self.puzzle.rules.list().contains(&Rule::AllGiven(signs));
        match signs {
            Signs::XAndV => Some(".StrictXV".into()),
            Signs::WhiteDots if has(Signs::BlackDots) => Some(".StrictKropki".into()),
            Signs::BlackDots if has(Signs::WhiteDots) => Some(String::new()),
            Signs::WhiteDots | Signs::BlackDots => None,
        }
    }

    /// The item has a label for every cell, so every cell has to be in a region.
    fn jigsaw(&self, regions: &[Vec<usize>]) -> Option<String> {
        if regions.concat().len() != self.shape.area() {
            return None;
        }
        let mut labels = vec![' '; self.shape.area()];
        for (number, region) in regions.iter().enumerate() {
            for &cell in region {
                labels[cell] = char::from_digit(number as u32, 36)?;
            }
        }
        Some(format!(".Jigsaw~{}", String::from_iter(labels)))
    }

    /// The item names only the top left cell of a 2x2.
    fn quadruple(&self, cells: &[usize], digits: &[Digit]) -> Option<String> {
        let corner = *cells.first()?;
        let last = self.shape.shifted(corner, (1, 1))?;
        if cells != [corner, corner + 1, last - 1, last] {
            return None;
        }
        let mut item = format!(".Quad~{}", self.cell(corner));
        for digit in digits {
            item += &format!("~{digit}");
        }
        Some(item)
    }

    /// The item names only the first cell, and each edge of the grid has one direction.
    fn little_killer(&self, cells: &[usize], total: u32) -> Option<String> {
        let side = self.shape.side();
        let direction = match self.shape.position(cells[0]) {
            [row, 1] if row < side => (1, 1),
            [_, 1] => return None,
            [1, _] => (1, -1),
            [_, column] if column == side => (-1, -1),
            [row, _] if row == side => (-1, 1),
            _ => return None,
        };
        if cells != self.shape.ray(cells[0], direction) {
            return None;
        }
        Some(format!(".LittleKiller~{total}~{}", self.cell(cells[0])))
    }

    fn outside(&self, view: View, cells: &[usize], clue: u32) -> String {
        let name = match view {
            View::Skyscraper => "Skyscraper",
            View::XSum => "XSum",
            View::NumberedRoom => "NumberedRoom",
        };
        // A clue at the far end of its line follows an empty part.
        let gap = if cells.is_sorted() { "" } else { "~" };
        format!(".{name}~{}{gap}~{clue}", self.line(cells))
    }

    fn either(&self, branches: &[Vec<Rule>]) -> Option<String> {
        let mut block = String::from(".Or");
        for branch in branches {
            let mut items = Vec::new();
            for rule in branch {
                items.push(self.item(rule)?);
            }
            // Blocks nest only so deep, so there is an `And` only where one is needed.
            match &items[..] {
                [item] => block += item,
                _ => block += &format!(".And{}.End", items.concat()),
            }
        }
        Some(block + ".End")
    }

    /// A bit for each ordered pair of digits, six to a character, with the lowest bit first.
    fn key(&self, table: &Table) -> String {
        let side = self.shape.side();
        let mut sextets = vec![0; (side * side).div_ceil(6)];
        for (row, partners) in table.rows().iter().enumerate() {
            for partner in partners.iter() {
                let bit = row * side + usize::from(partner - 1);
                sextets[bit / 6] |= 1 << (bit % 6);
            }
        }
        sextets.into_iter().map(|sextet: usize| char::from(BASE64URL[sextet])).collect()
    }

    /// The row or the column that `cells` fill, as in `R3`.
    fn line(&self, cells: &[usize]) -> String {
        let [row, column] = self.shape.position(cells[0]);
        let is_row = cells[0].abs_diff(cells[1]) == 1;
        if is_row { format!("R{row}") } else { format!("C{column}") }
    }

    /// Each cell after a tilde.
    fn cells(&self, cells: &[usize]) -> String {
        let mut parts = String::new();
        for &cell in cells {
            parts += &format!("~{}", self.cell(cell));
        }
        parts
    }

    fn cell(&self, cell: usize) -> String {
        let in_base_36 = |number: usize| char::from_digit(number as u32, 36).unwrap_or('?');
        let [row, column] = self.shape.position(cell);
        format!("R{}C{}", in_base_36(row), in_base_36(column))
    }
}

/// `1_2_3`
fn joined(numbers: impl IntoIterator<Item = impl Display>) -> String {
    let words: Vec<String> = numbers.into_iter().map(|number| number.to_string()).collect();
    words.join("_")
}
