//! Another SAT solver: run as a child process, or known by the answer that it has left in a file.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::str::FromStr;
use std::thread::sleep;
use std::time::Duration;

use rustc_hash::FxHashSet;

use super::answer::{Channel, Claim, SolverAnswer};
use super::dimacs::LARGEST_VARIABLE;
use super::{Formula, Limit, Model, Stop};
use crate::input::excerpt;

const SATISFIABLE_EXIT: i32 = 10;
const UNSATISFIABLE_EXIT: i32 = 20;
/// "Satisfiable, and there is nothing left to search", as clasp says it.
const EXHAUSTED_EXIT: i32 = 30;
const NO_MODEL: &str =
    "has no model: give MiniSat's result file, a solver's 's' and 'v' lines, or a list";
const FORMULA: &str = "{formula}";
const MODEL: &str = "{model}";
/// These write their model only to a file that is named after the formula's.
const WITH_A_RESULT_FILE: &str = "minisat minisat2 minisat_core minisat_release minisat_static \
    glucose glucose-simp glucose_release glucose_static";

/// A program and its arguments. Among those, [`FORMULA`] and [`MODEL`] stand for two files.
#[derive(Clone, Debug)]
pub struct OutsideSolver {
    program: String,
    arguments: Vec<String>,
}

/// Why another solver's answer cannot be used. Each text goes on from "the solver" or "its answer".
#[derive(Debug)]
pub enum OutsideError {
    Stopped(Stop),
    /// The solver gave up.
    Unknown,
    /// The program of this name could not be run.
    Start(String, io::Error),
    Misbehaved(String),
    NoModelInFile(String),
    /// The file has literals, but they are no model of the formula.
    WrongModelInFile(String),
    /// The temporary files could not be written or read.
    Files(io::Error),
}

impl From<io::Error> for OutsideError {
    fn from(error: io::Error) -> Self {
        Self::Files(error)
    }
}

impl FromStr for OutsideSolver {
    type Err = &'static str;

    /// Splits into words, honouring quotes. No shell is involved, so nothing is expanded.
    fn from_str(command: &str) -> Result<Self, Self::Err> {
        let mut words = words(command).ok_or("a quote is not closed")?.into_iter();
        let program = words.next().ok_or("the command is empty")?;
        let mut arguments = Vec::from_iter(words);
        if !mentions(&arguments, FORMULA) {
            arguments.push(FORMULA.into());
            if needs_a_result_file(&program) && !mentions(&arguments, MODEL) {
                arguments.push(MODEL.into());
            }
        }
        Ok(Self { program, arguments })
    }
}

fn mentions(arguments: &[String], placeholder: &str) -> bool {
    arguments.iter().any(|argument| argument.contains(placeholder))
}

fn needs_a_result_file(program: &str) -> bool {
    let name = Path::new(program).file_name().unwrap_or_default();
    let name = name.to_string_lossy().to_lowercase();
    WITH_A_RESULT_FILE.split_whitespace().any(|known| known == name.trim_end_matches(".exe"))
}

/// Splits as a shell would, except that a backslash stays, as Windows paths need, unless it stands
/// before a character that is worth escaping. `None` if a quote is not closed.
fn words(command: &str) -> Option<Vec<String>> {
    let mut words = Vec::new();
    // `None` between words, which is not the same as the empty word `""`.
    let mut word: Option<String> = None;
    let mut open_quote: Option<char> = None;
    let mut chars = command.chars().peekable();
    while let Some(c) = chars.next() {
        if c.is_whitespace() && open_quote.is_none() {
            words.extend(word.take());
            continue;
        }
        let word = word.get_or_insert_default();
        if c == '\\' && open_quote != Some('\'') {
            let escapable = if open_quote.is_some() { "\"$`" } else { "\"$` '" };
            let escaped = chars.next_if(|&next| escapable.contains(next));
            word.push(escaped.unwrap_or(c));
        } else if open_quote == Some(c) {
            open_quote = None;
        } else if open_quote.is_none() && (c == '"' || c == '\'') {
            open_quote = Some(c);
        } else {
            word.push(c);
        }
    }
    if open_quote.is_some() {
        return None;
    }
    words.extend(word);
    Some(words)
}

impl OutsideSolver {
    /// A model that satisfies every clause, or `None` if the solver says there is none.
    pub fn solve(&self, formula: &Formula, limit: Limit) -> Result<Option<Model>, OutsideError> {
        let folder = tempfile::Builder::new().prefix("satpuzzle-").tempdir()?;
        let problem = folder.path().join("formula.cnf");
        let result = folder.path().join("model.txt");
        let mut writer = BufWriter::new(File::create(&problem)?);
        formula.write_dimacs(&mut writer)?;
        writer.flush()?;

        // A file, unlike a pipe, never fills up and cannot be held open by a grandchild.
        let mut output = tempfile::tempfile()?;
        let mut command = Command::new(&self.program);
        for argument in &self.arguments {
            let argument = argument.replace(FORMULA, &problem.to_string_lossy());
            command.arg(argument.replace(MODEL, &result.to_string_lossy()));
        }
        command.stdin(Stdio::null()).stdout(output.try_clone()?);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let child = command.spawn();
        let child = child.map_err(|error| OutsideError::Start(excerpt(&self.program), error))?;
        let exit = wait(child, limit)?;
        output.rewind()?;
        let (file, channel) = match File::open(&result) {
            Ok(file) if file.metadata()?.len() > 0 => (file, Channel::ResultFile),
            _ => (output, Channel::Log),
        };
        let answer = SolverAnswer::read(file, channel, formula.size().variables);
        judge(answer.map_err(OutsideError::Misbehaved)?, exit, formula)
    }
}

