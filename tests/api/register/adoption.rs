//! What a draw gives after an adoption, and the mistakes that an adoption notices.

use coord::ErrorKind::{InvalidArgument, TooLarge, Unsupported};
use coord::{Direction, Method, Register};

use super::*;
use crate::schemes::list;

pub fn members(sample: &[bool]) -> Vec<u32> {
    (0..sample.len() as u32).filter(|&k| sample[k as usize]).collect()
}

fn with_reruns(frame: &Frame, reruns: &[Vec<u32>]) -> Problem {
    let mut problem = survey(frame);
    problem.set_samples(0, reruns, None).unwrap();
    problem
}

/// `adopt` draws an old sample of eight units, and adopts it as "old".
fn assert_new_sample_is_exact(mut adopt: impl FnMut(&mut Register, &mut Rng)) {
    let new = Frame {
        pi: vec![0.5, 0.5, 0.7, 0.3, 0.2, 0.8, 0.05, 0.95],
        strata: vec![0, 0, 1, 1, 0, 0, 1, 1],
    };
    let (rng, runs, mut counts) = (&mut Rng::new(1), 3_000, vec![0; 16]);
    for seed in 0..runs {
        let mut register = Register::new(seed as u64, 6).unwrap();
        adopt(&mut register, rng);
        let both = [KEEP, AVOID]
            .map(|goal| register.clone().draw("new", &related(&new, &[("old", goal, 1)])).unwrap());
        both.iter().for_each(|sample| new.assert_sizes(sample));
        tally(&mut counts, &both.concat());
    }
    assert_frequencies(&counts, runs, &new.pi.repeat(2));
}

const OLD: [f64; 8] = [0.1, 0.9, 0.2, 0.8, 0.5, 0.5, 0.03, 0.97];

#[test]
fn the_new_sample_is_exact_after_each_scheme() {
    use Scheme::*;
    for scheme in [SimpleRandom, Systematic, Sampford, MaxEntropy, Poisson] {
        let frame = Frame::unstratified(if scheme == SimpleRandom { &[0.375; 8] } else { &OLD });
        let (problem, design) = (declared(&frame, scheme), list(frame, scheme).unwrap());
        assert_new_sample_is_exact(|register, rng| {
            register
                .adopt("old", &problem, &flags(&design.samples[rng.weighted(&design.p)], 8))
                .unwrap();
        });
    }
}

#[test]
fn the_new_sample_is_exact_after_numbers_and_after_reruns() {
    let frame = Frame::unstratified(&OLD);
    let problem = declared(&frame, Scheme::Pareto);
    let numbers = |rng: &mut Rng| [(); 8].map(|()| rng.uniform());
    assert_new_sample_is_exact(|register, rng| {
        let numbers = numbers(rng);
        let sample = problem.draw_from_numbers(0, &numbers).unwrap();
        register.adopt_numbers("old", &problem, &numbers, 0.0, Direction::Up, &sample).unwrap();
    });
    let frame = Frame::unstratified(&[0.5; 8]);
    assert_new_sample_is_exact(|register, rng| {
        // This program favours the first units, whatever the design says.
        let mut run =
            || members(&[9.0, 8.0, 7.0, 6.0, 5.0, 4.0, 3.0, 2.0].map(|x| 10.0 * rng.uniform() < x));
        let reruns: Vec<_> = (0..5).map(|_| run()).collect();
        register.adopt_reruns("old", &with_reruns(&frame, &reruns), &flags(&run(), 8)).unwrap();
    });
}

#[test]
fn with_many_histories_the_overlap_nears_the_best_that_a_redesign_can_reach() {
    let (old, new) = (mu284_design("P75", "REG", 6.0), mu284_design("P85", "CL", 1.0));
    for (scheme, best) in [(Scheme::Systematic, 34.50), (Scheme::MaxEntropy, 30.39)] {
        let sample = crate::redesign::draw_old(&mut Rng::new(1), &old, Scheme::Systematic);
        let mut register = Register::new(1, 4_096).unwrap();
        assert_quiet(register.adopt("old", &declared(&old, scheme), &sample));
        draw(&mut register, "new", &new, (&["old"], &[], 0.0));
        assert_close(mean_overlap(&register, "old", "new"), best, 0.07);
    }
}

#[test]
fn samples_of_method_ii_come_in_together_by_reruns() {
    let frames = [mu284_design("P75", "REG", 6.0), mu284_design("P85", "CL", 1.0)];
    let solution = frame_problem(&frames, KEEP).solve(Method::Method2).unwrap();
    let draws: Vec<_> = (0..256).map(|seed| solution.draw(seed).unwrap()).collect();
    let mut register = Register::new(1, 256).unwrap();
    for (design, name) in ["a", "b"].into_iter().enumerate() {
        let reruns: Vec<_> = draws[1..].iter().map(|both| members(&both[design])).collect();
        assert_quiet(register.adopt_reruns(
            name,
            &with_reruns(&frames[design], &reruns),
            &draws[0][design],
        ));
    }
    let mean = draws.iter().map(|both| shared(&both[0], &both[1])).sum::<usize>() as f64 / 256.0;
    assert_close(mean_overlap(&register, "a", "b"), mean, 1e-9);
}

