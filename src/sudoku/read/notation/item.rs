//! One item of a constraint string, such as `.Cage~3~R1C1~R1C2`.

use rustc_hash::FxHashMap;

use crate::sudoku::read::variant::{self, capped, cell_at};
use crate::sudoku::read::{Digit, DigitSet, Shape, excerpt};
use crate::sudoku::rules::{Relation, Rule, Signs, Slope, Table, View};

const HEAVIEST_WEIGHT: i64 = 1_000_000;
/// The last two of the 64 symbols in the key of a `Pair`, as in base64url.
const PAIR_KEY_SYMBOLS: &str = "-_";
/// The key of the older `Binary` has them the other way round.
const BINARY_KEY_SYMBOLS: &str = "_-";

/// The parts of an item that follow its name.
#[derive(Clone, Copy)]
pub struct ItemParts<'a> {
    pub parts: &'a [&'a str],
    pub side: usize,
}

impl<'a> ItemParts<'a> {
    /// The rules that the item `name` states. A given is returned as a rule too, because inside an
    /// `Or` it may not hold.
    pub fn rules(self, name: &str) -> Result<Vec<Rule>, String> {
        match name {
            "" | "Given" => self.filled().map(|part| self.given(part)).collect(),
            "Pair" | "PairX" => self.tables(PAIR_KEY_SYMBOLS, name == "PairX"),
            "Binary" | "BinaryX" => self.tables(BINARY_KEY_SYMBOLS, name == "BinaryX"),
            "Skyscraper" => self.outside(View::Skyscraper),
            "XSum" => self.outside(View::XSum),
            "NumberedRoom" => self.outside(View::NumberedRoom),
            "Indexing" if ["C", "R"].contains(&self.first()) => {
                let indexer = |cell| Rule::Indexer { cell, along_row: self.first() == "C" };
                Ok(self.later_cells()?.into_iter().map(indexer).collect())
            }
            "Indexing" => Err("an Indexing starts with C or R".into()),
            "StrictKropki" => Ok([Signs::WhiteDots, Signs::BlackDots].map(Rule::AllGiven).into()),
            "WhiteDot" => self.signs(Relation::Difference(1)),
            "BlackDot" => self.signs(Relation::Ratio(2)),
            "X" => self.signs(Relation::Total(10)),
            "V" => self.signs(Relation::Total(5)),
            "GreaterThan" => self.signs(Relation::Greater),
            _ => Ok(vec![self.rule(name)?]),
        }
    }

