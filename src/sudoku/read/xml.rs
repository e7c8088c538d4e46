//! Collections in XML, such as OpenSudoku's, whose `<game>` elements have the cells in `data`.

use roxmltree::Node;

use super::json::stated_rules::unreadable;
use super::prompt::as_in_a_file;
use super::rule_names::{Likeness, has_word, likeness};
use super::{Expect, Found, Grid, Reading};
use crate::input::records::Role;
use crate::input::{Document, Fault, Lines, xml};

/// Reads all the lines that are left.
pub fn records(lines: &mut Lines, expect: Expect) -> Found {
    read_document(lines, expect).unwrap_or_else(|fault| vec![Err(fault)])
}

fn read_document(lines: &mut Lines, expect: Expect) -> Result<Found, Fault> {
    let document = xml::gather(lines)?;
    let tree = xml::parse(&document)?;
    let found = element(tree.root_element(), &document, expect);
    if found.is_empty() {
        return Err(Fault::new(document.line_at(0), "this XML holds no puzzle"));
    }
    Ok(found)
}

/// What an attribute, an element's own text or a child element holds, under its name.
struct Part<'a> {
    name: &'a str,
    found: Found,
}

impl Part<'_> {
    /// Its grid, if it holds just one.
    fn lone_grid(&self) -> Option<&Grid> {
        match &self.found[..] {
            [Ok(Reading::Grid(grid))] => Some(grid),
            _ => None,
        }
    }
}

/// The puzzles in `node` and below it.
fn element(node: Node, document: &Document, expect: Expect) -> Found {
    let tag = node.tag_name().name();
    let line = document.line_at(node.range().start);
    let mut parts: Vec<Part> = Vec::new();
    let own_text: String = node.children().filter(Node::is_text).filter_map(|n| n.text()).collect();
    let attributes = node.attributes().map(|attribute| (attribute.name(), attribute.value()));
    for (name, text) in attributes.chain([(tag, own_text.trim())]) {
        // `diagonal="false"` states no rule.
        let is_switched_off = name != tag && ["", "0", "false"].contains(&text);
        if names_a_rule(name) && !is_switched_off {
            return vec![Err(unreadable(line, name))];
        }
        let mut found = as_in_a_file(line, text, expect);
        if found.iter().any(Result::is_err) && !is_meant_as_cells(name, text) {
            found.retain(Result::is_ok);
        }
        if !found.is_empty() {
            parts.push(Part { name, found });
        }
    }
    // The puzzles of all children that are not named as an answer or an aside make one part.
    let mut inner = Found::new();
    for child in node.children().filter(Node::is_element) {
        let name = child.tag_name().name();
        let found = element(child, document, expect);
        if names_a_rule(name) {
            // The child has given the fault of an unreadable rule, which spoils this element too.
            return found;
        }
        if found.is_empty() {
            continue;
        }
        match Role::of(name) {
            Role::Answer | Role::MaybeAnswer | Role::Aside => parts.push(Part { name, found }),
            _ => inner.extend(found),
        }
    }
    if !inner.is_empty() {
        parts.push(Part { name: "", found: inner });
    }
    let found = choose(parts, expect);
    if found.is_empty() && tag == "game" {
        return vec![Err(Fault::new(line, "this <game> holds no grid"))];
    }
    found
}

/// A name such as `cage` or `regions`. Rules are not read from XML, and must not be passed over.
fn names_a_rule(name: &str) -> bool {
    matches!(likeness(name), Likeness::Part | Likeness::Rule)
        || has_word("region regions rules", name)
}

/// Whether `text` is a damaged puzzle, and not some other value such as `created="1700000000000"`.
fn is_meant_as_cells(name: &str, text: &str) -> bool {
    let fewest = if name == "data" || Role::of(name) != Role::Unknown { 10 } else { 36 };
    let cells = text.matches(|c: char| c.is_ascii_digit() || "._*?".contains(c)).count();
    cells >= fewest && cells > 2 * text.matches(char::is_alphabetic).count()
}

/// The puzzles among `parts`, or with `expect.answers` the solutions.
fn choose(mut parts: Vec<Part>, expect: Expect) -> Found {
    parts.retain(|part| Role::of(part.name) != Role::Aside);
    let (mut solutions, puzzles): (Vec<Part>, Vec<Part>) =
        parts.into_iter().partition(|part| Role::of(part.name).is_answer());
    if !solutions.is_empty() && (expect.answers || puzzles.is_empty()) {
        return solutions.swap_remove(0).found;
    }
    let main = main_grid(&puzzles, expect);
    let left_out: Vec<bool> =
        puzzles.iter().map(|part| main.is_some_and(|main| accompanies(part, main))).collect();
    let mut found = Found::new();
    for (part, is_left_out) in puzzles.into_iter().zip(left_out) {
        if !is_left_out {
            found.extend(part.found);
        }
    }
    found
}

/// Of the parts that hold one grid each, the grid that is most likely wanted. The first wins a tie.
fn main_grid<'a>(parts: &'a [Part], expect: Expect) -> Option<&'a Grid> {
    let lone_grids = parts.iter().filter_map(|part| Some((part.name, part.lone_grid()?)));
    let (_, grid) = if expect.answers {
        lone_grids.min_by_key(|(_, grid)| !grid.is_full())?
    } else {
        // Prefer a grid that is named as a puzzle, then one that is no mask, then the fewest clues.
        lone_grids.min_by_key(|&(name, grid)| {
            let is_named = name == "data" || Role::of(name) == Role::Puzzle;
            let clues = grid.digits.iter().filter(|&&digit| digit > 0).count();
            (!is_named, is_mask(grid), clues)
        })?
    };
    Some(grid)
}

/// Whether `part` only goes with the `main` grid: as its solution, a game in progress, or a mask.
fn accompanies(part: &Part, main: &Grid) -> bool {
    let Some(grid) = part.lone_grid() else { return false };
    let is_related = is_mask(grid) || grid.is_full() != main.is_full() || grid.extends(main);
    is_related && !std::ptr::eq(grid, main)
}

/// Ones and zeros, such as `1001011000101100`, that only say which cells are given.
fn is_mask(grid: &Grid) -> bool {
    grid.digits.iter().all(|&digit| digit <= 1)
}
