//! What a puzzle demands. Checking, presolving and encoding all read it from here.
//!
//! Rows, columns and boxes come with the `Shape`. They are *houses*: groups of cells that hold
//! every digit once. Anything else is a named `Rule`, which reduces to *blocks*: general
//! constraints, such as a sum. Each kind of block has a file with its check (`holds`), its
//! deduction (`narrow`) and its clauses (`encode`). *Presolving* is deduction before the solver
//! runs.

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
mod number;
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
    /// The long sums among `constraints`, for presolving. `combined_sum` is the combination of sums
    /// that says most.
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
    /// The rule's index in `Rules::list`. `None` for a sum that only follows from the cages.
    pub rule: Option<usize>,
}

impl PartialEq for Rules {
    fn eq(&self, other: &Self) -> bool {
        self.shape == other.shape && self.list == other.list
    }
}

impl Eq for Rules {}

impl Rules {
    pub fn new(shape: Shape, list: Vec<Rule>) -> Arc<Self> {
        Arc::new(Self::build(shape, list))
    }

    /// Builds rules that a file or the user has given. Unlike `new`, it fails if they pass a limit.
    pub fn checked(shape: Shape, written: Vec<Rule>) -> Result<Arc<Self>, String> {
        RulesCache::default().checked(shape, written)
    }

    fn build(shape: Shape, list: Vec<Rule>) -> Self {
        let mut extra_houses = Vec::new();
        let mut groups = Vec::new();
        let mut constraints = Vec::new();
        // The groups come first, as the best block for a sum depends on the houses.
        for (number, rule) in list.iter().enumerate() {
            for cells in reduce::groups(rule, shape) {
                let block = reduce::all_different(&cells, shape.side());
                match cells.len().cmp(&shape.side()) {
                    Ordering::Less => groups.push(Constraint { block, cells, rule: Some(number) }),
                    Ordering::Equal => extra_houses.push((rule.house_name(shape, &cells), cells)),
                    Ordering::Greater => {
                        constraints.push(Constraint { block, cells, rule: Some(number) })
                    }
                }
            }
        }
        let houses = Houses::new(shape, extra_houses);
        for (number, rule) in list.iter().enumerate() {
            for (block, cells) in reduce::blocks(rule, &list, shape, &houses) {
                constraints.push(Constraint { block, cells, rule: Some(number) });
            }
        }
        for (block, cells) in implied_sums::implied_sums(&list, shape, &houses) {
            constraints.push(Constraint { block, cells, rule: None });
        }
        let peers = peers_of_each_cell(&groups, shape, &houses);
        let constraints_on = constraints_on_each_cell(&constraints, shape);
        let covered_sums = covered_sums(&constraints, &houses);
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

fn peers_of_each_cell(groups: &[Constraint], shape: Shape, houses: &Houses) -> Lists {
    let mut pairs = Vec::new();
    for group in groups {
        for &cell in &group.cells {
            for &other in &group.cells {
                if !houses.share(cell, other) {
                    pairs.push((cell as u32, other as u32));
                }
            }
        }
    }
    Lists::of_pairs(shape.cells(), pairs)
}

fn constraints_on_each_cell(constraints: &[Constraint], shape: Shape) -> Lists {
    let mut pairs = Vec::new();
    for (number, constraint) in constraints.iter().enumerate() {
        for &cell in &constraint.cells {
            pairs.push((cell as u32, number as u32));
        }
    }
    Lists::of_pairs(shape.cells(), pairs)
}

fn covered_sums(constraints: &[Constraint], houses: &Houses) -> Vec<CoveredSum> {
    let mut sums = Vec::new();
    for constraint in constraints {
        if let Block::Sum(sum) = &constraint.block
            && let Some(covered) = CoveredSum::new(sum, &constraint.cells, houses)
        {
            sums.push(covered);
        }
    }
    sums
}
