//! Solves a Sokoban level with a rule of its own: the player has to pass the bottom left corner.
//!
//! Run it with `cargo run --example sokoban`.

use satpuzzle::sat::{Formula, Limit, Sink};
use satpuzzle::{Error, Level};

const LEVEL: &str = "
    P B . G
    . . . .
    . . . .
";
const LONGEST_PLAN: usize = 20;

fn main() -> Result<(), Error> {
    // 1. Read.
    let level: Level = LEVEL.parse()?;

    // One formula covers a fixed number of moves. The first that has a model gives a shortest plan.
    for horizon in 0..=LONGEST_PLAN {
        // 2. Encode the usual rules, and then ours: at some time, the player is in that corner.
        let mut formula = Formula::default();
        let variables = level.encode(horizon, &mut formula)?;
        let mut at_some_time = Vec::new();
        for time in 0..=horizon {
            at_some_time.push(variables.player(3, 1, time).expect("the corner is no wall"));
        }
        formula.add(&at_some_time);

        // 3. Solve.
        if let Some(model) = formula.solve(Limit::default())? {
            // 4. Decode.
            let plan = variables.decode(&model);
            level.check(&plan)?;
            println!("{plan}");
            return Ok(());
        }
    }
    println!("No solution within {LONGEST_PLAN} moves");
    Ok(())
}
