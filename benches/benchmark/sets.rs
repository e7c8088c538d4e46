//! Finds the puzzle sets in a folder.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Sudoku,
    Pair,
    Sokoban,
}

impl Kind {
    pub const ALL: [Self; 3] = [Self::Sudoku, Self::Pair, Self::Sokoban];

    pub fn command(self) -> &'static str {
        ["sudoku", "pair", "sokoban"][self as usize]
    }

    fn of_path(path: &str) -> Self {
        let has = |words: &[&str]| words.iter().any(|word| path.contains(word));
        if has(&["sokoban", "level", ".xsb", ".sok", ".slc"]) {
            Self::Sokoban
        } else if has(&["pair"]) {
            Self::Pair
        } else {
            Self::Sudoku
        }
    }
}

/// The files whose names differ only in a final `-NUMBER`.
pub struct Set {
    pub name: String,
    pub kind: Kind,
    pub files: Vec<PathBuf>,
    /// Variants are also proved unique, as that is what their setters wait for.
    pub is_variant: bool,
    /// Some variants and large grids are out of reach, so they get a time limit and one run.
    pub may_take_long: bool,
    /// Sudoku peers read only lines of 81 cells.
    pub suits_peers: bool,
}

pub fn find(folder: &Path) -> Result<Vec<Set>> {
    let mut sets: BTreeMap<String, Set> = BTreeMap::new();
    for file in files_under(folder)? {
        let path = file.strip_prefix(folder)?.to_string_lossy().into_owned();
        let (stem, extension) = path.rsplit_once('.').unwrap_or((&path, ""));
        // A table is a set if it has columns of puzzles and of their solutions.
        let has_puzzles = || {
            fs::read_to_string(&file).is_ok_and(|text| {
                text.lines().next().is_some_and(|header| {
                    ["puzzle", "solution"]
                        .iter()
                        .all(|name| header.split('\t').any(|column| column == *name))
                })
            })
        };
        if ["json", "md"].contains(&extension)
            || (extension == "tsv" && !has_puzzles())
            || stem.ends_with("-solved")
        {
            continue;
        }
        let numbered = stem.rsplit_once('-').filter(|(_, end)| end.parse::<u32>().is_ok());
        let (name, kind) = (numbered.map_or(stem, |(name, _)| name), Kind::of_path(&path));
        let is_variant = kind == Kind::Sudoku
            && ["variant", "killer", "thermo", "rules"].iter().any(|word| path.contains(word));
        let may_take_long = ["large", "rules"].iter().any(|word| path.contains(word));
        let new = || Set {
            name: name.into(),
            kind,
            is_variant,
            may_take_long,
            files: Vec::new(),
            suits_peers: true,
        };
        let set = sets.entry(name.into()).or_insert_with(new);
        if kind == Kind::Sudoku {
            let text = fs::read_to_string(&file).unwrap_or_default();
            set.suits_peers &=
                !is_variant && !text.is_empty() && text.lines().all(|line| line.len() == 81);
        }
        set.files.push(file);
    }
    Ok(sets.into_values().collect())
}

fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?
    {
        let path = entry?.path();
        files.extend(if path.is_dir() { files_under(&path)? } else { vec![path] });
    }
    files.sort();
    Ok(files)
}
