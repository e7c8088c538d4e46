//! The key that makes a page enough to solve from: a sample of each mark, and a sentence about it.

use super::{Drawing, Lettering, Mark};

/// The room for a sample, and the distance between lines, as multiples of the size of the type.
const SAMPLE_WIDTH: f64 = 6.3;
const SAMPLE_HEIGHT: f64 = 2.1;
const LINE: f64 = 1.3;

#[derive(Clone)]
pub struct KeyEntry {
    /// `None` for a rule that has no mark.
    pub sample: Option<Drawing>,
    pub words: String,
}

/// The entries one under another, in type of this `size`.
pub fn drawing(entries: &[KeyEntry], width: f64, size: f64) -> Drawing {
    let has_samples = entries.iter().any(|entry| entry.sample.is_some());
    let indent = if has_samples { (SAMPLE_WIDTH + 1.0) * size } else { 0.0 };
    let lettering = Lettering::flush_left(size);
    let mut marks = Vec::new();
    let mut top = 0.0;
    for KeyEntry { sample, words } in entries {
        let lines = lettering.wrapped(words, width - indent);
        let text_height = lines.len() as f64 * LINE * size;
        let height = text_height.max(SAMPLE_HEIGHT * size);
        if let Some(sample) = sample {
            let scale = size * (SAMPLE_WIDTH / sample.width).min(SAMPLE_HEIGHT / sample.height);
            let left = (SAMPLE_WIDTH * size - sample.width * scale) / 2.0;
            marks.push(Mark::placed((left, top), scale, sample.marks.clone()));
        }
        let text_top = top + (height - text_height) / 2.0;
        for (number, line) in lines.into_iter().enumerate() {
            let baseline = text_top + (number as f64 * LINE + 1.0) * size;
            marks.push(Mark::Text((indent, baseline), lettering, line));
        }
        top += height + 0.4 * size;
    }
    Drawing { marks, width, height: top }
}

/// A picture with its key under it. A key of one entry, which is all that a plain Sudoku has, is
/// left out.
pub fn below(mut picture: Drawing, entries: &[KeyEntry]) -> Drawing {
    const GAP: f64 = 14.0;
    const NARROWEST: f64 = 360.0;
    if entries.len() > 1 {
        let key = drawing(entries, picture.width.max(NARROWEST), 11.0);
        let key_top = picture.height + GAP;
        picture.marks.push(Mark::placed((0.0, key_top), 1.0, key.marks));
        picture.width = key.width;
        picture.height = key_top + key.height;
    }
    picture
}
