//! Writes CSV and TSV.

use std::borrow::Cow;
use std::io::ErrorKind::{BrokenPipe, FileTooLarge, QuotaExceeded, StorageFull};
use std::io::{self, Write};

use super::listing::{Cell, Listing};
use crate::console::Console;
use crate::failure::{Failure, Result};
use crate::formula::escaped;

pub fn failure(cause: io::Error) -> Failure {
    match cause.kind() {
        BrokenPipe => Failure::PipeClosed,
        StorageFull | QuotaExceeded | FileTooLarge => {
            Failure::Input(format!("{cause}; make room on the disk"))
        }
        _ => Failure::Input(cause.to_string()),
    }
}

fn csv_failure(error: csv::Error) -> Failure {
    match error.into_kind() {
        csv::ErrorKind::Io(cause) => failure(cause),
        other => Failure::Input(format!("{other:?}")),
    }
}

/// The fewest digits that read back as the same number, with no exponent.
fn spelt(number: f64, buffer: &mut ryu::Buffer) -> Cow<'_, str> {
    match buffer.format(number) {
        text if text.contains('e') => number.to_string().into(),
        text => text.strip_suffix(".0").unwrap_or(text).into(),
    }
}

pub fn write(listing: &Listing, delimiter: u8, to: impl Write, console: &Console) -> Result<()> {
    let mut writer =
        csv::WriterBuilder::new().delimiter(delimiter).buffer_capacity(1 << 16).from_writer(to);
    let names = listing.columns.iter().map(|(name, _)| escaped(name).into_owned());
    writer.write_record(names).map_err(csv_failure)?;

    let mut digits = ryu::Buffer::new();
    for (done, &row) in listing.rows.iter().enumerate() {
        if done % 1024 == 0 {
            console.reach(done)?;
        }
        for (_, fetch) in &listing.columns {
            let written = match fetch(row) {
                Cell::Text(text) => writer.write_field(&*escaped(&text)),
                Cell::Number(number) if number.is_nan() => writer.write_field(""),
                Cell::Number(number) => writer.write_field(&*spelt(number, &mut digits)),
            };
            written.map_err(csv_failure)?;
        }
        writer.write_record(None::<&[u8]>).map_err(csv_failure)?;
    }
    writer.flush().map_err(failure)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_spelt_as_rust_displays_them() {
        for number in [0.0, -0.0, 10.0, -2.5, 0.1 + 0.2, 1e-7, 1.5e300, 1e16, f64::INFINITY] {
            assert_eq!(spelt(number, &mut ryu::Buffer::new()), number.to_string());
        }
    }
}