    /// The rule of an item that states exactly one.
    fn rule(self, name: &str) -> Result<Rule, String> {
        let first = self.first();
        let area = self.side.pow(2);
        Ok(match name {
            "StrictXV" => Rule::AllGiven(Signs::XAndV),
            "AllDifferent" => Rule::ExtraRegion(self.cells()?),
            "Between" => Rule::Between(self.cells()?),
            "CountingCircles" => Rule::CountingCircles(self.cells()?),
            "DoubleArrow" => Rule::DoubleArrow(self.cells()?),
            "Palindrome" => Rule::Palindrome(self.cells()?),
            "RegionSumLine" => Rule::RegionSum(self.cells()?),
            "Renban" => Rule::Renban(self.cells()?),
            "Thermo" => Rule::Thermometer(self.cells()?),
            "Zipper" => Rule::Zipper(self.cells()?),
            "Diagonal" if self.parts == ["1"] => Rule::Diagonal(Slope::Rising),
            "Diagonal" if self.parts == ["-1"] => Rule::Diagonal(Slope::Falling),
            "Diagonal" => return Err("a Diagonal is 1 or -1".into()),
            "Jigsaw" if self.parts.len() == 1 && first.chars().count() == area => {
                Rule::Jigsaw(variant::by_label(first.chars().map(Some)))
            }
            "Jigsaw" => return Err(format!("a Jigsaw needs a label for each of {area} cells")),
            "Cage" => {
                let total = optional_number(first)?.filter(|&total| total > 0);
                Rule::Cage { total, cells: self.later_cells()? }
            }
            "Sum" if first.contains(['_', ',', '-']) => self.weighted_sum()?,
            "Sum" => Rule::Sum { total: number(first)?, cells: self.later_cells()? },
            "LittleKiller" => Rule::LittleKiller { total: number(first)?, cells: self.diagonal()? },
            "Lockout" => Rule::Lockout { gap: number(first)?, cells: self.later_cells()? },
            "Lunchbox" => Rule::Lunchbox { total: number(first)?, cells: self.later_cells()? },
            "Modular" => {
                Rule::Modular { modulus: capped(positive(first)?), cells: self.later_cells()? }
            }
            "Whisper" => match number(first) {
                Ok(gap) => Rule::Whisper { gap: capped(gap), cells: self.later_cells()? },
                Err(_) => Rule::Whisper { gap: 5, cells: self.cells()? },
            },
            "Entropic" => {
                let cells = self.cells()?;
                variant::check_entropic(self.side)?;
                Rule::Entropic(cells)
            }
            "Arrow" => {
                let from = self.cells()?[0];
                Rule::Arrow { circle: vec![from], from, shaft: self.later_cells()? }
            }
            "PillArrow" => self.pill_arrow()?,
            "EqualSum" => {
                let runs = self.parts.split(|&part| part == "-");
                Rule::EqualSums(runs.map(|run| self.with(run).cells()).collect::<Result<_, _>>()?)
            }
            "SumLine" => self.sum_line()?,
            "SameValues" => self.same_values()?,
            "ContainAtLeast" | "ContainExact" => {
                let cells = self.later_cells()?;
                let digits = self.digits(first.split('_'))?;
                Rule::Contains { cells, digits, is_exact: name == "ContainExact" }
            }
            "Quad" => self.quadruple()?,
            "Sandwich" => match self.parts {
                [total, line] => Rule::Sandwich { total: number(total)?, cells: self.line(line)? },
                _ => return Err("a Sandwich needs a sum and a row or column".into()),
            },
            _ if !self.parts.is_empty() => return Err("this rule takes no parts".into()),
            _ => variant::general_rule(name).ok_or("this rule is not supported")?,
        })
    }

    /// A cell and the digits that it may hold, as in `R1C2_3_4`.
    fn given(self, part: &'a str) -> Result<Rule, String> {
        let mut words = part.split('_');
        let cell = self.cell(words.next().unwrap_or_default())?;
        let digits = DigitSet::from_iter(self.digits(words)?);
        if digits.is_empty() {
            return Err(format!("{} has no digit", excerpt(part)));
        }
        Ok(Rule::PencilMarks { cell, digits })
    }

    /// A total, the cells, and perhaps `LOOP`.
    fn sum_line(self) -> Result<Rule, String> {
        let before_loop = self.parts.strip_suffix(&["LOOP"]);
        let cells = self.with(before_loop.unwrap_or(self.parts)).later_cells()?;
        Ok(Rule::SumLine { total: positive(self.first())?, cells, is_loop: before_loop.is_some() })
    }

    /// The first part says how many equal runs the cells make.
    fn same_values(self) -> Result<Rule, String> {
        let cells = self.later_cells()?;
        let runs = positive(self.first())? as usize;
        if cells.len() % runs != 0 {
            return Err(format!("{} cells do not make {runs} equal runs", cells.len()));
        }
        Ok(Rule::SameValues(cells.chunks(cells.len() / runs).map(Vec::from).collect()))
    }

    /// The top left cell of a 2x2, and then the digits.
    fn quadruple(self) -> Result<Rule, String> {
        let corner = self.cell(self.first())?;
        let digits = self.digits(self.after_first().filled())?;
        let last =
            Shape::usual(self.side).shifted(corner, (1, 1)).ok_or("its 2x2 is off the grid")?;
        Ok(Rule::Quadruple { cells: vec![corner, corner + 1, last - 1, last], digits })
    }

    /// An arrow whose circle, the pill, is several cells. The first part says how many.
    fn pill_arrow(self) -> Result<Rule, String> {
        let mut circle = self.later_cells()?;
        let places = positive(self.first())? as usize;
        if places >= circle.len() {
            return Err("it has no cells after its pill".into());
        }
        let shaft = circle.split_off(places);
        // The shaft leaves the pill from the nearest cell.
        let side = self.side;
        let row = shaft[0] / side;
        let column = shaft[0] % side;
        let distance = |cell: &usize| row.abs_diff(cell / side) + column.abs_diff(cell % side);
        let from = circle.iter().copied().min_by_key(distance).unwrap_or(circle[0]);
        circle.sort_unstable();
        Ok(Rule::Arrow { circle, from, shaft })
    }

