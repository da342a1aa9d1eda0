//! A sample's split into groups.

use coord::ErrorKind::{InvalidArgument, TooLarge};
use coord::{Register, Tables};

use crate::jobs::*;
use crate::support::*;

fn groups(tables: &Tables, name: &str) -> Vec<usize> {
    numbers(tables, "sample", &format!("group_{name}")).iter().map(|&own| own as usize).collect()
}

#[track_caller]
fn assert_even(groups: impl Iterator<Item = usize>, count: usize) {
    let mut sizes = vec![0; count];
    groups.filter(|&own| own > 0).for_each(|own| sizes[own - 1] += 1);
    assert!(sizes.iter().max().unwrap() - sizes.iter().min().unwrap() <= 1, "{sizes:?}");
}

#[test]
fn groups_are_even_in_each_stratum_and_along_the_order() {
    let firms = frame(0..900, &[("h", &|k| (k % 3) as f64), ("n", &|k| [22.0, 1.0, 30.0][k % 3])]);
    for seed in 0..20 {
        let options = "name=a frame=* id=id strata=h order=id n=n groups=4";
        let together = job(&format!("seed={seed} {options}"), std::slice::from_ref(&firms)).draw();
        let alone = job(options, std::slice::from_ref(&firms))
            .draw_in(&mut Register::new(seed, 16).unwrap());
        for own in [together, alone].map(|tables| groups(&tables.unwrap(), "a")) {
            assert_even(own.iter().copied(), 4);
            for h in 0..3 {
                let along: Vec<_> =
                    own.iter().copied().skip(h).step_by(3).filter(|&own| own > 0).collect();
                (0..=along.len()).for_each(|end| assert_even(along[..end].iter().copied(), 4));
            }
        }
    }
}

/// Outside a register a seed gives the same groups in every release, so this must never change.
#[test]
fn a_seed_s_groups_are_pinned() {
    let options = "frame=* seed=1 strata=h n=5 groups=3 name=a size=size name=b order=id";
    let firms = frame(0..14, &[("h", &|k| (k % 2) as f64), ("size", &|k| (5 + k) as f64)]);
    let tables = job(options, &[firms]).draw().unwrap();
    assert_eq!(
        ["group_a", "group_b"].map(|own| cells(&tables, "sample", own)),
        ["0 3 2 2 0 0 3 0 1 1 1 2 3 3", "2 1 1 3 3 0 0 0 1 2 0 2 2 3"]
    );
}

#[test]
fn a_unit_is_in_each_group_equally_often_after_many_waves() {
    let size = |k: usize| (1 + k % 4) as f64;
    let frames = [0, 1, 2]
        .map(|t| frame(t..t + 10, &[("size", &size), ("h", &|k| (k / (1 + t) % 2) as f64)]));
    let wanted = Frame::pps(
        &(2..12).map(size).collect::<Vec<_>>(),
        (2..12).map(|k| k / 3 % 2).collect(),
        2.0,
    );
    let (draws, mut counts) = (2_000, vec![0; 30]);
    for seed in 0..draws {
        let (register, design) =
            (&mut Register::new(seed as u64, 4).unwrap(), "size=size strata=h n=2 groups=3");
        draw(register, "a", &frames[0], design);
        draw(register, "b", &frames[1], &format!("{design} keep=a"));
        let last = groups(
            &try_draw(register, &frames[2], &format!("name=c {design} keep=b rotate=1/4")).unwrap(),
            "c",
        );
        assert_even(last.iter().copied(), 3);
        (0..10).filter(|&k| last[k] > 0).for_each(|k| counts[3 * k + last[k] - 1] += 1);
    }
    assert_frequencies(
        &counts,
        draws,
        &wanted.pi.iter().flat_map(|pi| [pi / 3.0; 3]).collect::<Vec<_>>(),
    );
}

