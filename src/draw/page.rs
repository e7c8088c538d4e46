//! Several drawings on one page to print. Lengths here are in millimetres.

use rustc_hash::FxHashSet;

use super::key::{self, KeyEntry};
use super::{Colour, Drawing, Lettering, Mark, Point};

pub const MOST_ON_A_PAGE: usize = 6;
/// A page is as wide as A4 and as high as US Letter, so it fits both.
pub const PAPER_WIDTH: f64 = 210.0;
pub const PAPER_HEIGHT: f64 = 279.0;
pub const MARGIN: f64 = 14.0;
/// The width between the margins.
const WIDTH: f64 = PAPER_WIDTH - 2.0 * MARGIN;
/// The room between drawings, across and down. The label and the note take part of it.
const GAP_ACROSS: f64 = 9.0;
const GAP_DOWN: f64 = 12.0;
/// In millimetres for each unit of a drawing. It keeps the cells of a small grid to 14 mm.
const LARGEST_SCALE: f64 = 0.35;
const TITLE_HEIGHT: f64 = 8.0;
/// The key is set in 9 pt, and smaller only if it would be higher than this.
const HIGHEST_KEY: f64 = 125.0;
const KEY_SIZE: f64 = 3.2;
const GREY: Colour = Colour(0x444444);

/// A drawing with its number and title above it, and a note below.
pub struct Figure {
    pub number: usize,
    pub title: String,
    pub note: String,
    pub drawing: Drawing,
    pub key: Vec<KeyEntry>,
}

impl Figure {
    /// The drawing with its top left corner at (x, y), and its label and note, which must fit
    /// `text_width`.
    fn marks(self, (x, y): Point, scale: f64, text_width: f64) -> Vec<Mark> {
        let label = format!("{}. {}", self.number, self.title);
        let mut marks = vec![bold(3.6).within((x, y - 1.8), text_width, &label)];
        if !self.note.is_empty() {
            let grey = Lettering { colour: GREY, ..Lettering::flush_left(KEY_SIZE) };
            let bottom = y + self.drawing.height * scale;
            marks.push(grey.within((x, bottom + 3.8), text_width, &self.note));
        }
        marks.push(Mark::placed((x, y), scale, self.drawing.marks));
        marks
    }

    fn has_in_its_key(&self, entry: &KeyEntry) -> bool {
        self.key.iter().any(|own| own.words == entry.words)
    }
}

/// How a page is divided into slots, each of which holds one figure.
#[derive(Clone, Copy)]
pub struct Slots<'a> {
    pub columns: usize,
    pub rows: usize,
    /// The title of the page, which takes some of its height.
    pub title: Option<&'a str>,
}

impl<'a> Slots<'a> {
    pub fn count(self) -> usize {
        self.columns * self.rows
    }

    /// Of the divisions with room for `count`, the one that shows `figures` the largest.
    pub fn best(count: usize, figures: &[Figure], title: Option<&'a str>) -> Self {
        let mut best = Self { columns: 1, rows: count, title };
        for columns in 2..=count.min(4) {
            let next = Self { columns, rows: count.div_ceil(columns), title };
            if next.scale(figures) > best.scale(figures) {
                best = next;
            }
        }
        best
    }

    /// Where the first row of slots begins.
    fn top(self) -> f64 {
        if self.title.is_some() { MARGIN + TITLE_HEIGHT } else { MARGIN }
    }

    /// The width and height of one slot, with its gaps, on a page that has `key` at its foot.
    fn size(self, key: &Drawing) -> Point {
        let height = PAPER_HEIGHT - MARGIN - self.top() - key.height;
        ((WIDTH + GAP_ACROSS) / self.columns as f64, height / self.rows as f64)
    }

    /// The millimetres for each unit of a drawing, at which all of `figures` fit.
    pub fn scale(self, figures: &[Figure]) -> f64 {
        let (width, height) = self.size(&shared_key(figures));
        let mut scale = LARGEST_SCALE;
        for Figure { drawing, .. } in figures {
            scale = scale.min((width - GAP_ACROSS) / drawing.width);
            scale = scale.min((height - GAP_DOWN).max(1.0) / drawing.height);
        }
        scale
    }

    /// The page: its title, `figures` row by row, and their key.
    pub fn fill(self, figures: Vec<Figure>) -> Vec<Mark> {
        let key = shared_key(&figures);
        let (width, height) = self.size(&key);
        let scale = self.scale(&figures);
        let mut marks = Vec::new();
        if let Some(title) = self.title {
            marks.push(bold(5.5).within((MARGIN, MARGIN + 3.0), WIDTH, title));
        }
        for (place, figure) in figures.into_iter().enumerate() {
            let column = place % self.columns;
            let row = place / self.columns;
            let indent = (width - GAP_ACROSS - figure.drawing.width * scale) / 2.0;
            let x = MARGIN + column as f64 * width + indent;
            let y = self.top() + row as f64 * height + GAP_DOWN / 2.0;
            marks.extend(figure.marks((x, y), scale, width - GAP_ACROSS - indent));
        }
        if key.height > 0.0 {
            marks.push(Mark::placed((MARGIN, PAPER_HEIGHT - MARGIN - key.height), 1.0, key.marks));
        }
        marks
    }
}

fn bold(size: f64) -> Lettering {
    Lettering { is_bold: true, ..Lettering::flush_left(size) }
}

/// The entries of all the figures' keys, each once. An entry that only some figures have starts
/// with their numbers, as in "Only in 2, 3."
fn shared_entries(figures: &[Figure]) -> Vec<KeyEntry> {
    let mut entries = Vec::new();
    let mut seen = FxHashSet::default();
    for entry in figures.iter().flat_map(|figure| &figure.key) {
        if !seen.insert(&entry.words) {
            continue;
        }
        let numbers: Vec<String> = figures
            .iter()
            .filter(|figure| figure.has_in_its_key(entry))
            .map(|figure| figure.number.to_string())
            .collect();
        let words = if numbers.len() == figures.len() {
            entry.words.clone()
        } else {
            format!("Only in {}. {}", numbers.join(", "), entry.words)
        };
        entries.push(KeyEntry { words, sample: entry.sample.clone() });
    }
    entries
}

/// One key for all of `figures`, in type that is small enough to leave room for them.
fn shared_key(figures: &[Figure]) -> Drawing {
    let entries = shared_entries(figures);
    let mut size = KEY_SIZE;
    loop {
        let key = key::drawing(&entries, WIDTH, size);
        if key.height <= HIGHEST_KEY {
            return key;
        }
        size *= 0.9;
    }
}
