//! Whole numbers that serve as ids and labels, and so must keep every digit.

use coord::{plain_digits, Mark};

/// Past this, a double no longer holds every whole number.
pub const EXACT: i64 = 1 << 53;

/// A whole number that is written in the only way that loses nothing when it is read as one.
#[inline]
pub fn plain_whole(text: &str) -> Option<f64> {
    let is_plain = matches!(text.as_bytes(), [b'0'] | [b'1'..=b'9', ..] | [b'-', b'1'..=b'9', ..]);
    let number = text.parse::<i64>().ok().filter(|own| is_plain && (-EXACT..=EXACT).contains(own));
    number.map(|number| number as f64)
}

/// Whether a column holds whole numbers, some of which a program has written as `101.0` or `1 234`.
/// Codes such as 1.0 and 1.1, or 1.001 and 1.002, are none.
pub fn are_dressed<'a>(
    cells: impl Iterator<Item = &'a str> + Clone,
    decimal: Option<Mark>,
) -> bool {
    let others = cells.filter(|cell| plain_whole(cell).is_none());
    if others.clone().next().is_none() || !others.clone().all(|cell| plain_digits(cell).is_some()) {
        return false;
    }
    // A lone mark before three digits could be a decimal one.
    let is_grouped_by = |cell: &str, mark| {
        cell.split_once(mark)
            .is_some_and(|own| own.1.len() == 3 && !own.1.contains(['.', ',', '+']))
    };
    let lone = |mark: char| others.clone().filter(move |cell| is_grouped_by(cell, mark));
    let are_points_clear = decimal == Some(Mark::Comma)
        || lone('.').next().is_none()
        || others.clone().any(|cell| cell.matches('.').count() > 1);
    let are_commas_clear = lone(',').next().is_none()
        || decimal != Some(Mark::Comma) && lone(',').any(|cell| !cell.ends_with("000"));
    are_points_clear && are_commas_clear
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plain_whole_number_loses_nothing() {
        assert_eq!(["0", "-17"].map(plain_whole), [Some(0.0), Some(-17.0)]);
        assert_eq!(["017", "+1", "-0", "1 ", "9007199254740993"].map(plain_whole), [None; 5]);
    }

    #[test]
    fn codes_are_not_taken_for_numbers() {
        let are = |cells: &str| are_dressed(cells.split('|'), None);
        assert!(
            ["1.0|2.0", "999|1 000", "999|1,001", "1.001|1.000.001", "99999|1e+05"].map(are)
                == [true; 5]
        );
        assert!(
            ["1|2", "1.0|1.1", "1.001|1.002", "1,000|2,000", "01|2.0", "A|1.0"].map(are)
                == [false; 6]
        );
    }
}
