//! Saved bytes that the copies of a register share. They are its own, or lent by the caller.

use std::borrow::Cow;
use std::ops::{Deref, Range};
use std::sync::Arc;

use crate::base::memory;
use crate::error::Result;

#[derive(Clone, Default)]
pub struct Shared {
    all: Arc<Cow<'static, [u8]>>,
    range: Range<usize>,
}

impl Shared {
    pub fn new(bytes: impl Into<Cow<'static, [u8]>>) -> Self {
        let all = Arc::new(bytes.into());
        Self { range: 0..all.len(), all }
    }

    pub fn copy_of(bytes: &[u8]) -> Result<Self> {
        memory::copied(bytes).map(Self::new)
    }

    /// Either half keeps all the bytes in memory.
    pub fn split_at(&self, length: usize) -> (Self, Self) {
        let Range { start, end } = self.range;
        let half = |range| Self { all: Arc::clone(&self.all), range };
        (half(start..start + length), half(start + length..end))
    }
}

impl Deref for Shared {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.all[self.range.clone()]
    }
}
