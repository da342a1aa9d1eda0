//! A workbook's cell as text.

use calamine::{DataRef, ExcelDateTime, Style};

use crate::read::whole::EXACT;

/// What stands for a formula that no spreadsheet has worked out.
pub const NO_VALUE: &str = "#NO_VALUE!";

/// A format such as 00000 or 000-00, by which a spreadsheet shows a number as a code with its
/// leading zeros. It has the text before each digit, and after the last.
pub struct CodeFormat(Vec<String>);

impl CodeFormat {
    pub fn of(style: &Style) -> Option<Self> {
        Self::parse(&style.number_format.as_ref()?.format_code)
    }

    fn parse(format: &str) -> Option<Self> {
        let (mut letters, mut parts) = (format.chars(), vec![String::new()]);
        while let Some(letter) = letters.next() {
            let text = parts.last_mut()?;
            match letter {
                '0' => parts.push(String::new()),
                '\\' => text.push(letters.next()?),
                '"' => text.extend(letters.by_ref().take_while(|&own| own != '"')),
                // A colour or a locale shows nothing, and a condition would need the other sections.
                '[' if letters
                    .by_ref()
                    .take_while(|&own| own != ']')
                    .any(|own| "<>=".contains(own)) =>
                {
                    return None
                }
                '[' => {}
                '_' | '*' => drop(letters.next()),
                ';' => break,
                '-' | ' ' | '/' | '(' | ')' | ':' => text.push(letter),
                _ => return None,
            }
        }
        (parts.len() > 2).then_some(Self(parts))
    }

    /// Digits beyond those of the format go first.
    fn shown(&self, number: f64) -> String {
        let places = self.0.len() - 1;
        let digits = format!("{number:0places$}");
        let (first, rest) = digits.split_at(digits.len() - places);
        let rest = rest.chars().zip(&self.0[1..]).map(|(digit, after)| format!("{digit}{after}"));
        format!("{}{first}{}", self.0[0], rest.collect::<String>()).trim().to_owned()
    }
}

/// The text, and whether it is a number.
pub fn text(value: &DataRef, format: Option<&CodeFormat>, trim: bool) -> (String, bool) {
    let plain = |text: &str| (if trim { text.trim() } else { text }.to_owned(), false);
    let number = match value {
        DataRef::Int(number) => *number as f64,
        DataRef::Float(number) => *number,
        DataRef::SharedString(text) => return plain(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            return plain(text)
        }
        DataRef::Bool(flag) => return plain(if *flag { "TRUE" } else { "FALSE" }),
        DataRef::DateTime(time) if time.is_datetime() => return (iso(time), false),
        DataRef::DateTime(time) => time.as_f64(),
        DataRef::Error(error) => return (error.to_string(), false),
        DataRef::Empty => return plain(""),
    };
    match format.filter(|_| number >= 0.0 && number.fract() == 0.0) {
        // Writing all its digits would pass made-up ones for those of an id.
        _ if number.abs() > EXACT as f64 => (format!("{number:E}").replace('E', "E+"), true),
        Some(format) => (format.shown(number), false),
        None => (number.to_string(), true),
    }
}

/// In this form dates sort by time.
fn iso(time: &ExcelDateTime) -> String {
    let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
    let date = format!("{year:04}-{month:02}-{day:02}");
    match (time.as_f64() < 1.0, (hour, minute, second)) {
        (false, (0, 0, 0)) => date,
        (false, _) => format!("{date} {hour:02}:{minute:02}:{second:02}"),
        (true, _) => format!("{hour:02}:{minute:02}:{second:02}"),
    }
}

#[cfg(test)]
mod tests {
    use super::CodeFormat;

    #[test]
    fn a_code_is_shown_as_a_spreadsheet_shows_it() {
        let shown = |format| CodeFormat::parse(format).map(|own| own.shown(1234.0));
        for (format, wanted) in [
            ("00000", "01234"),
            ("000\\-00", "012-34"),
            ("0-0", "123-4"),
            ("[$-409]\"SE\"000\\.000_);@", "SE001.234"),
        ] {
            assert_eq!(shown(format).as_deref(), Some(wanted), "{format}");
        }
        for format in ["General", "0", "0.00", "#,##0", "00%", "0\" kg\"", "[<10]00;000"] {
            assert_eq!(shown(format), None, "{format}");
        }
    }
}
