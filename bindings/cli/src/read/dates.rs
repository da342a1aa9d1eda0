//! Dates whose text does not sort by time.

/// Such as 31/01/26, 1.2.2026 09:00, 31 Jan 2026 or Jan 31, 2026.
pub fn ends_in_year(cell: &str) -> bool {
    let mut parts = cell.split(['/', '.', '-', ' ', ',']).filter(|part| !part.is_empty());
    let (Some(one), Some(other), Some(year)) = (parts.next(), parts.next(), parts.next()) else {
        return false;
    };
    let is_day = |part: &str| part.parse().is_ok_and(|day: u8| (1..=31).contains(&day));
    let is_month = |part: &str| is_day(part) || part.chars().all(char::is_alphabetic);
    let is_year = match year.parse::<u16>() {
        Ok(1800..=2200) => true,
        Ok(_) => year.len() == 2 && (cell.contains('/') || !is_day(other)),
        Err(_) => false,
    };
    is_year && (is_day(one) && is_month(other) || is_month(one) && is_day(other))
}
