//! Times the release binary, and its peers, on sets of puzzles. `docs/performance.md` has the method.

mod classic;
mod measure;
mod samples;
mod sets;

use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use measure::{Cost, Marks, SATPUZZLE, command_line, measure};
use sets::{Kind, Set};

/// One run of `satpuzzle generate`.
struct Generating {
    flags: &'static str,
    number: usize,
    /// The flags for the nearest thing that qqwing makes.
    qqwing: Option<&'static str>,
}

const GENERATED: [Generating; 19] = [
    Generating { flags: "sudoku", number: 200, qqwing: Some("") },
    Generating {
        flags: "sudoku --symmetry rotate180",
        number: 200,
        qqwing: Some("--symmetry rotate180"),
    },
    Generating { flags: "sudoku --difficulty easy", number: 40, qqwing: Some("--difficulty easy") },
    Generating {
        flags: "sudoku --difficulty medium",
        number: 40,
        qqwing: Some("--difficulty intermediate"),
    },
    Generating { flags: "sudoku --difficulty hard", number: 40, qqwing: None },
    Generating {
        flags: "sudoku --difficulty expert",
        number: 40,
        qqwing: Some("--difficulty expert"),
    },
    Generating { flags: "sudoku --needs x-wing", number: 20, qqwing: None },
    Generating { flags: "sudoku --needs swordfish", number: 10, qqwing: None },
    Generating { flags: "sudoku --killer", number: 10, qqwing: None },
    Generating { flags: "sudoku --killer --difficulty hard", number: 10, qqwing: None },
    Generating { flags: "sudoku --jigsaw", number: 10, qqwing: None },
    Generating { flags: "sudoku --rules anti-knight", number: 10, qqwing: None },
    Generating { flags: "sudoku --rules non-consecutive", number: 4, qqwing: None },
    Generating { flags: "pair --k 3", number: 40, qqwing: None },
    Generating { flags: "pair --k 4", number: 6, qqwing: None },
    Generating { flags: "pair --k 5", number: 2, qqwing: None },
    Generating { flags: "pair --k 6", number: 1, qqwing: None },
    Generating { flags: "sokoban --difficulty hard", number: 100, qqwing: None },
    Generating { flags: "sokoban --size 14x14 --boxes 6", number: 5, qqwing: None },
];

const APPENDING: &str = "a million rows with --append";
const COUNTING: &str = "counting";
const LONG_SUMS: &str = "long sums";

#[derive(Parser)]
#[command(bin_name = "cargo bench --")]
struct Options {
    /// A folder of puzzle sets [default: sets made for this run]
    folder: Option<PathBuf>,
    /// Another solver, which reads puzzles on standard input and prints their answers
    #[arg(long, value_name = "[KIND:]NAME=COMMAND")]
    peer: Vec<Peer>,
    /// Take only the sets whose name has this in it
    #[arg(long, value_name = "TEXT", default_value = "")]
    only: String,
    /// Runs of each Sudoku and pair set. The median counts
    #[arg(long, default_value = "3", value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Seconds for each puzzle
    #[arg(long, default_value = "10")]
    timeout: String,
    /// Ask Sokoban for the fewest moves or pushes
    #[arg(long, value_name = "MEASURE")]
    optimal: Option<String>,
    /// Give each Sokoban plan this long to get shorter
    #[arg(long, value_name = "SECONDS")]
    effort: Option<String>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone)]
struct Peer {
    kind: Kind,
    name: String,
    command: Vec<String>,
}

impl FromStr for Peer {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let (label, command) = text.split_once('=').context("write NAME=COMMAND")?;
        let (kind, name) = label.split_once(':').unwrap_or(("sudoku", label));
        let kind = Kind::ALL.into_iter().find(|known| known.command() == kind);
        let command = shlex::split(command).filter(|words| !words.is_empty());
        Ok(Self {
            kind: kind.context("KIND is sudoku, pair or sokoban")?,
            name: name.into(),
            command: command.context("the command is empty or has an open quote")?,
        })
    }
}

