//! The XML collections that end in .slc.

use roxmltree::{Document, Node, ParsingOptions};

use super::dialect::{Dialect, level};
use super::{Entry, rows};
use crate::input::{Fault, Line, printable};

/// The XML parser recurses, and a real collection is four elements deep.
const DEEPEST: usize = 64;

/// Reads `text`, which starts on line `first_line` of its file.
pub fn read(text: &str, first_line: usize) -> Result<Vec<Result<Entry, Fault>>, Fault> {
    if depth(text) > DEEPEST {
        return Err(Fault::new(first_line, "the XML is nested too deeply to be a collection"));
    }
    let options = ParsingOptions { allow_dtd: !text.contains("<!ENTITY"), ..Default::default() };
    let document = Document::parse_with_options(text, options).map_err(|error| {
        let cause = format!("this is not well-formed XML: {}", printable(&error.to_string()));
        Fault::new(first_line + error.pos().row as usize - 1, cause)
    })?;
    let line_ends: Vec<usize> = memchr::memchr_iter(b'\n', text.as_bytes()).collect();
    let line = |node: Node| first_line + line_ends.partition_point(|&end| end < node.range().start);
    let entry = |node: Node| {
        let mut rows = Vec::new();
        for row in node.children().filter(|child| child.has_tag_name("L")) {
            let text =
                row.children().filter(Node::is_text).filter_map(|part| part.text()).collect();
            rows::split(&Line { number: line(row), text }, &mut rows)?;
        }
        if rows.is_empty() {
            return Err(Fault::new(line(node), "this <Level> has no <L> rows"));
        }
        let title = node.attribute("Id").map(str::to_owned);
        Ok(Entry { line: line(node), title, horizon: None, level: level(rows, Dialect::Xsb)? })
    };
    Ok(document.descendants().filter(|node| node.has_tag_name("Level")).map(entry).collect())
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
