//! A rotation pattern, such as 2-2-2: the waves that a unit is in the sample, out, and in again.

use std::fmt;

use crate::error::{error, quoted, Result};

/// A draw reads a unit's past from one word.
const MOST_WAVES: u32 = 63;

/// Bit a is set if a unit is in the sample at *age* a, which is a waves after it entered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pattern(u64);

impl Pattern {
    /// Reads "2-2-2" or "4-(8)-4". The word "none" ends a panel's pattern.
    pub fn parse(text: &str) -> Result<Option<Self>> {
        if text.trim().eq_ignore_ascii_case("none") {
            return Ok(None);
        }
        let wrong = |remedy: &str| {
            error!(InvalidArgument, "<option pattern> is {}; {remedy}", quoted(text))
        };
        let too_long =
            || wrong("give a shorter one, whose waves and longest rest add to 63 at most");
        let form = || wrong("give the waves in the sample, out of it and in again, such as 2-2-2");
        let (mut ages, mut span, mut is_in) = (0, 0, false);
        for part in text.split(['-', '–']) {
            let waves = part.trim_matches([' ', '(', ')']).parse::<u32>();
            let waves = waves.ok().filter(|&waves| waves > 0).ok_or_else(form)?;
            if waves > MOST_WAVES - span {
                return Err(too_long());
            }
            is_in = !is_in;
            ages |= (u64::from(is_in) * ((1 << waves) - 1)) << span;
            span += waves;
        }
        match is_in {
            true => Self::from_ages(ages).map(Some).ok_or_else(too_long),
            false => Err(form()),
        }
    }

    pub fn from_ages(ages: u64) -> Option<Self> {
        Some(Self(ages)).filter(|own| ages & 1 == 1 && own.memory() <= MOST_WAVES as usize)
    }

    pub fn ages(self) -> u64 {
        self.0
    }

    pub fn holds(self, age: usize) -> bool {
        age < self.span() && self.0 >> age & 1 == 1
    }

    /// The waves from a unit's first to its last.
    pub fn span(self) -> usize {
        (u64::BITS - self.0.leading_zeros()) as usize
    }

    /// The waves that a unit is in the sample.
    pub fn visits(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The lengths of its spells in the sample and of the rests between them, in turn.
    fn parts(self) -> impl Iterator<Item = usize> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let length = rest.trailing_ones().max(rest.trailing_zeros());
            (rest > 0).then(|| {
                rest = rest.checked_shr(length).unwrap_or(0);
                length as usize
            })
        })
    }

    pub fn longest_spell(self) -> usize {
        self.parts().step_by(2).max().unwrap_or(0)
    }

    pub fn longest_rest(self) -> usize {
        self.parts().skip(1).step_by(2).max().unwrap_or(0)
    }

    /// Whether its spells are all equally long, and so are its rests. Otherwise, any difference in the
    /// number of entrants grows from wave to wave.
    pub fn is_regular(self) -> bool {
        self.parts().zip(self.parts().skip(2)).all(|(one, other)| one == other)
    }

    /// The earlier waves that tell a unit's age: all of one life, and that none came just before it.
    pub fn memory(self) -> usize {
        self.span() + self.longest_rest()
    }

    /// Whether it has some units in two waves that lie so far apart.
    pub fn overlaps(self, waves: usize) -> bool {
        waves < self.span() && self.0 & self.0 >> waves != 0
    }

    /// The share of a sample that is not in the next.
    pub fn share(self) -> f64 {
        self.parts().step_by(2).count() as f64 / self.visits() as f64
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.parts().map(|part| part.to_string()).collect::<Vec<_>>().join("-"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_reads_back_with_its_figures() {
        let pattern = Pattern::parse(" 2-(3)–1").unwrap().unwrap();
        assert_eq!((pattern.ages(), pattern.to_string().as_str()), (0b100011, "2-3-1"));
        assert_eq!((pattern.visits(), pattern.longest_spell(), pattern.memory()), (3, 2, 9));
        assert_eq!((pattern.share(), pattern.is_regular()), (2.0 / 3.0, false));
        for wrong in ["", "2-2", "2-0-2", "2--2", "2.5", "20-20-4", "64", "4294967295-1-1"] {
            assert!(Pattern::parse(wrong).is_err(), "{wrong}");
        }
        assert!(Pattern::from_ages(u64::MAX).is_none() && Pattern::parse("20-20-3").is_ok());
    }
}
