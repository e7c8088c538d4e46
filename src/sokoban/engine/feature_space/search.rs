//! One search in feature space, after Shoham and Schaeffer's FESS.
//!
//! No single estimate says how far a large level is from solved. So each position is filed under its
//! first few features, and the files take turns. Within a file, the next macro step is one that has
//! strayed least from advice: the best step for packing, the best for opening up the floor, and so on.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::features::{Feature, Features};
use super::packing::PackingPlan;
use super::routes::routes;
use super::strategy::Strategy;
use super::tree::{MacroStep, Tree, fingerprint};
use crate::sokoban::board::{Cell, Position};
use crate::sokoban::engine::pi_corral::boxes_to_push_first;
use crate::sokoban::engine::positions::Id;
use crate::sokoban::steps::{Push, Way};
use crate::sokoban::walks::Walks;

const MOST_CANDIDATES_PER_POSITION: usize = 40;
/// Past this many in all, each file forgets its worse half.
const MOST_CANDIDATES: usize = 1_000_000;

/// The features that the strategy uses, the weightiest first.
type Rank = Features;
/// The first few of them.
type File = [u16; 3];

/// A macro step that has not been tried yet. The least comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The steps from the start to here that no advisor recommended.
    weight: u16,
    rank: Rank,
    regions: u16,
    step: MacroStep,
}

pub struct Search {
    strategy: Strategy,
    /// The bit that marks the positions it has been in.
    visitor: u8,
    plan: PackingPlan,
    files: BTreeMap<File, BinaryHeap<Reverse<Candidate>>>,
    turn: File,
    candidates: usize,
    /// The passes over the floor that it has made.
    pub passes: u64,
}

/// A position that is about to be expanded.
struct Visit<'v> {
    id: Id,
    position: &'v Position,
    walks: &'v Walks,
    regions: u16,
    weight: u16,
}

impl Search {
    pub fn new(strategy: Strategy, visitor: u8, plan: PackingPlan, tree: &mut Tree) -> Self {
        let (files, turn) = (BTreeMap::new(), File::default());
        let mut search = Self { strategy, visitor, plan, files, turn, candidates: 0, passes: 0 };
        for mut root in tree.table.roots() {
            let walks = Walks::new(tree.table.board, &root.boxes, root.player);
            root.player = walks.corner();
            let regions = Walks::of_each_region(tree.table.board, &root.boxes).len() as u16;
            if let Some(id) = tree.visit(&root, &walks, None, visitor) {
                let visit = Visit { id, position: &root, walks: &walks, regions, weight: 0 };
                search.expand(&visit, [u16::MAX; 3], tree, None);
            }
        }
        search
    }

    pub fn way(&self) -> Way {
        self.strategy.way
    }

    pub fn bytes(&self) -> usize {
        2 * size_of::<Candidate>() * self.candidates
    }

    pub fn is_exhausted(&self) -> bool {
        self.files.is_empty()
    }

    /// Tries one macro step. Gives the plan if that finishes the level, or meets the `other` way.
    pub fn advance(&mut self, tree: &mut Tree, other: Option<&Tree>) -> Option<Vec<Push>> {
        let mut later =
            self.files.range(self.turn..).map(|file| file.0).filter(|&&file| file != self.turn);
        self.turn = *later.next().or(self.files.keys().next())?;
        while let Some(Reverse(Candidate { step, weight, regions, .. })) =
            self.files.get_mut(&self.turn)?.pop()
        {
            self.candidates -= 1;
            let mut position = tree.positions.get(step.parent.0).moved(
                step.from.into(),
                step.to.into(),
                step.player.into(),
            );
            let walks = Walks::new(tree.table.board, &position.boxes, position.player);
            position.player = walks.corner();
            let visited = tree.visit(&position, &walks, Some(step), self.visitor);
            self.passes += 1 + std::mem::take(&mut tree.corrals.work);
            let Some(id) = visited else { continue };
            if tree.table.is_finished(&position.boxes, &walks) {
                return Some(tree.pushes_to(id));
            }
            if let Some((other, same)) =
                other.and_then(|other| Some((other, other.positions.find(&position)?)))
            {
                let mut halves = [tree.pushes_to(id), other.pushes_to(same)];
                halves.rotate_left(usize::from(self.way() == Way::Backward));
                return Some(halves.concat());
            }
            self.expand(
                &Visit { id, position: &position, walks: &walks, regions, weight },
                self.turn,
                tree,
                other,
            );
            return None;
        }
        self.files.remove(&self.turn);
        None
    }

