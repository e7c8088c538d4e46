//! XML, parsed within limits.

use roxmltree::ParsingOptions;

use super::{Document, Fault, Lines, printable};

/// The XML parser recurses, and a real collection is four elements deep.
const DEEPEST: usize = 64;

/// Whether a line opens with a tag or a declaration.
pub fn opens(text: &str) -> bool {
    let name = text.trim_start().strip_prefix('<');
    name.is_some_and(|name| name.starts_with(|c: char| c.is_alphabetic() || c == '?' || c == '!'))
}

/// Takes all the lines that are left. After a fault there are none.
pub fn gather(lines: &mut Lines) -> Result<Document, Fault> {
    let mut document = Document::default();
    for line in std::mem::replace(lines, Lines::of_lines([])) {
        let line = line?;
        let is_first = document.text().is_empty();
        document.push(line.number, if is_first { line.text.trim_start() } else { &line.text })?;
    }
    Ok(document)
}

pub fn parse(document: &Document) -> Result<roxmltree::Document<'_>, Fault> {
    let text = document.text();
    if depth(text) > DEEPEST {
        return Err(Fault::new(
            document.line_at(0),
            "the XML is nested too deeply to be a collection",
        ));
    }
    let options = ParsingOptions { allow_dtd: !text.contains("<!ENTITY"), ..Default::default() };
    roxmltree::Document::parse_with_options(text, options).map_err(|error| {
        let cause = format!("this is not well-formed XML: {}", printable(&error.to_string()));
        Fault::new(document.line_of_row(error.pos().row as usize), cause)
    })
}

/// At least the depth of the deepest element.
fn depth(text: &str) -> usize {
    let (mut depth, mut deepest, mut rest) = (0usize, 0, text);
    while let Some((_, tag)) = rest.split_once('<') {
        let closer = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
        if let Some((_, closer)) = closer.iter().find(|(opener, _)| tag.starts_with(opener)) {
            rest = tag.split_once(closer).map_or("", |(_, after)| after);
            continue;
        }
        let head = tag.split(['>', '<']).next().unwrap_or_default();
        let has_open_quote = ['"', '\''].iter().any(|&quote| head.matches(quote).count() % 2 == 1);
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !head.ends_with('/') || has_open_quote {
            depth += 1;
        }
        (deepest, rest) = (deepest.max(depth), tag);
    }
    deepest
}
