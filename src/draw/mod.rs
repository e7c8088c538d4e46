//! Pictures. A puzzle is drawn once, as [`Mark`]s, which [`svg`] and [`pdf`] each write out.

pub mod booklet;
mod helvetica;
pub mod key;
pub mod page;
mod pdf;
pub mod svg;

/// Right and down from the top left corner.
pub type Point = (f64, f64);

/// Red, green and blue, as in `0x1a5fb4`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Colour(pub u32);

pub const BLACK: Colour = Colour(0x000000);
pub const WHITE: Colour = Colour(0xffffff);

/// Marks that fill a rectangle from (0, 0). Later ones cover earlier ones.
#[derive(Clone)]
pub struct Drawing {
    pub marks: Vec<Mark>,
    pub width: f64,
    pub height: f64,
}

/// One element of a picture. A shape's `pen` draws its edge, if it has one.
#[derive(Clone)]
pub enum Mark {
    Rectangle {
        corner: Point,
        size: Point,
        fill: Colour,
        pen: Option<Pen>,
    },
    Circle {
        centre: Point,
        radius: f64,
        fill: Colour,
        pen: Option<Pen>,
    },
    /// Each line goes through its points.
    Lines(Vec<Vec<Point>>, Pen),
    /// One line of text. The point is on the baseline, which the letters stand on.
    Text(Point, Lettering, String),
    /// Marks that are scaled, and then moved to `origin`. On paper, and in a viewer that cannot
    /// animate, `motion` is ignored.
    Group {
        origin: Point,
        scale: f64,
        marks: Vec<Mark>,
        motion: Option<Motion>,
    },
}

/// How a line is drawn.
#[derive(Clone, Copy)]
pub struct Pen {
    pub colour: Colour,
    pub width: f64,
    pub stroke: Stroke,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stroke {
    Round,
    /// With square ends that reach past the last point, and so close a corner.
    Square,
    Dashed {
        dash: f64,
        gap: f64,
    },
}

/// How text is drawn.
#[derive(Clone, Copy)]
pub struct Lettering {
    pub size: f64,
    pub colour: Colour,
    pub is_bold: bool,
    /// Whether the text is centred on its point. If not, it starts there.
    pub is_centred: bool,
    /// The width of a white rim, which keeps small print legible on top of a line.
    pub rim: f64,
    /// Whether this is small print that a booklet must not set below 6 pt.
    pub must_be_legible: bool,
}

/// An animation that glides from stop to stop, and then starts again.
#[derive(Clone)]
pub struct Motion {
    /// How long one round takes.
    pub seconds: f64,
    pub stops: Vec<Waypoint>,
}

/// Where a moving group is at one moment.
#[derive(Clone, Copy)]
pub struct Waypoint {
    /// From 0 at the start of a round to 1 at its end.
    pub time: f64,
    pub place: Point,
}

impl Mark {
    /// A group that does not move.
    pub fn placed(origin: Point, scale: f64, marks: Vec<Mark>) -> Self {
        Self::Group { origin, scale, marks, motion: None }
    }

    /// The size of the smallest text in `marks` that must be legible. Infinite if there is none.
    fn smallest_print(marks: &[Mark]) -> f64 {
        let mut smallest = f64::INFINITY;
        for mark in marks {
            let size = match mark {
                Self::Text(_, lettering, _) if lettering.must_be_legible => lettering.size,
                Self::Group { scale, marks, .. } => scale * Self::smallest_print(marks),
                _ => continue,
            };
            smallest = smallest.min(size);
        }
        smallest
    }
}

impl Pen {
    pub const fn round(colour: Colour, width: f64) -> Self {
        Self { colour, width, stroke: Stroke::Round }
    }

    pub const fn square(colour: Colour, width: f64) -> Self {
        Self { colour, width, stroke: Stroke::Square }
    }
}

impl Lettering {
    pub const fn centred(size: f64) -> Self {
        Self {
            size,
            colour: BLACK,
            is_bold: false,
            is_centred: true,
            rim: 0.0,
            must_be_legible: false,
        }
    }

    pub const fn flush_left(size: f64) -> Self {
        Self { is_centred: false, ..Self::centred(size) }
    }

    /// One line that starts at `point`. To fit `width` it shrinks a little, and is then cut short.
    pub fn within(self, point: Point, width: f64, text: &str) -> Mark {
        let text = crate::input::printable(text);
        let size_that_fits = self.size * width / self.widest(&text);
        let size = self.size.min(size_that_fits).max(0.65 * self.size);
        let shrunk = Self { size, ..self };
        // A line that was shrunk to fit exactly must not be cut for a rounding error.
        let is_too_wide = shrunk.widest(&text) > width * 1.001;
        let line = if is_too_wide { shrunk.cut_short(&text, width) } else { text };
        Mark::Text(point, shrunk, line)
    }

    /// As much of `text` as fits `width` with an ellipsis after it.
    fn cut_short(self, text: &str, width: f64) -> String {
        let mut line = String::new();
        let mut room = width - self.widest("…");
        for c in text.chars() {
            room -= self.widest(c.encode_utf8(&mut [0; 4]));
            if room < 0.0 {
                break;
            }
            line.push(c);
        }
        line + "…"
    }

    /// `text`, broken at spaces into lines that fit `width`.
    pub fn wrapped(self, text: &str, width: f64) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split_whitespace() {
            if let Some(line) = lines.last_mut()
                && self.widest(line) + self.widest(" ") + self.widest(word) <= width
            {
                line.push(' ');
                line.push_str(word);
            } else {
                lines.push(word.into());
            }
        }
        lines
    }

    /// The most width that `text` may take.
    /// Bold letters are wider than the table says, and a letter of another script may be square.
    /// A viewer that lacks Helvetica falls back to a font that may be as wide as DejaVu Sans.
    fn widest(self, text: &str) -> f64 {
        let beyond_ascii = text.chars().filter(|c| !c.is_ascii()).count() as f64;
        let spare_per_letter = if self.is_bold { 0.15 } else { 0.08 };
        let spare = spare_per_letter * text.chars().count() as f64;
        (helvetica::width(text) + 0.4 * beyond_ascii + spare) * self.size
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_has_room_for_a_wider_font() {
        // In type of size 1 this is 23.1 wide in Helvetica, and 26.3 in DejaVu Sans.
        let words = "Sudoku: each row, column and box holds every digit";
        assert_eq!(Lettering::flush_left(1.0).wrapped(words, 26.0).len(), 2);
    }

    #[test]
    fn a_long_title_of_square_letters_is_cut_to_its_room() {
        let Mark::Text(_, lettering, line) =
            Lettering::flush_left(4.0).within((0.0, 0.0), 80.0, &"倉".repeat(200))
        else {
            panic!("a title is text")
        };
        assert!(
            line.ends_with("倉…") && line.chars().count() as f64 * lettering.size <= 80.0,
            "{line}"
        );
    }
}
