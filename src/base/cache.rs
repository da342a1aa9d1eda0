//! Asks the processor for memory ahead of its use, so that scattered reads overlap their waits.

/// How many steps ahead a tight loop asks. That covers one wait for memory.
pub const AHEAD: usize = 16;

/// Only a hint: it does not wait, and other processors than x86-64 do without it.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has the instruction, which reads nothing and cannot fault at any address.
    unsafe {
        use std::arch::x86_64::{_mm_prefetch, _MM_HINT_T0};
        _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().wrapping_add(index).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (items, index);
}
