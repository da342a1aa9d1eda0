//! Numbers of different kinds that cannot be mixed up, and vectors that only one kind can index.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use super::memory;
use crate::error::Result;

/// One of some things that are numbered from 0.
pub trait Numbered: Copy {
    fn new(number: usize) -> Self;

    fn number(self) -> usize;

    /// The first so many.
    #[inline]
    fn first(count: usize) -> impl ExactSizeIterator<Item = Self> + Clone {
        (0..count).map(Self::new)
    }
}

/// Defines a kind of number. It holds the number plus 1, so an `Option` of it takes four bytes too.
macro_rules! numbered {
    ($(#[$comment:meta])* $name:ident) => {
        $(#[$comment])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name(std::num::NonZeroU32);

        impl $crate::base::numbered::Numbered for $name {
            #[inline]
            fn new(number: usize) -> Self {
                Self(std::num::NonZeroU32::MIN.saturating_add(number as u32))
            }

            #[inline]
            fn number(self) -> usize {
                self.0.get() as usize - 1
            }
        }
    };
}
pub(crate) use numbered;

/// A value for each `K`.
#[derive(Clone, PartialEq)]
pub struct By<K, T>(Vec<T>, PhantomData<K>);

impl<K: Numbered, T> By<K, T> {
    pub fn filled(length: usize, value: T) -> Result<Self>
    where
        T: Clone,
    {
        memory::filled(length, value).map(Self::from)
    }

    pub fn collect(values: impl IntoIterator<Item = T>) -> Result<Self> {
        memory::collect(values).map(Self::from)
    }

    pub fn try_clone(&self) -> Result<Self>
    where
        T: Copy,
    {
        memory::copied(&self.0).map(Self::from)
    }

    pub fn map<U>(&self, value: impl FnMut(&T) -> U) -> Result<By<K, U>> {
        By::collect(self.iter().map(value))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn get(&self, key: K) -> Option<&T> {
        self.0.get(key.number())
    }

    pub fn keys(&self) -> impl ExactSizeIterator<Item = K> + Clone {
        K::first(self.len())
    }

    pub fn iter(&self) -> std::slice::Iter<'_, T> {
        self.0.iter()
    }

    pub fn entries(&self) -> impl ExactSizeIterator<Item = (K, &T)> + Clone {
        self.iter().enumerate().map(|(number, value)| (K::new(number), value))
    }

    pub fn values(&self) -> &[T] {
        &self.0
    }

    pub fn values_mut(&mut self) -> &mut [T] {
        &mut self.0
    }

    pub fn into_values(self) -> Vec<T> {
        self.0
    }
}

impl<K: Numbered> By<K, bool> {
    /// True for these of the first `length`.
    pub fn marked(length: usize, keys: impl IntoIterator<Item = K>) -> Result<Self> {
        let mut flags = Self::filled(length, false)?;
        keys.into_iter().for_each(|key| flags[key] = true);
        Ok(flags)
    }
}

impl<K: Numbered, T: Numbered> By<K, T> {
    /// The key that has each of the first `length` values, if any does.
    pub fn inverse(&self, length: usize) -> Result<By<T, Option<K>>> {
        let mut keys = By::filled(length, None)?;
        self.entries().for_each(|(key, &value)| keys[value] = Some(key));
        Ok(keys)
    }
}

impl<K, T> Default for By<K, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<K, T> From<Vec<T>> for By<K, T> {
    fn from(values: Vec<T>) -> Self {
        Self(values, PhantomData)
    }
}

impl<K: Numbered, T> Index<K> for By<K, T> {
    type Output = T;

    #[inline]
    fn index(&self, key: K) -> &T {
        &self.0[key.number()]
    }
}

impl<K: Numbered, T> IndexMut<K> for By<K, T> {
    #[inline]
    fn index_mut(&mut self, key: K) -> &mut T {
        &mut self.0[key.number()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    numbered!(Shelf);
    numbered!(Book);

    #[test]
    fn an_inverse_finds_each_value_s_key_and_takes_no_more_room() {
        let books = By::<Shelf, _>::collect([2, 0].map(Book::new)).unwrap();
        let shelves = books.inverse(3).unwrap().map(|own| own.map(Shelf::number)).unwrap();
        assert_eq!(shelves.values(), [Some(1), None, Some(0)]);
        assert_eq!(size_of::<Option<Shelf>>(), 4);
    }
}
