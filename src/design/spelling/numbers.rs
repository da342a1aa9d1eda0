//! Whole numbers as programs print them. They stay text, because ids outgrow a double.

use super::marks::GAPS;
use crate::base::watch::Watch;
use crate::design::{Id, IdList};
use crate::error::Result;

/// A spreadsheet shows a longer number with an exponent, and drops digits to do so.
const LONGEST_WITH_EXPONENT: usize = 11;

/// The digits of an id that a program has written as a number: "101.0", "1 234", "1,234" or "1e+05".
/// Other ids give none, and neither do codes with leading zeros.
#[inline]
pub fn plain_digits(id: &str) -> Option<String> {
    let is_number = match id.strip_prefix('-').unwrap_or(id).as_bytes() {
        [b'1'..=b'9', rest @ ..] | [b'0', rest @ ..] if rest.iter().all(u8::is_ascii_digit) => {
            false
        }
        [b'1'..=b'9', ..] | [b'0', b'.' | b',' | b'e' | b'E', ..] => true,
        _ => false,
    };
    let has_exponent = id.contains(['e', 'E']);
    // "12E3" is more likely a code.
    if !is_number || has_exponent && !id.contains('+') {
        return None;
    }
    let text = id.to_ascii_lowercase().replace(GAPS, " ");
    // Three digits after a lone point are thousands, as they are after a comma.
    let digits = whole_number(&if has_exponent { text } else { text.replace('.', ",") })?;
    let is_fraction = id.trim_start_matches('-').starts_with('0') && digits != "0";
    (!is_fraction && (!has_exponent || digits.len() <= LONGEST_WITH_EXPONENT)).then_some(digits)
}

/// The same for an id of one column or several, if any part of it is written so.
pub fn plain_id(id: Id) -> Option<String> {
    let Id::Text(text) = id else { return None };
    let plain = |part: &str| plain_digits(part).unwrap_or_else(|| part.to_owned());
    let is_dressed = text.split('|').any(|part| plain_digits(part).is_some());
    is_dressed.then(|| text.split('|').map(plain).collect::<Vec<_>>().join("|"))
}

/// A list with each such id in its plain form.
pub fn plain_ids(ids: &IdList, watch: &Watch) -> Result<IdList> {
    let mut plain = IdList::default();
    for id in ids.iter() {
        watch.spend(32)?;
        plain.push(plain_id(id).as_deref().map_or(id, Id::from))?;
    }
    Ok(plain)
}

/// The bare digits of a whole number such as "+091", "91.0", "1e+05" or "12,345", in small letters.
///
/// A number with a fraction gives none, since "1.1" and "1.10" are different industry codes.
pub fn whole_number(text: &str) -> Option<String> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (mantissa, exponent) = match unsigned.split_once('e') {
        Some((mantissa, exponent)) => (mantissa, exponent.parse().ok().filter(|&e| e <= 30)?),
        None => (unsigned, 0),
    };
    let (mut digits, decimals) = ungrouped(mantissa).map(|digits| (digits, "")).or_else(|| {
        let (whole, decimals) = mantissa.rsplit_once(['.', ','])?;
        Some((ungrouped(whole)?, decimals))
    })?;
    let decimals = decimals.trim_end_matches('0');
    if !is_digits(decimals) || decimals.len() > exponent {
        return None;
    }
    digits.push_str(decimals);
    digits.extend(std::iter::repeat_n('0', exponent - decimals.len()));
    Some(match digits.trim_start_matches('0') {
        "" => "0".to_owned(),
        digits if text.starts_with('-') => format!("-{digits}"),
        digits => digits.to_owned(),
    })
}

/// Digits, without the separators between their thousands. A single point is a decimal point.
fn ungrouped(text: &str) -> Option<String> {
    let Some(separator) = text.chars().find(|c| !c.is_ascii_digit()) else {
        return (!text.is_empty()).then(|| text.to_owned());
    };
    let (first, rest) = text.split_once(separator)?;
    let separates = matches!(separator, ',' | ' ' | '\'') || separator == '.' && rest.len() > 3;
    let in_threes = rest.split(separator).all(|group| group.len() == 3 && is_digits(group));
    (separates && in_threes && (1..=3).contains(&first.len())).then(|| text.replace(separator, ""))
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_id_that_was_written_as_a_number_has_other_digits() {
        let ids =
            ["1234.0", "1234,00", "1 234", "1\u{a0}234", "1,234", "1.234", "1.234,0", "1.234E+03"];
        for id in ids {
            assert_eq!(plain_digits(id).as_deref(), Some("1234"), "{id}");
        }
        for id in [
            "1234",
            "01234.0",
            "1.10",
            "0.123",
            "12E3",
            "1.23457E+11",
            "12 34",
            "A 100",
            "1-100",
            "",
        ] {
            assert_eq!(plain_digits(id), None, "{id}");
        }
        assert_eq!(plain_id(Id::Text("north|0.0|1e+05")).as_deref(), Some("north|0|100000"));
    }
}
