//! Ctrl-C and its kin, for the commands that have something to finish or to clean up.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Once};

use signal_hook::consts::signal;
use signal_hook::flag;

/// What a shell reports for a program that Ctrl-C has ended.
const INTERRUPTED_EXIT: c_int = 130;

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static IS_CAUGHT: AtomicBool = AtomicBool::new(false);
/// Cleared while a [`Deferral`] lasts.
static ENDS_AT_ONCE: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(AtomicBool::new(true)));

/// From now on the first signal only sets the returned flag. A second signal ends the program.
/// Call this function only once, or one signal would count as two.
pub fn catch() -> &'static AtomicBool {
    IS_CAUGHT.store(true, Ordering::Relaxed);
    catch_one(signal::SIGINT);
    catch_one(signal::SIGTERM);
    #[cfg(unix)]
    catch_one(signal::SIGHUP);
    &INTERRUPTED
}

/// Like [`catch`], and catches Ctrl-\ (SIGQUIT) too. A SAT solver that runs as a child process gets
/// no signals from the terminal, so it would keep running if this program ended at once.
pub fn catch_even_quit() -> &'static AtomicBool {
    #[cfg(unix)]
    catch_one(signal::SIGQUIT);
    catch()
}

/// While this lasts, a signal that would end the program only makes [`was_interrupted`] true. The
/// program then ends when this is dropped, once the terminal has been put back as it was.
pub struct Deferral;

impl Deferral {
    pub fn start() -> Self {
        static HANDLERS: Once = Once::new();
        // A command that catches signals ends in its own time anyway.
        if !IS_CAUGHT.load(Ordering::Relaxed) {
            HANDLERS.call_once(|| {
                defer_one(signal::SIGINT);
                defer_one(signal::SIGTERM);
                #[cfg(unix)]
                defer_one(signal::SIGHUP);
            });
        }
        ENDS_AT_ONCE.store(false, Ordering::SeqCst);
        Self
    }
}

impl Drop for Deferral {
    fn drop(&mut self) {
        ENDS_AT_ONCE.store(true, Ordering::SeqCst);
        if was_interrupted() && !IS_CAUGHT.load(Ordering::Relaxed) {
            interrupt();
        }
    }
}

fn defer_one(signal: c_int) {
    if !is_ignored(signal) {
        let _ = flag::register_conditional_default(signal, Arc::clone(&ENDS_AT_ONCE));
        let _ = flag::register(signal, Arc::clone(&INTERRUPTED));
    }
}

/// Does what Ctrl-C would have done, had it not been read as a key.
pub fn interrupt() {
    let _ = signal_hook::low_level::raise(signal::SIGINT);
}

pub fn was_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

fn catch_one(signal: c_int) {
    // A handler would undo what `nohup`, or a shell that starts a background job, has arranged.
    if is_ignored(signal) {
        return;
    }
    // If no handler can be set, the signal keeps its usual meaning.
    let _ = flag::register_conditional_shutdown(signal, INTERRUPTED_EXIT, Arc::clone(&INTERRUPTED));
    let _ = flag::register(signal, Arc::clone(&INTERRUPTED));
}

/// Whether this process is set to ignore `signal`. It takes `unsafe`, as only Linux tells that in a
/// file, and no crate wraps the `sigaction` call that the other systems need.
#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
fn is_ignored(_signal: c_int) -> bool {
    false
}
