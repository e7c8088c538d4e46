//! What the blocks write their clauses with.
//!
//! Blocks often need the same helper variable, such as "this cell holds at least 5". If each made
//! its own, what the solver learns about one would not carry over to the others. So they get them
//! here, where each is made once. A block inside a choice also gets its condition here.

use rustc_hash::FxHashMap;

use super::houses::Houses;
use super::linear_sum::Number;
use crate::sat::{Fact, Sink};
use crate::sudoku::solve::variables::Variables;
use crate::sudoku::{Digit, DigitSet, Shape};

pub struct Encoder<'a, S> {
    pub shape: Shape,
    pub houses: &'a Houses,
    pub variables: &'a Variables,
    pub sink: &'a mut S,
    /// Whether the formula may have clauses that only follow from the rules.
    pub may_deduce: bool,
    /// Every clause binds only if this holds.
    condition: Fact,
    /// For some cells and a digit, the fact that one of them holds it.
    unions: FxHashMap<(Vec<usize>, Digit), Fact>,
    /// The order encoding of each cell that has needed one. All sums share it.
    orders: FxHashMap<usize, Vec<(Digit, Fact)>>,
    /// The same for the total of each part of a long sum.
    totals: FxHashMap<Vec<usize>, Number>,
}

impl<'a, S: Sink> Encoder<'a, S> {
    pub fn new(
        shape: Shape,
        houses: &'a Houses,
        variables: &'a Variables,
        sink: &'a mut S,
    ) -> Self {
        Self {
            shape,
            houses,
            variables,
            sink,
            unions: FxHashMap::default(),
            condition: Fact::Known(true),
            may_deduce: false,
            orders: FxHashMap::default(),
            totals: FxHashMap::default(),
        }
    }

    /// Has whatever `write` demands bind only if `condition` holds.
    pub fn under<T>(&mut self, condition: Fact, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.condition, condition);
        let written = write(self);
        self.condition = outer;
        written
    }

    pub fn has_a_condition(&self) -> bool {
        self.condition != Fact::Known(true)
    }

    /// A new variable, with its meaning.
    pub fn helper(&mut self, meaning: impl FnOnce() -> String) -> Fact {
        Fact::Open(self.sink.named_lit(meaning))
    }

    /// Requires at least one of `facts`.
    pub fn clause(&mut self, facts: impl IntoIterator<Item = Fact>) {
        self.sink.add_facts(facts.into_iter().chain([!self.condition]));
    }

    /// If `premise` holds, so does one of `conclusions`.
    pub fn implies(&mut self, premise: Fact, conclusions: impl IntoIterator<Item = Fact>) {
        self.clause([!premise].into_iter().chain(conclusions));
    }

    /// If `premise` holds, `cell` holds one of `digits`. That is a *support* clause.
    pub fn implies_one_of(&mut self, premise: Fact, cell: usize, digits: DigitSet) {
        let variables = self.variables;
        if !(variables.possible(cell) - digits).is_empty() {
            self.implies(premise, digits.iter().map(|digit| variables.holds(cell, digit)));
        }
    }

    /// The fact that one of `cells`, which are sorted, holds `digit`. All who ask share it.
    pub fn any_holds(&mut self, cells: &[usize], digit: Digit) -> Fact {
        let (variables, shape, places) = (self.variables, self.shape, self.places(cells, digit));
        if places.len() < 2 {
            return places.first().map_or(Fact::Known(false), |&only| variables.holds(only, digit));
        }
        self.known_any_holds(cells, digit).unwrap_or_else(|| {
            let any = self.helper(|| {
                format!(
                    "one of {} cells from {} holds {digit}",
                    places.len(),
                    shape.short_name(places[0])
                )
            });
            self.under(Fact::Known(true), |encoder| encoder.define_any_holds(any, &places, digit));
            self.unions.insert((places, digit), any);
            any
        })
    }

    /// That fact, if it has been asked for before.
    pub fn known_any_holds(&self, cells: &[usize], digit: Digit) -> Option<Fact> {
        self.unions.get(&(self.places(cells, digit), digit)).copied()
    }

    /// Makes `any` true exactly if one of `cells` holds `digit`.
    pub fn define_any_holds(&mut self, any: Fact, cells: &[usize], digit: Digit) {
        let variables = self.variables;
        let each = cells.iter().map(|&cell| variables.holds(cell, digit));
        self.implies(any, each.clone());
        each.for_each(|holds| self.implies(holds, [any]));
    }

    /// Those of `cells` that may hold `digit`.
    pub fn places(&self, cells: &[usize], digit: Digit) -> Vec<usize> {
        cells
            .iter()
            .copied()
            .filter(|&cell| self.variables.possible(cell).contains(digit))
            .collect()
    }

    /// Each digit that `cell` may hold, lowest first, with the fact that it holds at least that.
    pub fn at_least(&mut self, cell: usize) -> Vec<(Digit, Fact)> {
        if let Some(order) = self.orders.get(&cell) {
            return order.clone();
        }
        // Other blocks will share it, so it has to mean the same under any condition.
        self.under(Fact::Known(true), |encoder| encoder.new_order(cell))
    }

    /// The total of `cells`, which lie in one house.
    pub fn total_of(&mut self, cells: &[usize]) -> Number {
        if !self.totals.contains_key(cells) {
            let total = self.under(Fact::Known(true), |encoder| Number::of_part(cells, encoder));
            self.totals.insert(cells.to_vec(), total);
        }
        self.totals[cells].clone()
    }

    fn new_order(&mut self, cell: usize) -> Vec<(Digit, Fact)> {
        let (variables, shape) = (self.variables, self.shape);
        let digits: Vec<Digit> = variables.possible(cell).iter().collect();
        // At the two ends, "at least" is a fact that has a variable already.
        let fact = |(place, &digit): (usize, &Digit)| match place {
            0 => Fact::Known(true),
            1 => !variables.holds(cell, digits[0]),
            _ if place + 1 == digits.len() => variables.holds(cell, digit),
            _ => self.helper(|| format!("{} holds at least {digit}", shape.name(cell))),
        };
        let facts: Vec<Fact> = digits.iter().enumerate().map(fact).collect();
        for place in 1..digits.len().saturating_sub(1) {
            let (holds, this, next) =
                (variables.holds(cell, digits[place]), facts[place], facts[place + 1]);
            self.implies(next, [this]);
            self.implies(holds, [this]);
            self.implies(holds, [!next]);
            self.implies(this, [next, holds]);
        }
        let order: Vec<(Digit, Fact)> = digits.into_iter().zip(facts).collect();
        self.orders.insert(cell, order.clone());
        order
    }
}
