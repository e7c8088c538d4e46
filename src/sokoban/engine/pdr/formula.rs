//! The formula for one step (a walk, then one push or pull), with a clause for each lemma (a
//! learned lower bound on the cost of finishing) about the position after it.
//!
//! The position is assumed, never added, so the solver answers many queries of one kind: *is
//! there a step from here, after which no lemma rules out finishing within this budget?*

use crate::sat::{Limit, Lit, Options, Sink, Size, Solver, Stop, Watch, at_least_one, at_most_one};
use crate::sokoban::board::{Cell, Position};
use crate::sokoban::engine::lemmas::{DEAD, Layer, Lemma};
use crate::sokoban::steps::{Step, StepTable};
use crate::sokoban::walks::Walks;

/// With more possible steps than this, one query can outlast the deadline, so the limit is also
/// checked while the solver runs.
const MOST_STEPS_UNGUARDED: usize = 4000;

pub struct StepFormula<'a> {
    steps: &'a StepTable<'a>,
    solver: Solver,
    /// For each step, the literal "this step is taken".
    taken: Vec<Lit>,
    /// For each cell that a box can use, the literal "it holds a box", before and after the step.
    before: Vec<Option<Lit>>,
    after: Vec<Option<Lit>>,
    /// For each cell where a step can end, the literal "the player ends here".
    player_after: Vec<Option<Lit>>,
    /// For each cell, the steps that begin with a walk to it.
    starting: Vec<Vec<usize>>,
    /// For each cell that has been asked about, the literal "the player cannot walk here".
    cut_off: Vec<Option<Lit>>,
    /// `costs[k]`: the step costs more than `k`.
    costs: Vec<Lit>,
    /// `budgets[i]`: the step and all that follows may cost `i` at most.
    budgets: Vec<Lit>,
    /// `within[i]`: what follows the step may cost `i` at most, so lemmas of a higher layer apply.
    within: Vec<Lit>,
    /// The `cut_off` and `budgets` literals that the last query assumed.
    last_limits: Vec<Lit>,
}

impl<'a> StepFormula<'a> {
    pub fn new(steps: &'a StepTable<'a>, limit: Limit) -> Result<Self, Stop> {
        let cells = steps.board.len();
        let is_large = steps.all.len() > MOST_STEPS_UNGUARDED;
        let watch = if is_large { Watch::InsideCalls } else { Watch::BetweenCalls };
        // The solver drops learned clauses often: most are about assumptions that will not recur.
        let mut solver =
            Solver::new(Options { limit, watch, reduce_interval: 200, ..Options::default() });
        let mut formula = Self {
            taken: steps.all.iter().map(|_| solver.new_lit()).collect(),
            steps,
            solver,
            before: vec![None; cells],
            after: vec![None; cells],
            player_after: vec![None; cells],
            starting: vec![Vec::new(); cells],
            cut_off: vec![None; cells],
            costs: Vec::new(),
            budgets: Vec::new(),
            within: Vec::new(),
            last_limits: Vec::new(),
        };
        formula.encode_step(limit)?;
        Ok(formula)
    }

    pub fn size(&self) -> Size {
        self.solver.size()
    }

    /// Writes the clauses that hold in every query.
    fn encode_step(&mut self, limit: Limit) -> Result<(), Stop> {
        let steps = self.steps;
        for &cell in &steps.live {
            self.before[cell] = Some(self.solver.new_lit());
            self.after[cell] = Some(self.solver.new_lit());
        }
        // For each cell, the steps that bring a box there, and those that leave the player there.
        let mut arriving: Vec<Vec<Lit>> = vec![Vec::new(); steps.board.len()];
        let mut ending: Vec<Vec<Lit>> = vec![Vec::new(); steps.board.len()];
        for (number, step) in steps.all.iter().enumerate() {
            limit.check()?;
            let taken = self.taken[number];
            self.encode_needs_and_effects(step, taken);
            arriving[step.to].push(taken);
            ending[step.player_after].push(taken);
            self.starting[step.stand].push(number);
        }
        self.encode_frame_axioms(arriving);
        self.encode_player_after(ending);

        // Exactly one step is taken: the player ends somewhere, and only a step puts the player there.
        limit.check()?;
        at_most_one(&mut self.solver, &self.taken);
        let player_after: Vec<Lit> = self.player_after.iter().flatten().copied().collect();
        at_least_one(&mut self.solver, &player_after);
        Ok(())
    }

