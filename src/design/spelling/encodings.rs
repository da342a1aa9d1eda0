//! Text that was written or read as Windows-1252.

/// What Windows-1252 has for the bytes 0x80 to 0x9f. It agrees with Latin-1 on all others.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Reads bytes that are not UTF-8 as Windows-1252.
pub fn from_windows_1252(bytes: &[u8]) -> String {
    let special = |byte: u8| WINDOWS_1252.chars().nth(usize::from(byte.checked_sub(0x80)?));
    bytes.iter().map(|&byte| special(byte).unwrap_or(char::from(byte))).collect()
}

/// The text that was meant, if this one is UTF-8 that was read as Latin-1 or Windows-1252.
pub fn unscrambled(text: &str) -> Option<String> {
    let special = |c: char| Some(0x80 + WINDOWS_1252.chars().position(|known| known == c)? as u8);
    let bytes: Option<_> = text.chars().map(|c| c.try_into().ok().or_else(|| special(c))).collect();
    String::from_utf8(bytes?).ok().filter(|meant| meant != text)
}
