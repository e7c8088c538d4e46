//! Writes pages of marks as PDF.

use pdf_writer::types::{LineCapStyle, LineJoinStyle, TextRenderingMode};
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, Str, TextStr};

use super::page::{PAPER_HEIGHT, PAPER_WIDTH};
use super::{Colour, Lettering, Mark, Pen, Point, Stroke, WHITE, helvetica};
use crate::input::printable;

const POINTS_PER_MILLIMETRE: f32 = 72.0 / 25.4;
/// Each font is known by its own name on every page.
const REGULAR: Name = Name(b"Helvetica");
const BOLD: Name = Name(b"Helvetica-Bold");
/// How far a Bézier curve's handles reach for a quarter of a circle of radius 1.
const HANDLE: f32 = 0.552_285;

/// A page's content, compressed, so that a long booklet takes little memory.
pub struct Page(Vec<u8>);

impl Page {
    /// `marks` are in millimetres.
    pub fn of(marks: &[Mark]) -> Self {
        let mut content = Content::new();
        let scale = POINTS_PER_MILLIMETRE;
        // PDF counts up from the bottom of the page.
        content.transform([scale, 0.0, 0.0, -scale, 0.0, PAPER_HEIGHT as f32 * scale]);
        for mark in marks {
            draw(mark, &mut content);
        }
        Self(miniz_oxide::deflate::compress_to_vec_zlib(&content.finish(), 6))
    }
}

pub fn document(pages: &[Page]) -> Vec<u8> {
    // Objects refer to each other by number, so all numbers are given out first.
    let mut next = Ref::new(1);
    let catalog = next.bump();
    let tree = next.bump();
    let regular = next.bump();
    let bold = next.bump();
    let mut page_ids = Vec::new();
    let mut content_ids = Vec::new();
    for _ in pages {
        page_ids.push(next.bump());
        content_ids.push(next.bump());
    }

    let mut pdf = Pdf::new();
    pdf.catalog(catalog).pages(tree);
    pdf.pages(tree).kids(page_ids.iter().copied()).count(pages.len() as i32);
    for (name, id) in [(REGULAR, regular), (BOLD, bold)] {
        pdf.type1_font(id).base_font(name).encoding_predefined(Name(b"WinAnsiEncoding"));
    }
    let (width, height) = to_f32((PAPER_WIDTH, PAPER_HEIGHT));
    let paper = Rect::new(0.0, 0.0, width * POINTS_PER_MILLIMETRE, height * POINTS_PER_MILLIMETRE);
    for (index, Page(bytes)) in pages.iter().enumerate() {
        pdf.stream(content_ids[index], bytes).filter(Filter::FlateDecode);
        let mut page = pdf.page(page_ids[index]);
        page.parent(tree).media_box(paper).contents(content_ids[index]);
        page.resources().fonts().pair(REGULAR, regular).pair(BOLD, bold);
    }
    pdf.finish()
}

fn to_f32((x, y): Point) -> (f32, f32) {
    (x as f32, y as f32)
}

fn draw(mark: &Mark, content: &mut Content) {
    match mark {
        Mark::Rectangle { corner, size, fill, pen } => {
            let (x, y) = to_f32(*corner);
            let (width, height) = to_f32(*size);
            begin_shape(*fill, *pen, content);
            content.rect(x, y, width, height);
            end_shape(*pen, content);
        }
        Mark::Circle { centre, radius, fill, pen } => {
            begin_shape(*fill, *pen, content);
            trace_circle(*centre, *radius, content);
            end_shape(*pen, content);
        }
        Mark::Lines(lines, pen) => {
            set_pen(*pen, content);
            for line in lines {
                trace_line(line, content);
            }
            content.stroke();
        }
        Mark::Text(point, lettering, text) => write(*point, lettering, &printable(text), content),
        Mark::Group { origin, scale, marks, .. } => {
            let (x, y) = to_f32(*origin);
            let scale = *scale as f32;
            content.save_state().transform([scale, 0.0, 0.0, scale, x, y]);
            for mark in marks {
                draw(mark, content);
            }
            content.restore_state();
        }
    }
}

