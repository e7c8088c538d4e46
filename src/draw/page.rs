//! Several drawings on one page to print. Lengths here are in millimetres.

use rustc_hash::FxHashSet;

use super::key::{self, KeyEntry};
use super::{Colour, Drawing, Lettering, Mark, Point};

pub const MOST_ON_A_PAGE: usize = 6;
/// This fits both A4 and US Letter paper.
pub const SIZE: Point = (210.0, 279.0);
pub const MARGIN: f64 = 14.0;
const WIDTH: f64 = SIZE.0 - 2.0 * MARGIN;
/// The room between drawings, across and down. The label and the note take part of it.
const GAP: Point = (9.0, 12.0);
/// A small grid is no better for having cells of more than 14 mm.
const LARGEST_SCALE: f64 = 0.35;
const TITLE_HEIGHT: f64 = 8.0;
/// The key is set in 9 pt, and smaller only if it would be higher than this.
const HIGHEST_KEY: f64 = 125.0;
const KEY_SIZE: f64 = 3.2;

/// A drawing with its number and title above it, and a note below.
pub struct Figure {
    pub number: usize,
    pub title: String,
    pub note: String,
    pub drawing: Drawing,
    pub key: Vec<KeyEntry>,
}

/// How a page is divided.
#[derive(Clone, Copy)]
pub struct Slots<'a> {
    pub columns: usize,
    pub rows: usize,
    pub title: Option<&'a str>,
}

impl<'a> Slots<'a> {
    pub fn count(self) -> usize {
        self.columns * self.rows
    }

    /// Of the divisions with room for `count`, the one that shows `figures` the largest.
    pub fn best(count: usize, figures: &[Figure], title: Option<&'a str>) -> Self {
        let division = |columns: usize| Self { columns, rows: count.div_ceil(columns), title };
        let better = |best: Self, next: Self| {
            if next.scale(figures) > best.scale(figures) { next } else { best }
        };
        (2..=count.min(4)).map(division).fold(division(1), better)
    }

    fn top(self) -> f64 {
        MARGIN + self.title.map_or(0.0, |_| TITLE_HEIGHT)
    }

    fn size(self, key: &Drawing) -> Point {
        let height = SIZE.1 - MARGIN - self.top() - key.height;
        ((WIDTH + GAP.0) / self.columns as f64, height / self.rows as f64)
    }

    /// The millimetres for each unit of a drawing, at which all of `figures` fit.
    pub fn scale(self, figures: &[Figure]) -> f64 {
        let (width, height) = self.size(&shared_key(figures));
        let fit = |Figure { drawing, .. }: &Figure| {
            ((width - GAP.0) / drawing.width).min((height - GAP.1).max(1.0) / drawing.height)
        };
        figures.iter().map(fit).fold(LARGEST_SCALE, f64::min)
    }

    pub fn fill(self, figures: Vec<Figure>) -> Vec<Mark> {
        let key = shared_key(&figures);
        let ((width, height), scale) = (self.size(&key), self.scale(&figures));
        let bold = |size: f64| Lettering { is_bold: true, ..Lettering::flush_left(size) };
        let mut marks = Vec::from_iter(
            self.title.map(|title| bold(5.5).within((MARGIN, MARGIN + 3.0), WIDTH, title)),
        );
        for (place, Figure { number, title, note, drawing, .. }) in figures.into_iter().enumerate()
        {
            let indent = (width - GAP.0 - drawing.width * scale) / 2.0;
            let x = MARGIN + (place % self.columns) as f64 * width + indent;
            let y = self.top() + (place / self.columns) as f64 * height + GAP.1 / 2.0;
            let room = width - GAP.0 - indent;
            marks.push(bold(3.6).within((x, y - 1.8), room, &format!("{number}. {title}")));
            if !note.is_empty() {
                let grey =
                    Lettering { colour: Colour(0x444444), ..Lettering::flush_left(KEY_SIZE) };
                marks.push(grey.within((x, y + drawing.height * scale + 3.8), room, &note));
            }
            marks.push(Mark::placed((x, y), scale, drawing.marks));
        }
        marks.extend(
            (key.height > 0.0)
                .then(|| Mark::placed((MARGIN, SIZE.1 - MARGIN - key.height), 1.0, key.marks)),
        );
        marks
    }
}

/// Each entry once. One that is not for every puzzle of the page names those that it is for.
fn shared_key(figures: &[Figure]) -> Drawing {
    let (mut entries, mut seen) = (Vec::new(), FxHashSet::default());
    let all = figures.iter().flat_map(|figure| &figure.key);
    for entry in all.filter(|entry| seen.insert(&entry.words)) {
        let has_it = |figure: &&Figure| figure.key.iter().any(|own| own.words == entry.words);
        let numbers =
            Vec::from_iter(figures.iter().filter(has_it).map(|figure| figure.number.to_string()));
        let words = match numbers.len() == figures.len() {
            true => entry.words.clone(),
            false => format!("Only in {}. {}", numbers.join(", "), entry.words),
        };
        entries.push(KeyEntry { words, sample: entry.sample.clone() });
    }
    let mut size = KEY_SIZE;
    loop {
        let key = key::drawing(&entries, WIDTH, size);
        if key.height <= HIGHEST_KEY {
            return key;
        }
        size *= 0.9;
    }
}
