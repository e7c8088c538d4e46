//! Measures how well a file fits a numbering, without solving anything.
//!
//! However a rule is written, it is about one *group* of variables: the digits of a cell, or one
//! digit in cells that must differ. So under the right numbering, each clause stays within a group,
//! whatever its signs. Clauses that share helper variables state one rule together, and so they
//! must stay within a group together. The grid's variables in such a part of the file are its
//! *scope*. A clause whose scope is not within one group is a *stray*.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::sat::dimacs::{Clause, Dimacs};
use crate::sudoku::Digit;
use crate::sudoku::rules::Rules;

/// A clause, or all the clauses that helpers join.
#[derive(Default)]
struct Scope {
    /// The grid's variables in it, as the file numbers them.
    variables: Vec<u32>,
    clauses: usize,
    has_helpers: bool,
    /// The signs of the clause's literals. A scope with helpers keeps the default.
    signs: Signs,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Signs {
    #[default]
    Negative,
    Positive,
    Mixed,
}

impl Signs {
    fn of(clause: &Clause) -> Self {
        if clause.is_positive() {
            Self::Positive
        } else if clause.literals.iter().all(|&literal| literal < 0) {
            Self::Negative
        } else {
            Self::Mixed
        }
    }
}

/// A file, taken apart for one choice of which variables are the grid's.
pub struct Scopes {
    scopes: Vec<Scope>,
    /// The grid's variables that a unit clause makes true.
    units: FxHashSet<u32>,
    /// How many of the grid's variables are in fewer scopes than some other.
    less_used: usize,
    /// How many of them are in no clause.
    unused: usize,
}

/// How many clauses there are of each kind, and what else shows how well a numbering fits.
#[derive(Clone, Copy, Default)]
pub struct Fit {
    /// Clauses that stay within a group.
    pub fitting: usize,
    /// Clauses that stay within a group, but are short and mix their signs, like `¬a ∨ b`. No rule
    /// is written so, but helpers that are mistaken for the grid's variables have many of them.
    pub mixed: usize,
    /// Clauses that leave their group, and have no helpers.
    pub stray: usize,
    /// Clauses that leave their group together with the others that share their helpers.
    pub stray_with_helpers: usize,
    /// Fitting clauses that say that a cell has some digit.
    pub cell_clauses: usize,
    /// The unit clauses that state a given of the puzzle, if there is a puzzle.
    pub givens: usize,
    /// All the unit clauses that put a digit in a cell.
    pub units: usize,
    /// The grid's variables that are in no clause.
    pub unused: usize,
    /// Whether the file treats all the grid's variables alike, as the rules do. Those of the given
    /// cells may be an exception.
    pub is_regular: bool,
}

impl Fit {
    /// The higher, the better the fit. Strays with helpers count neither way, as helpers may join
    /// clauses for reasons of their own.
    pub fn score(&self) -> i64 {
        (self.fitting + self.givens) as i64 - self.stray as i64
    }

    pub fn is_most_of_the_file(&self) -> bool {
        self.fitting > self.mixed + self.stray + self.stray_with_helpers
    }
}

impl Scopes {
    /// `unused` says how many of `grid_variables` are in no clause.
    pub fn new(file: &Dimacs, grid_variables: &[u32], unused: usize) -> Self {
        let grid = FxHashSet::from_iter(grid_variables.iter().copied());
        let mut helpers = JoinedHelpers::new(file, &grid);
        let mut joined: FxHashMap<u32, Scope> = FxHashMap::default();
        let mut scopes = Vec::new();
        let mut units = FxHashSet::default();
        for clause in &file.clauses {
            let variables = clause.variables().filter(|variable| grid.contains(variable));
            if let Some(helper) = clause.variables().find(|variable| !grid.contains(variable)) {
                let scope = joined.entry(helpers.leader(helper)).or_default();
                scope.variables.extend(variables);
                scope.clauses += 1;
                scope.has_helpers = true;
            } else if clause.literals.len() > 1 {
                scopes.push(Scope {
                    variables: variables.collect(),
                    clauses: 1,
                    has_helpers: false,
                    signs: Signs::of(clause),
                });
            } else if clause.is_positive() {
                units.extend(variables);
            }
        }
        scopes.extend(joined.into_values());
        for scope in &mut scopes {
            scope.variables.sort_unstable();
            scope.variables.dedup();
        }
        // One variable alone is within a group under any numbering, and so shows nothing.
        scopes.retain(|scope| scope.variables.len() > 1);
        let less_used = count_less_used(&scopes, grid_variables);
        Self { scopes, units, less_used, unused }
    }

