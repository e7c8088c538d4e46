//! The XML collections that end in .slc.

use roxmltree::Node;

use super::{Dialect, Entry, Notation, Note, dialect};
use crate::input::{Fault, Line, Lines, xml};

/// Reads all the lines that are left. There is always at least one record.
pub fn read(lines: &mut Lines) -> Result<Vec<Result<Entry, Fault>>, Fault> {
    let document = xml::gather(lines)?;
    let tree = xml::parse(&document)?;
    let line = |node: Node| document.line_at(node.range().start);
    let row = |node: Node| {
        let parts = node.children().filter(Node::is_text).filter_map(|part| part.text());
        Line { number: line(node), text: parts.collect() }
    };
    let entry = |node: Node| {
        let rows = Vec::from_iter(node.children().filter(|child| child.has_tag_name("L")).map(row));
        if rows.is_empty() {
            return Err(Fault::new(line(node), "this <Level> has no <L> rows"));
        }
        let author = node.ancestors().find_map(|node| node.attribute("Copyright"));
        let note = |text| Note { line: Line { number: line(node), text }, is_comment: false };
        let notes = Vec::from_iter(author.map(|name| note(format!("Author: {name}"))));
        let title = node.attribute("Id").map(str::to_owned);
        let level = dialect::level(Notation { dialect: None }.rows(&rows)?, &Dialect::Xsb)?;
        Ok(Entry { title, notes, ..Entry::bare(line(node), level) })
    };
    let levels = tree.descendants().filter(|node| node.has_tag_name("Level"));
    let entries = Some(Vec::from_iter(levels.map(entry))).filter(|entries| !entries.is_empty());
    entries.ok_or_else(|| Fault::new(document.line_at(0), "this XML holds no <Level>"))
}
