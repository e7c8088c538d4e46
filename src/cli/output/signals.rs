//! Ctrl-C and its kin, for the commands that have something to finish or to clean up.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

static INTERRUPTED: OnceLock<Arc<AtomicBool>> = OnceLock::new();

/// From now on the first signal only sets the flag that this gives. A second ends the program.
pub fn catch() -> &'static AtomicBool {
    INTERRUPTED.get_or_init(|| {
        let interrupted = Arc::default();
        for signal in [SIGINT, SIGTERM].into_iter().chain(hang_up()) {
            // If no handler can be set, the signal keeps its usual meaning.
            let _ = flag::register_conditional_shutdown(signal, 130, Arc::clone(&interrupted));
            let _ = flag::register(signal, Arc::clone(&interrupted));
        }
        interrupted
    })
}

pub fn has_come() -> bool {
    INTERRUPTED.get().is_some_and(|flag| flag.load(Ordering::Relaxed))
}

/// SIGHUP, if it is known not to be ignored. A handler would undo what `nohup` has arranged.
fn hang_up() -> Option<i32> {
    const SIGHUP: i32 = 1;
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    let ignored = u128::from_str_radix(mask.trim(), 16).ok()?;
    (ignored >> (SIGHUP - 1) & 1 == 0).then_some(SIGHUP)
}
