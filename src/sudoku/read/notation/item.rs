//! One item of a constraint string, such as `.Cage~3~R1C1~R1C2`.

use rustc_hash::FxHashMap;

use crate::input::excerpt;
use crate::sudoku::read::reading::Grid;
use crate::sudoku::read::rule_names::Name;
use crate::sudoku::read::variant::{self, cell_at};
use crate::sudoku::rules::{Relation, Rule, Signs, Slope, Table, View};
use crate::sudoku::{Digit, DigitSet, Shape};

const HEAVIEST_WEIGHT: i64 = 1_000_000;

pub fn unsupported(name: &str) -> String {
    format!("the rule {} is not supported", excerpt(name))
}

/// The parts of an item that follow its name.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub parts: &'a [&'a str],
    pub side: usize,
}

impl<'a> Item<'a> {
    pub fn add_to(self, grid: &mut Grid, name: &str) -> Result<(), String> {
        match name {
            "" | "Given" => self
                .givens()?
                .into_iter()
                .for_each(|(cell, digits)| variant::restrict(grid, cell, digits)),
            "NoBoxes" => grid.has_boxes = false,
            _ => grid.rules.extend(self.rules_named(name)?),
        }
        Ok(())
    }

    /// Here a given is a rule too, as it has to be inside a choice.
    pub fn rules_named(self, name: &str) -> Result<Vec<Rule>, String> {
        match (name, Name::in_constraint_string(name)) {
            ("" | "Given", _) => Ok(self
                .givens()?
                .into_iter()
                .map(|(cell, digits)| Rule::PencilMarks { cell, digits })
                .collect()),
            (_, Some(Name::Table)) => self.tables(name.starts_with("Binary"), name.ends_with('X')),
            (_, Some(name)) => self.rules(name),
            (_, None) => Err(unsupported(name)),
        }
    }

    fn givens(self) -> Result<Vec<(usize, DigitSet)>, String> {
        let given = |part: &str| {
            let mut words = part.split('_');
            let cell = self.cell(words.next().unwrap_or_default())?;
            let digits: DigitSet = words.map(|word| self.digit(word)).collect::<Result<_, _>>()?;
            if digits.is_empty() {
                Err(format!("{} has no digit", excerpt(part)))
            } else {
                Ok((cell, digits))
            }
        };
        self.filled().map(given).collect()
    }

    fn rules(self, name: Name) -> Result<Vec<Rule>, String> {
        match name {
            Name::Skyscraper => self.outside(View::Skyscraper),
            Name::XSum => self.outside(View::XSum),
            Name::NumberedRoom => self.outside(View::NumberedRoom),
            Name::Indexer => match self.parts.first() {
                Some(&kind @ ("C" | "R")) => Ok(self
                    .after_first()
                    .cells()?
                    .into_iter()
                    .map(|cell| Rule::Indexer { cell, along_row: kind == "C" })
                    .collect()),
                _ => Err("an Indexing starts with C or R".into()),
            },
            Name::StrictKropki => {
                Ok([Signs::WhiteDots, Signs::BlackDots].map(Rule::AllGiven).into())
            }
            Name::WhiteDot => self.signs(Relation::Difference(1)),
            Name::BlackDot => self.signs(Relation::Ratio(2)),
            Name::X => self.signs(Relation::Total(10)),
            Name::V => self.signs(Relation::Total(5)),
            Name::GreaterThan => self.signs(Relation::Greater),
            _ => Ok(vec![self.rule(name)?]),
        }
    }

