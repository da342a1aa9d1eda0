//! Numbers as people and spreadsheets write them.

/// The decimal mark. The other one may stand between thousands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    /// As in 1,234.5.
    Point,
    /// As in 1.234,5.
    Comma,
}

/// What stands between thousands under either mark.
pub const GAPS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

impl Mark {
    /// A finite number, perhaps with thousands, a currency sign or a percent sign.
    #[inline]
    pub fn parse(self, text: &str) -> Option<f64> {
        let plain = text.parse().ok().filter(|_| self == Self::Point || !text.contains('.'));
        plain.or_else(|| dressed(text, self)).filter(|number: &f64| number.is_finite())
    }

    /// Whether a text is a number under either mark.
    pub fn fits(text: &str) -> bool {
        Self::Point.parse(text).or_else(|| Self::Comma.parse(text)).is_some()
    }
}

fn dressed(text: &str, mark: Mark) -> Option<f64> {
    let is_dress = |c: char| c.is_whitespace() || "$€£¥".contains(c);
    let (point, other) = if mark == Mark::Point { ('.', ',') } else { (',', '.') };
    let text = text.trim_matches(is_dress);
    let (text, shift) = text.strip_suffix('%').map_or((text, 0), |rest| (rest, 2));
    let sign = if text.starts_with(['-', '−']) { "-" } else { "" };
    let text = text.strip_prefix(['-', '−', '+']).unwrap_or(text).trim_matches(is_dress);
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once(point).unwrap_or((mantissa, ""));
    if !is_digits(fraction) || !is_digits(whole) && !is_grouped(whole, other) {
        return None;
    }
    let whole: String = whole.chars().filter(char::is_ascii_digit).collect();
    let exponent = exponent.parse::<i32>().ok()?.checked_sub(shift)?;
    format!("{sign}{whole}.{fraction}e{exponent}").parse().ok()
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// In threes, or as in India in twos before the last three.
fn is_grouped(whole: &str, other: char) -> bool {
    let gap = whole.chars().find(|c| !c.is_ascii_digit());
    let Some(gap) = gap.filter(|gap| *gap == other || GAPS.contains(gap)) else { return false };
    let groups: Vec<_> = whole.split(gap).collect();
    let [first, middle @ .., last] = &groups[..] else { return false };
    let are = |length: usize| middle.iter().all(|group| group.len() == length);
    groups.iter().all(|group| is_digits(group))
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && last.len() == 3
        && (are(3) || gap == ',' && are(2))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_mark_reads_its_own_spellings() {
        let both = |text| [Mark::Point, Mark::Comma].map(|mark| mark.parse(text));
        for text in ["1234.5", "1,234.5", " 1'234.50 ", "$1,234.5", "1.2345E+03", "123450.0%"] {
            assert_eq!(both(text), [Some(1234.5), None], "{text}");
        }
        for text in ["-1234,5", "-1.234,5", "−1\u{a0}234,5 €", "-1,2345e3"] {
            assert_eq!(both(text), [None, Some(-1234.5)], "{text}");
        }
        assert_eq!(both("1,234"), [Some(1234.0), Some(1.234)]);
        assert_eq!(both("0,234"), [None, Some(0.234)]);
        assert_eq!(both("12,34,567"), [Some(1234567.0), None]);
        for text in ["", ".", "-", "%", "NaN", "inf", "1e999", "1.2.3", "31.01.2024", "1 2", "e5"] {
            assert_eq!(both(text), [None, None], "{text}");
        }
    }
}
