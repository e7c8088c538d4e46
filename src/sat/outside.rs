//! Any solver that follows the SAT competition's conventions, run as a child process.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::str::FromStr;
use std::thread::sleep;
use std::time::Duration;

use super::{Formula, Limit, Lit, Model, Stop};
use crate::input::excerpt;

const SATISFIABLE_EXIT: i32 = 10;
const UNSATISFIABLE_EXIT: i32 = 20;

/// A program and its arguments. The formula's file is added as the last one.
#[derive(Clone, Debug)]
pub struct OutsideSolver {
    program: String,
    arguments: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum OutsideError {
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error("the outside solver answered UNKNOWN")]
    Unknown,
    #[error("cannot run '{0}' (--solver): {1}")]
    Start(String, io::Error),
    #[error("the outside solver (--solver) {0}")]
    Misbehaved(String),
    #[error("cannot exchange files with the outside solver: {0}")]
    Files(#[from] io::Error),
}

impl FromStr for OutsideSolver {
    type Err = &'static str;

    /// Splits into words, honouring quotes. No shell is involved, so nothing is expanded.
    fn from_str(command: &str) -> Result<Self, Self::Err> {
        let mut words = words(command).ok_or("a quote is not closed")?.into_iter();
        let program = words.next().ok_or("the command is empty")?;
        Ok(Self { program, arguments: words.collect() })
    }
}

/// Splits as a shell would, except that a backslash stays, as Windows paths need, unless it stands
/// before a character that is worth escaping. `None` if a quote is not closed.
fn words(command: &str) -> Option<Vec<String>> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<String>, None);
    let mut chars = command.chars().peekable();
    while let Some(c) = chars.next() {
        let is_escaped =
            |next: &char| "\"$`".contains(*next) || (quote.is_none() && " '".contains(*next));
        match c {
            '\\' if quote != Some('\'') => {
                word.get_or_insert_default().push(chars.next_if(is_escaped).unwrap_or(c));
            }
            '"' | '\'' if quote.is_none_or(|open| open == c) => {
                quote = quote.xor(Some(c));
                word.get_or_insert_default();
            }
            _ if c.is_whitespace() && quote.is_none() => words.extend(word.take()),
            _ => word.get_or_insert_default().push(c),
        }
    }
    words.extend(word);
    quote.is_none().then_some(words)
}

impl OutsideSolver {
    /// A model that satisfies every clause, or `None` if the solver says there is none.
    pub fn solve(&self, formula: &Formula, limit: Limit) -> Result<Option<Model>, OutsideError> {
        let problem = tempfile::Builder::new().prefix("satpuzzle-").suffix(".cnf").tempfile()?;
        let mut writer = BufWriter::new(problem.as_file());
        formula.write_dimacs(&mut writer)?;
        writer.flush()?;

        // A file, unlike a pipe, never fills up and cannot be held open by a grandchild.
        let mut output = tempfile::tempfile()?;
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).arg(problem.path());
        command.stdin(Stdio::null()).stdout(output.try_clone()?);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let child = command.spawn();
        let child = child.map_err(|error| OutsideError::Start(excerpt(&self.program), error))?;
        let exit = wait(child, limit)?;
        output.rewind()?;
        read_answer(output, exit, formula)
    }
}

fn wait(mut child: Child, limit: Limit) -> Result<ExitStatus, OutsideError> {
    loop {
        if let Some(exit) = child.try_wait()? {
            return Ok(exit);
        }
        if let Err(stop) = limit.check() {
            // A launcher's own children go with it. Failure means they have ended already.
            #[cfg(unix)]
            let _ = rustix::process::kill_process_group(
                rustix::process::Pid::from_child(&child),
                rustix::process::Signal::KILL,
            );
            let _ = child.kill();
            child.wait()?;
            return Err(stop.into());
        }
        sleep(Duration::from_millis(2));
    }
}

fn read_answer(
    output: File,
    exit: ExitStatus,
    formula: &Formula,
) -> Result<Option<Model>, OutsideError> {
    let misbehaved = |how: String| Err(OutsideError::Misbehaved(how));
    let variables = formula.size().variables;
    let (mut verdict, mut lits) = (None, Vec::new());
    for line in BufReader::new(output).split(b'\n') {
        let line = line?;
        let line = String::from_utf8_lossy(&line);
        let mut words = line.split_whitespace();
        match words.next() {
            Some("s") => verdict = words.next().map(str::to_owned),
            // CaDiCaL gives up in a comment.
            Some("c") if verdict.is_none() && words.clone().eq(["UNKNOWN"]) => {
                verdict = Some("UNKNOWN".into());
            }
            Some("v") => {
                for word in words.filter(|&word| word != "0") {
                    match word.parse::<isize>() {
                        Ok(number) if (1..=variables).contains(&number.unsigned_abs()) => {
                            lits.push(Lit::from_dimacs(number));
                        }
                        _ => {
                            let word = excerpt(word);
                            return misbehaved(format!("gave '{word}', which is no literal"));
                        }
                    }
                }
            }
            _ => {}
        }
    }
    match (verdict.as_deref(), exit.code()) {
        (Some("UNKNOWN" | "INDETERMINATE"), Some(_)) => Err(OutsideError::Unknown),
        (Some("UNSATISFIABLE"), Some(0)) => Ok(None),
        (Some("UNSATISFIABLE") | None, Some(UNSATISFIABLE_EXIT)) => Ok(None),
        (Some("SATISFIABLE"), Some(0)) | (Some("SATISFIABLE") | None, Some(SATISFIABLE_EXIT)) => {
            let gave_none = lits.is_empty();
            let model = Model::new(variables, lits);
            match formula.first_false_clause(&model) {
                None => Ok(Some(model)),
                Some(_) if gave_none => misbehaved("printed no model ('v' lines)".into()),
                Some(clause) => misbehaved(format!("gave a wrong model: clause {clause} is false")),
            }
        }
        (Some(said), _) => misbehaved(format!("said {} but ended with {exit}", excerpt(said))),
        (None, _) => misbehaved(format!("gave no answer and ended with {exit}")),
    }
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
