//! Works out which files of answers are to be marked against which files of puzzles.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::flags::VerifyFlags;
use crate::cli::output::console::tell;
use crate::cli::output::paths::{is_standard_stream, shown};
use crate::input::NumberedFiles;

const MOST_NOTES_ON_A_FOLDER: usize = 10;

/// All that one run marks.
pub struct Class {
    /// Each student's file or folder of answers.
    pub students: Vec<PathBuf>,
    pub papers: Vec<Paper>,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// One file of puzzles, with its answers in it or in one other file.
    OnePaper,
    /// One file of puzzles, and a file of answers for each student.
    Files,
    /// A folder of test cases, and a folder for each student.
    Folders,
}

/// One student's answers to one file of puzzles.
pub struct Paper {
    /// The place in [`Class::students`].
    pub student: usize,
    pub puzzle_file: PathBuf,
    /// If there is no one file to name, this is the student's folder.
    pub answer_file: PathBuf,
    pub answers: Answers,
}

#[derive(Clone)]
pub enum Answers {
    InTheirFile,
    /// Each stands in its puzzle's own record.
    BesideThePuzzles,
    /// There are none, for this reason.
    Missing(String),
    /// Their file is no text, as this message says.
    Unreadable(String),
    /// They cannot be marked, for this reason.
    Refused(String),
}

impl Class {
    pub fn of(flags: &VerifyFlags) -> Result<Self> {
        let puzzles = &flags.puzzle;
        let all_paths = || flags.answers.iter().chain([puzzles]);
        ensure!(
            all_paths().filter(|path| is_standard_stream(path)).count() < 2,
            "only one file can be -"
        );
        ensure_exists(puzzles)?;
        if let [only] = &flags.answers[..] {
            ensure_exists(only)?;
        }
        let students = flags.answers.clone();
        if puzzles.is_dir() && !is_standard_stream(puzzles) && !students.is_empty() {
            let papers = papers_in_folders(puzzles, &students)?;
            return Ok(Self { students, papers, kind: Kind::Folders });
        }
        if students.is_empty() {
            let paper = Paper::new(0, puzzles, puzzles, Answers::BesideThePuzzles);
            return Ok(Self {
                students: vec![puzzles.clone()],
                papers: vec![paper],
                kind: Kind::OnePaper,
            });
        }
        let kind = if students.len() == 1 { Kind::OnePaper } else { Kind::Files };
        ensure!(
            kind == Kind::OnePaper || (puzzles.is_file() && !is_standard_stream(puzzles)),
            "the puzzles are read anew for each file of answers, so they must be in a file, and not a pipe"
        );
        let mut papers = Vec::new();
        for (student, file) in students.iter().enumerate() {
            let answers = match ensure_exists(file) {
                Ok(()) => Answers::InTheirFile,
                Err(_) => Answers::Missing("there is no such file".into()),
            };
            papers.push(Paper::new(student, puzzles, file, answers));
        }
        Ok(Self { students, papers, kind })
    }

    /// Every file that is read, so that no output replaces one.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let mut inputs = Vec::new();
        for paper in &self.papers {
            inputs.push(paper.puzzle_file.clone());
            inputs.push(paper.answer_file.clone());
        }
        inputs.sort();
        inputs.dedup();
        inputs
    }
}

impl Paper {
    fn new(student: usize, puzzle_file: &Path, answer_file: &Path, answers: Answers) -> Self {
        Self { student, puzzle_file: puzzle_file.into(), answer_file: answer_file.into(), answers }
    }
}

fn ensure_exists(path: &Path) -> Result<()> {
    ensure!(
        is_standard_stream(path) || path.exists(),
        "cannot read {}: there is no such file",
        shown(path)
    );
    Ok(())
}

/// A paper for each student and each test case, in the order of the cases' numbers.
fn papers_in_folders(tests: &Path, students: &[PathBuf]) -> Result<Vec<Paper>> {
    let cases =
        NumberedFiles::in_folder(tests).with_context(|| format!("cannot read {}", shown(tests)))?;
    ensure!(
        !cases.by_number.is_empty(),
        "{}: it is a folder, but has no test case, as no file in it has a number in its name",
        shown(tests)
    );
    tell_of_left_out(tests, &cases.left_out, NO_NUMBER);
    for files in cases.by_number.values() {
        if let [first, second, ..] = &files[..] {
            bail!("{}, so the test cases cannot be told apart", same_number(first, second));
        }
    }
    let mut papers = Vec::new();
    for (student, folder) in students.iter().enumerate() {
        let mut submitted = NumberedFiles::in_folder(folder);
        if let Ok(NumberedFiles { by_number, left_out }) = &submitted {
            let is_a_whole_class =
                by_number.is_empty() && left_out.iter().any(|path| path.is_dir());
            ensure!(
                students.len() > 1 || !is_a_whole_class,
                "{0} has folders and no answers; for a folder for each student, write {0}/*",
                shown(folder)
            );
        }
        for (number, case) in &cases.by_number {
            let case = &case[0];
            let files = match &mut submitted {
                Ok(submitted) => submitted.by_number.remove(number).unwrap_or_default(),
                Err(error) => {
                    papers.push(Paper::new(student, case, folder, unreadable(folder, error)));
                    continue;
                }
            };
            papers.push(paper_of(student, case, folder, &files));
        }
        if let Ok(submitted) = submitted {
            tell_of_left_out(folder, &submitted.left_out, NO_NUMBER);
            let surplus: Vec<PathBuf> = submitted.by_number.into_values().flatten().collect();
            tell_of_left_out(folder, &surplus, "no test case has its number");
        }
    }
    Ok(papers)
}

const NO_NUMBER: &str = "only ordinary files with a number in their names are paired";

/// `files` are those in the student's `folder` that have the number of `case`.
fn paper_of(student: usize, case: &Path, folder: &Path, files: &[PathBuf]) -> Paper {
    let answers = match files {
        [only] => return Paper::new(student, case, only, Answers::InTheirFile),
        [] => Answers::Missing(format!("no file has the number of {}", shown(case))),
        [first, second, ..] => {
            Answers::Refused(format!("{}; keep only one", same_number(first, second)))
        }
    };
    Paper::new(student, case, folder, answers)
}

fn unreadable(folder: &Path, error: &std::io::Error) -> Answers {
    if !folder.exists() {
        Answers::Missing("there is no such folder".into())
    } else if !folder.is_dir() {
        Answers::Refused("the test cases are a folder, so this must be a folder too".into())
    } else {
        Answers::Refused(format!("the folder cannot be read: {error}"))
    }
}

fn same_number(first: &Path, second: &Path) -> String {
    format!("{} and {} have the same number", shown(first), shown(second))
}

fn tell_of_left_out(folder: &Path, files: &[PathBuf], reason: &str) {
    for file in files.iter().take(MOST_NOTES_ON_A_FOLDER) {
        tell(&format!("{}: note: this is left out, as {reason}\n", shown(file)));
    }
    if files.len() > MOST_NOTES_ON_A_FOLDER {
        let more = files.len() - MOST_NOTES_ON_A_FOLDER;
        tell(&format!("{}: note: left out too: {more} more\n", shown(folder)));
    }
}
