//! What holds in every draw: the probabilities and the sizes.

use coord::Register;

use super::*;

/// Five surveys with every kind of relation, the fourth along a sort order.
fn chain(frames: &[Frame], seed: u64, histories: usize) -> (Register, Vec<Vec<bool>>) {
    let mut r = Register::new(seed, histories).unwrap();
    let mut samples = vec![
        draw(&mut r, "a", &frames[0], ALONE),
        draw(&mut r, "b", &frames[1], (&["a"], &[], 0.0)),
        draw(&mut r, "c", &frames[2], (&[], &["a", "b"], 0.0)),
    ];
    let mut sorted = survey(&frames[3]);
    sorted.set_order(0, &frames[0].pi).unwrap();
    r.relate(&mut sorted, &["b"], &["c"], 0.5).unwrap();
    samples.push(r.draw("d", &sorted).unwrap());
    samples.push(draw(&mut r, "e", &frames[4], (&["d", "c"], &["a"], 0.3)));
    (r, samples)
}

#[test]
fn probabilities_are_exact_for_any_number_of_histories() {
    let rng = &mut Rng::new(1);
    let mut frames: Vec<Frame> = (0..5).map(|_| ragged(rng, 30, 3)).collect();
    frames[1] = Frame::pps(&frames[0].pi, frames[0].strata.clone(), 3.0);
    let pi: Vec<f64> = frames.iter().flat_map(|frame| frame.pi.clone()).collect();
    for (histories, draws) in [(1, 4_000), (2, 4_000), (7, 3_000), (100, 600)] {
        let mut counts = vec![0; pi.len()];
        (0..draws).for_each(|seed| tally(&mut counts, &chain(&frames, seed, histories).1.concat()));
        assert_frequencies(&counts, draws as usize, &pi);
    }
}

#[test]
fn every_history_has_its_sizes_and_every_unit_its_share_of_the_histories() {
    let rng = &mut Rng::new(2);
    for seed in 0..60 {
        let (units, histories) = (8 + rng.below(50), [1, 2, 3, 17, 64, 200][seed % 6]);
        let strata = 1 + rng.below(units);
        let frames: Vec<Frame> = (0..5).map(|_| ragged(rng, units, strata)).collect();
        let (register, samples) = chain(&frames, seed as u64, histories);
        let opened = format::open(&register, units);
        for ((table, frame), sample) in opened.surveys.iter().zip(&frames).zip(&samples) {
            assert_eq!(&table[opened.real], sample);
            let mut counts = vec![0; units];
            for history in table {
                assert_sized(frame, history);
                tally(&mut counts, history);
            }
            (0..units).for_each(|k| assert_rounded(counts[k], histories as f64 * frame.pi[k]));
        }
    }
}

#[test]
fn the_most_histories_work() {
    let mut register = Register::new(1, 65_536).unwrap();
    draw(&mut register, "a", &Frame::unstratified(&[0.25, 0.75, 1.0, 0.125]), ALONE);
    draw(&mut register, "b", &Frame::unstratified(&[0.5, 0.5, 0.5, 0.125]), (&["a"], &[], 0.0));
    let loaded = Register::from_bytes(&register.to_bytes().unwrap()).unwrap();
    assert_close(mean_overlap(&loaded, "a", "b"), 0.25 + 0.5 + 0.5 + 0.125, 0.01);
}

#[test]
fn a_repeated_design_keeps_its_sample() {
    let rare = Frame { pi: vec![1e-3; 4_000], strata: (0..4_000).map(|k| k % 2).collect() };
    let fractional = ragged(&mut Rng::new(3), 200, 40);
    for frame in [mu284_design("P75", "REG", 6.0), rare, fractional] {
        for histories in [1, 50] {
            let mut register = Register::new(7, histories).unwrap();
            let first = draw(&mut register, "a", &frame, ALONE);
            assert_eq!(draw(&mut register, "b", &frame, (&["a"], &[], 0.0)), first);
        }
    }
}

#[test]
fn rows_in_another_order_or_with_probability_zero_change_nothing() {
    let rng = &mut Rng::new(4);
    let frames = [ragged(rng, 80, 4), Frame::pps(&mu284("P75")[..80], vec![0; 80], 9.0)];
    let saved = |rng: Option<&mut Rng>| {
        let rows = rng.map_or((0..80).collect(), |rng| rng.subset(80, 80));
        let mut register = Register::new(1, 32).unwrap();
        for (name, frame) in ["a", "b"].into_iter().zip(&frames) {
            let is_kept = |k: &usize| rows[0] == 0 || frame.pi[*k] > 0.0;
            let rows: Vec<usize> = rows.iter().map(|&k| k as usize).filter(is_kept).collect();
            let pi = rows.iter().map(|&k| (frame.pi[k] * 1e6).round() / 1e6).collect();
            let mut problem =
                survey(&Frame { pi, strata: rows.iter().map(|&k| frame.strata[k]).collect() });
            problem
                .set_text_ids(
                    &rows.iter().map(|k| format!("{}{k}", &"x"[..k % 2])).collect::<Vec<_>>(),
                )
                .unwrap();
            problem
                .set_order(0, &rows.iter().map(|&k| (k % 3) as f64).collect::<Vec<_>>())
                .unwrap();
            register.relate(&mut problem, &["a"][..usize::from(name == "b")], &[], 0.0).unwrap();
            register.draw(name, &problem).unwrap();
        }
        saved_surveys(&register)
    };
    assert_eq!(saved(None), saved(Some(rng)));
}

#[test]
fn rounded_probabilities_give_fixed_sizes() {
    let mut frame = mu284_design("P75", "REG", 6.0);
    frame.pi.iter_mut().for_each(|pi| *pi = (*pi * 1e6).round() / 1e6);
    let mut register = Register::new(1, 8).unwrap();
    assert_quiet(register.draw("a", &survey(&frame)));
    assert_eq!(register.figure("a", "a", Figure::VariableSizeStrata).unwrap(), 0.0);
    assert_close(register.figure("a", "a", Figure::InclusionError).unwrap(), 5.1e-7, 5e-7);
}

#[test]
fn a_sort_order_gives_each_history_one_unit_from_each_stretch() {
    // Ten stretches of eight units, in the order of the keys. The second wave rotates a fifth.
    let frame = Frame::unstratified(&[0.125; 80]);
    let mut problem = survey(&frame);
    problem.set_order(0, &(0..80).map(|k| f64::from(k % 10)).collect::<Vec<_>>()).unwrap();
    let mut register = Register::new(1, 64).unwrap();
    register.draw("a", &problem).unwrap();
    register.relate(&mut problem, &["a"], &[], 0.2).unwrap();
    register.draw("b", &problem).unwrap();
    let empty_stretches = |table: &Vec<Vec<bool>>| -> usize {
        let is_empty =
            |history: &[bool], key| !history.iter().skip(key).step_by(10).any(|&held| held);
        table.iter().map(|history| (0..10).filter(|&key| is_empty(history, key)).count()).sum()
    };
    let tables = format::open(&register, 80).surveys;
    assert_eq!(empty_stretches(&tables[0]), 0);
    // Replacements with no regard to the order would leave about 100 of the 640 empty.
    assert!(empty_stretches(&tables[1]) < 70, "{}", empty_stretches(&tables[1]));
}
