//! The sets that are measured when no folder is given. They are the same on every run.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use rand::prelude::*;
use rand::rngs::ChaCha8Rng;

use crate::measure::{SATPUZZLE, measure};

const ROOM: usize = 10;

/// Writes them into a new folder under `scratch`, and gives that.
pub fn write_all(scratch: &Path) -> Result<PathBuf> {
    let folder = scratch.join("sets");
    fs::create_dir(&folder)?;
    let generated = [
        ("sudoku-9x9", "sudoku", "3", "3000"),
        ("sudoku-16x16", "sudoku", "4", "20"),
        ("pair-9x9", "pair", "3", "100"),
        ("pair-16x16", "pair", "4", "6"),
    ];
    for (name, kind, k, number) in generated {
        let command = [SATPUZZLE, "generate", kind, "--k", k, "--number", number, "--seed", "1"];
        measure(&command, None, &folder.join(name))?;
    }
    for kind in ["killer", "jigsaw"] {
        let flags =
            format!("generate sudoku --{kind} --difficulty expert -n 10 --seed 1 --format json");
        let command: Vec<&str> = [SATPUZZLE].into_iter().chain(flags.split(' ')).collect();
        measure(&command, None, &folder.join(format!("variant-{kind}")))?;
    }
    for side in [25, 36, 49] {
        let blank = (vec!["0"; side].join(",") + "\n").repeat(side);
        fs::write(folder.join(format!("sudoku-blank-{side}x{side}")), &blank)?;
        fs::write(folder.join(format!("pair-blank-{side}x{side}")), blank.repeat(2))?;
    }
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let levels: String = (0..100).map(|_| pulled_apart(&mut rng)).collect();
    fs::write(folder.join("sokoban-rooms"), levels)?;
    Ok(folder)
}

/// A level that can be solved, as it is made by pulling five boxes off their goals at random.
fn pulled_apart(rng: &mut impl Rng) -> String {
    let is_inner = |at: &usize| [at / ROOM, at % ROOM].iter().all(|n| (1..ROOM - 1).contains(n));
    let mut floor: Vec<usize> = (0..ROOM * ROOM).filter(is_inner).collect();
    floor.shuffle(rng);
    floor.truncate(52);
    let goals = &floor[..5];
    let (mut boxes, mut player) = (goals.to_vec(), floor[5]);
    for _ in 0..400 {
        let step = [1, -1, ROOM as isize, -(ROOM as isize)][rng.random_range(0..4)];
        let (ahead, behind) = (player.wrapping_add_signed(step), player.wrapping_add_signed(-step));
        if floor.contains(&ahead) && !boxes.contains(&ahead) {
            boxes.iter_mut().filter(|at| **at == behind).for_each(|at| *at = player);
            player = ahead;
        }
    }
    let symbol = |at: usize| {
        let choices = match at {
            _ if !floor.contains(&at) => ['#', '#'],
            _ if at == player => ['@', '+'],
            _ if boxes.contains(&at) => ['$', '*'],
            _ => [' ', '.'],
        };
        choices[usize::from(goals.contains(&at))]
    };
    let row = |row: usize| {
        (0..ROOM).map(|column| symbol(row * ROOM + column)).chain(['\n']).collect::<String>()
    };
    (0..ROOM).map(row).collect::<String>() + "\n"
}
