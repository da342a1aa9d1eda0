//! Containers, arithmetic and randomness that every layer uses.

pub mod bitmap;
pub mod bits;
#[allow(unsafe_code)]
pub mod cache;
pub mod checksum;
pub mod dice;
pub mod file;
pub mod fixed;
pub mod levels;
pub mod lists;
pub mod memory;
pub mod numbered;
#[allow(unsafe_code)]
mod pages;
pub mod pairs;
pub mod random;
pub mod sort;
pub mod threads;
pub mod time;
pub mod watch;

/// The greatest common divisor.
pub fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 {
        a
    } else {
        gcd(b, a % b)
    }
}
