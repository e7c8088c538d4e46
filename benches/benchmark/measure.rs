//! Times one process, and marks its answers afterwards.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use serde_json::Value;
use wait4::Wait4;

use crate::sets::Kind;

pub const SATPUZZLE: &str = env!("CARGO_BIN_EXE_satpuzzle");

#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub time: Duration,
    pub peak_bytes: u64,
}

impl Cost {
    pub fn add(&mut self, other: Self) {
        self.time += other.time;
        self.peak_bytes = self.peak_bytes.max(other.peak_bytes);
    }

    pub fn median(costs: &[Self]) -> Self {
        let mut sorted = costs.to_vec();
        sorted.sort_by_key(|cost| cost.time);
        sorted[sorted.len() / 2]
    }
}

/// From the start of the process to its end.
pub fn measure(words: &[&str], input: Option<&Path>, output: &Path) -> Result<Cost> {
    let mut command = Command::new(words[0]);
    let input = input.map(File::open).transpose()?.map_or_else(Stdio::null, Stdio::from);
    command.args(&words[1..]).stdin(input).stdout(File::create(output)?).stderr(Stdio::null());
    let started = Instant::now();
    let usage = command.spawn().with_context(|| format!("cannot run {}", words[0]))?.wait4()?;
    Ok(Cost { time: started.elapsed(), peak_bytes: usage.rusage.maxrss })
}

/// A puzzle that was given up or unreadable is neither right nor wrong.
#[derive(Clone, Copy, Default)]
pub struct Marks {
    pub total: usize,
    pub right: usize,
    pub wrong: usize,
}

impl Marks {
    pub fn add(&mut self, other: Self) {
        self.total += other.total;
        self.right += other.right;
        self.wrong += other.wrong;
    }

    fn of(command: &mut Command, judge: fn(&Value) -> (bool, bool)) -> Result<Self> {
        let output = command.args(["--format", "json"]).output()?;
        let mut marks = Self::default();
        for object in serde_json::Deserializer::from_slice(&output.stdout).into_iter() {
            let (right, wrong) = judge(&object?);
            marks.add(Self { total: 1, right: right.into(), wrong: wrong.into() });
        }
        Ok(marks)
    }
}

pub fn mark(kind: Kind, puzzles: &Path, answers: &Path) -> Result<Marks> {
    Marks::of(
        Command::new(SATPUZZLE).args(["verify", kind.command()]).args([puzzles, answers]),
        |object| {
            let is_missing =
                object["error"].as_str().is_some_and(|error| error.contains("no answer"));
            (object["status"] == "right", object["status"] == "wrong" && !is_missing)
        },
    )
}

/// The first number on each line, which is its count of solutions if it has one.
pub fn counts(answers: &Path) -> Result<Vec<Option<u64>>> {
    let count = |line: &str| line.split([' ', '+']).find_map(|word| word.parse().ok());
    Ok(std::fs::read_to_string(answers)?.lines().map(count).collect())
}

/// A row is right if it has a full grid in it.
pub fn mark_rows(answers: &Path) -> Result<Marks> {
    let mut marks = Marks::default();
    for row in BufReader::new(File::open(answers)?).lines() {
        let row = row?;
        let has_answer =
            row.split(|c: char| !matches!(c, '1'..='9')).any(|digits| digits.len() == 81);
        marks.add(Marks {
            total: usize::from(!row.starts_with("id,")),
            right: has_answer.into(),
            wrong: 0,
        });
    }
    Ok(marks)
}

/// A generated grid is right if it has exactly one solution, and a level if it has a plan.
pub fn mark_generated(kind: &str, puzzles: &Path) -> Result<Marks> {
    Marks::of(
        Command::new(SATPUZZLE)
            .arg(kind)
            .args((kind != "sokoban").then_some("--unique"))
            .arg(puzzles),
        |object| (object["status"] == "solved", object["status"] != "solved"),
    )
}
