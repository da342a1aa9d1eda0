//! A survey's options by name. Every binding takes its list from here.

use super::field::Field;
use super::value::Takes;
use super::Description;

type Access = fn(&mut Description) -> &mut dyn Field;

pub const OF_SURVEY: &[(&str, Takes, Access)] = &[
    ("frame", Takes::Table, |s| &mut s.frame),
    ("where", Takes::Texts, |s| &mut s.conditions),
    ("id", Takes::Labels, |s| &mut s.id),
    ("strata", Takes::Labels, |s| &mut s.strata),
    ("order", Takes::SortKeys, |s| &mut s.order),
    ("as_text", Takes::Texts, |s| &mut s.as_text),
    ("serpentine", Takes::Flag, |s| &mut s.serpentine),
    ("size", Takes::Measure, |s| &mut s.size),
    ("prob", Takes::Measure, |s| &mut s.prob),
    ("interval", Takes::Measure, |s| &mut s.interval),
    ("n", Takes::Amount, |s| &mut s.n),
    ("rate", Takes::Amount, |s| &mut s.rate),
    ("sizes", Takes::Table, |s| &mut s.sizes),
    ("take_all", Takes::Flag, |s| &mut s.take_all),
    ("total", Takes::Number, |s| &mut s.total),
    ("neyman", Takes::Measure, |s| &mut s.neyman),
    ("min", Takes::Number, |s| &mut s.min),
    ("certain_above", Takes::Number, |s| &mut s.certain_above),
    ("cluster", Takes::Labels, |s| &mut s.cluster),
    ("groups", Takes::Number, |s| &mut s.groups),
    ("reserves", Takes::Number, |s| &mut s.reserves),
    ("group", Takes::Numbers, |s| &mut s.group),
    ("samples", Takes::Table, |s| &mut s.samples),
    ("keep", Takes::Texts, |s| &mut s.keep),
    ("avoid", Takes::Texts, |s| &mut s.avoid),
    ("rotate", Takes::Number, |s| &mut s.rotate),
    ("pattern", Takes::Text, |s| &mut s.pattern),
    ("former", Takes::Labels, |s| &mut s.former),
    ("within", Takes::Text, |s| &mut s.within),
    ("parent", Takes::Labels, |s| &mut s.parent),
    ("relations", Takes::Table, |s| &mut s.relations),
    ("sample", Takes::Sample, |s| &mut s.sample),
    ("drawn", Takes::Sample, |s| &mut s.drawn),
    ("scheme", Takes::Text, |s| &mut s.scheme),
    ("numbers", Takes::Measure, |s| &mut s.numbers),
    ("start", Takes::Number, |s| &mut s.start),
    ("direction", Takes::Number, |s| &mut s.direction),
    ("reruns", Takes::Table, |s| &mut s.reruns),
    ("note", Takes::Text, |s| &mut s.note),
    ("data", Takes::Table, |s| &mut s.observed.data),
    ("value", Takes::Texts, |s| &mut s.observed.value),
    ("denominator", Takes::Text, |s| &mut s.observed.denominator),
    ("domain", Takes::Text, |s| &mut s.observed.domain),
    ("responded", Takes::Table, |s| &mut s.observed.responded),
    ("nonresponse", Takes::Flag, |s| &mut s.observed.nonresponse),
];

/// A survey's options, and what each takes.
pub fn survey_options() -> impl Iterator<Item = (&'static str, Takes)> + Clone {
    OF_SURVEY.iter().map(|&(name, takes, _)| (name, takes))
}

/// The options that a survey was given, as a register's log shows them.
pub fn options_text(survey: &Description) -> String {
    // The register has the frame's digest, the note and the relations.
    let mut survey =
        Description { frame: None, note: String::new(), relations: None, ..survey.clone() };
    let shown = OF_SURVEY.iter().filter_map(|(name, _, field)| {
        let text = field(&mut survey).shown()?;
        Some(if text.contains(' ') { format!("{name}=({text})") } else { format!("{name}={text}") })
    });
    shown.collect::<Vec<_>>().join(" ")
}
