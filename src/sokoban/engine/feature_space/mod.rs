//! Searches in *feature space*, forward and backward. They find plans and prove nothing.

mod corrals;
mod packing;
mod routes;
mod search;

use super::{Engine, Length, Method, Progress, Work};
use crate::sat::{Limit, Stop};
use crate::sokoban::steps::StepTable;
use search::FeatureSearch;

/// The tables grow with the square of the floor.
pub const MOST_CELLS: usize = 2000;
const MOST_BYTES: usize = 200 << 20;

pub struct FeatureSpace<'a> {
    tables: &'a [StepTable<'a>],
    searches: Vec<FeatureSearch<'a>>,
    limit: Limit,
}

impl<'a> FeatureSpace<'a> {
    pub fn new(tables: &'a [StepTable<'a>], limit: Limit) -> Self {
        Self { tables, searches: Vec::new(), limit }
    }
}

impl Engine for FeatureSpace<'_> {
    fn method(&self) -> Method {
        Method::FeatureSpace
    }

    fn advance(&mut self, _: Length) -> Result<Progress, Stop> {
        for (number, table) in self.tables.iter().enumerate().skip(self.searches.len()) {
            self.searches.push(FeatureSearch::new(table, self.tables.get(1 - number), self.limit)?);
        }
        let open = self
            .searches
            .iter_mut()
            .filter(|search| !search.is_exhausted() && search.bytes() <= MOST_BYTES);
        let Some(search) = open.min_by_key(|search| search.work()) else {
            return Ok(Progress::Exhausted);
        };
        Ok(search.advance()?.map_or(Progress::Working, Progress::Plan))
    }

    fn work(&self) -> Work {
        self.searches.iter().map(|search| 10 * search.work()).sum()
    }
}
