#[cfg(unix)]
use crate::support::Folder;
use crate::support::run;

#[test]
fn each_stated_size_is_read_and_the_next_is_refused() {
    let level = |width: usize| format!("@$.{}\n", "-".repeat(width - 3));
    assert_eq!(run("sokoban", &level(256)).result(), (0, "R\n"));
    assert_eq!(run("sokoban", &level(257)).says("256x256").code, 2);
    assert_eq!(run("sudoku", &("0 ".repeat(441) + "\n").repeat(5)).says("limit of 400").code, 2);
    assert_eq!(run("sudoku", &"1".repeat((4 << 20) + 1)).says("4 MiB").code, 2);
    assert_eq!(run("sudoku --timeout 0", ".Shape~64x64").code, 3);
    assert_eq!(run("sudoku", ".Shape~65x65").says("to 64").code, 2);
    assert_eq!(
        run("sudoku", &format!(".Sum~9{}", "~R1C1".repeat(1001))).says("1000 cells").code,
        2
    );
    assert_eq!(
        run("sudoku", &format!("<a b='{}'/>", "=".repeat(5_000_001))).says("5 million").code,
        2
    );
    assert_eq!(
        run("sokoban --plain --horizon 99999999999", &level(9)).says("would pass the limit").code,
        3
    );
}

#[test]
fn a_rule_that_is_repeated_counts_once() {
    let repeated =
        run("sudoku --count --stats", &format!(".Shape~4x4{}", ".AntiKnight".repeat(3000)));
    let clauses =
        |report: &str| report.lines().find(|line| line.starts_with("clauses")).map(String::from);
    assert_eq!(repeated.out, "24\n");
    assert_eq!(
        clauses(&repeated.err),
        clauses(&run("sudoku --count --stats", ".Shape~4x4.AntiKnight").err)
    );
}

#[test]
fn long_stored_games_are_kept_without_being_expanded() {
    let ran = run(
        "sokoban --format sok",
        &format!("#####\n#@$.#\n#####\n{}", "\nSolution\n4000000R\n".repeat(2000)),
    );
    assert_eq!((ran.code, ran.out.matches("4000000R").count()), (0, 2000));
}

#[cfg(unix)]
#[test]
fn a_crash_does_not_pass_for_giving_up() {
    let folder = Folder::with(&[("grid", &".".repeat(16)), ("solver", "kill -ABRT $PPID")]);
    assert_eq!(folder.shell("ulimit -c 0; $S sudoku grid --solver 'sh solver'; exit $?").code, 134);
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_is_giving_up() {
    let level = format!("@$.{}\n", "-".repeat(200));
    let folder = Folder::with(&[("level", &level), ("old", "kept")]);
    // A formula stops itself in time.
    let ran = folder.shell("ulimit -v 300000; $S sokoban level -j 1 --plain --horizon 900");
    assert_eq!(ran.says("would pass the limit").result(), (3, "Gave up\n"));
    // A line that is within its limit cannot.
    let ran = folder.shell("(printf '{\"a\":\"'; head -c 200000000 /dev/zero | tr '\\0' x) | (ulimit -v 150000; $S sudoku -j 1 -o old)");
    assert_eq!((ran.says("memory").code, folder.read("old")), (3, "kept".into()));
}
