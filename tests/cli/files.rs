use crate::support::{Folder, UNIQUE, UNIQUE_ANSWER};

#[test]
fn output_goes_to_the_file_and_nothing_is_left_beside_it() {
    let folder = Folder::with(&[("p.txt", UNIQUE), ("out.txt", "old")]);
    assert_eq!(folder.run("sudoku p.txt -o out.txt", "").result(), (0, ""));
    assert_eq!(folder.read("out.txt"), UNIQUE_ANSWER);
    assert_eq!(folder.names(), ["out.txt", "p.txt"]);
}

#[test]
fn an_input_is_never_written_over() {
    let folder = Folder::with(&[("p.txt", UNIQUE)]);
    std::fs::hard_link(folder.path("p.txt"), folder.path("link.txt")).unwrap();
    for flags in ["-o p.txt", "-o ./link.txt", "--svg p.txt", "--dimacs p.txt", "--proof p.txt"] {
        assert_eq!(folder.run(&format!("sudoku p.txt {flags}"), "").says("also an input").code, 2);
    }
    assert_eq!(folder.read("p.txt"), UNIQUE);
}

#[test]
fn unreadable_input_leaves_the_old_output_alone() {
    let folder = Folder::with(&[("out.txt", "old")]);
    assert_eq!(folder.run("sudoku -o out.txt", "nonsense").code, 2);
    assert_eq!(folder.read("out.txt"), "old");
}

#[test]
fn a_file_that_cannot_be_written_is_refused_before_any_work() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.run("sudoku -o no/such.txt", UNIQUE).says("no/such.txt").result(), (2, ""));
    assert_eq!(folder.run("sudoku -o a --svg a", UNIQUE).says("another flag").result(), (2, ""));
    assert!(folder.names().is_empty());
}