    /// What must hold before `step` if it is `taken`, and what holds after it.
    fn encode_needs_and_effects(&mut self, step: &Step, taken: Lit) {
        let player_after =
            *self.player_after[step.player_after].get_or_insert_with(|| self.solver.new_lit());
        let cost = self.costs_at_least(step.reduced_cost);

        // It needs a box to move, and no box in the way.
        if let Some(has_box) = self.before[step.from] {
            self.solver.add(&[!taken, has_box]);
        }
        if let Some(is_blocked) = self.before[step.clear] {
            self.solver.add(&[!taken, !is_blocked]);
        }
        // It puts the box and the player on their new cells, and has its cost.
        if let Some(has_arrived) = self.after[step.to] {
            self.solver.add(&[!taken, has_arrived]);
        }
        self.solver.add(&[!taken, player_after]);
        if let Some(cost) = cost {
            self.solver.add(&[!taken, cost]);
        }
    }

    /// A cell keeps its box unless a step leaves it, and stays empty unless one is `arriving`.
    fn encode_frame_axioms(&mut self, arriving: Vec<Vec<Lit>>) {
        for (cell, arriving) in arriving.into_iter().enumerate() {
            let Some(before) = self.before[cell] else { continue };
            let Some(after) = self.after[cell] else { continue };

            let leaving = &self.steps.leaving[cell];
            let mut keeps_box: Vec<Lit> = leaving.iter().map(|&step| self.taken[step]).collect();
            keeps_box.extend([!before, after]);
            self.solver.add(&keeps_box);

            let mut stays_empty = arriving;
            stays_empty.extend([before, !after]);
            self.solver.add(&stays_empty);
        }
    }

    /// The player ends on a cell only by one of the steps `ending` there.
    fn encode_player_after(&mut self, ending: Vec<Vec<Lit>>) {
        for (cell, mut clause) in ending.into_iter().enumerate() {
            if let Some(player_after) = self.player_after[cell] {
                clause.push(!player_after);
                self.solver.add(&clause);
            }
        }
    }

    /// Adds the clause that forbids a step to land where `lemma` applies, unless enough of the
    /// budget is left for the cost that the lemma states.
    pub fn add(&mut self, lemma: &Lemma) {
        // After the step, one of the lemma's boxes is missing,
        let mut clause = Vec::new();
        for &cell in &lemma.position.boxes {
            if let Some(has_box) = self.after[cell] {
                clause.push(!has_box);
            }
        }
        // or enough of the budget is left,
        if lemma.layer != DEAD {
            clause.push(!self.within(lemma.layer - 1));
        }
        // or the player is outside the lemma's region (the cells within walking reach), which is
        // said in whichever way is shorter.
        let mut inside = lemma.region.ones().filter_map(|cell| self.player_after[cell]);
        let Some(first_inside) = inside.next() else {
            // No step ends in the region, so the lemma never applies.
            return;
        };
        if inside.next().is_none() {
            clause.push(!first_inside);
        } else {
            for cell in lemma.region.zeroes() {
                if !lemma.position.has_box(cell)
                    && let Some(outside) = self.player_after[cell]
                {
                    clause.push(outside);
                }
            }
        }
        self.solver.add(&clause);
    }