#[test]
fn a_unit_keeps_its_group_through_a_rest_and_a_new_id_unless_the_balance_forbids() {
    let firms = |first: usize| {
        frame(first..first + 1_500, &[("h", &|k| (k % 5) as f64), ("was", &|k| (k - first) as f64)])
    };
    let (mut register, mut waves) = (Register::new(1, 64).unwrap(), Vec::new());
    for t in 0..8 {
        let relation =
            if t == 0 { "pattern=2-2-2".to_owned() } else { format!("keep=w{} former=was", t - 1) };
        let options =
            format!("name=w{t} strata=h n={} groups=3 {relation}", if t < 7 { 16 } else { 8 });
        let own = groups(
            &try_draw(&mut register, &firms(if t < 3 { 0 } else { 5_000 }), &options).unwrap(),
            &format!("w{t}"),
        );
        assert_even(own.iter().copied(), 3);
        (0..5).for_each(|h| assert_even(own.iter().copied().skip(h).step_by(5), 3));
        waves.push(own);
        register = Register::from_bytes(&register.to_bytes().unwrap()).unwrap();
    }
    let moved = |one: usize, other: usize| {
        let both = waves[one].iter().zip(&waves[other]).filter(|own| own.0 * own.1 > 0);
        (both.clone().filter(|own| own.0 != own.1).count(), both.count())
    };
    assert_eq!(moved(0, 1), (0, 40));
    let (changes, stays) = (1..7)
        .flat_map(|t| [moved(t - 1, t), moved(t.saturating_sub(3), t)])
        .fold((0, 0), |a, b| (a.0 + b.0, a.1 + b.1));
    assert!(10 * changes < stays, "{changes} of {stays}");
}

/// Some groups of a simple random sample are one too.
#[test]
fn a_set_of_groups_has_its_own_weights_and_variance() {
    let (register, firms) = (&mut Register::new(1, 64).unwrap(), frame(0..150, &[]));
    draw(register, "a", &firms, "n=120 groups=4");
    let tables = report(register, "report=samples name=a group=2 group=4");
    assert_eq!(numbers(&tables, "samples", "weight"), [2.5; 60]);
    let values: Vec<_> =
        numbers(&tables, "samples", "id").iter().map(|&id| noise(id as usize)).collect();
    let wanted = 150.0 * 150.0 * 0.6 * variance(&values) / 60.0;
    assert_near(replicate_variance(register, "name=a group=2 group=4", |_, id| noise(id)), wanted);
    assert!(replicate_variance(register, "name=a group=1", |_, _| 1.0) < 1e-9);

    draw(register, "b", &firms, "n=120 groups=4 keep=a");
    let change = |name: &str, id| if name == "b" { noise(id) } else { -noise(id) };
    assert!(replicate_variance(register, "name=a group=3 name=b group=3", change) < 1e-6);

    let together =
        job("name=a frame=* n=120 groups=4 group=1 seed=1 replicates=50", &[firms]).draw().unwrap();
    assert_eq!(numbers(&together, "weights", "weight"), [5.0; 30]);
}

#[test]
fn a_wrong_group_is_refused() {
    let (register, firms) = (&mut Register::new(1, 8).unwrap(), frame(0..20, &[]));
    draw(register, "a", &firms, "n=8 groups=4");
    draw(register, "b", &firms, "n=8");
    for (options, words) in [
        ("report=weights name=a group=5", "from 1 to 4"),
        ("report=weights name=b group=1", "without option groups"),
        ("report=weights name=a group=1 name=a", "group 1 of survey \"a\" is named twice"),
        ("report=burden name=a group=1", "about whole surveys"),
    ] {
        assert_refused(job(options, &[]).report(register), InvalidArgument, &[words]);
    }
    assert_refused(
        try_draw(register, &firms, "name=c n=8 groups=0"),
        InvalidArgument,
        &["groups is 0"],
    );
    assert_refused(
        try_draw(register, &firms, "name=c n=8 group=4"),
        InvalidArgument,
        &["give option groups"],
    );
    assert_refused(
        try_draw(register, &firms, "name=c n=8 groups=1001"),
        TooLarge,
        &["limit is 1000"],
    );
    assert_doubted(try_draw(register, &firms, "name=c n=8 groups=12"), &["8 units", "12 groups"]);
}
