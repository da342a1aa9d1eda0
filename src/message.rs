//! The text of an error or a warning, with typed references that each host puts in its own words.

use std::fmt;

/// Text and references, on one line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message(Vec<Part>);

/// A piece of a message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    /// Words that are the same in every host.
    Text(String),
    /// Something that hosts name differently.
    Reference(Reference),
}

/// What a message points to. Positions count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reference {
    /// A row of a table or a frame.
    Row(usize),
    /// A unit, by its row.
    Unit(usize),
    /// One of a problem's designs, or of a job's surveys.
    Design(usize),
    /// A sample in a list.
    Sample(usize),
    /// One of a register's surveys, where damage hides its name.
    Survey(usize),
    /// An entry of a plan.
    Entry(usize),
    /// A stratum, by its label.
    Stratum(i64),
    /// A column of a table.
    Column(String),
    /// An option of a job.
    Option(String),
    /// A verb of a job.
    Verb(String),
    /// A value of a job's option `method`.
    Method(String),
    /// A step that an engine advises. A job's messages have an option, verb or method in its place.
    Step(&'static Step),
    /// A function of the C API, which only that API's own checks name.
    Function(String),
}

/// Something for the caller to give or do, which the C API and a job offer in different ways.
#[derive(Debug, PartialEq, Eq)]
pub struct Step {
    name: &'static str,
    function: &'static str,
    in_job: &'static str,
}

const fn step(name: &'static str, function: &'static str, in_job: &'static str) -> Step {
    Step { name, function, in_job }
}

static STEPS: &[Step] = &[
    step("ids", "coord_set_ids", "option id"),
    step("probabilities", "coord_set_inclusion", "option prob"),
    step("take_all", "coord_inclusion_probabilities_take_all", "option take_all"),
    step("order", "coord_set_order", "option order"),
    step("scheme", "coord_set_scheme", "option scheme"),
    step("samples", "coord_set_samples", "option samples"),
    step("nonpreferred", "coord_set_nonpreferred", "column nonpreferred"),
    step("relation", "coord_set_relation", "option keep"),
    step("time_limit", "coord_set_time_limit", "option time_limit"),
    step("list", "coord_list_samples", "verb list"),
    step("method2", "coord_solve_method2", "method method2"),
    step("nearest", "coord_solve_nearest", "method nearest"),
    step("transport", "coord_solve_transport", "method transport"),
    step("successive", "coord_solve_successive", "method successive"),
    step("controlled", "coord_solve_controlled", "method controlled"),
    step("draw_given", "coord_draw_given", "option sample"),
    step("register", "coord_register_draw", "verb draw"),
    step("adopt", "coord_register_adopt", "verb adopt"),
    step("numbers", "coord_register_adopt_numbers", "option numbers"),
    step("reruns", "coord_register_adopt_reruns", "option reruns"),
    step("overwrite", "coord_register_overwrite", "option overwrite"),
];

impl Step {
    /// The function of the C API that takes it.
    pub fn function(&self) -> &'static str {
        self.function
    }

    /// What stands for it in a job.
    pub fn in_job(&self) -> Reference {
        Reference::from_tag(self.in_job).expect("each step has a tag")
    }
}

impl Reference {
    /// Reads what a template has in angle brackets, such as `unit 3` or `step ids`.
    pub fn from_tag(tag: &str) -> Option<Self> {
        let Some((kind, value)) = tag.split_once(' ') else {
            return tag.starts_with("coord_").then(|| Self::Function(tag.to_owned()));
        };
        Some(match kind {
            "row" => Self::Row(value.parse().ok()?),
            "unit" => Self::Unit(value.parse().ok()?),
            "design" => Self::Design(value.parse().ok()?),
            "sample" => Self::Sample(value.parse().ok()?),
            "survey" => Self::Survey(value.parse().ok()?),
            "entry" => Self::Entry(value.parse().ok()?),
            "stratum" => Self::Stratum(value.parse().ok()?),
            "column" => Self::Column(value.to_owned()),
            "option" => Self::Option(value.to_owned()),
            "verb" => Self::Verb(value.to_owned()),
            "method" => Self::Method(value.to_owned()),
            "step" => Self::Step(STEPS.iter().find(|step| step.name == value)?),
            _ => return None,
        })
    }
}

