//! The constraint strings of Interactive Sudoku Solver, such as `.Cage~3~R1C1~R1C2.AntiKnight`.

use rustc_hash::FxHashMap;

use crate::input::{Fault, Line, Lines, excerpt};
use crate::sudoku::read::reading::Grid;
use crate::sudoku::read::rule_names::Name;
use crate::sudoku::read::variant::{self, cell_at};
use crate::sudoku::rules::{MOST_RULES, Relation, Rule, Signs, Slope};
use crate::sudoku::{BLANK, Digit, DigitSet, Shape};

const LONGEST_STRING: usize = 4 << 20;

/// Whether `text` starts with an item, and not with the blanks of a grid.
pub fn opens(text: &str) -> bool {
    let Some(item) = text.trim_start().strip_prefix('.') else { return false };
    let item = item.trim_start_matches(['.', ' ']);
    let (name, after) =
        item.split_at(item.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(item.len()));
    let has_part = after
        .trim_start()
        .strip_prefix('~')
        .is_some_and(|part| part.contains(char::is_alphanumeric));
    let is_word = name.len() >= 5
        && name.starts_with(char::is_uppercase)
        && name[1..].contains(char::is_lowercase)
        && name.matches(char::is_uppercase).count() <= 3;
    has_part
        || (is_word
            && !after.starts_with(char::is_numeric)
            && !after.trim_start().starts_with(char::is_alphabetic))
}

/// Reads lines up to a blank one. `follows_a_puzzle` is set until the note about that has been given.
pub fn read(lines: &mut Lines, follows_a_puzzle: &mut bool) -> Result<Grid, Fault> {
    let (mut items, mut bytes) = (Vec::new(), 0);
    while let Some(line) = lines.next().transpose()?.filter(|line| !line.text.trim().is_empty()) {
        bytes += line.text.len();
        if bytes <= LONGEST_STRING && !line.text.trim_start().starts_with('#') {
            add_items(&line, &mut items);
        }
    }
    let line = items.first().map_or(1, |item| item.number);
    if bytes > LONGEST_STRING {
        return Err(Fault::new(line, "the constraint string passes the limit of 4 MiB"));
    }
    let mut grid = parse(line, &items)?;
    let stands_alone = grid.digits.iter().any(|&digit| digit != BLANK)
        || items.iter().any(|item| item.text.starts_with("Shape"));
    if !stands_alone && std::mem::take(follows_a_puzzle) {
        grid.notes.push("a blank line ends a puzzle, so these rules are one of their own; if they belong to the puzzle above, remove that line".into());
    }
    Ok(grid)
}

/// Reads a string that stood in a link.
pub fn read_one(line: &Line) -> Result<Grid, Fault> {
    let mut items = Vec::new();
    add_items(line, &mut items);
    parse(line.number, &items)
}

/// Each item is kept with the line that it starts on, and may run on over the next.
fn add_items(line: &Line, items: &mut Vec<Line>) {
    for (place, text) in line.text.replace(char::is_whitespace, "").split('.').enumerate() {
        match items.last_mut().filter(|_| place == 0) {
            Some(last) => last.text += text,
            None => items.push(Line { number: line.number, text: text.into() }),
        }
    }
}

fn parse(line: usize, items: &[Line]) -> Result<Grid, Fault> {
    let name = |item: &Line| item.text.split('~').next().unwrap_or_default().to_owned();
    let mut items: Vec<&Line> = items.iter().filter(|item| !item.text.is_empty()).collect();
    // The size may stand anywhere.
    items.sort_by_cached_key(|item| match name(item).as_str() {
        "Shape" => 0,
        "NoBoxes" | "Jigsaw" => 1,

        _ => 2,
    });
    let mut grid = variant::blank_grid(line, 9).map_err(|cause| Fault::new(line, cause))?;
    for (place, item) in items.iter().enumerate() {
        // An empty part has a meaning, as in a cage with no sum, unless nothing follows it.
        let parts: Vec<&str> = item.text.trim_end_matches('~').split('~').skip(1).collect();
        let outcome = match name(item).as_str() {
            "Shape" if place > 0 && item.text != items[0].text => {
                Err("there is another Shape".into())
            }
            "Shape" => shape(&parts)
                .and_then(|side| variant::blank_grid(line, side))
                .map(|blank| grid = blank),
            name => Item { parts: &parts, side: grid.side }.add_to(&mut grid, name),
        };
        let outcome = outcome.and_then(|()| no_rival(&grid.rules));
        outcome.map_err(|cause| {
            Fault::new(item.number, format!("'.{}': {cause}", excerpt(&item.text)))
        })?;
        if grid.rules.len() > MOST_RULES {
            return Err(Fault::new(
                item.number,
                format!("the puzzle passes the limit of {MOST_RULES} rules"),
            ));
        }
    }
    Ok(grid)
}

/// That solver keeps only one clue at each place, so two that differ may mean either or both.
fn no_rival(rules: &[Rule]) -> Result<(), String> {
    let Some((last, earlier)) = rules.split_last() else { return Ok(()) };
    let is_rival = |other: &Rule| match (last, other) {
        (Rule::Quadruple { cells, .. }, Rule::Quadruple { cells: same, .. })
        | (Rule::Sandwich { cells, .. }, Rule::Sandwich { cells: same, .. }) => {
            cells == same && last != other
        }
        _ => false,
    };
    if earlier.iter().any(is_rival) {
        Err("there is another such clue at the same place".into())
    } else {
        Ok(())
    }
}

fn shape(parts: &[&str]) -> Result<usize, String> {
    let size = parts.first().and_then(|size| size.split_once('x'));
    let has_usual_digits = |side: &usize| parts.len() == 1 || parts[1..] == [format!("1-{side}")];
    size.filter(|(rows, columns)| rows == columns)
        .and_then(|(rows, _)| rows.parse().ok())
        .filter(has_usual_digits)
        .ok_or_else(|| "only a square Shape with the usual digits is supported".into())
}

/// The parts of an item that follow its name.
#[derive(Clone, Copy)]
struct Item<'a> {
    parts: &'a [&'a str],
    side: usize,
}

impl<'a> Item<'a> {
    fn add_to(self, grid: &mut Grid, name: &str) -> Result<(), String> {
        match name {
            "" | "Given" => {
                for part in self.filled() {
                    let mut words = part.split('_');
                    let cell = self.cell(words.next().unwrap_or_default())?;
                    let digits: DigitSet =
                        words.map(|word| self.digit(word)).collect::<Result<_, _>>()?;
                    if digits.is_empty() {
                        return Err(format!("{} has no digit", excerpt(part)));
                    }
                    variant::restrict(grid, cell, digits);
                }
            }
            "NoBoxes" => grid.has_boxes = false,
            _ => {
                let unknown = || format!("the rule {} is not supported", excerpt(name));
                grid.rules
                    .extend(self.rules(Name::in_constraint_string(name).ok_or_else(unknown)?)?);
            }
        }
        Ok(())
    }

    fn rules(self, name: Name) -> Result<Vec<Rule>, String> {
        match name {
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
            Name::Sum if self.parts.iter().any(|part| part.contains(['_', ','])) => {
                return Err("a Sum with coefficients is not supported".into());
            }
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
        if self.parts.is_empty() {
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
