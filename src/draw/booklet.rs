//! A booklet: the puzzles, and then their answers on pages of their own.

use super::page::{Figure, MARGIN, SIZE, Slots};
use super::pdf::{self, Page};
use super::{Drawing, Lettering, Mark};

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
    /// The rules beyond the usual ones.
    pub rules: String,
    pub puzzle: Drawing,
    pub answer: Drawing,
}

pub struct Booklet {
    puzzles: Part,
    answers: Part,
}

struct Part {
    name: &'static str,
    divisions: &'static [(usize, usize)],
    smallest: f64,
    /// Those that have no page yet.
    waiting: Vec<Figure>,
    pages: Vec<Page>,
}

impl Booklet {
    pub fn new() -> Self {
        let part = |name: &'static str, skipped: usize, smallest: f64| Part {
            name,
            divisions: &DIVISIONS[skipped..],
            smallest,
            waiting: Vec::new(),
            pages: Vec::new(),
        };
        Self {
            puzzles: part("Puzzles", 2, SMALLEST_PUZZLE),
            answers: part("Answers", 0, SMALLEST_ANSWER),
        }
    }

    pub fn add(&mut self, Sheet { number, title, grade, rules, puzzle, answer }: Sheet) {
        let title = title.filter(|title| *title != number.to_string());
        let words = Vec::from_iter(title.as_deref().into_iter().chain(grade));
        let label = format!("{number}. {}", words.join(" · "));
        self.puzzles.add(Figure { label, note: rules, drawing: puzzle });
        self.answers.add(Figure {
            label: format!("{number}."),
            note: String::new(),
            drawing: answer,
        });
    }

    /// The PDF file. `None` if there is no puzzle in it.
    pub fn finish(self) -> Option<Vec<u8>> {
        let pages = Vec::from_iter([self.puzzles, self.answers].into_iter().flat_map(Part::finish));
        (!pages.is_empty()).then(|| pdf::document(&pages))
    }
}

impl Part {
    fn add(&mut self, figure: Figure) {
        self.waiting.push(figure);
        if self.waiting.len() >= self.divisions[0].0 * self.divisions[0].1 {
            self.fill_a_page();
        }
    }

    fn fill_a_page(&mut self) {
        let next = |slots: &Slots| &self.waiting[..slots.count().min(self.waiting.len())];
        let mut all = self.divisions.iter().map(|&(columns, rows)| Slots { columns, rows });
        let slots = all
            .find(|slots| slots.scale(next(slots)) >= self.smallest)
            .unwrap_or(Slots { columns: 1, rows: 1 });
        let count = next(&slots).len();
        // A few puzzles that are all there are get the whole page.
        let is_all = self.pages.is_empty() && count == self.waiting.len() && count < slots.count();
        let slots = if is_all { Slots::for_all(&self.waiting) } else { slots };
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

/// An answer that is words: a heading, and perhaps a long run of letters to be cut into lines.
pub fn in_words(heading: &str, letters: &str) -> Drawing {
    const LINE: f64 = 26.0;
    let groups = Vec::from_iter(letters.as_bytes().chunks(10).map(String::from_utf8_lossy));
    let across = (groups.len() / 6).isqrt().max(3);
    let line = |number: usize| LINE * (number + 1) as f64;
    let placed = groups.iter().enumerate().map(|(n, group)| {
        Mark::Text(
            (150.0 * (n % across) as f64, line(1 + n / across)),
            Lettering::flush_left(19.0),
            group.to_string(),
        )
    });
    let heading = Mark::Text((0.0, line(0) - 4.0), Lettering::flush_left(22.0), heading.into());
    Drawing {
        marks: [heading].into_iter().chain(placed).collect(),
        width: 150.0 * across as f64,
        height: line(1 + groups.len().div_ceil(across)),
    }
}
