//! Units that change their ids, merge and split.

use coord::ErrorKind::{InvalidArgument, TooLarge};
use coord::{Figure, Register, Value, Values};

use crate::jobs::*;
use crate::support::*;

/// Four waves, of which the last two may have other ids, and an avoiding survey.
fn panel(later: &[(Value, &str); 2], n: usize) -> Register {
    let (mut register, old) = (Register::new(1, 64).unwrap(), frame(0..400, &[]));
    draw(&mut register, "w0", &old, &format!("n={n}"));
    draw(&mut register, "w1", &old, &format!("n={n} keep=w0 rotate=1/4"));
    for (t, (frame, link)) in (2..).zip(later) {
        draw(
            &mut register,
            &format!("w{t}"),
            frame,
            &format!("n={n} keep=w{} rotate=1/4 {link}", t - 1),
        );
        register = Register::from_bytes(&register.to_bytes().unwrap()).unwrap();
    }
    register
}

/// The new ids keep their order, so the draws are the very same. Some are other units' old ids.
#[test]
fn a_renumbered_panel_goes_on_as_if_it_were_not() {
    let (old, new) = (frame(0..400, &[]), frame(100..500, &[("was", &|k| (k - 100) as f64)]));
    let plain = panel(&[(old.clone(), ""), (old, "")], 40);
    for second in ["", "former=was"] {
        let linked = panel(&[(new.clone(), "former=was"), (new.clone(), second)], 40);
        let [one, other] = [&plain, &linked]
            .map(|own| report(own, "report=samples report=overlaps report=surveys report=burden"));
        let shifted = |tables, table, from: usize| {
            let ids = numbers(tables, table, "id").into_iter().enumerate();
            let mut ids: Vec<_> =
                ids.map(|(row, id)| id as usize + 100 * usize::from(row >= from)).collect();
            ids.sort_unstable();
            ids
        };
        assert_eq!(shifted(&one, "samples", 80), shifted(&other, "samples", 160));
        assert_eq!(shifted(&one, "burden", 0), shifted(&other, "burden", 400));
        for (table, column) in [
            ("samples", "wave"),
            ("burden", "drawn"),
            ("overlaps", "shared"),
            ("surveys", "births"),
        ] {
            assert_eq!(cells(&one, table, column), cells(&other, table, column), "{column}");
        }
        for column in ["expected", "bound", "independent"] {
            assert_all_close(
                &numbers(&one, "overlaps", column),
                &numbers(&other, "overlaps", column),
                1e-9,
            );
        }
        assert_eq!(linked.figure("w0", "w3", Figure::ExpectedOverlap).unwrap(), 10.0);

        let se = |register: &Register, shift: usize| {
            let after = by_id(register, |id| noise(id.saturating_sub(shift)) + 0.1);
            register
                .estimate_change("w1", "w2", &Values::new(&by_id(register, noise), &after))
                .unwrap()
                .se
        };
        assert_close(se(&linked, 100), se(&plain, 0), 1e-9);
    }
}

#[test]
fn probabilities_are_exact_through_splits_mergers_and_swaps() {
    // 0 splits in three, 1 and 2 merge, 3 and 4 swap, and 5 hands its id to a newcomer.
    let old = table(&["id 0 1 2 3 4 5", "pi .3 .5 .2 .4 .1 .5"]);
    let new =
        table(&["id 0 10 11 12 3 4 5 13", "was _ 0 0 1 4 3 _ 5", "pi .3 .3 .2 .6 .1 .3 .1 .1"]);
    for histories in [1, 2, 5] {
        let (draws, mut counts) = (2_500, vec![0; 16]);
        for seed in 0..draws {
            let register = &mut Register::new(seed as u64, histories).unwrap();
            draw(register, "a", &old, "prob=pi");
            let first = draw(register, "b", &new, "prob=pi keep=a former=was");
            let second = draw(register, "c", &new, "prob=pi keep=b rotate=1/2");
            tally(&mut counts, &chosen(&[first, second].concat()));
        }
        assert_frequencies(&counts, draws, &[0.3, 0.3, 0.2, 0.6, 0.1, 0.3, 0.1, 0.1].repeat(2));
    }
}

