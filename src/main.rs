//! The `satpuzzle` command. `lib.rs` is the place to start reading, and `cli/` has the commands.

mod allocator;

use std::process::ExitCode;

fn main() -> ExitCode {
    satpuzzle::run_command_line()
}
