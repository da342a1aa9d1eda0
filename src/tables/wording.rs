//! Puts the engines' messages in the terms of tables: options, and the names of strata and units.

use crate::design::IdList;
use crate::error::{quoted, Error, Result};
use crate::warning;

/// The option that stands for each function that an engine's message may name.
const OPTIONS: [(&str, &str); 12] = [
    ("coord_draw_given", "sample"),
    ("coord_inclusion_probabilities_take_all", "take_all"),
    ("coord_list_samples", "samples"),
    ("coord_register_adopt_numbers", "numbers"),
    ("coord_register_adopt_reruns", "reruns"),
    ("coord_set_ids", "id"),
    ("coord_set_inclusion", "prob"),
    ("coord_set_order", "order"),
    ("coord_set_relation", "keep"),
    ("coord_set_samples", "samples"),
    ("coord_set_scheme", "scheme"),
    ("coord_set_time_limit", "time_limit"),
];

#[derive(Clone, Copy, Default)]
pub struct Wording<'a> {
    /// The name of each stratum, by its label.
    pub strata: &'a [String],
    /// Each unit's id, where units are not the rows of one frame.
    pub ids: Option<&'a IdList>,
    /// The caller's row for each, where the frame has been cut down.
    pub rows: &'a [u32],
    /// The same for each of several surveys. A message is about the one that it named last.
    pub rows_by_survey: &'a [Vec<u32>],
    /// What each message begins with.
    pub prefix: &'a str,
}

impl<'a> Wording<'a> {
    pub fn of_strata(strata: &'a [String]) -> Self {
        Self { strata, ..Self::default() }
    }

    /// Rewords the error or the warnings of a call, and keeps the warnings from before it.
    pub fn apply<T>(self, call: impl FnOnce() -> Result<T>) -> Result<T> {
        let before = warning::tagged();
        warning::clear();
        let outcome = call();
        let own = warning::tagged();
        warning::clear();
        before.lines().for_each(warning::add);
        own.lines().for_each(|line| warning::add(&self.reworded(line)));
        outcome.map_err(|error| error.reworded(|tagged| self.reworded(tagged)))
    }

    fn reworded(mut self, tagged: &str) -> String {
        let (prefix, by_survey) = (self.prefix, self.rows_by_survey);
        self.rows = by_survey.first().map_or(self.rows, Vec::as_slice);
        // Brackets never nest, so every second piece is a reference.
        let pieces = tagged.split(['<', '>']).enumerate().map(|(position, piece)| {
            if position % 2 == 0 {
                return piece.to_owned();
            }
            let survey = piece.strip_prefix("design ").and_then(|own| own.parse::<usize>().ok());
            self.rows = match survey.and_then(|survey| by_survey.get(survey)) {
                Some(rows) => rows,
                // The rows that follow are those of that table.
                None if matches!(piece, "option data" | "option responded") => &[],
                None => self.rows,
            };
            self.reference(piece).unwrap_or_else(|| format!("<{piece}>"))
        });
        std::iter::once(prefix.to_owned()).chain(pieces).collect()
    }

    fn reference(self, tag: &str) -> Option<String> {
        if let Some((_, option)) = OPTIONS.iter().find(|(function, _)| *function == tag) {
            return Some(format!("<option {option}>"));
        }
        let (kind, number) = tag.split_once(' ')?;
        match (kind, number.parse::<usize>().ok()?) {
            ("stratum", label) => Some(format!("stratum {}", quoted(self.strata.get(label)?))),
            ("row" | "unit", row) if row < self.rows.len() => {
                Some(format!("<{kind} {}>", self.rows[row]))
            }
            ("unit", unit) => self.ids.map(|ids| format!("unit {}", ids.get(unit).shown())),
            _ => None,
        }
    }
}

/// Says which option's table an error is about.
pub fn in_option<T>(option: &str, call: impl FnOnce() -> Result<T>) -> Result<T> {
    call().map_err(|error: Error| error.reworded(|own| format!("in <option {option}>, {own}")))
}

/// Says which of several surveys a message is about.
pub fn in_survey<T>(survey: usize, count: usize, call: impl FnOnce() -> Result<T>) -> Result<T> {
    let prefix = if count > 1 { format!("<design {survey}>: ") } else { String::new() };
    Wording { prefix: &prefix, ..Wording::default() }.apply(call)
}
