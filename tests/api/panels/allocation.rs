//! A total, shared out among the strata.

use coord::ErrorKind::InvalidArgument;
use coord::{Result, Tables, Value};

use crate::jobs::*;
use crate::support::*;

fn firms() -> Value<'static> {
    table(&["h 1 1 1 1 1 1 2 2 2 2 3 3", "staff 1 1 1 1 1 1 2 4 8 90 5 0"])
}

fn allocate(options: &str, frame: Value) -> Result<Tables> {
    job(&format!("name=a frame=* strata=h {options}"), &[frame]).allocate(None)
}

#[test]
fn small_cases_are_as_worked_by_hand() {
    for (options, wanted) in [
        ("total=6", "3 2 1"),
        // 3.5, 2.33 and 1.17.
        ("total=7", "4 2 1"),
        ("total=7 size=staff", "2 4 1"),
        ("total=7 min=2", "3 2 2"),
        // The first stratum has no spread, and grows only once the others are full.
        ("total=6 neyman=staff", "1 4 1"),
        ("total=9 neyman=staff", "3 4 2"),
        // Without its certain unit, the second has a size of 14 beside 6 and 5.
        ("total=5 size=staff certain_above=50", "1 3 1"),
    ] {
        assert_eq!(cells(&allocate(options, firms()).unwrap(), "sizes", "n"), wanted, "{options}");
        assert_eq!(coord::last_warning(), None);
    }
}

#[test]
fn the_table_of_sizes_gives_the_same_design_again() {
    let options = "size=staff certain_above=7";
    let sizes = allocate(&format!("total=6 {options}"), firms()).unwrap();
    assert_eq!(
        ["h", "n", "units", "certain"].map(|own| cells(&sizes, "sizes", own)),
        ["1 2 3", "2 3 1", "6 4 1", "0 2 0"]
    );
    let wanted = [[1.0 / 3.0; 7].as_slice(), &[2.0 / 3.0, 1.0, 1.0, 1.0, 0.0]].concat();
    for size in ["total=6", "sizes=*"] {
        let tables = [firms(), Value::Table(sizes.get("sizes").unwrap().clone())];
        let design =
            job(&format!("name=a frame=* strata=h {options} {size}"), &tables).design().unwrap();
        assert_all_close(&numbers(&design, "design", "pik"), &wanted, 1e-12);
    }
    let tables = [firms(), Value::Table(sizes.get("sizes").unwrap().clone())];
    let design =
        |more: &str| job(&format!("name=a frame=* strata=h sizes=* {more}"), &tables).design();
    assert_doubted(design(""), &["counts some units as certain"]);
    let equal = design("neyman=staff certain_above=7").unwrap();
    assert_eq!(numbers(&equal, "design", "pik")[6..10], [0.5, 0.5, 1.0, 1.0]);
}

#[test]
fn no_other_whole_numbers_give_neyman_s_rule_less_variance() {
    let rng = &mut Rng::new(1);
    for _ in 0..50 {
        let strata = [0; 3]
            .map(|_| (0..2 + rng.below(8)).map(|_| rng.uniform().powi(4)).collect::<Vec<_>>());
        let rows: Vec<_> =
            (0..3).flat_map(|h| strata[h].iter().map(move |&y| (h as f64, y))).collect();
        let (min, frame) = (
            1 + rng.below(2),
            frame(0..rows.len(), &[("h", &|k| rows[k].0), ("y", &|k| rows[k].1)]),
        );
        let total = 3 * min + rng.below(rows.len() + 1 - 3 * min);
        let found = numbers(
            &allocate(&format!("total={total} neyman=y min={min}"), frame).unwrap(),
            "sizes",
            "n",
        );
        let cost = |n: [usize; 3]| {
            (0..3)
                .map(|h| strata[h].len().pow(2) as f64 * variance(&strata[h]) / n[h] as f64)
                .sum::<f64>()
        };
        let all = (0..1_000).map(|k| [k / 100, k / 10 % 10, k % 10]);
        let mut all = all.filter(|n| {
            n.iter().sum::<usize>() == total
                && (0..3).all(|h| (min..=strata[h].len()).contains(&n[h]))
        });
        let found = [0, 1, 2].map(|h| found[h] as usize);
        assert!(
            all.clone().any(|n| n == found) && all.all(|n| cost(found) <= cost(n) * (1.0 + 1e-12))
        );
    }
}

#[test]
fn what_cannot_be_met_is_refused_with_the_nearest_that_can() {
    for (options, words) in [
        ("total=13", "nearest total that can be met is 12"),
        ("total=12 size=staff", "is 11"),
        ("total=5 min=2", "at least 2 in each of 3 strata; the nearest total that can be met is 6"),
        ("total=3 size=staff certain_above=7", "2 certain units and then at least 1 in each of 3 strata; the nearest total that can be met is 5"),
        ("total=6 n=2", "both option total and option n"),
        ("total=6 certain_above=7", "needs a measure"),
        ("n=2", "give option total"),
    ] {
        assert_refused(allocate(options, firms()), InvalidArgument, &[words]);
    }
    let design =
        |options: &str| job(&format!("name=a frame=* strata=h {options}"), &[firms()]).design();
    assert_refused(design("n=1 neyman=staff"), InvalidArgument, &["give option total"]);
    assert_refused(
        design("n=1 size=staff certain_above=50"),
        InvalidArgument,
        &["stratum \"2\" has 1 for 1"],
    );
    assert_doubted(
        allocate("total=2 min=0", firms()),
        &["no unit is drawn at random in stratum \"3\""],
    );
}
