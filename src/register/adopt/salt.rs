//! What makes a register's numbers its own, once it has adopted a sample.

use crate::base::{memory, random::mix, watch::Watch};
use crate::design::Design;
use crate::error::Result;
use crate::register::frames::frame::Frame;
use crate::register::state::provenance::Provenance;
use crate::register::state::real;
use crate::register::{Level, Register};

impl Register {
    /// Salts the key with a digest of the adoption that comes next. The seed is random, so the new
    /// numbers are independent of that adoption and of all the seed's other numbers.
    pub(super) fn salt(
        &mut self,
        frame: &Frame,
        (design, sample): (&Design, &[bool]),
        provenance: Provenance,
        watch: &Watch,
    ) -> Result<()> {
        let (key, survey) = (&mut self.past.key, self.past.surveys.len());
        // Sums of these do not depend on the order of the rows.
        let mut words = memory::filled(sample.len(), 0)?;
        watch.spend(8 * frame.len())?;
        for (place, &row) in frame.rows.entries() {
            words[row as usize] = mix(frame.digest(place));
        }
        let real = words.iter().zip(sample).filter(|(_, &sampled)| sampled);
        let real = real.fold(0u64, |sum, (&word, _)| sum.wrapping_add(word));
        let (origin, scheme) = provenance.to_pair();
        let facts = [survey as u64, self.past.histories as u64, origin as u64, scheme as u64, real];
        let mut salt = facts.into_iter().fold(key.salt_at(survey), |salt, fact| mix(salt ^ fact));
        for listed in design.samples.iter().flat_map(|list| list.iter()) {
            watch.spend(listed.len() + 1)?;
            salt = mix(listed.iter().fold(salt, |sum, &row| sum.wrapping_add(words[row as usize])));
        }
        key.add_salt(survey, salt)?;
        if survey == 0 {
            self.real = real::choose(&self.past, Level::TOP);
        }
        Ok(())
    }
}
