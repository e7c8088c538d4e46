//! Runs the binary, and holds the puzzles that several tests use.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

/// A 4x4 puzzle with one solution.
pub const UNIQUE: &str = "1 . | . .\n. . | 1 2\n----+----\n. 1 | . 3\n4 . | . .\n";
pub const UNIQUE_ANSWER: &str = "1 2  3 4\n3 4  1 2\n\n2 1  4 3\n4 3  2 1\n";
/// No two givens clash, but the first row has no place for its 4.
pub const IMPOSSIBLE: &str = "12..\n..4.\n....\n....\n";
/// It takes five moves.
pub const LEVEL: &str = "P . .\n. B .\n. . G\n";

pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn result(&self) -> (i32, &str) {
        (self.code, &self.out)
    }

    pub fn objects(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        assert!(self.err.contains(words), "{words:?} is not in {:?}", self.err);
        self
    }
}

pub fn command(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_satpuzzle"));
    command.args(shlex::split(line).unwrap()).current_dir(env!("CARGO_MANIFEST_DIR"));
    command
}

fn finish(mut command: Command, input: &str) -> Ran {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // On a thread of its own, so that neither pipe fills up. A program may end without reading.
        scope.spawn(move || stdin.write_all(input.as_bytes()).ok());
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

/// Runs `line` in the project's root, with `input` on standard input.
pub fn run(line: &str, input: &str) -> Ran {
    finish(command(line), input)
}

pub fn json_lines(records: &[Value]) -> String {
    records.iter().map(|record| format!("{record}\n")).collect()
}

/// A working folder of its own, which also serves for temporary files.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            let path = folder.path(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(&self.0).unwrap();
        let mut names: Vec<String> =
            entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = command(line);
        command.current_dir(&self.0).env("TMPDIR", self.0.path());
        command
    }

    pub fn run(&self, line: &str, input: &str) -> Ran {
        finish(self.command(line), input)
    }

    /// Runs a shell script, in which `$S` is the binary.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Ran {
        let mut command = Command::new("sh");
        command.args(["-c", &script.replace("$S", "\"$S\"")]).current_dir(&self.0);
        command.env("S", env!("CARGO_BIN_EXE_satpuzzle"));
        finish(command, "")
    }
}
