//! Puts the library's messages in the program's words: options, lines of files, names of surveys.

use coord::{ErrorKind, Message, Reference};

use crate::console::Console;
use crate::failure::{quoted, Failure, Result};
use crate::read::Source;

/// The options of a job that the program does not simply spell with dashes.
const OTHER_OPTIONS: [(&str, &str); 4] = [
    ("overwrite", "`samplecoord new` after removing it"),
    ("report", "the kind of report"),
    ("threads", "the number of threads"),
    ("time_limit", "a time limit"),
];

/// Those that it lacks.
const IN_LIBRARY_ONLY: [&str; 7] =
    ["objective", "plan", "solved", "tables", "reruns_of_plan", "interval", "drawn"];
const LIBRARY: &str = "the library from R or C";

/// `solve` has lists in place of the options of a survey.
const OF_LISTS: [(&str, &str); 3] =
    [("id", "a column of ids"), ("prob", "a column \"prob\""), ("samples", "the list")];

/// The layer's remedy for sizes that are missing, and the program's.
const EMPTY_SIZES: (&str, &str) = (
    "fill it in, or give 0 to leave a unit out",
    "fill it in, or give --as-zero '' to leave those units out",
);

/// What the references of a message about one survey point to.
pub struct Subject<'a> {
    pub name: &'a str,
    pub frame: Option<&'a Source>,
    /// The labels of its listed samples.
    pub samples: &'a [String],
}

#[derive(Default)]
pub struct Words<'a>(pub Vec<Subject<'a>>);

/// Where a message has got to.
#[derive(Default)]
struct Place {
    survey: usize,
    has_named_file: bool,
}

impl Words<'_> {
    /// Shows the warnings of a call into the layer, or words its error.
    pub fn of<T>(&self, outcome: coord::Result<T>, console: &Console) -> Result<T> {
        let value = outcome.map_err(|error| self.failure(&error))?;
        coord::last_warnings().iter().for_each(|doubt| console.warn(&self.message(doubt)));
        Ok(value)
    }

    pub fn failure(&self, error: &coord::Error) -> Failure {
        match error.kind() {
            ErrorKind::Interrupted => Failure::Stopped,
            _ => Failure::Input(self.message(&error.message())),
        }
    }

    pub fn message(&self, message: &Message) -> String {
        let mut place = Place::default();
        let text = message.in_words(|reference| self.reference(reference, &mut place));
        text.replace(EMPTY_SIZES.0, EMPTY_SIZES.1)
    }

    fn reference(&self, reference: &Reference, place: &mut Place) -> String {
        let has_lists = self.0.first().is_some_and(|first| first.frame.is_none());
        match reference {
            Reference::Design(d) => {
                *place = Place { survey: *d, has_named_file: false };
                let name = self.0.get(*d).map_or((d + 1).to_string(), |survey| quoted(survey.name));
                format!("survey {name}")
            }
            Reference::Row(row) => self.line(*row, place).unwrap_or(format!("row {}", row + 1)),
            Reference::Unit(row) => match self.line(*row, place) {
                Some(line) => format!("the unit on {line}"),
                None => format!("unit {}", row + 1),
            },
            Reference::Sample(k) => {
                let label = self.0.get(place.survey).and_then(|survey| survey.samples.get(*k));
                format!("sample {}", label.map_or((k + 1).to_string(), |label| quoted(label)))
            }
            Reference::Survey(k) => format!("survey {}", k + 1),
            Reference::Entry(k) => format!("entry {}", k + 1),
            Reference::Stratum(_) => reference.to_string(),
            Reference::Column(name) => format!("column \"{name}\""),
            Reference::Option(name) if IN_LIBRARY_ONLY.contains(&name.as_str()) => {
                LIBRARY.to_owned()
            }
            Reference::Option(name) => {
                let mut known = OF_LISTS.iter().filter(|_| has_lists).chain(&OTHER_OPTIONS);
                let words =
                    known.find(|(option, _)| option == name).map(|&(_, words)| words.to_owned());
                words.unwrap_or_else(|| format!("--{}", name.replace('_', "-")))
            }
            Reference::Verb(verb) if verb == "adopt" || verb == "void" => {
                format!("`samplecoord {verb}`")
            }
            Reference::Verb(verb) if verb == "draw" => "--register".to_owned(),
            Reference::Method(method) if method == "successive" && !has_lists => {
                "a draw with the old --sample".to_owned()
            }
            Reference::Method(method) if method != "controlled" => format!("--method {method}"),
            Reference::Step(step) => self.reference(&step.in_job(), place),
            _ => LIBRARY.to_owned(),
        }
    }

    /// The first line that a message names comes with its file.
    fn line(&self, row: usize, place: &mut Place) -> Option<String> {
        let frame = self.0.get(place.survey)?.frame.filter(|own| row < own.rows())?;
        Some(match std::mem::replace(&mut place.has_named_file, true) {
            true => frame.line(row),
            false => frame.place(row),
        })
    }
}

impl From<coord::Error> for Failure {
    fn from(error: coord::Error) -> Self {
        Words::default().failure(&error)
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    /// The references in the core's messages, with 0 for each value that is filled in.
    fn gather(folder: &Path, tags: &mut Vec<String>) {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() && !path.ends_with("ffi") {
                gather(&path, tags);
            } else if path.is_file() {
                let code = std::fs::read_to_string(path).unwrap();
                let pieces = code.split('<').skip(1).filter_map(|own| own.split_once('>'));
                tags.extend(pieces.filter_map(|(inside, _)| as_tag(inside)));
            }
        }
    }

    /// What else stands in angle brackets is a type or a comparison.
    fn as_tag(inside: &str) -> Option<String> {
        let is_word = |own: &str| own.chars().all(|c| matches!(c, 'a'..='z' | '0'..='9' | '_'));
        match inside.split_whitespace().filter(|&own| own != "\\").collect::<Vec<_>>()[..] {
            [function] if function.starts_with("coord_") => panic!("name a step for {function}"),
            ["option", name] if name.starts_with('{') => None,
            [kind, value] if is_word(kind) && value.starts_with('{') => Some(format!("{kind} 0")),
            [kind, value] if is_word(kind) && is_word(value) => Some(format!("{kind} {value}")),
            _ => None,
        }
    }

    #[test]
    fn every_reference_of_the_core_has_words_and_they_name_real_options() {
        let mut tags = Vec::new();
        gather(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../src"), &mut tags);
        let unknown = coord::Job::default().set("?", coord::Value::Number(0.0)).unwrap_err();
        let options = unknown.tagged().split_once("one of ").unwrap().1.split(", ");
        tags.extend(options.map(|name| format!("option {name}")));
        assert!(tags.contains(&"step adopt".into()) && tags.contains(&"row 0".into()));

        let command = crate::verbs::command();
        let arguments = || command.get_subcommands().flat_map(clap::Command::get_arguments);
        for tag in tags {
            let reference =
                Reference::from_tag(&tag).unwrap_or_else(|| panic!("<{tag}> is unknown"));
            let words = Words::default().reference(&reference, &mut Place::default());
            for name in words.split(' ').filter_map(|word| word.strip_prefix("--")) {
                assert!(arguments().any(|own| own.get_long() == Some(name)), "--{name} is lacking");
            }
        }
    }
}
