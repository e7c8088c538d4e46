//! A booklet: the puzzles, and then their answers on pages of their own.

use std::collections::HashMap;

use super::key::KeyEntry;
use super::page::{Figure, MARGIN, PAPER_HEIGHT, PAPER_WIDTH, Slots};
use super::pdf::{self, Page};
use super::{Drawing, Lettering, Mark, helvetica};

/// The ways to divide a page into columns and rows, the fullest first. Only answers are set as small
/// as the first two.
const DIVISIONS: [(usize, usize); 7] = [(3, 4), (2, 4), (2, 3), (2, 2), (1, 3), (1, 2), (1, 1)];
/// The smallest scale of a puzzle, at which a Sudoku's cell is 6 mm wide: enough to write in.
const SMALLEST_PUZZLE: f64 = 0.15;
/// The smallest scale of an answer, at which a Sudoku's cell is 4.4 mm wide: enough to read.
const SMALLEST_ANSWER: f64 = 0.11;
/// The smallest size of print such as a cage's total: 6 pt, in millimetres.
const SMALLEST_PRINT: f64 = 2.12;

/// One puzzle, as it goes into a booklet.
pub struct Sheet {
    pub number: usize,
    /// A text that two sheets share only if they have the same puzzle.
    pub identity: String,
    pub title: Option<String>,
    pub grade: Option<&'static str>,
    /// The hardest step that the puzzle was made to need.
    pub technique: Option<&'static str>,
    /// What is asked of this puzzle alone, such as a limit on the moves.
    pub note: String,
    pub key: Vec<KeyEntry>,
    pub puzzle: Drawing,
    /// Usually one drawing, but a long Sokoban plan takes several.
    pub answer: Vec<Drawing>,
}

impl Sheet {
    /// The figure of the puzzle, and then the figures of its answer.
    pub fn figures(self) -> (Figure, Vec<Figure>) {
        let Self { number, title, grade, technique, note, key, puzzle, answer, .. } = self;
        let mut title_parts = Vec::new();
        // A title that is just the number would say it twice.
        if let Some(title) = title.as_deref()
            && title != number.to_string()
        {
            title_parts.push(title.to_string());
        }
        if let Some(grade) = grade {
            title_parts.push(grade.to_string());
        }
        if let Some(technique) = technique {
            title_parts.push(format!("needs {technique}"));
        }
        let puzzle = Figure { number, title: title_parts.join(" · "), note, key, drawing: puzzle };
        let answer = answer.into_iter().map(|drawing| only_numbered(number, drawing)).collect();
        (puzzle, answer)
    }
}

/// A figure with no title, note or key.
fn only_numbered(number: usize, drawing: Drawing) -> Figure {
    Figure { number, title: String::new(), note: String::new(), drawing, key: Vec::new() }
}

/// Whether a PDF can show `character`.
pub fn is_in_font(character: char) -> bool {
    helvetica::code(character).is_some()
}

/// Collects sheets one at a time, and makes one PDF file of them.
pub struct Booklet {
    puzzles: Section,
    answers: Section,
    /// For each puzzle's identity, the number of its first sheet.
    first_numbers: HashMap<String, usize>,
}

/// The pages of the puzzles, or the pages of the answers.
struct Section {
    /// "Puzzles" or "Answers", for the foot of each page.
    name: &'static str,
    title: Option<String>,
    /// How many figures go on a page. With `None`, as many as can without becoming too small.
    per_page: Option<usize>,
    /// The part of [`DIVISIONS`] that this section may use.
    divisions: &'static [(usize, usize)],
    smallest_scale: f64,
    /// The figures that are on no page yet.
    waiting: Vec<Figure>,
    pages: Vec<Page>,
}

impl Booklet {
    pub fn new(title: Option<&str>, per_page: Option<usize>) -> Self {
        let puzzles = Section::new("Puzzles", title, &DIVISIONS[2..], SMALLEST_PUZZLE);
        let answers = Section::new("Answers", title, &DIVISIONS, SMALLEST_ANSWER);
        Self { puzzles: Section { per_page, ..puzzles }, answers, first_numbers: HashMap::new() }
    }

    /// The number of a sheet that has been added, and has the same puzzle as `sheet`.
    pub fn same_as(&self, sheet: &Sheet) -> Option<usize> {
        self.first_numbers.get(&sheet.identity).copied()
    }

    pub fn add(&mut self, sheet: Sheet) {
        self.first_numbers.entry(sheet.identity.clone()).or_insert(sheet.number);
        let (puzzle, answer) = sheet.figures();
        self.puzzles.add(puzzle);
        for figure in answer {
            self.answers.add(figure);
        }
    }

    /// The PDF file. `None` if there is no puzzle in it.
    pub fn finish(self) -> Option<Vec<u8>> {
        let mut pages = self.puzzles.finish();
        pages.extend(self.answers.finish());
        if pages.is_empty() { None } else { Some(pdf::document(&pages)) }
    }
}

