//! What every picture shares: the frame, and a title that stays text.

use crate::input::printable;

/// The room above a picture that has a title.
const TITLE_HEIGHT: usize = 30;
const MARGIN: usize = 10;

/// A whole SVG document around `body`, which is drawn from (0, 0) to (`width`, `height`).
pub fn document(width: usize, height: usize, title: Option<&str>, body: &str) -> String {
    let top = MARGIN + title.map_or(0, |_| TITLE_HEIGHT);
    let (full_width, full_height) = (width + 2 * MARGIN, height + top + MARGIN);
    let heading = title.map_or(String::new(), |title| {
        // A long title is set smaller, so that it stays inside the picture.
        let size = (width * 5 / 3 / title.chars().count().max(1)).clamp(4, 16);
        let text = printable(title).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        format!(
            "<title>{text}</title>\n<text x=\"{MARGIN}\" y=\"26\" font-size=\"{size}\">{text}</text>\n"
        )
    });
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{full_width}\" height=\"{full_height}\" \
         viewBox=\"0 0 {full_width} {full_height}\" font-family=\"sans-serif\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n\
         {heading}<g transform=\"translate({MARGIN} {top})\">\n{body}</g>\n</svg>\n"
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_stays_text() {
        let svg = document(100, 100, Some("</title><script>&\x1b"), "");
        let parsed = roxmltree::Document::parse(&svg).unwrap();
        let title = parsed.descendants().find(|node| node.has_tag_name("title")).unwrap();
        assert_eq!(title.text(), Some("</title><script>&\\u{1b}"));
        assert!(!parsed.descendants().any(|node| node.has_tag_name("script")));
    }
}
