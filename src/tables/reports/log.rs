//! The report `log`.

use crate::base::memory;
use crate::error::{error, quoted, Result};
use crate::register::Register;
use crate::tables::{Column, Description, Table};

/// The rows about the named surveys, or else all.
pub fn table(register: &Register, named: &[Description]) -> Result<Table> {
    let is_known =
        |name: &str| register.log().any(|row| row.survey == name) || register.survey(name).is_ok();
    if let Some(odd) = named.iter().find(|survey| !is_known(&survey.name)) {
        let name = quoted(&odd.name);
        return Err(error!(InvalidArgument, "the log has no survey {name}; check the name"));
    }
    let is_wanted = |name: &str| named.is_empty() || named.iter().any(|survey| survey.name == name);
    let rows = memory::collect(register.log().filter(|row| is_wanted(&row.survey)))?;
    // The letter keeps a spreadsheet from taking a digest for a number.
    let digests =
        rows.iter().map(|row| row.frame.map_or(String::new(), |digest| format!("f{digest:016x}")));
    Table::of([
        ("time", Column::of_texts(rows.iter().map(|row| row.time))),
        ("user", Column::of_texts(rows.iter().map(|row| &row.user))),
        ("verb", Column::of_texts(rows.iter().map(|row| &row.verb))),
        ("survey", Column::of_texts(rows.iter().map(|row| &row.survey))),
        ("release", Column::of_texts(rows.iter().map(|row| &row.release))),
        ("options", Column::of_texts(rows.iter().map(|row| &row.options))),
        ("frame", Column::of_texts(digests)),
    ])
}
