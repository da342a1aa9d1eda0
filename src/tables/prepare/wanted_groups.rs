//! The groups of a sample that the option `group` asks for.

use crate::base::memory;
use crate::design::Grouping;
use crate::error::{ensure, quoted, Result};

/// Whether each of the groups of the survey `name` is in the list, if that has any.
pub fn wanted(list: &[usize], name: &str, grouping: Grouping) -> Result<Option<Vec<bool>>> {
    if list.is_empty() {
        return Ok(None);
    }
    let (name, count) = (quoted(name), grouping.count);
    ensure!(
        count > 0,
        InvalidArgument,
        "survey {name} was drawn without <option groups>; leave <option group> out"
    );
    let mut is_wanted = memory::filled(count, false)?;
    for &group in list {
        ensure!(
            (1..=count).contains(&group),
            InvalidArgument,
            "survey {name} has no group {group}; give <option group> from 1 to {count}"
        );
        is_wanted[group - 1] = true;
    }
    ensure!(
        is_wanted[0] || !grouping.are_reserves,
        InvalidArgument,
        "survey {name} has reserves, and only its group 1 has the certain units; add 1 to <option group>"
    );
    Ok(Some(is_wanted))
}
