//! What the tests of levels and of panels share: made-up frames, and draws by the layer of tables.

use std::sync::Arc;

use coord::{Column, Register, Result, Table, Tables, Value};

pub use crate::tables::{cells, job, numbers, table};

pub type Rule<'a> = (&'a str, &'a dyn Fn(usize) -> f64);

/// A frame with these ids, and with each other column as a function of the id.
pub fn frame(ids: impl IntoIterator<Item = usize>, rules: &[Rule]) -> Value<'static> {
    let (ids, mut table) = (ids.into_iter().collect::<Vec<_>>(), Table::default());
    for (name, rule) in
        [("id", &(|id: usize| id as f64) as &dyn Fn(usize) -> f64)].iter().chain(rules)
    {
        table.add(name, Column::Numbers(ids.iter().map(|&id| rule(id)).collect())).unwrap();
    }
    Value::Table(Arc::new(table))
}

pub fn try_draw(register: &mut Register, frame: &Value, options: &str) -> Result<Tables> {
    job(&format!("frame=* id=id {options}"), std::slice::from_ref(frame)).draw_in(register)
}

/// Each row's weight. The draw must have no warning.
#[track_caller]
pub fn draw(register: &mut Register, name: &str, frame: &Value, options: &str) -> Vec<f64> {
    let tables = try_draw(register, frame, &format!("name={name} {options}")).unwrap();
    assert_eq!(coord::last_warning(), None);
    numbers(&tables, "sample", &format!("weight_{name}"))
}

pub fn shed(register: &mut Register, options: &str) -> Result<()> {
    job(options, &[]).shed_in(register).map(drop)
}

pub fn chosen(weights: &[f64]) -> Vec<bool> {
    weights.iter().map(|&weight| weight > 0.0).collect()
}

pub fn report(register: &Register, options: &str) -> Tables {
    job(options, &[]).report(register).unwrap()
}

/// A value for each of a register's units, from its id.
pub fn by_id(register: &Register, value: impl Fn(usize) -> f64) -> Vec<f64> {
    register.ids().map(|id| value(id.to_string().parse().unwrap())).collect()
}

/// The variance that replicate weights give the total of a value, which goes by the survey and the id.
pub fn replicate_variance(
    register: &Register,
    surveys: &str,
    value: impl Fn(&str, usize) -> f64,
) -> f64 {
    let tables = report(register, &format!("report=weights replicates=2000 {surveys}"));
    let (names, ids) = (cells(&tables, "weights", "survey"), numbers(&tables, "weights", "id"));
    let values: Vec<_> =
        names.split(' ').zip(ids).map(|(name, id)| value(name, id as usize)).collect();
    let total = |column: &str| {
        numbers(&tables, "weights", column).iter().zip(&values).map(|(w, y)| w * y).sum::<f64>()
    };
    let own = total("weight");
    let squares: f64 = (1..=2000).map(|r| (total(&format!("rep_{r}")) - own).powi(2)).sum();
    squares * numbers(&tables, "weights", "scale")[0]
}

/// With 2,000 replicates a variance has a standard error of 3.2% at most, and this allows five.
#[track_caller]
pub fn assert_near(found: f64, wanted: f64) {
    assert!((found / wanted - 1.0).abs() < 0.16, "{found} for {wanted}");
}

/// The variance with the divisor n − 1.
pub fn variance(values: &[f64]) -> f64 {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    values.iter().map(|own| (own - mean).powi(2)).sum::<f64>() / (values.len() - 1) as f64
}

/// A value that looks random, and is the same each time.
pub fn noise(id: usize) -> f64 {
    crate::support::Rng::new(id as u64).uniform()
}
