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
    let read = |document: Document| -> Result<Found, Fault> {
        let found = element(xml::parse(&document)?.root_element(), &document, expect);
        let none = || Fault::new(document.line_at(0), "this XML holds no puzzle");
        Some(found).filter(|found| !found.is_empty()).ok_or_else(none)
    };
    xml::gather(lines).and_then(read).unwrap_or_else(|fault| vec![Err(fault)])
}

fn element(node: Node, document: &Document, expect: Expect) -> Found {
    let (tag, line) = (node.tag_name().name(), document.line_at(node.range().start));
    let is_like_a_rule = |name: &str| matches!(likeness(name), Likeness::Part | Likeness::Rule);
    let is_rule = |name: &str| is_like_a_rule(name) || has_word("region regions rules", name);
    // What its attributes, its text and its children hold, each under its name.
    let mut parts: Vec<(&str, Found)> = Vec::new();
    let own_text: String = node.children().filter(Node::is_text).filter_map(|n| n.text()).collect();
    let attributes = node.attributes().map(|attribute| (attribute.name(), attribute.value()));
    for (name, text) in attributes.chain([(tag, own_text.trim())]) {
        if is_rule(name) && (name == tag || !["", "0", "false"].contains(&text)) {
            return vec![Err(unreadable(line, name))];
        }
        let mut found = as_in_a_file(line, text, expect);
        let fewest = || if name == "data" || Role::of(name) != Role::Unknown { 10 } else { 36 };
        if found.iter().any(Result::is_err) && !is_mostly_cells(text, fewest()) {
            found.retain(Result::is_ok);
        }
        parts.extend((!found.is_empty()).then_some((name, found)));
    }
    let mut inner = Found::new();
    for child in node.children().filter(Node::is_element) {
        let (name, found) = (child.tag_name().name(), element(child, document, expect));
        match (!found.is_empty()).then(|| Role::of(name)) {
            _ if is_rule(name) => return found,
            Some(Role::Answer | Role::MaybeAnswer | Role::Aside) => parts.push((name, found)),
            _ => inner.extend(found),
        }
    }
    parts.extend((!inner.is_empty()).then_some(("", inner)));
    let found = choose(parts, expect);
    if found.is_empty() && tag == "game" {
        return vec![Err(Fault::new(line, "this <game> holds no grid"))];
    }
    found
}

fn is_mostly_cells(text: &str, fewest: usize) -> bool {
    let cells = text.matches(|c: char| c.is_ascii_digit() || "._*?".contains(c)).count();
    cells >= fewest && cells > 2 * text.matches(char::is_alphabetic).count()
}

/// The puzzles among `parts`, or with `expect.answers` the solutions.
fn choose(mut parts: Vec<(&str, Found)>, expect: Expect) -> Found {
    parts.retain(|(name, _)| Role::of(name) != Role::Aside);
    let (mut solutions, puzzles): (Vec<_>, Vec<_>) =
        parts.into_iter().partition(|(name, _)| Role::of(name).is_answer());
    if !solutions.is_empty() && (expect.answers || puzzles.is_empty()) {
        return solutions.swap_remove(0).1;
    }
    // A lone grid may only accompany another: as its solution, a game in progress, or a mask.
    fn lone(found: &Found) -> Option<&Grid> {
        if let [Ok(Reading::Grid(grid))] = &found[..] { Some(grid) } else { None }
    }
    let is_mask = |grid: &Grid| grid.digits.iter().all(|&digit| digit <= 1);
    let rank = |&(name, grid): &(&str, &Grid)| {
        let clues = grid.digits.iter().filter(|&&digit| digit > 0).count();
        let is_named = name == "data" || Role::of(name) == Role::Puzzle;
        if expect.answers { (!grid.is_full(), false, 0) } else { (!is_named, is_mask(grid), clues) }
    };
    let lone_grids = puzzles.iter().filter_map(|(name, found)| Some((*name, lone(found)?)));
    let main = lone_grids.min_by_key(rank).map(|(_, grid)| grid);
    let accompanies = |(grid, main): (&Grid, &Grid)| {
        let is_related = is_mask(grid) || grid.is_full() != main.is_full() || grid.extends(main);
        is_related && !std::ptr::eq(grid, main)
    };
    let is_kept = |(_, found): &(&str, Found)| !lone(found).zip(main).is_some_and(accompanies);
    let kept: Vec<bool> = puzzles.iter().map(is_kept).collect();
    puzzles.into_iter().zip(kept).filter(|&(_, kept)| kept).flat_map(|(part, _)| part.1).collect()
}
