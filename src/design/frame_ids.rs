//! A frame's ids in rising order.

use super::ids::{check_text, Id, IdList};
use crate::base::memory;
use crate::error::Result;

/// The distinct ids of a frame's rows, in rising order.
pub struct FrameIds {
    pub sorted: IdList,
    /// The row that has each.
    pub rows: Vec<u32>,
}

impl FrameIds {
    pub fn from_numbers(ids: &[i64]) -> Result<Self> {
        Self::new(&IdList::collect(ids.iter().map(|&id| Id::Number(id)))?)
    }

    pub fn from_text(ids: &[impl AsRef<str>]) -> Result<Self> {
        for (k, id) in ids.iter().enumerate() {
            check_text(id.as_ref(), || format!("the id of <unit {k}>"))?;
        }
        Self::new(&IdList::collect(ids.iter().map(|id| Id::from(id.as_ref())))?)
    }

    pub fn from_list(ids: &IdList) -> Result<Self> {
        for (k, id) in ids.iter().enumerate() {
            if let Id::Text(text) = id {
                check_text(text, || format!("the id of <unit {k}>"))?;
            }
        }
        Self::new(ids)
    }

    /// Plain numbers sort several times quicker than texts, which are compared only where keys tie.
    fn new(ids: &IdList) -> Result<Self> {
        let skipped = common_start(ids);
        let with_row = |(id, row): (Id, u32)| key(id, skipped) << 32 | u128::from(row);
        let mut keys = memory::collect(ids.iter().zip(0..ids.len() as u32).map(with_row))?;
        keys.sort_unstable();
        let with_id = |&key: &u128| (ids.get(key as u32 as usize), key as u32);
        for tied in keys.chunk_by_mut(|a, b| a >> 32 == b >> 32).filter(|tied| tied.len() > 1) {
            let mut own = memory::collect(tied.iter().map(with_id))?;
            own.sort_unstable();
            if let Some(pair) = own.windows(2).find(|pair| pair[0].0 == pair[1].0) {
                return Err(pair[0].0.repeated(pair[0].1, pair[1].1));
            }
            tied.iter_mut().zip(own).for_each(|(key, (_, row))| *key = row.into());
        }
        let rows = memory::collect(keys.into_iter().map(|key| key as u32))?;
        Ok(Self { sorted: ids.pick(&rows)?, rows })
    }
}

/// The number of bytes that all texts begin with.
fn common_start(ids: &IdList) -> usize {
    let texts = ids.iter().filter_map(|id| match id {
        Id::Text(text) => Some(text.as_bytes()),
        Id::Number(_) => None,
    });
    let common = texts.reduce(|start, text| {
        &start[..start.iter().zip(text).take_while(|(one, other)| one == other).count()]
    });
    common.map_or(0, <[u8]>::len)
}

/// 96 bits that never sort against the order of the ids: a byte for the kind, and then the number
/// or the first eleven bytes that are not `skipped`.
#[inline]
fn key(id: Id, skipped: usize) -> u128 {
    match id {
        Id::Number(number) => number.abs_diff(i64::MIN).into(),
        Id::Text(text) => {
            let rest = &text.as_bytes()[skipped..];
            (0..11).fold(1, |key, k| key << 8 | u128::from(rest.get(k).copied().unwrap_or(0)))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_sort_as_they_compare_whatever_they_have_in_common() {
        let ids =
            ["Fb", "7", "F0123456789abcZ", "-7", "F", "F0123456789abc", "Få", "F0123456789abcA"];
        let found = FrameIds::from_text(&ids).unwrap();
        assert_eq!(found.rows, [3, 1, 4, 5, 7, 2, 0, 6]);
        assert!(found.sorted.iter().eq(found.rows.iter().map(|&row| ids[row as usize].into())));
        let error = FrameIds::from_text(&[&ids[..], &ids[2..3]].concat()).err().unwrap();
        assert!(error.tagged().contains("<row 2> and <row 8>"));
    }
}
