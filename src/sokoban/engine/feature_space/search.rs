//! A search in *feature space*, after Shoham and Schaeffer's FESS. It finds plans and proves nothing.
//!
//! No single estimate says how far a large level is from solved. So each position is filed under two
//! features, the boxes packed and the regions of the floor, and the files take turns. Within a file,
//! the next macro step is one that has strayed least from advice: the best step for packing, the
//! best for opening up the floor, and so on.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::corrals::Corrals;
use super::packing::PackingOrder;
use super::routes::{routes, steps_to};
use crate::sat::{Limit, Stop};
use crate::sokoban::board::{Cell, Position};
use crate::sokoban::engine::positions::{Id, Positions};
use crate::sokoban::engine::safe_steps::SafeSteps;
use crate::sokoban::potential::distances;
use crate::sokoban::steps::{Push, StepTable, arrivals};
use crate::sokoban::walks::{NEVER, Walks};

const MOST_CANDIDATES_PER_POSITION: usize = 40;
/// Past this many in all, each file forgets its worse half.
const MOST_CANDIDATES: usize = 2_000_000;

/// Lower is better, and earlier fields count for more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Features {
    unpacked: u16,
    regions: u16,
    out_of_order: u16,
    /// The boxes that stand in other boxes' way.
    hotspots: u16,
    potential: u16,
}

/// A macro step that has not been tried yet. The least comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The steps from the start to here that no advisor recommended.
    weight: u16,
    features: Features,
    parent: Reverse<Id>,
    from: u16,
    to: u16,
    player: u16,
}

impl Features {
    const COUNT: usize = 5;

    /// Whether the feature numbered `which` is better than in `old`, and none before it is worse.
    fn betters(self, old: Self, which: usize) -> bool {
        let [new, old] =
            [self, old].map(|f| [f.unpacked, f.regions, f.out_of_order, f.hotspots, f.potential]);
        new[which] < old[which] && (0..which).all(|earlier| new[earlier] <= old[earlier])
    }
}

/// The boxes still to pack, and the regions.
type File = (u16, u16);

pub struct FeatureSearch<'a> {
    table: &'a StepTable<'a>,
    safe: &'a SafeSteps,
    limit: Limit,
    order: PackingOrder,
    corrals: Corrals<'a>,
    /// `blocks[a][b]`: a box on `a` makes the way home longer for a box on `b`.
    blocks: Vec<Vec<bool>>,
    positions: Positions,
    /// For each position, the step that led to it and where that is filed. A root has no step.
    nodes: Vec<(Option<Candidate>, File)>,
    files: BTreeMap<File, BinaryHeap<Reverse<Candidate>>>,
    turn: File,
    candidates: usize,
}

impl<'a> FeatureSearch<'a> {
    /// `opposite` is the table for the other way of playing, if the level has one.
    pub fn new(
        table: &'a StepTable<'a>,
        opposite: Option<&StepTable>,
        limit: Limit,
    ) -> Result<Self, Stop> {
        let mut search = Self {
            table,
            safe: SafeSteps::of(table, limit)?,
            limit,
            order: PackingOrder::new(table, opposite, limit)?,
            corrals: Corrals::new(table),
            blocks: blocking(table, limit)?,
            positions: Positions::new(table.origin.len()),
            nodes: Vec::new(),
            files: BTreeMap::new(),
            turn: (0, 0),
            candidates: 0,
        };
        for root in table.roots() {
            let walks = Walks::new(table.board, &root.boxes, root.player);
            let (id, _) =
                search.positions.add(&Position { player: walks.corner(), ..root.clone() });
            let regions = Walks::of_each_region(table.board, &root.boxes).len() as u16;
            let features = search.features_of(&root, regions);
            search.nodes.push((None, (features.unpacked, features.regions)));
            search.expand(id, &root, &walks, features, 0)?;
        }
        Ok(search)
    }

    /// In queries to the solver, or as long as those take. It is the same on every run.
    pub fn work(&self) -> u64 {
        self.corrals.work / 10
    }

    pub fn bytes(&self) -> usize {
        self.positions.bytes() + self.corrals.bytes() + 40 * (self.nodes.len() + self.candidates)
    }

    pub fn is_exhausted(&self) -> bool {
        self.files.is_empty()
    }

    /// Tries one macro step, and gives the plan if that finishes the level.
    pub fn advance(&mut self) -> Result<Option<Vec<Push>>, Stop> {
        let Some((id, position, walks, candidate)) = self.next_new_position() else {
            return Ok(None);
        };
        let (parent_file, own_file) = (
            self.nodes[candidate.parent.0 as usize].1,
            (candidate.features.unpacked, candidate.features.regions),
        );
        // A step back stays in its parent's file, or every way of getting worse would earn turns.
        let file = own_file.min(parent_file);
        self.nodes.push((Some(candidate), file));
        if self.table.is_finished(&position.boxes, &walks) {
            return self.pushes_to(id).map(Some);
        }
        if !self.corrals.is_lost(&position, &walks, candidate.to.into()) {
            self.expand(id, &position, &walks, candidate.features, candidate.weight)?;
        }
        Ok(None)
    }

    fn next_new_position(&mut self) -> Option<(Id, Position, Walks, Candidate)> {
        let mut later = self.files.keys().skip_while(|&&file| file <= self.turn);
        self.turn = *later.next().or(self.files.keys().next())?;
        while let Some(Reverse(candidate)) = self.files.get_mut(&self.turn)?.pop() {
            self.candidates -= 1;
            let parent = self.positions.get(candidate.parent.0);
            let mut position =
                parent.moved(candidate.from.into(), candidate.to.into(), candidate.player.into());
            let walks = Walks::new(self.table.board, &position.boxes, position.player);
            position.player = walks.corner();
            self.corrals.work += 1;
            if let (id, true) = self.positions.add(&position) {
                return Some((id, position, walks, candidate));
            }
        }
        self.files.remove(&self.turn);
        None
    }

