//! Marks as SVG.

use super::{Colour, Drawing, Lettering, Mark, Motion, Pen, Point, Stroke, page};
use crate::input::printable;

/// The room above a picture that has a title.
const TITLE_HEIGHT: f64 = 30.0;
const MARGIN: f64 = 10.0;

/// A whole document of the drawing's own size.
pub fn document(drawing: Drawing, title: Option<&str>) -> String {
    let top = MARGIN + title.map_or(0.0, |_| TITLE_HEIGHT);
    let size = (drawing.width + 2.0 * MARGIN, drawing.height + top + MARGIN);
    let heading = title.map_or(String::new(), |title| {
        let line = Lettering::flush_left(16.0).within((MARGIN, 26.0), drawing.width, title);
        format!("<title>{}</title>\n{}", escaped(title), element(&line))
    });
    framed(size, "", &(heading + &element(&Mark::placed((MARGIN, top), 1.0, drawing.marks))))
}

/// A whole document of the size of a sheet of paper.
pub fn page(marks: &[Mark]) -> String {
    framed(page::SIZE, "mm", &String::from_iter(marks.iter().map(element)))
}

fn framed((width, height): Point, unit: &str, body: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}{unit}\" height=\"{height}{unit}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"Helvetica, Arial, sans-serif\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n"
    )
}

fn element(mark: &Mark) -> String {
    let paint = |fill: &Colour, pen: &Option<Pen>| {
        format!("fill=\"{}\"{}", colour(*fill), pen.map_or(String::new(), stroke))
    };
    match mark {
        Mark::Rectangle { corner: (x, y), size: (width, height), fill, pen } => {
            format!(
                "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" {}/>\n",
                paint(fill, pen)
            )
        }
        Mark::Circle { centre: (x, y), radius, fill, pen } => {
            format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" {}/>\n", paint(fill, pen))
        }
        Mark::Lines(lines, pen) => {
            let steps = lines.iter().flat_map(|line| line.iter().enumerate());
            let path =
                steps.map(|(n, (x, y))| format!("{}{x:.1} {y:.1}", if n == 0 { 'M' } else { 'L' }));
            format!("<path d=\"{}\" fill=\"none\"{}/>\n", String::from_iter(path), stroke(*pen))
        }
        Mark::Text((x, y), lettering, text) => {
            format!(
                "<text x=\"{x:.1}\" y=\"{y:.1}\"{}>{}</text>\n",
                style(lettering),
                escaped(text)
            )
        }
        Mark::Group { origin: (x, y), scale, marks, motion } => {
            let scale = if *scale == 1.0 { String::new() } else { format!(" scale({scale:.4})") };
            let inner =
                String::from_iter(marks.iter().map(element).chain(motion.iter().map(animation)));
            format!("<g transform=\"translate({x:.1} {y:.1}){scale}\">\n{inner}</g>\n")
        }
    }
}

fn colour(Colour(rgb): Colour) -> String {
    format!("#{rgb:06x}")
}

fn stroke(pen: Pen) -> String {
    let kind = match pen.stroke {
        Stroke::Round => "stroke-linecap=\"round\" stroke-linejoin=\"round\"".into(),
        Stroke::Square => "stroke-linecap=\"square\"".into(),
        Stroke::Dashed(dash, gap) => format!("stroke-dasharray=\"{dash} {gap}\""),
    };
    format!(" stroke=\"{}\" stroke-width=\"{}\" {kind}", colour(pen.colour), pen.width)
}

fn style(lettering: &Lettering) -> String {
    let mut style =
        format!(" font-size=\"{:.1}\" fill=\"{}\"", lettering.size, colour(lettering.colour));
    style.extend(lettering.is_bold.then_some(" font-weight=\"bold\""));
    style.extend(lettering.is_centred.then_some(" text-anchor=\"middle\""));
    style.extend((lettering.rim > 0.0).then(|| {
        format!(" stroke=\"#fff\" stroke-width=\"{}\" paint-order=\"stroke\"", lettering.rim)
    }));
    style
}

fn animation(Motion { seconds, stops }: &Motion) -> String {
    let (times, places): (Vec<String>, Vec<String>) =
        stops.iter().map(|(time, (x, y))| (format!("{time:.6}"), format!("{x} {y}"))).unzip();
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