    fn expand(&mut self, visit: &Visit, parent_file: File, tree: &Tree, other: Option<&Tree>) {
        let (now, mut candidates) = self.macro_steps(visit, tree, other);
        // Each feature has an *advisor*, which recommends the best step that betters it.
        for feature in 0..self.strategy.features.len() {
            let guard = feature.min(self.strategy.protected);
            let betters = |rank: &Rank| {
                rank[feature] < now[feature]
                    && (0..guard).all(|earlier| rank[earlier] <= now[earlier])
            };
            let advised = candidates.iter_mut().filter(|candidate| betters(&candidate.rank));
            if let Some(best) = advised.min_by_key(|candidate| candidate.rank) {
                best.weight = best.weight.min(visit.weight);
            }
        }
        if self.strategy.is_greedy {
            candidates.iter_mut().for_each(|candidate| candidate.weight = 0);
        }
        if candidates.len() > MOST_CANDIDATES_PER_POSITION {
            candidates.select_nth_unstable(MOST_CANDIDATES_PER_POSITION);
            candidates.truncate(MOST_CANDIDATES_PER_POSITION);
        }
        self.candidates += candidates.len();
        // A step back stays in its parent's file, or every way of getting worse would earn turns.
        let own_file = std::array::from_fn(|n| if n < self.strategy.filed_by { now[n] } else { 0 });
        self.files
            .entry(parent_file.min(own_file))
            .or_default()
            .extend(candidates.into_iter().map(Reverse));
        if self.candidates > MOST_CANDIDATES {
            self.forget_worse_half();
        }
    }

    /// The position's own rank, and the macro steps from it, none of them advised yet.
    fn macro_steps(
        &mut self,
        visit: &Visit,
        tree: &Tree,
        other: Option<&Tree>,
    ) -> (Rank, Vec<Candidate>) {
        let &Visit { position, walks, regions, .. } = visit;
        let (table, terrain, boxes) = (tree.table, &tree.terrain, &position.boxes);
        let standing = self.plan.standing(boxes);
        let doors = boxes.iter().filter(|&&cell| terrain.is_door[cell]).count() as u16;
        let potential = table.potential_left(boxes);
        let hotspots =
            boxes.iter().map(|&cell| u32::from(terrain.hotspots(cell, boxes))).sum::<u32>() / 2;
        let rank = |from: Cell, to: Cell, regions: u16, reach: usize| {
            let ((unpacked, out_of_plan), mut all) =
                (standing.after(from, to), Features::default());

            let spots = |cell: Cell| {
                u32::from(terrain.hotspots(cell, boxes) - terrain.hotspots(cell, &[from]))
            };
            all[Feature::Unpacked as usize] = unpacked;
            all[Feature::OutOfPlan as usize] = out_of_plan;
            all[Feature::Regions as usize] = regions;
            all[Feature::Shut as usize] = (table.board.len() - reach) as u16;
            all[Feature::Doors as usize] =
                doors + u16::from(terrain.is_door[to]) - u16::from(terrain.is_door[from]);
            all[Feature::Hotspots as usize] = (hotspots + spots(to) - spots(from)) as u16;

            all[Feature::Potential as usize] =
                (potential + table.potential[to]).saturating_sub(table.potential[from]) as u16;
            std::array::from_fn(|n| {
                self.strategy.features.get(n).map_or(0, |&feature| all[feature as usize])
            })
        };
        let first = self
            .strategy
            .prunes_by_corrals
            .then(|| boxes_to_push_first(table, position, walks))
            .flatten();
        let can_move = |&&cell: &&Cell| {
            let is_open = |&n: &usize| {
                walks.reaches(table.all[n].stand)
                    && tree.safe.allows(n, |cell| position.has_box(cell))
            };
            table.leaving[cell].iter().any(is_open)
        };
        let (mut candidates, mut passes, print) = (Vec::new(), 2, fingerprint(boxes));
        for &from in first.as_ref().unwrap_or(boxes).iter().filter(can_move) {
            for arrival in &routes(table, tree.safe, position, from)[1..] {
                let (to, regions) =
                    (arrival.cell, regions.saturating_add_signed(arrival.more_regions as i16));
                let meets = other.is_some_and(|other| {
                    other.fingerprints.contains(&(print ^ fingerprint(&[from, to])))
                });
                candidates.push(Candidate {
                    weight: if meets { 0 } else { visit.weight.saturating_add(1) },
                    rank: rank(from, to, regions, arrival.reach as usize),
                    regions,
                    step: MacroStep {
                        parent: Reverse(visit.id),
                        from: from as u16,
                        to: to as u16,
                        player: arrival.player as u16,
                    },
                });
            }
            passes += 2;
        }
        // A step that is forced is no straying.
        if let Some(best) =
            candidates.iter_mut().min_by_key(|candidate| candidate.rank).filter(|_| first.is_some())
        {
            best.weight = best.weight.min(visit.weight);
        }
        let now = rank(boxes[0], boxes[0], regions, walks.region.len());
        self.passes += passes + candidates.len() as u64 / 8;
        (now, candidates)
    }

    fn forget_worse_half(&mut self) {
        for file in self.files.values_mut() {
            let (better_half, mut candidates) =
                (file.len().div_ceil(2), std::mem::take(file).into_vec());
            if better_half < candidates.len() {
                candidates.select_nth_unstable_by_key(better_half, |candidate| candidate.0);
            }
            *file = candidates[..better_half].iter().copied().collect();
        }
        self.candidates = self.files.values().map(BinaryHeap::len).sum();
    }
}
