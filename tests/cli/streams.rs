//! Open streams, links, signals and closed pipes: no file may be lost through any of them.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use rustix::process::{Pid, Signal, kill_process};

use crate::support::{Folder, LEVEL, UNIQUE, UNIQUE_ANSWER};

#[test]
fn a_name_for_an_open_stream_is_written_to_and_never_replaced() {
    for (name, redirection) in [("/dev/stdout", ">>"), ("/dev/stderr", "2>>"), ("/dev/fd/7", "7>>")]
    {
        for (flag, start) in [("-o", UNIQUE_ANSWER), ("--svg", "<svg"), ("--dimacs", "c Written")] {
            let folder = Folder::with(&[("p", UNIQUE), ("log", "kept\n")]);
            assert_eq!(
                folder.shell(&format!("$S sudoku p {flag} {name} {redirection} log")).code,
                0
            );
            assert!(folder.read("log").starts_with(&format!("kept\n{start}")), "{flag} {name}");
        }
    }
}

#[test]
fn a_stream_that_is_open_for_reading_is_left_alone() {
    let folder = Folder::with(&[("p", UNIQUE), ("log", "kept\n")]);
    assert_eq!(folder.shell("$S sudoku p -o /dev/stdin < log").says("for reading").code, 2);
    assert_eq!(folder.read("log"), "kept\n");
}

#[test]
fn a_dangling_link_stays_a_link() {
    let folder = Folder::with(&[]);
    std::os::unix::fs::symlink("target", folder.path("link")).unwrap();
    assert_eq!(folder.run("sudoku -o link", UNIQUE).code, 0);
    assert!(folder.path("link").is_symlink());
    assert_eq!(folder.read("target"), UNIQUE_ANSWER);
}

#[test]
fn a_folder_is_refused_as_an_output() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.run("sudoku -o new/", UNIQUE).says("names a folder").result(), (2, ""));
    assert!(folder.names().is_empty());
}

#[cfg(target_os = "linux")]
#[test]
fn a_write_error_names_its_file() {
    for flag in ["-o", "--svg", "--dimacs", "--proof"] {
        let ran = Folder::with(&[]).run(&format!("sudoku {flag} /dev/full"), "11..............");
        assert_eq!(ran.says("cannot write /dev/full").code, 2);
    }
}

#[test]
fn a_closed_standard_output_is_an_error_and_a_discarded_one_is_not() {
    let folder = Folder::with(&[("p", UNIQUE)]);
    assert_eq!(folder.shell("$S sudoku p >&-").says("standard output").code, 2);
    assert_eq!(folder.shell("$S sudoku p 1<>/dev/null").code, 0);
    assert_eq!(folder.shell("$S sudoku p -o answer >&-").code, 0);
}

#[test]
fn a_signal_during_an_outside_solver_keeps_the_old_files() {
    // A shell's background job ignores Ctrl-C, and so would its children. With a handler set here,
    // they get the usual meaning back.
    let always = std::sync::Arc::new(std::sync::atomic::AtomicBool::new(true));
    signal_hook::flag::register_conditional_default(signal_hook::consts::SIGINT, always).unwrap();
    let script = "echo started >&2; exec sleep 1000";
    for signal in [Signal::INT, Signal::TERM] {
        let folder = Folder::with(&[("p", LEVEL), ("slow", script), ("a", "old"), ("b", "old")]);
        let mut command = folder.command("sokoban p --horizon 9 --solver 'sh slow' -o a --svg b");
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let mut notes = BufReader::new(child.stderr.take().unwrap()).lines();
        assert_eq!(notes.next().unwrap().unwrap(), "started");
        kill_process(Pid::from_child(&child), signal).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(3));
        assert_eq!([folder.read("a"), folder.read("b")], ["old", "old"]);
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    for signal in ["HUP", "INT", "TERM"] {
        let script = format!("kill -{signal} $PPID; sleep 0.1; exit 20");
        let folder = Folder::with(&[("p", UNIQUE), ("solver", &script)]);
        assert_eq!(
            folder.shell(&format!("trap '' {signal}; $S sudoku p --solver 'sh solver'")).code,
            1
        );
    }
}

#[test]
fn verify_gives_its_verdict_even_if_nobody_reads_on() {
    for (plan, code) in [("RDLDR", 0), ("UUU", 1)] {
        let folder = Folder::with(&[("p", LEVEL), ("a", plan)]);
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ran = folder.command("verify sokoban p a").stdout(writer).output().unwrap();
        assert_eq!(ran.status.code(), Some(code));
    }
}

#[test]
fn solutions_are_written_for_the_puzzles_made_before_the_pipe_closed() {
    let folder = Folder::with(&[]);
    folder.shell("$S generate sudoku --seed 1 -n 100000000 --solution key | head -n 2 > made");
    assert_eq!(folder.shell("head -n 2 key | $S verify sudoku made -").out, "Right\nRight\n");
}
