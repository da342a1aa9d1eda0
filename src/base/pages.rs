//! Asks Linux for huge pages under a large array. Scattered reads of it then miss the address cache
//! far less often, and it takes fewer page faults to fill.

/// A smaller array would not hold a whole huge page for sure.
const LEAST_BYTES: usize = 4 << 20;

#[inline]
pub fn advise<T>(vector: &mut Vec<T>) {
    let bytes = vector.capacity().saturating_mul(size_of::<T>());
    if bytes >= LEAST_BYTES {
        huge(vector.as_mut_ptr() as usize, bytes);
    }
}

#[cfg(target_os = "linux")]
#[cold]
fn huge(start: usize, bytes: usize) {
    // SAFETY: the advice changes no contents, and the pages that it names hold part of the array.
    // It names those at either end whole, so that the allocator can still move them as one mapping.
    unsafe {
        let offset = start % libc::sysconf(libc::_SC_PAGESIZE) as usize;
        libc::madvise((start - offset) as *mut _, bytes + offset, libc::MADV_HUGEPAGE);
    }
}

#[cfg(not(target_os = "linux"))]
fn huge(_: usize, _: usize) {}