/// Reads an answer that some solver has written to a file, and checks its model against `formula`.
/// `None` if the answer says that there is no model.
pub fn read_model(
    file: impl Read + Send + 'static,
    formula: &Formula,
) -> Result<Option<Model>, OutsideError> {
    let wrong = OutsideError::WrongModelInFile;
    let answer =
        SolverAnswer::read(file, Channel::UsersFile, formula.size().variables).map_err(wrong)?;
    match (answer.claim, answer.has_literals()) {
        (Some(Claim::Unknown), _) => model_despite_giving_up(answer, formula),
        (_, true) => answer.model_of(formula).map(Some).map_err(wrong),
        (Some(Claim::Unsatisfiable), false) => Ok(None),
        (_, false) => Err(OutsideError::NoModelInFile(NO_MODEL.into())),
    }
}

/// Reads a solver's answer to a formula that is not at hand, and so cannot be checked against it.
/// Gives the true variables, or `None` if the answer says that there is no model.
pub fn read_true_variables(
    file: impl Read + Send + 'static,
) -> Result<Option<FxHashSet<u32>>, OutsideError> {
    let answer = SolverAnswer::read(file, Channel::UsersFile, LARGEST_VARIABLE as usize)
        .map_err(OutsideError::NoModelInFile)?;
    match (answer.claim, answer.has_literals()) {
        (Some(Claim::Unknown), _) => Err(OutsideError::Unknown),
        (_, true) => answer.true_variables().map(Some).map_err(OutsideError::NoModelInFile),
        (Some(Claim::Unsatisfiable), false) => Ok(None),
        (_, false) => Err(OutsideError::NoModelInFile(NO_MODEL.into())),
    }
}

/// A solver that gives up may print how far it came. That is no wrong model, but may be a right one.
fn model_despite_giving_up(
    answer: SolverAnswer,
    formula: &Formula,
) -> Result<Option<Model>, OutsideError> {
    answer.model_of(formula).map(Some).map_err(|_| OutsideError::Unknown)
}

fn wait(mut child: Child, limit: Limit) -> Result<ExitStatus, OutsideError> {
    loop {
        if let Some(exit) = child.try_wait()? {
            return Ok(exit);
        }
        if let Err(stop) = limit.check() {
            kill_with_its_children(&mut child);
            child.wait()?;
            return Err(OutsideError::Stopped(stop));
        }
        sleep(Duration::from_millis(2));
    }
}

/// A solver may be a script that starts the real one. Failure means that they have ended already.
fn kill_with_its_children(child: &mut Child) {
    #[cfg(unix)]
    let _ = rustix::process::kill_process_group(
        rustix::process::Pid::from_child(child),
        rustix::process::Signal::KILL,
    );
    #[cfg(windows)]
    let _ = Command::new("taskkill").args(["/F", "/T", "/PID", &child.id().to_string()]).output();
    let _ = child.kill();
}

/// A model is checked, and so counts whatever the solver said after it. Any other answer has to
/// agree with the exit code.
fn judge(
    answer: SolverAnswer,
    exit: ExitStatus,
    formula: &Formula,
) -> Result<Option<Model>, OutsideError> {
    use Claim::{Satisfiable, Unknown, Unsatisfiable};
    let has_ended_well =
        matches!(exit.code(), Some(0 | SATISFIABLE_EXIT | UNSATISFIABLE_EXIT | EXHAUSTED_EXIT));
    let outcome = match (answer.claim, exit.code()) {
        (Some(Unknown), Some(_)) => return model_despite_giving_up(answer, formula),
        _ if has_ended_well && answer.has_literals() => answer.model_of(formula).map(Some),
        (Some(Unsatisfiable), Some(0)) | (Some(Unsatisfiable) | None, Some(UNSATISFIABLE_EXIT)) => {
            Ok(None)
        }
        (Some(Satisfiable), Some(0))
        | (Some(Satisfiable) | None, Some(SATISFIABLE_EXIT | EXHAUSTED_EXIT)) => {
            answer.model_of(formula).map(Some)
        }
        (Some(said), _) => {
            Err(format!("said {} but ended with {exit}", format!("{said:?}").to_uppercase()))
        }
        (None, _) => Err(format!("gave no answer and ended with {exit}")),
    };
    outcome.map_err(OutsideError::Misbehaved)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_group_words_and_the_backslashes_of_a_path_survive() {
        let cases = [
            (r"C:\tools\cadical.exe -q", vec![r"C:\tools\cadical.exe", "-q"]),
            (
                r#""C:\Program Files\sat.exe" \\host\x"#,
                vec![r"C:\Program Files\sat.exe", r"\\host\x"],
            ),
            (r#"my\ solver 'a "b\' "" "it's""#, vec!["my solver", r#"a "b\"#, "", "it's"]),
        ];
        for (command, expected) in cases {
            assert_eq!(words(command).unwrap(), expected);
        }
        assert_eq!(words("solver 'open"), None);
    }
}
