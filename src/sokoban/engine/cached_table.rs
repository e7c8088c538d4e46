//! A table of steps (every possible push or pull), with what the engines work out from it.
//!
//! Most engines need the deadlocks of two boxes. They take long to find on a large board,
//! and a small level is often solved before anyone asks. So they are found on demand, and kept.

use std::ops::Deref;
use std::sync::OnceLock;

use super::safe_steps::SafeSteps;
use crate::sat::{Limit, Stop};
use crate::sokoban::board::{Board, Position};
use crate::sokoban::deadlocks::dead_pairs;
use crate::sokoban::steps::{StepTable, Way};

pub struct CachedTable<'a> {
    table: StepTable<'a>,
    dead_pairs: OnceLock<Vec<Position>>,
    safe_steps: OnceLock<SafeSteps>,
}

impl<'a> CachedTable<'a> {
    /// `None` if the boxes cannot each get to a target.
    pub fn new(board: &'a Board, way: Way) -> Option<Self> {
        let table = StepTable::new(board, way)?;
        Some(Self { table, dead_pairs: OnceLock::new(), safe_steps: OnceLock::new() })
    }

    pub fn dead_pairs(&self, limit: Limit) -> Result<&[Position], Stop> {
        let pairs = cached(&self.dead_pairs, || dead_pairs(self, limit))?;
        Ok(pairs)
    }

    pub fn safe_steps(&self, limit: Limit) -> Result<&SafeSteps, Stop> {
        cached(&self.safe_steps, || {
            let dead_pairs = self.dead_pairs(limit)?;
            Ok(SafeSteps::new(self, dead_pairs))
        })
    }
}

/// What `cache` holds, which comes from `find` the first time. A failure is not kept.
fn cached<T>(cache: &OnceLock<T>, find: impl FnOnce() -> Result<T, Stop>) -> Result<&T, Stop> {
    if let Some(known) = cache.get() {
        return Ok(known);
    }
    let found = find()?;
    Ok(cache.get_or_init(|| found))
}

impl<'a> Deref for CachedTable<'a> {
    type Target = StepTable<'a>;

    fn deref(&self) -> &StepTable<'a> {
        &self.table
    }
}
