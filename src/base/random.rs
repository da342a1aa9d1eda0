//! ChaCha8, and the few distributions that draws need. Every seed's draw rests on this file.

/// What a stream is for. One seed gives unrelated numbers for each purpose.
#[derive(Clone, Copy)]
pub enum Stream {
    Draw = 0,
    DrawGiven = 1,
    Estimate = 2,
    Solver = 3,
    Register = 4,
    RealHistory = 5,
    Groups = 6,
}

pub struct Random {
    /// Constants, key, 64-bit block counter and nonce, as Bernstein lays them out.
    state: [u32; 16],
    block: [u32; 16],
    used: usize,
}

impl Random {
    pub fn new(seed: u64, stream: Stream) -> Self {
        Self::keyed(seed, 0, stream)
    }

    /// The numbers for a draw given `first`. The key depends on that sample and on the draw's
    /// `probabilities`, of which only the top bits count, so that rounding noise does not.
    ///
    /// That softens the harm of one seed at every wave, but does not remove it. A later wave with
    /// the same designs and old sample as an earlier one meets the same numbers, and is biased.
    pub fn given(seed: u64, first: &[bool], probabilities: impl Iterator<Item = u64>) -> Self {
        let sampled = (0u64..).zip(first).filter_map(|(unit, &sampled)| sampled.then_some(unit));
        let coarse = probabilities.map(|probability| (probability + (1 << 43)) >> 44);
        let digest = sampled.chain(coarse).fold(0, |digest, word| mix(digest ^ word));
        Self::keyed(seed, digest, Stream::DrawGiven)
    }

    pub fn keyed(seed: u64, digest: u64, stream: Stream) -> Self {
        let mut state = [0; 16];
        state[..4].copy_from_slice(&[0x6170_7865, 0x3320_646e, 0x7962_2d32, 0x6b20_6574]);
        state[4..8].copy_from_slice(&[seed, seed >> 32, digest, digest >> 32].map(|x| x as u32));
        state[14] = stream as u32;
        Self { state, block: [0; 16], used: 16 }
    }

    #[inline(never)]
    fn refill(&mut self) {
        let mut x = self.state;
        for _ in 0..4 {
            quarter_round(&mut x, 0, 4, 8, 12);
            quarter_round(&mut x, 1, 5, 9, 13);
            quarter_round(&mut x, 2, 6, 10, 14);
            quarter_round(&mut x, 3, 7, 11, 15);
            quarter_round(&mut x, 0, 5, 10, 15);
            quarter_round(&mut x, 1, 6, 11, 12);
            quarter_round(&mut x, 2, 7, 8, 13);
            quarter_round(&mut x, 3, 4, 9, 14);
        }
        self.block = std::array::from_fn(|i| x[i].wrapping_add(self.state[i]));
        self.state[12] = self.state[12].wrapping_add(1);
        self.state[13] += u32::from(self.state[12] == 0);
        self.used = 0;
    }

    #[inline]
    pub fn next_u32(&mut self) -> u32 {
        if self.used >= 16 {
            self.refill();
        }
        self.used += 1;
        self.block[self.used - 1]
    }

    #[inline]
    pub fn next_u64(&mut self) -> u64 {
        u64::from(self.next_u32()) | u64::from(self.next_u32()) << 32
    }

    /// Exactly uniform on `0..bound`, by Lemire's rejection.
    #[inline]
    pub fn below(&mut self, bound: u64) -> u64 {
        if bound >> 32 == 0 {
            loop {
                let product = u64::from(self.next_u32()) * bound;
                let low = product & 0xffff_ffff;
                if low >= bound || low >= (1 << 32) % bound {
                    return product >> 32;
                }
            }
        }
        loop {
            let product = u128::from(self.next_u64()) * u128::from(bound);
            if product as u64 >= bound || product as u64 >= bound.wrapping_neg() % bound {
                return (product >> 64) as u64;
            }
        }
    }

    /// Uniform on [0, 1).
    pub fn uniform(&mut self) -> f64 {
        (self.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Fisher and Yates's shuffle.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        let Ok(()) = self.shuffle_with(items, |_| Ok::<(), std::convert::Infallible>(()));
    }

    /// The same shuffle. It tells `spend` of its steps as it goes, and stops if that fails.
    pub fn shuffle_with<T, E>(
        &mut self,
        items: &mut [T],
        spend: impl Fn(usize) -> Result<(), E>,
    ) -> Result<(), E> {
        // Choosing a batch of places before swapping lets the cache misses overlap.
        let mut places = [0; 64];
        for start in (1..items.len()).step_by(places.len()) {
            let batch = start..items.len().min(start + places.len());
            spend(batch.len())?;
            for (place, i) in places.iter_mut().zip(batch.clone()) {
                *place = self.below(i as u64 + 1) as usize;
            }
            for (&place, i) in places.iter().zip(batch) {
                items.swap(i, place);
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn quarter_round(x: &mut [u32; 16], a: usize, b: usize, c: usize, d: usize) {
    for (first, second) in [(16, 12), (8, 7)] {
        x[a] = x[a].wrapping_add(x[b]);
        x[d] = (x[d] ^ x[a]).rotate_left(first);
        x[c] = x[c].wrapping_add(x[d]);
        x[b] = (x[b] ^ x[c]).rotate_left(second);
    }
}

/// One step of SplitMix64, used as a hash.
pub fn mix(value: u64) -> u64 {
    let z = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let z = (z ^ z >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ z >> 31
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn seed_zero_gives_the_published_key_stream_of_the_zero_key() {
        let mut random = Random::new(0, Stream::Draw);
        let words: Vec<u32> = (0..32).map(|_| random.next_u32().swap_bytes()).collect();
        assert_eq!(words[..4], [0x3e00_ef2f, 0x895f_40d6, 0x7f5b_b8e8, 0x1f09_a5a1]);
        assert_eq!(words[16..20], [0xd2ae_fa0d, 0xeaa5_c151, 0xbf0a_db6c, 0x01f2_a5ad]);
    }
}
