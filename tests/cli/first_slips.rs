//! What a newcomer is told after a slip.

use serde_json::json;

use crate::support::{Folder, LEVEL, UNIQUE, UNIQUE_ANSWER, json_lines, run};

const XSB: &str = "######\n#@$ .#\n######\n";
const NO_ADVICE: &str = "seems to hold";

#[test]
fn a_level_in_any_form_names_sokoban() {
    let slc = "<SokobanLevels><Level><L>#####</L><L>#@$.#</L><L>#####</L></Level></SokobanLevels>";
    let records = json_lines(&[json!({"level": XSB})]);
    for level in [LEVEL, XSB, "10\nP.B.G\n", "5#|#@$.#|5#\n", slc, &records] {
        for command in ["sudoku", "pair", "sudoku --killer", "verify sudoku - puzzles/four.txt"] {
            assert_eq!(run(command, level).says("use 'satpuzzle sokoban'").code, 2, "{level}");
        }
    }
}

#[test]
fn a_grid_in_any_form_names_its_command() {
    for (file, command) in [
        ("grid.txt", "sudoku"),
        ("lines.txt", "sudoku"),
        ("hex.txt", "sudoku"),
        ("thermo.json", "sudoku"),
        ("pair.csv", "pair"),
        ("killer.txt", "sudoku --killer"),
        ("jigsaw.txt", "sudoku --jigsaw"),
    ] {
        let ran = run(&format!("sokoban puzzles/{file}"), "");
        assert_eq!(ran.says(&format!("use 'satpuzzle {command}'")).code, 2);
    }
    for grid in [UNIQUE, "1.....12.1.34...\n", "id,puzzle\n7,1.....12.1.34...\n"] {
        run("sokoban", grid).says("use 'satpuzzle sudoku'");
    }
}

#[test]
fn a_jigsaw_or_a_killer_in_any_form_names_its_flag() {
    for (flag, other_flag, code) in [("--jigsaw", "--killer", 1), ("--killer", "--jigsaw", 2)] {
        let advice = format!("use 'satpuzzle sudoku {flag}'");
        for format in ["grid", "line", "csv"] {
            let text = run(&format!("generate sudoku {flag} --k 2 --seed 1 --format {format}"), "");
            assert_eq!(run("sudoku", &text.out).says(&advice).code, code);
            assert_eq!(run(&format!("sudoku {flag}"), &text.out).err, "");
        }
        run(&format!("sudoku {other_flag} puzzles/{}.txt", &flag[2..]), "").says(&advice);
        run(&format!("pair puzzles/{}.txt", &flag[2..]), "").says(&advice);
    }
    let under_comments = "# a remark\n".repeat(70) + include_str!("../../puzzles/killer.txt");
    run("sudoku", &under_comments).says("--killer");
    for map in ["AAAB\nCABB\nCCDB\nCDDD\n", "0001\n2011\n2231\n2333\n"] {
        run("sudoku", &format!("1...\n....\n....\n....\n\n{map}")).says("--jigsaw");
    }
}

#[test]
fn a_damaged_puzzle_is_not_taken_for_another_kind() {
    let typo_and_answer = format!("14 . . .\n. . 1 2\n. 1 . 3\n4 . . .\n\n{UNIQUE_ANSWER}");
    for (command, text) in [
        ("sudoku", typo_and_answer.as_str()),
        ("sudoku", UNIQUE_ANSWER),
        ("sudoku --jigsaw", UNIQUE),
        ("sokoban", "1 1 1 1\n1 2 3 1\n1 0 4 1\n1 1 1 1\n"),
        ("sokoban", ". . . .\n. . . .\n. . . .\n. . . .\n"),
        ("sokoban", "P . . .\n. B . .\n. . G .\n. . . P\n"),
    ] {
        let ran = run(command, text);
        assert!(!ran.err.contains(NO_ADVICE), "{}", ran.err);
    }
}

