//! Allocation that fails with an error, because an abort would take the host down.

use super::pages;
use crate::error::{Error, ErrorKind, Result};

#[cold]
pub fn exhausted() -> Error {
    Error::fixed(ErrorKind::TooLarge, "memory ran out; free some, or solve a smaller problem")
}

pub fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut vector = Vec::new();
    vector.try_reserve_exact(capacity).map_err(|_| exhausted())?;
    pages::advise(&mut vector);
    Ok(vector)
}

pub fn filled<T: Clone>(length: usize, value: T) -> Result<Vec<T>> {
    let mut vector = with_capacity(length)?;
    vector.resize(length, value);
    Ok(vector)
}

pub fn copied<T: Copy>(items: &[T]) -> Result<Vec<T>> {
    collect(items.iter().copied())
}

pub fn text(text: &str) -> Result<String> {
    let mut copy = String::new();
    copy.try_reserve_exact(text.len()).map_err(|_| exhausted())?;
    copy.push_str(text);
    Ok(copy)
}

pub fn collect<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    let mut vector = Vec::new();
    extend(&mut vector, items)?;
    Ok(vector)
}

pub fn try_collect<T>(items: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut vector = Vec::new();
    items.into_iter().try_for_each(|item| push(&mut vector, item?))?;
    Ok(vector)
}

#[inline]
pub fn reserve<T>(vector: &mut Vec<T>, more: usize) -> Result<()> {
    if more <= vector.capacity() - vector.len() {
        return Ok(());
    }
    grow(vector, more)
}

#[inline(never)]
fn grow<T>(vector: &mut Vec<T>, more: usize) -> Result<()> {
    vector.try_reserve(more).map_err(|_| exhausted())?;
    pages::advise(vector);
    Ok(())
}

#[inline]
pub fn push<T>(vector: &mut Vec<T>, item: T) -> Result<()> {
    reserve(vector, 1)?;
    vector.push(item);
    Ok(())
}

pub fn extend<T>(vector: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Result<()> {
    let mut items = items.into_iter();
    let (least, most) = items.size_hint();
    reserve(vector, least)?;
    if most == Some(least) {
        vector.extend(items);
        return Ok(());
    }
    items.try_for_each(|item| push(vector, item))
}

/// A large value on the heap. A `Box` could not fail to be allocated.
pub struct Boxed<T>(Vec<T>);

impl<T> Boxed<T> {
    pub fn new(value: T) -> Result<Self> {
        let mut room = with_capacity(1)?;
        room.push(value);
        Ok(Self(room))
    }
}

impl<T> std::ops::Deref for Boxed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0[0]
    }
}
