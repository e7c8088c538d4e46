//! Parses XML, with limits on its size and depth.

use roxmltree::ParsingOptions;

use super::{Document, Fault, Lines, printable};

/// The readers walk the tree by recursion, and a real collection is four elements deep.
const DEEPEST: u8 = 64;
/// The limit on elements and texts together, and also on attributes. The tree takes about 80 bytes
/// for each.
const MOST_NODES: u32 = 5_000_000;

/// Whether a line opens with a tag or a declaration.
pub fn opens(text: &str) -> bool {
    let name = text.trim_start().strip_prefix('<');
    name.is_some_and(|name| name.starts_with(|c: char| c.is_alphabetic() || c == '?' || c == '!'))
}

/// Takes all the lines that are left, as one document. Even after a fault, `lines` is left empty.
pub fn gather(lines: &mut Lines) -> Result<Document, Fault> {
    let mut document = Document::default();
    for line in std::mem::replace(lines, Lines::of_lines([])) {
        let line = line?;
        let is_first = document.text.is_empty();
        document.push(line.number, if is_first { line.text.trim_start() } else { &line.text })?;
    }
    Ok(document)
}

pub fn parse(document: &Document) -> Result<roxmltree::Document<'_>, Fault> {
    let text = &document.text;
    // Each attribute has an equals sign, and the parser has no limit of its own on them.
    if memchr::memchr_iter(b'=', text.as_bytes()).count() > MOST_NODES as usize {
        return Err(too_large(document));
    }
    // Entities can expand a small file into a huge tree.
    let allow_dtd = !text.contains("<!ENTITY");
    let options = ParsingOptions { allow_dtd, nodes_limit: MOST_NODES, ..Default::default() };
    let tree = match roxmltree::Document::parse_with_options(text, options) {
        Ok(tree) => tree,
        Err(roxmltree::Error::NodesLimitReached) => return Err(too_large(document)),
        Err(error) => {
            let cause = format!("this is not well-formed XML: {}", printable(&error.to_string()));
            return Err(Fault::new(document.line_of_row(error.pos().row as usize), cause));
        }
    };
    check_depth(document, &tree)?;
    Ok(tree)
}

fn too_large(document: &Document) -> Fault {
    let cause = "the XML passes the limit of 5 million elements and texts, or attributes";
    Fault::new(document.line_at(0), cause)
}

fn check_depth(document: &Document, tree: &roxmltree::Document) -> Result<(), Fault> {
    // Nodes are numbered in the order of the file, so each comes after its parent.
    let mut depths: Vec<u8> = Vec::new();
    for node in tree.descendants() {
        let depth = match node.parent() {
            Some(parent) => depths[parent.id().get_usize()] + 1,
            None => 0,
        };
        if depth > DEEPEST {
            let cause = "the XML is nested too deeply to be a collection";
            return Err(Fault::new(document.line_at(node.range().start), cause));
        }
        depths.push(depth);
    }
    Ok(())
}
