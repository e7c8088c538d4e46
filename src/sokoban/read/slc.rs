//! Reads a collection of levels in XML, as files that end in .slc have it.

use roxmltree::Node;

use super::{Dialect, Entry, Notation, Note, dialect};
use crate::input::{Document, Fault, Line, Lines, xml};

/// Reads all the lines that are left. It fails if they have no `<Level>`.
pub fn read(lines: &mut Lines) -> Result<Vec<Result<Entry, Fault>>, Fault> {
    let document = xml::gather(lines)?;
    let tree = xml::parse(&document)?;
    let levels = tree.descendants().filter(|node| node.has_tag_name("Level"));
    let entries: Vec<_> = levels.map(|node| entry(&document, node)).collect();
    if entries.is_empty() {
        return Err(Fault::new(document.line_at(0), "this XML holds no <Level>"));
    }
    Ok(entries)
}

/// Reads one `<Level>`.
fn entry(document: &Document, node: Node) -> Result<Entry, Fault> {
    let line = document.line_at(node.range().start);
    let mut rows = Vec::new();
    for row in node.children().filter(|child| child.has_tag_name("L")) {
        let text = row.children().filter(Node::is_text).filter_map(|part| part.text()).collect();
        rows.push(Line { number: document.line_at(row.range().start), text });
    }
    if rows.is_empty() {
        return Err(Fault::new(line, "this <Level> has no <L> rows"));
    }
    let mut notes = Vec::new();
    if let Some(author) = node.ancestors().find_map(|node| node.attribute("Copyright")) {
        let text = format!("Author: {author}");
        notes.push(Note { line: Line { number: line, text }, is_comment: false });
    }
    let title = node.attribute("Id").map(str::to_owned);
    let level = dialect::level(Notation { dialect: None }.rows(&rows)?, &Dialect::Xsb)?;
    Ok(Entry { title, notes, ..Entry::bare(line, level) })
}
