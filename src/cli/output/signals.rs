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
        for signal in signals_to_catch() {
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

/// A handler would undo what `nohup`, or a shell that starts a background job, has arranged. So a
/// signal that is ignored stays so. Where that cannot be found out, SIGHUP is left alone.
fn signals_to_catch() -> Vec<i32> {
    const SIGHUP: i32 = 1;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let ignored = mask
        .and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok())
        .unwrap_or(1 << (SIGHUP - 1));
    [SIGINT, SIGTERM, SIGHUP]
        .into_iter()
        .filter(|signal| ignored >> (signal - 1) & 1 == 0)
        .collect()
}