fn main() -> Result<()> {
    let mut options = Options::parse();
    let scratch = tempfile::tempdir()?;
    let has_qqwing = std::process::Command::new("qqwing").arg("--version").output().is_ok();
    if has_qqwing {
        options.peer.insert(0, "qqwing=qqwing --solve --one-line".parse()?);
    }
    let folder = match &options.folder {
        Some(folder) => folder.clone(),
        None => samples::write_all(scratch.path())?,
    };
    print_row(
        ["set", "solver", "right", "time", "each", "peak", "ratio", "moves"].map(String::from),
    );
    let answers = scratch.path().join("answers");
    let mut wrong = 0;
    for set in sets::find(&folder)? {
        if set.name.contains(&options.only) {
            wrong += compare_solving(&set, &options, &answers)?;
        }
    }
    if APPENDING.contains(&options.only) {
        wrong += compare_appending(scratch.path(), options.runs, &answers)?;
    }
    if COUNTING.contains(&options.only) {
        let puzzles = samples::write_loose_puzzles(scratch.path())?;
        wrong += compare_counting(COUNTING, &puzzles, "100000000", has_qqwing, &answers)?;
    }
    if LONG_SUMS.contains(&options.only) {
        let puzzles = samples::write_long_sums(scratch.path())?;
        wrong += compare_counting(LONG_SUMS, &puzzles, "1", false, &answers)?;
    }
    for job in &GENERATED {
        let name = format!("generate {}", job.flags);
        if name.contains(&options.only) {
            wrong += compare_generating(&name, job, has_qqwing, &answers)?;
        }
    }
    ensure!(wrong == 0, "{wrong} of satpuzzle's answers were wrong");
    Ok(())
}

/// A solver, and how it has done on one set.
struct Solver<'a> {
    name: &'a str,
    command: Vec<&'a str>,
    /// One for each run.
    costs: Vec<Cost>,
    marks: Marks,
}

impl<'a> Solver<'a> {
    fn new(name: &'a str, command: Vec<&'a str>) -> Self {
        Self { name, command, costs: Vec::new(), marks: Marks::default() }
    }

    /// Times one run over the set. The first run is also marked.
    fn run(&mut self, set: &Set, answers: &Path) -> Result<()> {
        let mut total = Cost::default();
        for file in &set.files {
            total.add(measure(&self.command, Some(file), answers)?);
            if self.costs.is_empty() {
                self.marks.add(self.mark(set.kind, file, answers)?);
            }
        }
        self.costs.push(total);
        Ok(())
    }

    /// A peer's Sudoku are all classic, so satpuzzle need not be the judge of its rival.
    fn mark(&self, kind: Kind, puzzles: &Path, answers: &Path) -> Result<Marks> {
        let is_peer = self.command[0] != SATPUZZLE;
        if is_peer && kind == Kind::Sudoku {
            classic::mark_peer(puzzles, answers)
        } else {
            measure::mark(kind, puzzles, answers)
        }
    }
}

/// Gives the number of satpuzzle's answers that were wrong.
fn compare_solving(set: &Set, options: &Options, answers: &Path) -> Result<usize> {
    let mut solvers = vec![Solver::new("satpuzzle", our_command(set, options))];
    if set.kind != Kind::Sokoban {
        let mut command = our_command(set, options);
        command.extend(["--engine", "search"]);
        if !set.has_time_limit() {
            // Search takes very long over some puzzles that are easy for varisat.
            command.extend(["--timeout", &options.timeout]);
        }
        solvers.push(Solver::new("search", command));
    }
    for peer in &options.peer {
        if peer.kind == set.kind && set.suits_peers {
            let command = peer.command.iter().map(String::as_str).collect();
            solvers.push(Solver::new(&peer.name, command));
        }
    }
    let runs = if set.has_time_limit() { 1 } else { options.runs };
    // Solvers take turns, so that a slow spell of the machine falls on all alike.
    for _ in 0..runs {
        for solver in &mut solvers {
            solver.run(set, answers)?;
        }
    }
    let our_cost = Cost::median(&solvers[0].costs);
    for solver in &solvers {
        print_result(&set.name, solver.name, solver.marks, Cost::median(&solver.costs), our_cost);
    }
    let ours = solvers.iter().filter(|solver| solver.command[0] == SATPUZZLE);
    Ok(ours.map(|solver| solver.marks.wrong).sum())
}

/// How satpuzzle is asked to solve a set.
fn our_command<'a>(set: &Set, options: &'a Options) -> Vec<&'a str> {
    let mut command = vec![SATPUZZLE, set.kind.command(), "--jobs", "1"];
    if set.has_time_limit() {
        command.extend(["--timeout", &options.timeout]);
    }
    if set.kind == Kind::Sokoban
        && let Some(measure) = &options.optimal
    {
        command.extend(["--optimal", measure]);
    }
    if set.kind == Kind::Sokoban
        && let Some(seconds) = &options.effort
    {
        command.extend(["--effort", seconds]);
    }
    if set.is_variant {
        command.push("--unique");
    }
    command
}

