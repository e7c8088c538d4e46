//! Times one process, and marks its answers afterwards.

use std::fs::File;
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

/// `program`, whose path may have spaces, and then the words of `arguments`.
pub fn command_line<'a>(program: &'a str, arguments: &'a str) -> Vec<&'a str> {
    let mut words = vec![program];
    words.extend(arguments.split_whitespace());
    words
}

/// From the start of the process to its end.
pub fn measure(words: &[&str], input: Option<&Path>, output: &Path) -> Result<Cost> {
    let mut command = Command::new(words[0]);
    let input = match input {
        Some(path) => Stdio::from(File::open(path)?),
        None => Stdio::null(),
    };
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
    /// The moves of all the right Sokoban plans.
    pub moves: u64,
}

impl Marks {
    pub fn add(&mut self, other: Self) {
        self.total += other.total;
        self.right += other.right;
        self.wrong += other.wrong;
        self.moves += other.moves;
    }

    pub fn count(&mut self, verdict: Verdict) {
        self.total += 1;
        match verdict {
            Verdict::Right => self.right += 1,
            Verdict::Wrong => self.wrong += 1,
            Verdict::Unanswered => {}
        }
    }

    /// Runs a command of satpuzzle, and has `judge` read each JSON object that it prints.
    fn of(command: &mut Command, judge: fn(&Value) -> Verdict) -> Result<Self> {
        let output = command.args(["--format", "json"]).output()?;
        let mut marks = Self::default();
        for object in serde_json::Deserializer::from_slice(&output.stdout).into_iter() {
            let object = object?;
            marks.count(judge(&object));
            if object["status"] == "right" {
                marks.moves += object["moves"].as_u64().unwrap_or(0);
            }
        }
        Ok(marks)
    }
}

#[derive(Clone, Copy)]
pub enum Verdict {
    Right,
    Wrong,
    Unanswered,
}

/// Marks answers with `satpuzzle verify`.
pub fn mark(kind: Kind, puzzles: &Path, answers: &Path) -> Result<Marks> {
    let mut command = Command::new(SATPUZZLE);
    command.args(["verify", kind.command()]).args([puzzles, answers]);
    Marks::of(&mut command, |object| {
        let is_missing = object["error"].as_str().is_some_and(|error| error.contains("no answer"));
        if object["status"] == "right" {
            Verdict::Right
        } else if object["status"] == "wrong" && !is_missing {
            Verdict::Wrong
        } else {
            Verdict::Unanswered
        }
    })
}

/// The first number on each line, which is its count of solutions if it has one.
pub fn counts(answers: &Path) -> Result<Vec<Option<u64>>> {
    let count = |line: &str| line.split([' ', '+']).find_map(|word| word.parse().ok());
    Ok(std::fs::read_to_string(answers)?.lines().map(count).collect())
}

/// A generated grid is right if it has exactly one solution, and a level if it has a plan.
pub fn mark_generated(kind: &str, puzzles: &Path) -> Result<Marks> {
    let mut command = Command::new(SATPUZZLE);
    command.arg(kind);
    if kind != "sokoban" {
        command.arg("--unique");
    }
    command.arg(puzzles);
    Marks::of(&mut command, |object| {
        if object["status"] == "solved" { Verdict::Right } else { Verdict::Wrong }
    })
}
