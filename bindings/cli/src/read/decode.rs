//! From a file's bytes to text.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};

use crate::failure::{refuse, Result};

/// So many bytes tell a code page, from the first national letter on.
const EVIDENCE: usize = 1 << 20;

/// The text, and the code page if that had to be guessed. Unicode shows itself, so a code page that
/// is `given` only counts for other files, and one option serves all the files of a job.
pub fn decode<'a>(
    bytes: &'a [u8],
    given: Option<&'static Encoding>,
) -> Result<(Cow<'a, str>, Option<&'static Encoding>)> {
    let is_utf_8 = given.is_none_or(Encoding::is_ascii_compatible) && str::from_utf8(bytes).is_ok();
    let known = Encoding::for_bom(bytes).map(|own| own.0).or(is_utf_8.then_some(UTF_8)).or(given);
    let encoding = known.unwrap_or_else(|| {
        let rest = &bytes[Encoding::ascii_valid_up_to(bytes).saturating_sub(2)..];
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&rest[..rest.len().min(EVIDENCE)], rest.len() <= EVIDENCE);
        detector.guess(None, Utf8Detection::Deny)
    });
    let (text, is_damaged) = encoding.decode_with_bom_removal(bytes);
    if is_damaged {
        let line = 1 + text.chars().take_while(|&c| c != '\u{fffd}').filter(|&c| c == '\n').count();
        let name = encoding.name();
        refuse!("line {line} is not valid {name}; save the file as UTF-8, or give --encoding");
    }
    Ok((text, known.is_none().then_some(encoding)))
}
