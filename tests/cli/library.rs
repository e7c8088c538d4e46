//! The library as another program sees it, and that it agrees with the commands.

use std::time::Duration;

use satpuzzle::sat::{AtMostOne, Formula, Limit, Lit, Sink};
use satpuzzle::{ErrorKind, Level, Pair, Plan, Sudoku};

use crate::support::{Folder, IMPOSSIBLE, LEVEL, UNIQUE, run};

fn dimacs(formula: &Formula) -> String {
    let mut text = Vec::new();
    formula.write_dimacs(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn the_library_writes_the_formulas_and_makes_the_puzzles_of_the_commands() {
    let pair = Pair::generate(2, 7, Limit::default()).unwrap();
    assert_eq!(format!("{pair}\n"), run("generate pair --k 2 --seed 7", "").out);
    let sudoku = Sudoku::generate(3, 7, Limit::default()).unwrap();
    assert_eq!(format!("{sudoku}\n"), run("generate sudoku --seed 7", "").out);

    let folder = Folder::with(&[]);
    let mut formula = Formula::default();
    pair.encode(&mut formula).unwrap();
    folder.run("pair --dimacs formula", &pair.to_string());
    assert_eq!(dimacs(&formula), folder.read("formula"));
}

#[test]
fn a_grid_reads_back_with_all_its_rules() {
    let blank = |side: usize| ".".repeat(side * side);
    let upright = format!("3\n2\n1{}", &blank(6)[1..]);
    let variant = ".Shape~4x4.Thermo~R1C1~R1C2~R1C3~R1C4";
    for text in [UNIQUE, IMPOSSIBLE, &blank(4), &blank(16), &upright, variant] {
        let sudoku: Sudoku = text.parse().unwrap();
        let again: Sudoku = sudoku.to_string().parse().unwrap();
        let [mut one, mut other] = [Formula::default(), Formula::default()];
        sudoku.encode(&mut one).unwrap();
        again.encode(&mut other).unwrap();
        assert_eq!(dimacs(&one), dimacs(&other), "{text}");
    }
    assert_eq!(variant.parse::<Sudoku>().unwrap().count(1000, Limit::default()), Ok(12));
}

#[test]
fn a_level_reads_back_and_keeps_to_its_horizon() {
    let on_a_goal = r#"{"level": "+$-\n---\n---", "horizon": 3}"#;
    for text in [LEVEL, "#####\n#@$.#\n#####", "1\nP B . G", on_a_goal] {
        let level: Level = text.parse().unwrap();
        assert_eq!(level.to_string().parse(), Ok(level), "{text}");
    }
    let level: Level = "1\nP B . G".parse().unwrap();
    assert_eq!(level.solve(Limit::default()), Ok(None));
    let plan = level.solve_within(2, Limit::default()).unwrap().unwrap();
    assert_eq!(plan, "2r".parse::<Plan>().unwrap());
    assert_eq!(level.check(&plan).unwrap_err().kind(), ErrorKind::Wrong);
}

#[test]
fn a_rule_of_ones_own_may_make_the_player_walk_straight_back() {
    let level: Level = ". P B G\n# # # .".parse().unwrap();
    let mut formula = Formula::default();
    let variables = level.encode(3, &mut formula).unwrap();
    formula.add(&[variables.player(1, 1, 1).unwrap()]);
    let model = formula.solve(Limit::default()).unwrap().unwrap();
    assert_eq!(variables.decode(&model).to_string(), "LRR");
    assert!(model.holds(variables.box_at(1, 4, 3).unwrap()));
    for (row, column, time) in [(2, 1, 0), (0, 1, 0), (1, 5, 0), (3, 1, 0), (1, 1, 4)] {
        assert_eq!(variables.player(row, column, time), None);
    }
}

#[test]
fn an_error_has_its_place_and_names_no_flag() {
    let errors = [
        "1234\n12\n....\n....".parse::<Sudoku>().unwrap_err(),
        format!("{UNIQUE}\n{UNIQUE}").parse::<Sudoku>().unwrap_err(),
        ".....\n".repeat(5).parse::<Sudoku>().unwrap_err(),
        "SAT\n1 -2 -3 -4 -5 6 -7 -8 0".parse::<Sudoku>().unwrap_err(),
        r#"{"id": 1}"#.parse::<Sudoku>().unwrap_err(),
        "".parse::<Pair>().unwrap_err(),
        UNIQUE.parse::<Pair>().unwrap_err(),
        "a,b\n1.....12.1.34...,2...............".parse::<Sudoku>().unwrap_err(),
        "#####\n#P$.#\n#####".parse::<Level>().unwrap_err(),
        "#PB.#".parse::<Level>().unwrap_err(),
        "#####\n#&$.#\n#####".parse::<Level>().unwrap_err(),
    ];
    for error in errors {
        let message = error.to_string();
        assert_eq!(error.kind(), ErrorKind::Input);
        assert!(message.starts_with("line ") && !message.contains("--"), "{message}");
    }
    let blank: Sudoku = ".".repeat(81).parse().unwrap();
    let late = blank.count(u64::MAX, Limit::timeout(Duration::ZERO)).unwrap_err();
    assert_eq!((late.kind(), late.to_string()), (ErrorKind::GaveUp, "the time ran out".into()));
}

#[test]
fn a_solution_is_held_to_the_puzzle_that_checks_it() {
    let sudoku: Sudoku = UNIQUE.parse().unwrap();
    let solution = sudoku.solve(Limit::default()).unwrap().unwrap();
    assert_eq!(sudoku.check(&solution), Ok(()));
    for other in [IMPOSSIBLE.replace('1', "3"), ".".repeat(81)] {
        let wrong = other.parse::<Sudoku>().unwrap().check(&solution).unwrap_err();
        assert_eq!(wrong.kind(), ErrorKind::Wrong);
    }
}

#[derive(Default)]
struct Counting {
    variables: usize,
    clauses: usize,
}
impl Sink for Counting {
    fn new_lit(&mut self) -> Lit {
        self.variables += 1;
        Lit::from_dimacs(self.variables as isize)
    }

    fn add(&mut self, _clause: &[Lit]) {
        self.clauses += 1;
    }
}

#[test]
fn a_sink_needs_only_variables_and_clauses() {
    let mut sink = Counting::default();
    let lits: Vec<Lit> = (0..9).map(|_| sink.new_lit()).collect();
    AtMostOne::Sequential.encode(&mut sink, &lits);
    assert_eq!((sink.variables, sink.clauses), (17, 23));
}

#[test]
fn a_formula_takes_literals_by_their_numbers() {
    let mut formula = Formula::default();
    formula.add(&[Lit::from_dimacs(5)]);
    assert!(formula.solve(Limit::default()).unwrap().unwrap().holds(Lit::from_dimacs(5)));
    assert!(dimacs(&formula).ends_with("p cnf 5 1\n5 0\n"));
}

#[test]
fn a_rule_that_is_too_large_is_not_left_out_of_a_sink_of_ones_own() {
    let name = |number: u32| char::from_digit(number, 36).unwrap();
    let cell = |place: u32| format!("~R{}C{}", name(place / 35 + 1), name(place % 35 + 1));
    let long_line = format!(".Shape~35x35.Between{}", String::from_iter((0..1000).map(cell)));
    let sudoku: Sudoku = long_line.parse().unwrap();
    let error = sudoku.encode(&mut Counting::default()).unwrap_err();
    assert!(error.to_string().contains("would pass the limit"), "{error}");
}
