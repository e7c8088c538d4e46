//! What a puzzle demands. Checking, presolving and encoding all read it from here.
//!
//! Rows, columns and boxes come with the [`Shape`]. Anything else is a named [`Rule`], which
//! reduces to a few general [`Block`]s. Each block has a file of its own, with its check, its
//! deduction and its clauses side by side.

mod all_different;
mod allowed;
mod block;
mod houses;
mod lists;
mod rule;

use std::cell::RefCell;
use std::rc::Rc;

pub use all_different::repeated;
pub use block::Block;
pub use houses::Houses;
use lists::Lists;
pub use rule::{Rule, Slope};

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
    /// Its place in [`Rules::list`].
    pub rule: usize,
}

impl PartialEq for Rules {
    fn eq(&self, other: &Self) -> bool {
        (self.shape, &self.list) == (other.shape, &other.list)
    }
}

impl Eq for Rules {}

impl Rules {
    /// The last rules made are kept, as the puzzles of a batch mostly share theirs.
    pub fn new(shape: Shape, list: Vec<Rule>) -> Rc<Self> {
        thread_local! {
            static LAST: RefCell<Option<Rc<Rules>>> = const { RefCell::new(None) };
        }
        LAST.with_borrow_mut(|last| match last {
            Some(rules) if rules.shape == shape && rules.list == list => Rc::clone(rules),
            _ => Rc::clone(last.insert(Rc::new(Self::build(shape, list)))),
        })
    }

    fn build(shape: Shape, list: Vec<Rule>) -> Self {
        let (mut extra_houses, mut groups, mut constraints) = (Vec::new(), Vec::new(), Vec::new());
        for (rule, named) in list.iter().enumerate() {
            named.reduce(shape, &mut |block: Block, cells: Vec<usize>| match block {
                Block::AllDifferent if cells.len() == shape.side() => {
                    extra_houses.push((named.house_name(shape, &cells), cells));
                }
                Block::AllDifferent => groups.push(Constraint { block, cells, rule }),
                _ => constraints.push(Constraint { block, cells, rule }),
            });
        }
        let houses = Houses::new(shape, extra_houses);
        let pairs = groups.iter().flat_map(|Constraint { cells, .. }| {
            cells.iter().flat_map(|&first| cells.iter().map(move |&second| (first, second)))
        });
        let peers = Lists::of_pairs(shape.cells(), pairs.filter(|&(a, b)| !houses.share(a, b)));
        let uses = (constraints.iter().enumerate())
            .flat_map(|(number, each)| each.cells.iter().map(move |&cell| (cell, number)));
        let constraints_on = Lists::of_pairs(shape.cells(), uses);
        Self { shape, list, houses, groups, constraints, peers, constraints_on }
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The rules beyond rows, columns and boxes.
    pub fn list(&self) -> &[Rule] {
        &self.list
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
        self.list[constraint.rule].name(self.shape)
    }
}