/// PDF has no circles, so each quarter is a Bézier curve.
fn trace_circle(centre: Point, radius: f64, content: &mut Content) {
    let (x, y) = to_f32(centre);
    // Where a quarter starts, seen from the centre.
    let mut start_x = radius as f32;
    let mut start_y = 0.0;
    content.move_to(x + start_x, y);
    for _ in 0..4 {
        // It ends a quarter turn on.
        let end_x = -start_y;
        let end_y = start_x;
        content.cubic_to(
            x + start_x + HANDLE * end_x,
            y + start_y + HANDLE * end_y,
            x + end_x + HANDLE * start_x,
            y + end_y + HANDLE * start_y,
            x + end_x,
            y + end_y,
        );
        start_x = end_x;
        start_y = end_y;
    }
}

fn trace_line(points: &[Point], content: &mut Content) {
    for (index, &point) in points.iter().enumerate() {
        let (x, y) = to_f32(point);
        if index == 0 {
            content.move_to(x, y);
        } else {
            content.line_to(x, y);
        }
    }
}

/// Red, green and blue, each from 0 to 1.
fn channels(Colour(rgb): Colour) -> [f32; 3] {
    let [_, red, green, blue] = rgb.to_be_bytes();
    [red, green, blue].map(|byte| f32::from(byte) / 255.0)
}

fn set_fill(colour: Colour, content: &mut Content) {
    let [red, green, blue] = channels(colour);
    content.set_fill_rgb(red, green, blue);
}

fn set_pen(Pen { colour, width, stroke }: Pen, content: &mut Content) {
    let [red, green, blue] = channels(colour);
    let (cap, join, dashes) = match stroke {
        Stroke::Round => (LineCapStyle::RoundCap, LineJoinStyle::RoundJoin, vec![]),
        Stroke::Square => (LineCapStyle::ProjectingSquareCap, LineJoinStyle::MiterJoin, vec![]),
        Stroke::Dashed { dash, gap } => {
            (LineCapStyle::ButtCap, LineJoinStyle::MiterJoin, vec![dash as f32, gap as f32])
        }
    };
    content.set_stroke_rgb(red, green, blue).set_line_width(width as f32);
    content.set_line_cap(cap).set_line_join(join).set_dash_pattern(dashes, 0.0);
}

/// Sets the colours for the outline that is traced next.
fn begin_shape(fill: Colour, pen: Option<Pen>, content: &mut Content) {
    set_fill(fill, content);
    if let Some(pen) = pen {
        set_pen(pen, content);
    }
}

/// Paints the outline that has been traced.
fn end_shape(pen: Option<Pen>, content: &mut Content) {
    if pen.is_some() {
        content.fill_nonzero_and_stroke();
    } else {
        content.fill_nonzero();
    }
}

/// Draws one line of text. A character that the font lacks shows as `?`, but the real text is still
/// there to be copied or searched for.
fn write((x, y): Point, lettering: &Lettering, text: &str, content: &mut Content) {
    let offset =
        if lettering.is_centred { helvetica::width(text) * lettering.size / 2.0 } else { 0.0 };
    let start = (x - offset, y);
    let codes: Vec<u8> = text.chars().map(|c| helvetica::code(c).unwrap_or(b'?')).collect();
    if lettering.rim > 0.0 {
        set_pen(Pen::round(WHITE, lettering.rim), content);
        show(start, lettering, &codes, TextRenderingMode::Stroke, content);
    }
    set_fill(lettering.colour, content);
    let is_lacking = text.chars().any(|c| helvetica::code(c).is_none());
    if is_lacking {
        content
            .begin_marked_content_with_properties(Name(b"Span"))
            .properties()
            .actual_text(TextStr(text));
    }
    show(start, lettering, &codes, TextRenderingMode::Fill, content);
    if is_lacking {
        content.end_marked_content();
    }
}

/// Fills or outlines the font's characters with these `codes`.
fn show(
    start: Point,
    lettering: &Lettering,
    codes: &[u8],
    mode: TextRenderingMode,
    content: &mut Content,
) {
    let (x, y) = to_f32(start);
    let font = if lettering.is_bold { BOLD } else { REGULAR };
    content.begin_text().set_text_rendering_mode(mode);
    content.set_font(font, lettering.size as f32);
    // The page is turned upside down, so the letters are turned back.
    content.set_text_matrix([1.0, 0.0, 0.0, -1.0, x, y]).show(Str(codes)).end_text();
}
