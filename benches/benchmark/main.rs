//! Times the release binary, and its peers, on sets of puzzles. `docs/performance.md` has the method.

mod measure;
mod samples;
mod sets;

use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use measure::{Cost, Marks, SATPUZZLE, mark, measure};
use sets::{Kind, Set};

/// What is generated, how many, and the flags for the nearest thing that qqwing makes.
const GENERATED: [(&str, usize, Option<&str>); 19] = [
    ("sudoku", 200, Some("")),
    ("sudoku --symmetry rotate180", 200, Some("--symmetry rotate180")),
    ("sudoku --difficulty easy", 40, Some("--difficulty easy")),
    ("sudoku --difficulty medium", 40, Some("--difficulty intermediate")),
    ("sudoku --difficulty hard", 40, None),
    ("sudoku --difficulty expert", 40, Some("--difficulty expert")),
    ("sudoku --needs x-wing", 20, None),
    ("sudoku --needs swordfish", 10, None),
    ("sudoku --killer", 10, None),
    ("sudoku --killer --difficulty hard", 10, None),
    ("sudoku --jigsaw", 10, None),
    ("sudoku --rules anti-knight", 10, None),
    ("sudoku --rules non-consecutive", 4, None),
    ("pair --k 3", 40, None),
    ("pair --k 4", 6, None),
    ("pair --k 5", 2, None),
    ("pair --k 6", 1, None),
    ("sokoban --difficulty hard", 100, None),
    ("sokoban --size 14x14 --boxes 6", 5, None),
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
    print_row(["set", "solver", "right", "time", "each", "peak", "ratio"].map(String::from));
    let answers = scratch.path().join("answers");
    let mut wrong = 0;
    for set in sets::find(&folder)?.iter().filter(|set| set.name.contains(&options.only)) {
        wrong += compare_solving(set, &options, &answers)?;
    }
    if APPENDING.contains(&options.only) {
        compare_appending(scratch.path(), options.runs, &answers)?;
    }
    if COUNTING.contains(&options.only) {
        let puzzles = samples::write_loose_puzzles(scratch.path())?;
        wrong += compare_counting(COUNTING, &puzzles, "100000000", has_qqwing, &answers)?;
    }
    if LONG_SUMS.contains(&options.only) {
        let puzzles = samples::write_long_sums(scratch.path())?;
        wrong += compare_counting(LONG_SUMS, &puzzles, "1", false, &answers)?;
    }
    for (flags, number, qqwing_flags) in GENERATED {
        let name = format!("generate {flags}");
        if name.contains(&options.only) {
            let ours = format!("{name} --number {number} --seed 1 --jobs 1 --format json");
            let theirs =
                qqwing_flags.map(|flags| format!("qqwing --generate {number} --one-line {flags}"));
            let mut commands =
                vec![("satpuzzle", [SATPUZZLE].into_iter().chain(ours.split(' ')).collect())];
            commands.extend(
                theirs
                    .as_ref()
                    .filter(|_| has_qqwing)
                    .map(|theirs| ("qqwing", theirs.split_whitespace().collect())),
            );
            let kind = flags.split(' ').next().unwrap_or_default();
            wrong += compare_generating(&name, kind, &commands, &answers)?;
        }
    }
    ensure!(wrong == 0, "{wrong} of satpuzzle's answers were wrong");
    Ok(())
}

/// Gives the number of satpuzzle's answers that were wrong.
fn compare_solving(set: &Set, options: &Options, answers: &Path) -> Result<usize> {
    let mut ours = vec![SATPUZZLE, set.kind.command(), "--jobs", "1"];
    let mut runs = options.runs;
    if set.kind == Kind::Sokoban || set.may_take_long {
        ours.extend(["--timeout", &options.timeout]);
        runs = 1;
    }
    if set.kind == Kind::Sokoban {
        ours.extend(options.optimal.iter().flat_map(|measure| ["--optimal", measure]));
    }
    ours.extend(set.is_variant.then_some("--unique"));
    let mut solvers: Vec<(&str, Vec<&str>)> = vec![("satpuzzle", ours)];
    for peer in options.peer.iter().filter(|peer| peer.kind == set.kind && set.suits_peers) {
        solvers.push((&peer.name, peer.command.iter().map(String::as_str).collect()));
    }
    let mut results: Vec<(Vec<Cost>, Marks)> = vec![Default::default(); solvers.len()];
    // Solvers take turns, so that a slow spell of the machine falls on all alike.
    for run in 0..runs {
        for ((_, command), (costs, marks)) in solvers.iter().zip(&mut results) {
            let mut total = Cost::default();
            for file in &set.files {
                total.add(measure(command, Some(file), answers)?);
                if run == 0 {
                    marks.add(mark(set.kind, file, answers)?);
                }
            }
            costs.push(total);
        }
    }
    let ours = Cost::median(&results[0].0);
    for ((solver, _), (costs, marks)) in solvers.iter().zip(&results) {
        print_result(&set.name, solver, *marks, Cost::median(costs), ours);
    }
    Ok(results[0].1.wrong)
}

/// The same puzzles bare and as records. The ratio is to the bare ones.
fn compare_appending(scratch: &Path, runs: u32, answers: &Path) -> Result<()> {
    let mut bare = None;
    for (form, file) in samples::write_records(scratch)? {
        let command = Vec::from_iter(
            [SATPUZZLE, "sudoku", "--jobs", "1"].into_iter().chain(bare.and(Some("--append"))),
        );
        let costs: Vec<Cost> =
            (0..runs).map(|_| measure(&command, Some(&file), answers)).collect::<Result<_>>()?;
        let (cost, marks) = (Cost::median(&costs), measure::mark_rows(answers)?);
        print_result(APPENDING, form, marks, cost, *bare.get_or_insert(cost));
    }
    Ok(())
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
    let (cost, counts) = (measure(&ours, Some(puzzles), answers)?, measure::counts(answers)?);
    let (total, right) = (counts.len(), counts.iter().flatten().count());
    print_result(name, "satpuzzle", Marks { total, right, wrong: 0 }, cost, cost);
    if !with_qqwing {
        return Ok(0);
    }
    let qqwing = ["qqwing", "--solve", "--count-solutions", "--nosolution"];
    let (their_cost, theirs) =
        (measure(&qqwing, Some(puzzles), answers)?, measure::counts(answers)?);
    let wrong = counts
        .iter()
        .zip(theirs)
        .filter(|(ours, theirs)| ours.is_some() && *ours != theirs)
        .count();
    print_result(name, "qqwing", Marks { total, right: total - wrong, wrong }, their_cost, cost);
    Ok(wrong)
}

fn compare_generating(
    name: &str,
    kind: &str,
    commands: &[(&str, Vec<&str>)],
    made: &Path,
) -> Result<usize> {
    let mut ours: Option<(Cost, Marks)> = None;
    for (solver, command) in commands {
        let cost = measure(command, None, made)?;
        let marks = measure::mark_generated(kind, made)?;
        print_result(name, solver, marks, cost, ours.get_or_insert((cost, marks)).0);
    }
    Ok(ours.map_or(0, |(_, marks)| marks.wrong))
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
    ]);
}

fn print_row([set, solver, right, time, each, peak, ratio]: [String; 7]) {
    println!("{set:<42} {solver:<10} {right:>12} {time:>9} {each:>9} {peak:>10} {ratio:>8}");
}
