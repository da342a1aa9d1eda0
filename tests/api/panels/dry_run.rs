//! Trying a design without seeing its sample.

use coord::ErrorKind::InvalidArgument;
use coord::Register;

use crate::jobs::{cells, draw, frame, job, noise, numbers, try_draw, variance};
use crate::support::assert_refused;

/// With 1,024 histories a standard error is itself off by 2.2%, and this allows 10%.
#[test]
fn a_dry_run_has_the_textbook_error_and_the_expected_overlap_and_nothing_real() {
    let all = frame(0..1_000, &[("y", &noise), ("one", &|_| 1.0), ("home", &|k| (k / 2) as f64)]);
    let register = &mut Register::new(1, 0).unwrap();
    draw(register, "a", &all, "n=100 panel=p rotate=1/4");
    let before = register.to_bytes().unwrap();
    let tables =
        try_draw(register, &all, "dry_run=yes name=b n=100 panel=p precision=y precision=one")
            .unwrap();
    assert_eq!(register.to_bytes().unwrap(), before);
    assert!(tables.iter().map(|own| own.0).eq(["surveys", "overlaps", "precision"]));
    assert!(tables.get("overlaps").unwrap().column("shared").is_err());
    assert_eq!(
        ["earlier", "goal", "expected"].map(|own| cells(&tables, "overlaps", own)),
        ["a", "rotate", "75"]
    );

    let values: Vec<_> = (0..1_000).map(noise).collect();
    let [total, se, cv] = ["total", "se", "cv"].map(|own| numbers(&tables, "precision", own));
    let textbook =
        |values: &[f64], n: f64| values.len() as f64 * (variance(values) * 0.9 / n).sqrt();
    assert!((se[0] / textbook(&values, 100.0) - 1.0).abs() < 0.1 && se[1] < 1e-6);
    assert!((total[0] - values.iter().sum::<f64>()).abs() < 1e-9 && cv[0] == se[0] / total[0]);

    let sums: Vec<_> = values.chunks(2).map(|own| own[0] + own[1]).collect();
    let homes =
        try_draw(register, &all, "dry_run=yes name=b n=50 cluster=home precision=y").unwrap();
    assert!((numbers(&homes, "precision", "se")[0] / textbook(&sums, 50.0) - 1.0).abs() < 0.1);
}

#[test]
fn a_dry_run_is_refused_where_it_would_mislead() {
    let all = frame(0..100, &[("y", &|k| if k == 7 { f64::NAN } else { 1.0 })]);
    let register = &mut Register::new(1, 32).unwrap();
    draw(register, "a", &all, "n=20");
    for (options, words) in [
        ("precision=id", "dry_run"),
        ("dry_run=yes precision=y", "row 7"),
        ("dry_run=yes precision=id within=a", "levels above"),
    ] {
        assert_refused(
            try_draw(register, &all, &format!("name=b n=5 {options}")),
            InvalidArgument,
            &[words],
        );
    }
    let dry = job("dry_run=yes name=b frame=* id=id n=5", &[all]);
    assert_refused(
        dry.draw_in(&mut Register::new(1, 1).unwrap()),
        InvalidArgument,
        &["32 histories"],
    );
    assert_refused(dry.solve(), InvalidArgument, &["dry_run"]);
    assert_refused(dry.adopt_in(register), InvalidArgument, &["dry_run"]);
}
