//! A column of numbers or of text.

use std::borrow::Cow;
use std::fmt::{Display, Write};

use crate::base::memory;
use crate::error::{ensure, quoted, Result};
use crate::limits;

/// The cells of one column. NaN is a missing number, and "" is missing text.
#[derive(Clone, Debug, PartialEq)]
pub enum Column {
    /// Numbers. A flag is 0 or 1.
    Numbers(Vec<f64>),
    /// Text, which sorts by its bytes.
    Text(Texts),
}

/// Many texts, stored end to end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Texts {
    /// Each is followed by a NUL, so that C can borrow it. It need not be UTF-8 unless it is stored.
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Texts {
    /// Adds a text at the end.
    pub fn push(&mut self, text: impl AsRef<[u8]>) -> Result<()> {
        let text = text.as_ref();
        limits::ROWS.check(self.len() + 1)?;
        ensure!(
            !text.contains(&0),
            InvalidArgument,
            "the text {} holds a NUL; take that out",
            quoted(&String::from_utf8_lossy(text))
        );
        memory::reserve(&mut self.bytes, text.len() + 1)?;
        memory::push(&mut self.ends, self.bytes.len() + text.len() + 1)?;
        self.bytes.extend_from_slice(text);
        self.bytes.push(0);
        Ok(())
    }

    /// Gathers some texts.
    pub fn collect<T: AsRef<[u8]>>(items: impl IntoIterator<Item = T>) -> Result<Self> {
        let mut texts = Self::default();
        items.into_iter().try_for_each(|text| texts.push(text)).map(|()| texts)
    }

    pub(crate) fn written<T: Display>(values: impl IntoIterator<Item = T>) -> Result<Self> {
        let (mut texts, mut text) = (Self::default(), String::new());
        for value in values {
            text.clear();
            let _ = write!(text, "{value}");
            texts.push(&text)?;
        }
        Ok(texts)
    }

    /// The number of texts.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// One text. Bytes that are not UTF-8 are replaced.
    pub fn get(&self, row: usize) -> Cow<'_, str> {
        String::from_utf8_lossy(self.bytes(row))
    }

    #[inline]
    pub(crate) fn with_nul(&self, row: usize) -> &[u8] {
        &self.bytes[row.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[row]]
    }

    #[inline]
    pub(crate) fn bytes(&self, row: usize) -> &[u8] {
        self.with_nul(row).split_last().map_or(&[], |(_, text)| text)
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[u8]> + Clone {
        (0..self.len()).map(|row| self.bytes(row))
    }

    pub(crate) fn truncate(&mut self, rows: usize) {
        self.ends.truncate(rows);
        self.bytes.truncate(self.ends.last().copied().unwrap_or(0));
    }
}

impl Column {
    /// The number of cells.
    pub fn len(&self) -> usize {
        match self {
            Self::Numbers(numbers) => numbers.len(),
            Self::Text(texts) => texts.len(),
        }
    }

    /// Whether it has no cell.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Its numbers, unless it holds text.
    pub fn numbers(&self) -> Option<&[f64]> {
        match self {
            Self::Numbers(numbers) => Some(numbers),
            Self::Text(_) => None,
        }
    }

    /// One cell as text. A whole number has all its digits, and any other has 15.
    pub fn text(&self, row: usize) -> Cow<'_, str> {
        match self {
            Self::Numbers(numbers) => Cow::Owned(written(numbers[row])),
            Self::Text(texts) => texts.get(row),
        }
    }

    #[inline]
    pub(crate) fn is_missing(&self, row: usize) -> bool {
        match self {
            Self::Numbers(numbers) => numbers[row].is_nan(),
            Self::Text(texts) => texts.bytes(row).is_empty(),
        }
    }

    /// How a message shows a cell.
    pub(crate) fn shown(&self, row: usize) -> String {
        match self {
            Self::Numbers(numbers) => written(numbers[row]),
            Self::Text(texts) => quoted(&texts.get(row)),
        }
    }

    pub(crate) fn shown_or_missing(&self, row: usize) -> String {
        if self.is_missing(row) {
            "missing".to_owned()
        } else {
            self.shown(row)
        }
    }

    pub(crate) fn are_same(&self, one: usize, other: usize) -> bool {
        match self {
            Self::Numbers(own) => {
                own[one] == own[other] || own[one].is_nan() && own[other].is_nan()
            }
            Self::Text(texts) => texts.bytes(one) == texts.bytes(other),
        }
    }

    /// The cells of some rows.
    pub(crate) fn pick(&self, rows: &[u32]) -> Result<Self> {
        let rows = rows.iter().map(|&row| row as usize);
        match self {
            Self::Numbers(numbers) => Self::of_numbers(rows.map(|row| numbers[row])),
            Self::Text(texts) => Texts::collect(rows.map(|row| texts.bytes(row))).map(Self::Text),
        }
    }

    pub(crate) fn of_numbers<T: Into<f64>>(values: impl IntoIterator<Item = T>) -> Result<Self> {
        memory::collect(values.into_iter().map(T::into)).map(Self::Numbers)
    }

    /// Counts or positions, some of which may be missing.
    pub(crate) fn of_counts<T: Into<Option<usize>>>(
        values: impl IntoIterator<Item = T>,
    ) -> Result<Self> {
        Self::of_numbers(values.into_iter().map(|n| n.into().map_or(f64::NAN, |n| n as f64)))
    }

    pub(crate) fn of_texts<T: Display>(values: impl IntoIterator<Item = T>) -> Result<Self> {
        Texts::written(values).map(Self::Text)
    }

    pub(crate) fn try_clone(&self) -> Result<Self> {
        match self {
            Self::Numbers(numbers) => memory::copied(numbers).map(Self::Numbers),
            Self::Text(texts) => Texts::collect(texts.iter()).map(Self::Text),
        }
    }
}

/// The whole number that a double holds, if it holds one.
pub(crate) fn whole(number: f64) -> Option<i64> {
    (number.fract() == 0.0 && number.abs() < 2f64.powi(63)).then_some(number as i64)
}

/// Registers store ids in this form, which for a fraction is that of C's `%.15g`.
pub(crate) fn written(number: f64) -> String {
    if let Some(whole) = whole(number) {
        return whole.to_string();
    }
    let scientific = format!("{number:.14e}");
    let Some((digits, exponent)) = scientific.split_once('e') else {
        return if number.is_nan() { String::new() } else { scientific.replace("inf", "Inf") };
    };
    let trimmed = |digits: &str| digits.trim_end_matches('0').trim_end_matches('.').to_owned();
    match exponent.parse::<i32>().unwrap_or(0) {
        exponent @ -4..14 => trimmed(&format!("{number:.*}", (14 - exponent) as usize)),
        14 => format!("{number:.0}"),
        exponent => format!("{}e{exponent:+03}", trimmed(digits)),
    }
}

#[cfg(test)]
mod tests {
    use super::written;

    #[test]
    fn numbers_are_written_as_c_writes_them() {
        let numbers =
            [1e5, -0.0, 0.1 + 0.2, -2.5, 1e-5, 1.0 / 3.0, 1e14 + 0.25, 2f64.powi(60), 1e19];
        let wanted = "100000 0 0.3 -2.5 1e-05 0.333333333333333 100000000000000 \
                      1152921504606846976 1e+19";
        assert_eq!(numbers.map(written).join(" "), wanted);
    }
}
