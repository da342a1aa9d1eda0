//! Groups that are released in turn, and what is drawn or allocated under a weighted sample.

use coord::ErrorKind::InvalidArgument;
use coord::Register;

use crate::jobs::*;
use crate::support::*;

/// The first four of 200 firms are certain among 44.
fn size(k: usize) -> f64 {
    if k < 4 {
        500.0
    } else {
        1.0 + noise(k)
    }
}

#[test]
fn certain_units_are_in_the_first_group_and_keep_their_weight() {
    let (firms, register) = (frame(0..200, &[("x", &size)]), &mut Register::new(1, 32).unwrap());
    let weights = draw(register, "a", &firms, "size=x n=44 reserves=4");
    let register = &Register::from_bytes(&register.to_bytes().unwrap()).unwrap();
    let together =
        "name=a frame=* id=id size=x n=44 reserves=4 group=1 group=3 seed=1 replicates=50";
    let together = job(together, &[firms]).draw().unwrap();
    let released = report(register, "report=samples report=weights name=a group=1 group=3");
    let cases = [
        (&released, "samples", weights.clone()),
        (&released, "weights", weights),
        (&together, "weights", numbers(&together, "sample", "weight_a")),
    ];
    for (tables, table, whole) in cases {
        let ids = numbers(tables, table, "id");
        let wanted: Vec<_> =
            ids.iter().map(|&id| if id < 4.0 { 1.0 } else { 2.0 * whole[id as usize] }).collect();
        assert_eq!((&ids[..4], ids.len()), (&[0.0, 1.0, 2.0, 3.0][..], 24));
        assert_all_close(&numbers(tables, table, "weight"), &wanted, 1e-9);
    }
    assert_eq!(numbers(&released, "weights", "rep_1")[..4], [1.0; 4]);
    let refused = job("report=samples name=a group=2", &[]).report(register);
    assert_refused(refused, InvalidArgument, &["add 1"]);
}

#[test]
fn a_unit_that_is_no_longer_certain_may_be_in_any_group() {
    let (firms, draws, mut counts) = (frame(0..12, &[("x", &size)]), 600, vec![0; 3]);
    for seed in 0..draws {
        let register = &mut Register::new(seed as u64, 2).unwrap();
        draw(register, "a", &firms, "size=x n=7 reserves=3");
        let next = try_draw(register, &firms, "name=b n=6 reserves=3 keep=a").unwrap();
        let group = numbers(&next, "sample", "group_b")[0];
        tally(&mut counts, &[1.0, 2.0, 3.0].map(|own| own == group));
    }
    assert_frequencies(&counts, draws, &[0.5 / 3.0; 3]);
}

#[test]
fn a_stage_under_released_groups_is_unbiased_and_has_its_variance() {
    let value = |k: usize| size(k / 5) * (1.0 + noise(7_000 + k / 5) + noise(9_000 + k));
    let (firms, sites) =
        (frame(0..200, &[("x", &size)]), frame(0..1_000, &[("firm", &|k| (k / 5) as f64)]));
    // The certain firms would hide the rest of the variance.
    let answers = frame(0..1_000, &[("y", &|k| if k < 20 { 1.0 } else { value(k) })]);
    let (mut totals, mut variances) = (Vec::new(), Vec::new());
    for seed in 0..300 {
        let register = &mut Register::new(seed, 32).unwrap();
        draw(register, "a", &firms, "size=x n=44 reserves=4");
        let weights = draw(register, "b", &sites, "within=a group=1 group=2 parent=firm n=2");
        assert_eq!(weights.iter().filter(|&&own| own > 0.0).count(), 48);
        let register = Register::from_bytes(&register.to_bytes().unwrap()).unwrap();
        let found = job("name=b data=* value=y", std::slice::from_ref(&answers))
            .estimate_in(&register)
            .unwrap();
        let total: f64 = (0..1_000).map(|k| weights[k] * if k < 20 { 1.0 } else { value(k) }).sum();
        assert_close(numbers(&found, "estimates", "level")[0], total, 1e-6);
        totals.push(total);
        variances.push(numbers(&found, "estimates", "se")[0].powi(2));
    }
    // Each bound is about four standard errors.
    let (truth, spread) = (20.0 + (20..1_000).map(value).sum::<f64>(), variance(&totals));
    assert_close(totals.iter().sum::<f64>() / 300.0, truth, 4.0 * (spread / 300.0).sqrt());
    assert_close(variances.iter().sum::<f64>() / 300.0 / spread, 1.05, 0.35);
}

#[test]
fn a_frame_of_the_released_groups_alone_must_say_so() {
    let (firms, register) = (frame(0..200, &[]), &mut Register::new(1, 4).unwrap());
    let groups = numbers(
        &try_draw(register, &firms, "name=a n=40 reserves=4").unwrap(),
        "sample",
        "group_a",
    );
    let released = frame((0..200).filter(|&k| [1.0, 2.0, 3.0].contains(&groups[k])), &[]);
    assert_refused(
        try_draw(register, &released, "name=b within=a n=10"),
        InvalidArgument,
        &["(1, 2, 3)", "group"],
    );
    let weights = draw(register, "b", &released, "within=a n=10 group=1 group=2 group=3");
    assert_close(weights.iter().sum(), 200.0, 1e-9);
}

#[test]
fn an_allocation_within_a_survey_counts_what_its_units_stand_for() {
    // The strata stand for 900 and 100 units, and y varies three times as much in the second.
    let y = |k: usize| (k % 2) as f64 * if k < 900 { 1.0 } else { 3.0 };
    let firms = frame(
        0..1_000,
        &[("h", &|k| f64::from(k >= 900)), ("half", &|k| (k % 2) as f64), ("y", &y)],
    );
    let register = &mut Register::new(1, 4).unwrap();
    draw(register, "a", &firms, "strata=h strata=half n=50");
    for (rule, wanted) in [("", "36 4"), ("neyman=y", "30 10")] {
        let options = format!("name=b frame=* id=id within=a strata=h total=40 {rule}");
        let sizes = job(&options, std::slice::from_ref(&firms)).allocate(Some(register)).unwrap();
        assert_eq!(cells(&sizes, "sizes", "n"), wanted);
    }
}
