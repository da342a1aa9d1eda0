//! Passes over several varints at once, by arithmetic on the word that holds them.

/// The lowest bit of each byte.
const ONES: u64 = 0x0101_0101_0101_0101;

/// Some whole gaps between histories.
pub struct Stride {
    /// The number of their bytes.
    pub length: usize,
    pub gaps: usize,
    /// The histories that they pass over, with those that they end at.
    pub passed: usize,
}

impl Stride {
    /// As many as fit in a word, and no more than `most`, which is at least 1. It may give None where
    /// there are some, which must then be read one by one.
    #[inline]
    pub fn of(bytes: &[u8], most: usize) -> Option<Self> {
        let word = u64::from_le_bytes(*bytes.first_chunk()?);
        let first_bytes = |count: usize| u64::MAX >> (64 - 8 * count);
        // Each gap takes a byte or more, and ends with one whose top bit is clear.
        let ends = !word >> 7 & ONES & first_bytes(most.min(8));
        let length = ends.checked_ilog2()? as usize / 8 + 1;
        let digits = word & (0x7f * ONES) & first_bytes(length);
        let goes_on = ONES & !ends & first_bytes(length);
        let is_second = goes_on << 8;
        let gaps = sum_of_bytes(ends);
        // A second byte counts 128 times. A third is rare, and is left to the caller.
        let passed = gaps + sum_of_bytes(digits) + 127 * sum_of_bytes(digits & (0xff * is_second));
        (goes_on & is_second == 0).then_some(Self { length, gaps, passed })
    }
}

#[inline]
fn sum_of_bytes(word: u64) -> usize {
    const EVEN: u64 = 0x00ff_00ff_00ff_00ff;
    let pairs = (word & EVEN) + (word >> 8 & EVEN);
    (pairs.wrapping_mul(0x0001_0001_0001_0001) >> 48) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stride(bytes: &[u8], most: usize) -> Option<[usize; 3]> {
        Stride::of(bytes, most).map(|own| [own.length, own.gaps, own.passed])
    }

    #[test]
    fn it_takes_whole_gaps_of_one_byte_or_two() {
        // The gaps are 2, 295, 127, 0, 16,383, and one that the word cuts short.
        let bytes = [2, 0xa7, 2, 0x7f, 0, 0xff, 0x7f, 0x80];
        assert_eq!(stride(&bytes, 9), Some([7, 5, 3 + 296 + 128 + 1 + 16_384]));
        assert_eq!(stride(&bytes, 3), Some([3, 2, 3 + 296]));
        assert_eq!(stride(&bytes, 2), Some([1, 1, 3]));
        assert_eq!(stride(&[0x7f; 8], 8), Some([8, 8, 1_024]));
        assert_eq!(stride(&bytes[..7], 8), None);
        assert_eq!(stride(&[0x80, 0x80, 1, 0, 0, 0, 0, 0], 8), None);
    }
}