    fn rule(self, name: Name) -> Result<Rule, String> {
        Ok(match name {
            Name::StrictXv => Rule::AllGiven(Signs::XAndV),
            Name::RegionSum => Rule::RegionSum(self.cells()?),
            Name::Diagonal => match self.parts {
                ["1"] => Rule::Diagonal(Slope::Rising),
                ["-1"] => Rule::Diagonal(Slope::Falling),
                _ => return Err("a Diagonal is 1 or -1".into()),
            },
            Name::Jigsaw => match self.parts {
                [labels] if labels.chars().count() == self.side.pow(2) => {
                    Rule::Jigsaw(variant::by_label(labels.chars().map(Some)))
                }
                _ => {
                    return Err(format!(
                        "a Jigsaw needs a label for each of {} cells",
                        self.side.pow(2)
                    ));
                }
            },
            Name::ExtraRegion => Rule::ExtraRegion(self.cells()?),
            Name::Cage => Rule::Cage {
                total: self.optional_number()?.filter(|&total| total > 0),
                cells: self.after_first().cells()?,
            },
            Name::Sum if self.parts.first().is_some_and(|part| part.contains(['_', ',', '-'])) => {
                self.weighted_sum()?
            }
            Name::PillArrow => {
                let (cells, places) = (self.after_first().cells()?, self.positive()? as usize);
                let (pill, shaft) = cells
                    .split_at_checked(places)
                    .filter(|(_, shaft)| !shaft.is_empty())
                    .ok_or("it has no cells after its pill")?;
                let (mut circle, shape) = (pill.to_vec(), Shape::usual(self.side));
                circle.sort_unstable();
                let gap = |cell: &usize| {
                    (0..2)
                        .map(|axis| {
                            shape.position(*cell)[axis].abs_diff(shape.position(shaft[0])[axis])
                        })
                        .sum::<usize>()
                };
                Rule::Arrow {
                    from: pill.iter().copied().min_by_key(gap).unwrap_or(pill[0]),
                    circle,
                    shaft: shaft.to_vec(),
                }
            }
            Name::DoubleArrow => Rule::DoubleArrow(self.cells()?),
            Name::Zipper => Rule::Zipper(self.cells()?),
            Name::Modular => Rule::Modular {
                modulus: self.positive()?.min(Digit::MAX.into()) as Digit,
                cells: self.after_first().cells()?,
            },
            Name::Entropic => {
                let cells = self.cells()?;
                variant::check_entropic(self.side)?;
                Rule::Entropic(cells)
            }
            Name::Lockout => {
                Rule::Lockout { gap: self.number()?, cells: self.after_first().cells()? }
            }
            Name::EqualSums => {
                let parts = self
                    .parts
                    .split(|&part| part == "-")
                    .map(|parts| Item { parts, ..self }.cells());
                Rule::EqualSums(parts.collect::<Result<_, _>>()?)
            }
            Name::SumLine => {
                let open = self.parts.strip_suffix(&["LOOP"]);
                let cells =
                    Item { parts: open.unwrap_or(self.parts), ..self }.after_first().cells()?;
                Rule::SumLine { total: self.positive()?, cells, is_loop: open.is_some() }
            }
            Name::Lunchbox => {
                Rule::Lunchbox { total: self.number()?, cells: self.after_first().cells()? }
            }
            Name::CountingCircles => Rule::CountingCircles(self.cells()?),
            Name::SameValues => match (self.after_first().cells()?, self.positive()? as usize) {
                (cells, runs) if cells.len() >= runs && cells.len() % runs == 0 => {
                    Rule::SameValues(cells.chunks(cells.len() / runs).map(Vec::from).collect())
                }
                (cells, runs) => {
                    return Err(format!("{} cells do not make {runs} equal runs", cells.len()));
                }
            },
            Name::ContainAtLeast | Name::ContainExact => Rule::Contains {
                cells: self.after_first().cells()?,
                digits: self.parts[0]
                    .split('_')
                    .map(|word| self.digit(word))
                    .collect::<Result<_, _>>()?,
                is_exact: name == Name::ContainExact,
            },
            Name::Sum => Rule::Sum { total: self.number()?, cells: self.after_first().cells()? },
            Name::LittleKiller => {
                Rule::LittleKiller { total: self.number()?, cells: self.after_first().diagonal()? }
            }
            Name::Arrow => {
                let (circle, shaft) = (self.cells()?[0], self.after_first().cells()?);
                Rule::Arrow { circle: vec![circle], from: circle, shaft }
            }
            Name::Thermometer => Rule::Thermometer(self.cells()?),
            Name::Whisper => match self.number() {
                Ok(gap) => Rule::Whisper {
                    gap: gap.min(Digit::MAX.into()) as Digit,
                    cells: self.after_first().cells()?,
                },
                Err(_) => Rule::Whisper { gap: 5, cells: self.cells()? },
            },
            Name::Renban => Rule::Renban(self.cells()?),
            Name::Palindrome => Rule::Palindrome(self.cells()?),
            Name::Between => Rule::Between(self.cells()?),
            Name::Quadruple => {
                let corner = self.cell(self.parts.first().unwrap_or(&""))?;
                let cells = [(0, 0), (0, 1), (1, 0), (1, 1)]
                    .into_iter()
                    .map(|by| Shape::usual(self.side).shifted(corner, by));
                let digits = self
                    .after_first()
                    .filled()
                    .map(|part| self.digit(part))
                    .collect::<Result<_, _>>()?;
                Rule::Quadruple {
                    cells: cells.collect::<Option<_>>().ok_or("its 2x2 is off the grid")?,
                    digits,
                }
            }
            Name::Sandwich => {
                let [_, line] = self.parts else {
                    return Err("a Sandwich needs a sum and a row or column".into());
                };
                Rule::Sandwich { total: self.number()?, cells: self.line(line)? }
            }
            _ if !self.parts.is_empty() => return Err("this rule takes no parts".into()),
            _ => variant::general_rule(name).ok_or("this rule is not supported")?,
        })
    }

