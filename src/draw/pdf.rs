//! Pages of marks as PDF.

use pdf_writer::types::{LineCapStyle, LineJoinStyle, TextRenderingMode};
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, Str, TextStr};

use super::{Colour, Lettering, Mark, Pen, Point, Stroke, WHITE, helvetica, page};
use crate::input::printable;

const POINTS_PER_MILLIMETRE: f32 = 72.0 / 25.4;
/// Regular and bold. Each is known by its own name on every page.
const FONTS: [Name; 2] = [Name(b"Helvetica"), Name(b"Helvetica-Bold")];
/// How far a Bézier curve's handles reach for a quarter of a circle of radius 1.
const HANDLE: f32 = 0.552_285;

/// A page's content, compressed, so that a long booklet takes little memory.
pub struct Page(Vec<u8>);

impl Page {
    /// `marks` are in millimetres.
    pub fn of(marks: &[Mark]) -> Self {
        let (mut content, scale) = (Content::new(), POINTS_PER_MILLIMETRE);
        // PDF counts up from the bottom of the page.
        content.transform([scale, 0.0, 0.0, -scale, 0.0, page::SIZE.1 as f32 * scale]);
        marks.iter().for_each(|mark| draw(mark, &mut content));
        Self(miniz_oxide::deflate::compress_to_vec_zlib(&content.finish(), 6))
    }
}

pub fn document(pages: &[Page]) -> Vec<u8> {
    let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
    let [catalog, tree, regular, bold] = [(); 4].map(|()| next.bump());
    let ids = Vec::from_iter(pages.iter().map(|_| (next.bump(), next.bump())));
    pdf.catalog(catalog).pages(tree);
    pdf.pages(tree).kids(ids.iter().map(|ids| ids.0)).count(pages.len() as i32);
    for (name, id) in FONTS.into_iter().zip([regular, bold]) {
        pdf.type1_font(id).base_font(name).encoding_predefined(Name(b"WinAnsiEncoding"));
    }
    let (width, height) = narrow(page::SIZE);
    let paper = Rect::new(0.0, 0.0, width * POINTS_PER_MILLIMETRE, height * POINTS_PER_MILLIMETRE);
    for (Page(bytes), (id, content)) in pages.iter().zip(ids) {
        pdf.stream(content, bytes).filter(Filter::FlateDecode);
        let mut page = pdf.page(id);
        page.parent(tree).media_box(paper).contents(content);
        page.resources().fonts().pair(FONTS[0], regular).pair(FONTS[1], bold);
    }
    pdf.finish()
}

fn narrow((x, y): Point) -> (f32, f32) {
    (x as f32, y as f32)
}

fn draw(mark: &Mark, content: &mut Content) {
    match mark {
        Mark::Rectangle { corner, size, fill, pen } => paint(*fill, *pen, content, |content| {
            content.rect(corner.0 as f32, corner.1 as f32, size.0 as f32, size.1 as f32);
        }),
        Mark::Circle { centre, radius, fill, pen } => paint(*fill, *pen, content, |content| {
            let ((x, y), (mut a, mut b)) = (narrow(*centre), (*radius as f32, 0.0));
            content.move_to(x + a, y);
            for _ in 0..4 {
                let (c, d) = (-b, a);
                content.cubic_to(
                    x + a + HANDLE * c,
                    y + b + HANDLE * d,
                    x + c + HANDLE * a,
                    y + d + HANDLE * b,
                    x + c,
                    y + d,
                );
                (a, b) = (c, d);
            }
        }),
        Mark::Lines(lines, pen) => {
            take_pen(*pen, content);
            for (number, (x, y)) in
                lines.iter().flat_map(|line| line.iter().copied().map(narrow).enumerate())
            {
                if number == 0 {
                    content.move_to(x, y)
                } else {
                    content.line_to(x, y)
                };
            }
            content.stroke();
        }
        Mark::Text(point, lettering, text) => write(*point, lettering, &printable(text), content),
        Mark::Group { origin, scale, marks, .. } => {
            let ((x, y), scale) = (narrow(*origin), *scale as f32);
            content.save_state().transform([scale, 0.0, 0.0, scale, x, y]);
            marks.iter().for_each(|mark| draw(mark, content));
            content.restore_state();
        }
    }
}

fn channels(Colour(rgb): Colour) -> [f32; 3] {
    [16, 8, 0].map(|shift| f32::from((rgb >> shift) as u8) / 255.0)
}

fn take_fill(colour: Colour, content: &mut Content) {
    let [red, green, blue] = channels(colour);
    content.set_fill_rgb(red, green, blue);
}

fn take_pen(Pen { colour, width, stroke }: Pen, content: &mut Content) {
    let [red, green, blue] = channels(colour);
    let (cap, join, dashes) = match stroke {
        Stroke::Round => (LineCapStyle::RoundCap, LineJoinStyle::RoundJoin, vec![]),
        Stroke::Square => (LineCapStyle::ProjectingSquareCap, LineJoinStyle::MiterJoin, vec![]),
        Stroke::Dashed(dash, gap) => {
            (LineCapStyle::ButtCap, LineJoinStyle::MiterJoin, vec![dash as f32, gap as f32])
        }
    };
    content.set_stroke_rgb(red, green, blue).set_line_width(width as f32);
    content.set_line_cap(cap).set_line_join(join).set_dash_pattern(dashes, 0.0);
}

fn paint(
    fill: Colour,
    pen: Option<Pen>,
    content: &mut Content,
    outline: impl FnOnce(&mut Content),
) {
    take_fill(fill, content);
    pen.into_iter().for_each(|pen| take_pen(pen, content));
    outline(content);
    if pen.is_some() {
        content.fill_nonzero_and_stroke()
    } else {
        content.fill_nonzero()
    };
}

/// A character that the font lacks shows as `?`, and is still there to be copied or searched for.
fn write(point: Point, lettering: &Lettering, text: &str, content: &mut Content) {
    let offset =
        if lettering.is_centred { helvetica::width(text) * lettering.size / 2.0 } else { 0.0 };
    let (x, y) = narrow((point.0 - offset, point.1));
    let codes = Vec::from_iter(text.chars().map(|c| helvetica::code(c).unwrap_or(b'?')));
    let show = |content: &mut Content, mode: TextRenderingMode| {
        content.begin_text().set_text_rendering_mode(mode);
        content.set_font(FONTS[usize::from(lettering.is_bold)], lettering.size as f32);
        content.set_text_matrix([1.0, 0.0, 0.0, -1.0, x, y]).show(Str(&codes)).end_text();
    };
    if lettering.rim > 0.0 {
        take_pen(Pen::round(WHITE, lettering.rim), content);
        show(content, TextRenderingMode::Stroke);
    }
    take_fill(lettering.colour, content);
    if text.chars().all(|c| helvetica::code(c).is_some()) {
        return show(content, TextRenderingMode::Fill);
    }
    content
        .begin_marked_content_with_properties(Name(b"Span"))
        .properties()
        .actual_text(TextStr(text));
    show(content, TextRenderingMode::Fill);
    content.end_marked_content();
}
