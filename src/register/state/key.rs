//! The register's random numbers, apart from the choice of the real history.

use std::sync::Arc;

use crate::base::memory;
use crate::base::random::{mix, Random, Stream};
use crate::error::Result;

/// What numbers are for. Each purpose has its own for every survey and stratum.
#[derive(Clone, Copy)]
pub enum Purpose {
    PermanentNumbers,
    PermanentOrder,
    Rotation,
    OddUnits,
    Assignment,
    Adoption,
    Shifts,
    Reruns,
    Digits,
    Groups,
}

/// The seed, wrapped so that it cannot give the stream that chose the real history.
///
/// An adopted sample may come from another register with the same seed, and so depend on that seed's
/// numbers. Each adoption therefore adds a *salt*, which changes the numbers from its survey on.
#[derive(Clone)]
pub struct Key {
    seed: u64,
    /// By rising survey. Only the first `count` are in use, so that taking one off cannot fail.
    salts: Arc<Vec<(usize, u64)>>,
    count: usize,
}

impl Key {
    pub fn new(seed: u64) -> Self {
        Self { seed, salts: Arc::default(), count: 0 }
    }

    pub fn to_bytes(&self) -> [u8; 8] {
        self.seed.to_le_bytes()
    }

    fn last_salt(&self, survey: usize) -> Option<(usize, u64)> {
        let salts = &self.salts[..self.count];
        salts[..salts.partition_point(|&(own, _)| own <= survey)].last().copied()
    }

    /// The salt that is in force for a survey, or 0.
    pub fn salt_at(&self, survey: usize) -> u64 {
        self.last_salt(survey).map_or(0, |(_, salt)| salt)
    }

    /// The salt that a survey brought.
    pub fn salt_of(&self, survey: usize) -> Option<u64> {
        self.last_salt(survey).filter(|&(own, _)| own == survey).map(|(_, salt)| salt)
    }

    pub fn add_salt(&mut self, survey: usize, salt: u64) -> Result<()> {
        let salts = self.salts[..self.count].iter().copied().chain([(survey, salt)]);
        (self.salts, self.count) = (Arc::new(memory::collect(salts)?), self.count + 1);
        Ok(())
    }

    /// Takes off the last survey's salt, and tells whether it had one.
    pub fn remove_salt(&mut self, last: usize) -> bool {
        let had_one = self.salt_of(last).is_some();
        self.count -= usize::from(had_one);
        had_one
    }

    /// The survey's number is part of the key, so one seed serves for every survey.
    pub fn random(&self, purpose: Purpose, survey: usize, stratum: usize) -> Random {
        let digest = (purpose as u64) << 56 | (survey as u64) << 32 | stratum as u64;
        let salt = match purpose {
            // These keep adoptions together, so all must share them.
            Purpose::Shifts | Purpose::Reruns | Purpose::Digits => 0,
            _ => self.salt_at(survey),
        };
        Random::keyed(self.seed ^ salt, digest, Stream::Register)
    }

    pub fn by_id(&self, purpose: Purpose, survey: usize) -> ById {
        let mut random = self.random(purpose, survey, 0);
        ById([random.next_u64(), random.next_u64()])
    }
}

/// A random word for every id, so that a unit gets the same whenever it is born or returns.
pub struct ById([u64; 2]);

impl ById {
    #[inline]
    pub fn of(&self, digest: u64) -> u64 {
        mix(mix(digest ^ self.0[0]).wrapping_add(self.0[1]))
    }
}
