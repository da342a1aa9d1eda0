//! Sort keys that are numbers, but were read as text.

use super::{numbers::whole_number, Mark};
use crate::base::memory;
use crate::error::{error, quoted, Result};
use crate::warning::doubt;

/// The number that a key shows, also with a decimal comma, thousands or a unit such as $ or %.
fn number(key: &str) -> Option<f64> {
    let bare = key.trim_matches(|c: char| c.is_whitespace() || "$€£%".contains(c));
    if bare.len() > 40 || !bare.trim_start_matches(['-', '+', '.']).starts_with(char::is_numeric) {
        return None;
    }
    let whole = || whole_number(bare)?.parse().ok();
    let with_decimals = || {
        let (whole, decimals) = bare.rsplit_once(['.', ','])?;
        format!("{}.{decimals}", whole.replace(['.', ',', ' ', '\''], "")).parse().ok()
    };
    bare.parse().ok().or_else(whole).or_else(with_decimals)
}

/// A leading zero or a second point marks a code, such as "011" or "1.2.3", which sorts as text.
fn is_code(key: &str) -> bool {
    let is_digits = key.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    let has_levels = key.matches('.').count() > 1 && whole_number(key).is_none();
    is_digits && (has_levels || matches!(key.as_bytes(), [b'0', b'0'..=b'9', ..]))
}

/// Two keys that their bytes put out of order, if most keys are numbers. The rest may be marks such
/// as "n/a", which are why the column was read as text.
fn misplaced<'a>(keys: impl Iterator<Item = &'a [u8]>) -> Result<Option<[&'a str; 2]>> {
    let (mut numbers, mut count) = (Vec::new(), 0);
    for key in keys.map(|key| std::str::from_utf8(key).unwrap_or_default()) {
        if is_code(key) {
            return Ok(None);
        }
        memory::extend(&mut numbers, number(key).map(|value| (key, value)))?;
        count += 1;
    }
    numbers.sort_unstable_by_key(|&(key, _)| key);
    let pair = numbers.windows(2).find(|pair| pair[0].1 > pair[1].1);
    Ok(pair.filter(|_| 2 * numbers.len() > count).map(|pair| [pair[0].0, pair[1].0]))
}

/// Warns of such keys, where the caller has asked for the order of their text.
pub fn doubt_numbers_as_text<'a>(keys: impl Iterator<Item = &'a [u8]>) -> Result<()> {
    if let Some([first, second]) = misplaced(keys)? {
        doubt!(
            "a sort key holds numbers as text, so {} comes before {} and the sample is not spread \
             along their values; convert it to numbers or, if these are codes, give them all one \
             length",
            quoted(first),
            quoted(second)
        );
    }
    Ok(())
}

/// The numbers that some distinct keys spell, or None if they sort as text. `column` names them.
pub fn sort_values(keys: &[&[u8]], column: &str) -> Result<Option<Vec<f64>>> {
    let texts = || keys.iter().map(|key| std::str::from_utf8(key).unwrap_or_default());
    if texts().any(|key| is_code(key.trim_start())) {
        return Ok(None);
    }
    let [point, comma] = [Mark::Point, Mark::Comma].map(|mark| {
        let values = memory::collect(texts().map_while(|key| mark.parse(key)))?;
        Ok((values.len() == keys.len()).then_some(values))
    });
    let cause = match (point?, comma?) {
        (Some(point), Some(comma)) => {
            let mut sorted = memory::collect(point.iter().zip(&comma))?;
            sorted.sort_unstable_by(|a, b| a.0.total_cmp(b.0));
            if sorted.is_sorted_by_key(|own| own.1) {
                return Ok(Some(point));
            }
            "their order depends on whether the point or the comma is the decimal mark".to_owned()
        }
        (None, None) => {
            match (misplaced(keys.iter().copied())?, texts().find(|&own| !Mark::fits(own))) {
                (None, _) => return Ok(None),
                (_, Some(word)) => format!("also {}", quoted(word)),
                (_, None) => "they have different decimal marks".to_owned(),
            }
        }
        (point, comma) => return Ok(point.or(comma)),
    };
    Err(error!(
        InvalidArgument,
        "the sort key {column} holds numbers as text, and {cause}; convert it to numbers or, if \
         these are codes, sort it as text with <option as_text>"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::warning::{collect, last_warning};

    fn warning(keys: &str) -> Option<String> {
        collect(|| doubt_numbers_as_text(keys.split('|').map(str::as_bytes))).unwrap();
        last_warning()
    }

    #[test]
    fn numbers_out_of_order_are_doubted_however_they_are_written() {
        assert!(warning("2|10|1").unwrap().contains("\"10\" comes before \"2\""));
        let written = [
            "2|10|n/a|7",
            "9,5|10,25",
            "950|1,200.50",
            "-1|-2",
            "$9|$10",
            "9 |1e+05",
            ".5|-3|0.25",
        ];
        for keys in written {
            assert!(warning(keys).is_some(), "{keys}");
        }
    }

    #[test]
    fn codes_names_and_numbers_in_order_are_not() {
        for keys in ["01|011|02|10|101|11", "1|1.2.1|10|2", "10|25|31", " 2|10", "b|a|10|2|inf"] {
            assert_eq!(warning(keys), None, "{keys}");
        }
    }
}