#[test]
fn sudoku_takes_k_and_messages_name_the_flag_that_was_given() {
    assert_eq!(run("sudoku --k 2", UNIQUE).result(), (0, UNIQUE_ANSWER));
    assert_eq!(run("sudoku --k 2 --box 2x2", UNIQUE).code, 2);
    run("sudoku --box 3x3", UNIQUE).says("--box 3x3 needs 9");
    run("sudoku --k 3", UNIQUE).says("--k 3 needs 9");
    run("sudoku --k 2 puzzles/thermo.json", "").says("--k 2 does not fit a side of");
    let folder = Folder::with(&[("p", UNIQUE), ("f.cnf", "p cnf 1 1\n1 0\n")]);
    folder.run("verify cnf f.cnf --puzzle p --k 3", "").says("--k 3 needs 9");
    folder.run("verify sudoku p p --k 3", "").says("--k 3 needs 9");
}

#[test]
fn a_number_that_is_no_file_points_to_horizon() {
    let folder = Folder::with(&[("level", XSB), ("plan", "RR\n"), ("7", XSB)]);
    for line in ["sokoban level 10", "sokoban 10 level"] {
        assert_eq!(folder.run(line, "").says("--horizon 10").code, 2);
    }
    folder.run("verify sokoban level plan 10", "").says("--horizon 10");
    assert_eq!(folder.run("sokoban level 7", "").err, "");
}

#[test]
fn spaces_for_floor_are_named() {
    for level in [
        "#######\n#P B G#\n#######\n",
        "9\n#######\n#P.B G#\n#######\n",
        "# # # # # #\n# P B   G #\n# # # # # #\n",
        "  ####\n###  #\n#P BG#\n######\n",
    ] {
        assert_eq!(run("sokoban", level).says("a space is not floor").code, 2);
    }
    assert_eq!(run("sokoban", "#P B G#\n").says("a space is not floor").result(), (0, "R\n"));
    for level in ["P . .\n. B\n. . G\n", "#####\n#PBG\n#####\n", "# # #\nP B G #\n"] {
        run("sokoban", level).says("squares, but another has");
    }
}

#[test]
fn the_help_and_the_readme_show_a_level_in_both_dialects() {
    for text in [&run("sokoban --help", "").out, include_str!("../../README.md")] {
        assert!(text.contains("P B . G      ######") && text.contains(". . # .      #@$ .#"));
    }
    for level in ["P B . G\n. . # .\n", "######\n#@$ .#\n#  # #\n######\n"] {
        assert_eq!(run("sokoban", level).result(), (0, "RR\n"));
    }
}

/// The program `script` of util-linux lends the terminal.
#[cfg(target_os = "linux")]
#[test]
fn only_a_terminal_gets_a_pointer_to_explain_and_a_ruled_pair() {
    let pair = include_str!("../../puzzles/small-pair.csv");
    let grid = crate::support::IMPOSSIBLE;
    let folder = Folder::with(&[("grid", grid), ("level", "B P G\n"), ("pair", pair)]);
    if folder.shell("script --version").code != 0 {
        return;
    }
    let on_a_terminal =
        |line: &str| folder.shell(&format!("script -qec '\"${{S}}\" {line}' /dev/null")).out;
    for line in ["sudoku grid", "sokoban level"] {
        assert!(on_a_terminal(line).contains("add --explain"));
        assert!(!on_a_terminal(&format!("{line} --explain")).contains("add --explain"));
        assert_eq!(folder.run(line, "").err, "");
    }
    assert_eq!(on_a_terminal("pair pair").matches('┌').count(), 2);
    assert!(!on_a_terminal("pair pair --format csv").contains('┌'));
    assert!(!folder.run("pair pair", "").out.contains('┌'));
}

#[test]
fn marking_a_jigsaw_without_its_flag_names_the_flag() {
    let answer = run("sudoku puzzles/jigsaw.txt --jigsaw", "").out;
    assert_eq!(run("verify sudoku puzzles/jigsaw.txt -", &answer).says("--jigsaw").code, 1);
}