impl Section {
    fn new(
        name: &'static str,
        title: Option<&str>,
        divisions: &'static [(usize, usize)],
        smallest_scale: f64,
    ) -> Self {
        Self {
            name,
            title: title.map(String::from),
            per_page: None,
            divisions,
            smallest_scale,
            waiting: Vec::new(),
            pages: Vec::new(),
        }
    }

    fn add(&mut self, figure: Figure) {
        self.waiting.push(figure);
        let (columns, rows) = self.divisions[0];
        let most_on_a_page = self.per_page.unwrap_or(columns * rows);
        if self.waiting.len() >= most_on_a_page {
            self.fill_a_page();
        }
    }

    fn fill_a_page(&mut self) {
        let title = self.title.as_deref();
        let slots = self.next_slots(title);
        let count = self.figures_for(slots).len();
        let mut marks = slots.fill(self.waiting.drain(..count).collect());
        let footer = format!("{} · {}", self.name, self.pages.len() + 1);
        let footer_at = (PAPER_WIDTH / 2.0, PAPER_HEIGHT - MARGIN + 4.0);
        marks.push(Mark::Text(footer_at, Lettering::centred(3.0), footer));
        self.pages.push(Page::of(&marks));
    }

    /// How to divide the next page.
    fn next_slots<'a>(&self, title: Option<&'a str>) -> Slots<'a> {
        if let Some(count) = self.per_page {
            return Slots::best(count, &self.waiting, title);
        }
        let slots = self.fullest_legible_slots(title);
        // If the whole section is less than one page, its figures are enlarged to fill that page.
        if self.pages.is_empty() && self.waiting.len() < slots.count() {
            return Slots::best(self.waiting.len(), &self.waiting, title);
        }
        slots
    }

    /// The fullest division at which the next figures are large enough, or else one to a page.
    fn fullest_legible_slots<'a>(&self, title: Option<&'a str>) -> Slots<'a> {
        for &(columns, rows) in self.divisions {
            let slots = Slots { columns, rows, title };
            let figures = self.figures_for(slots);
            let scale = slots.scale(figures);
            let is_legible = |figure: &Figure| {
                scale * Mark::smallest_print(&figure.drawing.marks) >= SMALLEST_PRINT
            };
            if scale >= self.smallest_scale && figures.iter().all(is_legible) {
                return slots;
            }
        }
        Slots { columns: 1, rows: 1, title }
    }

    /// As many of the waiting figures as go into `slots`.
    fn figures_for(&self, slots: Slots) -> &[Figure] {
        &self.waiting[..slots.count().min(self.waiting.len())]
    }

    fn finish(mut self) -> Vec<Page> {
        while !self.waiting.is_empty() {
            self.fill_a_page();
        }
        self.pages
    }
}

/// An answer that is words: a heading, and perhaps a long run of letters beside a small picture.
/// At the smallest scale of an answer the letters are 9 pt, and each drawing still fits a page.
pub fn in_words(heading: &str, letters: &str, picture: Option<&Drawing>) -> Vec<Drawing> {
    const LETTERS_PER_GROUP: usize = 10;
    const GROUPS_PER_DRAWING: usize = 250;
    let groups: Vec<&[u8]> = letters.as_bytes().chunks(LETTERS_PER_GROUP).collect();
    let columns = if groups.len() > 20 { 5 } else { 2 };
    let mut parts = groups.chunks(GROUPS_PER_DRAWING);
    // The heading is shown even if there are no letters.
    let first_part = parts.next().unwrap_or(&[]);
    let mut drawings = vec![part_in_words(heading, first_part, columns, picture)];
    for part in parts {
        drawings.push(part_in_words("Continued", part, columns, picture));
    }
    drawings
}

/// A heading, and under it `picture` on the left and `groups` of letters in `columns` on the right.
fn part_in_words(
    heading: &str,
    groups: &[&[u8]],
    columns: usize,
    picture: Option<&Drawing>,
) -> Drawing {
    const LINE: f64 = 38.0;
    const GROUP_WIDTH: f64 = 232.0;
    const PICTURE_SIDE: f64 = 270.0;
    let lettering = Lettering::flush_left(30.0);
    let left = if picture.is_some() { PICTURE_SIDE + 20.0 } else { 0.0 };
    let width = left + GROUP_WIDTH * columns as f64;
    let mut height = LINE * (1.3 + groups.len().div_ceil(columns) as f64);
    let mut marks = vec![lettering.within((0.0, LINE - 10.0), width, heading)];
    for (place, group) in groups.iter().enumerate() {
        let x = left + GROUP_WIDTH * (place % columns) as f64;
        let y = LINE * (2 + place / columns) as f64;
        marks.push(Mark::Text((x, y), lettering, String::from_utf8_lossy(group).into_owned()));
    }
    if let Some(picture) = picture {
        let top = 1.3 * LINE;
        let scale = (PICTURE_SIDE / picture.width.max(picture.height)).min(1.0);
        marks.push(Mark::placed((0.0, top), scale, picture.marks.clone()));
        height = height.max(top + picture.height * scale);
    }
    Drawing { marks, width, height }
}