    /// The parts are a row or column, the clue at its start, and perhaps the clue at its far end.
    fn outside(self, view: View) -> Result<Vec<Rule>, String> {
        let [line, clues @ ..] = self.parts else { return Err("it names no row or column".into()) };
        if !(1..=2).contains(&clues.len()) {
            return Err("it needs a clue for one end of its line, or for each".into());
        }
        let mut cells = self.line(line)?;
        let mut rules = Vec::new();
        for clue in clues {
            if let Some(clue) = optional_number(clue)? {
                rules.push(Rule::Outside { view, cells: cells.clone(), clue });
            }
            cells.reverse();
        }
        Ok(rules)
    }

    /// The first part is the total, and perhaps `_=_` and a weight for each cell.
    fn weighted_sum(self) -> Result<Rule, String> {
        let cells = self.later_cells()?;
        let count = cells.len();
        let (total, weights) = match self.first().split_once("_=_") {
            Some((total, list)) => (total, list.split('_').map(signed).collect::<Result<_, _>>()?),
            None => (self.first(), vec![1; count]),
        };
        if weights.len() != count || weights.iter().any(|weight| weight.abs() > HEAVIEST_WEIGHT) {
            return Err(format!(
                "each of its {count} cells needs one weight, of at most {HEAVIEST_WEIGHT}"
            ));
        }
        Ok(Rule::WeightedSum { cells, weights, total: signed(total)? })
    }

    /// The parts are a [key](table_of_key), and then lines of cells. An empty part or a `_name`
    /// starts a new line.
    fn tables(self, last_symbols: &str, all_pairs: bool) -> Result<Vec<Rule>, String> {
        let table = table_of_key(self.first(), last_symbols, self.side)?;
        let mut rules = Vec::new();
        let mut label = String::new();
        let starts_a_line = |part: &str| part.is_empty() || part.starts_with('_');
        for line in self.after_first().parts.chunk_by(|_, next| !starts_a_line(next)) {
            if let Some(name) = line[0].strip_prefix('_') {
                let name = percent_encoding::percent_decode_str(name).decode_utf8_lossy();
                label = name.chars().take(40).collect();
            }
            let parts = if starts_a_line(line[0]) { &line[1..] } else { line };
            if !parts.is_empty() {
                let cells = self.with(parts).cells()?;
                let label = label.clone();
                rules.push(Rule::Table { cells, table: table.clone(), all_pairs, label });
            }
        }
        if rules.is_empty() { Err("it has no cells".into()) } else { Ok(rules) }
    }