/// In the words of the C API.
impl fmt::Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Row(row) => write!(f, "row {row}"),
            Self::Unit(unit) => write!(f, "unit {unit}"),
            Self::Design(design) => write!(f, "design {design}"),
            Self::Sample(sample) => write!(f, "sample {sample}"),
            Self::Survey(survey) => write!(f, "survey {survey}"),
            Self::Entry(entry) => write!(f, "entry {entry}"),
            Self::Stratum(label) => write!(f, "stratum {label}"),
            Self::Column(name) => write!(f, "column {name}"),
            Self::Option(name) => write!(f, "option {name}"),
            Self::Verb(name) => write!(f, "verb {name}"),
            Self::Method(name) => write!(f, "method {name}"),
            Self::Step(step) => f.write_str(step.function),
            Self::Function(name) => f.write_str(name),
        }
    }
}

impl Message {
    /// A template has each reference in angle brackets, as in `<unit 3>`. The caller's own text in it
    /// must have been through `quoted`, which leaves it none.
    pub(crate) fn from_template(template: &str) -> Self {
        // Brackets never nest, so every second piece is a reference.
        let pieces = template.split(['<', '>']).enumerate().filter(|piece| !piece.1.is_empty());
        let part = |(position, piece): (usize, &str)| {
            let reference = if position % 2 == 1 { Reference::from_tag(piece) } else { None };
            reference.map_or_else(|| Part::Text(piece.to_owned()), Part::Reference)
        };
        Self(pieces.map(part).collect())
    }

    /// Its text and references, in their order.
    pub fn parts(&self) -> &[Part] {
        &self.0
    }

    /// The message in a host's words, which `words` gives for each reference in turn.
    pub fn in_words(&self, mut words: impl FnMut(&Reference) -> String) -> String {
        let worded = self.0.iter().map(|part| match part {
            Part::Text(text) => text.clone(),
            Part::Reference(reference) => words(reference),
        });
        worded.collect()
    }

    /// The form in which the C API hands it to a binding: each reference in angle brackets.
    pub fn tagged(&self) -> String {
        self.in_words(|reference| format!("<{reference}>"))
    }

    /// Puts something else in the place of each reference.
    pub(crate) fn map(self, mut replace: impl FnMut(Reference) -> Part) -> Self {
        let parts = self.0.into_iter().map(|part| match part {
            Part::Reference(reference) => replace(reference),
            text => text,
        });
        Self(parts.collect())
    }

    pub(crate) fn then(mut self, more: Self) -> Self {
        self.0.extend(more.0);
        self
    }

    /// What comes before the first semicolon, which is the cause without its remedy.
    pub(crate) fn without_remedy(mut self) -> Self {
        for (position, part) in self.0.iter_mut().enumerate() {
            let Part::Text(text) = part else { continue };
            if let Some(end) = text.find("; ") {
                text.truncate(end);
                self.0.truncate(position + 1);
                break;
            }
        }
        self
    }
}

/// In the words of the C API.
impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.in_words(Reference::to_string))
    }
}

/// Makes a message from a format string, which is a template.
macro_rules! message {
    ($($template:tt)+) => {
        $crate::message::Message::from_template(&format!($($template)+))
    };
}

pub(crate) use message;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_template_becomes_typed_parts() {
        let own = message!("<unit 3> of <stratum -7> is odd; use <step reruns>");
        assert_eq!(own.parts()[0], Part::Reference(Reference::Unit(3)));
        assert_eq!(own.to_string(), "unit 3 of stratum -7 is odd; use coord_register_adopt_reruns");
        assert_eq!(own.without_remedy().tagged(), "<unit 3> of <stratum -7> is odd");
    }

    #[test]
    fn every_step_is_an_export_and_has_a_place_in_a_job() {
        let exports = include_str!("../include/coord.h");
        for step in STEPS {
            assert!(exports.contains(&format!(" {}(", step.function)), "{step:?}");
            assert_eq!(step.in_job().to_string(), step.in_job);
        }
    }
}
