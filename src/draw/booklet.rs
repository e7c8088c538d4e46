//! A booklet: the puzzles, and then their answers on pages of their own.

use super::key::KeyEntry;
use super::page::{Figure, MARGIN, SIZE, Slots};
use super::pdf::{self, Page};
use super::{Drawing, Lettering, Mark, helvetica};

/// The ways to divide a page, the fullest first. Only answers are set as small as the first two.
const DIVISIONS: [(usize, usize); 7] = [(3, 4), (2, 4), (2, 3), (2, 2), (1, 3), (1, 2), (1, 1)];
/// These leave a cell 6 mm to write in, and an answer's 4.4 mm to read.
const SMALLEST_PUZZLE: f64 = 0.15;
const SMALLEST_ANSWER: f64 = 0.11;

/// One puzzle, as it goes into a booklet.
pub struct Sheet {
    pub number: usize,
    pub title: Option<String>,
    pub grade: Option<&'static str>,
    /// What is asked of this puzzle alone, such as a limit on the moves.
    pub note: String,
    pub key: Vec<KeyEntry>,
    pub puzzle: Drawing,
    /// A long plan takes several.
    pub answer: Vec<Drawing>,
}

impl Sheet {
    /// The puzzle, and its answer.
    pub fn figures(self) -> (Figure, Vec<Figure>) {
        let Self { number, title, grade, note, key, puzzle, answer } = self;
        let title = title.filter(|title| *title != number.to_string());
        let title = Vec::from_iter(title.as_deref().into_iter().chain(grade)).join(" · ");
        let bare = |drawing: Drawing| Figure {
            number,
            title: String::new(),
            note: String::new(),
            drawing,
            key: Vec::new(),
        };
        (
            Figure { number, title, note, key, drawing: puzzle },
            answer.into_iter().map(bare).collect(),
        )
    }
}

pub fn is_in_font(character: char) -> bool {
    helvetica::code(character).is_some()
}

pub struct Booklet {
    puzzles: Section,
    answers: Section,
}

struct Section {
    name: &'static str,
    title: Option<String>,
    /// `None` for as many as are large enough.
    per_page: Option<usize>,
    divisions: &'static [(usize, usize)],
    smallest: f64,
    /// Those that have no page yet.
    waiting: Vec<Figure>,
    pages: Vec<Page>,
}

impl Booklet {
    pub fn new(title: Option<&str>, per_page: Option<usize>) -> Self {
        let part = |name: &'static str, skipped: usize, smallest: f64| Section {
            name,
            title: title.map(String::from),
            per_page: None,
            divisions: &DIVISIONS[skipped..],
            smallest,
            waiting: Vec::new(),
            pages: Vec::new(),
        };
        Self {
            puzzles: Section { per_page, ..part("Puzzles", 2, SMALLEST_PUZZLE) },
            answers: part("Answers", 0, SMALLEST_ANSWER),
        }
    }

    pub fn add(&mut self, sheet: Sheet) {
        let (puzzle, answer) = sheet.figures();
        self.puzzles.add(puzzle);
        answer.into_iter().for_each(|figure| self.answers.add(figure));
    }

    /// The PDF file. `None` if there is no puzzle in it.
    pub fn finish(self) -> Option<Vec<u8>> {
        let pages =
            Vec::from_iter([self.puzzles, self.answers].into_iter().flat_map(Section::finish));
        (!pages.is_empty()).then(|| pdf::document(&pages))
    }
}

impl Section {
    fn add(&mut self, figure: Figure) {
        self.waiting.push(figure);
        if self.waiting.len() >= self.per_page.unwrap_or(self.divisions[0].0 * self.divisions[0].1)
        {
            self.fill_a_page();
        }
    }

    fn fill_a_page(&mut self) {
        let title = self.title.as_deref();
        let next = |slots: &Slots| &self.waiting[..slots.count().min(self.waiting.len())];
        let mut all = self.divisions.iter().map(|&(columns, rows)| Slots { columns, rows, title });
        let slots =
            match self.per_page {
                Some(count) => Slots::best(count, &self.waiting, title),
                None => all
                    .find(|slots| slots.scale(next(slots)) >= self.smallest)
                    .unwrap_or(Slots { columns: 1, rows: 1, title }),
            };
        let count = next(&slots).len();
        // A few puzzles that are all there are get the whole page.
        let is_all = self.pages.is_empty() && count == self.waiting.len() && count < slots.count();
        let slots = if is_all && self.per_page.is_none() {
            Slots::best(count, &self.waiting, title)
        } else {
            slots
        };
        let mut marks = slots.fill(self.waiting.drain(..count).collect());
        let footer = format!("{} · {}", self.name, self.pages.len() + 1);
        marks.push(Mark::Text(
            (SIZE.0 / 2.0, SIZE.1 - MARGIN + 4.0),
            Lettering::centred(3.0),
            footer,
        ));
        self.pages.push(Page::of(&marks));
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
    const LINE: f64 = 38.0;
    const GROUP_WIDTH: f64 = 232.0;
    const PICTURE: f64 = 270.0;
    const MOST_GROUPS: usize = 250;
    let lettering = Lettering::flush_left(30.0);
    let groups = Vec::from_iter(letters.as_bytes().chunks(10).map(String::from_utf8_lossy));
    let (across, left) =
        (if groups.len() > 20 { 5 } else { 2 }, picture.map_or(0.0, |_| PICTURE + 20.0));
    let width = left + GROUP_WIDTH * across as f64;
    let part = |number: usize| {
        let own = Vec::from_iter(groups.iter().skip(number * MOST_GROUPS).take(MOST_GROUPS));
        let mut height = LINE * (1.3 + own.len().div_ceil(across) as f64);
        let mut marks = vec![lettering.within(
            (0.0, LINE - 10.0),
            width,
            if number == 0 { heading } else { "Continued" },
        )];
        marks.extend(own.iter().enumerate().map(|(place, group)| {
            let point =
                (left + GROUP_WIDTH * (place % across) as f64, LINE * (2 + place / across) as f64);
            Mark::Text(point, lettering, group.to_string())
        }));
        if let Some(picture) = picture {
            let scale = (PICTURE / picture.width.max(picture.height)).min(1.0);
            marks.push(Mark::placed((0.0, 1.3 * LINE), scale, picture.marks.clone()));
            height = height.max(1.3 * LINE + picture.height * scale);
        }
        Drawing { marks, width, height }
    };
    (0..groups.len().div_ceil(MOST_GROUPS).max(1)).map(part).collect()
}
