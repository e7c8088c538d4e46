//! What a puzzle demands. Checking, presolving and encoding all read it from here.
//!
//! Rows, columns and boxes come with the [`Shape`]. Anything else is a named [`Rule`], which
//! reduces to a few general [`Block`]s. Each block has a file of its own, with its check, its
//! deduction and its clauses side by side.

mod all_different;
mod allowed;
mod block;
mod cache;
mod cage_parts;
mod combined_sum;
mod covered_sum;
mod digit_sets;
mod either;
mod encoder;
mod houses;
mod implied_sums;
mod limits;
mod linear_sum;
mod lists;
mod meaning;
mod reduce;
mod relation;
mod rule;
mod state_machine;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::sync::Arc;

pub use all_different::repeated;
pub use block::Block;
pub use cache::RulesCache;
pub use cage_parts::encode_cage_parts;
pub use covered_sum::CoveredSum;
pub use encoder::Encoder;
pub use houses::{Houses, Kind};
pub use limits::{MOST_NESTING, MOST_RULES};
use lists::Lists;
pub use reduce::groups;
pub use relation::{Relation, Table};
pub use rule::{Rule, Signs, Slope, View};

use super::Shape;

/// A puzzle's rules, in the forms that the rest of the program asks for.
#[derive(Debug)]
pub struct Rules {
    shape: Shape,
    list: Vec<Rule>,
    houses: Houses,
    /// Groups of cells that all differ, and are too few to hold every digit.
    groups: Vec<Constraint>,
    /// Every other block.
    constraints: Vec<Constraint>,
    /// The long sums among those, for presolving, and the combination of them that says most.
    covered_sums: Vec<CoveredSum>,
    combined_sum: Option<CoveredSum>,
    /// For each cell, the cells outside its houses that share a group with it.
    peers: Lists,
    /// For each cell, the constraints on it.
    constraints_on: Lists,
}

/// A block, the cells that it is about, and the rule that it comes from.
#[derive(Debug)]
pub struct Constraint {
    pub block: Block,
    pub cells: Vec<usize>,
    /// Its place in [`Rules::list`]. `None` for a sum that only follows from the cages.
    pub rule: Option<usize>,
}

impl PartialEq for Rules {
    fn eq(&self, other: &Self) -> bool {
        (self.shape, &self.list) == (other.shape, &other.list)
    }
}

impl Eq for Rules {}

impl Rules {
    pub fn new(shape: Shape, list: Vec<Rule>) -> Arc<Self> {
        Arc::new(Self::build(shape, list))
    }

    /// The same for rules that a file or the user has given, which may be past a limit.
    pub fn checked(shape: Shape, written: Vec<Rule>) -> Result<Arc<Self>, String> {
        RulesCache::default().checked(shape, written)
    }

    fn build(shape: Shape, list: Vec<Rule>) -> Self {
        let (mut extra_houses, mut groups, mut constraints) = (Vec::new(), Vec::new(), Vec::new());
        for (number, named) in list.iter().enumerate() {
            let rule = Some(number);
            for cells in reduce::groups(named, shape) {
                match cells.len().cmp(&shape.side()) {
                    Ordering::Less => {
                        groups.push(Constraint { block: Block::AllDifferent, cells, rule })
                    }
                    Ordering::Equal => extra_houses.push((named.house_name(shape, &cells), cells)),
                    Ordering::Greater => constraints.push(Constraint {
                        block: reduce::all_different(&cells, shape.side()),
                        cells,
                        rule,
                    }),
                }
            }
        }
        let houses = Houses::new(shape, extra_houses);
        for (number, named) in list.iter().enumerate() {
            let blocks = reduce::blocks(named, &list, shape, &houses).into_iter();
            constraints.extend(blocks.map(|(block, cells)| Constraint {
                block,
                cells,
                rule: Some(number),
            }));
        }
        let implied = implied_sums::implied_sums(&list, shape, &houses).into_iter();
        constraints.extend(implied.map(|(block, cells)| Constraint { block, cells, rule: None }));
        let pairs = groups.iter().flat_map(|Constraint { cells, .. }| {
            cells.iter().flat_map(|&first| cells.iter().map(move |&second| (first, second)))
        });
        let peers = Lists::of_pairs(shape.cells(), pairs.filter(|&(a, b)| !houses.share(a, b)));
        let uses = (constraints.iter().enumerate())
            .flat_map(|(number, each)| each.cells.iter().map(move |&cell| (cell, number)));
        let constraints_on = Lists::of_pairs(shape.cells(), uses);
        let covered = |Constraint { block, cells, .. }: &Constraint| {
            if let Block::Sum(sum) = block { CoveredSum::new(sum, cells, &houses) } else { None }
        };
        let covered_sums = constraints.iter().filter_map(covered).collect();
        let combined_sum = combined_sum::combined_sum(&constraints, shape, &houses);
        Self {
            shape,
            list,
            houses,
            groups,
            constraints,
            covered_sums,
            combined_sum,
            peers,
            constraints_on,
        }
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The rules beyond rows, columns and boxes.
    pub fn list(&self) -> &[Rule] {
        &self.list
    }

    /// Whether the puzzle has more than boxes, diagonals and the pair rule.
    pub fn is_variant(&self) -> bool {
        let is_usual = |rule: &Rule| matches!(rule, Rule::Pair { .. } | Rule::Diagonal(_));
        self.shape.boxes().is_none() || !self.list.iter().all(is_usual)
    }

    pub fn houses(&self) -> &Houses {
        &self.houses
    }

    pub fn groups(&self) -> &[Constraint] {
        &self.groups
    }

    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    pub fn covered_sums(&self) -> impl Iterator<Item = &CoveredSum> {
        self.covered_sums.iter().chain(&self.combined_sum)
    }

    pub fn combined_sum(&self) -> Option<&CoveredSum> {
        self.combined_sum.as_ref()
    }

    /// The cells that must differ from `cell` although they share no house with it.
    pub fn peers(&self, cell: usize) -> impl Iterator<Item = usize> {
        self.peers.get(cell)
    }

    /// The numbers of the constraints that involve `cell`.
    pub fn constraints_on(&self, cell: usize) -> impl Iterator<Item = usize> {
        self.constraints_on.get(cell)
    }

    /// The rule that `constraint` comes from, as messages name it.
    pub fn name(&self, constraint: &Constraint) -> String {
        let Some(rule) = constraint.rule else {
            return implied_sums::name(&constraint.block, &constraint.cells, self.shape);
        };
        self.list[rule].name(self.shape)
    }
}
