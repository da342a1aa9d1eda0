//! Jobs on several threads.

use coord::last_warning;

use super::{job, line, numbers, table};
use crate::support::*;

const UNITS: u32 = 400;

#[test]
fn any_number_of_threads_gives_the_same_estimates_and_warnings() {
    let column = |name, cell: fn(u32) -> u32| line(name, (0..UNITS).map(cell));
    let frame = table(&[
        &column("id", |k| k),
        &column("old", |k| k % 4),
        &column("new", |k| k / 100),
        &column("x", |k| 1 + k * k % 17),
        &column("kind", |k| k % 37),
    ]);
    let estimates = |threads: usize| {
        let options = format!(
            "threads={threads} seed=1 statistic=mean frame=* data=* id=id n=15 value=x domain=kind \
             name=a strata=old name=b strata=new size=x"
        );
        let tables = job(&options, &[frame.clone(), frame.clone()]).estimate().unwrap();
        let bits = |name| numbers(&tables, "estimates", name).into_iter().map(f64::to_bits);
        (Vec::from_iter(["change", "se", "df"].into_iter().flat_map(bits)), last_warning())
    };
    let alone = estimates(1);
    assert!(alone.1.as_ref().is_some_and(|warnings| warnings.lines().count() > 1));
    assert!([2, 7].into_iter().all(|threads| estimates(threads) == alone));
}

#[test]
fn of_several_faulty_surveys_the_first_is_named() {
    let options = "threads=3 seed=1 goal=min frame=* name=a n=1 name=b n=4 name=c n=5";
    let refusal = job(options, &[table(&["x 1 2 3"])]).draw();
    assert_refused(refusal, coord::ErrorKind::InvalidArgument, &["is 4"]);
}