    fn features_of(&self, position: &Position, regions: u16) -> Features {
        let (boxes, any) = (&position.boxes, position.boxes[0]);
        let packed = self.order.packed_after(&self.order.filled(boxes), any, any);
        Features {
            unpacked: (boxes.len() - packed.in_order) as u16,
            regions,
            out_of_order: packed.out_of_order as u16,
            hotspots: boxes
                .iter()
                .map(|&cell| boxes.iter().filter(|&&other| self.blocks[cell][other]).count() as u16)
                .sum(),
            potential: self.table.potential_left(boxes) as u16,
        }
    }

    fn expand(
        &mut self,
        id: Id,
        position: &Position,
        walks: &Walks,
        now: Features,
        weight: u16,
    ) -> Result<(), Stop> {
        let (table, boxes) = (self.table, &position.boxes);
        self.limit.check()?;
        let can_move = |&cell: &Cell| {
            table.leaving[cell].iter().any(|&n| {
                self.safe.allows(n, |cell| position.has_box(cell))
                    && walks.reaches(table.all[n].stand)
            })
        };
        let movable: Vec<Cell> = boxes.iter().copied().filter(can_move).collect();
        let (filled, mut candidates) = (self.order.filled(boxes), Vec::new());
        for from in movable {
            let others = || boxes.iter().filter(move |&&other| other != from);
            let hotspots_at = |blocks: &[Vec<bool>], cell: Cell| {
                others()
                    .map(|&other| u16::from(blocks[cell][other]) + u16::from(blocks[other][cell]))
                    .sum::<u16>()
            };
            let hotspots = now.hotspots - hotspots_at(&self.blocks, from);
            for arrival in &routes(table, self.safe, position, from)[1..] {
                let (to, packed) =
                    (arrival.cell, self.order.packed_after(&filled, from, arrival.cell));
                let features = Features {
                    unpacked: (boxes.len() - packed.in_order) as u16,
                    regions: now.regions.saturating_add_signed(arrival.more_regions as i16),
                    out_of_order: packed.out_of_order as u16,
                    hotspots: hotspots + hotspots_at(&self.blocks, to),
                    potential: (u32::from(now.potential) + table.potential[to])
                        .saturating_sub(table.potential[from])
                        as u16,
                };
                let (from, to, player) = (from as u16, to as u16, arrival.player as u16);
                candidates.push(Candidate {
                    weight: weight.saturating_add(1),
                    features,
                    parent: Reverse(id),
                    from,
                    to,
                    player,
                });
            }
        }
        // Each feature has an *advisor*, which recommends the best step that betters it.
        for feature in 0..Features::COUNT {
            let advised =
                candidates.iter_mut().filter(|candidate| candidate.features.betters(now, feature));
            advised
                .min_by_key(|candidate| candidate.features)
                .into_iter()
                .for_each(|best| best.weight = weight);
        }
        candidates.sort_unstable();
        candidates.truncate(MOST_CANDIDATES_PER_POSITION);
        self.candidates += candidates.len();
        self.files
            .entry(self.nodes[id as usize].1)
            .or_default()
            .extend(candidates.into_iter().map(Reverse));
        if self.candidates > MOST_CANDIDATES {
            self.forget_worse_half();
        }
        Ok(())
    }

    fn forget_worse_half(&mut self) {
        for file in self.files.values_mut() {
            let better_half = file.len().div_ceil(2);
            *file = std::iter::from_fn(|| file.pop()).take(better_half).collect();
        }
        self.candidates = self.files.values().map(BinaryHeap::len).sum();
    }

    /// Asks again for the route of each macro step that leads to `last`.
    fn pushes_to(&mut self, last: Id) -> Result<Vec<Push>, Stop> {
        let (mut id, mut routes_back) = (last, Vec::new());
        while let Some(Candidate { parent: Reverse(parent), from, to, player, .. }) =
            self.nodes[id as usize].0
        {
            let position = self.positions.get(parent);
            let walks = Walks::new(self.table.board, &self.positions.get(id).boxes, player.into());
            let arrivals = routes(self.table, self.safe, &position, from.into());
            let arrival = arrivals.iter().position(|arrival| {
                arrival.cell == Cell::from(to) && walks.reaches(arrival.player)
            });
            routes_back.push(steps_to(&arrivals, arrival.ok_or(Stop::Disagreement)?));
            id = parent;
        }
        routes_back.reverse();
        Ok(self.table.pushes(&routes_back.concat()))
    }
}

/// For each two cells, whether a wall on the first would put the second further from some target.
fn blocking(table: &StepTable, limit: Limit) -> Result<Vec<Vec<bool>>, Stop> {
    let cells = table.board.len();

    let distances_without = |wall: Option<Cell>| {
        let usable = table.all.iter().filter(|step| {
            ![step.to, step.stand, step.clear].iter().any(|&cell| Some(cell) == wall)
        });
        distances(&arrivals(table.board, usable), &table.targets)
    };
    let (usual, mut blocks) = (distances_without(None), vec![vec![false; cells]; cells]);
    for &wall in table.live.iter().filter(|&&cell| !table.is_target[cell]) {
        limit.check()?;
        let longer = distances_without(Some(wall));
        blocks[wall] = (0..cells)
            .map(|cell| cell != wall && usual[cell] != NEVER && longer[cell] > usual[cell])
            .collect();
    }
    Ok(blocks)
}