    /// Whether some step from `position` may lead to a finish that costs at most `budget` in all.
    /// With a budget of [`DEAD`], any step will do that lands in no known deadlock.
    pub fn has_step(
        &mut self,
        position: &Position,
        walks: &Walks,
        budget: Layer,
    ) -> Result<bool, Stop> {
        let limits = self.limits(position, walks, budget);
        let mut assumed = Vec::with_capacity(self.steps.live.len() + 2 * limits.len());
        // The solver tries each variable's last value first, so the old limits are switched off.
        for &old in &self.last_limits {
            if !limits.contains(&old) {
                assumed.push(!old);
            }
        }
        for &cell in &self.steps.live {
            if let Some(has_box) = self.before[cell] {
                assumed.push(if position.has_box(cell) { has_box } else { !has_box });
            }
        }
        assumed.extend_from_slice(&limits);
        self.last_limits = limits;
        self.solver.is_satisfiable(&assumed)
    }

    /// The assumptions that limit the step: the sides of boxes that are out of reach, and the budget.
    fn limits(&mut self, position: &Position, walks: &Walks, budget: Layer) -> Vec<Lit> {
        let board = self.steps.board;
        let mut limits = Vec::new();
        for &cell in &position.boxes {
            for stand in board.around(cell) {
                if !walks.reaches(stand) {
                    limits.push(self.cut_off(stand));
                }
            }
        }
        if budget != DEAD {
            limits.push(self.budget(budget));
        }
        limits
    }

    /// The number of the step that the last query found.
    pub fn step_found(&self) -> usize {
        let model = self.solver.model();
        self.taken.iter().position(|&lit| model.holds(lit)).expect("exactly one step is taken")
    }

    // The literals below are made, with their clauses, when they are first asked for.

    /// "The player cannot walk to `stand`", which forbids each step that starts there.
    fn cut_off(&mut self, stand: Cell) -> Lit {
        if let Some(known) = self.cut_off[stand] {
            return known;
        }
        let cut_off = self.solver.new_lit();
        for &number in &self.starting[stand] {
            self.solver.add(&[!cut_off, !self.taken[number]]);
        }
        self.cut_off[stand] = Some(cut_off);
        cut_off
    }

    /// "The step costs at least `cost`". There is none for 0, as that always holds.
    fn costs_at_least(&mut self, cost: u32) -> Option<Lit> {
        if cost == 0 {
            return None;
        }
        while self.costs.len() < cost as usize {
            let higher = self.solver.new_lit();
            if let Some(&lower) = self.costs.last() {
                self.solver.add(&[!higher, lower]);
            }
            self.costs.push(higher);
            let new_cost = self.costs.len();
            for budget in 0..self.budgets.len() {
                self.encode_budget_left(budget, new_cost);
            }
        }
        Some(self.costs[cost as usize - 1])
    }

    /// "The step and all that follows may cost `budget` at most".
    fn budget(&mut self, budget: Layer) -> Lit {
        while self.budgets.len() <= budget as usize {
            let new_budget = self.budgets.len();
            self.budgets.push(self.solver.new_lit());
            for cost in 0..=self.costs.len() {
                self.encode_budget_left(new_budget, cost);
            }
        }
        self.budgets[budget as usize]
    }

    /// A step that costs at least `cost` leaves at most `budget - cost`. If that is less than
    /// nothing, the step is forbidden.
    fn encode_budget_left(&mut self, budget: usize, cost: usize) {
        let mut clause = vec![!self.budgets[budget]];
        if cost > 0 {
            clause.push(!self.costs[cost - 1]);
        }
        if cost <= budget {
            clause.push(self.within((budget - cost) as Layer));
        }
        self.solver.add(&clause);
    }

    /// "What follows the step may cost `layer` at most".
    fn within(&mut self, layer: Layer) -> Lit {
        while self.within.len() <= layer as usize {
            let higher = self.solver.new_lit();
            if let Some(&lower) = self.within.last() {
                self.solver.add(&[!lower, higher]);
            }
            self.within.push(higher);
        }
        self.within[layer as usize]
    }
}