    fn with(self, parts: &'a [&'a str]) -> Self {
        Self { parts, ..self }
    }

    fn first(self) -> &'a str {
        self.parts.first().unwrap_or(&"")
    }

    fn after_first(self) -> Self {
        self.with(self.parts.get(1..).unwrap_or_default())
    }

    /// The parts that are not empty.
    fn filled(self) -> impl Iterator<Item = &'a str> {
        self.parts.iter().copied().filter(|part| !part.is_empty())
    }

    /// The cells of a row or a column that is named as in `R10`.
    fn line(self, name: &str) -> Result<Vec<usize>, String> {
        let is_row = name.starts_with(['R', 'r']);
        let decimal = name.strip_prefix(['R', 'r', 'C', 'c']).and_then(|rest| rest.parse().ok());
        let number = decimal.or_else(|| coordinate(name, if is_row { 'r' } else { 'c' }));
        let unknown = || format!("'{}' is not a row or a column", excerpt(name));
        let number = number.ok_or_else(unknown)?;
        if is_row {
            variant::cells_of_row(number, self.side)
        } else {
            variant::cells_of_column(number, self.side)
        }
    }

    fn digits(self, words: impl Iterator<Item = &'a str>) -> Result<Vec<Digit>, String> {
        words.map(|word| variant::digit(number(word)?, self.side)).collect()
    }

    fn cell(self, word: &str) -> Result<usize, String> {
        let (row, column) = word.split_at_checked(2).unwrap_or_default();
        let place = coordinate(row, 'r').zip(coordinate(column, 'c'));
        let (row, column) = place.ok_or_else(|| variant::not_a_cell(word))?;
        cell_at(row, column, self.side)
    }

    /// The cells that follow the first part.
    fn later_cells(self) -> Result<Vec<usize>, String> {
        self.after_first().cells()
    }

    fn cells(self) -> Result<Vec<usize>, String> {
        let cells = self.filled().map(|part| self.cell(part)).collect::<Result<Vec<_>, _>>()?;
        if cells.is_empty() { Err("it has no cells".into()) } else { Ok(cells) }
    }

    /// A sign between every two of the cells that are neighbours, in the order listed.
    fn signs(self, relation: Relation) -> Result<Vec<Rule>, String> {
        let cells = self.cells()?;
        let shape = Shape::usual(self.side);
        let mut first_place = FxHashMap::default();
        for (place, &cell) in cells.iter().enumerate() {
            first_place.entry(cell).or_insert(place);
        }
        let mut pairs: Vec<[usize; 2]> = Vec::new();
        for (&cell, place) in &first_place {
            for other in shape.neighbours(cell) {
                if first_place.get(&other).is_some_and(|other_place| other_place > place) {
                    pairs.push([cell, other]);
                }
            }
        }
        pairs.sort_unstable();
        let signs = Vec::from_iter(pairs.into_iter().map(|cells| Rule::Sign { cells, relation }));
        if signs.is_empty() { Err("no two of its cells are neighbours".into()) } else { Ok(signs) }
    }

    /// The diagonal of a little killer, which runs into the grid from the cell after the total.
    fn diagonal(self) -> Result<Vec<usize>, String> {
        let cells = self.later_cells()?;
        let [first] = cells[..] else {
            return Err("a LittleKiller names one cell".into());
        };
        let row = first / self.side;
        let column = first % self.side;
        let last = self.side - 1;
        // The direction is a step down and a step to the right.
        let direction = match (row, column) {
            (_, 0) if row == last => {
                return Err("a LittleKiller cannot start in the bottom-left corner".into());
            }
            (_, 0) => (1, 1),
            (0, _) => (1, -1),
            _ if column == last => (-1, -1),
            _ if row == last => (-1, 1),
            _ => return Err("a LittleKiller starts on the edge".into()),
        };
        Ok(Shape::usual(self.side).ray(first, direction))
    }
}

/// Decodes a key, which has a bit for each ordered pair of digits that says whether it is allowed.
/// The bits are written six to a character, in the letters, the digits and then `last_symbols`.
fn table_of_key(key: &str, last_symbols: &str, side: usize) -> Result<Table, String> {
    let letters_and_digits = ('A'..='Z').chain('a'..='z').chain('0'..='9');
    let alphabet = String::from_iter(letters_and_digits) + last_symbols;
    let sextets: Option<Vec<usize>> = key.chars().map(|c| alphabet.find(c)).collect();
    let sextets = sextets.ok_or("its key is not base64url")?;
    Ok(Table::of(side, |a: Digit, b: Digit| {
        let bit = usize::from(a - 1) * side + usize::from(b - 1);
        sextets.get(bit / 6).is_some_and(|sextet| (sextet >> (bit % 6)) & 1 == 1)
    }))
}

fn not_a_number(word: &str) -> String {
    format!("'{}' is not a number", excerpt(word))
}

fn number(word: &str) -> Result<u32, String> {
    word.parse().map_err(|_| not_a_number(word))
}

/// A number, unless it is left empty.
fn optional_number(word: &str) -> Result<Option<u32>, String> {
    if word.is_empty() { Ok(None) } else { number(word).map(Some) }
}

/// A number above 0.
fn positive(word: &str) -> Result<u32, String> {
    match number(word)? {
        0 => Err("its number must be above 0".into()),
        number => Ok(number),
    }
}

/// The total or a weight of a weighted sum, which may be negative.
fn signed(word: &str) -> Result<i64, String> {
    match word.parse::<i32>() {
        Ok(number) => Ok(i64::from(number)),
        Err(_) => Err(format!("{}; coefficients are written as in 5_=_1_-2", not_a_number(word))),
    }
}

/// The number after `letter`, which is one digit in base 36: 4 in `R4`, and 10 in `Ca`.
fn coordinate(text: &str, letter: char) -> Option<usize> {
    let number = text.strip_prefix([letter, letter.to_ascii_uppercase()])?;
    if number.len() != 1 {
        return None;
    }
    usize::from_str_radix(number, 36).ok()
}
