//! Problems, lists and jobs by key, because a SAS variable cannot hold a pointer.

use std::any::Any;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, RwLock};

use libc::c_int;

use super::arguments::present;
use super::message::guard;
use crate::base::memory;
use crate::error::{ensure, error, Error, Result};
use crate::ffi::constants::COORD_OK;
use crate::ffi::handle::{self, coord_handle};
use crate::problem::Problem;
use crate::solution::Solution;

/// A kind of thing that has a key.
pub(super) trait Keyed: Any + Send + Sync {
    /// What a message calls it, and the CALL routine that makes one.
    const NAMES: [&'static str; 2];
}

impl Keyed for coord_handle {
    const NAMES: [&'static str; 2] = ["problem", "coord_new"];
}

struct Entries {
    /// Keys only rise, so a stale one never finds a later entry, and the entries stay sorted.
    last_key: c_int,
    /// Each is a `RwLock`. A call holds that lock and not the table's, so a long solve delays no
    /// other entry.
    entries: Vec<(c_int, Arc<dyn Any + Send + Sync>)>,
}

impl Entries {
    fn lock() -> MutexGuard<'static, Self> {
        static ENTRIES: Mutex<Entries> = Mutex::new(Entries { last_key: 0, entries: Vec::new() });
        ENTRIES.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn place<T: Keyed>(&self, key: c_int) -> Result<usize> {
        present("the key", key.into())?;
        self.entries.binary_search_by_key(&key, |entry| entry.0).map_err(|_| unknown::<T>(key))
    }
}

fn unknown<T: Keyed>(key: c_int) -> Error {
    let [kind, maker] = T::NAMES;
    error!(
        InvalidArgument,
        "no {kind} has the key {key}; get one from <{maker}>, and use it in the same step, before \
         <coord_free>"
    )
}

pub(super) fn insert<T: Keyed>(value: T) -> Result<c_int> {
    let shared = Arc::new(RwLock::new(value));
    let mut table = Entries::lock();
    ensure!(table.last_key < c_int::MAX, TooLarge, "every key has been used; start SAS again");
    let key = table.last_key + 1;
    memory::push(&mut table.entries, (key, shared))?;
    table.last_key = key;
    Ok(key)
}

pub(super) fn remove(key: c_int) -> Result<()> {
    let mut table = Entries::lock();
    let place = table.place::<coord_handle>(key)?;
    let removed = table.entries.remove(place);
    // SAS may unload the library between steps, which would strand the table's memory.
    if table.entries.is_empty() {
        table.entries = Vec::new();
    }
    drop(table);
    drop(removed);
    Ok(())
}

fn find<T: Keyed>(key: c_int) -> Result<Arc<RwLock<T>>> {
    let table = Entries::lock();
    let entry = Arc::clone(&table.entries[table.place::<T>(key)?].1);
    entry.downcast().map_err(|_| unknown::<T>(key))
}

pub(super) fn view<T: Keyed, R>(key: c_int, body: impl FnOnce(&T) -> Result<R>) -> Result<R> {
    body(&*find(key)?.read().unwrap_or_else(PoisonError::into_inner))
}

pub(super) fn edit<T: Keyed, R>(key: c_int, body: impl FnOnce(&mut T) -> Result<R>) -> Result<R> {
    body(&mut *find(key)?.write().unwrap_or_else(PoisonError::into_inner))
}

/// Gives the status of a call that has a guard of its own, or that of a key without a problem.
fn status(call: impl FnOnce() -> Result<c_int>) -> c_int {
    let mut inner = COORD_OK;
    match guard(|| call().map(|status| inner = status)) {
        COORD_OK => inner,
        lookup => lookup,
    }
}

fn exclusive(key: c_int, call: impl FnOnce(&mut coord_handle) -> c_int) -> c_int {
    status(|| edit(key, |h| Ok(call(h))))
}

fn shared(key: c_int, call: impl FnOnce(&coord_handle) -> c_int) -> c_int {
    status(|| view(key, |h| Ok(call(h))))
}

pub(super) fn set(key: c_int, body: impl FnOnce(&mut Problem) -> Result<()>) -> c_int {
    // SAFETY: the table lends a live handle, and to no other call, for the whole call.
    exclusive(key, |h| unsafe { handle::set(h, body) })
}

pub(super) fn solve(key: c_int, body: impl FnOnce(&Problem) -> Result<Solution>) -> c_int {
    // SAFETY: the table lends a live handle, and to no other call, for the whole call.
    exclusive(key, |h| unsafe { handle::solve(h, body) })
}

pub(super) fn inspect(key: c_int, body: impl FnOnce(&Problem) -> Result<()>) -> c_int {
    // SAFETY: the table lends a live handle, which no call is changing, for the whole call.
    shared(key, |h| unsafe { handle::inspect(h, body) })
}

pub(super) fn read(key: c_int, body: impl FnOnce(&Solution) -> Result<()>) -> c_int {
    // SAFETY: the table lends a live handle, which no call is changing, for the whole call.
    shared(key, |h| unsafe { handle::read(h, body) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ffi::constants::COORD_INVALID_ARGUMENT;

    fn new_key(units: usize) -> c_int {
        insert(coord_handle { problem: Problem::new(units, 1).unwrap(), solution: None }).unwrap()
    }

    #[test]
    fn a_call_leaves_the_table_free_and_outlasts_its_key() {
        let key = new_key(2);
        let status = set(key, |problem| {
            std::thread::spawn(move || remove(key)).join().unwrap()?;
            problem.set_inclusion(0, &[0.5, 0.5])
        });
        assert_eq!(status, COORD_OK);
        assert_eq!(inspect(key, |_| Ok(())), COORD_INVALID_ARGUMENT);
    }

    #[test]
    fn each_thread_finds_its_own_problems() {
        std::thread::scope(|scope| {
            for units in 1..=8 {
                scope.spawn(move || {
                    for _ in 0..500 {
                        let (key, mut found) = (new_key(units), 0);
                        inspect(key, |problem| {
                            found = problem.units();
                            Ok(())
                        });
                        assert_eq!(found, units);
                        remove(key).unwrap();
                    }
                });
            }
        });
    }
}
