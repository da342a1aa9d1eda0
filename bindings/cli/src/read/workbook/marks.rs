//! What a sheet's XML says and calamine does not pass on: hidden rows, and formulas with no value.

use std::io::{BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::unreadable;
use crate::console::Console;
use crate::failure::Result;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

#[derive(Default)]
pub struct Marks {
    pub hidden_rows: usize,
    /// The positions of those cells among all that the sheet lists, rising.
    pub unset_formulas: Vec<usize>,
}

impl Marks {
    pub fn of(bytes: &[u8], sheet: &str, console: &Console) -> Result<Self> {
        let archive = &mut ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
        let (mut id, mut target, mut is_stale) = (None, None, false);
        each_event(archive, "workbook.xml", console, |event| match event {
            Event::Start(tag)
                if attribute(tag, "name").as_deref() == Some(sheet) && is(tag, "sheet") =>
            {
                id = attribute(tag, "id");
            }
            // The programs that ask for this store 0 for every formula.
            Event::Start(tag) if is(tag, "calcPr") => is_stale = is_set(tag, "fullCalcOnLoad"),
            _ => {}
        })?;
        each_event(archive, "workbook.xml.rels", console, |event| match event {
            Event::Start(tag) if id.is_some() && attribute(tag, "Id") == id => {
                target = attribute(tag, "Target")
            }
            _ => {}
        })?;
        let part = target.ok_or_else(|| unreadable("a sheet is lacking"))?;

        let (part, mut marks, mut cells) =
            (part.trim_start_matches(['.', '/']), Self::default(), 0);
        // Most sheets have neither, and a search is far quicker than parsing them twice.
        if !holds_any(open(archive, part)?, &["hidden", "<f", ":f"], console)? {
            return Ok(marks);
        }
        let (mut is_hidden, mut is_text, mut is_unset, mut is_in_value) =
            (false, false, false, false);
        each_event(archive, part, console, |event| match event {
            Event::Start(tag) if is(tag, "row") => is_hidden = is_set(tag, "hidden"),
            Event::Start(tag) if is(tag, "c") => {
                is_text = attribute(tag, "t").as_deref() == Some("str");
            }
            Event::Start(tag) if is(tag, "f") => is_unset = true,
            Event::Start(tag) if is(tag, "v") || is(tag, "is") => {
                marks.hidden_rows += usize::from(std::mem::take(&mut is_hidden));
                // A formula may give empty text.
                (is_unset, is_in_value) = (is_unset && !is_text, true);
            }
            Event::Text(text) if is_in_value => is_unset &= is_stale && &**text == "0",
            Event::End(tag) if tag.local_name().as_ref() == "c" => {
                marks.unset_formulas.extend(std::mem::take(&mut is_unset).then_some(cells));
                cells += 1;
            }
            Event::End(_) => is_in_value = false,
            _ => {}
        })?;
        Ok(marks)
    }
}

/// The part whose path ends in this way.
fn open<'a>(archive: &'a mut Archive, ending: &str) -> Result<Box<dyn Read + 'a>> {
    let ending = format!("/{}", ending.to_lowercase());
    let is_it = |&part: &usize| {
        let name = archive.name_for_index(part).and_then(|name| name.ok()).unwrap_or_default();
        format!("/{}", name.replace('\\', "/").to_lowercase()).ends_with(&ending)
    };
    let part = (0..archive.len()).find(is_it).ok_or_else(|| unreadable("a part is lacking"))?;
    Ok(Box::new(archive.by_index(part).map_err(unreadable)?))
}

fn holds_any(mut part: impl Read, words: &[&str], console: &Console) -> Result<bool> {
    let (mut bytes, longest) = (Vec::new(), words.iter().map(|own| own.len()).max().unwrap_or(0));
    while (&mut part).take(1 << 20).read_to_end(&mut bytes).map_err(unreadable)? > 0 {
        console.reach(0)?;
        if words.iter().any(|word| memchr::memmem::find(&bytes, word.as_bytes()).is_some()) {
            return Ok(true);
        }
        // A word may lie across two pieces.
        bytes.drain(..bytes.len().saturating_sub(longest));
    }
    Ok(false)
}

fn each_event(
    archive: &mut Archive,
    ending: &str,
    console: &Console,
    mut take: impl FnMut(&Event),
) -> Result<()> {
    let part = open(archive, ending)?;
    let (mut reader, mut buffer) =
        (quick_xml::Reader::from_reader(BufReader::new(part)), Vec::new());
    (reader.config_mut().expand_empty_elements, reader.config_mut().check_end_names) =
        (true, false);
    for count in 0usize.. {
        if count % 65_536 == 0 {
            console.reach(0)?;
        }
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(unreadable)? {
            Event::Eof => break,
            event => take(&event),
        }
    }
    Ok(())
}

fn is(tag: &BytesStart, name: &str) -> bool {
    tag.local_name().as_ref() == name
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut all = tag.attributes();
    let found =
        all.with_checks(false).flatten().find(|own| own.key.local_name().as_ref() == name)?;
    quick_xml::escape::unescape(&found.value).ok().map(String::from)
}

fn is_set(tag: &BytesStart, name: &str) -> bool {
    matches!(attribute(tag, name).as_deref(), Some("1" | "true"))
}
