//! Puts the library's messages in the program's words: options, lines of files, names of surveys.

use coord::ErrorKind;

use crate::console::Console;
use crate::failure::{quoted, Failure, Result};
use crate::read::Source;

/// What stands for each function that a message may name, and each option that the program lacks.
const REFERENCES: [(&str, &str); 25] = [
    ("coord_draw_from_numbers", "draw_from_numbers() in R"),
    ("coord_draw_given", "--sample"),
    ("coord_inclusion_probabilities_take_all", "--take-all"),
    ("coord_list_samples", "--samples"),
    ("coord_register_adopt", "`samplecoord adopt`"),
    ("coord_register_adopt_numbers", "--numbers"),
    ("coord_register_adopt_reruns", "--reruns"),
    ("coord_register_draw", "--register"),
    ("coord_register_overwrite", "`samplecoord new` after removing it"),
    ("coord_set_ids", "--id"),
    ("coord_set_inclusion", "--prob"),
    ("coord_set_nonpreferred", "the library from R or C"),
    ("coord_set_order", "--order"),
    ("coord_set_relation", "--keep"),
    ("coord_set_samples", "--samples"),
    ("coord_set_scheme", "--scheme"),
    ("coord_set_time_limit", "the library from R or C"),
    ("coord_solve_controlled", "the library from R or C"),
    ("coord_solve_method2", "--method method2"),
    ("coord_solve_nearest", "--method nearest"),
    ("coord_solve_successive", "a draw with the old --sample"),
    ("coord_solve_transport", "--method transport"),
    ("option report", "the kind of report"),
    ("option threads", "the number of threads"),
    ("option time_limit", "a time limit"),
];

/// `solve` has lists in place of the options of a survey.
const OF_LISTS: [(&str, &str); 4] = [
    ("coord_solve_successive", "--method successive"),
    ("option id", "a column of ids"),
    ("option prob", "a column \"prob\""),
    ("option samples", "the list"),
];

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
        let warnings = coord::last_warning_tagged().unwrap_or_default();
        warnings.lines().for_each(|line| console.warn(&self.message(line)));
        Ok(value)
    }

    fn failure(&self, error: &coord::Error) -> Failure {
        match error.kind() {
            ErrorKind::Interrupted => Failure::Stopped,
            _ => Failure::Input(self.message(error.tagged())),
        }
    }

    pub fn message(&self, tagged: &str) -> String {
        let mut place = Place::default();
        // Brackets never nest, so every second piece is a reference.
        let pieces = tagged.split(['<', '>']).enumerate().map(|(k, piece)| match k % 2 {
            0 => piece.replace(EMPTY_SIZES.0, EMPTY_SIZES.1),
            _ => self.reference(piece, &mut place).unwrap_or_else(|| "the library".to_owned()),
        });
        pieces.collect()
    }

    fn reference(&self, tag: &str, place: &mut Place) -> Option<String> {
        let has_lists = self.0.first().is_some_and(|first| first.frame.is_none());
        let mut fixed = OF_LISTS.iter().filter(|_| has_lists).chain(&REFERENCES);
        if let Some((_, words)) = fixed.find(|own| own.0 == tag) {
            return Some((*words).to_owned());
        }
        let (kind, rest) = tag.split_once(' ')?;
        match kind {
            "option" => return Some(format!("--{}", rest.replace('_', "-"))),
            "column" => return Some(format!("column \"{rest}\"")),
            "stratum" => return Some(tag.to_owned()),
            _ => {}
        }
        let k: usize = rest.parse().ok()?;
        let subject = self.0.get(place.survey);
        let own = match kind {
            "design" => {
                *place = Place { survey: k, has_named_file: false };
                self.0.get(k).map(|own| format!("survey {}", quoted(own.name)))
            }
            "row" => self.line(k, place),
            "unit" => self.line(k, place).map(|line| format!("the unit on {line}")),
            "sample" => subject.and_then(|own| own.samples.get(k)).map(|own| quoted(own)),
            "entry" | "survey" => None,
            _ => return None,
        };
        Some(match (own, kind) {
            (Some(label), "sample") => format!("sample {label}"),
            (Some(words), _) => words,
            (None, _) => format!("{} {}", kind.replace("design", "survey"), k + 1),
        })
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
            [function] if function.to_lowercase().starts_with("coord_") => Some(function.into()),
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
        assert!(tags.contains(&"coord_register_adopt".into()) && tags.contains(&"row 0".into()));

        let command = crate::verbs::command();
        let arguments = || command.get_subcommands().flat_map(clap::Command::get_arguments);
        for tag in tags {
            let words = Words::default().reference(&tag, &mut Place::default());
            let words = words.unwrap_or_else(|| panic!("<{tag}> has no words"));
            assert!(!words.contains("coord_"), "<{tag}> is {words}");
            for name in words.split(' ').filter_map(|word| word.strip_prefix("--")) {
                assert!(arguments().any(|own| own.get_long() == Some(name)), "--{name} is lacking");
            }
        }
    }
}
