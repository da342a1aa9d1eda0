//! The layer of tables, against the arrays of the Rust API and cases worked by hand. The cases that
//! all bindings share are in tests/cases.

mod designs;
mod estimates;
mod misread;
mod names;
mod nonresponse;
mod plans;
mod registers;
mod threads;
mod variance_strata;

use std::sync::Arc;

use coord::{Column, Job, Table, Tables, Texts, Value};

/// From lines such as "staff 1 2 3". A cell is text if it begins with ', and _ is a missing number.
pub fn table(lines: &[&str]) -> Value<'static> {
    let mut table = Table::default();
    for line in lines {
        let (name, cells) = line.split_once(' ').unwrap_or((line, ""));
        let cells = cells.split_whitespace();
        let column = match line.contains(" '") {
            true => Column::Text(Texts::collect(cells.map(|cell| &cell[1..])).unwrap()),
            false => Column::Numbers(cells.map(|cell| cell.parse().unwrap_or(f64::NAN)).collect()),
        };
        table.add(name, column).unwrap();
    }
    Value::Table(Arc::new(table))
}

/// From words such as "name=a n=2 sizes=*". Each * takes the next of `tables`.
pub fn job(options: &str, tables: &[Value]) -> Job {
    let (mut job, mut tables) = (Job::default(), tables.iter());
    for (option, text) in options.split_whitespace().map(|word| word.split_once('=').unwrap()) {
        let value = match text.parse() {
            _ if text == "*" => tables.next().unwrap().clone(),
            Ok(number) => Value::Number(number),
            Err(_) => Value::Text(text),
        };
        job.set(option, value).unwrap();
    }
    job
}

pub fn numbers(tables: &Tables, table: &str, column: &str) -> Vec<f64> {
    tables.get(table).unwrap().column(column).unwrap().numbers().unwrap().to_vec()
}

/// A column's cells, joined by blanks.
pub fn cells(tables: &Tables, table: &str, column: &str) -> String {
    let column = tables.get(table).unwrap().column(column).unwrap();
    (0..column.len()).map(|row| column.text(row)).collect::<Vec<_>>().join(" ")
}

pub fn flags(numbers: &[f64]) -> Vec<bool> {
    numbers.iter().map(|&flag| flag == 1.0).collect()
}

pub fn line(name: &str, values: impl IntoIterator<Item = impl ToString>) -> String {
    values.into_iter().fold(name.to_owned(), |line, value| line + " " + &value.to_string())
}