    /// A line, the clue at its start, and the clue at its far end.
    fn outside(self, view: View) -> Result<Vec<Rule>, String> {
        let [line, clues @ ..] = self.parts else { return Err("it names no row or column".into()) };
        if !(1..=2).contains(&clues.len()) {
            return Err("it needs a clue for one end of its line, or for each".into());
        }
        let (mut cells, mut rules) = (self.line(line)?, Vec::new());
        for parts in clues.chunks(1) {
            rules.extend(Item { parts, ..self }.optional_number()?.map(|clue| Rule::Outside {
                view,
                cells: cells.clone(),
                clue,
            }));
            cells.reverse();
        }
        Ok(rules)
    }

    /// The first part is the total, and perhaps `_=_` and a weight for each cell.
    fn weighted_sum(self) -> Result<Rule, String> {
        let number = |word: &str| {
            word.parse::<i32>().map(i64::from).map_err(|_| {
                format!(
                    "'{}' is not a number; coefficients are written as in 5_=_1_-2",
                    excerpt(word)
                )
            })
        };
        let cells = self.after_first().cells()?;
        let (total, weights): (&str, Vec<i64>) = match self.parts[0].split_once("_=_") {
            Some((total, weights)) => {
                (total, weights.split('_').map(number).collect::<Result<_, _>>()?)
            }
            None => (self.parts[0], vec![1; cells.len()]),
        };
        if weights.len() != cells.len()
            || weights.iter().any(|weight| weight.abs() > HEAVIEST_WEIGHT)
        {
            return Err(format!(
                "each of its {} cells needs one weight, of at most {HEAVIEST_WEIGHT}",
                cells.len()
            ));
        }
        Ok(Rule::WeightedSum { cells, weights, total: number(total)? })
    }

    /// The key has a bit for each two digits, in base64url. An empty part or a `_name` starts a line.
    fn tables(self, has_older_key: bool, all_pairs: bool) -> Result<Vec<Rule>, String> {
        let alphabet = String::from_iter(('A'..='Z').chain('a'..='z').chain('0'..='9'))
            + if has_older_key { "_-" } else { "-_" };
        let key: Option<Vec<usize>> =
            self.parts.first().unwrap_or(&"").chars().map(|c| alphabet.find(c)).collect();
        let key = key.ok_or("its key is not base64url")?;
        let is_set = |bit: usize| key.get(bit / 6).is_some_and(|six| six >> (bit % 6) & 1 == 1);
        let table = Table::of(self.side, |a, b| {
            is_set(usize::from(a - 1) * self.side + usize::from(b - 1))
        });
        let (mut rules, mut label) = (Vec::new(), String::new());
        let starts_a_line = |part: &str| part.is_empty() || part.starts_with('_');
        for line in self.after_first().parts.chunk_by(|_, next| !starts_a_line(next)) {
            if let Some(name) = line[0].strip_prefix('_') {
                label = percent_encoding::percent_decode_str(name).decode_utf8_lossy().into();
            }
            let parts = &line[usize::from(starts_a_line(line[0]))..];
            if !parts.is_empty() {
                rules.push(Rule::Table {
                    cells: Item { parts, ..self }.cells()?,
                    table: table.clone(),
                    all_pairs,
                    label: label.chars().take(40).collect(),
                });
            }
        }
        if rules.is_empty() { Err("it has no cells".into()) } else { Ok(rules) }
    }

