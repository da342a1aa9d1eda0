//! Keeps the host's floating-point traps and rounding from the library, and our flags from the host.
//!
//! Comparing a missing value or dividing by zero raises an exception, which SAS may trap.

/// The host's environment, which comes back when this is dropped. Threads that start meanwhile
/// inherit the default one.
pub struct HostFloats(Environment);

#[cfg(target_arch = "x86_64")]
struct Environment {
    sse: u32,
    /// MinGW's `exp` and `log` use the older unit.
    x87: [u32; 7],
}

#[cfg(target_arch = "x86_64")]
impl HostFloats {
    pub fn set_aside() -> Self {
        /// Every exception masked, and rounding to the nearest.
        static DEFAULT_SSE: u32 = 0x1f80;
        let mut own = Environment { sse: 0, x87: [0; 7] };
        // SAFETY: the places have the room that the instructions write, and the new state is the
        // one that Rust assumes. `fnstenv` also masks its unit's exceptions.
        unsafe {
            std::arch::asm!(
                "stmxcsr [{}]", "fnstenv [{}]", "ldmxcsr [{}]",
                in(reg) &mut own.sse, in(reg) &mut own.x87, in(reg) &DEFAULT_SSE, options(nostack),
            );
        }
        Self(own)
    }
}

#[cfg(target_arch = "x86_64")]
impl Drop for HostFloats {
    fn drop(&mut self) {
        // SAFETY: this is the state that the host had, and no arithmetic of ours follows.
        unsafe {
            std::arch::asm!(
                "fldenv [{}]", "ldmxcsr [{}]",
                in(reg) &self.0.x87, in(reg) &self.0.sse, options(nostack),
            );
        }
    }
}

/// Room for C's `fenv_t`, which has at most 32 bytes on the systems that Rust knows.
#[cfg(not(target_arch = "x86_64"))]
struct Environment([u64; 16]);

#[cfg(not(target_arch = "x86_64"))]
extern "C" {
    fn feholdexcept(saved: *mut u64) -> libc::c_int;
    fn fesetenv(saved: *const u64) -> libc::c_int;
}

#[cfg(not(target_arch = "x86_64"))]
impl HostFloats {
    pub fn set_aside() -> Self {
        let mut own = Environment([0; 16]);
        // SAFETY: the place is larger than what the call writes.
        unsafe { feholdexcept(own.0.as_mut_ptr()) };
        Self(own)
    }
}

#[cfg(not(target_arch = "x86_64"))]
impl Drop for HostFloats {
    fn drop(&mut self) {
        // SAFETY: `feholdexcept` wrote it.
        unsafe { fesetenv(self.0 .0.as_ptr()) };
    }
}
