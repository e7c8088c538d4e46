//! One search in feature space, after Shoham and Schaeffer's FESS.
//!
//! No single estimate says how far a large level is from solved. So each position is filed under its
//! first few features, and the [files](super::files) take turns. Each feature has an *advisor*, which
//! recommends a macro step: the best for packing, the best for opening up the floor, and so on.

use std::cmp::Reverse;
use std::sync::Arc;

use super::features::{Rank, Survey};
use super::files::{CandidateStep, FileHeading, Files};
use super::guide::Guide;
use super::routes::{Arrival, movable, routes};
use super::strategy::Strategy;
use super::tree::{MacroStep, Tree, fingerprint};
use crate::sokoban::board::{Cell, Position};
use crate::sokoban::engine::pi_corral::boxes_to_push_first;
use crate::sokoban::engine::positions::Id;
use crate::sokoban::steps::{Push, Way};
use crate::sokoban::walks::Walks;

const MOST_CANDIDATES_PER_POSITION: usize = 40;
/// About 100 MB, with the room that the files keep for growing.
const MOST_CANDIDATES: usize = 1_000_000;

pub struct FeatureSearch {
    pub way: Way,
    strategy: Strategy,
    guide: Arc<dyn Guide>,
    files: Files,
    best_heading: FileHeading,
    /// The positions since that got better.
    without_progress: u64,
    /// The position with the fewest boxes off their targets, and then the fewest regions.
    furthest: Option<(usize, u16, Id)>,
    /// The passes over the floor that it has made.
    pub passes: u64,
}

/// A position that is about to be expanded.
struct Expansion<'v> {
    id: Id,
    position: &'v Position,
    walks: &'v Walks,
    /// The box that has just moved.
    moved: Option<Cell>,
    regions: u16,
}

impl FeatureSearch {
    pub fn new(strategy: Strategy, guide: Arc<dyn Guide>, tree: &mut Tree) -> Self {
        let mut search = Self {
            way: tree.table.way,
            files: Files::new(strategy.repeat_penalty),
            strategy,
            guide,
            best_heading: [u16::MAX; 3],
            without_progress: 0,
            furthest: None,
            passes: 0,
        };
        tree.begin_search();
        for mut root in tree.table.roots() {
            let walks = Walks::new(tree.table.board, &root.boxes, root.player);
            root.player = walks.corner();
            let regions = Walks::of_each_region(tree.table.board, &root.boxes).len() as u16;
            if let Some(id) = tree.visit(&root, &walks, None) {
                let visit = Expansion { id, position: &root, walks: &walks, moved: None, regions };
                search.expand(&visit, [u16::MAX; 3], tree, None);
            }
        }
        search
    }

    /// Whether it has steps to try, and has got further within the last `patience` positions.
    pub fn is_promising(&self, patience: u64) -> bool {
        self.without_progress < patience && (1..MOST_CANDIDATES).contains(&self.files.len)
    }

    pub fn furthest(&self) -> Option<Id> {
        self.furthest.map(|(_, _, id)| id)
    }

    /// Tries one macro step. Gives the plan if that finishes the level, or meets the `other` way.
    pub fn advance(&mut self, tree: &mut Tree, other: Option<&Tree>) -> Option<Vec<Push>> {
        let heading = self.files.next_turn()?;
        loop {
            let CandidateStep { step, regions, .. } = self.files.take_best(heading)?;
            let parent = tree.positions.get(step.parent.0);
            let mut position = parent.moved(step.from.into(), step.to.into(), step.player.into());
            let walks = Walks::new(tree.table.board, &position.boxes, position.player);
            position.player = walks.corner();
            self.passes += 2;
            let Some(id) = tree.visit(&position, &walks, Some(step)) else { continue };
            if let Some(plan) = tree.plan_through(id, &position, &walks, other) {
                return Some(plan);
            }
            self.files.count_try(heading, step);
            let visit = Expansion {
                id,
                position: &position,
                walks: &walks,
                moved: Some(step.to.into()),
                regions,
            };
            self.expand(&visit, heading, tree, other);
            return None;
        }
    }

