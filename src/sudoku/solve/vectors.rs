//! Runs a piece of code with the widest vector instructions that this processor has.

/// Mark `work` and the hot functions under it `#[inline(always)]`. Only inlined code is compiled
/// again for each set of instructions. The rest still works, but gains nothing.
///
/// Calling `with_avx512` or `with_avx2` is `unsafe`, as a processor may lack their instructions. A
/// crate could hide that, but would take a twentieth of the whole build.
#[allow(unsafe_code)]
#[inline]
pub fn with_widest_vectors<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt")
    {
        if is_x86_feature_detected!("avx512vl") {
            // SAFETY: the processor has just said that it has these instructions.
            return unsafe { with_avx512(work) };
        }
        // SAFETY: the outer `if` has checked all four features that `with_avx2` enables.
        return unsafe { with_avx2(work) };
    }
    work()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512vl")]
fn with_avx512<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
    work()
}
