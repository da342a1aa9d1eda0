//! Puts the references in a message into SAS's words, for a macro or for a CALL routine.

/// SAS has no estimator of its own.
const ESTIMATOR: &str = "the estimator in R or C";

/// The C functions that no CALL routine stands for, and what SAS has in their place. A percent sign
/// would call the macro, wherever COORD_ERROR is resolved.
const ONLY_IN_MACROS: [(&str, &str); 7] = [
    ("coord_inclusion_probabilities_take_all", "TAKE_ALL= of the macro coord_select"),
    ("coord_register_adopt", "the macro coord_register_adopt"),
    ("coord_register_adopt_numbers", "NUMBERS= of the macro coord_register_adopt"),
    ("coord_register_adopt_reruns", "RERUNS= of the macro coord_register_adopt"),
    ("coord_register_draw", "the macro coord_register_draw"),
    ("coord_set_ids", "ID= of the macro coord_register_draw"),
    ("coord_set_relation", "RELATIONS= of the macro coord_register_draw"),
];

/// What a macro's user has in place of a CALL routine.
const MACROS: [(&str, &str); 2] = [
    ("coord_solve_method2", "the macro coord_select"),
    ("coord_solve_successive", "the macro coord_select with GIVEN= or SAMPLE="),
];

/// Where each option of the layer is, for the user of a macro that lacks it.
const HOMES: &[(&str, &str)] = &[
    ("the macro coord_register_shed", "force"),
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
        "value" | "denominator" | "domain" | "statistic" | "relative" | "before"
        | "nonresponse" => return ESTIMATOR.to_owned(),
        "note" => return "a survey's note in R or C".to_owned(),
        "time_limit" => return "the CALL routine coord_set_time_limit".to_owned(),
        _ => option,
    };
    let home = HOMES.iter().find(|own| own.1.split(' ').any(|own| own == name));
    match home.filter(|_| given(name).is_none()) {
        Some((home, _)) => format!("{}= of {home}", name.to_uppercase()),
        None => format!("{}=", name.to_uppercase()),
    }
}

fn reference(tag: &str, given: Option<Given>) -> String {
    if let Some((_, words)) = ONLY_IN_MACROS.iter().find(|own| own.0 == tag) {
        return (*words).to_owned();
    }
    let (kind, rest) = tag.split_once(' ').unwrap_or((tag, ""));
    match (kind, rest.parse::<u64>(), given) {
        ("column", ..) => format!("variable {rest}"),
        ("unit" | "row", Ok(index), _) => format!("row {}", index + 1),
        ("design" | "sample" | "survey" | "entry", Ok(index), _) => format!("{kind} {}", index + 1),
        ("option", _, Some(given)) => parameter(rest, given),
        ("option", _, None) => format!("the {rest}"),
        ("stratum", ..) => tag.to_owned(),
        (function, _, None) => routine(function),
        (function, _, Some(_)) => match MACROS.iter().find(|own| own.0 == function) {
            Some((_, words)) => (*words).to_owned(),
            None => format!("the CALL routine {}", routine(function)),
        },
    }
}

/// Without `given`, the message is for a CALL routine.
pub(super) fn render(tagged: &str, given: Option<Given>) -> String {
    // Brackets never nest, so every second piece is a reference.
    let pieces = tagged.split(['<', '>']).enumerate();
    pieces
        .map(|(i, piece)| if i % 2 == 1 { reference(piece, given) } else { piece.into() })
        .collect()
}

#[cfg(test)]
#[path = "../../../tests/sas/wording.rs"]
mod tests;
