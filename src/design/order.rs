//! The order along which a sample is spread.

use std::sync::Arc;

use crate::base::{sort, watch::Watch};
use crate::error::{ensure, Result};

/// Sorts items by their units' keys, none of which is NaN or −0. A tie goes to the earlier unit.
pub fn sort_along<T: Copy>(
    keys: &[f64],
    items: &mut [T],
    unit: impl Fn(T) -> u32,
    watch: &Watch,
) -> Result<()> {
    // Turned into integers and fetched once, the keys sort several times faster.
    let rank = |item: T| {
        let bits = keys[unit(item) as usize].to_bits();
        (if bits >> 63 == 0 { bits | 1 << 63 } else { !bits }, item)
    };
    let mut ranked = watch.collect(items.len(), |index| rank(items[index]))?;
    sort::by_key(&mut ranked, |&(rank, item)| (rank, unit(item)), watch)?;
    items.iter_mut().zip(ranked).for_each(|(own, (_, item))| *own = item);
    Ok(())
}

/// Each unit's sort key. None is NaN or −0.
#[derive(Clone)]
pub struct SortKeys(Arc<Vec<f64>>);

impl SortKeys {
    pub fn new(mut keys: Vec<f64>) -> Result<Self> {
        for (k, key) in keys.iter_mut().enumerate() {
            ensure!(
                !key.is_nan(),
                InvalidArgument,
                "the sort key of <unit {k}> is missing (NaN); give every unit a key"
            );
            // Adding zero turns −0 into 0, so that the two tie.
            *key += 0.0;
        }
        Ok(Self(Arc::new(keys)))
    }
}

impl std::ops::Deref for SortKeys {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.0
    }
}