/// The same puzzles bare and as records. The ratio is to the bare ones. Gives the number of wrong
/// answers.
fn compare_appending(scratch: &Path, runs: u32, answers: &Path) -> Result<usize> {
    let files = samples::write_records(scratch)?;
    let (_, bare_puzzles) = files[0].clone();
    let mut bare_cost = Cost::default();
    let mut wrong = 0;
    for (form, file) in files {
        let mut command = vec![SATPUZZLE, "sudoku", "--jobs", "1"];
        if form != "bare" {
            command.push("--append");
        }
        let mut costs = Vec::new();
        for _ in 0..runs {
            costs.push(measure(&command, Some(&file), answers)?);
        }
        let cost = Cost::median(&costs);
        if form == "bare" {
            bare_cost = cost;
        }
        let marks = classic::mark_rows(&bare_puzzles, answers, form == "csv")?;
        print_result(APPENDING, form, marks, cost, bare_cost);
        wrong += marks.wrong;
    }
    Ok(wrong)
}

/// Gives the number of counts on which satpuzzle and qqwing disagree.
fn compare_counting(
    name: &str,
    puzzles: &Path,
    limit: &str,
    with_qqwing: bool,
    answers: &Path,
) -> Result<usize> {
    let ours = [SATPUZZLE, "sudoku", "--count", "--jobs", "1", "--timeout", "10", "--limit", limit];
    let our_cost = measure(&ours, Some(puzzles), answers)?;
    let our_counts = measure::counts(answers)?;
    let total = our_counts.len();
    let right = our_counts.iter().filter(|count| count.is_some()).count();
    print_result(name, "satpuzzle", Marks { total, right, ..Marks::default() }, our_cost, our_cost);
    if !with_qqwing {
        return Ok(0);
    }
    let qqwing = ["qqwing", "--solve", "--count-solutions", "--nosolution"];
    let their_cost = measure(&qqwing, Some(puzzles), answers)?;
    let their_counts = measure::counts(answers)?;
    let mut wrong = 0;
    for (ours, theirs) in our_counts.iter().zip(&their_counts) {
        if ours.is_some() && ours != theirs {
            wrong += 1;
        }
    }
    let marks = Marks { total, right: total - wrong, wrong, moves: 0 };
    print_result(name, "qqwing", marks, their_cost, our_cost);
    Ok(wrong)
}

/// Gives the number of satpuzzle's puzzles that were faulty.
fn compare_generating(
    name: &str,
    job: &Generating,
    has_qqwing: bool,
    made: &Path,
) -> Result<usize> {
    let Generating { flags, number, qqwing } = job;
    let kind = flags.split(' ').next().unwrap_or_default();
    let arguments = format!("generate {flags} --number {number} --seed 1 --jobs 1 --format json");
    let our_cost = measure(&command_line(SATPUZZLE, &arguments), None, made)?;
    let our_marks = measure::mark_generated(kind, made)?;
    print_result(name, "satpuzzle", our_marks, our_cost, our_cost);
    if has_qqwing && let Some(flags) = qqwing {
        let arguments = format!("--generate {number} --one-line {flags}");
        let cost = measure(&command_line("qqwing", &arguments), None, made)?;
        let marks = measure::mark_generated(kind, made)?;
        print_result(name, "qqwing", marks, cost, our_cost);
    }
    Ok(our_marks.wrong)
}

/// The ratio is this solver's time over satpuzzle's.
fn print_result(set: &str, solver: &str, marks: Marks, cost: Cost, ours: Cost) {
    let wrong = if marks.wrong > 0 { format!(", {} WRONG", marks.wrong) } else { String::new() };
    print_row([
        set.into(),
        solver.into(),
        format!("{}/{}{wrong}", marks.right, marks.total),
        format!("{:.2?}", cost.time),
        format!("{:.1?}", cost.time.div_f64(marks.total.max(1) as f64)),
        format!("{:.1} MB", cost.peak_bytes as f64 / 1e6),
        format!("{:.2}x", cost.time.div_duration_f64(ours.time)),
        if marks.moves > 0 { marks.moves.to_string() } else { String::new() },
    ]);
}

fn print_row([set, solver, right, time, each, peak, ratio, moves]: [String; 8]) {
    let row = format!(
        "{set:<42} {solver:<10} {right:>12} {time:>9} {each:>9} {peak:>10} {ratio:>8} {moves:>8}"
    );
    println!("{}", row.trim_end());
}
