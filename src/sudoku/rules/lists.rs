//! A short list of numbers for each cell, all in one allocation.

#[derive(Debug)]
pub struct Lists {
    items: Vec<u32>,
    /// Where each cell's list starts in `items`, and where the last one ends.
    starts: Vec<u32>,
}

impl Lists {
    /// Each pair is a cell and an item of its list. Lists come out sorted, with no repeats.
    pub fn of_pairs(cells: usize, mut pairs: Vec<(u32, u32)>) -> Self {
        pairs.sort_unstable();
        pairs.dedup();
        // Count the items of each list, and then add up the counts.
        let mut starts = vec![0; cells + 1];
        for &(cell, _) in &pairs {
            starts[cell as usize + 1] += 1;
        }
        for cell in 0..cells {
            starts[cell + 1] += starts[cell];
        }
        Self { items: pairs.into_iter().map(|(_, item)| item).collect(), starts }
    }

    #[inline]
    pub fn get(&self, cell: usize) -> impl Iterator<Item = usize> + Clone {
        let range = self.starts[cell] as usize..self.starts[cell + 1] as usize;
        self.items[range].iter().map(|&item| item as usize)
    }
}
