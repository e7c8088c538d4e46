//! One step, and the lemmas about where it lands, in one solver.
//!
//! The position is assumed, never added, so the solver answers many queries of one kind: *is
//! there a step from here, after which no lemma rules out finishing within this budget?*

use crate::sat::{Limit, Lit, Options, Sink, Size, Solver, Stop, Watch, at_least_one, at_most_one};
use crate::sokoban::board::{Cell, Position};
use crate::sokoban::engine::lemmas::{DEAD, Layer, Lemma};
use crate::sokoban::steps::StepTable;
use crate::sokoban::walks::Walks;

/// On a larger board, one query can outlast the deadline.
const MOST_STEPS_UNGUARDED: usize = 4000;

pub struct StepFormula<'a> {
    steps: &'a StepTable<'a>,
    solver: Solver,
    /// For each step: it is the one taken.
    taken: Vec<Lit>,
    /// For each live cell: it holds a box, before the step and after it.
    before: Vec<Option<Lit>>,
    after: Vec<Option<Lit>>,
    /// For each cell where a step can end: the player ends there.
    player_after: Vec<Option<Lit>>,
    /// For each cell, the steps that begin with a walk to it.
    starting: Vec<Vec<usize>>,
    /// For each cell that has been asked about: the player cannot walk to it.
    cut_off: Vec<Option<Lit>>,
    /// `costs[k]`: the step costs more than `k`.
    costs: Vec<Lit>,
    /// `budgets[i]`: the step and all that follows may cost `i` at most.
    budgets: Vec<Lit>,
    /// `within[i]`: what follows the step may cost `i` at most, so lemmas above `i` apply.
    within: Vec<Lit>,
    /// The walks and the budget that the last query assumed.
    last_limits: Vec<Lit>,
}

