//! Labels that differ only as files and spreadsheets make them differ.

mod encodings;
mod marks;
mod numbers;
mod sort_keys;

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};

use unicode_normalization::UnicodeNormalization;

use crate::base::{memory, sort, watch::Watch};
use crate::error::Result;
pub use marks::Mark;
pub use numbers::{plain_digits, plain_id, plain_ids};
pub use sort_keys::{doubt_numbers_as_text, sort_values};

/// What a label has in common with its other spellings: "091", " 91" and "91.0" all give "91".
pub fn plain_form(label: &str) -> String {
    let mut plain = if label.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-') {
        label.to_ascii_lowercase()
    } else {
        plain_text(label)
    };
    if !plain.bytes().all(|byte| byte.is_ascii_digit()) {
        if let Some(number) = numbers::whole_number(&plain) {
            return number;
        }
    }
    let leading = plain.as_bytes().windows(2).take_while(|w| w[0] == b'0' && w[1].is_ascii_digit());
    plain.drain(..leading.count());
    plain
}

/// Bytes that are not UTF-8 are read as Windows writes them.
pub fn decoded(label: &[u8]) -> Cow<'_, str> {
    std::str::from_utf8(label)
        .map_or_else(|_| encodings::from_windows_1252(label).into(), Cow::from)
}

/// For each label, the position of the first with the same plain form. Labels come as bytes, since
/// a file in Latin-1 is one of the causes.
pub fn first_lookalikes(labels: &[&[u8]], watch: &Watch) -> Result<Vec<usize>> {
    let plain = |k: usize| plain_form(&decoded(labels[k]));
    // Only digests are kept, because a string for each label could not fail to be allocated.
    let mut digests = memory::try_collect((0..labels.len()).map(|k| {
        watch.spend(16 + 4 * labels[k].len())?;
        let mut hasher = DefaultHasher::new();
        plain(k).hash(&mut hasher);
        Ok((hasher.finish(), k))
    }))?;
    sort::by(&mut digests, Ord::cmp, watch)?;
    let mut first = memory::collect(0..labels.len())?;
    for alike in digests.chunk_by(|a, b| a.0 == b.0) {
        for (position, &(_, k)) in alike.iter().enumerate().skip(1) {
            watch.spend(32 + 8 * labels[k].len())?;
            let mut earlier = alike[..position].iter().map(|&(_, j)| j);
            first[k] =
                earlier.find(|&j| labels[j] == labels[k] || plain(j) == plain(k)).unwrap_or(k);
        }
    }
    Ok(first)
}

/// Small letters and single spaces, without padding or quotes.
fn plain_text(label: &str) -> String {
    if let Some(meant) = (!label.is_ascii()).then(|| encodings::unscrambled(label)).flatten() {
        return plain_text(&meant);
    }
    let mut text = String::with_capacity(label.len());
    // By way of capitals, so that "ß" meets "SS".
    let capitals = label.chars().filter_map(plain_character).flat_map(char::to_uppercase);
    // Some file systems store an accent apart from its letter, so the two are joined.
    for c in capitals.flat_map(char::to_lowercase).nfc() {
        if c != ' ' || !text.ends_with(' ') {
            text.push(c);
        }
    }
    // A spreadsheet is told to keep leading zeros by '091 or by ="091".
    let text = text.trim_start();
    text.strip_prefix("=\"").unwrap_or(text).trim_matches([' ', '"', '\'']).to_owned()
}

/// The character that a keyboard has for this one. One that cannot be seen gives none.
fn plain_character(c: char) -> Option<char> {
    match c {
        _ if c.is_whitespace() => Some(' '),
        _ if c.is_control() => None,
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}' => {
            None
        }
        '\u{2010}'..='\u{2015}' | '\u{2212}' => Some('-'),
        '‘' | '’' | '‚' | '´' | '`' | 'ʼ' => Some('\''),
        '“' | '”' | '„' => Some('"'),
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(c) - 0xfee0),
        _ => Some(c),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The labels of a row are alike, and differ from those of every other row.
    const SPELLINGS: &[&[&str]] = &[
        &["91", "091", " 91\r", "91.0", "91,00", "'091", "=\"091\"", "\u{feff}91", "ï»¿91", "９１"],
        &["-91", "\u{2212}91", "-091.0"],
        &["100000", "1e+05", "1E5", "1.0E+5", "100,000", "100\u{202f}000", "100’000", "100,000.00"],
        &["1234567", "1.234.567", "1.234.567,0", "1.234567e+06"],
        &["0", "000", "-0", "0.0"],
        &["12345678901234567890", "012345678901234567890.0"],
        &["12345678901234567891"],
        &["1.1", "01.1"],
        &["1.10"],
        &["11"],
        &["1,1"],
        &["1-1", "1\u{2013}1"],
        &["north east", "North  East ", "NORTH\u{a0}EAST", "“north east”", "north\u{200b} east"],
        &["Zürich", "ZU\u{308}RICH", "ZÃ¼rich", "ZÃƒÂ¼rich", "ZÃœRICH"],
        &["Zurich"],
        &["Việt", "Vie\u{323}\u{302}t", "Vie\u{302}\u{323}t"],
        &["서울", "\u{1109}\u{1165}\u{110b}\u{116e}\u{11af}"],
        &["Straße", "STRASSE"],
        &["A01"],
        &["A1"],
        &["nan", "NaN"],
        &["1e999"],
        &["", " "],
    ];

    #[test]
    fn spellings_of_one_label_meet_and_different_labels_do_not() {
        let (mut labels, mut expected) = (Vec::new(), Vec::new());
        for row in SPELLINGS {
            expected.extend(vec![labels.len(); row.len()]);
            labels.extend(row.iter().map(|label| label.as_bytes()));
        }
        assert_eq!(first_lookalikes(&labels, &Watch::unlimited()).unwrap(), expected);
    }

    #[test]
    fn the_search_can_be_stopped() {
        let stop = |_| true;
        assert!(first_lookalikes(&[b"a".as_slice()], &Watch::new(1e9, Some(&stop))).is_err());
    }

    #[test]
    fn bytes_that_are_not_utf8_are_read_as_windows_writes_them() {
        let labels = [b"Z\xfcrich \x96 Ost".as_slice(), "Zürich - Ost".as_bytes()];
        assert_eq!(first_lookalikes(&labels, &Watch::unlimited()).unwrap(), [0, 0]);
    }
}
