//! The tables that are no frames. The layer gets them whole, and picks their columns itself.

use std::path::Path;

use coord::Table;

use crate::call::{Given, Options};
use crate::console::Console;
use crate::failure::Result;
use crate::read::{Settings, Source};
use crate::roles::{Reading, Side};

/// The columns that such a table has in common with the frame.
fn shared(options: &Options) -> Vec<String> {
    let names = ["id", "cluster", "parent", "strata"].into_iter();
    names.flat_map(|name| options.all(name)).flat_map(Given::items).collect()
}

pub fn open(path: &Path, options: &Options, console: &Console) -> Result<Source> {
    let (shared, usual) = (shared(options), ["id", "n", "rate", "sample", "replicate", "goal"]);
    let wanted: Vec<_> = shared.iter().map(String::as_str).chain(usual).collect();
    Source::open(path, &Settings::of_table(options)?, &wanted, console)
}

pub fn table(
    source: &Source,
    kind: Side,
    (survey, options): (&str, &Options),
    console: &Console,
) -> Result<Table> {
    let (numbers, rest) = match kind {
        Side::Sizes => {
            let amount = options.get("n").or(options.get("rate"));
            (amount.map(Given::text).into_iter().collect(), Reading::Any)
        }
        Side::Closed => {
            let measures =
                ["size", "prob", "neyman"].into_iter().filter_map(|name| options.get(name));
            (measures.map(Given::text).collect(), Reading::Plain)
        }
        Side::Relations => (vec!["priority", "weight", "rotate"], Reading::Plain),
        Side::Units if source.find(&format!("pik_{survey}")).is_ok() => {
            (vec![survey], Reading::Plain)
        }
        Side::Units => (vec!["selected"], Reading::Plain),
        Side::List => (vec!["prob"], Reading::Plain),
        Side::ListOfText => (vec!["prob"], Reading::Id),
    };
    let find = |name: &str| source.find(name).ok();
    let numbers: Vec<_> = numbers.into_iter().filter_map(find).collect();
    let labels: Vec<_> = shared(options).iter().filter_map(|name| find(name)).collect();
    let reading = |column: usize| match rest {
        Reading::Any if labels.contains(&column) => Reading::Plain,
        _ if numbers.contains(&column) && !labels.contains(&column) => Reading::Number,
        _ => rest,
    };
    source.table(reading, console)
}
