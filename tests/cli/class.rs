//! Marking a class: many files of answers, folders of test cases, and generated puzzles.

use serde_json::json;

use crate::support::{Folder, IMPOSSIBLE, UNIQUE, UNIQUE_ANSWER, run};

const CASES: [(&str, &str); 2] = [("t/case2.txt", "3\nP B . G\n"), ("t/case10.txt", "2\nG B P\n")];

fn class(files: &[(&str, &str)]) -> Folder {
    Folder::with(&[&CASES[..], files].concat())
}

/// The table of marks, with the paths as Unix writes them.
fn table(folder: &Folder, arguments: &str) -> (i32, Vec<String>) {
    let ran = folder.run(&format!("verify sokoban --format csv {arguments}"), "");
    let rows = Vec::from_iter(ran.out.lines().map(|row| row.replace('\\', "/")));
    assert_eq!(rows[0], "answer_file,puzzle_file,index,status,fault");
    (ran.code, rows[1..].to_vec())
}

#[test]
fn each_of_many_files_gets_its_mark_and_a_missing_one_stops_nothing() {
    let folder =
        Folder::with(&[("grid", UNIQUE), ("a", UNIQUE_ANSWER), ("b", "None"), ("c", "\0\0\0")]);
    let ran = folder.run("verify sudoku grid b gone c a", "");
    assert_eq!(ran.result(), (1, "b: Wrong\ngone: Wrong\nc: Wrong\na: Right\n"));
    ran.says("gone: answer 1: there is no such file").says("1 of 4 right");
    let objects = folder.run("verify sudoku grid a b --format json", "").objects();
    assert_eq!([&objects[0]["file"], &objects[1]["fault"]], ["a", "false-claim"]);
    assert_eq!(folder.run("verify sudoku - a b", UNIQUE).says("not a pipe").result(), (2, ""));
}

#[test]
fn files_are_paired_by_their_last_number_in_the_order_of_its_value() {
    let folder = class(&[
        ("t/notes.md", ""),
        ("a/hw1_002", "RR"),
        ("a/hw1_10", "L"),
        ("a/._hw1_10", "junk"),
        ("a/hw1_10~", "junk"),
        ("b/10.txt", "R"),
        ("b/7.txt", "RR"),
    ]);
    let rows = [
        "a/hw1_002,t/case2.txt,1,right,",
        "a/hw1_10,t/case10.txt,1,right,",
        "b,t/case2.txt,1,wrong,no-answer",
        "b/10.txt,t/case10.txt,1,wrong,illegal-move",
        "gone,t/case2.txt,1,wrong,no-answer",
        "gone,t/case10.txt,1,wrong,no-answer",
    ];
    assert_eq!(table(&folder, "t a b gone"), (1, rows.map(String::from).into()));
    let ran = folder.run("verify sokoban t a b", "");
    ran.says("notes.md: note").says("._hw1_10: note").says("7.txt: note");
    ran.says("a: 2 of 2 right (100.0%)\nb: 0 of 2 right");
    assert_eq!(folder.run("verify sokoban t .", "").says("write ./*").result(), (2, ""));
}

#[test]
fn two_files_with_one_number_get_no_mark() {
    let folder = class(&[("a/2", "RR"), ("a/02", "RR"), ("a/10", "L")]);
    let (code, rows) = table(&folder, "t a");
    assert_eq!(code, 2);
    assert_eq!(rows, ["a,t/case2.txt,1,invalid,", "a/10,t/case10.txt,1,right,"]);
    assert_eq!(folder.run("verify sokoban a t", "").says("the same number").result(), (2, ""));
}

#[test]
fn a_file_that_goes_on_and_on_gets_one_row_for_a_case() {
    let grids = format!("{UNIQUE_ANSWER}\n").repeat(500);
    let folder = Folder::with(&[("grid", UNIQUE), ("a", &grids), ("b", UNIQUE_ANSWER)]);
    let ran = folder.run("verify sudoku grid a b --format json", "");
    let marks = Vec::from_iter(ran.objects().into_iter().map(|mark| mark["fault"].clone()));
    assert_eq!(marks, [json!("surplus"), json!(null)]);

    let folder = Folder::with(&[
        ("grids", &format!("{UNIQUE}\n{UNIQUE}")),
        ("a", &grids),
        ("b", UNIQUE_ANSWER),
    ]);
    let marks = "a: Right\na: Right\na: Wrong\nb: Right\nb: Wrong\n";
    assert_eq!(
        folder.run("verify sudoku grids a b", "").says("b: 1 of 2 right").result(),
        (1, marks)
    );

    let folder = class(&[("a/2", &"3000000R\n".repeat(3)), ("a/10", "L\n\n\n")]);
    assert_eq!(
        table(&folder, "t a").1,
        ["a/2,t/case2.txt,1,wrong,illegal-move", "a/10,t/case10.txt,1,right,"]
    );
}

#[test]
fn a_files_name_stays_text_in_the_table() {
    let folder = class(&[("=1+1", "RR"), ("@a,b", "RR")]);
    let (_, rows) = table(&folder, "t/case2.txt =1+1 @a,b");
    assert_eq!(rows, ["'=1+1,t/case2.txt,1,right,", "\"'@a,b\",t/case2.txt,1,right,"]);
}

#[test]
fn no_table_replaces_a_students_file() {
    let folder = class(&[("a/2", "RR")]);
    assert_eq!(folder.run("verify sokoban t a -o a/2", "").code, 2);
    assert_eq!(folder.read("a/2"), "RR");
}

#[test]
fn json_names_the_file_only_if_there_are_several() {
    let folder = class(&[("a", UNIQUE), ("b", "junk")]);
    let files = |line: &str| {
        let objects = folder.run(&format!("{line} --format json"), "").objects();
        Vec::from_iter(objects.into_iter().map(|object| object["file"].clone()))
    };
    assert_eq!(files("sudoku a b"), ["a", "b"]);
    assert_eq!(files("sokoban t/case2.txt b"), ["t/case2.txt", "b"]);
    assert_eq!(files("sudoku a"), [json!(null)]);
}

#[test]
fn a_puzzle_is_maximal_only_with_one_solution_and_no_given_to_spare() {
    let generated = run("generate pair --k 2 --seed 1", "").out;
    assert_eq!(run("pair --maximal", &generated).result(), (0, "Maximal\n"));
    let filled = run("pair", &generated).out;
    assert_eq!(
        run("pair --maximal", &filled).says("these 32 clues").result(),
        (1, "Not maximal\n")
    );
    for flags in ["", "--plain"] {
        let object = &run(&format!("sudoku --maximal --format json {flags}"), UNIQUE).objects()[0];
        assert_eq!(object["spare"], json!([[1, 1], [2, 3], [3, 2]]));
        assert_eq!(object["maximal"], false);
    }
    assert_eq!(run("sudoku --maximal", &".".repeat(16)).result(), (1, "Multiple solutions\n"));
    assert_eq!(run("sudoku --maximal", IMPOSSIBLE).result(), (1, "No solution\n"));
    let killer = run("sudoku puzzles/killer.txt --killer --maximal", "");
    assert_eq!(killer.says("the cage of 3 at r1c1").result(), (0, "Maximal\n"));
}
