//! What a job keeps from one run to the next.

use std::any::Any;
use std::sync::{Arc, Mutex, PoisonError};

/// One value, which a clone shares. Its type is open, so that a job need not know what verbs make.
#[derive(Clone, Default)]
pub struct Kept(Arc<Mutex<Option<Arc<dyn Any + Send + Sync>>>>);

impl Kept {
    /// The value if it `fits`, and else a new one. The old one is freed before the new one is made.
    pub fn get_or_make<T: Any + Send + Sync, E>(
        &self,
        fits: impl FnOnce(&T) -> bool,
        make: impl FnOnce() -> Result<T, E>,
    ) -> Result<Arc<T>, E> {
        let slot = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = slot().clone().and_then(|value| value.downcast::<T>().ok());
        if let Some(value) = known.filter(|value| fits(value)) {
            return Ok(value);
        }
        *slot() = None;
        let value = Arc::new(make()?);
        *slot() = Some(value.clone());
        Ok(value)
    }
}
