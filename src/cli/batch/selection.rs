//! The levels that `--level` picks.

use std::ops::RangeInclusive;
use std::str::FromStr;

#[derive(Clone, Debug)]
pub struct Selection(Vec<RangeInclusive<usize>>);

impl Selection {
    pub fn contains(&self, number: usize) -> bool {
        self.0.iter().any(|range| range.contains(&number))
    }

    pub fn last(&self) -> usize {
        self.0.iter().map(|range| *range.end()).max().unwrap_or(0)
    }
}

impl FromStr for Selection {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut ranges = Vec::new();
        for part in text.split(',') {
            let range = parse_range(part)
                .ok_or("give level numbers from 1 and rising ranges, as in 3,7-9")?;
            ranges.push(range);
        }
        Ok(Self(ranges))
    }
}

/// Reads `7-9`, or `3` as `3-3`.
fn parse_range(text: &str) -> Option<RangeInclusive<usize>> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let first = first.trim().parse().ok()?;
    let last = last.trim().parse().ok()?;
    if first == 0 || first > last {
        return None;
    }
    Some(first..=last)
}