/// Each firm becomes two halves that stay together, so the total has neither changed nor gained precision.
#[test]
fn the_heirs_of_a_split_share_their_error() {
    let register = &mut Register::new(1, 64).unwrap();
    draw(register, "a", &frame(0..400, &[]), "n=80");
    draw(
        register,
        "b",
        &frame(1_000..1_800, &[("was", &|k| (k % 1_000 / 2) as f64)]),
        "n=160 keep=a former=was",
    );
    let value = |id: usize| if id < 1_000 { noise(id) } else { noise(id % 1_000 / 2) / 2.0 };
    let values = by_id(register, value);
    let change = register.estimate_change("a", "b", &Values::new(&values, &values)).unwrap();
    assert_close(change.change, 0.0, 1e-9);
    assert_close(change.after_se / change.before_se, 1.0, 0.02);
    // A few histories hold only one of the halves.
    assert!(change.se < 0.1 * change.before_se);
    assert_near(replicate_variance(register, "name=b", |_, id| value(id)), change.after_se.powi(2));
}

#[test]
fn a_link_holds_for_subsamples_and_for_surveys_that_lag_behind() {
    let (old, new) = (frame(0..200, &[]), frame(500..700, &[("was", &|k| (k - 500) as f64)]));
    let register = &mut Register::new(1, 64).unwrap();
    draw(register, "a", &old, "n=50");
    let module = draw(register, "m", &old, "within=a n=10");
    draw(register, "b", &new, "n=50 keep=a former=was");
    assert_eq!(draw(register, "n", &new, "within=b n=10 keep=m"), module);
    let late = draw(register, "late", &old, "n=25");
    assert_eq!(draw(register, "next", &new, "n=25 keep=late"), late);
}

#[test]
fn a_link_that_comes_a_wave_late_loses_nobody() {
    let (old, new) = (frame(0..200, &[]), frame(500..700, &[("was", &|k| (k - 500) as f64)]));
    let register = &mut Register::new(1, 64).unwrap();
    let first = chosen(&draw(register, "a", &old, "n=50"));
    let second = draw(register, "b", &new, "n=50");
    assert_eq!(draw(&mut register.clone(), "c", &new, "n=50 keep=b former=was"), second);
    assert_eq!(shared(&chosen(&draw(register, "c", &new, "n=50 avoid=a former=was")), &first), 0);
}

#[test]
fn doubtful_links_are_named() {
    let mut register = Register::new(1, 64).unwrap();
    let main = chosen(&draw(&mut register, "a", &frame(0..2_000, &[]), "n=400"));
    draw(
        &mut register,
        "p",
        &frame(9_000..11_000, &[("firm", &|k| (k - 9_000) as f64)]),
        "within=a parent=firm n=1",
    );
    let run = |frame: Value, more: &str| {
        try_draw(&mut register.clone(), &frame, &format!("name=b n=200 keep=a {more}"))
    };
    let pupil = (9_000 + main.iter().position(|&own| own).unwrap()) as f64;
    let unknown =
        frame(0..2_000, &[("was", &|k| [5_000.0, pupil].get(k).copied().unwrap_or(k as f64))]);
    assert_doubted(run(unknown, "former=was"), &["has 2 of the former ids (5000, 90"]);
    assert_doubted(run(frame(3_000..5_000, &[]), ""), &["no id in common", "option former"]);
    let peeking = frame(
        3_000..4_000,
        &[("was", &|k| (2 * (k - 3_000) + usize::from(!main[2 * (k - 3_000)])) as f64)],
    );
    assert_doubted(run(peeking, "former=was"), &["blind to the sample"]);
    assert_refused(
        run(frame(3_000..4_000, &[("was", &|_| 0.0)]), "former=was"),
        TooLarge,
        &["1000 units have the former id 0"],
    );
    let partly = frame(0..2_000, &[("x", &|_| 1.0), ("y", &|_| f64::NAN)]);
    assert_refused(run(partly, "former=x former=y"), InvalidArgument, &["the whole former id"]);
}
