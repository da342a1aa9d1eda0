//! What the user has said about how to read a file.

use coord::{Condition, Mark};
use encoding_rs::Encoding;

use crate::call::Options;
use crate::failure::Result;

#[derive(Clone, Default, PartialEq)]
pub struct Settings {
    pub sheet: Option<String>,
    /// A line, from 1.
    pub header: Option<usize>,
    pub footer: Option<usize>,
    pub delimiter: Option<u8>,
    pub conditions: Vec<Condition>,
    pub encoding: Option<&'static Encoding>,
    pub decimal: Option<Mark>,
    pub as_zero: Vec<String>,
    pub as_text: Vec<String>,
    pub trim: bool,
    /// The first five are for a frame alone.
    pub is_frame: bool,
}

impl Settings {
    pub fn of_frame(options: &Options, conditions: Vec<Condition>) -> Result<Self> {
        let line = |text: &str| text.parse().ok().filter(|&line| line > 0);
        Ok(Self {
            conditions,
            sheet: options.get("sheet").map(|given| given.text().to_owned()),
            header: options.read("header", "the number of a line, from 1", line)?,
            footer: options.whole_number("footer")?,
            delimiter: options.read("delimiter", "one mark, such as ';', or tab", delimiter)?,
            is_frame: true,
            ..Self::of_table(options)?
        })
    }

    pub fn of_table(options: &Options) -> Result<Self> {
        let list = |name| options.all(name).map(|given| given.text().trim().to_owned()).collect();
        let encoding = |text: &str| Encoding::for_label_no_replacement(text.as_bytes());
        Ok(Self {
            encoding: options.read("encoding", "a name such as windows-1252", encoding)?,
            decimal: options.read("decimal", "point or comma", mark)?,
            as_zero: list("as-zero"),
            as_text: list("as-text"),
            trim: options.has("trim"),
            ..Self::default()
        })
    }
}

fn delimiter(text: &str) -> Option<u8> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Some(b'\t'),
        &[mark] if !mark.is_ascii_alphanumeric() && !b"\"\r\n".contains(&mark) => Some(mark),
        _ => None,
    }
}

fn mark(text: &str) -> Option<Mark> {
    match text {
        "point" | "." => Some(Mark::Point),
        "comma" | "," => Some(Mark::Comma),
        _ => None,
    }
}