#[test]
fn a_refused_adoption_names_its_cause() {
    let (frame, mut r) = (Frame::unstratified(&[0.25; 8]), Register::new(1, 4).unwrap());
    let (sample, simple) = (flags(&[0, 1], 8), declared(&frame, Scheme::SimpleRandom));
    let ways = ["coord_set_scheme", "coord_set_samples", "adopt_numbers", "adopt_reruns"];
    assert_refused(r.adopt("a", &survey(&frame), &sample), InvalidArgument, &ways);
    assert_refused(
        r.adopt("a", &simple, &flags(&[0], 8)),
        InvalidArgument,
        &["1 units", "draws 2"],
    );
    assert_refused(
        r.adopt("a", &declared(&frame, Scheme::Systematic), &sample),
        InvalidArgument,
        &["no systematic start"],
    );
    assert_refused(
        r.adopt("a", &declared(&frame, Scheme::Pareto), &sample),
        Unsupported,
        &["adopt_numbers"],
    );
    assert_refused(
        with(&r, "b").adopt("a", &related(&frame, &[("b", AVOID, 1)]), &sample),
        InvalidArgument,
        &["drawn already"],
    );
    let numbers = [0.11, 0.22, 0.33, 0.44, 0.55, 0.66, 0.77, 0.88];
    let refusal = r.adopt_numbers("a", &simple, &numbers, 0.0, Direction::Down, &sample);
    assert_refused(refusal, InvalidArgument, &["another sample", "4 units differ", "direction"]);
    let reruns = |count| with_reruns(&frame, &vec![vec![2, 5]; count]);
    assert_refused(
        r.adopt_reruns("a", &reruns(4), &sample),
        InvalidArgument,
        &["4 reruns", "needs 3"],
    );
    assert_refused(
        r.adopt_reruns("a", &reruns(3), &sample),
        InvalidArgument,
        &["all 3 reruns are the same"],
    );
    let large = declared(&Frame::unstratified(&vec![0.5; 30_000]), Scheme::Sampford);
    let half: Vec<bool> = (0..30_000).map(|k| k % 2 == 0).collect();
    assert_refused(r.adopt("a", &large, &half), TooLarge, &["units times draws", "reruns"]);
    assert_eq!(r.surveys().len(), 0);
}

#[test]
fn a_tie_between_numbers_may_have_gone_either_way() {
    let (problem, mut register) = (
        declared(&Frame::unstratified(&[0.5; 4]), Scheme::SimpleRandom),
        Register::new(1, 16).unwrap(),
    );
    let sample = [true, false, true, false];
    let adopted =
        register.adopt_numbers("a", &problem, &[0.1, 0.4, 0.4, 0.9], 0.0, Direction::Up, &sample);
    assert_doubted(adopted, &["three decimals"]);
    let loaded = Register::from_bytes(&register.to_bytes().unwrap()).unwrap();
    assert_eq!(loaded.survey("a").unwrap().selected().unwrap(), sample);
}

#[test]
fn doubtful_adoptions_are_warned_of() {
    let (frame, rng) = (Frame::unstratified(&[0.01; 1_000]), &mut Rng::new(1));
    let sample: Vec<bool> = (0..1_000).map(|k| k % 100 == 7).collect();
    let (systematic, simple) =
        (declared(&frame, Scheme::Systematic), declared(&frame, Scheme::SimpleRandom));
    let new = |histories| Register::new(1, histories).unwrap();
    assert_doubted(
        new(64).adopt("a", &systematic, &sample),
        &["64 histories are few", "512 histories would do"],
    );
    assert_quiet(new(64).adopt("a", &simple, &sample));
    let mut register = new(512);
    assert_quiet(register.adopt("a", &systematic, &sample));
    assert_doubted(register.adopt("b", &simple, &sample), &["shares 10 units with survey \"a\""]);

    let mut sorted = declared(&frame, Scheme::SimpleRandom);
    sorted.set_order(0, &frame.pi).unwrap();
    let mut register = new(64);
    assert_doubted(register.adopt("a", &sorted, &sample), &["sort order is left out"]);
    assert!(register.survey("a").unwrap().ranks().unwrap().iter().all(Option::is_none));

    let squares: Vec<f64> = (0..1_000).map(|_| rng.uniform().powi(2)).collect();
    let taken = simple.draw_from_numbers(0, &squares).unwrap();
    assert_doubted(
        new(512).adopt_numbers("a", &simple, &squares, 0.0, Direction::Up, &taken),
        &["not spread evenly"],
    );

    let mut reruns =
        |among| with_reruns(&frame, &(0..511).map(|_| rng.subset(among, 10)).collect::<Vec<_>>());
    assert_quiet(new(512).adopt_reruns("a", &reruns(1_000), &sample));
    assert_doubted(
        new(512).adopt_reruns("a", &reruns(100), &sample),
        &["frequencies in the 511 reruns"],
    );
    let respondents: Vec<bool> = (0..1_000).map(|k| sample[k] && k < 700).collect();
    assert_doubted(
        new(512).adopt_reruns("a", &reruns(1_000), &respondents),
        &["it has 7 units", "add to 10"],
    );
}
