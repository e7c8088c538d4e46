//! What the blocks write their clauses with.
//!
//! Blocks often need the same helper variable, such as "this cell holds at least 5". If each made
//! its own, what the solver learns about one would not carry over to the others. So they get them
//! here, where each is made once. A block inside a choice also gets its condition here.

use rustc_hash::FxHashMap;

use super::houses::Houses;
use super::number::Number;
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
    /// Set by a rule that has too many clauses to write. The formula then lacks that rule, and
    /// must not be used.
    pub has_left_out_a_rule: bool,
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
            has_left_out_a_rule: false,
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

    /// The digits that each of `cells` may hold.
    pub fn possible(&self, cells: &[usize]) -> Vec<DigitSet> {
        cells.iter().map(|&cell| self.variables.possible(cell)).collect()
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
        let places = self.places(cells, digit);
        match places[..] {
            [] => return Fact::Known(false),
            [only] => return self.variables.holds(only, digit),
            _ => {}
        }
        if let Some(known) = self.known_any_holds(cells, digit) {
            return known;
        }
        let shape = self.shape;
        let any = self.helper(|| {
            let first = shape.short_name(places[0]);
            format!("one of {} cells from {first} holds {digit}", places.len())
        });
        self.under(Fact::Known(true), |encoder| encoder.define_any_holds(any, &places, digit));
        self.unions.insert((places, digit), any);
        any
    }

    /// That fact, if it has been asked for before.
    pub fn known_any_holds(&self, cells: &[usize], digit: Digit) -> Option<Fact> {
        self.unions.get(&(self.places(cells, digit), digit)).copied()
    }

    /// Makes `any` true exactly if one of `cells` holds `digit`.
    pub fn define_any_holds(&mut self, any: Fact, cells: &[usize], digit: Digit) {
        let variables = self.variables;
        self.implies(any, cells.iter().map(|&cell| variables.holds(cell, digit)));
        for &cell in cells {
            self.implies(variables.holds(cell, digit), [any]);
        }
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

    /// Makes the order encoding of `cell`, and ties it to the cell's own variables.
    fn new_order(&mut self, cell: usize) -> Vec<(Digit, Fact)> {
        let variables = self.variables;
        let shape = self.shape;
        let digits: Vec<Digit> = variables.possible(cell).iter().collect();
        let mut order = Vec::with_capacity(digits.len());
        for (place, &digit) in digits.iter().enumerate() {
            // At the two ends, "at least" is a fact that has a variable already.
            let at_least = if place == 0 {
                Fact::Known(true)
            } else if place == 1 {
                !variables.holds(cell, digits[0])
            } else if place + 1 == digits.len() {
                variables.holds(cell, digit)
            } else {
                self.helper(|| format!("{} holds at least {digit}", shape.name(cell)))
            };
            order.push((digit, at_least));
        }
        // The cell holds a digit exactly if it holds at least that, and not at least the next.
        for place in 1..digits.len().saturating_sub(1) {
            let (digit, at_least) = order[place];
            let (_, at_least_next) = order[place + 1];
            let holds = variables.holds(cell, digit);
            self.implies(at_least_next, [at_least]);
            self.implies(holds, [at_least]);
            self.implies(holds, [!at_least_next]);
            self.implies(at_least, [at_least_next, holds]);
        }
        self.orders.insert(cell, order.clone());
        order
    }
}
