//! When to give up.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Why a search ended without an answer. It never means "no solution".
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error("the time ran out")]
    Timeout,
    #[error("another method has answered")]
    Overtaken,
    #[error("the work allowed for it ran out")]
    OverBudget,
    #[error("interrupted")]
    Interrupted,
    #[error("the search would need more than 1 GiB of memory")]
    Memory,
    #[error("the formula would pass the limit of {} MiB", Limit::formula_memory() >> 20)]
    FormulaTooLarge,
    #[error("the solver and the deduction beside it disagree, which is a fault in satpuzzle")]
    Disagreement,
}

impl Stop {
    /// Whether satpuzzle is to blame, and not a limit.
    pub fn is_a_fault(self) -> bool {
        self == Self::Disagreement
    }
}

/// When to give up. The default is never.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limit {
    deadline: Option<Instant>,
    cancel: Option<&'static AtomicBool>,
}

impl Limit {
    /// A limit that is reached when `timeout` has passed, counted from now.
    pub fn timeout(timeout: Duration) -> Self {
        Self::after(Some(timeout))
    }

    /// The most memory that one engine may count as its own. With the others that run beside it,
    /// and what its tables need while they grow, a level stays under 1 GiB.
    pub(crate) const SEARCH_MEMORY: usize = 500 << 20;

    /// The most memory for one formula: 4 GiB, or a third of what the process is allowed.
    pub(crate) fn formula_memory() -> usize {
        static BYTES: LazyLock<usize> = LazyLock::new(|| {
            #[cfg(unix)]
            let allowed = rustix::process::getrlimit(rustix::process::Resource::As).current;
            #[cfg(not(unix))]
            let allowed: Option<u64> = None;
            let bytes = match allowed {
                Some(allowed) => (allowed / 3).min(4 << 30),
                None => 4 << 30,
            };
            // A system of 32 bits cannot address 4 GiB.
            usize::try_from(bytes).unwrap_or(1 << 30)
        });
        *BYTES
    }

    /// A limit that starts counting now.
    pub(crate) fn after(timeout: Option<Duration>) -> Self {
        Self::default().at_most(timeout)
    }

    /// This limit, or `timeout` from now if that comes first.
    pub(crate) fn at_most(self, timeout: Option<Duration>) -> Self {
        let other = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let deadline = self.deadline.into_iter().chain(other).min();
        Self { deadline, ..self }
    }

    /// This limit, also reached once `flag` is set.
    pub(crate) fn cancelled_by(self, flag: &'static AtomicBool) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    pub(crate) fn has_deadline(&self) -> bool {
        self.deadline.is_some()
    }

    pub(super) fn can_be_reached(&self) -> bool {
        self.deadline.is_some() || self.cancel.is_some()
    }

    /// Fails once the limit is reached.
    pub(crate) fn check(&self) -> Result<(), Stop> {
        if self.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(Stop::Interrupted)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::Timeout)
        } else {
            Ok(())
        }
    }

    /// Fails once the limit is reached, or if a search holds too many `bytes`.
    pub(crate) fn check_holding(&self, bytes: usize) -> Result<(), Stop> {
        if bytes > Self::SEARCH_MEMORY { Err(Stop::Memory) } else { self.check() }
    }
}
