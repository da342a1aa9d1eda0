//! Moments in UTC, to the second, as ISO 8601 writes them.

use std::fmt;
use std::time::{SystemTime, UNIX_EPOCH};

const DAY: i64 = 86_400;

/// Seconds from the start of 1970.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Moment(pub i64);

impl Moment {
    /// The last moment of the year 9999.
    pub const LATEST: Self = Self(253_402_300_799);

    pub fn now() -> Self {
        let since = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        Self(since.as_secs().min(Self::LATEST.0 as u64) as i64)
    }

    /// Reads 2026-03-01T09:30:00Z, or 2026-03-01 for the start of that day.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let whole = if text.len() == 10 { format!("{text}T00:00:00Z") } else { text.to_owned() };
        let field =
            |start: usize, end: usize| whole.get(start..end)?.parse::<u16>().ok().map(i64::from);
        let (year, month) = (field(0, 4)?.max(1970), field(5, 7)?.clamp(1, 12));
        let before: i64 = (1..month).map(|earlier| days_in(year, earlier)).sum();
        let days = days_before(year) + before + field(8, 10)? - 1;
        let moment =
            Self(days * DAY + field(11, 13)? * 3_600 + field(14, 16)? * 60 + field(17, 19)?);
        // Only a real date is written back as it came.
        (moment.0 >= 0 && moment.to_string() == whole).then_some(moment)
    }
}

/// The days from the start of 1970 to that of a year.
fn days_before(year: i64) -> i64 {
    let leap_days = |year: i64| year / 4 - year / 100 + year / 400;
    365 * (year - 1970) + leap_days(year - 1) - leap_days(1969)
}

fn days_in(year: i64, month: i64) -> i64 {
    match month {
        2 => days_before(year + 1) - days_before(year) - 337,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (days, seconds) = (self.0 / DAY, self.0 % DAY);
        let mut year = 1970 + days / 366;
        while days_before(year + 1) <= days {
            year += 1;
        }
        let (mut month, mut day) = (1, days - days_before(year));
        while day >= days_in(year, month) {
            (day, month) = (day - days_in(year, month), month + 1);
        }
        let (day, hour, minute, second) =
            (day + 1, seconds / 3_600, seconds / 60 % 60, seconds % 60);
        write!(f, "{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}Z")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The seconds are those of GNU date.
    #[test]
    fn real_dates_are_read_and_written_and_no_others() {
        for (text, seconds) in [
            ("1970-01-01T00:00:00Z", 0),
            ("2000-02-29T23:59:59Z", 951_868_799),
            ("2026-03-01T09:30:00Z", 1_772_357_400),
            ("9999-12-31T23:59:59Z", Moment::LATEST.0),
        ] {
            assert_eq!(
                (Moment::parse(text), Moment(seconds).to_string()),
                (Some(Moment(seconds)), text.into())
            );
        }
        assert_eq!(Moment::parse(" 1970-01-02"), Some(Moment(DAY)));
        for text in [
            "2100-02-29",
            "2026-13-01",
            "1970-01-00",
            "1969-12-31",
            "01/03/2026",
            "2026-3-1",
            "å",
            "",
        ] {
            assert_eq!(Moment::parse(text), None, "{text}");
        }
    }
}
