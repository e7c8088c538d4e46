//! One search in feature space, after Shoham and Schaeffer's FESS.
//!
//! No single estimate says how far a large level is from solved. So each position goes into a
//! bucket by its first few features, and the buckets take turns. Each feature has an *advisor*,
//! which recommends a *macro step* (one box taken any distance): the best for packing, the best for
//! opening up the floor, and so on.

use std::sync::Arc;

use super::buckets::{BucketKey, Buckets, CandidateStep};
use super::features::{Rank, Survey};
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
/// About 100 MB, with the room that the buckets keep for growing.
const MOST_CANDIDATES: usize = 1_000_000;

const WORST_KEY: BucketKey = [u16::MAX; 3];

pub struct FeatureSearch {
    pub way: Way,
    strategy: Strategy,
    guide: Arc<dyn Guide>,
    buckets: Buckets,
    best_key: BucketKey,
    /// The positions tried since the search last got further.
    without_progress: u64,
    /// The position that has got furthest.
    furthest: Option<Shortfall>,
    /// The search's work so far, in passes over the floor.
    pub passes: u64,
}

/// What a position still lacks. The least has got furthest, going by the fields in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Shortfall {
    boxes_off_target: usize,
    regions: u16,
    id: Id,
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
            buckets: Buckets::new(strategy.repeat_penalty),
            strategy,
            guide,
            best_key: WORST_KEY,
            without_progress: 0,
            furthest: None,
            passes: 0,
        };
        tree.begin_search();
        for mut root in tree.table.roots() {
            let walks = Walks::new(tree.table.board, &root.boxes, root.player);
            root.player = walks.lowest_cell();
            let regions = Walks::of_each_region(tree.table.board, &root.boxes).len() as u16;
            if let Some(id) = tree.visit(&root, &walks, None) {
                let visit = Expansion { id, position: &root, walks: &walks, moved: None, regions };
                search.expand(&visit, WORST_KEY, tree, None);
            }
        }
        search
    }

    /// Whether it has steps to try, and has got further within the last `patience` positions.
    pub fn is_promising(&self, patience: u64) -> bool {
        self.without_progress < patience && (1..MOST_CANDIDATES).contains(&self.buckets.len)
    }

    pub fn furthest(&self) -> Option<Id> {
        self.furthest.map(|furthest| furthest.id)
    }

    /// Tries one macro step. Gives the plan if that finishes the level, or meets the `other` way.
    pub fn advance(&mut self, tree: &mut Tree, other: Option<&Tree>) -> Option<Vec<Push>> {
        let key = self.buckets.next_turn()?;
        loop {
            let CandidateStep { step, regions, .. } = self.buckets.take_best(key)?;
            let parent = tree.positions.get(step.parent());
            let mut position = parent.moved(step.from.into(), step.to.into(), step.player.into());
            let walks = Walks::new(tree.table.board, &position.boxes, position.player);
            position.player = walks.lowest_cell();
            self.passes += 2;
            let Some(id) = tree.visit(&position, &walks, Some(step)) else { continue };
            if let Some(plan) = tree.plan_through(id, &position, &walks, other) {
                return Some(plan);
            }
            self.buckets.count_try(key, step);
            let visit = Expansion {
                id,
                position: &position,
                walks: &walks,
                moved: Some(step.to.into()),
                regions,
            };
            self.expand(&visit, key, tree, other);
            return None;
        }
    }

    /// Puts the macro steps from a position into its bucket.
    fn expand(
        &mut self,
        visit: &Expansion,
        parent_key: BucketKey,
        tree: &Tree,
        other: Option<&Tree>,
    ) {
        let (rank, mut candidates) = self.macro_steps(visit, tree, other);
        // An advisor recommends the best step that betters its feature and spoils no weightier one.
        for feature in 0..self.strategy.features.len() {
            advise_best(candidates.iter_mut().filter(|step| step.rank.betters(rank, feature)));
        }
        keep_best_of_each_box(&mut candidates);
        let key = self.key_of(rank);
        // A step back stays in its parent's bucket, or every way of getting worse would earn turns.
        self.buckets.add(parent_key.min(key), candidates);
        self.note_progress(visit, key, tree);
    }

    /// The bucket of a position that has this rank.
    fn key_of(&self, rank: Rank) -> BucketKey {
        let mut key = BucketKey::default();
        for (feature, value) in key.iter_mut().enumerate().take(self.strategy.key_features) {
            *value = rank.value(feature);
        }
        key
    }

    /// Keeps track of the best bucket so far, and of the position that has got furthest.
    fn note_progress(&mut self, visit: &Expansion, key: BucketKey, tree: &Tree) {
        if key < self.best_key {
            self.best_key = key;
            self.without_progress = 0;
        } else {
            self.without_progress += 1;
        }
        let boxes = &visit.position.boxes;
        let boxes_off_target = boxes.iter().filter(|&&cell| !tree.table.is_target[cell]).count();
        let shortfall = Shortfall { boxes_off_target, regions: visit.regions, id: visit.id };
        if self.furthest.is_none_or(|furthest| shortfall < furthest) {
            self.furthest = Some(shortfall);
        }
    }

    /// The position's own rank, and the macro steps from it, box by box.
    fn macro_steps(
        &mut self,
        visit: &Expansion,
        tree: &Tree,
        other: Option<&Tree>,
    ) -> (Rank, Vec<CandidateStep>) {
        let &Expansion { position, walks, regions, id, moved } = visit;
        let table = tree.table;
        let boxes = &position.boxes;
        let features = &self.strategy.features;
        let survey = Survey::new(table, &tree.terrain, &*self.guide, boxes, regions);
        let first = boxes_to_push_first(table, position, walks);
        let print = fingerprint(boxes);
        let mut candidates = Vec::new();
        for from in movable(table, tree.safe, position, walks, first.as_deref()) {
            // Wherever the box that moved last can go, the parent could have taken it in one step.
            if Some(from) == moved {
                continue;
            }
            for arrival in &routes(table, tree.safe, position, from)[1..] {
                let print_after = print ^ fingerprint(&[from, arrival.cell]);
                let may_meet = other.is_some_and(|other| other.fingerprints.contains(&print_after));
                candidates.push(CandidateStep {
                    penalty: 0,
                    rank: survey.rank(features, from, arrival),
                    regions: survey.regions_after(arrival),
                    step: MacroStep::new(id, from, arrival.cell, arrival.player),
                    is_advised: may_meet,
                });
            }
            self.passes += 2;
        }
        // A step that is forced needs no advisor.
        if first.is_some() {
            advise_best(candidates.iter_mut());
        }
        self.passes += 3 + candidates.len() as u64 / 8;
        let standing_still = Arrival::at(boxes[0], position.player, walks.region.len() as u32);
        (survey.rank(features, boxes[0], &standing_still), candidates)
    }
}

/// Recommends the candidate with the best rank, or the first of those that tie.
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
        // These penalties only decide what is kept. The bucket gives each its own.
        for (index, candidate) in of_one_box.iter_mut().enumerate() {
            if !candidate.is_advised {
                candidate.penalty = 1 + (index + 1).ilog2() as u8;
            }
        }
    }
    candidates.select_nth_unstable(MOST_CANDIDATES_PER_POSITION);
    candidates.truncate(MOST_CANDIDATES_PER_POSITION);
}
