//! Writes xlsx, straight into its archive.
//!
//! rust_xlsxwriter holds a sheet in memory or in a second file, and panics when the disk is full.

use std::borrow::Cow;
use std::fmt::Write as _;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::mem::ManuallyDrop;

use quick_xml::escape::partial_escape;
use zip::result::ZipError;
use zip::write::SimpleFileOptions;
use zip::ZipWriter;

use super::delimited::failure;
use super::listing::{Cell, Listing};
use crate::console::Console;
use crate::failure::{quoted, refuse, Failure, Result};

const ROWS: usize = 1_048_575;
const COLUMNS: usize = 16_384;
const LETTERS: usize = 32_767;

/// A spreadsheet keeps 15 digits, so a whole number with more goes in as text.
const LONG: std::ops::RangeInclusive<f64> = 1e15..=9_007_199_254_740_992.0;

const XML: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#;
const SCHEMAS: &str = "http://schemas.openxmlformats.org";

/// The parts that say that the archive is a workbook with one sheet.
fn wrapping() -> [(&'static str, String); 4] {
    let kind = "application/vnd.openxmlformats";
    let relations = format!("{SCHEMAS}/officeDocument/2006/relationships");
    let link = |what: &str, target: &str| {
        format!(
            r#"<Relationships xmlns="{SCHEMAS}/package/2006/relationships"><Relationship Id="rId1"
               Type="{relations}/{what}" Target="{target}"/></Relationships>"#
        )
    };
    let types = format!(
        r#"<Types xmlns="{SCHEMAS}/package/2006/content-types"><Default Extension="rels"
           ContentType="{kind}-package.relationships+xml"/><Override PartName="/xl/workbook.xml"
           ContentType="{kind}-officedocument.spreadsheetml.sheet.main+xml"/><Override
           PartName="/xl/worksheets/sheet1.xml"
           ContentType="{kind}-officedocument.spreadsheetml.worksheet+xml"/></Types>"#
    );
    let book = format!(
        r#"<workbook xmlns="{SCHEMAS}/spreadsheetml/2006/main" xmlns:r="{relations}"><sheets><sheet
           name="Sheet1" sheetId="1" r:id="rId1"/></sheets></workbook>"#
    );
    [
        ("[Content_Types].xml", types),
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", book),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/sheet1.xml")),
    ]
}

pub fn write(listing: &Listing, to: &File, console: &Console) -> Result<()> {
    let (rows, columns) = (listing.rows.len(), listing.columns.len());
    if rows > ROWS || columns > COLUMNS {
        refuse!(
            "the table has {rows} rows and {columns} columns, and a sheet holds {ROWS} and \
             {COLUMNS}; write it as CSV"
        );
    }
    // Dropped after a failure, it would try to finish the archive, and print why it cannot.
    let mut archive = ManuallyDrop::new(ZipWriter::new(BufWriter::with_capacity(1 << 16, to)));
    let options = SimpleFileOptions::default().compression_level(Some(3));
    for (name, content) in wrapping() {
        archive.start_file(name, options).map_err(zip_failure)?;
        write!(archive, "{XML}{content}").map_err(failure)?;
    }
    let options = options.large_file(rows * columns > 20_000_000);
    archive.start_file("xl/worksheets/sheet1.xml", options).map_err(zip_failure)?;
    sheet(listing, &mut *archive, console)?;
    ManuallyDrop::into_inner(archive).finish().map_err(zip_failure)?.flush().map_err(failure)
}

fn zip_failure(error: ZipError) -> Failure {
    failure(if let ZipError::Io(cause) = error { cause } else { error.into() })
}

fn sheet(listing: &Listing, to: &mut impl Write, console: &Console) -> Result<()> {
    let letters: Vec<_> = (0..listing.columns.len()).map(column_letters).collect();
    let mut xml = format!(
        r#"{XML}<worksheet xmlns="{SCHEMAS}/spreadsheetml/2006/main"><dimension ref="A1:{}{}"/>
           <sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2"
           activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><sheetData>"#,
        letters.last().map_or("A", String::as_str),
        listing.rows.len() + 1
    );
    let rows = [None].into_iter().chain(listing.rows.iter().copied().map(Some));
    for (line, row) in (1..).zip(rows) {
        let _ = write!(xml, r#"<row r="{line}">"#);
        for ((name, fetch), letters) in listing.columns.iter().zip(&letters) {
            let text = match row.map_or_else(|| Cell::Text(name.clone().into()), fetch) {
                Cell::Text(text) => text,
                Cell::Number(number) if number.is_nan() => continue,
                Cell::Number(number) if number.is_infinite() || LONG.contains(&number.abs()) => {
                    number.to_string().into()
                }
                Cell::Number(number) => {
                    let _ = write!(xml, r#"<c r="{letters}{line}"><v>{number}</v></c>"#);
                    continue;
                }
            };
            if text.len() > LETTERS && text.encode_utf16().count() > LETTERS {
                let name = quoted(name);
                refuse!(
                    "a cell of column {name} is longer than a sheet allows; write the table as CSV"
                );
            }
            if !text.is_empty() {
                let _ = write!(
                    xml,
                    r#"<c r="{letters}{line}" t="inlineStr"><is><t xml:space="preserve">{}</t></is></c>"#,
                    partial_escape(escaped(&text))
                );
            }
        }
        xml.push_str("</row>");
        if xml.len() > 1 << 16 {
            console.reach(line)?;
            to.write_all(xml.as_bytes()).map_err(failure)?;
            xml.clear();
        }
    }
    write!(to, "{xml}</sheetData></worksheet>").map_err(failure)
}

/// From 0, as A to Z and then AA.
fn column_letters(column: usize) -> String {
    let before = (column / 26).checked_sub(1).map(column_letters).unwrap_or_default();
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
}

/// XML has no control characters, so a workbook writes one as _x001B_, and escapes text of that form.
fn escaped(text: &str) -> Cow<'_, str> {
    let is_barred =
        |own: char| own < ' ' && !"\t\n".contains(own) || matches!(own, '\u{fffe}' | '\u{ffff}');
    if !text.contains(is_barred) && !text.contains("_x") {
        return text.into();
    }
    let is_like_one = |rest: &[u8]| matches!(rest, [b'_', b'x', a, b, c, d, b'_', ..] if [a, b, c, d].iter().all(|own| own.is_ascii_hexdigit()));
    let letter =
        |(at, own): (usize, char)| match is_barred(own) || is_like_one(&text.as_bytes()[at..]) {
            true => format!("_x{:04X}_", u32::from(own)),
            false => own.into(),
        };
    text.char_indices().map(letter).collect()
}
