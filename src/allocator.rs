//! The program's allocator, which gives up when the system has no more memory.
//!
//! Left alone, Rust aborts then, just as it does when the stack overflows. Only the allocator can
//! tell the two apart, and an allocator cannot be written without `unsafe`.

use std::alloc::{GlobalAlloc, Layout};
use std::io::Write;

use mimalloc::MiMalloc;

/// The exit code for giving up.
const GAVE_UP: i32 = 3;

/// varisat allocates several small lists for each variable, and a batch builds a solver per puzzle.
/// mimalloc does that faster than the system's allocator.
#[global_allocator]
static ALLOCATOR: GivingUp = GivingUp;

struct GivingUp;

// SAFETY: each call goes to mimalloc as it came, and its result comes back unchanged.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for GivingUp {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        or_give_up(unsafe { MiMalloc.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        or_give_up(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, old: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        or_give_up(unsafe { MiMalloc.realloc(old, layout, new_size) })
    }

    #[inline]
    unsafe fn dealloc(&self, old: *mut u8, layout: Layout) {
        unsafe { MiMalloc.dealloc(old, layout) }
    }
}

#[inline]
fn or_give_up(memory: *mut u8) -> *mut u8 {
    if memory.is_null() {
        give_up();
    }
    memory
}

/// Nothing here may allocate.
#[cold]
fn give_up() -> ! {
    let _ = std::io::stderr().write_all(b"error: gave up, as the system has no more memory\n");
    signal_hook::low_level::exit(GAVE_UP)
}
