//! Collections in XML, such as OpenSudoku's, whose `<game>` elements have the cells in `data`.

use roxmltree::Node;

use super::members::{Found, Members, Role, unsupported_rule};
use super::reading::Expect;
use crate::input::{Document, Fault, Line, Lines, xml};

/// Reads all the lines that are left.
pub fn records(lines: &mut Lines, expect: Expect) -> Found {
    let read = |document: Document| -> Result<Found, Fault> {
        let found = element(xml::parse(&document)?.root_element(), &document, expect);
        let none = || Fault::new(document.line_at(0), "this XML holds no puzzle");
        Some(found).filter(|found| !found.is_empty()).ok_or_else(none)
    };
    xml::gather(lines).and_then(read).unwrap_or_else(|fault| vec![Err(fault)])
}

fn element(node: Node, document: &Document, expect: Expect) -> Found {
    let (tag, line) = (node.tag_name().name(), document.line_at(node.range().start));
    let mut members = Members::default();
    let own_text: String = node.children().filter(Node::is_text).filter_map(|n| n.text()).collect();
    let attributes = node.attributes().map(|attribute| (attribute.name(), attribute.value()));
    for (name, text) in attributes.chain([(tag, own_text.trim())]) {
        match Role::of(name) {
            Role::Rule if name == tag || !["", "0", "false"].contains(&text) => {
                return vec![Err(unsupported_rule(line, name))];
            }
            Role::Aside | Role::Rule => {}
            role => {
                let role = if name == "data" { Role::Puzzle } else { role };
                members.add_text(name, role, Line::split(line, text).collect(), expect);
            }
        }
    }
    let mut puzzles = Found::new();
    for child in node.children().filter(Node::is_element) {
        let found = element(child, document, expect);
        match Role::of(child.tag_name().name()) {
            Role::Aside => {}
            Role::Rule => return found,
            role @ (Role::Solution | Role::Candidates) => members.add(role, found),
            Role::Puzzle | Role::Unknown => puzzles.extend(found),
        }
    }
    members.add(Role::Unknown, puzzles);
    let found = members.choose(expect);
    if found.is_empty() && tag == "game" {
        return vec![Err(Fault::new(line, "this <game> holds no grid"))];
    }
    found
}
