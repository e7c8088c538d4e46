//! One item of a constraint string, such as `.Cage~3~R1C1~R1C2`.

use rustc_hash::FxHashMap;

use crate::sudoku::read::variant::{self, capped, cell_at};
use crate::sudoku::read::{Digit, DigitSet, Shape, excerpt};
use crate::sudoku::rules::{Relation, Rule, Signs, Slope, Table, View};

const HEAVIEST_WEIGHT: i64 = 1_000_000;

/// The parts of an item that follow its name.
#[derive(Clone, Copy)]
pub struct ItemParts<'a> {
    pub parts: &'a [&'a str],
    pub side: usize,
}

impl<'a> ItemParts<'a> {
    /// Here a given is a rule too, as it has to be inside a choice.
    pub fn rules(self, name: &str) -> Result<Vec<Rule>, String> {
        match name {
            "" | "Given" => self.filled().map(|part| self.given(part)).collect(),
            "Pair" | "PairX" => self.tables("-_", name == "PairX"),
            "Binary" | "BinaryX" => self.tables("_-", name == "BinaryX"),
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

    fn rule(self, name: &str) -> Result<Rule, String> {
        let (first, area) = (self.first(), self.side.pow(2));
        let total_if_any = || optional_number(first).map(|total| total.filter(|&total| total > 0));
        let modulus = || positive(first).map(capped);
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
            "Cage" => Rule::Cage { total: total_if_any()?, cells: self.later_cells()? },
            "Sum" if first.contains(['_', ',', '-']) => self.weighted_sum()?,
            "Sum" => Rule::Sum { total: number(first)?, cells: self.later_cells()? },
            "LittleKiller" => Rule::LittleKiller { total: number(first)?, cells: self.diagonal()? },
            "Lockout" => Rule::Lockout { gap: number(first)?, cells: self.later_cells()? },
            "Lunchbox" => Rule::Lunchbox { total: number(first)?, cells: self.later_cells()? },
            "Modular" => Rule::Modular { modulus: modulus()?, cells: self.later_cells()? },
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
            "SumLine" => {
                let open = self.parts.strip_suffix(&["LOOP"]);
                let cells = self.with(open.unwrap_or(self.parts)).later_cells()?;
                Rule::SumLine { total: positive(first)?, cells, is_loop: open.is_some() }
            }
            "SameValues" => {
                let (cells, runs) = (self.later_cells()?, positive(first)? as usize);
                if cells.len() % runs != 0 {
                    return Err(format!("{} cells do not make {runs} equal runs", cells.len()));
                }
                Rule::SameValues(cells.chunks(cells.len() / runs).map(Vec::from).collect())
            }
            "ContainAtLeast" | "ContainExact" => {
                let (cells, digits) = (self.later_cells()?, self.digits(first.split('_'))?);
                Rule::Contains { cells, digits, is_exact: name == "ContainExact" }
            }
            "Quad" => {
                let (corner, shape) = (self.cell(first)?, Shape::usual(self.side));
                let digits = self.digits(self.after_first().filled())?;
                let last = shape.shifted(corner, (1, 1)).ok_or("its 2x2 is off the grid")?;
                Rule::Quadruple { cells: vec![corner, corner + 1, last - 1, last], digits }
            }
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
        let rule = Rule::PencilMarks { cell, digits };
        if digits.is_empty() { Err(format!("{} has no digit", excerpt(part))) } else { Ok(rule) }
    }

    /// The first part says how many of the cells are the pill.
    fn pill_arrow(self) -> Result<Rule, String> {
        let (mut circle, places) = (self.later_cells()?, positive(self.first())? as usize);
        if places >= circle.len() {
            return Err("it has no cells after its pill".into());
        }
        let (shaft, side) = (circle.split_off(places), self.side);
        let (row, column) = (shaft[0] / side, shaft[0] % side);
        let gap = |cell: &usize| row.abs_diff(cell / side) + column.abs_diff(cell % side);
        let from = circle.iter().copied().min_by_key(gap).unwrap_or(circle[0]);
        circle.sort_unstable();
        Ok(Rule::Arrow { circle, from, shaft })
    }

    /// A line, the clue at its start, and the clue at its far end.
    fn outside(self, view: View) -> Result<Vec<Rule>, String> {
        let [line, clues @ ..] = self.parts else { return Err("it names no row or column".into()) };
        if !(1..=2).contains(&clues.len()) {
            return Err("it needs a clue for one end of its line, or for each".into());
        }
        let (mut cells, mut rules) = (self.line(line)?, Vec::new());
        for clue in clues {
            let rule = |clue| Rule::Outside { view, cells: cells.clone(), clue };
            rules.extend(optional_number(clue)?.map(rule));
            cells.reverse();
        }
        Ok(rules)
    }

    /// The first part is the total, and perhaps `_=_` and a weight for each cell.
    fn weighted_sum(self) -> Result<Rule, String> {
        let number = |word: &str| {
            let hint = |cause| format!("{cause}; coefficients are written as in 5_=_1_-2");
            word.parse::<i32>().map(i64::from).map_err(|_| hint(not_a_number(word)))
        };
        let cells = self.later_cells()?;
        let (count, most) = (cells.len(), HEAVIEST_WEIGHT);
        let (total, weights) = match self.first().split_once("_=_") {
            Some((total, list)) => (total, list.split('_').map(number).collect::<Result<_, _>>()?),
            None => (self.first(), vec![1; count]),
        };
        if weights.len() != count || weights.iter().any(|weight| weight.abs() > most) {
            return Err(format!("each of its {count} cells needs one weight, of at most {most}"));
        }
        Ok(Rule::WeightedSum { cells, weights, total: number(total)? })
    }

    /// The key has a bit for each two digits, in base64url. An empty part or a `_name` starts a line.
    /// The older keys have the alphabet's `last_symbols` the other way round.
    fn tables(self, last_symbols: &str, all_pairs: bool) -> Result<Vec<Rule>, String> {
        let letters_and_digits = ('A'..='Z').chain('a'..='z').chain('0'..='9');
        let alphabet = String::from_iter(letters_and_digits) + last_symbols;
        let key: Option<Vec<usize>> = self.first().chars().map(|c| alphabet.find(c)).collect();
        let key = key.ok_or("its key is not base64url")?;
        let is_set = |bit: usize| key.get(bit / 6).is_some_and(|six| six >> (bit % 6) & 1 == 1);
        let bit = |a: Digit, b: Digit| usize::from(a - 1) * self.side + usize::from(b - 1);
        let table = Table::of(self.side, |a, b| is_set(bit(a, b)));
        let (mut rules, mut label) = (Vec::new(), String::new());
        let starts_a_line = |part: &str| part.is_empty() || part.starts_with('_');
        for line in self.after_first().parts.chunk_by(|_, next| !starts_a_line(next)) {
            if let Some(name) = line[0].strip_prefix('_') {
                label = percent_encoding::percent_decode_str(name).decode_utf8_lossy().into();
            }
            let parts = &line[usize::from(starts_a_line(line[0]))..];
            if !parts.is_empty() {
                let (cells, label) = (self.with(parts).cells()?, label.chars().take(40).collect());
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

    fn filled(self) -> impl Iterator<Item = &'a str> {
        self.parts.iter().copied().filter(|part| !part.is_empty())
    }

    /// The cells of a row or a column that is named as in `R10`.
    fn line(self, name: &str) -> Result<Vec<usize>, String> {
        let is_row = name.starts_with(['R', 'r']);
        let decimal = name.strip_prefix(['R', 'r', 'C', 'c']).and_then(|rest| rest.parse().ok());
        let number = decimal.or_else(|| coordinate(name, if is_row { 'r' } else { 'c' }));
        let unknown = || format!("'{}' is not a row or a column", excerpt(name));
        variant::line_of_cells(is_row, number.ok_or_else(unknown)?, self.side)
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
        let (cells, shape) = (self.cells()?, Shape::usual(self.side));
        let mut pairs: Vec<[usize; 2]> = Vec::new();
        let first_place = FxHashMap::from_iter(cells.iter().copied().zip(0..cells.len()).rev());
        for (&cell, place) in &first_place {
            let later = shape.neighbours(cell).filter(|other| first_place.get(other) > Some(place));
            pairs.extend(later.map(|other| [cell, other]));
        }
        pairs.sort_unstable();
        let signs = Vec::from_iter(pairs.into_iter().map(|cells| Rule::Sign { cells, relation }));
        if signs.is_empty() { Err("no two of its cells are neighbours".into()) } else { Ok(signs) }
    }

    /// The diagonal that runs into the grid from the one cell.
    fn diagonal(self) -> Result<Vec<usize>, String> {
        let cells = self.later_cells()?;
        let [first] = cells[..] else {
            return Err("a LittleKiller names one cell".into());
        };
        let (row, column, last) = (first / self.side, first % self.side, self.side - 1);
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
        let next = |&cell: &usize| Shape::usual(self.side).shifted(cell, direction);
        Ok(std::iter::successors(Some(first), next).collect())
    }
}

fn not_a_number(word: &str) -> String {
    format!("'{}' is not a number", excerpt(word))
}

fn number(word: &str) -> Result<u32, String> {
    word.parse().map_err(|_| not_a_number(word))
}

/// A number, unless it is left empty.
fn optional_number(word: &str) -> Result<Option<u32>, String> {
    (!word.is_empty()).then(|| number(word)).transpose()
}

/// A number above 0.
fn positive(word: &str) -> Result<u32, String> {
    Ok(Some(number(word)?).filter(|&number| number > 0).ok_or("its number must be above 0")?)
}

/// The number in `R4` or `Ca`.
fn coordinate(text: &str, letter: char) -> Option<usize> {
    let number = text.strip_prefix([letter, letter.to_ascii_uppercase()])?;
    usize::from_str_radix(number, 36).ok().filter(|_| number.len() == 1)
}
