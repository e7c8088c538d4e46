//! Writes marks as SVG.

use super::page::{PAPER_HEIGHT, PAPER_WIDTH};
use super::{Colour, Drawing, Lettering, Mark, Motion, Pen, Point, Stroke, Waypoint};
use crate::input::printable;

/// The room above a picture that has a title.
const TITLE_HEIGHT: f64 = 30.0;
const MARGIN: f64 = 10.0;

/// A whole document of the drawing's own size.
pub fn document(drawing: Drawing, title: Option<&str>) -> String {
    let mut body = String::new();
    let mut top = MARGIN;
    if let Some(title) = title {
        body += &format!("<title>{}</title>\n", escaped(title));
        body += &element(&Lettering::flush_left(16.0).within((MARGIN, 26.0), drawing.width, title));
        top += TITLE_HEIGHT;
    }
    let size = (drawing.width + 2.0 * MARGIN, drawing.height + top + MARGIN);
    body += &element(&Mark::placed((MARGIN, top), 1.0, drawing.marks));
    framed(size, "", &body)
}

/// A whole document of the size of a sheet of paper.
pub fn page(marks: &[Mark]) -> String {
    framed((PAPER_WIDTH, PAPER_HEIGHT), "mm", &elements(marks))
}

/// The `svg` element, with a white background under `body`.
fn framed((width, height): Point, unit: &str, body: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}{unit}\" height=\"{height}{unit}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"Helvetica, Arial, sans-serif\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n"
    )
}

fn elements(marks: &[Mark]) -> String {
    marks.iter().map(element).collect()
}

fn element(mark: &Mark) -> String {
    match mark {
        Mark::Rectangle { corner: (x, y), size: (width, height), fill, pen } => {
            let paint = paint(*fill, *pen);
            format!("<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" {paint}/>\n")
        }
        Mark::Circle { centre: (x, y), radius, fill, pen } => {
            let paint = paint(*fill, *pen);
            format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" {paint}/>\n")
        }
        Mark::Lines(lines, pen) => {
            format!("<path d=\"{}\" fill=\"none\"{}/>\n", path(lines), stroke(*pen))
        }
        Mark::Text((x, y), lettering, text) => {
            let style = style(lettering);
            format!("<text x=\"{x:.1}\" y=\"{y:.1}\"{style}>{}</text>\n", escaped(text))
        }
        Mark::Group { origin: (x, y), scale, marks, motion } => {
            let scale = if *scale == 1.0 { String::new() } else { format!(" scale({scale:.4})") };
            let mut inner = elements(marks);
            if let Some(motion) = motion {
                inner += &animation(motion);
            }
            format!("<g transform=\"translate({x:.1} {y:.1}){scale}\">\n{inner}</g>\n")
        }
    }
}

/// `M` moves the pen to the first point of a line, and `L` draws on to each of the others.
fn path(lines: &[Vec<Point>]) -> String {
    let mut path = String::new();
    for line in lines {
        for (index, (x, y)) in line.iter().enumerate() {
            let command = if index == 0 { 'M' } else { 'L' };
            path += &format!("{command}{x:.1} {y:.1}");
        }
    }
    path
}

/// The attributes of a filled shape.
fn paint(fill: Colour, pen: Option<Pen>) -> String {
    let mut paint = format!("fill=\"{}\"", colour(fill));
    if let Some(pen) = pen {
        paint += &stroke(pen);
    }
    paint
}

fn colour(Colour(rgb): Colour) -> String {
    format!("#{rgb:06x}")
}

fn stroke(pen: Pen) -> String {
    let kind = match pen.stroke {
        Stroke::Round => "stroke-linecap=\"round\" stroke-linejoin=\"round\"".into(),
        Stroke::Square => "stroke-linecap=\"square\"".into(),
        Stroke::Dashed { dash, gap } => format!("stroke-dasharray=\"{dash} {gap}\""),
    };
    format!(" stroke=\"{}\" stroke-width=\"{}\" {kind}", colour(pen.colour), pen.width)
}

fn style(lettering: &Lettering) -> String {
    let mut style =
        format!(" font-size=\"{:.1}\" fill=\"{}\"", lettering.size, colour(lettering.colour));
    if lettering.is_bold {
        style += " font-weight=\"bold\"";
    }
    if lettering.is_centred {
        style += " text-anchor=\"middle\"";
    }
    let rim = lettering.rim;
    if rim > 0.0 {
        style += &format!(" stroke=\"#fff\" stroke-width=\"{rim}\" paint-order=\"stroke\"");
    }
    style
}

fn animation(Motion { seconds, stops }: &Motion) -> String {
    let mut times = Vec::new();
    let mut places = Vec::new();
    for Waypoint { time, place: (x, y) } in stops {
        times.push(format!("{time:.6}"));
        places.push(format!("{x} {y}"));
    }
    format!(
        "<animateTransform attributeName=\"transform\" type=\"translate\" dur=\"{seconds:.1}s\" \
         repeatCount=\"indefinite\" keyTimes=\"{}\" values=\"{}\"/>",
        times.join(";"),
        places.join(";")
    )
}

fn escaped(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_stays_text() {
        let svg = document(
            Drawing { marks: Vec::new(), width: 100.0, height: 100.0 },
            Some("</title><script>&\x1b"),
        );
        let parsed = roxmltree::Document::parse(&svg).unwrap();
        let title = parsed.descendants().find(|node| node.has_tag_name("title")).unwrap();
        assert_eq!(title.text(), Some("</title><script>&\\u{1b}"));
        assert!(!parsed.descendants().any(|node| node.has_tag_name("script")));
    }
}