    /// How well the file fits one numbering. `numbers` are the variables that [`Self::new`] was
    /// given, in that numbering's order: cell by cell and digit by digit.
    pub fn fit(&self, rules: &Rules, numbers: &[u32], givens: Option<&[Digit]>) -> Fit {
        let side = rules.shape().side();
        let mut placements = FxHashMap::default();
        for (index, &number) in numbers.iter().enumerate() {
            placements.insert(number, Placement { cell: index / side, digit: index % side + 1 });
        }
        let units = self.units.len();
        // An encoder may leave out the clauses of given cells. Each has one unit, and `side` variables.
        let only_given_cells_differ = self.less_used == units * side;
        let is_regular = self.less_used == 0 || only_given_cells_differ;
        let mut fit = Fit { units, is_regular, unused: self.unused, ..Fit::default() };
        let mut placed = Vec::new();
        for scope in &self.scopes {
            placed.clear();
            placed.extend(scope.variables.iter().map(|variable| placements[variable]));
            let is_in_a_cell = is_one_cell(&placed);
            let is_in_a_group = is_in_a_cell || is_one_digit_in_cells_that_differ(&placed, rules);
            if !is_in_a_group && scope.has_helpers {
                fit.stray_with_helpers += scope.clauses;
            } else if !is_in_a_group {
                fit.stray += scope.clauses;
            } else if scope.signs == Signs::Mixed && placed.len() < side {
                fit.mixed += scope.clauses;
            } else {
                fit.fitting += scope.clauses;
                if is_in_a_cell && scope.signs == Signs::Positive {
                    fit.cell_clauses += 1;
                }
            }
        }
        if let Some(givens) = givens {
            for unit in &self.units {
                let Placement { cell, digit } = placements[unit];
                if usize::from(givens[cell]) == digit {
                    fit.givens += 1;
                }
            }
        }
        fit
    }
}

/// What one of the grid's variables says: this cell holds this digit.
#[derive(Clone, Copy)]
struct Placement {
    cell: usize,
    digit: usize,
}

fn is_one_cell(placed: &[Placement]) -> bool {
    placed.iter().all(|other| other.cell == placed[0].cell)
}

fn is_one_digit_in_cells_that_differ(placed: &[Placement], rules: &Rules) -> bool {
    let Placement { cell, digit } = placed[0];
    if placed.iter().any(|other| other.digit != digit) {
        return false;
    }
    let houses = rules.houses();
    for house in houses.around(cell) {
        if placed.iter().all(|other| houses.around(other.cell).any(|own| own == house)) {
            return true;
        }
    }
    placed[1..].iter().all(|other| rules.peers(cell).any(|peer| peer == other.cell))
}

/// How many of `grid_variables` are in fewer scopes than the most used one.
fn count_less_used(scopes: &[Scope], grid_variables: &[u32]) -> usize {
    let mut counts: FxHashMap<u32, usize> = FxHashMap::default();
    for scope in scopes {
        for &variable in &scope.variables {
            *counts.entry(variable).or_default() += 1;
        }
    }
    let most = counts.values().copied().max().unwrap_or(0);
    let count_of = |variable: &u32| counts.get(variable).copied().unwrap_or(0);
    grid_variables.iter().filter(|variable| count_of(variable) < most).count()
}

/// Which helpers are joined by clauses (union-find). Each set of them has one leader.
struct JoinedHelpers {
    /// A step toward the leader, for each helper that is not one.
    parents: FxHashMap<u32, u32>,
}

impl JoinedHelpers {
    fn new(file: &Dimacs, grid: &FxHashSet<u32>) -> Self {
        let mut joined = Self { parents: FxHashMap::default() };
        // Tseitin's encoding asserts one helper for "all the rules hold", which would join them all.
        let units = file.clauses.iter().filter(|clause| clause.literals.len() == 1);
        let asserted: FxHashSet<u32> = units.flat_map(Clause::variables).collect();
        for clause in &file.clauses {
            let has_grid_variable = clause.variables().any(|variable| grid.contains(&variable));
            if !has_grid_variable && clause.variables().any(|helper| asserted.contains(&helper)) {
                continue;
            }
            let mut helpers = clause.variables().filter(|variable| !grid.contains(variable));
            let Some(first) = helpers.next() else { continue };
            let leader = joined.leader(first);
            for other in helpers {
                let other_leader = joined.leader(other);
                if other_leader != leader {
                    joined.parents.insert(other_leader, leader);
                }
            }
        }
        joined
    }

    fn leader(&mut self, mut helper: u32) -> u32 {
        while let Some(&parent) = self.parents.get(&helper) {
            // Pointing past the parent halves the path for the next look-up.
            let Some(&grandparent) = self.parents.get(&parent) else { return parent };
            self.parents.insert(helper, grandparent);
            helper = grandparent;
        }
        helper
    }
}
