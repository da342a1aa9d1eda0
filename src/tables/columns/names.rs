//! Finds a column by a name that may be written a little differently.

use crate::design::spelling::plain_form;
use crate::error::{error, quoted, some_of, Result};

/// A longer name is compared by its beginning.
const COMPARED: usize = 100;

/// How a message refers to a column.
pub(crate) fn column_tag(name: &str) -> String {
    let quoted = quoted(name);
    format!("<column {}>", &quoted[1..quoted.len() - 1])
}

/// The position of the column that has this name, or else has it in another case or with padding.
///
/// # Errors
/// Several columns have the name, or none has. The message then gives the nearest name.
pub fn find_column(names: &[&str], wanted: &str) -> Result<usize> {
    let plain = plain_form(wanted);
    let having = |test: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..names.len()).filter(|&position| test(names[position])).collect()
    };
    let mut found = having(&|name| name == wanted);
    if found.is_empty() {
        found = having(&|name| plain_form(name) == plain);
    }
    match found[..] {
        [position] => Ok(position),
        [] => Err(error!(
            InvalidArgument,
            "there is no {}; {}",
            column_tag(wanted),
            remedy(names, &plain)
        )),
        _ => Err(error!(
            InvalidArgument,
            "{} could be any of {}; give each column its own name",
            column_tag(wanted),
            some_of(&found, 5, |&position| quoted(names[position]))
        )),
    }
}

fn remedy(names: &[&str], plain: &str) -> String {
    let nearest = names.iter().map(|name| (distance(&plain_form(name), plain), name)).min();
    match nearest {
        None => "the table has no columns".to_owned(),
        Some((edits, name)) if 2 * edits <= plain.chars().count() => {
            format!("the nearest name is {}", quoted(name))
        }
        Some(_) => format!("the columns are {}", some_of(names, 20, |name| quoted(name))),
    }
}

/// Whether a slip or two of the hand would turn one text into the other.
pub(crate) fn is_near(one: &str, other: &str) -> bool {
    let slips = other.chars().count().min(8) / 4;
    one.len().abs_diff(other.len()) <= 4 * slips && distance(one, other) <= slips
}

/// Levenshtein's distance.
fn distance(one: &str, other: &str) -> usize {
    let other: Vec<char> = other.chars().take(COMPARED).collect();
    let mut costs: Vec<usize> = (0..=other.len()).collect();
    for letter in one.chars().take(COMPARED) {
        let mut diagonal = costs[0];
        costs[0] += 1;
        for (j, &own) in other.iter().enumerate() {
            let replaced = diagonal + usize::from(own != letter);
            diagonal = costs[j + 1];
            costs[j + 1] = replaced.min(diagonal + 1).min(costs[j] + 1);
        }
    }
    costs[other.len()]
}

/// The first of NAME, NAME_1, NAME_2 and so on that is free.
pub(crate) fn unused(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut candidates = (1..).map(|number| format!("{name}_{number}"));
    let mut found = name.to_owned();
    while is_taken(&found) {
        found = candidates.next().unwrap_or_default();
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exact_name_wins_and_a_wrong_one_gets_the_nearest() {
        let names = ["N", "n", " RÉGION", "staff"];
        assert_eq!(["n", "région"].map(|name| find_column(&names, name).unwrap()), [1, 2]);
        let message = |name| find_column(&names, name).unwrap_err().to_string();
        assert_eq!(message("stafff"), "there is no column stafff; the nearest name is \"staff\"");
        assert!(message("n ").contains("any of \"N\", \"n\""));
        assert!(message("turnover").contains("the columns are \"N\", "));
        assert_eq!(distance("kitten", "sitting"), 3);
    }
}
