//! Keeps a spreadsheet from running a cell of a CSV file, in a way that can be undone.

use std::borrow::Cow;

use coord::Mark;

/// Apostrophes before it do not count, so that an escaped cell is escaped again and comes back whole.
#[inline]
fn would_run(cell: &str) -> bool {
    let bare = cell.trim_start_matches('\'');
    let has_sign = bare.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    has_sign && !Mark::fits(bare) || bare.starts_with(['\t', '\r'])
}

pub fn escaped(cell: &str) -> Cow<'_, str> {
    match would_run(cell) {
        true => Cow::Owned(format!("'{cell}")),
        false => Cow::Borrowed(cell),
    }
}

#[inline]
pub fn unescaped(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| would_run(rest)).unwrap_or(cell)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_are_escaped_and_every_cell_comes_back() {
        let (running, still) =
            (["=1+1", "@a", "-2+3", " =A1", "\tx", "'=1"], ["-5", "+1,5", "'t Hof", "a=b", "'-5"]);
        assert!(running.iter().all(|cell| escaped(cell) == format!("'{cell}")));
        assert!(still.iter().all(|cell| escaped(cell) == *cell));
        assert!(running.iter().chain(&still).all(|cell| unescaped(&escaped(cell)) == *cell));
    }
}
