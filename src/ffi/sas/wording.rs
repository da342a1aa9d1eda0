//! Puts the references in a message into SAS's words, for a macro or for a CALL routine.

use crate::message::{Message, Reference, Step};

/// SAS has no estimator of its own.
const ESTIMATOR: &str = "the estimator in R or C";

/// The C functions that no CALL routine stands for, so that a macro must do.
const ONLY_IN_MACROS: [&str; 7] = [
    "coord_inclusion_probabilities_take_all",
    "coord_register_adopt",
    "coord_register_adopt_numbers",
    "coord_register_adopt_reruns",
    "coord_register_draw",
    "coord_set_ids",
    "coord_set_relation",
];

/// Where each option of the layer is, for the user of a macro that lacks it. A percent sign would
/// call the macro, wherever COORD_ERROR is resolved.
const HOMES: &[(&str, &str)] = &[
    ("the macro coord_register_shed", "force before"),
    ("the macro coord_select", "goal seed replicates"),
    ("the macro coord_register_report", "report"),
    ("the macro coord_register_adopt", "sample samples scheme numbers start direction reruns"),
    ("the macro coord_register_draw", "name id keep avoid rotate relations threads"),
    (
        "the macro coord_register_draw",
        "data strata order control sort size prob n rate sampsize take_all",
    ),
    ("the macro coord_register_draw", "total neyman min certain_above cluster groups reserves"),
    ("the macro coord_register_draw", "within parent former pattern"),
    ("the macro coord_register_weights", "group responded"),
];

/// Tells which parameters a macro has, and of those which were given.
pub(super) type Given<'a> = &'a dyn Fn(&str) -> Option<bool>;

fn routine(function: &str) -> String {
    match function.strip_prefix("coord_solve_") {
        Some(method) => format!("coord_solve with '{method}'"),
        None => function.to_owned(),
    }
}

fn parameter(option: &str, given: Given) -> String {
    let name = match option {
        "frame" => "data",
        "sizes" => "sampsize",
        "serpentine" => "sort",
        "as_text" => "control",
        // That is an option of the data set.
        "where" => "data",
        "order" if given("control") == Some(true) => "control",
        "sample" if given("given") == Some(true) => "given",
        "method" => return "the CALL routine coord_solve".to_owned(),
        "value" | "denominator" | "domain" | "statistic" | "relative" | "nonresponse" => {
            return ESTIMATOR.to_owned()
        }
        "time_limit" => return "the CALL routine coord_set_time_limit".to_owned(),
        _ => option,
    };
    let home = HOMES.iter().find(|own| own.1.split(' ').any(|own| own == name));
    match (given(name), home) {
        (Some(_), _) => format!("{}=", name.to_uppercase()),
        (None, Some((home, _))) => format!("{}= of {home}", name.to_uppercase()),
        (None, None) => format!("the option {option} of a job in R or C"),
    }
}

fn step(step: &Step, given: Option<Given>) -> String {
    match given {
        None if !ONLY_IN_MACROS.contains(&step.function()) => routine(step.function()),
        Some(_) if step.function() == "coord_set_nonpreferred" => {
            format!("the CALL routine {}", step.function())
        }
        _ => words(&step.in_job(), Some(given.unwrap_or(&|_| None))),
    }
}

fn words(reference: &Reference, given: Option<Given>) -> String {
    match reference {
        Reference::Column(name) => format!("variable {name}"),
        Reference::Unit(row) | Reference::Row(row) => format!("row {}", row + 1),
        Reference::Design(design) => format!("design {}", design + 1),
        Reference::Sample(sample) => format!("sample {}", sample + 1),
        Reference::Survey(survey) => format!("survey {}", survey + 1),
        Reference::Entry(entry) => format!("entry {}", entry + 1),
        Reference::Stratum(_) => reference.to_string(),
        Reference::Option(name) => {
            given.map_or(format!("the {name}"), |given| parameter(name, given))
        }
        Reference::Verb(verb) if verb == "list" => "the CALL routine coord_list_samples".to_owned(),
        Reference::Verb(verb) => format!("the macro coord_register_{verb}"),
        Reference::Method(method) => match method.as_str() {
            "method2" => "the macro coord_select".to_owned(),
            "successive" => "the macro coord_select with GIVEN= or SAMPLE=".to_owned(),
            _ => format!("the CALL routine coord_solve with '{method}'"),
        },
        Reference::Step(advised) => step(advised, given),
        Reference::Function(name) if given.is_some() => {
            format!("the CALL routine {}", routine(name))
        }
        Reference::Function(name) => routine(name),
    }
}

/// Without `given`, the message is for a CALL routine.
pub(super) fn render(message: &Message, given: Option<Given>) -> String {
    message.in_words(|reference| words(reference, given))
}

#[cfg(test)]
#[path = "../../../tests/sas/wording.rs"]
mod tests;