    fn expand(
        &mut self,
        visit: &Expansion,
        parent_heading: FileHeading,
        tree: &Tree,
        other: Option<&Tree>,
    ) {
        let (now, mut candidates) = self.macro_steps(visit, tree, other);
        // An advisor recommends the best step that betters its feature and spoils no weightier one.
        for feature in 0..self.strategy.features.len() {
            let betters = |rank: Rank| {
                rank.value(feature) < now.value(feature)
                    && (0..feature).all(|earlier| rank.value(earlier) <= now.value(earlier))
            };
            advise_best(candidates.iter_mut().filter(|candidate| betters(candidate.rank)));
        }
        keep_best_of_each_box(&mut candidates);
        let filed_by = self.strategy.filed_by;
        let heading = std::array::from_fn(|n| if n < filed_by { now.value(n) } else { 0 });
        // A step back stays in its parent's file, or every way of getting worse would earn turns.
        self.files.add(parent_heading.min(heading), candidates);

        self.without_progress =
            if heading < self.best_heading { 0 } else { self.without_progress + 1 };
        self.best_heading = self.best_heading.min(heading);
        let astray = visit.position.boxes.iter().filter(|&&cell| !tree.table.is_target[cell]);
        self.furthest =
            self.furthest.into_iter().chain([(astray.count(), visit.regions, visit.id)]).min();
    }

    /// The position's own rank, and the macro steps from it, box by box.
    fn macro_steps(
        &mut self,
        visit: &Expansion,
        tree: &Tree,
        other: Option<&Tree>,
    ) -> (Rank, Vec<CandidateStep>) {
        let &Expansion { position, walks, regions, id, moved } = visit;
        let (table, boxes, features) = (tree.table, &position.boxes, &self.strategy.features);
        let survey = Survey::new(table, &tree.terrain, &*self.guide, boxes, regions);
        let first = boxes_to_push_first(table, position, walks);
        let (mut candidates, print) = (Vec::new(), fingerprint(boxes));
        // Wherever the box that moved last can go, the parent could have taken it in one step.
        for from in movable(table, tree.safe, position, walks, first.as_deref())
            .into_iter()
            .filter(|&from| Some(from) != moved)
        {
            for arrival in &routes(table, tree.safe, position, from)[1..] {
                let print = print ^ fingerprint(&[from, arrival.cell]);
                candidates.push(CandidateStep {
                    penalty: 0,
                    rank: survey.rank(features, from, arrival),
                    regions: survey.regions_after(arrival),
                    step: MacroStep {
                        parent: Reverse(id),
                        from: from as u16,
                        to: arrival.cell as u16,
                        player: arrival.player as u16,
                    },
                    is_advised: other.is_some_and(|other| other.fingerprints.contains(&print)),
                });
            }
            self.passes += 2;
        }
        // A step that is forced needs no advisor.
        advise_best(candidates.iter_mut().filter(|_| first.is_some()));
        self.passes += 3 + candidates.len() as u64 / 8;
        let standing_still = Arrival::at(boxes[0], position.player, walks.region.len() as u32);
        (survey.rank(features, boxes[0], &standing_still), candidates)
    }
}

fn advise_best<'c>(candidates: impl Iterator<Item = &'c mut CandidateStep>) {
    if let Some(best) = candidates.min_by_key(|candidate| candidate.rank) {
        best.is_advised = true;
    }
}

/// Each box's best steps go before its others, or one box in the open would crowd out all the rest.
fn keep_best_of_each_box(candidates: &mut Vec<CandidateStep>) {
    if candidates.len() <= MOST_CANDIDATES_PER_POSITION {
        return;
    }
    for of_one_box in candidates.chunk_by_mut(|a, b| a.step.from == b.step.from) {
        of_one_box.sort_unstable_by_key(|candidate| {
            (!candidate.is_advised, candidate.rank, candidate.step)
        });
        for (place, candidate) in
            (1u32..).zip(of_one_box).filter(|(_, candidate)| !candidate.is_advised)
        {
            candidate.penalty = 1 + place.ilog2() as u8;
        }
    }
    candidates.select_nth_unstable(MOST_CANDIDATES_PER_POSITION);
    candidates.truncate(MOST_CANDIDATES_PER_POSITION);
}