impl<'a> StepFormula<'a> {
    pub fn new(steps: &'a StepTable<'a>, limit: Limit) -> Result<Self, Stop> {
        let cells = steps.board.len();
        let is_large = steps.all.len() > MOST_STEPS_UNGUARDED;
        let watch = if is_large { Watch::InsideCalls } else { Watch::BetweenCalls };
        // What it learns is mostly about assumptions that will not come again.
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

    fn encode_step(&mut self, limit: Limit) -> Result<(), Stop> {
        let steps = self.steps;
        for &cell in &steps.live {
            self.before[cell] = Some(self.solver.new_lit());
            self.after[cell] = Some(self.solver.new_lit());
        }
        let mut arriving: Vec<Vec<Lit>> = vec![Vec::new(); steps.board.len()];
        let mut ending = arriving.clone();
        for (number, step) in steps.all.iter().enumerate() {
            limit.check()?;
            let taken = self.taken[number];
            let player =
                *self.player_after[step.player_after].get_or_insert_with(|| self.solver.new_lit());
            let needs = [self.before[step.from], self.before[step.clear].map(|lit| !lit)];
            let effects =
                [self.after[step.to], Some(player), self.costs_at_least(step.reduced_cost)];
            needs
                .into_iter()
                .chain(effects)
                .flatten()
                .for_each(|lit| self.solver.add(&[!taken, lit]));
            arriving[step.to].push(taken);
            ending[step.player_after].push(taken);
            self.starting[step.stand].push(number);
        }
        // A cell keeps its box unless a step leaves it, and stays empty unless one arrives.
        for (cell, arriving) in arriving.into_iter().enumerate() {
            if let (Some(before), Some(after)) = (self.before[cell], self.after[cell]) {
                let leaving = steps.leaving[cell].iter().map(|&number| self.taken[number]);
                self.solver.add(&leaving.chain([!before, after]).collect::<Vec<Lit>>());
                self.solver.add(&[arriving, vec![before, !after]].concat());
            }
        }
        for (mut reasons, player) in ending.into_iter().zip(&self.player_after) {
            if let Some(player) = *player {
                reasons.push(!player);
                self.solver.add(&reasons);
            }
        }
        limit.check()?;
        at_most_one(&mut self.solver, &self.taken);
        let player_after: Vec<Lit> = self.player_after.iter().flatten().copied().collect();
        at_least_one(&mut self.solver, &player_after);
        Ok(())
    }

    /// From now on, no step may land where `lemma` says that what is left of the budget is too little.
    pub fn add(&mut self, lemma: &Lemma) {
        let boxes = &lemma.position.boxes;
        let mut clause: Vec<Lit> =
            boxes.iter().filter_map(|&c| self.after[c]).map(|l| !l).collect();
        if lemma.layer != DEAD {
            clause.push(!self.within(lemma.layer - 1));
        }
        // "The player is outside the region", in whichever way is shorter.
        let inside: Vec<Lit> =
            lemma.region.ones().filter_map(|c| self.player_after[c]).take(2).collect();
        match inside[..] {
            [] => return,
            [only] => clause.push(!only),
            _ => {
                let outside = lemma.region.zeroes().filter(|&c| !lemma.position.has_box(c));
                clause.extend(outside.filter_map(|cell| self.player_after[cell]));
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
        let steps = self.steps;
        let mut limits = Vec::new();
        for stand in position.boxes.iter().flat_map(|&cell| steps.board.around(cell)) {
            limits.extend((!walks.reaches(stand)).then(|| self.cut_off(stand)));
        }
        limits.extend((budget != DEAD).then(|| self.budget(budget)));
        // The solver tries each variable's last value first, so the old limits are switched off.
        let old = self.last_limits.iter().filter(|old| !limits.contains(old));
        let mut assumed: Vec<Lit> = old.map(|&old| !old).collect();
        let boxes = steps.live.iter().filter_map(|&c| Some(self.before[c]? ^ !position.has_box(c)));
        assumed.extend(boxes.chain(limits.iter().copied()));
        self.last_limits = limits;
        self.solver.is_satisfiable(&assumed)
    }

    /// The number of the step that the last query found.
    pub fn step_found(&self) -> usize {
        let model = self.solver.model();
        self.taken.iter().position(|&lit| model.holds(lit)).expect("exactly one step is taken")
    }

    fn cut_off(&mut self, stand: Cell) -> Lit {
        *self.cut_off[stand].get_or_insert_with(|| {
            let lit = self.solver.new_lit();
            self.starting[stand]
                .iter()
                .for_each(|&number| self.solver.add(&[!lit, !self.taken[number]]));
            lit
        })
    }

    fn costs_at_least(&mut self, cost: u32) -> Option<Lit> {
        while self.costs.len() < cost as usize {
            let lit = self.solver.new_lit();
            self.costs.last().into_iter().for_each(|&less| self.solver.add(&[!lit, less]));
            self.costs.push(lit);
            (0..self.budgets.len()).for_each(|budget| self.subtract(budget, self.costs.len()));
        }
        cost.checked_sub(1).map(|index| self.costs[index as usize])
    }

    fn budget(&mut self, budget: Layer) -> Lit {
        while self.budgets.len() <= budget as usize {
            self.budgets.push(self.solver.new_lit());
            (0..=self.costs.len()).for_each(|cost| self.subtract(self.budgets.len() - 1, cost));
        }
        self.budgets[budget as usize]
    }

    /// A step that costs at least `cost` leaves at most `budget - cost`.
    fn subtract(&mut self, budget: usize, cost: usize) {
        let mut clause = vec![!self.budgets[budget]];
        clause.extend(cost.checked_sub(1).map(|index| !self.costs[index]));
        clause.extend(budget.checked_sub(cost).map(|left| self.within(left as Layer)));
        self.solver.add(&clause);
    }

    fn within(&mut self, layer: Layer) -> Lit {
        while self.within.len() <= layer as usize {
            let lit = self.solver.new_lit();
            self.within.last().into_iter().for_each(|&less| self.solver.add(&[!less, lit]));
            self.within.push(lit);
        }
        self.within[layer as usize]
    }
}