    /// The first part, as a number above 0.
    fn positive(self) -> Result<u32, String> {
        Some(self.number()?)
            .filter(|&number| number > 0)
            .ok_or_else(|| "its number must be above 0".into())
    }

    fn after_first(self) -> Self {
        Self { parts: self.parts.get(1..).unwrap_or_default(), ..self }
    }

    fn filled(self) -> impl Iterator<Item = &'a str> {
        self.parts.iter().copied().filter(|part| !part.is_empty())
    }

    /// The cells of a row or a column that is named as in `R10`.
    fn line(self, name: &str) -> Result<Vec<usize>, String> {
        let is_row = name.starts_with(['R', 'r']);
        let decimal =
            name.strip_prefix(['R', 'r', 'C', 'c']).and_then(|number| number.parse().ok());
        let number = decimal.or_else(|| coordinate(name, if is_row { 'r' } else { 'c' }));
        let number =
            number.ok_or_else(|| format!("'{}' is not a row or a column", excerpt(name)))?;
        variant::line_of_cells(is_row, number, self.side)
    }

    /// The first part, as a number, unless it is left empty.
    fn optional_number(self) -> Result<Option<u32>, String> {
        self.parts.first().filter(|part| !part.is_empty()).map(|_| self.number()).transpose()
    }

    /// The first part, as a number.
    fn number(self) -> Result<u32, String> {
        let part = self.parts.first().unwrap_or(&"");
        part.parse().map_err(|_| format!("'{}' is not a number", excerpt(part)))
    }

    fn digit(self, word: &str) -> Result<Digit, String> {
        variant::digit(Item { parts: &[word], ..self }.number()?, self.side)
    }

    fn cell(self, word: &str) -> Result<usize, String> {
        let place = word
            .split_at_checked(2)
            .and_then(|(row, column)| coordinate(row, 'r').zip(coordinate(column, 'c')));
        let (row, column) =
            place.ok_or_else(|| format!("'{}' is not a cell such as R1C2", excerpt(word)))?;
        cell_at(row, column, self.side)
    }

    fn cells(self) -> Result<Vec<usize>, String> {
        if self.filled().next().is_none() {
            return Err("it has no cells".into());
        }
        self.filled().map(|part| self.cell(part)).collect()
    }

    /// A sign between every two of the cells that are neighbours, in the order listed.
    fn signs(self, relation: Relation) -> Result<Vec<Rule>, String> {
        let (cells, shape) = (self.cells()?, Shape::usual(self.side));
        let mut pairs: Vec<[usize; 2]> = Vec::new();
        let first_place: FxHashMap<usize, usize> =
            cells.iter().copied().zip(0..cells.len()).rev().collect();
        for (&cell, place) in &first_place {
            let later = shape.neighbours(cell).filter(|other| first_place.get(other) > Some(place));
            pairs.extend(later.map(|other| [cell, other]));
        }
        pairs.sort_unstable();

        if pairs.is_empty() {
            return Err("no two of its cells are neighbours".into());
        }
        Ok(pairs.into_iter().map(|cells| Rule::Sign { cells, relation }).collect())
    }

    /// The diagonal that runs into the grid from the one cell.
    fn diagonal(self) -> Result<Vec<usize>, String> {
        let [first] = self.cells()?[..] else { return Err("a LittleKiller names one cell".into()) };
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
        Ok(std::iter::successors(Some(first), |&cell| {
            Shape::usual(self.side).shifted(cell, direction)
        })
        .collect())
    }
}

/// The number in `R4` or `Ca`.
fn coordinate(text: &str, letter: char) -> Option<usize> {
    let number = text
        .strip_prefix([letter, letter.to_ascii_uppercase()])
        .filter(|number| number.len() == 1)?;
    usize::from_str_radix(number, 36).ok()
}
