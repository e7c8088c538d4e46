//! Looks for a plan of at most a given number of pushes, or proves that there is none.
//!
//! The prover follows one line of play, and backs up when a lemma (a learned lower bound) shows
//! that the line cannot finish within its budget. When it has backed out of the starting position,
//! the lower bound for that position has risen.

use super::learner::{FloodFilled, Learner};
use crate::sat::Stop;
use crate::sokoban::board::Position;
use crate::sokoban::engine::lemmas::{DEAD, Layer};
use crate::sokoban::engine::{Engine, Length, Method, Progress, Work};
use crate::sokoban::steps::Push;

pub struct Prover<'a> {
    learner: Learner<'a>,
    /// The positions where play can begin.
    roots: Vec<Position>,
    /// The line of play: each position, and what may still be spent from it.
    line: Vec<(Position, Layer)>,
    /// The steps between those positions.
    path: Vec<usize>,
    /// The least reduced cost that finishing from any root is known to need.
    layer: Layer,
}

impl<'a> Prover<'a> {
    pub fn new(learner: Learner<'a>) -> Self {
        Self { roots: learner.steps.roots(), learner, line: Vec::new(), path: Vec::new(), layer: 0 }
    }

    /// No plan has fewer pushes than this.
    fn lower_bound(&self) -> usize {
        let steps = self.learner.steps;
        match self.layer {
            DEAD => usize::MAX,
            layer => (layer + steps.potential_left(&steps.origin)) as usize,
        }
    }

    /// Works on the end of the line once. Any plan that it gives is at most `ceiling` long.
    fn extend_line(&mut self, ceiling: usize) -> Result<Option<Vec<Push>>, Stop> {
        let steps = self.learner.steps;
        let Some((position, allowance)) = self.line.last().cloned() else {
            self.begin_line(ceiling);
            return Ok(None);
        };
        if self.learner.lemmas.bound(&position) > allowance {
            // The line cannot finish from here, so back up.
            self.line.pop();
            self.path.pop();
            return Ok(None);
        }
        let here = FloodFilled::new(steps, position);
        if steps.is_finished(&here.position.boxes, &here.walks) {
            self.line.clear();
            let path = std::mem::take(&mut self.path);
            return Ok(Some(steps.pushes(&path)));
        }
        if let Some(taken) = self.learner.step_or_learn(&here, allowance)? {
            let step = &steps.all[taken];
            let next = here.position.moved(step.from, step.to, step.player_after);
            self.line.push((next, allowance - step.reduced_cost));
            self.path.push(taken);
        }
        Ok(None)
    }

    /// Starts a line at the root with the lowest layer, unless even that is beyond `ceiling`.
    fn begin_line(&mut self, ceiling: usize) {
        let bounds = self.roots.iter().map(|root| (root, self.learner.lemmas.bound(root)));
        let Some((root, layer)) = bounds.min_by_key(|&(_, layer)| layer) else {
            self.layer = DEAD;
            return;
        };
        self.layer = layer;
        if self.lower_bound() <= ceiling {
            self.line.push((root.clone(), layer));
        }
    }
}

impl Engine for Prover<'_> {
    fn method(&self) -> Method {
        Method::Pdr
    }

    fn advance(&mut self, most: Length) -> Result<Progress, Stop> {
        if let Some(pushes) = self.extend_line(most.pushes)? {
            return Ok(Progress::Plan(pushes));
        }
        if self.lower_bound() > most.pushes {
            return Ok(Progress::NoPlan);
        }
        Ok(Progress::Working)
    }

    fn work(&self) -> Work {
        self.learner.work
    }

    fn lower_bound(&self) -> Length {
        Length { moves: self.lower_bound(), pushes: self.lower_bound() }
    }
}
