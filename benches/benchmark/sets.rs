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
        match self {
            Self::Sudoku => "sudoku",
            Self::Pair => "pair",
            Self::Sokoban => "sokoban",
        }
    }

    fn of_path(path: &str) -> Self {
        if has_any(path, &["sokoban", "level", ".xsb", ".sok", ".slc"]) {
            Self::Sokoban
        } else if has_any(path, &["pair"]) {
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

impl Set {
    /// A set with no files yet. The `path` of its first one says what it holds.
    fn new(name: &str, path: &str) -> Self {
        let kind = Kind::of_path(path);
        Self {
            name: name.into(),
            kind,
            files: Vec::new(),
            is_variant: is_variant(path),
            may_take_long: has_any(path, &["large", "rules"]),
            suits_peers: true,
        }
    }

    pub fn has_time_limit(&self) -> bool {
        self.kind == Kind::Sokoban || self.may_take_long
    }
}

pub fn find(folder: &Path) -> Result<Vec<Set>> {
    let mut sets: BTreeMap<String, Set> = BTreeMap::new();
    for file in files_under(folder)? {
        let path = file.strip_prefix(folder)?.to_string_lossy().into_owned();
        let (stem, extension) = path.rsplit_once('.').unwrap_or((&path, ""));
        let has_puzzles = match extension {
            "json" | "md" => false,
            "tsv" => has_puzzle_columns(&file),
            _ => true,
        };
        if !has_puzzles || stem.ends_with("-solved") {
            continue;
        }
        let name = without_final_number(stem);
        let set = sets.entry(name.into()).or_insert_with(|| Set::new(name, &path));
        if Kind::of_path(&path) == Kind::Sudoku && (is_variant(&path) || !is_lines_of_81(&file)) {
            set.suits_peers = false;
        }
        set.files.push(file);
    }
    Ok(sets.into_values().collect())
}

fn has_any(path: &str, words: &[&str]) -> bool {
    words.iter().any(|word| path.contains(word))
}

fn is_variant(path: &str) -> bool {
    Kind::of_path(path) == Kind::Sudoku && has_any(path, &["variant", "killer", "thermo", "rules"])
}

/// A table is a set if it has columns of puzzles and of their solutions.
fn has_puzzle_columns(table: &Path) -> bool {
    let text = fs::read_to_string(table).unwrap_or_default();
    let header = text.lines().next().unwrap_or_default();
    let columns: Vec<&str> = header.split('\t').collect();
    columns.contains(&"puzzle") && columns.contains(&"solution")
}

fn is_lines_of_81(file: &Path) -> bool {
    let text = fs::read_to_string(file).unwrap_or_default();
    !text.is_empty() && text.lines().all(|line| line.len() == 81)
}

/// Turns `hard-12` into `hard`.
fn without_final_number(stem: &str) -> &str {
    match stem.rsplit_once('-') {
        Some((name, end)) if end.parse::<u32>().is_ok() => name,
        _ => stem,
    }
}

fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries =
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut files = Vec::new();
    for entry in entries {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(files_under(&path)?);
        } else {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}
