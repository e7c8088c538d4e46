//! Keeps the last rules that were built, as the puzzles of a batch mostly share theirs.

use std::sync::Arc;

use super::{Rule, Rules, limits};
use crate::sudoku::Shape;

#[derive(Default)]
pub struct RulesCache {
    last: Option<Arc<Rules>>,
}

impl RulesCache {
    /// The rules that a file or the user has given. The error says which limit they pass.
    pub fn checked(&mut self, shape: Shape, written: Vec<Rule>) -> Result<Arc<Rules>, String> {
        let mut list: Vec<Rule> = Vec::with_capacity(written.len());
        for rule in written {
            // A rule that holds all over the grid says nothing new when it is repeated.
            let is_a_repeat = rule.clue_cells().is_none() && list.contains(&rule);
            if !is_a_repeat {
                list.push(rule);
            }
        }
        if let Some(last) = &self.last
            && last.shape() == shape
            && last.list() == list
        {
            return Ok(Arc::clone(last));
        }
        limits::check(shape, &list)?;
        let rules = Rules::new(shape, list);
        self.last = Some(Arc::clone(&rules));
        Ok(rules)
    }
}
